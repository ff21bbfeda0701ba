"""Take out of the days ahead whatever can no longer be there, and say so."""

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator
from dataclasses import replace
from datetime import date, datetime
from enum import StrEnum
from typing import NamedTuple

from core.actions.following import Following
from core.model.clock import day_text, days_from
from core.model.diary.cast import has_changed_for, remembered, remembered_site
from core.model.diary.catalogue import Catalogue
from core.model.diary.page import Page, Rounds
from core.model.diary.project import Project
from core.model.planning.plan import Itinerary, Plan, Step
from core.model.planning.problem import Problem
from core.model.planning.working_day import dated
from core.model.wanted.employee import Employee
from core.model.wanted.keys import Occurrence, VisitKey, row_key
from core.model.wanted.names import names_listed
from core.model.wanted.visit import NO_OUTCOME, Status, Visit
from core.model.words import counted, listed


class Why(StrEnum):
    NOT_WANTED = "no longer wanted on that day"
    CANCELLED = "cancelled"
    OTHER_DATE = "now for another day"
    NOBODY = "planned for someone who is no longer employed then"


class TravelLeft(str):
    """The note that someone still travels as they did. It no longer holds once the days are planned again."""


class _Stale(NamedTuple):
    day: date
    key: VisitKey
    why: Why


def days_ahead(project: Project) -> list[date]:
    return [day for day, tab in project.diary.tabs.items() if not tab.has_passed]


def remembering(project: Project, before: Problem, days: Iterable[date]) -> Project:
    """These pages keep the people and places that they name and that have been deleted.

    They also keep someone who has moved house or left the night shift since a visit that is over.
    """
    problem, pages = project.problem, {}
    for day, page in project.diary.pages(days):
        people = before.employee | {e.name: e for e in page.employees}
        were_out = {name for key in page.visits for name, _ in page.planned.attendance.get(key, ())}
        employees = [
            remembered(was)
            for was in filter(None, map(people.get, sorted(page.planned.steps)))
            if not (now := problem.employee.get(was.name)) or (was.name in were_out and has_changed_for(was, now, day))
        ]
        places = page.places | {place for employee in employees for place in (employee.start, employee.end) if place}
        known = {site.name: site for site in page.sites} | before.site
        sites = [remembered_site(known[name]) for name in sorted(places - problem.site.keys()) if name in known]
        pages[day] = replace(page, employees=tuple(employees), sites=tuple(sites))
    return replace(project, diary=project.diary.with_pages(pages))


def tidied(
    project: Project,
    days: Iterable[date],
    before: Catalogue | None = None,
    redated: Collection[VisitKey] = (),
    only: Why | None = None,
    rows: Collection[str] | None = None,
    now: datetime | None = None,
) -> tuple[Project, list[str]]:
    """`before` still knows what an edit has deleted. With `rows`, only the visits of those keys are looked at.

    A pinned visit may be off its dates on purpose, so it stays unless it is among those just `redated`.
    On a published day, the way to a visit stays if it has begun by `now` and the visit would not be over yet.
    """
    by_week, stale = defaultdict(list), list[_Stale]()
    for day, page in project.diary.pages(days):
        found = [each for each in _stale_on(project, day, page, redated, rows) if only in (None, each.why)]
        idle = (name for name, steps in page.planned.steps.items() if not only and not _has_visits(steps))
        if found or not all(project.problem.employs(name, day) for name in idle):
            by_week[page.week or day].extend(found)
            stale += found
    notes = list(_notes(project, stale, before or project.catalogue))
    for week, own in by_week.items():
        before_it = project.at(week, 7)
        showing, on_detours = _without(before_it, own, now)
        if on_detours:
            notes.append(
                TravelLeft(
                    f"The travel of {listed(on_detours)} is still as before, since it has begun, or another way would "
                    f"move a visit, change a trip or break a rule. Press Plan for the days from {day_text(week)}."
                )
            )
        showing = remembering(showing, before_it.week, set(showing.shown.days) - showing.shown.past_days)
        project = replace(project, diary=showing.diary)
    return project, notes


def without_old_reasons(project: Project, edited: Collection[VisitKey]) -> Project:
    """Why a visit was left out may no longer hold once it has been edited."""
    pages = {
        day: replace(page, reasons={key: why for key, why in page.reasons.items() if key not in edited})
        for day, page in project.diary.pages(days_ahead(project))
        if any(key in edited for key in page.reasons)
    }
    return replace(project, diary=project.diary.with_pages(pages)) if pages else project


def called_off(
    project: Project, today: date, key: VisitKey, days: list[date], visit: Visit
) -> tuple[Project, list[str]]:
    """The visit leaves the plan of these days, which keep it as cancelled. Nothing else on them is touched."""
    following = Following(project, today)
    following.write(key, days, visit.but(**NO_OUTCOME).but(status=Status.CANCELLED))
    return tidied(following.project(), days, only=Why.CANCELLED, rows={row_key(key)})


def _has_visits(steps: Iterable[Step]) -> bool:
    return any(step.visit for step in steps)


def _is_over(page: Page, key: VisitKey) -> bool:
    return key in page.visits and page.visits[key].status is not Status.CANCELLED


def _stale_on(
    project: Project, day: date, page: Page, redated: Collection[VisitKey], rows: Collection[str] | None
) -> Iterator[_Stale]:
    wanted = project.catalogue
    for key, present in page.planned.attendance.items():
        if rows is not None and row_key(key) not in rows:
            continue
        if _is_over(page, key):
            continue
        visit, team = page.visits.get(key) or wanted.visit(key), {name for name, _ in present}
        is_pinned = key in page.pinned or not team.isdisjoint(page.pinned_days | page.pinned_people)
        may_be_stale = key in redated or not is_pinned
        if visit is None:
            yield _Stale(day, key, Why.NOT_WANTED)
        elif visit.status is not Status.OPEN:
            yield _Stale(day, key, Why.CANCELLED)
        elif not all(project.problem.employs(name, day) for name in team):
            yield _Stale(day, key, Why.NOBODY)
        elif may_be_stale and not visit.may_start_at(present[0][1].start) and project.diary.days_of(key)[0] == day:
            # Only the first day of a long visit is bound by its dates.
            yield _Stale(day, key, Why.NOT_WANTED if _has_no_day_left(project, key, visit) else Why.OTHER_DATE)


def _has_no_day_left(project: Project, key: VisitKey, visit: Visit) -> bool:
    """Its series now gives it only days that have passed, since it has ended or its site is closed on the others."""
    usual = project.catalogue.usual(key) if isinstance(key, Occurrence) else None
    return usual is not None and usual.dates == visit.dates and project.diary.tab(visit.dates[1]).has_passed


def with_travel_begun(problem: Problem, before: Plan, after: Plan, now: datetime, but_for: Container[str] = ()) -> Plan:
    """An outing keeps its travel, and loses only its visits, if `after` would change how it has gone until `now`."""
    from core.rules.workday import outings, workdays  # this is slow to load

    def kept(new: Itinerary) -> Itinerary:
        employee, old = problem.employee[new.employee], before.itinerary.get(new.employee, new)
        differing = dated(employee, sorted(set(old.steps) ^ set(new.steps), key=lambda step: step.start))
        upset = {day for day, step in differing if step.origin and problem.moment(step.start) < problem.moment(now)}
        spans = ((own[0].date, own[-1].date) for own in outings(workdays(employee, old)) if upset)
        days = {day for span in spans if upset.intersection(days_from(*span)) for day in days_from(*span)}
        steps = [s for day, s in dated(employee, old.steps) if day in days and (not s.visit or s in new.steps)]
        steps += (step for day, step in dated(employee, new.steps) if day not in days)
        return replace(new, steps=tuple(sorted(steps, key=lambda step: step.start))) if days else new

    return after.with_itineraries(kept(each) for each in after.itineraries if each.employee not in but_for)


def _without(project: Project, stale: list[_Stale], now: datetime | None) -> tuple[Project, list[str]]:
    """Also returns those who still travel to a visit that has gone."""
    from core.planners.edits.by_hand import without_steps  # these are slow to load, and most commands do without them
    from core.planners.preparing import travel_of
    from core.rules.itinerary import itinerary_violations
    from core.rules.trips import detours
    from core.rules.workday import workdays

    shown, keys = project.shown, {each.key for each in stale}
    assert shown.plan
    ahead = {day: page for day, page in shown.pages.items() if not page.has_passed}
    gone = [
        (name, replace(step, visit=shown.ids.get(key, "")))
        for page in ahead.values()
        for key in keys & page.planned.attendance.keys()
        if not _is_over(page, key)
        for name, step in page.planned.attendance[key]
    ]
    travel, old = travel_of(shown.problem, shown.plan), shown.plan.itinerary
    plan = without_steps(travel, shown.plan, sorted(gone, key=lambda pair: pair[1].start))
    removed = set(gone)

    def faults(itinerary: Itinerary) -> int:
        return len(
            [*itinerary_violations(travel, workdays(shown.problem.employee[itinerary.employee], itinerary), set())]
        )

    def count_of_detours(itinerary: Itinerary) -> int:
        return len([*detours(shown.problem.employee[itinerary.employee], itinerary.steps)])

    def kept(new: Itinerary) -> Itinerary:
        """If the new travel would shift another visit or break a rule, the old travel stays."""
        bare = replace(
            new, steps=tuple(step for step in old[new.employee].steps if (new.employee, step) not in removed)
        )
        is_unshifted = [step for step in bare.steps if step.visit] == [step for step in new.steps if step.visit]
        return new if new == bare or (is_unshifted and faults(new) <= faults(bare)) else bare

    laid_out = plan.with_itineraries(map(kept, plan.itineraries))
    is_published = any(project.diary.tab(each.day).is_published for each in stale)
    if now and is_published:
        never_went = {name for name, step in gone if shown.problem.moment(step.end) <= shown.problem.moment(now)}
        laid_out = with_travel_begun(shown.problem, shown.plan, laid_out, now, never_went)
    itineraries = laid_out.itineraries
    on_detours = [each.employee for each in itineraries if _ways(each) != _ways(plan.itinerary[each.employee])]
    on_detours += [
        each.employee for each in itineraries if count_of_detours(each) > count_of_detours(old[each.employee])
    ]
    on_detours = list(dict.fromkeys(on_detours))
    return project.with_plan(plan.with_itineraries(_while_employed(project, each) for each in itineraries)), on_detours


def _ways(itinerary: Itinerary) -> list[tuple[str, str]]:
    return [(step.origin, step.destination) for step in itinerary.steps if step.origin]


def _while_employed(project: Project, itinerary: Itinerary) -> Itinerary:
    """Whoever has left makes no empty journey."""
    name, steps = itinerary.employee, list(dated(project.week.employee[itinerary.employee], itinerary.steps))
    busy = {day for day, step in steps if step.visit} | project.shown.past_days
    return Itinerary(name, tuple(step for day, step in steps if day in busy or project.problem.employs(name, day)))


def _from_its_step(project: Project, page: Page, key: VisitKey) -> Visit:
    """Its site is where the way to it led."""
    name, step = page.planned.attendance[key][0]
    places = [each.destination for each in page.planned.steps[name] if each.destination and each.start <= step.start]
    site = places[-1] if places else project.problem.employee.get(name, Employee(name)).start
    if not isinstance(key, Occurrence):
        return Visit(step.visit, site)
    return Visit(step.visit, site, series=project.diary.id_of(key.series), slot=key.slot)


def _notes(project: Project, stale: list[_Stale], before: Catalogue) -> Iterator[str]:
    """A visit that was simply cancelled needs no word, unless someone was told of it."""
    pages = dict(project.diary.pages({each.day for each in stale}))

    def as_it_was(day: date, key: VisitKey) -> Visit:
        """Of one that was deleted earlier, only its step may be left."""
        known = before.visit(key) or project.catalogue.visit(key) or pages[day].visits.get(key)
        return known or _from_its_step(project, pages[day], key)

    def visits_of(some: Iterable[_Stale]) -> list[Visit]:
        return list({key: as_it_was(day, key) for day, key, _ in some}.values())

    for why in (why for why in Why if why is not Why.CANCELLED):
        if own := [each for each in stale if each.why is why]:
            first, last, visits = own[0].day, own[-1].day, visits_of(own)
            since = f"of {day_text(first)}" if first == last else f"from {day_text(first)} on"
            yield f"Taken out of the plan {since}, as {why}: {counted(len(visits), 'visit')} ({names_listed(visits)})."
    if held := visits_of(each for each in stale if each.key in pages[each.day].held and each.why is not Why.CANCELLED):
        yield f"No longer held: {names_listed(held)}."
    if told := visits_of(each for each in stale if (visit := before.visit(each.key)) and visit.told_from):
        yield f"The customer had been told of {names_listed(told)}."
    published = (each for each in stale if each.key in (pages[each.day].published or Rounds()).attendance)
    teams = (name for day, key, _ in published for name, _ in pages[day].planned.attendance[key])
    if people := [name for name in dict.fromkeys(teams) if name in project.problem.employee]:
        yield f"That changes the published plan of {listed(people)}."
