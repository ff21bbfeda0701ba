import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from main import main
from storage.spreadsheets.cells.files import read_grids
from storage.spreadsheets.columns import SHEETS
from storage.spreadsheets.recognition.results import is_result
from storage.spreadsheets.settings import SETTINGS
from tests.problems import SAMPLES
from tests.town import needs_routing

ROOT, CARE, QUICK = Path(__file__).parents[1], SAMPLES / "home-care", ("--iterations", 200)


@pytest.fixture
def run(capsys):
    def fieldweek(*arguments):
        code = main([str(argument) for argument in arguments])
        out, errors = capsys.readouterr()
        return code, json.loads(out) if out else None, errors

    return fieldweek


def test_a_plan_is_written_in_every_format_without_a_display(tmp_path):
    names = [f"plan.{suffix}" for suffix in ("json", "xlsx", "pdf", "ics", "csv")]
    environment = {name: value for name, value in os.environ.items() if name not in ("DISPLAY", "QT_QPA_PLATFORM")}
    command = [
        sys.executable,
        ROOT / "main.py",
        "plan",
        CARE,
        "--iterations",
        "100",
        "--out",
        "-",
        *(f"--out={name}" for name in names),
    ]
    result = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, check=True)
    assert json.loads(result.stdout) == json.loads((tmp_path / "plan.json").read_bytes())
    assert [(tmp_path / name).read_bytes()[:4] for name in names[1:4]] == [b"PK\x03\x04", b"%PDF", b"BEGI"]


def test_check_passes_a_plan_and_fails_a_spoiled_one(run, tmp_path):
    _, plan, _ = run("plan", CARE, *QUICK, "--out", "-", "--out", path := tmp_path / "plan.json")
    code, verdict, _ = run("check", CARE, path)
    assert (code, verdict["faults"], verdict["cost"]) == (0, [], plan["cost"])
    del plan["itineraries"][0]["steps"][0]
    path.write_text(json.dumps(plan))
    assert run("check", CARE, path)[0] == 1
    del plan["itineraries"][0]["steps"][0]["start"]
    path.write_text(json.dumps(plan))
    assert run("check", CARE, path)[::2] == (2, 'plan.json: Step 1 of Alison Kendrew has no "start".\n')


def test_import_read_and_export_agree_and_bad_input_changes_nothing(run, tmp_path):
    project, bad = tmp_path / "office.fieldweek", tmp_path / "Visits.csv"
    assert run("import", project, CARE)[0] == run("export", project, "--out", tmp_path / "data.xlsx")[0] == 0
    assert run("read", project)[1] == run("read", tmp_path / "data.xlsx")[1] == run("read", CARE)[1]
    content = project.read_bytes()
    bad.write_text("Site,Date\nAlfred Threlfall,2027-01-04\nArthur Dalby,03/04/2027\n")
    code, _, errors = run("import", project, bad)
    assert (code, project.read_bytes()) == (2, content)
    assert errors.startswith("Visits.csv, row 3, Date") and "--dates dmy" in errors


@pytest.mark.parametrize("out", ["plan.doc", "missing/plan.json"])
def test_an_output_that_cannot_be_written_is_refused_before_the_work(run, tmp_path, out):
    code, _, errors = run("plan", CARE, "--seconds", 3000, "--out", tmp_path / out)
    assert (code, "Improving" in errors) == (2, False)


def test_a_plan_written_into_its_input_is_not_read_back_and_overwrites_no_input(run, tmp_path):
    folder = shutil.copytree(CARE, tmp_path / "care")
    before = run("read", folder)[1]
    for _ in range(2):
        assert run("plan", folder, *QUICK, "--out", folder / "plan.csv")[0] == 0
    assert run("plan", folder, *QUICK, "--out", folder / "Visits.csv")[0] == 2
    assert run("read", folder / "Sites.csv", "--out", folder)[0] == 2
    assert run("read", folder)[1] == before


def test_columns_sheets_and_answers_can_be_given_as_options(run, tmp_path):
    (path := tmp_path / "x.csv").write_text("Who,Ville d'accueil,Takes,Memo\nFern,Leeds,1.5,hi\n")
    options = [
        "--sheet",
        "x=Visits",
        "--column",
        "Who=Site",
        "--column",
        "x:Ville d'accueil=City",
        "--column",
        "Takes=Duration",
        "--column",
        "Memo=none",
    ]
    code, _, errors = run("read", path, *options)
    assert (code, "--answer duration-unit=hours" in errors) == (2, True)
    (visit,) = run("read", path, *options, "--answer", "duration-unit=hours")[1]["Visits"]
    assert (visit["Site"], visit["Duration"], "Own columns" in visit) == ("Fern", 90, False)
    assert run("read", path, *options, "--column", "Tales=Duration")[::2] == (
        2,
        "--column Tales: No sheet has a column with this heading.\n",
    )


def test_replan_lists_what_changes(run, tmp_path):
    run("plan", CARE, *QUICK, "--out", path := tmp_path / "plan.json")
    (urgent := tmp_path / "Visits.csv").write_text("Visit,Site,Duration,Priority\nUrgent,Brenda Dobson,20,1\n")
    _, plan, _ = run("replan", CARE, urgent, "--plan", path, "--now", "2027-01-04T10:00", *QUICK)
    assert [
        change["after"]["start"] >= "2027-01-04T10:00" for change in plan["changes"] if change["visit"] == "Urgent"
    ] == [True]


@pytest.mark.parametrize(
    ("command", "name", "key", "options"),
    [
        ("hubs", "consultants", "hubs", ()),
        ("calls", "sales-month", "calls", ()),
        ("territories", "territories", "territories", ("--iterations", 1)),
        ("maintenance", "territories", "itineraries", ("--iterations", 20)),
        ("what-if", "home-care", "scenarios", QUICK),
        ("stress", "home-care", "protection", (*QUICK, "--protection")),
    ],
)
def test_each_planner_writes_its_result(run, tmp_path, qapp, command, name, key, options):
    files = [tmp_path / f"result.{suffix}" for suffix in ("json", "xlsx", "pdf", "csv")]
    code, result, _ = run(command, SAMPLES / name, *options, "--out", "-", *(f"--out={file}" for file in files))
    assert (code, bool(result[key]), all(file.stat().st_size for file in files)) == (0, True, True)
    assert is_result(read_grids([files[3]])[0][0])
    if command in ("calls", "territories"):
        assert run("check", SAMPLES / name, files[0])[0] == 0


def test_the_manual_tells_of_every_column_and_setting():
    manual = (ROOT / "docs" / "workbook.md").read_text(encoding="utf-8")
    assert [
        c.heading
        for sheet in (*SHEETS, SETTINGS)
        for c in sheet.columns
        if f"| {c.heading} | {c.help} |" not in manual.replace("\\*", "")
    ] == []


@needs_routing
def test_import_keeps_the_map_and_a_colleague_without_it_plans_the_same(run, town_map, tmp_path, monkeypatch):
    (office := tmp_path / "office").mkdir()
    (office / "Employees.csv").write_text("Name,Start\nAnn,Depot\n")
    (office / "Sites.csv").write_text("Site,Address,City\nDepot,10 Mill St,Aldermoor\nShop,1 St Annes Ave,Aldermoor\n")
    (office / "Visits.csv").write_text("Site,Duration,Date\nShop,30,2027-01-04\n")
    _, data, said = run("read", office, "--map", town_map)
    assert ([site["Located by"] for site in data["Sites"]], "offline list" in said) == (["address"] * 2, False)
    _, plan, _ = run("plan", office, "--map", town_map, *QUICK)
    assert run("import", project := tmp_path / "office.fieldweek", office, "--map", town_map)[0] == 0
    assert run("import", project, office)[0] == 0
    assert run("export", project, "--out", tmp_path / "data.xlsx")[0] == 0
    assert run("read", tmp_path / "data.xlsx")[1]["Sites"] == data["Sites"]
    town_map.unlink()
    monkeypatch.setattr("core.streets.preparation.cache_root", lambda: tmp_path / "another computer")
    assert run("plan", project, *QUICK)[1] == plan
    code, _, said = run("plan", office, "--map", town_map)
    assert (code, "Aldermoor.osm: It cannot be read" in said) == (2, True)


def test_the_version_is_the_changelogs_latest(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    release = capsys.readouterr().out.split()[1].removesuffix(".0")
    assert (ROOT / "docs" / "changelog.md").read_text(encoding="utf-8").split("## ")[1].startswith(release)


@pytest.mark.skipif(sys.platform == "win32", reason="There Ctrl+C reaches all the programs of a console.")
@pytest.mark.parametrize(
    ("command", "name", "stage"),
    [
        ("plan", "technicians", "Improving"),
        ("calls", "sales-month", "Planning the calls"),
        ("maintenance", "territories", "Planning the month"),
        ("territories", "territories", "Drawing territories"),
    ],
)
def test_ctrl_c_keeps_the_best(command, name, stage, tmp_path):
    arguments = [command, ROOT / "resources/samples" / name, "--seconds", "3000", "--out", tmp_path / "best.json"]
    with subprocess.Popen([sys.executable, ROOT / "main.py", *arguments], stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith(stage) for line in process.stderr)
        process.send_signal(signal.SIGINT)
        said = process.stderr.read()
    assert process.returncode == 0, said
    assert len((tmp_path / "best.json").read_text()) > 5000
