"""The list at the left, and the view that it has chosen."""

from collections.abc import Callable
from itertools import groupby

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtWidgets import QCheckBox, QLineEdit, QListWidget, QListWidgetItem, QStackedWidget, QToolButton

from gui import theme
from gui.document import Document
from gui.shell.pages import PAGES, Page
from gui.view import View
from gui.widgets.basics import STRETCH, action, column, row

_BESIDE_TITLE = 72  # the icon and the padding
_FOLDED = 47


class Navigation(QListWidget):
    def __init__(self, document: Document, make_view: Callable[[str], View]) -> None:
        super().__init__()
        self.setObjectName("navigation")
        self.setAccessibleName("Navigation")
        self._make_view, self.stack = make_view, QStackedWidget()
        self.titles, self.views = [page.title for page in PAGES], dict[str, View]()
        self.setIconSize(QSize(18, 18))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        size = QSize(0, self.fontMetrics().height() + 14)
        for group, pages in groupby(PAGES, lambda page: page.group):
            heading = QListWidgetItem(group.upper(), self)
            heading.setSizeHint(size)
            heading.setFlags(Qt.ItemFlag.NoItemFlags)
            heading.setFont(theme.font(0.8, is_bold=True))
            for page in pages:
                item = QListWidgetItem(theme.icon(page.icon), page.title, self)
                item.setSizeHint(size)
                item.setToolTip(page.title)
        self.currentTextChanged.connect(self._show)
        self._document, self._asked_for = document, set[str]()
        self.more = QCheckBox("All pages")
        self.more.setChecked(bool(QSettings().value("all pages", False, bool)))
        self.more.setObjectName("allPages")
        self.more.toggled.connect(lambda is_on: QSettings().setValue("all pages", is_on))
        self.more.toggled.connect(self._hide_unused)
        document.changed.connect(self._hide_unused)
        document.opened.connect(self._asked_for.clear)
        self.fold = action(self, "Fold the list of pages", self._fold, "Shift+F9", "chevron-double-left")
        self.fold.setCheckable(True)
        self.fold.setChecked(bool(QSettings().value("pages folded", False, bool)))
        self.fold_button = QToolButton(autoRaise=True)
        self.fold_button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.fold_button.setToolTip("Fold or unfold the list of pages")
        self.fold_button.clicked.connect(self.fold.trigger)
        self.panel = column(self, row(self.more, STRETCH, self.fold_button))
        self.panel.setObjectName("side")
        self.panel.setContentsMargins(0, 0, 1, 0)  # for its border
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self._fold()

    def _fold(self) -> None:
        """Folded, it shows the icons alone."""
        is_folded = self.fold.isChecked()
        QSettings().setValue("pages folded", is_folded)
        widest = max(map(self.fontMetrics().horizontalAdvance, self.titles)) + _BESIDE_TITLE
        self.panel.setFixedWidth(_FOLDED if is_folded else widest + 1)
        self.more.setVisible(not is_folded)
        self.fold_button.setIcon(theme.icon("chevron-double-right" if is_folded else "chevron-double-left"))
        self._hide_unused()

    @property
    def page(self) -> Page:
        return PAGES[self.titles.index(self.title)]

    def _hide_unused(self) -> None:
        """A page comes when the project has a use for it, or the user has opened it from the View menu."""
        if self._document.sketch:
            return
        project, shows_all, n = self._document.project, self.more.isChecked(), 0
        for _, pages in groupby(PAGES, lambda page: page.group):
            shown = [shows_all or page.title in self._asked_for or page.is_used(project) for page in pages]
            for is_shown in (any(shown) and not self.fold.isChecked(), *shown):
                self.setRowHidden(n, not is_shown and n != self.currentRow())
                n += 1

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

    def go_to_the_search_box(self) -> bool:
        """Of the view in front. False if it has none."""
        for box in self.current.findChildren(QLineEdit):
            if box.isVisible() and box.isClearButtonEnabled():
                box.setFocus()
                box.selectAll()
                return True
        return False

    def _show(self, title: str) -> None:
        if title not in self.views:
            self.views[title] = self._make_view(title)
            self.stack.addWidget(self.views[title])
        self.stack.setCurrentWidget(self.views[title])
