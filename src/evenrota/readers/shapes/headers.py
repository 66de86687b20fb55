"""Finds the rows at the top of a grid in which days or times run across."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple

from evenrota.model.names import fold
from evenrota.model.times.lengths import HOUR
from evenrota.readers.shapes.labels import Kind, Label, When, read_label, read_line, read_title
from evenrota.readers.shapes.vocabulary import heads_duties, heads_people, is_job, is_key, is_total
from evenrota.readers.tables.headers import TIMES, is_one_of
from evenrota.readers.tables.table import HEADER_WITHIN, Row

TIME_HEADERS = " ".join([*TIMES.values(), "dates days hour week month"])
_LOOK_BELOW = 10
_MOST_WORDS = 4
"""With more beside its date, a cell is a remark."""
_FEWEST_NUMBERS = 5
_TITLE_LIKE = 12
"""With more letters beside its date, a cell above a header is the title."""


class Band(NamedTuple):
    """A row of a header, with what each of its cells says."""

    row: Row
    labels: dict[int, Label]
    kind: Kind
    """Empty for a row of words, such as the roles under each day."""


class Header(NamedTuple):
    """The rows that label a block's columns."""

    rows: range
    """Their places among the filled rows."""
    bands: list[Band]
    main: Band
    """The one whose cells say where the grid's columns are."""

    @property
    def left(self) -> int:
        """The first column that is not a label of the rows."""
        return min(min(band.labels) for band in self.bands if band is self.main or band.kind == "weekday")


def headers_across(rows: Sequence[Row]) -> list[Header]:
    """Return the header of each block, or none if no days or times run across the top."""
    bands = [(k, band) for k, row in enumerate(rows[:HEADER_WITHIN]) if not is_key(row.cells) and (band := _band(row))]
    lower = {k - 1: band for k, band in bands}
    bands = [(k, band) for k, band in bands if not (k in lower and _as_months(band, lower[k]))]
    for k, band in sorted(bands, key=lambda item: (item[1].kind in ("hours", "month"), item[0])):
        widest = max(len(other.labels) for _, other in bands if other.kind == band.kind)
        is_title = len(band.labels) == 2 and widest > 4
        if (
            not is_title
            and not _is_row_of_list(rows, k, band)
            and _heads_a_grid(rows, first := _grown(rows, k, band, 0))
        ):
            return _with_later_blocks(rows, first)
    return []


def _band(row: Row) -> Band | None:
    """Return a row that is mostly days, or mostly times."""
    labels = {place: read_label(cell) for place, cell in enumerate(row.cells) if cell}
    labels |= {place: Label() for place, label in labels.items() if len(label.words.split()) > _MOST_WORDS}
    kinds: Counter[Kind] = Counter(label.when.kind for label in labels.values() if label.when.kind)
    kind: Kind = max(reversed(kinds), key=kinds.__getitem__, default="")
    count = kinds[kind]
    if count < _FEWEST_NUMBERS and (numbers := _run_of_numbers(row, _FEWEST_NUMBERS)):
        return numbers
    places = [place for place, label in labels.items() if label.when.kind == kind]
    if count < (3 if kind == "month" else 2) or len({labels[place].when for place in places}) < 2:
        return None
    if 2 * count <= sum(place >= places[0] for place in labels) - 2 * all(labels[place].sure for place in places):
        return None
    return Band(row, {place: labels[place] for place in places}, kind)


def _run_of_numbers(row: Row, fewest: int, left: int = 0) -> Band | None:
    """Return 1, 2, 3 as days of the month, with gaps for weekends. They may yet prove to be hours."""
    numbers = {p: int(cell) for p, cell in enumerate(row.cells) if p >= left and re.fullmatch(r"[0-3]?\d", cell)}
    steps = [b - a if b > a else 1 if a >= 26 and b <= 7 else 0 for a, b in pairwise(numbers.values())]
    if len(numbers) < fewest or max(numbers.values()) > 31 or not all(steps):
        return None
    if 2 * steps.count(1) < len(steps) and set(steps) != {7}:
        return None
    return Band(row, {place: Label(When(number=number)) for place, number in numbers.items()}, "date")


def _as_months(dates: Band, days: Band) -> Band | None:
    """A date over each 1 in a row of day numbers only names the month, as it does in a cell shown as "March"."""
    firsts = {place for place, label in days.labels.items() if label.when.number == 1} | {min(days.labels, default=0)}
    written = {place: label.when.date for place, label in dates.labels.items() if label.when.date}
    if not (written and all(label.when.number for label in days.labels.values()) and written.keys() <= firsts):
        return None
    if len({date.month for date in written.values()}) < len(written) or any(d.either_way for d in written.values()):
        return None
    return Band(dates.row, {p: Label(When(month=date.month, year=date.year)) for p, date in written.items()}, "month")


def _grown(rows: Sequence[Row], k: int, band: Band, floor: int) -> Header:
    """Return a header with the rows above and below that belong to it."""
    bands, top, bottom = [band], k, k + 1
    while top > floor and (more := _above(rows[top - 1], bands, first_block=not floor)):
        bands, top = [more, *bands], top - 1
    while bottom < len(rows) and len(bands) < 5 and (more := _below(rows, bottom, bands)):
        bands, bottom = [*bands, more], bottom + 1
    main = next((one for one in bands if one.kind == "date"), band)
    if len(main.labels) < len(band.labels) and _is_one_week(main, band):
        main = band
    return Header(range(top, bottom), bands, main)


def _is_one_week(dates: Band, weekdays: Band) -> bool:
    """Whether the dates are only those on which each week begins."""
    return (
        weekdays.kind == "weekday"
        and (len(weekdays.labels) >= 5 * len(dates.labels) and min(dates.labels) == min(weekdays.labels))
        and not any(label.when.number for label in dates.labels.values())
    )


def _cells_from(row: Row, left: int) -> dict[int, str]:
    return {place: cell for place, cell in enumerate(row.cells) if cell and place >= left and not is_total(cell)}


def _as_band(row: Row, cells: dict[int, str]) -> Band:
    labels = dict(zip(cells, read_line(list(cells.values())), strict=True))
    kind = Counter(label.when.kind for label in labels.values()).most_common(1)[0][0]
    return Band(row, {place: label for place, label in labels.items() if not kind or label.when.kind == kind}, kind)


def _are_initials(cells: dict[int, str]) -> bool:
    """Whether a row is like M T W T F S S, which says nothing that its dates do not."""
    letters = list(cells.values())
    short = all(len(letter) <= 3 and letter.isalpha() for letter in letters)
    return short and len(set(letters[:7])) >= 4 and all(a == b for a, b in zip(letters, letters[7:], strict=False))


def _above(row: Row, bands: list[Band], first_block: bool) -> Band | None:
    places = [place for band in bands for place in band.labels]
    cells = {p: cell for p, cell in _cells_from(row, min(places)).items() if p <= max(places)}
    if not cells or len(bands) > 2:
        return None
    band, kinds = _as_band(row, cells), {band.kind for band in bands}
    band = next(filter(None, (_as_months(band, days) for days in bands if days.labels)), band)
    is_title = any(len(label.words) > _TITLE_LIKE for label in band.labels.values())
    if band.kind not in {"", "hours", *kinds} and (len(cells) > 1 or band.kind != "weekday") and not is_title:
        return band
    if _are_initials(cells) and not any(row.cells[: min(places)]):
        return Band(row, {}, "")
    return band if first_block and kinds == {"hours"} and len(cells) > 1 and not band.kind else None


def _below(rows: Sequence[Row], k: int, bands: list[Band]) -> Band | None:
    row, left = rows[k], min(min(band.labels, default=999) for band in bands)
    corner = [cell for place, cell in enumerate(row.cells[:left]) if cell and cell != bands[-1].row.at(place)]
    is_corner = all(map(is_heading, corner))
    cells, kinds = _cells_from(row, left), [band.kind for band in bands]
    if not cells:
        return (
            Band(row, {}, "")
            if corner
            and all(heads_people(cell) or heads_duties(cell) for cell in corner[:1])
            and not any(bands[0].row.cells[:left])
            and not _is_also_label(corner[0])
            else None
        )
    band = _as_band(row, cells)
    if band.kind in ("date", "weekday") and band.kind not in kinds:
        return band if (is_corner and (len(cells) > 1 or "hours" not in kinds)) or len(cells) > 2 else None
    if "weekday" in kinds and "date" not in kinds and is_corner and (numbers := _day_numbers(rows, k, left, bands)):
        return numbers
    if not is_corner:
        return None
    if band.kind == "hours":
        return (
            band
            if kinds.count("hours") < 2 and (corner or "hours" not in kinds) and _has_few_times(rows, k + 1, band)
            else None
        )
    if (
        "date" in kinds
        and "weekday" not in kinds
        and _are_initials(cells)
        and (left or cells.keys() <= bands[-1].labels.keys())
    ):
        return Band(row, {}, "")
    return band if not band.kind and _subdivides(bands[-1], cells) else None


def _is_also_label(text: str) -> bool:
    return is_job(text) or is_one_of(text, "service shift duty session")


def is_heading(text: str) -> bool:
    """Whether a cell beside a header says only what the labels below it are, or which week or month this is."""
    label = read_label(text)
    titled = label.when.kind in ("month", "week") or label.when.lead is not None
    return (
        titled
        or heads_people(text)
        or heads_duties(text)
        or is_one_of(text, f"{TIME_HEADERS} no nr id")
        or not any(map(str.isalnum, text))
    )


def _day_numbers(rows: Sequence[Row], k: int, left: int, bands: list[Band]) -> Band | None:
    """Under weekdays, 1 2 3 is a week of a wall calendar, unless it is a row of head counts."""
    found = _run_of_numbers(rows[k], 1, left)
    right = max(place for band in bands for place in band.labels)
    if not found or k + 1 == len(rows) or len(found.labels) < sum(p <= right for p in _cells_from(rows[k], left)) - 2:
        return None
    numbers = [label.when.number for label in found.labels.values()]
    more = any(_run_of_numbers(row, _FEWEST_NUMBERS, left) for row in rows[k + 1 : k + _LOOK_BELOW])
    return found if len(numbers) >= _FEWEST_NUMBERS or (numbers[0] == 1 and more) else None


def _subdivides(band: Band, cells: dict[int, str]) -> bool:
    """Whether a row has the same few labels under each day of the row above."""
    days: list[tuple[Label, list[str]]] = []
    for place, cell in cells.items():
        above = band.labels.get(place)
        if above and not (days and days[-1][0] == above):
            days.append((above, []))
        if days and (above or not band.row.at(place)):
            days[-1][1].append(fold(cell))
    groups = Counter(tuple(group) for _, group in days if len(set(group)) > 1)
    return bool(groups) and groups.most_common(1)[0][1] * 2 > len(days)


def _has_few_times(rows: Sequence[Row], k: int, band: Band) -> bool:
    """Whether the cells under a row are of another kind. In a list, times have more times below them."""
    near = list(rows[k : k + _LOOK_BELOW])
    if band.kind == "date" and len(band.labels) >= _FEWEST_NUMBERS:  # The next block's header is no evidence.
        near[1:] = takewhile(lambda row: not _band(row), near[1:])
    below = [row.at(place) for row in near for place in list(band.labels)[:20]]
    labels = [read_label(cell) for cell in below if cell]
    return sum(label.when.kind == band.kind and not label.words for label in labels) * 2 <= len(labels) - bool(labels)


def _is_row_of_list(rows: Sequence[Row], k: int, band: Band) -> bool:
    """Whether the days or times stand under headers such as "Start" and "End"."""
    if band.kind == "hours" and any(_heads_sides(row, band) for row in rows[:k]):
        return True
    return any(
        is_one_of(row.at(place), " ".join(TIMES.values())) and read_label(below.at(place)).when.kind
        for row, below in pairwise([*(row for row in rows[:k] if sum(map(bool, row.cells)) > 1), rows[k]])
        for place in band.labels
        if band.kind == "hours" or read_label(below.at(place)).when.kind != "hours"
    )


def _heads_sides(row: Row, band: Band) -> bool:
    return all(any(is_one_of(row.at(place), TIMES[side]) for place in band.labels) for side in ("start", "end"))


def _heads_a_grid(rows: Sequence[Row], header: Header) -> bool:
    main, bottom = header.main, header.rows.stop
    if bottom == len(rows):
        return False
    beside = [read_label(row.at(0)).when.kind for row in (main.row, rows[bottom])]
    if header.left and beside[0] == beside[1] != "":
        return False
    if len(header.bands) > 1 and main.kind == "date":
        return len({band.kind for band in header.bands}) > 1
    return _has_few_times(rows, bottom, main)


def _with_later_blocks(rows: Sequence[Row], first: Header) -> list[Header]:
    headers, k = [_as_hours(first, rows)], first.rows.stop
    numbered = any(label.when.number and is_number(first.main.row.at(p)) for p, label in first.main.labels.items())
    while k < len(rows):
        if band := _later_band(rows[k], first, numbered):
            headers.append(_as_hours(_grown(rows, k, band, headers[-1].rows.stop), rows))
            k = headers[-1].rows.stop
        else:
            k += 1
    return headers


def is_number(text: str) -> bool:
    """Whether a cell is only figures."""
    return text.isascii() and text.isdecimal()


def _later_band(row: Row, first: Header, numbered: bool) -> Band | None:
    cells = _cells_from(row, first.left)
    corner = [cell for place, cell in enumerate(row.cells[: first.left]) if cell]
    known = {cell for band in first.bands for cell in band.row.cells}
    is_corner = all(cell in known or is_heading(cell) for cell in corner)
    kinds: set[str] = {band.kind for band in first.bands if band.kind}
    if numbered and is_corner and (numbers := _run_of_numbers(row, 1, min(first.left, *first.bands[0].labels or [99]))):
        return numbers if len(numbers.labels) >= len(cells) - 2 else None
    if not any(read_label(cell).when.kind in kinds for cell in list(cells.values())[:3] + row.cells[-1:]):
        return None
    band = _band(row)
    if band is None and is_corner and len(cells) == 1 and not read_label(row.cells[-1]).words and "date" in kinds:
        band = _as_band(row, cells)
    if band is None or band.kind not in kinds or (band.kind == "hours" and kinds != {"hours"}):
        return None
    if is_number(row.at(min(band.labels))) and not read_label(row.at(min(band.labels))).when.date:
        return None
    strong = band.kind == "date" or len(band.labels) > 3 or all(cell in known for cell in cells.values())
    return band if strong and (is_corner or band.kind != "hours" or read_title(corner[0]).kind) else None


def _as_hours(header: Header, rows: Sequence[Row]) -> Header:
    """Beside days that run down, the numbers across are hours of the day."""
    main = header.main
    if len(header.bands) > 1 or not all(is_number(main.row.at(place)) for place in main.labels):
        return header
    numbers = {place: label.when.number for place, label in main.labels.items() if label.when.number is not None}
    down = [read_label(row.at(0)).when.kind for row in rows[header.rows.stop :][:2]]
    if len(numbers) < len(main.labels) or max(numbers.values()) > 24 or not set(down) <= {"date", "weekday"}:
        return header
    main = Band(main.row, {p: Label(When(start=n * HOUR, loose=False)) for p, n in numbers.items()}, "hours")
    return Header(header.rows, [main], main)
