"""What each part of the page says, ready for the macros in templates/report/parts.html.

Unless `organiser` is set, nothing here reads a cost: what is not in a view cannot reach the markup.
"""

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple
from urllib.parse import quote

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.model.options import options_in
from evenrota.model.problem import Problem
from evenrota.model.words import say_cost, say_count, say_names
from evenrota.outcome.changes import Change, say_change
from evenrota.outcome.explanation import explain, time_on_duty
from evenrota.outcome.result import Result
from evenrota.outcome.summary import summary_lines
from evenrota.writers.wording import in_plain_words

MOST_OPEN_SEATS = 200
_BULLET = "  - "
_DAY = 86400
Words = Callable[[str], str]
"""Rewords the options in a message."""


class VerdictView(NamedTuple):
    tone: str
    """good, partly, bad or none."""
    heading: str
    lead: str
    faults: list[str]
    lines: list[str]


class Load(NamedTuple):
    person: str
    anchor: str
    percent: float
    time: str
    detail: str


class OpenRow(NamedTuple):
    when: str
    title: str
    seats: str
    why: str
    mend: str


class OpenSeats(NamedTuple):
    rows: list[OpenRow]
    condensed: str


class Entry(NamedTuple):
    chore: str
    time: str
    title: str
    detail: str
    new: bool


class PersonList(NamedTuple):
    person: str
    anchor: str
    total: str
    days: list[tuple[str, list[Entry]]]
    notes: list[str]


def anchor(person: str) -> str:
    """Return the id of a person's list. It comes from the name alone, so a link outlives a replan."""
    return "for-" + quote(person, safe="", errors="surrogatepass")


def say_date(clock: Clock, tick: int) -> str:
    """Return a day, with its year if it has one."""
    return f"{clock.say_day(tick)} {clock.local(tick).year}" if clock.kind == "dates" else clock.say_day(tick)


def facts(problem: Problem) -> list[str]:
    """Return the line under the title: when, how many, and whose time."""
    clock, grid, when = problem.clock, problem.grid, ""
    if problem.chores:
        ends = (int(grid.start.min()), int(grid.end.max()) - 1)
        when = " – ".join(dict.fromkeys(say_date(clock, tick) for tick in ends))
    counts = [say_count(len(problem.chores), "chore"), say_count(len(problem.people), "person", "people")]
    return [fact for fact in (when, *counts, clock.zone and f"times in {clock.zone}") if fact]


def verdict(result: Result, *, organiser: bool = False, words: Words = in_plain_words) -> VerdictView:
    """Return the summary, with its opening words as a heading."""
    if not result.problem.chores:
        return VerdictView("none", "Nothing to share", "There are no chores to share.", [], [])
    judged = result.verdict
    # Line by line from the source, since a name may itself hold a line break.
    first, *rest = summary_lines(result, organiser)
    heading, _, lead = first.partition(": ")
    faults = [line.removeprefix(_BULLET) for line in rest if line.startswith(_BULLET)]
    lines = [line for line in rest if not line.startswith(_BULLET)]
    if not organiser:
        # Who is offered a fillable seat, which theorem applies and what the other priority gives all depend on costs.
        short = {fault.message for fault in judged.faults if fault.kind == "short"}
        faults = [fault for fault in faults if not judged.feasible or fault in short]
        lines = [line for line in lines if line != result.guarantee and not _is_solvers_note(line)]
    tone = "bad" if not judged.promise else "good" if judged.ef1 else "partly"
    return VerdictView(tone, heading, lead[:1].upper() + lead[1:], [*map(words, faults)], [*map(words, lines)])


def _is_solvers_note(line: str) -> bool:
    return line.endswith("less dislike: that is proved.") or any(found.name == "priority" for found in options_in(line))


def loads(result: Result, *, organiser: bool = False) -> list[Load]:
    """Return a bar for each person. Its length is time, which is no secret."""
    problem, longest = result.problem, max((standing.time for standing in result.standings), default=0)
    bars = []
    for person, standing in zip(problem.people, result.standings, strict=True):
        detail = [say_count(len(standing.chores), "chore")]
        if person.share != 1:
            detail.append(f"share {person.share:g}")
        if organiser:
            detail.append(f"own cost {say_cost(standing.load)}")
        percent = round(100 * standing.time / max(longest, 1), 1)
        time = time_on_duty(result, standing)
        bars.append(Load(person.id, anchor(person.id), percent, time, " · ".join(detail)))
    return bars


def open_seats(result: Result, words: Words = in_plain_words) -> OpenSeats:
    """Return the earliest chores with open seats, each with its reason."""
    problem, rows = result.problem, []
    for seat in result.open_seats[:MOST_OPEN_SEATS]:
        chore = problem.chores[problem.chore_index[seat.chore]]
        when = problem.clock.say_span(chore.start, chore.end)
        rows.append(OpenRow(when, chore.name, f"{seat.seats:,} of {chore.need:,}", seat.why, words(seat.mend)))
    total = len(result.open_seats)
    condensed = f"These are the first {len(rows)} of {total:,} chores with open seats. The rota as CSV has them all."
    return OpenSeats(rows, condensed if total > len(rows) else "")


def changes(result: Result) -> list[tuple[str, list[str]]]:
    """Return each person affected by a replan, with what changes for them."""
    return [(change.person, say_change(result.problem, change)) for change in result.changes]


def lists(result: Result, *, organiser: bool = False) -> list[PersonList]:
    """Return everyone's chores, day by day. These are never condensed."""
    problem, clock, found = result.problem, result.problem.clock, []
    changed = {change.person: change for change in result.changes}
    broken = [fault for fault in result.verdict.faults if fault.kind != "fillable"]
    for standing in result.standings:
        name = standing.person
        change = changed.get(name, Change(name, (), ()))
        gained = set(change.gained)
        chores = [problem.chores[problem.chore_index[chore]] for chore in standing.chores]
        days = [
            (day, [_entry(result, name, chore, chore.id in gained, organiser) for chore in group])
            for day, group in groupby(chores, lambda chore: say_date(clock, chore.start))
        ]
        total = f"{say_count(len(chores), 'chore')} · {time_on_duty(result, standing)}" if chores else "No chores"
        notes = [f"{name} {line}." for line in say_change(problem, Change(name, change.lost, ()))]
        notes += [fault.message for fault in broken if fault.people == (name,)]
        if organiser:
            notes.append(explain(result, name))
        found.append(PersonList(name, anchor(name), total, days, notes))
    return found


def say_hours(clock: Clock, chore: Chore) -> str:
    """Return a chore's times, to stand under the name of its first day."""
    if clock.is_calendar and chore.end - chore.start >= _DAY:
        return f"from {clock.say_time(chore.start)}"
    return f"{clock.say_time(chore.start)}–{clock.say_time(chore.end)}"


def _say_ending(clock: Clock, chore: Chore) -> list[str]:
    """Return when a chore ends, if that is not on the day it starts."""
    if not clock.is_calendar:
        return []
    start, end = clock.local(chore.start), clock.local(chore.end)
    if clock.local(chore.end - 1).date() == start.date() and chore.end - chore.start < _DAY:
        return []
    later = f", {say_count((end.date() - start.date()).days, 'day')} later" if clock.kind == "day" else ""
    return [f"until {clock.say(chore.end)}{later}"]


def _entry(result: Result, person: str, chore: Chore, new: bool, organiser: bool) -> Entry:
    detail = _say_ending(result.problem.clock, chore)
    detail += [f"{tag}: {value}" for tag, value in chore.tags.items() if value]
    if others := _others(result.rota.holders_of(chore.id), person):
        detail.append(f"with {others}")
    if organiser:
        detail.append(f"own cost {say_cost(result.problem.cost(person, chore.id))}")
    return Entry(chore.id, say_hours(result.problem.clock, chore), chore.name, " · ".join(detail), new)


def _others(holders: Sequence[str], person: str) -> str:
    return say_names([holder for holder in holders if holder != person])
