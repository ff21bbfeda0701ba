import gc
from datetime import datetime

import pytest
from PySide6.QtCore import QPoint, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication, QDialog, QFileDialog, QMessageBox

from core.engine.running.budget import SearchLimit
from core.model.diary.project import Project
from gui import theme, time_to_plan
from gui.document import Selection
from gui.shell.window import Window
from storage.project.file import create_project

LEFT, PATIENCE = Qt.MouseButton.LeftButton, 300_000


class User:
    """Works the window through mouse and key events."""

    def __init__(self, qtbot, folder):
        self.qtbot, self.folder, self._answers, self.answered = qtbot, folder, [], []
        self.now = datetime(2027, 1, 1, 9)  # the Friday before the week that the tests plan
        self._watch = QTimer(interval=10)
        self._watch.timeout.connect(self._answer)
        self._watch.start()
        self.launch()

    def launch(self):
        self.window = Window(lambda: self.now)
        self.document, self.commands = self.window.document, self.window.commands
        self.window.resize(1366, 740)
        with self.qtbot.waitActive(self.window):
            self.window.show()

    def open(self, problem, plan=None):
        project = Project(problem).with_plan(plan) if plan else Project(problem)
        create_project(path := self.folder / "office.fieldweek", project)
        self.commands.projects.open(path)

    def expect(self, *answers):
        """For each dialog to come: a function that works it, a button's text, or a file's path."""
        self._answers += answers

    def wait(self):
        self.qtbot.waitUntil(lambda: not (self.window.jobs.is_busy or self._answers), timeout=PATIENCE)
        self.qtbot.wait(20)

    def click(self, widget, *where):
        self.qtbot.mouseClick(widget, LEFT, Qt.KeyboardModifier.NoModifier, *where)

    def press(self, *keys, modifier=Qt.KeyboardModifier.NoModifier):
        for key in keys:
            self.window.activateWindow()
            QApplication.processEvents()
            self.qtbot.keyClick(QApplication.focusWidget() or self.window, key, modifier)

    def shortcut(self, key):
        self.press(key, modifier=Qt.KeyboardModifier.ControlModifier)

    def go_to(self, page, tab=None):
        navigation = self.window.navigation
        (item,) = navigation.findItems(page, Qt.MatchFlag.MatchExactly)
        if item.isHidden():
            self.click(navigation.more, QPoint(20, navigation.more.height() // 3))
            QApplication.processEvents()
        self.click(navigation.viewport(), navigation.visualItemRect(item).center())
        view = navigation.current
        if tab:
            self.click(bar := view.tabs.tabBar(), bar.tabRect(list(view.views).index(tab)).center())
        self.wait()
        return view.views[tab] if tab else view

    def plan(self):
        self.click(self.window.top_bar.plan)
        self.wait()

    def card(self, visit):
        calendar = self.window.navigation.views["Week"].calendar
        return calendar.viewport(), next(
            r.center() for e, r in calendar.cards_in(calendar.index_of(Selection(visit))) if e.step.visit == visit
        )

    def cell(self, employee, day):
        calendar = self.window.navigation.views["Week"].calendar
        return calendar.viewport(), calendar.visualRect(
            calendar.index_of(Selection("", employee, day=day))
        ).bottomLeft() + QPoint(30, -2)

    def drag(self, source, target, meanwhile=lambda: None):
        (widget, start), end = source, source[0].mapFromGlobal(target[0].mapToGlobal(target[1]))
        self.qtbot.mousePress(widget, LEFT, pos=start)
        for point in (start + QPoint(15, 0), end):
            self.qtbot.mouseMove(widget, point)
        meanwhile()
        self.qtbot.mouseRelease(widget, LEFT, pos=end)

    def _answer(self):
        dialog = QApplication.activeModalWidget()
        if not isinstance(dialog, QDialog) or dialog.property("answered"):
            return
        dialog.setProperty("answered", True)
        self.answered.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        QTimer.singleShot(0, lambda: self._work(dialog))

    def _work(self, dialog):
        try:
            assert self._answers, f"An unexpected dialog: {self.answered[-1]}"
            answer = self._answers.pop(0)
            if isinstance(dialog, QFileDialog):
                dialog.setDirectory(str(answer.parent))
                dialog.findChild(object, "fileNameEdit").setText(answer.name)
                dialog.accept()
            elif isinstance(answer, str):
                buttons = dialog.buttons() if isinstance(dialog, QMessageBox) else dialog.buttons.buttons()
                self.click(next(button for button in buttons if button.text().replace("&", "") == answer))
            else:
                answer(dialog)
        finally:
            if dialog.isVisible():
                dialog.reject()


@pytest.fixture
def user(qtbot, qapp, tmp_path, monkeypatch):
    monkeypatch.setenv("FIELDWEEK_HOME", str(tmp_path / "home"))
    monkeypatch.setattr(
        time_to_plan, "SearchLimit", lambda seconds: SearchLimit(seconds, None if seconds else 300, threads=2)
    )
    qapp.setOrganizationName("Fieldweek")
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path))
    theme.apply()
    gc.disable()  # as the window does, so that no worker collects a widget
    own = User(qtbot, tmp_path)
    yield own
    own.document.unsaved = ""
    own.window.close()
    own._watch.stop()
    own.window.deleteLater()
    qtbot.wait(1)
    gc.collect()
    gc.enable()
