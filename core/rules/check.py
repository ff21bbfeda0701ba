"""The checker. Every plan passes through here, whether the engine or a person made it."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, fields, replace
from datetime import date

from core.model.planning.plan import Cost, Figures, Itinerary, Plan, Step, StepKind, Totals
from core.model.planning.problem import Problem
from core.model.planning.spacing import gaps_of
from core.model.planning.zones import on_its_clocks
from core.model.wanted.employee import Employee
from core.rules.attendance import Attendance, attendances
from core.rules.cost import cost_and_figures, with_the_past
from core.rules.crews import crew_violations, crews_of
from core.rules.itinerary import itinerary_violations
from core.rules.links import link_violations
from core.rules.series import series_violations
from core.rules.spacing import spacing_violations
from core.rules.violation import Violation, called
from core.rules.visits import breaks_held, visit_violations
from core.rules.workday import Workday, workdays
from core.travel.legs import Travel


@dataclass(frozen=True, slots=True)
class Verdict:
    violations: tuple[Violation, ...]
    cost: Cost
    figures: Figures


class Checker:
    """Remembers what it found of each visit and itinerary, so that a small change is checked at once."""

    def __init__(self, travel: Travel) -> None:
        self.problem, self.travel = travel.problem, travel
        self._gaps = gaps_of(self.problem)
        self._visits: dict[str, tuple[Attendance, list[Violation], list[tuple[Employee, date]]]] = {}
        self._itineraries: dict[str, tuple[tuple[Itinerary, set[date]], list[Workday], list[Violation]]] = {}

    def learn_from(self, other: "Checker") -> None:
        """Take over what it has found, if its problem differs only in some visits and in some people's hours."""
        was, problem = other.problem, self.problem
        rest = (each.name for each in fields(problem) if each.name not in ("visits", "employees", "shifts"))
        if problem.bookings or any(getattr(was, name) != getattr(problem, name) for name in rest):
            return
        if self.travel.homes != other.travel.homes or any(each.max_flights for each in problem.employees):
            return
        changed = {
            name for name, visit in was.visit.items() if (now := problem.visit.get(name)) is not visit and now != visit
        }
        self._visits = dict(other._visits)  # each is kept with its visit and its people, which are compared on use
        self._itineraries = {
            name: found
            for name, found in other._itineraries.items()
            if problem.employee.get(name) == was.employee[name]
            and changed.isdisjoint(step.visit for step in found[0][0].steps)
        }

    def check(self, plan: Plan, known: Plan | None = None) -> Verdict:
        """`known` is the plan's `known_part`, if that is at hand."""
        problem, known = self.problem, known or known_part(self.problem, plan)
        visits, days = attendances(problem, known), []
        held: dict[str, set[date]] = defaultdict(set)
        violations = [*name_violations(problem, plan, is_known=known is plan), *_unplanned_violations(problem, known)]
        past = problem.surroundings.past_days
        if past >= set(problem.days):
            days = [workdays(problem.employee[each.employee], each) for each in known.itineraries]
            return Verdict(tuple(violations), *with_the_past(self.travel, days, visits.values()))
        for present in (each for each in visits.values() if not _is_over(each, past)):
            _, found, breaks = self._visit(present)
            violations += found
            for employee, day in breaks:
                held[employee.name].add(day)
        for itinerary in known.itineraries:
            _, week, found = self._itinerary(itinerary, held[itinerary.employee])
            days.append(week)
            violations += found
        violations += series_violations(problem, visits.values())
        if self._gaps:
            violations += spacing_violations(problem, self._gaps, known, visits.values())
        for link in problem.links:
            violations += link_violations(problem, link, visits.get(link.first), visits.get(link.second))
        if problem.settings.crews:
            violations += crew_violations(problem, crews_of(day for week in days for day in week), visits.values())
        violations = list(_still_to_mend(problem, days, violations))
        return Verdict(tuple(violations), *with_the_past(self.travel, days, visits.values()))

    def _visit(self, present: Attendance) -> tuple[Attendance, list[Violation], list[tuple[Employee, date]]]:
        key = present.visit.id
        if key not in self._visits or self._visits[key][0] != present:
            held = [*breaks_held(self.travel, present)]
            self._visits[key] = present, [*visit_violations(self.travel, present, held)], held
        return self._visits[key]

    def _itinerary(self, itinerary: Itinerary, held: set[date]) -> tuple[object, list[Workday], list[Violation]]:
        key = itinerary.employee
        if key not in self._itineraries or self._itineraries[key][0] != (itinerary, held):
            days = workdays(self.problem.employee[key], itinerary)
            self._itineraries[key] = (itinerary, held), days, [*itinerary_violations(self.travel, days, held)]
        return self._itineraries[key]


def _is_over(present: Attendance, past: frozenset[date]) -> bool:
    return bool(past) and all(step.start.date() in past for step in present.steps)


def _still_to_mend(problem: Problem, weeks: list[list[Workday]], violations: list[Violation]) -> Iterator[Violation]:
    """No rule is held against a day that has passed, or against someone who has been deleted."""
    past, former = problem.surroundings.past_days, problem.surroundings.former_employees
    days = [day for week in weeks for day in week] if past or former else []
    over = {step.visit for day in days if day.date in past or day.employee.name in former for step in day.visits}
    finished = {day.employee.name for day in days} - {day.employee.name for day in days if day.date not in past}
    going_on = {step.visit for day in days if day.date not in past for step in day.visits}
    for violation in violations:
        is_over = violation.day in past if violation.day else violation.visit in over
        is_over &= not (violation.rule == "duration" and violation.visit in going_on)  # its last part can still grow
        if not (is_over or violation.employee in finished or violation.employee in former):
            yield violation


def check(travel: Travel, plan: Plan) -> Verdict:
    return Checker(travel).check(plan)


def measure(travel: Travel, plan: Plan, dates: Collection[date] | None = None) -> Totals:
    """The cost and the figures alone, all by today's rates. That is quicker than checking."""
    problem, known = travel.problem, known_part(travel.problem, plan)
    days = [workdays(problem.employee[each.employee], each) for each in known.itineraries]
    return cost_and_figures(travel, days, attendances(problem, known).values(), dates)


def stated_cost_violations(stated: float | None, cost: Cost) -> Iterator[Violation]:
    if stated is not None and not math.isclose(stated, cost.total, rel_tol=1e-4, abs_tol=0.01):
        yield Violation("cost", f"The plan states a cost of {stated:.2f}, but costs {cost.total:.2f}.")


def known_part(problem: Problem, plan: Plan) -> Plan:
    """The plan without whatever the data no longer has. It is the same object if that is nothing."""
    itineraries = tuple(
        Itinerary(each.employee, on_its_clocks(problem, [step for step in each.steps if not _unknown(problem, step)]))
        for each in plan.itineraries
        if each.employee in problem.employee
    )
    unplanned = tuple(entry for entry in plan.unplanned if entry.visit in problem.visit)
    is_whole = (itineraries, unplanned) == (plan.itineraries, plan.unplanned)
    return plan if is_whole else replace(plan, itineraries=itineraries, unplanned=unplanned)


def _unknown(problem: Problem, step: Step) -> str:
    if step.kind is StepKind.VISIT:
        return "" if step.visit in problem.visit else f'visit "{step.visit}"'
    ends = (step.origin, step.destination) if step.kind is StepKind.TRAVEL else ()
    if step.kind is StepKind.NIGHT and step.destination:
        ends = step.destination, step.destination
    return next((f'site "{site}"' for site in ends if site not in problem.site), "")


def name_violations(problem: Problem, plan: Plan, *, is_known: bool = False) -> Iterator[Violation]:
    for name, count in Counter(each.employee for each in plan.itineraries).items():
        if count > 1:
            yield Violation("itinerary", f"{name} has {count} itineraries.", name)
    for itinerary in () if is_known else plan.itineraries:
        name = itinerary.employee
        if name not in problem.employee:
            yield Violation("unknown", f'The plan has an employee "{name}", and the data has none.', name)
        for step in itinerary.steps:
            if what := _unknown(problem, step):
                yield Violation("unknown", f"{name} has a {what}, and the data has none.", name, step.visit)


def _unplanned_violations(problem: Problem, plan: Plan) -> Iterator[Violation]:
    listed = {entry.visit for entry in plan.unplanned}
    for visit, wanted in problem.visit.items():
        if visit in listed and visit in plan.attendance:
            message = f"{called(wanted, 'Visit')} is planned, and listed as unplanned."
            yield Violation("unplanned", message, visit=visit)
        elif visit not in listed and visit not in plan.attendance:
            yield Violation("unplanned", f"{called(wanted, 'Visit')} is not in the plan.", visit=visit)
