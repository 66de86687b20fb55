"""Days that come round: "Mon-Fri", "Tue, Thu", "weekends", "1st and 3rd Sunday", "every other Monday"."""

import re
from collections.abc import Container
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from evenrota.model.errors import InputError
from evenrota.model.names import fold
from evenrota.model.times.stamps import parse_day, possible_dates

_WEEK = timedelta(days=7)
_LAST = -1
_NTH = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "last": _LAST}
_NTH |= {"1st": 1, "2nd": 2, "3rd": 3, "4th": 4, "5th": 5}
_SETS = (
    (r"every ?day|daily|nightly|every night|all week|all days|7 days|täglich|tous les jours|dagelijks", "mon-sun"),
    (r"week ?days?|week ?nights?|work(?:ing)? ?days?|werktags|wochentags|en semaine", "mon-fri"),
    (r"week-?ends?|wochenende|fin de semana", "sat-sun"),
    (r"(?:public|bank) holidays?|holidays|feiertage?|jours fériés", "holiday"),
    (r"every (?:other|second|2nd) week|alternate weeks|fortnightly|bi-?weekly|every two weeks", "every 2 weeks"),
    (r"every other|alternate", "every 2 weeks"),
    (r"(?:of|in) (?:the|each|every) month|monthly|weekly|every week", ""),
)
_FILLERS = {"every", "each", "on", "and", "the", "only", "und", "et", "y", "en"}
_THROUGH = {"-", "–", "—", "to", "through", "thru", "bis", "au", "à", "a", "tot"}
_LETTERS = {"m": 0, "mo": 0, "t": 1, "tu": 1, "w": 2, "we": 2, "r": 3, "th": 3, "f": 4, "fr": 4}
_LETTERS |= {"s": 5, "sa": 5, "u": 6, "su": 6}


class Days(NamedTuple):
    """Some weekdays, perhaps only in some weeks."""

    weekdays: frozenset[int]
    nths: frozenset[int] = frozenset()
    """Which of a month's such days, with -1 for the last. Empty stands for all."""
    every: int = 1
    since: date | None = None
    on_holidays: bool = False

    @property
    def is_weekly(self) -> bool:
        """Whether every week is the same."""
        return not self.nths and self.every == 1 and self.since is None

    def between(self, first: date, last: date, holidays: Container[date] = ()) -> list[date]:
        """Return the dates in a period. Alternate weeks count from `since`, or else from the first such day."""
        days = map(date.fromordinal, range(max(first, self.since or first).toordinal(), last.toordinal() + 1))
        origin = self.since or first
        origin += timedelta(days=min(((day - origin.weekday()) % 7 for day in self.weekdays), default=0))
        return [day for day in days if self._falls_on(day, origin) or (self.on_holidays and day in holidays)]

    def _falls_on(self, day: date, origin: date) -> bool:
        nths = {(day.day + 6) // 7, _LAST * ((day + _WEEK).month != day.month)}
        in_turn = (day - origin).days // 7 % self.every == 0
        return day.weekday() in self.weekdays and in_turn and (not self.nths or bool(nths & self.nths))


@lru_cache(maxsize=1024)
def parse_days(text: str, letters: bool = False) -> Days | None:
    """Return the days, or None if the text is anything else. With `letters`, "MWF" and "M-F" count too."""
    plain, since = fold(text[:120]), None
    if begins := re.search(r"\b(?:from|starting|beginning) (.*\d.*)", plain):
        plain, since = plain[: begins.start()], _date(begins[1])
        if since is None:
            return None
    for written, meant in _SETS:
        plain = re.sub(rf"\b(?:{written})\b", meant, plain)
    every = re.search(r"every ([1-9]) weeks", plain)
    chosen, *excepted = re.split(r"\b(?:except|but not|not)\b", plain.replace(every[0], "") if every else plain)
    words = [word for word in re.findall(r"\w+|[^\w\s,;&+/.()]", chosen) if word not in _FILLERS]
    nths = [word for word in words if word in _NTH]
    weekdays = _weekdays([word for word in words[len(nths) :] if word != "holiday"], letters)
    left_out = [parse_days(part, letters) for part in excepted]
    if (
        weekdays is None
        or not (weekdays or "holiday" in words)
        or not all(days and days.is_weekly for days in left_out)
    ):
        return None
    weekdays -= {day for days in left_out if days for day in days.weekdays}
    turns = int(every[1]) if every else 1
    return Days(frozenset(weekdays), frozenset(map(_NTH.__getitem__, nths)), turns, since, "holiday" in words)


def _weekdays(words: list[str], letters: bool) -> set[int] | None:
    days: list[int] = []
    through = False
    for word in words:
        if word in _THROUGH and days and not through:
            through = True
            continue
        named = _named(word) or (_spelt(word) if letters else [])
        if not named:
            return None
        if through:
            days += [(days[-1] + step) % 7 for step in range((named[0] - days[-1]) % 7)]
        days, through = days + named, False
    return None if through else set(days)


def _named(word: str) -> list[int]:
    for spelling in (word, word.removesuffix("s")) if len(word) > 4 else (word,):
        try:
            if (weekday := parse_day(spelling).weekday) is not None and word.isalpha():
                return [weekday]
        except InputError:
            continue
    return []


def _spelt(word: str) -> list[int]:
    """Read "MWF", "TuTh" and "135". The days must be in order."""
    if re.fullmatch(r"[1-7]{2,7}", word):
        days = [int(digit) - 1 for digit in word]
    else:
        parts = re.findall(
            "|".join(sorted(_LETTERS, key=len, reverse=True)), word.replace("trf", "t r f").replace("fr", "f")
        )
        days = [_LETTERS[part] for part in parts] if "".join(parts) == word.replace("fr", "f") else []
    return days if days == sorted(set(days)) else []


def _date(text: str) -> date | None:
    try:
        written = parse_day(text).date
    except InputError:
        return None
    days = possible_dates(written, None) if written and written.year else []
    return days[0] if len(days) == 1 else None
