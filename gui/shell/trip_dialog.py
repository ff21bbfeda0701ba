"""The question about trips and evenings, before the first plan and from the Plan menu."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox, QLayout, QRadioButton, QSpinBox, QWidget

from core.model.clock import DAY, HOUR, MINUTE
from core.model.wanted.trip_answer import TripAnswer, Trips
from core.planners.preparing.trip_question import TripQuestion
from gui.document import Document
from gui.widgets.basics import STRETCH, Dialog, column, label, row, tell
from gui.widgets.clock import ClockEdit
from storage.formats.style import Style
from storage.reports.wording import trip_words
from storage.spreadsheets.values.kind import BadValueError

_TITLE = "Trips and evenings"
_WAYS = {
    Trips.FLY: "People &fly, and stay overnight",
    Trips.DRIVE: "People &drive, and stay overnight",
    Trips.NO: "People come &home every night",
}
_WIDTH = 640  # pixels


class TripDialog(Dialog):
    def __init__(self, parent: QWidget, question: TripQuestion, style: Style, yes: str) -> None:
        super().__init__(parent, _TITLE, yes)
        self._question, self._style, answer = question, style, question.suggested()
        self.ways = {trips: QRadioButton(text) for trips, text in _WAYS.items()}
        self.flights = QSpinBox(minimum=2, maximum=28, value=answer.flights)
        self.nights = QSpinBox(minimum=1, maximum=6, value=answer.nights)
        self.longest_day = QSpinBox(minimum=8, maximum=16, value=answer.longest_day // HOUR)
        self.longest_day.setAccessibleName("Hours a day")
        self.flights.setAccessibleName("Flights a week")
        self.nights.setAccessibleName("Nights a week")
        self.travel_from = ClockEdit(style, answer.travel_from, "Travel from", (0, 12 * HOUR))
        self.travel_until = ClockEdit(style, answer.travel_until, "Travel until", (13 * HOUR, DAY - MINUTE))
        self.sunday = QCheckBox("People may set out on &Sunday afternoon, so the week begins on Sunday")
        self.evenings = QCheckBox("The working day, and &evenings only where a visit is booked for one, until")
        self.evenings.setChecked(bool(answer.works_evenings))
        self.evenings_until = ClockEdit(style, answer.evenings_until, "Evenings until", (13 * HOUR, DAY - MINUTE))
        self._has_own_evenings = False
        self.evenings_until.textEdited.connect(lambda: setattr(self, "_has_own_evenings", True))
        self._flights_unit, self._monday = label("flights and"), label(wraps=True)
        self._others = label("", "muted", wraps=True)
        self._limits = column(
            row(label("At most"), self.flights, self._flights_unit, self.nights, label("nights a week"), STRETCH),
            row(label("Travel between"), self.travel_from, label("and"), self.travel_until, STRETCH),
            row(label("Days of at most"), self.longest_day, label("hours, with their travel"), STRETCH),
        )
        self._lay_out()
        for trips, way in self.ways.items():
            way.setChecked(trips is answer.trips)
        for way in self.ways.values():
            way.toggled.connect(self._show_way)
        self.evenings.toggled.connect(self.evenings_until.setEnabled)
        self.evenings_until.setEnabled(self.evenings.isChecked())
        self._show_way()
        self.yes.setFocus()

    @property
    def answer(self) -> TripAnswer:
        answer = self._suggested()
        if self._question.asks_about_trips:
            answer = replace(
                answer,
                flights=self.flights.value(),
                nights=self.nights.value(),
                travel_from=self.travel_from.seconds(),
                travel_until=self.travel_until.seconds(),
                longest_day=self.longest_day.value() * HOUR,
                sets_out_on_sunday=self.sunday.isChecked(),
            )
        if self._question.asks_about_evenings:
            until = self.evenings_until.seconds()
            answer = replace(answer, works_evenings=self.evenings.isChecked(), evenings_until=until)
        return answer

    def accept(self) -> None:
        try:
            _ = self.answer
        except BadValueError as error:
            tell(self, "That time cannot be used.", str(error))
            return
        super().accept()

    def _suggested(self) -> TripAnswer:
        return self._question.suggested(next((trips for trips, way in self.ways.items() if way.isChecked()), None))

    def _lay_out(self) -> None:
        question = self._question
        details = column(self._limits, self._others, self._monday, self.sunday)
        details.setContentsMargins(0, 8, 0, 10)
        far = label(trip_words.far_finding(question), is_bold=True, wraps=True)
        late = label(trip_words.evening_finding(question, self._style), is_bold=True, wraps=True)
        local = trip_words.local_changes(question)
        later = "What you have filled in under Employees and Settings stays. Plan > Trips and evenings asks again."
        parts = {
            column(far, *self.ways.values(), details): question.asks_about_trips,
            column(late, row(self.evenings, self.evenings_until, STRETCH)): question.asks_about_evenings,
            label(f"{local} {later}".strip(), "muted", wraps=True): True,
        }
        for part, is_shown in parts.items():
            self.body.addWidget(part)
            part.setFixedWidth(max(_WIDTH, part.minimumSizeHint().width()))
            part.setVisible(is_shown)
        self.body.setSpacing(12)
        if layout := self.layout():
            layout.setSizeConstraint(QLayout.SizeConstraint.SetFixedSize)

    def _show_way(self) -> None:
        question, answer = self._question, self._suggested()
        self._limits.setVisible(answer.stays_away)
        for part in (self.flights, self._flights_unit):
            part.setVisible(answer.trips is Trips.FLY)
        self._others.setText(trip_words.other_limits(question, answer))
        self._monday.setText(trip_words.monday_finding(question, answer))
        for note in (self._others, self._monday):
            note.setVisible(bool(note.text()))
        if not self._has_own_evenings:
            self.evenings_until.show_time(answer.evenings_until)
        self.sunday.setChecked(answer.sets_out_on_sunday)
        self.sunday.setVisible(answer.stays_away and question.can_begin_on_sunday)


def ask_about_trips(parent: QWidget, document: Document, *, is_reopened: bool = False) -> bool:
    """Asks only where there is a need, unless it is reopened. False: the question was cancelled."""
    project = document.project
    question = TripQuestion(project.week, are_days_fixed=bool(project.diary.planned_days), is_reopened=is_reopened)
    if not question.is_needed:
        return True
    dialog = TripDialog(parent, question, document.style, "Save" if is_reopened else "Plan")
    if not dialog.is_accepted():
        return False
    document.change_data(_TITLE, question.answered(document.problem, dialog.answer))
    return True
