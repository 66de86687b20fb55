"""A judged rota, and the words that describe it."""
