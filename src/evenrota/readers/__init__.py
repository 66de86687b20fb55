"""Files in: bytes become sheets, sheets become tables, and tables become a problem or a rota."""

from evenrota.readers.problems import load, read
from evenrota.readers.rotas.kept import read_kept
from evenrota.readers.rotas.rota import read_rota
from evenrota.readers.times.moments import read_moment

__all__ = ["load", "read", "read_kept", "read_moment", "read_rota"]
