"""Each form of rule, written out slowly from docs/fairness.md. It shares nothing with the product."""

from datetime import date, datetime, timedelta
from fractions import Fraction
from itertools import groupby, pairwise, permutations
from typing import NamedTuple

DAY = 1440
PERSONAL = ("total", "run", "gap", "tidy", "unbroken")
"""The forms that look at one list at a time."""


def number(stated):
    """A stated number is its decimal, or the simple fraction whose decimals never end."""
    if isinstance(stated, int):
        return stated
    return Fraction(str(stated)) if len(str(stated)) < 15 else Fraction(stated).limit_denominator(10_000)


def minutes(stamp):
    """Minutes since day 0 of the calendar, so that `// DAY` is a date's ordinal."""
    return stamp if isinstance(stamp, int) else (datetime.fromisoformat(stamp) - datetime.min) // timedelta(0, 60) + DAY


class Shift(NamedTuple):
    """A chore of this rota, or with no id one of an earlier rota."""

    start: int
    end: int
    id: str | None
    tags: dict
    effort: Fraction

    @classmethod
    def of(cls, chore):
        start, end = minutes(chore["start"]), minutes(chore["end"])
        tags = chore.get("tags", {}) | {"title": chore.get("title", chore.get("id"))}
        return cls(start, end, chore.get("id"), tags, number(chore.get("effort", end - start)))

    @property
    def day(self):
        return self.start // DAY

    def fits(self, selector):
        if isinstance(selector, list):
            return self.id in selector
        wanted = {tag: values if isinstance(values, list) else [values] for tag, values in (selector or {}).items()}
        return all(any(self._has(tag, value) for value in values) for tag, values in wanted.items())

    def _has(self, tag, value):
        if tag != "when":
            return self.tags.get(tag) == value
        days = range(self.day, self.end // DAY + 1)
        night = any(self.start <= day * DAY + 180 < self.end for day in days)
        weekend = any(weekday(day) >= 5 and (day == self.day or day * DAY + 720 < self.end) for day in days)
        return {"weekends": weekend, "night shifts": night, "day shifts": not night}[value]


def weekday(day):
    return date.fromordinal(day).weekday()


def measure(of, shifts):
    if of == "days":
        return len({s.day for s in shifts})
    if of == "weekends":
        return len({s.day - weekday(s.day) for s in shifts if weekday(s.day) >= 5})
    return sum({"chores": 1, "minutes": s.end - s.start, "effort": s.effort}[of] for s in shifts)


def outside(rule, amount, inherited=0, owes_least=True):
    """Return how far an amount is above the most, beyond what history alone put there, and below the least."""
    above = max(0, amount - max(number(rule["most"]), inherited)) if "most" in rule else 0
    return above, max(0, number(rule.get("least", 0)) - amount) if owes_least else 0


def added(pairs):
    pairs = list(pairs)
    return sum(above for above, _ in pairs), sum(below for _, below in pairs)


def windows(per, days):
    """Every window that has a day of the rota in it, or of a chore that runs on past its last."""
    if per == "month":
        nearby = range(days.start - 31, days.stop + 31)
        found = [list(month) for _, month in groupby(nearby, lambda day: date.fromordinal(day).month)]
    else:
        length = {"day": 1, "week": 7}.get(per, per)
        firsts = range(days.start - length, days.stop + 7)
        found = [range(first, first + length) for first in firsts if per != "week" or weekday(first) == 0]
    return [window for window in found if window[-1] >= days.start]


def in_window(rule, window, shifts):
    if rule.get("split"):
        return sum(max(0, min(s.end, DAY * (window[0] + 1)) - max(s.start, DAY * window[0])) for s in shifts)
    counted = [s for s in shifts if (s.id if window is None else s.day in window)]
    return measure(rule.get("of", "chores"), counted)


def windows_of(rule, days):
    return [None] if rule.get("per", "rota") == "rota" else windows(rule["per"], days)


def total(rule, shifts, days):
    past = [s for s in shifts if not s.id]
    for window in windows_of(rule, days):
        whole = window is None or (window[0] in days and window[-1] in days)
        yield outside(rule, in_window(rule, window, shifts), in_window(rule, window, past), whole)


def run(rule, shifts, days):
    worked = {s.day for s in shifts}
    for on, stretch in groupby(range(min(worked | {days.start}), days.stop), lambda day: day in worked):
        stretch = list(stretch)
        if on == (rule.get("of", "days on") == "days on") and stretch[-1] in days:
            inside = days.start < stretch[0] and stretch[-1] < days[-1]
            yield outside(rule, len(stretch), sum(day < days.start for day in stretch), inside)


def gap(rule, shifts, days):
    for first, second in permutations(shifts, 2):
        later = first.start < second.start if "weight" in rule else first.end <= second.start
        moves = "between" not in rule or first.tags.get(rule["between"]) != second.tags.get(rule["between"])
        if later and moves and second.id and first.fits(rule.get("after")) and second.fits(rule.get("before")):
            yield second.start - first.end < number(rule["least"]), 0


def tidy(rule, shifts, days):
    for first, second in pairwise(s for s in shifts if s.id):
        if first.day == second.day and "between" in rule:
            yield first.tags.get(rule["between"]) != second.tags.get(rule["between"]), 0
        elif first.day == second.day:
            yield max(0, second.start - first.end), 0


def stretches(rule, shifts):
    found = []
    for shift in sorted(shifts, key=lambda s: s.start):
        if found and shift.start - max(s.end for s in found[-1]) < rule["min_break"]:
            found[-1].append(shift)
        else:
            found.append([shift])
    return [(stretch, max(s.end for s in stretch) - stretch[0].start) for stretch in found]


def unbroken(rule, shifts, days):
    return (outside(rule, length) for stretch, length in stretches(rule, shifts) if any(s.id for s in stretch))


def would_pass(rule, shifts, more, days):
    """Whether one more chore would add to a total, or lie in a stretch, that is then above its most."""
    if "most" not in rule or not more.fits(rule.get("chores")):
        return False
    if rule["rule"] == "unbroken":
        return any(more in stretch and length > rule["most"] for stretch, length in stretches(rule, [*shifts, more]))
    amounts = ((in_window(rule, w, shifts), in_window(rule, w, [*shifts, more])) for w in windows_of(rule, days))
    return any(after > max(before, number(rule["most"])) for before, after in amounts)


def crew(rule, lists, everything):
    return (outside(rule, sum(shift in mine for mine, _ in lists)) for shift in everything)


def pair(rule, lists, everything):
    one, other = ({s.day if rule.get("on") == "day" else s.id for s in mine} for mine, _ in lists)
    yield (len(one & other), 0) if rule["keep"] == "apart" else (0, len(one ^ other))


def even(rule, lists, everything):
    amounts = [measure(rule.get("of", "effort"), mine) / share for mine, share in lists if share]
    return ((0, max(0, amount - min(amounts) - number(rule.get("within", 0)))) for amount in amounts)


FORMS = {form.__name__: form for form in (total, run, gap, tidy, unbroken, crew, pair, even)}


def rules_in(data):
    """The keys that have a place of their own, as rules, and then the problem's list."""
    rules = [{"rule": "gap", "least": data["rest"]}] if data.get("rest") else []
    if "max_unbroken" in data:
        pause = number(data.get("min_break", 0.001))
        rules.append({"rule": "unbroken", "of": "minutes", "most": data["max_unbroken"], "min_break": pause})
    keys = {
        "max_chores": {"of": "chores"},
        "max_minutes": {"of": "minutes"},
        "max_minutes_per_day": {"of": "minutes", "per": "day", "split": True},
    }
    for person in data["people"] if data["chores"] else ():
        for key in keys.keys() & person.keys():
            rules.append({"rule": "total", "people": [person["id"]], "most": person[key]} | keys[key])
    return rules + data.get("rules", [])
