"""What a table says about when each row happens, gathered from its columns."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import available_timezones

from evenrota.model.clock import find_zone
from evenrota.model.errors import InputError
from evenrota.model.names import quoted
from evenrota.model.options import option
from evenrota.model.times.horizon import ORDERS
from evenrota.model.times.lengths import MINUTE, Length
from evenrota.model.times.stamps import Stamp, parse_day, parse_range, parse_time, real_date
from evenrota.readers.tables.table import Row, Table

_IN_UTC = re.compile(r"\((?:UTC|GMT)\)|utc$", re.IGNORECASE)
_FRACTION = re.compile(r"0[.,][0-9]{1,20}|[01]")


@dataclass(frozen=True)
class TimeOptions:
    """The options that settle what a table leaves open."""

    order: str | None = None
    zone: str | None = None
    duration: Length | None = None
    first: date | None = None


def time_options(
    dates: str | None, timezone: str | None, duration: Length | None, first: str | date | None
) -> TimeOptions:
    """Check the options as the user gave them."""
    order = None if dates is None else dates.strip().lower()
    if order not in (None, *ORDERS):
        raise InputError(f'"{dates}" is not an order. Use dmy for day first, or mdy for month first.', option("dates"))
    zone = None if timezone is None else zone_name(timezone.strip(), option("timezone"))
    return TimeOptions(order, zone, duration, None if first is None else _first_date(first, order))


@lru_cache(maxsize=256)
def zone_name(given: str, where: str = "") -> str:
    """Return the IANA name of a zone that may be written in any case, or as Windows calls it."""
    try:
        return find_zone(given, where).key
    except InputError:
        from icalendar.timezone.windows_to_olson import WINDOWS_TO_OLSON

        known = WINDOWS_TO_OLSON | {name: name for name in available_timezones()}
        spelt = {name.lower().replace("_", " "): zone for name, zone in known.items()}
        return find_zone(spelt.get(given.lower().replace("_", " "), given), where).key


def _first_date(given: str | date, order: str | None) -> date:
    text = str(given.date() if isinstance(given, datetime) else given).strip()
    try:
        written = parse_day(text).date
    except InputError:
        written = None
    if written and written.year:
        readings = {day for way in ([order] if order else ORDERS) if (day := real_date(written, way, None))}
        if len(readings) == 1:
            return readings.pop()
    raise InputError(f"{quoted(text)} is not one clear date. Write it like 2026-01-31.", option("date"))


class Side(NamedTuple):
    """A row's start or end, and the roles of the columns that gave its date and its time."""

    stamp: Stamp
    day_role: str
    time_role: str


class Timing(NamedTuple):
    """A row's start and end as written."""

    row: Row
    start: Side
    end: Side


def timings(table: Table) -> list[Timing]:
    """Return each row's start and end, each joined from its date, weekday and time columns."""
    time = cache(_fraction_of_day if _has_fractions_of_days(table) else parse_time)
    day, span = cache(parse_day), cache(parse_range)
    in_utc = {role for role, place in table.roles.items() if _IN_UTC.search(table.header.at(place))}

    def side(row: Row, own: Stamp | None, roles: tuple[str, str, str]) -> Side:
        joined = Side(own or Stamp(), roles[0], roles[0])
        for role in roles[1:]:
            if more := table.value(row, role, day):
                joined = _join(joined, more, role, table, row)
        if joined.time_role in in_utc and joined.stamp.offset is None:
            joined = joined._replace(stamp=joined.stamp._replace(offset=0))
        return joined

    found = []
    for row in table.rows:
        end = table.value(row, "end", time)
        both = None if end else table.value(row, "start", span)
        start, end = both or (table.value(row, "start", time), end)
        last = side(row, end, ("start" if both else "end", "end_date", "end_day"))
        found.append(Timing(row, side(row, start, ("start", "date", "day")), last))
    return found


def _has_fractions_of_days(table: Table) -> bool:
    """A spreadsheet's time that has lost its format is 0.375. Alone, 0.25 could be 00:25, so the others decide."""
    if not table.roles.keys() & {"date", "day"}:
        return False
    cells = {table.cell(row, role) for row in table.rows for role in ("start", "end")}
    numbers = {cell for cell in cells if re.fullmatch(r"[0-9.,]+", cell)}
    return all(map(_FRACTION.fullmatch, numbers)) and any(not re.fullmatch(r"[01]|0\.[0-5]\d", n) for n in numbers)


def _fraction_of_day(text: str) -> Stamp:
    if not _FRACTION.fullmatch(text):
        return parse_time(text)
    return Stamp(seconds=round(float(text.replace(",", ".")) * 1440) * MINUTE)


def _join(side: Side, more: Stamp, role: str, table: Table, row: Row) -> Side:
    own = side.stamp
    if own.date and more.date and own.date != more.date:
        return side  # A "day of the event" beside a full date, which is the more exact.
    if own.seconds is None:
        own, side = own._replace(seconds=more.seconds, offset=more.offset), side._replace(time_role=role)
        if more.seconds is None:
            side = side._replace(time_role=side.day_role)
    elif more.seconds not in (None, 0, own.seconds):
        raise InputError("this gives a second, different time for the row. Keep one.", table.where(row, role))
    if own.date is None and (more.date or own.weekday is None):
        own, side = own._replace(date=more.date), side._replace(day_role=role)
    return side._replace(stamp=own._replace(weekday=more.weekday if own.weekday is None else own.weekday))


def day_order(table: Table, found: Iterable[Timing], options: TimeOptions) -> str:
    """Decide once for the file whether the day or the month comes first."""
    if options.order:
        return options.order
    proof: dict[str, tuple[Row, str]] = {}
    by_weekday: set[str] = set()
    doubt = None
    for row, *sides in found:
        for stamp, role, _ in sides:
            if not (stamp.date and stamp.date.either_way):
                continue
            days = {way: day for way in ORDERS if (day := real_date(stamp.date, way, options.first))}
            if len(days) == 1:
                proof.setdefault(next(iter(days)), (row, role))
            elif len(set(days.values())) == 2:
                doubt = doubt or (row, role, days)
                fitting = [way for way, day in days.items() if day.weekday() == stamp.weekday]
                by_weekday.update(fitting if len(fitting) == 1 and (stamp.date.year or options.first) else ())
    if len(proof) == 2:
        (early, early_role), (late, role) = proof.values()
        raise InputError(
            f"{quoted(table.cell(late, role))} has day and month the other way round from "
            f"{quoted(table.cell(early, early_role))} in row {early.number}. Write all dates the same way.",
            table.where(late, role),
        )
    if proof or len(by_weekday) == 1:
        return next(iter(proof or by_weekday))
    if doubt:
        row, role, days = doubt
        one, other = (f"{day.day} {day:%B}" for day in days.values())
        raise InputError(
            f"{quoted(table.cell(row, role))} could be {one} or {other}. "
            f"Add {option('dates', 'dmy')} if the day comes first, or {option('dates', 'mdy')} if the month does.",
            table.where(row, role),
        )
    return ORDERS[0]
