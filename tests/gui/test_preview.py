"""The print preview, where upright and wide pages are mixed."""

from pypdf import PdfReader
from PySide6.QtGui import QPageLayout
from PySide6.QtPrintSupport import QPrintPreviewWidget

from gui.printing import dialogs
from storage.formats.pages import Handout

MIXED = [Handout("Itinerary", "", ("<p>Monday</p>",)), Handout("Bookings", "", ("<p>Flight</p>",), is_wide=True)]


def test_the_preview_keeps_itineraries_upright_and_the_printer_still_turns_a_wide_page(qtbot, tmp_path):
    printer = dialogs._printer("Week")
    qtbot.addWidget(preview := QPrintPreviewWidget(printer))
    preview.paintRequested.connect(lambda target: dialogs._print(target, MIXED))
    preview.updatePreview()
    assert (preview.pageCount(), preview.orientation()) == (2, QPageLayout.Orientation.Portrait)
    printer.setOutputFileName(str(tmp_path / "week.pdf"))
    preview.print_()
    assert [page.mediabox.width > page.mediabox.height for page in PdfReader(tmp_path / "week.pdf").pages] == [
        False,
        True,
    ]
