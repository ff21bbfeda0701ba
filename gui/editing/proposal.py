"""Mended plans as their differences from the present one, to choose from and accept, or to discard."""

from collections.abc import Sequence
from enum import Enum, auto

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QButtonGroup,
    QDialogButtonBox,
    QFrame,
    QGridLayout,
    QLabel,
    QPlainTextEdit,
    QRadioButton,
    QScrollArea,
    QTabWidget,
    QWidget,
)

from core.model.planning.plan import Pin
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import does_harm, exceptions_in
from core.rules.tickets import misses
from gui.editing.proposal_words import Option
from gui.widgets.basics import Dialog, label
from gui.widgets.table_view import TableView

_MOST_LINES_HIGH = 6
_WIDTH_OF_THE_TEXT = 1000


class Choice(Enum):
    ACCEPT = auto()
    DISCARD = auto()
    EXCEPTION = auto()  # the plan stays, and flies the tickets that only break a limit


class ProposalDialog(Dialog):
    """`before` is the present plan against the data that the options were made for."""

    def __init__(self, parent: QWidget, before: CheckedPlan, options: Sequence[Option], no: str = "Discard") -> None:
        super().__init__(parent, "Proposal", "Accept", no)
        self._options, self._choice, self.ways = options, Choice.ACCEPT, QButtonGroup(self)
        self.cause, self.asks, self.flights = (label("", wraps=True) for _ in range(3))
        self.wrong, self.table, self.messages = label("", "bad", wraps=True), TableView(), QPlainTextEdit(readOnly=True)
        self._areas = {lines: _scrolling(lines) for lines in (self.cause, self.asks, self.flights, self.wrong)}
        self.tabs = QTabWidget()
        self.tabs.addTab(self.table, "Visits")
        self.tabs.addTab(self.messages, "What to tell whom")
        self.body.addWidget(self._areas[self.cause])
        self.body.addLayout(self._summaries())
        for lines in (self.asks, self.flights, self.wrong):
            self.body.addWidget(self._areas[lines])
        self.body.addWidget(self.tabs, 1)
        has_changes = any(option.changes or option.messages() for option in options)
        self.tabs.setVisible(has_changes)
        self.body.addStretch(not has_changes)
        self.resize(1180, 640 if has_changes else 340)
        self._put(self.cause, [miss.message for miss in misses(before.travel, before.plan)])
        self.ways.idToggled.connect(self._show)
        self._show()
        if exceptions_in(before):
            self._offer_an_exception(before, options[0])

    @property
    def chosen(self) -> int:
        return max(0, self.ways.checkedId())

    def choice(self) -> Choice:
        """Shows the dialog until it is closed."""
        return self._choice if self.is_accepted() else Choice.DISCARD

    def _summaries(self) -> QGridLayout:
        grid, is_alone = QGridLayout(), len(self._options) == 1
        grid.setColumnStretch(1, 1)
        for n, option in enumerate(self._options):
            grid.addWidget(label(option.summary(), is_bold=is_alone), n, 1)
            if option.proposal and not is_alone:
                way = QRadioButton(f"&{n + 1}  {option.proposal.merit}")
                way.setChecked(not n)
                self.ways.addButton(way, n)
                grid.addWidget(way, n, 0)
        return grid

    def _show(self) -> None:
        option = self._options[self.chosen]
        self._put(self.asks, list(option.asks()))
        self._put(self.flights, option.flights())
        self._put(self.wrong, list(option.warnings()))
        self.table.show_table(option.table())
        self.messages.setPlainText(option.messages())

    def _put(self, lines: QLabel, text: list[str]) -> None:
        lines.setText("\n".join(text))
        most = _MOST_LINES_HIGH * lines.fontMetrics().lineSpacing()
        self._areas[lines].setFixedHeight(min(lines.heightForWidth(_WIDTH_OF_THE_TEXT) + 4, most))
        self._areas[lines].setVisible(bool(text))

    def _offer_an_exception(self, before: CheckedPlan, first: Option) -> None:
        keep = self.buttons.addButton("Fly it as an exception", QDialogButtonBox.ButtonRole.ActionRole)
        keep.setToolTip("No visit moves. The trip is pinned, and the broken rule stays listed.")
        keep.clicked.connect(self._make_an_exception)
        after, shown = first.after, first.document.checked
        accepted = {each for each in shown.violations if Pin("", each.employee, each.day) in shown.plan.pins}
        is_all_about_tickets = before.problem.time_off == after.problem.time_off and all(
            each.rule == "departure" or each in accepted for each in before.violations
        )
        is_all_that_helps = not (first.proposal or first.changes) and exceptions_in(after)
        if is_all_that_helps or (is_all_about_tickets and (does_harm(before, after) or exceptions_in(after))):
            self.prefer(keep)

    def _make_an_exception(self) -> None:
        self._choice = Choice.EXCEPTION
        self.accept()


def _scrolling(lines: QLabel) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    lines.setAlignment(Qt.AlignmentFlag.AlignTop)
    area.setWidget(lines)
    return area
