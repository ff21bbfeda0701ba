"""The Map view: sites, homes, and the routes by employee and day."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QBoxLayout, QComboBox

from core.actions.rounds import Share
from core.model.planning.filter import Filter
from core.model.planning.plan import Step, StepKind
from core.model.wanted.areas import area_of
from core.model.wanted.employee import Transport
from core.model.wanted.site import Point, Site
from core.model.words import folded
from core.planners.edits import placing_in
from core.planners.preparing import ready_features, ready_router
from core.rules.trips import leg_of
from core.travel.doubts import doubtful_sites
from gui import theme
from gui.board.looks import FilterButton
from gui.document import Document, Selection
from gui.editing.actions import VisitActions
from gui.map.base_map import BaseMap, projected
from gui.map.doubts import DoubtList
from gui.map.lasso import Lasso
from gui.side.panel import Side
from gui.view import View
from gui.widgets.basics import button, column, key_to_signs, row
from gui.widgets.panels import Banner
from storage.reports.office.plan_tables import days_shown

_KEY = "Square: start \N{MIDDLE DOT} Dot: site \N{MIDDLE DOT} Cross: unplanned \N{MIDDLE DOT} Triangle: place in doubt"
_MOST_LEGS_ALONG_ROADS = 1500  # more are drawn straight, until one employee or day is chosen
_GAP = np.full((1, 2), np.nan)


class MapView(View):
    def __init__(self, document: Document, visit_actions: VisitActions, side: Side) -> None:
        super().__init__(document)
        self.base_map, self.who, self.day = BaseMap(), QComboBox(), QComboBox()
        self.place = button("Place it with a click", self.show_selection, "map-marker-plus-outline")
        self.place.setCheckable(True)
        self.banner, self._days, self._doubts = (
            Banner(self.place, button("Next in doubt", self._next_doubt)),
            list[date](),
            dict[str, str](),
        )
        self.doubt_list, self._choices = DoubtList(document), pg.ScatterPlotItem(size=20, pen=None)
        self._numbers: list[pg.TextItem] = []
        self.doubt_list.settled.connect(self.show_selection)
        self._choices.setZValue(8)
        self.base_map.addItem(self._choices)
        self._ring = pg.ScatterPlotItem(size=22, brush=None)
        self.base_map.addItem(self._ring)
        self.base_map.clicked.connect(self._on_click)
        for box in (self.who, self.day):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
            box.setMinimumWidth(60)
            box.activated.connect(self._filter)
        self.side, self.lasso = side, Lasso(self.base_map)
        self.lasso.caught.connect(self._select_sites)
        self.base_map.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.base_map.customContextMenuRequested.connect(lambda at: visit_actions.pop_up(self.base_map.mapToGlobal(at)))
        fit = button("", self.base_map.frame, "fit-to-screen-outline")
        fit.setToolTip("Show all sites")
        fit.setAccessibleName("Show all sites")
        tools = row(self.who, self.day, fit, self.lasso.button, FilterButton(document), key_to_signs(_KEY), side.fold)
        content = column(tools, chart := row(self.base_map, self.doubt_list), self.banner)
        chart.setStretch(0, 2)
        chart.setStretch(1, 1)
        if isinstance(layout := content.layout(), QBoxLayout):
            layout.setStretchFactor(chart, 1)
        self.body.addWidget(side.beside(content))

    def refresh(self) -> None:
        self._days, self._doubts = days_shown(self.document.checked), doubtful_sites(self.document.problem)
        for box, items in (
            (self.who, ["Everyone", *self.document.palette.employees]),
            (self.day, ["All days", *map(self.document.style.long_day, self._days)]),
        ):
            chosen = box.currentText()
            box.clear()
            box.addItems(items)
            box.setCurrentText(chosen)
        self.base_map.streets.features = ready_features(self.document.problem)
        self.doubt_list.show_doubts(self._doubts)
        self._draw()
        self.show_selection()

    def show_selection(self) -> None:
        problem, selection = self.document.problem, self.document.selection
        site, xy = problem.site.get(selection.site), np.zeros((0, 2))
        if selection.employee in self.document.palette.employees and selection.employee != self.who.currentText():
            self.who.setCurrentText(selection.employee)
            self._draw()
        if site and site.point:
            xy = projected([site.point])
            if not self.base_map.viewRect().contains(*xy[0]):
                reach = 0.005 if self.base_map.streets.features else 0.3
                self.base_map.frame(xy + np.array([[-reach], [reach]]))
        elif selection.sites or selection.shares:
            visits = (self.document.checked.problem.visit[share.visit] for share in self.document.shares)
            sites = (problem.site.get(name) for name in {*selection.sites, *(visit.site for visit in visits)})
            xy = projected([each.point for each in sites if each and each.point])
        self._show_choices(site)
        self._ring.setData(pos=xy, size=22 if len(xy) == 1 else 12, pen=pg.mkPen(theme.colors().text, width=2))
        self.place.setVisible(site is not None)
        is_aiming = self.place.isChecked() or self.lasso.button.isChecked()
        self.base_map.setCursor(Qt.CursorShape.CrossCursor if is_aiming else Qt.CursorShape.ArrowCursor)
        about = (site.name, site.full_address, f"located by {site.located_by}" if site.point else "") if site else ()
        advice = "Click where it really is." if self.place.isChecked() else self._doubts.get(selection.site, "")
        self.banner.say(
            f"{', '.join(filter(None, about))}. {advice}"
            if site
            else (f"Places in doubt: {len(self._doubts)}." if self._doubts else "")
        )

    def _show_choices(self, site: Site | None) -> None:
        before = self.doubt_list.places
        self.doubt_list.show_choices(site)
        xy = projected(self.doubt_list.places)
        self._choices.setData(pos=xy, brush=theme.colors().accent)
        for number in self._numbers:
            self.base_map.removeItem(number)
        self._numbers = [pg.TextItem(str(n), "white", anchor=(0.5, 0.5)) for n in range(1, len(xy) + 1)]
        for number, place in zip(self._numbers, xy, strict=True):
            number.setPos(*place)
            number.setZValue(9)
            self.base_map.addItem(number, ignoreBounds=True)
        if len(xy) > 1 and self.doubt_list.places != before:
            self.base_map.frame(xy)

    def _filter(self) -> None:
        self.document.select(Selection(employee=self._employee_shown()))
        self._draw()
        points = [point for _, legs in self._routes() for leg in legs for point in self._ends(leg)]
        self.base_map.frame(projected(points) if points else None)

    def _employee_shown(self) -> str:
        return self.who.currentText() if self.who.currentIndex() else ""

    def _day_shown(self) -> date | None:
        return self._days[self.day.currentIndex() - 1] if self.day.currentIndex() > 0 else None

    def _sites_shown(self) -> list[Site]:
        """Under a filter: those of its visits and its area, and where its people start."""
        document, problem = self.document, self.document.problem
        if not (chosen := document.filter):
            return [site for site in problem.sites if site.point]
        names = {visit.site for visit in document.checked.problem.visits if document.palette.shows(visit.id)}
        names |= {document.checked.problem.employee[name].start for name in document.palette.employees}
        in_the_area = (s for s in problem.sites if folded(area_of(s, problem.settings)) == folded(chosen.area))
        names |= {site.name for site in in_the_area if chosen == Filter(area=chosen.area)}
        return [site for site in problem.sites if site.point and site.name in names]

    def _select_sites(self, caught: list[str], adds: bool) -> None:
        """With their visits, as far as those are of the employee and the day shown. Unplanned ones always are."""
        document, checked, who, day = self.document, self.document.checked, self._employee_shown(), self._day_shown()
        sites, shares = tuple(dict.fromkeys((*(document.selection.sites if adds else ()), *caught))), list[Share]()
        names = set(sites)
        for visit in (v for v in checked.problem.visits if v.site in names and document.palette.shows(v.id)):
            place = placing_in(checked.problem, checked.plan, visit.id)
            if not place.team and (day is None or visit.allows(day)):
                shares.append(Share(visit.id))
            elif day in (None, place.day):
                shares += (Share(visit.id, name) for name in place.team if who in ("", name))
        document.select(Selection(shares=tuple(shares), sites=sites))

    def _routes(self) -> Iterator[tuple[int, list[Step]]]:
        checked, day, shown = self.document.checked, self._day_shown(), set(self.document.palette.employees)
        for n, name in enumerate(checked.problem.employee):
            if name in checked.plan.itinerary and name in shown and self._employee_shown() in ("", name):
                steps = checked.plan.itinerary[name].steps
                yield (
                    n,
                    [
                        s
                        for s in steps
                        if s.kind is StepKind.TRAVEL and day in (None, s.start.date()) and len(self._ends(s)) == 2
                    ],
                )

    def _ends(self, leg: Step) -> list[Point]:
        return [point for name in (leg.origin, leg.destination) if (point := self.document.problem.site[name].point)]

    def _draw(self) -> None:
        checked, problem, colors = self.document.checked, self.document.problem, theme.colors()
        sites = self._sites_shown()
        xy = self.base_map.begin([site.name for site in sites], [site.point for site in sites if site.point])
        lines: dict[tuple[str, bool], list[np.ndarray]] = {}
        routes = list(self._routes())
        follows_roads = problem.street_map and sum(len(legs) for _, legs in routes) <= _MOST_LEGS_ALONG_ROADS
        routers = {transport: ready_router(problem, transport) for transport in Transport if follows_roads}
        for n, legs in routes:
            employee = checked.problem.employees[n]
            router = routers.get(employee.transport)
            ends = projected([point for leg in legs for point in self._ends(leg)]).reshape(-1, 2, 2)
            for leg, leg_ends in zip(legs, ends, strict=True):
                if router and (way := leg_of(checked.travel, employee, leg)) and not way.is_estimate:
                    leg_ends = projected(router.course(*self._ends(leg)))
                lines.setdefault((theme.series(n).name(), leg.is_flight), []).extend(
                    (_arc(*leg_ends) if leg.is_flight else leg_ends, _GAP)
                )
        for (color, is_flight), parts in lines.items():
            pen = pg.mkPen(
                color,
                width=2 if self.who.currentIndex() else 1,
                style=Qt.PenStyle.DashLine if is_flight else Qt.PenStyle.SolidLine,
            )
            self.base_map.draw(
                pg.PlotCurveItem(
                    *np.concatenate(parts).T, connect="finite", pen=pen, antialias=sum(map(len, parts)) < 600
                )
            )
        left = (
            {checked.problem.visit[left.visit].site for left in checked.plan.unplanned}
            if self.document.project.plan
            else set()
        )
        marks = (
            (problem.site, "o", 5, colors.muted),
            (self.document.schedule.travel.homes, "s", 9, colors.text),
            (left, "x", 11, colors.bad),
            (self._doubts, "t1", 14, colors.warning),
        )
        for names, symbol, size, color in marks:
            chosen = xy[np.array([site.name in names for site in sites], bool)]
            self.base_map.draw(pg.ScatterPlotItem(pos=chosen, symbol=symbol, size=size, brush=color, pen=None))
        self._draw_areas(sites, xy)

    def _draw_areas(self, sites: list[Site], xy: np.ndarray) -> None:
        """Each area's sites get a halo of its colour, and its name stands in their middle."""
        areas = np.array([folded(area_of(site, self.document.problem.settings)) for site in sites], object)
        for n, area in enumerate(Filter.choices(self.document.problem).area if areas.any() else ()):
            if len(own := xy[areas == folded(area)]):
                halo = pg.ScatterPlotItem(pos=own, size=16, brush=theme.faded(theme.series(n), 0.25), pen=None)
                self.base_map.draw(halo).setZValue(-1)
                name = self.base_map.draw(pg.TextItem(area, theme.series(n), anchor=(0.5, -0.3)))
                name.setFont(theme.font(is_bold=True))
                name.setPos(*np.median(own, axis=0))

    def _on_click(self, point: Point, nearest: str) -> None:
        document, checked = self.document, self.document.checked
        if self.place.isChecked() and document.selection.site in document.problem.site:
            self.place.setChecked(False)
            self.doubt_list.settle(point)
            return
        away = np.hypot(*(projected(self.doubt_list.places) - projected([point])).T)
        if away.min(initial=np.inf) < 12 * self.base_map.getViewBox().viewPixelSize()[0]:
            self.doubt_list.settle(self.doubt_list.places[away.argmin()])
            return
        there = [visit.id for visit in checked.problem.visits if visit.site == nearest]
        visit = max(
            there, key=lambda planned_visit: self.who.currentText() in checked.plan.team(planned_visit), default=""
        )
        document.select(Selection(visit, self._employee_shown(), nearest))

    def _next_doubt(self) -> None:
        names, chosen = list(self._doubts), self.document.selection.site
        if names:
            self.document.select(
                Selection(site=names[(names.index(chosen) + 1) % len(names) if chosen in names else 0])
            )
        else:
            self.document.said.emit("No place is in doubt.")


def _arc(a: np.ndarray, b: np.ndarray) -> np.ndarray:
    """Bent to the left, so that the way back is another arc."""
    t = np.linspace(0, 1, 20)[:, None]
    return np.asarray(a + (b - a) * t + (b - a)[::-1] * (-0.4, 0.4) * t * (1 - t))
