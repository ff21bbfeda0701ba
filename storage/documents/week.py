"""All that can be exported or printed of a plan."""

from collections.abc import Sequence
from typing import Any

from core.planners.judge import Judged
from storage.documents import plan_tables
from storage.documents.calendar import events_of
from storage.documents.crews import crew_sheets, crew_tables
from storage.documents.handout import Handout, table_handout
from storage.documents.ical import calendar_file
from storage.documents.itineraries import itinerary
from storage.documents.plan_json import plan_json
from storage.documents.report import Report
from storage.documents.schedule import Schedule
from storage.documents.style import Style
from storage.documents.table import Table


class WeekReport(Report):
    suffixes = (*Report.suffixes, ".ics")

    def __init__(self, judged: Judged, names: Sequence[str] | None = None, published: Judged | None = None) -> None:
        """With `names`, the printout and the calendar hold those employees alone."""
        self.judged, self.names, self.published = judged, names, published
        self.schedule = Schedule(judged)
        self.title = Style().period(judged.problem.first_day, judged.problem.days[-1])

    def as_json(self) -> dict[str, Any]:
        return plan_json(self.judged)

    def flat_table(self) -> Table:
        return plan_tables.flat_schedule(self.schedule)

    def tables(self) -> list[Table]:
        judged, schedule = self.judged, self.schedule
        always = (
            plan_tables.week_grid(schedule),
            self.flat_table(),
            plan_tables.unplanned(judged),
            plan_tables.costs(judged),
        )
        if_any = plan_tables.bookings(schedule), plan_tables.shortfall(judged), plan_tables.against_manual(judged)
        crews = crew_tables(schedule) if judged.problem.settings.crews else ()
        return [*always, *crews, *(table for table in if_any if table.rows)]

    def handouts(self, style: Style) -> list[Handout]:
        """The office's own pages come last, so that the others can be handed out."""
        schedule, problem = self.schedule, self.judged.problem
        names = [name for name in problem.employee if schedule.days(name)] if self.names is None else self.names
        office = (plan_tables.bookings(schedule), plan_tables.unplanned(self.judged)) if self.names is None else ()
        period = style.period(problem.first_day, problem.days[-1])
        pages = [itinerary(schedule, problem.employee[name], style) for name in names]
        if problem.settings.crews and self.names is None:
            pages = list(crew_sheets(schedule, style))
        return pages + [table_handout(table, period, style) for table in office if table.rows]

    def calendar(self) -> bytes:
        published = Schedule(self.published) if self.published else None
        return calendar_file(events_of(self.schedule, self.names or list(self.judged.problem.employee), published))
