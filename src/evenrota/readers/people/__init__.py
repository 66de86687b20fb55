"""Who takes part, and what each can do."""
