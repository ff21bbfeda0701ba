"""What a command is given: spreadsheets, or a project file."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import NamedTuple

from core.model.problem import Problem
from core.model.project import Project
from core.model.series import expanded
from core.model.trip_limits import with_newcomers_limited
from core.model.visit import Status
from core.streets.preparation import Watch, street_map_at
from storage.errors import FileError, Remark, Where
from storage.kept_limits import keeping_limits
from storage.project.header import looks_like_project
from storage.sources.recording import with_import
from storage.sources.refresh import Refresh, refreshed
from storage.spreadsheets.cells.files import WORKBOOK_SUFFIXES, files_in, read_grids
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import Change, Import, changes, import_files
from storage.spreadsheets.recognition.results import is_result


class Input(NamedTuple):
    project: Project
    week: Problem  # what there is to plan: of spreadsheets every open visit, of a project those of its days
    notes: tuple[Remark, ...] = ()


class MapChoice(NamedTuple):
    path: Path | None = None  # None: the project's own map, if it has one
    watch: Watch = Watch()


def read_input(paths: Sequence[Path], answers: Answers, choice: MapChoice | None = None) -> Input:
    given = _read(paths, answers)
    project = on_the_map(given.project, choice or MapChoice())
    if project is given.project:
        return given._replace(notes=_on_map(given.notes, project.problem, project.problem))
    problem = project.problem
    week = replace(given.week, sites=problem.sites, street_maps=problem.street_maps, road_times=problem.road_times)
    return Input(project, week, _on_map(given.notes, given.project.problem, problem))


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


def _read(paths: Sequence[Path], answers: Answers) -> Input:
    if len(paths) == 1 and looks_like_project(paths[0]):
        from storage.project.file import load_project  # SQLModel is slow to load

        project = load_project(paths[0])
        return Input(project, project.week)
    result = import_files(paths, answers=answers)
    problem = result.accepted()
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


def import_into(
    path: Path, files: Sequence[Path], answers: Answers, choice: MapChoice | None = None
) -> tuple[list[Change], tuple[Remark, ...]]:
    """Create or update a project. It is all or nothing, unless the answers allow rows to be set aside."""
    from storage.project.file import ProjectFile, create_project

    if not path.exists():
        if not path.absolute().parent.is_dir():
            raise FileError.about(path, "It cannot be written. There is no such folder.")
        result = import_files(files, answers=answers)
        project = with_import(Project(), result, path, answers.encoding)
        project = on_the_map(replace(project, problem=result.accepted()), choice or MapChoice())
        create_project(path, project)
        if result.corrections:
            with ProjectFile(path) as file:
                file.remember(result.corrections)
        return changes(Problem(), result.accepted()), _on_map(_remarks(result), result.accepted(), project.problem)
    with ProjectFile(path) as file:
        before = file.project
        result = import_files(files, before.problem, answers, file.layouts)
        imported = keeping_limits(with_import(before, result, path, answers.encoding), before, result)
        file.save(on_the_map(_following(before, imported), choice or MapChoice()))
        file.remember(result.corrections)
        return changes(before.problem, result.accepted()), _on_map(
            _remarks(result), result.accepted(), file.project.problem
        )


def refresh_project(
    path: Path, answers: Answers, choice: MapChoice | None = None, *, is_trial: bool = False
) -> Refresh:
    from storage.project.file import ProjectFile, load_project

    if is_trial:
        result = refreshed(load_project(path), path, answers)
        result.accepted()
        return result
    with ProjectFile(path) as file:
        result = refreshed(file.project, path, answers)
        file.save(on_the_map(_following(file.project, result.accepted()), choice or MapChoice()))
        return result


def _following(before: Project, after: Project) -> Project:
    """What the window does with every change."""
    return with_newcomers_limited(after.keeping_the_past(before, date.today()), before)


def _remarks(result: Import) -> tuple[Remark, ...]:
    return (*result.set_aside_remarks, *result.notes)
