"""Edits of a series and of its visits, once they are planned and told."""

from dataclasses import replace
from datetime import time

import pytest

from core.actions import placing, planning, replanning, telling
from core.actions.series import end_series, split_series
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.planning import series as expanding
from core.model.planning.revisions import revisions
from core.model.wanted.keys import Occurrence, Slot
from core.model.wanted.visit import Status, Visit
from core.planners.edits import differences
from core.rules.advice import advice_on
from storage.spreadsheets.columns import SITES, VISITS
from storage.spreadsheets.edits import EditError, edited_occurrence
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import EVERY_DAY, QUICK, Office, daily
from tests.diary.offices import day, repeat
from tests.problems import at, person, skills


def told():
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    return office


def test_an_edit_of_a_series_reaches_the_visits_that_customers_were_told_of():
    office = told()
    office.type(VISITS, "Round", notes="Insulin")
    assert [(s.visit.notes, bool(s.visit.told_from)) for s in office.listed()] == [("Insulin", True)] * 5
    assert len(office.project.problem.visits) == 1


def test_this_and_the_following_keeps_each_told_visit_once_and_where_it_was():
    office = told()
    before = [each.planned for each in office.listed()]
    split, following = split_series(office.project, Occurrence("Round", Slot(day(2))))
    office.type(VISITS, following.id, split, notes="Insulin")
    published, plan = office.project.published_plan, office.project.plan
    assert (differences(published, plan), len([*revisions(office.project.week, plan, published)])) == ([], 3)
    office.plan()
    assert [each.planned for each in office.listed()] == before
    assert [(s.visit.notes, bool(s.visit.told_from)) for s in office.listed()] == [("", True)] * 2 + [
        ("Insulin", True)
    ] * 3


def test_ending_or_cancelling_a_told_series_takes_its_visits_out_and_says_who_was_told():
    office = told()
    office.do(end_series, Occurrence("Round", Slot(day(3))))
    assert (len(office.listed()), "had been told of Round on Thursday 7 January" in office.notes) == (3, True)
    office.type(VISITS, "Round", status="cancelled")
    assert (office.listed(), office.checked.plan.cost.total, office.checked.violations) == ([], 0, ())


def test_a_changed_occurrence_keeps_only_what_differs_and_an_edit_says_where_it_does_not_reach():
    office, key = told(), Occurrence("Round", Slot(day(1)))
    office.change(edited_occurrence(office.project, key, {"notes": "Key next door"}, Conventions()))
    office.type(VISITS, "Round", notes="Insulin", priority="1")
    assert [(s.visit.notes, s.visit.priority) for s in office.listed()][:2] == [("Insulin", 1), ("Key next door", 1)]
    assert "Round on Tuesday 5 January" in office.notes


def test_two_series_whose_names_begin_alike_are_split_apart():
    office = Office([person()], [daily("Collect from school"), daily("Collect from clinic", "9")])
    for name in ("Collect from school", "Collect from clinic"):
        split, following = split_series(office.project, Occurrence(name, Slot(day(2))))
        office.type(VISITS, following.id, split, notes="Gate")
    assert sorted(each.visit.site for each in office.listed(7)) == ["5"] * 5 + ["9"] * 5


def test_a_renamed_series_keeps_its_plan_and_its_done_visits_and_its_old_name_is_free():
    office = told()
    office.mark("Round 2027-01-04", Status.DONE)
    office.type(VISITS, "Round", id="Fern")
    assert (office.checked.violations, office.project.has_changed_since_publishing) == ((), False)
    office.change(replace(office.project, problem=office.project.problem.with_records([daily("Round", "0")])))
    office.plan()
    assert [state for name, state in office.states() if name.startswith("Fern")] == ["done", *["planned"] * 4]
    assert [state for name, state in office.states() if name.startswith("Round")] == ["planned"] * 5


def test_a_replan_takes_in_an_occurrence_that_overruns_and_one_that_is_cancelled():
    office = Office(
        [person()],
        [
            daily(n, "5", earliest_start=h * HOUR, latest_start=(h + 1) * HOUR)
            for n, h in (("A", 8), ("B", 9), ("C", 14))
        ],
    )
    office.plan(publishes=True)
    office.now = at(1, 8, 30)
    overruns, cancelled = office.keys("A 2027-01-05", "C 2027-01-05")
    office.do(replanning.with_news, replanning.News(overruns, 45 * MINUTE, cancelled))
    office.do(replanning.replan, None, QUICK)
    today = [(each.state, each.planned) for each in office.listed(1, 1)]
    assert today[:2] == [("planned", (at(1, 8, 5), at(1, 9, 50))), ("planned", (at(1, 9, 50), at(1, 10, 50)))]
    assert (today[2:], len(office.project.problem.visits)) == ([("cancelled", None)], 3)


def test_editing_a_series_in_week_26_reads_no_more_of_the_diary_than_in_week_3(monkeypatch):
    def expansions_in_week(week):
        office = Office([person()], [daily()])
        for n in range(week):
            office.now = at(7 * n - 1, 9)
            office.show(7 * n)
            office.do(planning.plan, SearchLimit(iterations=0, threads=1))
            office.do(planning.publish)
        before = expanding.occurrences_but_on.cache_info()
        office.type(VISITS, "Round", notes="Insulin")
        after = expanding.occurrences_but_on.cache_info()
        return after.hits + after.misses - before.hits - before.misses

    assert 0 < expansions_in_week(26) == expansions_in_week(3)


def test_a_change_in_the_file_reaches_a_series_that_was_split_in_the_window(tmp_path):
    heading = "Visit,Site,Repeat,Notes,Duration,Repeat until\n"
    office = Office(
        [person()], [Visit("Other", "5", date=day(0))], tmp_path, f"{heading}Baker,5,weekdays,,30,\nX,5,,,,\nY,5,,,,\n"
    )
    split, following = split_series(office.project, Occurrence("Baker", Slot(day(3))))
    office.type(VISITS, following.id, split, duration="60")
    assert not office.refresh(f"{heading}Baker,5,weekdays,Insulin,45,2027-01-12\nX,5,,,,\nY,5,,,,\n").clashes
    bakers = [(s.visit.notes, s.visit.duration // MINUTE) for s in office.listed(0, 21) if s.visit.series]
    assert (bakers, "of its own" in office.notes) == ([("Insulin", 45)] * 3 + [("Insulin", 60)] * 4, True)
    office.refresh(f"{heading}X,5,,,,\nY,5,,,,\n")
    assert not [each for each in office.listed(0, 21) if each.visit.series]


def test_ending_a_series_of_two_a_week_keeps_the_earlier_visit_of_that_week():
    office = Office([person()], [Visit("Bath", "5", repeat=repeat("2 per week"))])
    office.plan()
    office.do(end_series, office.listed()[1].key)
    assert ([state for _, state in office.states()], office.states(7)) == (["planned", "cancelled"], [])


@pytest.mark.parametrize(
    ("change", "is_said"),
    [
        ({"duration": "90"}, True),
        ({"site": "20"}, True),
        ({"people": "2"}, True),
        ({"earliest_start": "14:00"}, True),
        ({"employees": "Bo"}, True),
        ({"needs": "G"}, True),
        ({"latest_start": "14:00"}, False),
        ({"employees": "Ann"}, False),
        ({"notes": "Ring twice"}, False),
        ({"id": "Tour"}, False),
    ],
)
def test_an_edit_says_which_planned_visits_do_not_suit_it_yet(change, is_said):
    office = Office([person(), person("Bo", "20", skills=skills("G1"))], [daily()])
    office.plan()
    office.show(7)
    office.type(VISITS, "Round", **change)
    assert ("Still planned as before the change, from Monday 4 January on: 5 visits" in office.notes) == is_said
    office.show(0)
    assert bool(office.checked.violations) == is_said


@pytest.mark.parametrize("change", ["split", "renamed"])
def test_an_outcome_under_the_id_that_was_handed_out_reaches_its_visit(tmp_path, change):
    office = Office([person()], [daily()], tmp_path, "Visit,Site,Date\nJ1,5,2027-01-05\n")
    office.plan(publishes=True)
    if change == "split":
        project, following = split_series(office.project, *office.keys("Round 2027-01-06"))
        office.type(VISITS, following.id, project, notes="Insulin")
    else:
        office.type(VISITS, "Round", id="Tour")
    office.now = at(4, 20)
    office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,\nRound 2027-01-07,5,2027-01-07,done\n")
    assert [each.state for each in office.listed() if each.visit.id != "J1"] == ["planned"] * 3 + ["done", "planned"]


def moved_off_a_closed_day():
    office = Office([person()], [Visit("Hoist", "5", repeat=repeat("Thu"))])
    (key,) = office.keys("Hoist 2027-01-07")
    office.change(edited_occurrence(office.project, key, {"date": "2027-01-08"}, Conventions()))
    office.plan()
    office.type(SITES, "5", closed_on="2027-01-07")
    return office, key


def test_a_visit_that_was_moved_stays_when_its_site_is_closed_on_its_usual_day():
    office, _ = moved_off_a_closed_day()
    assert [(each.state, each.day) for each in office.listed()] == [("planned", day(4))]


def test_splitting_a_series_in_the_afternoon_leaves_the_mornings_visit_as_it_was():
    office = Office([person()], [Visit("Bath", "5", repeat=repeat("5 per week"))])
    office.plan(publishes=True)
    office.now = at(1, 15)
    office.show(0)
    project, following = split_series(office.project, office.listed()[-1].key)
    office.type(VISITS, following.id, project, duration="45")
    assert [each.visit.duration // MINUTE for each in office.listed()] == [60, 60, 45, 45, 45]


def test_a_new_row_that_contradicts_a_done_occurrence_is_a_clash(tmp_path):
    office = Office([person()], [daily()], tmp_path, "Visit,Site,Date\nJ1,5,2027-01-05\n")
    office.plan(publishes=True)
    office.mark("Round 2027-01-04", Status.DONE)
    found = office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,\nRound 2027-01-04,5,2027-01-04,missed\n")
    assert len(found.clashes) == 1 and ("Round 2027-01-04", "done") in office.states()


@pytest.mark.parametrize("change", [{"repeat": "Mon-Wed"}, {"repeat_from": "2027-02-01"}])
def test_this_and_the_following_takes_out_what_it_drops_with_its_travel_and_says_who_was_told(change):
    office = told()
    split, following = split_series(office.project, *office.keys("Round 2027-01-07"))
    office.type(VISITS, following.id, split, **change)
    assert "no longer wanted on that day: 2 visits" in office.notes and "The customer had been told" in office.notes
    assert {step.start.date() for each in office.project.plan.itineraries for step in each.steps} == {
        *map(day, range(3))
    }


@pytest.mark.parametrize("is_split", [False, True])
@pytest.mark.parametrize(
    ("old", "new", "in_all"),
    [("2 per week", "1 per week", 1), ("Tue, Fri", "2 per week", 2), ("2 per week", "1 per month", 1)],
)
def test_a_new_rhythm_counts_the_visits_that_its_week_or_month_has_had(old, new, in_all, is_split):
    office = Office([person()], [Visit("Gym", "5", repeat=repeat(old))])
    for each, when in zip(reversed(office.listed()), (1, 4), strict=True) if "per" in old else ():
        office.do(placing.move, [each.key], "Ann", day(when))
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.show(0)
    split, series = split_series(office.project, office.listed()[-1].key) if is_split else (None, Visit("Gym", ""))
    office.type(VISITS, series.id, split, repeat=new)
    said = office.notes
    office.plan()
    assert sum(each.state in ("planned", "unplanned") for each in office.listed()) == in_all
    assert "count towards its new rhythm" in said or (is_split and "per" not in old)


def test_an_emptied_last_day_says_that_the_series_goes_on():
    office = Office([person()], [daily(repeat_until=day(2))])
    office.type(VISITS, "Round", repeat_until="")
    assert "Round was to end on Wednesday 6 January, and now goes on." in office.notes


def test_a_second_change_of_rhythm_does_not_count_the_same_visits_again():
    office = Office([person()], [Visit("Gym", "5", repeat=repeat("Mon, Tue"))])
    office.plan(publishes=True)
    office.now = at(2, 7)
    for times in (3, 4):
        office.type(VISITS, "Gym", repeat=f"{times} per week")
    assert sum(each.state != "cancelled" for each in office.listed()) == 4


def test_a_visit_that_is_moved_back_to_a_day_on_which_its_site_is_closed_is_said_to_go():
    office, key = moved_off_a_closed_day()
    office.change(edited_occurrence(office.project, key, {"date": "2027-01-07"}, Conventions()))
    assert "no longer wanted" in office.notes and not office.project.diary.days_of(key)


def test_a_file_ends_renews_pauses_and_resumes_a_series_that_was_split(tmp_path):
    row = "Visit,Site,Repeat,Repeat from,Repeat until\nMill,5,Mon,{},{}\n"
    office = Office([person()], [Visit("Other", "5", date=day(0))], tmp_path, row.format(day(0), ""))
    split, following = split_series(office.project, *office.keys("Mill 2027-01-11"))
    office.type(VISITS, following.id, split, duration="120")
    for first, last, mondays in (
        (0, day(15), [0, 7, 14]),
        (0, "", [0, 7, 14, 21]),
        (20, "", [21]),
        (0, "", [0, 7, 14, 21]),
    ):
        office.refresh(row.format(day(first), last))
        assert [each.day for each in office.listed(0, 28) if each.visit.slot] == [*map(day, mondays)]


def test_a_visit_that_was_moved_by_hand_is_named_when_a_new_rhythm_drops_it():
    office = Office([person()], [Visit("Oak", "5", repeat=repeat("Thu"))])
    office.change(
        edited_occurrence(office.project, *office.keys("Oak 2027-01-07"), {"date": str(day(8))}, Conventions())
    )
    office.type(VISITS, "Oak", repeat="Fri")
    assert "Oak had been moved to Tuesday 12 January" in office.notes


def test_a_done_visit_that_its_series_no_longer_has_leaves_the_plan_when_it_is_cancelled():
    office = Office([person()], [daily()])
    office.plan()
    (key,) = office.keys("Round 2027-01-05")
    office.mark("Round 2027-01-05", Status.DONE)
    office.type(VISITS, "Round", repeat="Mon")
    office.mark("Round 2027-01-05", Status.CANCELLED)
    assert key not in office.project.diary.page(day(1)).planned.attendance


@pytest.mark.parametrize(
    ("sheet", "name", "texts"),
    [
        (SITES, "5", {"closed_on": ", ".join(str(day(n)) for n in range(2, 7))}),
        (VISITS, "Bath", {"repeat_until": str(day(1))}),
    ],
)
def test_a_weekly_visit_that_has_no_day_left_is_not_said_to_be_for_another(sheet, name, texts):
    office = Office([person()], [Visit("Bath", "5", repeat=repeat("1 per week"))])
    office.do(placing.move, office.keys("Bath 2027-01-04 #1"), "Ann", day(3))
    office.do(planning.publish)
    office.now = at(2, 7)
    office.show(0)
    office.type(sheet, name, **texts)
    assert "as no longer wanted on that day: 1 visit (Bath (no. 1 in the week of Monday 4 January))" in office.notes
    assert office.listed() == []


@pytest.mark.parametrize(
    ("repeats", "edits", "days"),
    [
        ("Mon", [(0, 3), (0, None)], [0, 7, 14, 21, 28]),
        ("Mon", [(25, None), (25, 30), (0, 30)], [0, 7, 14, 21, 28]),
        ("every 2 weeks on Mon", [(7, None)], [7, 21]),
    ],
)
def test_a_series_keeps_the_day_of_its_split_through_ends_and_pauses(tmp_path, repeats, edits, days):
    row = f"Visit,Site,Repeat,Repeat from,Repeat until\nMill,5,{repeats},{{}},{{}}\n"
    office = Office([person()], [Visit("Other", "5", date=day(0))], tmp_path, row.format(day(0), ""))
    split, following = split_series(office.project, *office.keys("Mill 2027-01-18"))
    office.type(VISITS, following.id, split, duration="120")
    for first, last in edits:
        office.refresh(row.format(day(first), "" if last is None else day(last)))
    found = [(each.day, each.visit.duration) for each in office.listed(0, 35) if each.visit.slot]
    assert found == [(day(n), HOUR if n < 14 else 2 * HOUR) for n in days]


def test_fixed_days_count_the_visit_that_a_weekly_number_has_already_made_today():
    office = Office([person()], [Visit("Gym", "5", repeat=repeat("5 per week"))])
    office.plan(publishes=True)
    office.now = at(0, 12)
    office.type(VISITS, "Gym", repeat="Mon, Thu")
    assert [each.day for each in office.listed() if each.state != "cancelled"] == [day(0), day(3)]


def split_on_the_third_monday(repeats):
    office = Office([person()], [Visit("Mill", "5", repeat=repeat(repeats), repeat_from=day(0))])
    split, following = split_series(office.project, *office.keys("Mill 2027-01-18"))
    office.type(VISITS, following.id, split, duration="120")
    return office, following.id


def test_a_later_part_does_not_begin_before_its_split_and_says_so():
    office, later = split_on_the_third_monday("Mon")
    office.type(VISITS, later, repeat_from=str(day(7)))
    assert "begins on Monday 18 January, since the days before belong to Mill" in office.notes
    found = [(each.day, each.visit.duration // HOUR) for each in office.listed(0, 21)]
    assert found == [(day(0), 1), (day(7), 1), (day(14), 2)]


def test_a_fortnightly_later_part_keeps_its_own_pause_when_the_whole_begins_earlier():
    office, later = split_on_the_third_monday("every 2 weeks on Mon")
    office.type(VISITS, later, repeat_from=str(day(35)))
    office.type(VISITS, "Mill", repeat_from=str(day(-14)))
    assert [each.day for each in office.listed(0, 56)] == [day(0), day(35), day(49)]


@pytest.mark.parametrize(("old", "new"), [("1 per week", "Wed"), ("1 per week", "Mon, Wed"), ("Wed", "2 per week")])
def test_a_told_visit_keeps_its_place_when_the_new_rhythm_has_its_day_too(old, new):
    office = Office([person(), person("Bo", "40")], [Visit("Elm", "5", repeat=repeat(old))])
    office.do(placing.move, [office.listed()[0].key], "Bo", day(2), time(13))
    office.do(planning.publish)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    told_from = office.listed()[0].visit.told_from
    office.type(VISITS, "Elm", repeat=new)
    assert office.notes.startswith("Kept in the plan") and "Taken out" not in office.notes
    assert not office.project.has_changed_since_publishing
    office.plan()
    (kept,) = (each for each in office.listed() if each.day == day(2))
    assert (kept.team, kept.planned[0], kept.is_held, kept.visit.told_from) == (["Bo"], at(2, 13), True, told_from)
    assert len(office.listed()) == (1 if new == "Wed" else 2) and told_from


@pytest.mark.parametrize(("apart", "count"), [(None, 1), (2, 0)])
def test_a_months_visits_that_fall_in_one_week_are_pointed_out_unless_their_distance_is_given(apart, count):
    office = Office([person()], [Visit("Lawn", "5", repeat=repeat("2 per month"), min_days_apart=apart)])
    office.plan()
    advice = [each.message for each in advice_on(office.checked.travel, office.checked.plan)]
    assert sum(text.startswith("Lawn has 2 of its month's visits within a week") for text in advice) == count


def test_a_told_visit_that_a_new_rhythm_has_no_room_for_is_not_said_to_be_kept():
    office = Office([person()], [Visit("Elm", "5", repeat=repeat("Mon, Wed"))])
    office.plan(publishes=True)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    office.now = at(1, 9)
    office.type(VISITS, "Elm", repeat="1 per week")
    assert "The customer had been told of Elm on Wednesday 6 January." in office.notes and "Kept" not in office.notes


def test_a_told_time_does_not_come_back_with_the_rhythm_under_which_it_was_told():
    office = Office([person()], [Visit("Elm", "5", repeat=repeat("1 per week"))])
    office.do(placing.move, [office.listed()[0].key], "Ann", day(2), time(13))
    office.do(planning.publish)
    office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    for rhythm in ("Wed", "Thu", "1 per week"):
        office.type(VISITS, "Elm", repeat=rhythm)
    assert [(each.state, each.visit.told_from) for each in office.listed()] == [("unplanned", None)]


@pytest.mark.parametrize(
    ("old", "new", "now", "warning"),
    [
        ("Thu", "Fri", at(3, 17), "2 visits instead of 1 in the week from Monday 4 January. Cancel any"),
        ("Thu", "Tue", at(2, 17), "0 visits instead of 1 in the week from Monday 4 January. Add one"),
        ("Mon, Wed, Fri", "Tue, Thu, Sat", at(2, 17), "4 visits instead of 3"),
        ("first Tue of the month", "second Tue of the month", at(2, 9), "2 visits instead of 1 in the month"),
        ("Thu", "Fri", at(2, 17), ""),
        ("weekdays", "Mon, Thu", at(2, 17), ""),
        ("Thu", "Thu, Fri", at(3, 17), ""),
    ],
)
def test_a_series_that_moves_to_other_days_warns_of_a_visit_more_or_less(old, new, now, warning):
    office = Office([person(works_on=EVERY_DAY)], [Visit("Gym", "5", repeat=repeat(old), repeat_from=day(0))])
    office.plan(publishes=True)
    office.now = now
    office.show(0)
    office.type(VISITS, "Gym", repeat=new)
    assert (f"With its new days, Gym has {warning}" in office.notes) == bool(warning)
    assert all(each.state != "cancelled" for each in office.listed())


def test_other_days_from_the_middle_of_a_later_week_count_the_visit_before_the_split():
    office = Office([person()], [Visit("Gym", "5", repeat=repeat("Mon, Tue"), repeat_from=day(0))])
    split, following = split_series(office.project, *office.keys("Gym 2027-01-12"))
    office.type(VISITS, following.id, split, repeat="Wed, Thu")
    assert "3 visits instead of 2 in the week from Monday 11 January" in office.notes


@pytest.mark.parametrize("field", ["date", "earliest_date", "due_date"])
def test_a_date_that_a_series_would_not_use_is_refused(field):
    office = Office([person()], [daily(repeat_from=day(0))])
    with pytest.raises(EditError, match="has no effect on a series"):
        office.type(VISITS, "Round", **{field: "2027-01-13"})


def test_a_visit_that_must_keep_its_distance_does_not_blame_the_sites_hours():
    office = Office(
        [person()], [Visit("Oak", "5", repeat=repeat("2 per month"), min_days_apart=14, repeat_from=day(0))]
    )
    office.plan(publishes=True)
    office.show(7)
    office.plan()
    assert ["too near to another of its series" in str(left.reason) for left in office.project.plan.unplanned] == [True]
