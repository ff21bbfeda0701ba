"""Time sheets and mileage, planned beside actual, and the figures of past weeks."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from functools import cache

from core.actions.passing import with_records
from core.model.clock import HOUR, days_from
from core.model.diary.days_shown import DaysShown
from core.model.diary.history import ON_TIME_WITHIN, lateness, weeks_between
from core.model.diary.project import Project
from core.model.diary.standing import Standing, State
from core.model.planning.plan import Step, StepKind
from core.model.planning.windows import shifts
from core.model.planning.working_day import break_within, time_at_work, working_date
from core.model.wanted.employee import Employee
from core.model.wanted.visit import Status
from core.planners.checked_plan import as_it_stands
from core.rules.trips import leg_of
from core.travel.legs import Travel
from storage.formats.table import Money, Table

GROUPINGS = "Week", "Employee", "Site"
FIGURES = "Visits", "Cost", "Travel share, %", "Utilisation, %", "On time, %", "Left out", "Missed"
_SUMS = "Visits planned", "Visits done", "Hours on site, planned", "Hours on site, actual", "Hours of travel, planned"
_FURTHEST_OFF = timedelta(31)  # that a visit is looked for, if it was done on another day than planned
_NOBODY = "Nobody named"

_Sums = dict[tuple[str, date], dict[str, float]]  # by employee and day


def _steps_of(week: DaysShown) -> Iterator[tuple[date, str, Step, Standing | None]]:
    """With its working day and its employee. A day is read with the week that it was planned in."""
    for day in (day for day in week.asked if week.pages[day].week == week.asked[0]):
        rounds = week.pages[day].planned
        for name, steps in rounds.steps.items():
            yield from ((day, name, s, week.standings.get(rounds.keys[s.visit]) if s.visit else None) for s in steps)


def time_sheets(project: Project, first: date, last: date) -> list[Table]:
    """Where no actual times are recorded, a visit that is done counts as planned, and any other as nothing."""
    days: _Sums = defaultdict(lambda: defaultdict(float))
    settings, employee_on = project.problem.settings, cache(project.catalogue.employee_on)
    for week in weeks_between(project, first - _FURTHEST_OFF, last + _FURTHEST_OFF):
        travel = None
        for day, name, step, standing in _steps_of(week):
            if standing:
                _count_visit(days, day, employee_on(day, name), step, standing)
            elif step.kind is StepKind.TRAVEL and first <= day <= last:
                km = step.km
                if km is None:
                    travel = travel or Travel(week.problem)
                    km = leg.km if (leg := leg_of(travel, week.problem.employee[name], step)) else 0
                days[name, day]["Hours of travel, planned"] += step.seconds / HOUR
                days[name, day]["distance"] += km / settings.km_per_unit
    for standing in _done_without_a_plan(project, first - _FURTHEST_OFF, last + _FURTHEST_OFF):
        for name in standing.team or (_NOBODY,):
            employee = employee_on(standing.days[0], name)
            _count_as_done(days, name, standing.days[0], _days_worked(employee, standing, standing.days[0], []))
    days = {key: sums for key, sums in sorted(days.items()) if first <= key[1] <= last}
    columns, headings = (*_SUMS, "distance"), (*_SUMS, f"Planned {settings.distance_unit}")
    totals = [
        [name, *(round(sum(sums[c] for (who, _), sums in days.items() if who == name), 2) for c in columns)]
        for name in dict.fromkeys(name for name, _ in days)
    ]
    rows = [[*key, *(round(sums[c], 2) for c in columns)] for key, sums in days.items()]
    return [
        Table("Totals", ["Employee", *headings], totals),
        Table("Time sheets", ["Employee", "Date", *headings], rows, page_by=1),
    ]


def _count_visit(days: _Sums, day: date, employee: Employee, step: Step, standing: Standing) -> None:
    """What was done counts on the day on which it was done, and for those who really came."""
    visit, name = standing.visit, employee.name
    parts = [part for who, part in standing.present if who == name]
    days[name, day]["Visits planned"] += step == parts[0]
    days[name, day]["Hours on site, planned"] += time_at_work(employee, day, step.start, step.end) / HOUR
    is_done = standing.state is State.DONE or (visit.actual_duration is not None and standing.state is State.PLANNED)
    if not is_done or step != parts[0]:
        return
    others = visit.actual_employees if name == standing.present[0][0] else ()
    first_day = day + standing.days_off_the_plan
    for who in others if visit.actual_employees else (name,):
        _count_as_done(days, who, first_day, _days_worked(employee, standing, first_day, parts))


def _count_as_done(days: _Sums, name: str, first_day: date, worked: Mapping[date, float]) -> None:
    days[name, first_day]["Visits done"] += 1
    for day, seconds in worked.items():
        days[name, day]["Hours on site, actual"] += seconds / HOUR


def _days_worked(employee: Employee, standing: Standing, first: date, parts: list[Step]) -> dict[date, float]:
    """The seconds from its actual start to its actual end. Past its planned days, it filled the employee's hours.

    A break is taken off a visit that was planned to hold one, and off each day of one that took days.
    """
    if not standing.times:
        return {first: standing.visit.duration}
    (start, end), later = standing.times, standing.days_off_the_plan
    if not standing.took_days:
        holds_a_break = any(break_within(employee, first - later, part.start, part.end) for part in parts)
        return {first: time_at_work(employee, first, start, end) if holds_a_break else (end - start).total_seconds()}
    spans = {working_date(employee, part.start) + later: (part.start + later, part.end + later) for part in parts}
    spans = spans or {first: (start, start)}
    last, ends_on = max(spans), working_date(employee, end - timedelta(seconds=1))
    for day in days_from(last, ends_on) if ends_on > last else ():
        hours = [shift.work_hours for shift in employee.shifts_on(day)] or [employee.work_hours] * (day == ends_on)
        if hours:
            midnight = datetime.combine(day, time(), end.tzinfo)
            opens, closes = (midnight + timedelta(seconds=seconds) for seconds in (hours[0][0], hours[-1][1]))
            spans[day] = (spans[day][0], max(closes, spans[day][1])) if day in spans else (opens, closes)
    return {
        day: max(0, time_at_work(employee, day, start if day == first else opens, end if day == ends_on else closes))
        for day, (opens, closes) in spans.items()
        if day <= ends_on
    }


def _done_without_a_plan(project: Project, first: date, last: date) -> Iterator[Standing]:
    """Each has the day on which it was done."""
    diary = project.diary
    for day, page in diary.pages(day for day, tab in diary.tabs.items() if tab.has_outcomes and first <= day <= last):
        for key, visit in page.visits.items():
            if visit.status is Status.DONE and key not in page.planned.attendance:
                yield Standing(key, visit, (visit.actual_date or day,))
    for row in (row for row in project.problem.visits if row.status is Status.DONE):  # as it came in a file
        if (when := row.actual_date or row.date) and not diary.days_of(key := diary.key_of(row.id)):
            yield Standing(key, row, (when,))


def history(project: Project, grouping: str) -> Table:
    """A site's travel is the way to it. Cost is known only for a whole week."""
    sums, costs = defaultdict[object, Counter[str]](Counter), dict[object, Money]()
    for week in weeks_between(project, date.min, date.max):
        begins = week.asked[0]
        for _, name, step, standing in _steps_of(week):
            site = standing.visit.site if standing else step.destination
            own = sums[{"Week": begins, "Employee": name, "Site": site}[grouping]]
            own[step.kind] += step.seconds
            if (
                standing
                and step == standing.present[0][1]
                and (grouping == "Employee" or name == standing.present[0][0])
            ):
                own.update(visits=1, missed=standing.state is State.MISSED)
                if (late := lateness(standing)) is not None:
                    own.update(timed=1, on_time=late <= ON_TIME_WITHIN)
        for name, seconds in _available(week) if grouping != "Site" else ():
            sums[begins if grouping == "Week" else name]["available"] += seconds
        for each in (each for each in week.standings.values() if not each.present):
            day = (each.day or each.visit.dates[1]) if each.days or each.visit.has_happened else date.max
            if day not in (*week.asked, date.max):
                continue
            is_done, is_missed = each.state is State.DONE, each.state is State.MISSED
            is_left = is_missed or each.state is State.UNPLANNED
            groups: dict[str, Sequence[object]] = {"Week": [begins], "Site": [each.visit.site], "Employee": each.team}
            for group in groups[grouping]:
                sums[group].update(visits=is_done, missed=is_missed, left=is_left)
        if grouping == "Week":
            costs[begins] = Money(round(_cost_of(project, week), 2))

    def per_cent(part: int, whole: int) -> float | None:
        return round(100 * part / whole, 1) if whole else None

    rows = [
        [
            key,
            own["visits"],
            costs.get(key),
            per_cent(own[StepKind.TRAVEL], own[StepKind.TRAVEL] + own[StepKind.VISIT]),
            per_cent(own[StepKind.TRAVEL] + own[StepKind.VISIT], own["available"]),
            per_cent(own["on_time"], own["timed"]),
            None if grouping == "Employee" else own["left"],
            own["missed"],
        ]
        for key, own in sorted(sums.items(), key=lambda item: str(item[0]))
        if key and (own["visits"] or own["left"])
    ]
    return Table("History", [grouping, *FIGURES], rows)


def _cost_of(project: Project, week: DaysShown) -> float:
    """Where a trip leads into another week, the days ahead count with the share that they will have once past."""
    days = [day for day in week.asked if week.pages[day].week]
    ahead = [day for day in days if day not in week.past_days]
    if ahead and week.days == week.asked:
        return as_it_stands(week.problem, week.plan).plan.cost.total
    pages = with_records(project, ahead).diary.pages(days)
    return sum(page.record.totals.cost.total for _, page in pages if page.record)


def _available(week: DaysShown) -> Iterator[tuple[str, int]]:
    pages = {day: page for day in week.asked if (page := week.pages[day]).week}
    for page in pages.values():
        yield from page.record.available.items() if page.record else ()
    if ahead := {day for day, page in pages.items() if not page.has_passed}:
        for shift in (shift for employee in week.problem.employees for shift in shifts(week.problem, employee)):
            if week.days[shift.day] in ahead:
                yield shift.employee.name, shift.work[1] - shift.work[0]
