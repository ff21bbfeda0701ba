"""Mending a plan that people know of: what it keeps, and whom it disturbs."""

import random
from dataclasses import replace
from datetime import timedelta
from functools import cache
from itertools import combinations, permutations

import pytest

from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Pin, Unplanned
from core.model.reasons.reason import MadeWay, TakenOut
from core.model.wanted.employee import TimeOff
from core.model.wanted.visit import Link, LinkKind, Visit
from core.planners.checked_plan import checked
from core.planners.edits import Merit, changed_people, differences, place_in, proposals, replan
from core.planners.edits.concessions import CalledIn, Hours, LongerShift
from core.planners.week import StartingPoint
from core.planners.week.shortcuts import without_detours
from core.rules.advice import advice_on
from core.rules.check import Checker
from core.travel.legs import Travel
from tests.core.bad_days import begun, broken_by_the_planner, with_news
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem, skills

LIMIT = SearchLimit(iterations=300, threads=1)
DAWN = at(0, 6)


def sick(problem, name="Ann", days=1):
    return problem.with_records([TimeOff(DAWN, at(days, 0), name)])


def planned_with(problem, **people):
    """Each person gets the visits named for them."""
    fixed = (replace(problem.visit[v], employees=(name,)) for name, own in people.items() for v in own.split())
    plan = planned(problem.with_records(fixed)).plan
    assert not plan.unplanned
    return plan


def call(name, hour, site="10", **more):
    return Visit(name, site, **{"earliest_start": hour * HOUR, "latest_start": hour * HOUR, "date": MONDAY} | more)


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", [*range(70), 1006])  # in the last, a crew that is out has different time off
def test_a_replan_changes_nothing_without_news_and_breaks_no_rule_with_any(seed, crews):
    first, rng = planned(random_problem(seed, crews=crews), 60), random.Random(seed)
    now = at(rng.randrange(min(3, len(first.problem.days))), rng.choice((5, 7, 9, 10, 12, 14, 16, 19, 23)), 17)
    quiet = replan(first.problem, first.plan, now, replace(LIMIT, iterations=60))
    assert quiet.plan.itineraries == first.plan.itineraries or quiet.figures.planned > first.figures.planned
    problem = with_news(first.problem, first.plan, now, seed)
    result = replan(problem, first.plan, now, replace(LIMIT, iterations=60))
    assert broken_by_the_planner(result, now) == []
    assert begun(result.plan, problem, now) == begun(first.plan, problem, now)


def tiny(seed):
    rng = random.Random(seed)
    people = [person(name, str(rng.randrange(40)), work_to=14 * HOUR) for name in ("Ann", "B", "C", "D", "E")]
    visits = []
    for n in range(11):
        opens = rng.randrange(8, 13) * HOUR
        window = {"earliest_start": opens, "latest_start": opens + rng.choice((0, 1, 3)) * HOUR}
        visits.append(Visit(f"V{n}", str(rng.randrange(40)), rng.choice((45, 60, 90)) * MINUTE, **window))
    problem = on_a_road(people, visits)
    plan = planned(problem).plan
    busiest = max(problem.employee, key=lambda name: len(plan.itinerary[name].steps))
    return problem.without({left.visit for left in plan.unplanned}), replace(plan, unplanned=()), busiest


def fewest_by_exhaustive_search(problem, plan, absent):
    """The least number of the absent person's visits lost, and then of colleagues whose rounds change."""
    own = {name: frozenset(s.visit for s in plan.itinerary[name].steps if s.visit) for name in problem.employee}

    def is_in_time(employee, order):
        free, place = employee.work_from, int(employee.start)
        for visit in map(problem.visit.get, order):
            start = max(free + abs(int(visit.site) - place) * MINUTE, visit.earliest_start)
            if start > visit.latest_start:
                return False
            free, place = start + visit.duration, int(visit.site)
        return free + abs(int(employee.start) - place) * MINUTE <= employee.work_to

    @cache
    def can_do(name, visits):
        is_short = sum(problem.visit[visit].duration for visit in visits) <= 6 * HOUR
        return is_short and any(is_in_time(problem.employee[name], order) for order in permutations(visits))

    @cache
    def can_share(names, visits):
        if not names:
            return not visits
        shares = (frozenset(some) for n in range(len(visits) + 1) for some in combinations(visits, n))
        return any(can_do(names[0], some) and can_share(names[1:], visits - some) for some in shares)

    colleagues = [name for name in own if name != absent]
    for lost in range(len(own[absent]) + 1):
        for size in range(len(colleagues) + 1):
            for group in combinations(colleagues, size):
                theirs = frozenset().union(*(own[name] for name in group))
                if any(
                    can_share(group, theirs.union(kept)) for kept in combinations(own[absent], len(own[absent]) - lost)
                ):
                    return lost, size
    raise AssertionError


@pytest.mark.parametrize("seed", range(40))
def test_on_tiny_cases_as_few_people_are_disturbed_as_exhaustive_search_finds(seed):
    problem, plan, absent = tiny(seed)
    result = replan(sick(problem, absent), plan, DAWN, replace(LIMIT, iterations=2000))
    found = len(result.plan.unplanned), len(set(changed_people(plan, result.plan)) - {absent})
    assert (found, result.violations) == (fewest_by_exhaustive_search(problem, plan, absent), ())


def six_calls():
    """Each call is next door to a colleague who has nothing else then. Only Free, who lives far off, can take all."""
    calls = [call(f"C{n}", 9 + n, str(10 * n), duration=30 * MINUTE) for n in range(6)]
    near = [person(f"N{n}", str(10 * n), work_from=(9 + n) * HOUR, work_to=(10 + n) * HOUR) for n in range(6)]
    problem = on_a_road([person(), person("Free", "-50"), *near], calls)
    return problem, planned_with(problem, Ann=" ".join(each.id for each in calls))


def test_six_calls_go_to_one_free_colleague_before_they_go_to_six():
    problem, plan = six_calls()
    assert changed_people(plan, replan(sick(problem), plan, DAWN, LIMIT).plan) == ["Ann", "Free"]


def test_the_cheapest_way_is_offered_beside_that_for_the_fewest_people():
    problem, plan = six_calls()
    found = proposals(sick(problem), plan, DAWN, LIMIT)
    told = [(each.merit, len(changed_people(plan, each.checked.plan)), each.checked.plan.cost.total) for each in found]
    assert told == [(Merit.FEWEST_TO_TELL, 2, 200), (Merit.CHEAPEST, 7, 0)]


def test_someone_with_a_day_off_is_called_in_for_no_longer_than_it_takes():
    problem = on_a_road([person(), person("Bo", works_on=(1, 2))], [call("V", 10)])
    plan = planned(problem).plan
    first, more = proposals(sick(problem), plan, DAWN, LIMIT)
    assert (first.checked.figures.planned, more.checked.figures.planned, more.checked.violations) == (0, 1, ())
    assert more.asks == (CalledIn((Hours("Bo", MONDAY, (9 * HOUR + 45 * MINUTE, 11 * HOUR + 15 * MINUTE)),)),)


def test_nobody_is_called_in_from_leave():
    problem = on_a_road([person(), person("Bo", works_on=(1, 2))], [call("V", 10)])
    assert len(proposals(sick(sick(problem), "Bo"), planned(problem).plan, DAWN, LIMIT)) == 1


def test_a_shift_is_made_longer_by_what_the_visit_needs():
    problem = on_a_road([person(), person("Bo", work_to=11 * HOUR)], [call("V", 10)])
    _, more = proposals(sick(problem), planned(problem).plan, DAWN, LIMIT)
    assert more.asks == (LongerShift((Hours("Bo", MONDAY, (8 * HOUR, 11 * HOUR)),), 15 * MINUTE, is_later=True),)
    assert (more.checked.figures.planned, more.checked.violations) == (1, ())


@pytest.mark.parametrize(("priority", "kept"), [(2, ["Long"]), (1, ["A", "B"])])
def test_a_colleagues_visit_is_dropped_only_for_a_higher_priority(priority, kept):
    visits = [call("A", 9, priority=priority), call("B", 11, priority=priority), call("Long", 9, duration=4 * HOUR)]
    problem = on_a_road([person(), person("Bo")], visits)
    result = replan(sick(problem), planned_with(problem, Ann="A B", Bo="Long"), DAWN, LIMIT)
    assert sorted(result.plan.attendance) == kept


@pytest.mark.parametrize(("hours", "place"), [(1, (("Bo",), MONDAY)), (8, (("Ann",), MONDAY + timedelta(1)))])
def test_another_day_changes_only_if_that_saves_a_visit(hours, place):
    people = [person(), person("Bo", "60", works_on=(0,), work_to=12 * HOUR)]
    problem = on_a_road(people, [Visit("V", "10", hours * HOUR)], days=2)
    plan = planned(problem.with_records([replace(problem.visit["V"], date=MONDAY, employees=("Ann",))])).plan
    now = place_in(replan(sick(problem), plan, DAWN, LIMIT).plan, "V")
    assert (now.team, now.start.date()) == place


def test_a_customer_who_has_been_told_counts_as_someone_to_ring():
    """Bo could take both calls by handing his own three to Cy. Di and Ed can take one each."""
    told = {"told_from": at(0, 8), "told_until": at(0, 16)}
    own = [call(f"B{n}", 9, str(n), duration=MINUTE, latest_start=9 * HOUR + 600, **told) for n in range(3)]
    people = [person(), person("Bo", skills=skills("A1 B1")), person("Cy")]
    people += [person("Di", skills=skills("A1")), person("Ed", skills=skills("B1"))]
    calls = [call("A", 9, "0", needs=skills("A1")), call("B", 11, "0", needs=skills("B1"))]
    people[0] = person(skills=skills("A1 B1"))
    problem = on_a_road(people, [*calls, *own])
    plan = planned_with(problem, Ann="A B", Bo="B0 B1 B2")
    assert {each.visit for each in differences(plan, replan(sick(problem), plan, DAWN, LIMIT).plan)} == {"A", "B"}


def test_a_published_visit_starts_earlier_to_let_an_urgent_one_in():
    problem = on_a_road([person()], [Visit("V", "10", 4 * HOUR, date=MONDAY)])
    plan = planned(problem.with_records([replace(problem.visit["V"], earliest_start=11 * HOUR)])).plan
    result = replan(problem.with_records([call("Urgent", 13, priority=1)]), plan, DAWN, LIMIT)
    assert (place_in(result.plan, "V").start, result.figures.planned) == (at(0, 9), 2)


def test_a_sick_persons_visit_goes_to_a_colleague_who_is_free_only_that_morning():
    problem = on_a_road([person(), person("Bo", work_to=12 * HOUR)], [Visit("V", "10", date=MONDAY)])
    plan = planned(problem.with_records([replace(problem.visit["V"], earliest_start=15 * HOUR)])).plan
    place = place_in(replan(sick(problem), plan, DAWN, LIMIT).plan, "V")
    assert (place.team, place.start) == (("Bo",), at(0, 10, 50))


@pytest.mark.parametrize("hour", [0, 3, 7])
def test_whoever_wakes_in_a_hotel_has_rested_since_the_evening_and_can_take_an_urgent_visit(hour):
    visits = [Visit(f"V{n}", "200", 3 * HOUR, date=MONDAY + timedelta(n)) for n in range(2)]
    problem = on_a_road([person(max_nights=1, min_rest=11 * HOUR)], visits, days=2)
    plan = planned(problem).plan
    urgent = Visit("Urgent", "200", priority=1, date=MONDAY + timedelta(1))
    result = replan(problem.with_records([urgent]), plan, at(1, hour), LIMIT)
    assert (result.figures.planned, result.figures.nights, result.violations) == (3, 1, ())


def far_and_near(far_priority):
    driver = person(max_nights=4, travel_from=6 * HOUR, travel_until=20 * HOUR)
    near = [Visit(f"N{n}", "10", 6 * HOUR, priority=2, date=MONDAY + timedelta(n)) for n in range(5)]
    return on_a_road([driver], [Visit("Far", "1000", priority=far_priority), *near], days=5)


@pytest.mark.parametrize("is_published", [False, True])
@pytest.mark.parametrize("priority", [1, 2, 9])
def test_a_long_drive_pushes_out_several_visits_only_if_it_matters_more(priority, is_published):
    problem = far_and_near(priority)
    plan = planned(problem.without({"Far"})).plan
    result = planned(problem, starting_point=StartingPoint(plan, plan) if is_published else None)
    assert ("Far" in result.plan.attendance, result.violations) == (priority == 1, ())
    assert result.figures.planned == (3 if priority == 1 else 5)


def test_a_long_drive_takes_the_days_that_are_free():
    problem = far_and_near(9).without({"N2", "N3", "N4"})
    assert planned(problem).figures.planned == 3


def test_a_lower_cap_on_the_day_is_kept():
    problem = on_a_road([person()], [call("Early", 8, "0"), call("Late", 16, "0")])
    capped = problem.with_records([person(max_time_per_day=6 * HOUR)])
    result = replan(capped, planned(problem).plan, at(0, 10), LIMIT)
    assert (list(result.plan.attendance), result.violations) == (["Early"], ())


def test_the_other_half_of_a_pinned_pair_goes_to_someone_else_at_the_same_time():
    people, pair = [person(), person("Bo"), person("Cy")], [Visit("A", "10"), Visit("B", "10")]
    problem = on_a_road(people, pair, links=[Link("A", "B", LinkKind.TOGETHER)])
    plan = planned_with(problem, Ann="A", Bo="B").toggled(Pin("", "Bo", MONDAY))
    result = replan(sick(problem), plan, DAWN, LIMIT)
    assert (result.plan.team("A"), result.violations) == (["Cy"], ())


@pytest.mark.parametrize("now", [DAWN, at(0, 12), at(0, 20)])
def test_a_long_visit_gets_its_new_length(now):
    problem = on_a_road([person()], [Visit("Long", "0", 12 * HOUR)], days=3)
    longer = problem.with_records([replace(problem.visit["Long"], duration=20 * HOUR)])
    result = replan(longer, planned(problem).plan, now, LIMIT)
    assert ([step.seconds / HOUR for _, step in result.plan.attendance["Long"]], result.violations) == ([9, 9, 2], ())


@pytest.mark.parametrize("cap", [None, 20])
def test_a_day_with_a_visit_outside_its_told_window_still_takes_an_urgent_one(cap):
    told = Visit("V", "10", date=MONDAY, told_from=at(0, 8), told_until=at(0, 9))
    problem = on_a_road([person(), person("Bo", max_visits_per_week=cap)], [told, call("B", 8, "0", duration=3 * HOUR)])
    plan = replan(sick(problem), planned_with(problem, Ann="V", Bo="B"), DAWN, LIMIT).plan
    result = replan(sick(problem).with_records([Visit("Urgent", "10", priority=1)]), plan, at(0, 7), LIMIT)
    assert (place_in(result.plan, "V").start, result.figures.planned) == (at(0, 11, 10), 3)


def test_a_hold_gives_way_to_a_link_with_a_visit_that_is_over():
    problem = on_a_road(
        [person()], [Visit("A", "10", date=MONDAY), Visit("B", "10", date=MONDAY + timedelta(1))], days=2
    )
    plan = replace(planned(problem).plan, held=frozenset("B"))
    result = replan(replace(problem, links=(Link("A", "B", LinkKind.AFTER_END, 26 * HOUR),)), plan, at(0, 12), LIMIT)
    assert (place_in(result.plan, "B").start, result.violations) == (at(1, 11, 10), ())


def a_long_drive(days, **more):
    problem = on_a_road([person(max_nights=4)], [Visit("Far", "700", **more)], days=days)
    return problem, planned(problem).plan


def test_a_published_long_drive_gives_way_to_a_higher_priority():
    problem, plan = a_long_drive(3, priority=3)
    result = replan(problem.with_records([Visit("U", "0", priority=1, date=MONDAY + timedelta(1))]), plan, DAWN, LIMIT)
    assert ([step.visit for step in result.plan.itinerary["Ann"].steps], result.violations) == (["U"], ())


def test_a_published_long_drive_does_not_move_for_a_visit_that_was_taken_out():
    problem, plan = a_long_drive(5)
    problem = problem.with_records([Visit("X", "0", priority=1, date=MONDAY + timedelta(1))])
    plan = replace(plan, unplanned=(Unplanned("X", TakenOut()),))
    assert replan(problem, plan, DAWN, LIMIT).plan.itineraries == plan.itineraries


@pytest.mark.parametrize("is_told", [False, True])
def test_a_colleague_makes_a_long_drive_for_the_day_that_was_promised(is_told):
    problem, plan = a_long_drive(5, date=MONDAY + timedelta(2))
    start = place_in(plan, "Far").start
    far = (
        Visit("Far", "700", told_from=start, told_until=start + timedelta(hours=2)) if is_told else Visit("Far", "700")
    )
    place = place_in(
        replan(sick(problem, days=5).with_records([far, person("Bo", max_nights=4)]), plan, DAWN, LIMIT).plan, "Far"
    )
    assert (place.team, place.start.date()) == (("Bo",), start.date())


def test_long_drives_keep_the_visits_of_a_series_apart():
    visits = [Visit(name, "700", series="S", min_days_apart=2) for name in "AB"]
    result = planned(on_a_road([person(max_nights=4), person("Bo", max_nights=4)], visits, days=5))
    assert (result.figures.planned, result.violations) == (2, ())


def test_a_visit_that_makes_way_says_for_which():
    problem = on_a_road([person()], [call("V", 9)])
    result = replan(problem.with_records([call("Urgent", 9, priority=1)]), planned(problem).plan, DAWN, LIMIT)
    assert result.plan.unplanned == (Unplanned("V", MadeWay("Urgent")),)


def test_one_person_is_called_in_for_the_sick_persons_hours_and_not_two_for_their_own():
    free = [person("Bo", works_on=(1,), work_to=12 * HOUR), person("Cy", works_on=(1,), work_from=12 * HOUR)]
    problem = on_a_road([person(), *free], [call("Morning", 9), call("Afternoon", 14)])
    _, more = proposals(sick(problem), planned(problem).plan, DAWN, LIMIT)
    assert (len({hours.employee for each in more.asks for hours in each.shifts}), more.checked.figures.planned) == (
        1,
        2,
    )


def test_someone_who_is_told_anyway_is_not_called_in_where_another_can_do_it_all():
    """Bo and Cy both lose Ann's company on Tuesday. Either lives next door to one of her Monday calls."""
    people = [person(), person("Bo", "10", works_on=(1,)), person("Cy", "40", works_on=(1,))]
    shared = Visit("Shared", "0", people=3, date=MONDAY + timedelta(1))
    problem = on_a_road(people, [call("A", 9, "10"), call("B", 14, "40"), shared], days=2)
    _, more = proposals(sick(problem, days=2), planned(problem).plan, DAWN, LIMIT)
    assert [len(each.shifts) for each in more.asks] == [1]


def test_one_customer_gets_another_time_rather_than_two_get_other_people():
    """To keep V's window, Bo would have to take it and hand W to Cy."""
    told = {"date": MONDAY, "told_from": at(0, 8), "told_until": at(0, 9)}
    visits = [Visit("V", "10", needs=skills("A1"), **told), Visit("W", "20", **told)]
    people = [person(skills=skills("A1 B1")), person("Bo", skills=skills("A1")), person("Cy")]
    problem = on_a_road(people, visits)
    urgent = call("Urgent", 8, "0", duration=2 * HOUR, needs=skills("B1"), priority=1)
    plan = planned_with(problem, Ann="V", Bo="W")
    result = replan(problem.with_records([urgent]), plan, DAWN, LIMIT)
    assert (changed_people(plan, result.plan), place_in(result.plan, "V").start) == (["Ann"], at(0, 10, 10))


def test_a_trip_that_stays_skips_a_town_where_it_has_no_visit_any_more():
    visits = [
        Visit(name, site, date=MONDAY + timedelta(n)) for n, (name, site) in enumerate((("A", "200"), ("B", "400")))
    ]
    problem = on_a_road([person(max_nights=4)], visits, days=3, cost_per_night=1.0)
    plan, problem = planned(problem).plan.without_visits({"B"}), problem.without({"B"})
    result = checked(problem, without_detours(Checker(Travel(problem)), plan, 0))
    assert ["without making a visit" in each.message for each in advice_on(Travel(problem), plan)].count(True) == 1
    assert (result.violations, result.plan.cost.total) == ((), 400)


def test_a_told_visit_gets_another_day_if_that_saves_another_visit():
    told = {"told_from": at(1, 8), "told_until": at(1, 9), "duration": 6 * HOUR}
    visits = [Visit("Any day", "10", **told), Visit("Fixed", "10", date=at(1, 0).date(), priority=3, **told)]
    problem = on_a_road([person(), person("Bo")], visits, days=3)
    plan = planned(problem).plan
    sick = TimeOff(DAWN, at(3, 0), plan.team("Any day")[0])
    result = replan(problem.with_records([sick]), plan, DAWN, LIMIT)
    assert (result.plan.unplanned, result.violations) == ((), ())


@pytest.mark.parametrize(("evening", "hours"), [(16, [(9.75, 11.25), (16, 17)]), (11, [(9.75, 12)])])
def test_someone_who_has_been_called_in_for_an_hour_is_asked_for_more_and_keeps_that_hour(evening, hours):
    problem = on_a_road([person(), person("Bo", works_on=(1,))], [call("A", 10)])
    plan = planned(problem).plan
    problem = CalledIn((Hours("Bo", MONDAY, (evening * HOUR, (evening + 1) * HOUR)),)).on_staff(problem)
    _, more = proposals(sick(problem), plan, DAWN, LIMIT)
    shifts = more.checked.problem.employee["Bo"].shifts_on(MONDAY)
    assert (more.checked.plan.team("A"), more.checked.violations) == (["Bo"], ())
    assert [shift.work_hours for shift in shifts] == [(a * HOUR, b * HOUR) for a, b in hours]


@pytest.mark.parametrize(("now", "ways"), [(at(0, 9, 25), 2), (at(0, 9, 40), 1)])
def test_someone_who_is_called_in_gets_time_to_get_ready(now, ways):
    problem = on_a_road([person(), person("Bo", works_on=(1,))], [call("A", 10)])
    off = problem.with_records([TimeOff(now, at(1, 0), "Ann")])
    assert len(proposals(off, planned(problem).plan, now, LIMIT)) == ways
