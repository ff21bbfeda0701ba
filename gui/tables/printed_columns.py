"""Tick which of the office's own columns are printed on itineraries."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QMenu, QPushButton

from core.model.wanted.extras import extra_headings
from core.model.words import folded
from gui import theme
from gui.document import Document


class PrintedColumnsButton(QPushButton):
    """It is there only while the records have columns of the office's own."""

    def __init__(self, document: Document, collection: str) -> None:
        super().__init__(theme.icon("printer-outline"), "Print columns")
        self._document, self._collection, self.ticks = document, collection, QMenu(self)
        self.setToolTip("Choose which of your own columns are printed on itineraries")
        self.setMenu(self.ticks)
        self.ticks.aboutToShow.connect(self.list_columns)
        self.hide()

    def refresh(self) -> None:
        records = getattr(self._document.problem, self._collection)
        self.setVisible(self._collection in ("visits", "sites") and any(record.extras for record in records))

    def list_columns(self) -> None:
        problem = self._document.problem
        self.ticks.clear()
        for heading in extra_headings(getattr(problem, self._collection)):
            tick = self.ticks.addAction(heading.replace("&", "&&"))
            tick.setCheckable(True)
            tick.setChecked(folded(heading) in map(folded, problem.settings.printed_columns))
            tick.toggled.connect(partial(self._tick, heading))

    def _tick(self, heading: str, is_on: bool) -> None:
        problem = self._document.problem
        others = tuple(other for other in problem.settings.printed_columns if folded(other) != folded(heading))
        settings = replace(problem.settings, printed_columns=(*others, heading) if is_on else others)
        self._document.change_data("Change the printed columns", replace(problem, settings=settings))
