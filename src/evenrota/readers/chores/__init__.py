"""Chores, from a table or a conference schedule."""
