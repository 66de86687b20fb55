"""Local search for a fair rota (docs/search.md). The kernels run compiled or, on small problems, as plain Python."""
