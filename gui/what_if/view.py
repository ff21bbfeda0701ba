"""The What if view, and its stress test."""

from dataclasses import replace

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QComboBox, QDoubleSpinBox, QSpinBox

from core.model.diary.history import own_overrun
from core.planners.progress import ProgressListener
from core.planners.what_if import Stress, SurpriseKind, stress_test, usual_surprises
from gui import theme
from gui.document import Document, Selection
from gui.jobs import Jobs
from gui.time_to_plan import chosen_limit
from gui.view import Tabs, View
from gui.what_if.scenarios import ScenariosView
from gui.widgets.basics import STRETCH, button, column, label, row
from gui.widgets.panels import Figure, FigureRow, OrEmpty
from gui.widgets.plots import Bars, Plot
from gui.widgets.table_view import TableView
from storage.reports.ahead.stress import StressReport

_KINDS = {
    "surprises at each visit": SurpriseKind.EACH_VISIT,
    "of budget a visit, spent anywhere": SurpriseKind.ALL_VISITS,
}


def what_if_view(document: Document, jobs: Jobs) -> View:
    return Tabs(document, {"Scenarios": ScenariosView(document, jobs), "Stress test": StressView(document, jobs)})


class StressView(View):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs = jobs
        self._report: StressReport | None = None
        self.overrun, self.slow = (
            QSpinBox(maximum=200, value=round(usual), suffix="%") for usual in (Stress().overrun, Stress().slow_travel)
        )
        self.surprises, self.kind = QDoubleSpinBox(maximum=30, singleStep=0.05), QComboBox()
        self.kind.addItems(list(_KINDS))
        self.kind.activated.connect(self._suggest)
        self.document.opened.connect(self._suggest)
        self.run = button("Replay 1,000 times", self._run, is_primary=True)
        self.weigh, self.use = (
            button("Weigh protection", self._weigh, "shield-half-full"),
            button("Use the chosen level", self._use, "check"),
        )
        self.figures, self.spread, self.fragile, self.bars, self.levels = (
            FigureRow(),
            Plot(),
            TableView(),
            Bars(),
            TableView(),
        )
        self.spread.setMouseEnabled(False, False)
        self.fragile.clicked.connect(
            lambda index: self.document.select(Selection(self.fragile.table.rows[index.row()][0]))
        )
        self.levels.selectionModel().selectionChanged.connect(
            lambda: self.use.setEnabled(bool(self.levels.selected_rows()))
        )
        self.protection = column(row(self.bars, column(self.levels, self.use)))
        self.content = OrEmpty(column(self.figures, row(self.spread, self.fragile), self.protection), "glass-fragile")
        inputs = (
            label("Visits overrun by"),
            self.overrun,
            label("Travel is slower by"),
            self.slow,
        )
        self.body.addLayout(row(*inputs, STRETCH, self.run))
        self.body.addLayout(row(label("Skills:"), self.surprises, self.kind, STRETCH, self.weigh))
        self.body.addWidget(self.content)
        jobs.busy_changed.connect(self._enable)
        self._suggest()

    def report(self) -> StressReport | None:
        return self._report

    def refresh(self) -> None:
        report = self._report = (
            self._report if self._report and self._report.result.checked.plan == self.document.checked.plan else None
        )
        self._enable()
        if report is None:
            advice = "Replay it with overruns, slow roads and visits that need more skills than were booked."
            self.content.show_empty(
                "Will the plan hold?", advice if self.document.project.plan else "Press Plan first."
            )
            return
        self.content.show_empty()
        successes, planned = report.result.successes, report.result.checked.figures.planned
        self.figures.show_figures(
            [
                Figure(
                    "Succeed on average",
                    f"{successes.mean():,.1f} of {planned:,}",
                    f"{successes.mean() / max(1, planned):.0%}",
                ),
                Figure("In a bad week", f"{np.percentile(successes, 5):,.0f}", "One replay in twenty is worse"),
                Figure("Fragile visits", f"{len(report.result.fragile):,}", "Marked with a glass in the calendar"),
            ]
        )
        self.spread.clear()
        self.spread.restyle()
        self.spread.addItem(
            pg.BarGraphItem(
                x=list(report.distribution),
                height=list(report.distribution.values()),
                width=0.85,
                brush=theme.series(0),
                pen=pg.mkPen(None),
            )
        )
        self.spread.setLabels(bottom="Visits that succeed", left="Replays")
        self.spread.enableAutoRange()
        self.fragile.show_table(report.fragile())
        self.levels.show_table(report.protection())
        self.protection.setVisible(bool(report.levels))
        self.use.setEnabled(bool(self.levels.selected_rows()))
        parts = {
            "Succeed": [level.survivors for level in report.levels],
            "Planned but fail": [level.checked.figures.planned - level.survivors for level in report.levels],
        }
        self.bars.show_bars(
            [f"{level.name}, {self.document.money(level.checked.plan.cost.total)}" for level in report.levels],
            parts,
            "Visits",
            is_stacked=True,
        )

    def _enable(self) -> None:
        for widget in (self.run, self.weigh):
            widget.setEnabled(self.document.project.plan is not None and not self._jobs.is_busy)

    def _suggest(self) -> None:
        if (overrun := own_overrun(self.document.project)) is not None:
            self.overrun.setValue(round(overrun))
        self.surprises.setValue(usual_surprises(self.document.problem.settings, _KINDS[self.kind.currentText()]))

    def _stress(self) -> Stress:
        return Stress(
            overrun=self.overrun.value(),
            slow_travel=self.slow.value(),
            kind=_KINDS[self.kind.currentText()],
            surprises=self.surprises.value(),
        )

    def _show(self, report: StressReport) -> None:
        self._report = report
        self.document.mark_fragile(report.result.fragile)

    def _run(self) -> None:
        checked, stress = self.document.checked, self._stress()
        self._jobs.run("Stress test", lambda _: StressReport(stress_test(checked, stress)), self._show, plans=False)

    def _weigh(self) -> None:
        checked, stress, search_limit = self.document.checked, self._stress(), chosen_limit()

        def work(listener: ProgressListener) -> StressReport:
            from core.planners.what_if import protection_levels

            return StressReport(
                stress_test(checked, stress), protection_levels(checked.problem, stress, search_limit, listener)
            )

        self._jobs.run("Weighing protection", work, self._show)

    def _use(self) -> None:
        if self._report:
            level, problem = self._report.levels[self.levels.selected_rows()[0]], self.document.problem
            self.document.change_data(f"Protection: {level.name}", replace(problem, settings=level.settings))
            self.document.said.emit("The protection is set. Press Plan to plan with it.")
