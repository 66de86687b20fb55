"""A rota in the organiser's own shape: a grid or a list with the names filled in."""

import os
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.model.errors import InputError
from evenrota.model.names import fold, quoted
from evenrota.model.problem import Problem
from evenrota.model.times.stamps import ORDERS
from evenrota.readers.chores.table import read_chores
from evenrota.readers.files.sheets import Sheet, cell_text
from evenrota.readers.files.sources import FilePath, Files
from evenrota.readers.shapes.books import unfold_file
from evenrota.readers.shapes.lists import holders_in
from evenrota.readers.shapes.shape import Page
from evenrota.readers.times.timing import TimeOptions


class Filled(NamedTuple):
    """A sheet's chores, who holds each, and everyone whom it names."""

    chores: list[Chore]
    clock: Clock
    holders: Sequence[tuple[str, ...]]
    people: list[str]
    lists_everyone: bool


class Seat(NamedTuple):
    """A seat of a filled sheet, set beside a problem."""

    chore: str
    """The problem's id for it, or else the sheet's own."""
    person: str
    where: str
    missing: str = ""
    """The chore in words, if the problem lacks it."""


def read_filled(page: Page, path: FilePath, files: Files) -> Filled | None:
    """Return what a sheet holds, or None if it names nobody."""
    reading, unfolded = unfold_file(page, path, files)
    try:
        chores, clock = read_chores(unfolded.chores, {}, page.options, files.notes)
    except InputError:
        if reading.shape == "list":
            return None
        raise
    holders = unfolded.holders or holders_in(chores)
    people = [cell_text(row[0]) for row in unfolded.people.rows[1:]] if unfolded.people else []
    named = dict.fromkeys([*people, *(name for names in holders for name in names)])
    return Filled(chores, clock, holders, list(named), reading.shape == "people") if any(holders) else None


def own_seats(path: FilePath, problem: Problem) -> list[Seat] | None:
    """Return the seats that were read with a problem, if this is the file that it came from."""
    reading = problem.reading
    if not (reading and reading.seats and os.path.realpath(path) == os.path.realpath(reading.source)):
        return None
    return [
        Seat(chore, person, problem.chores[problem.chore_index[chore]].where)
        for chore, person in reading.seats
        if chore in problem.chore_index
    ]


def seats_in(sheet: Sheet, path: FilePath, files: Files, problem: Problem) -> list[Seat] | None:
    """Return a filled sheet's seats. What it leaves open, such as the year, is taken from the problem."""
    first = (
        problem.clock.local(int(problem.columns.start.min())).date()
        if problem.clock.kind == "dates" and problem.chores
        else None
    )
    readings, fault = [], None
    for order in ORDERS:
        try:
            filled = read_filled(_page(sheet, order, first, problem), path, files)
        except InputError as error:
            fault = fault or error
            continue
        if filled is None:
            return None
        readings.append(_matched(filled, problem))
    if not readings and fault:
        raise fault
    return min(readings, key=lambda seats: sum(bool(seat.missing) for seat in seats))


def _page(sheet: Sheet, order: str, first: date | None, problem: Problem) -> Page:
    page = Page(sheet, TimeOptions(order, duration="1m", first=first), near=first)
    return replace(page, usual_shape=problem.reading.shape if problem.reading else None)


def _matched(filled: Filled, problem: Problem) -> list[Seat]:
    """A chore is found by its title and day; among several, by its start and then its tags."""
    by_day: dict[tuple[str, str], list[Chore]] = {}
    for chore in problem.chores:
        for name in {fold(chore.name), ""}:
            by_day.setdefault((name, problem.clock.say_day(chore.start) + _year(problem.clock, chore)), []).append(
                chore
            )
    seats = []
    for chore, holders in zip(filled.chores, filled.holders, strict=True):
        found = by_day.get((fold(chore.title), filled.clock.say_day(chore.start) + _year(filled.clock, chore)), [])
        start = filled.clock.say_time(chore.start)
        if len(found) > 1 or start != "00:00":
            found = [one for one in found if problem.clock.say_time(one.start) == start]
        if len(found) > 1:
            found = [one for one in found if one.id == chore.id] or [one for one in found if one.tags == chore.tags]
        missing = "" if len(found) == 1 else f"{quoted(chore.name)} ({filled.clock.say(chore.start)})"
        seats += [Seat(chore.id if missing else found[0].id, name, chore.where, missing) for name in holders]
    return seats


def _year(clock: Clock, chore: Chore) -> str:
    return str(clock.local(chore.start).year) if clock.kind == "dates" else ""
