"""Start the window, and catch what nothing else does."""

import logging
import sys
import threading
import traceback
from datetime import datetime, timedelta
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication

from gui import theme
from gui.shell.collector import Collector
from gui.shell.folders import data_folder
from gui.shell.window import Window
from gui.widgets.basics import tell
from resources import FOLDER


class ErrorHook:
    """Logs an unexpected error and shows it, one dialog at a time."""

    def __init__(self, log: Path) -> None:
        self._log, self._is_showing = log, False
        self._handler = RotatingFileHandler(log, maxBytes=1_000_000, backupCount=1, encoding="utf-8", delay=True)
        self._handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        self._handler.handle(logging.makeLogRecord({"msg": "".join(traceback.format_exception(kind, error, trace))}))
        self._handler.close()
        if not self._is_showing and threading.current_thread() is threading.main_thread():
            self._is_showing = True
            QTimer.singleShot(0, lambda: self._show(f"{kind.__name__}: {error}"))

    def _show(self, what: str) -> None:
        advice = f"Your project is saved up to its last change. The details are in {self._log}."
        tell(QApplication.activeWindow(), "Something unexpected went wrong.", f"{what}\n\n{advice}")
        self._is_showing = False


def run(project: Path | None, now: datetime | None = None) -> int:
    """With `now`, the window's clock runs on from that moment."""
    if sys.platform == "win32":  # or the taskbar would show it as Python
        import ctypes

        ctypes.windll.shell32.SetCurrentProcessExplicitAppUserModelID("Fieldweek")
    app = QApplication(["fieldweek"])
    app.setOrganizationName("Fieldweek")
    app.setApplicationName("Fieldweek")
    app.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
    sys.excepthook = ErrorHook(data_folder() / "fieldweek.log")
    theme.apply()
    ahead = now - datetime.now() if now else timedelta()
    window = Window(lambda: datetime.now() + ahead)
    app.styleHints().colorSchemeChanged.connect(lambda _: theme.apply())
    app.styleHints().colorSchemeChanged.connect(lambda _: window.document.changed.emit())
    window.commands.projects.open_first(project)
    window.show()
    Collector(app)
    QTimer.singleShot(50, window.jobs.prepare)
    return app.exec()
