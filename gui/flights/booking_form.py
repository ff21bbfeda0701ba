"""The form for a journey, a stay or a rental car. It says whether the booking fits the plan before it is saved."""

from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QComboBox, QFormLayout, QGridLayout, QLineEdit, QWidget

from core.model.diary.project import Project
from core.model.wanted.transport import Booking, BookingKind
from core.planners.edits import fit_of, with_tickets_in_the_plan
from gui.document import Document
from gui.tables.editors import Editor, editor_for, put_text, text_in
from gui.tables.model import conventions_in, text_of
from gui.tables.readings import Readings
from gui.widgets.basics import STRETCH, Dialog, button, label, row
from storage.reports.office.to_book import Purchase
from storage.spreadsheets.columns import BOOKINGS
from storage.spreadsheets.edits import EditError, deleted
from storage.spreadsheets.typed_bookings import with_typed_bookings

_PAUSE_MILLISECONDS = 250  # in typing, after which the verdict is renewed
_OF_A_PLANE = {"number": "Number", "origin": "From", "leaves": "Leaves", "destination": "To", "arrives": "Arrives"}
_OF_THE_WHOLE = {
    BookingKind.HOTEL: {
        "destination": "Town",
        "leaves": "Check-in",
        "arrives": "Check-out",
        "address": "Hotel and address",
        "price": "Price of the stay",
        "reference": "Reference",
    },
    BookingKind.CAR: {
        "origin": "Pick up at",
        "leaves": "Pick up",
        "destination": "Return at",
        "arrives": "Return",
        "address": "Rental desk",
        "price": "Price of the rental",
        "reference": "Reference",
    },
}
_OF_A_JOURNEY = {"price": "Fare for the whole journey", "reference": "Reference"}


class BookingForm(Dialog):
    """`planes` has the editors of each flight or train of a journey, and `editors` those of the whole."""

    def __init__(self, parent: QWidget, document: Document, purchase: Purchase) -> None:
        first = purchase.first
        super().__init__(parent, f"{first.employee}'s {first.kind}", "Save")
        self._document, self._purchase = document, purchase
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MILLISECONDS)
        self._pause.timeout.connect(self.show_verdict)
        self.planes: list[dict[str, Editor]] = []
        self._grid, form = QGridLayout(), QFormLayout()
        self.editors = {field: self._editor(field) for field in _OF_THE_WHOLE.get(first.kind, _OF_A_JOURNEY)}
        prices = [each.price for each in purchase.rows if each.price is not None]
        references = [each.reference for each in purchase.rows]
        reference = ", ".join(references) if len(set(references)) > 1 else first.reference
        whole = replace(first, price=sum(prices) if prices else None, reference=reference)
        for field, title in _OF_THE_WHOLE.get(first.kind, _OF_A_JOURNEY).items():
            put_text(self.editors[field], text_of(BOOKINGS.column[field], whole))
            form.addRow(title, self.editors[field])
        Readings(self, document, BOOKINGS, self.editors)
        self.add_change = button("Add a change of plane", self._add_change, "plus")
        self.remove_change = button("Remove the last", self._remove_change)
        if first.is_ticket:
            self._lay_out_journey()
        self.verdict, self.problem = label(wraps=True), label("", "bad", wraps=True)
        self.body.addLayout(form)
        for widget in (self.verdict, self.problem):
            self.body.addWidget(widget)
        self.body.addStretch()
        self.setMinimumWidth(760 if first.is_ticket else 520)
        (self.planes[0]["number"] if self.planes else self.editors["address"]).setFocus()
        self.show_verdict()

    def show_verdict(self) -> None:
        ends = (plane[field] for plane in self.planes for field in _OF_A_PLANE if field != "number")
        if len(self.planes) > 1 and not all(text_in(editor).strip() for editor in ends):
            self._say("Enter the airports and the times of each flight.", "")
            return
        try:
            project, rows = self._with_booking()
        except EditError as error:
            self._say("", str(error))
            return
        fit = fit_of(project, rows, self._document.now)
        self._say(*(("", "\n".join(fit)) if fit else ("It fits the plan.", "")))

    def accept(self) -> None:
        try:
            project, _ = self._with_booking()
        except EditError as error:
            self._say("", str(error))
            return
        self._document.change(f"Book a {self._purchase.first.kind}", with_tickets_in_the_plan(project))
        super().accept()

    def _say(self, good: str, bad: str) -> None:
        for widget, text in ((self.verdict, good), (self.problem, bad)):
            widget.setText(text)
            widget.setVisible(bool(text))
        self.layout().activate()  # type: ignore[union-attr]
        self.resize(self.width(), max(self.height(), self.heightForWidth(self.width())))

    def _lay_out_journey(self) -> None:
        style, window = self._document.style, self._purchase.window
        about = (
            "Enter the times on the ticket, each on its airport's clock. A time alone, such as 9:40, is on that day."
        )
        if window:
            first, last = (f"{style.time(when)} on {style.day(when.date())}" for when in window)
            about = f"Any flight fits that leaves after {first} and lands by {last}. {about}"
        self.body.addWidget(label(about, wraps=True))
        for n, title in enumerate(_OF_A_PLANE.values()):
            self._grid.addWidget(label(title, "muted"), 0, n)
        for n, stretch in enumerate((2, 1, 4, 1, 4)):
            self._grid.setColumnStretch(n, stretch)
        for ticket in self._purchase.rows:
            self._add_plane({field: text_of(BOOKINGS.column[field], ticket) for field in _OF_A_PLANE})
        self.body.addLayout(self._grid)
        self.body.addLayout(row(self.add_change, self.remove_change, STRETCH))

    def _editor(self, field: str) -> Editor:
        editor = editor_for(BOOKINGS.column[field], self._document.problem, self)
        changed = editor.currentTextChanged if isinstance(editor, QComboBox) else editor.textChanged
        changed.connect(lambda: self._pause.start())
        return editor

    def _add_plane(self, texts: dict[str, str]) -> None:
        self.planes.append({field: self._editor(field) for field in _OF_A_PLANE})
        for n, (field, editor) in enumerate(self.planes[-1].items()):
            put_text(editor, texts.get(field, ""))
            self._grid.addWidget(editor, len(self.planes), n)
        Readings(self, self._document, BOOKINGS, self.planes[-1])
        order = [*(editor for plane in self.planes for editor in plane.values()), *self.editors.values()]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)
        self.remove_change.setVisible(len(self.planes) > 1)

    def _add_change(self) -> None:
        """The new plane takes over the end of the journey. The airport and the times between are left to type."""
        last = self.planes[-1]
        self._add_plane({field: text_in(last[field]) for field in ("destination", "arrives")})
        for field in ("destination", "arrives"):
            put_text(last[field], "")
        stop, onward = last["destination"], self.planes[-1]["origin"]
        if isinstance(stop, QLineEdit) and isinstance(onward, QLineEdit):
            stop.textEdited.connect(onward.setText)
        stop.setFocus()

    def _remove_change(self) -> None:
        gone = self.planes.pop()
        for field in ("destination", "arrives"):
            put_text(self.planes[-1][field], text_in(gone[field]))
        for editor in gone.values():
            self._grid.removeWidget(editor)
            editor.deleteLater()
        self.remove_change.setVisible(len(self.planes) > 1)

    def _with_booking(self) -> tuple[Project, list[Booking]]:
        """The project with what is typed, and its new rows of Bookings.

        The fare stands on the first. As many references as there are planes, parted by commas, go one to each.
        """
        purchase, project = self._purchase, self._document.project
        if purchase.is_booked:
            project = deleted(project, BOOKINGS, [each.key for each in purchase.rows])
        whole = {field: text_in(editor) for field, editor in self.editors.items()}
        typed = [{field: text_in(editor) for field, editor in plane.items()} for plane in self.planes] or [{}]
        rows, references = [], [each.strip() for each in whole["reference"].split(",")]
        for n, texts in enumerate(typed):
            like = purchase.rows[min(n, len(purchase.rows) - 1)]
            price = {"price": "0" if whole["price"].strip() else ""} if n else {}
            kept = {"employee": like.employee, "kind": str(like.kind), "address": like.address}
            own = {"reference": references[n]} if len(references) == len(typed) else {}
            rows.append(kept | whole | texts | price | own)
        return with_typed_bookings(project, rows, purchase.first.days[0], conventions_in(self._document))
