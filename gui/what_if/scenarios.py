"""The scenarios: ask, compare, and adopt one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QSplitter, QTabWidget

from core.actions.scenarios import adopt
from core.model.diary.project import Project
from core.model.wanted.scenario import Scenario
from core.planners.progress import ProgressListener
from core.planners.what_if import SEVEN, the_seven
from gui.document import Document
from gui.jobs import Jobs
from gui.time_to_plan import chosen_limit
from gui.view import View
from gui.what_if.editor import ScenarioDialog
from gui.widgets.basics import STRETCH, action, button, column, label, row
from gui.widgets.panels import OrEmpty
from gui.widgets.plots import Bars
from gui.widgets.table_view import TableView
from storage.reports.ahead.comparison import ComparisonReport

if TYPE_CHECKING:
    from core.planners.what_if import Comparison, WhatIf


class ScenariosView(View):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs = jobs
        self._report: ComparisonReport | None = None
        self._basis: Project | None = None
        self.list, self.table, self.bars, self.fixed = QListWidget(), TableView(), Bars(), TableView()
        self.ask, menu, self.note = QPushButton("Ask"), QMenu(self), label("", "muted")
        menu.addActions([action(self, name, partial(self._ask, [name])) for name in SEVEN])
        menu.addSeparator()
        menu.addActions(
            [action(self, "All seven", partial(self._ask, SEVEN)), action(self, "A scenario of your own…", self._edit)]
        )
        self.ask.setMenu(menu)
        self.compare = button(
            "Compare all",
            lambda: self._run(lambda what_if: what_if.compare(self.document.project.scenarios)),
            is_primary=True,
        )
        self.trainings = button(
            "Find the best training", lambda: self._run(lambda what_if: what_if.best_trainings()), "school-outline"
        )
        self.hires = button(
            "Find where to hire", lambda: self._run(lambda what_if: what_if.best_hires()), "account-plus-outline"
        )
        self.adopt = button("Adopt the chosen one", self._adopt, "check")
        self.edit, self.delete = (
            button("Edit", lambda: self._edit(self.list.currentRow())),
            button("Delete", self._delete),
        )
        self.tabs = QTabWidget()
        self.tabs.addTab(self.bars, "Cost by kind")
        self.tabs.addTab(self.fixed, "Cost of each fixed visit")
        results = QSplitter(Qt.Orientation.Vertical, handleWidth=10)
        results.addWidget(column(self.table, row(self.note, STRETCH, self.adopt)))
        results.addWidget(self.tabs)
        results.setSizes([310, 230])
        self.content = OrEmpty(results, "flask-outline")
        saved = column(label("Your scenarios", is_bold=True), self.list, row(self.edit, self.delete))
        saved.setFixedWidth(200)
        self.body.addLayout(row(self.ask, self.trainings, self.hires, STRETCH, self.compare))
        self.body.addLayout(row(saved, self.content))
        for signal in (
            jobs.busy_changed,
            self.list.currentRowChanged,
            self.table.selectionModel().selectionChanged,
        ):
            signal.connect(self._enable)

    def report(self) -> ComparisonReport | None:
        return self._report

    def refresh(self) -> None:
        project = self.document.project
        self.list.clear()
        self.list.addItems([scenario.name for scenario in project.scenarios])
        report = self._report = self._report if self._basis and self._basis.problem is project.problem else None
        advice = (
            "Ask a question. Each is planned on a copy of these days, and your data stays as it is until you adopt one."
        )
        self.content.show_empty(*(() if report else ("What if things were different?", advice)))
        if report:
            self.table.show_table(report.summary())
            self.fixed.show_table(report.fixed_visits())
            self.tabs.setTabVisible(1, bool(self.fixed.table.rows))
            self.bars.show_bars([name for name, _ in report.named], report.costs_by_kind(), "", is_stacked=True)
            self.note.setText(
                f"A difference under {self.document.money(report.comparison.noise)} may be the search's luck."
            )
        self._enable()

    def _enable(self) -> None:
        week, is_free = self.document.project.week, not self._jobs.is_busy
        for widget in (self.ask, self.trainings, self.hires):
            widget.setEnabled(is_free and bool(week.visits and week.employees))
        self.compare.setEnabled(self.ask.isEnabled() and self.list.count() > 0)
        for widget in (self.edit, self.delete):
            widget.setEnabled(self.list.currentRow() >= 0)
        self.adopt.setEnabled(is_free and any(self.table.selected_rows()))

    def _keep(self, what: str, scenarios: list[Scenario]) -> None:
        self.document.change(what, replace(self.document.project, scenarios=tuple(scenarios)))

    def _ask(self, names: Sequence[str]) -> None:
        self._run(
            lambda what_if: what_if.compare(
                [scenario for scenario in the_seven(what_if.base) if scenario.name in names]
            ),
            keeps=True,
        )

    def _edit(self, n: int | None = None) -> None:
        scenarios = list(self.document.project.scenarios)
        if scenario := ScenarioDialog(
            self, self.document.problem, Scenario("") if n is None else scenarios[n]
        ).edited():
            n = len(scenarios) if n is None else n
            self._keep("Edit a scenario", [*scenarios[:n], scenario, *scenarios[n + 1 :]])

    def _delete(self) -> None:
        self._keep(
            "Delete a scenario",
            [s for n, s in enumerate(self.document.project.scenarios) if n != self.list.currentRow()],
        )

    def _run(self, question: Callable[["WhatIf"], "Comparison"], *, keeps: bool = False) -> None:
        project, search_limit = self.document.project, chosen_limit()

        def work(listener: ProgressListener) -> ComparisonReport:
            from core.planners.what_if import WhatIf

            return ComparisonReport(question(WhatIf(project, search_limit, listener)))

        def show(report: ComparisonReport) -> None:
            self._report, self._basis = report, project
            asked = {outcome.scenario.name: outcome.scenario for outcome in report.comparison.outcomes if keeps}
            self._keep(
                "Add scenarios", [*(s for s in self.document.project.scenarios if s.name not in asked), *asked.values()]
            )
            self.refresh()

        self._jobs.run("What if", work, show)

    def _adopt(self) -> None:
        if self._report:
            outcome = self._report.comparison.outcomes[max(self.table.selected_rows()) - 1]
            self.document.do(adopt, outcome.scenario, outcome.checked.plan)
