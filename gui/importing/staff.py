"""The small form that makes one list of addresses enough to plan."""

from PySide6.QtWidgets import QFormLayout, QLineEdit, QSpinBox, QWidget

from core.model.words import counted
from gui.document import Document
from gui.locale import typing_conventions
from gui.tables.editors import editor_for, text_in
from gui.tables.readings import Readings
from gui.widgets.basics import STRETCH, Dialog, label, row
from storage.spreadsheets.columns import EMPLOYEES
from storage.spreadsheets.edits import EditError
from storage.spreadsheets.staff import with_staff


class StaffDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Who does the visits?", "Add them", "Not now")
        self._document = document
        self.count, self.days = QSpinBox(minimum=1, maximum=500), QLineEdit("Mon-Fri")
        self.start = editor_for(EMPLOYEES.column["start"], document.problem)
        self.start.setPlaceholderText("An address, a town or a site. Empty: at their first visit")
        self.opens, self.closes = QLineEdit("08:00"), QLineEdit("17:00")
        self._readings = Readings(self, document, EMPLOYEES, {"work_from": self.opens, "work_to": self.closes})
        self.problem = label("", "bad", wraps=True)
        form = QFormLayout()
        form.addRow("How many people?", row(self.count, STRETCH))
        form.addRow("Where do they start?", self.start)
        form.addRow("On which days?", self.days)
        form.addRow("At which hours?", row(self.opens, label("to"), self.closes, STRETCH))
        visits = counted(len(document.problem.visits), "visit")
        self.body.addWidget(label(f"The project has {visits} and no employees.", is_bold=True))
        self.body.addLayout(form)
        self.body.addWidget(label("Their names, skills and homes can be changed later under Employees.", "muted"))
        self.body.addWidget(self.problem)
        self.setMinimumWidth(580)

    def accept(self) -> None:
        self._readings.show()
        texts = {"works_on": self.days.text(), "min_rest": "11"}
        texts |= {"work_from": self.opens.text(), "work_to": self.closes.text()}
        try:
            start = text_in(self.start).strip()
            project = with_staff(self._document.project, self.count.value(), start, texts, typing_conventions())
        except EditError as error:
            self.problem.setText(str(error))
            return
        self._document.change("Add employees", project)
        super().accept()


def ask_for_staff(parent: QWidget, document: Document) -> None:
    if document.problem.visits and not document.problem.employees:
        StaffDialog(parent, document).is_accepted()
