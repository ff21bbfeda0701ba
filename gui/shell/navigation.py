"""The list at the left, and the view that it has chosen."""

from collections.abc import Callable
from itertools import groupby

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QStackedWidget

from gui import theme
from gui.document import Document
from gui.shell.pages import PAGES, Page
from gui.view import View

_BESIDE_TITLE = 72  # the icon and the padding


class Navigation(QListWidget):
    def __init__(self, document: Document, make_view: Callable[[str], View]) -> None:
        super().__init__()
        self.setObjectName("navigation")
        self.setAccessibleName("Navigation")
        self._make_view, self.stack = make_view, QStackedWidget()
        self.titles, self.views = [page.title for page in PAGES], dict[str, View]()
        self.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, self.titles)) + _BESIDE_TITLE)
        self.setIconSize(QSize(18, 18))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        row = QSize(0, self.fontMetrics().height() + 14)
        for group, pages in groupby(PAGES, lambda page: page.group):
            heading = QListWidgetItem(group.upper(), self)
            heading.setSizeHint(row)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(theme.font(0.8, is_bold=True))
            for page in pages:
                QListWidgetItem(theme.icon(page.icon), page.title, self).setSizeHint(row)
        self.currentTextChanged.connect(self._show)
        self._document, self._asked_for = document, set[str]()
        self.more = QCheckBox("All pages")
        self.more.setChecked(bool(QSettings().value("all pages", False, bool)))
        self.more.setObjectName("allPages")
        self.more.toggled.connect(lambda is_on: QSettings().setValue("all pages", is_on))
        self.more.toggled.connect(self._hide_unused)
        document.changed.connect(self._hide_unused)
        document.opened.connect(self._asked_for.clear)
        self._hide_unused()

    @property
    def page(self) -> Page:
        return PAGES[self.titles.index(self.title)]

    def _hide_unused(self) -> None:
        """A page comes when the project has a use for it, or the user has opened it from the View menu."""
        if self._document.sketch:
            return
        project, shows_all, row = self._document.project, self.more.isChecked(), 0
        for _, pages in groupby(PAGES, lambda page: page.group):
            shown = [shows_all or page.title in self._asked_for or page.is_used(project) for page in pages]
            for is_shown in (any(shown), *shown):
                self.setRowHidden(row, not is_shown and row != self.currentRow())
                row += 1

    @property
    def title(self) -> str:
        return self.currentItem().text()

    @property
    def current(self) -> View:
        return self.views[self.title]

    def show_page(self, title: str) -> None:
        self._asked_for.add(title)
        self.setCurrentItem(self.findItems(title, Qt.MatchFlag.MatchExactly)[0])
        self._hide_unused()

    def find(self) -> None:  # type: ignore[override]
        """To the search box of the view in front."""
        for box in self.current.findChildren(QLineEdit):
            if box.isVisible() and box.isClearButtonEnabled():
                box.setFocus()
                box.selectAll()

    def _show(self, title: str) -> None:
        if title not in self.views:
            self.views[title] = self._make_view(title)
            self.stack.addWidget(self.views[title])
        self.stack.setCurrentWidget(self.views[title])
