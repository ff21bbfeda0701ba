"""The editor for each kind of cell. Each gives text, which is read as a spreadsheet's would be."""

from typing import Any

from PySide6.QtCore import QDate, QEvent, QObject, QPoint, QStringListModel, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QCalendarWidget,
    QComboBox,
    QCompleter,
    QLineEdit,
    QMenu,
    QWidget,
    QWidgetAction,
)

from core.model.planning.filter import Filter
from core.model.planning.problem import Problem
from core.model.words import searchable
from gui import theme
from gui.widgets.basics import tooltip
from gui.widgets.table_view import Index, Role
from storage.spreadsheets.columns import VISIT_TYPES
from storage.spreadsheets.sheet import Column
from storage.spreadsheets.values.dates import DATE, FROM_MOMENT, TO_MOMENT

Editor = QLineEdit | QComboBox

_ENTER = Qt.Key.Key_Return, Qt.Key.Key_Enter


def editor_for(column: Column, problem: Problem, parent: QWidget | None = None) -> Editor:
    editor: Editor
    if column.kind.choices:
        editor = QComboBox(parent)
        editor.addItems(["", *column.kind.choices])
    elif column.kind in (DATE, FROM_MOMENT, TO_MOMENT):
        editor = _DateEdit(problem, parent)
    elif words := _words_in_use(column, problem):
        editor = _WordEdit(words, parent)
    else:
        editor = QLineEdit(parent)
        if names := _names(problem, column.kind.refers_to):
            editor.setCompleter(_ListCompleter(names, editor))
    editor.setToolTip(tooltip(column.heading, [column.help]))
    editor.setAccessibleName(column.heading)
    return editor


def text_in(editor: Editor) -> str:
    return editor.currentText() if isinstance(editor, QComboBox) else editor.text()


def put_text(editor: Editor, text: str) -> None:
    if isinstance(editor, QComboBox):
        editor.setCurrentText(text)
    else:
        editor.setText(text)


def _words_in_use(column: Column, problem: Problem) -> list[str]:
    """For the columns that take any word, but mostly one of a few."""
    if column.field == "type":
        return problem.type_names
    if column is VISIT_TYPES.column["name"]:
        return [name for name in problem.type_names if not problem.types.named(name)]
    if column.field == "team":
        return list(Filter.choices(problem).team)
    return list(Filter.choices(problem).area) if column.field in ("area", "areas") else []


def _names(problem: Problem, collection: str) -> list[str]:
    if collection == "skills":
        return problem.skill_names
    return [record.key for record in getattr(problem, collection)] if collection else []


def _letters(name: str) -> str:
    return searchable(name).replace(" ", "")


class _Names(QStringListModel):
    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        return _letters(super().data(index)) if role == Role.UserRole else super().data(index, role)


class _ListCompleter(QCompleter):
    """Completes the last entry of a list, whatever its accents, marks and spaces."""

    def __init__(self, names: list[str], editor: QLineEdit) -> None:
        super().__init__(editor)
        self.setModel(_Names(names, self))
        self._before = ""
        self.setCompletionRole(Role.UserRole)
        self.setFilterMode(Qt.MatchFlag.MatchContains)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """Enter with no name chosen is meant for the form. Qt would spend it on closing the list."""
        is_enter = isinstance(event, QKeyEvent) and event.type() is QEvent.Type.KeyPress and event.key() in _ENTER
        popup, editor = (self.popup(), self.widget()) if is_enter else (None, None)
        if editor and popup and watched is popup and not popup.currentIndex().isValid():
            popup.hide()
            QApplication.postEvent(editor, QKeyEvent(QEvent.Type.KeyPress, _ENTER[0], Qt.KeyboardModifier.NoModifier))
            return True
        return super().eventFilter(watched, event)

    def splitPath(self, path: str) -> list[str]:
        before, mark, last = path.rpartition(";")
        self._before = f"{before}; " if mark else ""
        return [_letters(last)]

    def pathFromIndex(self, index: Index) -> str:
        return self._before + (index.data() or "")


class _WordEdit(QLineEdit):
    """Its arrow, or Alt+Down, lists the words. In a list, the word that is chosen goes after the last semicolon."""

    def __init__(self, words: list[str], parent: QWidget | None) -> None:
        super().__init__(parent)
        self._words = _ListCompleter(words, self)
        self.setCompleter(self._words)
        offer = self.addAction(theme.icon("chevron-down"), QLineEdit.ActionPosition.TrailingPosition)
        offer.setShortcut("Alt+Down")
        offer.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        offer.triggered.connect(self._offer)

    def _offer(self) -> None:
        self.setFocus()
        self._words.setCompletionPrefix("".join(self.text().rpartition(";")[:2]))
        self._words.complete()


class _DateEdit(QLineEdit):
    """Unlike QDateEdit, it can be empty."""

    def __init__(self, problem: Problem, parent: QWidget | None) -> None:
        super().__init__(parent)
        self._usual = QDate.fromString(problem.first_day.isoformat(), Qt.DateFormat.ISODate)
        self.addAction(theme.icon("calendar-blank"), QLineEdit.ActionPosition.TrailingPosition).triggered.connect(
            self._pick
        )

    def _pick(self) -> None:
        menu, calendar = QMenu(self), QCalendarWidget()
        typed = QDate.fromString(self.text()[:10], Qt.DateFormat.ISODate)
        calendar.setSelectedDate(typed if typed.isValid() else self._usual)
        calendar.clicked.connect(lambda day: self.setText(day.toString(Qt.DateFormat.ISODate)))
        calendar.clicked.connect(menu.close)
        calendar.clicked.connect(self.editingFinished)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(calendar)
        menu.addAction(holder)
        menu.popup(self.mapToGlobal(QPoint(0, self.height())))
