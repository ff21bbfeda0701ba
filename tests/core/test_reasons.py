"""A reason is a claim about what would happen if the visit were put in. Each is tried by putting it in."""

from dataclasses import fields, replace
from datetime import timedelta

import pytest

from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.planning.eligibility import qualified
from core.model.reasons import hopeless, no_room
from core.model.reasons.hopeless import Hopeless
from core.model.reasons.reason import Stated, TakenOut, stated
from core.model.wanted.employee import TimeOff
from core.model.wanted.visit import Visit
from core.planners.edits import by_hand
from core.rules.check import Checker
from core.rules.links import connected_links
from storage.project.file import create_project, load_project
from storage.reports.office.plan_tables import shortfall
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem, skills

NO_LIMITS = dict.fromkeys(("max_visits_per_week", "max_visits_per_day", "max_time_per_week", "capacity"))


def fits_alone(problem, visit):
    """With the visits that it needs, and no others."""
    needed, links = {visit}, connected_links(problem, visit)
    for _ in links:
        needed |= {link.first for link in links if link.second in needed}
        needed |= {link.second for link in links if link.first in needed and link.is_mutual}
    return visit in planned(problem.without(problem.visit.keys() - needed), 40).plan.attendance


def can_be_slipped_in(result, visit):
    plan, checker = result.plan, Checker(result.travel)
    others = tuple(left for left in plan.unplanned if left.visit != visit.id)
    tries = (
        by_hand.with_visit(result.travel, plan, visit, [employee.name], day, None)
        for employee in qualified(result.problem, visit)
        for day in filter(visit.allows, result.problem.days)
    )
    return any(not checker.check(replace(tried, unplanned=others)).violations for tried in tries)


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(60))
def test_every_reason_holds_when_the_visit_is_put_in(seed, crews):
    result = planned(random_problem(seed, crews=crews), 100, seed)
    problem = result.problem
    for left in result.plan.unplanned:
        visit, why = problem.visit[left.visit], left.reason
        assert visit.team_size > 1 or crews or not can_be_slipped_in(result, visit), why
        if isinstance(why, no_room.DoesNotFit) and why.obstacle is no_room.Obstacle.CREW:
            # Other visits may bind the crews to stay together all week, so they are put off and not deleted.
            put_off = (replace(v, date=MONDAY + timedelta(99)) for v in problem.visits if v is not visit)
            assert visit.id not in planned(problem.with_records(put_off), 40).plan.attendance, why
        elif isinstance(why, Hopeless | no_room.DoesNotFit):
            assert not fits_alone(problem, visit.id), why
        elif isinstance(why, no_room.AtTheirLimits):
            lifted = problem.with_records(replace(problem.employee[name], **NO_LIMITS) for name in why.people)
            assert fits_alone(lifted, visit.id), why
        elif isinstance(why, no_room.Busy | no_room.Clash):
            assert fits_alone(problem, visit.id), why
        elif isinstance(why, no_room.TooNearToAnotherThere):
            assert {problem.visit[other].site for other in why.others} == {visit.site}
            assert result.plan.attendance.keys() >= set(why.others)
            assert visit.id in problem.links_of or fits_alone(problem, visit.id), why
        elif isinstance(why, no_room.FollowsAnUnplannedOne):
            assert why.other not in result.plan.attendance
        else:
            assert isinstance(why, no_room.NoRoomAsLinked | no_room.NoRunOfDays), why
        if isinstance(why, no_room.Full | no_room.BusyAtItsTime | no_room.NoRoomForTheTrip):
            for name in why.people:
                assert fits_alone(problem.with_records([replace(visit, employees=(name,))]), visit.id), (why, name)


def reason_of(problem):
    (left,) = planned(problem).plan.unplanned
    return left.reason


@pytest.mark.parametrize("off", [(at(0, 0), at(1, 0)), (at(0, 9), at(0, 16))])
def test_leave_is_named_and_is_not_called_full(off):
    problem = on_a_road([person()], [Visit("V", "10", 3 * HOUR)], time_off=[TimeOff(*off, "Ann")])
    assert str(reason_of(problem)) == "Ann has time off on Monday, and nobody else can do it then."


def test_those_who_are_off_are_told_apart_from_those_who_are_full():
    visits = [Visit("Long", "10", 8 * HOUR, priority=1), Visit("V", "10", 3 * HOUR)]
    problem = on_a_road([person(), person("Bo")], visits, time_off=[TimeOff(at(0, 0), at(1, 0), "Ann")])
    assert str(reason_of(problem)) == "Ann has time off. Of the others, only Bo could go, and is full on Monday."


def test_someone_with_a_free_afternoon_is_busy_at_nine_and_not_full():
    at_nine = {"earliest_start": 9 * HOUR, "latest_start": 9 * HOUR}
    visits = [Visit("First", "10", priority=1, **at_nine), Visit("V", "10", **at_nine)]
    assert isinstance(reason_of(on_a_road([person()], visits)), no_room.BusyAtItsTime)


def test_distance_is_no_lack_of_skill():
    visits = [Visit("Far", "400", needs=skills("A1")), Visit("Other", "10", needs=skills("B1"))]
    result = planned(on_a_road([person(skills=skills("A1"))], visits))
    assert [type(left.reason) for left in result.plan.unplanned] == [hopeless.TooFar, hopeless.TooFewWithASkill]
    assert [row[:2] for row in shortfall(result).rows] == [["B", 1]]


def test_a_visit_gives_up_its_own_slack_rather_than_its_place():
    late = Visit("V", "0", 2 * HOUR, earliest_start=15 * HOUR)
    result = planned(on_a_road([person()], [late], time_slack=20.0))
    assert (result.figures.planned, result.violations) == (1, ())


def test_a_visit_that_only_the_slack_of_others_keeps_out_says_so():
    visits = [Visit(name, "0", 3 * HOUR) for name in "ABC"]
    assert reason_of(on_a_road([person()], visits, time_slack=20.0)) == no_room.KeptAsSlack(20.0)


def test_a_project_file_keeps_each_reason_with_its_facts(tmp_path):
    kinds = set()
    for seed in range(12):
        problem = random_problem(seed)
        project = Project(problem).with_plan(planned(problem, 0).plan)
        create_project(path := tmp_path / f"{seed}.fieldweek", project)
        assert load_project(path).plan.unplanned == project.plan.unplanned
        kinds |= {type(left.reason) for left in project.plan.unplanned if fields(left.reason)}
    assert len(kinds) > 8


def test_a_sentence_from_a_file_is_known_if_it_bears_on_planning():
    assert (stated("Taken out by hand."), stated("Snow.")) == (TakenOut(), Stated("Snow."))


def test_a_weekday_is_not_enough_to_name_a_day_of_a_fortnight():
    problem = on_a_road([person()], [Visit("V", "10", date=MONDAY + timedelta(12))], days=14)
    assert str(reason_of(problem)) == "Ann, the only one who may do it, does not work on Saturday 16 January."


def test_slack_that_breaks_a_rule_is_given_up_also_when_another_visit_is_left_out():
    lunch = {"break_length": 1800, "break_from": 12 * HOUR, "break_until": 13 * HOUR}
    shared = Visit("T", "10", 5400, people=2, earliest_start=11 * HOUR, latest_start=11 * HOUR)
    visits = [shared, Visit("No", "10", needs=skills("A1"))]
    result = planned(on_a_road([person(**lunch), person("Bo")], visits, time_slack=20.0))
    assert (result.figures.planned, result.violations) == (1, ())
