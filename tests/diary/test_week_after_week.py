"""What an office meets in its second week, each as its own test."""

from dataclasses import replace
from datetime import time

import pytest

from core.actions import carrying, closing, outcomes, placing, planning, replanning, telling
from core.actions.editing import edit
from core.actions.passing import as_of
from core.actions.result import RefusedError
from core.actions.series import end_series, split_series
from core.engine.running.budget import SearchLimit
from core.model.clock import HOUR, MINUTE
from core.model.diary.project import Project
from core.model.planning import series as expanding
from core.model.wanted.employee import TimeOff
from core.model.wanted.keys import Occurrence, Slot
from core.model.wanted.visit import Link, LinkKind, Status, Visit
from core.planners.checked_plan import as_it_stands
from core.planners.edits import differences
from core.planners.edits.crew_moves import with_person_moved
from core.planners.what_if.questions import the_seven
from storage.formats.style import Style
from storage.reports.diary.history import history, time_sheets
from storage.reports.diary.visits import standings_of
from storage.reports.office.notices import NoticesReport
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.spreadsheets.columns import EMPLOYEES, LINKS, SITES, VISITS
from storage.spreadsheets.edits import as_it_went, deleted_with_visits, edited, edited_occurrence
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.values.kind import Conventions
from tests.diary.offices import day, repeat
from tests.diary.promises import breaches
from tests.problems import at, on_a_road, person, planned, sample, skills

QUICK = SearchLimit(iterations=60, threads=1)
EVERY_DAY = tuple(range(7))


class Office:
    """A project, a clock and the notes of the last action."""

    def __init__(self, people, visits, folder=None, jobs="", **more):
        self.project, self.now, self.notes = Project(on_a_road(people, visits, days=7, **more)), at(-3, 9), ()
        if folder:
            (folder / "jobs.csv").write_text(jobs)
            self.file = folder / "jobs.csv"
            self.project = with_import(self.project, import_files([self.file], self.project.problem), None)

    def do(self, action, *arguments, **more):
        result = action(self.project, self.now, *arguments, **more)
        self.project, self.notes = result.project, " ".join(result.notes)

    def change(self, after):
        self.do(lambda project, now: edit("Edit", project, after, now))

    def type(self, sheet, name, project=None, /, **texts):
        project = project or self.project
        record = next(record for record in getattr(project.problem, sheet.collection) if record.key == name)
        self.change(edited(project, sheet, [(record, texts)], Conventions()))

    def refresh(self, jobs=None, **more):
        if jobs:
            self.file.write_text(jobs)
        result = refreshed(self.project, None, Answers(), **more)
        self.change(result.accepted())
        return result

    def plan(self, *, publishes=False):
        self.do(planning.plan, QUICK)
        if publishes:
            self.do(planning.publish)

    def show(self, first, days=7):
        self.project = as_of(self.project.at(day(first), days), self.now)

    def mark(self, name, status):
        self.do(outcomes.mark, self.keys(name), status)

    def keys(self, *names):
        return outcomes.keys_named(self.project, names)

    def listed(self, first=0, days=7):
        return standings_of(self.project.at(day(first), days).shown)

    def states(self, first=0):
        return [(each.visit.id, each.state) for each in self.listed(first)]

    def where(self, name):
        each = outcomes.standing_of(self.project, *self.keys(name))
        return each.team, each.planned and each.planned[0]

    @property
    def checked(self):
        return as_it_stands(self.project.week, self.project.plan)


def daily(name="Round", site="5", **more):
    return Visit(name, site, repeat=repeat("weekdays"), **more)


def fed(tmp_path, date="2027-01-05"):
    return Office([person()], [Visit("Other", "5", date=day(0))], tmp_path, f"Visit,Site,Date\nJ1,5,{date}\n")


@pytest.mark.parametrize("publishes", [False, True])
def test_a_planned_visit_whose_file_moves_it_to_next_week_waits_there(tmp_path, publishes):
    office = fed(tmp_path)
    office.plan(publishes=publishes)
    office.refresh("Visit,Site,Date\nJ1,5,2027-01-12\n")
    assert (office.states(), office.states(7)) == ([("Other", "planned")], [("J1", "unplanned")])
    assert ("J1" in office.notes, office.checked.violations) == (True, ())
    office.show(7)
    office.plan()
    assert office.where("J1") == (["Ann"], at(8, 8, 5))


@pytest.mark.parametrize("is_carried", [False, True])
def test_a_missed_visit_stays_on_its_day_and_can_be_booked_again_by_its_file(tmp_path, is_carried):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.mark("J1", Status.MISSED)
    assert (("J1", "missed") in office.states(), office.checked.violations) == (True, ())
    if is_carried:
        office.do(carrying.carry_forward, office.keys("J1"))
    assert not office.refresh("Visit,Site,Date\nJ1,5,2027-01-07\n").clashes
    office.plan()
    found = [(each.state, each.day) for each in office.listed() if each.visit.id == "J1"]
    assert (found, office.checked.violations) == ([("missed", day(1)), ("planned", day(3))], ())


def test_an_actual_start_on_another_day_keeps_its_day(tmp_path):
    office = Office([person()], [Visit("A", "5", date=day(0)), Visit("B", "5", date=day(0))])
    office.plan(publishes=True)
    office.now = at(3, 7)
    office.do(outcomes.record, "A", as_it_went(office.project.week, "actual_start", "2027-01-06 10:15", Conventions()))
    (tmp_path / "done.csv").write_text("Visit,Site,Status,Actual start\nB,5,done,2027-01-05 09:00\n")
    office.change(with_import(office.project, import_files([tmp_path / "done.csv"], office.project.problem), None))
    assert {each.visit.id: each.times[0] for each in office.listed()} == {"A": at(2, 10, 15), "B": at(1, 9)}
    days = time_sheets(office.project, day(0), day(6))[1].rows
    assert [row[1:4] for row in days] == [[day(0), 2, 0], [day(1), 0, 1], [day(2), 0, 1]]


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
    assert not office.project.has_changed_since_publishing
    office.plan()
    assert [each.planned for each in office.listed()] == before
    assert [(s.visit.notes, bool(s.visit.told_from)) for s in office.listed()] == [("", True)] * 2 + [
        ("Insulin", True)
    ] * 3


def test_ending_or_cancelling_a_told_series_takes_its_visits_out_and_says_who_was_told():
    office = told()
    office.do(end_series, Occurrence("Round", Slot(day(3))))
    assert (len(office.listed()), "had been told of Round 2027-01-07" in office.notes) == (3, True)
    office.type(VISITS, "Round", status="cancelled")
    assert (office.listed(), office.checked.plan.cost.total, office.checked.violations) == ([], 0, ())


def test_a_changed_occurrence_keeps_only_what_differs_and_an_edit_says_where_it_does_not_reach():
    office, key = told(), Occurrence("Round", Slot(day(1)))
    office.change(edited_occurrence(office.project, key, {"notes": "Key next door"}, Conventions()))
    office.type(VISITS, "Round", notes="Insulin", priority="1")
    assert [(s.visit.notes, s.visit.priority) for s in office.listed()][:2] == [("Insulin", 1), ("Key next door", 1)]
    assert "Round 2027-01-05" in office.notes


def test_two_series_whose_names_begin_alike_are_split_apart():
    office = Office([person()], [daily("Collect from school"), daily("Collect from clinic", "9")])
    for name in ("Collect from school", "Collect from clinic"):
        office.change(split_series(office.project, Occurrence(name, Slot(day(2))))[0])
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


@pytest.mark.parametrize("name", ["WO 2027-14-03", "Round 2027-14-03"])
def test_an_id_that_ends_like_a_date_is_an_ordinary_visit(name):
    office = Office([person()], [daily(), Visit(name, "5")])
    office.plan()
    office.show(7)
    office.plan()
    assert (len(office.listed()), len(office.listed(7)), office.keys(name)) == (6, 5, [name])


def lived_a_week(*, publishes=True):
    people = [person(cost_per_hour=20.0), person("Bo", "40", cost_per_hour=30.0, min_time_per_week=9 * HOUR)]
    office = Office(people, [daily(), daily("Far", "45")], cost_per_distance=0.3)
    office.plan(publishes=publishes)
    office.mark("Far 2027-01-04", Status.DONE)
    office.now = at(7, 7)
    office.show(7)
    return office


def first_week(office):
    week = office.project.at(day(0))
    checked = as_it_stands(week.week, week.plan)
    listed = [(each.visit.id, each.visit.site, each.state, each.team, each.planned) for each in office.listed()]
    sheets = time_sheets(week, day(0), day(6))
    return (
        listed,
        round(checked.plan.cost.total, 6),
        checked.figures,
        checked.violations,
        sheets,
        history(week, "Week").rows[0],
    )


@pytest.mark.parametrize("publishes", [True, False])
def test_earlier_weeks_stay_as_they_were_whoever_comes_or_goes(publishes):
    office = lived_a_week(publishes=publishes)
    before = first_week(office)
    newcomers = person("Cy", min_time_per_week=30 * HOUR, cost_per_hour=9.0), daily("New client", "0")
    office.change(replace(office.project, problem=office.project.problem.with_records(newcomers)))
    assert (first_week(office), "start today" in office.notes) == (before, True)
    office.type(EMPLOYEES, "Ann", cost_per_hour="99", start="5")
    office.change(deleted_with_visits(office.project, EMPLOYEES, ["Bo"]))
    office.change(deleted_with_visits(office.project, SITES, ["45", "40"]))
    office.plan()
    assert first_week(office) == before
    assert [each.team for each in office.listed() if each.state == "done"] == [["Bo"]]


def test_a_weeks_cost_is_the_same_before_during_and_after_it():
    office = Office([person(cost_per_hour=20.0, min_time_per_week=3 * HOUR, weekly_fee=50.0)], [daily()])
    office.plan(publishes=True)
    costs = []
    for n in (0, 1, 3, 6, 9):
        office.now = at(n, 6)
        office.show(0)
        costs.append(office.checked.plan.cost.total)
    assert costs == pytest.approx([5 * 10 + 50 + 5 * 70 / 60 * 20] * 5)


def test_a_published_week_that_has_passed_cannot_be_planned_and_a_draft_can():
    office = lived_a_week()
    office.show(0)
    with pytest.raises(RefusedError, match="have passed"):
        office.plan()
    office = lived_a_week(publishes=False)
    office.show(0)
    office.change(
        replace(office.project, problem=office.project.problem.with_records([Visit("Late", "5", date=day(2))]))
    )
    office.plan()
    assert {("Late", "planned"), ("Far 2027-01-04", "done")} <= set(office.states())


@pytest.mark.parametrize("crews", [False, True])
def test_a_done_visit_is_not_dragged_and_planning_leaves_it_as_it_was(crews):
    office = Office([person(), person("Bo")], [Visit("A", "5"), Visit("B", "30", date=day(0))], crews=crews)
    office.plan()
    office.mark("A", Status.DONE)
    before = office.where("A")
    with pytest.raises(RefusedError, match="is done"):
        office.do(placing.move, ["A"], "Bo", day(3))
    office.type(VISITS, "A", people="2", duration="300", date=str(day(4)))
    assert "it is done" in office.notes
    office.type(VISITS, "B", people="2")
    office.plan()
    office.change(deleted_with_visits(office.project, EMPLOYEES, before[0]))
    office.plan()
    assert (office.where("A"), ("A", "done") in office.states()) == (before, True)


def placed():
    office = Office([person(), person("Bo", "90")], [Visit("A", "5"), Visit("B", "6"), Visit("Phone", "80")])
    office.plan()
    office.do(placing.move, ["A"], "Bo", day(2))
    office.do(placing.move, ["Phone"], "Bo", day(3), time(10))
    return office


def test_what_is_placed_by_hand_or_booked_stays_until_it_is_released():
    office = placed()
    before = office.where("A"), office.where("Phone")
    office.do(placing.move, ["B"], "Bo", day(3))
    office.plan()
    assert (office.where("A"), office.where("Phone")) == before == ((["Bo"], at(2, 9, 25)), (["Bo"], at(3, 10)))
    office.do(placing.release, ["B"])
    assert office.project.plan.held == {"A", "Phone"}
    office.do(placing.release)
    office.plan()
    assert (office.where("A")[0], office.project.plan.held) == (["Ann"], set())


def test_a_hold_that_cannot_be_kept_is_said():
    office = placed()
    off = TimeOff(at(2, 0), at(3, 0), "Bo")
    office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    office.plan()
    assert "A was held with Bo on Wednesday 6 January at 09:25. That cannot be kept" in office.notes
    assert (office.project.plan.held, office.checked.violations, office.checked.plan.unplanned) == ({"Phone"}, (), ())


def test_a_visit_is_moved_into_another_week_and_is_there_alone():
    office = placed()
    office.do(placing.move, ["A"], "Ann", day(9))
    assert [name for name, _ in office.states()].count("A") == 0
    assert (office.states(7), office.project.problem.first_day) == ([("A", "planned")], day(0))


def test_one_day_of_a_planned_week_is_planned_around_the_rest_of_it():
    visits = [Visit(f"V{n}", "5", 2 * HOUR, date=day(n % 3)) for n in range(5)]
    office = Office([person(max_visits_per_week=6)], visits)
    office.plan()
    more = [Visit(f"New {n}", "5", 2 * HOUR, date=day(2)) for n in range(2)]
    office.change(replace(office.project, problem=office.project.problem.with_records(more)))
    office.show(2, 1)
    office.plan()
    office.show(0)
    assert (office.checked.figures.planned, office.checked.violations, breaches(office.project)) == (6, (), set())


NIGHT_OWL = person(works_on=EVERY_DAY, work_from=6 * HOUR, work_to=23 * HOUR, min_rest=11 * HOUR)
SUNDAY_AND_MONDAY = [Visit("Late", "0", date=day(6), earliest_start=22 * HOUR), Visit("Early", "0", date=day(7))]


def test_monday_begins_only_after_the_rest_that_sunday_night_is_owed():
    office = Office([NIGHT_OWL], SUNDAY_AND_MONDAY)
    office.plan()
    office.show(7)
    office.plan()
    assert office.where("Early") == (["Ann"], at(7, 10))
    with pytest.raises(RefusedError, match="the rest before it is 7 h 30 min"):
        office.do(placing.move, ["Early"], "Ann", day(7), time(6, 30))


def test_sunday_ends_in_time_for_a_monday_that_was_planned_first():
    office = Office([NIGHT_OWL], [*SUNDAY_AND_MONDAY, Visit("Tea", "0", date=day(6), earliest_start=17 * HOUR)])
    for first in (7, 0):
        office.show(first)
        office.plan()
    assert [office.where(name)[1] for name in ("Tea", "Late", "Early")] == [at(6, 17), None, at(7, 6)]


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


def test_unchanged_files_refresh_after_one_linked_visit_is_deleted_and_the_other_renamed(tmp_path):
    (tmp_path / "Links.csv").write_text("First,Second,Kind\nA,B,after end\n")
    office = Office([person()], [Visit("Other", "5")], tmp_path, "Visit,Site\nA,5\nB,5\n")
    office.project = with_import(office.project, import_files([tmp_path / "Links.csv"], office.project.problem), None)
    office.change(deleted_with_visits(office.project, VISITS, ["A"]))
    office.type(VISITS, "B", id="Boiler")
    before = office.project.problem
    assert (office.refresh().differences, office.project.problem) == ((), before)


def test_editing_a_series_in_week_26_reads_no_more_of_the_diary_than_in_week_3(monkeypatch):
    def expansions_in_week(week):
        office = Office([person()], [daily()])
        for n in range(week):
            office.now = at(7 * n - 1, 9)
            office.show(7 * n)
            office.do(planning.plan, SearchLimit(iterations=0, threads=1))
            office.do(planning.publish)
        before = expanding._occurrences.cache_info()
        office.type(VISITS, "Round", notes="Insulin")
        after = expanding._occurrences.cache_info()
        return after.hits + after.misses - before.hits - before.misses

    assert 0 < expansions_in_week(26) == expansions_in_week(3)


def test_someone_works_and_costs_only_while_employed():
    bo = person("Bo", "5", cost_per_hour=10.0, min_time_per_week=70 * HOUR, employed_from=day(1), employed_until=day(3))
    office = Office([bo], [daily()])
    office.plan()
    assert [each.state for each in office.listed()] == ["unplanned", "planned", "planned", "planned", "unplanned"]
    assert office.checked.plan.cost.total == pytest.approx(70 * 3 / 7 * 10)
    office.type(EMPLOYEES, "Bo", employed_until=str(day(1)))
    assert ("2 visits (Round 2027-01-06 and Round 2027-01-07)" in office.notes, office.checked.violations) == (True, ())
    office.show(7)
    assert office.checked.plan.cost.total == 0


def test_a_shared_visit_is_not_moved_to_a_day_after_one_of_its_team_has_left():
    office = Office([person(), person("Bo", "5", employed_until=day(1))], [Visit("Lift", "5", HOUR, people=2)])
    office.plan()
    with pytest.raises(RefusedError, match="Bo shares Lift, and is not employed on"):
        office.do(placing.move, office.keys("Lift"), "Ann", day(3), time(10), breaks_rules=True)


def test_a_visit_that_is_opened_again_on_a_day_that_has_passed_waits_to_be_carried_forward():
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    office.now = at(0, 5)
    job = Visit("Job", "5", HOUR, earliest_date=day(0))
    office.change(replace(office.project, problem=office.project.problem.with_records([job])))
    office.mark("Job", Status.MISSED)
    office.now = at(2, 5)
    office.mark("Job", Status.OPEN)
    office.plan()
    assert [(each.days, each.state) for each in office.listed() if each.key == "Job"] == [((day(0),), "unplanned")]


def test_a_trip_crosses_from_one_week_into_the_next_and_each_week_keeps_it():
    ann = person(works_on=EVERY_DAY, max_nights=3, max_visits_per_day=1)
    far = [Visit("Sun", "400", HOUR, date=day(6)), Visit("Mon", "400", HOUR, date=day(7))]
    office = Office([ann], [Visit("Home", "5", date=day(1)), Visit("Later", "5", date=day(11)), *far])
    office.plan()
    office.show(3)
    office.plan(publishes=True)
    trip = office.where("Sun"), office.where("Mon")
    assert [start.date() for _, start in trip] == [day(6), day(7)]
    for first in (0, 7):
        office.show(first)
        office.plan()
        assert (office.checked.violations, office.checked.plan.unplanned, breaches(office.project)) == ((), (), set())
    assert (office.where("Sun"), office.where("Mon")) == trip
    assert [name for name, _ in office.states(7)] == ["Mon", "Later"]


def test_a_visit_that_must_come_first_is_not_planned_after_the_other_in_a_later_week():
    link = Link("Survey", "Fit", LinkKind.AFTER_END)
    office = Office([person()], [Visit("Survey", "5"), Visit("Fit", "5")], links=[link])
    office.plan()
    office.do(lambda project, now: placing.tried_move(project, now, "Survey", "", placing.Target()).result)
    office.show(7)
    office.plan()
    assert office.where("Survey")[0] == []


def test_closed_days_take_no_outcome_from_a_click_or_a_file_until_they_are_reopened(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(3, 7)
    office.mark("J1", Status.DONE)
    assert [each.visit.id for each in outcomes.without_outcome(office.project, day(3))] == ["Other"]
    office.do(closing.close, day(2))
    with pytest.raises(RefusedError, match="is closed"):
        office.mark("J1", Status.MISSED)
    office.type(VISITS, "J1", status="missed")
    assert ("is closed" in office.notes, office.project.problem.visit["J1"].status) == (True, Status.DONE)
    office.do(closing.reopen, day(0))
    office.mark("J1", Status.MISSED)
    assert ("J1", "missed") in office.states()


def test_a_visit_whose_day_has_passed_is_not_cancelled_for_leaving_its_file(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(3, 7)
    office.show(0)
    office.refresh("Visit,Site,Date\nJ2,5,2027-01-08\n")
    assert [state for name, state in office.states() if name != "Other"] == ["planned", "unplanned"]


@pytest.mark.parametrize(("takes", "minutes"), [(False, 45), (True, 90)])
def test_a_clash_is_settled_either_way_and_does_not_come_back(tmp_path, takes, minutes):
    office = Office([person()], [Visit("Other", "5")], tmp_path, "Visit,Site,Duration\nJ1,5,30\n")
    office.type(VISITS, "J1", duration="45")
    assert len(office.refresh("Visit,Site,Duration\nJ1,5,90\n", takes=lambda _: takes).clashes) == 1
    assert (office.refresh().differences, office.project.problem.visit["J1"].duration) == ((), minutes * MINUTE)


def test_a_visit_that_was_left_out_is_planned_once_its_deadline_is_put_off():
    office = Office([person()], [Visit("A", "5"), Visit("U", "5", 900 * HOUR, latest_date=day(2))])
    office.plan(publishes=True)
    office.now = at(4, 7)
    office.type(VISITS, "U", duration="60", latest_date=str(day(11)))
    office.show(7)
    office.plan()
    assert (office.states(7), ("U", "missed") in office.states()) == ([("U", "planned")], True)


def an_afternoon(tmp_path):
    office = Office(
        [person()], [daily(), Visit("N", "0", date=day(20))], tmp_path, "Visit,Site,Date\nJ1,5,2027-01-05\n"
    )
    office.plan(publishes=True)
    office.now = at(1, 15)
    office.show(0)
    return office


def test_a_move_into_today_lands_after_now_and_leaves_the_morning_alone(tmp_path):
    office = an_afternoon(tmp_path)
    morning = office.where("J1"), office.where("Round 2027-01-05")
    office.type(VISITS, "N", date="")
    office.do(placing.move, ["N"], "Ann", day(1))
    assert (office.where("N")[1] >= at(1, 15), (office.where("J1"), office.where("Round 2027-01-05"))) == (
        True,
        morning,
    )
    assert office.project.plan.held == {"N"}
    since = planning.planning_starts(office.project, office.now)
    assert telling.to_tell(office.project.week, office.project.plan, since)[0].id == "N"


def test_an_edit_in_the_afternoon_leaves_the_mornings_visits_as_they_were(tmp_path):
    office = an_afternoon(tmp_path)
    office.type(VISITS, "Round", site="0", duration="90")
    office.refresh("Visit,Site,Date\nJ1,5,2027-01-12\n")
    today = {each.visit.id: (each.state, each.visit.site) for each in office.listed(1, 1)}
    assert today == {"J1": ("missed", "5"), "Round 2027-01-05": ("planned", "5")}
    assert (office.listed(2, 1)[0].visit.site, office.states(7)[1:3].count(("J1", "unplanned"))) == ("0", 1)


def test_a_held_time_goes_along_to_another_employee_and_an_exception_can_be_released():
    office = placed()
    office.do(placing.move, ["Phone"], "Ann")
    assert office.where("Phone") == (["Ann"], at(3, 10))
    office.do(placing.move, ["Phone"], "Ann", day(6), breaks_rules=True)
    office.do(placing.release, ["Phone"])
    office.plan()
    assert (office.project.plan.pins, office.checked.violations) == ((), ())


def test_an_office_that_flies_plans_days_without_any_visit():
    week = sample("consultants")
    assert planned(week.without(set(week.visit)), 5).figures.planned == 0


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


def test_time_sheets_count_who_really_came_also_without_a_plan():
    office = Office([person(), person("Bo", "90")], [Visit("A", "5", date=day(0))])
    office.plan(publishes=True)
    office.now = at(3, 7)
    emergency = Visit("Emergency", "5", 45 * MINUTE, date=day(1), employees=("Bo",))
    office.change(replace(office.project, problem=office.project.problem.with_records([emergency])))
    office.mark("Emergency", Status.DONE)
    office.do(outcomes.record, "A", as_it_went(office.project.week, "actual_employees", "bo", Conventions()))
    before = time_sheets(office.project, day(0), day(6))
    assert [row[:5] for row in before[0].rows] == [["Ann", 1, 0, 1, 0], ["Bo", 0, 2, 0, 1.75]]
    office.change(deleted_with_visits(office.project, EMPLOYEES, ["Bo"]))
    assert (time_sheets(office.project, day(0), day(6)), office.notes) == (before, "")


def test_an_end_before_the_start_is_refused_unless_it_is_just_past_midnight():
    office = Office([person()], [Visit("A", "5", 30 * MINUTE)])
    office.plan()
    with pytest.raises(RefusedError, match="before its start"):
        office.do(outcomes.record, "A", {"actual_start": 16 * HOUR, "actual_end": 5 * HOUR})
    office.do(outcomes.record, "A", {"actual_start": 23 * HOUR, "actual_end": 10 * MINUTE})
    assert office.listed()[0].visit.actual_duration == 70 * MINUTE


@pytest.mark.parametrize("name", ["Round 2027-01-05", "J1"])
def test_a_visit_that_was_carried_forward_and_was_done_after_all_is_not_made_again(tmp_path, name):
    office = an_afternoon(tmp_path)
    office.do(carrying.carry_forward, office.keys(name))
    office.plan()
    (missed,) = (each.key for each in office.listed() if each.state == "missed")
    office.do(outcomes.mark, [missed], Status.DONE)
    assert [state for other, state in office.states() if other.startswith(name)] == ["done", "cancelled"]


def test_renaming_a_site_says_nothing_of_its_done_visits():
    office = Office([person()], [Visit("A", "5", employees=("Ann",))])
    office.plan()
    office.mark("A", Status.DONE)
    for sheet, old in ((SITES, "5"), (EMPLOYEES, "Ann")):
        office.type(sheet, old, name="New")
        assert office.notes == ""
    assert (office.listed()[0].visit.site, office.listed()[0].team) == ("New", ["New"])


@pytest.mark.parametrize("dates", ["2027-01-05", ""])
def test_a_file_that_reports_a_miss_after_it_was_carried_forward_leaves_the_new_booking(tmp_path, dates):
    heading = "Visit,Site,Date,Status\nX,5,,\n"
    office = Office([person()], [Visit("Other", "5")], tmp_path, f"{heading}J1,5,{dates},scheduled\n")
    office.plan(publishes=True)
    office.now = at(4, 18)
    office.do(carrying.carry_forward, ["J1"])
    office.refresh(f"{heading}J1,5,{dates},no access\n")
    assert ("J1", "unplanned") in office.states(7)
    assert not office.refresh(f"{heading}J1,5,{dates},completed\n").clashes
    assert [each.state for each in office.listed(0, 14) if each.visit.id == "J1"] == ["missed", "done"]


def test_a_visit_that_is_carried_forward_on_its_last_day_reaches_the_next_week():
    office = Office([person()], [Visit("A", "5", earliest_date=day(0), latest_date=day(4))])
    office.plan(publishes=True)
    office.now = at(4, 17)
    office.do(carrying.carry_forward, ["A"])
    assert office.states(7) == [("A", "unplanned")]


def a_long_job():
    office = Office([person(), person("Bo", "20")], [Visit("Refit", "0", 14 * HOUR, date=day(0))])
    office.plan(publishes=True)
    assert [step.end for _, step in office.project.plan.attendance["Refit"]] == [at(0, 16, 15), at(1, 13, 45)]
    office.now = at(1, 7)
    office.show(0)
    return office


@pytest.mark.parametrize("how", ["sick", "day off", "carried", "deleted"])
def test_a_long_visit_that_is_broken_off_keeps_what_was_worked_and_hands_over_the_rest(how):
    office, off = a_long_job(), TimeOff(at(1, 7), at(5, 0), "Ann")
    if how == "sick":
        office.do(replanning.replan, off, QUICK)
    elif how == "carried":
        office.do(carrying.carry_forward, ["Refit"])
    elif how == "deleted":
        office.change(deleted_with_visits(office.project, EMPLOYEES, ["Ann"]))
    else:
        office.change(replace(office.project, problem=office.project.problem.with_records([off])))
    assert "Done: 8 h 15 min. Still to be planned: 5 h 45 min." in office.notes
    office.plan()
    found = [(each.state, each.team, each.visit.duration / HOUR) for each in office.listed()]
    assert found == [("done", ["Ann"], 8.25), ("planned", ["Ann" if how == "carried" else "Bo"], 5.75)]
    assert office.checked.violations == ()


def three_days_work(now):
    office = Office([person()], [Visit("Refit", "15", 20 * HOUR, date=day(0))])
    office.plan(publishes=True)
    office.now = now
    office.show(0)
    return office


@pytest.mark.parametrize("status", [Status.DONE, Status.MISSED, Status.CANCELLED])
@pytest.mark.parametrize(("now", "days"), [(at(0, 18), 1), (at(1, 7), 1), (at(1, 17), 2)])
def test_a_long_visit_with_an_outcome_before_its_last_day_keeps_what_has_begun_and_frees_the_rest(status, now, days):
    office = three_days_work(now)
    worked = time_sheets(office.project, day(0), day(days - 1))[1].rows
    office.mark("Refit", status)
    assert "left the plan of Ann" in office.notes and office.checked.violations == ()
    rows = time_sheets(office.project, day(0), day(6))[1].rows
    assert [(*row[:2], row[4], row[6]) for row in rows] == [(*row[:2], row[4], row[6]) for row in worked]
    assert [row[5] for row in rows] == [0 if status is Status.MISSED else row[4] for row in worked]
    office.do(replanning.replan, None, QUICK)
    states = ["done", "cancelled"] if status is Status.CANCELLED else [status.value]
    assert [each.state for each in office.listed()] == states


@pytest.mark.parametrize("status", [Status.DONE, Status.MISSED, Status.CANCELLED])
@pytest.mark.parametrize("now", [at(0, 18), at(1, 7)])
def test_a_long_visit_that_was_ended_by_mistake_loses_no_hour_when_it_is_opened(status, now):
    office = three_days_work(now)
    office.mark("Refit", status)
    office.mark("Refit", Status.OPEN)
    office.plan()
    assert sum(each.visit.duration for each in office.listed() if each.state in ("done", "planned")) == 20 * HOUR
    assert office.checked.violations == ()


def test_correcting_the_worked_part_of_a_long_visit_leaves_its_rest():
    office = three_days_work(at(1, 7))
    office.do(carrying.carry_forward, ["Refit"])
    for status in (Status.MISSED, Status.DONE):
        office.do(outcomes.mark, [office.listed()[0].key], status)
    assert [each.state for each in office.listed()] == ["done", "unplanned"]


def test_a_long_visit_on_a_friday_says_how_it_can_go_on_on_monday():
    office = Office([person()], [Visit("Refit", "0", 14 * HOUR, date=day(4))])
    office.plan()
    assert (
        "would go on after the days shown. Set First day to Friday 8 January" in office.project.plan.unplanned[0].reason
    )
    office.show(4)
    office.plan()
    assert [(each.state, each.days) for each in office.listed(7)] == [("planned", (day(4), day(7)))]


def test_a_long_visit_counts_once_and_by_its_actual_start_and_end():
    office = a_long_job()
    office.now = at(3, 7)
    for field, text in (("actual_start", "09:00"), ("actual_end", "2027-01-05 16:00")):
        office.do(outcomes.record, "Refit", as_it_went(office.project.week, field, text, Conventions()))
    assert time_sheets(office.project, day(0), day(6))[0].rows[0][:5] == ["Ann", 1, 1, 14, 7.25 + 8]


def test_a_slot_for_today_allows_for_the_way_there_from_now():
    office = Office([person()], [Visit("A", "0", date=day(0)), Visit("Urgent", "90", date=day(9))])
    office.plan(publishes=True)
    office.now = at(1, 11)
    office.type(VISITS, "Urgent", date=str(day(1)))
    bench = placing.bench_for(office.project, office.now, office.checked.plan, "Urgent")
    assert [slot.start for slot in placing.editor_at(office.project, bench).slots(bench.plan, "Urgent")] == [
        at(1, 12, 30)
    ]
    office.do(placing.move, ["Urgent"])
    assert office.where("Urgent") == (["Ann"], at(1, 12, 30))


def test_an_editor_that_lacks_a_later_hold_does_not_shift_it():
    office = Office([person()], [Visit("A", "5", date=day(0)), Visit("B", "3", date=day(0), latest_start=9 * HOUR)])
    stale = placing.editor_at(office.project, placing.bench_for(office.project, office.now, office.checked.plan))
    office.do(placing.move, ["A"])
    target, at_hand = placing.Target("Ann", day(0)), (office.checked, lambda: stale)
    move = placing.tried_move(office.project, office.now, "B", "", target, at_hand)
    assert move == placing.tried_move(office.project, office.now, "B", "", target)


def test_a_long_visit_is_not_done_with_the_rest_of_its_first_day_and_its_customer_hears_of_every_day():
    office = a_long_job()
    assert [outcomes.begun_by(office.listed(), when) for when in (at(0, 18), at(1, 18))] == [[], ["Refit"]]
    office = Office([person()], [Visit("Refit", "0", 14 * HOUR, date=day(0))])
    office.plan()
    assert "The work goes on at about 08:00 on Tuesday" in NoticesReport(office.checked).handouts(Style())[0].blocks[0]
    assert NoticesReport(office.checked).tables()[0].rows[0][-1] == "Tuesday 5 January"


def test_a_link_to_another_week_that_leaves_no_day_does_not_free_a_visit_from_its_date():
    visits = [Visit("Survey", "5", date=day(7)), Visit("Fit", "5", date=day(7))]
    office = Office([person()], visits)
    office.show(7)
    office.plan()
    linked = replace(office.project.problem, links=(Link("Survey", "Fit", LinkKind.AFTER_END),))
    office.change(replace(office.project, problem=linked))
    office.type(VISITS, "Survey", date=str(day(4)))
    office.type(LINKS, "Survey|Fit|after end", min_gap=str(4 * 24 * 60))
    office.show(0)
    office.plan()
    assert office.states() == [("Survey", "unplanned")]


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


def test_a_deleted_visit_that_is_over_is_not_moved_and_leaves_with_the_published_plan():
    office = Office([person()], [daily(), Visit("Job", "20", date=day(0))])
    office.plan(publishes=True)
    office.now = at(0, 15)
    office.change(deleted_with_visits(office.project, VISITS, ["Job"]))
    with pytest.raises(RefusedError, match="Job has been deleted"):
        placing.tried_move(office.project, office.now, "Job", "Ann", placing.Target("Ann", day(0), 16 * HOUR))
    office.do(planning.withdraw)
    assert "no longer wanted on that day: 1 visit (Job)" in office.notes
    office.plan()
    assert ("Job" in office.project.plan.attendance, office.checked.violations) == (False, ())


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


def test_an_overrun_is_taken_in_after_the_planned_end_too():
    office = Office([person()], [Visit("A", "0", date=day(0), latest_start=8 * HOUR), Visit("B", "0", date=day(0))])
    office.plan(publishes=True)
    office.now = at(0, 9, 10)
    office.do(replanning.with_news, replanning.News("A", 30 * MINUTE))
    office.project = replanning.replan(office.project, at(0, 8, 55), None, QUICK, clock=office.now).project
    assert [each.planned for each in office.listed()] == [(at(0, 8), at(0, 9, 30)), (at(0, 9, 30), at(0, 10, 30))]


def test_a_move_to_another_crew_outlasts_plan():
    office = Office([person(), person("Bo")], [Visit("A", "5", date=day(0))], crews=True)
    office.plan()
    (first,) = office.where("A")[0]
    other = "Bo" if first == "Ann" else "Ann"
    moved = with_person_moved(office.checked.checker, office.project.plan, other, day(0), first)
    office.do(placing.change_crew, other, day(0), moved)
    office.plan()
    assert sorted(office.where("A")[0]) == ["Ann", "Bo"]


@pytest.mark.parametrize("is_by_hand", [False, True])
@pytest.mark.parametrize("is_told", [False, True])
def test_a_published_visit_that_has_grown_starts_earlier_rather_than_not_at_all(is_told, is_by_hand):
    office = Office([person()], [Visit("A", "0", 3 * HOUR, date=day(0), earliest_start=13 * HOUR)])
    office.plan(publishes=True)
    office.type(VISITS, "A", earliest_start="")
    if is_told:
        office.do(telling.tell, telling.to_tell(office.project.week, office.project.plan))
    office.type(VISITS, "A", duration="290")
    office.do(placing.move, ["A"]) if is_by_hand else office.plan()
    assert office.where("A") == (["Ann"], at(0, 12 if is_told else 8))


def test_a_job_that_was_done_after_all_is_done_once_when_its_file_says_so_too(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.now = at(2, 7)
    office.do(carrying.carry_forward, ["J1"])
    office.plan(publishes=True)
    office.do(outcomes.mark, [each.key for each in office.listed() if each.state == "missed"], Status.DONE)
    gone = differences(office.project.published_plan, office.project.plan)
    assert [(each.visit, each.kind) for each in gone] == [("J1 (second try)", "Dropped")]
    assert not office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,done\n", takes=lambda _: True).clashes
    assert [state for name, state in office.states() if name == "J1"] == ["done", "cancelled"]
    assert office.project.problem.visit["J1"].status is Status.DONE


def test_a_visit_that_is_done_before_its_published_day_is_said_to_keep_its_place(tmp_path):
    office = fed(tmp_path)
    office.plan(publishes=True)
    office.refresh("Visit,Site,Date,Status\nJ1,5,2027-01-05,done\n")
    assert "J1: it is done before the day that it was published for" in office.notes


def test_a_slot_for_a_visit_of_another_week_is_looked_for_in_that_week(tmp_path):
    office = fed(tmp_path, "2027-01-13")
    office.show(0)
    found = [placing.showing_the_visit(office.project, office.now, name).problem.first_day for name in ("J1", "Other")]
    assert found == [day(7), day(0)]


def test_a_night_shift_is_not_closed_while_it_is_under_way():
    night = Visit("Turn", "5", date=day(1), earliest_start=4 * HOUR, latest_start=4 * HOUR)
    office = Office([person(work_from=22 * HOUR, work_to=6 * HOUR)], [night])
    office.plan(publishes=True)
    with pytest.raises(RefusedError, match="Monday 4 January is not over yet"):
        closing.close(office.project, at(1, 1), day(0))


def test_an_edit_that_was_begun_before_midnight_does_not_reach_the_day_that_has_passed_since():
    office = Office([person()], [daily()])
    office.plan(publishes=True)
    begun = edited(office.project, VISITS, [(daily(), {"notes": "Insulin"})], Conventions())
    office.now = at(1, 0, 1)
    office.show(0)
    office.change(begun)
    assert [each.visit.notes for each in office.listed()] == ["", *["Insulin"] * 4]


def test_the_usual_what_ifs_name_nobody_and_no_place_that_has_been_deleted():
    visits = [daily(), Visit("Far", "90", date=day(0), employees=("Bo",))]
    office = Office([person(), person("Bo")], visits)
    office.plan(publishes=True)
    office.now = at(2, 7)
    for sheet, name in ((SITES, "90"), (EMPLOYEES, "Bo")):
        office.change(deleted_with_visits(office.project, sheet, [name]))
    relocation = the_seven(office.checked)[2].changes[0]
    assert (relocation.employee, relocation.what) == ("Ann", "5")
