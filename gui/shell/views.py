"""Make each page's view when it is first shown, and hand it just what it uses.

The views that need pyqtgraph are imported only then, since that would slow the launch.
"""

from gui.document import Document
from gui.editing.mover import Mover
from gui.jobs import Jobs
from gui.shell.commands import Commands
from gui.side.panel import Side
from gui.tables.holidays import time_off_view
from gui.tables.rota import RotaView
from gui.tables.settings import SettingsView
from gui.tables.skills import SkillsView
from gui.tables.view import RecordsView
from gui.view import Tabs, View
from gui.week.by_site import BySiteView
from gui.week.pointing import Board
from gui.week.view import WeekView
from storage.spreadsheets.columns import EMPLOYEES, LINKS, SHIFTS, SITES, VISIT_TYPES, VISITS
from storage.spreadsheets.sheet import Sheet


class Views:
    def __init__(self, document: Document, jobs: Jobs, mover: Mover, commands: Commands) -> None:
        self._document, self._jobs, self._mover, self._commands = document, jobs, mover, commands

    def make(self, title: str) -> View:
        makers = {
            "Week": self._week,
            "Timeline": self._timeline,
            "Map": self._map,
            "Flights": self._flights,
            "Crews": self._crews,
            "Visits": lambda: Tabs(self._document, {s.title: self._table(s) for s in (VISITS, VISIT_TYPES, LINKS)}),
            "Employees": self._employees,
            "Rota": lambda: Tabs(
                self._document, {"Rota": RotaView(self._document), "Dated shifts": self._table(SHIFTS)}
            ),
            "By site": lambda: BySiteView(self._document),
            "Sites": lambda: self._table(SITES),
            "Settings": lambda: SettingsView(self._document, self._commands.streets),
            "Month": self._month,
            "Territories": self._territories,
            "What if": self._what_if,
            "History": self._history,
        }
        return makers[title]()

    def _table(self, sheet: Sheet) -> RecordsView:
        imports = self._commands.imports
        return RecordsView(self._document, sheet, imports.choose, imports.from_clipboard, self._commands.show)

    def _side(self) -> Side:
        return Side(self._document, self._mover, self._commands.visit, self._commands.outputs.print_changed)

    def _week(self) -> View:
        commands, board = self._commands, Board(self._document, self._mover, self._commands.visit)
        return WeekView(self._document, board, self._side(), commands.imports, commands.visit.enquiry, commands.show)

    def _employees(self) -> View:
        tabs = self._table(EMPLOYEES), SkillsView(self._document), time_off_view(self._document, self._table)
        return Tabs(self._document, dict(zip(("Employees", "Skills", "Time off"), tabs, strict=True)))

    def _timeline(self) -> View:
        from gui.timeline.view import TimelineView

        return TimelineView(self._document, self._mover, self._commands.visit, self._side())

    def _history(self) -> View:
        from gui.history.view import history_view

        return history_view(self._document)

    def _map(self) -> View:
        from gui.map.view import MapView

        return MapView(self._document, self._commands.visit, self._side())

    def _flights(self) -> View:
        from gui.flights.view import flights_view

        return flights_view(self._document, self._jobs, self._table)

    def _crews(self) -> View:
        from gui.crews.view import CrewsView

        return CrewsView(self._document, self._jobs, self._commands.visit)

    def _month(self) -> View:
        from gui.month.view import MonthView

        return MonthView(self._document, self._jobs)

    def _territories(self) -> View:
        from gui.territories.view import TerritoriesView

        return TerritoriesView(self._document, self._jobs)

    def _what_if(self) -> View:
        from gui.what_if.view import what_if_view

        return what_if_view(self._document, self._jobs)
