"""A field for one time of day, which is typed as any other. Qt's own drops keys that it does not expect."""

from contextlib import suppress
from datetime import datetime, timedelta

from PySide6.QtWidgets import QLineEdit

from core.model.clock import DAY, Span
from storage.formats.style import Style
from storage.spreadsheets.values.afternoons import NOON, time_from
from storage.spreadsheets.values.kind import BadValueError


class ClockEdit(QLineEdit):
    def __init__(self, style: Style, seconds: int, name: str, within: Span = (0, DAY)) -> None:
        """A bare hour is in the half of the day that is nearer to the time that it starts with."""
        super().__init__()
        self._style, self._since, self._within = style, seconds - NOON // 2, within
        self.setAccessibleName(name)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("00:00 PM") + 32)
        self.show_time(seconds)
        self.editingFinished.connect(self._show_reading)

    def seconds(self) -> int:
        """Raises a BadValueError."""
        at = time_from(self.text().strip(), self._since) % DAY
        if not self._within[0] <= at <= self._within[1]:
            first, last = map(self._text_of, self._within)
            raise BadValueError(f"{self.accessibleName()} must be between {first} and {last}.")
        return at

    def show_time(self, seconds: int) -> None:
        self.setText(self._text_of(seconds))

    def _text_of(self, seconds: int) -> str:
        return self._style.time(datetime.min + timedelta(seconds=seconds))

    def _show_reading(self) -> None:
        with suppress(BadValueError):
            self.show_time(self.seconds())
