"""A newer export under another name is the same source as the one before it, and is read with its answers."""

import re
from calendar import day_abbr, day_name, month_abbr, month_name
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from core.model.diary.project import Project
from core.model.diary.source import Source
from storage.errors import DATE_ORDER, FileError, Question, Where
from storage.sources.recording import MADE_UP_ID, place_of, source_at
from storage.spreadsheets.cells.files import read_file
from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.export_order import day_in
from storage.spreadsheets.findings import Findings
from storage.spreadsheets.recognition.layout import HEADINGS_WITHIN
from storage.spreadsheets.recognition.matching import labels
from storage.spreadsheets.sheet import plain
from storage.spreadsheets.values.kind import Conventions, cell_text

NEWER = Question(
    "newer-export",
    "A newer export lies beside this file. Which is to be read?",
    (("use", "The newer one, from now on"), ("keep", "The same file as before")),
)
_MONTH = "|".join(name.casefold() for name in (*month_name, *month_abbr) if name)
_WEEKDAYS = {name.casefold() for name in (*day_name, *day_abbr)}
_TIME = r"([ _t-](\d{4,}|\d\d?([._-]\d\d){1,2}|\d\d?(?= ?[ap]m)))?( ?[ap]m)?(?!\d)"  # or a running number
_DATES = (  # the surest first, so that the number of a team is not taken for a part of one
    rf"(?<!\d)\d{{4}}([-._ ]?)\d\d\1\d\d{_TIME}",
    rf"(?<!\d)\d\d?([-._ ])\d\d?\1\d{{4}}{_TIME}",
    rf"(?<!\d)\d\d?([-._])\d\d?(\1\d\d)?{_TIME}",
    r"(?<!\d)(20\d\d|\d{6,})(?!\d)",
    rf"(?<!\d)\d\d?(st|nd|rd|th)?[-._ ]*({_MONTH})(?![a-z])([-._ ]*\d\d(?!\d))?",
    rf"(?<![a-z])({_MONTH})(?![a-z])([-._ ]*\d\d?(st|nd|rd|th)?(?!\d))?",
)
_EDITION = re.compile(r"\(\d+\)$|(?<![a-z])(week|wk|kw|w|v|version|rev)[ _-]?\d+", re.IGNORECASE)
_LEAST_SHARED = 0.5  # of a source's visits must be in a file whose name says nothing


def _family(path: Path) -> list[str]:
    """The words and numbers of its name, without its date and its edition."""
    name = path.stem.casefold()
    for pattern in (*_DATES[:2], _EDITION, *_DATES[2:]):
        name = re.sub(pattern, " ", name)
    return [word for word in re.findall(r"[^\W\d_]+|\d+", name) if word not in _WEEKDAYS]


def _age(path: Path, source: Source) -> tuple[int, ...]:
    """Empty for a name that has neither a date nor an edition. A bare number may as well be a team's."""
    orders = (reading.answers.get(DATE_ORDER.topic, "") for reading in source.sheets.values())
    day = day_in(path.stem, Conventions(date_order=next(filter(None, orders), "")))
    numbers = tuple(map(int, re.findall(r"\d{1,18}", path.stem)))
    return (day.toordinal(), *numbers) if day else (0, *numbers) if _EDITION.search(path.stem) else ()


def _is_named_as_newer(path: Path, source: Source) -> bool:
    old = Path(source.path)
    return _family(path) == _family(old) and _age(path, source) > _age(old, source)


def _heading_rows(grid: Grid) -> list[set[str]]:
    """Each row that could be one."""
    return [set(map(plain, labels(grid, n))) - {""} for n in range(min(len(grid.rows), HEADINGS_WITHIN))]


def _has_the_headings(grids: list[Grid], source: Source) -> bool:
    rows = [row for grid in grids for row in _heading_rows(grid)]
    used = [
        {heading for heading, field in reading.fields.items() if field and heading}
        for reading in source.sheets.values()
    ]
    return any(used) and all(any(headings <= row for row in rows) for headings in used)


def _is_the_same_list(grids: list[Grid], source: Source) -> bool:
    """A file of outcomes or of notes has its visits too, but it has other headings as well."""
    ids = {key for key, record in source.records.get("visits", {}).items() if MADE_UP_ID not in record.said}
    rows = [row for grid in grids for row in _heading_rows(grid)]
    if not ids or any(reading.fields.keys() - {""} not in rows for reading in source.sheets.values() if reading.role):
        return False
    cells = {cell_text(cell) for grid in grids for row in grid.rows for cell in row}
    return len(ids & cells) >= _LEAST_SHARED * len(ids)


def sources_of(project: Project, project_path: Path | None, grids: list[Grid]) -> dict[str, Source]:
    """By a file's name, the source that it is or that it follows."""
    by_path = {place_of(source, project_path).resolve(): source for source in project.sources}
    paths = {grid.file: grid.path.resolve() for grid in grids if grid.path}
    found = {file: by_path.pop(path) for file, path in paths.items() if path in by_path}
    for file, path in sorted(paths.items(), key=lambda item: _age(item[1], Source("")), reverse=True):
        own = [grid for grid in grids if grid.file == file]
        for place, source in () if file in found else reversed(by_path.items()):
            is_older = _family(path) == _family(place) and _age(path, source) < _age(place, source)
            is_alike = not is_older and _has_the_headings(own, source)
            if is_alike and (_is_named_as_newer(path, source) or _is_the_same_list(own, source)):
                found[file] = by_path.pop(place)
                break
    return found


def moved_sources(project_path: Path | None, sources: Mapping[str, Source], grids: list[Grid]) -> dict[str, Path]:
    """Of these sources, by their stored paths, those whose file is another now."""
    paths = {grid.file: grid.path for grid in grids if grid.path}
    moved = (
        file for file, source in sources.items() if place_of(source, project_path).resolve() != paths[file].resolve()
    )
    return {sources[file].path: paths[file] for file in moved}


def relinked(project: Project, project_path: Path | None, files: Mapping[str, Path]) -> Project:
    """The sources with these stored paths read those files from now on."""

    def moved(source: Source) -> Source:
        records = {
            c: {key: replace(r, is_inherited=True) for key, r in own.items()} for c, own in source.records.items()
        }
        return source_at(replace(source, records=records), files[source.path], project_path)

    names = {Path(old).name: new.name for old, new in files.items()}
    sources = tuple(moved(source) if source.path in files else source for source in project.sources)
    aside = tuple(replace(row, file=names.get(row.file, row.file)) for row in project.set_aside)
    return replace(project, sources=sources, set_aside=aside) if files else project


def with_newer_exports(project: Project, project_path: Path | None, findings: Findings) -> Project:
    """One that lies beside a source is used if the answer says so, or if the source's own file is gone."""
    places = {source.path: place_of(source, project_path) for source in project.sources}
    newer: dict[str, Path] = {}
    for source in project.sources:
        old = places[source.path]
        if new := _newest_beside(old, source, {*places.values(), *newer.values()}):
            assumed = "keep" if old.is_file() else "use"
            message = f'"{new.name}" is a newer export of it, and is {"not " * (assumed == "keep")}read in its place.'
            answer = findings.ask(Where(old.name), NEWER, message, assumed)
            newer |= {source.path: new} if answer == "use" else {}
    return relinked(project, project_path, newer)


def _newest_beside(old: Path, source: Source, taken: set[Path]) -> Path | None:
    with suppress(OSError):
        others = (
            path for path in old.parent.iterdir() if path.suffix.lower() == old.suffix.lower() and path not in taken
        )
        newer = [path for path in others if _is_named_as_newer(path, source)]
        for path in sorted(newer, key=lambda path: _age(path, source), reverse=True):
            with suppress(FileError):
                if _has_the_headings(list(read_file(path, source.encoding)), source):
                    return path
    return None
