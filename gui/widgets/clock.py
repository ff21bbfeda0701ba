"""A field for one time of day, which is typed as any other. Qt's own drops keys that it does not expect."""

from contextlib import suppress

from PySide6.QtWidgets import QLineEdit

from core.model.clock import DAY, Span, clock_of
from storage.formats.style import Style
from storage.spreadsheets.values.afternoons import DAWN, NOON, is_loose, time_alone, time_from
from storage.spreadsheets.values.kind import BadValueError
from storage.spreadsheets.values.times import parse_clock


class ClockEdit(QLineEdit):
    def __init__(self, style: Style, seconds: int, name: str, within: Span = (0, DAY)) -> None:
        """A bare hour from 1 to 5 is the afternoon, unless it starts at night. Any other is the nearer to its start."""
        super().__init__()
        self._style, self._start, self._within = style, seconds, within
        self.setAccessibleName(name)
        self.setFixedWidth(self.fontMetrics().horizontalAdvance("00:00 PM") + 32)
        self.show_time(seconds)
        self.editingFinished.connect(self._show_reading)

    def seconds(self) -> int:
        """Raises a BadValueError."""
        text, (first, last) = self.text().strip(), self._within
        written, nearer = parse_clock(text), time_from(text, self._start - NOON // 2)
        likely = time_alone(text) if time_alone(text) != written and self._start >= DAWN else nearer
        for at in (likely % DAY, *([(likely + NOON) % DAY] if is_loose(text) else [])):
            if first <= at <= last:
                return at
        raise BadValueError(
            f"{self.accessibleName()} must be between {self._text_of(first)} and {self._text_of(last)}."
        )

    def show_time(self, seconds: int) -> None:
        self.setText(self._text_of(seconds))

    def _text_of(self, seconds: int) -> str:
        return self._style.time(clock_of(seconds))

    def _show_reading(self) -> None:
        with suppress(BadValueError):
            self.show_time(self.seconds())
