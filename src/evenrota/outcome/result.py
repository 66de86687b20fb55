"""A rota together with its problem and its verdict."""

from dataclasses import asdict, dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from evenrota.judge import bounds
from evenrota.judge.dislike_bound import least_dislike
from evenrota.judge.lists import Lists
from evenrota.judge.open_seats import OpenSeat, open_seats
from evenrota.judge.ruling import Ruling
from evenrota.judge.standing import Standing, standings
from evenrota.judge.verdict import Verdict, check
from evenrota.model.forms import Rule
from evenrota.model.history import past_to_dict
from evenrota.model.json_fields import FORMAT
from evenrota.model.numbers import plain_number
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.outcome.changes import Change, changes_between
from evenrota.outcome.ledger import as_past, digest
from evenrota.outcome.summary import summary_lines
from evenrota.rules.sentences import say_rule


class Alternative(NamedTuple):
    """What the other priority gives, where fairness and cover clash."""

    priority: str
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class Result:
    """What `solve` returns and `write` takes. `Result(problem, rota)` makes one for any rota.

    The verdict is always the judge's own: it cannot be passed in.
    """

    problem: Problem = field(repr=False)
    rota: Rota
    method: str = field(default="given", kw_only=True)
    guarantee: str | None = field(default=None, kw_only=True)
    """The theorem that promises a fair rota for this problem, if one applies."""
    proved: frozenset[str] = field(default=frozenset(), kw_only=True)
    """What the exact solver has shown to be the best possible: any of fairness, cover and dislike."""
    alternative: Alternative | None = field(default=None, kw_only=True, repr=False)
    stopped: str | None = field(default=None, kw_only=True)
    """"time limit" or "interrupted", if the work was cut short."""
    kept: Rota | None = field(default=None, kw_only=True, repr=False)
    """The earlier rota, when replanning."""
    clash: tuple[Rule, ...] = field(default=(), kw_only=True, repr=False)
    """Hard rules that the exact solver has proved cannot all hold, though any fewer of them can."""
    verdict: Verdict = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "verdict", check(self.problem, self.rota))

    @property
    def penalty(self) -> float:
        """What the weighted rules cost in all. `verdict.costs` has each rule's part."""
        return plain_number(self.verdict.penalty)

    @cached_property
    def most_possible(self) -> int:
        """A number of seats that no rota passes."""
        whole = self.verdict.complete and self.verdict.feasible
        return self.verdict.seats if whole else bounds.most_cover(self.problem)

    @cached_property
    def people_needed(self) -> int:
        """The most seats at once: the fewest people who could cover everything."""
        return bounds.people_needed(self.problem)

    @cached_property
    def dislike_bound(self) -> float:
        """A dislike that no rota with this cover goes below."""
        return min(self.verdict.dislike, least_dislike(self.problem, self.verdict.covered, self.verdict.dislike))

    @cached_property
    def open_seats(self) -> tuple[OpenSeat, ...]:
        """The chores with open seats, with the reason and what would mend it."""
        return open_seats(Ruling(Lists(self.problem, self.rota)))

    @cached_property
    def standings(self) -> tuple[Standing, ...]:
        """For each person: their list, their load, the chore set aside and the nearest other list."""
        return standings(Ruling(Lists(self.problem, self.rota)))

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """What each person gives up and takes on, compared with the rota that was kept."""
        return () if self.kept is None else changes_between(self.problem, self.kept, self.rota)

    def summary(self, *, amounts: bool = True) -> str:
        """Return the verdict in words. Without `amounts`, it tells nothing of anyone's preferences."""
        return "\n".join(summary_lines(self, amounts))

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form (docs/formats.md)."""
        other = self.alternative
        return {
            "format": FORMAT,
            "method": self.method,
            "status": "found",
            "summary": self.summary().splitlines(),
            "assignments": [assignment._asdict() for assignment in self.rota],
            "unassigned": [asdict(seat) for seat in self.open_seats],
            "verdict": self.verdict.to_dict(),
            "penalty": self.penalty,
            "penalties": [
                {
                    "rule": say_rule(self.problem, part.rule),
                    "units": plain_number(part.units),
                    "cost": plain_number(part.cost),
                }
                for part in self.verdict.costs
            ],
            "most_possible": self.most_possible,
            "people_needed": self.people_needed,
            "dislike_bound": plain_number(round(self.dislike_bound, 6)),
            "guarantee": self.guarantee,
            "proved": sorted(self.proved),
            "stopped": self.stopped,
            "alternative": other and {"priority": other.priority, "verdict": other.verdict.to_dict()},
            "people": [standing_to_dict(standing) for standing in self.standings],
            "changes": None
            if self.kept is None
            else [
                {"person": change.person, "lost": list(change.lost), "gained": list(change.gained)}
                for change in self.changes
            ],
            "ledger": past_to_dict(as_past(self.problem, self.rota)) | {"digest": digest(self.rota)},
        }


def standing_to_dict(standing: Standing) -> dict[str, Any]:
    """Return the JSON form of where one person stands."""

    def plain(amount: Fraction) -> float:
        return plain_number(float(amount))

    near = standing.nearest
    return {
        "id": standing.person,
        "chores": len(standing.chores),
        "load": plain(standing.load),
        "nearest": near
        and {
            "person": near.other,
            "set_aside": list(near.set_aside),
            "own": plain(near.own),
            "theirs": plain(near.theirs),
        },
    }
