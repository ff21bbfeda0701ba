"""The unplanned visits, the broken rules, and the changes since publishing."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractListModel, QItemSelection, QItemSelectionModel, QRect, QSize, Qt
from PySide6.QtGui import (
    QAction,
    QColor,
    QContextMenuEvent,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QListView, QSizePolicy, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTabWidget

from core.actions.placing import Target
from core.actions.rounds import Share
from core.model.planning.plan import Plan
from core.model.reasons.reason import Reason
from core.model.wanted.names import name_of
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.planners.edits import Difference, Place, changed_people, differences
from gui import theme
from gui.document import Document, Selection
from gui.editing.actions import VisitActions
from gui.editing.mover import Mover
from gui.selection import selection_of
from gui.side.advice import AdviceView, customers_to_ring
from gui.view import View
from gui.widgets.basics import button, column, label, tooltip
from gui.widgets.table_view import ROOT, Index, Role
from storage.reports.office.plan_tables import NO_SKILL, shortfall
from storage.reports.wording.flight_news import flight_news
from storage.reports.wording.visit_news import visit_news

_WRAPPED = Qt.TextFlag.TextWordWrap
_ANY_HEIGHT = 100_000
_MEASURED_UP_TO = 400  # longer lists get rows of one height, which is quick


class Note(NamedTuple):
    title: str
    text: str
    selection: Selection


class Lists(View):
    def __init__(self, document: Document, mover: Mover, visit_actions: VisitActions, print_changed: QAction) -> None:
        super().__init__(document)
        self.unplanned = NoteList(
            document, mover, visit_actions, "Every visit is planned.\nDrag one here to take it out.", is_source=True
        )
        self.broken = NoteList(document, mover, visit_actions, "No rule is broken.")
        self.changes = NoteList(
            document, mover, visit_actions, "What changes after the plan is published is listed here."
        )
        self.shortfall = label("", "muted", scale=0.9, wraps=True)
        self.reprint = button("Print changed itineraries", print_changed.trigger, "printer-outline")
        self.tabs = QTabWidget(usesScrollButtons=False)
        self.tabs.addTab(column(self.shortfall, self.unplanned), "")
        self.advice = AdviceView(document)
        rules = column(self.broken, self.advice)
        self.advice.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Expanding)
        self.tabs.addTab(rules, "")
        self.tabs.addTab(column(self.changes, self.reprint), "")
        self.body.addWidget(self.tabs)

    def refresh(self) -> None:
        document, checked = self.document, self.document.checked
        left = ((checked.problem.visit[each.visit], each.reason) for each in checked.plan.unplanned)
        self.unplanned.show_notes(
            [self._waiting(visit, why) for visit, why in left if document.palette.shows(visit.id)]
        )
        self.broken.show_notes(
            [
                Note(f.rule.capitalize(), f.message, Selection(f.visit, f.employee, day=f.day))
                for f in checked.violations
            ]
        )
        self.broken.setMaximumHeight(_ANY_HEIGHT if checked.violations else 3 * self.fontMetrics().height())
        to_ring = customers_to_ring(document)
        self.broken.setVisible(bool(checked.violations) or not to_ring)
        published = document.project.published_plan
        changes = list(self._changes_since(published)) if published and not document.sketch else []
        self.changes.show_notes(changes)
        self.reprint.setEnabled(bool(changes))
        for n, (title, note_list) in enumerate(
            (("Unplanned", self.unplanned), ("Rules", self.broken), ("Changes", self.changes))
        ):
            self.tabs.setTabText(n, f"{title} {len(note_list.notes):,}" if note_list.notes else title)
        if to_ring and not checked.violations:
            self.tabs.setTabText(1, f"Ring {to_ring:,}")
            if not (self.unplanned.notes or self.tabs.currentIndex()):
                self.tabs.setCurrentIndex(1)
        rows = (
            shortfall(checked).rows
            if document.project.plan
            and not document.sketch
            and len(checked.plan.unplanned) - len(checked.new_visits) > 1
            else []
        )
        short = (
            " at ".join(c for c in row if c and isinstance(c, str)) + f" ({next(c for c in row if isinstance(c, int))})"
            for row in rows
        )
        is_plain = [row[0] for row in rows] == [NO_SKILL]
        what = ", whatever their skills" if is_plain else f" for: {listed(short, most=4)}"
        self.shortfall.setText(f"More people are needed{what}." if rows else "")
        self.shortfall.setVisible(bool(rows))
        self.show_selection()

    def _waiting(self, visit: Visit, why: Reason) -> Note:
        day = f"{self.document.style.day(visit.date)}. " if visit.date else ""
        priority = f"Priority {visit.priority}. " if visit.priority != Visit("", "").priority else ""
        return Note(f"{visit.site} \N{MIDDLE DOT} {name_of(visit)}", f"{day}{priority}{why}", Selection(visit.id))

    def show_selection(self) -> None:
        self.unplanned.show_selection()

    def _changes_since(self, published: Plan) -> Iterator[Note]:
        document, plan = self.document, self.document.checked.plan
        changes, around = differences(published, plan), document.checked.problem.surroundings
        postponed = around.postponed
        for change in changes:
            visit, name = document.visit(change.visit), document.name_of(change.visit)
            head = visit.site if visit and visit.type else name  # a long name would lose its middle
            now = f"\nNow {document.style.day(postponed[change.visit])}" if change.visit in postponed else ""
            text = f"{name_of(visit)}\n" if visit and visit.type else ""
            word = change.word(around.cancelled, postponed).lower()
            yield Note(f"{head}: {word}", text + self._change(change) + now, Selection(change.visit))
        for revised in visit_news(document.schedule, published, document.style):
            yield Note(revised.title, revised.text, Selection(revised.visits[0]))
        travellers = [each for each in document.checked.problem.employees if each.goes_on_trips]
        met = {name for change in changes for name in change.people}
        changed = changed_people(published, plan) if travellers else []
        for employee in travellers:
            news = flight_news(document.schedule, employee.name, published, document.style)
            if news or (employee.name in changed and employee.name not in met):
                text = "\n".join(news) or "The itinerary has other travel times."
                yield Note(f"{employee.name}: travel", text, Selection(employee=employee.name))

    def _change(self, change: Difference) -> str:
        style, before, after = self.document.style, change.before, change.after
        has_another_length = before and after and before.end - before.start != after.end - after.start

        def told(place: Place) -> str:
            times = style.times(place.start, place.end) if has_another_length else style.time(place.start)
            return f"{listed(place.team)}, {style.day(place.start.date())} {times}"

        return "\n".join(
            f"{word} {told(place)}" for word, place in (("Was", change.before), ("Now", change.after)) if place
        )


class NoteList(QListView):
    def __init__(
        self, document: Document, mover: Mover, visit_actions: VisitActions, if_empty: str, *, is_source: bool = False
    ) -> None:
        super().__init__()
        self._document, self._mover, self._visit_actions = document, mover, visit_actions
        self._if_empty, self._is_source, self._notes = if_empty, is_source, _Notes()
        self._is_following = False  # the document's selection, which is then no choice of the user's
        self.setModel(self._notes)
        self.setItemDelegate(_NoteDelegate(self))
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.selectionModel().selectionChanged.connect(self._select)
        if is_source:
            self.setSelectionMode(QListView.SelectionMode.ExtendedSelection)
            mover.add_zone(self.viewport(), lambda _: Target())

    @property
    def notes(self) -> Sequence[Note]:
        return self._notes.notes

    def show_notes(self, notes: Sequence[Note]) -> None:
        if notes != self.notes:
            self.setUniformItemSizes(len(notes) > _MEASURED_UP_TO)
            self._notes.beginResetModel()
            self._notes.notes = notes
            self._notes.endResetModel()

    def show_selection(self) -> None:
        chosen, wanted = {share.visit for share in self._document.shares}, QItemSelection()
        rows = [n for n, note in enumerate(self.notes) if note.selection.visit in chosen] if chosen else []
        if rows == sorted(index.row() for index in self.selectedIndexes()):
            return
        for index in map(self._notes.index, rows):
            wanted.select(index, index)
        self._is_following = True
        self.setCurrentIndex(self._notes.index(next(iter(rows), -1)))
        self.selectionModel().select(wanted, QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self._is_following = False

    def _select(self) -> None:
        document, chosen = self._document, [self.notes[index.row()].selection for index in self.selectedIndexes()]
        if chosen and not self._is_following:
            shares = (Share(each.visit) for each in chosen)
            document.select(chosen[0] if len(chosen) == 1 else selection_of(document.checked, shares))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        index = self.indexAt(event.position().toPoint())
        if self._is_source and index.isValid() and event.button() == Qt.MouseButton.LeftButton:
            self._mover.press(self.notes[index.row()].selection.visit, "", event.globalPosition().toPoint())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self._visit_actions.edit.trigger()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        actions = self._visit_actions
        if item := {Qt.Key.Key_Space: actions.pick_up, Qt.Key.Key_Return: actions.slot}.get(Qt.Key(event.key())):
            item.trigger()
        else:
            super().keyPressEvent(event)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self._visit_actions.pop_up(event.globalPos())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.notes:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(theme.colors().muted))
                painter.drawText(
                    self.viewport().rect().adjusted(16, 0, -16, 0),
                    Qt.AlignmentFlag.AlignCenter | _WRAPPED,
                    self._if_empty,
                )


class _Notes(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.notes: Sequence[Note] = []

    def rowCount(self, parent: Index = ROOT) -> int:
        return len(self.notes)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        note = self.notes[index.row()]
        return (
            tooltip(note.title, [note.text])
            if role == Role.ToolTipRole
            else note.title
            if role == Role.DisplayRole
            else None
        )


class _NoteDelegate(QStyledItemDelegate):
    def __init__(self, view: NoteList) -> None:
        super().__init__(view)
        self._view = view

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        """With room for the scroll bar, which may come only once the heights are known."""
        view = self._view
        width = view.width() - view.verticalScrollBar().sizeHint().width() - 24
        text = QFontMetrics(theme.font(0.9)).boundingRect(QRect(0, 0, width, 0), _WRAPPED, view.notes[index.row()].text)
        return QSize(width, view.fontMetrics().height() + text.height() + 12)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        note, colors, rect = self._view.notes[index.row()], theme.colors(), self._view.visualRect(index)
        if option.state & QStyle.StateFlag.State_Selected:
            painter.fillRect(rect, QColor(colors.tint))
        painter.fillRect(QRect(rect.left(), rect.bottom(), rect.width(), 1), QColor(colors.line))
        inner = rect.adjusted(10, 6, -10, -2)
        painter.setFont(theme.font(0.95, is_bold=True))
        painter.setPen(QColor(colors.text))
        painter.drawText(
            inner,
            0,
            painter.fontMetrics().elidedText(" ".join(note.title.split()), Qt.TextElideMode.ElideMiddle, inner.width()),
        )
        painter.setFont(theme.font(0.9))
        painter.setPen(QColor(colors.muted))
        painter.drawText(inner.adjusted(0, self._view.fontMetrics().height(), 0, 0), _WRAPPED, note.text)
