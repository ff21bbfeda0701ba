"""Each employee's itinerary, to print."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import accumulate, chain

from core.model.clock import length_text
from core.model.planning.absence import is_off
from core.model.planning.plan import StepKind
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.names import name_and_number_of
from core.model.wanted.site import Site
from core.model.words import counted, listed
from core.streets.drawing import CREDIT
from storage.formats.pages import Handout, text
from storage.formats.style import Style
from storage.reports.itinerary.day_map import DayMaps
from storage.reports.wording.links import MOST_STOPS_IN_A_LINK, route_link
from storage.reports.wording.schedule import Entry, Schedule
from storage.reports.wording.travel_details import travel_details

_LONGEST_CODE = 2000  # characters
_DOT = " \N{MIDDLE DOT} "


def itinerary(schedule: Schedule, employee: Employee, style: Style, only_day: date | None = None) -> Handout:
    problem = schedule.problem
    days = {day: entries for day, entries in schedule.days(employee.name).items() if only_day in (None, day)}
    entries = list(chain.from_iterable(days.values()))
    visits = len({entry.step.visit for entry in entries if entry.visit})
    subtitle = period_text(problem, style, only_day) + _DOT + counted(visits, "visit")
    if days_off := [style.day(day) for day in _days_off(problem, employee) if only_day in (None, day)]:
        subtitle += f"{_DOT}off on {listed(days_off)}"
    blocks = tuple(day_block(schedule, day, day_entries, style) for day, day_entries in days.items())
    blocks = blocks or ("<p>Nothing is planned.</p>",)
    return Handout(employee.name, subtitle, blocks, footnote(schedule, entries), caption=whole_days_caption(schedule))


def period_text(problem: Problem, style: Style, only_day: date | None = None) -> str:
    return style.period(only_day or problem.first_day, only_day or problem.days[-1])


def nothing_planned_for(names: Sequence[str]) -> str:
    return f"Nothing is planned for {listed(names, most=20)}." if names else ""


def whole_days_caption(schedule: Schedule) -> str:
    """A filter chooses whose days are handed out. A sheet with calls missing would make someone miss a call."""
    return f"Chosen by {schedule.filter.words}. Each day is shown whole." if schedule.filter else ""


def _days_off(problem: Problem, employee: Employee) -> Iterator[date]:
    """The working days that time off takes wholly."""
    return (day for day in problem.days if employee.shifts_on(day) and is_off(problem, employee.name, day))


def footnote(schedule: Schedule, entries: list[Entry]) -> str:
    estimates = [entry.leg.is_estimate for entry in entries if entry.leg]
    notes = []
    flights = [entry.gates for entry in entries if entry.gates]
    if not all(gates.planes for gates in flights):
        notes.append("A flight marked as an estimate is not a real one yet: go by your ticket.")
    if flights and all(estimates):
        notes.append("Times by road are estimates.")
    elif any(estimates):
        notes.append("Travel times are estimates." if all(estimates) else "Some travel times are estimates.")
    if schedule.problem.road_times and not all(estimates):
        notes.append(f"Roads: {CREDIT}.")
    if schedule.problem.settings.time_zones:
        notes.append("Times are local.")
    return " ".join(notes)


def day_block(schedule: Schedule, day: date, entries: list[Entry], style: Style) -> str:
    visits = sum(entry.visit is not None for entry in entries)
    travel = sum(entry.shown_seconds for entry in entries if entry.step.kind is StepKind.TRAVEL)
    summary = _DOT.join((counted(visits, "visit"), f"{length_text(travel)} of travel"))
    heading = (
        f'<span class="day">{style.long_day(day)}</span> &nbsp; <span style="font-weight: normal">{summary}</span>'
    )
    picture = DayMaps(schedule).image(entries) if schedule.problem.settings.prints_maps else ""
    numbers = accumulate(entry.visit is not None for entry in entries)
    rows = "".join(_row(schedule, e, style, n if picture else 0) for e, n in zip(entries, numbers, strict=True))
    picture += _codes(entries) if schedule.problem.settings.prints_codes else ""
    if picture:
        rows += f'<tr><td colspan="3" align="center">{picture}</td></tr>'
    return f'<table width="100%"><thead><tr><th colspan="3">{heading}</th></tr></thead>{rows}</table>'


def _codes(entries: list[Entry]) -> str:
    """A maps app takes only so many stops, so a long day has several codes."""
    import segno

    sites, codes = [entry.site for entry in entries if entry.visit and entry.site], []
    for first in range(0, len(sites), MOST_STOPS_IN_A_LINK):
        link = route_link(sites[first : first + MOST_STOPS_IN_A_LINK], entries[0].employee.transport)
        if 0 < len(link) < _LONGEST_CODE:
            picture = segno.make(link, error="l", micro=False).png_data_uri(scale=6)
            codes.append(f'<img width="120" height="120" src="{picture}"> The route from stop {first + 1} on')
    return f"<p>{' '.join(codes)}</p>" if codes else ""


def _row(schedule: Schedule, entry: Entry, style: Style, number: int) -> str:
    """`number` is the visit's on the day's map, or 0."""
    step, visit, site = entry.step, entry.visit, entry.site
    settings = schedule.problem.settings
    if entry.leg and not step.is_flight and not settings.prints_travel:
        return ""
    times = "Night" if step.kind is StepKind.NIGHT else style.times(step.start, step.end)
    first = f'<td width="19%">{"<b>" + times + "</b>" if visit else times}</td>'
    if not (visit and site):
        stands_out = step.is_flight or step.kind is StepKind.NIGHT
        title = f"<b>{text(entry.title)}</b>" if stands_out else text(entry.title)
        line = _DOT.join((title, *map(text, travel_details(schedule, entry, style))))
        return f'<tr class="aside">{first}<td colspan="2">{line}</td></tr>'
    contact = _DOT.join(filter(None, (site.contact, site.phone))) if settings.prints_contacts else ""
    place = [
        f"<b>{f'{number}. ' if number else ''}{text(site.name)}</b>",
        *map(text, filter(None, (_address(site), contact))),
    ]
    job = _DOT.join(filter(None, (name_and_number_of(visit), listed(map(str, dict.fromkeys(visit.needs))))))
    about = [text(job), *(f"<b>{text(remark)}</b>" for remark in entry.remarks)]
    about += map(text, schedule.printed_extras(entry))
    about += [f"<i>{text(note)}</i>" for note in (visit.notes, site.notes) if note and settings.prints_notes]
    return f'<tr>{first}<td width="41%">{"<br>".join(place)}</td><td width="40%">{"<br>".join(about)}</td></tr>'


def _address(site: Site) -> str:
    """Empty for a site that is called by its address."""
    parts = filter(None, (site.address, site.city, site.region, site.postcode))
    return "" if site.address and all(part in site.name for part in parts) else site.full_address
