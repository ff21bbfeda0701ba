"""Fieldweek's own results, which must never be read back as more demand."""

from storage.spreadsheets.cells.grid import Grid
from storage.spreadsheets.recognition.matching import headings

PLAN_SHEET = "Plan - "  # begins the titles of a plan that is exported beside its data
# How the headings of each command's CSV file begin.
_HEADINGS = (
    ["Employee", "Date", "Start", "End", "Minutes", "What", "Visit", "Site"],
    ["Visit", "Site", "Priority", "Needs", "Reason"],
    ["Date", "Employee", "Site", "Class", "Address", "Contact", "Phone"],
    ["Site", "Town", "Before", "After"],
    ["Hub", "Airport", "Rating", "Sites", "Note"],
    ["Scenario", "Cost", "Difference", "Planned"],
    ["Visit", "Fails %", "For want of"],
    ["Rule", "Employee", "Visit", "What is wrong"],
)


def is_result(grid: Grid) -> bool:
    names = headings(grid, 0)
    return grid.title.startswith(PLAN_SHEET) or any(names[: len(start)] == start for start in _HEADINGS)
