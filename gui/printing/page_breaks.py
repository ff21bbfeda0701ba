"""Which part of a handout goes on which page. A table breaks between its rows, and says that it goes on."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSizeF
from PySide6.QtGui import QTextDocument, QTextTable, QTextTableCell

from storage.formats.pages import text

_GAP = 14  # between blocks, in pixels like all lengths here
_NOTE = 20  # the height of a line that says what is continued
_INTO_THE_LAST_LINE = 8  # from the foot of a row, so that a cut never leaves its padding alone for the next page

LayOut = Callable[[str], QTextDocument]


class Piece(NamedTuple):
    document: QTextDocument
    part: QRectF
    top: float  # on the page


def pages_of(blocks: Sequence[str], body: QSizeF, lay_out: LayOut) -> list[list[Piece]]:
    pages = _Pages(body, lay_out)
    for document in map(lay_out, blocks):
        height = document.size().height()
        if pages.top and pages.top + height > body.height():
            pages.turn()
        if height <= body.height():
            pages.put(document, 0, height + 1)
        elif table := _the_table_of(document):
            _put_table(pages, table)
        else:
            _put_text(pages, document)
        pages.top += _GAP - 1
    return pages.filled


class _Pages:
    def __init__(self, body: QSizeF, lay_out: LayOut) -> None:
        self.body, self._lay_out = body, lay_out
        self.filled: list[list[Piece]] = [[]]
        self.top = 0.0

    @property
    def room(self) -> float:
        """What is left above a note at the foot."""
        return self.body.height() - _NOTE - self.top

    def turn(self) -> None:
        self.filled.append([])
        self.top = 0.0

    def put(self, document: QTextDocument, start: float, end: float) -> None:
        """Rows that follow each other become one piece, which is painted faster and has no seams."""
        page = self.filled[-1]
        if page and page[-1].document is document and page[-1].part.bottomLeft() == QPointF(0, start):
            _, above, self.top = page.pop()
            start = above.top()
        self.put_side_by_side(document, [QRectF(0, start, self.body.width(), end - start)])

    def put_side_by_side(self, document: QTextDocument, parts: Sequence[QRectF]) -> None:
        self.filled[-1] += (Piece(document, part, self.top) for part in parts)
        self.top += max(part.height() for part in parts)

    def note(self, words: str) -> None:
        self.put(self._lay_out(f"<table><tr><td style='border: none'><b>{text(words)}</b></td></tr></table>"), 0, _NOTE)


def _put_text(pages: _Pages, document: QTextDocument) -> None:
    document.setPageSize(pages.body)
    for n in range(document.pageCount()):
        if n:
            pages.turn()
        pages.put(document, n * pages.body.height(), (n + 1) * pages.body.height())


def _the_table_of(document: QTextDocument) -> QTextTable | None:
    """If it has just one, with rows under its headings."""
    match document.rootFrame().childFrames():
        case [QTextTable() as table] if table.rows() > table.format().headerRowCount():
            return table
    return None


def _put_table(pages: _Pages, table: QTextTable) -> None:
    document, rows = table.document(), range(table.format().headerRowCount(), table.rows())
    edges = [*(_corner(table, table.cellAt(row, 0)).y() for row in rows), document.size().height() + 1]

    def go_on(note: str) -> None:
        pages.note(note)
        pages.turn()
        pages.put(document, 0, edges[0])

    pages.put(document, 0, edges[0])
    for row, (top, bottom) in zip(rows, pairwise(edges), strict=True):
        if bottom - top > pages.room and row != rows[0]:
            go_on("Continued on the next page.")
        if bottom - top <= pages.room:
            pages.put(document, top, bottom)
            continue
        name = table.cellAt(row, 0).firstCursorPosition().block().text().partition("\N{LINE SEPARATOR}")[0]
        for n, parts in enumerate(_slices(pages, table, row, bottom, before_each_later=_NOTE + edges[0])):
            if n:
                go_on(f"{name}: continued on the next page.")
                pages.note(f"{name}, continued")
            pages.put_side_by_side(document, parts)


def _slices(
    pages: _Pages, table: QTextTable, row: int, bottom: float, *, before_each_later: float
) -> Iterator[list[QRectF]]:
    """Of a row that is taller than a page. Each cell is cut between its own lines, which may differ in height."""
    cells = [cell for column in range(table.columns()) if (cell := table.cellAt(row, column)).column() == column]
    sides = [0.0, *(_corner(table, cell).x() for cell in cells[1:]), pages.body.width()]
    lines = [list(_lines(table, cell)) for cell in cells]
    starts, room = [_corner(table, cells[0]).y()] * len(cells), pages.room
    while min(starts) < bottom:
        room, ends = max(room, _NOTE), [bottom] * len(cells)  # headings that fill the page must not stop the row
        if bottom - min(starts) > room:
            limits = (min(start + room, bottom - _INTO_THE_LAST_LINE) for start in starts)
            ends = list(map(_cut, lines, starts, limits))
        yield [
            QRectF(QPointF(left, start), QPointF(right, end))
            for (left, right), start, end in zip(pairwise(sides), starts, ends, strict=True)
        ]
        starts, room = ends, pages.body.height() - _NOTE - before_each_later


def _cut(lines: Sequence[QRectF], start: float, limit: float) -> float:
    return next((line.top() for line in lines if start < line.top() <= limit < line.bottom()), limit)


def _corner(table: QTextTable, cell: QTextTableCell) -> QPointF:
    inside = table.document().documentLayout().blockBoundingRect(cell.firstCursorPosition().block())
    padding = cell.format().toTableCellFormat()
    return inside.topLeft() - QPointF(padding.leftPadding(), padding.topPadding())


def _lines(table: QTextTable, cell: QTextTableCell) -> Iterator[QRectF]:
    block = cell.firstCursorPosition().block()
    while block.isValid() and block.position() <= cell.lastPosition():
        corner, layout = table.document().documentLayout().blockBoundingRect(block).topLeft(), block.layout()
        yield from (layout.lineAt(n).rect().translated(corner) for n in range(layout.lineCount()))
        block = block.next()
