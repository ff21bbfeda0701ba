"""Days pass, and are then kept as they were. Every action begins here, so the data is still that of the day."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from datetime import date, datetime, timedelta

from core.actions.filing import with_old_rows_filed
from core.model.diary.cast import remembered, remembered_site
from core.model.diary.days_shown import DaysShown
from core.model.diary.habits import with_visitors_of
from core.model.diary.page import Page, Record, Rounds
from core.model.diary.project import Project
from core.model.diary.writing import rounds_of
from core.model.planning.plan import Itinerary, Plan, Step, StepKind, Totals
from core.model.planning.problem import Problem
from core.model.planning.windows import shifts
from core.model.wanted.visit import Status


def as_of(project: Project, now: datetime) -> Project:
    """With a record of each day that is over. A draft among the days shown is still being worked on, and has none."""
    diary, shown = project.diary, project.problem.days
    over = [
        day
        for day, tab in diary.tabs.items()
        if day < now.date()
        and not tab.has_passed
        and (tab.is_published or (tab.week and (tab.has_outcomes or day not in shown)))
        and has_ended(diary.page(day), now)
    ]
    return with_old_rows_filed(with_records(project, over), now.date()) if over else project


def has_ended(page: Page, now: datetime) -> bool:
    """A night shift goes on after midnight."""
    work = (step for steps in page.planned.steps.values() for step in steps if not step.is_rest)
    return all(step.end.replace(tzinfo=None) <= now for step in work)


def with_records(project: Project, days: Collection[date]) -> Project:
    by_week = defaultdict(list)
    for day in sorted(days):
        by_week[project.diary.tab(day).week or project.at(day, 1).shown.week_of(day)].append(day)
    for week, own in by_week.items():
        diary = project.diary.with_pages(_recorded(project.at(week, 7).shown, own))
        project = replace(project, diary=diary)
        project = replace(project, diary=replace(diary, last_visitors=with_visitors_of(project.catalogue, own)))
    return project


def _recorded(shown: DaysShown, days: list[date]) -> dict[date, Page]:
    """A day's share is what it adds to its week so far. The week's first day also has what is paid in any case."""
    from core.planners.preparing import travel_of  # these are slow to load, and most commands do without them
    from core.rules.check import measure
    from core.rules.trips import leg_of

    plan = shown.plan or Plan(shown.days[0], len(shown.days))
    travel, rounds = travel_of(shown.problem, plan), rounds_of(shown, plan)
    problem, sums = travel.problem, dict[int, Totals]()

    def so_far(count: int) -> Totals:
        if count not in sums:
            steps = {
                e: [s for day in shown.days[:count] for s in rounds[day].steps.get(e, ())] for e in problem.employee
            }
            part = tuple(Itinerary(name, tuple(own)) for name, own in steps.items())
            totals = measure(travel, Plan(plan.first_day, plan.days, part), shown.days[:count])
            sums[count] = totals.with_distance_times(problem.settings.km_per_unit)
        return sums[count]

    def measured(name: str, step: Step) -> Step:
        leg = leg_of(travel, problem.employee[name], step) if step.kind is StepKind.TRAVEL else None
        return replace(step, km=leg.km) if leg else step

    available = defaultdict[date, dict[str, int]](dict)
    for shift in (shift for employee in problem.employees for shift in shifts(problem, employee)):
        own = available[problem.days[shift.day]]
        own[shift.employee.name] = own.get(shift.employee.name, 0) + shift.work[1] - shift.work[0]
    first_planned, pages = next((day for day in shown.asked if shown.pages[day].week), None), {}
    for day in days:
        page, n = shown.pages[day], shown.days.index(day)
        totals = so_far(n + 1).minus(so_far(n))
        bookings = tuple(booking for booking in problem.bookings if day in booking.days)
        record = Record(totals.plus(so_far(0)) if day == first_planned else totals, available[day], bookings)
        steps = {name: tuple(measured(name, step) for step in own) for name, own in rounds[day].steps.items()}
        visits = {
            key: each.visit
            for key, each in shown.standings.items()
            if day in each.days or (not each.days and each.visit.status is Status.OPEN and each.visit.dates[1] == day)
        }
        page = replace(page, planned=Rounds(steps, rounds[day].keys), visits={**visits, **page.visits}, record=record)
        pages[day] = _with_its_cast(replace(page, published_particulars={}), day, problem)
    return pages


def _with_its_cast(page: Page, day: date, problem: Problem) -> Page:
    known = problem.employee | {employee.name: employee for employee in page.employees}
    employees = [e for e in known.values() if e.is_employed(day) or e.name in page.planned.steps]
    places = {place for employee in employees for place in (employee.start, employee.end)} | page.places
    return replace(
        page,
        employees=tuple(map(remembered, employees)),
        sites=tuple(remembered_site(site) for site in problem.sites if site.name in places),
    )


def with_ended_visits_kept(project: Project, now: datetime) -> Project:
    """On a published day that is under way, the visits that are over stay as they were, whatever is edited next."""
    pages = {}
    for day, page in project.diary.pages((now.date() - timedelta(1), now.date())):
        if page.published is not None and not page.has_passed:
            planned = (item for item in page.planned.attendance.items() if item[0] not in page.visits)
            ended = (key for key, present in planned if present[-1][1].end.replace(tzinfo=None) <= now)
            visits = {
                key: v for key in ended if project.diary.days_of(key) == [day] and (v := project.catalogue.visit(key))
            }
            pages[day] = replace(page, visits={**page.visits, **visits})
    diary = project.diary.with_pages(pages)
    return project if diary is project.diary else replace(project, diary=diary)
