"""Runs of days on, and of days off."""

from evenrota.search.books import Streak, Track
from evenrota.search.kernels.tally import add, charge, outside
from evenrota.search.runtime.kernel import kernel
from evenrota.search.state import State


@kernel
def _cost(s: State, streak: Streak, first: int, until: int) -> tuple[int, int]:
    """Return what the run `[first, until)` costs by being too short, and by being too long."""
    limit, length = s.limits[streak.limit], until - first
    if first == 0:
        return 0, outside(limit, length - max(limit.most - streak.lead, 0.0))
    short = outside(limit, limit.least - length) if length and until < s.shape.days else 0
    return short, outside(limit, length - limit.most)


@kernel
def _flip(s: State, person: int, track: Track, day: int, on: bool) -> None:
    """Charge for a day that has become a day on, or off. It joins two runs of one kind, and splits one of the other."""
    for k in range(track.first_streak, track.last_streak):
        streak, first, until = s.streaks[k], day, day + 1
        earliest, latest = max(0, day - streak.reach), min(s.shape.days, until + streak.reach)
        while first > earliest and (s.tally[track.first_day + first - 1] > 0) == streak.on:
            first -= 1
        while until < latest and (s.tally[track.first_day + until] > 0) == streak.on:
            until += 1
        short, long = _cost(s, streak, first, until)
        short_before, long_before = _cost(s, streak, first, day)
        short_after, long_after = _cost(s, streak, day + 1, until)
        sign, limit = 1 if on == streak.on else -1, s.limits[streak.limit]
        charge(s, person, limit.under, sign * (short - short_before - short_after))
        charge(s, person, limit.over, sign * (long - long_before - long_after))


@kernel
def count_runs(s: State, chore: int, person: int, sign: int) -> None:
    for k in range(s.people[person].first_track, s.people[person].last_track):
        track, day = s.tracks[k], s.chores[chore].day
        if s.sides[track.sides][chore] and add(s, track.first_day + day, sign) == (0 if sign > 0 else 1):
            _flip(s, person, track, day, sign > 0)
