"""A hand-over or a swap in words, and what it does to the tally."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from evenrota.model.problem import Problem
from evenrota.outcome.balance import LONGEST_RUN, uneven_mix
from evenrota.outcome.findings import Findings
from evenrota.outcome.gaps import say_chore
from evenrota.outcome.tally import rounded


class Move(NamedTuple):
    """One seat changes hands. There is no giver if it was open, and no taker if it is left so."""

    chore: str
    giver: str | None
    taker: str | None


def say_moves(problem: Problem, moves: Sequence[Move]) -> str:
    """Return a hand-over, or the two that make a swap, as an instruction."""
    (_, giver, taker), (chore, *back) = moves[0], [say_chore(problem, problem.chore_index[m.chore]) for m in moves]
    if back:
        return f"Swap {giver}'s {chore} for {taker}'s {back[0]}."
    if giver is None:
        return f"Give the open seat in {chore} to {taker}."
    return f"Take {giver} off {chore}." if taker is None else f"Give {giver}'s {chore} to {taker}."


def say_effect(before: Findings, after: Findings, moves: Sequence[Move]) -> str:
    """Return what a change mends, and how it alters the counts that were uneven."""
    people = [before.problem.person_index[name] for name in (moves[0].giver, moves[0].taker) if name is not None]
    then, now = before.verdict, after.verdict
    left = {fault.message for fault in now.faults}
    gone = [fault for fault in then.faults if fault.kind != "fillable" and fault.message not in left]
    said = [f"For this fault: {fault}" for fault in gone[:1]]
    for heading, old, new in _counts(before, after, people):
        pairs = zip(people, old, new, strict=True)
        if moved := [f"{before.problem.person_ids[p]} {a:,} → {b:,}" for p, a, b in pairs if a != b]:
            said.append(f"{heading}: {', '.join(moved)}.")
    if not (said or then.ef1_where_possible or now.covered != then.covered):
        said.append("That suits their wishes better.")
    return " ".join(said)


def _counts(before: Findings, after: Findings, people: list[int]) -> Iterator[tuple[str, list[float], list[float]]]:
    old, new = ([result.tally.people[p] for p in people] for result in (before, after))
    first = {"chores": "chores", "time": "hours", "effort": "effort"}[before.tally.measure]
    heading = next(column.heading for column in before.tally.columns() if column.key == first)
    yield heading, [rounded(count.amount) for count in old], [rounded(count.amount) for count in new]
    for _, _, group in uneven_mix(before.ruling.lists):
        assert group
        then, now = ([float(group.count(r.ruling.lists.of(p))) for p in people] for r in (before, after))
        yield group.name if group.is_role else group.name.title(), [*map(rounded, then)], [*map(rounded, now)]
    runs = [
        (a.longest_run, b.longest_run if a.longest_run > LONGEST_RUN else a.longest_run)
        for a, b in zip(old, new, strict=True)
    ]
    yield "Days in a row", [a for a, _ in runs], [b for _, b in runs]
