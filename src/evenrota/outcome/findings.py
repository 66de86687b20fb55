"""A rota, its verdict, and what else the judge finds when asked."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from evenrota.judge import bounds
from evenrota.judge.dislike_bound import least_dislike
from evenrota.judge.lists import Lists
from evenrota.judge.open_seats import OpenSeat, open_seats
from evenrota.judge.ruling import Ruling
from evenrota.judge.standing import Standing, standings
from evenrota.judge.verdict import Verdict, check
from evenrota.model.forms import Rule
from evenrota.model.numbers import plain_number
from evenrota.model.problem import Problem
from evenrota.model.rota import Rota
from evenrota.outcome.changes import Change, changes_between
from evenrota.outcome.gaps import Gap, gaps_of
from evenrota.outcome.rota_grid import RotaGrid, grid_of
from evenrota.outcome.tally import Tally, tally_of


class Alternative(NamedTuple):
    """What the other priority gives, where fairness and cover clash."""

    priority: str
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class Findings:
    """All that is known of a rota. `Result` adds its words and its JSON."""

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
    def ruling(self) -> Ruling:
        """The judge's view of the rota, for further questions."""
        return Ruling(Lists(self.problem, self.rota))

    @cached_property
    def tally(self) -> Tally:
        """What an organiser would count for each person."""
        return tally_of(self.ruling.lists)

    @cached_property
    def grid(self) -> RotaGrid:
        """The rota as an organiser would draw it."""
        return grid_of(self.ruling.lists)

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
        return open_seats(self.ruling)

    @cached_property
    def gaps(self) -> tuple[Gap, ...]:
        """The open seats by cause, the most first."""
        return gaps_of(self.open_seats)

    @cached_property
    def standings(self) -> tuple[Standing, ...]:
        """For each person: their list, their load, the chore set aside and the nearest other list."""
        return standings(self.ruling)

    @cached_property
    def changes(self) -> tuple[Change, ...]:
        """What each person gives up and takes on, compared with the rota that was kept."""
        return () if self.kept is None else changes_between(self.problem, self.kept, self.rota)
