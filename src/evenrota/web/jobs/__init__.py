"""Slow work: reading uploads and solving in worker processes, and sending mail in a thread."""
