"""Anything that can be exported or printed, and the writing of it by a file's extension."""

import json
from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any

from storage.errors import FileError
from storage.files import cause, written_whole
from storage.formats.pages import Handout, table_handout
from storage.formats.style import Style
from storage.formats.table import Table


class Report(ABC):
    title = ""
    caption = ""  # says what a filter leaves of it. Empty if it is whole
    suffixes: tuple[str, ...] = (".xlsx", ".pdf", ".json", ".csv")

    @abstractmethod
    def as_json(self) -> dict[str, Any]: ...

    @abstractmethod
    def tables(self) -> list[Table]: ...

    def flat_table(self) -> Table:
        """The one that a CSV file holds."""
        return self.tables()[0]

    def handouts(self, style: Style) -> list[Handout]:
        return [table_handout(table, self.title, style) for table in self.tables() if table.rows]

    def calendar(self) -> bytes:
        raise FileError.about(self.title, "Only a plan can be written as a calendar.")

    def web_page(self) -> str:
        raise FileError.about(self.title, "Only a plan can be written as a page for the phone.")


class TablesReport(Report):
    def __init__(self, title: str, tables: list[Table]) -> None:
        self.title, self._tables = title, tables
        self.caption = next((table.caption for table in tables if table.caption), "")

    def as_json(self) -> dict[str, Any]:
        return {"format": 1} | {
            table.title: [dict(zip(map(str, table.headings), row, strict=True)) for row in table.rows]
            for table in map(Table.for_a_file, self.tables())
        }

    def tables(self) -> list[Table]:
        return self._tables


def json_text(content: Any) -> str:
    return json.dumps(content, indent=1, ensure_ascii=False, default=str) + "\n"


def require_writable(path: Path, suffixes: tuple[str, ...]) -> None:
    """For use before the work, so that none is lost to a slip in a name."""
    if path.suffix.lower() not in suffixes:
        raise FileError.about(path, f"The name must end in one of {', '.join(filter(None, suffixes))}.")
    if not path.absolute().parent.is_dir():
        raise FileError.about(path, "It cannot be written. There is no such folder.")
    if path.suffix and path.is_dir():
        raise FileError.about(path, "It cannot be written. It is a folder.")


def write_report(report: Report, path: Path, write_pdf: Callable[[Report, Path], None] | None = None) -> None:
    """A name without an extension is a folder, with a CSV file for each table."""
    require_writable(path, report.suffixes)
    suffix = path.suffix.lower()
    if suffix == ".pdf":
        assert write_pdf, "Storage has no Qt, so the caller brings what paints pages."
        write_pdf(report, path)
    elif suffix in (".json", ".ics", ".html"):
        makers = {".ics": report.calendar, ".html": lambda: report.web_page().encode()}
        content = makers[suffix]() if suffix in makers else json_text(report.as_json()).encode()
        with written_whole(path) as draft:
            draft.write_bytes(content)
    else:
        _write_tables(report, path, suffix)


def _write_tables(report: Report, path: Path, suffix: str) -> None:
    from storage.formats.spreadsheet import write_csv, write_workbook  # openpyxl is slow to load

    if suffix == ".xlsx":
        write_workbook(path, map(Table.for_a_file, report.tables()))
    elif suffix == ".csv":
        write_csv(path, report.flat_table().for_a_file())
    else:
        try:
            path.mkdir(exist_ok=True)
        except OSError as error:
            raise FileError.about(path, f"It cannot be made. {cause(error)}") from error
        for table in report.tables():
            write_csv(path / f"{table.title}.csv", table.for_a_file())
