"""A sheet with its layout, while it is held against the other sheets."""

from dataclasses import dataclass, replace

from storage.errors import Where
from storage.spreadsheets.cells.grid import Cell, Grid
from storage.spreadsheets.recognition.layout import Layout
from storage.spreadsheets.recognition.matching import OWN_COLUMN, labels
from storage.spreadsheets.values.kind import cell_text

LEAST_SHARE = 0.6  # of a column's cells that must bear a reading out
ROWS_SEARCHED = 2000


@dataclass
class ReadSheet:
    grid: Grid
    layout: Layout

    @property
    def headings(self) -> list[str]:
        return labels(self.grid, self.layout.heading_row)

    def heading(self, column: int) -> str:
        return self.headings[column]

    def where(self, column: int) -> Where:
        return Where(self.grid.file, self.grid.sheet, self.layout.heading_row + 1, self.heading(column))

    def cells(self, column: int) -> list[Cell]:
        rows = self.grid.rows[self.layout.heading_row + 1 :][:ROWS_SEARCHED]
        return [row[column] for row in rows if column < len(row) and cell_text(row[column])]

    def cells_of(self, field: str) -> list[Cell]:
        return self.cells(self.layout.fields.index(field)) if field in self.layout.fields else []

    def free_for(self, field: str, giving_way: tuple[str, ...] = ()) -> list[int]:
        """The columns that could still become this field, or any if it is empty. What the user has chosen stays."""
        if self.layout.is_chosen or (field and field in self.layout.fields):
            return []
        names = enumerate(zip(self.headings, self.layout.fields, strict=False))
        return [n for n, (name, used) in names if name and used in ("", *giving_way) and not name.endswith(OWN_COLUMN)]

    def read(self, column: int, field: str) -> None:
        fields = self.layout.fields
        self.layout = replace(self.layout, fields=(*fields[:column], field, *fields[column + 1 :]))
