"""Collect garbage in the window's thread alone: a widget that a worker's collection destroyed would crash."""

import gc

from PySide6.QtCore import QObject, QTimer

_FULL_EVERY = 60


class Collector(QTimer):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._rounds = 0
        gc.disable()
        gc.freeze()  # what is loaded by now stays, and need not be looked at again
        self.timeout.connect(self._collect)
        self.start(1000)

    def _collect(self) -> None:
        if gc.get_count()[0] > gc.get_threshold()[0]:
            self._rounds += 1
            gc.collect(0 if self._rounds % _FULL_EVERY else 2)
