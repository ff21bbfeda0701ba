"""Events as an iCalendar file.

It has no METHOD, since under RFC 5546 that would make it a message from an ORGANIZER, which Fieldweek is not.
"""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from typing import NamedTuple

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f]")
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


class CalendarEvent(NamedTuple):
    uid: str
    start: datetime
    end: datetime
    summary: str
    location: str
    description: str
    is_cancelled: bool
    sequence: int
    is_tentative: bool = False


def next_sequence(last: int = 0) -> int:
    """Seconds since 2020, so that a later export wins even where nothing is remembered of the earlier one."""
    return max(last + 1, int((datetime.now(UTC) - _EPOCH).total_seconds()))


def calendar_file(events: Iterable[CalendarEvent]) -> bytes:
    from icalendar import Calendar, Event, Timezone  # slow to load

    calendar, now = Calendar(), datetime.now(UTC).replace(microsecond=0)
    calendar.add("prodid", "-//Fieldweek//EN")
    calendar.add("version", "2.0")
    for event in events:
        component = Event()
        for key, when in (("dtstart", event.start), ("dtend", event.end)):
            component.add(key, when.astimezone(UTC) if when.tzinfo else when)
        for key in ("summary", "location", "description"):
            if words := getattr(event, key):
                component.add(key, _CONTROL.sub(" ", words))
        component.add("uid", event.uid)
        component.add("dtstamp", now)
        component.add("sequence", event.sequence)
        component.add(
            "status", "CANCELLED" if event.is_cancelled else "TENTATIVE" if event.is_tentative else "CONFIRMED"
        )
        calendar.add_component(component)
    if not calendar.subcomponents:  # RFC 5545 asks for at least one
        calendar.add_component(Timezone.from_tzid("Etc/UTC"))
    return bytes(calendar.to_ical())
