"""Lay handouts out on pages, and paint them on a printer or into a PDF."""

import base64
import os
import sys
import threading
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLocale, QMarginsF, QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QPen,
    QTextDocument,
)

from gui.locale import local_style
from gui.printing.page_breaks import Piece, pages_of
from storage.errors import FileError
from storage.files import written_whole
from storage.formats.pages import STYLE_SHEET, Handout
from storage.formats.report import Report

_DPI = 96  # of the layout, whatever the device's
_HEADER, _FOOTER = 52, 26
_LETTER_COUNTRIES = ("US", "CA", "MX", "PH", "CL", "CO", "VE", "PR")
_ORIENTATIONS = {False: QPageLayout.Orientation.Portrait, True: QPageLayout.Orientation.Landscape}


def uses_letter_paper() -> bool:
    return QLocale.territoryToCode(QLocale().territory()) in _LETTER_COUNTRIES


def usual_layout(is_letter: bool | None = None) -> QPageLayout:
    is_letter = uses_letter_paper() if is_letter is None else is_letter
    size = QPageSize(QPageSize.PageSizeId.Letter if is_letter else QPageSize.PageSizeId.A4)
    return QPageLayout(size, _ORIENTATIONS[False], QMarginsF(15, 14, 15, 12), QPageLayout.Unit.Millimeter)


def start_qt() -> type[QGuiApplication]:
    """Pages need no display."""
    _require_main_thread()
    if QGuiApplication.instance() is None:
        from PySide6.QtWidgets import QApplication

        QApplication(["fieldweek", "-platform", "offscreen"] if sys.platform not in ("win32", "darwin") else [])
    return QGuiApplication


def write_pdf(report: Report, path: Path) -> None:
    start_qt()
    with written_whole(path) as draft:
        if not paint_pages(report.title, report.handouts(local_style()), draft, usual_layout()):
            raise FileError.about(path, "It cannot be written. The disk may be full.")


def paint_pages(title: str, handouts: Sequence[Handout], path: Path, layout: QPageLayout) -> bool:
    """Whether the PDF file is whole."""
    writer = QPdfWriter(os.fspath(path))
    writer.setPageLayout(layout)
    writer.setTitle(title)
    writer.setCreator("Fieldweek")
    writer.setResolution(300)
    is_painted = paint_handouts(writer, handouts)
    del writer  # which closes the file
    return is_painted and b"%%EOF" in path.read_bytes()[-32:]


def paint_handouts(
    device: QPagedPaintDevice, handouts: Sequence[Handout], wanted: range | None = None, *, turns_pages: bool = True
) -> bool:
    """Each handout numbers its own pages. `wanted` counts through all of them, from 1.

    Without `turns_pages`, all sheets lie as the first does, and a page that lies the other way is made to fit.
    """
    _require_main_thread()
    painter, number, measure = QPainter(), 0, QImage(1, 1, QImage.Format.Format_Mono)
    measure.setDotsPerMeterX(round(_DPI / 0.0254))
    measure.setDotsPerMeterY(round(_DPI / 0.0254))
    for handout in handouts or [Handout("Nothing to print", "", ())]:
        layout = device.pageLayout()
        layout.setOrientation(_ORIENTATIONS[handout.is_wide])
        size = layout.paintRect(QPageLayout.Unit.Inch).size() * _DPI
        body = QSizeF(size.width(), size.height() - _HEADER - _FOOTER)
        pages = pages_of(handout.blocks, body, partial(_laid_out, width=body.width(), measure=measure))
        for n, pieces in enumerate(pages, 1):
            number += 1
            if wanted and number not in wanted:
                continue
            if turns_pages or not painter.isActive():
                device.setPageOrientation(layout.orientation())
            if not (device.newPage() if painter.isActive() else painter.begin(device)):
                return False
            painter.save()
            sheet = device.pageLayout().paintRect(QPageLayout.Unit.Inch).size() * _DPI
            fit = min(1.0, sheet.width() / size.width(), sheet.height() / size.height())
            painter.scale(fit * device.logicalDpiX() / _DPI, fit * device.logicalDpiY() / _DPI)
            _paint_frame(painter, handout, size, f"Page {n} of {len(pages)}")
            for piece in pieces:
                _paint_piece(painter, piece)
            painter.restore()
    return painter.isActive() and painter.end()


def _require_main_thread() -> None:
    if threading.current_thread() is not threading.main_thread():
        raise RuntimeError("Pages are laid out on the main thread alone. A job uses gui.printing.pdf_process.")


def _font(pixels: int, *, is_bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font().family())
    font.setPixelSize(pixels)
    font.setBold(is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _laid_out(block: str, width: float, measure: QImage) -> QTextDocument:
    document = QTextDocument()
    document.documentLayout().setPaintDevice(measure)
    document.setUseDesignMetrics(True)
    document.setDefaultFont(_font(12))
    document.setDefaultStyleSheet(STYLE_SHEET)
    document.setDocumentMargin(0)
    document.setHtml(block)
    document.setTextWidth(width)
    return document


def _paint_frame(painter: QPainter, handout: Handout, size: QSizeF, page: str) -> None:
    bottom, right = Qt.AlignmentFlag.AlignBottom, Qt.AlignmentFlag.AlignRight
    head, foot = QRectF(0, 0, size.width(), _HEADER - 22), QRectF(0, size.height() - _FOOTER, size.width(), _FOOTER)
    painter.setPen(QPen(QColor("black"), 2))
    painter.drawLine(QPointF(0, _HEADER - 16), QPointF(size.width(), _HEADER - 16))
    painter.setFont(_font(13))
    painter.drawText(head, bottom | right, handout.subtitle)
    room = head.width() - QFontMetricsF(_font(13)).horizontalAdvance(handout.subtitle) - 20
    title = QFontMetricsF(_font(22, is_bold=True)).elidedText(
        " ".join(handout.title.split()), Qt.TextElideMode.ElideRight, room
    )
    painter.setFont(_font(22, is_bold=True))
    painter.drawText(head, bottom, title)
    painter.setFont(_font(10))
    painter.drawText(QRectF(0, 0, size.width(), _HEADER), right, " ".join(handout.caption.split()))
    page = f"{' '.join(handout.office.split())} \N{MIDDLE DOT} {page}" if handout.office else page
    logo = QImage.fromData(base64.b64decode(handout.logo)) if handout.logo else QImage()
    if not logo.isNull():
        shown = QSizeF(logo.size()).scaled(110, _FOOTER - 4, Qt.AspectRatioMode.KeepAspectRatio)
        left = size.width() - QFontMetricsF(_font(10)).horizontalAdvance(page) - shown.width() - 8
        painter.drawImage(QRectF(QPointF(left, size.height() - shown.height()), shown), logo)
    painter.drawText(foot, bottom, handout.footnote)
    painter.drawText(foot, bottom | right, page)


def _paint_piece(painter: QPainter, piece: Piece) -> None:
    context = QAbstractTextDocumentLayout.PaintContext()
    context.clip = piece.part.adjusted(1, 1, -1, -1)  # leaves out the rows and cells that only touch it
    context.palette = QPalette(QColor("white"))
    painter.save()
    painter.translate(0, _HEADER + piece.top - piece.part.top())
    painter.setClipRect(piece.part)
    piece.document.documentLayout().draw(painter, context)
    painter.restore()
