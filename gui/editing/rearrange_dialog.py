"""Shows what a move of many visits would cost, break and leave out, before it is made."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QButtonGroup, QCheckBox, QRadioButton, QTextBrowser, QVBoxLayout, QWidget

from core.actions.lasting import make_regular
from core.actions.rearranging import Misfits, Outcome, tried
from core.actions.result import RefusedError, Result
from core.actions.rounds import Rearrangement, Share
from core.actions.suiting import hours_to_suit, limits_against
from core.model.diary.project import Project
from core.model.wanted.keys import Occurrence
from core.model.words import counted, listed
from core.planners.checked_plan import as_it_stands
from core.planners.edits import place_in
from gui import theme
from gui.document import Document
from gui.selection import selection_of
from gui.widgets.basics import Dialog, column, label, row
from storage.formats.pages import text as escaped
from storage.reports.wording.flight_news import everyones_flight_news
from storage.reports.wording.schedule import Schedule

_PAUSE = 120  # milliseconds, so that the arrow keys can pass over a list without each line being tried
_CHOICES = {
    Misfits.STAY: "&Leave those where they are",
    Misfits.UNPLANNED: "&Unplan those",
    Misfits.EXCEPTIONS: "Move those all the same, as &exceptions",
}


class Chooser(QWidget):
    changed = Signal()

    def __init__(self, prompt: str = "") -> None:
        """`prompt` is shown until something is chosen."""
        super().__init__()
        self.prompt, self.body = prompt, QVBoxLayout(self)
        self.body.setContentsMargins(0, 0, 0, 0)
        self.setMaximumWidth(360)

    def wanted(self) -> Rearrangement | None:
        raise NotImplementedError


class RearrangeDialog(Dialog):
    def __init__(self, parent: QWidget, document: Document, title: str, chooser: Chooser) -> None:
        super().__init__(parent, title, "Do it")
        self._document, self.chooser, self._basis = document, chooser, document.project
        self._wanted: Rearrangement | None = None
        self.outcome: Outcome | None = None
        self._tried_at = document.now
        self.headline, self.account = label(is_bold=True, wraps=True), QTextBrowser()
        self.headline.setMinimumHeight(2 * self.fontMetrics().lineSpacing() + 4)
        self.account.setAccessibleName("What it would do")
        self.hours, self.lasts = (
            QCheckBox("Change their &hours to suit"),
            QCheckBox("And from &now on, on those weekdays"),
        )
        self.misfits, self._group = {each: QRadioButton(text) for each, text in _CHOICES.items()}, QButtonGroup(self)
        for choice in self.misfits.values():
            self._group.addButton(choice)
        self.misfits[Misfits.STAY].setChecked(True)
        self._soon = QTimer(self, singleShot=True, interval=_PAUSE)
        self._soon.timeout.connect(self._try)
        self._group.buttonClicked.connect(self._try)
        self.frees, self.limits = QCheckBox(), QCheckBox("Move their Earliest and Latest &dates too")
        for box in (self.hours, self.frees, self.limits, self.lasts):
            box.clicked.connect(self._try)
        chooser.changed.connect(self._on_choice)
        right = column(
            self.headline, self.account, *self.misfits.values(), self.limits, self.hours, self.frees, self.lasts
        )
        self.body.addLayout(both := row(chooser, right))
        both.setStretch(0, 2)
        both.setStretch(1, 3)
        self.resize(580 + chooser.maximumWidth(), 500)
        self._on_choice()
        self._try()
        (chooser if chooser.maximumWidth() else self.yes).setFocus()

    def carry_out(self) -> None:
        """Shows the dialog. What was moved stays selected."""
        document = self._document
        if not (self.is_accepted() and (outcome := self.outcome) and self._wanted):
            return
        if document.project is not self._basis:
            document.warned.emit("The plan or the data has changed meanwhile. Nothing is moved. Try it again.")
            return
        fate = "is unplanned" if self.misfits[Misfits.UNPLANNED].isChecked() else "stays as it was"
        left = self._left_behind(outcome).items()
        stayed, result = [f"{document.name_of(v)} did not fit, and {fate}. {why}" for v, why in left], outcome.result
        people = {each.visit: next(iter(self._newcomers(each.visit)), "") for each in self._wanted.placings}
        document.apply(replace(result, notes=(*stayed, *result.notes)))
        document.said.emit(f"{self.headline.text()}.")
        here = (visit for visit in outcome.moved if visit in document.checked.problem.visit)
        document.select(selection_of(document.checked, (Share(visit, people.get(visit, "")) for visit in here)))

    def accept(self) -> None:
        """Nothing is done that has not been shown. A visit may have begun while the dialog stood open."""
        shown, is_pending = self.outcome, self._soon.isActive()
        if is_pending or self._document.now != self._tried_at:
            self._try()
        if not is_pending and shown and self.outcome and _in_brief(shown) == _in_brief(self.outcome):
            super().accept()

    def _left_behind(self, outcome: Outcome) -> dict[str, str]:
        return {visit: why for visit, why in outcome.misfits.items() if visit not in outcome.moved}

    def _newcomers(self, visit: str) -> list[str]:
        place, was = self.outcome and self.outcome.places.get(visit), self._document.checked.plan.team(visit)
        return [name for name in place.team if name not in was] or list(place.team) if place else []

    def _made_lasting(self, result: Result) -> Result:
        moved = self.outcome.moved if self.outcome else ()
        keys = [key for key in map(self._document.key_of, moved) if isinstance(key, Occurrence)]
        people = {name for visit in moved for name in self._newcomers(visit)}
        if not keys:
            return result
        lasting = make_regular(result.project, self._document.now, keys, people=people)
        return Result(f"{result.label} from now on", lasting.project, (*result.notes, *lasting.notes))

    def _on_choice(self) -> None:
        checked, self._wanted = self._document.checked, self.chooser.wanted()
        placings = self._wanted.placings if self._wanted else ()
        wanted = self._wanted or Rearrangement("")
        needs_hours = bool(hours_to_suit(self._document.project, checked, wanted.with_hours_changed(True), placings))
        freed = hours_to_suit(
            self._document.project, checked, replace(wanted, changes_hours=False, frees_the_giver=True), placings
        )
        givers = listed(dict.fromkeys(name for name, _ in freed), most=2).replace("&", "&&")
        self.frees.setText(f"Take those hours o&ff the rota of {givers}")
        self.frees.setVisible(bool(freed) and not wanted.is_a_swap)
        self.frees.setChecked(self.frees.isChecked() and bool(freed) and not wanted.is_a_swap)
        self.limits.setVisible(bool(limits_against(checked, placings)))
        self.hours.setVisible(needs_hours)
        self.hours.setChecked(needs_hours and wanted.changes_hours)
        handed_over = (
            each.visit for each in placings if each.not_with or not set(each.team) <= set(checked.plan.team(each.visit))
        )
        can_last = any(checked.problem.visit[visit].slot for visit in handed_over)
        self.lasts.setVisible(can_last)
        self.lasts.setChecked(can_last and self.lasts.isChecked())
        self.misfits[Misfits.STAY].setChecked(True)
        self.headline.setText("Working it out…")
        self.account.clear()
        self._soon.start()

    def _try(self) -> None:
        document, self.outcome, refusal = self._document, None, ""
        self._soon.stop()
        misfits = next(each for each, choice in self.misfits.items() if choice.isChecked())
        if self._wanted:
            QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
            try:
                wanted = replace(
                    self._wanted,
                    changes_hours=self.hours.isChecked(),
                    frees_the_giver=self.frees.isChecked(),
                    moves_limits=self.limits.isChecked(),
                )
                self._basis, self._tried_at = document.project, document.now
                self.outcome = tried(document.project, document.now, wanted, misfits, document.checked)
                if self.lasts.isChecked():
                    self.outcome = replace(self.outcome, result=self._made_lasting(self.outcome.result))
            except RefusedError as error:
                refusal = str(error)
            finally:
                QGuiApplication.restoreOverrideCursor()
        outcome = self.outcome
        is_placed = bool(self._wanted and any(each.team or each.not_with for each in self._wanted.placings))
        for choice in self.misfits.values():
            choice.setVisible(is_placed and bool(outcome and (outcome.misfits or misfits is not Misfits.STAY)))
        if self._wanted and any(each.not_with for each in self._wanted.placings):  # there is nobody to make one for
            self.misfits[Misfits.EXCEPTIONS].hide()
        self.headline.setText(self._headline(outcome) if outcome else refusal or self.chooser.prompt)
        self.account.setHtml("".join(self._sections(outcome)) if outcome else "")
        self.yes.setText("Do it all the same" if outcome and (outcome.broken or outcome.wasted) else "Do it")
        self.yes.setEnabled(bool(outcome and (outcome.moved or (outcome.misfits and misfits is Misfits.UNPLANNED))))

    def _headline(self, outcome: Outcome) -> str:
        asked, moved = len({*outcome.moved, *outcome.misfits, *outcome.barred}), len(outcome.moved)
        if outcome.result.project is self._basis or not (moved or outcome.misfits):
            if len(outcome.misfits) > 1 and self._wanted and self._wanted.is_a_swap:
                return "Nothing can be swapped while the visits that do not fit stay. Try another choice below."
            return "None of them can go there." if asked else "There is nothing to change."
        count = counted(moved, "visit")
        if self._wanted and not any(each.day for each in self._wanted.placings) and not self._wanted.leaving:
            count = f"{moved:,} placed anew"
        elif moved < asked:
            count = f"only {moved:,} can go" if moved else "none can go"
        parts = "" if count in outcome.result.label else count, self._document.money(outcome.extra, signed=True)
        return f"{outcome.result.label}: {', '.join(filter(None, parts))}"

    def _sections(self, outcome: Outcome) -> Iterator[str]:
        colors, name_of = theme.colors(), self._document.name_of
        yield _section("Breaks these rules", outcome.broken, colors.bad)
        yield _section("Wastes these bookings", outcome.wasted, colors.bad)
        behind = self._left_behind(outcome)
        left = [_with_its_reason(name_of(v), why) for v, why in behind.items() if v not in outcome.knocked_on]
        if outcome.knocked_on:
            left.append(f"That leaves no room for {listed(map(name_of, sorted(outcome.knocked_on)), most=4)}.")
        yield _section(
            "Does not fit, and " + ("is unplanned" if self.misfits[Misfits.UNPLANNED].isChecked() else "stays"),
            left,
            colors.warning,
        )
        if behind and self.misfits[Misfits.EXCEPTIONS].isChecked():
            yield _section(
                "Not even as an exception", ["There is no day or time at which to put those."], colors.warning
            )
        yield _section(
            "Cannot be moved",
            (_with_its_reason(name_of(visit), why) for visit, why in outcome.barred.items()),
            colors.warning,
        )
        yield _section("With that", outcome.result.notes, colors.text)
        yield _section("Moves", self._moves(outcome), colors.text)
        yield _section("Flights and nights", self._travel_news(outcome.result.project), colors.text)

    def _travel_news(self, after: Project) -> list[str]:
        """Of the days shown, and of each other week that visits go to."""
        document, before = self._document, self._basis
        if after is before or not self.outcome or not any(each.goes_on_trips for each in document.problem.employees):
            return []
        days = (place.start.date() for place in self.outcome.places.values())
        weeks = sorted({after.around(day).problem.first_day for day in days if day not in after.shown.days})
        news = list[str]()
        for was, now in ((before, after), *((before.at(first, 7), after.at(first, 7)) for first in weeks)):
            schedule = Schedule(as_it_stands(now.week, now.plan))
            news += everyones_flight_news(schedule, as_it_stands(was.week, was.plan).plan, document.style)
        return news

    def _moves(self, outcome: Outcome) -> Iterator[str]:
        document, style = self._document, self._document.style
        for visit in sorted(
            outcome.moved, key=lambda v: (v in outcome.places and outcome.places[v].start.timestamp(), v)
        ):
            was, place = place_in(document.checked.plan, visit), outcome.places.get(visit)
            site = document.checked.problem.visit[visit].site
            if place is None:
                yield f"{document.name_of(visit)}: unplanned"
                continue
            day = style.day(was.start) if was and was.start.date() != place.start.date() else ""
            time = style.time(was.start) if was and style.time(was.start) != style.time(place.start) else ""
            before = f" (was {' '.join(filter(None, (day, time)))})" if day or time else ""
            yield f"{style.day(place.start.date())} {style.time(place.start)}{before}, {site}: {listed(place.team)}"


def _with_its_reason(name: str, why: str) -> str:
    """Most of the checker's sentences name the visit themselves."""
    return why if name in why else f"{name}: {why}"


def _in_brief(outcome: Outcome) -> tuple[object, ...]:
    return outcome.moved, outcome.misfits.keys(), outcome.broken, outcome.wasted


def _section(title: str, lines: Iterable[str], color: str) -> str:
    body = "".join(f'<p style="margin: 0 0 3px 0">{escaped(line)}</p>' for line in lines)
    return body and f'<p style="margin: 6px 0 3px 0; color: {color}"><b>{title}</b></p>{body}'
