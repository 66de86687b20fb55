"""The columns of a people file that describe a person: absences, leave, skills and shares."""

import re
from collections.abc import Callable, Collection, Sequence
from typing import TypeAlias

from evenrota.model.entities import Person
from evenrota.model.errors import InputError
from evenrota.model.names import NOTHING, fold, listed, quoted, split_list
from evenrota.model.times.horizon import Horizon, Span
from evenrota.model.times.lengths import DAY
from evenrota.model.times.periods import Period, note_parts_of_day, parse_periods
from evenrota.readers.files.sources import Ics
from evenrota.readers.people.day_columns import DayColumns, day_columns
from evenrota.readers.tables.headers import Vocabulary
from evenrota.readers.tables.table import Row, Table
from evenrota.rules.naming import nearest

Calendars: TypeAlias = Callable[[str], Ics]
"""Opens the calendar that a cell names."""

_AWAY = "unavailable away absent off"
_LEAVE = "leave annualleave holiday holidays vacation"
RULES: Vocabulary = {
    "unavailable": f"{_AWAY} unavailability unavailabletimes unavailabledates unavailabledays notavailable absence "
    "absences timeoff daysoff dayoff busy cannotdo cantdo blocked abwesend "
    "unavailableon awayon awaydates notfree cannotwork cantwork blackout blackoutdates",
    "away_from": " ".join(word + end for word in _AWAY.split() for end in ("from", "start")),
    "away_until": " ".join(word + end for word in _AWAY.split() for end in ("until", "to", "end")),
    "leave": f"{_LEAVE} onleave leavedates holidaydates urlaub",
    "leave_from": " ".join(word + end for word in _LEAVE.split() for end in ("from", "start")),
    "leave_until": " ".join(word + end for word in _LEAVE.split() for end in ("until", "to", "end")),
    "available": "available availability availabletimes availabledates availabledays availableon verfügbar",
    "available_from": "availablefrom availablestart",
    "available_until": "availableuntil availableto availableend",
    "calendar": "calendar calendars calendarfile ics icsfile ical kalender",
    "skills": "skills skill qualifications qualification certifications training",
    "share": "share fte fraction",
}
_RULE_LIKE = re.compile(
    r"\b(?:(?:max|min)(?:imum)?|most|least|limits?|cap|hours|hrs|shifts|never|cannot|can't|only|rest|off|away|leave"
    r"|share|fte|busy|part time|holidays?|vacation|until)\b"
    r"|availab|unavail|absen|skill|qualif|prefer(?!red (?:name|pro))"
    r"|\bcan (?:you )?(?:come|work|make|attend)\b|^(?:from|to|start|end|date|day|avoid|capacity)$"
)
_CALENDAR = re.compile(r"\.(?:ics|ical)$|://", re.IGNORECASE)
_YES = {"yes", "y", "true", "always", "all", "any", "anytime", "any time"}
_NO = {"no", "n", "false", "never", "none"}
_BLANK = NOTHING - {"none"}
_MIDNIGHT = "T00:00:00"
_AWAY_ROLES = ("unavailable", "away_from", "away_until")
_LEAVE_ROLES = ("leave", "leave_from", "leave_until")
_MAY_LINK = ("calendar", "unavailable", "leave")
_FREE_ROLES = ("available", "available_from", "available_until")
_BLANK_MEANS = {
    **dict.fromkeys(_FREE_ROLES, "no limit"),
    "share": "a full share",
    "available": "available at any time",
    "unavailable": "never away",
    "leave": "never away",
}


def refuse_unknown_rules(table: Table, read: Collection[int]) -> None:
    """A column that looks like a rule, and is not among those that were read, must not pass for a remark."""
    for place in table.other_places():
        label = table.header.at(place)
        words = fold(re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", label))
        if place not in read and _RULE_LIKE.search(words) and any(row.at(place) for row in table.rows):
            raise InputError(
                f"this looks like a rule, but not one that can be kept.{nearest(label)} Remove it, or use one column "
                "each of: unavailable, leave, available, calendar, skills, share, "
                'or a named rule such as "max hours per week".',
                table.where(table.header, place),
            )


def note_doubtful(table: Table, place: int, doubtful: Collection[str], meaning: str, notes: list[str]) -> None:
    """Whoever writes "n/a" or a dash may mean none at all, or "not available"."""
    if rows := [row for row in table.rows if fold(row.at(place)) in doubtful]:
        others = listed([str(row.number) for row in rows[1:]])
        also = f", here and in row{'s' * (len(rows) > 2)} {others}" if others else ""
        notes.append(f"{table.where(rows[0], place)}: {quoted(rows[0].at(place))} was taken to mean {meaning}{also}.")


def _note_blanks(table: Table, notes: list[str]) -> None:
    for role, meaning in _BLANK_MEANS.items():
        if role in table.roles:
            # A dash for an absence can only mean that there is none.
            doubtful = {"n/a"} if role in (*_AWAY_ROLES, *_LEAVE_ROLES) else _BLANK - {""}
            note_doubtful(table, table.roles[role], doubtful, meaning, notes)


class PersonRules:
    """Reads each person's rules from their rows."""

    def __init__(self, table: Table, horizon: Horizon, calendars: Calendars, notes: list[str]) -> None:
        self._table, self._calendars, self._notes = table, calendars, notes
        self._numbers = table.numbers([table.roles["share"]] if "share" in table.roles else [])
        self._calendar = horizon.clock.is_calendar
        roles = [role for role in (*_AWAY_ROLES, *_LEAVE_ROLES, *_FREE_ROLES) if role in table.roles]
        self._periods = {(row.number, role): self._written(row, role) for row in table.rows for role in roles}
        every = [period for periods in self._periods.values() for period in periods]
        days = day_columns(table)
        _note_blanks(table, notes)
        self._horizon = horizon.settled([*every, *days.values()], table.sheet.name, notes)
        self._days = DayColumns(table, self._horizon, notes)
        places = [*(table.roles[role] for role in roles), *days]
        note_parts_of_day({row.at(p) for row in (table.header, *table.rows) for p in places}, table.sheet.name, notes)

    def person(self, name: str, rows: Sequence[Row]) -> Person:
        """Return a person. Over several rows, times and skills add up, and a number must agree."""
        table, share = self._table, None
        for row in rows:
            value = None if fold(table.cell(row, "share")) in _BLANK else table.value(row, "share", self._share)
            if None not in (share, value) and share != value:
                raise InputError(
                    f"an earlier row gives {quoted(name)} another number. Keep one.", table.where(row, "share")
                )
            share = share if value is None else value
        written = (skill for row in rows for skill in split_list(table.cell(row, "skills")))
        skills = tuple(dict.fromkeys(skill for skill in written if fold(skill) not in NOTHING))
        leave = _merged([span for row in rows for role in _LEAVE_ROLES for span in self._spans(row, role)])
        away, share = self._away(rows), 1 if share is None else share
        return Person(name, skills=skills, unavailable=away, leave=leave, share=share, origin=table.where(rows[0]))

    def _away(self, rows: Sequence[Row]) -> tuple[Span, ...]:
        away = [span for row in rows for role in _AWAY_ROLES for span in self._spans(row, role)]
        away += [span for row in rows for role in _MAY_LINK for span in self._busy(row, role)]
        if any(fold(self._table.cell(row, role)) not in _BLANK for row in rows for role in _FREE_ROLES):
            away += self._outside([span for row in rows for role in _FREE_ROLES for span in self._spans(row, role)])
        for days, free in map(self._days.spans, rows):
            away += self._outside([*self._outside(days), *free]) if days else []
        return _merged(away)

    def _share(self, text: str) -> float:
        # A workbook stores the 50% that it shows as 0.5.
        stored = not self._table.sheet.separator and re.fullmatch(r"0\.\d+|1", text)
        headed = "%" in self._table.header.at(self._table.roles["share"])
        per_cent = text.endswith("%") or (headed and not stored)
        if fraction := re.fullmatch(r"([1-9])/([1-9]0?)", text):
            return int(fraction[1]) / int(fraction[2])
        remedy = f"Write half time as {'50%' if headed else '0.5 or 50%'}."
        return self._numbers.amount(text.rstrip("% \xa0\u202f"), remedy) / (100 if per_cent else 1)

    def _written(self, row: Row, role: str) -> list[Period]:
        table = self._table
        text = table.cell(row, role)
        kind, _, side = role.partition("_")
        if side and fold(text) not in _BLANK:
            cells = (table.cell(row, f"{kind}_{edge}") for edge in ("from", "until"))
            first, last = ("" if fold(cell) in _BLANK else cell for cell in cells)
            if first and side == "until":
                return []
            # A workbook's dates may be stored with a time. The last day must still be included.
            if not table.sheet.separator and all(cell.endswith(_MIDNIGHT) for cell in (first, last) if cell):
                first, last = first.removesuffix(_MIDNIGHT), last.removesuffix(_MIDNIGHT)
            text = f"{first} to {last}" if first and last else f"from {first}" if first else f"until {last}"
        if role in _MAY_LINK and (links := self._links(row, role)):
            text = "; ".join(item for item in split_list(text) if item not in links)
        if fold(text) in _BLANK | _YES | _NO:
            return []
        try:
            return parse_periods(text, self._calendar)
        except InputError as error:
            raise InputError(error.what, table.where(row, role)) from None

    def _links(self, row: Row, role: str) -> list[str]:
        text = self._table.cell(row, role)
        if role == "calendar":
            return [] if fold(text) in _BLANK | _NO else [link.strip() for link in re.split(r"[;|\n]", text) if link]
        return [item for item in split_list(text) if _CALENDAR.search(item)]

    def _busy(self, row: Row, role: str) -> list[Span]:
        spans = []
        for link in self._links(row, role):
            from evenrota.readers.calendars.calendar import busy_times

            try:
                spans += busy_times(self._calendars(link), self._horizon, self._notes)
            except InputError as error:
                raise InputError(str(error), self._table.where(row, role)) from None
        return spans

    def _spans(self, row: Row, role: str) -> list[Span]:
        horizon, text = self._horizon, self._table.cell(row, role)
        if fold(text) in _YES:
            return [(horizon.start, horizon.end)]
        found = []
        for period in self._periods.get((row.number, role), ()):
            try:
                spans = horizon.spans(period)
                found += spans
                if self._is_a_year_out(period):
                    self._notes.append(
                        f"{self._table.where(row, role)}: {quoted(text)} misses the chores. Check the year."
                    )
            except InputError as error:
                raise InputError(f"in {quoted(text)}, {error.what}", self._table.where(row, role)) from None
        return found

    def _is_a_year_out(self, period: Period) -> bool:
        """Other absences outside the period are usual: one file serves many rotas."""
        horizon = self._horizon
        if not (period.first.date and period.first.date.year and period.last.date):
            return False
        start, end = horizon.moment(period.first), horizon.moment(period.last) + DAY
        shifts = (round(years * 365.25) * DAY for years in (-10, -2, -1, 1, 2, 10))
        return not horizon.meets((start, end)) and any(horizon.meets((start + s, end + s)) for s in shifts)

    def _outside(self, spans: list[Span]) -> list[Span]:
        edges = [self._horizon.start, *(edge for span in _merged(spans) for edge in span), self._horizon.end]
        return [(start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if start < end]


def _merged(spans: list[Span]) -> tuple[Span, ...]:
    merged: list[Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], end)
        else:
            merged.append((start, end))
    return tuple(merged)
