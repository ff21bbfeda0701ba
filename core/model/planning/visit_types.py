"""Keep visits in step with their types."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from core.model.wanted.input_errors import InputError, visit_complaints
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import TYPED_FIELDS, VisitType, following, own_cell, with_cells
from core.model.words import folded


class VisitTypes:
    """The types, found by a name in any case. Where one gives no duration, the visit's site may."""

    def __init__(self, types: Iterable[VisitType], sites: Mapping[str, Site]) -> None:
        self._types, self._sites = {folded(each.name): each for each in types}, sites

    def named(self, name: str) -> VisitType | None:
        return self._types.get(folded(name))

    def filled(self, visit: Visit) -> Visit:
        """With what its type gives today."""
        if not (visit.type or visit.given):
            return visit
        site = self._sites.get(visit.site)
        return following(visit, self.named(visit.type), site.duration if site else None)

    def followed(self, visit: Visit, before: Visit | None) -> Visit:
        """One that is no longer open keeps what it had, but for a cell that has been emptied since `before`."""
        if before and not before.given and self._would_lose_its_hour(visit, before):
            visit = with_cells(visit, {"duration": visit.duration})
        if visit.status is Status.OPEN or before is None:
            return self.filled(visit)
        if visit is before or visit.given is None:
            return visit
        emptied = [f for f in TYPED_FIELDS if own_cell(visit, f) is None and own_cell(before, f) is not None]
        filled = self.filled(visit)
        values = {field: getattr(filled, field) for field in emptied}
        return visit.but(given=replace(visit.given, **values), **values) if values else visit

    def _would_lose_its_hour(self, visit: Visit, untyped: Visit) -> bool:
        """Without a type, an hour looks like an empty cell. A type's duration may replace it, but not the site's."""
        if visit.given is None or visit.duration != untyped.duration:
            return False
        its_type = self.named(visit.type)
        return (its_type is None or its_type.duration is None) and self.filled(visit).duration != visit.duration

    def in_step(self, visit: Visit, before: Visit | None) -> Visit:
        """As `followed`, where no edit can be refused. One that contradicts its type stays as it is."""
        followed = self.followed(visit, before)
        return visit if followed is visit or any(visit_complaints(followed)) else followed

    def input_errors(self) -> Iterator[InputError]:
        for each in self._types.values():
            complaints = visit_complaints(Visit("", "", **each.gives))
            yield from (InputError("visit_types", each.key, *complaint) for complaint in complaints)
