"""A plan as calendar events. An event keeps its id from one export to the next, so a calendar updates it."""

import uuid
from collections import Counter
from collections.abc import Iterator, Sequence

from core.model.plan import StepKind
from storage.formats.ical import CalendarEvent
from storage.reports.schedule import Entry, Schedule

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, "fieldweek")


def events_of(schedule: Schedule, names: Sequence[str], published: Schedule | None = None) -> Iterator[CalendarEvent]:
    """Events of the published plan that are gone are sent as cancelled."""
    for name in names:
        current = dict(_identified(schedule, name))
        before = dict(_identified(published, name)) if published and name in published.problem.employee else {}
        for uid, entry in (before | current).items():
            title = f"{name}: {entry.title}" if len(names) > 1 else entry.title
            place, notes = entry.site.full_address if entry.site else "", _notes(schedule, entry)
            yield CalendarEvent(uid, entry.step.start, entry.step.end, title, place, notes, uid not in current)


def _identified(schedule: Schedule, name: str) -> Iterator[tuple[str, Entry]]:
    seen: Counter[str] = Counter()
    for entry in schedule.entries(name):
        if entry.visit or entry.step.is_flight or entry.step.kind is StepKind.NIGHT:
            what = f"visit {entry.step.visit}" if entry.visit else f"{entry.step.kind} {entry.day}"
            seen[what] += 1
            yield f"{uuid.uuid5(_NAMESPACE, f'{name}|{what}|{seen[what]}')}@fieldweek", entry


def _notes(schedule: Schedule, entry: Entry) -> str:
    visit, site = entry.visit, entry.site
    if not (visit and site):
        return ""
    lines = visit.id, *entry.remarks, site.contact, site.phone, visit.notes, site.notes, *schedule.printed_extras(entry)
    return "\n".join(filter(None, lines))
