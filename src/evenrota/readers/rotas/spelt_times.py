"""The times of earlier chores, from ids that were made up for them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import timedelta

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.readers.chores.chore_ids import made_up_parts, with_made_up_ids

_MOST_DAYS_BACK = 365


def spelt_out(ids: Iterable[str], today: Sequence[Chore], clock: Clock) -> dict[str, Chore]:
    """Return the chores that are one of today's, moved to an earlier day.

    A made-up id spells out a title and a start, and ends in a check on the title, both times and the tags. So a guess
    that gives the same id again is right.
    """
    wanted = {name: parts for name in ids if (parts := made_up_parts(name))}
    if not (wanted and today and clock.kind == "dates"):
        return {}
    first = clock.local(min(chore.start for chore in today)).date()
    earlier = (first - timedelta(back) for back in range(_MOST_DAYS_BACK))
    dates = {"".join(clock.say_day(clock.midnight(day)).lower().split()[1:]): day for day in earlier}
    patterns: dict[tuple[str, str], dict[object, Chore]] = {}
    for chore in today:
        if parts := made_up_parts(_id_of(chore, clock)):
            alike = patterns.setdefault((parts[0], parts[1].rpartition("-")[2]), {})
            alike[chore.title, chore.end - chore.start, *chore.tags.items()] = chore
    found = {}
    for name, (title, start) in wanted.items():
        day, _, time = start.rpartition("-")
        for chore in patterns.get((title, time), {}).values() if day in dates else ():
            begins, ends = (clock.local(tick).replace(tzinfo=None) for tick in (chore.start, chore.end))
            back = begins.date() - dates[day]
            moved = replace(chore, id=name, start=(tick := clock.tick(begins - back)), end=tick + 1)
            moved = replace(moved, end=max(moved.end, clock.tick(ends - back)))
            if name.startswith(_id_of(moved, clock)):
                found[name] = moved
    return found


def _id_of(chore: Chore, clock: Clock) -> str:
    return with_made_up_ids([chore], [0], clock)[0].id
