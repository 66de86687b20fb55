"""A market in whole lists, for problems whose rules each concern one person or one chore (docs/search.md)."""
