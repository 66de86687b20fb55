"""What a grid's label says about time, and the words that are left: "Early (7:00-15:00)", "Mon 0-6", "w/c 2 Mar"."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from evenrota.model.clock import WEEKDAYS
from evenrota.model.errors import InputError
from evenrota.model.names import fold, tidy
from evenrota.model.times.afternoons import HALF_DAY, by_day, leaves_half_open, names_half
from evenrota.model.times.lengths import DAY, is_whole
from evenrota.model.times.periods import parse_period
from evenrota.model.times.stamps import SERIAL, Stamp, Written, parse_day, parse_range, parse_time
from evenrota.readers.shapes.repeats import parse_days
from evenrota.readers.tables.headers import TIMES, days_into_week, header_key, is_one_of

Kind: TypeAlias = Literal["date", "weekday", "week", "month", "hours", ""]

_MOST_WORDS = 14
_WEEK = "week|wk|kw|woche|semaine|semana|settimana|uge|uke|vecka"
_WEEK_OF = re.compile(
    rf"\b(?:(?P<end>week ?end(?:ing|ed)|w/e)|w/?[cb]|(?:{_WEEK})\.? "
    r"(?:commencing|comm|beginning|starting|of|from|vom|ab|du|del|van))\b[:.]?",
    re.IGNORECASE,
)
_NUMBERED = re.compile(rf"(?:(?P<week>{_WEEK}|w)|day|tag|jour|d[ií]a)\.? ?#?(?P<number>\d\d?)")
_CLOCK = re.compile(r"\d[:h]\d|\d\.\d\d|\d ?[ap]\.?m|\dh\b|\d ?uhr|noon|midnight|\d{4} ?[-–] ?\d{4}")
_YEAR = re.compile(r"(?<![\d:-])(?:19[89]|20[0-6])\d(?![\d:])")
_COUNTED = re.compile(r"(?:room|age|year|grade|class|ward|bed|table|floor|week|group|level|gate|line|no)s?\.?")
_TIME = r"\d\d?(?:[:.h]\d\d)?(?:[ap]m|h)?"
_RANGES_MEET = re.compile(rf"(?<=[-–])({_TIME})[,;&+/](?={_TIME}[-–]{_TIME}(?![\d/-]))", re.IGNORECASE)
_ZONE = re.compile(r"\b(?:UTC|GMT|[ECMP][SD]?T|[ABHIJKNS]ST|(?:AE|AC|AW|CE|NZ)[SD]?T|SGT|PHT)\b")
"""Beside a zone, a second range is the same hours somewhere else."""
_AND = {"&", "+", "/", ",", ";", "and", "then", "und", "et", "en", "e", "y", "og", "och"}
_USUAL = 0.6
"""The part of a row or column that must be of one kind for a doubtful label, such as "May", to be so too."""


class When(NamedTuple):
    """Whichever parts of a chore's time a label gives."""

    date: Written | None = None
    until: Written | None = None
    weekday: int | None = None
    days: str = ""
    """Days that come round, such as "Mon-Fri"."""
    number: int | None = None
    """The day of the month."""
    month: int | None = None
    year: int | None = None
    week: int | None = None
    nth_day: int | None = None
    """As in "Day 3"."""
    lead: int | None = None
    """If the date stands for a week, how many days into that week it lies."""
    start: int | None = None
    end: int | None = None
    loose: bool | None = None
    """Whether the times leave out am and pm."""
    half_named: bool | None = None
    """Whether they say am or pm."""
    more: tuple[tuple[int, int], ...] | None = None
    """The other starts and ends of a split shift."""

    @property
    def hours(self) -> "When":
        """Its times of day alone."""
        return When(start=self.start, end=self.end, loose=self.loose, half_named=self.half_named, more=self.more)

    @property
    def without_hours(self) -> "When":
        """All but its times of day."""
        return self._replace(start=None, end=None, loose=None, half_named=None, more=None)

    @property
    def ranges(self) -> list[tuple[int, int]]:
        """Each start and end."""
        return [] if self.start is None or self.end is None else [(self.start, self.end), *(self.more or ())]

    @property
    def kind(self) -> Kind:
        """What it names, going by its most exact part of the calendar."""
        if self.date or self.number or self.nth_day is not None:
            return "date"
        if self.weekday is not None or self.days:
            return "weekday"
        return "week" if self.week is not None else "month" if self.month else "" if self.start is None else "hours"

    def over(self, other: "When") -> "When":
        """Return this, with what it leaves open taken from another."""
        both = When._make(theirs if own is None or own == "" else own for own, theirs in zip(self, other, strict=True))
        return both._replace(more=self.more) if both.more and self.start is not None else both

    def split_with(self, other: "When") -> "When | None":
        """Return a split shift, if the other is a further range that overlaps none here, as a break would."""
        if not (self.ranges and other.ranges and other.kind == "hours"):
            return None
        own, (start, end) = self.ranges, other.ranges[0]
        if by_daylight := bool(other.loose and (self.loose or self.half_named)):
            # In "10-2, 6-10" each time comes after the one before.
            opens, closes = by_day(*own[0]) if self.loose else own[0]
            own[0] = opens, closes or 0
            start += HALF_DAY * (start < own[0][0])
            end = (end + HALF_DAY * (end <= start)) % DAY
        if any((start - a) % DAY < (b - a) % DAY or (a - start) % DAY < (end - start) % DAY for a, b in own):
            return None
        clock = self._replace(loose=False, half_named=by_daylight or self.half_named or other.half_named)
        return clock._replace(start=own[0][0], end=own[0][1], more=(*own[1:], (start, end)))

    def then(self, other: "When") -> "When":
        """Return this with a later label of the same line, whose second time or date is the end."""
        if self.start is not None and self.end is None and other.start is not None and other.end is None:
            other = other._replace(end=other.start)
        if self.date and other.date and other.date != self.date:
            other = other._replace(until=other.date)
        if self.until and self.weekday is None and other.weekday is not None and not other.date:
            other = other._replace(weekday=None, days=WEEKDAYS[other.weekday])  # That day of those dates.
        return self.over(other)._replace(loose=False if False in (self.loose, other.loose) else self.over(other).loose)


class Label(NamedTuple):
    """A label's time and its other words."""

    when: When = When()
    words: str = ""
    sure: bool = True
    """If not, the time may be part of a name, as in "Sunday school" and "Ages 5-11"."""


@lru_cache(maxsize=4096)
def read_label(text: str) -> Label:
    """Return a label as far as it alone can tell. A bare number is only a word."""
    if is_whole(text) and not SERIAL.fullmatch(text):
        return Label(words=text)
    marked = _WEEK_OF.search(text[:200])
    spaced = _RANGES_MEET.sub(r"\1 ", _WEEK_OF.sub(" ", text[:200]))
    pieces = re.sub(r"[()\[\]_|]|:(?!\d)|(?<=[^\W\d]{3})-(?=\d\d?[:.]\d)", " ", spaced).split()
    if len(pieces) > _MOST_WORDS or len(text) > 200:
        return Label(words=tidy(text))
    when, words, sure, first = When(), list[str](), False, 0
    while first < len(pieces):
        for last in range(len(pieces), first, -1):
            piece = fold(" ".join(pieces[first:last])).strip(",;-–— ")
            found = _piece(piece) if pieces[first].strip(",;-–—") else None
            if found and not (words and _COUNTED.fullmatch(fold(words[-1])) and not _is_sure(found, piece)):
                split = when.split_with(found) if when.ranges and not _ZONE.search(text) else None
                if split and words and fold(words[-1]) in _AND:
                    words.pop()
                when, sure = split or when.then(found), sure or _is_sure(found, piece)
                break
        else:
            words.append(pieces[first])
        first = last
    if when == When():
        return Label(words=tidy(text))
    if marked and when.date:
        when = when._replace(lead=6 if marked["end"] else 0)
    left = " ".join(words).strip(",;:-–—/@ ")
    return Label(when, left, sure or (not left and when.kind != "month" and len(text) > 2))


def read_line(texts: Sequence[str], heading: str = "") -> list[Label]:
    """Return the labels of one row or column. Its heading says what bare numbers are, and the rest settle doubts."""
    if _meaning(heading) == "number" and "0" in texts and all(re.fullmatch(r"[0-9]{0,3}", text) for text in texts):
        return [Label(When(nth_day=int(text))) if text else Label() for text in texts]
    labels = [_under(heading, text) if text else Label() for text in texts]
    kinds = Counter(label.when.kind for label, text in zip(labels, texts, strict=True) if text)
    usual = {kind for kind, count in kinds.items() if count >= _USUAL * kinds.total()}
    return [
        label if label.sure or label.when.kind in usual else Label(words=tidy(text))
        for label, text in zip(labels, texts, strict=True)
    ]


def read_title(text: str) -> When:
    """Return what a title such as "Cleaning rota, March 2026" says about all that is under it."""
    if re.search(
        r"(?i)\b(?:updated?|printed|revised|issued|created|export(?:ed)?|downloaded|generated|version|as (?:of|at)"
        r"|stand)\b",
        text,
    ):
        return When()
    when, year = read_label(text).when, _YEAR.search(text[:200])
    return when.over(When(year=int(year[0]))) if year and when.start is None else when


def month_of(word: str) -> int | None:
    """Return the month that a word names."""
    day = _day(f"1 {word} 2000") if word.rstrip(".").isalpha() else None
    return day.date.month if day and day.date and day.weekday is None else None


def _under(heading: str, text: str) -> Label:
    meaning = _meaning(heading)
    if meaning == "week" and re.fullmatch(r"[SUVsuv] ?\d\d?", text):
        text = text[1:].strip()  # The initial of semaine, uge or vecka.
    if meaning and is_whole(text) and not SERIAL.fullmatch(text):
        number = int(float(text))
        if meaning in ("start", "end"):
            hours = _hours(f"{text}-{text}")._replace(end=None)
            return Label(hours, "" if hours.kind else text)
        least, most = {"number": (1, 31), "week": (0, 60), "month": (1, 12), "year": (1980, 2069)}[meaning]
        if least <= number <= most:
            return Label(When()._replace(**{meaning: number}))  # type: ignore[arg-type]
    label = read_label(text)
    if meaning == "week" and label.when.date and label.when.lead is None:
        return label._replace(when=label.when._replace(lead=days_into_week(heading) or 0))
    return label


@lru_cache(maxsize=256)
def _meaning(heading: str) -> str:
    """Return what a bare number under a heading is."""
    if days_into_week(heading) is not None or re.fullmatch(rf"(?:{_WEEK})s?(?:no|nr|number)?", header_key(heading)):
        return "week"
    for meaning, usual in (
        ("month", "month monat mois mes maand mese"),
        ("year", "year jahr année año jaar"),
        ("start", f"hour {TIMES['start']}"),
        ("end", TIMES["end"]),
        ("number", f"{TIMES['date']} {TIMES['day']} days dates dayofmonth dia dag tag"),
    ):
        if is_one_of(heading, usual):
            return meaning
    return ""


def _is_sure(when: When, piece: str) -> bool:
    return bool(when.date or (when.month and when.year) or (when.start is not None and _CLOCK.search(piece)))


@lru_cache(maxsize=4096)
def _piece(text: str) -> When | None:
    """Return the time that is the whole of some words."""
    if not text or (is_whole(text) and not SERIAL.fullmatch(text)):
        return None
    if numbered := _NUMBERED.fullmatch(text):
        return When(week=int(numbered["number"])) if numbered["week"] else When(nth_day=int(numbered["number"]))
    if found := _month(text):
        return found
    if day := _day(text):
        return When(day.date, weekday=day.weekday, start=day.seconds or None, loose=False if day.seconds else None)
    if any(map(str.isdigit, text)) or "noon" in text:
        if found := _run_of_dates(text) or _day_of_month(text):
            return found
        if (hours := _hours(text)).kind:
            return hours
    return When(days=text) if parse_days(text) else None


def _day(text: str) -> Stamp | None:
    try:
        return parse_day(text)
    except InputError:
        return None


def _month(text: str) -> When | None:
    if figures := re.fullmatch(r"(20[0-6]\d)[-/](0[1-9]|1[0-2])", text):
        return When(month=int(figures[2]), year=int(figures[1]))
    named = re.fullmatch(r"([^\W\d]{3,})\.?(?:[-, ']*((?:19|20)\d\d))?", text)
    month = month_of(named[1]) if named else None
    return When(month=month, year=int(named[2]) if named[2] else None) if named and month else None


def _run_of_dates(text: str) -> When | None:
    period = parse_period(text, True) if re.search(r"[-–—]| (?:to|bis|au) ", text) else None
    if not (period and period.first.date and period.last.date) or period.hours or period.first.seconds is not None:
        return None
    return When(period.first.date, period.last.date) if period.first != period.last else None


def _day_of_month(text: str) -> When | None:
    """Read "2nd", "Mon 2" and "2 Mon". "2nd Monday" is a day that comes round."""
    found = re.fullmatch(
        r"(?:([^\W\d]+)[.,]*(?: |(?<=[^\W\d]{3})|(?<=[.,])))?(\d\d?)(st|nd|rd|th|\.)?(?:[ -]([^\W\d]+)\.?)?", text
    )
    if not found or not 1 <= int(found[2]) <= 31 or (found[4] and (found[1] or found[3] not in (None, "."))):
        return None
    if not (name := found[1] or found[4]):
        return When(number=int(found[2])) if found[3] else None
    day = _day(name)
    return When(weekday=day.weekday, number=int(found[2])) if day else None


def _hours(text: str) -> When:
    clock = When(loose=leaves_half_open(text), half_named=names_half(text))
    if (both := parse_range(text)) and both[0].seconds is not None:
        first, last = both
        until = last.date if last.date != first.date else None
        return When(first.date, until, first.weekday, start=first.seconds, end=last.seconds).over(clock)
    try:
        stamp = parse_time(text) if _CLOCK.search(text) else Stamp()
    except InputError:
        return When()
    return When() if stamp.seconds is None else clock._replace(start=stamp.seconds % DAY)
