"""What a command is given: spreadsheets, or a project file."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from core.model.problem import Problem
from core.model.project import Project
from core.model.visit import Status
from storage.errors import FileError, Remark
from storage.project.header import looks_like_project
from storage.spreadsheets.conventions import Answers
from storage.spreadsheets.importer import Change, changes, import_files


class Input(NamedTuple):
    project: Project
    week: Problem  # what there is to plan: of spreadsheets every open visit, of a project those of its days
    notes: tuple[Remark, ...] = ()


def read_input(paths: Sequence[Path], answers: Answers) -> Input:
    if len(paths) == 1 and looks_like_project(paths[0]):
        from storage.project.file import load_project  # SQLModel is slow to load

        project = load_project(paths[0])
        return Input(project, project.week)
    result = import_files(paths, answers=answers)
    problem = result.accepted()
    closed = {visit.id for visit in problem.visits if visit.status is not Status.OPEN}
    return Input(Project(problem), problem.without(closed), result.notes)


def require_other(output: Path, inputs: Sequence[Path]) -> None:
    if any(output.resolve() == path.resolve() for path in inputs):
        raise FileError.about(output, "It is also the input, which is not written over.")


def import_into(path: Path, files: Sequence[Path], answers: Answers) -> tuple[list[Change], tuple[Remark, ...]]:
    """Create or update a project, all or nothing."""
    from storage.project.file import ProjectFile, create_project

    if not path.exists():
        if not path.absolute().parent.is_dir():
            raise FileError.about(path, "It cannot be written. There is no such folder.")
        result = import_files(files, answers=answers)
        create_project(path, Project(result.accepted()))
        return changes(Problem(), result.accepted()), result.notes
    with ProjectFile(path) as file:
        before = file.project
        result = import_files(files, before.problem, answers, file.layouts)
        file.save(before.with_import(result.accepted()))
        return changes(before.problem, result.accepted()), result.notes
