"""The rows that imports set aside, each to be mended or dismissed."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QListWidget, QScrollArea, QWidget

from gui.document import Document
from gui.widgets.basics import STRETCH, Dialog, button, column, label, row
from storage.errors import FileError, Where
from storage.sources.set_aside import dismissed, mended


class SetAsideDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Rows set aside", "Import this row", "Close")
        self._document = document
        self.rows, self.reason, self._scroll = (
            QListWidget(),
            label("", "bad", wraps=True),
            QScrollArea(widgetResizable=True),
        )
        self.editors: list[QLineEdit] = []
        self.dismiss = button("Dismiss this row", lambda: self._dismiss(is_all=False))
        self.dismiss_all = button("Dismiss all", lambda: self._dismiss(is_all=True))
        self.rows.setFixedWidth(260)
        advice = label("Mend a row here. Or mend it in its file, and press Refresh.", "muted")
        self.body.addWidget(advice)
        self.body.addLayout(
            row(self.rows, column(self.reason, self._scroll, row(STRETCH, self.dismiss, self.dismiss_all)))
        )
        self.rows.currentRowChanged.connect(self._show_row)
        self._list()
        self.resize(860, 520)

    def accept(self) -> None:
        project = self._document.project
        try:
            project = mended(project, project.rows_to_mend[self.rows.currentRow()], [e.text() for e in self.editors])
        except FileError as error:
            self.reason.setText(str(error))
            return
        self._document.change("Mend a row", project)
        self._list()

    def _dismiss(self, *, is_all: bool) -> None:
        project = self._document.project
        rows = project.rows_to_mend if is_all else [project.rows_to_mend[self.rows.currentRow()]]
        self._document.change("Dismiss rows" if is_all else "Dismiss a row", dismissed(project, rows))
        self._list()

    def _list(self) -> None:
        rows, current = self._document.project.rows_to_mend, max(0, self.rows.currentRow())
        self.rows.clear()
        self.rows.addItems([str(Where(each.file, each.sheet, each.row)) for each in rows])
        self.rows.setCurrentRow(min(current, len(rows) - 1))
        if not rows:
            super().accept()

    def _show_row(self, n: int) -> None:
        rows = self._document.project.rows_to_mend
        if not 0 <= n < len(rows):
            return
        inside = QWidget()
        form, self.editors = QFormLayout(inside), [QLineEdit(cell) for cell in rows[n].cells]
        for heading, editor in zip(rows[n].headings, self.editors, strict=True):
            form.addRow(label(heading, is_bold=bool(heading) and f"{heading}:" in rows[n].reason), editor)
        self._scroll.setWidget(inside)
        self.reason.setText(rows[n].reason)
