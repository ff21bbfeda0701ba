"""Which of a project's visits a row without an id is. Its place among its site's rows says nothing."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple, TypeVar

from core.model.clock import DAY, HOUR, MINUTE, Span
from core.model.diary.project import Project
from core.model.diary.source import Source
from core.model.wanted.own_ids import ends_in_a_number
from core.model.wanted.visit import Status, Visit
from core.model.words import folded
from storage.sources.recording import MADE_UP_ID, said_in, text_in
from storage.spreadsheets.columns import VISITS
from storage.spreadsheets.meaning.appointments import TIMING_FIELDS
from storage.spreadsheets.meaning.visit_ids import stem_of
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import EXTRA, plain

_OPEN_END = HOUR  # stands in for the end that a window lacks
_SAME_TIME_OF_DAY = 45 * MINUTE  # between two windows
_HEADINGS_OF_A_TYPE = "type", "visittype", "calltype", "jobtype", "servicetype", "appointmenttype"

_Said = Set[tuple[str, str]]  # fields, each with its text
_Starts = tuple[int | None, int | None]  # the earliest and the latest
_Facts = TypeVar("_Facts")


class _Traits(NamedTuple):
    type: str
    starts: _Starts
    said: _Said

    def differences(self, known: "_Traits") -> float:
        """Of a row from a visit. Infinite if that is of another type, or at another time of day."""
        is_another_type = self.type and known.type and self.type != known.type
        return math.inf if is_another_type or _are_apart(self.starts, known.starts) else len(self.said - known.said)


def pair_with_their_files(project: Project, sources: Mapping[str, Source], rows: list[Row]) -> None:
    """A row is the most alike of the visits that its file had for its site and day."""
    waiting: dict[tuple[str, str], dict[str, _Said]] = defaultdict(dict)
    for file, source in sources.items():
        for key, record in source.records.get("visits", {}).items():
            if MADE_UP_ID in record.said:
                day = next(filter(None, map(record.said.get, TIMING_FIELDS[:4])), "")
                site = record.said.get("site", "")
                site = source.renamed.get("sites", {}).get(folded(site), site)
                waiting[file, f"{site} {day}".strip()][key] = set(record.said.items())
    groups = defaultdict(list)
    for row in _without_an_id(rows):
        groups[row.where.file, stem_of(row)].append(row)
    for group in groups.keys() & waiting.keys():
        said: list[_Said] = [set(said_in(VISITS, replace(row, has_made_up_id=True)).items()) for row in groups[group]]
        _pair(project, groups[group], said, waiting[group], lambda now, then: len(now ^ then))


def pair_with_the_others(project: Project, rows: list[Row]) -> None:
    """A row of another file may say more of a visit, but a lunch call is never taken for a morning call."""
    groups, ids = defaultdict[str, list[Row]](list), defaultdict[str, list[str]](list)
    for row in _without_an_id(rows):
        groups[stem_of(row)].append(row)
    taken = {row.values.get("id") for row in rows}
    for name in dict.fromkeys((*project.problem.visit, *project.diary.ids_in_use)) if groups else ():
        if name and name not in taken and ends_in_a_number(name):
            ids[name.rpartition(" #")[0]].append(name)
    for stem in groups.keys() & ids.keys():
        traits = [_of_a_row(row) for row in groups[stem]]
        fields = {field for each in traits for field, _ in each.said}
        keys = ((name, project.catalogue.key_named(name)) for name in ids[stem])
        visits = {name: visit for name, key in keys if key and (visit := project.catalogue.as_in_files(key))}
        known = {name: _of_a_visit(visit, fields) for name, visit in visits.items()}
        _pair(project, groups[stem], traits, known, _Traits.differences)


def _without_an_id(rows: list[Row]) -> Iterable[Row]:
    return (row for row in rows if not row.values.get("id") and row.values.get("site"))


def _of_a_row(row: Row) -> _Traits:
    starts = row.values.get("earliest_start"), row.values.get("latest_start")
    extras = ((field.removeprefix(EXTRA), text) for field, text in row.values.items() if field.startswith(EXTRA))
    return _Traits(_type(row.values.get("type"), extras), starts, set(said_in(VISITS, row).items()))


def _of_a_visit(visit: Visit, fields: Set[str]) -> _Traits:
    said = {(field, text_in(VISITS, visit, field)) for field in fields}
    return _Traits(_type(visit.type, visit.extras), (visit.earliest_start, visit.latest_start), said)


def _type(given: str | None, extras: Iterable[tuple[str, str | None]]) -> str:
    """Release 1.1 kept the Type as a column of the office's own, and its projects still do."""
    return folded(given or next((text for heading, text in extras if plain(heading) in _HEADINGS_OF_A_TYPE), "") or "")


@lru_cache(10_000)
def _are_apart(one: _Starts, other: _Starts) -> bool:
    """Only windows that have an end in common can be compared."""
    if all(None in ends for ends in zip(one, other, strict=True)):
        return False
    (opens, closes), (other_opens, other_closes) = _span(*one), _span(*other)
    return max(opens - other_closes, other_opens - closes) > _SAME_TIME_OF_DAY


def _span(first: int | None, last: int | None) -> Span:
    first = (last or 0) - _OPEN_END if first is None else first
    return first, first + _OPEN_END if last is None else last + DAY * (last < first)


def _pair(
    project: Project,
    rows: list[Row],
    facts: list[_Facts],
    left: dict[str, _Facts],
    differences: Callable[[_Facts, _Facts], float],
) -> None:
    """The rows that are most like one of those `left` choose first, and take an open visit before a closed one."""
    visits = project.problem.visit
    left = dict(sorted(left.items(), key=lambda each: each[0] in visits and visits[each[0]].status is not Status.OPEN))

    def most_alike(own: _Facts) -> tuple[float, str]:
        best = math.inf, ""
        for key, known in left.items():
            if (count := differences(own, known)) < best[0]:
                best = count, key
            if not count:
                break
        return best

    for row, own in sorted(zip(rows, facts, strict=True), key=lambda each: most_alike(each[1])[0]):
        if key := most_alike(own)[1]:
            row.values["id"], row.has_made_up_id = key, True
            del left[key]
