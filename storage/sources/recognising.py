"""Which of a project's visits a row without an id is. Its place among its site's rows says nothing."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from core.model.diary.project import Project
from core.model.diary.source import Cells, Source, SourceRecord
from core.model.wanted.own_ids import ends_in_a_number
from core.model.wanted.visit import Status, Visit
from core.model.words import folded
from storage.sources.recording import MADE_UP_ID, said_in, text_in
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.meaning.appointments import TIMING_FIELDS
from storage.spreadsheets.meaning.visit_ids import stem_of
from storage.spreadsheets.rows import Row
from storage.spreadsheets.values.times import parse_clock

_Known = TypeVar("_Known", SourceRecord, Visit)


def pair_with_their_files(project: Project, sources: Mapping[str, Source], rows: list[Row]) -> None:
    """A row is the visit that its file said the same of, and else the most alike open one of its site and day."""
    waiting: dict[tuple[str, str], dict[str, SourceRecord]] = defaultdict(dict)
    for file, source in sources.items():
        for key, record in source.records.get("visits", {}).items():
            if MADE_UP_ID in record.said:
                day = next(filter(None, map(record.said.get, TIMING_FIELDS[:4])), "")
                site = record.said.get("site", "")
                site = source.renamed.get("sites", {}).get(folded(site), site)
                waiting[file, f"{site} {day}".strip()][key] = record
    groups = defaultdict(list)
    for row in _without_an_id(rows):
        groups[row.where.file, stem_of(row)].append(row)
    for group, own in groups.items():
        _pair(project, own, waiting[group], lambda said, record: len(said.items() ^ record.said.items()))


def pair_with_the_others(project: Project, rows: list[Row]) -> None:
    """A row of another file may say more of a visit, but a lunch call is never taken for a morning call."""
    groups, ids = defaultdict[str, list[Row]](list), defaultdict[str, list[str]](list)
    for row in _without_an_id(rows):
        groups[stem_of(row)].append(row)
    taken = {row.values.get("id") for row in rows}
    for name in dict.fromkeys((*project.problem.visit, *project.diary.ids_in_use)) if groups else ():
        if name and name not in taken and ends_in_a_number(name):
            ids[name.rpartition(" #")[0]].append(name)
    for stem, own in groups.items():
        keys = ((name, project.catalogue.key_named(name)) for name in ids[stem])
        known = {name: visit for name, key in keys if key and (visit := project.catalogue.as_in_files(key))}
        _pair(project, own, known, _differences)


def _without_an_id(rows: list[Row]) -> Iterable[Row]:
    return (row for row in rows if not row.values.get("id") and row.values.get("site"))


def _pair(
    project: Project, rows: list[Row], left: dict[str, _Known], differences: Callable[[Cells, _Known], float]
) -> None:
    """Rows that are the same as one of those `left` get their ids first."""
    said = {id(row): said_in(VISITS, replace(row, has_made_up_id=True)) for row in rows} if left else {}

    def is_closed(key: str) -> bool:
        return key in project.problem.visit and project.problem.visit[key].status is not Status.OPEN

    for limit in (1, math.inf):
        for row in (row for row in rows if left and not row.values.get("id")):
            counts = {key: differences(said[id(row)], known) for key, known in left.items()}
            key = min(counts, key=lambda key: (counts[key], is_closed(key)))
            if counts[key] < limit:
                row.values["id"], row.has_made_up_id = key, True
                del left[key]


def _differences(said: Cells, visit: Visit) -> float:
    """Infinite if it is of another type, or at another time of day."""
    types = {folded(name) for name in (said.get("type"), visit.type) if name}
    first, last = (parse_clock(said[field]) if field in said else None for field in ("earliest_start", "latest_start"))
    opens, closes = visit.but(earliest_start=first, latest_start=last).start_window
    is_at_another_time = closes < visit.start_window[0] or visit.start_window[1] < opens
    if len(types) > 1 or (is_at_another_time and not (visit.type and "type" in said)):
        return math.inf
    return sum(text != text_in(VISITS, visit, field) for field, text in said.items() if field != MADE_UP_ID)
