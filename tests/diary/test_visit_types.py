"""What a type says once reaches every open visit that leaves it to the type, and nothing else."""

from dataclasses import replace

import pytest

from core.actions.carrying import carry_forward
from core.actions.series import split_series
from core.model.clock import HOUR, MINUTE
from core.model.diary.project import Project
from core.model.wanted.skill import Skill
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import VisitType, of_type
from storage.formats.report import write_report
from storage.project.file import create_project, load_project
from storage.reports.office.data import DataReport
from storage.sources.importing import Importing
from storage.spreadsheets.cells.files import read_grids
from storage.spreadsheets.columns import SITES, VISIT_TYPES, VISITS
from storage.spreadsheets.edits import EditError, deleted, edited, edited_occurrence
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.values.kind import Conventions
from tests.diary.desk import Office, daily
from tests.diary.offices import day
from tests.problems import at, person

CALL, BATH = VisitType("Call", 30 * MINUTE), VisitType("Bath", 50 * MINUTE, priority=1)
MONDAYS, TUESDAYS, WEDNESDAYS = (f"Round {day(n)}" for n in range(3))


def with_types(*visits, folder=None, jobs=""):
    office = Office([person(), person("Bo")], [Visit("For its site", "5")])
    office.project = Project(replace(office.project.problem, visits=(), visit_types=(BATH, CALL)).with_records(visits))
    if folder:
        office.file = folder / "jobs.csv"
        office.file.write_text(jobs)
        office.change(imported(office.project, office.file))
    return office


def imported(project, path):
    grids, _ = read_grids([path], "")
    importing = Importing(project, None, grids)
    return importing.applied(importing.read(grids, importing.first_layouts(grids, {}), Answers(), []), "")


def minutes(office, *names):
    return [office.project.catalogue.as_in_files(key).duration // MINUTE for key in office.keys(*names)]


def change_one(office, name, **texts):
    office.change(edited_occurrence(office.project, *office.keys(name), texts, Conventions()))


@pytest.fixture
def office():
    """A follows its type. B and C have durations of their own: that of the type, and that of no type."""
    office = with_types(of_type(daily(), CALL), *(of_type(Visit(name, "5"), CALL) for name in "ABC"))
    office.type(VISITS, "B", duration="30")
    office.type(VISITS, "C", duration="60")
    return office


def test_a_changed_type_reaches_the_empty_cells_and_an_emptied_cell_follows_again(office):
    office.type(VISIT_TYPES, "Call", duration="45", needs="Gas")
    assert minutes(office, "A", "B", "C", MONDAYS) == [45, 30, 60, 45]
    assert (
        "Duration stays in 2 rows of the type Call, where that cell is filled: Call at 5 (B) and Call at 5 (C)."
        in office.notes
    )
    assert {visit.needs for visit in office.project.week.visits} == {(Skill("Gas"),)}
    office.type(VISITS, "B", duration="")
    office.type(VISITS, "C", type="bath")
    office.type(VISITS, "A", type="Something else")
    assert minutes(office, "A", "B", "C") == [60, 45, 60]
    assert [(v.type, v.priority, v.needs) for v in map(office.project.problem.visit.get, "AC")] == [
        ("Something else", 2, ()),
        ("Bath", 1, ()),
    ]


def test_a_type_that_is_listed_later_fills_only_what_was_left_empty(tmp_path):
    office = with_types(folder=tmp_path, jobs="Visit,Site,Type,Duration\nA,5,Tea,\nB,5,TEA,60\n")
    office.change(edited(office.project, VISIT_TYPES, [(None, {"name": "tea", "duration": "20"})], Conventions()))
    assert minutes(office, "A", "B") == [20, 60]
    office.type(VISIT_TYPES, "tea", name="Tea call")
    assert {visit.type for visit in office.project.problem.visits} == {"Tea call"}


def test_an_occurrence_keeps_its_own_cell_or_its_own_type_and_follows_in_the_rest(office):
    change_one(office, MONDAYS, duration="30")
    change_one(office, TUESDAYS, type="Bath")
    change_one(office, WEDNESDAYS, notes="Ring twice")
    office.plan()
    office.type(VISIT_TYPES, "Call", duration="50")
    office.type(VISIT_TYPES, "Bath", duration="70")
    assert minutes(office, MONDAYS, TUESDAYS, WEDNESDAYS) == [30, 70, 50]
    assert "Still planned as before the change, from Tuesday 5 January on: 1 visit" in office.notes
    office.type(VISITS, "Round", duration="15")
    change_one(office, WEDNESDAYS, duration="")
    assert minutes(office, MONDAYS, TUESDAYS, WEDNESDAYS) == [30, 15, 50]


def test_both_parts_of_a_split_series_follow(office):
    project, later = split_series(office.project, *office.keys(WEDNESDAYS))
    office.type(VISITS, later.id, project, notes="From now on")
    office.type(VISIT_TYPES, "Call", duration="40")
    assert minutes(office, MONDAYS, WEDNESDAYS) == [40, 40]
    office.type(VISITS, "Round", type="Bath")
    assert minutes(office, MONDAYS, WEDNESDAYS) == [50, 50]


def test_what_has_happened_stays_and_a_second_try_takes_the_type_as_it_is_then():
    office = with_types(of_type(daily(), CALL), *(of_type(Visit(name, "5", date=day(0)), CALL) for name in "AB"))
    office.plan(publishes=True)
    office.now = at(0, 20)
    for name, status in (("A", Status.DONE), ("B", Status.MISSED), (MONDAYS, Status.DONE)):
        office.mark(name, status)
    office.type(VISIT_TYPES, "Call", duration="45")
    office.type(VISITS, "A", priority="1")
    assert minutes(office, "A", "B", MONDAYS, TUESDAYS) == [30, 30, 30, 45]
    office.do(carry_forward, office.keys("B"))
    assert minutes(office, "B") == [45]


def test_renaming_reaches_rows_and_occurrences_and_deleting_loses_nothing(office):
    change_one(office, TUESDAYS, type="Bath")
    office.type(VISIT_TYPES, "Bath", name="Wash", duration="55")
    office.type(VISIT_TYPES, "Call", name="Morning call")
    before = [(v.id, v.type, v.duration, v.priority) for v in office.project.week.visits]
    assert (TUESDAYS, "Wash", 55 * MINUTE, 1) in before and ("A", "Morning call", 30 * MINUTE, 2) in before
    office.change(deleted(office.project, VISIT_TYPES, ["Wash", "Morning call"]))
    office.type(VISITS, "A", notes="Still half an hour")
    assert [(v.id, v.type, v.duration, v.priority) for v in office.project.week.visits] == before


def test_own_cells_win_where_they_contradict_the_type():
    early = VisitType("Call", people=1, earliest_start=7 * HOUR, latest_start=9 * HOUR)
    office = with_types(of_type(Visit("A", "5"), CALL))
    office.change(replace(office.project, problem=replace(office.project.problem, visit_types=(early,))))
    office.type(VISITS, "A", earliest_start="22:00", employees="Ann; Bo")
    visit = office.project.problem.visit["A"]
    assert (visit.people, visit.earliest_start, visit.latest_start) == (2, 22 * HOUR, None)
    office.type(VISITS, "A", earliest_start="", employees="")
    visit = office.project.problem.visit["A"]
    assert (visit.people, visit.start_window) == (1, (7 * HOUR, 9 * HOUR))


def test_a_type_that_cannot_be_is_refused_by_name(office):
    with pytest.raises(EditError, match="Bath: Latest start is before"):
        office.type(VISIT_TYPES, "Bath", earliest_start="14:00", latest_start="10:00")
    office.type(VISITS, "A", people="1")
    with pytest.raises(EditError, match="A: People is 1"):
        office.type(VISIT_TYPES, "Call", needs="2x Gas")


def test_the_sites_duration_holds_where_the_type_gives_none(office):
    office.type(SITES, "5", duration="25")
    assert minutes(office, "A") == [30]
    office.type(VISIT_TYPES, "Call", duration="")
    assert minutes(office, "A", "B") == [25, 30]


@pytest.mark.parametrize("way", ["project file", "export into a new project", "export into the same project"])
def test_own_cells_are_remembered(office, tmp_path, way):
    change_one(office, MONDAYS, duration="30")
    change_one(office, TUESDAYS, type="Bath")
    office.change(office.project.with_visits({"D": of_type(Visit("D", "5", date=day(0)), BATH)}))
    office.mark("D", Status.DONE)
    office.type(VISIT_TYPES, "Bath", duration="55")
    rows = office.project.problem.visits
    if way == "project file":
        create_project(tmp_path / "office.fieldweek", office.project)
        office.project = load_project(tmp_path / "office.fieldweek")
    else:
        write_report(DataReport(office.project.as_in_files()), tmp_path / "data.xlsx")
        office.project = office.project if "same" in way else Project()
        office.change(imported(office.project, tmp_path / "data.xlsx"))
    assert "new" in way or office.project.problem.visits == rows
    office.type(VISIT_TYPES, "Call", duration="45")
    office.type(VISIT_TYPES, "Bath", duration="70")
    assert minutes(office, "A", "B", "C", "D", MONDAYS, TUESDAYS, WEDNESDAYS) == [45, 30, 60, 50, 30, 70, 45]


def test_refresh_tells_a_type_from_an_edit_by_hand(tmp_path):
    head = "Visit,Site,Type,Duration\n"
    office = with_types(folder=tmp_path, jobs=head + "A,5,Call,\nB,5,Call,30\nC,5,,60\nD,5,Call,\n")
    office.type(VISIT_TYPES, "Call", name="Morning call", duration="45")
    assert office.refresh().differences == () and minutes(office, *"ABCD") == [45, 30, 60, 45]
    office.type(VISITS, "D", duration="10")
    result = office.refresh(head + "A,5,Call,20\nB,5,Call,\nC,5,Call,60\nD,5,Call,20\n")
    assert minutes(office, *"ABCD") == [20, 45, 60, 10] and list(result.clashes) == [("visits", "D", "duration")]
    assert office.refresh().differences == ()
