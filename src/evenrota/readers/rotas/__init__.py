"""Rotas: to check, to keep, or as history."""
