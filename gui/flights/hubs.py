"""Which airports are hubs. The scheduler can fix or forbid one, and move a site to another."""

from dataclasses import replace

from PySide6.QtWidgets import QInputDialog

from core.model.planning.plan import Plan
from core.model.wanted.transport import Hub
from core.model.words import counted, in_order, listed
from core.planners.preparing import HubPlan, hubs_keeping, wants_a_cover
from core.planners.progress import ProgressListener
from core.programs.solver import Limits
from gui.document import Document
from gui.jobs import Jobs
from gui.view import View
from gui.widgets.basics import STRETCH, button, column, label, row
from gui.widgets.panels import Banner, OrEmpty
from gui.widgets.table_view import TableView
from storage.formats.table import Table
from storage.reports.ahead.hubs import HubsReport

_AUTOMATIC = "Let Fieldweek choose"


class HubsView(View):
    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__(document)
        self._jobs = jobs
        self._report: HubsReport | None = None
        self._plan: Plan | None = None  # whose airports are shown
        self._sites = Table("", (), ())
        self.hubs, self.sites, self.banner, self.summary = TableView(), TableView(), Banner(), label("", "muted")
        self.hubs.selectionModel().selectionChanged.connect(self._show_sites)
        self.fix, self.forbid = (
            button("Fix or free", self._fix, "pin-outline"),
            button("Forbid", self._forbid, "cancel"),
        )
        self.move_site = button("Move to another hub", self._move, "airplane-marker")
        left = column(row(self.summary, STRETCH, self.fix, self.forbid), self.hubs)
        right = column(row(label("The sites of the chosen hubs", "muted"), STRETCH, self.move_site), self.sites)
        self.content = OrEmpty(column(row(left, right)), "airplane")
        self.body.addWidget(self.banner)
        self.body.addWidget(self.content)
        self.sites.selectionModel().selectionChanged.connect(self._enable)
        jobs.busy_changed.connect(lambda: self.refresh() if self.isVisible() and not self._is_current() else None)

    def report(self) -> HubsReport | None:
        return self._report

    def refresh(self) -> None:
        problem = self.document.problem
        if not any(employee.max_flights for employee in problem.employees):
            self._report = None
            self.content.show_empty(
                "Nobody flies",
                (
                    "Allow flights under Plan > Trips and evenings. Fieldweek then picks the airports, and plans "
                    "flights and hotels with the week."
                ),
            )
        elif not self._is_current() and not self._jobs.is_busy:
            self._report, self._plan = HubsReport(problem, HubPlan()), self.document.project.plan
            flown = self._plan.itineraries if self._plan else ()

            def work(listener: ProgressListener) -> HubsReport:
                limits = Limits(nodes=500, should_stop=listener.should_stop)
                return HubsReport(problem, hubs_keeping(problem, flown, limits))

            self._jobs.run("Choosing hubs", work, self._show, plans=False)

    def _is_current(self) -> bool:
        old, new = self._report.problem if self._report else None, self.document.problem
        if old is None or self._plan is not self.document.project.plan:
            return False
        return (old.sites, old.hubs, old.settings.hub_radius) == (new.sites, new.hubs, new.settings.hub_radius)

    def _show(self, report: HubsReport) -> None:
        self._report, (hubs, self._sites), far = report, report.tables(), report.plan.out_of_reach
        self.content.show_empty()
        self.hubs.show_table(hubs)
        forbidden = [hub.code for hub in report.problem.hubs if hub.fixed is False]
        self.summary.setText(
            counted(len(hubs.rows), "hub") + (f". Forbidden: {listed(forbidden, most=4)}" if forbidden else "")
        )
        self.banner.say(f"Out of every hub's reach, and given the nearest: {listed(far)}." if far else "")
        self._show_sites()

    def _chosen(self) -> list[str]:
        return [self.hubs.table.rows[n][0] for n in self.hubs.selected_rows()]

    def _show_sites(self) -> None:
        chosen = self._chosen()
        self.sites.show_table(
            replace(
                self._sites, rows=[site_row for site_row in self._sites.rows if not chosen or site_row[2] in chosen]
            )
        )
        self._enable()

    def _enable(self) -> None:
        self.fix.setEnabled(bool(self._chosen()))
        self.forbid.setEnabled(bool(self._chosen()))
        self.move_site.setEnabled(bool(self.sites.selected_rows()))

    def _fix(self) -> None:
        """Without hubs of the office's own, its sites are fixed, so that the others are still chosen by traffic."""
        problem = self.document.problem
        if wants_a_cover(problem):
            self._set("Fix or free a hub", True)
            return
        chosen = [hub for hub in (self._report.plan.hubs if self._report else ()) if hub.code in self._chosen()]
        sites = (replace(problem.site[s], hub="" if hub.is_fixed else hub.code) for hub in chosen for s in hub.sites)
        self.document.change_data("Fix or free a hub", problem.with_records(sites))

    def _forbid(self) -> None:
        self._set("Forbid a hub", False)

    def _set(self, what: str, fixed: bool) -> None:
        """A row that only fixed a hub goes when it is freed, or it would become the one candidate."""
        problem, chosen = self.document.problem, self._chosen()
        hubs, has_list = {hub.code: hub for hub in problem.hubs}, any(hub.fixed is None for hub in problem.hubs)
        for code in chosen:
            hub = hubs.pop(code, Hub(code))
            if not (fixed and hub.fixed) or has_list or hub.point:
                hubs[code] = replace(hub, fixed=None if fixed and hub.fixed else fixed)
        freed = [replace(site, hub="") for site in problem.sites if site.hub in chosen and not fixed]
        self.document.change_data(what, replace(problem.with_records(freed), hubs=in_order(hubs.values())))

    def _move(self) -> None:
        problem, codes = self.document.problem, [hub_row[0] for hub_row in self.hubs.table.rows]
        code, is_chosen = QInputDialog.getItem(self, "Move to another hub", "Hub", [_AUTOMATIC, *codes], editable=False)
        if is_chosen:
            sites = (problem.site[self.sites.table.rows[n][0]] for n in self.sites.selected_rows())
            self.document.change_data(
                "Move to another hub", problem.with_records(replace(s, hub=code * (code != _AUTOMATIC)) for s in sites)
            )
