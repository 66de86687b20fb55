"""Columns of a chore table that have no role, but may have been meant to. None passes for a tag unremarked."""

import re

from evenrota.model.errors import InputError
from evenrota.model.options import option
from evenrota.model.times.lengths import is_whole
from evenrota.model.times.stamps import Stamp, parse_range, parse_time
from evenrota.readers.tables.headers import CHORES, Chosen, choose, header_key, is_one_of
from evenrota.readers.tables.table import Table

_RULES = ("need", "skills", "pinned", "importance")
_CLOCK_TIME = re.compile(r"\d[:h]\d|\d ?[ap]\.?m", re.IGNORECASE)
_PERHAPS = {
    "need": re.compile(
        "people|persons|staff|volunteers|helpers|workers|invigilators|stewards|crew|need|required"
        "|^(?:seats|slots|spots|places|positions|count|number|quantity|qty|min|minimum)$"
    ),
    "importance": re.compile("priority"),
    "skills": re.compile("skill|qualif|certif|^require(?:s|ments?)$"),
    "pinned": re.compile("^(?:(?:pre)?assigned|assignee|locked|fixed)(?:to)?$"),
}


def place_times(table: Table, chosen: Chosen, notes: list[str]) -> None:
    """Chores must not take whole days because their times stand under an unknown header."""
    if "start" in table.roles or "start" in chosen:
        return
    if any(_time_in(table.cell(row, role)) for row in table.rows for role in ("date", "day")):
        return
    spare = [*table.other_places(), *(table.roles[role] for role in ("title", "duration") if role in table.roles)]
    for place in spare:
        cells = _filled(table, place)
        if cells and all(map(_is_hours, cells)) and str(place + 1) not in chosen.values():
            for role in [role for role, taken in table.roles.items() if taken == place]:
                del table.roles[role]
            table.roles["start"] = place
            notes.append(
                f"{table.where(table.header, place)} was taken as the times. If not, add {option('columns', 'start=')}"
            )
            return
    for place in table.other_places():
        if (cells := _filled(table, place)) and all(stamp and not stamp.date for stamp in map(_time_in, cells)):
            raise InputError(
                'this holds times, but no column is headed "start". '
                f"Rename it, or add {choose('start', place)} "
                f"(and end=...). For whole days, add {option('columns', 'start=')}",
                table.where(table.header, place),
            )


def check_rules(table: Table, chosen: Chosen, notes: list[str]) -> None:
    """A rule must not pass for a tag because it has two columns, or a slip or an unusual word in its header."""
    for place in table.other_places():
        label, where = table.header.at(place), table.where(table.header, place)
        for role in (role for role in (*_RULES, "effort") if role not in chosen):
            if role != "effort" and is_one_of(label, CHORES[role]):
                raise InputError(f"two columns give {role}. Remove one, or choose with {choose(role, place)}", where)
            if role not in table.roles and (_is_slip(header_key(label), role) or _could_be(role, table, place)):
                notes.append(f"{where} was kept as a tag. If it means {role}, add {choose(role, place)}.")


def _is_slip(key: str, role: str) -> bool:
    return len(key) > 3 and key[0] == role[0] and len(set(key) ^ set(role)) <= 1 and abs(len(key) - len(role)) <= 1


def _could_be(role: str, table: Table, place: int) -> bool:
    if not (role in _PERHAPS and _PERHAPS[role].search(header_key(table.header.at(place)))):
        return False
    cells = _filled(table, place)
    return bool(cells) and all(map(is_whole, cells)) == (role in ("need", "importance"))


def _filled(table: Table, place: int) -> set[str]:
    return {row.at(place) for row in table.rows} - {""}


def _is_hours(text: str) -> bool:
    return bool(parse_range(text) and _time_in(text))


def _time_in(text: str) -> Stamp | None:
    """Return the time of day that a cell starts at. A bare number could be anything, so it does not count."""
    try:
        stamp = (parse_range(text) or [parse_time(text)])[0] if _CLOCK_TIME.search(text) else None
    except InputError:
        return None
    return stamp if stamp and stamp.seconds is not None else None
