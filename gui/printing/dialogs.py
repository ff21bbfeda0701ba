"""Print preview, and Print."""

from collections.abc import Sequence

from PySide6.QtGui import QPaintEngine
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog
from PySide6.QtWidgets import QWidget

from gui.printing.pages import paint_handouts, usual_layout
from storage.formats.pages import Handout


def _printer(title: str) -> QPrinter:
    printer = QPrinter(QPrinter.PrinterMode.HighResolution)
    printer.setPageLayout(usual_layout())
    printer.setDocName(title)
    return printer


def _print(printer: QPrinter, handouts: Sequence[Handout]) -> None:
    """Qt's preview shows every sheet the way that the last one lies."""
    wanted = range(printer.fromPage(), printer.toPage() + 1) if printer.fromPage() else None
    is_a_preview = printer.paintEngine().type() == QPaintEngine.Type.Picture
    paint_handouts(printer, handouts, wanted, turns_pages=not is_a_preview)


def _is_whole(printer: QPrinter) -> bool:
    return not printer.fromPage()


def preview(parent: QWidget, title: str, handouts: Sequence[Handout]) -> bool:
    """Whether all of it was printed from the preview. Qt tells of printing by accepting the dialog."""
    printer = _printer(title)
    dialog = QPrintPreviewDialog(printer, parent)
    dialog.paintRequested.connect(lambda target: _print(target, handouts))
    dialog.resize(parent.window().size() * 0.9)
    is_printed = bool(dialog.exec())
    dialog.deleteLater()
    return is_printed and _is_whole(printer)


def print_now(parent: QWidget, title: str, handouts: Sequence[Handout]) -> bool:
    printer = _printer(title)
    if is_wanted := bool(QPrintDialog(printer, parent).exec()):
        _print(printer, handouts)
    return is_wanted and _is_whole(printer)
