"""The part of the dialog for many visits in which the scheduler says where they are to go."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QTreeWidget, QTreeWidgetItem

from core.actions import rounds
from core.actions.rounds import Rearrangement, Share
from core.model.planning.absence import stretches_of
from core.model.planning.eligibility import may_attend
from core.model.wanted.rota import hours_text
from core.model.wanted.visit import Visit
from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from core.rules.workday import Workday, outings
from gui.document import Document
from gui.editing.rearrange_dialog import Chooser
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
        stretches = [(start + by, end + by) for start, end in rounds.time_taken_by(self._checked, shares)]
        others = (each.name for each in self._checked.problem.staff if [each.name] != holders)
        visits = [self._checked.problem.visit[visit] for visit in rounds.visits_of(shares)]
        present = ((visit.id, self._checked.plan.attendance.get(visit.id)) for visit in visits)
        firsts = {visit: own[0][1] for visit, own in present if own}  # a long visit counts by its first day
        times = {v: (s.start.replace(tzinfo=None) + by, s.end.replace(tzinfo=None) + by) for v, s in firsts.items()}
        self._planned = len(times)
        self._prospects = {other: _prospects(self._checked, visits, times, stretches, other) for other in others}
        if swaps and len(holders) == 1:
            self._prospects = {other: self._both_ways(holders[0], other) for other in self._prospects}
        for other in sorted(self._prospects, key=lambda other: self._prospects[other][: 2 if swaps else 3]):
            item = QTreeWidgetItem(self.people, [other, self._prospects[other].words])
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

    def _both_ways(self, holder: str, other: str) -> "_Prospects":
        """In a swap, the holder must also be able to take the other's visits."""
        problem, own = self._checked.problem, self._prospects[other]
        theirs = (problem.visit[share.visit] for share in rounds.in_the_same_hours(self._checked, self._shares, other))
        barred = sum(not may_attend(problem, problem.employee[holder], visit.but(employees=())) for visit in theirs)
        words = f"{own.words}, {barred} not for {holder.split()[0]}" if barred else own.words
        return own._replace(barred=own.barred + barred, words=words)

    def wanted(self) -> Rearrangement | None:
        """Their hours are changed from the start for a swap, and for someone who is not at work then."""
        if not (chosen := self.people.selectedItems()):
            return None
        name = chosen[0].text(0)
        if self.swaps.isChecked():
            return rounds.swapping(self._checked, self._shares, name).with_hours_changed(True)
        is_away = 0 < self._prospects[name].off == self._planned
        return rounds.giving(self._checked, self._shares, name, self._day).with_hours_changed(is_away)


class _Prospects(NamedTuple):
    """How many of the visits someone is off for and may not take, and how many they have then. Less is better."""

    off: int
    barred: int
    busy: int
    words: str


def _prospects(
    checked: CheckedPlan, visits: list[Visit], times: dict[str, _Stretch], stretches: list[_Stretch], name: str
) -> _Prospects:
    """`times` has those of the planned visits, and `stretches` the hours that they stand for."""
    problem, employee = checked.problem, checked.problem.employee[name]

    def meets(own: _Stretch, others: Iterable[_Stretch]) -> bool:
        return any(opens < own[1] and own[0] < closes for opens, closes in others)

    hours: dict[bool, list[_Stretch]] = {False: [], True: []}
    for day in {start.date() - timedelta(n) for start, _ in times.values() for n in (0, 1)} & set(problem.days):
        for (opens, closes), is_off in stretches_of(problem, name, day):
            midnight = datetime.combine(day, time())
            hours[is_off].append((midnight + timedelta(seconds=opens), midnight + timedelta(seconds=closes)))
    off = [
        own
        for own in times.values()
        if not any(a <= own[0] and own[0] + (own[1] - own[0]) / 2 <= b for a, b in hours[False])
    ]
    steps = checked.plan.itinerary[name].steps if name in checked.plan.itinerary else ()
    then = [s for s in steps if meets((s.start.replace(tzinfo=None), s.end.replace(tzinfo=None)), stretches)]
    busy, trips = len({step.visit for step in then if step.visit}), outings(rounds.shifts_of(checked, name))
    away = ((days[0].steps[0].start, days[-1].steps[-1].end) for days in trips if _is_a_trip(days))
    is_away = any(meets((start.replace(tzinfo=None), end.replace(tzinfo=None)), stretches) for start, end in away)
    barred = sum(not may_attend(problem, employee, visit.but(employees=())) for visit in visits)
    if off and len(off) == len(times):
        days = {start.date() for start, _ in off}
        spans = [
            each.span
            for day in days & set(problem.days)
            for each in stretches_of(problem, name, day)
            if not each.is_off
        ]
        elsewhen = f"Works {hours_text(spans)}" if len(days) == 1 and spans else "Not working"
        words = ["Time off" if any(meets(own, hours[True]) for own in off) else elsewhen]
    else:
        words = ["On a trip" * is_away, counted(busy, "visit") if busy else "Free" * (bool(times) and not is_away)]
        words += [f"off for {len(off)}" * bool(off)]
    words += [f"may not take {'any' if barred == len(visits) else barred}" * bool(barred)]
    return _Prospects(len(off), barred, busy + is_away, ", ".join(filter(None, words)).capitalize())


def _is_a_trip(days: Sequence[Workday]) -> bool:
    return days[0].date != days[-1].date or any(leg.is_flight for day in days for leg in day.legs)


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
        if len({start.date() for start, _ in rounds.time_taken_by(self._checked, shares)}) > 1:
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
