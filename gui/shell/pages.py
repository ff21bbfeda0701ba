"""The views, in the navigation's order. Each is loaded and made when it is first shown."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from gui.tables.holidays import time_off_view
from gui.tables.settings import SettingsView
from gui.tables.skills import SkillsView
from gui.tables.view import RecordsView
from gui.view import Office, Tabs, View
from gui.week.view import WeekView
from storage.spreadsheets.columns import EMPLOYEES, LINKS, SITES, VISITS


class Page(NamedTuple):
    group: str
    title: str
    icon: str
    make: Callable[[Office], View]


def _later(module: str, name: str) -> Callable[[Office], View]:
    """For views that need pyqtgraph or the solvers, which would slow the launch."""
    return lambda office: getattr(import_module(module), name)(office)


def _visits(office: Office) -> View:
    return Tabs(office, {"Visits": RecordsView(office, VISITS), "Links": RecordsView(office, LINKS)})


def _employees(office: Office) -> View:
    return Tabs(
        office,
        {"Employees": RecordsView(office, EMPLOYEES), "Skills": SkillsView(office), "Time off": time_off_view(office)},
    )


PAGES = (
    Page("Plan", "Week", "calendar-week", WeekView),
    Page("Plan", "Timeline", "chart-gantt", _later("gui.timeline.view", "TimelineView")),
    Page("Plan", "Map", "map-outline", _later("gui.map.view", "MapView")),
    Page("Plan", "Flights", "airplane", _later("gui.flights.view", "flights_view")),
    Page("Plan", "Crews", "account-group-outline", _later("gui.crews.view", "CrewsView")),
    Page("Data", "Visits", "clipboard-list-outline", _visits),
    Page("Data", "Employees", "account-outline", _employees),
    Page("Data", "Sites", "map-marker-outline", lambda office: RecordsView(office, SITES)),
    Page("Data", "Settings", "cog-outline", SettingsView),
    Page("Ahead", "Month", "calendar-month-outline", _later("gui.month.view", "MonthView")),
    Page("Ahead", "Territories", "vector-polygon", _later("gui.territories.view", "TerritoriesView")),
    Page("Ahead", "What if", "flask-outline", _later("gui.what_if.view", "what_if_view")),
)
