"""A country's public holidays, as time off for everyone."""

from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from core.model.wanted.employee import TimeOff
from gui.document import Document
from gui.tables.view import RecordsView
from gui.widgets.basics import Dialog, button, row
from gui.widgets.table_view import TableView
from storage.formats.table import Table
from storage.spreadsheets.columns import TIME_OFF
from storage.spreadsheets.sheet import Sheet


def time_off_view(document: Document, table_of: Callable[[Sheet], RecordsView]) -> RecordsView:
    view = table_of(TIME_OFF)
    view.tools.insertWidget(4, button("Public holidays", lambda: HolidaysDialog(view, document).add(), "calendar-star"))
    return view


class HolidaysDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        import holidays

        super().__init__(parent, "Public holidays", "Add as time off")
        self._document, self._regions = document, holidays.list_supported_countries(include_aliases=False)
        self.country, self.region, self.list = QComboBox(), QComboBox(), TableView()
        self.year = QSpinBox(minimum=1990, maximum=2199, value=document.problem.first_day.year)
        for name, code in sorted(
            (QLocale.territoryToString(QLocale.codeToTerritory(code)), code) for code in self._regions
        ):
            self.country.addItem(name, code)
        guesses = (
            *(site.country.upper() for site in document.problem.sites),
            QLocale.territoryToCode(QLocale().territory()),
        )
        self.country.setCurrentIndex(self.country.findData(next((c for c in guesses if c in self._regions), "US")))
        self.country.currentIndexChanged.connect(self._list_regions)
        self.region.activated.connect(self._list_days)
        self.year.valueChanged.connect(self._list_days)
        self.body.addLayout(row(self.country, self.region, self.year))
        self.body.addWidget(self.list)
        self._list_regions()
        self.resize(520, 480)

    def add(self) -> None:
        if self.is_accepted():
            midnights = [datetime.combine(holiday[0], time()) for holiday in self.list.table.rows]
            problem = self._document.problem.with_records(TimeOff(start, start + timedelta(1)) for start in midnights)
            self._document.change_data("Add public holidays", problem)

    def _list_regions(self) -> None:
        self.region.clear()
        self.region.addItems(["The whole country", *self._regions[self.country.currentData()]])
        self._list_days()

    def _list_days(self) -> None:
        import holidays

        region = self.region.currentText() if self.region.currentIndex() else None
        days: dict[date, str] = holidays.country_holidays(self.country.currentData(), region, self.year.value())
        self.list.show_table(Table("", ["Day", "Holiday"], sorted(days.items())))
