"""Labels, buttons, rows and messages. None of them reads users' text as markup."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QMessageBox,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from gui import theme
from storage.formats.pages import text as escaped

STRETCH = None


def label(text: str = "", role: str = "", *, scale: float = 1.0, is_bold: bool = False, wraps: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setProperty("role", role)
    widget.setFont(theme.font(scale, is_bold=is_bold))
    widget.setWordWrap(wraps)
    return widget


class SearchField(QLineEdit):
    """While it is empty, Undo and Redo are the project's."""

    def event(self, event: QEvent) -> bool:
        keys = QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo
        is_offered = event.type() == QEvent.Type.ShortcutOverride
        if is_offered and isinstance(event, QKeyEvent) and not self.text() and any(map(event.matches, keys)):
            event.ignore()
            return True
        return super().event(event)


def key_to_signs(text: str) -> QLabel:
    """It takes the rest of its row, and gives way on a small screen."""
    widget = label(text, "muted", scale=0.9)
    widget.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
    policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    policy.setHorizontalStretch(1)
    widget.setSizePolicy(policy)
    widget.setWordWrap(True)
    return widget


def button(text: str, on_click: Callable[[], object], icon: str = "", *, is_primary: bool = False) -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("primary", is_primary)
    widget.setAutoDefault(False)
    if icon:
        widget.setIcon(theme.icon(icon, "white") if is_primary else theme.icon(icon))
    widget.clicked.connect(lambda: on_click())
    return widget


def make_primary(widget: QPushButton, is_primary: bool) -> None:
    if widget.property("primary") != is_primary:
        widget.setProperty("primary", is_primary)
        widget.style().polish(widget)


def action(
    owner: QWidget, text: str, run: Callable[[], object], keys: QKeySequence.StandardKey | str = "", icon: str = ""
) -> QAction:
    item = QAction(text, owner)
    item.setShortcut(QKeySequence(keys))
    if icon:
        item.setIcon(theme.icon(icon))
    item.triggered.connect(lambda: run())
    return item


def row(*parts: QWidget | None) -> QHBoxLayout:
    layout = QHBoxLayout()
    layout.setSpacing(8)
    for part in parts:
        if part is STRETCH:
            layout.addStretch()
        else:
            layout.addWidget(part)
    return layout


def column(*parts: QWidget | QLayout, margin: int = 0) -> QWidget:
    widget = QWidget()
    layout = QVBoxLayout(widget)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return widget


def tooltip(title: str, lines: Iterable[str] = ()) -> str:
    return "<qt>" + "<br>".join((f"<b>{escaped(title)}</b>", *(escaped(line) for line in lines if line))) + "</qt>"


def _message(parent: QWidget | None, title: str, text: str) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "Fieldweek", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    lines = text.splitlines()
    box.setText("\n".join((title, "", *lines[:10], *(["…"] if len(lines) > 10 else []))).strip())
    box.setDetailedText(text if len(lines) > 10 else "")
    return box


def tell(parent: QWidget | None, title: str, text: str = "") -> None:
    box = _message(parent, title, text)
    box.exec()
    box.deleteLater()


def choose(parent: QWidget, title: str, text: str, *options: str, default: str = "") -> str:
    """The option chosen, or "" for Cancel. Enter cancels, unless there is a `default`."""
    box = _message(parent, title, text)
    buttons = {option: box.addButton(option, QMessageBox.ButtonRole.AcceptRole) for option in options}
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    box.setDefaultButton(buttons.get(default, cancel))
    box.exec()
    box.deleteLater()
    return next((option for option, choice in buttons.items() if choice is box.clickedButton()), "")


def ask(parent: QWidget, title: str, text: str, yes: str) -> bool:
    return bool(choose(parent, title, text, yes))


class Dialog(QDialog):
    """Widgets go into `body`, above a button that accepts and one that cancels."""

    def __init__(self, parent: QWidget, title: str, yes: str, no: str = "Cancel") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.body, self.buttons = QVBoxLayout(), QDialogButtonBox()
        self.yes = self.buttons.addButton(yes, QDialogButtonBox.ButtonRole.AcceptRole)
        self.yes.setProperty("primary", True)
        self.yes.setDefault(True)
        self.no = self.buttons.addButton(no, QDialogButtonBox.ButtonRole.RejectRole)
        self.no.setAutoDefault(False)  # or Enter would close the dialog while the other button is disabled
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 16, 16, 14)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.buttons)

    def prefer(self, choice: QPushButton) -> None:
        """Make another button the one that stands out, and that Enter presses."""
        self.yes.setProperty("primary", False)
        self.yes.setAutoDefault(False)
        choice.setProperty("primary", True)
        choice.setDefault(True)
        choice.setFocus()

    def is_accepted(self) -> bool:
        """Shows the dialog until it is closed."""
        if self.testAttribute(Qt.WidgetAttribute.WA_Resized):
            self.resize(self.size().boundedTo(self.screen().availableSize() * 0.92))
        result = self.exec()
        self.deleteLater()
        return bool(result)
