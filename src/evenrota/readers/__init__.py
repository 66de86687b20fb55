"""Files in: bytes become sheets, sheets become tables, and tables become a problem or a rota."""

from evenrota.readers.horizon import read_moment
from evenrota.readers.kept import read_kept
from evenrota.readers.problems import load, read
from evenrota.readers.rotas import read_rota

__all__ = ["load", "read", "read_kept", "read_moment", "read_rota"]
