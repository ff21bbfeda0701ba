"""One scenario: its name and its list of changes."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QListWidget, QSpinBox, QWidget

from core.model.planning.problem import Problem
from core.model.wanted.names import full_name_of
from core.model.wanted.scenario import Change, ChangeKind, Scenario
from gui.widgets.basics import STRETCH, Dialog, button, row
from storage.reports.ahead.comparison import change_words

_KINDS = {
    "Train": ChangeKind.TRAIN,
    "Hire near": ChangeKind.HIRE,
    "Relocate": ChangeKind.RELOCATE,
    "Set the flight limit": ChangeKind.FLIGHTS,
    "Change the visits a week": ChangeKind.AVAILABILITY,
    "Fill spare capacity": ChangeKind.PULL_FORWARD,
    "Free fixed visits": ChangeKind.FREE,
}
_NUMBERS = {
    ChangeKind.TRAIN: (1, 9, "level "),
    ChangeKind.FLIGHTS: (0, 20, ""),
    ChangeKind.AVAILABILITY: (-99, 99, "by "),
}


class ScenarioDialog(Dialog):
    def __init__(self, parent: QWidget, problem: Problem, scenario: Scenario) -> None:
        super().__init__(parent, "Scenario", "Save")
        self._problem, self._changes = problem, list(scenario.changes)
        self.name, self.list = QLineEdit(scenario.name, placeholderText="Name"), QListWidget()
        self.kind, self.who, self.what, self.number = QComboBox(), QComboBox(), QComboBox(), QSpinBox()
        self.add = button("Add", self._add, "plus")
        self.kind.addItems(list(_KINDS))
        self.who.addItems(["Everyone", *problem.employee])
        self.what.setMinimumContentsLength(18)
        self.kind.currentIndexChanged.connect(self._offer)
        self.body.addWidget(self.name)
        self.body.addLayout(row(self.kind, self.who, self.what, self.number, STRETCH, self.add))
        self.body.addWidget(self.list)
        self.body.addLayout(row(STRETCH, button("Remove the change", self._remove)))
        self._offer()
        self._show()
        self.resize(720, 380)

    def edited(self) -> Scenario | None:
        if not self.is_accepted():
            return None
        return Scenario(self.name.text().strip() or change_words(self._changes[0], self._problem), tuple(self._changes))

    def _offer(self) -> None:
        kind, problem = _KINDS[self.kind.currentText()], self._problem
        places = {f"{site.city} ({site.name})" if site.city else site.name: site.name for site in problem.sites}
        fixed = [(full_name_of(visit), visit.id) for visit in problem.visits if visit.employees]
        options = {
            ChangeKind.TRAIN: [("Every skill", ""), *((name, name) for name in problem.skill_names)],
            ChangeKind.HIRE: sorted(places.items()),
            ChangeKind.RELOCATE: sorted(places.items()),
            ChangeKind.FREE: [("All of them", ""), *fixed],
        }.get(kind, [])
        self.what.clear()
        for text, value in options:
            self.what.addItem(text, value)
        self.what.setVisible(bool(options))
        self.who.setVisible(kind not in (ChangeKind.HIRE, ChangeKind.PULL_FORWARD, ChangeKind.FREE))
        least, most, prefix = _NUMBERS.get(kind, (0, 0, ""))
        self.number.setRange(least, most)
        self.number.setPrefix(prefix)
        self.number.setValue(1)
        self.number.setVisible(kind in _NUMBERS)

    def _add(self) -> None:
        who = self.who.currentText() if self.who.currentIndex() and not self.who.isHidden() else ""
        self._changes.append(
            Change(_KINDS[self.kind.currentText()], who, self.what.currentData() or "", self.number.value())
        )
        self._show()

    def _remove(self) -> None:
        del self._changes[self.list.currentRow() : self.list.currentRow() + 1]
        self._show()

    def _show(self) -> None:
        self.list.clear()
        self.list.addItems([change_words(change, self._problem) for change in self._changes])
        self.list.setCurrentRow(len(self._changes) - 1)
        self.yes.setEnabled(bool(self._changes))
