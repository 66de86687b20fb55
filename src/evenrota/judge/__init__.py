"""Verdicts and explanations, in exact arithmetic. Nothing here is shared with a method that makes rotas."""
