"""From now on: the selected visits of series keep their people, or one of them gets its time."""

from datetime import time

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialogButtonBox, QSpinBox, QWidget

from core.actions.lasting import NewTime, end_regulars, fix_time, make_regular
from core.actions.regulars import regulars_of
from core.actions.result import RefusedError, Result
from core.actions.rounds import holders_of, visits_of
from core.model.clock import MINUTE, WEEKDAYS, seconds_of_day
from core.model.wanted.keys import Occurrence
from core.model.wanted.visit import Visit
from core.model.words import counted, listed
from gui.document import Document
from gui.widgets.basics import STRETCH, Dialog, ask, button, label, row, tell
from gui.widgets.clock import ClockEdit
from storage.spreadsheets.values.kind import BadValueError

_LONGEST_LEEWAY = 180  # minutes


def series_visits(document: Document) -> dict[Occurrence, Visit]:
    """Those of the selection that are planned."""
    keys, planned = document.project.shown.keys, (share for share in document.shares if share.employee)
    found = ((keys.get(name), document.checked.problem.visit[name]) for name in visits_of([*planned]))
    return {key: visit for key, visit in found if isinstance(key, Occurrence)}


class LastingDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "From now on", "Make it last")
        self._document, self._visits = document, series_visits(document)
        visits, self._people = list(self._visits.values()), holders_of([*document.shares])
        what = document.name_of(visits[0].id) if len(visits) == 1 else f"{counted(len(visits), 'visit')} of series"
        verb = "keeps" if len(self._people) == 1 else "keep"
        self.who = QCheckBox(
            f"{listed(self._people, most=3).replace('&', '&&')} {verb} {'it' if len(visits) == 1 else 'them'}"
        )
        self.who.setChecked(True)
        self.days = QComboBox()
        weekdays = [f"{WEEKDAYS[n]}s" for n in sorted({visit.date.weekday() for visit in visits if visit.date})]
        self.days.addItems([*([f"on {listed(weekdays, most=7)}"] if weekdays else []), "on every day that they work"])
        self.when, self.leeway = QCheckBox("It starts at"), QSpinBox(suffix=" min")
        self.leeway.setRange(0, _LONGEST_LEEWAY)
        self.leeway.setSingleStep(5)
        start = document.checked.plan.attendance[visits[0].id][0][1].start
        self.time = ClockEdit(document.style, seconds_of_day(start), "Its new start")
        self.time.textEdited.connect(lambda: self.when.setChecked(True))
        self.body.addWidget(label(what, is_bold=True, wraps=True))
        self.body.addLayout(row(self.who, self.days, STRETCH))
        self.body.addWidget(label("When they are off or have no room, someone else goes.", "muted", wraps=True))
        if len({key.series for key in self._visits}) == 1:
            self.who.setChecked(False)
            self.body.addLayout(row(self.when, self.time, label("give or take"), self.leeway, STRETCH))
            self.body.addWidget(
                label("That holds for every later visit of its series, on any day.", "muted", wraps=True)
            )
        if any(regulars_of(document.project, key, visit) for key, visit in self._visits.items()):
            self.end = button("&End the regulars", self._end)
            self.buttons.addButton(self.end, QDialogButtonBox.ButtonRole.ResetRole)
        for box in (self.who, self.when):
            box.toggled.connect(self._update)
        self._update()

    def _update(self) -> None:
        self.yes.setEnabled(self.who.isChecked() or self.when.isChecked())

    def accept(self) -> None:
        """What it does to the days that are planned is shown first, and again if a visit begins meanwhile."""
        shown: Result | None = None
        try:
            while (result := self._lasting()).notes and not (shown and shown.notes == result.notes):
                if not ask(self, f"{result.label}?", "\n".join(result.notes), "Make it last"):
                    return
                shown = result
        except (RefusedError, BadValueError) as refusal:
            tell(self, "Nothing is changed.", str(refusal))
            return
        self._document.apply(result)
        self._document.said.emit(f"{result.label}.")
        super().accept()

    def _lasting(self) -> Result:
        document, keys = self._document, sorted(self._visits)
        document.follow_the_clock()
        at = time(*divmod(self.time.seconds() // MINUTE, 60)) if self.when.isChecked() else None
        new = None if at is None else NewTime(at, self.leeway.value() * MINUTE)
        if new and not self.who.isChecked():
            return fix_time(document.project, document.now, keys[0], *new)
        return make_regular(
            document.project,
            document.now,
            keys,
            on_every_day=self.days.currentIndex() == self.days.count() - 1,
            people=self._people,
            new_time=new,
        )

    def _end(self) -> None:
        if self._document.do(end_regulars, list(self._visits)):
            super().accept()
