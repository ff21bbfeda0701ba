"""Any file or folder as grids. A file's first bytes say what it is, not its name."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from storage.errors import FileError, Remark
from storage.files import cause
from storage.spreadsheets.cells.grid import MOST_BYTES, Grid
from storage.spreadsheets.cells.text import read_text
from storage.spreadsheets.cells.workbook import read_workbook

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
SUFFIXES = (*WORKBOOK_SUFFIXES, ".csv", ".tsv", ".txt")
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_grids(paths: Iterable[Path], encoding: str = "") -> tuple[list[Grid], list[Remark]]:
    """The grids of all that can be read, and what is wrong with the rest."""
    grids: list[Grid] = []
    errors: list[Remark] = []
    paths = list(paths)
    for path in paths:
        files = files_in(path) if path.is_dir() else [path]
        if not files:
            errors += FileError.about(path.name or path, "The folder holds no CSV file.").remarks
        for file in files:
            try:
                grids += (replace(grid, path=file.absolute()) for grid in read_file(file, encoding))
            except FileError as error:
                errors += error.remarks
        if path.is_dir():
            grids += _workbooks_beside(path, [*files, *paths], encoding)
    return told_apart(grids), errors


def told_apart(grids: list[Grid]) -> list[Grid]:
    """Files of one name in different folders are called by their folders too."""
    paths: dict[str, set[Path | None]] = defaultdict(set)
    for grid in grids:
        paths[grid.file].add(grid.path)
    return [
        replace(grid, file=f"{grid.path.parent.name}/{grid.file}") if grid.path and len(paths[grid.file]) > 1 else grid
        for grid in grids
    ]


def files_in(folder: Path) -> list[Path]:
    """A folder's text files, or else its workbooks."""
    files = _visible_files(folder)
    kinds = (".csv", ".tsv"), (".txt",), WORKBOOK_SUFFIXES
    return next((found for kind in kinds if (found := [f for f in files if f.suffix.lower() in kind])), [])


def _visible_files(folder: Path) -> list[Path]:
    return sorted(file for file in folder.iterdir() if file.is_file() and not file.name.startswith((".", "~$")))


def _workbooks_beside(folder: Path, taken: list[Path], encoding: str) -> Iterator[Grid]:
    """An office keeps some lists as workbooks and some as text. Which of them count is settled by what they hold."""
    for file in _visible_files(folder):
        if file.suffix.lower() in WORKBOOK_SUFFIXES and file not in taken:
            try:
                grids = read_file(file, encoding)
            except FileError as error:
                grids = [
                    Grid(file.name, "", [], passed_over=f"This workbook is passed over. {error.remarks[0].message}")
                ]
            yield from (replace(grid, path=file.absolute(), is_beside_text=True) for grid in grids)


def read_file(path: Path, encoding: str) -> list[Grid]:
    try:
        if (size := path.stat().st_size) > MOST_BYTES:
            raise FileError.about(
                path.name, f"It is {size // 10**6:,} MB, and Fieldweek reads at most {MOST_BYTES // 10**6} MB."
            )
        data = path.read_bytes()
    except OSError as error:
        raise FileError.about(path, f"It cannot be read. {cause(error)}") from error
    if not data.strip():
        return [Grid(path.name, "", [])]
    if data.startswith((_ZIP, _OLD_EXCEL)):
        return read_workbook(path.name, data)
    if data.startswith(b"%PDF") or path.suffix.lower() in (".xlsx", ".xlsm", ".ods"):
        raise FileError.about(path.name, "It is damaged, or is not a workbook.")
    return [read_text(path.name, data, encoding)]
