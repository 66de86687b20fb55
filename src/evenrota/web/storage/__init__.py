"""The database, and the records that it holds."""
