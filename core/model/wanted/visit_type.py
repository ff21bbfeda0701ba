"""A kind of visit, which says once what all visits of that kind have where their own cells are empty.

A visit always holds the values by which it is planned. Its `given` tells those of its type from its own.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from core.model.wanted.skill import Skill, fewest_people
from core.model.wanted.visit import Given, Visit

TYPED_FIELDS = "duration", "needs", "people", "priority", "earliest_start", "latest_start"
_WITHOUT_A_TYPE: dict[str, Any] = {name: getattr(Visit("", ""), name) for name in TYPED_FIELDS}

Cells = Mapping[str, Any]  # by field. None is an empty cell


@dataclass(frozen=True, slots=True)
class VisitType:
    name: str
    duration: int | None = None
    needs: tuple[Skill, ...] = ()
    people: int | None = None
    priority: int | None = None
    earliest_start: int | None = None
    latest_start: int | None = None

    @property
    def key(self) -> str:
        return self.name

    @property
    def gives(self) -> dict[str, Any]:
        return {name: value for name in TYPED_FIELDS if (value := getattr(self, name)) not in (None, ())}


def of_type(visit: Visit, visit_type: VisitType) -> Visit:
    """The visit following the type in all that the type gives."""
    return following(with_cells(visit, {"type": visit_type.name, **dict.fromkeys(visit_type.gives)}), visit_type)


def own_cell(visit: Visit, name: str) -> Any:
    """None where the cell is empty. A value that is no longer the one that was given has become the visit's own."""
    value = getattr(visit, name)
    when_empty = getattr(visit.given, name) if visit.given else _WITHOUT_A_TYPE[name]
    return None if value in (when_empty, ()) else value


def own_cells(visit: Visit) -> dict[str, Any]:
    return {name: own_cell(visit, name) for name in TYPED_FIELDS}


def with_cells(visit: Visit, cells: Cells) -> Visit:
    """After its Type or the cells that a type can fill were edited. `following` then fills those that were emptied."""
    name = cells.get("type", visit.type) or ""
    edited = {field: cells[field] for field in TYPED_FIELDS if field in cells}
    values = {field: _WITHOUT_A_TYPE[field] if value is None else value for field, value in edited.items()}
    if not (name or visit.given):
        return visit.but(type=name, **values)
    given = visit.given or Given(**_WITHOUT_A_TYPE)
    values = {field: value for field, value in values.items() if edited[field] != own_cell(visit, field)}
    marks: dict[str, Any] = {field: value if edited[field] is None else None for field, value in values.items()}
    given = replace(given, **marks, is_listed=given.is_listed and name == visit.type)
    return visit.but(type=name, given=given, **values)


def following(visit: Visit, visit_type: VisitType | None, site_duration: int | None = None) -> Visit:
    """With its empty cells filled. If its type has been deleted, it keeps as its own what that gave."""
    if visit_type is None and visit.given and visit.given.is_listed:
        visit = visit.but(given=replace(Given(**_WITHOUT_A_TYPE), duration=None))  # even an hour is its own now
    own = {name: value for name, value in own_cells(visit).items() if value is not None}
    values: dict[str, Any] = _WITHOUT_A_TYPE | ({"duration": site_duration} if site_duration is not None else {})
    values |= (visit_type.gives if visit_type else {}) | own
    if values["people"] and "people" not in own:
        values["people"] = max(values["people"], fewest_people(values["needs"]), len(visit.employees))
    if visit_type and _runs_backwards(values) and not _runs_backwards(visit_type.gives):
        values |= {end: own.get(end) for end in ("earliest_start", "latest_start")}  # the visit's own end holds alone
    marks: dict[str, Any] = {name: value for name, value in values.items() if name not in own}
    given = Given(**marks, is_listed=visit_type is not None) if visit.type else None
    is_the_same = given == visit.given and all(getattr(visit, name) == value for name, value in values.items())
    return visit if is_the_same else visit.but(given=given, **values)


def as_given(visit: Visit, then: Given) -> Visit:
    """With its empty cells filled as they were earlier, whatever its type has come to give since."""
    if visit.given is None:
        return visit
    empty = {name: getattr(then, name) for name in TYPED_FIELDS if own_cell(visit, name) is None}
    values = {name: value for name, value in empty.items() if value is not None or _WITHOUT_A_TYPE[name] is None}
    given = replace(visit.given, **values)
    return visit if given == visit.given else visit.but(given=given, **values)


def _runs_backwards(values: Cells) -> bool:
    return values.get("latest_start") is not None and values["latest_start"] < (values.get("earliest_start") or 0)
