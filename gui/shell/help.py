"""The Help menu."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from gui.document import Document
from gui.manual import Manual
from gui.shell.navigation import Navigation
from gui.shell.shortcut import make_shortcut
from gui.widgets.basics import action, label, tell
from resources import VERSION
from storage.errors import FileError


class HelpActions:
    def __init__(self, window: QWidget, document: Document, navigation: Navigation) -> None:
        self._window, self._document = window, document
        self.manual: Manual | None = None
        self.this_page = action(window, "&Manual", lambda: self._open(navigation.page.manual), "F1")
        self.news = action(window, "What is &new", lambda: self._open("changelog.md"))
        self.shortcut = action(window, "Make a desktop &shortcut", self._make_shortcut)
        self.about = action(window, "&About Fieldweek", self._about)

    def _open(self, address: str) -> None:
        self.manual = self.manual or Manual(self._window)
        self.manual.open(address)
        self.manual.activateWindow()
        self.manual.page.setFocus()

    def _make_shortcut(self) -> None:
        try:
            self._document.said.emit(f"Made {make_shortcut()}.")
        except FileError as error:
            tell(self._window, "The shortcut cannot be made.", str(error))

    def _about(self) -> None:
        from storage.notices import all_notices

        dialog, close = QDialog(self._window), QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        dialog.setWindowTitle("About Fieldweek")
        close.rejected.connect(dialog.reject)
        layout = QVBoxLayout(dialog)
        layout.addWidget(label(f"Fieldweek {VERSION}", scale=1.4, is_bold=True))
        layout.addWidget(label("It is free software. These are its licence and those of all that comes with it."))
        layout.addWidget(QPlainTextEdit(all_notices(), readOnly=True))
        layout.addWidget(close)
        dialog.resize(820, 480)
        dialog.exec()
        dialog.deleteLater()
