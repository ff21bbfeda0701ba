"""The part of the dialog for many visits in which the scheduler says where they are to go."""

from collections.abc import Iterable, Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from PySide6.QtCore import QDate, QSignalBlocker, Qt
from PySide6.QtWidgets import QCalendarWidget, QCheckBox, QComboBox, QTreeWidget, QTreeWidgetItem

from core.actions import rounds
from core.actions.rounds import Rearrangement, Share
from core.actions.swaps import Extent, Stretch, extents_of, in_the_same_time, likely_extent, swapping, time_taken_by
from core.model.planning.absence import stretches_of
from core.model.planning.eligibility import may_attend
from core.model.wanted.rota import hours_text
from core.model.wanted.visit import Visit
from core.model.words import counted
from core.planners.checked_plan import CheckedPlan
from core.rules.workday import Workday, outings
from gui.document import Document
from gui.editing.rearrange_dialog import Chooser
from gui.widgets.basics import STRETCH, label, row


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
        self._holders, self._prospects = rounds.holders_of(shares), dict[str, _Prospects]()
        self.people, self.swaps, self.extent = QTreeWidget(), QCheckBox("&Swap for what they have"), QComboBox()
        self.people.setHeaderLabels(["Employee", "At that time"])
        self.people.setRootIsDecorated(False)
        self.people.setAccessibleName("Employees")
        self.swaps.setChecked(swaps and len(self._holders) == 1)
        self.body.addWidget(self.people)
        if len(self._holders) == 1 and not day:
            self._offer_extents(document)
            self.body.addLayout(row(self.swaps, self.extent, STRETCH))
        self._list_people(name)
        self.people.itemSelectionChanged.connect(self.changed)
        for signal in (self.swaps.toggled, self.extent.currentIndexChanged):
            signal.connect(self._on_another_kind)
        self.setFocusProxy(self.people)

    def _offer_extents(self, document: Document) -> None:
        """It starts at what was clicked: a name is a week, though its visits may take up two days."""
        checked, shares, style = self._checked, self._shares, document.style
        for extent in extents_of(checked, shares):
            stretches = list(time_taken_by(checked, shares, extent))
            is_one_day = len({start.date() for start, _ in stretches}) == 1
            words = {
                Extent.VISITS: "during these visits",
                Extent.HALF_DAYS: "in the afternoon" if stretches and stretches[0][0].hour else "in the morning",
                Extent.SHIFTS: "in these shifts",
                Extent.DAYS: "all that day" if is_one_day else "on these days",
                Extent.WEEK: "all week",
            }[extent]
            is_by_the_clock = len(stretches) == 1 and extent in (Extent.VISITS, Extent.SHIFTS)
            self.extent.addItem(f"at {style.times(*stretches[0])}" if is_by_the_clock else words, extent)
        wanted = (document.selection.extent, likely_extent(checked, shares), Extent.VISITS)
        self.extent.setCurrentIndex(next(n for n in map(self.extent.findData, wanted) if n >= 0))
        self.extent.setAccessibleName("The time to swap")

    @property
    def _name(self) -> str:
        """Empty for nobody, and for anyone else."""
        return next((item.data(0, Qt.ItemDataRole.UserRole) or "" for item in self.people.selectedItems()), "")

    def _on_another_kind(self) -> None:
        with QSignalBlocker(self.people):
            self._list_people(self._name)
        self.changed.emit()

    def _list_people(self, chosen: str) -> None:
        checked, shares, swaps = self._checked, self._shares, self.swaps.isChecked()
        first = rounds.first_day_of(checked, shares)
        by = self._day - first if self._day and first else timedelta()
        taken = time_taken_by(checked, shares, self.extent.currentData() if swaps else Extent.SHIFTS)
        stretches = [(start + by, end + by) for start, end in taken]
        visits = [checked.problem.visit[visit] for visit in rounds.visits_of(shares)]
        present = ((visit.id, checked.plan.attendance.get(visit.id)) for visit in visits)
        firsts = {visit: own[0][1] for visit, own in present if own}  # a long visit counts by its first day
        times = {v: (s.start.replace(tzinfo=None) + by, s.end.replace(tzinfo=None) + by) for v, s in firsts.items()}
        others = (each.name for each in checked.problem.staff if [each.name] != self._holders)
        self._prospects = {other: _prospects(checked, visits, times, stretches, other) for other in others}
        if swaps:
            self._prospects = {other: self._both_ways(other) for other in self._prospects}
        self.extent.setEnabled(swaps)
        self.people.clear()
        if self._holders and len(self._prospects) > 1 and not (swaps or self._day):
            QTreeWidgetItem(self.people, ["Anyone else", "Whoever suits each best"])
        for other, own in sorted(self._prospects.items(), key=lambda each: each[1].rank(counts_busy=not swaps)):
            item = QTreeWidgetItem(self.people, [other, own.words])
            item.setData(0, Qt.ItemDataRole.UserRole, other)
            if other == chosen:
                self.people.setCurrentItem(item)
        self.people.resizeColumnToContents(0)

    def _both_ways(self, other: str) -> "_Prospects":
        """In a swap, the holder must also be able to take the other's visits."""
        problem, own, holder = self._checked.problem, self._prospects[other], self._holders[0]
        shares = in_the_same_time(self._checked, self._shares, other, self.extent.currentData())
        theirs = (problem.visit[share.visit].but(employees=()) for share in shares)
        barred = sum(not may_attend(problem, problem.employee[holder], visit) for visit in theirs)
        words = f"{own.words}, {barred} not for {holder.split()[0]}" if barred else own.words
        return own._replace(barred=own.barred + barred, words=words)

    def wanted(self) -> Rearrangement | None:
        """Their hours are changed from the start for a swap, and for someone who is not at work then."""
        if not (name := self._name):
            return rounds.sharing_out(self._checked, self._shares) if self.people.selectedItems() else None
        if self.swaps.isChecked():
            return swapping(self._checked, self._shares, name, self.extent.currentData()).with_hours_changed(True)
        giving = rounds.giving(self._checked, self._shares, name, self._day)
        return giving.with_hours_changed(self._prospects[name].is_elsewhen)


class _Prospects(NamedTuple):
    """How many of the visits someone is off for and may not take, and how many they have then. Less is better."""

    off: int
    barred: int
    busy: int
    words: str
    is_elsewhen: bool  # they are off for all of them

    def rank(self, *, counts_busy: bool) -> tuple[int, ...]:
        """Hours can be changed, so they count for less than a rule."""
        return self.barred, self.off, self.busy * counts_busy


def _prospects(
    checked: CheckedPlan, visits: list[Visit], times: dict[str, Stretch], stretches: list[Stretch], name: str
) -> _Prospects:
    """`times` has those of the planned visits, and `stretches` the hours that they stand for."""
    problem, employee = checked.problem, checked.problem.employee[name]

    def meets(own: Stretch, others: Iterable[Stretch]) -> bool:
        return any(opens < own[1] and own[0] < closes for opens, closes in others)

    hours: dict[bool, list[Stretch]] = {False: [], True: []}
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
    if is_elsewhen := bool(off) and len(off) == len(times):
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
        words += [f"not at work for {len(off)} of them" * bool(off)]
    words += [f"may not take {'any' if barred == len(visits) else barred}" * bool(barred)]
    return _Prospects(len(off), barred, busy + is_away, ", ".join(filter(None, words)).capitalize(), is_elsewhen)


def _is_a_trip(days: Sequence[Workday]) -> bool:
    return days[0].date != days[-1].date or any(leg.is_flight for day in days for leg in day.legs)


class DayChooser(Chooser):
    def __init__(self, document: Document, shares: Sequence[Share], day: date | None = None) -> None:
        super().__init__("Choose the day, in any week.")
        self._checked, self._shares = document.checked, shares
        self._first = rounds.first_day_of(self._checked, shares)
        # A long visit in a day that was clicked may have begun before it.
        clicked = None if day or len(shares) == 1 else document.selection.day
        self._lead = clicked - self._first if clicked and self._first and self._first < clicked else timedelta()
        self._is_chosen, shown = day is not None, day or (self._first or self._checked.problem.first_day) + self._lead
        self.calendar = QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday)
        self.calendar.setVerticalHeaderFormat(QCalendarWidget.VerticalHeaderFormat.NoVerticalHeader)
        self.calendar.setSelectedDate(QDate(shown.year, shown.month, shown.day))
        self.calendar.selectionChanged.connect(self._choose)
        self.calendar.clicked.connect(self._choose)
        self.body.addWidget(self.calendar)
        if self._first and len({start.date() for start, _ in time_taken_by(self._checked, shares)}) > 1:
            what = f"What is on {document.style.day(self._first + self._lead)} goes to this day. The rest moves as far."
            self.body.addWidget(label(what, "muted", wraps=True))
        self.setFocusProxy(self.calendar)

    def _choose(self) -> None:
        self._is_chosen = True
        self.changed.emit()

    def wanted(self) -> Rearrangement | None:
        picked = self.calendar.selectedDate()
        day = date(picked.year(), picked.month(), picked.day())
        return rounds.giving(self._checked, self._shares, day=day - self._lead) if self._is_chosen else None
