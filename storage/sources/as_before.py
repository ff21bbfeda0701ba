"""Read a source's sheets and columns as they were read before, with the answers that were given then."""

from dataclasses import replace

from core.model.diary.source import SheetReading, Source
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.findings import Answers, Findings, scope_of
from storage.spreadsheets.recognition.choices import first_layouts
from storage.spreadsheets.recognition.layout import HEADINGS_WITHIN, Layout, layout_as, unused_layout
from storage.spreadsheets.recognition.matching import labels, matched
from storage.spreadsheets.roles import ROLES
from storage.spreadsheets.sheet import plain


def _reading_of(grid: Grid, grids: list[Grid], source: Source) -> SheetReading | None:
    """An export's only sheet is often named for the day of the export."""
    is_only = len(source.sheets) == 1 and sum(other.file == grid.file for other in grids) == 1
    return next(iter(source.sheets.values())) if is_only else source.sheets.get(grid.sheet)


def layouts_as_before(grids: list[Grid], sources: dict[str, Source], findings: Findings) -> list[Layout]:
    """Each column is read as the one of that heading was, wherever it stands now."""
    layouts = []
    for grid in grids:
        reading = _reading_of(grid, grids, sources[grid.file])
        if reading is None:
            layouts += first_layouts([grid], {})
        elif not reading.role:
            layouts.append(replace(unused_layout(grid), is_chosen=True))
        elif not reading.fields or not ROLES[reading.role].columns:
            layouts.append(layout_as(grid, ROLES[reading.role]))
        else:
            rows = range(min(len(grid.rows), HEADINGS_WITHIN))
            row = max(
                rows, key=lambda n: len(set(map(plain, labels(grid, n))) & (reading.fields.keys() - {""})), default=0
            )
            names = list(map(plain, labels(grid, row)))
            fields = [reading.fields.get(name, "") if name not in names[:n] else "" for n, name in enumerate(names)]
            for n, guess in enumerate(matched(ROLES[reading.role], grid, row)):
                if names[n] not in reading.fields and guess not in fields:
                    fields[n] = guess
            for column in ROLES[reading.role].columns:
                if names and column.field in reading.fields.values() and column.field not in fields:
                    findings.note(grid.where, f"The column that was read as {column.heading} is no longer there.")
            layouts.append(Layout(reading.role, row, tuple(fields), is_chosen=True))
    return layouts


def answers_as_before(answers: Answers, grids: list[Grid], sources: dict[str, Source]) -> Answers:
    remembered = {
        f"{scope_of(grid.where)}:{topic}": answer
        for grid in grids
        for topic, answer in (_reading_of(grid, grids, sources[grid.file]) or SheetReading("")).answers.items()
        if not answers.about(topic, grid.where)
    }
    return replace(answers, given=remembered | dict(answers.given), sets_aside=True)
