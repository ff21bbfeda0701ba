"""A plan as iCalendar. An event keeps its id from one export to the next, so a calendar updates it."""

import re
import uuid
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime

from icalendar import Calendar, Event

from core.model.plan import StepKind
from storage.documents.schedule import Entry, Schedule

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, "fieldweek")
_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f]")
_EPOCH = datetime(2020, 1, 1, tzinfo=UTC)


def calendar_of(schedule: Schedule, names: Sequence[str], published: Schedule | None = None) -> bytes:
    """Events of the published plan that are gone are sent as cancelled."""
    calendar, now = Calendar(), datetime.now(UTC).replace(microsecond=0)
    calendar.add("prodid", "-//Fieldweek//EN")
    calendar.add("version", "2.0")
    for name in names:
        current = dict(_identified(schedule, name))
        before = dict(_identified(published, name)) if published and name in published.problem.employee else {}
        for uid, entry in (before | current).items():
            event = _event(entry, f"{name}: " if len(names) > 1 else "", schedule.printed_extras(entry))
            event.add("uid", uid)
            event.add("dtstamp", now)
            event.add("sequence", int((now - _EPOCH).total_seconds()))  # a later export always wins
            event.add("status", "CONFIRMED" if uid in current else "CANCELLED")
            calendar.add_component(event)
    return bytes(calendar.to_ical())


def _identified(schedule: Schedule, name: str) -> Iterator[tuple[str, Entry]]:
    seen: Counter[str] = Counter()
    for entry in schedule.entries(name):
        if entry.visit or entry.step.is_flight or entry.step.kind is StepKind.NIGHT:
            what = f"visit {entry.step.visit}" if entry.visit else f"{entry.step.kind} {entry.day}"
            seen[what] += 1
            yield f"{uuid.uuid5(_NAMESPACE, f'{name}|{what}|{seen[what]}')}@fieldweek", entry


def _event(entry: Entry, prefix: str, extras: list[str]) -> Event:
    event, site, visit = Event(), entry.site, entry.visit
    for key, when in (("dtstart", entry.step.start), ("dtend", entry.step.end)):
        event.add(key, when.astimezone(UTC) if when.tzinfo else when)
    notes = (
        (visit.id, *entry.remarks, site.contact, site.phone, visit.notes, site.notes, *extras) if visit and site else ()
    )
    texts = {
        "summary": prefix + entry.title,
        "location": site and site.full_address,
        "description": "\n".join(filter(None, notes)),
    }
    for key, words in texts.items():
        if words:
            event.add(key, _CONTROL.sub(" ", words))
    return event
