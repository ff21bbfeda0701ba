"""The pages of the window, in the navigation's order."""

from typing import NamedTuple


class Page(NamedTuple):
    group: str
    title: str
    icon: str


PAGES = (
    Page("Plan", "Week", "calendar-week"),
    Page("Plan", "Timeline", "chart-gantt"),
    Page("Plan", "Map", "map-outline"),
    Page("Plan", "By site", "home-clock-outline"),
    Page("Plan", "Flights", "airplane"),
    Page("Plan", "Crews", "account-group-outline"),
    Page("Data", "Visits", "clipboard-list-outline"),
    Page("Data", "Employees", "account-outline"),
    Page("Data", "Rota", "calendar-account-outline"),
    Page("Data", "Sites", "map-marker-outline"),
    Page("Data", "Settings", "cog-outline"),
    Page("Ahead", "Month", "calendar-month-outline"),
    Page("Ahead", "Territories", "vector-polygon"),
    Page("Ahead", "What if", "flask-outline"),
    Page("Behind", "History", "history"),
)
