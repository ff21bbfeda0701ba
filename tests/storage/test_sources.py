import shutil
from dataclasses import replace

import pytest

from core.model.diary.project import Project
from core.model.wanted.visit import Status
from main import main
from storage.errors import FileError
from storage.project.file import load_project
from storage.sources.importing import Importing
from storage.sources.recording import with_import
from storage.sources.refresh import refreshed
from storage.sources.set_aside import dismissed, mended
from storage.spreadsheets.cells.files import read_grids
from storage.spreadsheets.columns import SITES, VISITS
from storage.spreadsheets.edits import deleted, edited
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_files
from storage.spreadsheets.values.kind import Conventions
from tests.storage.files import cells, written

HEAD = "Job,Customer,City,Country,Duration,Notes"
JOBS = [f"J{n},{name},Leeds,GB,30," for n, name in enumerate(("Fern", "Oak", "Ash", "Yew", "Fir"), 1)]
ASIDE = Answers(sets_aside=True)


def jobs(folder, *rows, head=HEAD):
    return written(folder, jobs=" / ".join((head, *rows))) / "jobs.csv"


def fed(path, answers=None):
    return with_import(Project(), import_files([path], answers=answers), None)


def by_hand(project, sheet, key, **texts):
    record = next(record for record in getattr(project.problem, sheet.collection) if record.key == key)
    return edited(project, sheet, [(record, texts)], Conventions())


def again(project, answers=None):
    return refreshed(project, None, answers or Answers())


def kinds(refresh):
    return [(each.kind, each.key) for each in refresh.differences if each.sheet == "Visits"]


def test_a_refresh_adds_changes_and_cancels_and_a_second_finds_nothing(tmp_path):
    project = fed(jobs(tmp_path, *JOBS))
    jobs(tmp_path, "J1,Fern,Leeds,GB,45,", *JOBS[2:], "J6,Box,York,GB,20,")
    first = again(project)
    assert kinds(first) == [("Gone", "J2"), ("Changed", "J1"), ("New", "J6")]
    assert cells(first.project.problem, "visits", "duration status")[:2] == ["45|open", "30|cancelled"]
    assert again(first.project).differences == () and again(first.project).project == first.project
    jobs(tmp_path, *JOBS, "J6,Box,York,GB,20,")
    assert again(first.project).project.problem.visit["J2"].status is Status.OPEN


def test_hand_edits_and_done_visits_are_kept_and_a_clash_is_shown(tmp_path):
    project = by_hand(fed(jobs(tmp_path, *JOBS)), VISITS, "J1", duration="90")
    project = by_hand(by_hand(project, VISITS, "J2", duration="50"), VISITS, "J3", status="done")
    project = deleted(by_hand(project, VISITS, "J4", status="done"), VISITS, ["J5"])
    jobs(tmp_path, "J1,Fern,Leeds,GB,30,Ring", "J2,Oak,Leeds,GB,40,", "J3,Ash,Leeds,GB,10,", JOBS[4])
    result = again(project)
    assert cells(result.project.problem, "visits", "id duration notes status") == [
        "J1|90|Ring|open",
        "J2|50||open",
        "J3|30||done",
        "J4|30||done",
    ]
    assert kinds(result) == [("Clash", "J2"), ("Clash", "J3"), ("Changed", "J1")]
    jobs(tmp_path, "J1,Fern,Leeds,GB,35,Ring", "J2,Oak,Leeds,GB,40,", "J3,Ash,Leeds,GB,10,", JOBS[4])
    assert kinds(again(result.project)) == [("Clash", "J1")]


def test_a_site_that_was_renamed_by_hand_is_still_the_one_in_the_file(tmp_path):
    project = by_hand(fed(jobs(tmp_path, *JOBS)), SITES, "Fern", name="Fern House")
    jobs(tmp_path, *JOBS, "J6,Fern,Leeds,GB,20,")
    result = again(project)
    assert (result.differences, "Fern" in result.project.problem.site) == (
        (("New", "Visits", "J6", "Fern House"),),
        False,
    )


def test_visits_without_ids_keep_theirs_when_one_of_two_alike_leaves(tmp_path):
    head, rows = "Customer,City,Duration", ["Fern,Leeds,20", "Fern,Leeds,40", "Oak,York,30"]
    project = by_hand(fed(jobs(tmp_path, *rows, head=head)), VISITS, "Fern #1", status="done")
    jobs(tmp_path, *rows[1:], head=head)
    assert again(project).project.problem == project.problem


@pytest.mark.parametrize(
    ("spoil", "topic"),
    [
        (lambda path: path.unlink(), "missing-source"),
        (lambda path: path.write_text(""), "lost-rows"),
        (lambda path: path.write_text(HEAD), "lost-rows"),
        (lambda path: jobs(path.parent, JOBS[0]), "lost-rows"),
        (lambda path: jobs(path.parent, *(row.replace("J", "K") for row in JOBS)), "lost-rows"),
    ],
)
def test_a_source_that_is_missing_empty_or_mostly_gone_changes_nothing_without_an_answer(tmp_path, spoil, topic):
    project = fed(path := jobs(tmp_path, *JOBS))
    spoil(path)
    assert (again(project).project, [error.question.topic for error in again(project).errors]) == (None, [topic])
    assert again(project, Answers(given={topic: "skip"})).project == project
    if topic == "lost-rows":
        assert again(project, Answers(given={topic: "apply"})).project.problem.visit["J5"].status is Status.CANCELLED


def test_columns_and_answers_are_remembered_though_the_columns_move(tmp_path):
    answers = Answers("dmy", given={"duration-unit": "hours"}, columns={"Takes": "Duration"})
    project = fed(jobs(tmp_path, "J1,Fern,Leeds,1.5,03/04/2027", head="Job,Site,City,Takes,Date"), answers)
    jobs(tmp_path, "05/04/2027,8,J1,Fern,Leeds", head="Date,Takes,Job,Site,City")
    assert cells(again(project).accepted().problem, "visits", "date duration") == ["2027-04-05|480"]


def test_time_off_that_moves_in_its_file_moves_in_the_project(tmp_path):
    project = fed(written(tmp_path, Employees="Name / Ada", Time_off="Employee,From,To / Ada,2027-01-04,2027-01-05"))
    written(tmp_path, Time_off="Employee,From,To / Ada,2027-01-06,2027-01-06")
    assert cells(again(project).accepted().problem, "time_off", "start") == ["2027-01-06"]


def test_bad_rows_are_set_aside_with_those_that_need_them_and_can_be_mended(tmp_path):
    written(
        tmp_path,
        Sites="Site,Lat,Lng / Fern,53,-1 / Oak,north,-1",
        Visits="Visit,Site,Duration / A,Fern,30 / B,Oak,30 / C,Fern,soon",
    )
    project = fed(tmp_path, ASIDE)
    assert [(row.file, row.row) for row in project.rows_to_mend] == [
        ("Sites.csv", 3),
        ("Visits.csv", 3),
        ("Visits.csv", 4),
    ]
    with pytest.raises(FileError, match="not a length of time"):
        mended(project, project.rows_to_mend[2], ("C", "Fern", "later"))
    project = mended(project, project.rows_to_mend[2], ("C", "Fern", "15"))
    project = again(dismissed(project, project.rows_to_mend[1:])).accepted()
    assert (cells(project.problem, "visits", "id duration status"), len(project.rows_to_mend)) == (
        ["A|30|open", "C|15|open"],
        1,
    )
    written(tmp_path, Sites="Site,Lat,Lng / Fern,53,-1 / Oak,54,-1")
    assert (again(project).project.rows_to_mend, kinds(again(project))) == ([], [("New", "B")])


def test_a_visit_whose_row_has_gone_bad_is_not_cancelled(tmp_path):
    project = fed(jobs(tmp_path, *JOBS))
    jobs(tmp_path, "J1,Fern,Leeds,GB,soon,", *JOBS[1:])
    assert again(project).project is None
    after = again(project, ASIDE).project
    assert (after.problem, len(after.rows_to_mend)) == (project.problem, 1)


def test_the_commands_import_and_refresh_a_folder_that_has_been_copied(tmp_path, capsys):
    (office := tmp_path / "office").mkdir()
    path = jobs(office, *JOBS, "J6,Box,Leeds,GB,soon,")
    assert main(["import", str(office / "p.fieldweek"), str(path)]) == 2
    assert main(["import", str(office / "p.fieldweek"), str(path), "--set-aside"]) == 0
    project = shutil.copytree(office, tmp_path / "copy") / "p.fieldweek"
    jobs(project.parent, *JOBS[1:])
    before = load_project(project)
    assert (main(["refresh", str(project), "--dry-run"]), load_project(project)) == (0, before)
    assert main(["refresh", str(project)]) == 0 and "0 new, 0 changed, 1 gone" in capsys.readouterr().err
    after = load_project(project)
    assert (after.problem.visit["J1"], after.set_aside) == (
        replace(before.problem.visit["J1"], status=Status.CANCELLED),
        (),
    )


def imported_into(project, path):
    grids, _ = read_grids([path])
    importing = Importing(project, None, grids)
    return importing.applied(importing.read(grids, importing.first_layouts(grids, {}), Answers(), []), "")


def calls(project):
    return {visit.id: (visit.type, visit.duration // 60) for visit in project.problem.visits}


def test_rows_without_an_id_from_another_file_are_further_visits_unless_they_are_alike(tmp_path):
    head = "Site,City,Type,Duration"
    project = fed(jobs(tmp_path, "Hall,Leeds,Morning,30", "Hall,Leeds,Bed,20", head=head))
    extra = written(tmp_path, extra=f"{head} / Hall,Leeds,Lunch,15 / Hall,Leeds,Morning,45") / "extra.csv"
    expected = {"Hall #1": ("Bed", 20), "Hall #2": ("Morning", 45), "Hall #3": ("Lunch", 15)}
    assert calls(imported_into(project, extra)) == expected
    assert calls(imported_into(imported_into(project, extra), extra)) == expected


def test_a_row_without_an_id_or_a_type_is_told_from_another_by_its_time_of_day(tmp_path):
    head = "Site,City,Earliest start,Latest start"
    project = fed(jobs(tmp_path, "Hall,Leeds,07:00,09:00", head=head))
    extra = written(tmp_path, extra=f"{head} / Hall,Leeds,12:00,13:00 / Hall,Leeds,08:00,09:00") / "extra.csv"
    starts = {visit.id: visit.earliest_start // 3600 for visit in imported_into(project, extra).problem.visits}
    assert starts == {"Hall #1": 8, "Hall #2": 12}


def test_a_file_without_ids_that_is_imported_again_with_a_row_less_changes_no_other_visit(tmp_path):
    head, rows = "Site,City,Type,Duration", ["Hall,Leeds,Morning,30", "Hall,Leeds,Lunch,20", "Hall,Leeds,Tea,40"]
    project = fed(jobs(tmp_path, *rows, head=head))
    assert calls(imported_into(project, jobs(tmp_path, rows[0], rows[2], head=head))) == calls(project)


@pytest.mark.parametrize("ends", [("08:00", "19:00"), ("", "")])
def test_a_row_of_the_same_type_at_another_time_of_day_is_a_further_visit(tmp_path, ends):
    head = "Site,City,Type,Earliest start,Latest start"
    project = fed(jobs(tmp_path, f"Hall,Leeds,Care,07:00,{ends[0]}", head=head))
    extra = written(tmp_path, extra=f"{head} / Hall,Leeds,Care,18:00,{ends[1]}") / "extra.csv"
    assert [visit.earliest_start // 3600 for visit in imported_into(project, extra).problem.visits] == [7, 18]


def test_a_new_row_does_not_take_the_id_of_one_that_has_only_changed(tmp_path):
    head = "Site,City,Type,Duration"
    project = fed(jobs(tmp_path, "Hall,Leeds,Morning,30", head=head))
    path = jobs(tmp_path, "Hall,Leeds,Tea,20", "Hall,Leeds,Morning,45", head=head)
    for after in (imported_into(project, path), again(project).project):
        assert calls(after) == {"Hall #1": ("Morning", 45), "Hall #2": ("Tea", 20)}


def test_a_type_that_an_earlier_release_kept_as_a_column_of_its_own_tells_visits_apart_too(tmp_path):
    head = "Site,City,Duration,Type (own column)"
    project = fed(jobs(tmp_path, "Hall,Leeds,20,Morning", head=head))
    after = imported_into(project, written(tmp_path, extra=f"{head} / Hall,Leeds,20,Lunch") / "extra.csv")
    assert [visit.extras for visit in after.problem.visits] == [(("Type", "Morning"),), (("Type", "Lunch"),)]


@pytest.mark.parametrize("row", ["08:15,08:15,Cash", "08:00,08:00,Card", ",16:00,Cash"])
def test_a_row_of_another_file_that_differs_a_little_updates_its_visit(tmp_path, row):
    head = "Site,City,Earliest start,Latest start,Payment type"
    project = fed(jobs(tmp_path, "Hall,Leeds,08:00,,Cash", head=head))
    after = imported_into(project, written(tmp_path, extra=f"{head} / Hall,Leeds,{row}") / "extra.csv")
    assert len(after.problem.visits) == 1 and after.problem.visits != project.problem.visits
