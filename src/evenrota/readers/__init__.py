"""Files in: bytes become sheets, sheets become tables, and tables become a problem or a rota."""

from evenrota.readers.problems import load, read
from evenrota.readers.rotas import read_rota

__all__ = ["load", "read", "read_rota"]
