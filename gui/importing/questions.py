"""What an import has to ask, and the list of what it has to say."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QListWidget, QListWidgetItem, QScrollArea

from gui import theme
from gui.widgets.basics import label
from storage.errors import Remark, Where
from storage.spreadsheets.findings import Asked

_MOST_REMARKS, _MOST_QUESTIONS, _TALLEST = 500, 30, 170


class Questions(QScrollArea):
    """A question stays in view once it is answered, so that the answer can be changed."""

    answered = Signal(object, str)  # an Asked, and its answer

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.boxes: dict[str, QComboBox] = {}  # by topic, the last of each
        self._shown: dict[tuple[Where, str], Asked] = {}
        self.hide()

    def show_questions(self, asked: Sequence[Asked]) -> None:
        answered = {key: each for key, each in self._shown.items() if each.is_given}
        now = {(each.where.whole_sheet, each.question.topic): each for each in asked}
        self._shown = {
            key: now.get(key, each) for key, each in self._shown.items() if key in now or key in answered
        } | now
        panel, self.boxes = QFrame(), {}
        panel.setProperty("banner", True)
        grid = QGridLayout(panel)
        grid.setColumnStretch(0, 1)
        has_several_sheets = len({sheet for sheet, _ in self._shown}) > 1
        for n, (key, each) in enumerate(list(self._shown.items())[:_MOST_QUESTIONS]):
            box = self.boxes[each.question.topic] = QComboBox()
            box.setAccessibleName(each.question.text)
            box.setMinimumWidth(300)
            if not each.answer:
                box.addItem("Choose…", "")
            for answer, words in each.question.choices:
                box.addItem(words, answer)
            box.setCurrentIndex(box.findData(each.answer))
            box.activated.connect(partial(self._choose, key, box), Qt.ConnectionType.QueuedConnection)
            sheet = f"{each.where.sheet or each.where.file}: " if has_several_sheets or not each.where.row else ""
            grid.addWidget(label(sheet + each.question.text, is_bold=not each.answer, wraps=True), n, 0)
            grid.addWidget(box, n, 1)
        self.setWidget(panel)
        self.setFixedHeight(min(_TALLEST, 38 * len(self._shown) + 16))
        self.setVisible(bool(self._shown))

    def _choose(self, key: tuple[Where, str], box: QComboBox, _index: int) -> None:
        if answer := box.currentData():
            self._shown[key] = self._shown[key]._replace(answer=answer, is_given=True)
            self.answered.emit(self._shown[key], answer)


class Remarks(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.remarks: Sequence[Remark] = ()
        self.setWordWrap(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAccessibleName("Problems and notes")

    def show_remarks(self, errors: Sequence[Remark], notes: Sequence[Remark]) -> None:
        self.remarks = (*errors, *notes)[:_MOST_REMARKS]
        with QSignalBlocker(self):
            self.clear()
        for n, remark in enumerate(self.remarks):
            is_error = n < len(errors)
            icon = theme.icon("alert", theme.colors().bad) if is_error else theme.icon("information-outline")
            self.addItem(
                QListWidgetItem(icon, f"{remark} Choose which above." if is_error and remark.question else str(remark))
            )
