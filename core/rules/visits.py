"""The rules of one visit: who attends, when it starts and how long it lasts."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from core.model.clock import DAY, clock_text, day_text, length_text
from core.model.planning.crew import extra_time
from core.model.planning.eligibility import is_kept_out, uncovered
from core.model.planning.plan import Itinerary, Plan
from core.model.planning.problem import Problem
from core.model.planning.windows import continued, open_spans, shifts
from core.model.planning.wishes import meets, unmet
from core.model.planning.working_day import shift_at, working_date
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Employee
from core.model.words import counted, listed
from core.rules.attendance import Attendance, attendances
from core.rules.breaks import must_hold_break
from core.rules.violation import Violation, called
from core.travel.legs import Travel
from core.travel.long_visits import may_be_in_parts

Breach = tuple[str, str]  # the rule, and what is wrong


def visit_violations(
    travel: Travel, present: Attendance, held: list[tuple[Employee, date]] | None = None
) -> Iterator[Violation]:
    """`held` is what `breaks_held` gives, if that is known."""
    held = [*breaks_held(travel, present)] if held is None else held
    visit = present.visit
    timing = _length(travel, present, held) if len(present.parts) == 1 else _continuation(travel, present)
    if visit.has_happened:  # it took as long as it took
        timing = iter(())
    for rule, what in (*_people(travel.problem, present), *_start(travel.problem, present), *timing):
        subject = called(visit, "Visit")
        subject += f" at {visit.site}" * (subject == f"Visit {visit.id}")
        yield Violation(rule, f"{subject} {what}.", present.team[0].name, visit.id)


def has_another_length(travel: Travel, plan: Plan, visit: str) -> bool:
    """Whether it is planned, and longer or shorter than it now takes."""
    own = (Itinerary(name, (step,)) for name, step in plan.attendance.get(visit, ()))
    present = attendances(travel.problem, Plan(plan.first_day, plan.days, tuple(own))).get(visit)
    return present is not None and any(each.rule == "duration" for each in visit_violations(travel, present))


def breaks_held(travel: Travel, present: Attendance) -> Iterator[tuple[Employee, date]]:
    """Who takes their break inside this visit, and on which day. A crew takes it together."""
    for n, part in enumerate(present.parts):
        holders = [employee for employee in present.team if _holds_break(travel, present, employee, n)]
        for employee in present.team if holders and travel.problem.settings.crews else holders:
            yield employee, working_date(employee, part.start)


def _holds_break(travel: Travel, present: Attendance, employee: Employee, n: int) -> bool:
    part, visit = present.parts[n], continued(present.visit) if n else present.visit
    if employee.break_length:
        employee = shift_at(employee, working_date(employee, part.start), part.start)
    if not employee.break_length:
        return False
    is_whole = len(present.parts) == 1
    length = _time_needed(travel.problem, present, employee) if is_whole else part.seconds - employee.break_length
    return must_hold_break(travel, employee, visit, length, working_date(employee, part.start), is_part=not is_whole)


def _time_needed(problem: Problem, present: Attendance, employee: Employee) -> int:
    """Without the break. A crew works at the pace of its slowest."""
    if not problem.settings.crews:
        return employee.paced(present.visit.duration)
    slowest = max(member.paced(present.visit.duration) for member in present.team)
    return slowest + extra_time(problem.settings, present.team, present.visit)


def _people(problem: Problem, present: Attendance) -> Iterator[Breach]:
    visit, site = present.visit, problem.site[present.visit.site]
    names = [employee.name for employee in present.team]
    if not present.is_in_step and not present.is_joint(problem.settings):
        yield "together", f"is not at the same time for {listed(names)}"
    if len(names) < visit.team_size or (len(names) > visit.team_size and not problem.settings.crews):
        yield "people", f"has {counted(len(names), 'person', 'people')}, and needs {visit.team_size}"
    team = [employee.with_skills_of(present.date) for employee in present.team]
    if lacking := uncovered(team, visit.needs):
        yield "skills", f"needs {listed(map(str, lacking))}, which {listed(names)} cannot cover"
    if absent := [name for name in visit.employees if name not in names]:
        yield "fixed employee", f"must have {listed(absent)}"
    for employee in present.team:
        if employee.name in site.not_allowed:
            yield "not allowed", f"is where {employee.name} is not allowed"
        if not employee.is_licensed_in(site.region):
            yield "licence", f"is in {site.region or 'no region'}, where {employee.name} is not licensed"
        if is_kept_out(employee, site, problem.settings):
            yield "area", f"is in {area_of(site, problem.settings)}, which is not one of {employee.name}'s areas"
    for wish in unmet(team, site) if site.wishes else ():
        others = [employee.name for employee in team if not meets(employee, wish)]
        yield "wish", f'has the wish "{wish}", which {listed(others)} {"does" if len(others) == 1 else "do"} not meet'


def _start(problem: Problem, present: Attendance) -> Iterator[Breach]:
    visit = present.visit
    first, last = visit.start_window
    if not visit.allows(present.date):
        yield "date", f"may not be on {day_text(present.date)}"
    if present.start_time < first:
        yield "window", f"may not start before {clock_text(first)}"
    if present.lateness and not visit.may_be_late:
        yield "window", f"must start by {clock_text(last % DAY)}"
    offered = ((o.opens, o.closes, (present.start.weekday() - o.weekday) % 7) for o in visit.windows)
    if visit.windows and not any(a <= problem.moment(present.start) % DAY + n * DAY <= b for a, b, n in offered):
        yield "window", "does not start in any of its windows"
    spans = open_spans(problem, problem.site[visit.site])
    for part in () if visit.has_happened else present.parts:  # the site may have been closed since, for that whole day
        start, end = problem.moment(part.start), problem.moment(part.end)
        if not any(opens <= start and end <= closes for opens, closes in spans):
            yield "opening hours", f"finds the site closed on {day_text(part.start.date())}"


def _length(travel: Travel, present: Attendance, held: list[tuple[Employee, date]]) -> Iterator[Breach]:
    """A shared visit lasts as long as its slowest member needs."""
    holding = {employee.name for employee, _ in held}
    needed = max(
        _time_needed(travel.problem, present, employee) + employee.break_length * (employee.name in holding)
        for employee in present.team
    )
    if present.parts[0].seconds != needed:
        yield "duration", f"lasts {length_text(present.parts[0].seconds)}, and takes {length_text(needed)}"


def _continuation(travel: Travel, present: Attendance) -> Iterator[Breach]:
    problem, visit = travel.problem, present.visit
    if not any(may_be_in_parts(travel, employee, visit) for employee in present.team):
        yield "once", "is planned more than once, though it fits in one working day"
        return
    for employee in present.team:
        working = [problem.first_day + timedelta(shift.day) for shift in shifts(problem, employee)]
        days = [working_date(employee, part.start) for part in present.parts]
        if not set(pairwise(days)) <= set(pairwise(working)):
            yield "continuation", f"does not continue on {employee.name}'s next working day"
    if lacking := seconds_lacking(travel, present):
        spent = sum(part.seconds for part in present.parts)
        yield "duration", f"lasts {length_text(spent)}, and takes {length_text(spent + lacking)}"


def seconds_lacking(travel: Travel, present: Attendance) -> int:
    """By how much its parts together are too short, with the breaks that they hold."""
    held = [employee for employee, _ in breaks_held(travel, present)]
    needed = max(each.paced(present.visit.duration) + each.break_length * held.count(each) for each in present.team)
    lacking = needed - sum(part.seconds for part in present.parts)
    return lacking if lacking > len(present.parts) else 0  # each part is rounded to a second
