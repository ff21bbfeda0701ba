"""Mend or dismiss the rows that an import set aside."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from core.model.diary.project import Project
from core.model.diary.source import SetAsideRow
from core.model.words import folded
from storage.errors import FileError, Remark, Where
from storage.sources.recording import records_said, with_data, with_records
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.findings import Answers
from storage.spreadsheets.importer import import_grids
from storage.spreadsheets.memory import Memory
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.rows import Row


class _NewIds(Memory):
    """A mended row without an id is one more visit, whatever others its site has on that day."""

    def __init__(self, project: Project) -> None:
        self._taken = {folded(key) for key in project.problem.visit}

    def recognise(self, visits: list[Row]) -> set[str]:
        return self._taken


def dismissed(project: Project, rows: Iterable[SetAsideRow]) -> Project:
    chosen = set(map(id, rows))
    return replace(
        project,
        set_aside=tuple(replace(row, is_dismissed=True) if id(row) in chosen else row for row in project.set_aside),
    )


def mended(project: Project, row: SetAsideRow, cells: Sequence[str]) -> Project:
    """The project with the row imported as it now reads. Raises a FileError if it is still wrong."""
    grid = Grid(row.file, row.sheet, [list(row.headings), list(cells)])
    answers = Answers(given={f"{row.file}:{topic}": answer for topic, answer in row.answers.items()})
    layout = Layout(row.role, 0, row.fields, is_chosen=True)
    outcome = import_grids([grid], [layout], project.problem, answers, memory=_NewIds(project))
    if outcome.problem is None:
        raise FileError(Remark(Where(error.where.column or "The row"), error.message) for error in outcome.errors)
    project, said = with_data(dismissed(project, [row]), outcome), records_said(outcome).get(row.file, {})
    sources = (
        with_records(s, said) if Path(s.path).as_posix().endswith(f"/{row.file}") else s for s in project.sources
    )
    return replace(project, sources=tuple(sources))
