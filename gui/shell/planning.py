"""Plan, Stop, Publish, and replanning from now."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from core.actions import planning
from core.actions.result import RefusedError
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import harms_a_booked_week
from core.planners.progress import Progress, ProgressListener
from gui.document import Document
from gui.editing.today import replan_today
from gui.flights.mending import is_wanted
from gui.importing.staff import ask_for_staff
from gui.jobs import Jobs
from gui.shell.trip_dialog import ask_about_trips
from gui.time_to_plan import choose_time, chosen_limit
from gui.widgets.basics import action, tell
from storage.reports.itinerary.calendar import published

_TIMES = {"As long as it gains": 0, "5 seconds": 5, "30 seconds": 30, "2 minutes": 120, "10 minutes": 600}

PUBLISHING_UNDONE = (
    "Changes are counted from the earlier publishing again. What you have printed or sent since then is not undone: "
    "if you undo those changes too, send everyone who was told of them their week again."
)


class PlanActions:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, show_plan: Callable[[], None]) -> None:
        self._window, self._document, self._jobs, self._runs = window, document, jobs, 0
        self._show_plan, self._is_planning = show_plan, False
        self.plan = action(window, "&Plan", self._plan, "F5")
        self.stop = action(window, "&Stop", jobs.stop, "Shift+F5")
        self.today = action(
            window, "Replan from &now…", lambda: replan_today(window, document, jobs), "Ctrl+T", "clock-alert-outline"
        )
        self.trips = action(window, "Trips and &evenings…", lambda: ask_about_trips(window, document, is_reopened=True))
        self.publish = action(window, "P&ublish", self._publish, "", "check-decagram-outline")
        self.withdraw = action(window, "&Withdraw the published plan", lambda: document.do(planning.withdraw))
        self.clear = action(window, "&Clear the plan", lambda: document.do(planning.clear))
        self.publish.setToolTip("From now on, planning changes this plan as little as it can, and lists what changed")
        self.times, group = QMenu("&Time to plan", window), QActionGroup(window)
        for title, seconds in _TIMES.items():
            item = group.addAction(action(window, title, partial(choose_time, seconds)))
            item.setCheckable(True)
            item.setChecked(seconds == (chosen_limit().seconds or 0))
        self.times.addActions(group.actions())
        jobs.progressed.connect(self._show_sketch)
        jobs.busy_changed.connect(self._on_busy)
        document.changed.connect(self._update)
        self._update()

    def _update(self) -> None:
        project, is_free = self._document.project, not self._jobs.is_busy
        self.plan.setEnabled(is_free)
        self.trips.setEnabled(is_free)
        self.stop.setEnabled(not is_free)
        for item in (self.today, self.clear):
            item.setEnabled(is_free and project.plan is not None)
        self.publish.setEnabled(is_free and planning.can_be_published(project))
        self.withdraw.setEnabled(
            is_free and project.published_plan is not None and not planning.is_all_history(project)
        )

    def _on_busy(self) -> None:
        self._is_planning &= self._jobs.is_busy
        if self._document.sketch and not self._jobs.is_busy:
            self._document.show_sketch(None)
        self._update()

    def _show_sketch(self, progress: Progress) -> None:
        if progress.sketch and self._is_planning:
            self._document.show_sketch(progress.sketch)

    def _plan(self) -> None:
        self._document.follow_the_clock()
        try:
            planning.require_days_ahead(self._document.project)
        except RefusedError as refusal:
            tell(self._window, str(refusal))
            return
        ask_for_staff(self._window, self._document)
        if not ask_about_trips(self._window, self._document):
            return
        document, now = self._document, self._document.now
        basis, project = document.project, planning.ready_to_plan(document.project, now)
        if project.problem.visits and not project.problem.employees:
            return
        week, search_limit = project.week, replace(chosen_limit(), seed=self._runs)
        self._runs += 1
        if not (week.employees and week.visits):
            tell(
                self._window,
                "There is nothing to plan in these days.",
                "A plan needs employees, and visits that may be on these days.",
            )
            return

        def work(listener: ProgressListener) -> CheckedPlan:
            return planning.search_for_a_plan(project, now, search_limit, listener)

        def keep(result: CheckedPlan) -> None:
            if harms_a_booked_week(document.checked, result) and (
                self._jobs.is_cut_short or not is_wanted(self._window, document, result)
            ):
                return
            document.change_plan("Plan", result if document.project is basis else result.plan)

        self._show_plan()
        self._is_planning = True
        self._jobs.run("Plan", work, keep, survives_closing=True)

    def _publish(self) -> None:
        is_again = self._document.project.published_plan is not None
        self._document.do(published, if_undone=PUBLISHING_UNDONE if is_again else "")
