import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from dataclasses import replace
from pathlib import Path, PureWindowsPath

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlmodel import SQLModel

from core.actions.passing import as_of
from core.model.diary.project import Project
from core.model.planning.plan import Pin
from core.model.wanted.scenario import Change, ChangeKind, Scenario
from core.model.wanted.transport import Booking
from core.model.wanted.visit import Visit
from storage.errors import FileError
from storage.project import file as project_file
from storage.project.backups import back_up, backups_of
from storage.project.database import VERSIONS, address_of, connect, engine_on
from storage.project.file import ProjectFile, create_project, load_project
from tests.problems import MONDAY, at, on_a_road, person, planned, random_problem

RELEASED = Path(__file__).parent / "released"


def whole_project(seed):
    problem = random_problem(seed, crews=seed % 2 == 1)
    plan = planned(problem, 20).plan.toggled(Pin("", "E1", MONDAY))
    project = Project(problem, scenarios=(Scenario("More", (Change(ChangeKind.TRAIN, "E0", "A", 2),)),))
    return as_of(project.with_published(replace(plan, pins=())).with_plan(plan), at(seed % 4, 7))


@pytest.fixture
def path(tmp_path):
    create_project(own := tmp_path / "an office #1 100%.fieldweek", Project(on_a_road([person()], [Visit("V", "5")])))
    return own


def test_each_save_reads_back_identical(path):
    for seed in range(14):
        with ProjectFile(path) as file:
            file.save(project := whole_project(seed))
        assert load_project(path) == project


def test_a_missed_connection_is_saved_as_missed(path):
    ticket = Booking("Ann", origin="DFW", destination="PHX", leaves=at(1, 8), arrives=at(1, 10), is_missed=True)
    with ProjectFile(path) as file:
        file.save(replace(file.project, problem=file.project.problem.with_records([ticket])))
    assert load_project(path).problem.bookings == (ticket,)


def test_the_migrations_make_the_tables(path):
    with closing(connect(path)) as connection, engine_on(connection).connect() as own:
        assert compare_metadata(MigrationContext.configure(own), SQLModel.metadata) == []


@pytest.mark.parametrize("version", VERSIONS)
def test_a_project_of_each_format_opens_whole(version, tmp_path):
    with ProjectFile(Path(shutil.copy(RELEASED / f"{version}.fieldweek", tmp_path))) as file:
        project, problem = file.project, file.project.problem
    weeks = {tab.week for tab in project.diary.tabs.values()}
    published = {tab.week for tab in project.diary.tabs.values() if tab.is_published}
    lists = (
        problem.employees,
        problem.sites,
        problem.visits,
        problem.links,
        problem.time_off,
        problem.hubs,
        problem.fares,
        problem.travel_tables,
    )
    assert [len(own) for own in (*lists, weeks, published, project.scenarios, file.layouts)] == [
        2,
        3,
        2,
        *[1] * 9,
    ]
    assert (project.plan.team("B"), project.plan.pins, project.plan.cost.total) == (
        ["Bo"],
        (Pin("A"),),
        pytest.approx(60),
    )


def test_a_project_of_the_second_format_keeps_its_own_columns_sources_and_rows_set_aside():
    project = load_project(RELEASED / "0002.fieldweek")
    assert (project.problem.visit["A"].extras, project.problem.sites[0].code) == ((("Gate code", "4711"),), "S1")
    assert (project.sources[0].records["visits"]["A"].said, project.rows_to_mend[0].cells) == (
        {"duration": "60"},
        ("C", ""),
    )


def test_only_the_tenth_format_knows_who_a_customer_was_told_would_come(tmp_path):
    projects = (load_project(Path(shutil.copy(RELEASED / f"{n}.fieldweek", tmp_path))) for n in ("0009", "0010"))
    assert [project.problem.visit["B"].told_employees for project in projects] == [(), ("Bo",)]


def test_an_older_format_is_backed_up_before_it_is_upgraded(path, monkeypatch):
    upgraded = []
    monkeypatch.setattr(project_file, "VERSIONS", [*VERSIONS, "9999"])
    monkeypatch.setattr(project_file, "upgrade", lambda _: upgraded.append([own.name for own in backups_of(path)]))
    ProjectFile(path).close()
    assert [[name.endswith("before upgrade.fieldweek") for name in names] for names in upgraded] == [[True]]


def test_ten_backups_are_kept_and_each_opens(path):
    for _ in range(12):
        back_up(path)
        time.sleep(0.002)  # their names are to the millisecond
    assert [load_project(own) for own in backups_of(path)] == [load_project(path)] * 10


def test_a_second_opening_is_told_of_the_first(path):
    with ProjectFile(path), pytest.raises(FileError, match="open in another"):
        ProjectFile(path)


def sql(path, statement):
    with closing(sqlite3.connect(path)) as connection, connection:
        connection.execute(statement)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda path: sql(path, "UPDATE alembic_version SET version_num = '9999'"), "newer Fieldweek"),
        (lambda path: sql(path, "PRAGMA application_id = 7"), "not a Fieldweek project"),
        (lambda path: path.write_text("Site,Duration"), "not a Fieldweek project"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: sql(path, "UPDATE visit SET site = 'gone'"), "damaged"),
    ],
)
def test_a_newer_foreign_or_damaged_file_is_refused_and_left_untouched(path, spoil, message):
    spoil(path)
    content = path.read_bytes()
    for opening in (ProjectFile, load_project):
        with pytest.raises(FileError, match=message):
            opening(path)
    assert path.read_bytes() == content


def test_on_a_full_disk_the_project_stays_at_its_last_change(path):
    before = load_project(path)
    with ProjectFile(path) as file:
        with file._engine.begin() as connection:
            connection.exec_driver_sql("PRAGMA max_page_count = 1")
        with pytest.raises(FileError, match="disk is full"):
            file.save(replace(before, problem=before.problem.with_records(Visit(f"V{n}", "5") for n in range(2000))))
    assert load_project(path) == before


# Each change gives every visit the same new duration, so half a change would show as two durations.
WRITER = """
import os, sys
from dataclasses import replace
from pathlib import Path
from storage.inputs import import_into
from storage.project.file import ProjectFile, load_project
from storage.spreadsheets.findings import Answers

def write(path):
    print(os.getpid(), flush=True)
    for minutes in range(load_project(path).problem.visits[0].duration // 60 + 1, 10**5):
        if minutes % 2:
            rows = "".join(f"V{n},5,{minutes}\\n" for n in range(300))
            path.with_name("Visits.csv").write_text("Visit,Site,Duration\\n" + rows)
            import_into(path, [path.with_name("Visits.csv")], Answers())
        else:
            with ProjectFile(path) as file:
                problem = file.project.problem
                visits = (replace(visit, duration=60 * minutes) for visit in problem.visits)
                file.save(replace(file.project, problem=problem.with_records(visits)))
        os.write(1, b"%d\\n" % minutes)

load_project(Path(sys.argv[1]))
for _ in sys.stdin:
    if not os.fork():
        write(Path(sys.argv[1]))
    os.wait()
    print("killed", flush=True)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="forks, to spare a hundred start-ups")
def test_killed_a_hundred_times_nothing_is_lost_or_half_done(tmp_path):
    path, rng = tmp_path / "office.fieldweek", random.Random(0)
    create_project(path, Project(on_a_road([person()], [Visit(f"V{n}", "5", 60) for n in range(300)])))
    with subprocess.Popen(
        [sys.executable, "-c", WRITER, path], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1
    ) as writer:
        for _ in range(100):
            writer.stdin.write("go\n")
            pid, first = int(writer.stdout.readline()), int(writer.stdout.readline())
            time.sleep(rng.uniform(0, 0.08))
            os.kill(pid, signal.SIGKILL)
            saved = max([first, *map(int, iter(writer.stdout.readline, "killed\n"))])
            assert {visit.duration // 60 for visit in load_project(path).problem.visits} in ({saved}, {saved + 1})


@pytest.mark.parametrize(
    ("name", "address"),
    [
        (r"\\server\share\a #1.fieldweek", "file:////server/share/a%20%231.fieldweek?mode=rw"),
        (r"\\?\UNC\server\share\a.fieldweek", "file:////server/share/a.fieldweek?mode=rw"),
        (r"C:\Office\a.fieldweek", "file:///C:/Office/a.fieldweek?mode=rw"),
    ],
)
def test_a_network_drives_server_is_not_the_host_of_the_address(name, address):
    assert address_of(PureWindowsPath(name)) == address


moves_an_open_file = pytest.mark.skipif(os.name == "nt", reason="Windows lets no program move an open project.")


@moves_an_open_file
def test_when_a_sync_program_replaces_the_open_project_neither_version_is_lost(path, tmp_path):
    ours, theirs = (Project(on_a_road([person(name)], [])) for name in ("Ours", "Theirs"))
    with ProjectFile(path) as file:
        create_project(synced := tmp_path / "synced.tmp", theirs)
        synced.replace(path)
        file.save(ours)
        (other,) = tmp_path.glob("*other version*.fieldweek")
        assert (load_project(path), load_project(other), other.name in file.news) == (ours, theirs, True)


@moves_an_open_file
def test_a_drive_that_goes_away_and_comes_back_loses_nothing(path, tmp_path):
    changed = Project(on_a_road([person("Bo")], []))
    with ProjectFile(path) as file:
        away = path.rename(tmp_path / "away")
        with pytest.raises(FileError, match="cannot be reached"):
            file.save(changed)
        shutil.copy(away, path)
        file.save(changed)
        assert (load_project(path), file.news) == (changed, "")


def test_a_second_person_is_told_who_has_the_project_and_can_read_it(path, monkeypatch):
    monkeypatch.setenv("USERNAME", "ada")
    with ProjectFile(path) as file:
        monkeypatch.setenv("USERNAME", "bo")
        with pytest.raises(project_file.InUseError, match="by ada on"):
            ProjectFile(path)
        reading = project_file.ReadOnlyFile(path, "Ada has it.")
        assert reading.project == file.project
        with pytest.raises(FileError, match="Ada has it"):
            reading.save(Project())


def test_only_the_eleventh_format_knows_time_off_that_was_sudden(tmp_path):
    projects = (load_project(Path(shutil.copy(RELEASED / f"{n}.fieldweek", tmp_path))) for n in ("0010", "0011"))
    assert [project.problem.time_off[0].is_sudden for project in projects] == [False, True]
