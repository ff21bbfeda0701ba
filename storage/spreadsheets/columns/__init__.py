"""The column table. It drives the import, the export, the template, the editors and the docs."""

from storage.spreadsheets.columns.employees import EMPLOYEES, SHIFTS, TIME_OFF
from storage.spreadsheets.columns.flights import BOOKINGS, DEPARTURES, FARES, HUBS
from storage.spreadsheets.columns.shared import ADDRESS_COLUMNS
from storage.spreadsheets.columns.sites import SITES
from storage.spreadsheets.columns.visits import LINKS, VISIT_TYPES, VISITS

__all__ = [
    "ADDRESS_COLUMNS",
    "BOOKINGS",
    "DEPARTURES",
    "EMPLOYEES",
    "FARES",
    "HUBS",
    "LINKS",
    "SHEETS",
    "SHEET_OF",
    "SHIFTS",
    "SITES",
    "TIME_OFF",
    "VISITS",
    "VISIT_TYPES",
]

SHEETS = (EMPLOYEES, SITES, VISITS, VISIT_TYPES, LINKS, TIME_OFF, HUBS, FARES, DEPARTURES, BOOKINGS, SHIFTS)
SHEET_OF = {sheet.collection: sheet for sheet in SHEETS}
