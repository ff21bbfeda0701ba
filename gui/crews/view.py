"""The Crews view."""

from dataclasses import replace
from datetime import date

from PySide6.QtWidgets import QComboBox, QScrollArea

from core.actions.placing import change_crew
from core.model.planning.month import working_days
from core.model.planning.plan import Pin
from core.model.wanted.names import full_name_of
from core.model.words import counted, listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import with_person_moved
from core.rules.check import Checker
from gui.crews.board import Board, Card
from gui.document import Document, Selection
from gui.editing.actions import VisitActions
from gui.jobs import Jobs
from gui.view import View
from gui.week.figures import week_figures
from gui.widgets.basics import STRETCH, ask, button, column, label, row
from gui.widgets.panels import FigureRow, OrEmpty
from storage.reports.itinerary.crews import named_crews, skills_text
from storage.reports.office.plan_tables import days_shown

_HINT = "Drag a person to another crew to see what it breaks."


class CrewsView(View):
    def __init__(self, document: Document, jobs: Jobs, visit_actions: VisitActions) -> None:
        super().__init__(document)
        self._jobs = jobs
        self.figures, self.day, self.board, self.news = FigureRow(), QComboBox(), Board(), label(_HINT, "muted")
        self._days: list[date] = []
        self.pin = button("Pin or unpin this crew", visit_actions.pins["day"].trigger, "pin-outline")
        self.day.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.day.activated.connect(self.refresh)
        self.board.chosen.connect(lambda name: self.document.select(Selection("", name, day=self._day)))
        self.board.aimed.connect(self._preview)
        self.board.dropped.connect(self._move)
        self.board.menu_wanted.connect(visit_actions.pop_up)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setWidget(self.board)
        self.switch = button("Turn Crews on", self._turn_on, is_primary=True)
        self.content = OrEmpty(
            column(self.figures, row(self.day, self.news, STRETCH, self.pin), scroll),
            "account-group-outline",
            self.switch,
        )
        self.body.addWidget(self.content)

    @property
    def _day(self) -> date:
        return self._days[max(0, self.day.currentIndex())]

    def refresh(self) -> None:
        document, checked = self.document, self.document.checked
        if not checked.problem.settings.crews:
            self.content.show_empty(
                "Crews are off",
                (
                    "With Crews on, Fieldweek decides who rides with whom each day, so that each crew's skills "
                    "cover its visits. People who ride together need the same Start."
                ),
            )
            return
        self.content.show_empty()
        self.figures.show_figures(week_figures(document))
        if (days := days_shown(checked)) != self._days:
            self._days = days
            self.day.clear()
            self.day.addItems([*map(document.style.long_day, days)])
        cards, pins = [], checked.plan.pins
        for name, crew, covers, spare in (
            named for named in named_crews(document.schedule) if named.crew.date == self._day
        ):
            hours = document.style.times(crew.visits[0].start, crew.visits[-1].end)
            lines = (
                f"{counted(len(crew.visits), 'visit')}, {hours}",
                f"Needs: {covers or 'no skill'}",
                f"To spare: {spare or 'nothing'}",
            )
            is_pinned = any(Pin("", who, day) in pins for who in crew.names for day in (None, self._day))
            is_broken = any(step.visit in document.schedule.violations_at for step in crew.visits)
            cards.append(
                Card(name, {e.name: skills_text([*e.skills]) for e in crew.members}, lines, is_pinned, is_broken)
            )
        busy = {name for card in cards for name in card.people}
        free = (
            e for e in checked.problem.employees if e.name not in busy and self._day in working_days(checked.problem, e)
        )
        self.board.show_cards([*cards, Card("In no crew", {e.name: skills_text([*e.skills]) for e in free})])

    def show_selection(self) -> None:
        self.board.person = self.document.selection.employee
        self.pin.setEnabled(bool(self.board.person))
        self.board.update()

    def _turn_on(self) -> None:
        problem = self.document.problem
        self.document.change_data("Turn Crews on", replace(problem, settings=replace(problem.settings, crews=True)))

    def _moved(self, person: str, card: int) -> tuple[CheckedPlan, list[str]]:
        """The plan after the move, and the rules that it newly breaks."""
        checked, cards = self.document.checked, self.board.cards
        companion = next(iter(cards[card].people)) if card < len(cards) - 1 else ""
        result = with_person_moved(
            checked.checker or Checker(checked.travel), checked.plan, person, self._day, companion
        )
        lost = [
            f"{full_name_of(checked.problem.visit[visit])} has nobody left."
            for visit in checked.plan.attendance
            if visit not in result.plan.attendance
        ]
        return result, [
            violation.message for violation in result.violations if violation not in checked.violations
        ] + lost

    def _preview(self, person: str, card: int) -> None:
        if card < 0 or person in self.board.cards[card].people:
            self.news.setText(_HINT)
            return
        result, broken = self._moved(person, card)
        before = self.document.checked.plan.attendance
        visits = dict.fromkeys(
            [
                *(f.visit for f in result.violations if f.visit and f.message in broken),
                *(v for v in before if v not in result.plan.attendance),
            ]
        )
        names = [full_name_of(result.problem.visit[visit]) for visit in visits]
        self.news.setText(
            f"Moving {person} here breaks {listed(names) or counted(len(broken), 'rule') if broken else 'nothing'}."
        )

    def _move(self, person: str, card: int) -> None:
        result, broken = self._moved(person, card)
        if not self._jobs.is_busy and (
            not broken or ask(self, "That breaks a rule.", "\n".join(broken), "Keep it as an exception")
        ):
            self.document.do(change_crew, person, self._day, result)
