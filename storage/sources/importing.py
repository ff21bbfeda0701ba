"""An import into a project. A file that follows one of its sources takes that one's place."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from core.model.diary.project import Project
from storage.errors import Remark, Where
from storage.kept_limits import keeping_limits
from storage.sources.as_before import answers_as_before, layouts_as_before
from storage.sources.known import Known
from storage.sources.recording import with_import
from storage.sources.successors import moved_sources, relinked, sources_of
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.findings import Answers, Findings
from storage.spreadsheets.importer import Import, import_as_told
from storage.spreadsheets.recognition.choices import first_layouts
from storage.spreadsheets.recognition.layout import Layout


class Importing:
    def __init__(self, project: Project, path: Path | None, grids: list[Grid]) -> None:
        self._path, self._before, self._sources = path, project, sources_of(project, path, grids)
        moved = moved_sources(path, self._sources, grids)
        self._followed = {file: source for file, source in self._sources.items() if source.path in moved}
        self.project = relinked(project, path, moved)
        self.is_a_refresh = bool(moved) and all(grid.file in self._sources for grid in grids)

    def first_layouts(self, grids: list[Grid], remembered: Mapping[str, Layout]) -> list[Layout]:
        newer = [grid for grid in grids if grid.file in self._followed]
        as_before = dict(
            zip((g.where for g in newer), layouts_as_before(newer, self._followed, Findings()), strict=True)
        )
        pairs = zip(grids, first_layouts(grids, remembered), strict=True)
        return [as_before.get(grid.where, layout) for grid, layout in pairs]

    def read(self, grids: list[Grid], layouts: list[Layout], answers: Answers, unreadable: list[Remark]) -> Import:
        newer = [grid for grid in grids if grid.file in self._followed]
        answers = replace(answers_as_before(answers, newer, self._followed), sets_aside=answers.sets_aside)
        known = Known(self._before, self._sources)
        outcome = import_as_told(grids, layouts, self._before.problem, answers, unreadable, known)
        notes = (
            Remark(Where(file), f'It is a newer export of "{Path(source.path).name}", and takes its place for Refresh.')
            for file, source in self._followed.items()
        )
        return replace(outcome, notes=(*notes, *outcome.notes), named_unlisted=tuple(known.named_unlisted.values()))

    def applied(self, outcome: Import, encoding: str) -> Project:
        return keeping_limits(with_import(self.project, outcome, self._path, encoding), self._before, outcome)
