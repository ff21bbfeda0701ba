import random
from dataclasses import replace
from datetime import timedelta
from itertools import product

import pytest

from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.readout import read_plan
from core.engine.search import Search
from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Itinerary, Plan, Step, StepKind
from core.model.planning.problem import Problem
from core.model.wanted.employee import Employee
from core.model.wanted.settings import Goal, Settings
from core.model.wanted.site import Opening, Site
from core.model.wanted.transport import Booking, BookingKind, Departure, Hub
from core.model.wanted.visit import Visit
from core.model.words import in_order
from core.planners.checked_plan import checked
from core.planners.week import StartingPoint
from core.planners.what_if import Stress, stress_test
from core.rules.advice import advice_on
from core.rules.check import check, measure
from core.travel.departures import step_on
from core.travel.legs import Travel
from storage.formats.plan_json import plan_json, read_plan_file
from storage.formats.report import json_text
from storage.formats.style import Style
from storage.reports.office.week import WeekReport
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem

POINTS = {"AAA": (33.0, -97.0), "BBB": (41.0, -97.0), "CCC": (35.0, -97.0)}
FLYER = Employee("Ann", "Home", travel_from=5 * HOUR, travel_until=23 * HOUR, max_flights=4, max_nights=4)
TUESDAY = MONDAY + timedelta(1)
ONE_VISIT = Visit("V", "Far", 3 * HOUR, date=TUESDAY)


def line(origin, destination, hour, fare, **more):
    return Departure(origin, destination, int(hour * HOUR), int((hour + 2) % 24 * HOUR), fare, f"X{hour:g}", **more)


def flying(departures, visits=(ONE_VISIT,), who=FLYER, bookings=(), **settings):
    """Each site lies at its airport, so a flight takes from 60 minutes before it leaves to 30 after it lands."""
    hubs = {"Home": "AAA", "Far": "BBB", "Between": "CCC"}
    sites = in_order(Site(name, latitude=POINTS[h][0], longitude=POINTS[h][1], hub=h) for name, h in hubs.items())
    return Problem(
        (who,),
        sites,
        tuple(visits),
        hubs=tuple(Hub(code, *point) for code, point in POINTS.items()),
        settings=Settings(**{"first_day": MONDAY, "days": 3, "cost_per_travel_hour": 0.0} | settings),
        departures=in_order(departures),
        bookings=in_order(bookings),
    )


def flights(result):
    return [(step.number, step.leaves) for step in result.plan.itineraries[0].steps if step.is_flight]


TIMETABLE = [
    line("AAA", "BBB", 7, 300),
    line("AAA", "BBB", 19, 150),
    line("BBB", "AAA", 15, 200),
    line("BBB", "AAA", 18, 120),
]


@pytest.mark.parametrize(("night", "out", "total"), [(100, ("X19", at(0, 19)), 370), (200, ("X7", at(1, 7)), 420)])
def test_an_evening_flight_and_a_hotel_are_weighed_against_an_early_morning(night, out, total):
    result = planned(flying(TIMETABLE, cost_per_night=night))
    assert (flights(result), result.plan.cost.total, result.violations) == ([out, ("X18", at(1, 18))], total, ())


def test_the_checker_refuses_a_flight_that_is_not_in_the_timetable():
    plan = planned(flying([])).plan
    assert {violation.rule for violation in checked(flying(TIMETABLE), plan).violations} == {"departure"}


def test_a_night_flight_crosses_midnight():
    owl = replace(FLYER, travel_from=8 * HOUR, travel_until=3 * HOUR)
    result = planned(flying([line("AAA", "BBB", 23, 100), line("BBB", "AAA", 18, 120)], who=owl))
    assert (result.plan.itineraries[0].steps[0].arrives, result.violations) == (at(1, 1), ())


def test_rental_days_the_allowance_and_a_sites_own_hotel_rate_are_paid():
    problem = flying(TIMETABLE[1:], cost_per_rental_day=40.0, cost_per_day_away=25.0)
    cost = planned(problem.with_records([replace(problem.site["Far"], cost_per_night=80.0)])).plan.cost
    assert (cost.rental_cars, cost.days_away, cost.nights) == (80, 50, 80)


def test_the_own_car_is_fetched_from_its_airport():
    visits = Visit("A", "Between", HOUR, date=MONDAY), Visit("B", "Far", HOUR, date=TUESDAY)
    lines = [line("CCC", "BBB", 15, 100), line("BBB", "AAA", 15, 50), line("BBB", "CCC", 15, 100)]
    lines.append(line("AAA", "BBB", 2, 100))  # too early for anyone
    problem = flying(lines, visits)
    assert planned(problem).figures.planned == 1  # by the way back to AAA, the car would stay at CCC
    without_a_car = planned(
        problem.with_records([replace(FLYER, end="Door"), replace(problem.site["Home"], name="Door")])
    )
    assert without_a_car.figures.planned == 2
    steps = (
        replace(s, destination="Home") if s.destination == "Door" else s
        for s in without_a_car.plan.itineraries[0].steps
    )
    stranded = without_a_car.plan.with_itineraries([Itinerary("Ann", tuple(steps))])
    assert [violation.rule for violation in checked(problem, stranded).violations] == ["own car"]


def test_people_may_set_out_on_sunday_evening_but_do_not_work_then():
    early = Visit("V", "Far", HOUR, date=MONDAY, latest_start=8 * HOUR)
    problem = flying(TIMETABLE, [early], first_day=MONDAY - timedelta(1))
    assert planned(problem).figures.planned == 0
    result = planned(problem.with_records([replace(FLYER, travels_on=(Opening(6, 16 * HOUR, 22 * HOUR),))]))
    assert (flights(result)[0], result.violations) == (("X19", at(-1, 19)), ())


def test_rest_holds_for_those_who_come_home_every_night():
    ann = person(work_from=6 * HOUR, work_to=23 * HOUR, min_rest=11 * HOUR)
    visits = [Visit("Late", "30", HOUR, date=MONDAY, earliest_start=21 * HOUR), Visit("Next", "30", HOUR, date=TUESDAY)]
    result = planned(on_a_road([ann], visits, days=2))
    assert (result.plan.attendance["Next"][0][1].start, result.violations) == (at(1, 10), ())
    tired = planned(on_a_road([replace(ann, min_rest=0)], visits, days=2)).plan
    assert [violation.rule for violation in checked(result.problem, tired).violations] == ["rest"]


def test_a_day_has_only_so_much_driving():
    result = planned(on_a_road([person(max_driving_per_day=2 * HOUR)], [Visit("A", "60"), Visit("B", "61")]))
    assert list(result.plan.attendance) == ["A"]


@pytest.mark.parametrize("more", [{}, {"break_length": 1800, "max_driving_per_day": 6 * HOUR, "min_rest": 11 * HOUR}])
def test_a_drive_longer_than_a_day_is_split_with_a_night_on_the_way(more, tmp_path):
    problem = on_a_road([person(max_nights=4, **more)], [Visit("V", "600", HOUR), Visit("W", "600", HOUR)], days=5)
    result = planned(problem)
    assert (result.figures.planned, result.violations, result.plan.pins) == (2, (), ())
    assert result.plan.cost.travel == pytest.approx(1200)
    assert "Hotel on the way to 600" in WeekReport(result).handouts(Style())[0].blocks[0]
    (path := tmp_path / "plan.json").write_text(json_text(plan_json(result)))
    assert checked(problem, read_plan_file(path, problem)[0]).violations == ()
    assert planned(problem, starting_point=StartingPoint(result.plan, result.plan, at(1, 12))).plan == result.plan
    short_cut = Itinerary("Ann", result.plan.itineraries[0].steps[2:])
    assert "route" in {v.rule for v in checked(problem, result.plan.with_itineraries([short_cut])).violations}


def test_a_booked_ticket_is_kept_though_another_is_cheaper_and_is_printed():
    ticket = Booking("Ann", BookingKind.FLIGHT, "BBB", "AAA", at(2, 10, 20), at(2, 12, 20), "Z9", 500.0, "K7Q<2")
    hotel = Booking("Ann", BookingKind.HOTEL, "", "Far", at(1, 0), at(2, 0), price=70.0, address="The Elms, 4 Elm Road")
    result = planned(flying(TIMETABLE, bookings=[ticket, hotel]))
    assert (flights(result)[1], result.plan.cost.total, result.violations) == (("Z9", at(2, 10, 20)), 820, ())
    page = "".join(WeekReport(result).handouts(Style())[0].blocks)
    assert all(words in page for words in ("Z9", "reference K7Q&lt;2", "The Elms, 4 Elm Road", "leaves 10:20"))


def test_a_ticket_that_would_be_wasted_is_paid_and_told_of():
    ticket = Booking("Ann", BookingKind.FLIGHT, "AAA", "BBB", at(0, 9), at(0, 11), "Z1", 500.0)
    result = planned(flying(TIMETABLE, [Visit("V", "Home")], bookings=[ticket]))
    assert result.plan.cost.fares == 500
    assert (
        "Z1 AAA to BBB on Monday 4 January is booked, and would be wasted"
        in advice_on(result.travel, result.plan)[0].message
    )


def test_a_flight_that_is_cancelled_on_the_day_means_another():
    before = planned(flying(TIMETABLE))
    news = Booking("Ann", BookingKind.FLIGHT, "BBB", "AAA", at(1, 18), at(1, 20), "X18", is_cancelled=True)
    after = planned(
        flying(TIMETABLE, bookings=[news]), starting_point=StartingPoint(before.plan, before.plan, at(1, 17, 30))
    )
    assert (flights(after), after.violations) == ([("X19", at(0, 19)), ("X18", at(2, 18))], ())


def test_in_the_stress_test_a_missed_departure_means_the_next():
    visits = [
        Visit("A", "Home", 4 * HOUR, date=MONDAY),
        Visit("B", "Far", HOUR, date=MONDAY, earliest_start=15 * HOUR, latest_start=17 * HOUR),
    ]
    who = replace(FLYER, work_to=22 * HOUR)

    def failures(next_one):
        lines = [line("AAA", "BBB", 13, 100), line("AAA", "BBB", next_one, 900), line("BBB", "AAA", 9, 100)]
        return stress_test(planned(flying(lines, visits, who)), Stress(surprises=0)).for_time["B"]

    assert failures(14.25) < 0.05 and failures(18) > 0.2


def test_each_piece_of_advice_has_a_remedy_that_ends_it():
    visits = [Visit(f"V{n}", "Far", 4 * HOUR, date=MONDAY + timedelta(n // 2)) for n in range(4)]
    problem = flying([], visits, replace(FLYER, work_to=21 * HOUR, max_nights=0))
    remedies = []
    while advice := advice_on((result := planned(problem)).travel, result.plan):
        remedies.append(advice[-1].remedy)
        problem = advice[-1].mend(problem)
    assert remedies == [
        "Keep 45 minutes free",
        "Give a 30-minute break",
        "Give 11 hours of rest",
        "Limit days to 12 hours",
    ]


@pytest.mark.parametrize("seed", range(40))
def test_the_choice_of_departures_and_nights_equals_exhaustive_search(seed):
    rng = random.Random(seed)
    lines = [
        line(a, b, hour, rng.randrange(80, 400))
        for a, b in (("AAA", "BBB"), ("BBB", "AAA"))
        for hour in rng.sample(range(6, 21), 4)
    ]
    start = rng.randrange(8, 15)
    visit = Visit("V", "Far", 2 * HOUR, date=TUESDAY, earliest_start=start * HOUR, latest_start=start * HOUR)
    who = replace(FLYER, min_rest=rng.choice((0, 11, 14)) * HOUR, max_time_per_day=rng.choice((9, 13)) * HOUR)
    problem = flying(lines, [visit], who, cost_per_night=rng.choice((40.0, 150.0)), cost_per_rental_day=20.0)
    travel, costs = Travel(problem), []
    routes = travel.flights.timetable.routes
    for out, back in product(routes["AAA", "BBB"], routes["BBB", "AAA"]):
        there = Step(StepKind.VISIT, at(1, start), at(1, start + 2), "V")
        steps = step_on(travel, "Home", "Far", out, out.day), there, step_on(travel, "Far", "Home", back, back.day)
        verdict = check(travel, Plan(MONDAY, 3, (Itinerary("Ann", steps),)))
        costs += [] if verdict.violations else [verdict.cost.total]
    assert planned(problem).plan.cost.total == min(costs, default=0)


def with_trip_rules(problem, seed):
    rng, hubs = random.Random(seed), sorted({site.hub for site in problem.sites} - {""})
    lines = [
        Departure(
            a,
            b,
            (leaves := rng.randrange(6 * 12, 22 * 12) * 5 * MINUTE),
            (leaves + rng.randrange(2, 5) * HOUR) % (24 * HOUR),
            rng.randrange(90, 400),
            f"X{n}",
        )
        for a, b in product(hubs, hubs)
        if a != b and rng.random() < 0.8
        for n in range(rng.randint(2, 7))
    ]
    rest, sunday = (
        rng.choice((0, 11, 11, 16)) * HOUR,
        rng.choice(((), (Opening(5, 10 * HOUR, 22 * HOUR), Opening(1, 9 * HOUR, 20 * HOUR)))),
    )
    people = tuple(
        replace(e, min_rest=rest, travels_on=sunday, max_driving_per_day=rng.choice((None, None, 2 * HOUR)))
        for e in problem.employees
    )
    sites = tuple(replace(site, cost_per_night=rng.choice((None, 60.0, 180.0))) for site in problem.sites)
    tickets = [
        Booking(rng.choice(people).name, BookingKind.FLIGHT, *rng.sample(hubs, 2), at(0, 12), at(0, 14), "B1", 200.0)
        for _ in range(len(hubs) > 1 and seed % 3 == 0 and not problem.settings.crews)
    ]
    settings = replace(problem.settings, cost_per_rental_day=35.0, cost_per_day_away=20.0, booking_margin=20 * MINUTE)
    return replace(
        problem, employees=people, sites=sites, departures=in_order(lines), bookings=tuple(tickets), settings=settings
    )


WIDE = [seed for seed in range(300) if random_problem(seed).sites[0].hub]


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", [*WIDE, *range(300, 320)])
def test_the_checker_accepts_every_plan_with_the_rules_for_trips(seed, crews):
    assert planned(with_trip_rules(random_problem(seed, crews=crews), seed), 150, seed).violations == ()


@pytest.mark.parametrize("seed", WIDE)
def test_the_engine_and_the_checker_agree_on_what_trips_cost(seed):
    problem = with_trip_rules(random_problem(seed), seed)
    problem = replace(problem, bookings=(), settings=replace(problem.settings, goal=Goal.COST))
    search = Search(ProblemArrays(Travel(problem)), seed)
    search.insert(search.unplanned_in_order())
    search.anneal(100, 5.0)
    cost, _ = measure(Travel(problem), read_plan(search.arrays, search.best().routes))
    assert search.best().score.objective == pytest.approx(cost.total, rel=1e-4, abs=0.05)
