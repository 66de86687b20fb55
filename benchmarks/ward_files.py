"""The files of Curtois and Qu's nurse rostering benchmark, as plain values that every solver starts from."""

from pathlib import Path
from typing import NamedTuple


class Contract(NamedTuple):
    most_shifts: dict[str, int]
    most_minutes: int
    least_minutes: int
    most_on: int
    least_on: int
    least_off: int
    most_weekends: int


class Instance(NamedTuple):
    """Day 0 is a Monday."""

    days: int
    minutes: dict[str, int]
    barred_after: dict[str, list[str]]
    staff: dict[str, Contract]
    days_off: dict[str, list[int]]
    requests: list[tuple[str, int, str, int, bool]]
    """Who, the day, the shift, the weight, and whether they want it."""
    cover: list[tuple[int, str, int, int, int]]
    """The day, the shift, the need, and the weights of one too few and one too many."""


def read_instance(path):
    rows = {}
    for line in map(str.strip, Path(path).read_text().splitlines()):
        if line.startswith("SECTION_"):
            section = rows[line.removeprefix("SECTION_")] = []
        elif line and not line.startswith("#"):
            section.append(line.split(","))
    return Instance(
        days=int(rows["HORIZON"][0][0]),
        minutes={shift: int(length) for shift, length, _ in rows["SHIFTS"]},
        barred_after={shift: list(filter(None, barred.split("|"))) for shift, _, barred in rows["SHIFTS"]},
        staff={name: Contract(_by_shift(shifts), *map(int, limits)) for name, shifts, *limits in rows["STAFF"]},
        days_off={name: list(map(int, days)) for name, *days in rows["DAYS_OFF"]},
        requests=[
            (name, int(day), shift, int(weight), wanted)
            for wanted, heading in ((True, "SHIFT_ON_REQUESTS"), (False, "SHIFT_OFF_REQUESTS"))
            for name, day, shift, weight in rows[heading]
        ],
        cover=[(int(day), shift, *map(int, numbers)) for day, shift, *numbers in rows["COVER"]],
    )


def _by_shift(text):
    return {shift: int(most) for shift, most in (part.split("=") for part in text.split("|"))}
