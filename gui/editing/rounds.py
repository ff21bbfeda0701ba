"""What can be done with many visits at once, and the ways to select them from the menu."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from core.actions import rounds
from core.actions.placing import Target
from core.actions.rounds import Share
from core.actions.swaps import Extent, swapping
from core.model.planning.filter import Filter
from core.model.wanted.areas import area_of
from core.model.words import counted, folded, listed
from core.planners.edits import placing_in
from gui.document import Document
from gui.editing.choosers import DayChooser, Fixed, PersonChooser
from gui.editing.lasting import LastingDialog, series_visits
from gui.editing.mover import Mover
from gui.editing.rearrange_dialog import Chooser, RearrangeDialog
from gui.jobs import Jobs
from gui.selection import selection_of
from gui.widgets.basics import action


class _Whole(NamedTuple):
    title: str
    extent: Extent
    around: Callable[[Share], list[Share]]


class RoundActions:
    def __init__(self, window: QWidget, document: Document, jobs: Jobs, mover: Mover) -> None:
        self._window, self._document, self._jobs, self._mover = window, document, jobs, mover
        self.give = action(window, "&Give to…", self._give, "Ctrl+G", "account-arrow-right-outline")
        self.swap = action(window, "S&wap…", self._swap, "Ctrl+Shift+G", "swap-horizontal")
        self.to_a_day = action(window, "To another &day…", self._to_a_day, "Ctrl+D", "calendar-arrow-right")
        self.plan = action(window, "Plan &just these…", self._plan, "Ctrl+J", "auto-fix")
        self.lasting = action(window, "From now o&n…", self._make_lasting, "Ctrl+Shift+D", "repeat")
        self.area = action(window, "Put in an area…", self._give_an_area, "", "vector-polygon")
        self.moves = [self.give, self.swap, self.to_a_day, self.plan, self.lasting]
        self.select, self.more = QMenu("&Select", window), action(window, "&More\tCtrl+A", self._select_more)
        self._wholes = (
            _Whole("&Shift", Extent.SHIFTS, lambda share: rounds.shift_with(document.checked, share)),
            _Whole("&Day", Extent.DAYS, partial(self._on_its_day, rounds.day_of)),
            _Whole("&Trip", Extent.SHIFTS, partial(self._on_its_day, rounds.trip_on)),
            _Whole("&Week", Extent.WEEK, lambda share: rounds.week_of(document.checked, share.employee)),
        )
        self.select.addActions([action(window, each.title, partial(self._widen, each)) for each in self._wholes])
        self.select.addAction(self.more)
        mover.dropped_many.connect(self._drop)
        for signal in (document.selected, document.changed, jobs.busy_changed):
            signal.connect(self._update)
        self._update()

    @property
    def _shares(self) -> list[Share]:
        return list(self._document.shares)

    def _update(self) -> None:
        document, shares = self._document, [] if self._jobs.is_busy else self._shares
        holders, has_colleagues = rounds.holders_of(shares), len(document.problem.employees) > 1
        for item in (self.to_a_day, self.plan):
            item.setEnabled(bool(shares))
        self.give.setEnabled(bool(shares) and (has_colleagues or not holders))
        self.swap.setEnabled(has_colleagues and len(holders) in (1, 2))
        self.lasting.setEnabled(bool(shares and series_visits(document)))
        self.area.setEnabled(bool(self._sites()) and not self._jobs.is_busy)
        for item in self.select.actions():
            item.setEnabled(bool(holders) or (item is self.more and document.project.plan is not None))

    def _on_its_day(self, whole: Callable[..., list[Share]], share: Share) -> list[Share]:
        checked = self._document.checked
        return whole(checked, share.employee, placing_in(checked.problem, checked.plan, share.visit).day)

    def _widen(self, whole: _Whole) -> bool:
        """Whether that selected more."""
        document, found = self._document, dict[Share, None]()
        for share in (share for share in self._shares if share.employee):
            found |= {} if share in found else dict.fromkeys(whole.around(share))
        new = [share for share in found if share not in document.shares and document.palette.shows(share.visit)]
        if new:
            document.select(selection_of(document.checked, [*self._shares, *new])._replace(extent=whole.extent))
        return bool(new)

    def _select_more(self) -> None:
        """From a visit to its shift, its day, its trip, its week, and then to all that is shown."""
        document = self._document
        if not any(map(self._widen, self._wholes)):
            weeks = (share for name in document.palette.employees for share in rounds.week_of(document.checked, name))
            document.select(selection_of(document.checked, (s for s in weeks if document.palette.shows(s.visit))))

    def _ask(self, title: str, chooser: Chooser) -> None:
        self._document.follow_the_clock()
        if self._mover.is_free():
            RearrangeDialog(self._window, self._document, title, chooser).carry_out()

    def _give(self) -> None:
        self._ask("Give to", PersonChooser(self._document, self._shares))

    def _swap(self) -> None:
        document, shares = self._document, self._shares
        is_a_pair = len(rounds.holders_of(shares)) == 2
        pair = Fixed(swapping(document.checked, shares).with_hours_changed(True)) if is_a_pair else None
        self._ask("Swap", pair or PersonChooser(document, shares, swaps=True))

    def _to_a_day(self) -> None:
        self._ask("To another day", DayChooser(self._document, self._shares))

    def _plan(self) -> None:
        self._ask("Plan just these", Fixed(rounds.planning_just(self._document.checked, self._shares)))

    def unplan(self) -> None:
        self._ask("Unplan", Fixed(rounds.unplanning(self._document.checked, self._shares)))

    def _drop(self, origin: Target, target: Target) -> None:
        document, shares = self._document, self._shares
        first = rounds.first_day_of(document.checked, shares)
        day = first + (target.day - origin.day) if first and origin.day and target.day else target.day
        if not target.day:
            if origin.employee:
                self.unplan()
        elif target.employee != origin.employee:
            self._ask("Give to", PersonChooser(document, shares, target.employee, None if day == first else day))
        elif day != first:
            self._ask("To another day", DayChooser(document, shares, day))

    def _make_lasting(self) -> None:
        if self._mover.is_free():
            LastingDialog(self._window, self._document).is_accepted()

    def _sites(self) -> list[str]:
        selection = self._document.selection
        names = selection.sites or [selection.site] * (not selection.visit)
        return [name for name in names if name in self._document.problem.site]

    def _give_an_area(self) -> None:
        problem, names = self._document.problem, self._sites()
        known, question = (
            Filter.choices(problem).area,
            f"The area of {counted(len(names), 'site')}. Empty takes it away.",
        )
        word, is_accepted = QInputDialog.getItem(self._window, "Put in an area", question, ["", *known])
        if is_accepted:
            area = next((each for each in known if folded(each) == folded(word)), " ".join(word.split()))
            sites = (replace(problem.site[name], area=area) for name in names)
            self._document.change_data(f"Set the area of {counted(len(names), 'site')}", problem.with_records(sites))
            self._say_who_has_none()

    def _say_who_has_none(self) -> None:
        problem = self._document.problem
        visited = {visit.site for visit in problem.visits}
        if lacking := [
            site.name for site in problem.sites if site.name in visited and not area_of(site, problem.settings)
        ]:
            self._document.said.emit(f"Without an area, and so open to everyone: {listed(lacking)}.")
