"""Ids for chores that have none."""

import re
import zlib
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from evenrota.model.clock import Clock
from evenrota.model.entities import Chore
from evenrota.model.names import fold

# Letters only, so that no spreadsheet takes an id for a number or a date; no vowels, so that it spells nothing.
_LETTERS = "bcdfghjkmnpqrstvwxz"
_MADE_UP = re.compile(rf"(.+?)-((?:(?:\d\d?[a-z]{{3}}|mon|tue|wed|thu|fri|sat|sun)-)?-?\d+)-[{_LETTERS}]{{4}}(?:-\d+)?")


def made_up_parts(name: str) -> tuple[str, str] | None:
    """Return the title and the start that a made-up id spells out, or None for any other id."""
    found = _MADE_UP.fullmatch(name)
    return (found[1], found[2]) if found else None


def with_made_up_ids(chores: Sequence[Chore], lacking: Sequence[int], clock: Clock) -> list[Chore]:
    """Name some chores from their own content, so that other rows and their order make no difference."""
    named = list(chores)
    taken = {chores[c].id for c in set(range(len(chores))) - set(lacking)}
    copies: Counter[str] = Counter()
    for c in sorted(lacking, key=lambda c: repr(chores[c])):
        name = stem = _made_up_id(chores[c], clock)
        while name in taken:
            copies[stem] += 1
            name = f"{stem}-{copies[stem] + 1}"
        taken.add(name)
        named[c] = replace(chores[c], id=name)
    return named


def _made_up_id(chore: Chore, clock: Clock) -> str:
    words = "-".join(re.findall(r"[^\W_]+", fold(chore.title)))
    if len(words) > 16:
        words = words[:17].rpartition("-")[0] or words[:16]
    day = clock.say_day(chore.start).lower().split()
    when = ["".join(day[1:]) or "".join(day)[:3], clock.say_time(chore.start).replace(":", "")]
    # Wall-clock times, so that adding a zone renames nothing.
    times = [str(clock.stamp(tick))[:19] for tick in (chore.start, chore.end)]
    check = zlib.crc32("\n".join([fold(chore.title), *times, *sorted(map(fold, chore.tags.values()))]).encode())
    mark = "".join(_LETTERS[check // len(_LETTERS) ** k % len(_LETTERS)] for k in range(4))
    return "-".join(filter(None, [words or "chore", *when, mark]))
