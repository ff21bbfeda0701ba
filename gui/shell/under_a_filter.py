"""Handing out while a filter is on: nothing goes out in part unasked, and nobody who was left out counts as told."""

from collections.abc import Iterable

from PySide6.QtWidgets import QWidget

from core.model.planning.filter import NO_FILTER, Filter
from core.model.planning.plan import Plan
from core.model.planning.problem import Problem
from gui.document import Document
from gui.widgets.basics import ask, choose
from storage.formats.report import Report
from storage.reports.itinerary.itineraries import nothing_planned_for
from storage.reports.wording.own_news import to_be_told
from storage.reports.wording.schedule import Schedule

_PART = "Only this part"
_WHOLE = "Everything"


class UnderAFilter:
    def __init__(self, window: QWidget, document: Document) -> None:
        self._window, self._document = window, document
        self._reached: set[str] = set()
        self._reached_with: tuple[Problem, Plan] | None = None

    def what_goes_out(self) -> Filter | None:
        """The filter, unless the scheduler wants everything. None: they cancel."""
        if not (only := self._document.filter):
            return NO_FILTER
        part = Schedule(self._document.checked, only)
        staff, planned = {employee.name for employee in part.problem.staff}, part.plan.attendance.keys()
        about = (
            f"That is {len(staff.intersection(part.employees)):,} of {len(staff):,} employees, and "
            f"{len(planned & part.visits):,} of {len(planned):,} planned visits. "
            "An employee's own itinerary always has all their visits. "
            f"{nothing_planned_for(part.idle())}"
        ).strip()
        choice = choose(self._window, f"A filter is on. {only.sentence}", about, _PART, _WHOLE, default=_PART)
        return {_PART: only, _WHOLE: NO_FILTER}.get(choice)

    def may_go_out(self, report: Report) -> bool:
        """For a view's own report, which holds what the view shows."""
        about = "Clear the filter to have everything."
        return not report.caption or ask(self._window, f"A filter is on. {report.caption}", about, _PART)

    def among(self, names: Iterable[str], only: Filter) -> list[str]:
        """Also those who matched as the plan was published, such as someone who has lost their one visit in an area."""
        if not only:
            return list(names)
        checked, published = self._document.checked, self._document.project.published_plan
        matching = {name for plan in (checked.plan, published) for name in only.employees(checked.problem, plan)}
        return [name for name in names if name in matching]

    def still_to_tell(self, reached: Iterable[str]) -> list[str]:
        """Those with news who have not had it. One team after another adds up, as long as nothing is changed."""
        document, published = self._document, self._document.project.published_plan
        if (handed_out := (document.project.week, document.checked.plan)) != self._reached_with:
            self._reached, self._reached_with = set(), handed_out
        self._reached.update(reached)
        with_news = to_be_told(document.schedule, published, document.style) if published else []
        return [name for name in with_news if name not in self._reached]
