"""What all views share."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from gui.document import Document
from storage.formats.report import Report


class View(QWidget):
    """Follows the document, but only while it can be seen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self._is_stale = document, True
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.body.setSpacing(8)
        document.changed.connect(self._on_change)
        document.selected.connect(self._on_selection)

    def refresh(self) -> None:
        """Show the document as it is now."""

    def show_selection(self) -> None:
        """Show what is selected, which another view may have done."""

    def report(self) -> Report | None:
        """What Export and Print give here. None: the plan."""
        return None

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self._on_change()
        self.show_selection()
        super().showEvent(event)

    def _on_change(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale:
            self.refresh()

    def _on_selection(self) -> None:
        if self.isVisible():
            self.show_selection()


class Tabs(View):
    def __init__(self, document: Document, views: dict[str, View]) -> None:
        super().__init__(document)
        self.tabs, self.views = QTabWidget(), views
        for title, view in views.items():
            self.tabs.addTab(view, title)
        self.body.addWidget(self.tabs)

    def report(self) -> Report | None:
        return list(self.views.values())[self.tabs.currentIndex()].report()
