"""Recognises a sheet that is not a list with one chore to a row: a grid, or a weekly pattern."""

import re
from collections.abc import Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from evenrota.model.errors import InputError
from evenrota.model.names import NOTHING, fold, listed, quoted
from evenrota.model.options import option
from evenrota.model.times.lengths import is_whole
from evenrota.model.times.stamps import parse_range
from evenrota.readers.chores.contents import column, kind_of, kinds_in
from evenrota.readers.files.sheets import Sheet
from evenrota.readers.tables.headers import CHORES, PERSON, choose, header_key
from evenrota.readers.tables.table import HEADER_WITHIN, Row, Table

WIDEST = 60
"""Columns further right add no evidence."""
_MOST_HEADS = 99
_DETAILS = re.compile(
    # Whole headers only: "Room" is a detail, but "Bathroom" and "Room 2" may be duties.
    "(?:room|location|venue|place|site|building|floor|area|zone|address|city|track|kind|group|level|class|course"
    "|module|subject|topic|theme|department|team|language|colou?r|tag|label|price|credit|priority|capacity|week|month"
    "|year|term|holiday|home|away|origin|destination|what|where|role|post|min|max|ort|raum|salle|lieu"
    ")(?:s|name|no)?|id|no|nr|is(?:week|holi).*"
    "|.*(?:note|comment|remark|description|detail|status|type|category|code|link|url|email|number)s?"
)
_SEAT = re.compile(rf"(?:{'|'.join(PERSON.split())}|helper|steward|invigilator|slot|seat)[0-9]+")
_NO_NAME = NOTHING | {"yes", "no", "y", "n", "true", "false", "tbc", "tbd", "tba", "unknown", "other", "low", "high"}
_DAYS_HEADER = re.compile("(?:week|meeting|working)?days(?:oftheweek|ofweek)?|daypattern")
_REPEAT_HEADER = re.compile("repeats?|recurs|recurrence|recurring|frequency|howoften|every|rrule")
_REPEAT = re.compile(r"daily|weekly|nightly|monthly|every|weekdays|weekends|freq=")

_WHAT = {
    "times across": "days or times run across the top ({}), so this is a grid",
    "duties across": "several columns ({}) look like duties or seats, so this is a grid",
    "side by side": "a row has several starts or dates ({}), so it holds several chores",
    "repeats": "a row stands for several days (under {}), so this is a pattern",
}


class Layout(NamedTuple):
    """How a sheet holds several chores in a row, and the header and columns that show it."""

    kind: Literal["times across", "duties across", "side by side", "repeats"]
    header: Row
    places: list[int]
    sure: bool = True
    """If not, it may as well be a list with extra columns."""


def check_layout(sheet: Sheet, rows: list[Row], table: Table | None, vouched: bool, notes: list[str]) -> None:
    """Refuse a sheet that is no list, and note one that may not be. To choose a title is to vouch for a list."""
    layout = None if sheet.is_json or sheet.origin else find_layout(rows, table)
    if layout is None or (vouched and layout.kind == "duties across"):
        return
    where = f"{sheet.name}, row {layout.header.number or rows[0].number}"
    labels = listed([quoted(layout.header.at(place) or f"column {place + 1}") for place in layout.places])
    if not layout.sure:
        meaning = "repeat on other days" if layout.kind == "repeats" else "stand for several duties or seats"
        notes.append(f"{where}: each row is one chore, with the tags {labels}. If rows {meaning}, give each a row.")
        return
    if table and layout.kind == "duties across":
        title = choose("title", table.roles["title"]) if "title" in table.roles else option("columns", "title=")
        otherwise = f" If each row is one chore already, add {title}."
    elif layout.kind == "times across":
        otherwise = f" If it says who can come, give it as {option('people')} instead."
    else:
        otherwise = ""
    raise InputError(
        f"{_WHAT[layout.kind].format(labels)}. Only a list can be read: give each chore its own row, "
        f'under "title", "date" (or "day"), "start", "end" and "need".{otherwise}',
        where,
    )


def find_layout(rows: list[Row], table: Table | None) -> Layout | None:
    """Return the layout of a sheet's filled rows, or None for a list. `table` is the list that it would be read as."""
    if table is None or not table.header.number:
        for k, row in enumerate(rows[:HEADER_WITHIN]):
            if found := _times_across(row, rows[k + 1 :], range(len(row.cells)), 2) or _side_by_side(row):
                return found
        return _duties_across(table) if table else None
    has_days = _has_days(table)
    return (
        _times_across(table.header, table.rows, table.other_places(), 2 if has_days else 1)
        or _side_by_side(table.header)
        or _repeats(table, has_days)
        or _duties_across(table)
    )


def _has_days(table: Table) -> bool:
    starts = column(table.rows, table.roles["start"]) if "start" in table.roles else []
    return bool(table.roles.keys() & {"date", "day"}) or any(map(_names_day, starts))


def _names_day(text: str) -> bool:
    """Whether text is a day or has one in it, as "Mon 0-6" and "Your times [Monday]" have."""
    if kind_of(text) in ("date", "moment") or _weekdays_in(text):
        return True
    both = parse_range(text)
    return bool(both and both[0].date)


def _weekdays_in(text: str) -> int:
    return sum(kind_of(word) == "weekday" for word in re.findall(r"[^\W\d_]{3,}", text[:200]))


def _names_time(text: str) -> bool:
    return kind_of(text) in ("time", "hours") or bool(re.fullmatch(r"\d\d? ?[-–] ?\d\d?", text))


def _times_across(header: Row, below: Sequence[Row], places: Sequence[int], least: int) -> Layout | None:
    """In a list without headers, a day has more days below it. In a grid it has counts, names or ticks."""
    for names, fewest in ((_names_day, least), (lambda text: kind_of(text) == "weekday", 3), (_names_time, 2)):
        found = [place for place in places[:WIDEST] if names(header.at(place))]
        found = [place for place in found if sum(map(names, cells := column(below, place))) * 2 <= len(cells)]
        if below and len(found) >= fewest:
            return Layout("times across", header, found)
    return None


def _side_by_side(header: Row) -> Layout | None:
    """Find "Start, End, Start 2, End 2", or two lists next to each other."""
    keys = [re.sub(r"\d", "", header_key(cell)) for cell in header.cells[:WIDEST]]
    twice = {key for key in keys if key and keys.count(key) > 1}
    firsts = twice & {*CHORES["start"].split(), "date", "day"}
    if not firsts or len(twice) < 2:
        return None
    return Layout("side by side", header, [place for place, key in enumerate(keys) if key in firsts])


def _repeats(table: Table, has_days: bool) -> Layout | None:
    for place in [*table.other_places()[:WIDEST], *([table.roles["day"]] if "day" in table.roles else [])]:
        key, cells = header_key(table.header.at(place)), column(table.rows, place)
        is_day = place == table.roles.get("day")
        several = [
            cell for cell in cells if kind_of(cell) == "text" and (_weekdays_in(cell) > 1 or _REPEAT.match(fold(cell)))
        ]
        if is_day or _DAYS_HEADER.fullmatch(key):
            coded = not (is_day or has_days) and kinds_in(cells) - {"weekday", "date"}  # MWF, or 12345.
            if several or coded:
                return Layout("repeats", table.header, [place], is_day or not has_days)
        elif several and (_REPEAT_HEADER.fullmatch(key) or len(several) == len(cells)):
            return Layout("repeats", table.header, [place], False)
    return None


def _duties_across(table: Table) -> Layout | None:
    """Duties are columns of one kind: blank, head counts, or names from one pool. A list's tags differ in kind."""
    keys = {place: header_key(table.header.at(place)) for place in table.other_places()[:WIDEST]}
    if len(seats := [place for place, key in keys.items() if _SEAT.fullmatch(key)]) > 1:
        return Layout("duties across", table.header, seats)
    cells = {
        place: {fold(cell) for cell in column(table.rows, place)}
        for place, key in keys.items()
        if not _DETAILS.fullmatch(key) and (key or column(table.rows, place))
    }
    blank = [place for place, own in cells.items() if own <= NOTHING]
    counts = [place for place, own in cells.items() if own - NOTHING and all(map(_is_count, own - NOTHING))]
    names = {
        place: own - _NO_NAME for place, own in cells.items() if own - _NO_NAME and all(map(_is_name, own - _NO_NAME))
    }
    pooled = sorted({place for pair in combinations(names, 2) if names[pair[0]] & names[pair[1]] for place in pair})
    starts = column(table.rows, table.roles["start"]) if "start" in table.roles else []
    if starts and all(map(is_whole, starts)) and not table.roles.keys() & {"date", "day"}:
        return None  # Plain numbers come from programs, which write lists.
    untitled = not table.roles.keys() & {"title", "id"}
    whole_days = kinds_in(starts) <= {"date", "weekday"}
    evidence = [(pooled, untitled or whole_days or len(pooled) > 2)]
    if table.header.number and "need" not in table.roles:
        evidence.append((counts + blank, untitled and (len(counts) > 1 or len(counts + blank) == len(cells))))
        evidence.append(([*names, *blank] if untitled else [], whole_days and _one_row_a_day(table)))
    for places, sure in sorted(evidence, key=lambda item: not item[1]):
        if len(places) > 1:
            return Layout("duties across", table.header, sorted(places), sure)
    return None


def _one_row_a_day(table: Table) -> bool:
    days = {tuple(table.cell(row, role) for role in ("date", "day", "start")) for row in table.rows}
    return len(days) == len(table.rows)


def _is_count(text: str) -> bool:
    return is_whole(text) and 0 <= float(text) <= _MOST_HEADS


def _is_name(text: str) -> bool:
    """Di and Mo are names as well as weekdays."""
    return len(text) < 60 and (len(text) < 3 or kind_of(text) == "text") and any(map(str.isalpha, text))
