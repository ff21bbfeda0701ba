"""The main window. It only assembles."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QWidget

from core.streets.preparation import SUFFIXES
from gui.document import Document
from gui.editing.mover import Mover
from gui.jobs import PREPARING, Jobs
from gui.shell.commands import Commands
from gui.shell.navigation import Navigation
from gui.shell.notes import Notes
from gui.shell.top_bar import TopBar
from gui.shell.views import Views
from gui.widgets.basics import ask, button, column, label, row, tell
from gui.widgets.panels import Banner
from storage.project.header import looks_like_project


class Window(QMainWindow):
    def __init__(self, clock: Callable[[], datetime] = datetime.now) -> None:
        super().__init__()
        self.document, self.jobs = Document(clock), Jobs()
        self.mover = Mover(self, self.document, self.jobs)
        self.navigation = Navigation(self.document, lambda title: views.make(title))
        self.commands = Commands(self, self.document, self.jobs, self.mover, self.navigation)
        views = Views(self.document, self.jobs, self.mover, self.commands)
        self.top_bar, self.preparing = TopBar(self.document, self.jobs, self.commands), label("", "muted")
        self.unsaved = Banner(
            button("Try again", lambda: self.document.put(self.document.project)),
            button("Save as", self.commands.projects.save_as.trigger),
        )
        self.notes = Notes(self.document)
        self.addToolBar(self.top_bar)
        self.setCentralWidget(middle := QWidget())
        pages = column(self.unsaved, self.navigation.stack, self.notes, margin=8)
        middle.setLayout(layout := row(self.navigation.panel, pages))
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        self.statusBar().addPermanentWidget(self.preparing)
        self.setAcceptDrops(True)
        self.document.warned.connect(self._warn, Qt.ConnectionType.QueuedConnection)
        self.document.said.connect(self.statusBar().showMessage)
        self.jobs.refused.connect(lambda why: tell(self, f"{self.jobs.title} did not work.", why))
        self.jobs.busy_changed.connect(lambda: self.preparing.setText(PREPARING if self.jobs.is_preparing else ""))
        self.document.changed.connect(self._show_state)
        self.document.opened.connect(lambda: self.commands.show("Week"))
        self.commands.show("Week")
        self.resize(self.screen().availableSize().boundedTo(QSize(1500, 900)))
        self.restoreGeometry(QSettings().value("geometry", QByteArray()))  # type: ignore[arg-type]

    def _warn(self, what: str) -> None:
        tell(self, what)

    def _show_state(self) -> None:
        file, why = self.document.file, self.document.unsaved
        self.setWindowTitle(f"{file.path.stem} \N{EN DASH} Fieldweek" if file else "Fieldweek")
        self.unsaved.say(why and f"Your last change is not saved. {why}")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()) and not self.jobs.is_busy:
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        if looks_like_project(paths[0]):
            self.commands.projects.open(paths[0])
        elif paths[0].name.lower().endswith(SUFFIXES):
            self.commands.streets.add(paths[0])
        else:
            self.commands.imports.from_files(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        self.jobs.finish_now()
        if self.document.unsaved and not ask(
            self, "Your last change is not saved.", self.document.unsaved, "Close without it"
        ):
            event.ignore()
            return
        self.jobs.shut_down()
        QSettings().setValue("geometry", self.saveGeometry())
        self.document.close()
        super().closeEvent(event)
