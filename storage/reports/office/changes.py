"""A mended plan, with what it changes."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import Any

from core.model.planning.filter import NO_FILTER, Filter
from core.model.planning.plan import Plan
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import Difference, Place, differences
from core.planners.edits.differences import DifferenceKind
from storage.formats.pages import Handout, text
from storage.formats.style import Style
from storage.formats.table import Table, VisitCell
from storage.reports.office.week import WeekReport
from storage.reports.wording.flight_news import everyones_flight_news
from storage.reports.wording.own_news import own_news

# Scripts know a visit that only ends at another time by the value that it has always had.
_IN_JSON = dict.fromkeys((DifferenceKind.ENDS_LATER, DifferenceKind.ENDS_EARLIER), DifferenceKind.OTHER_TIME)


def changes_table(
    visits: Mapping[str, Visit],
    changes: list[Difference],
    cancelled: Mapping[str, str] | None = None,
    published: Plan | None = None,
    postponed: Container[str] = (),
) -> Table:
    """`cancelled` has the site of each such visit. One that is gone is known by that, or by what was published."""
    sites, known = cancelled or {}, dict(published.particulars if published else ())

    def visit_of(name: str) -> Visit:
        if visit := visits.get(name):
            return visit
        was = known.get(name)
        return Visit(name, was.site, type=was.type) if was else Visit(name, sites.get(name, ""))

    def cells(place: Place | None) -> tuple[Any, ...]:
        return (listed(place.team), place.start.replace(tzinfo=None, second=0)) if place else ("", None)

    rows = [
        [
            VisitCell.of(visit_of(change.visit)),
            visit_of(change.visit).site,
            change.word(sites, postponed),
            *cells(change.before),
            *cells(change.after),
            *(place and place.end.replace(second=0) for place in (change.before, change.after)),
        ]
        for change in changes
    ]
    return Table(
        "Changes",
        ["Visit", "Site", "Change", "Was with", "Was at", "Now with", "Now at", "Was until", "Now until"],
        rows,
    )


class ChangedItineraries(WeekReport):
    """Each begins with what has changed for its employee."""

    def __init__(self, checked: CheckedPlan, names: Sequence[str], published: Plan, only: Filter = NO_FILTER) -> None:
        super().__init__(checked, names, only=only)
        self._published = published

    def handouts(self, style: Style) -> list[Handout]:
        def with_news(name: str, page: Handout) -> Handout:
            lines = "<br>".join(map(text, own_news(self.schedule, name, self._published, style)))
            return replace(page, blocks=(f"<p><b>What has changed</b><br>{lines}</p>", *page.blocks))

        return [with_news(name, page) for name, page in zip(self.names or (), super().handouts(style), strict=True)]


class ReplanReport(WeekReport):
    def __init__(self, checked: CheckedPlan, before: Plan) -> None:
        super().__init__(checked)
        self.changes = differences(before, checked.plan)
        self.flight_news = everyones_flight_news(self.schedule, before, Style())

    def as_json(self) -> dict[str, Any]:
        def place(where: Place | None) -> dict[str, Any] | None:
            if where is None:
                return None
            return {"employees": list(where.team), "start": where.start.isoformat(), "end": where.end.isoformat()}

        changes = [
            {
                "visit": c.visit,
                "change": _IN_JSON.get(c.kind, c.kind).lower(),
                "before": place(c.before),
                "after": place(c.after),
            }
            for c in self.changes
        ]
        return super().as_json() | {"changes": changes, "flight_changes": self.flight_news}

    def tables(self) -> list[Table]:
        return [*super().tables(), changes_table(self.checked.problem.visit, self.changes)]
