"""The rules of a call plan, and how far its spacing is from even (Mathirajan and Ramanathan)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from core.model.clock import day_text
from core.model.planning.eligibility import may_serve, uncovered
from core.model.planning.month import Call, last_visits, working_days
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.rules.violation import Violation


def days_since(problem: Problem, employee: Employee, last: date | None) -> int | None:
    """The working days from a site's last visit to the month's first one."""
    if last is None or last >= problem.first_day:
        return None
    between = (last + timedelta(n) for n in range(1, (problem.first_day - last).days))
    return 1 + sum(employee.works(day) for day in between)


def deviations(problem: Problem, calls: Sequence[Call]) -> dict[str, int]:
    """By class. Each run of spacing + 1 working days should hold one call, and counts what it has more or less."""
    found = Counter[str]()
    for site, days, visited in _by_site(problem, calls):
        spacing = len(days) // (problem.site[site].visits_per_month or 1)
        runs = (sum(first <= n <= first + spacing for n in visited) for first in range(len(days) - spacing))
        found[problem.site[site].customer_class] += sum(abs(count - 1) for count in runs)
    return dict(sorted(found.items()))


def _by_site(problem: Problem, calls: Sequence[Call]) -> Iterator[tuple[str, list[date], list[int]]]:
    days = {name: working_days(problem, problem.employee[name]) for name in {call.employee for call in calls}}
    found = defaultdict(list)
    for call in sorted(calls):
        found[call.site].append(call)
    for site, site_calls in found.items():
        working = days[site_calls[0].employee]
        yield site, working, [working.index(call.date) for call in site_calls if call.date in working]


def call_violations(problem: Problem, calls: Sequence[Call]) -> Iterator[Violation]:
    if unknown := [c for c in calls if c.site not in problem.site or c.employee not in problem.employee]:
        yield from (Violation("unknown", f"The data has no {c.site}, or no {c.employee}.") for c in unknown)
        return
    days = {employee.name: working_days(problem, employee) for employee in problem.employees}
    for call in calls:
        site, employee = problem.site[call.site], problem.employee[call.employee]
        if call.date not in days[call.employee] or not site.spans_on(call.date):
            yield Violation(
                "date", f"{call.employee} cannot call at {call.site} on {day_text(call.date)}.", call.employee
            )
        if not may_serve(employee, site, problem.settings) or uncovered([employee], site.needs):
            yield Violation("skills", f"{call.employee} may not call at {call.site}.", call.employee)
    counts, last, callers = Counter(c.site for c in calls), last_visits(problem), {c.site: c.employee for c in calls}
    for site in problem.sites:
        if counts[site.name] != (site.visits_per_month or 0):
            yield Violation("calls", f"{site.name} has {counts[site.name]} calls, not {site.visits_per_month or 0}.")
    for name, working, visited in _by_site(problem, calls):
        spacing = len(working) // (problem.site[name].visits_per_month or 1)
        since = days_since(problem, problem.employee[callers[name]], last.get(name))
        if any(b - a < spacing for a, b in zip([-(since or spacing), *visited], visited, strict=False)):
            yield Violation("spacing", f"{name} has two calls within {spacing} working days.")
    per_day = Counter((call.employee, call.date) for call in calls)
    for employee in (problem.employee[name] for name in sorted(set(callers.values()))):
        for day in days[employee.name]:
            count, most = per_day[employee.name, day], employee.max_visits_per_day
            if count < employee.min_visits_per_day or (most is not None and count > most):
                yield Violation(
                    "visits per day", f"{employee.name} has {count} calls on {day_text(day)}.", employee.name
                )
