"""The checker catches each rule when it is broken on purpose, and prices what the rules price."""

from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.wanted.employee import TimeOff
from core.model.wanted.site import Opening
from core.model.wanted.visit import Link, LinkKind, Visit
from core.planners.checked_plan import checked
from core.rules.check import check
from core.travel.legs import Travel
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem, skills

TUESDAY = MONDAY + timedelta(1)
PROBLEM = on_a_road(
    [person(skills=skills("A2")), person("Bo")],
    [Visit("V", "30", needs=skills("A2"), load=2), Visit("W", "40")],
    days=2,
)


def drive(origin, destination, start):
    end = start + timedelta(minutes=abs(int(origin) - int(destination)))
    return Step(StepKind.TRAVEL, start, end, "", origin, destination, "drive")


def visit(name, start):
    return Step(StepKind.VISIT, start, start + timedelta(hours=1), name)


STEPS = (
    drive("0", "30", at(0, 9)),
    visit("V", at(0, 9, 30)),
    drive("30", "40", at(0, 10, 30)),
    visit("W", at(0, 10, 40)),
    drive("40", "0", at(0, 11, 40)),
)
PLAN = Plan(MONDAY, 2, (Itinerary("Ann", STEPS),))


def changed(collection, key, **values):
    return PROBLEM.with_records([replace(getattr(PROBLEM, collection)[key], **values)])


def linked(*details, **more):
    return replace(PROBLEM, links=(Link("V", "W", *details, **more),))


def rules(problem, plan=PLAN):
    return {violation.rule for violation in check(Travel(problem), plan).violations}


def test_a_plan_that_keeps_the_rules_costs_its_eighty_minutes_of_travel():
    verdict = check(Travel(PROBLEM), PLAN)
    assert (verdict.violations, verdict.cost.total) == ((), pytest.approx(80))


@pytest.mark.parametrize(
    ("rule", "problem"),
    [
        ("skills", changed("visit", "V", needs=skills("A3"))),
        ("people", changed("visit", "W", people=2)),
        ("fixed employee", changed("visit", "W", employees=("Bo",))),
        ("duration", changed("employee", "Ann", pace=1.2)),
        ("date", changed("visit", "V", date=TUESDAY)),
        ("window", changed("visit", "V", earliest_start=10 * HOUR)),
        ("window", changed("visit", "V", latest_start=9 * HOUR)),
        ("opening hours", changed("site", "30", openings=(Opening(0, 8 * HOUR, 10 * HOUR),))),
        ("opening hours", changed("site", "30", closed_on=(MONDAY,))),
        ("not allowed", changed("site", "30", not_allowed=("Ann",))),
        ("licence", changed("employee", "Ann", licensed_in=("Kent",))),
        ("working day", changed("employee", "Ann", works_on=(1,))),
        ("hours", changed("employee", "Ann", work_to=12 * HOUR)),
        ("hours", changed("employee", "Ann", travel_from=9 * HOUR + 1)),
        ("break", changed("employee", "Ann", break_length=1800, break_from=10 * HOUR, break_until=12 * HOUR)),
        ("longest day", changed("employee", "Ann", max_time_per_day=3 * HOUR)),
        ("hours per week", changed("employee", "Ann", max_time_per_week=3 * HOUR)),
        ("visits per day", changed("employee", "Ann", max_visits_per_day=1)),
        ("visits per week", changed("employee", "Ann", max_visits_per_week=1)),
        ("capacity", changed("employee", "Ann", capacity=1)),
        ("route", changed("employee", "Ann", end="30")),
        ("time off", PROBLEM.with_records([TimeOff(at(0, 11), at(0, 12))])),
        ("max drive", replace(PROBLEM, settings=replace(PROBLEM.settings, max_drive_time=35 * MINUTE))),
        ("link", linked(LinkKind.TOGETHER)),
        ("link", linked(LinkKind.OVERLAP)),
        ("link", linked(LinkKind.AFTER_END, 11 * MINUTE)),
        ("link", linked(LinkKind.AFTER_START, 0, 69 * MINUTE)),
        ("same employee", linked(LinkKind.AFTER_END, same_employee=False)),
        ("unplanned", PROBLEM.with_records([Visit("X", "30")])),
    ],
)
def test_each_rule_is_caught_by_its_name(rule, problem):
    assert rules(problem) == {rule}


def test_a_leg_that_is_too_quick_is_caught():
    rushed = replace(STEPS[0], start=at(0, 9, 1))
    assert rules(PROBLEM, PLAN.with_itineraries([Itinerary("Ann", (rushed, *STEPS[1:]))])) == {"travel"}


def test_a_night_away_needs_the_allowance_and_has_its_price():
    away = PLAN.with_itineraries([Itinerary("Ann", (*STEPS[:4], drive("40", "0", at(1, 8))))])
    assert rules(PROBLEM, away) == {"nights"}
    assert check(Travel(changed("employee", "Ann", max_nights=1)), away).cost.nights == 100


@pytest.mark.parametrize(
    ("part", "amount", "problem"),
    [
        ("lateness", 20, changed("visit", "V", latest_start=9 * HOUR, may_be_late=True)),
        ("overtime", 40 / 3, changed("employee", "Ann", work_to=12 * HOUR, overtime=HOUR)),
        ("due_dates", 10, changed("visit", "V", due_date=TUESDAY)),
        ("due_dates", 40, changed("visit", "V", due_date=MONDAY - timedelta(2))),
        ("preferences", 15, changed("site", "30", preferred=("Bo",))),
        ("fees", 500, changed("employee", "Ann", weekly_fee=500)),
    ],
)
def test_what_is_allowed_at_a_price_is_priced(part, amount, problem):
    verdict = check(Travel(problem), PLAN)
    assert (verdict.violations, getattr(verdict.cost, part)) == ((), pytest.approx(amount))


@pytest.mark.parametrize("seed", range(30))
def test_in_a_random_plan_a_longer_visit_or_a_lost_leg_is_caught(seed):
    result = planned(random_problem(seed), 20)
    for each in result.plan.itineraries:
        for n, step in enumerate(each.steps):
            if step.kind is StepKind.TRAVEL or len(result.plan.attendance.get(step.visit, ())) == 1:
                spoiled = [replace(step, end=step.end + timedelta(seconds=1))] * bool(step.visit)
                plan = result.plan.with_itineraries(
                    [Itinerary(each.employee, (*each.steps[:n], *spoiled, *each.steps[n + 1 :]))]
                )
                employee = result.problem.employee[each.employee]
                is_between_homes = (step.origin, step.destination) == (employee.start, employee.finish)
                assert (not step.visit and (not employee.start or is_between_homes)) or rules(result.problem, plan), (
                    step
                )


@pytest.mark.parametrize("seed", range(30))
def test_a_checker_that_learns_from_another_finds_what_a_new_one_does(seed):
    problem = random_problem(seed)
    before = checked(problem, planned(problem, 30).plan)
    visits = [visit.but(duration=visit.duration + 600, load=visit.load + 50) for visit in problem.visits[::3]]
    changed = problem.with_records(
        [*visits, replace(problem.employees[0], work_to=problem.employees[0].work_from + 3600)]
    )
    assert checked(changed, before.plan, before.checker).violations == checked(changed, before.plan).violations
