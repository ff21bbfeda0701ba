"""Keep visits in step with their types."""

from collections.abc import Iterable, Mapping

from core.model.wanted.input_errors import visit_complaints
from core.model.wanted.site import Site
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import VisitType, following, own_cells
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
        """One that is no longer open keeps what it had, unless it is new or its own cells have been changed."""
        if not (visit.type or visit.given):
            return visit
        is_over = visit.status is not Status.OPEN and before is not None
        return visit if is_over and before and _says_the_same(visit, before) else self.filled(visit)

    def in_step(self, visit: Visit, before: Visit | None) -> Visit:
        """As `followed`, where no edit can be refused. One that contradicts its type stays as it is."""
        followed = self.followed(visit, before)
        return visit if followed is visit or any(visit_complaints(followed)) else followed


def _says_the_same(visit: Visit, before: Visit) -> bool:
    """A type that was only renamed is still listed."""
    is_retyped = visit.type != before.type and not (visit.given and visit.given.is_listed)
    return visit is before or (not is_retyped and own_cells(visit) == own_cells(before))
