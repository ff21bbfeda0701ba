"""When the day goes wrong: say what has happened, see the proposals as differences, and accept one."""

from dataclasses import replace
from datetime import datetime, time, timedelta

from PySide6.QtCore import QDateTime
from PySide6.QtWidgets import QComboBox, QDateTimeEdit, QFormLayout, QSpinBox, QWidget

from core.actions.planning import accept
from core.actions.replanning import News, Way, sick_leave, ways_to_replan, with_news
from core.actions.result import RefusedError, Result
from core.model.clock import MINUTE
from core.model.wanted.employee import TimeOff
from core.model.wanted.journeys import Journey
from core.model.wanted.names import undated_name_of
from core.model.wanted.transport import Booking
from core.model.wanted.visit import Status
from core.model.words import counted, listed
from core.planners.checked_plan import checked
from core.planners.edits import missed_connections, with_exceptions
from core.planners.progress import ProgressListener
from gui.document import Document
from gui.editing.proposal import Choice, ProposalDialog
from gui.editing.proposal_words import Option
from gui.jobs import Jobs
from gui.widgets.basics import Dialog, label, tell
from storage.reports.office.to_book import to_book

_NOBODY, _NONE = "Nobody", "None"
_FAR_AHEAD = timedelta(hours=1)


class TodayDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Replan from now", "Propose")
        self._document, checked = document, document.checked
        first, last = checked.problem.first_midnight, datetime.combine(checked.problem.days[-1], time(23, 59))
        now = document.now
        self.now = QDateTimeEdit(calendarPopup=True)
        self.now.setDisplayFormat("ddd d MMM yyyy, HH:mm")
        self.now.setDateTimeRange(QDateTime(first), QDateTime(last))
        morning = datetime.combine(document.selection.day or first.date(), time(7))
        self.now.setDateTime(QDateTime(now if first <= now <= last else morning))
        self.sick, self.overrunning, self.cancelled = QComboBox(), QComboBox(), QComboBox()
        self.sick.addItems([_NOBODY, *(employee.name for employee in checked.problem.staff)])
        self.sick_days = QSpinBox(minimum=1, maximum=60, suffix=" days")
        self.sick_days.setSpecialValueText("The rest of the day")
        self.minutes = QSpinBox(minimum=5, maximum=600, singleStep=5, value=30, suffix=" min")
        form = QFormLayout()
        for title, field in {
            "It is now": self.now,
            "Who is sick": self.sick,
            "For": self.sick_days,
            "Which visit overruns": self.overrunning,
            "By": self.minutes,
            "Which visit is cancelled": self.cancelled,
        }.items():
            form.addRow(title, field)
        if checked.problem.settings.time_zones:
            form.insertRow(1, "", label("Each traveller's own clock is taken to show this.", "muted", scale=0.9))
        self.flight, self.delay = QComboBox(), QSpinBox(minimum=0, maximum=1440, singleStep=15, suffix=" min late")
        self.delay.setSpecialValueText("Cancelled")
        self._flights = [Journey(each.rows) for each in to_book(document.schedule) if each.first.is_ticket]
        self._planes: list[tuple[Journey, Booking]] = []  # those that the box lists
        self.missed = label("", "bad", wraps=True)
        if self._flights:
            form.addRow("Which flight is disrupted", self.flight)
            form.addRow("It is", self.delay)
        new = len(checked.new_visits)
        urgent = (
            f"{counted(new, 'new visit')} will be fitted in where there is room."
            if new
            else "Add urgent visits first, with Visit > New visit."
        )
        self.body.addWidget(
            label(f"What has started stays, and the rest changes as little as it can. {urgent}", wraps=True)
        )
        self.body.addLayout(form)
        self.ahead = label("", "muted", wraps=True)
        self.body.addWidget(self.ahead)
        self.body.addWidget(self.missed)
        for update in (self._list_visits, self._list_planes, self._tell_of_the_clock):
            self.now.dateTimeChanged.connect(update)
            update()
        self.flight.currentIndexChanged.connect(self._tell_of_a_missed_connection)
        self.delay.valueChanged.connect(self._tell_of_a_missed_connection)
        self._tell_of_a_missed_connection()
        self.setMinimumWidth(480)

    @property
    def moment(self) -> datetime:
        return datetime.fromisoformat(self.now.dateTime().toString("yyyy-MM-ddTHH:mm"))

    def _tell_of_the_clock(self) -> None:
        now, style = self._document.now, self._document.style
        self.ahead.setVisible(self.moment - now > _FAR_AHEAD)
        self.ahead.setText(
            f"By the clock it is only {style.day(now.date())} {style.time(now)}. This replan changes nothing before "
            "the time above, but booking and Find a slot go by the clock."
        )

    def _list_visits(self) -> None:
        checked, now = self._document.checked, self._document.checked.problem.moment(self.moment)
        times = {
            v: [checked.problem.moment(t) for t in (present[0][1].start, present[-1][1].end)]
            for v, present in checked.plan.attendance.items()
            if checked.problem.visit[v].status is Status.OPEN
        }
        under_way = [visit for visit, (start, end) in times.items() if start < now <= end]
        for box, visits in ((self.overrunning, under_way), (self.cancelled, [v for v in times if times[v][0] >= now])):
            box.clear()
            box.addItem(_NONE, "")
            for visit in sorted(visits, key=lambda visit: (times[visit], visit)):
                start, style = checked.problem.time_of(times[visit][0]), self._document.style
                name = undated_name_of(checked.problem.visit[visit], with_its_site=True)
                what = f"{name} ({listed(checked.plan.team(visit))})"
                box.addItem(f"{style.day(start.date())} {style.time(start)}, {what}", visit)

    def _list_planes(self) -> None:
        """Those of today and later. The chosen one stays chosen."""
        chosen, style = self.flight.currentText(), self._document.style
        self.flight.clear()
        self._planes = [(j, t) for j in self._flights for t in j.tickets if t.times[1].date() >= self.moment.date()]
        self.flight.addItem(_NONE)
        for _, ticket in self._planes:
            when = f"{style.day(ticket.times[0].date())} {style.time(ticket.times[0])}"
            self.flight.addItem(
                f"{ticket.employee}, {when}, {ticket.origin} to {ticket.destination} {ticket.number}".strip()
            )
        self.flight.setCurrentText(chosen)

    def _disruption(self) -> tuple[Journey, Booking, timedelta] | None:
        n = self.flight.currentIndex() - 1
        return (*self._planes[n], timedelta(minutes=self.delay.value())) if n >= 0 else None

    def _tell_of_a_missed_connection(self) -> None:
        disruption = self._disruption()
        lost = missed_connections(self._document.problem, *disruption) if disruption else []
        names = [journey.employee for journey in lost]
        self.missed.setVisible(bool(names))
        self.missed.setText(f"{listed(names)} will miss a connection, and another flight is planned." if names else "")

    def absence(self) -> TimeOff | None:
        if not self.sick.currentIndex():
            return None
        return sick_leave(
            self._document.checked.problem.employee[self.sick.currentText()], self.moment, self.sick_days.value()
        )

    def news(self) -> News:
        overrunning, cancelled = (
            self._document.key_of(box.currentData()) for box in (self.overrunning, self.cancelled)
        )
        return News(overrunning, self.minutes.value() * MINUTE, cancelled, self._disruption())


def replan_today(parent: QWidget, document: Document, jobs: Jobs) -> None:
    dialog = TodayDialog(parent, document)
    if dialog.is_accepted():
        try:
            informed = with_news(document.project, document.now, dialog.news(), dialog.moment)
        except RefusedError as refusal:
            tell(parent, "Nothing is replanned.", str(refusal))
            return
        _propose(parent, document, jobs, informed, dialog.moment, dialog.absence())


def _propose(
    parent: QWidget, document: Document, jobs: Jobs, informed: Result, now: datetime, absence: TimeOff | None
) -> None:
    """`informed` has the news, and the plan that is still to be mended."""
    project, basis, clock = informed.project, document.project, document.now
    assert project.plan
    before = checked(project.week, project.plan)

    def work(listener: ProgressListener) -> list[Way]:
        return ways_to_replan(project, now, absence, listener=replace(listener, wants_plans=False), clock=clock)

    def option(way: Way) -> Option:
        assert way.result.checked
        return Option(document, way.result.checked, way.result.notes, way.proposal, way.result.project, now)

    def propose(ways: list[Way]) -> None:
        if document.project is not basis:
            tell(parent, "The project has changed while it was being replanned.", "Nothing is replanned. Try again.")
            return
        options = list(map(option, ways))
        dialog = ProposalDialog(parent, before, options)
        choice = dialog.choice()
        if choice is Choice.ACCEPT:
            result, asks = ways[dialog.chosen].result, options[dialog.chosen].asks()
            document.apply(replace(result, notes=(*informed.notes, *asks, *result.notes)))
        elif choice is Choice.EXCEPTION:
            try:
                excepted = accept(informed.label, project, clock, with_exceptions(before)).project
            except RefusedError as refusal:
                tell(parent, "Nothing is replanned.", str(refusal))
            else:
                _propose(parent, document, jobs, replace(informed, project=excepted), now, absence)

    jobs.run("Replan from now", work, propose)
