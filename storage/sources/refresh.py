"""Read a project's sources again: what is new, changed and gone, and the project as it would then be."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from core.model.diary.project import Project
from core.model.diary.source import Source
from core.model.words import counted
from storage.errors import FileError, Question, Remark, Where
from storage.sources.as_before import answers_as_before, layouts_as_before
from storage.sources.departures import applied, gone_from, is_cancelled_by_leaving
from storage.sources.differences import CHANGED, CLASH, GONE, NEW, Difference, differences_between, with_visits_named
from storage.sources.history import Cell, Clash, History, Takes
from storage.sources.recording import (
    place_of,
    same_row,
)
from storage.sources.successors import with_newer_exports
from storage.spreadsheets.cells.files import read_file, told_apart
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.columns import SHEET_OF, VISITS
from storage.spreadsheets.findings import Answers, Asked, Findings
from storage.spreadsheets.importer import Import, import_grids
from storage.spreadsheets.recognition.choices import as_told
from storage.spreadsheets.renaming import renamed_problem

_SKIP = "skip", "Leave what came from it as it is"
_MISSING = Question("missing-source", "A file cannot be read. What now?", (_SKIP, ("forget", "Forget this file")))
_SHRUNK = Question(
    "lost-rows", "A file has lost most of its rows. Is that right?", (_SKIP, ("apply", "Yes, cancel what has left it"))
)


@dataclass(frozen=True)
class Refresh:
    project: Project | None  # None while there are errors or open questions
    differences: tuple[Difference, ...] = ()
    errors: tuple[Remark, ...] = ()
    notes: tuple[Remark, ...] = ()
    asked: tuple[Asked, ...] = ()
    bad_rows: int = 0  # that were not set aside before
    clashes: Mapping[Cell, Clash] = field(default_factory=dict)  # the first of the differences are these
    effects: tuple[str, ...] = ()  # on the diary, once it is applied

    @property
    def summary(self) -> str:
        counts = Counter(difference.kind for difference in self.differences)
        aside = f" {counted(self.bad_rows, 'row')} set aside." if self.bad_rows else ""
        return (
            f"{counts[NEW]:,} new, {counts[CHANGED]:,} changed, {counts[GONE]:,} gone, "
            f"{counted(counts[CLASH], 'clash', 'clashes')}.{aside}"
        )

    def accepted(self) -> Project:
        if self.project is None:
            raise FileError(self.errors)
        return self.project


def refreshed(project: Project, project_path: Path | None, answers: Answers, takes: Takes = lambda _: False) -> Refresh:
    """A clash leaves the project's value, unless `takes` says otherwise."""
    if not project.sources:
        raise FileError.about(
            project_path.name if project_path else "The project", "It remembers no files yet. Import some first."
        )
    findings = Findings(answers)
    project, grids = _read_sources(project, project_path, findings)
    while True:
        by_path = {place_of(source, project_path): source for source in project.sources}
        sources = {grid.file: by_path[grid.path] for grid in grids if grid.path}
        if not grids:
            return _result(project, project, findings)
        history, layouts = History(project, sources, takes), layouts_as_before(grids, sources, findings)
        outcome = import_grids(
            grids,
            as_told(grids, layouts, answers),
            project.problem,
            answers_as_before(answers, grids, sources),
            (),
            history,
        )
        doubtful = {
            file for file, source in sources.items() if _is_left_alone(file, source, outcome, project, findings)
        }
        if not doubtful:
            break
        grids = [grid for grid in grids if grid.file not in doubtful]
    known = set(map(same_row, project.set_aside))
    bad = [row for row in outcome.set_aside if same_row(row) not in known]
    findings.errors += outcome.errors
    findings.asked |= {(asked.where.whole_sheet, asked.question.topic): asked for asked in outcome.asked}
    if not answers.sets_aside:
        findings.errors += (Remark(Where(row.file, row.sheet, row.row), row.reason) for row in bad)
    if findings.errors:
        return replace(_result(project, project, findings, outcome), bad_rows=len(bad))
    after, gone = applied(project, project_path, sources, outcome, history)
    before = replace(
        project, problem=renamed_problem(project.problem.with_records(history.named_unlisted.values()), outcome.renamed)
    )
    result = _result(before, after, findings, outcome)
    renamed = (
        Difference(CHANGED, SHEET_OF[c].title, new, f'It was called "{old}".')
        for c, names in outcome.renamed.items()
        for old, new in names.items()
    )
    clashes = (Difference(CLASH, clash.sheet.title, clash.key, clash.message) for clash in history.clashes.values())
    left = {(difference.sheet, difference.key) for difference in gone}
    others = (difference for difference in result.differences if (difference.sheet, difference.key) not in left)
    named = with_visits_named((*clashes, *gone, *renamed, *others), before.problem, after.problem)
    return replace(result, differences=tuple(named), bad_rows=len(bad), clashes=history.clashes)


def _result(before: Project, after: Project, findings: Findings, outcome: Import | None = None) -> Refresh:
    notes = (*findings.notes, *(outcome.notes if outcome else ()))
    differences = tuple(differences_between(before.problem, after.problem))
    errors = tuple(dict.fromkeys(findings.errors))
    return Refresh(
        None if errors else after, differences, errors, tuple(dict.fromkeys(notes)), tuple(findings.asked.values())
    )


def _read_sources(project: Project, project_path: Path | None, findings: Findings) -> tuple[Project, list[Grid]]:
    """The project without the sources that are to be forgotten, and the sheets of those that can be read."""
    project, kept, grids = with_newer_exports(project, project_path, findings), [], list[Grid]()
    for source in project.sources:
        path = place_of(source, project_path)
        try:
            grids += (
                replace(grid, path=path) for grid in read_file(path, findings.answers.encoding or source.encoding)
            )
        except FileError as error:
            if findings.ask(Where(path.name), _MISSING, f"{error.remarks[0].message} It was at {path}.") == "forget":
                continue
        kept.append(source)
    return replace(project, sources=tuple(kept)), told_apart(grids)


def _is_left_alone(file: str, source: Source, outcome: Import, project: Project, findings: Findings) -> bool:
    """Whether a file has lost so much that it is not applied, or not without an answer."""
    had, has = Counter[str](), Counter(row.role for row in outcome.set_aside if row.file == file)
    for reading in source.sheets.values():
        had[reading.role] += reading.rows
    for grid, layout in zip(outcome.grids, outcome.layouts, strict=True):
        if grid.file == file:
            has[layout.role] += outcome.row_counts.get(grid.where, 0)
    if any(error.where.file == file for error in outcome.errors) and any(
        map(any, (r for g in outcome.grids if g.file == file for r in g.rows))
    ):
        return False
    is_newer = any(record.is_inherited for own in source.records.values() for record in own.values())
    shrunk = (role for role in had if 2 * has[role] < had[role])
    role = next((role for role in shrunk if not (is_newer and has[role])), None)  # a newer export may well be shorter
    if role is not None:
        message = f"It had {counted(had[role], 'row')} of {role.lower()}, and now has {has[role]:,}."
    elif not any(any(map(any, grid.rows)) for grid in outcome.grids if grid.file == file):
        message = "It is empty."
    else:
        lost = sum(is_cancelled_by_leaving(project, source, key) for key in gone_from(file, source, "visits", outcome))
        if lost < 2 or 2 * lost <= had[VISITS.title]:
            return False
        message = f"{lost:,} of its {had[VISITS.title]:,} visits are no longer in it, and would be cancelled."
    return findings.ask(Where(file), _SHRUNK, message) != "apply"
