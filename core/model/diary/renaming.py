"""An employee, a site, a hub or a visit type with a new name is still the same one, on every page."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from core.model.diary.diary import Diary
from core.model.diary.page import Change, Page, Rounds
from core.model.planning.plan import Step
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.model.wanted.transport import Booking
from core.model.wanted.visit import Visit

_NAMING: dict[str, dict[type, tuple[str, ...]]] = {  # by collection, the fields of each record that name one
    "employees": {
        Employee: ("name",),
        Visit: ("employees", "actual_employees", "told_employees"),
        Booking: ("employee",),
    },
    "sites": {Site: ("name",), Employee: ("start", "end"), Visit: ("site",), Step: ("origin", "destination")},
    "hubs": {Site: ("hub",), Step: ("from_hub", "to_hub"), Booking: ("origin", "destination")},
    "visit_types": {Visit: ("type",)},
}


def with_new_names(diary: Diary, collection: str, names: Mapping[str, str]) -> Diary:
    """A visit's pages need no change, as they know it by its key."""
    if collection == "visits":
        return diary.with_ids_changed(names)
    deleted = {} if collection in ("hubs", "visit_types") else {new: f"{new} (former)" for new in names.values()}
    renaming = _Renaming(collection, {**deleted, **names})
    visitors = {
        renaming.site(site): (day, tuple(map(renaming.person, team)))
        for site, (day, team) in diary.last_visitors.items()
    }
    pages = {day: renaming.page(page) for day, page in diary.pages(diary.tabs)}
    regulars = {
        series: tuple(each._replace(employee=renaming.person(each.employee)) for each in own)
        for series, own in diary.regulars.items()
    }
    return replace(diary.with_pages(pages), last_visitors=visitors, regulars=regulars)


class _Renaming:
    def __init__(self, collection: str, names: Mapping[str, str]) -> None:
        self._collection, self._names = collection, names

    def person(self, name: str) -> str:
        return self._names.get(name, name) if self._collection == "employees" else name

    def site(self, name: str) -> str:
        return self._names.get(name, name) if self._collection == "sites" else name

    def page(self, page: Page) -> Page:
        record = page.record and replace(
            page.record,
            available={self.person(name): seconds for name, seconds in page.record.available.items()},
            bookings=self._all(page.record.bookings),
        )
        return replace(
            page,
            planned=self._rounds(page.planned),
            pinned_days=frozenset(map(self.person, page.pinned_days)),
            pinned_people=frozenset(map(self.person, page.pinned_people)),
            published=page.published and self._rounds(page.published),
            published_bookings=page.published_bookings and self._all(page.published_bookings),
            changes={key: Change(change.fields, self._one(change.values)) for key, change in page.changes.items()},
            visits={key: self._one(visit) for key, visit in page.visits.items()},
            withdrawn={key: self._one(visit) for key, visit in page.withdrawn.items()},
            employees=self._all(page.employees),
            sites=self._all(page.sites),
            record=record,
        )

    def _rounds(self, rounds: Rounds) -> Rounds:
        return Rounds({self.person(name): self._all(steps) for name, steps in rounds.steps.items()}, rounds.keys)

    def _all(self, records: Iterable[Any]) -> tuple[Any, ...]:
        return tuple(map(self._one, records))

    def _one(self, record: Any) -> Any:
        def renamed(value: Any) -> Any:
            return self._names.get(value, value) if isinstance(value, str) else tuple(map(renamed, value))

        values = {field: getattr(record, field) for field in _NAMING[self._collection].get(type(record), ())}
        changed = {field: new for field, old in values.items() if (new := renamed(old)) != old}
        return replace(record, **changed) if changed else record
