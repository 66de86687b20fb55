"""Exact answers from OR-Tools CP-SAT, for small problems (docs/exact.md).

A rota from here is not yet certified: pass it to `evenrota.check`, or use `evenrota.solve(method="exact")`.
"""

from evenrota.exact.questions import Answer, OutOfTimeError, find_rota, is_pareto_optimal, maximin_shares

__all__ = ["Answer", "OutOfTimeError", "find_rota", "is_pareto_optimal", "maximin_shares"]
