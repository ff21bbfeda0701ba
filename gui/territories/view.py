"""The Territories view: a map, the workloads before and after, and what would move."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtWidgets import QCheckBox, QComboBox, QSplitter, QTabWidget

from core.model.words import counted
from core.planners.territories import Model, TerritoryPlan, plan_territories
from core.rules.territories import Territories, has_regular_work
from gui import theme
from gui.document import Document, Selection
from gui.jobs import Jobs
from gui.map.base_map import BaseMap
from gui.time_to_plan import chosen_limit
from gui.view import View
from gui.widgets.basics import STRETCH, button, column, label, row
from gui.widgets.panels import Banner, Figure, FigureRow, OrEmpty
from gui.widgets.plots import Bars
from gui.widgets.table_view import TableView
from storage.reports.ahead.territories import TerritoriesReport

_MODELS = {
    "Quick, cluster by cluster": Model.AGGREGATED,
    "Compact, site by site": Model.CENTRES,
    "Balance alone": Model.CORE,
}
_SWITCHES = {
    "respect_regions": "Keep to licences",
    "respect_skills": "Keep to skills",
    "respect_depots": "Keep to depots",
}
_SYMBOLS = "o", "s", "t", "d", "t1"


class TerritoriesView(View):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs = jobs
        self.proposal: dict[str, str] = {}  # where it differs from the data
        self._report: TerritoriesReport | None = None
        self.figures, self.base_map, self.bars = FigureRow(), BaseMap(), Bars()
        self.moves, self.lessons, self.tabs = TableView(), TableView(), QTabWidget()
        self.model, self.owner, self.keep, self.site = (
            QComboBox(),
            QComboBox(),
            QCheckBox("Keep it there"),
            label(is_bold=True),
        )
        self.switches = {field: QCheckBox(text) for field, text in _SWITCHES.items()}
        self.draw, self.accept = button("Draw territories", self._draw), button("Accept", self._accept, is_primary=True)
        self.banner, self._ring = Banner(), pg.ScatterPlotItem(size=22, brush=None)
        self.base_map.addItem(self._ring)
        self.model.addItems(list(_MODELS))
        self.owner.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        for view in (self.bars, self.moves, self.lessons):
            self.tabs.addTab(view, "Workload")
        splitter = QSplitter(handleWidth=10, childrenCollapsible=False)
        splitter.addWidget(column(self.base_map, row(self.site, self.owner, self.keep, STRETCH)))
        splitter.addWidget(self.tabs)
        splitter.setSizes([700, 460])
        tools = row(self.model, *self.switches.values(), STRETCH, self.draw, self.accept)
        self.content = OrEmpty(column(tools, self.figures, self.banner, splitter), "vector-polygon")
        self.body.addWidget(self.content)
        for field, box in self.switches.items():
            box.clicked.connect(partial(self._switch, field))
        self.base_map.clicked.connect(lambda _, name: self.document.select(Selection(site=name)))
        self.moves.clicked.connect(
            lambda index: self.document.select(Selection(site=self.moves.table.rows[index.row()][0]))
        )
        self.owner.activated.connect(self._hand_over)
        self.keep.clicked.connect(self._keep)
        self.document.opened.connect(self.proposal.clear)
        jobs.busy_changed.connect(lambda: self.draw.setEnabled(not jobs.is_busy))

    def report(self) -> TerritoriesReport | None:
        return self._report

    def refresh(self) -> None:
        problem, self._report = self.document.problem, None
        has_homes = any(e.start and problem.site[e.start].point for e in problem.employees)
        if not (has_homes and any(has_regular_work(site) and site.point for site in problem.sites)):
            self.content.show_empty(
                "Nothing to share out yet",
                (
                    "Territories balance the yearly work at your sites. Give sites Visits per year or per month, "
                    "and employees a Start."
                ),
            )
            return
        self.content.show_empty()
        terms = Territories(problem)
        owners = ((site.name, self.proposal.get(site.name, site.employee)) for site in terms.sites)
        report = self._report = TerritoriesReport(
            TerritoryPlan(terms, {site: name for site, name in owners if name in problem.employee})
        )
        for field, box in self.switches.items():
            box.setChecked(getattr(problem.settings, field))
        self.owner.clear()
        self.owner.addItems([employee.name for employee in terms.employees])
        self._show_map(report.plan)
        self._show_figures(report)
        self.show_selection()

    def show_selection(self) -> None:
        plan = self._report.plan if self._report else None
        site = self.document.problem.site.get(self.document.selection.site)
        is_chosen = bool(plan and site in plan.terms.sites)
        self.site.setText(f"{site.name}, {site.city}" if site and is_chosen else "Click a site to move it or keep it.")
        self.owner.setVisible(is_chosen)
        self.keep.setVisible(is_chosen)
        self._ring.setData(
            pos=self.base_map.position_of(site.name if site else ""), pen=pg.mkPen(theme.colors().text, width=2)
        )
        if plan and site and is_chosen:
            self.owner.setCurrentIndex(self.owner.findText(plan.employee_of.get(site.name, "")))
            self.keep.setChecked(site.keep)

    def _show_map(self, plan: TerritoryPlan) -> None:
        xy = self.base_map.begin([site.name for site in plan.terms.sites], plan.terms.points.tolist())
        for e in np.unique(plan.owners):
            look = (
                {"symbol": _SYMBOLS[e % len(_SYMBOLS)], "brush": theme.series(e)}
                if e >= 0
                else {"symbol": "x", "brush": theme.colors().muted}
            )
            self.base_map.draw(pg.ScatterPlotItem(pos=xy[plan.owners == e], size=8, pen=None, **look))

    def _show_figures(self, report: TerritoriesReport) -> None:
        before, after, moves = report.before, report.plan, report.moves()
        self.figures.show_figures(
            [
                Figure(
                    "Work and travel a year",
                    f"{after.loads.sum() / 60:,.0f} h",
                    f"Today {before.loads.sum() / 60:,.0f} h",
                ),
                Figure(
                    "Largest workload", f"{after.loads.max() / 60:,.0f} h", f"Today {before.loads.max() / 60:,.0f} h"
                ),
                Figure(
                    "Trip within a territory",
                    f"{after.mean_trip:.0f} min",
                    f"Today {before.mean_trip:.0f} min, estimated",
                ),
                Figure("Sites that move", f"{len(moves.rows):,}", f"of {len(after.terms.sites):,}"),
            ]
        )
        names = [employee.name for employee in after.terms.employees]
        self.bars.show_bars(
            names, {"Today": before.loads / 60, "Proposed": after.loads / 60}, "Hours a year", is_stacked=False
        )
        self.bars.color_last([theme.series(e) for e in range(len(names))])
        self.moves.show_table(moves)
        self.lessons.show_table(report.lessons())
        self.tabs.setTabText(1, f"Moves {len(moves.rows):,}")
        self.tabs.setTabText(2, f"Training and licences {len(self.lessons.table.rows)}")
        self.accept.setEnabled(after.employee_of != before.employee_of)
        violations = list(after.terms.violations(after.employee_of)) if self.proposal else []
        self.banner.say(f"{counted(len(violations), 'problem')}. {violations[0].message}" if violations else "")

    def _draw(self) -> None:
        problem, search_limit, model = self.document.problem, chosen_limit(), _MODELS[self.model.currentText()]

        def show(plan: TerritoryPlan) -> None:
            self.proposal.clear()
            self.proposal.update(plan.employee_of)
            self.refresh()

        self._jobs.run(
            "Drawing territories",
            lambda listener: plan_territories(problem, search_limit, listener, model),
            show,
            plans=False,
        )

    def _switch(self, field: str, is_on: bool) -> None:
        switch: dict[str, Any] = {field: is_on}
        problem = self.document.problem
        self.document.change_data(
            f"Change {_SWITCHES[field]}", replace(problem, settings=replace(problem.settings, **switch))
        )

    def _hand_over(self) -> None:
        self.proposal[self.document.selection.site] = self.owner.currentText()
        self.refresh()

    def _keep(self, is_kept: bool) -> None:
        site = self.document.problem.site[self.document.selection.site]
        kept = replace(site, keep=is_kept, employee=self.owner.currentText() if is_kept else site.employee)
        self.document.change_data(
            f"{'Keep' if is_kept else 'Free'} {site.name}", self.document.problem.with_records([kept])
        )

    def _accept(self) -> None:
        if self._report:
            self.proposal.clear()
            self.document.change_data("Accept the territories", self._report.plan.accepted_in(self.document.problem))
