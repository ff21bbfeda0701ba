"""The question about trips and evenings on the command line, and its answer through later imports."""

import json
from dataclasses import replace

import pytest

from core.model.planning.trip_limits import with_answer
from core.model.wanted.trip_answer import TripAnswer, Trips
from main import main
from storage.project.file import ProjectFile, load_project

SHEETS = {
    "Employees": "Name,Start,Max flights\nAnn,Dallas,\nBo,Dallas,\n",
    "Sites": "Site,Latitude,Longitude\nDallas,32.78,-96.80\nPlano,33.02,-96.70\nDenver,39.74,-104.99\n",
    "Visits": "Visit,Site,Duration,Date,Earliest start\nFar,Denver,180,2027-01-06,\nLate,Plano,120,2027-01-05,18:00\n",
}


@pytest.fixture
def folder(tmp_path):
    (own := tmp_path / "office").mkdir()
    for name, text in SHEETS.items():
        (own / f"{name}.csv").write_text(text, encoding="utf-8")
    return own


@pytest.mark.parametrize(
    ("options", "unplanned", "named"),
    [
        ((), ["Far", "Late"], ["--trips", "--evenings"]),
        (("--trips", "no"), ["Far", "Late"], ["--evenings"]),
        (("--trips", "fly"), ["Late"], ["--evenings"]),
        (("--evenings",), ["Far"], ["--trips"]),
        (("--trips", "drive", "--evenings"), [], []),
    ],
)
def test_the_options_answer_the_question_and_a_warning_names_those_that_lack(folder, capsys, options, unplanned, named):
    assert main(["plan", str(folder), "--iterations", "100", *options]) == 0
    out, errors = capsys.readouterr()
    assert [left["visit"] for left in json.loads(out)["unplanned"]] == unplanned
    assert [option for option in ("--trips", "--evenings") if option in errors] == named


@pytest.mark.parametrize(("command", "of_bo"), [("import", 0), ("refresh", 4)])
def test_reading_the_roster_again_keeps_the_limits_and_gives_them_to_a_newcomer(folder, command, of_bo):
    """A refresh keeps what was changed in the window, and lists the file's 0 as a clash."""
    path = folder.parent / "office.fieldweek"
    main(["import", str(path), str(folder)])
    with ProjectFile(path) as file:
        file.save(replace(file.project, problem=with_answer(file.project.problem, TripAnswer(Trips.FLY))))
    roster = folder / "Employees.csv"
    roster.write_text("Name,Start,Max flights\nAnn,Dallas,\nBo,Dallas,0\nCy,Plano,\n", encoding="utf-8")
    assert main([command, str(path), *([str(roster)] if command == "import" else [])]) == 0
    found = [(e.max_flights, e.max_nights) for e in load_project(path).problem.employees]
    assert found == [(4, 4), (of_bo, 4), (4, 4)]
