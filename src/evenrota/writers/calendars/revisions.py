"""How one edition of a calendar follows the last: the same UIDs, and a higher SEQUENCE only for what changed."""

import uuid
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from datetime import UTC, datetime, timedelta

from evenrota.model.problem import Problem
from evenrota.writers.calendars.events import GIVEN_UP, REMOVED, Event, as_text, event_of, moment, written

_FIRST_REVISION = datetime(2025, 1, 1, tzinfo=UTC)
_LIKENESSES: Sequence[Callable[[Event], Hashable]] = (
    lambda event: (event.title, event.start, event.location),
    lambda event: (event.title, event.start),
    lambda event: (event.title, event.start[:8], event.location),
    lambda event: (event.title, event.start[:8]),
    lambda event: (event.start, event.end, event.location),
)
"""What shows that a chore is the same under another id, the surest first. A made-up id changes with any edit."""


class Edition:
    """A problem's chores at the moment when its calendars are written."""

    def __init__(self, problem: Problem, now: datetime) -> None:
        dated = problem.chores if problem.clock.kind == "dates" else ()
        self.chores = {as_text(chore.id): event_of(problem, chore, None, "") for chore in dated}
        self._now, self._first_day = now, ""
        if dated:
            first = problem.clock.local(min(chore.start for chore in dated)).date()
            self._first_day = moment(problem.clock, problem.clock.midnight(first))

    def precedes(self, event: Event) -> bool:
        """Whether an event belongs to an earlier period than these chores do."""
        return event.start < self._first_day

    def is_history(self, event: Event) -> bool:
        """Whether an event's chore has been done and left behind, which is not the same as being called off."""
        return event.chore not in self.chores and self.precedes(event) and event.end < written(self._now)

    def revise(self, before: Iterable[Event], wanted: Sequence[Event]) -> list[Event]:
        """Return the wanted events as a revision of those before, with the rest of those called off."""
        earlier = {event.chore or event.uid: event for event in self._followed(list(before), wanted)}
        taken, events = {event.uid for event in earlier.values()}, []
        for event in wanted:
            if event.chore not in earlier:
                while event.uid in taken:  # It has passed to a chore that changed its id.
                    event = event._replace(uid=str(uuid.uuid5(uuid.UUID(event.uid), "again")))
                events.append(self._stamped(event, 0))
            elif not event.is_off:
                events.append(self._after(earlier.pop(event.chore), event))
        events += [
            self._after(event, event.called_off(GIVEN_UP if event.chore in self.chores else REMOVED))
            for event in earlier.values()
            if not self.is_history(event)
        ]
        return sorted(events, key=lambda event: (event.start, event.end))

    def _followed(self, events: list[Event], wanted: Iterable[Event]) -> list[Event]:
        """Give each event whose chore is gone the id of the one new chore that is plainly the same."""
        lost = {e.uid: e for e in events if e.chore not in self.chores and not e.is_off and not self.is_history(e)}
        known, found = {event.chore for event in events}, {}
        new = {event.chore: event for event in wanted if event.chore not in known and not event.is_off}
        for likeness in _LIKENESSES:
            then, now = _told_apart(lost.values(), likeness), _told_apart(new.values(), likeness)
            for key in then.keys() & now.keys():
                found[lost.pop(then[key].uid).uid] = new.pop(now[key].chore).chore
        return [event._replace(chore=found.get(event.uid, event.chore)) for event in events]

    def _after(self, old: Event, new: Event) -> Event:
        new = new._replace(uid=old.uid, sequence=old.sequence, revised=old.revised)
        unchanged = new._replace(chore=old.chore, title=old.title) == old
        return new if unchanged else self._stamped(new, old.sequence + 1)

    def _stamped(self, event: Event, least: int) -> Event:
        """A calendar takes an update only if SEQUENCE has risen. Time outranks even copies that we know nothing of."""
        sequence = max(least, (self._now - _FIRST_REVISION) // timedelta(seconds=1))
        return event._replace(sequence=sequence, revised=max(event.revised, written(self._now)))


def _told_apart(events: Iterable[Event], likeness: Callable[[Event], Hashable]) -> dict[Hashable, Event]:
    keyed = [(likeness(event), event) for event in events]
    counts = Counter(key for key, _ in keyed)
    return {key: event for key, event in keyed if counts[key] == 1}
