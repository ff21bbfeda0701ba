"""Min minutes between visits. People work from 08:00 to 17:00, and site "10" is ten minutes from their home."""

import random
from dataclasses import replace

import pytest

from core.actions import outcomes, replanning
from core.actions.booking import find_slots
from core.engine.arrays.problem_arrays import ProblemArrays
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.planning.plan import Pin
from core.model.reasons.no_room import TooNearToAnotherThere
from core.model.wanted.employee import TimeOff
from core.model.wanted.site import Site
from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.planners.checked_plan import checked
from core.planners.edits import replan
from core.planners.edits.concessions import AnotherLeftOut, WiderWindow
from core.planners.edits.editor import PlanEditor
from core.planners.week import StartingPoint, plan_week
from core.travel.legs import Travel
from tests.core.bad_days import begun, broken_by_the_planner, with_news
from tests.core.exact import survey_optimum
from tests.core.test_quick_search import plain_week
from tests.core.test_random_problems import plan_that_costs_the_same_to_both
from tests.diary.desk import QUICK, Office, daily
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem, with_minutes, with_site_rules
from tests.recipes import on_a_plane

TWO = [person(), person("Bo")]
GAP = {"min_time_between_visits": 2 * HOUR}


def call(name, first, last=None, minutes=30, **more):
    window = {"earliest_start": int(first * HOUR), "latest_start": int((last or first) * HOUR)}
    return Visit(name, "10", minutes * MINUTE, date=MONDAY, **window | more)


def starts(result):
    return {visit: f"{present[0][1].start:%H:%M}" for visit, present in result.plan.attendance.items()}


def with_gap(problem, seconds=2 * HOUR):
    return replace(problem, settings=replace(problem.settings, min_time_between_visits=seconds))


def test_the_next_visit_waits_whoever_comes():
    visits = [call("Breakfast", 9, employees=("Ann",)), call("Lunch", 10, 13, employees=("Bo",))]
    assert starts(planned(on_a_road(TWO, visits, **GAP))) == {"Breakfast": "09:00", "Lunch": "11:30"}


def test_a_visit_goes_before_another_where_that_is_the_only_way():
    visits = [call("A", 12, 12.5), call("B", 9, 14), call("C", 9, 16)]
    found = starts(planned(on_a_road(TWO, visits, **GAP)))
    assert found == {"B": "09:00", "A": "12:00", "C": "14:30"}


@pytest.mark.parametrize(("own", "lunch"), [(None, "11:30"), (0, "10:00"), (HOUR, "10:30")])
def test_a_sites_own_cell_goes_before_the_setting(own, lunch):
    sites = [Site("10", min_time_between_visits=own)]
    result = planned(on_a_road(TWO, [call("Breakfast", 9), call("Lunch", 10, 13)], sites=sites, **GAP))
    assert starts(result)["Lunch"] == lunch


def test_the_checker_names_both_visits_and_the_gap():
    problem = on_a_road(TWO, [call("Breakfast", 9), call("Lunch", 11.5)])
    plan = planned(problem).plan
    assert checked(with_gap(problem), plan).violations == ()
    (fault,) = checked(with_gap(problem, 121 * MINUTE), plan).violations
    assert (fault.visit, fault.excess) == ("Lunch", MINUTE)
    assert fault.message == "Lunch starts too soon after Breakfast. The site needs 2 h 1 min between visits."


def test_the_gap_ends_at_midnight():
    night = person(work_from=20 * HOUR, work_to=6 * HOUR)
    visits = [call("Bed", 23), Visit("Check", "10", 15 * MINUTE, earliest_start=23 * HOUR, latest_start=3 * HOUR)]
    result = planned(on_a_road([night], visits, **GAP))
    assert (starts(result), result.violations) == ({"Bed": "23:00", "Check": "00:00"}, ())


@pytest.mark.parametrize(
    ("link", "second"),
    [
        (Link("A", "B", LinkKind.TOGETHER), "09:00"),
        (Link("A", "B", LinkKind.OVERLAP), "09:00"),
        (Link("A", "B", LinkKind.AFTER_END, 10 * MINUTE, HOUR), "09:40"),
        (Link("A", "B", LinkKind.AFTER_END, 10 * MINUTE), "11:30"),
    ],
)
def test_a_link_that_keeps_two_visits_close_goes_before_the_gap(link, second):
    result = planned(on_a_road(TWO, [call("A", 9), call("B", 9, 15)], links=[link], **GAP))
    assert (starts(result), result.violations) == ({"A": "09:00", "B": second}, ())


def test_the_people_of_one_visit_come_together_and_the_next_waits_for_the_slowest():
    staff = [person(), person("Bo", pace=2.0)]
    result = planned(on_a_road(staff, [call("Hoist", 9, people=2), call("Lunch", 10, 14, people=2)], **GAP))
    assert (starts(result), result.violations) == ({"Hoist": "09:00", "Lunch": "12:00"}, ())


def test_the_last_part_of_a_long_visit_counts():
    visits = [Visit("Refit", "10", 10 * HOUR, date=MONDAY, priority=1), Visit("Look", "10", 30 * MINUTE)]
    result = planned(on_a_road(TWO, visits, days=2, **GAP))
    refit, look = (result.plan.attendance[name][-1][1] for name in ("Refit", "Look"))
    assert max(look.start - refit.end, refit.start - look.end).total_seconds() == 2 * HOUR


def test_a_visit_without_time_between_the_others_says_which_they_are():
    visits = [call("Breakfast", 9, priority=1), call("Lunch", 11, 12), call("Tea", 14, priority=1)]
    (left,) = planned(on_a_road(TWO, visits, min_time_between_visits=2 * HOUR + MINUTE)).plan.unplanned
    assert left.reason == TooNearToAnotherThere(2 * HOUR + MINUTE, ("Breakfast", "Tea"))


def test_pinned_visits_stay_too_close_and_a_third_keeps_its_distance_from_both():
    problem = on_a_road(TWO, [call("A", 9), call("B", 10), call("C", 10, 16)])
    plan = planned(problem).plan.toggled(Pin("A")).toggled(Pin("B"))
    plan = PlanEditor(problem, plan).without(plan, "C").plan
    plan = replace(plan, unplanned=())
    result = planned(with_gap(problem.with_records([call("C", 10, 16)])), starting_point=StartingPoint(plan))
    assert [fault.visit for fault in result.violations] == ["B"]
    assert (starts(result)["A"], starts(result)["B"]) == ("09:00", "10:00")
    assert starts(result)["C"] == "12:30"


def test_the_visit_before_a_pinned_one_gives_way():
    problem = on_a_road([person()], [call("A", 8, 15), call("B", 10)])
    plan = planned(problem).plan.toggled(Pin("B"))
    plan = PlanEditor(problem, plan).moved(plan, "A", "Ann", "Ann", MONDAY, 9 * HOUR).plan
    result = planned(with_gap(problem), starting_point=StartingPoint(plan))
    assert (starts(result), result.violations) == ({"B": "10:00", "A": "12:30"}, ())


def test_a_replan_keeps_the_gap_after_a_visit_that_has_begun():
    problem = on_a_road(TWO, [call("Breakfast", 9, employees=("Ann",)), call("Lunch", 10, 14)], **GAP)
    plan = planned(problem).plan
    longer = problem.with_records([replace(problem.visit["Breakfast"], duration=HOUR)])
    ill = longer.with_records([TimeOff(at(0, 10, 30), at(1, 0), "Ann")])
    result = replan(ill, plan, at(0, 9, 15), QUICK)
    assert (starts(result)["Lunch"], result.plan.team("Lunch")) == ("12:00", ["Bo"])


def a_morning():
    office = Office(TWO, [call("Breakfast", 9), call("Lunch", 10, 14)], **GAP)
    office.plan(publishes=True)
    office.now = at(0, 10, 30)
    office.show(0)
    return office


def test_the_gap_counts_from_the_time_at_which_a_visit_really_ended():
    office = a_morning()
    office.do(outcomes.record, *office.keys("Breakfast"), {"actual_start": 9 * HOUR, "actual_end": 10 * HOUR})
    assert [(fault.rule, fault.visit) for fault in office.checked.violations] == [("time between visits", "Lunch")]
    office.do(replanning.replan, None, QUICK)
    assert (office.where("Lunch")[1], office.checked.violations) == (at(0, 12), ())


def test_a_missed_visit_asks_for_no_gap():
    office = a_morning()
    office.mark("Breakfast", Status.MISSED)
    offers = find_slots(office.project, office.now, "Lunch").offers
    assert min(offer.first.start for offer in offers) < at(0, 11)


def test_each_day_of_two_series_keeps_the_gap():
    rounds = [daily(name, earliest_start=hour * HOUR, latest_start=14 * HOUR) for name, hour in (("A", 9), ("B", 10))]
    office = Office(TWO, rounds, **GAP)
    office.plan()
    times = sorted(each.planned for each in office.listed())
    assert len(times) == 10
    assert {(b[0] - a[1]).total_seconds() for a, b in zip(times[::2], times[1::2], strict=True)} == {2 * HOUR}


def test_find_a_slot_offers_times_before_and_after_and_none_too_close():
    office = Office(TWO, [call("Lunch", 12)], **GAP)
    office.plan(publishes=True)
    office.change(replace(office.project, problem=office.project.problem.with_records([call("New", 8, 16)])))
    times = {offer.first.start for offer in find_slots(office.project, office.now, "New").offers}
    assert {time <= at(0, 9, 30) for time in times} == {True, False}
    assert not [time for time in times if at(0, 9, 30) < time < at(0, 14, 30)]


def test_the_remedies_are_a_later_start_and_leaving_out_the_visit_of_someone_who_could_not_go():
    office = Office(TWO, [call("Other", 9, employees=("Bo",))], **GAP)
    office.plan(publishes=True)
    new = call("New", 10.5, employees=("Ann",), priority=1)
    office.change(replace(office.project, problem=office.project.problem.with_records([new])))
    found = [remedy.concession for remedy in find_slots(office.project, office.now, "New").remedies]
    assert (found[0], found[-1]) == (WiderWindow(HOUR, is_later=True), AnotherLeftOut("Other", 2))


def test_a_move_by_hand_to_a_time_that_is_too_close_is_named():
    problem = on_a_road(TWO, [call("A", 9), call("B", 9, 15)], **GAP)
    plan = planned(problem).plan
    moved = PlanEditor(problem, plan).moved(plan, "B", plan.team("B")[0], "Bo", MONDAY, 10 * HOUR)
    assert [(fault.rule, fault.excess) for fault in moved.violations] == [("time between visits", 90 * MINUTE)]


def test_time_slack_is_kept_on_top_of_the_gap():
    result = planned(on_a_road(TWO, [call("A", 9, minutes=60), call("B", 10, 15)], time_slack=10, **GAP))
    assert starts(result)["B"] == "12:06"


def test_visits_whose_windows_keep_them_apart_anyway_are_not_tied():
    problem = on_a_road(TWO, [call("A", 8, 9), call("B", 11.5, 12), call("C", 14, 16)], **GAP)
    assert ProblemArrays(Travel(problem)).is_tied.tolist() == [False, True, True]


def test_the_quick_search_leaves_days_with_a_gap_whole():
    week = plain_week(1, 45, 320)
    sites = [replace(site, min_time_between_visits=HOUR) for site in week.sites[:12]]
    result = plan_week(week.with_records(sites), SearchLimit(iterations=3000, threads=1))
    assert (result.violations, result.plan.unplanned) == ((), ())


@pytest.mark.parametrize("seed", range(12))
def test_the_engine_finds_the_optimum_with_gaps(seed):
    rng = random.Random(seed)
    visits = [
        Visit(f"V{n}", str(1 + n % 3), 40 * MINUTE, people=1 + (n == 0), earliest_start=t, latest_start=t + 4 * HOUR)
        for n in range(6)
        for t in [rng.randint(8, 11) * HOUR]
    ]
    sites = [Site(str(n), min_time_between_visits=rng.choice((60, 120, 150)) * MINUTE) for n in (1, 2, 3)]
    problem = with_minutes(on_a_plane(rng, 3, 40), TWO, visits, sites=sites)
    result = planned(problem, 1500)
    assert (result.violations, result.plan.unplanned) == ((), ())
    assert result.plan.cost.total == pytest.approx(survey_optimum(problem), abs=0.01)


def crowded(seed, crews):
    """A random problem with all three rules of a site, and its visits at a few sites."""
    problem = with_site_rules(random_problem(seed, crews=crews), -seed)
    visits = [visit.but(site=problem.sites[n % 4].name) for n, visit in enumerate(problem.visits)]
    return with_gap(problem.with_records(visits), (20, 60, 120)[seed % 3] * MINUTE)


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_crowded_sites_plan_cost_and_replan_by_the_rules(seed, crews):
    plan_that_costs_the_same_to_both(crowded(seed, crews), seed)
    first, now = planned(crowded(seed, crews), 60), at(0, 7 + seed % 9, 17)
    assert first.violations == ()
    problem = with_news(first.problem, first.plan, now, seed)
    result = replan(problem, first.plan, now, QUICK)
    assert broken_by_the_planner(result, now) == []
    assert begun(result.plan, problem, now) == begun(first.plan, problem, now)
