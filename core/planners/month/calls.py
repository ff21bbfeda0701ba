"""The month's call plan: on which days each regular customer is visited."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from datetime import date

from core.engine.running.budget import SearchLimit
from core.model.clock import day_text, length_text
from core.model.planning.month import Call, last_visits, month_of, regular_visit, with_month, working_days
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.model.words import counted, listed
from core.planners.month.call_routes import shortened
from core.planners.month.regular_sites import sites_by_employee
from core.planners.preparing import prepare_travel
from core.planners.progress import Progress, ProgressListener
from core.planners.refusals import CannotPlanError
from core.programs.calls import CallModel, DayLimits, Regular, is_possible
from core.programs.solver import Limits, Outcome
from core.rules.calls import days_since, deviations
from core.travel.legs import Travel

_USUAL_SECONDS = 45


@dataclass(frozen=True)
class CallPlan:
    problem: Problem  # of the month
    calls: tuple[Call, ...]
    deviations: dict[str, int]
    is_proved: bool  # that no plan is more even

    def accepted_in(self, problem: Problem) -> Problem:
        numbers, visits = Counter[str](), []
        for call in self.calls:
            numbers[call.site] += 1
            visit = regular_visit(problem.site[call.site], self.problem.first_day, numbers[call.site], call.employee)
            visits.append(replace(visit, date=call.date))
        return with_month(problem, self.problem.first_day, set(numbers), visits)


def plan_calls(
    problem: Problem, search_limit: SearchLimit | None = None, listener: ProgressListener | None = None
) -> CallPlan:
    """Raises CannotPlanError, with all that conflicts, if there is no plan."""
    problem, search_limit, listener = month_of(problem), search_limit or SearchLimit(), listener or ProgressListener()
    if not (regulars := [site for site in problem.sites if site.visits_per_month]):
        raise CannotPlanError('No site has "Visits per month", so there are no calls to plan.')
    travel = prepare_travel(problem, is_overland=True)
    sites_of, nobody = sites_by_employee(travel, regulars, lambda site: site.visits_per_month or 0)
    classes, weights = (
        sorted({site.customer_class for site in regulars}, key=lambda c: (not c, c)),
        problem.settings.class_weights,
    )
    goals = (
        [{name: weights[min(n, len(weights) - 1)] for n, name in enumerate(classes)}]
        if weights
        else [{c: 1.0} for c in classes]
    )
    seconds = (
        (search_limit.seconds or _USUAL_SECONDS) * min(1, search_limit.threads / max(1, len(sites_of))) / len(goals)
    )
    limits = Limits(
        None if search_limit.iterations else seconds, search_limit.iterations, should_stop=listener.should_stop
    )
    last, done = last_visits(problem), list[_Month]()
    months = [_Month(travel, problem.employee[name], sites, last) for name, sites in sites_of.items()]

    def solve(month: _Month) -> None:
        listener.report(Progress("Planning the calls", len(done) / len(months)))
        month.solve(goals, limits)
        done.append(month)

    with ThreadPoolExecutor(search_limit.threads) as pool:
        list(pool.map(solve, months))
    conflicts = [
        f"{site.name}: {site.employee or 'everyone'} lacks the skills or the licence, or is not allowed."
        for site in nobody
    ]
    if conflicts := conflicts + [conflict for month in months for conflict in month.conflicts]:
        raise CannotPlanError("\n".join(conflicts))
    calls = tuple(sorted(call for month in months for call in month.calls))
    return CallPlan(problem, calls, deviations(problem, calls), all(month.is_proved for month in months))


class _Month:
    """One employee's."""

    def __init__(self, travel: Travel, employee: Employee, sites: list[Site], last: dict[str, date]) -> None:
        self.travel, self.problem = travel, travel.problem
        self.employee, self.days = employee, working_days(travel.problem, employee)
        self.sites = {site.name: self._regular(site, last.get(site.name)) for site in sites}
        hours, most = (
            min((_working_time(employee, day) for day in self.days), default=0),
            employee.max_visits_per_day,
        )
        self.limits = DayLimits(
            len(self.days), employee.min_visits_per_day, len(sites) if most is None else most, hours
        )
        self.calls: list[Call] = []
        self.conflicts, self.is_proved = self._plain_conflicts(), False

    def solve(self, goals: list[dict[str, float]], limits: Limits) -> None:
        if self.conflicts:
            return
        model = CallModel(Counter(self.sites.values()), self.limits)
        outcome = model.solve_goals(goals, limits)
        if not outcome.has_solution:
            stopped = f"{self.employee.name}: the search ended before it had a plan. Give it more time."
            self.conflicts = self._daily_conflicts(limits) if outcome is Outcome.INFEASIBLE else [stopped]
            return
        paths = {site: model.paths(site) for site in set(self.sites.values())}
        days_of = shortened(
            self.travel, self.employee, self.sites, {name: next(paths[site]) for name, site in self.sites.items()}
        )
        self.calls = [Call(self.days[day], self.employee.name, name) for name, days in days_of.items() for day in days]
        self.is_proved = outcome is Outcome.OPTIMAL

    def _regular(self, site: Site, last: date | None) -> Regular:
        seconds = self.employee.paced(regular_visit(site, self.problem.first_day, 0, "").duration)
        closed = frozenset(n for n, day in enumerate(self.days) if not site.spans_on(day))
        since, calls = days_since(self.problem, self.employee, last), site.visits_per_month or 1
        # Once a site is overdue, how long for makes no difference to the best days.
        return Regular(site.customer_class, calls, closed, since and min(since, len(self.days) // calls + 1), seconds)

    def _plain_conflicts(self) -> list[str]:
        (days, least, most, _), who = self.limits, self.employee.name
        total, found = sum(site.calls for site in self.sites.values()), []
        for name, site in self.sites.items():
            if not is_possible(site, days):
                fewer = next((n for n in range(site.calls - 1, 0, -1) if is_possible(site._replace(calls=n), days)), 0)
                open_days = f"{days - len(site.closed)} of {who}'s {counted(days, 'working day')}"
                found.append(
                    f"{name} wants {site.calls} evenly spaced calls, and is open on {open_days}. {fewer} would fit."
                )
        month = f"{who} has {counted(total, 'call')} in {counted(days, 'working day')}"
        if days and total > most * days:
            found.append(
                f"{month}, and at most {most} a day. Raise Max visits per day to {-(-total // days)}, or drop "
                f"{counted(total - most * days, 'call')}."
            )
        if total < least * days:
            found.append(
                f"{month}, and at least {least} a day. Lower Min visits per day to {total // days}, or add "
                f"{counted(least * days - total, 'call')}."
            )
        return found

    def _daily_conflicts(self, limits: Limits) -> list[str]:
        beyond = CallModel(Counter(self.sites.values()), self.limits, is_elastic=True).least_beyond(limits)
        found = []
        for limit in dict.fromkeys(limit for limit, _ in beyond):
            days = listed(day_text(self.days[day]) for broken_limit, day in beyond if broken_limit == limit)
            worst = max(amount for (broken_limit, _), amount in beyond.items() if broken_limit == limit)
            fix = {
                "least": f"too few calls on {days}. Lower Min visits per day to {self.limits.least - round(worst)}",
                "most": f"too many calls on {days}. Raise Max visits per day to {self.limits.most + round(worst)}",
                "seconds": (
                    f"calls that outlast the day on {days}. Add {length_text(worst * 3600)} to the day, or shorten them"
                ),
            }
            found.append(f"{self.employee.name}: the spacing and the closures leave {fix[limit]}.")
        return found or [f"{self.employee.name}: no plan keeps the spacing and the daily limits."]


def _working_time(employee: Employee, day: date) -> int:
    return sum(shift.work_hours[1] - shift.work_hours[0] - shift.break_length for shift in employee.shifts_on(day))
