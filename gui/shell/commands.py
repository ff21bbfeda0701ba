"""The window's actions, which its views can trigger too, and the menus that hold them."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from gui import theme
from gui.board.looks import fill_with_filters
from gui.document import Document
from gui.editing.actions import VisitActions
from gui.editing.mover import Mover
from gui.importing.actions import ImportActions
from gui.jobs import Jobs
from gui.shell.finding import FindDialog
from gui.shell.help import HelpActions
from gui.shell.navigation import Navigation
from gui.shell.outputs import OutputActions
from gui.shell.planning import PlanActions
from gui.shell.projects import ProjectActions
from gui.streets.keeper import StreetKeeper
from gui.widgets.basics import action


def filled(menu: QMenu, *groups: Iterable[QAction | QMenu]) -> QMenu:
    for group in groups:
        menu.addActions([item.menuAction() if isinstance(item, QMenu) else item for item in group])
        menu.addSeparator()
    return menu


class Commands:
    def __init__(
        self, window: QMainWindow, document: Document, jobs: Jobs, mover: Mover, navigation: Navigation
    ) -> None:
        self._window, self._document, self._jobs, self._navigation = window, document, jobs, navigation
        self.projects = ProjectActions(window, document, jobs)
        self.imports = ImportActions(window, document, jobs, self.projects.leave_sample)
        self.streets = StreetKeeper(window, document, jobs)
        self.planning = PlanActions(window, document, jobs, self.show_plan)
        self.visit = VisitActions(window, document, jobs, mover, self.show)
        self.outputs = OutputActions(window, document, jobs, lambda: navigation.current.report())
        self.help = HelpActions(window, document, navigation)
        self.find = action(window, "&Find…", self._find, QKeySequence.StandardKey.Find, "magnify")
        self.undo, self.redo = (
            document.undo.createUndoAction(window),
            document.undo.createRedoAction(window),
        )
        for item, keys in ((self.undo, QKeySequence.StandardKey.Undo), (self.redo, QKeySequence.StandardKey.Redo)):
            item.setShortcuts(keys)
            item.setIcon(theme.icon("undo" if item is self.undo else "redo"))
        out = self.outputs
        self.export_menu = filled(
            QMenu("&Export", window),
            (out.excel, out.pdf, out.pages, out.calendars),
            (out.send, out.send_changed, out.notices),
            (out.data, out.template),
        )
        self._add_menus()
        jobs.busy_changed.connect(self._update)

    def show(self, page: str) -> None:
        self._navigation.show_page(page)

    def show_plan(self) -> None:
        if self._navigation.title not in ("Timeline", "Map", "Crews"):
            self.show("Week")

    def _find(self) -> None:
        """A table has a search box of its own."""
        if not (self._navigation.go_to_the_search_box() or self._jobs.is_busy):
            FindDialog(self._window, self._document, self.show_plan).show_the_chosen()

    def _update(self) -> None:
        is_free, stack, out = not self._jobs.is_busy, self._document.undo, self.outputs
        for item in (self.imports.choose, self.imports.paste, out.preview, out.print, *self.export_menu.actions()):
            item.setEnabled(is_free)
        project = self._document.project
        out.send_changed.setEnabled(is_free and project.has_changed_since_publishing)
        self.undo.setEnabled(is_free and stack.canUndo())
        self.redo.setEnabled(is_free and stack.canRedo())

    def _add_menus(self) -> None:
        window, bar, projects, out, plan = (
            self._window,
            self._window.menuBar(),
            self.projects,
            self.outputs,
            self.planning,
        )
        filled(
            bar.addMenu("&File"),
            (projects.new, projects.choose, projects.recent, projects.samples, projects.save_as, projects.restore),
            (self.imports.choose, self.imports.paste, self.imports.refresh, self.imports.set_aside, self.export_menu),
            (out.preview, out.print, out.print_day, out.print_one, out.print_changed, out.wall),
            [action(window, "&Quit", window.close, "Ctrl+Q")],
        )
        filled(
            bar.addMenu("&Edit"),
            (self.undo, self.redo),
            [self.find],
            [action(window, "Go to the &next part", window.focusNextChild, "F6")],
        )
        pages = [
            action(window, title, partial(self.show, title), f"Ctrl+{n}" if n < 10 else "")
            for n, title in enumerate(self._navigation.titles, 1)
        ]
        filters = QMenu("&Filter", window)
        filters.aboutToShow.connect(lambda: fill_with_filters(filters, self._document))
        filled(bar.addMenu("&View"), pages, [filters, self._navigation.fold, self._appearance()])
        filled(
            bar.addMenu("&Plan"),
            (plan.plan, plan.stop, plan.times, plan.trips),
            [plan.today],
            (plan.publish, plan.withdraw, plan.clear),
        )
        bar.addMenu(self.visit.menu)
        filled(bar.addMenu("&Help"), (self.help.this_page, self.help.news), [self.help.shortcut], [self.help.about])

    def _appearance(self) -> QMenu:
        def choose(choice: str) -> None:
            QSettings().setValue("theme", choice)
            theme.apply()
            self._document.changed.emit()

        group = QActionGroup(self._window)
        for choice in theme.CHOICES:
            item = group.addAction(action(self._window, choice, partial(choose, choice)))
            item.setCheckable(True)
            item.setChecked(choice == theme.choice())
        return filled(QMenu("&Appearance", self._window), group.actions())
