"""Who takes part: a count, some names, or a file of them."""

import io
import os
import re
from collections.abc import Sequence
from functools import partial
from itertools import chain, islice
from numbers import Integral
from pathlib import Path
from typing import NamedTuple, TypeAlias

from evenrota.model.entities import Person
from evenrota.model.errors import InputError
from evenrota.model.names import TOTALS, Names, fold, quoted, split_list, tidy
from evenrota.model.options import option
from evenrota.model.problem import check_size
from evenrota.model.times.horizon import Horizon
from evenrota.readers.files.records import as_sheet
from evenrota.readers.files.sheets import Sheet
from evenrota.readers.files.sources import Files, Json
from evenrota.readers.in_memory import Tabular, is_pasted, people_of
from evenrota.readers.people.answers import refuse_answers_without_header, refuse_days_as_names, refuse_unread_answers
from evenrota.readers.people.day_columns import day_columns
from evenrota.readers.people.person_rules import RULES, Calendars, PersonRules, refuse_unknown_rules
from evenrota.readers.people.rule_columns import RuleColumns
from evenrota.readers.rules.sources import Stated
from evenrota.readers.rules.statements import Wording
from evenrota.readers.tables.headers import PERSON, Vocabulary, is_one_of
from evenrota.readers.tables.table import Row, Table, filled_rows, find_table

People: TypeAlias = int | Tabular

_COLUMNS: Vocabulary = {
    "name": f"{PERSON} names people volunteers yourname staffname volunteername employeename staffmember teammember "
    "participant invigilator helper doctor nurse id "
    "participants invigilators helpers doctors nurses members employees",
    "first": "firstname givenname forename vorname",
    "last": "lastname familyname surname nachname",
    **RULES,
}
_LISTS = {"unavailable", "away_from", "leave", "leave_from", "available", "available_from", "calendar", "skills"}
_PER_CENT_LIKE = 10
_FILE_LIKE = re.compile(r"[/\\]|\.(csv|tsv|tab|txt|text|json|xlsx?|xlsm|ods|list|lst|dat|md|ya?ml)$", re.IGNORECASE)


class Setting(NamedTuple):
    """What a people file is read against."""

    horizon: Horizon
    chores: Names
    wording: Wording
    rules: list[Stated]
    """Takes the named rules that its columns state."""


def read_people(given: People | Sheet, setting: Setting, files: Files) -> int | list[Person]:
    """Return the people, or only how many there are."""
    if isinstance(given, str) and is_pasted(given) and ("\t" in given or re.match(r"(?i)\s*name\b", given)):
        given = io.StringIO(given)
    if isinstance(given, str):
        text = given.strip()
        if re.fullmatch(r"[+-]?[0-9]{1,18}", text):
            return _count(int(text))
        if re.fullmatch(r"[+-]?[0-9]*\.?[0-9]+", text):
            raise InputError(f"{quoted(text)} is not a number of people. Give a whole number.", option("people"))
        if not (os.path.exists(given) or _FILE_LIKE.search(text)):  # noqa: PTH110 (Path raises on a long list)
            return _distinct([Person(name, origin=option("people")) for name in split_list(text)], option("people"))
    if isinstance(given, str | os.PathLike):
        source = files.table(given, "people")
        if isinstance(source, Json) and isinstance(source.data, list) and all(type(n) is str for n in source.data):
            rows = enumerate(as_sheet(source, "people").rows[1:], 1)
            return _distinct([Person(tidy(str(n)), origin=f"{source.name}, row {p}") for p, (n,) in rows], source.name)
        sheet, beside = as_sheet(source, "people"), given
    elif isinstance(given, Sheet):
        sheet, beside = given, ""
    elif isinstance(given, Integral) and not isinstance(given, bool):
        return _count(int(given))
    elif isinstance(found := people_of(given), Sheet):
        sheet, beside = found, ""
    else:
        return _distinct([Person(tidy(name), origin=f"people[{p}]") for p, name in enumerate(found)], option("people"))
    calendars = partial(files.linked_calendar, beside=beside)
    return _distinct(_from_sheet(sheet, setting, calendars, files.notes), sheet.name)


def made_up_to(count: int, named: Sequence[Person]) -> list[Person]:
    """Return the named people, and "Person 3" and so on for the rest."""
    if count < len(named):
        raise InputError(
            f"{count} is fewer than the {len(named)} people who are named. Give {len(named)} or more, or leave it out.",
            option("people"),
        )
    taken = {fold(person.id) for person in named}
    numbers = chain(range(len(named) + 1, count + 1), range(1, len(named) + 1))
    free = (name for number in numbers if fold(name := f"Person {number}") not in taken)
    return [*named, *(Person(name, origin=option("people")) for name in islice(free, count - len(named)))]


def _count(count: int) -> int:
    if count < 1:
        raise InputError(
            f"there must be at least one person, not {count}. Give a number, names or a file.", option("people")
        )
    check_size(0, count)
    return count


def _distinct(people: list[Person], where: str) -> list[Person]:
    if not people:
        raise InputError("no people are named. Give at least one.", where)
    check_size(0, len(people))
    first: dict[str, Person] = {}
    for person in people:
        earlier = first.setdefault(fold(person.id), person)
        if earlier is not person:
            also = f" ({earlier.origin})" if earlier.origin != person.origin else ""
            raise InputError(f"{quoted(person.id)} is named twice{also}. Remove one, or add an initial.", person.where)
    return people


def _from_sheet(sheet: Sheet, setting: Setting, calendars: Calendars, notes: list[str]) -> list[Person]:
    rows = filled_rows(sheet)
    table = find_table(sheet, rows, _COLUMNS, lambda roles: bool(roles.keys() & {"name", "first"}), notes)
    if table:
        if all(len(row.cells) == 1 for row in rows) and rows[0].number < table.header.number:
            notes.append(f"{table.where(table.header)} was taken as the header. The lines above it were not used.")
        return _from_table(table, setting, calendars, notes)
    if sheet.is_json:
        raise InputError('nobody has a "name". Give each person one.', sheet.name)
    refuse_answers_without_header(rows, sheet.name)
    if len(rows) == 1:
        names = [(rows[0], cell) for cell in rows[0].cells if cell]
    elif Path(sheet.name).suffix.lower() == ".txt" or all(len(row.cells) == 1 for row in rows):
        names = [(row, f"{sheet.separator} ".join(row.cells)) for row in rows]
    else:
        raise InputError(
            'no column is headed "name". Change the header over the names to that. '
            'If there are no headers, add a row of them, like "name, unavailable".',
            sheet.name,
        )
    return [Person(tidy(name), origin=f"{sheet.name}, row {row.number}") for row, name in names]


def _from_table(table: Table, setting: Setting, calendars: Calendars, notes: list[str]) -> list[Person]:
    days = day_columns(table)
    chores, columns = setting.chores, RuleColumns(table, setting.wording, notes)
    read = {*days, *columns.headings}
    refuse_unread_answers(table, read, chores)
    refuse_unknown_rules(table, read)
    others = [p for p in table.other_places() if p not in read and any(r.at(p) for r in (table.header, *table.rows))]
    if unused := [quoted(label) if (label := table.header.at(p)) else f"column {p + 1}" for p in others]:
        notes.append(f"{table.sheet.name}: these columns were not used: {', '.join(unused)}.")
    # Only a list of times or skills is a reason to name someone twice; otherwise they may be two people.
    adds_up = table.roles.keys() & _LISTS
    people: dict[str | int, tuple[str, list[Row]]] = {}
    for row in table.rows:
        name = _name(table, row)
        if not name:
            raise InputError("there is no name. Give one, or remove the row.", table.where(row, "name"))
        if fold(name) in TOTALS:
            raise InputError("this is a row of totals, not a person. Remove it.", table.where(row, "name"))
        people.setdefault(fold(name) if adds_up else row.number, (name, []))[1].append(row)
    refuse_days_as_names(table, [name for name, _ in people.values()], chores)
    rules = PersonRules(table, setting.horizon, calendars, notes)
    found = [rules.person(name, rows) for name, rows in people.values()]
    setting.rules.extend(one for name, rows in people.values() for one in columns.statements(name, rows))
    large = next((person for person in found if person.share >= _PER_CENT_LIKE), None)
    if large and any(person.share <= 1 for person in found):
        notes.append(f"{large.where}: the share is {large.share:g} times a full one. For per cent, add a % sign.")
    return found


def _name(table: Table, row: Row) -> str:
    """Beside a surname, "Name" may be the first name or the whole."""
    name, first, last = (table.cell(row, role) for role in ("name", "first", "last"))
    if name and not first and is_one_of(table.header.at(table.roles["name"]), "name"):
        return tidy(name if f" {fold(last)} " in f" {fold(name).replace(',', ' ')} " else f"{name} {last}")
    return tidy(name or f"{first} {last}")
