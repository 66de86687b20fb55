"""The verdict on a rota."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

from evenrota.judge.envy import Comparisons, Envy
from evenrota.judge.faults import Fault, broken_rules, fillable_seats
from evenrota.judge.lists import Lists
from evenrota.model.costs import plain_number
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota, as_problem, as_rota

_ANSWERS = ("feasible", "maximal", "complete", "ef", "efx", "ef1", "ef1_where_possible", "ef2", "prop1", "eq1")


@dataclass(frozen=True)
class Verdict:
    """What is true of a rota, with a witness for each thing that is not (docs/fairness.md)."""

    feasible: bool
    maximal: bool
    complete: bool
    ef: bool
    efx: bool
    ef1: bool
    ef1_where_possible: bool
    ef2: bool
    prop1: bool
    eq1: bool
    covered: int
    seats: int
    dislike: float
    faults: tuple[Fault, ...] = field(repr=False)
    """Broken rules, then open seats that someone could take: up to a hundred of each."""
    envy: Mapping[str, Envy] = field(repr=False, hash=False)
    """The worst case of each failed notion that compares two people, by the notion's name."""
    overloaded: tuple[str, ...] = field(repr=False)
    """The people for whom PROP1 fails."""

    @property
    def promise(self) -> bool:
        """Whether it is feasible, maximal and EF1, or EF1 where possible if rules set people apart."""
        return self.feasible and self.maximal and self.ef1_where_possible

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form."""
        return {
            "promise": self.promise,
            **{name: getattr(self, name) for name in (*_ANSWERS, "covered", "seats")},
            "dislike": plain_number(round(self.dislike, 6)),
            "faults": [_listed(asdict(fault)) for fault in self.faults],
            "envy": {
                notion: _listed(asdict(envy))
                | {name: plain_number(float(getattr(envy, name))) for name in ("own", "theirs", "amount")}
                for notion, envy in self.envy.items()
            },
            "overloaded": list(self.overloaded),
        }


def _listed(record: dict[str, Any]) -> dict[str, Any]:
    return {key: list(value) if isinstance(value, tuple) else value for key, value in record.items()}


def check(problem: Problem, rota: Rota) -> Verdict:
    """Judge any rota against a problem.

    >>> problem = Problem.from_arrays([0, 1, 2], [1, 2, 3], people=2)
    >>> print(check(problem, Rota([("0", "0"), ("1", "0"), ("2", "0")])).envy["ef1"])
    0 envies 1 by 2: 0's list weighs 2 even without "0", against 0.
    """
    lists = Lists(as_problem(problem), as_rota(rota))
    comparisons = Comparisons(lists)
    broken, fillable = broken_rules(lists), fillable_seats(lists)
    envy = dict(comparisons.witnesses())
    if unequal := comparisons.eq1_witness():
        envy["eq1"] = unequal
    overloaded = tuple(problem.person_ids[i] for i in comparisons.prop1_failures())
    seats, still_open = int(problem.grid.need.sum()), int(lists.open_seats.sum())
    return Verdict(
        feasible=not broken,
        maximal=not broken and not fillable,
        complete=not still_open,
        **{notion: notion not in envy for notion in ("ef", "efx", "ef1", "ef1_where_possible", "ef2", "eq1")},
        prop1=not overloaded,
        covered=seats - still_open,
        seats=seats,
        dislike=float((lists.own * problem.grid.dislike_weight).sum()),
        faults=broken + fillable,
        envy=envy,
        overloaded=overloaded,
    )
