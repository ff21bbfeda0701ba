"""A view with the panel beside it. The panel is there while it has something to show, unless it is folded away."""

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QApplication, QPushButton, QSplitter, QWidget

from core.actions.placing import Target
from gui import theme
from gui.document import Document
from gui.editing.actions import VisitActions
from gui.editing.mover import Mover
from gui.side.about import has_details
from gui.side.advice import customers_to_ring
from gui.side.details import Details
from gui.side.lists import Lists
from gui.view import View

_WIDTH = 270
_NARROWEST = 240


class Side(View):
    """`fold` is its button, for the view's row of tools. A visit that is dropped on that is unplanned."""

    def __init__(self, document: Document, mover: Mover, visit_actions: VisitActions, print_changed: QAction) -> None:
        super().__init__(document)
        self._mover = mover
        self._is_wanted: bool | None = None  # until the user says, it comes and goes by itself
        self.lists, self.details = (
            Lists(document, mover, visit_actions, print_changed),
            Details(document, visit_actions),
        )
        self._panel, self._splitter = QSplitter(Qt.Orientation.Vertical), QSplitter(handleWidth=8)
        for splitter in (self._panel, self._splitter):
            splitter.setChildrenCollapsible(False)
        self._panel.addWidget(self.lists)
        self._panel.addWidget(self.details)
        self._panel.setMinimumWidth(_NARROWEST)
        self._panel.hide()
        self.fold = QPushButton()
        self.fold.setCheckable(True)
        self.fold.setAccessibleName("Side panel")
        self.fold.setToolTip("Show or fold away the side panel (F9)")
        self.fold.setShortcut("F9")
        self.fold.clicked.connect(self._toggle)
        self.body.addWidget(self._splitter)
        self._settled = QTimer(self, singleShot=True, interval=QApplication.doubleClickInterval())
        self._settled.timeout.connect(self._arrange_once_let_go)
        mover.add_zone(self.fold, lambda _: Target())
        mover.changed.connect(self._name_the_button)
        document.opened.connect(self._start_afresh)

    def beside(self, content: QWidget) -> "Side":
        self._splitter.addWidget(content)
        self._splitter.addWidget(self._panel)
        self._splitter.setStretchFactor(0, 1)
        self._splitter.setSizes([10_000, _WIDTH])
        return self

    def refresh(self) -> None:
        if self.document.sketch:
            self._name_the_button()
        else:
            self._arrange()

    def show_selection(self) -> None:
        """The board must not change its width under the mouse, in a drag or within a double click."""
        if self._is_open() == self._panel.isVisibleTo(self) or not QApplication.mouseButtons():
            self._arrange()
        else:
            self._settled.start()

    def _arrange_once_let_go(self) -> None:
        if QApplication.mouseButtons() or self._mover.visit:
            self._settled.start()
        else:
            self._arrange()

    def _start_afresh(self) -> None:
        self._is_wanted = None
        self._arrange()

    def _has_news(self) -> bool:
        project, checked = self.document.project, self.document.checked
        return bool(
            checked.plan.unplanned
            or checked.violations
            or customers_to_ring(self.document)
            or project.has_changed_since_publishing
        )

    def _is_open(self) -> bool:
        return self._has_news() or has_details(self.document) if self._is_wanted is None else self._is_wanted

    def _arrange(self) -> None:
        is_selected, had_details = has_details(self.document), self.details.isVisibleTo(self._panel)
        self.lists.setVisible(self._has_news() or not is_selected or bool(self._is_wanted))
        self.details.setVisible(is_selected)
        if is_selected and not had_details:
            self._panel.setSizes([1000, 2000])
        self._panel.setVisible(self._is_open())
        self._name_the_button()

    def unfold(self) -> None:
        self._is_wanted = True
        self._arrange()

    def _toggle(self) -> None:
        self._is_wanted = not self._panel.isVisibleTo(self)
        self._arrange()

    def _name_the_button(self) -> None:
        checked, is_open = self.document.checked, self._panel.isVisibleTo(self)
        counts = {"Unplanned": len(checked.plan.unplanned), "Rules": len(checked.violations)}
        counts["To ring"] = customers_to_ring(self.document)
        news = "" if is_open else ", ".join(f"{title} {count:,}" for title, count in counts.items() if count)
        self.fold.setText("Drop here to unplan" if self._mover.visit and self._mover.holder else news)
        self.fold.setIcon(theme.icon("dock-right"))
        self.fold.setChecked(is_open)
