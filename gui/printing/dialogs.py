"""Print preview, and Print."""

from collections.abc import Callable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from PySide6.QtGui import QPaintEngine
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrintPreviewDialog, QPrintPreviewWidget
from PySide6.QtWidgets import QComboBox, QToolBar, QWidget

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


class DayChoice(NamedTuple):
    """The single days that can be printed in place of all of them."""

    names: Mapping[date, str]
    handouts_of: Callable[[date], Sequence[Handout]]
    chosen: date | None = None


def _day_box(dialog: QPrintPreviewDialog, days: DayChoice) -> QComboBox:
    box, bar, pages = QComboBox(), dialog.findChild(QToolBar), dialog.findChild(QPrintPreviewWidget)
    assert bar and pages
    box.setAccessibleName("Days to print")
    box.addItem("All days")
    for day, name in days.names.items():
        box.addItem(f"Only {name}", day)
        if day == days.chosen:
            box.setCurrentIndex(box.count() - 1)
    box.currentIndexChanged.connect(pages.updatePreview)
    bar.insertWidget(bar.actions()[0], box)  # first, where a narrow window does not fold it away
    return box


def preview(parent: QWidget, title: str, handouts: Sequence[Handout], days: DayChoice | None = None) -> bool:
    """Whether all of it was printed from the preview. Qt tells of printing by accepting the dialog."""
    printer = _printer(title)
    dialog = QPrintPreviewDialog(printer, parent)
    box = _day_box(dialog, days) if days else None

    def day() -> date | None:
        return box.currentData() if box else None

    def paint(target: QPrinter) -> None:
        _print(target, days.handouts_of(chosen) if days and (chosen := day()) else handouts)

    dialog.paintRequested.connect(paint)
    dialog.resize(parent.window().size() * 0.9)
    is_printed = bool(dialog.exec())
    dialog.deleteLater()
    return is_printed and _is_whole(printer) and not day()


def print_now(parent: QWidget, title: str, handouts: Sequence[Handout]) -> bool:
    printer = _printer(title)
    if is_wanted := bool(QPrintDialog(printer, parent).exec()):
        _print(printer, handouts)
    return is_wanted and _is_whole(printer)
