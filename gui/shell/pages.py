"""The pages of the window, in the navigation's order."""

from collections.abc import Callable
from typing import NamedTuple

from core.model.diary import usage
from core.model.diary.project import Project


class Page(NamedTuple):
    group: str
    title: str
    icon: str
    manual: str  # a file of the manual, and maybe a heading in it
    is_used: Callable[[Project], bool] = lambda _project: True


PAGES = (
    Page("Plan", "Week", "calendar-week", "first-week.md"),
    Page("Plan", "Timeline", "chart-gantt", "board.md"),
    Page("Plan", "Map", "map-outline", "streets.md"),
    Page("Plan", "By site", "home-clock-outline", "rotas.md#series", lambda p: usage.has_series(p.problem)),
    Page("Plan", "Flights", "airplane", "trips.md", lambda p: usage.has_flights(p.problem)),
    Page("Plan", "Crews", "account-group-outline", "planners.md#crews", lambda p: p.problem.settings.crews),
    Page("Data", "Visits", "clipboard-list-outline", "workbook.md#visits"),
    Page("Data", "Employees", "account-outline", "workbook.md#employees"),
    Page("Data", "Rota", "calendar-account-outline", "rotas.md#hours", lambda p: usage.has_rotas(p.problem)),
    Page("Data", "Sites", "map-marker-outline", "workbook.md#sites"),
    Page("Data", "Settings", "cog-outline", "workbook.md#settings"),
    Page("Ahead", "Month", "calendar-month-outline", "ahead.md#the-month", lambda p: usage.has_regular_work(p.problem)),
    Page("Ahead", "Territories", "vector-polygon", "ahead.md#territories", lambda p: usage.has_regular_work(p.problem)),
    Page("Ahead", "What if", "flask-outline", "ahead.md#scenarios"),
    Page("Behind", "History", "history", "diary.md#outcomes", usage.has_a_past),
)
