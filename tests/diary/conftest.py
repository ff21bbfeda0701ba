"""An office that is run by the commands."""

import json
from types import SimpleNamespace

import pytest

from main import main
from storage.project.file import load_project

FRIDAY, QUICK = ("--now", "2027-01-01T09:00"), ("--iterations", 50, "--threads", 1)


@pytest.fixture
def office(tmp_path, capsys):
    (files := tmp_path / "files").mkdir()
    (files / "Employees.csv").write_text("Name,Start\nAnn,Depot\nBo,Depot\n")
    (files / "Sites.csv").write_text("Site,Latitude,Longitude\nDepot,53.95,-1.08\nFern,53.96,-1.09\nOak,53.97,-1.05\n")
    (files / "Visits.csv").write_text("Visit,Site,Repeat,Date\nFern am,Fern,weekdays,\nBoiler,Oak,,\n")
    (files / "Settings.csv").write_text("Setting,Value\nFirst day,2027-01-04\n")
    path = tmp_path / "office.fieldweek"

    def run(command, *arguments, code=0):
        before = path.exists() and load_project(path)
        now = () if "--now" in arguments else FRIDAY
        found = main([command, str(path), *map(str, (*arguments, *now))])
        out, run.said = capsys.readouterr()
        assert found == code, run.said
        assert code == 0 or load_project(path) == before
        return json.loads(out) if out else None

    def visits(*arguments):
        return {row["visit"]: row for row in run("visits", *arguments)["visits"]}

    run("import", files)
    return SimpleNamespace(run=run, visits=visits, path=path, folder=tmp_path)
