"""Moving many visits as one step."""

import random
from dataclasses import replace
from datetime import timedelta

import pytest

from core.actions import placing, planning, rounds, swaps, telling
from core.actions.rearranging import Misfits, rearrange, tried
from core.actions.result import RefusedError
from core.actions.rounds import Share
from core.actions.suiting import hours_to_suit
from core.actions.swaps import Extent
from core.model.clock import HOUR, day_text
from core.model.diary.project import Project
from core.model.planning.plan import Pin
from core.model.planning.problem import Problem
from core.model.wanted.employee import TimeOff
from core.model.wanted.rota import DatedShift, UsualShift
from core.model.wanted.settings import Settings
from core.model.wanted.site import Site
from core.model.wanted.visit import Link, LinkKind, Visit
from core.planners.checked_plan import as_it_stands
from core.planners.edits import place_in
from storage.formats.style import Style
from storage.reports.wording.round_news import round_news
from storage.reports.wording.schedule import Schedule
from tests.diary.desk import QUICK, Office, daily
from tests.diary.offices import day
from tests.problems import at, person, random_problem, sample, skills


def job(name, site, hour, on=0, **more):
    more = {"date": day(on), "earliest_start": hour * HOUR, "latest_start": hour * HOUR} | more
    return Visit(name, site, **more)


def an_office(visits, people=None, **more):
    """Ann lives at 0 and Bo at 20, so each is given the visits near them."""
    office = Office(people or [person(), person("Bo", "20")], visits, **more)
    office.plan()
    return office


def two_mornings(**more):
    return an_office([job("A1", "1", 9, **more), job("A2", "2", 11), job("B1", "19", 9), job("B2", "18", 11)])


def who(office, *names):
    return ["+".join(office.where(name)[0]) for name in names]


def test_two_mornings_are_swapped_at_their_times_and_held():
    office = two_mornings()
    wanted = swaps.swapping(office.checked, rounds.day_of(office.checked, "Ann", day(0)), "Bo")
    outcome = tried(office.project, office.now, wanted)
    # Each drove 4 minutes, and now drives to 19 and back.
    assert (outcome.extra, outcome.misfits, outcome.broken) == (pytest.approx(2 * 38 - 2 * 4), {}, ())
    office.do(rearrange, wanted)
    assert [office.where(name) for name in ("A1", "B2")] == [(["Bo"], at(0, 9)), (["Ann"], at(0, 11))]
    assert (office.project.plan.held, office.checked.violations) == ({"A1", "A2", "B1", "B2"}, ())


@pytest.mark.parametrize(
    ("misfits", "has_it", "is_pinned"),
    [(Misfits.STAY, "Ann", False), (Misfits.UNPLANNED, "", False), (Misfits.EXCEPTIONS, "Bo", True)],
)
def test_a_visit_that_does_not_fit_is_named_with_its_reason(misfits, has_it, is_pinned):
    people = [person(skills=skills("G1")), person("Bo", "20")]
    office = an_office([job("Gas", "1", 9, needs=skills("G1")), job("Plain", "2", 11)], people)
    wanted = rounds.giving(office.checked, rounds.week_of(office.checked, "Ann"), "Bo")
    outcome = tried(office.project, office.now, wanted, misfits)
    assert (list(outcome.misfits), "G" in outcome.misfits["Gas"], bool(outcome.broken)) == (["Gas"], True, is_pinned)
    office.do(rearrange, wanted, misfits)
    assert (who(office, "Gas", "Plain"), office.project.plan.is_pinned("Gas")) == ([has_it, "Bo"], is_pinned)


def test_the_visits_of_whoever_gets_them_make_room_but_are_never_lost():
    visits = [job("A", "1", 9), job("Clash", "2", 13), job("B", "19", 9, latest_start=11 * HOUR), job("C", "19", 13)]
    office = an_office(visits)
    office.do(rearrange, rounds.giving(office.checked, rounds.week_of(office.checked, "Ann"), "Bo"))
    assert who(office, "A", "Clash", "B", "C") == ["Bo", "Ann", "Bo", "Bo"]
    assert (office.where("B")[1], "Clash does not fit" in office.notes) == (at(0, 10, 18), True)


def test_only_the_chosen_share_of_a_shared_visit_is_handed_over():
    people = [person(), person("Bo", "2"), person("Cy", "20")]
    office = an_office([job("Lift", "1", 9, people=2)], people)
    office.do(rearrange, rounds.giving(office.checked, [Share("Lift", "Ann")], "Cy"))
    assert office.where("Lift") == (["Bo", "Cy"], at(0, 9))


def test_a_linked_visit_keeps_its_people_when_the_other_is_handed_over():
    people = [person(), person("Bo", "5"), person("Cy", "20")]
    links = [Link("First", "Second", LinkKind.TOGETHER)]
    office = an_office([job("First", "1", 9), job("Second", "5", 9)], people, links=links)
    office.do(rearrange, rounds.giving(office.checked, [Share("First", "Ann")], "Cy"))
    assert (who(office, "First", "Second"), office.checked.violations) == (["Cy", "Bo"], ())


@pytest.mark.parametrize("to", [3, 10])
def test_a_day_moves_to_another_day_of_any_week_and_takes_its_dates_along(to):
    bound = job("Bound", "3", 14, date=None, latest_date=day(0))
    office = an_office([job("A", "1", 9), bound, daily(earliest_start=11 * HOUR, latest_start=16 * HOUR)])
    office.do(rearrange, rounds.giving(office.checked, rounds.day_of(office.checked, "Ann", day(0)), day=day(to)))
    assert (office.where("A"), office.where("Bound")[1]) == ((["Ann"], at(to, 9)), at(0, 14))
    assert office.where("Round 2027-01-04")[1].date() == office.project.problem.visit["A"].date == day(to)
    assert "It may not be after Monday 4 January" in office.notes
    assert (office.project.problem.first_day, office.checked.violations) == (day(0), ())


def test_a_swap_of_an_early_and_a_late_shift_can_swap_the_hours_too():
    early, late = (UsualShift(0, (a * HOUR, b * HOUR)) for a, b in ((7, 12), (14, 20)))
    people = [person(works_on=(early,)), person("Bo", "20", works_on=(late,))]
    office = an_office([job("Morning", "1", 9), job("Tea", "19", 17)], people)
    wanted = swaps.swapping(office.checked, [Share("Morning", "Ann"), Share("Tea", "Bo")])
    with pytest.raises(RefusedError, match="Nothing is moved"):
        office.do(rearrange, wanted)
    office.do(rearrange, wanted.with_hours_changed(True))
    assert (who(office, "Morning", "Tea"), office.checked.violations) == (["Bo", "Ann"], ())
    assert "Ann works 14:00-20:00 on Monday 4 January. Bo works 07:00-12:00 on Monday 4 January." in office.notes


@pytest.mark.parametrize(("hour", "is_said"), [(21, True), (17, False)])
def test_a_short_night_that_a_move_makes_is_said(hour, is_said):
    long = (UsualShift(0, (6 * HOUR, 23 * HOUR)), UsualShift(1, (6 * HOUR, 23 * HOUR)))
    people = [person(works_on=long), person("Bo", "20", works_on=long)]
    office = an_office([job("Early", "1", 7, on=1), job("Late", "19", hour, employees=("Bo",))], people)
    office.do(rearrange, rounds.giving(office.checked, [Share("Late", "Bo")], "Ann"))
    assert ("Ann has only 8 h 40 min of rest before Tuesday 5 January." in office.notes, "of rest" in office.notes) == (
        is_said,
        is_said,
    )


def test_a_swap_takes_nothing_from_the_afternoon_of_someone_who_is_free_that_morning():
    people = [person(works_on=(UsualShift(0, (8 * HOUR, 12 * HOUR)),)), person("Bo", "20")]
    office = an_office([job("Morning", "1", 9), job("Afternoon", "19", 14)], people)
    assert swaps.in_the_same_time(office.checked, [Share("Morning", "Ann")], "Bo") == []


@pytest.mark.parametrize(
    ("extent", "theirs"),
    [("VISITS", ["B1"]), ("SHIFTS", ["B1", "B2"]), ("DAYS", ["B1", "B2"]), ("WEEK", ["B1", "B2", "B3"])],
)
def test_a_swap_reaches_as_far_as_was_asked(extent, theirs):
    office = an_office([job("A", "1", 9), job("B1", "19", 9), job("B2", "19", 14), job("B3", "19", 9, on=3)])
    shares = [Share("A", "Ann")]
    assert [share.visit for share in swaps.in_the_same_time(office.checked, shares, "Bo", Extent[extent])] == theirs
    assert swaps.likely_extent(office.checked, shares) is Extent.VISITS


def test_a_day_is_shared_out_among_the_others_and_a_partner_stays():
    people = [person(), person("Bo", "20"), person("Cy", "25")]
    visits = [job("Alone", "1", 9), job("Pair", "1", 13, people=2), job("Named", "1", 15, employees=("Ann",))]
    office = an_office([*visits, job("Theirs", "20", 9, employees=("Bo",))], people)
    assert sorted(office.where("Pair")[0]) == ["Ann", "Bo"]
    office.do(rearrange, rounds.sharing_out(office.checked, rounds.day_of(office.checked, "Ann", day(0))))
    assert [sorted(office.where(name)[0]) for name in ("Alone", "Pair", "Named")] == [["Cy"], ["Bo", "Cy"], ["Ann"]]
    assert ("asks for Ann by name" in office.notes, office.checked.violations) == (True, ())


def test_planning_just_one_visit_finds_a_place_as_cheap_as_giving_it_to_anyone():
    problem, now = sample("consultants"), at(-3, 9)
    project = planning.plan(Project(problem), now, QUICK).project
    idle = [replace(each, name=f"New {each.name}") for each in problem.employees]
    project = replace(project, problem=project.problem.with_records(idle))
    checked = as_it_stands(project.week, project.plan)
    for visit in sorted(checked.plan.attendance)[:8]:
        shares = [Share(visit, name) for name in checked.plan.team(visit)]
        own, given = (tried(project, now, w(checked, shares)) for w in (rounds.planning_just, rounds.sharing_out))
        assert own.extra <= min(0, given.extra) + 0.01, visit


def test_planning_just_a_long_visit_finds_a_cheaper_colleague_who_has_no_visits_near_it():
    crowd = [person(f"Near {n}", "1", cost_per_day=100.0) for n in range(30)]
    office = an_office([Visit("Audit", "1", 16 * HOUR), Visit("Elsewhere", "9", date=day(4))], crowd)
    far = person("Far", "9", work_from=7 * HOUR, work_to=18 * HOUR)
    office.change(replace(office.project, problem=office.project.problem.with_records([far])))
    office.do(rearrange, rounds.planning_just(office.checked, [Share("Audit")]))
    assert who(office, "Audit") == ["Far"]


def test_planning_just_a_round_moves_all_of_it_where_no_single_visit_would_pay():
    calls = [Visit(f"Call {n}", "1", HOUR // 4, date=day(0)) for n in range(32)]
    office = an_office(calls, [person("Dear", "1", cost_per_day=100.0), person("Cheap", "9", works_on=(4,))])
    office.change(replace(office.project, problem=office.project.problem.with_records([person("Cheap", "9")])))
    office.do(rearrange, rounds.planning_just(office.checked, rounds.week_of(office.checked, "Dear")))
    assert set(who(office, *(call.id for call in calls))) == {"Cheap"}


def test_a_fixed_employee_follows_and_that_is_said():
    office = an_office([job("A", "1", 9, employees=("Ann",))])
    office.do(rearrange, rounds.giving(office.checked, [Share("A", "Ann")], "Bo"))
    assert (office.project.problem.visit["A"].employees, who(office, "A")) == (("Bo",), ["Bo"])
    assert "The Employee is changed" in office.notes


def test_what_has_begun_or_is_pinned_stays_and_nobody_is_sent_into_the_past():
    visits = [job("Begun", "1", 9), job("Soon", "1", 10, latest_start=16 * HOUR), job("Pinned", "2", 15)]
    office = an_office(visits, [person(), person("Bo", "60")])
    office.do(placing.toggle_pin, Pin("Pinned"))
    office.do(planning.publish)
    office.now = at(0, 9, 30)
    office.do(rearrange, rounds.giving(office.checked, rounds.week_of(office.checked, "Ann"), "Bo"))
    assert who(office, "Begun", "Soon", "Pinned") == ["Ann", "Bo", "Ann"]
    assert office.where("Soon")[1] == at(0, 10, 29)  # 59 minutes from his home


def test_planning_just_these_leaves_every_other_visit_with_its_people():
    office = two_mornings()
    office.do(rearrange, swaps.swapping(office.checked, rounds.week_of(office.checked, "Ann"), "Bo"))
    office.change(replace(office.project, problem=office.project.problem.with_records([job("New", "1", 15)])))
    office.do(rearrange, rounds.planning_just(office.checked, [Share("New")]))
    assert who(office, "New", "A1", "B1") in (["Ann", "Bo", "Ann"], ["Bo", "Bo", "Ann"])
    office.do(rearrange, rounds.planning_just(office.checked, [Share(name) for name in ("A1", "A2", "B1", "B2")]))
    assert (who(office, "A1", "A2", "B1", "B2"), office.project.plan.held) == (["Ann", "Ann", "Bo", "Bo"], frozenset())


def test_many_are_unplanned_and_held_in_one_step():
    office = two_mornings()
    office.do(rearrange, rounds.unplanning(office.checked, rounds.week_of(office.checked, "Ann")))
    office.do(placing.hold, office.keys("A1", "B1", "B2"))
    assert (office.project.plan.itinerary["Ann"].steps, office.project.plan.held) == ((), {"B1", "B2"})


def test_time_off_is_not_overruled_by_other_hours():
    office = an_office([job("A", "1", 9)], time_off=[TimeOff(at(0, 0), at(1, 0), "Bo")])
    wanted = rounds.giving(office.checked, [Share("A", "Ann")], "Bo").with_hours_changed(True)
    assert tried(office.project, office.now, wanted).misfits == {"A": "Bo has time off on Monday 4 January."}


@pytest.fixture(scope="module")
def a_trip():
    """The longest in the consultants' sample, and a newcomer who is just like its traveller."""
    project = planning.plan(Project(sample("consultants")), at(-3, 9), QUICK).project
    checked = as_it_stands(project.week, project.plan)
    trip = max((rounds.trip_on(checked, name, day(1)) for name in project.problem.employee), key=len)
    newcomer = replace(project.problem.employee[trip[0].employee], name="Newcomer")
    project = replace(project, problem=project.problem.with_records([newcomer]))
    assert len(trip) > 2
    return project, as_it_stands(project.week, project.plan), trip


@pytest.mark.parametrize("is_off", [False, True])
def test_a_whole_trip_is_handed_to_a_colleague_with_its_flights_and_nights(a_trip, is_off):
    project, checked, trip = a_trip
    wanted = replace(rounds.giving(checked, trip, "Newcomer"), frees_the_giver=is_off)
    after = rearrange(project, at(-3, 9), wanted).project
    result = as_it_stands(after.week, after.plan)
    assert [share.visit for share in rounds.week_of(result, "Newcomer")] == [share.visit for share in trip]
    assert (result.violations, result.figures.flights) == ((), checked.figures.flights)
    assert not [step for step in result.plan.itinerary[trip[0].employee].steps if step.start.date() == day(1)]


def test_a_trip_that_is_put_off_to_a_week_without_a_plan_breaks_no_rule_there(a_trip):
    project, checked, trip = a_trip
    wanted = rounds.giving(checked, trip, day=rounds.first_day_of(checked, trip) + timedelta(7))
    outcome = tried(project, at(-3, 9), replace(wanted, moves_limits=True))
    assert (len(outcome.moved), outcome.broken, outcome.result.project.plan.baselines) == (len(trip), (), None)


def test_a_range_of_dates_moves_along_if_that_is_asked_for():
    office = an_office([job("A", "1", 9, date=None, earliest_date=day(0), latest_date=day(0))])
    office.do(rearrange, replace(rounds.giving(office.checked, [Share("A", "Ann")], day=day(8)), moves_limits=True))
    assert (office.where("A")[1], office.project.problem.visit["A"].dates) == (at(8, 9), (day(8), day(8)))


def some_rearrangement(rng, checked):
    names, days = list(checked.problem.employee), checked.problem.days
    name, other = rng.choice(names), rng.choice(names)
    shares = rng.choice([rounds.week_of(checked, name), rounds.trip_on(checked, name, rng.choice(days))])
    waiting = [Share(left.visit) for left in checked.plan.unplanned]
    choices = [
        lambda: rounds.giving(checked, shares + waiting[:2], other),
        lambda: rounds.giving(checked, shares, rng.choice(["", other]), rng.choice(days)),
        lambda: rounds.planning_just(checked, shares + waiting),
        lambda: rounds.sharing_out(checked, shares),
        *[lambda: swaps.swapping(checked, shares, other)] * (other != name),
    ]
    return rng.choice(choices)().with_hours_changed(rng.random() < 0.3) if shares else None


@pytest.mark.parametrize("seed", range(40))
def test_in_random_weeks_no_rule_is_broken_and_no_other_visit_changes_hands(seed):
    rng, now = random.Random(seed), at(-3, 9)
    project = planning.plan(Project(random_problem(seed, crews=seed % 5 == 0)), now, QUICK).project
    for _ in range(4):
        before = as_it_stands(project.week, project.plan)
        if not (wanted := some_rearrangement(rng, before)):
            continue
        outcome = tried(project, now, wanted)
        project = outcome.result.project
        after = as_it_stands(project.week, project.plan)
        assert (outcome.broken, after.violations) == ((), ())
        wishes = {each.visit: each for each in wanted.placings if each.visit in outcome.moved}
        for visit in before.plan.attendance:
            was, place = place_in(before.plan, visit), place_in(project.at(day(0), 28).plan, visit)
            assert place
            if visit in wishes:
                assert set(wishes[visit].team) <= set(place.team)
            elif not before.problem.settings.crews and any(each.team for each in wanted.placings):
                assert (place.team, place.start.date()) == (was.team, was.start.date())


def shifts(day_of_the_week, *spans):
    return tuple(UsualShift(day_of_the_week, (a * HOUR, b * HOUR)) for a, b in spans)


@pytest.mark.parametrize("spans", [((7, 12), (16, 21)), ((8, 10), (17, 30))])
def test_days_off_are_swapped_whole_also_with_split_shifts_and_nights(spans):
    people = [person(works_on=shifts(0, *spans)), person("Bo", "20", works_on=shifts(2, *spans))]
    visits = [job(f"{name}{hour}", "1", hour, on) for name, on in (("A", 0), ("B", 2)) for hour in (8, 18)]
    office = an_office(
        [
            visit.but(earliest_start=visit.earliest_start + 1800, latest_start=visit.latest_start + 1800)
            for visit in visits
        ],
        people,
    )
    shares = [*rounds.week_of(office.checked, "Ann"), *rounds.week_of(office.checked, "Bo")]
    office.do(rearrange, swaps.swapping(office.checked, shares).with_hours_changed(True))
    assert (who(office, "A8", "A18", "B8", "B18"), office.checked.violations) == (["Bo", "Bo", "Ann", "Ann"], ())
    assert {step.start.date() for step in office.project.plan.itinerary["Ann"].steps} == {day(2)}


def test_hours_for_a_day_weeks_ahead_are_added_to_those_that_it_has():
    office = an_office([job("A", "1", 9)])
    evening = DatedShift("Ann", day(19), 18 * HOUR, 22 * HOUR)
    office.change(replace(office.project, problem=replace(office.project.problem, shifts=(evening,))))
    office.do(rearrange, rounds.giving(office.checked, [Share("A", "Ann")], day=day(19)).with_hours_changed(True))
    assert [shift.hours for shift in office.project.problem.shifts] == [(8 * HOUR, 17 * HOUR), evening.hours]


def test_a_visit_that_is_unplanned_since_it_does_not_fit_keeps_all_its_data_but_the_date():
    gas = job("Gas", "1", 9, needs=skills("G1"), employees=("Ann",))
    office = an_office([gas, job("Plain", "2", 11)], [person(skills=skills("G1")), person("Bo", "20")])
    wanted = rounds.giving(office.checked, rounds.week_of(office.checked, "Ann"), "Bo", day(1))
    office.do(rearrange, wanted, Misfits.UNPLANNED)
    assert (who(office, "Gas", "Plain"), office.project.problem.visit["Gas"]) == (["", "Bo"], gas.but(date=day(1)))


def test_whoever_gives_a_shift_away_can_be_off_for_it():
    office = an_office(
        [job("A", "1", 9), job("Tea", "1", 17)],
        [person(works_on=shifts(0, (7, 12), (16, 21))), person("Bo", "20", work_to=21 * HOUR)],
    )
    office.do(rearrange, replace(rounds.giving(office.checked, [Share("Tea", "Ann")], "Bo"), frees_the_giver=True))
    assert ([shift.hours for shift in office.project.problem.shifts], office.checked.violations) == (
        [(7 * HOUR, 12 * HOUR)],
        (),
    )


def test_a_told_visit_that_goes_to_next_week_is_called_moved_and_not_dropped():
    office = an_office([job("A", "1", 9)])
    office.do(planning.publish)
    office.do(telling.tell, [each.visit for each in telling.announcements(office.project)])
    office.do(rearrange, rounds.giving(office.checked, [Share("A", "Ann")], day=day(9)))
    assert "No longer at the time" in office.notes and "Nobody comes" not in office.notes
    assert news_for(office, "Ann") == ["Moved: 1 is now on Wed 13 Jan, not Mon 4 Jan 09:00\N{EN DASH}10:00."]


def test_an_early_and_a_late_day_are_swapped_by_naming_the_colleague_and_each_is_told_their_new_hours():
    people = [person(works_on=shifts(0, (7, 14))), person("Bo", "20", works_on=shifts(0, (14, 22)))]
    office = an_office([job("Morning", "1", 9), job("Tea", "19", 17)], people)
    office.do(planning.publish)
    office.do(rearrange, swaps.swapping(office.checked, [Share("Morning", "Ann")], "Bo").with_hours_changed(True))
    assert who(office, "Morning", "Tea") == ["Bo", "Ann"]
    assert news_for(office, "Ann")[0].replace("\N{EN DASH}", "-") == (
        "Other hours: on Mon 4 Jan you now work 16:41-18:19, not 08:59-10:01."
    )


def news_for(office, name):
    return round_news(Schedule(office.checked), name, office.project.published_plan, Style())


def test_someone_whose_day_goes_to_a_colleague_is_told_that_they_are_off():
    office = an_office([job("A", "1", 9)])
    office.do(planning.publish)
    office.do(rearrange, replace(rounds.giving(office.checked, [Share("A", "Ann")], "Bo"), frees_the_giver=True))
    assert news_for(office, "Ann")[0] == "Day off: you no longer work on Mon 4 Jan."


def test_an_earlier_start_of_the_second_shift_is_not_called_the_start_of_the_day():
    people = [person(works_on=shifts(0, (7, 12), (17, 21))), person("Bo", "20", works_on=shifts(0, (16, 21)))]
    office = an_office([job("Morning", "1", 9), job("Bed", "1", 19), job("Tea", "20", 16, duration=HOUR // 2)], people)
    office.do(planning.publish)
    office.change(
        replace(
            office.project,
            problem=replace(
                office.project.problem,
                shifts=(
                    DatedShift("Ann", day(0), 7 * HOUR, 12 * HOUR),
                    DatedShift("Ann", day(0), 15 * HOUR, 21 * HOUR),
                ),
            ),
        )
    )
    office.do(rearrange, rounds.giving(office.checked, [Share("Tea", "Bo")], "Ann"))
    assert news_for(office, "Ann")[0].startswith("Longer hours: your evening shift on Mon 4 Jan now begins at 15:40")


def test_a_day_is_swapped_for_the_whole_night_shift_that_begins_on_it():
    nights = {"Monday early": (1, 2), "Tuesday late": (1, 23), "Tuesday early": (2, 2)}
    visits = [
        Visit(n, "19", date=day(d), earliest_start=h * HOUR, latest_start=h * HOUR) for n, (d, h) in nights.items()
    ]
    staff = [person(), person("Bo", "20", work_from=22 * HOUR, work_to=6 * HOUR)]
    office = an_office(
        [Visit("Day", "1", date=day(1), earliest_start=10 * HOUR, latest_start=10 * HOUR), *visits], staff
    )
    theirs = swaps.in_the_same_time(
        office.checked, rounds.day_of(office.checked, "Ann", day(1)), "Bo", swaps.Extent.DAYS
    )
    assert [share.visit for share in theirs] == ["Tuesday late", "Tuesday early"]


@pytest.mark.parametrize("to", [1, 8])
def test_a_visit_that_is_unplanned_since_it_does_not_fit_its_new_day_waits_for_that_day(to):
    office = an_office([job("A", "1", 9), Visit("Full", "1", 9 * HOUR, date=day(to))], [person(start="1")])
    office.show(to - 1)
    office.plan()
    office.show(0)
    office.do(rearrange_or_unplan, rounds.giving(office.checked, [Share("A", "Ann")], "", day(to)))
    assert f"move along for A, to {day_text(day(to))}" in office.notes
    assert office.project.problem.visit["A"].date == day(to)
    assert not office.project.diary.days_of(*office.keys("A"))


def rearrange_or_unplan(project, now, wanted):
    return tried(project, now, wanted, Misfits.UNPLANNED).result


def test_a_visit_of_a_draft_that_shifts_to_make_room_is_named():
    loose = Visit("Loose", "2", date=day(0), employees=("Bo",))
    office = an_office([job("A", "1", 9, employees=("Ann",)), loose])
    assert office.where("Loose")[1] == at(0, 8, 18)
    office.do(rearrange, rounds.giving(office.checked, [Share("A", "Ann")], "Bo"))
    assert "Loose now starts on Monday 4 January at 10:01, and not at 08:18." in office.notes


def test_the_reason_of_a_visit_that_was_left_out_says_when_a_move_may_have_made_room():
    visits = [Visit(name, "1", 8 * HOUR, date=day(0), priority=n + 1) for n, name in enumerate("AB")]
    office = an_office(visits, [person()])
    assert "may be room now" not in str(office.project.plan.unplanned[0].reason)
    office.do(rearrange, rounds.giving(office.checked, [Share("A", "Ann")], "", day(1)))
    assert str(office.project.plan.unplanned[0].reason).startswith("Visits have moved, so there may be room now.")


def test_an_unplanned_visit_that_does_not_fit_another_week_waits_there_unless_it_may_not_be_on_that_day():
    gas = job("A", "1", 11, needs=skills("G1"))
    office = an_office([job("Other", "1", 9), gas, gas.but(id="B", not_on=(day(8),))])
    office.do(rearrange_or_unplan, rounds.giving(office.checked, [Share("A"), Share("B")], "Ann", day(8)))
    assert [office.project.problem.visit[name].date for name in "AB"] == [day(8), day(0)]


def on_trips(visits, *homes):
    towns = {"Atlanta": (33.75, -84.39), "Nashville": (36.16, -86.78), "Philadelphia": (39.95, -75.17)}
    towns |= {"Denver": (39.74, -104.99), "Chattanooga": (35.05, -85.31)}
    limits = {"max_flights": 4, "max_nights": 4, "max_time_per_day": 12 * HOUR, "min_rest": 11 * HOUR}
    people = [person(name, home, travel_from=6 * HOUR, travel_until=22 * HOUR, **limits) for name, home in homes]
    sites = tuple(Site(name, latitude=point[0], longitude=point[1]) for name, point in towns.items())
    problem = Problem(tuple(people), sites, tuple(visits), settings=Settings(day(0), days=5))
    project = planning.plan(Project(problem), at(-3, 9), QUICK).project
    return project, as_it_stands(project.week, project.plan)


def test_a_traveller_who_would_stay_over_is_refused_for_the_true_limit_and_an_exception_keeps_the_hotel():
    visits = [Visit(name, "Philadelphia", 8 * HOUR, date=day(n)) for name, n in (("A", 2), ("B", 3))]
    project, checked = on_trips(visits, ("Ann", "Atlanta"))
    wanted = rounds.giving(checked, [Share("B", "Ann")], day=day(4))
    assert "Friday 8 January: the day lasts" in tried(project, at(-3, 9), wanted).misfits["B"]
    outcome = tried(project, at(-3, 9), wanted, Misfits.EXCEPTIONS)
    flights = [step for step in outcome.result.project.plan.itinerary["Ann"].steps if step.is_flight]
    assert (len(outcome.broken), len(flights)) == (1, 2)


def test_an_exception_on_one_trip_leaves_another_trip_as_it_is():
    stops = ("First", 4, 0), ("A", 3, 2), ("B", 8, 3)
    visits = [Visit(name, "Philadelphia", hours * HOUR, date=day(n)) for name, hours, n in stops]
    visits[0] = visits[0].but(site="Chattanooga", duration=8 * HOUR)
    project, checked = on_trips(visits, ("Ann", "Atlanta"))
    outcome = tried(project, at(-3, 9), rounds.giving(checked, [Share("B", "Ann")], day=day(4)), Misfits.EXCEPTIONS)
    was, now = (
        [s for s in p.plan.itinerary["Ann"].steps if s.start < at(1, 0)] for p in (project, outcome.result.project)
    )
    assert was == now and all("Friday" in rule for rule in outcome.broken) and len(outcome.broken) == 1


def test_a_trip_that_a_colleague_would_begin_by_car_and_go_on_by_plane_is_refused_for_the_car():
    stops = ("A", "Nashville", 8, 1), ("B", "Philadelphia", 4, 2), ("C", "Philadelphia", 6, 3)
    visits = [Visit(name, town, hours * HOUR, date=day(n), employees=("Ann",)) for name, town, hours, n in stops]
    visits[1] = visits[1].but(latest_start=10 * HOUR + 1800)
    project, checked = on_trips(visits, ("Ann", "Denver"), ("Bo", "Chattanooga"))
    outcome = tried(project, at(-3, 9), rounds.giving(checked, rounds.week_of(checked, "Ann"), "Bo"))
    assert outcome.misfits["B"].startswith("Bo would be away by car, and has to bring it home before flying.")


def test_a_morning_that_was_picked_visit_by_visit_goes_for_all_of_the_others_morning():
    mine = [job("A1", "1", 8, latest_start=9 * HOUR), job("A2", "2", 10), job("A3", "2", 14)]
    office = an_office([*mine, job("B1", "19", 9), job("B2", "18", 11), job("B3", "18", 13)])
    shares = [Share("A1", "Ann"), Share("A2", "Ann")]
    office.do(rearrange, swaps.swapping(office.checked, shares, "Bo", swaps.likely_extent(office.checked, shares)))
    assert who(office, "A1", "A2", "A3", "B1", "B2", "B3") == ["Bo", "Bo", "Ann", "Ann", "Ann", "Bo"]


def test_visits_that_start_in_the_morning_and_fill_the_day_are_no_morning():
    office = an_office([job("A1", "1", 9), job("A2", "2", 11, duration=5 * HOUR)])
    assert swaps.likely_extent(office.checked, [Share("A1", "Ann"), Share("A2", "Ann")]) is Extent.SHIFTS


def test_a_visit_keeps_its_time_if_its_new_traveller_can_come_the_day_before():
    visit = Visit("A", "Philadelphia", 4 * HOUR, date=day(1), employees=("Ann",))
    project, checked = on_trips([visit], ("Ann", "Philadelphia"), ("Bo", "Atlanta"))
    after = rearrange(project, at(-3, 9), rounds.giving(checked, [Share("A", "Ann")], "Bo")).project
    assert place_in(after.plan, "A").start == place_in(project.plan, "A").start == at(1, 8)
    assert as_it_stands(after.week, after.plan).violations == ()


def test_no_day_of_a_trip_that_goes_on_is_taken_off_the_rota():
    stops = ("A", "Philadelphia", 1), ("B", "Nashville", 2)
    visits = [Visit(name, town, 4 * HOUR, date=day(n), employees=("Ann",)) for name, town, n in stops]
    project, checked = on_trips(visits, ("Ann", "Denver"), ("Bo", "Philadelphia"))
    for wanted in (rounds.giving(checked, [Share("A", "Ann")], "Bo"), rounds.planning_just(checked, [Share("A")])):
        assert not hours_to_suit(project, checked, replace(wanted, frees_the_giver=True), wanted.placings)


@pytest.mark.parametrize("hours", [8, 14])
def test_a_missing_skill_is_the_reason_also_on_a_trip_and_an_exception_breaks_only_that(hours):
    project, _ = on_trips([], ("Ann", "Denver"), ("Bo", "Atlanta"))
    audit = Visit("A", "Philadelphia", hours * HOUR, date=day(1), needs=skills("G1"))
    problem = project.problem.with_records([audit, replace(project.problem.employee["Ann"], skills=skills("G1"))])
    project = planning.plan(Project(problem), at(-3, 9), QUICK).project
    wanted = rounds.giving(as_it_stands(project.week, project.plan), [Share("A", "Ann")], "Bo")
    assert tried(project, at(-3, 9), wanted).misfits == {"A": "It needs G, which Bo cannot cover."}
    (broken,) = tried(project, at(-3, 9), wanted, Misfits.EXCEPTIONS).broken
    assert "which Bo cannot cover" in broken
