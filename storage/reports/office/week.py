"""All that can be exported or printed of a plan."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from core.model.diary.handed_out import GivenEvent
from core.model.planning.filter import NO_FILTER, Filter
from core.planners.checked_plan import CheckedPlan
from storage.formats.ical import calendar_file
from storage.formats.pages import Handout, table_handout, text
from storage.formats.plan_json import plan_json
from storage.formats.report import Report, TablesReport
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.itinerary.calendar import events_of
from storage.reports.itinerary.crews import crew_sheets, crew_tables
from storage.reports.itinerary.itineraries import itinerary, nothing_planned_for, period_text
from storage.reports.itinerary.phone_page import phone_page
from storage.reports.office import plan_tables
from storage.reports.office.to_book import bookings_table, to_book
from storage.reports.wording.schedule import Schedule


class WeekReport(Report):
    suffixes: tuple[str, ...] = (*Report.suffixes, ".ics", ".html")

    def __init__(
        self,
        checked: CheckedPlan,
        names: Sequence[str] | None = None,
        given: Sequence[GivenEvent] = (),
        only: Filter = NO_FILTER,
    ) -> None:
        """With `names`, it holds those employees alone. `given` is what their calendars have had."""
        self.checked, self.names, self.given = checked, names, given
        self.schedule, self.caption = Schedule(checked, only), only.sentence
        if only:  # a plan as JSON is read back, and part of one would be no plan
            self.suffixes = tuple(suffix for suffix in self.suffixes if suffix != ".json")
        self.title = Style().period(checked.problem.first_day, checked.problem.days[-1])

    def as_json(self) -> dict[str, Any]:
        return plan_json(self.checked)

    def flat_table(self) -> Table:
        return plan_tables.flat_schedule(self.schedule)

    def tables(self) -> list[Table]:
        """Costs are of the whole plan. Under a filter, a sheet that says what is left takes their place."""
        checked, schedule, only = self.checked, self.schedule, self.schedule.filter
        always = (
            plan_tables.week_grid(schedule),
            self.flat_table(),
            plan_tables.unplanned(checked, only),
            Table("Filter", ["Filter"], [[only.sentence]]) if only else plan_tables.costs(checked),
        )
        if_any = [self._bookings(), plan_tables.shortfall(checked, only)]
        if_any += [] if only else [plan_tables.against_manual(checked)]
        crews = crew_tables(schedule) if checked.problem.settings.crews else ()
        return [*always, *crews, *(table for table in if_any if table.rows)]

    def _bookings(self) -> Table:
        purchases = to_book(self.schedule)
        if self.schedule.filter:
            purchases = [each for each in purchases if each.first.employee in self.schedule.employees]
        return replace(bookings_table(purchases), caption=self.caption)

    def _at_work(self, only_day: date | None = None) -> Sequence[str]:
        if self.names is not None:
            return self.names
        return [name for name in self.schedule.employees if self.schedule.is_at_work(name, only_day)]

    def _left_out(self, only_day: date | None = None) -> str:
        return nothing_planned_for(self.schedule.idle(only_day) if self.names is None else ())

    @property
    def days_at_work(self) -> list[date]:
        return sorted({day for name in self._at_work() for day in self.schedule.days(name)})

    def handouts(self, style: Style) -> list[Handout]:
        """The office's own pages come last, so that the others can be handed out."""
        schedule, period = self.schedule, period_text(self.checked.problem, style)
        office = (
            (self._bookings(), plan_tables.unplanned_on_paper(self.checked, schedule.filter, style))
            if self.names is None
            else ()
        )
        tables = [table_handout(table, period, style) for table in office if table.rows]
        return self._from_the_office([*self._sheets(style), *tables])

    def day_handouts(self, day: date, style: Style) -> list[Handout]:
        """Without the office's own pages, which are about all the days."""
        return self._from_the_office(self._sheets(style, day))

    def _sheets(self, style: Style, only_day: date | None = None) -> list[Handout]:
        """The last itinerary names those who have none, so that nobody looks for a lost page."""
        schedule, problem = self.schedule, self.checked.problem
        if problem.settings.crews and self.names is None:
            return list(crew_sheets(schedule, style, only_day))
        pages = [itinerary(schedule, problem.employee[name], style, only_day) for name in self._at_work(only_day)]
        if left_out := self._left_out(only_day):
            empty = Handout("Itineraries", period_text(problem, style, only_day), (), caption=self.caption)
            last = pages.pop() if pages else empty
            note = f'<p class="aside">For the office: {text(left_out)} They have no page.</p>'
            pages.append(replace(last, blocks=(*last.blocks, note)))
        return pages

    def _from_the_office(self, pages: Sequence[Handout]) -> list[Handout]:
        settings = self.checked.problem.settings
        return [replace(page, office=settings.office_name, logo=settings.logo) for page in pages]

    def web_page(self, style: Style | None = None) -> str:
        return phone_page(self.schedule, self._at_work(), style or Style(), self._left_out())

    @property
    def in_the_calendar(self) -> Sequence[str]:
        """Without a filter, also those who have left, since what they were given is to be cancelled."""
        former = () if self.schedule.filter else (event.employee for event in self.given)
        return self.names or list(dict.fromkeys([*self.schedule.employees, *former]))

    def calendar(self) -> bytes:
        return calendar_file(events_of(self.schedule, self.in_the_calendar, self.given))


class WallSheet(TablesReport):
    """The whole team's week on wide pages in small print."""

    def __init__(self, checked: CheckedPlan, only: Filter = NO_FILTER) -> None:
        super().__init__("Wall sheet", [plan_tables.week_grid(Schedule(checked, only))])
        self._problem = checked.problem

    def handouts(self, style: Style) -> list[Handout]:
        settings, period = self._problem.settings, period_text(self._problem, style)
        page = table_handout(self.tables()[0], period, style)
        small = tuple(f'<div style="font-size: 6.5pt">{block}</div>' for block in page.blocks)
        return [replace(page, blocks=small, is_wide=True, office=settings.office_name, logo=settings.logo)]
