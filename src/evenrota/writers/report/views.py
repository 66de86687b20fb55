"""What each part of the page says, ready for the macros in templates/report/parts.html.

Unless `organiser` is set, nothing here reads a cost: what is not in a view cannot reach the markup.
"""

import re
from collections.abc import Callable, Sequence
from itertools import groupby, takewhile
from typing import NamedTuple
from urllib.parse import quote

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.model.problem import Problem
from evenrota.model.words import say_cost, say_count, say_names
from evenrota.outcome.changes import Change, say_change
from evenrota.outcome.explanation import explain, time_on_duty
from evenrota.outcome.gaps import MOST_PLACES, say_where
from evenrota.outcome.kinds import Kinds
from evenrota.outcome.result import Result
from evenrota.outcome.summary import BULLET, MOST_REASONS, summarise
from evenrota.writers.wording import in_plain_words, say_date, say_dates

MOST_CAUSES = 50
_MOST_NAMED = 40
_DAY = 86400
Words = Callable[[str], str]
"""Rewords the options in a message."""


class VerdictView(NamedTuple):
    tone: str
    """good, partly, bad or none."""
    heading: str
    lead: str
    faults: list[str]
    """What belongs under the heading, point by point."""
    lines: list[str]
    details: Sequence[str] = ()


class Load(NamedTuple):
    person: str
    anchor: str
    percent: float
    time: str
    detail: str


class OpenRow(NamedTuple):
    seats: str
    where: str
    why: str
    mend: str


class OpenSeats(NamedTuple):
    rows: list[OpenRow]
    condensed: str
    told: bool
    """Whether the summary already names them all."""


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


def facts(problem: Problem, *, chores: bool = True) -> list[str]:
    """Return the line under the title: when, how many, and whose time."""
    clock, when = problem.clock, say_dates(problem)
    counts = [
        say_count(len(problem.chores), "chore"),
        say_count(len(problem.people), "person", "people"),
    ]
    return [fact for fact in (when, *counts[not chores :], clock.zone and f"times in {clock.zone}") if fact]


def verdict(result: Result, *, organiser: bool = False, words: Words = in_plain_words) -> VerdictView:
    """Return the summary, with its opening words as a heading."""
    if not result.problem.chores:
        return VerdictView("none", "Nothing to share", "There are no chores to share.", [], [])
    tone, wrong, counts, details = summarise(result, private=organiser)
    first, *rest = map(words, (*wrong, *counts))
    heading, lead = [*re.split(r"(?<=\w)(?:: |\.(?: |$))", first, maxsplit=1), ""][:2]
    if not wrong:
        heading, lead = "Fair" if result.verdict.ef1 else "Fair where possible", first
    faults = [line.removeprefix(BULLET) for line in takewhile(lambda line: line.startswith(BULLET), rest)]
    lines = [line.removeprefix(BULLET) for line in rest[len(faults) :]]
    return VerdictView(tone, heading, lead[:1].upper() + lead[1:], faults, lines, [*map(words, details)])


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
    """Return the open seats, a row for each cause."""
    rows = [
        OpenRow(
            say_count(gap.seats, "seat"), say_where(result.problem, gap.chores, _MOST_NAMED), gap.why, words(gap.mend)
        )
        for gap in result.gaps[:MOST_CAUSES]
    ]
    whole = len(result.gaps) <= MOST_CAUSES and all(len(gap.chores) <= _MOST_NAMED for gap in result.gaps)
    told = len(result.gaps) <= MOST_REASONS and all(len(gap.chores) <= MOST_PLACES for gap in result.gaps)
    return OpenSeats(rows, "" if whole else "Not every open seat is named here. The rota as CSV has them all.", told)


def changes(result: Result) -> list[tuple[str, list[str]]]:
    """Return each person affected by a replan, with what changes for them."""
    return [(change.person, say_change(result.problem, change)) for change in result.changes]


def lists(result: Result, *, organiser: bool = False) -> list[PersonList]:
    """Return everyone's chores, day by day. These are never condensed."""
    problem, clock, found = result.problem, result.problem.clock, []
    noun = problem.derived(Kinds).noun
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
        total = f"{say_count(len(chores), noun)} · {time_on_duty(result, standing)}" if chores else f"No {noun}s"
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
