"""Evenings for visits that are booked for one, and visits that stay whole because they fit a working day."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.plan import StepKind
from core.model.planning.series import expanded
from core.model.wanted.repeat import Period, Repeat
from core.model.wanted.rota import DatedShift
from core.model.wanted.visit import Visit
from core.planners.edits import Trials, remedies
from core.planners.edits.concessions import Evenings
from core.rules.check import Checker
from core.travel.legs import Travel
from tests.core.test_random_problems import plan_that_costs_the_same_to_both
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem

NINE_PM = 21 * HOUR


def booked(name="Evening", site="30", hour=18, minutes=120, **more):
    return Visit(name, site, minutes * MINUTE, earliest_start=hour * HOUR, latest_start=hour * HOUR, **more)


def times(result, visit):
    return [(step.start, step.end) for _, step in result.plan.attendance.get(visit, ())]


def broken_rules(problem, plan):
    return {violation.rule for violation in Checker(Travel(problem)).check(plan).violations}


def test_a_booked_evening_is_planned_and_costs_no_overtime():
    result = planned(on_a_road([person(evenings_until=NINE_PM, overtime=HOUR)], [booked()]))
    assert times(result, "Evening") == [(at(0, 18), at(0, 20))]
    assert (result.plan.cost.total, result.violations) == (pytest.approx(60), ())  # 30 minutes each way


def test_a_daytime_visit_never_runs_past_to_though_the_evening_is_free():
    """Two of the three take from 08:00 to 16:00, and the third would end at 20:00."""
    visits = [Visit(name, "0", 4 * HOUR) for name in "ABC"]
    result = planned(on_a_road([person(evenings_until=23 * HOUR)], [*visits, booked(site="0", hour=21, minutes=60)]))
    assert (len(result.plan.unplanned), times(result, "Evening")) == (1, [(at(0, 21), at(0, 22))])
    assert all(end <= at(0, 17) for name in "ABC" for _, end in times(result, name))


def test_daytime_overtime_is_paid_on_a_day_that_also_has_a_booked_evening():
    """The daytime visit must start at 16:00 and is booked for no evening, but it takes her until 17:30."""
    slow = person(evenings_until=23 * HOUR, overtime=HOUR, pace=1.5)
    visits = [booked("Day", "0", 16, 60), booked(site="0", hour=19, minutes=60)]
    result = planned(on_a_road([slow], visits))
    assert (result.figures.planned, result.plan.cost.total) == (2, pytest.approx(20))  # half an hour at 40


def test_the_checker_objects_to_an_evening_that_is_not_booked_not_allowed_or_too_long():
    staying = person(evenings_until=NINE_PM, travel_until=22 * HOUR)
    plan = planned(on_a_road([staying], [booked()])).plan
    assert broken_rules(on_a_road([staying], [booked()]), plan) == set()
    assert broken_rules(on_a_road([staying], [Visit("Evening", "30", 2 * HOUR)]), plan) == {"hours"}
    for until in (None, 19 * HOUR):
        assert broken_rules(on_a_road([replace(staying, evenings_until=until)], [booked()]), plan) == {"hours"}


def test_the_way_home_must_be_over_by_evenings_until_unless_travel_until_is_later():
    assert planned(on_a_road([person(evenings_until=20 * HOUR)], [booked()])).figures.planned == 0
    assert planned(on_a_road([person(evenings_until=20 * HOUR, travel_until=NINE_PM)], [booked()])).figures.planned == 1


def test_an_evening_may_last_until_midnight():
    result = planned(on_a_road([person(evenings_until=0)], [booked(hour=22, minutes=90)], days=2))
    assert (times(result, "Evening")[0][1].time(), result.violations) == (at(0, 23, 30).time(), ())


def test_the_reason_names_the_column_and_the_remedy_fills_it_in():
    problem = on_a_road([person()], [booked()])
    plan = planned(problem).plan
    assert "It lasts until 20:00" in str(plan.unplanned[0].reason) and "Evenings until" in str(plan.unplanned[0].reason)
    (remedy,) = remedies(Trials(problem, plan, ["Evening"]))
    assert remedy.concession == Evenings(("Ann",), NINE_PM)
    assert (staying := remedy.concession.on_staff(problem)).employees == (person(evenings_until=NINE_PM),)
    assert broken_rules(staying, remedy.offer.plan) == set()


def test_with_a_rota_the_evening_follows_the_days_last_shift():
    shifts = DatedShift("Ann", MONDAY, 7 * HOUR, 10 * HOUR), DatedShift("Ann", MONDAY, 14 * HOUR, 17 * HOUR)
    problem = on_a_road([person(evenings_until=NINE_PM)], [booked(), booked("Noon", hour=11, minutes=60)])
    result = planned(replace(problem, shifts=shifts))
    assert ([left.visit for left in result.plan.unplanned], result.violations) == (["Noon"], ())


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize(("second_until", "count"), [(NINE_PM, 1), (None, 0)])
def test_an_evening_for_two_needs_both_to_stay(crews, second_until, count):
    people = [person(evenings_until=NINE_PM), person("Bo", evenings_until=second_until)]
    result = planned(on_a_road(people, [booked(people=2)], crews=crews))
    assert (result.figures.planned, result.violations) == (count, ())


def test_each_occurrence_of_a_series_gets_its_evening():
    series = booked(repeat=Repeat(Period.WEEK, weekdays=(0, 2)), repeat_from=MONDAY)
    result = planned(expanded(on_a_road([person(evenings_until=NINE_PM)], [series], days=5)))
    starts = sorted(step.start for present in result.plan.attendance.values() for _, step in present)
    assert (starts, result.violations) == ([at(0, 18), at(2, 18)], ())


def test_an_evening_on_a_trip_is_followed_by_a_night_there():
    """Five hours each way: she cannot be home by 22:00."""
    traveller = person(evenings_until=NINE_PM, travel_until=22 * HOUR, max_nights=1)
    result = planned(on_a_road([traveller], [booked(site="300", date=MONDAY)], days=2))
    kinds = [step.kind for step in result.plan.itinerary["Ann"].steps]
    assert kinds == [StepKind.TRAVEL, StepKind.VISIT, StepKind.NIGHT, StepKind.TRAVEL]
    assert (result.plan.cost.total, result.violations) == (pytest.approx(600 + 100), ())


def test_an_evening_at_the_end_of_a_drive_of_two_days_is_planned():
    traveller = person(evenings_until=NINE_PM, max_nights=4, max_driving_per_day=8 * HOUR)
    result = planned(on_a_road([traveller], [booked(site="720")], days=5))
    assert (times(result, "Evening"), result.violations) == ([(at(1, 18), at(1, 20))], ())


@pytest.mark.parametrize(
    ("limits", "parts"), [({}, 0), ({"max_nights": 2}, 1), ({"travel_from": 5 * HOUR, "travel_until": 20 * HOUR}, 1)]
)
def test_a_visit_that_fits_a_working_day_is_never_cut_for_its_commute(limits, parts):
    """With three hours each way, three of her nine hours are left at the site. That once made three parts."""
    result = planned(on_a_road([person(**limits)], [Visit("Workshop", "180", 390 * MINUTE)], days=5))
    assert [end - start for start, end in times(result, "Workshop")] == [timedelta(minutes=390)] * parts
    assert result.violations == ()
    assert all("too far" in str(left.reason) for left in result.plan.unplanned)


def test_a_visit_longer_than_the_working_day_still_continues():
    result = planned(on_a_road([person()], [Visit("Long", "30", 12 * HOUR)], days=5))
    assert [end - start for start, end in times(result, "Long")] == [timedelta(hours=8), timedelta(hours=4)]


def test_a_visit_that_continues_is_no_evening_though_its_hours_add_up_to_one():
    """From 09:00, 11 hours would end at 20:00. The first part must hold the break, as on any other day."""
    worker = person(evenings_until=NINE_PM, break_length=30 * MINUTE, break_from=12 * HOUR, break_until=14 * HOUR)
    visit = replace(booked("Long", "0", 9, 660, date=MONDAY), latest_start=13 * HOUR)
    result = planned(on_a_road([worker], [visit], days=2))
    assert (times(result, "Long")[0], result.violations) == ((at(0, 9), at(0, 17)), ())


def test_the_checker_objects_to_parts_of_a_visit_that_fits_a_working_day():
    plan = planned(on_a_road([person()], [Visit("Long", "30", 12 * HOUR)], days=5)).plan
    assert "once" in broken_rules(on_a_road([person()], [Visit("Long", "30", 390 * MINUTE)], days=5), plan)


def with_evenings(seed, *, crews):
    """A random problem in which most people stay for booked evenings, and a third of the visits are booked late."""
    problem, rng = random_problem(seed, crews=crews), random.Random(seed)
    choices = [rng.choice((19 * HOUR, NINE_PM, 23 * HOUR, 0)) for _ in range(2)]
    employees = (replace(e, evenings_until=rng.choice((*choices, *choices, None))) for e in problem.employees)

    def late(visit):
        start = rng.choice((15, 16, 17, 18, 19)) * HOUR
        last = rng.choice((start, start + HOUR, None))
        return replace(visit, earliest_start=start, latest_start=last)

    problem = problem.with_records(
        [
            *(e for e in employees if e.longest_possible_day <= DAY),
            *(replace(site, openings=()) for site in problem.sites if rng.random() < 0.5),
            *(late(visit) for visit in problem.visits if rng.random() < 0.35),
        ]
    )
    shifts = DatedShift("E0", MONDAY, 7 * HOUR, 11 * HOUR), DatedShift("E0", MONDAY, 13 * HOUR, 16 * HOUR)
    return replace(problem, shifts=shifts) if seed % 5 == 0 and not crews else problem


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(80))
def test_the_checker_accepts_every_plan_with_evenings(seed, crews):
    result = planned(with_evenings(seed, crews=crews), 150, seed)
    assert result.violations == ()
    assert all(left.reason for left in result.plan.unplanned)


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_the_engine_and_the_checker_agree_on_the_cost_of_evenings(seed, crews):
    problem, plan = plan_that_costs_the_same_to_both(with_evenings(seed, crews=crews), seed)
    assert "hours" not in broken_rules(problem, plan)
