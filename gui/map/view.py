"""The Map view: sites, homes, and the routes by employee and day."""

from collections.abc import Iterator
from datetime import date

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox

from core.model.planning.plan import Step, StepKind
from core.model.wanted.employee import Transport
from core.model.wanted.site import Point, Site
from core.planners.preparing import ready_features, ready_router
from core.rules.trips import leg_of
from core.travel.doubts import doubtful_sites
from gui import theme
from gui.document import Document, Selection
from gui.map.base_map import BaseMap, projected
from gui.map.doubts import DoubtList
from gui.view import View
from gui.widgets.basics import button, key_to_signs, row
from gui.widgets.panels import Banner
from storage.reports.office.plan_tables import days_shown

_KEY = (
    "Square: start \N{MIDDLE DOT} Dot: site \N{MIDDLE DOT} Cross: unplanned \N{MIDDLE DOT} Triangle: place in "
    "doubt \N{MIDDLE DOT} Arc: flight"
)
_MOST_LEGS_ALONG_ROADS = 1500  # more are drawn straight, until one employee or day is chosen
_GAP = np.full((1, 2), np.nan)


class MapView(View):
    def __init__(self, document: Document) -> None:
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
            box.activated.connect(self._filter)
        self.body.addLayout(
            row(
                self.who,
                self.day,
                button("Show all", self.base_map.frame, "fit-to-screen-outline"),
                key_to_signs(_KEY),
            )
        )
        self.body.addLayout(row(self.base_map, self.doubt_list), 1)
        self.body.addWidget(self.banner)

    def refresh(self) -> None:
        self._days, self._doubts = days_shown(self.document.checked), doubtful_sites(self.document.problem)
        for box, items in (
            (self.who, ["Everyone", *self.document.problem.employee]),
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
        if selection.employee in problem.employee and selection.employee != self.who.currentText():
            self.who.setCurrentText(selection.employee)
            self._draw()
        if site and site.point:
            xy = projected([site.point])
            if not self.base_map.viewRect().contains(*xy[0]):
                reach = 0.005 if self.base_map.streets.features else 0.3
                self.base_map.frame(xy + np.array([[-reach], [reach]]))
        self._show_choices(site)
        self._ring.setData(pos=xy, pen=pg.mkPen(theme.colors().text, width=2))
        self.place.setVisible(site is not None)
        self.base_map.setCursor(Qt.CursorShape.CrossCursor if self.place.isChecked() else Qt.CursorShape.ArrowCursor)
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

    def _routes(self) -> Iterator[tuple[int, list[Step]]]:
        checked, day = (
            self.document.checked,
            self._days[self.day.currentIndex() - 1] if self.day.currentIndex() > 0 else None,
        )
        for n, name in enumerate(checked.problem.employee):
            if name in checked.plan.itinerary and self.who.currentIndex() in (0, n + 1):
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
        sites = [site for site in problem.sites if site.point]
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
