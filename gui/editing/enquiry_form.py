"""What a new client asks for. The form saves nothing."""

from typing import NamedTuple

from PySide6.QtWidgets import QLabel, QWidget

from core.model.diary.project import Project
from core.model.words import folded
from gui.document import Document
from gui.tables.editors import put_text, text_in
from gui.tables.form import RecordDialog
from gui.widgets.basics import label
from storage.spreadsheets.columns import ADDRESS_COLUMNS, VISITS
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.sheet import Column

_ASKED = "site", "duration", "people", "needs", "priority", "date", "earliest_start", "latest_start", "repeat"
_ASKED_OF_THE_PLACE = "address", "city", "postcode"


class Enquiry(NamedTuple):
    with_client: Project
    name: str  # of the visit or the series
    typed: dict[str, str]  # by field, to fill the form again


class EnquiryForm(RecordDialog):
    def __init__(self, parent: QWidget, document: Document, typed: dict[str, str]) -> None:
        super().__init__(parent, document, VISITS)
        self.setWindowTitle("Try a new client")
        self.yes.setText("Find a slot")
        self.body.insertWidget(0, label("See who could go and when. Nothing is saved until you book.", wraps=True))
        self._enquiry: Enquiry | None = None
        headings = {self.editors["site"]: "Client *"} | {self.address[c.field]: c.heading for c in ADDRESS_COLUMNS}
        for editor, heading in headings.items():
            if isinstance(caption := self._form.labelForField(editor), QLabel):
                caption.setText(heading)
        for field, text in typed.items():
            put_text((self.editors | self.address)[field], text)
        self._show_rows()
        self.resize(640, 620)

    def enquiry(self) -> Enquiry | None:
        """Shows the form."""
        return self._enquiry if self.is_accepted() else None

    def _keep(self, project: Project) -> None:
        typed = {field: text_in(editor) for field, editor in (self.editors | self.address).items()}
        self._enquiry = Enquiry(project, self._key, typed)

    def _texts(self) -> dict[str, str]:
        """The visit is named after a client who is new."""
        texts, client = super()._texts(), self._new_site()
        is_free = folded(client) not in map(folded, self._document.problem.visit) and not self._document.key_of(client)
        return texts | {"id": client} if client and is_free and not texts.get("id") else texts

    def _filled_in(self) -> Project:
        if not text_in(self.editors["site"]).strip():
            raise EditError("Give the client's name.")
        project, client = super()._filled_in(), self._new_site()
        site = project.problem.site.get(client)
        if site and not (site.point or project.problem.street_map or project.problem.travel_tables):
            raise EditError("That place was not found. Give its town, or its coordinates under All fields.")
        return project

    def _is_asked(self, column: Column) -> bool:
        return column.field in _ASKED or bool(text_in(self.editors[column.field]))

    def _is_asked_of_the_site(self, field: str) -> bool:
        """From the start, until the name is that of a site that is known."""
        is_new = bool(self._new_site()) or not text_in(self.editors["site"]).strip()
        return is_new and (field in _ASKED_OF_THE_PLACE or self.more.isChecked() or bool(text_in(self.address[field])))
