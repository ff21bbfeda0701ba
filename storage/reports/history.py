"""Time sheets and mileage, planned beside actual, and the figures of past weeks."""

from collections import Counter, defaultdict
from datetime import date

from core.model.clock import HOUR
from core.model.history import ON_TIME_WITHIN, lateness, steps_between
from core.model.plan import StepKind
from core.model.project import Project, record_of
from core.model.visit import Status
from core.model.windows import shifts
from core.rules.trips import leg_of
from core.travel.legs import Travel
from storage.formats.table import Money, Table

GROUPINGS = "Week", "Employee", "Site"


def time_sheets(project: Project, first: date, last: date) -> list[Table]:
    """Where no actual times are recorded, a visit that is done counts as planned, and any other as nothing."""
    problem, travel = project.problem, Travel(project.problem)
    days: dict[tuple[str, date], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for _, name, step in steps_between(project, first, last):
        sums = days[name, step.start.date()]
        if step.kind is StepKind.VISIT:
            visit = problem.visit.get(step.visit)
            is_done, took = bool(visit and visit.status is Status.DONE), visit.actual_duration if visit else None
            sums["Visits planned"] += 1
            sums["Visits done"] += is_done or took is not None
            sums["Hours on site, planned"] += step.seconds / HOUR
            sums["Hours on site, actual"] += (step.seconds * is_done if took is None else took) / HOUR
        elif step.kind is StepKind.TRAVEL:
            is_known = name in problem.employee and {step.origin, step.destination} <= problem.site.keys()
            leg = leg_of(travel, problem.employee[name], step) if is_known else None
            sums["Hours of travel, planned"] += step.seconds / HOUR
            sums["distance"] += leg.km / problem.settings.km_per_unit if leg else 0
    columns = [
        "Visits planned",
        "Visits done",
        "Hours on site, planned",
        "Hours on site, actual",
        "Hours of travel, planned",
        "distance",
    ]
    headings = [*columns[:-1], f"Planned {problem.settings.distance_unit}"]
    totals = [
        [name, *(round(sum(sums[c] for (who, _), sums in days.items() if who == name), 2) for c in columns)]
        for name in sorted({name for name, _ in days})
    ]
    rows = [[*key, *(round(days[key][c], 2) for c in columns)] for key in sorted(days)]
    return [
        Table("Totals", ["Employee", *headings], totals),
        Table("Time sheets", ["Employee", "Date", *headings], rows, page_by=1),
    ]


def history(project: Project, grouping: str) -> Table:
    """A site's travel is the way to it. Cost is known only for a whole week."""
    problem, sums = project.problem, defaultdict[object, Counter[str]](Counter)
    for week, name, step in steps_between(project, date.min, date.max):
        visit = record_of(problem, step.visit) if step.visit else None
        site = visit.site if visit else step.destination
        own = sums[{"Week": week, "Employee": name, "Site": site}[grouping]]
        own[step.kind] += step.seconds
        own["visits"] += bool(step.visit)
        if visit and (late := lateness(visit, step.start)) is not None:
            own.update(timed=1, on_time=late <= ON_TIME_WITHIN)
    for week, plan in project.plans.items():
        days = problem.starting(week)
        for employee in days.employees if grouping != "Site" else ():
            hours = sum(shift.work[1] - shift.work[0] for shift in shifts(days, employee) if shift.day < plan.days)
            sums[week if grouping == "Week" else employee.name]["available"] += hours
        for visit in filter(
            None, (record_of(problem, left.visit) for left in plan.unplanned if grouping != "Employee")
        ):
            sums[week if grouping == "Week" else visit.site]["left"] += 1

    def per_cent(part: int, whole: int) -> float | None:
        return round(100 * part / whole, 1) if whole else None

    rows = [
        [
            key,
            own["visits"],
            Money(round(project.plans[key].cost.total, 2)) if isinstance(key, date) else None,
            per_cent(own[StepKind.TRAVEL], own[StepKind.TRAVEL] + own[StepKind.VISIT]),
            per_cent(own[StepKind.TRAVEL] + own[StepKind.VISIT], own["available"]),
            per_cent(own["on_time"], own["timed"]),
            None if grouping == "Employee" else own["left"],
        ]
        for key, own in sorted(sums.items(), key=lambda item: str(item[0]))
        if key and (own["visits"] or own["left"])
    ]
    return Table(
        "History", [grouping, "Visits", "Cost", "Travel share, %", "Utilisation, %", "On time, %", "Left out"], rows
    )
