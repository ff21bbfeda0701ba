"""What a command is given: spreadsheets, or a project file."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Any, NamedTuple

from core.actions.editing import edit
from core.actions.folding import with_occurrences_folded
from core.actions.passing import as_of, with_ended_visits_kept
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.planning.series import expanded
from core.model.wanted.visit import Status
from core.rules.areas_and_wishes import doubts
from core.streets.preparation import Watch, street_map_at
from storage.errors import FileError, Remark, Where
from storage.project.header import looks_like_project
from storage.sources.importing import Importing
from storage.sources.recording import with_import
from storage.sources.refresh import Refresh, refreshed
from storage.spreadsheets.cells.files import WORKBOOK_SUFFIXES, files_in, read_grids
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import Change, Import, import_files
from storage.spreadsheets.recognition.results import is_result


class Input(NamedTuple):
    project: Project
    week: Problem  # what there is to plan: of spreadsheets every open visit, of a project those of its days
    notes: tuple[Remark, ...] = ()
    is_project: bool = False


class MapChoice(NamedTuple):
    path: Path | None = None  # None: the project's own map, if it has one
    watch: Watch = Watch()


class Days(NamedTuple):
    """When it is, and which days are meant. What is not given is as in the settings."""

    now: datetime | None = None
    first_day: date | None = None
    length: int | None = None

    def of(self, project: Project) -> Project:
        project = project.opened_on(self.now.date()) if self.now else project
        if self.first_day or self.length:
            project = project.at(self.first_day or project.problem.first_day, self.length)
        return as_of(project, self.now or datetime.now())


def read_input(
    paths: Sequence[Path], answers: Answers, choice: MapChoice | None = None, days: Days | None = None
) -> Input:
    given = _read(paths, answers, days or Days())
    project = on_the_map(given.project, choice or MapChoice())
    if project is given.project:
        return given._replace(notes=_on_map(given.notes, project.problem, project.problem))
    problem = project.problem
    roads: dict[str, Any] = {name: getattr(problem, name) for name in ("sites", "street_maps", "road_times")}
    week = project.week if given.is_project else replace(given.week, **roads)
    return Input(project, week, _on_map(given.notes, given.project.problem, problem), given.is_project)


def on_the_map(project: Project, choice: MapChoice) -> Project:
    """With addresses and road times, if there is a map."""
    if not (choice.path or project.problem.street_map):
        return project
    from core.planners.preparing import with_map, with_streets  # which is slow to load

    if choice.path:
        problem = with_map(project.problem, street_map_at(choice.path), choice.watch, project.week)
    else:
        problem = with_streets(project.problem, choice.watch, project.week)
    return project if problem is project.problem else replace(project, problem=problem)


def _on_map(notes: tuple[Remark, ...], before: Problem, problem: Problem) -> tuple[Remark, ...]:
    """The doubts that are left after the map has been asked take the place of those from before."""
    if not problem.street_map:
        return notes
    from core.planners.preparing import map_remark
    from core.travel.doubts import doubtful_sites

    where = Where(Path(problem.street_map.path).name)
    lines = [map_remark(problem), *(f"{site}: {doubt}" for site, doubt in doubtful_sites(problem).items())]
    outdated = {f"{site}: {doubt}" for site, doubt in doubtful_sites(before).items()}
    return *(note for note in notes if note.message not in outdated), *(Remark(where, line) for line in lines if line)


def _read(paths: Sequence[Path], answers: Answers, days: Days) -> Input:
    if len(paths) == 1 and looks_like_project(paths[0]):
        from storage.project.file import load_project  # SQLModel is slow to load

        project = days.of(load_project(paths[0]))
        return Input(project, project.week, is_project=True)
    result = import_files(paths, answers=answers)
    problem = days.of(Project(result.accepted())).problem
    week = expanded(problem)
    closed = {visit.id for visit in week.visits if visit.status is not Status.OPEN}
    return Input(Project(problem), week.without(closed), _remarks(result))


def require_other(output: Path, inputs: Sequence[Path]) -> None:
    """Refuse an output that would write over an input, or that the next run would read as one."""
    for path in inputs:
        files = files_in(path) if path.is_dir() else [path]
        is_folder_of_input = not output.suffix and any(_is_same(output, file.parent) for file in files)
        if _is_same(output, path) or is_folder_of_input:
            raise FileError.about(output, "It is also the input, which is not written over.")
        if not (path.is_dir() and _is_same(output.absolute().parent, path)):
            continue
        if any(_is_same(output, file) for file in files) and not _holds_a_result(output):
            raise FileError.about(output, "It is one of the input's files, which are not written over.")
        has_csv = any(file.suffix.lower() in (".csv", ".tsv") for file in files)
        is_workbook_read = output.suffix.lower() == ".xlsx" and all(
            file.suffix.lower() in WORKBOOK_SUFFIXES for file in files
        )
        if is_workbook_read or (output.suffix.lower() == ".csv" and not has_csv):
            raise FileError.about(output, "The next run would read it as a part of the input. Choose another folder.")


def _is_same(a: Path, b: Path) -> bool:
    return a.samefile(b) if a.exists() and b.exists() else a.resolve() == b.resolve()


def _holds_a_result(path: Path) -> bool:
    grids, errors = read_grids([path])
    return not errors and all(map(is_result, grids))


class Imported(NamedTuple):
    changes: list[Change]
    remarks: tuple[Remark, ...]
    notes: tuple[str, ...] = ()  # what it did to the diary


def import_into(
    path: Path, files: Sequence[Path], answers: Answers, choice: MapChoice | None = None, now: datetime | None = None
) -> Imported:
    """Create or update a project. It is all or nothing, unless the answers allow rows to be set aside."""
    from storage.project.file import ProjectFile, create_project

    if not path.exists():
        if not path.absolute().parent.is_dir():
            raise FileError.about(path, "It cannot be written. There is no such folder.")
        result = import_files(files, answers=answers)
        project = replace(with_import(Project(), result, path, answers.encoding), problem=result.accepted())
        project = on_the_map(with_occurrences_folded(project, list(project.problem.visits)), choice or MapChoice())
        create_project(path, project)
        if result.corrections:
            with ProjectFile(path) as file:
                file.remember(result.corrections)
        remarks = _on_map(_remarks(result), result.accepted(), project.problem)
        return Imported(result.changes_to(Problem()), remarks, _unsaid(doubts(project.problem), remarks))
    now = now or datetime.now()
    with ProjectFile(path) as file:
        before, (grids, errors) = as_of(file.project, now), read_grids(files, answers.encoding)
        importing = Importing(before, path, grids)
        result = importing.read(grids, importing.first_layouts(grids, file.layouts), answers, errors)
        done = edit("Import", before, importing.applied(result, answers.encoding), now)
        file.save(on_the_map(done.project, choice or MapChoice()))
        file.remember(result.corrections)
        remarks = _on_map(_remarks(result), result.accepted(), file.project.problem)
        return Imported(
            result.changes_to(before.problem), remarks, _unsaid((*file.upgrade_notes, *done.notes), remarks)
        )


def refresh_project(
    path: Path,
    answers: Answers,
    choice: MapChoice | None = None,
    now: datetime | None = None,
    *,
    is_trial: bool = False,
    takes_the_files: bool = False,
) -> Refresh:
    """With `takes_the_files`, every clash is settled the file's way."""
    from storage.project.file import ProjectFile, load_project

    def read_again(project: Project) -> Refresh:
        before = as_of(project, moment := now or datetime.now())
        result = refreshed(with_ended_visits_kept(before, moment), path, answers, lambda _: takes_the_files)
        done = edit("Refresh", before, result.accepted(), moment)
        return replace(result, project=done.project, effects=_unsaid(done.notes, result.notes))

    if is_trial:
        return read_again(load_project(path))
    with ProjectFile(path) as file:
        result = read_again(file.project)
        file.save(on_the_map(result.accepted(), choice or MapChoice()))
        return replace(result, effects=(*file.upgrade_notes, *result.effects))


def _unsaid(notes: Sequence[str], remarks: Sequence[Remark]) -> tuple[str, ...]:
    said = {remark.message for remark in remarks}
    return tuple(note for note in notes if note not in said)


def _remarks(result: Import) -> tuple[Remark, ...]:
    return (*result.set_aside_remarks, *result.notes)
