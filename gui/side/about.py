"""The selection in words: a title, and the lines under it."""

from collections.abc import Iterator
from datetime import timedelta

from core.actions import rounds
from core.actions.outcomes import standing_of
from core.actions.regulars import regulars_of
from core.model.clock import length_text
from core.model.diary.standing import Standing, State
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Employee
from core.model.wanted.names import name_and_number_of
from core.model.wanted.site import Site
from core.model.wanted.visit import Visit
from core.model.words import counted, listed
from core.planners.edits import placing_in
from gui.document import Document
from gui.tables.model import text_of
from storage.spreadsheets.columns import EMPLOYEES, SITES, VISITS
from storage.spreadsheets.hours import hours_with_time_off
from storage.spreadsheets.sheet import Sheet


def has_details(document: Document) -> bool:
    selection, problem = document.selection, document.problem
    is_a_record = selection.employee in problem.employee or selection.site in problem.site
    return bool(document.shares or selection.sites or is_a_record or document.visit(selection.visit))


def about(document: Document) -> tuple[str, list[str]]:
    selection, problem = document.selection, document.problem
    if visit := document.visit(selection.visit):
        title, lines = (
            visit.site,
            [*_of_the_visit(document, visit), *_of_the_site(document, problem.site.get(visit.site))],
        )
    elif selection.sites:
        title, lines = counted(len(selection.sites), "site"), [listed(selection.sites), *_of_the_visits(document)]
    elif site := problem.site.get(selection.site):
        title, lines = site.name, [*_of_the_site(document, site), *_of_the_visits(document)]
    elif employee := problem.employee.get(selection.employee):
        title, lines = employee.name, [*_of_the_visits(document), *_of_the_employee(document, employee)]
    else:
        title, lines = listed(rounds.holders_of([*document.shares]), most=3) or "Unplanned", [*_of_the_visits(document)]
    return title, [line for line in lines if line]


def _cells(sheet: Sheet, record: Employee | Site | Visit, *fields: str) -> Iterator[str]:
    texts = (
        (sheet.column[field].heading, text_of(sheet.column[field], record))
        for field in fields
        if getattr(record, field)
    )
    yield from (f"{heading}: {text}" for heading, text in (*texts, *record.extras))


def _of_the_visit(document: Document, visit: Visit) -> Iterator[str]:
    key, plan, style = document.key_of(document.selection.visit), document.checked.plan, document.style
    name = document.selection.visit
    yield f"{name_and_number_of(visit)}, {length_text(visit.duration)}"
    if key and not visit.repeat:
        yield _standing(document, document.project.shown.standings.get(key) or standing_of(document.project, key))
    yield from (str(left.reason) for left in plan.unplanned if left.visit == name and document.project.plan)
    yield from document.schedule.violations_at.get(name, ())
    yield "Pinned" if plan.is_pinned(name) else "Held where it was placed" if name in plan.held else ""
    if regulars := regulars_of(document.project, key, visit):
        yield f"Regular: {listed(regulars)}"
    if visit.told_from and visit.told_until:
        yield f"Told: {style.day(visit.told_from)} {style.times(visit.told_from, visit.told_until)}"
    ends = (("from", "earliest_start"), ("by", "latest_start"))
    if window := [f"{word} {time}" for word, field in ends if (time := text_of(VISITS.column[field], visit))]:
        yield f"Start {', '.join(window)}"
    yield from _cells(VISITS, visit, "repeat", "needs", "notes")


def _standing(document: Document, standing: Standing) -> str:
    style, state = document.style, "" if standing.state is State.PLANNED else standing.state.capitalize()
    if not (times := standing.times):
        return state
    when = f"{style.day(times[0])} {style.times(*times)}"
    if standing.took_days:
        when = f"{style.day(times[0])} {style.time(times[0])} to {style.day(times[1])} {style.time(times[1])}"
    return ", ".join(filter(None, (state, when, listed(standing.team))))


def _of_the_site(document: Document, site: Site | None) -> Iterator[str]:
    if site:
        area = area_of(site, document.problem.settings)
        yield ", ".join(filter(None, (site.full_address, area and f"area {area}")))
        yield ", ".join(filter(None, (site.contact, site.phone, site.email)))
        yield from _cells(SITES, site, "wishes", "preferred", "not_allowed", "openings", "notes")


def _of_the_employee(document: Document, employee: Employee) -> Iterator[str]:
    if day := document.selection.day:
        yield f"Hours on {document.style.day(day)}: {hours_with_time_off(document.problem, employee.name, day)}"
    else:
        yield from _cells(EMPLOYEES, employee, "email", "team", "areas", "skills", "works_on", "start")


def _of_the_visits(document: Document) -> Iterator[str]:
    checked, visits = document.checked, rounds.visits_of([*document.shares])
    if not visits:
        return
    work = length_text(sum(checked.problem.visit[visit].duration for visit in visits))
    places = [placing_in(checked.problem, checked.plan, visit) for visit in visits]
    yield f"{counted(len(visits), 'visit')} selected, {work} of work"
    steps, style = [step for visit in visits for _, step in checked.plan.attendance.get(visit, ())], document.style
    if steps:
        first = min(step.start.replace(tzinfo=None) for step in steps)
        last = max(step.end.replace(tzinfo=None) for step in steps)
        is_one_day = last - first < timedelta(1) and len({each.day for each in places if each.day}) == 1
        yield (
            f"{style.day(first)} {style.times(first, last)}"
            if is_one_day
            else f"{style.day(first)} to {style.day(last)}"
        )
    if waiting := sum(not each.day for each in places):
        yield f"Unplanned: {waiting:,}"
