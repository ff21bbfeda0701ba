"""Random news for a random week, and what a replan may and may not make of it."""

import random
from dataclasses import replace
from datetime import datetime, time, timedelta

from core.model.clock import HOUR, MINUTE
from core.model.planning.working_day import working_date
from core.model.wanted.employee import TimeOff
from core.model.wanted.visit import Link, LinkKind, Visit
from core.model.words import in_order
from core.rules.workday import outings, workdays


def with_news(problem, plan, now, seed):
    """One or two things that an office may learn by `now`."""
    rng = random.Random(seed)
    for _ in range(rng.choice((1, 1, 2))):
        problem = rng.choice(_NEWS)(problem, plan, now, rng)
    return problem


def _some_visit(problem, plan, rng):
    return problem.visit[rng.choice([v for v in plan.attendance if v in problem.visit] or list(problem.visit))]


def _sickness(problem, plan, now, rng):
    name = rng.choice(plan.team(_some_visit(problem, plan, rng).id) or list(problem.employee))
    days = rng.choice((0.25, 1, 3))
    return problem.with_records([TimeOff(now, now + timedelta(days), name, is_sudden=now.hour != 10)])


def _other_length(problem, plan, now, rng):
    visit = _some_visit(problem, plan, rng)
    is_over = visit.id in plan.attendance and plan.attendance[visit.id][-1][1].end.replace(tzinfo=None) <= now
    longer = max(0, visit.duration + rng.choice((-60, 20, 90, 200)) * MINUTE)
    return problem if is_over else problem.with_records([replace(visit, duration=longer)])


def _lower_cap(problem, plan, now, rng):
    caps = {"max_time_per_day": 6 * HOUR}, {"max_time_per_week": 12 * HOUR}, {"max_visits_per_day": 1}
    return problem.with_records([replace(rng.choice(problem.employees), **rng.choice(caps))])


def _urgent_visit(problem, plan, now, rng):
    return problem.with_records([Visit("Urgent", rng.choice(problem.sites).name, priority=1, date=now.date())])


def _cancellation(problem, plan, now, rng):
    ahead = [v for v, own in plan.attendance.items() if own[0][1].start.replace(tzinfo=None) >= now]
    return problem.without({rng.choice(ahead)}) if ahead and len(problem.visits) > 2 else problem


def _new_link(problem, plan, now, rng):
    first, second = rng.sample(list(problem.visit), 2)
    link = Link(first, second, rng.choice((LinkKind.TOGETHER, LinkKind.AFTER_END)))
    return replace(problem, links=in_order({each.key: each for each in (*problem.links, link)}.values()))


_NEWS = _sickness, _sickness, _other_length, _other_length, _lower_cap, _urgent_visit, _cancellation, _new_link


def broken_by_the_planner(result, now):
    """The broken rules that are not the work of what had begun by `now`, or of the way home from it."""
    problem, plan = result.problem, result.plan

    def has_begun(step):
        return step.start.replace(tzinfo=None) < now

    def is_history(violation):
        if violation.visit and not violation.day:
            present = plan.attendance.get(violation.visit, ())
            if violation.rule == "duration":
                return all(has_begun(step) for _, step in present)
            return any(has_begun(step) for _, step in present)
        employee = problem.employee[violation.employee]
        in_hand = [s for s in plan.itinerary[employee.name].steps if has_begun(s) and s.end.replace(tzinfo=None) > now]
        if violation.rule == "time off" and any(step.visit == violation.visit for step in in_hand):
            return True
        if violation.rule == "break" and violation.day == now.date():  # a visit has overrun the time for it
            closes = datetime.combine(violation.day, time()) + timedelta(seconds=employee.break_window[1])
            if any(s.end.replace(tzinfo=None) + timedelta(seconds=employee.break_length) > closes for s in in_hand):
                return True
        trips = list(outings(workdays(employee, plan.itinerary[employee.name])))
        if violation.day:
            trips = [days for days in trips if days[0].date <= violation.day <= days[-1].date]
        else:
            trips = [days for days in trips if problem.week_of(days[0].date) <= problem.week_of(now.date())]
        days = [day for own in trips for day in own if violation.day in (None, day.date)]
        is_under_way = all(has_begun(own[0].steps[0]) for own in trips)
        return is_under_way and all(has_begun(step) for day in days for step in day.visits)

    return [violation for violation in result.violations if not is_history(violation)]


def begun(plan, problem, now):
    return {
        (each.employee, working_date(problem.employee[each.employee], step.start), step.visit, step.start)
        for each in plan.itineraries
        for step in each.steps
        if step.visit and step.start.replace(tzinfo=None) < now
    }
