"""The Month view: regular visits as sites by days."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QHeaderView, QLineEdit

from core.model.diary.usage import has_regular_work
from core.model.planning.month import Call, is_regular, month_of
from core.model.planning.problem import Problem
from core.model.wanted.visit import Status
from core.model.words import counted, listed, searchable
from core.planners.month import CallPlan, plan_calls
from core.planners.progress import ProgressListener
from gui.document import Document
from gui.jobs import Jobs
from gui.time_to_plan import chosen_limit
from gui.view import View
from gui.widgets.basics import STRETCH, button, column, label, row
from gui.widgets.panels import Figure, FigureRow, OrEmpty
from gui.widgets.table_view import TableView
from storage.formats.report import Report, TablesReport
from storage.reports.ahead.month import CallsReport, month_grid

_ADVICE = (
    "Give sites Visits per month for a call plan, or Visits per year for maintenance. Both are under Sites, All "
    "columns."
)


class MonthView(View):
    """A proposal is shown until it is accepted, or the data changes. After that, the month's visits are."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs = jobs
        self.figures, self.grid, self.postponed, self.title = (
            FigureRow(),
            TableView(),
            TableView(),
            label(scale=1.15, is_bold=True),
        )
        self.calls, self.maintenance = (
            button("Plan the calls", self._plan_calls),
            button("Plan the maintenance", self._plan_maintenance),
        )
        self.accept = button("Accept as visits", self._accept, is_primary=True)
        self.search = QLineEdit(placeholderText="Find a site or employee", clearButtonEnabled=True)
        self.search.setMaximumWidth(220)
        self.search.textChanged.connect(self.refresh)
        self.postponed.setMaximumHeight(150)
        self.grid.horizontalHeader().setMinimumSectionSize(20)
        self.grid.horizontalHeader().setStyleSheet("QHeaderView::section { padding: 3px 2px; }")
        self.grid.horizontalHeader().setStretchLastSection(False)
        self._basis: Problem | None = None
        self._proposal: tuple[Report, list[Call], list[Figure], Callable[[Problem], Problem]] | None = None
        self.content = OrEmpty(column(self.figures, self.grid, self.postponed), "calendar-month-outline")
        self.body.addLayout(row(self.title, self.search, STRETCH, self.calls, self.maintenance, self.accept))
        self.body.addWidget(self.content)
        jobs.busy_changed.connect(self._enable)

    def report(self) -> Report:
        return self._proposal[0] if self._proposal else TablesReport(self.title.text(), [self.grid.table])

    def refresh(self) -> None:
        problem, month = self.document.problem, month_of(self.document.problem)
        self._proposal = self._proposal if self._basis is problem else None
        regulars = (v for v in problem.visits if is_regular(v, month.first_day) and v.status is not Status.CANCELLED)
        calls = (
            self._proposal[1]
            if self._proposal
            else [Call(v.date, listed(v.employees), v.site) for v in regulars if v.date]
        )
        wanted = searchable(self.search.text())
        self.title.setText(
            f"{month.first_day:%B %Y}" + (", proposed" if self._proposal else ", accepted" if calls else "")
        )
        self.grid.show_table(
            month_grid(month, (call for call in calls if wanted in searchable(f"{call.site} {call.employee}")))
        )
        for n in range(3, 3 + len(month.days)):
            self.grid.horizontalHeader().setSectionResizeMode(n, QHeaderView.ResizeMode.Stretch)
        self.figures.show_figures(self._proposal[2] if self._proposal else [])
        self.figures.setVisible(bool(self._proposal))
        self.postponed.setVisible(bool(self._proposal and self.postponed.table.rows))
        self._enable()
        has_regulars = has_regular_work(problem)
        empty = (
            "This month is not planned yet",
            "Plan it, look it over, and accept it. Its visits then appear in each week.",
        )
        self.content.show_empty(
            *(() if calls or self._proposal else empty if has_regulars else ("No site has regular visits", _ADVICE))
        )

    def _enable(self) -> None:
        sites, is_free = self.document.problem.sites, not self._jobs.is_busy
        self.calls.setEnabled(is_free and any(site.visits_per_month for site in sites))
        self.maintenance.setEnabled(is_free and any(site.visits_per_year for site in sites))
        self.accept.setEnabled(is_free and self._proposal is not None)

    def _plan_calls(self) -> None:
        self._basis, problem, search_limit = self.document.problem, self.document.problem, chosen_limit()

        def show(plan: CallPlan) -> None:
            note = "No plan is more even" if plan.is_proved else "The best found in the time"
            figures = [Figure("Calls", f"{len(plan.calls):,}", note)]
            figures += [
                Figure(f"Class {name}" if name else "No class", str(days), "days off even spacing")
                for name, days in plan.deviations.items()
            ]
            self.postponed.show_table(replace(self.postponed.table, rows=()))
            self._proposal = CallsReport(plan), list(plan.calls), figures, plan.accepted_in
            self.refresh()

        self._jobs.run(
            "Planning the calls", lambda listener: plan_calls(problem, search_limit, listener), show, plans=False
        )

    def _plan_maintenance(self) -> None:
        from storage.reports.ahead.maintenance import MaintenanceReport

        self._basis, problem, search_limit = self.document.problem, self.document.problem, chosen_limit()

        def work(listener: ProgressListener) -> MaintenanceReport:
            from core.planners.month import plan_maintenance

            return MaintenanceReport(plan_maintenance(problem, search_limit, listener))

        def show(report: MaintenanceReport) -> None:
            checked, money = report.checked, self.document.money
            figures = [
                Figure(
                    "Planned",
                    f"{checked.figures.planned:,} of {len(checked.problem.visits):,}",
                    f"{len(checked.plan.unplanned):,} postponed",
                ),
                Figure(
                    "Travel",
                    f"{checked.figures.travel_seconds / 3600:,.0f} h",
                    counted(checked.figures.nights, "hotel night"),
                ),
                Figure(
                    "Cost",
                    money(checked.plan.cost.total),
                    f"{money(checked.plan.cost.due_dates)} for days early or late",
                ),
            ]
            self.postponed.show_table(report.postponed())
            self._proposal = report, report.calls, figures, report.month.accepted_in
            self.refresh()

        self._jobs.run("Planning the maintenance", work, show)

    def _accept(self) -> None:
        """The calendar then shows a week, since that is how the visits are timed and printed."""
        if self._proposal:
            accepted, self._proposal = self._proposal[3](self.document.problem), None
            if accepted.settings.days > 7:
                accepted = replace(accepted, settings=replace(accepted.settings, first_day=accepted.first_day, days=7))
            self.document.change_data("Accept the month", accepted)
            self.refresh()
