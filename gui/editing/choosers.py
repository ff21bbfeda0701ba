"""The part of the dialog for many visits in which the scheduler says where they are to go."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QTreeWidget, QTreeWidgetItem

from core.actions import rounds
from core.actions.rounds import Rearrangement, Share
from core.model.planning.absence import stretches_of
from core.model.planning.eligibility import may_attend
from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from gui.document import Document
from gui.editing.rearranging import Chooser
from gui.widgets.basics import label

_Stretch = tuple[datetime, datetime]


class Fixed(Chooser):
    """There is nothing to choose."""

    def __init__(self, wanted: Rearrangement) -> None:
        super().__init__()
        self._wanted = wanted
        self.setMaximumWidth(0)

    def wanted(self) -> Rearrangement:
        return self._wanted


class PersonChooser(Chooser):
    def __init__(
        self,
        document: Document,
        shares: Sequence[Share],
        name: str = "",
        day: date | None = None,
        *,
        swaps: bool = False,
    ) -> None:
        """Those who could best take the visits come first. `day` is another one for the first of the visits."""
        super().__init__("Choose who gets them.")
        self._checked, self._shares, self._day = document.checked, shares, day
        self.people, self.swaps = QTreeWidget(), QCheckBox("&Swap for what they have in those hours")
        self.people.setHeaderLabels(["Employee", "In those hours"])
        self.people.setRootIsDecorated(False)
        self.people.setAccessibleName("Employees")
        holders, first = rounds.holders_of(shares), rounds.first_day_of(self._checked, shares)
        by = day - first if day and first else timedelta()
        stretches = [(start + by, end + by) for start, end in rounds.stretches_of(self._checked, shares)]
        others = (each.name for each in self._checked.problem.staff if [each.name] != holders)
        self._prospects = {other: _prospects(self._checked, shares, stretches, other) for other in others}
        for other in sorted(self._prospects, key=lambda other: self._prospects[other][0][: 2 if swaps else 3]):
            item = QTreeWidgetItem(self.people, [other, self._prospects[other][1]])
            if other == name:
                self.people.setCurrentItem(item)
        self.people.resizeColumnToContents(0)
        self.swaps.setChecked(swaps)
        self.body.addWidget(self.people)
        if len(holders) == 1 and not day:
            self.body.addWidget(self.swaps)
        self.people.itemSelectionChanged.connect(self.changed)
        self.swaps.toggled.connect(self.changed)
        self.setFocusProxy(self.people)

    def wanted(self) -> Rearrangement | None:
        """Their hours are changed from the start for a swap, and for someone who is not at work then."""
        if not (chosen := self.people.selectedItems()):
            return None
        name = chosen[0].text(0)
        if self.swaps.isChecked():
            return rounds.swapping(self._checked, self._shares, name).with_hours_changed(True)
        is_away = bool(self._prospects[name][0][0])
        return rounds.giving(self._checked, self._shares, name, self._day).with_hours_changed(is_away)


def _prospects(
    checked: CheckedPlan, shares: Sequence[Share], stretches: list[_Stretch], name: str
) -> tuple[tuple[int, int, int], str]:
    """How far they are away, unqualified and busy, and that in words."""
    problem, employee = checked.problem, checked.problem.employee[name]

    def is_then(start: datetime, end: datetime) -> bool:
        return any(
            opens < end.replace(tzinfo=None) and start.replace(tzinfo=None) < closes for opens, closes in stretches
        )

    days = {day for day in problem.days if is_then(datetime.combine(day, time()), datetime.combine(day, time.max))}
    hours = [
        each.is_off
        for day in days
        for each in stretches_of(problem, name, day)
        if is_then(*(datetime.combine(day, time()) + timedelta(seconds=seconds) for seconds in each.span))
    ]
    visits = [problem.visit[visit] for visit in rounds.visits_of(shares)]
    barred = sum(not may_attend(problem, employee, visit) for visit in visits)
    steps = checked.plan.itinerary[name].steps if name in checked.plan.itinerary else ()
    busy = sum(bool(step.visit) and is_then(step.start, step.end) for step in steps)
    away = 0 if not days or not all(hours) else 2 if hours else 1
    words = (counted(busy, "visit") if busy else "Free" * bool(days), "Not working", "Time off")[away]
    unfit = "" if not barred else "not qualified" if barred == len(visits) else f"not qualified for {barred}"
    return (away, barred, busy), ", ".join(filter(None, (words, unfit))).capitalize()


class DayChooser(Chooser):
    def __init__(self, document: Document, shares: Sequence[Share], day: date | None = None) -> None:
        super().__init__("Choose the day, in any week.")
        self._checked, self._shares = document.checked, shares
        self._first = rounds.first_day_of(self._checked, shares)
        self._is_chosen, shown = day is not None, day or self._first or self._checked.problem.first_day
        self.calendar = QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday)
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.calendar.setSelectedDate(QDate(shown.year, shown.month, shown.day))
        self.calendar.selectionChanged.connect(self._choose)
        self.calendar.clicked.connect(self._choose)
        self.body.addWidget(self.calendar)
        if len({start.date() for start, _ in rounds.stretches_of(self._checked, shares)}) > 1:
            self.body.addWidget(
                label("This is the day of the first. The others follow it as now.", "muted", wraps=True)
            )
        self.setFocusProxy(self.calendar)

    def _choose(self) -> None:
        self._is_chosen = True
        self.changed.emit()

    def wanted(self) -> Rearrangement | None:
        picked = self.calendar.selectedDate()
        day = date(picked.year(), picked.month(), picked.day())
        return rounds.giving(self._checked, self._shares, day=day) if self._is_chosen else None
