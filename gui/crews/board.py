"""One day's crews as cards, whose people can be dragged from one to another."""

from textwrap import wrap
from typing import NamedTuple

from PySide6.QtCore import QPoint, QRect, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QResizeEvent,
)
from PySide6.QtWidgets import QWidget

from gui import theme
from gui.widgets.table_view import LEFT

_WIDTH, _GAP, _PAD = 360, 10, 10


class Card(NamedTuple):
    title: str
    people: dict[str, str]  # each with their skills
    lines: tuple[str, ...] = ()
    is_pinned: bool = False
    is_broken: bool = False


def _wrapped(card: Card, width: int) -> list[str]:
    letters = max(10, (width - 2 * _PAD) // QFontMetrics(theme.font(0.9)).averageCharWidth())
    return [part for line in card.lines for part in wrap(line, letters)]


class Board(QWidget):
    """By keyboard: the arrows choose a person, Space picks them up, the arrows choose a crew, and Enter drops."""

    chosen = Signal(str)
    aimed = Signal(str, int)  # the person in hand, and a card or -1
    dropped = Signal(str, int)
    menu_wanted = Signal(QPoint)

    def __init__(self) -> None:
        super().__init__()
        self.cards: list[Card] = []
        self.rects: list[QRect] = []
        self.person, self.target, self._is_carrying = "", -1, False
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Crews")

    def show_cards(self, cards: list[Card]) -> None:
        columns, line = max(1, (self.width() + _GAP) // (_WIDTH + _GAP)), self._line
        width, bottoms = (self.width() + _GAP) // columns - _GAP, [0] * columns
        self.cards, self.rects = cards, []
        for card in cards:
            n, rows = bottoms.index(min(bottoms)), 1 + len(card.people) + len(_wrapped(card, width))
            self.rects.append(QRect(n * (width + _GAP), bottoms[n], width, rows * line + 2 * _PAD))
            bottoms[n] = self.rects[-1].bottom() + _GAP
        self.setMinimumHeight(max(bottoms))
        self.update()

    @property
    def _line(self) -> int:
        return self.fontMetrics().height() + 5

    def rect_of(self, person: str) -> QRect:
        n = next(n for n, card in enumerate(self.cards) if person in card.people)
        return self._row(n, 1 + list(self.cards[n].people).index(person))

    def _row(self, card: int, row: int) -> QRect:
        rect = self.rects[card]
        return QRect(rect.left() + _PAD, rect.top() + _PAD + row * self._line, rect.width() - 2 * _PAD, self._line)

    def _people(self) -> list[str]:
        return [person for card in self.cards for person in card.people]

    def _aim(self, target: int) -> None:
        if target != self.target:
            self.target = target
            self.aimed.emit(self.person, target)
            self.update()

    def _let_go(self, *, drops: bool) -> None:
        target, self._is_carrying = self.target, False
        self._aim(-1)
        if drops and target >= 0 and self.person not in self.cards[target].people:
            self.dropped.emit(self.person, target)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.show_cards(self.cards)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.person = next((p for p in self._people() if self.rect_of(p).contains(event.position().toPoint())), "")
        self._is_carrying = bool(self.person) and event.button() == Qt.MouseButton.LeftButton
        self.chosen.emit(self.person)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._is_carrying:
            self._aim(next((n for n, rect in enumerate(self.rects) if rect.contains(event.position().toPoint())), -1))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._let_go(drops=True)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        self.menu_wanted.emit(event.globalPos())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, people = Qt.Key(event.key()), self._people()
        step = (key in (Qt.Key.Key_Down, Qt.Key.Key_Right)) - (key in (Qt.Key.Key_Up, Qt.Key.Key_Left))
        if step and self._is_carrying:
            self._aim((self.target + step) % len(self.cards))
        elif step and people:
            self.person = people[(people.index(self.person) + step) % len(people) if self.person in people else 0]
            self.chosen.emit(self.person)
            self.update()
        elif key == Qt.Key.Key_Space and self.person in people:
            self._is_carrying = True
            self._aim(next(n for n, card in enumerate(self.cards) if self.person in card.people))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Escape):
            self._let_go(drops=key == Qt.Key.Key_Return)
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colors = theme.colors()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)

            def write(rect: QRect, text: str, color: str, *, is_bold: bool = False) -> None:
                painter.setFont(theme.font(1 if is_bold else 0.9, is_bold=is_bold))
                painter.setPen(QColor(color))
                painter.drawText(
                    rect, LEFT, painter.fontMetrics().elidedText(text, Qt.TextElideMode.ElideRight, rect.width())
                )

            for n, (card, rect) in enumerate(zip(self.cards, self.rects, strict=True)):
                painter.setPen(QPen(QColor(colors.accent if n == self.target else colors.line), 1 + (n == self.target)))
                painter.setBrush(QColor(colors.surface))
                painter.drawRoundedRect(rect.adjusted(1, 1, -1, -1), 8, 8)
                write(self._row(n, 0), card.title, colors.text, is_bold=True)
                if card.is_broken or card.is_pinned:
                    mark = theme.icon("alert", colors.bad) if card.is_broken else theme.icon("pin", colors.accent)
                    mark.paint(painter, QRect(rect.right() - 26, rect.top() + _PAD + 3, 16, 16))
                for row, (person, skills) in enumerate(card.people.items(), 1):
                    tile = self._row(n, row)
                    painter.fillRect(
                        tile.adjusted(0, 1, 0, -1), QColor(colors.tint if person == self.person else colors.window)
                    )
                    write(tile.adjusted(6, 0, -tile.width() * 3 // 5, 0), person, colors.text)
                    write(tile.adjusted(tile.width() * 2 // 5, 0, -4, 0), skills, colors.muted)
                for row, text in enumerate(_wrapped(card, rect.width()), 1 + len(card.people)):
                    write(self._row(n, row), text, colors.muted)
