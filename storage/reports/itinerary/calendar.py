"""A plan as calendar events. An event keeps its id from one export to the next, so a calendar updates it."""

import uuid
from collections import Counter
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

from core.actions.planning import publish
from core.actions.result import Result
from core.model.clock import MINUTE, days_from
from core.model.diary.handed_out import GivenEvent, by_day
from core.model.diary.lazy import Lazy
from core.model.diary.project import Project
from core.model.planning.plan import Step, StepKind
from core.model.planning.working_day import dated
from core.model.wanted.employee import Employee
from core.model.wanted.names import name_and_number_of, site_and_type
from core.model.wanted.own_ids import ends_in_a_number
from core.planners.checked_plan import as_it_stands
from core.travel.airports import airport
from core.travel.gate_times import GateTimes
from storage.formats.ical import CalendarEvent, next_sequence
from storage.formats.style import Style
from storage.reports.wording.schedule import Entry, Schedule, town
from storage.reports.wording.travel_details import STILL_TO_BOOK, travel_details

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_URL, "fieldweek")
_LONG_DRIVE = 90 * MINUTE  # from which a leg on the ground has an event
_MOVED_WITHIN = timedelta(92)  # how far off the days are searched from which an event may have come


class _Shown(NamedTuple):
    start: datetime
    end: datetime
    title: str
    place: str
    notes: str
    is_tentative: bool = False


def events_of(schedule: Schedule, names: Sequence[str], given: Sequence[GivenEvent] = ()) -> Iterator[CalendarEvent]:
    """Whatever was given for these days and is gone is sent as cancelled, in this file and in every later one."""
    sequence = next_sequence(max((event.sequence for event in given), default=0))
    for name in names:
        before, prefix = (
            {event.uid: event for event in given if event.employee == name},
            f"{name}: " if len(names) > 1 else "",
        )
        entries = schedule.entries(name) if name in schedule.problem.employee else []
        for uid, shown in _identified(schedule, name, entries, before):
            before.pop(uid, None)
            yield CalendarEvent(
                uid,
                shown.start,
                shown.end,
                prefix + shown.title,
                shown.place,
                shown.notes,
                False,
                sequence,
                shown.is_tentative,
            )
        for old in before.values():
            yield CalendarEvent(old.uid, old.start, old.end, prefix + old.title, "", "", True, sequence)


def given_so_far(project: Project) -> tuple[GivenEvent, ...]:
    """For the days shown. Of a plan that was published before anything was remembered, its own events stand in."""
    days, published = project.shown.days, project.published_plan
    if published is None or any(day in project.handed_out for day in days):
        return tuple(event for day in days if day in project.handed_out for event in project.handed_out[day].value)
    found, known = [], dict(published.particulars) | project.week.visit
    for itinerary in published.itineraries:
        seen, employee = Counter[str](), project.problem.employee.get(itinerary.employee, Employee(""))
        for day, step in dated(employee, itinerary.steps):
            if not _has_event(step):
                continue
            seen[what := _what(step, day)] += 1
            uid = _uid(itinerary.employee, what, seen[what])
            visit = known.get(step.visit)
            title = site_and_type(visit.site, visit.type) if visit else step.kind.capitalize()
            found.append(GivenEvent(uid, itinerary.employee, step.start, step.end, title))
    return tuple(found)


def with_handed_out(project: Project, schedule: Schedule, names: Sequence[str] | None = None) -> Project:
    """Remember what these employees are given now. An event that has come from other days is no longer theirs."""
    given = given_so_far(project)
    names = list(dict.fromkeys([*schedule.problem.employee, *(e.employee for e in given)])) if names is None else names
    now = [
        GivenEvent(event.uid, name, event.start, event.end, event.summary, event.sequence, event.is_cancelled)
        for name in names
        for event in events_of(schedule, [name], given)
    ]
    live = {event.uid for event in now if not event.is_cancelled}
    days, handed_out = project.shown.days, dict(project.handed_out)
    for day in days_from(days[0] - _MOVED_WITHIN, days[-1] + _MOVED_WITHIN):
        if day in handed_out and any(event.uid in live for event in handed_out[day].value):
            handed_out[day] = Lazy.of(tuple(event for event in handed_out[day].value if event.uid not in live))
    kept = (event for event in given if event.employee not in names)
    return replace(project, handed_out=handed_out | by_day((*kept, *now), days))


def published(project: Project, now: datetime) -> Result:
    """Publish, and note the plan's events as given, so that later calendars cancel those that go."""
    result = publish(project, now)
    before = replace(project, problem=result.project.problem)
    schedule = Schedule(as_it_stands(result.project.week, result.project.plan))
    return replace(result, project=replace(result.project, handed_out=with_handed_out(before, schedule).handed_out))


def _has_event(step: Step) -> bool:
    return bool(step.visit) or step.is_flight or step.kind is StepKind.NIGHT


def _what(step: Step, day: date) -> str:
    return f"visit {step.visit}" if step.visit else f"{step.kind if _has_event(step) else 'drive'} {day}"


def _uid(name: str, what: str, number: int) -> str:
    return f"{uuid.uuid5(_NAMESPACE, f'{name}|{what}|{number}')}@fieldweek"


def _identified(
    schedule: Schedule, name: str, entries: list[Entry], before: Container[str]
) -> Iterator[tuple[str, _Shown]]:
    """A visit with neither an id of the office's nor a date has the same id every week. Its week tells it apart."""
    seen: Counter[str] = Counter()
    for entry in entries:
        if not _has_event(entry.step) and not (entry.leg and entry.step.seconds >= _LONG_DRIVE):
            continue
        seen[what := _what(entry.step, entry.day)] += 1
        uid, visit = _uid(name, what, seen[what]), entry.visit
        is_anonymous = (
            visit and ends_in_a_number(visit.id) and visit.dates == (date.min, date.max) and not visit.due_date
        )
        if is_anonymous and uid not in before:
            uid = _uid(name, f"{what}|{schedule.problem.first_day}", seen[what])
        for n, shown in enumerate(
            _of_a_flight(schedule, entry, entry.gates) if entry.gates else [_of(schedule, entry)]
        ):
            yield _uid(name, f"{what}|plane {n + 1}", seen[what]) if n else uid, shown


def _of(schedule: Schedule, entry: Entry) -> _Shown:
    """A hotel is not at the customer's address, so until it is booked it has only a town."""
    place = entry.site.full_address if entry.site and not entry.step.goes_on else ""
    if entry.step.kind is StepKind.NIGHT:
        address, city = entry.hotel.address if entry.hotel else "", entry.site.city if entry.site else ""
        place = address if city in address or "," in address else ", ".join(filter(None, (address, town(entry.site))))
    notes = _notes(schedule, entry) if entry.visit else "\n".join(travel_details(schedule, entry, Style()))
    is_tentative = entry.step.kind is StepKind.NIGHT and not entry.hotel
    return _Shown(*_real_times(schedule, entry.step), entry.headline, place, notes, is_tentative)


def _of_a_flight(schedule: Schedule, entry: Entry, gates: GateTimes) -> Iterator[_Shown]:
    """From gate to gate, with an event for each plane."""
    setting_out = f"Set out from {entry.step.origin} at {entry.step.start:%H:%M}"
    notes = "\n".join((setting_out, *travel_details(schedule, entry, Style())))
    if not gates.planes:
        title = f"{entry.title} ({STILL_TO_BOOK if entry.replaces else 'estimate'})"
        yield _Shown(_in_utc(gates.leaves), _in_utc(gates.arrives), title, _airport(gates.origin), notes, True)
    for plane in gates.planes:
        title = f"{'Train' if plane.is_train else 'Fly'} {plane.origin} to {plane.destination} {plane.number}".strip()
        remark = plane.ticket.reference if plane.ticket else STILL_TO_BOOK if entry.replaces else ""
        title += f" ({remark})" if remark else ""
        times = _in_utc(plane.leaves), _in_utc(plane.arrives)
        yield _Shown(*times, title, _airport(plane.origin), notes, plane.is_estimate)


def _airport(code: str) -> str:
    return f"{known.name} ({code})" if (known := airport(code)) else code


def _in_utc(when: datetime) -> datetime:
    return when.astimezone(UTC) if when.tzinfo else when


def _real_times(schedule: Schedule, step: Step) -> tuple[datetime, datetime]:
    """A step carries the offset of its working day's noon. The small hours have another if the clocks change."""
    if step.start.tzinfo is None:
        return step.start, step.end
    site = schedule.problem.visit[step.visit].site if step.visit else step.destination
    here, there = (ZoneInfo(schedule.travel.clocks.zone(place)) for place in (step.origin or site, site))
    return step.start.replace(tzinfo=here).astimezone(UTC), step.end.replace(tzinfo=there).astimezone(UTC)


def _notes(schedule: Schedule, entry: Entry) -> str:
    visit, site = entry.visit, entry.site
    if not (visit and site):
        return ""
    lines = name_and_number_of(visit), *entry.remarks, site.contact, site.phone, visit.notes, site.notes
    return "\n".join(filter(None, (*lines, *schedule.printed_extras(entry))))
