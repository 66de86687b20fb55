"""Answers to "can you come?", and the columns of them that must not pass for remarks."""

import re
from collections.abc import Collection, Sequence

from evenrota.model.errors import InputError
from evenrota.model.names import Names, fold
from evenrota.model.times.periods import parse_period
from evenrota.readers.tables.table import Row, Table

CAN = {"yes", "y", "true", "1", "available", "free", "ok", "all day", "any", "anytime", *"✓✔✅☑"}
CANNOT = {"no", "n", "false", "0", "unavailable", "not available", "away", "off", "busy", "never", *"✗✘❌☐"}
_UNCLEAR = {"maybe", "if need be", *"x×?❔❓"}

LAYOUT = (
    'Give each person a row, under the header "name". Head each other column with only its day, like Monday or '
    "2026-03-02, or its day and hours, like Monday 09:00-12:00. Under it, write yes where they can come and no "
    "where they cannot."
)
_LONGEST_DAY = 3
"""The most words that it takes to name a day, as in "2 March 2026"."""


def answer(text: str) -> str:
    """Return a cell as `CAN` and `CANNOT` spell it. A tick may carry the mark that draws it as an emoji."""
    return fold(text).replace("\ufe0f", "")


def is_answer(text: str) -> bool:
    """Whether a cell is a yes, a no or a tick of some kind."""
    return any(answer(text) in words for words in (CAN, CANNOT, _UNCLEAR))


def refuse_answers_without_header(rows: Sequence[Row], name: str) -> None:
    """Refuse a poll, whose lines could otherwise be taken for names."""
    if sum(len(cells := list(filter(None, row.cells))) > 1 and all(map(is_answer, cells[1:])) for row in rows) > 1:
        raise InputError(f'this seems to say who can come, but no column is headed "name". {LAYOUT}', name)


def refuse_unread_answers(table: Table, days: Collection[int], chores: Names) -> None:
    """Refuse a column that says who can come, under a header that is not simply a day."""
    for place in table.other_places():
        label, cells = table.header.at(place), {row.at(place) for row in table.rows} - {""}
        if place in days or not cells:
            continue
        answered = any(is_answer(cell) or parse_period(cell, True) for cell in cells)
        # A form puts the row of its grid in square brackets, after the question.
        of_form = (row := re.search(r"\[([^\[\]]+)\]$", label)) and (_mentions_day(row[1]) or chores.matches(row[1]))
        if of_form or (answered and (not label or chores.matches(label) or _mentions_day(label))):
            raise InputError(
                f"this seems to say who can come, but its header is not a day. {LAYOUT} "
                "If it says something else, remove it.",
                table.where(table.header, place),
            )


def refuse_days_as_names(table: Table, names: Sequence[str], chores: Names) -> None:
    """Refuse a sheet of who can come that has the people across the top."""
    answered = any(is_answer(row.at(place)) for place in table.other_places() for row in table.rows)
    if answered and all(not n.isdecimal() and (chores.matches(n) or parse_period(n, True)) for n in names):
        raise InputError(f"these are days or chores, not people. {LAYOUT}", table.where(table.header, "name"))


def _mentions_day(label: str) -> bool:
    words = re.findall(r"[\w:./-]+", label[:200])
    phrases = (" ".join(words[k : k + n]) for n in range(1, _LONGEST_DAY + 1) for k in range(len(words)))
    # Two letters are more often a word, such as "do", than a German weekday.
    return any(len(phrase) > 2 and parse_period(phrase, True) for phrase in phrases)
