"""The hunt for a problem that has no fair and efficient rota. `evenrota hunt` is its interface (docs/hunt.md)."""

__all__: list[str] = []
