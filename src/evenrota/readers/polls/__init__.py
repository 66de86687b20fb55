"""Sheets that say who can come: polls, forms, and a column for each day."""
