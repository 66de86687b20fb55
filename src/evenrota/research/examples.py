"""The paper's five examples, and a computation of each claim made about them."""

import json
from collections.abc import Iterator
from importlib.resources import files
from typing import NamedTuple

from evenrota.exact import find_rota
from evenrota.model.problem import Problem
from evenrota.solving.solve import solve

_IMPOSSIBLE = {
    "1-efx-maximal": ("efx", "maximal"),
    "2-ef1-pareto": ("ef1", "pareto"),
    "3-ef1-complete": ("ef1", "complete"),
}
_BASELINES = {
    "4-round-robin": ("round-robin", "c1 c3 c5 | c2 c4 c6"),
    "5-envy-cycle": ("envy-cycle", "c2 c4 | c1 c3 c5"),
}


class Claim(NamedTuple):
    """What the paper says about an example, and what was computed."""

    example: str
    question: str
    paper: str
    computed: str


def load_example(name: str) -> Problem:
    """Return an example by the name of its file."""
    return Problem.from_dict(json.loads((files("evenrota.research") / "paper" / f"{name}.json").read_bytes()))


def _yes(true: bool) -> str:
    return "yes" if true else "no"


def _exists(problem: Problem, fairness: str | None, efficiency: str) -> str:
    return _yes(find_rota(problem, fairness=fairness, efficiency=efficiency, objective=None).status == "found")


def claims() -> Iterator[Claim]:
    """Yield each claim, with its computed answer beside the paper's."""
    for name in (*_IMPOSSIBLE, *_BASELINES):
        problem = load_example(name)
        if name in _IMPOSSIBLE:
            fairness, efficiency = _IMPOSSIBLE[name]
            kind = efficiency.replace("pareto", "Pareto optimal")
            yield Claim(name, f"Is any rota {kind}?", "yes", _exists(problem, None, efficiency))
            yield Claim(name, f"Is any {fairness.upper()} and {kind}?", "no", _exists(problem, fairness, efficiency))
        else:
            method, stated = _BASELINES[name]
            result = solve(problem, method)
            lists = " | ".join(" ".join(result.rota.chores_of(person)) for person in problem.person_ids)
            yield Claim(name, f"What does {method} give?", stated, lists)
            yield Claim(name, "Is that EF1?", "no", _yes(result.verdict.ef1))
        yield Claim(
            name, "Is two-path's rota EF1 and maximal?", "yes", _yes(solve(problem, "two-path").verdict.promise)
        )
