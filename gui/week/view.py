"""The Week view."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QPushButton

from core.actions.outcomes import count_without_outcome
from core.model.diary.usage import has_regular_work
from core.model.wanted.visit import Status
from core.model.words import counted
from core.rules.advice import on_bookings
from gui import theme
from gui.board.looks import ColourKey, FilterButton, fill_with_colourings
from gui.document import Document
from gui.importing.actions import ImportActions
from gui.importing.staff import ask_for_staff
from gui.side.panel import Side
from gui.view import View
from gui.week.calendar import Calendar
from gui.week.drawing import Zoom
from gui.week.figures import week_figures
from gui.widgets.basics import action, button, column, label, make_primary, row
from gui.widgets.panels import Banner, FigureRow, OrEmpty


def _standing_of_the_days(document: Document) -> str:
    pages = document.project.shown.pages
    closed, history = (
        [day for day, page in pages.items() if getattr(page, how)] for how in ("is_closed", "is_history")
    )
    if closed or history:
        word, days = ("Closed", closed) if closed else ("History", history)
        return word if len(days) == len(pages) else f"{word} until {document.style.day(days[-1])}"
    return "Published" if document.project.published_plan else ""


class WeekView(View):
    def __init__(
        self,
        document: Document,
        calendar: Calendar,
        side: Side,
        imports: ImportActions,
        book: QAction,
        show_page: Callable[[str], None],
    ) -> None:
        super().__init__(document)
        self._show_page = show_page
        self.figures, self.calendar, self.side = FigureRow(is_low=True), calendar, side
        self.details = button("Show", self._show_the_lists)
        self.banner, self.state = Banner(self.details), label("", "muted")
        self.look, self._look_menu = QPushButton(theme.icon("magnify-plus-outline"), "View"), QMenu(self)
        self.look.setMenu(self._look_menu)
        self._look_menu.aboutToShow.connect(self._fill_the_look_menu)
        zooming = [
            action(self, "Zoom &in", lambda: calendar.zoom_by(1), "Ctrl++"),
            action(self, "Zoom &out", lambda: calendar.zoom_by(-1), "Ctrl+-"),
        ]
        zooming[0].setShortcuts([QKeySequence("Ctrl++"), QKeySequence("Ctrl+=")])
        self.addActions(zooming)
        self.filter, self.book = FilterButton(document), button("Book", book.trigger, "phone-outline")
        self.book.setToolTip("Book while the customer is on the phone")
        tools = row(self.book, self.look, self.filter, ColourKey(document), self.state, side.fold)
        splitter = side.beside(column(tools, self.calendar))
        self.add = button("", self._add)
        self.first_booking = button("Book by phone", book.trigger, "phone-outline", is_primary=True)
        self.set_aside = Banner(button("Mend or dismiss", imports.set_aside.trigger))
        self.overdue = Banner(button("Mark or carry forward", self._show_outcomes))
        self.first_import = button("Import spreadsheets", imports.choose.trigger)
        self.content = OrEmpty(splitter, "calendar-week", self.first_booking, self.first_import, self.add)
        self.body.addWidget(self.figures)
        self.body.addWidget(self.banner)
        self.body.addWidget(self.set_aside)
        self.body.addWidget(self.overdue)
        self.body.addWidget(self.content, 1)

    def refresh(self) -> None:
        document, project = self.document, self.document.project
        self.calendar.reload()
        self.figures.show_figures(week_figures(document))
        self.add.setText("Add visits" if project.problem.employees else "Add employees")
        self.first_booking.setVisible(bool(project.problem.employees))
        make_primary(self.first_import, not project.problem.employees)
        if not project.week.employees:
            self.content.show_empty(
                "Start with your people",
                (
                    "Import a workbook, or drop one on this window. Or type your employees in, then their "
                    "visits, and press Plan."
                ),
            )
        elif not (project.problem.visits or project.week.visits):
            month = " Sites with regular visits are planned under Month." * has_regular_work(project.problem)
            self.content.show_empty("No visits yet", f"Book the first one, or import a list of jobs.{month}")
        else:
            self.content.show_empty()
        self.figures.setVisible(self.content.currentIndex() == 0)
        self.banner.say("" if document.sketch else self._news())
        aside = len(project.rows_to_mend)
        self.set_aside.say(f"{counted(aside, 'imported row')} set aside, and missing from the plan." if aside else "")
        waiting = count_without_outcome(project, document.now.date())
        self.overdue.say(
            f"Without an outcome: {counted(waiting, 'visit')} of days that have passed." if waiting else ""
        )
        self.details.setVisible(project.plan is not None)
        elsewhere = sum(
            v.status is Status.OPEN and not v.repeat and v.id not in project.week.visit for v in project.problem.visits
        )
        state = [
            f"{counted(elsewhere, 'visit')} of other days not shown" if elsewhere else "",
            f"{len(project.plan.held):,} held" if project.plan and project.plan.held else "",
            "Shown from and to the ends of the trips" if project.week.surroundings.added_days else "",
            _standing_of_the_days(document),
        ]
        self.state.setText(" \N{MIDDLE DOT} ".join(filter(None, state)))

    def show_selection(self) -> None:
        self.calendar.show_selection()

    def _show_the_lists(self) -> None:
        self.side.unfold()
        self.side.lists.tabs.setCurrentIndex(bool(self.document.checked.violations))

    def _fill_the_look_menu(self) -> None:
        menu = self._look_menu
        menu.clear()
        for zoom in reversed(Zoom):
            menu.addAction(item := action(menu, zoom.title, partial(self.calendar.zoom_to, zoom)))
            item.setCheckable(True)
            item.setChecked(zoom is self.calendar.zoom)
        menu.addSeparator()
        fill_with_colourings(menu, self.document)

    def _show_outcomes(self) -> None:
        self._show_page("History")
        self.document.wants_overdue.emit()

    def _add(self) -> None:
        problem = self.document.problem
        if problem.visits and not problem.employees:
            ask_for_staff(self, self.document)
        else:
            self._show_page("Visits" if problem.employees else "Employees")

    def _news(self) -> str:
        checked = self.document.checked
        if self.document.project.plan is None:
            count = len(checked.problem.visits)
            return f"{counted(count, 'visit')} to plan in these days. Press Plan." if count else ""
        new = len(checked.new_visits)
        news = [f"The data has changed: {counted(new, 'visit')} not in the plan."] if new else []
        wasted = next(on_bookings(checked.travel, checked.plan), None)
        if checked.violations:
            news.append(f"The plan breaks {counted(len(checked.violations), 'rule')}.")
            if not (wasted and checked.violations[0].rule == "departure"):  # the ticket's own message says more
                news.append(checked.violations[0].message)
        if wasted:
            news.append(f"{wasted.message} See Flights > To book.")
        return " ".join(news)
