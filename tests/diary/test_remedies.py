"""What lets a visit in that fits nowhere. Ann works from 08:00 to 17:00, and site "10" is ten minutes from her home."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from core.actions.booking import book, find_slots
from core.model.clock import HOUR, MINUTE
from core.model.diary.project import Project
from core.model.planning.plan import Itinerary
from core.model.wanted.employee import TimeOff
from core.model.wanted.rota import DatedShift, UsualShift
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Visit
from core.planners.checked_plan import as_it_stands
from core.planners.edits import place_in
from core.planners.edits.concessions import (
    AnotherLeftOut,
    AnotherMoved,
    CalledIn,
    Evenings,
    Hours,
    Lesson,
    LongerDays,
    LongerShift,
    OtherDay,
    SomeoneElse,
    Training,
    WiderWindow,
)
from core.rules.violation import new_or_worse
from tests.diary.desk import Office, daily
from tests.diary.offices import day
from tests.problems import at, person, planned, random_problem, skills

USUAL = 8 * HOUR, 17 * HOUR
ALL_MONDAY = Visit("Long", "10", 8 * HOUR, skills("A1"), date=day(0), priority=1)


def fixed(name, hour, minute=0, on=0, minutes=60, **more):
    start = hour * HOUR + minute * MINUTE
    return Visit(name, "10", minutes * MINUTE, date=day(on), earliest_start=start, latest_start=start, **more)


def waiting(people, visits, new, *, publishes=False, **more):
    office = Office(people, visits or [Visit("Other", "10", date=day(4))], **more)
    office.plan(publishes=publishes)
    office.change(replace(office.project, problem=office.project.problem.with_records([new])))
    return office


def concessions(office, name="V"):
    answer = find_slots(office.project, office.now, name)
    for remedy in answer.remedies:
        after = book(office.project, office.now, answer, remedy).project
        assert as_it_stands(after.week, after.plan).violations == ()
        assert (place_in(after.plan, name), name in after.plan.held) == (remedy.offer.first, True)
    return [remedy.concession for remedy in answer.remedies]


def make(office, kind, name="V"):
    answer = find_slots(office.project, office.now, name)
    office.do(book, answer, next(remedy for remedy in answer.remedies if isinstance(remedy.concession, kind)))


def test_ten_minutes_late_comes_before_a_longer_shift_and_that_before_a_day_off():
    office = waiting([person(), person("Bo", "10", works_on=(1, 2))], [], fixed("V", 8))
    assert concessions(office) == [
        WiderWindow(10 * MINUTE, is_later=True),
        LongerShift((Hours("Ann", day(0), USUAL),), 15 * MINUTE, is_later=False),
        OtherDay(day(1), 1),
        CalledIn((Hours("Bo", day(0), (8 * HOUR, 9 * HOUR)),)),
    ]


@pytest.mark.parametrize(("minute", "early"), [(53, 5), (59, 10), (62, 15), (66, 30), (110, 60)])
def test_a_window_is_widened_by_the_smallest_step_that_is_enough(minute, early):
    office = waiting([person()], [], fixed("V", 15, minute))  # it must start by 15:50
    assert WiderWindow(early * MINUTE, is_later=False) in concessions(office)


def test_a_tea_call_is_never_offered_the_morning():
    afternoon = fixed("Long", 12, minutes=290, priority=1)
    office = waiting([person()], [afternoon], fixed("V", 15, minutes=30))
    starts = [remedy.offer.first.start for remedy in find_slots(office.project, office.now, "V").remedies]
    assert starts == [at(1, 15)]


def test_a_shift_is_made_longer_on_that_date_alone_and_what_that_pushes_is_said():
    told, call = Visit("Told", "5", 8 * HOUR, date=day(0)), Visit("Call", "5", date=day(0), latest_start=9 * HOUR)
    office = waiting([person()], [told], call, publishes=True)
    make(office, LongerShift, "Call")
    assert office.project.problem.shifts == (DatedShift("Ann", day(0), 8 * HOUR, 17 * HOUR + 15 * MINUTE),)
    assert office.project.problem.employee["Ann"].overtime == 0
    assert "Told now starts on Monday 4 January at 09:05, and not at 08:05." in office.notes


def test_of_a_split_day_only_one_shift_grows_and_the_other_stays():
    split = person(works_on=(UsualShift(0, (7 * HOUR, 11 * HOUR)), UsualShift(0, (16 * HOUR, 21 * HOUR))))
    office = waiting([split], [fixed("Tea", 17)], fixed("V", 10, 15))
    make(office, LongerShift)
    hours = [shift.hours for shift in office.project.problem.shifts]
    assert hours == [(7 * HOUR, 11 * HOUR + 30 * MINUTE), (16 * HOUR, 21 * HOUR)]


@pytest.mark.parametrize("whose", ["Ann", ""])
def test_nobody_is_called_in_out_of_time_off(whose):
    saturday = fixed("V", 10, on=5)
    assert CalledIn((Hours("Ann", day(5), (9 * HOUR + 45 * MINUTE, 11 * HOUR + 15 * MINUTE)),)) in concessions(
        waiting([person()], [], saturday)
    )
    office = waiting([person()], [], saturday, time_off=[TimeOff(at(5, 14), at(6, 0), whose)])
    assert concessions(office) == [OtherDay(day(4), -1)]


def test_a_day_off_in_the_rota_gives_way_to_the_hours_of_the_call():
    office = waiting([person()], [], fixed("V", 10))
    office.change(replace(office.project, problem=replace(office.project.problem, shifts=(DatedShift("Ann", day(0)),))))
    make(office, CalledIn)
    assert [shift.hours for shift in office.project.problem.shifts] == [(585 * MINUTE, 675 * MINUTE)]


def test_the_nearest_other_day_is_offered_though_a_further_one_is_cheaper():
    office = waiting([person(skills=skills("A1"))], [ALL_MONDAY, Visit("Near", "10", date=day(3))], fixed("V", 12))
    assert OtherDay(day(1), 1) in concessions(office)


@pytest.mark.parametrize(
    ("held", "lessons"),
    [
        ((), []),
        ((Skill("Male"),), []),
        ((Skill("A", 1),), [Lesson("Bo", Skill("A", 1), Skill("A", 2))]),
        ((Skill("A", 3, date(2026, 12, 31)),), [Lesson("Bo", Skill("A", 3, date(2026, 12, 31)), Skill("A", 3))]),
    ],
)
def test_training_is_offered_only_to_someone_whose_skill_is_too_low_or_has_expired(held, lessons):
    people = [person(skills=skills("A2")), person("Bo", skills=held)]
    long = replace(ALL_MONDAY, needs=skills("A2"))
    office = waiting(people, [long], Visit("V", "10", needs=skills("A2"), date=day(0)))
    assert [lesson for each in concessions(office) if isinstance(each, Training) for lesson in each.lessons] == lessons


def test_a_man_is_not_trained_in_female():
    people = [person(skills=(Skill("Female"), Skill("A"))), person("Bo")]
    office = waiting(people, [ALL_MONDAY], Visit("V", "10", needs=(Skill("Female"),), date=day(0)))
    assert concessions(office) == [
        LongerShift((Hours("Ann", day(0), USUAL),), 30 * MINUTE, is_later=True),
        LongerShift((Hours("Ann", day(0), USUAL),), 30 * MINUTE, is_later=False),
        OtherDay(day(1), 1),
    ]


def test_of_two_who_are_named_only_the_one_who_cannot_come_is_replaced():
    people = [person(), person("Bo"), person("Cy")]
    office = waiting(people, [], fixed("V", 10, employees=("Ann", "Bo")), time_off=[TimeOff(at(0, 0), at(1, 0), "Bo")])
    assert SomeoneElse(("Bo",)) in concessions(office)
    make(office, SomeoneElse)
    assert office.where("V")[0] == ["Ann", "Cy"]


def test_another_visit_moves_if_it_can():
    office = waiting(
        [person()], [Visit("Loose", "10", 8 * HOUR, due_date=day(0))], fixed("V", 12), cost_per_day_late=1.0
    )
    first = concessions(office)[0]
    assert (type(first), first.visit, first.to.start) == (AnotherMoved, "Loose", at(1, 8, 10))


@pytest.mark.parametrize(("priority", "is_offered"), [(1, False), (2, False), (3, True)])
def test_only_a_visit_of_lower_priority_is_left_out_and_that_comes_last(priority, is_offered):
    office = waiting([person()], [Visit("Long", "10", 8 * HOUR, date=day(0), priority=priority)], fixed("V", 12))
    assert (concessions(office)[-1] == AnotherLeftOut("Long", priority)) is is_offered
    if is_offered:
        make(office, AnotherLeftOut)
        assert [(left.visit, str(left.reason)[:17]) for left in office.project.plan.unplanned] == [
            ("Long", "It made way for V")
        ]


def test_a_remedy_changes_one_occurrence_and_never_puts_two_on_a_day():
    office = Office([person()], [daily(site="10", earliest_start=8 * HOUR, latest_start=8 * HOUR)])
    office.plan()
    assert not any(isinstance(each, OtherDay) for each in concessions(office, "Round 2027-01-05"))
    make(office, WiderWindow, "Round 2027-01-05")
    assert office.project.problem.visit["Round"].latest_start == 8 * HOUR
    assert [visit.latest_start - 8 * HOUR for visit in office.project.week.visits] == [0, 600, 0, 0, 0]


def test_a_visit_whose_time_is_over_today_can_be_given_tomorrow():
    office = Office([person()], [fixed("V", 9)])
    office.plan(publishes=True)
    office.now = at(0, 16)
    make(office, OtherDay)
    assert (office.where("V"), office.checked.violations) == ((["Ann"], at(1, 9)), ())


def test_evenings_are_said_to_last():
    office = waiting([person()], [], fixed("V", 20))
    make(office, Evenings)
    assert "Ann keeps these evenings for all days" in office.notes


def test_a_whole_crew_is_asked_to_stay():
    crew = [person(name, crew="One") for name in ("Al", "Bo")]
    office = waiting(crew, [], fixed("V", 16, people=2), crews=True)
    shifts = tuple(Hours(name, day(0), USUAL) for name in ("Al", "Bo"))
    assert LongerShift(shifts, 15 * MINUTE, is_later=True) in concessions(office)


@pytest.mark.parametrize("crews", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_whatever_is_offered_in_a_random_office_is_booked_as_offered_and_breaks_no_rule(seed, crews):
    result = planned(random_problem(seed, crews=crews), 100)
    project, now = Project(result.problem).with_plan(result.plan), at(-3, 9)
    before = as_it_stands(project.week, project.plan)
    movable = [name for name in before.plan.attendance if not before.plan.is_pinned(name)]
    for name in [*(left.visit for left in before.plan.unplanned[:3]), *movable[:1]]:
        answer = find_slots(project, now, name)
        choices = [*((offer, offer) for offer in answer.offers), *((each, each.offer) for each in answer.remedies)]
        for choice, offer in choices:
            booked = book(project, now, answer, choice).project
            after = as_it_stands(booked.week, booked.plan)
            assert new_or_worse(before.violations, after.violations) == []
            assert place_in(after.plan, name) == offer.first
            assert after.plan.attendance.keys() == offer.plan.attendance.keys()
            assert after.plan.cost.total - before.plan.cost.total == pytest.approx(offer.extra, abs=0.01)


def test_a_day_that_may_be_longer_is_offered_where_only_its_limit_is_in_the_way():
    office = waiting([person(max_time_per_day=4 * HOUR)], [], fixed("V", 9, minutes=4 * 60))
    assert LongerDays(("Ann",), 30 * MINUTE) in concessions(office)
    make(office, LongerDays)
    assert office.project.problem.employee["Ann"].max_time_per_day == 4.5 * HOUR
    assert "Ann may work such long days until" in office.notes


def test_a_booking_in_the_morning_leaves_the_evening_shift_alone_and_says_that_it_cuts_the_night_short():
    split = tuple(UsualShift(n, (a * HOUR, b * HOUR)) for n in range(2) for a, b in ((6, 12), (16, 23)))
    tea = Visit("Tea", "10", date=day(1), earliest_start=16 * HOUR, latest_start=19 * HOUR)
    office = waiting([person(works_on=split)], [fixed("Bed", 21), tea], fixed("V", 7, on=1))
    plan, later = office.project.plan, timedelta(minutes=40)
    steps = [
        replace(step, start=step.start + later, end=step.end + later) if step.start > at(1, 15) else step
        for step in plan.itinerary["Ann"].steps
    ]
    office.project = office.project.with_plan(plan.with_itineraries([Itinerary("Ann", tuple(steps))]))
    was, answer = office.where("Tea"), find_slots(office.project, office.now, "V")
    assert answer.short_nights(answer.offers[0]) == ["Ann has only 8 h 40 min of rest before Tuesday 5 January."]
    office.do(book, answer, answer.offers[0])
    assert office.where("Tea") == was and "8 h 40 min of rest" in office.notes
