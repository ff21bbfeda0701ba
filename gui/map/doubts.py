"""The sites in doubt, and the places that the chosen one could be. A click on a place settles it."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QListWidget, QVBoxLayout, QWidget

from core.model.wanted.site import Point, Precision, Site
from core.planners.preparing import ready_features
from core.streets.addresses import finder_for
from core.travel.places import town_choices
from gui.document import Document, Selection
from gui.widgets.basics import label

_MOST_TOWNS = 6


class DoubtList(QWidget):
    settled = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._names = document, list[str]()
        self.places: list[Point] = []
        self.title, self.question = label(is_bold=True), label("", "muted", wraps=True)
        self.sites, self.choices = QListWidget(), QListWidget()
        self.choices.setWordWrap(True)
        self.sites.currentRowChanged.connect(self._select)
        self.choices.itemClicked.connect(lambda item: self._choose(self.choices.row(item)))
        self.choices.keyPressEvent = self._on_key  # type: ignore[method-assign]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for part, stretch in ((self.title, 0), (self.sites, 3), (self.question, 0), (self.choices, 2)):
            layout.addWidget(part, stretch)
        self.setMinimumWidth(170)
        self.setMaximumWidth(270)

    def show_doubts(self, doubts: dict[str, str]) -> None:
        self._names = list(doubts)
        self.title.setText(f"Places in doubt: {len(doubts):,}")
        self.sites.blockSignals(True)
        self.sites.clear()
        self.sites.addItems(self._names)
        self.sites.blockSignals(False)
        self.setVisible(bool(doubts))

    def show_choices(self, site: Site | None) -> None:
        is_doubted = site is not None and site.name in self._names
        options = self._options(site) if site and is_doubted else {}
        self.sites.blockSignals(True)
        self.sites.setCurrentRow(self._names.index(site.name) if site and is_doubted else -1)
        self.sites.blockSignals(False)
        self.places = list(options)
        self.choices.clear()
        self.choices.addItems([f"{n}. {title}" for n, title in enumerate(options.values(), 1)])
        self.choices.setVisible(bool(options))
        self.question.setText("Click the right place, here or on the map." if options else "")

    def settle(self, point: Point) -> None:
        """The place then counts as set by hand. The next site in doubt is shown."""
        document = self._document
        site = document.problem.site[document.selection.site]
        following = self._names[self._names.index(site.name) + 1 :] if site.name in self._names else []
        latitude, longitude = (round(float(degrees), 7) for degrees in point)
        placed = replace(site, latitude=latitude, longitude=longitude, located_by=Precision.GIVEN)
        document.change_data(f"Place {site.name}", document.problem.with_records([placed]))
        if following:
            document.select(Selection(site=following[0]))
        self.settled.emit()

    def _options(self, site: Site) -> dict[Point, str]:
        if site.located_by is Precision.GIVEN and site.point:
            return {}
        features = ready_features(self._document.problem)
        finder = finder_for(features) if features else None
        if finder and (found := finder.candidates(site)):
            return {c.point: ", ".join(filter(None, (c.title, finder.towns.name_at(c.point)))) for c in found}
        towns = list(town_choices(site, self._document.problem.sites).items())[:_MOST_TOWNS]
        return {point: f"The centre of {words}" for point, words in towns}

    def _select(self, row: int) -> None:
        if row >= 0:
            self._document.select(Selection(site=self._names[row]))

    def _choose(self, row: int) -> None:
        if row >= 0:
            self.settle(self.places[row])

    def _on_key(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._choose(self.choices.currentRow())
        else:
            QListWidget.keyPressEvent(self.choices, event)
