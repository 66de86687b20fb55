"""Times on a twelve-hour clock that leave out am and pm: "9-5", "1:30-2:30"."""

import re

from evenrota.model.times.lengths import HOUR

HALF_DAY = 12 * HOUR
AFTERNOON_NOTE = (
    "times such as 1:30, without am or pm, were taken to be after noon. For the morning, write 01:30 or 1:30 am."
)
_DAWN = 6 * HOUR
_TIME = r"(?:[1-9]|1[0-2])(?:[:.]?[0-5][0-9])?"
_OPEN = re.compile(rf"(?:[^\W\d]+[.,]* )?{_TIME}(?: ?(?:[-–—−~→]|to|until|till) ?{_TIME})?", re.IGNORECASE)
_HALF = re.compile(r"\d ?[ap]\.? ?(?:m\b|$)|noon|midday|midnight", re.IGNORECASE)


def leaves_half_open(text: str) -> bool:
    """Whether a time or a range could be in either half of the day. 01:30, 13:30 and 1h30 could not."""
    return bool(_OPEN.fullmatch(text))


def names_half(text: str) -> bool:
    """Whether text says am or pm, in letters or in words."""
    return bool(_HALF.search(text))


def by_day(start: int, end: int | None) -> tuple[int, int | None]:
    """Return such times as someone who works by day means them, in seconds from midnight."""
    if start < _DAWN and (end is None or start < end < HALF_DAY):
        return start + HALF_DAY, end and end + HALF_DAY
    if end is not None and end < start:
        return start, end + HALF_DAY
    return start, end
