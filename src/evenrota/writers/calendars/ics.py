"""Events as iCalendar text (RFC 5545), and back from the text that Evenrota wrote."""

import re
import uuid
from collections.abc import Iterable
from datetime import datetime, timedelta

import icalendar

from evenrota.model.clock import EPOCH
from evenrota.writers.calendars.events import GIVEN_UP, REMOVED, Event, as_text, written

_PRODUCT = "-//Evenrota//Evenrota//EN"
_TEXTS = {"summary": "summary", "location": "location", "description": "description", "chore": "x-evenrota-chore"}


class _Text(icalendar.vText):
    """Text escaped as in RFC 5545, 3.3.11. The library would turn the "\\N" of a user's "A\\North" into a new line."""

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", as_text(str(self))).replace("\n", "\\n").encode()


def as_ics(name: str, events: Iterable[Event]) -> bytes:
    """Return a calendar. It has no METHOD, since it states how things stand and invites nobody (RFC 5546)."""
    calendar = icalendar.Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", _PRODUCT)
    calendar.add("name", _Text(name))
    calendar.add("x-wr-calname", _Text(name))
    for event in events:
        calendar.add_component(_component(event))
    if not calendar.subcomponents:  # RFC 5545, 3.6, asks for at least one component. This one shows nothing.
        calendar.add_component(_utc_zone())
    return bytes(calendar.to_ical())


def _component(event: Event) -> icalendar.Event:
    component = icalendar.Event()
    component.add("uid", event.uid)
    component.add("sequence", event.sequence)
    times = {"dtstamp": event.revised, "last-modified": event.revised, "dtstart": event.start, "dtend": event.end}
    for name, time in times.items():
        if time:
            component.add(name, datetime.fromisoformat(time))
    for field, name in _TEXTS.items():
        if text := getattr(event, field):
            component.add(name, _Text(text))
    if event.status:
        component.add("status", event.status)
    if event.status != "CONFIRMED":  # Only the reader's own chores make them busy.
        component.add("transp", "TRANSPARENT")
    return component


def _utc_zone() -> icalendar.Timezone:
    zone, rule = icalendar.Timezone(), icalendar.TimezoneStandard()
    zone.add("tzid", "UTC")
    rule.add("dtstart", EPOCH.replace(tzinfo=None))
    rule.add("tzoffsetfrom", timedelta())
    rule.add("tzoffsetto", timedelta())
    zone.add_component(rule)
    return zone


def is_ours(content: bytes) -> bool:
    """Whether Evenrota wrote the calendar that begins so."""
    return _PRODUCT.encode() in content[:200]


def from_ics(content: bytes) -> tuple[str, list[Event]]:
    """Return the name and the events of a calendar that Evenrota wrote. Any other, or a damaged one, has none."""
    try:
        if is_ours(content):
            calendar = icalendar.Calendar.from_ical(content)
            return str(calendar["name"]), [_event(component) for component in calendar.walk("VEVENT")]
    except (ValueError, KeyError, TypeError, AttributeError):
        pass
    return "", []


def _event(component: icalendar.Component) -> Event:
    texts = {field: str(component.get(name, "")) for field, name in _TEXTS.items()}
    start, end, revised = (_time(component, name) for name in ("dtstart", "dtend", "dtstamp"))
    if not (start and revised):
        raise ValueError("an event has no time")
    status, title = str(component.get("status", "")), texts["summary"]
    if status == "CANCELLED":
        title = title.removeprefix(GIVEN_UP).removeprefix(REMOVED)
    elif not status:
        title = title.rpartition(": ")[0]
    uid, sequence = str(uuid.UUID(str(component["uid"]))), int(str(component["sequence"]))
    return Event(uid, title=title, start=start, end=end, status=status, sequence=sequence, revised=revised, **texts)


def _time(component: icalendar.Component, name: str) -> str:
    return written(component.decoded(name)) if name in component else ""
