"""Recognises a sheet's shape, and unfolds it into the plain tables that the other readers take."""
