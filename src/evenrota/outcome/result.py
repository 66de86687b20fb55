"""A rota together with its problem and its verdict."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from evenrota.judge.standing import Standing
from evenrota.model.history import past_to_dict
from evenrota.model.json_fields import FORMAT
from evenrota.model.numbers import plain_number
from evenrota.model.pictures import paragraph
from evenrota.outcome.findings import Alternative, Findings
from evenrota.outcome.ledger import as_past, digest
from evenrota.outcome.records import Record, picture_of, records_of
from evenrota.outcome.summary import summarise
from evenrota.rules.sentences import say_rule

__all__ = ["Alternative", "Result", "standing_to_dict"]


@dataclass(frozen=True, eq=False, repr=False)
class Result(Findings):
    """What `solve` returns and `write` takes. `Result(problem, rota)` makes one for any rota.

    The verdict is always the judge's own: it cannot be passed in.
    """

    def __repr__(self) -> str:
        return f"<Result: {self.verdict.in_brief()}>"

    def _repr_html_(self) -> str:
        return paragraph(self.summary()) + picture_of(self)

    def to_records(self) -> list[Record]:
        """Return a dict for each seat, in order of time. An open seat's person is None.

        Times are numbers or `datetime`s, as the chores' were. Without dates they are text, such as "Monday 09:00".

        >>> from evenrota import Problem, Rota
        >>> Result(Problem.from_arrays([0], [2], people=1), Rota({"0": "0"})).to_records()
        [{'chore': '0', 'title': '0', 'start': 0, 'end': 2, 'person': '0'}]
        """
        return records_of(self)

    def summary(self, *, amounts: bool = True) -> str:
        """Return the verdict in words. Without `amounts`, it tells nothing of anyone's preferences."""
        _, wrong, counts, details = summarise(self, private=amounts)
        return "\n".join([*wrong, *counts, *details])

    def to_dict(self) -> dict[str, Any]:
        """Return the JSON form (docs/formats.md)."""
        other = self.alternative
        return {
            "format": FORMAT,
            "method": self.method,
            "status": "found",
            "summary": self.summary().splitlines(),
            "assignments": [assignment._asdict() for assignment in self.rota],
            "unassigned": [{"chore": s.chore, "seats": s.seats, "why": s.why, "mend": s.mend} for s in self.open_seats],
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
            "tally": self.tally.to_dict(),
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
