import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.actions.editing import edit
from core.actions.series import split_series
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR
from core.model.diary.project import Project
from core.model.planning.plan import StepKind
from core.model.planning.series import expanded
from core.model.wanted.employee import TimeOff
from core.model.wanted.keys import Occurrence, Slot
from core.model.wanted.rota import DatedShift
from core.model.wanted.site import Site
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.model.words import in_order
from core.planners.checked_plan import checked
from core.planners.edits import PlanEditor
from core.planners.month import plan_maintenance
from core.planners.week import StartingPoint
from core.rules.advice import advice_on
from storage.spreadsheets.values.kind import BadValueError, Conventions
from storage.spreadsheets.values.lists import OPENINGS, SKILLS
from storage.spreadsheets.values.repeats import REPEAT
from storage.spreadsheets.values.rotas import WORKS_ON
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem


def read(kind, text):
    return kind.parse(text, Conventions())


def day(n):
    return MONDAY + timedelta(n)


def starts(result):
    return {visit: present[0][1].start for visit, present in result.plan.attendance.items()}


SPLIT = person(works_on=read(WORKS_ON, "Mon 07:00-11:00, 16:00-20:00"), max_time_per_day=4 * HOUR)
CALLS = [Visit("A", "20", HOUR, latest_start=8 * HOUR), Visit("B", "30", HOUR, earliest_start=17 * HOUR)]


def test_the_gap_of_a_split_shift_is_spent_at_home_and_is_no_work():
    result = planned(on_a_road([SPLIT], CALLS))
    legs = [(s.start, s.destination) for s in result.plan.itineraries[0].steps if s.kind is StepKind.TRAVEL]
    assert (legs, result.violations) == (
        [(at(0, 7), "20"), (at(0, 8, 20), "0"), (at(0, 16, 30), "30"), (at(0, 18), "0")],
        (),
    )


def test_the_two_shifts_share_the_days_cap():
    short = on_a_road([replace(SPLIT, max_time_per_day=3 * HOUR)], CALLS)
    assert planned(short).figures.planned == 1
    assert [v.rule for v in checked(short, planned(on_a_road([SPLIT], CALLS)).plan).violations] == ["longest day"]


def test_long_time_off_inside_a_capped_day_splits_it():
    ann = person(work_from=7 * HOUR, work_to=21 * HOUR, max_time_per_day=4 * HOUR)
    result = planned(on_a_road([ann], CALLS, time_off=[TimeOff(at(0, 11), at(0, 16), "Ann")]))
    assert (result.figures.planned, result.violations) == (2, ())


def test_a_visit_is_moved_by_hand_within_a_split_day_and_the_evening_survives_a_replan():
    problem = on_a_road([SPLIT], CALLS)
    plan = planned(problem).plan
    moved = PlanEditor(problem, plan).moved(plan, "B", "Ann", "Ann", MONDAY, 18 * HOUR)
    assert (starts(moved), moved.violations) == ({"A": at(0, 7, 20), "B": at(0, 18)}, ())
    for hour in (8, 12, 17):
        assert (
            planned(problem, starting_point=StartingPoint(plan, plan, at(0, hour))).plan.itineraries == plan.itineraries
        )


def test_a_dated_shift_replaces_the_pattern_and_has_its_own_places():
    problem = on_a_road([person()], [Visit("V", "50", HOUR, date=day(5))], days=7)
    result = planned(replace(problem, shifts=(DatedShift("Ann", day(5), 13 * HOUR, 15 * HOUR, "50", "0"),)))
    assert (starts(result), result.plan.cost.total, result.violations) == ({"V": at(5, 13)}, 50, ())


def test_weeks_alternate():
    ann = person(works_on=read(WORKS_ON, "Week 1 (from 2027-01-06): Mon; Week 2: Tue 22:00-06:00"))
    assert [n for n in range(-7, 15) if ann.works(day(n))] == [-6, 0, 8, 14]


def test_contracted_hours_are_filled_first():
    people = [
        person("Agency", "10", cost_per_hour=20.0),
        person("Own", "0", cost_per_hour=20.0, min_time_per_week=8 * HOUR),
    ]
    result = planned(on_a_road(people, [Visit("V", "10", 2 * HOUR)]))
    assert (result.plan.team("V"), result.plan.cost.wages) == (["Own"], 160)


def test_a_skill_is_held_up_to_and_on_its_last_day():
    ann = person(skills=read(SKILLS, "Gas:2 until 2027-01-05; Wiring"))
    result = planned(
        on_a_road([ann], [Visit(f"V{n}", "5", needs=(Skill("Gas"),), date=day(n)) for n in range(3)], days=3)
    )
    assert (list(result.plan.attendance), "expired" in str(result.plan.unplanned[0].reason)) == (["V0", "V1"], True)
    assert "holds Gas only until" in advice_on(result.travel, result.plan)[0].message


def test_a_visit_starts_in_one_of_its_windows():
    visit = Visit("V", "5", windows=read(OPENINGS, "Mon 05:00-06:00; Wed 14:00-15:00"))
    problem = on_a_road([person()], [visit], days=5)
    assert starts(planned(problem)) == {"V": at(2, 14)}
    anywhere = planned(problem.with_records([replace(visit, windows=())])).plan
    assert [violation.rule for violation in checked(problem, anywhere).violations] == ["window"]


def series(text, name="S", **more):
    return Visit(name, "5", repeat=read(REPEAT, text), **more)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("daily", list(range(31))),
        ("weekdays", [n for n in range(31) if n % 7 < 5]),
        ("Mondays and Thursdays", [0, 3, 7, 10, 14, 17, 21, 24, 28]),
        ("every 2 weeks on Tue", [1, 15, 29]),
        ("first Mon of the month", [0, 28]),
        ("last Friday", [25]),
        ("every 10 days", [0, 10, 20, 30]),
        ("every 3 weeks", [0, 21]),
        ("twice a month", [0, 0, 28, 28]),
    ],
)
def test_a_series_has_its_occurrences_in_the_days_shown(text, days):
    visits = expanded(on_a_road([person()], [series(text, repeat_from=MONDAY)], days=31)).visits
    assert sorted(visit.dates[0] for visit in visits) == list(map(day, days))
    assert all(visit.id.startswith("S ") for visit in visits)
    assert read(REPEAT, REPEAT.text(read(REPEAT, text))) == read(REPEAT, text)


@pytest.mark.parametrize("text", ["sometimes", "9 per week", "every 0 days", "3"])
def test_what_is_no_way_to_repeat_is_refused(text):
    with pytest.raises(BadValueError):
        read(REPEAT, text)


def test_days_that_the_planner_chooses_lie_apart_also_from_last_weeks():
    project = Project(on_a_road([person(works_on=tuple(range(7)))], [series("3 per week", min_days_apart=3)], days=7))
    first = planned(project.week)
    assert sorted(start.date() for start in starts(first).values()) == [day(0), day(3), day(6)]
    second = planned(project.with_plan(first.plan).at(day(7)).week)
    assert (min(starts(second).values()).date() >= day(9), second.figures.planned, second.violations) == (True, 2, ())


def test_the_checker_refuses_two_of_a_series_on_one_day():
    loose = expanded(on_a_road([person()], [series("2 per week", min_days_apart=0)], days=7))
    strict = replace(loose, visits=tuple(replace(visit, min_days_apart=None) for visit in loose.visits))
    assert [violation.rule for violation in checked(strict, planned(loose).plan).violations] == ["series"]


def test_a_closure_pauses_a_series_one_is_skipped_and_links_hold_for_each_days_pair():
    link, closed = Link("S", "T", LinkKind.AFTER_END, 2 * HOUR), Site("5", closed_on=(day(1),))
    problem = on_a_road([person()], [series("daily"), series("daily", "T")], links=[link], sites=[closed], days=4)
    skipped = replace(expanded(problem).visit[f"T {day(2)}"], status=Status.CANCELLED)
    week = Project(problem.with_records([skipped])).week
    assert sorted(visit.id[0] + visit.id[-1] for visit in week.visits) == ["S4", "S6", "S7", "T4", "T7"]
    assert [(link.first, link.second) for link in week.links] == [(f"S {day(n)}", f"T {day(n)}") for n in (0, 3)]


def test_this_and_the_following_change_and_the_past_never_does():
    project = Project(on_a_road([person()], [series("daily")], days=3))
    split, following = split_series(project, Occurrence("S", Slot(day(1))))
    shorter = expanded(split.problem.with_records([replace(following, duration=60)]))
    assert {visit.date: visit.duration for visit in shorter.visits} == {day(0): HOUR, day(1): 60, day(2): 60}
    before = project.with_published(planned(project.week).plan)
    changed = replace(before, problem=before.problem.with_records([series("Fri", duration=60)]))
    after = edit("Edit", before, changed, at(2, 6)).project
    assert [(visit.date, visit.duration) for visit in after.week.visits] == [(day(0), HOUR), (day(1), HOUR)]


def test_a_price_on_further_people_keeps_last_weeks_face():
    people = [person("Far", "30"), person("Near", "0")]
    project = Project(on_a_road(people, [series("weekdays")], time_off=[TimeOff(at(0, 0), at(7, 0), "Near")], days=7))
    project = project.with_plan(planned(project.week).plan).at(day(7))
    assert set(project.last_weeks_rounds.attendance) == set(project.week.visit)

    def who(price):
        week = replace(project.week, settings=replace(project.week.settings, cost_per_further_person=price))
        return {name for present in planned(week).plan.attendance.values() for name, _ in present}

    assert (who(0.0), who(500.0)) == ({"Near"}, {"Far"})


PATTERNS = (
    "Mon-Thu 08:00-17:00; Fri 08:00-12:00",
    "Mon-Sat 07:00-11:00, 15:00-21:00",
    "Mon 09:00-13:00, 13:30-18:00; Tue-Wed 21:00-05:00; Fri",
    "Week 1 (from 2027-01-04): Mon-Wed 06:00-14:00; Week 2: Mon-Fri 14:00-22:00",
)


@pytest.mark.parametrize("text", PATTERNS)
def test_a_pattern_reads_back_as_it_was_written(text):
    assert WORKS_ON.text(read(WORKS_ON, text)) == text


def with_rotas(problem, seed):
    rng, sites = random.Random(seed), list(problem.site)
    people = [
        replace(
            e,
            works_on=read(WORKS_ON, rng.choice(PATTERNS[:2] if e.travel_from else PATTERNS)),
            work_from=8 * HOUR,
            work_to=17 * HOUR,
            skills=tuple(replace(s, until=day(1)) if rng.random() < 0.2 else s for s in e.skills),
            cost_per_hour=rng.choice((0.0, 20.0)),
            cost_per_day=rng.choice((0.0, 50.0)),
            cost_per_distance=rng.choice((None, 0.1)),
            min_rest=rng.choice((0, 0, 11 * HOUR)),
        )
        if rng.random() < 0.8
        else e
        for e in problem.employees
    ]
    shifts = [
        DatedShift(e.name, day(0), 10 * HOUR, 16 * HOUR, rng.choice(sites))
        for e in people
        if e.start and e.work_from < e.work_to and rng.random() < 0.3
    ]
    visits = [
        replace(v, series=rng.choice(("", "", "X", "Y")), min_days_apart=rng.choice((None, 2))) for v in problem.visits
    ]
    settings = replace(
        problem.settings, cost_per_further_person=rng.choice((0.0, 30.0)), cost_per_hour_of_drift=rng.choice((0.0, 5.0))
    )
    return replace(problem, employees=tuple(people), shifts=in_order(shifts), visits=tuple(visits), settings=settings)


@pytest.mark.parametrize("seed", range(120))
def test_the_checker_accepts_every_plan_and_every_replan_with_rotas_and_series(seed):
    problem = with_rotas(random_problem(seed), seed)
    result = planned(problem, 100, seed)
    assert result.violations == ()
    now = at(0, (9, 12, 16)[seed % 3], 10)
    assert planned(problem, 30, seed, StartingPoint(result.plan, result.plan, now)).violations == ()


def test_the_maintenance_month_goes_around_rotas_and_booked_series():
    site = Site("5", visits_per_year=12, last_visit=day(-29), duration=4 * HOUR, employee="Ann")
    booked = replace(series("Tue", employees=("Ann",)), duration=8 * HOUR)
    problem = on_a_road([person(), person("Bo", "9")], [booked], sites=[site], days=28)
    problem = replace(problem, shifts=(DatedShift("Ann", day(0)), DatedShift("Bo", day(0), 9 * HOUR, 12 * HOUR, "9")))
    month = plan_maintenance(problem, SearchLimit(iterations=100, threads=1))
    (regular,) = (visit for visit in month.accepted_in(problem).visits if not visit.repeat)
    assert (regular.date, month.checked.figures.planned, month.checked.violations) == (day(2), 5, ())


def test_hours_for_one_date_leave_the_other_days_as_they_were():
    usual = person(work_to=13 * HOUR, break_length=1800, travel_from=9 * HOUR)
    problem = replace(on_a_road([usual], []), shifts=(DatedShift("Ann", MONDAY, 8 * HOUR, 16 * HOUR),))
    assert problem.employee["Ann"].shifts_on(MONDAY + timedelta(1)) == (usual,)


def test_a_drive_that_time_off_brings_forward_leaves_room_for_the_break():
    ann = person(break_length=1800, break_from=12 * HOUR, break_until=13 * HOUR)
    visit = Visit("V", "54", earliest_start=15 * HOUR, latest_start=15 * HOUR)
    result = planned(on_a_road([ann], [visit], time_off=[TimeOff(at(0, 13), at(0, 15), "Ann")]))
    assert (result.figures.planned, result.violations) == (1, ())
