"""The week picker, the progress of a job, and Import, Plan, Export and Print."""

from datetime import date, timedelta

from PySide6.QtCore import QDate, QPointF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import (
    QCalendarWidget,
    QMenu,
    QProgressBar,
    QSizePolicy,
    QToolBar,
    QToolButton,
    QWidget,
    QWidgetAction,
)

from core.planners.progress import Progress
from gui import theme
from gui.document import Document
from gui.jobs import Jobs
from gui.shell.commands import Commands
from gui.widgets.basics import STRETCH, action, column, label, row

_STEPS = 1000


class TopBar(QToolBar):
    def __init__(self, document: Document, jobs: Jobs, commands: Commands) -> None:
        super().__init__("Main", movable=False, toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self._document, self._jobs, self._planning = document, jobs, commands.planning
        self.toggleViewAction().setVisible(False)
        self.earlier = action(self, "Earlier days", lambda: self._step(-1), "Alt+Left", "chevron-left")
        self.later = action(self, "Later days", lambda: self._step(1), "Alt+Right", "chevron-right")
        self._calendar, menu = QCalendarWidget(firstDayOfWeek=Qt.DayOfWeek.Monday), QMenu(self)
        holder = QWidgetAction(menu)
        holder.setDefaultWidget(self._calendar)
        menu.addAction(holder)
        self._calendar.clicked.connect(self._pick)
        self._calendar.clicked.connect(menu.close)
        self._add(self.earlier, has_text=False)
        self.period = self._add_menu(menu, "")
        self.period.setFont(theme.font(1.1, is_bold=True))
        self._add(self.later, has_text=False)
        self.addSeparator()
        for item in (commands.undo, commands.redo, commands.find):
            self._add(item, has_text=False)
        self.progress = JobProgress(document, jobs)
        middle = column(row(STRETCH, self.progress, STRETCH))
        middle.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.addWidget(middle)
        self.import_ = self._add(commands.imports.choose)
        self.refresh = self._add(commands.imports.refresh)
        self._refresh_place = self.actions()[-1]
        self.plan = QToolButton()
        self.plan.setProperty("primary", True)
        self.plan.setMinimumWidth(84)
        self.addWidget(self.plan)
        self.publish = self._add(commands.planning.publish)
        self.export = self._add_menu(commands.export_menu, "Export")
        self.export.setIcon(theme.icon("tray-arrow-up"))
        commands.outputs.preview.setIconText("Print")
        self.print = self._add(commands.outputs.preview)
        document.changed.connect(self._update)
        jobs.busy_changed.connect(self._update)
        for button in self.findChildren(QToolButton):
            button.setIconSize(QSize(18, 18))
            button.setFocusPolicy(Qt.FocusPolicy.NoFocus)  # the menus serve the keyboard
        self._update()

    def _add(self, item: QAction, *, has_text: bool = True) -> QToolButton:
        button = QToolButton(
            toolButtonStyle=self.toolButtonStyle() if has_text else Qt.ToolButtonStyle.ToolButtonIconOnly
        )
        if has_text:
            item.setIconText(item.iconText().rstrip("…"))
        button.setDefaultAction(item)
        self.addWidget(button)
        return button

    def _add_menu(self, menu: QMenu, text: str) -> QToolButton:
        button = QToolButton(
            toolButtonStyle=self.toolButtonStyle(), popupMode=QToolButton.ToolButtonPopupMode.InstantPopup
        )
        button.setText(text)
        button.setMenu(menu)
        self.addWidget(button)
        return button

    def _update(self) -> None:
        problem, is_busy, planning = self._document.problem, self._jobs.is_busy, self._planning
        self.period.setText(self._document.style.period(problem.first_day, problem.days[-1]))
        self._calendar.setSelectedDate(QDate(*problem.first_day.timetuple()[:3]))
        for item in (self.earlier, self.later, self.period):
            item.setEnabled(not is_busy)
        self._refresh_place.setVisible(bool(self._document.project.sources))
        self.plan.removeAction(planning.plan if is_busy else planning.stop)
        self.plan.setDefaultAction(planning.stop if is_busy else planning.plan)

    def _step(self, direction: int) -> None:
        """By a day, by whole weeks, or from the first of a month to the first of the next."""
        first, days = self._document.problem.first_day, self._document.problem.settings.days
        if first.day == 1 and 28 <= days <= 31:
            self._document.go_to((first + timedelta(31 if direction > 0 else -1)).replace(day=1))
        else:
            self._document.go_to(first + direction * timedelta(1 if days == 1 else -(-days // 7) * 7))

    def _pick(self, picked: QDate) -> None:
        day, problem = date(picked.year(), picked.month(), picked.day()), self._document.problem
        into_week = (day - problem.first_day).days % 7 if 1 < problem.settings.days <= 7 else 0
        self._document.go_to(day - timedelta(into_week))


class JobProgress(QWidget):
    """The stage, a bar, and the cost as it falls."""

    def __init__(self, document: Document, jobs: Jobs) -> None:
        super().__init__()
        self._document, self._jobs, self._cost = document, jobs, ""
        self.stage, self.bar, self.curve = label("", "muted", scale=0.9), QProgressBar(textVisible=False), _Curve()
        words = column(self.stage, self.bar)
        words.setFixedWidth(240)
        self.setLayout(layout := row(words, self.curve))
        layout.setContentsMargins(0, 0, 0, 0)
        jobs.busy_changed.connect(self._begin)
        jobs.progressed.connect(self._show)
        self.hide()

    def _begin(self) -> None:
        self.setVisible(self._jobs.is_busy)
        self.stage.setText(f"{self._jobs.title}…")
        self.bar.setRange(0, 0)
        self._cost, self.curve.points = "", []

    def _show(self, progress: Progress) -> None:
        if progress.sketch:
            self._cost = f": {self._document.money(progress.sketch.plan.cost.total)}"
            self.curve.points.append((progress.fraction, progress.sketch.plan.cost.total))
            self.curve.update()
        self.stage.setText(progress.stage.split(". ")[0] + self._cost)
        self.bar.setRange(0, _STEPS * bool(progress.fraction))
        self.bar.setValue(int(progress.fraction * _STEPS))


class _Curve(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.points: list[tuple[float, float]] = []
        self.setFixedSize(90, 28)

    def paintEvent(self, event: QPaintEvent) -> None:
        costs = [cost for _, cost in self.points]
        if len(set(costs)) > 1:
            low, spread = min(costs), max(costs) - min(costs)
            with QPainter(self) as painter:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(QColor(theme.colors().accent), 2))
                painter.drawPolyline([QPointF(2 + x * 86, 26 - 24 * (cost - low) / spread) for x, cost in self.points])
