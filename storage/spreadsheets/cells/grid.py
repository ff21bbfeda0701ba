"""One sheet's cells, and the limits on their number."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from pathlib import Path

from storage.errors import Where

MOST_BYTES = 100_000_000  # of a text file, or of a workbook once unpacked
MOST_ROWS = 200_000
MOST_CELLS = 30_000_000  # rows x columns


@dataclass(frozen=True, slots=True)
class Broken:
    """A cell that holds an error, or a formula without a saved result."""

    cause: str

    def __str__(self) -> str:
        return self.cause


Cell = str | float | bool | date | datetime | time | timedelta | Broken  # empty is ""


@dataclass(frozen=True)
class Grid:
    file: str
    sheet: str  # empty for a text file
    rows: list[list[Cell]]  # the first is the spreadsheet's row 1
    separator: str = ""
    is_1904: bool = False
    is_hidden: bool = False
    guessed_encoding: str = ""
    hidden_rows: frozenset[int] = frozenset()  # indexes into `rows`
    merged_across: tuple[tuple[int, int, int], ...] = ()  # row, first column and last column
    too_large: str = ""  # why only its top left corner is here
    path: Path | None = None  # None for the clipboard
    is_beside_text: bool = False  # its workbook was found in a folder of text files, so it may not count
    passed_over: str = ""  # why this workbook or sheet of a folder is not read. It then has no rows

    @property
    def where(self) -> Where:
        return Where(self.file, self.sheet)

    @property
    def title(self) -> str:
        return self.sheet or self.file.rpartition("/")[2].rsplit(".", 1)[0]


def size_complaint(rows: int, columns: int) -> str:
    if rows > MOST_ROWS:
        return f"It has {rows:,} rows, and Fieldweek reads at most {MOST_ROWS:,}."
    if rows * columns > MOST_CELLS:
        return f"It spans {rows:,} rows by {columns:,} columns, and Fieldweek reads at most {MOST_CELLS:,} cells."
    return ""
