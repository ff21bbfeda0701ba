"""Changes that last: regulars, and a series' time of day."""

from dataclasses import replace
from datetime import time

import pytest

from core.actions import attempt, booking, outcomes, rounds, telling
from core.actions.lasting import NewTime, end_regulars, fix_time, keep_as_booked, make_regular
from core.actions.looking_up import Index, agenda_of_employee, agenda_of_site
from core.actions.rearranging import rearrange
from core.actions.result import RefusedError
from core.actions.rounds import Share
from core.actions.series import split_series
from core.model.clock import HOUR
from core.model.wanted.employee import TimeOff
from core.model.wanted.rota import UsualShift
from core.model.wanted.site import Opening
from core.model.wanted.visit import Status, Visit
from core.planners.edits import rearranged
from storage.project.file import create_project, load_project
from storage.spreadsheets.columns import EMPLOYEES
from tests.diary.desk import Office, daily
from tests.diary.offices import day, repeat
from tests.problems import at, person

TUESDAY = "Round 2027-01-05"


def round_on(n):
    return f"Round {day(n)}"


@pytest.fixture
def office():
    """Ann lives next door, but Bo is made the regular on Tuesdays. The second week is planned by then."""
    office = Office([person(), person("Bo", "20")], [daily(site="1", earliest_start=9 * HOUR, latest_start=10 * HOUR)])
    for first in (7, 0):
        office.show(first)
        office.plan()
    office.do(rearrange, rounds.giving(office.checked, [Share(TUESDAY, "Ann")], "Bo"))
    office.do(make_regular, office.keys(TUESDAY))
    return office


def who(office, *days):
    return ["+".join(office.where(round_on(n))[0]) for n in days]


def plan_the_third_week(office):
    office.show(14)
    office.plan()


def test_a_regular_gets_that_weekday_in_weeks_that_are_planned_and_in_those_to_come(office):
    assert (who(office, 7, 8, 9), office.project.problem.first_day) == (["Ann", "Bo", "Ann"], day(0))
    plan_the_third_week(office)
    assert (who(office, 14, 15, 16), office.checked.violations) == (["Ann", "Bo", "Ann"], ())


def test_someone_else_goes_when_the_regular_is_off(office):
    off = TimeOff(at(15, 0), at(16, 0), "Bo")
    office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    plan_the_third_week(office)
    assert (who(office, 15), office.notes) == (["Ann"], "")


def test_someone_else_goes_when_the_regular_has_no_room_and_that_is_said(office):
    more = {"date": day(15), "earliest_start": 9 * HOUR, "latest_start": 9 * HOUR, "employees": ("Bo",), "priority": 1}
    office.change(
        replace(office.project, problem=office.project.problem.with_records([Visit("Long", "20", 4 * HOUR, **more)]))
    )
    plan_the_third_week(office)
    assert (who(office, 15), office.where("Long")[0]) == (["Ann"], ["Bo"])
    assert "Not with their regulars" in office.notes


def test_regulars_outlast_a_new_name_a_split_and_the_file_until_they_are_ended(office, tmp_path):
    office.type(EMPLOYEES, "Bo", name="Bob")
    office.project, later = split_series(office.project, *office.keys(round_on(10)))
    create_project(tmp_path / "office.fieldweek", office.project)
    office.project = load_project(tmp_path / "office.fieldweek")
    plan_the_third_week(office)
    assert office.where(f"{later.id} {day(15)}")[0] == ["Bob"]
    office.do(end_regulars, office.keys(TUESDAY))
    office.plan()
    assert office.where(f"{later.id} {day(15)}")[0] == ["Ann"]


def test_a_single_job_cannot_be_made_regular():
    office = Office([person()], [Visit("Job", "1")])
    office.plan()
    with pytest.raises(RefusedError, match="series"):
        office.do(make_regular, office.keys("Job"))


def test_a_new_time_holds_from_that_visit_on_with_the_same_people(office):
    office.do(fix_time, *office.keys(round_on(2)), time(15))
    assert [office.where(round_on(n))[1].hour for n in (1, 2, 4, 8)] == [9, 15, 15, 15]
    assert (who(office, 8, 9), office.checked.violations, office.project.plan.held) == (["Bo", "Ann"], (), {TUESDAY})


def test_a_new_time_for_which_nobody_has_room_is_said(office):
    office.do(fix_time, *office.keys(round_on(11)), time(22))
    assert (office.where(round_on(11))[0], "unplanned" in office.notes) == ([], True)


def test_the_agenda_has_what_is_coming_and_what_has_been(office):
    office.now = at(2, 12)
    office.mark(round_on(0), Status.MISSED)
    there, his = (
        agenda_of_site(office.project, office.now, "1", 3),
        agenda_of_employee(office.project, office.now, "Bo", 3),
    )
    assert [(each.day, each.state) for each in there.been] == [
        (day(2), "planned"),
        (day(1), "planned"),
        (day(0), "missed"),
    ]
    assert [[each.day for each in own] for own in (there.coming, his.coming, his.been)] == [
        [day(3), day(4), day(7)],
        [day(8)],
        [day(1)],
    ]


def test_people_sites_and_visits_are_found_by_every_word_in_any_order(office):
    index = Index(office.project, day(0))
    assert [[each.key for each in index.find(text, 5)] for text in ("bo", "1 ROUND", "round 2", " ")] == [
        ["Bo"],
        ["Round"],
        [],
        [],
    ]


def test_a_regular_gives_way_where_another_visit_can_have_nobody_else(office):
    only_bo = Visit(
        "Polish", "20", 4 * HOUR, date=day(15), earliest_start=9 * HOUR, latest_start=9 * HOUR, employees=("Bo",)
    )
    office.change(replace(office.project, problem=office.project.problem.with_records([only_bo.but(priority=3)])))
    for _ in range(2):
        plan_the_third_week(office)
        assert (who(office, 15), office.where("Polish")[0]) == (["Ann"], ["Bo"])


def test_a_regular_from_a_later_day_leaves_the_weeks_before_to_the_present_one(office):
    plan_the_third_week(office)
    office.do(rearrange, rounds.giving(office.checked, [Share(round_on(15), "Bo")], "Ann"))
    office.do(make_regular, office.keys(round_on(15)))
    for first in (7, 21):
        office.show(first)
        office.plan()
    assert who(office, 8, 22) == ["Bo", "Ann"]


def test_planning_just_these_keeps_to_the_regulars(office):
    office.show(7)
    office.do(rearrange, rounds.unplanning(office.checked, [Share(round_on(8), "Bo")]))
    office.do(rearrange, rounds.planning_just(office.checked, [Share(round_on(8))]))
    assert who(office, 8) == ["Bo"]


def test_at_a_new_time_a_told_visit_goes_to_a_colleague_who_has_room(office):
    busy = Visit(
        "Busy", "0", 2 * HOUR, date=day(2), earliest_start=14 * HOUR, latest_start=14 * HOUR, employees=("Ann",)
    )
    office.change(replace(office.project, problem=office.project.problem.with_records([busy])))
    office.plan(publishes=True)
    office.do(telling.tell, [each.visit for each in telling.announcements(office.project)])
    office.do(fix_time, *office.keys(round_on(2)), time(15))
    assert (who(office, 2), "Other people now come" in office.notes, "Nobody" in office.notes) == (["Bo"], True, False)


def test_a_new_time_within_what_was_told_is_not_called_another_time():
    office = Office([person(), person("Bo", "20")], [daily(site="1", earliest_start=9 * HOUR, latest_start=11 * HOUR)])
    busy = Visit(
        "Busy", "0", date=day(2), earliest_start=10 * HOUR + 900, latest_start=10 * HOUR + 900, employees=("Ann",)
    )
    office.change(replace(office.project, problem=office.project.problem.with_records([busy])))
    office.plan(publishes=True)
    office.do(telling.tell, [each.visit for each in telling.announcements(office.project)])
    office.do(fix_time, *office.keys(round_on(2)), time(10))
    assert (who(office, 2, 3), "No longer at the time" in office.notes) == (["Bo", "Ann"], False)
    assert "Other people come than the customer was told" in office.notes


def test_a_series_that_is_kept_as_booked_stays_within_what_was_told(office):
    keys = office.keys(round_on(2))
    told = office.project.catalogue.visit(keys[0]).but(told_from=at(2, 8), told_until=at(2, 9, 15))
    office.do(telling.tell, [told])
    office.do(keep_as_booked, keys)
    windows = [series.start_window for series in office.project.problem.visits]
    assert windows == [(9 * HOUR, 10 * HOUR), (9 * HOUR, 9 * HOUR + 15 * 60)]  # Monday and Tuesday come before it


def busy_mornings(days):
    times = {"earliest_start": 8 * HOUR + 900, "latest_start": 8 * HOUR + 900}
    return [Visit(f"Busy {n}", "5", 4 * HOUR, date=day(n), **times) for n in days]


def hours(days, opens, closes):
    return tuple(UsualShift(n, (opens * HOUR, closes * HOUR)) for n in days)


def book_and_keep(office, answer):
    office.do(booking.book, answer, answer.offers[0], True)
    office.do(keep_as_booked, office.keys(*answer.offers[0].places))


def starts_at(office, site, first):
    """Of the week from that day, which must break no rule."""
    office.show(first)
    assert office.checked.violations == ()
    steps = (present[0][1] for present in office.checked.plan.attendance.values())
    return sorted((s.start.weekday(), s.start.hour) for s in steps if office.project.week.visit[s.visit].site == site)


def test_a_series_booked_by_phone_gets_its_times_in_the_planned_week_after():
    office = Office([person()], [*busy_mornings(range(5)), Visit("Other", "5", date=day(7))])
    for first in (7, 0):
        office.show(first)
        office.plan(publishes=True)
    new = replace(office.project, problem=office.project.problem.with_records([daily(site="0", repeat_from=day(0))]))
    book_and_keep(office, booking.enquire(office.project, office.now, new, "Round"))
    assert starts_at(office, "0", 7) == [(n, 12) for n in range(5)]


def test_keeping_a_later_week_as_booked_leaves_the_week_before_as_it_was_told():
    office = Office([person()], [daily(site="4", repeat_from=day(0)), *busy_mornings(range(7, 12))])
    office.plan(publishes=True)
    office.do(telling.tell, [each.visit for each in telling.announcements(office.project)])
    office.show(7)
    office.plan()
    book_and_keep(office, booking.find_slots(office.project, office.now, "Round"))
    assert all(hour >= 12 for _, hour in starts_at(office, "4", 7))
    assert starts_at(office, "4", 0) == [(n, 8) for n in range(5)]


@pytest.mark.parametrize("is_by_rota", [False, True])
def test_a_weekday_on_which_the_booked_time_cannot_be_kept_keeps_its_own(is_by_rota):
    windows = () if is_by_rota else (Opening(0, 9 * HOUR, 9 * HOUR + 1800), Opening(4, 14 * HOUR, 15 * HOUR))
    ann = person(works_on=(*hours([0], 9, 12), *hours([4], 14, 17))) if is_by_rota else person()
    office = Office([ann], [Visit("Round", "4", repeat=repeat("Mon, Fri"), windows=windows, repeat_from=day(0))])
    office.plan(publishes=True)
    office.now = at(2, 9)
    office.show(0)
    book_and_keep(office, booking.find_slots(office.project, office.now, "Round"))
    assert "On Mondays nobody could come then" in office.notes
    office.show(7)
    office.plan()
    assert starts_at(office, "4", 7) == [(0, 9), (4, 14)]


def test_a_regular_who_does_not_work_at_the_new_time_is_not_said_to_come():
    people = [person(), person("Bo", "20", works_on=hours(range(5), 8, 12))]
    office = Office(people, [daily(site="1", earliest_start=9 * HOUR, latest_start=15 * HOUR)])
    office.plan()
    office.do(rearrange, rounds.giving(office.checked, [Share(round_on(0), "Ann")], "Bo"))
    result = make_regular(
        office.project, office.now, office.keys(round_on(0)), on_every_day=True, new_time=NewTime(time(14))
    )
    assert {(p[0][0], p[0][1].start.hour) for p in result.project.plan.attendance.values()} == {("Ann", 14)}
    assert [note.split(",")[0] for note in result.notes] == ["Other people now come"]


def test_a_promise_that_breaks_in_another_week_is_said_to_be_listed_there(office):
    office.show(7)
    office.do(telling.tell, [each.visit for each in telling.announcements(office.project)])
    office.show(0)
    office.do(fix_time, *office.keys(round_on(4)), time(14))
    assert "The side panel of that week says whom to ring." in office.notes


def test_a_held_call_makes_room_for_a_lasting_time_and_that_is_said():
    tea = daily("Tea", "1", earliest_start=12 * HOUR, latest_start=12 * HOUR)
    office = Office([person()], [tea, daily("Bed", "1", earliest_start=14 * HOUR, latest_start=16 * HOUR)])
    sites = [replace(office.project.problem.site["1"], min_time_between_visits=HOUR)]
    office.change(replace(office.project, problem=office.project.problem.with_records(sites)))
    office.plan()
    bed = f"Bed {day(0)}"
    office.project = office.project.with_plan(replace(office.project.plan, held=frozenset({bed})))
    office.do(fix_time, *office.keys(f"Tea {day(0)}"), time(13))
    assert (office.where(bed)[1], office.project.plan.held, office.checked.plan.unplanned) == (at(0, 15), {bed}, ())
    assert "start at another time, though held: Bed on Monday 4 January." in office.notes


@pytest.mark.parametrize("giver", ["Ann", "Bo"])
def test_a_new_regular_takes_the_place_in_a_pair_of_the_one_whose_round_it_was(giver):
    alone = daily("Alone", "1", earliest_start=9 * HOUR, latest_start=9 * HOUR)
    pair = daily("Pair", "1", people=2, earliest_start=11 * HOUR, latest_start=11 * HOUR)
    office = Office([person(), person("Bo"), person("Cy", "30")], [alone, pair])
    office.plan()
    alones = [Share(f"Alone {day(n)}", office.where(f"Alone {day(n)}")[0][0]) for n in range(5)]
    if theirs := [share for share in alones if share.employee != giver]:
        office.do(rearrange, replace(rounds.giving(office.checked, theirs, giver), holds=False))
    monday = rounds.day_of(office.checked, giver, day(0))
    office.do(rearrange, rounds.giving(office.checked, monday, "Cy"))
    keys = office.keys(*(share.visit for share in monday))
    office.project = make_regular(office.project, office.now, keys, on_every_day=True, people=["Cy"]).project
    assert sorted(office.where(f"Pair {day(2)}")[0]) == sorted({"Ann", "Bo", "Cy"} - {giver})


def test_a_caller_is_not_offered_the_time_of_a_regular_in_a_week_without_a_plan(office):
    new = Visit(
        "New", "20", date=day(15), earliest_start=8 * HOUR + 2700, latest_start=9 * HOUR + 2700, duration=2 * HOUR
    )
    with_client = replace(office.project, problem=office.project.problem.with_records([new]))
    answer = booking.enquire(office.project, office.now, with_client, "New")
    assert ([offer.people for offer in answer.offers], answer.has_a_plan) == ([["Ann"]], False)
    office.do(booking.book, answer, answer.offers[0])
    office.plan()
    assert (who(office, 15), office.checked.plan.unplanned) == (["Bo"], ())


def test_keeping_a_booking_loses_no_weekday_because_of_a_holiday():
    windows = Opening(0, 9 * HOUR, 10 * HOUR), Opening(4, 14 * HOUR, 15 * HOUR)
    series = Visit("Round", "4", repeat=repeat("Mon, Fri"), windows=windows, repeat_from=day(0))
    office = Office([person()], [series], time_off=[TimeOff(at(7, 0), at(21, 0), "Ann")])
    office.plan(publishes=True)
    office.now = at(2, 9)
    office.show(0)
    answer = booking.find_slots(office.project, office.now, "Round")
    office.do(booking.book, answer, answer.offers[0], True)
    office.do(keep_as_booked, office.keys(*answer.offers[0].places))
    office.show(21)
    office.plan()
    assert len(office.project.plan.attendance) == 2 and not office.project.plan.unplanned


def with_a_regular():
    office = Office([person(), person("Bo", "20")], [daily(site="1", earliest_start=9 * HOUR, latest_start=10 * HOUR)])
    office.plan()
    office.do(make_regular, office.keys("Round 2027-01-04"), on_every_day=True)
    return office


def test_a_booking_in_a_week_without_a_plan_gives_the_regulars_no_time_that_is_over():
    office = with_a_regular()
    office.now = at(9, 13)
    office.show(7)
    wanted = office.project.problem.with_records([Visit("New", "20", date=day(10))])
    answer = booking.enquire(office.project, office.now, replace(office.project, problem=wanted), "New")
    office.do(booking.book, answer, answer.offers[0])
    assert sorted(office.project.plan.attendance) == ["New", "Round 2027-01-14", "Round 2027-01-15"]


def test_a_move_into_a_week_without_a_plan_says_that_it_places_the_regulars():
    office = with_a_regular()
    office.change(replace(office.project, problem=office.project.problem.with_records([Visit("J", "1", date=day(1))])))
    office.plan()
    office.do(rearrange, rounds.giving(office.checked, [Share("J", office.where("J")[0][0])], "", day(15)))
    assert "the regulars' visits are placed in it too" in office.notes


def test_a_weekly_series_that_is_kept_as_booked_keeps_its_weekday_and_its_booking():
    office = Office([person()], [Visit("Round", "4", repeat=repeat("weekly"), repeat_from=day(2))])
    answer = booking.find_slots(office.project, office.now, "Round")
    office.do(booking.book, answer, answer.offers[-1], True)
    start = answer.offers[-1].first.start
    office.do(keep_as_booked, office.keys(*answer.offers[-1].places))
    ((name, ((_, step),)),) = office.project.plan.attendance.items()
    assert step.start == start and name in office.project.plan.held and office.project.week.visit[name].told_from
    office.show(7)
    office.plan()
    assert (
        [step.start.weekday() for ((_, step),) in office.project.plan.attendance.values()] == [start.weekday()] != [0]
    )


@pytest.mark.parametrize("is_published", [False, True])
def test_a_new_regular_gives_up_another_call_of_that_time_unless_its_day_is_published(
    is_published,
):
    other = Visit("Other", "19", date=day(8), earliest_start=9 * HOUR, latest_start=9 * HOUR)
    office = Office(
        [person(), person("Bo", "20")], [daily(site="1", earliest_start=9 * HOUR, latest_start=9 * HOUR), other]
    )
    for first in (7, 0):
        office.show(first)
        office.plan(publishes=is_published)
    office.do(rearrange, rounds.giving(office.checked, [Share(TUESDAY, "Ann")], "Bo"))
    office.do(make_regular, office.keys(TUESDAY))
    assert [*who(office, 8), *office.where("Other")[0]] == (["Ann", "Bo"] if is_published else ["Bo", "Ann"])
    assert ("their regulars have no room" if is_published else "these go to other people: Other.") in office.notes


def test_keeping_a_weekly_series_as_booked_brings_no_cancelled_visit_back():
    office = Office([person()], [Visit("Round", "4", repeat=repeat("weekly"), repeat_from=day(0))])
    office.show(14)
    (later,) = office.project.shown.keys.values()
    office.do(outcomes.mark, [later], Status.CANCELLED)
    office.show(0)
    answer = booking.find_slots(office.project, office.now, "Round")
    office.do(booking.book, answer, answer.offers[0], True)
    office.do(keep_as_booked, office.keys(*answer.offers[0].places))
    assert "Its weekday is still left to planning" in office.notes
    office.show(14)
    office.plan()
    assert not office.project.plan.attendance


def test_a_visit_that_a_new_time_leaves_out_is_given_its_true_reason():
    tea, bed = (
        daily(name, "1", earliest_start=h * HOUR, latest_start=h * HOUR) for name, h in (("Tea", 11), ("Bed", 15))
    )
    office = Office([person(), person("Bo")], [tea, bed], min_time_between_visits=2 * HOUR)
    office.plan()
    office.do(fix_time, *office.keys("Tea 2027-01-04"), time(13))
    assert "are unplanned" in office.notes and "The site needs 2 h between visits" in office.notes


def test_a_later_call_at_the_site_makes_way_for_a_new_time_though_someone_else_has_it():
    tea = daily("Tea", "1", earliest_start=10 * HOUR, latest_start=10 * HOUR, employees=("Ann",))
    bed = daily("Bed", "1", earliest_start=13 * HOUR, latest_start=16 * HOUR, employees=("Bo",))
    office = Office([person(), person("Bo")], [tea, bed], min_time_between_visits=2 * HOUR)
    office.plan()
    office.do(fix_time, *office.keys("Tea 2027-01-04"), time(12))
    assert not office.project.plan.unplanned and office.checked.violations == ()
    assert office.where("Tea 2027-01-05")[1] == at(1, 12) and "Other people" not in office.notes


def test_a_new_regular_gives_up_a_call_that_fills_the_morning_though_it_is_not_at_the_same_time():
    other = Visit("Other", "19", 2 * HOUR, date=day(8), earliest_start=10 * HOUR, latest_start=10 * HOUR)
    series = daily(site="1", earliest_start=8 * HOUR, latest_start=9 * HOUR)
    office = Office([person(), person("Bo", "20", max_visits_per_day=1)], [series, other])
    for first in (7, 0):
        office.show(first)
        office.plan()
    office.do(rearrange, rounds.giving(office.checked, [Share(TUESDAY, "Ann")], "Bo"))
    office.do(make_regular, office.keys(TUESDAY))
    assert [*who(office, 8), *office.where("Other")[0]] == ["Bo", "Ann"]


def test_a_regular_gets_no_visit_ahead_that_would_break_a_rule(office, monkeypatch):
    """The engine does not count a visit that it could not adopt, so the checker has the last word."""
    limited = replace(office.project.problem.employee["Bo"], max_visits_per_week=1)
    office.change(replace(office.project, problem=office.project.problem.with_records([limited])))

    def unaware(before, week, *arguments, **more):
        return rearranged(before, week.with_records([replace(limited, max_visits_per_week=None)]), *arguments, **more)

    monkeypatch.setattr(attempt, "rearranged", unaware)
    office.do(make_regular, office.keys(TUESDAY), on_every_day=True)
    assert who(office, 7, 8, 9) == ["Ann", "Bo", "Ann"] and office.checked.violations == ()


def test_a_booked_series_says_which_of_its_visits_in_a_later_planned_week_have_nobody():
    busy = Visit("Busy", "1", 8 * HOUR, date=day(8), employees=("Ann",))
    office = Office([person()], [busy, Visit("Other", "1", date=day(4))])
    for first in (7, 0):
        office.show(first)
        office.plan()
    series = daily(site="1", earliest_start=9 * HOUR, latest_start=10 * HOUR)
    office.change(replace(office.project, problem=office.project.problem.with_records([series])))
    answer = booking.find_slots(office.project, office.now, "Round")
    office.do(booking.book, answer, answer.offers[0], True)
    office.do(keep_as_booked, office.keys(*answer.offers[0].places))
    assert "These have nobody yet, since their regulars have no room then: Round on Tuesday 12 January." in office.notes
    assert "stay as they are planned" not in office.notes
