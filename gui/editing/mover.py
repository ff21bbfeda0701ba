"""Carry a visit from one place to another, by mouse or by keyboard, within a view or between two."""

from collections.abc import Callable, Sequence
from datetime import date

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QWidget

from core.actions.placing import Target, obstacle_to_moving, tried_move
from core.actions.result import RefusedError
from core.actions.rounds import visits_of
from core.model.words import counted
from core.planners.edits import Slot
from gui.document import Document, Selection
from gui.jobs import PREPARING, Jobs
from gui.widgets.basics import ask, label, tell

_QUIET_MILLISECONDS = 300
_PREPARED_FROM = 500  # visits. For fewer, the first move is quick anyway


class Mover(QObject):
    changed = Signal()
    dropped_many = Signal(object, object)  # the Target from which the selection was taken, and the one where it is put

    def __init__(self, window: QWidget, document: Document, jobs: Jobs) -> None:
        super().__init__(window)
        self._window, self._document, self._jobs = window, document, jobs
        self.visit = self.holder = ""
        self.many: Target | None = None  # where the selection was taken hold of, if several visits are carried
        self.slots: dict[tuple[str, date], Slot] = {}
        self.target: Target | None = None
        self._zones: dict[QWidget, Callable[[QPoint], Target | None]] = {}
        self._pressed: tuple[str, str, date | None, QPoint] | None = None
        self._hint = label("", "floating")
        self._hint.setParent(window)
        self._hint.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._hint.hide()
        document.changed.connect(self.put_back)
        self._quiet = QTimer(self, singleShot=True, interval=_QUIET_MILLISECONDS)
        self._quiet.timeout.connect(self._get_ready)
        for signal in (document.changed, document.selected, jobs.busy_changed):
            signal.connect(self._quiet.start)

    def _get_ready(self) -> None:
        """Once the changes have paused, and only while visits can be seen to be moved. A move of many needs none."""
        if len(self._document.shares) > 1:
            return
        is_free = not (self._jobs.is_busy or self._jobs.is_preparing) and any(zone.isVisible() for zone in self._zones)
        if is_free and self._document.project.plan and len(self._document.project.week.visits) >= _PREPARED_FROM:
            self._document.prepare_plan_editor()

    def add_zone(self, widget: QWidget, target_at: Callable[[QPoint], Target | None]) -> None:
        """A widget that visits can be dragged from and to. It calls `press` when one is pressed."""
        self._zones[widget] = target_at
        widget.installEventFilter(self)
        (widget.parentWidget() or widget).installEventFilter(self)

    def press(self, visit: str, holder: str, where: QPoint, day: date | None = None) -> None:
        self._pressed = visit, holder, day, where

    def is_free(self) -> bool:
        """If not, the status bar says why."""
        if self._jobs.is_busy or self._jobs.is_preparing:
            self._document.said.emit("Wait for the planning to end, or stop it." if self._jobs.is_busy else PREPARING)
            return False
        return True

    def can_change(self, visit: str) -> bool:
        if not self.is_free():
            return False
        if (obstacle := obstacle_to_moving(self._document.project, self._document.now, visit)) and visit:
            self._document.said.emit(obstacle)
        return not obstacle

    def pick_up(self, visit: str, holder: str, day: date | None = None) -> None:
        """With all that is selected, if the visit is among that."""
        document = self._document
        if len(visits := visits_of([*document.shares])) > 1 and visit in visits:
            if self.is_free():
                self.visit, self.holder, self.many = visit, holder, Target(holder, day)
        elif self.can_change(visit):
            found = document.plan_editor(visit).slots(document.bench(visit).plan, visit, holder)
            self.slots = {(name, slot.day): slot for slot in reversed(found) for name in slot.employees}
            self.visit, self.holder = visit, holder
        if self.visit:
            document.said.emit(f"Moving {self._carried()}. Drop it, or go to a day and press Enter. Esc puts it back.")
            self.changed.emit()

    def _carried(self) -> str:
        if self.many:
            return counted(len(visits_of([*self._document.shares])), "visit")
        return self._document.name_of(self.visit)

    def aim(self, target: Target | None) -> None:
        if target != self.target:
            self.target = target
            self.changed.emit()

    def put_back(self) -> None:
        self._hint.hide()
        if self.visit:
            self.visit, self.many, self.slots, self.target, self._pressed = "", None, {}, None, None
            self._document.said.emit("")
            self.changed.emit()

    def drop(self) -> None:
        visit, holder, many, target = self.visit, self.holder, self.many, self.target
        self.put_back()
        if many and target:
            self.dropped_many.emit(many, target)
        elif visit and target:
            self.move(visit, holder, target)

    def move(self, visit: str, holder: str, target: Target) -> None:
        """A move that breaks a rule, wastes a booking or holds up a long visit is asked about first."""
        document = self._document
        if not self.can_change(visit) or not (target.day or visit in document.checked.plan.attendance):
            return
        try:
            at_hand = document.checked, lambda: document.plan_editor(visit)
            move = tried_move(document.project, document.now, visit, holder, target, at_hand)
        except RefusedError as refusal:
            tell(self._window, f"{document.name_of(visit)} is not moved.", str(refusal))
            return
        if not self.is_wanted(move.broken, move.wasted, move.pushed):
            return
        document.apply(move.result)
        document.said.emit(f"{move.result.label}: {document.money(move.extra, signed=True)}.")
        document.select(Selection(visit, target.employee, day=target.day))

    def is_wanted(self, broken: Sequence[str], wasted: Sequence[str], held_up: Sequence[str]) -> bool:
        """Asks about each kind of harm that there is."""
        harms = (
            (broken, "That breaks a rule.", "Keep it as an exception"),
            (wasted, "That wastes a booking.", "Do it all the same"),
            (held_up, "That holds up a visit of several days.", "Do it all the same"),
        )
        return all(ask(self._window, title, "\n".join(harm), yes) for harm, title, yes in harms if harm)

    def verdict(self, target: Target) -> str:
        if not target.day:
            return "Leave unplanned"
        if self.many:
            return f"{target.employee}, {self._document.style.day(target.day)}"
        document, slot = self._document, self.slots.get((target.employee, target.day))
        if target.start is not None:
            return f"{target.employee} at {document.style.time(document.checked.problem.time_of(target.start))}"
        return (
            f"{document.style.time(slot.start)}, {document.money(slot.extra, signed=True)}" if slot else "Does not fit"
        )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Show:
            self._quiet.start()
        if isinstance(event, QKeyEvent) and self.visit and event.key() == Qt.Key.Key_Escape:
            self.put_back()
            return True
        if not (isinstance(event, QMouseEvent) and self._pressed and watched in self._zones):
            return False
        where = event.globalPosition().toPoint()
        if event.type() == QEvent.Type.MouseButtonRelease:
            self._pressed = None
            if self._hint.isVisible():
                self.drop()
        elif event.type() == QEvent.Type.MouseMove:
            self._drag(*self._pressed, where)
            return True
        return False

    def _drag(self, visit: str, holder: str, day: date | None, since: QPoint, where: QPoint) -> None:
        if not self.visit and (where - since).manhattanLength() >= QApplication.startDragDistance():
            self.pick_up(visit, holder, day)
            self._pressed = self._pressed if self.visit else None
        if not self.visit:
            return
        zones = (z for z in self._zones if z.isVisible() and z.rect().contains(z.mapFromGlobal(where)))
        self.aim(next((self._zones[zone](zone.mapFromGlobal(where)) for zone in zones), None))
        self._hint.setText(f"{self._carried()}: {self.verdict(self.target)}" if self.target else self._carried())
        self._hint.adjustSize()
        self._hint.move(self._window.mapFromGlobal(where) + QPoint(14, 16))
        self._hint.show()
        self._hint.raise_()
