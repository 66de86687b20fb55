"""The hunt that asks a solver about all costs at once. docs/hunt.md proves each step that it takes."""
