"""Slow work, which runs in worker processes: reading uploads, and solving."""
