"""A visit, a flight or a night as a card: its words, its size and its painting."""

from collections.abc import Iterator

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPen

from core.model.clock import length_text
from core.model.planning.plan import Step, StepKind
from core.model.wanted.visit import Status
from core.model.words import listed
from gui import theme
from gui.document import Document
from gui.widgets.basics import tooltip
from gui.widgets.table_view import LEFT
from storage.reports.itinerary.itineraries import travel_details
from storage.reports.wording.schedule import Entry, town

GAP = 3
_ICON = 14
_HELD = "Held: it was placed by hand, and planning leaves it there until you release it"


def has_card(step: Step) -> bool:
    return step.kind in (StepKind.VISIT, StepKind.NIGHT) or step.is_flight


def badges(document: Document, entry: Entry) -> Iterator[tuple[str, str]]:
    """Icons, each with its colour."""
    colors, plan, visit = theme.colors(), document.checked.plan, entry.visit
    if visit is None:
        return
    marks = (
        (visit.id in document.schedule.violations_at, "alert", colors.bad),
        (visit.id in document.fragile, "glass-fragile", colors.warning),
        (visit.status is Status.DONE, "check-circle", colors.good),
        (visit.status is Status.MISSED, "close-circle", colors.bad),
        (visit.status is Status.CANCELLED, "cancel", colors.muted),
        (plan.is_pinned(visit.id), "pin", colors.accent),
        (visit.id in plan.held and visit.status is Status.OPEN, "hand-back-right", colors.accent),
        (len(plan.team(visit.id)) > 1, "account-multiple", colors.muted),
        (visit.id in document.checked.problem.links_of, "link-variant", colors.muted),
        (visit.priority == 1, "flag", colors.muted),
    )
    yield from ((icon, color) for holds, icon, color in marks if holds)


def entry_tooltip(document: Document, entry: Entry) -> str:
    step, visit, site, style = entry.step, entry.visit, entry.site, document.style
    when = f"{entry.employee.name}, {style.day(entry.day)} {style.times(step.start, step.end)}"
    if not (visit and site):
        estimate = "The time is an estimate." if entry.leg and entry.leg.is_estimate else ""
        return tooltip(entry.title, [when, ", ".join(travel_details(document.schedule, entry, style)), estimate])
    fails = (
        f"Failed in {document.fragile[visit.id]:.0%} of the stress test's replays"
        if visit.id in document.fragile
        else ""
    )
    about = f"{visit.id}, {length_text(step.seconds)}, priority {visit.priority}"
    lines = [when, site.full_address, about, listed(map(str, visit.needs)), *entry.remarks, visit.notes, fails]
    return tooltip(
        site.name,
        [
            *lines,
            "Pinned" if document.checked.plan.is_pinned(visit.id) else "",
            _HELD if visit.id in document.checked.plan.held and visit.status is Status.OPEN else "",
            *document.schedule.violations_at.get(visit.id, ()),
        ],
    )


class Cards:
    def __init__(self, document: Document) -> None:
        self._document, self.is_compact = document, False
        self.lanes = 1  # cards side by side, in a wide day
        self._bold, self._small = theme.font(0.95, is_bold=True), theme.font(0.85)
        self._line = QFontMetrics(self._bold).height()
        self._skills: dict[str, int] = {}

    def learn_skills(self) -> None:
        self._skills = {name: n for n, name in enumerate(self._document.problem.skill_names)}

    def color(self, entry: Entry) -> QColor:
        """By the first skill needed."""
        return theme.series(self._skills.get(entry.visit.needs[0].name, 0) if entry.visit and entry.visit.needs else 0)

    def height(self, step: Step) -> int:
        is_tall = (step.kind is StepKind.VISIT or self.lanes > 1) and not self.is_compact
        return 2 * self._line + 3 if is_tall else self._line + 2

    def paint(self, painter: QPainter, rect: QRect, entry: Entry, *, is_selected: bool) -> None:
        colors, style, step = theme.colors(), self._document.style, entry.step
        if entry.visit is None:
            theme.icon("airplane" if step.is_flight else "bed", colors.muted).paint(
                painter, rect.adjusted(2, 2, _ICON + 2 - rect.width(), -2)
            )
            flight, gates = entry.title, entry.gates
            if gates:
                about = "" if gates.planes else "~"
                flight = f"{about}{style.time(gates.leaves)} {gates.origin} \N{RIGHTWARDS ARROW} {gates.destination}"
            self._write(
                painter,
                rect.adjusted(_ICON + 6, 0, 0, 0),
                flight if step.is_flight else town(entry.site) or "On the way",
                is_bold=False,
            )
            return
        color, is_broken = self.color(entry), step.visit in self._document.schedule.violations_at
        painter.setPen(
            QPen(QColor(colors.accent), 2) if is_selected else QColor(colors.bad) if is_broken else Qt.PenStyle.NoPen
        )
        painter.setBrush(theme.faded(color, 0.16))
        painter.drawRoundedRect(QRectF(rect), 4, 4)
        painter.fillRect(QRect(rect.left(), rect.top() + 2, 3, rect.height() - 4), color)
        top = QRect(rect.left() + 8, rect.top() + 1, rect.width() - 11, self._line)
        below = top.translated(0, self._line)
        for icon, meaning in badges(self._document, entry):
            theme.icon(icon, meaning).paint(painter, QRect(top.right() - _ICON, top.top(), _ICON, self._line))
            top.setRight(top.right() - _ICON)
        self._write(
            painter, top, f"{style.time(step.start)} {entry.title}" if self.is_compact else entry.title, is_bold=True
        )
        if not self.is_compact:
            skills = ", ".join(dict.fromkeys(need.name for need in entry.visit.needs))
            about = (entry.site.city if entry.site and entry.employee.max_flights else "") or skills or entry.visit.id
            self._write(painter, below, f"{style.times(step.start, step.end)}  {about}", is_bold=False)

    def _write(self, painter: QPainter, rect: QRect, text: str, *, is_bold: bool) -> None:
        painter.setFont(self._bold if is_bold else self._small)
        painter.setPen(QColor(theme.colors().text if is_bold else theme.colors().muted))
        painter.drawText(
            rect,
            LEFT,
            painter.fontMetrics().elidedText(" ".join(text.splitlines()), Qt.TextElideMode.ElideRight, rect.width()),
        )
