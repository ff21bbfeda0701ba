"""What a proposal changes and for whom, in words."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from core.actions.telling import Announcement, announcement_of, notices_in
from core.model.clock import clock_of
from core.model.diary.project import Project
from core.model.planning.plan import Pin, Plan
from core.model.wanted.names import full_name_of
from core.model.words import counted, listed
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import Difference, Place, Proposal, differences
from core.planners.edits.concessions import CalledIn
from core.rules.advice import on_bookings, on_cars_and_flights
from core.rules.notices import Cause
from core.rules.tickets import misses
from gui.document import Document
from storage.formats.style import Style
from storage.formats.table import Table
from storage.reports.office.changes import changes_table
from storage.reports.wording.customer_news import sentences_for
from storage.reports.wording.flight_news import everyones_flight_news
from storage.reports.wording.own_news import own_news, to_be_told
from storage.reports.wording.schedule import Schedule


@dataclass(frozen=True)
class Option:
    """One plan to choose, against that which the document shows."""

    document: Document
    after: CheckedPlan
    notes: Sequence[str] = ()
    proposal: Proposal | None = None
    project: Project | None = None  # if it is accepted
    since: datetime | None = None

    @property
    def _shown(self) -> Plan:
        return self.document.checked.plan

    @cached_property
    def changes(self) -> list[Difference]:
        """Without those of a few seconds."""
        found = differences(self._shown, self.after.plan)
        return [each for each in found if _to_the_minute(each.before) != _to_the_minute(each.after)]

    @cached_property
    def _schedule(self) -> Schedule:
        return Schedule(self.after)

    @cached_property
    def _people(self) -> list[str]:
        return to_be_told(self._schedule, self._shown, self.document.style)

    @cached_property
    def _customers(self) -> dict[str, list[Announcement]]:
        """By site, what would have to be said now, in an office that tells its customers."""
        if self.project is None or not any(visit.told_from for visit in self.document.project.week.visits):
            return {}
        due, found = set(notices_in(self.document.project, self.since)), dict[str, list[Announcement]]()
        for notice in notices_in(self.project, self.since):
            if notice not in due and (notice.cause is not Cause.NEW or notice.visit.id not in self._shown.attendance):
                found.setdefault(notice.visit.site, []).append(announcement_of(self.project, notice))
        return found

    @property
    def _without_a_place(self) -> list[str]:
        """The visits that were planned or are new. One that is cancelled is not among them."""
        expected = self._shown.attendance.keys() | self.document.checked.new_visits
        return [left.visit for left in self.after.plan.unplanned if left.visit in expected and not left.reason.is_new]

    def summary(self) -> str:
        if not (self.changes or self._people or self._without_a_place):
            if not self.proposal and misses(self.after.travel, self.after.plan):
                return "The planner finds no week around the ticket."
            waiting = len(self.after.plan.unplanned) if self.proposal else 0
            return (
                f"Nothing changes. Still unplanned: {counted(waiting, 'visit')}."
                if waiting
                else "Nothing needs to change."
            )
        told = [counted(len(self._people), "person", "people")]
        told += [counted(len(self._customers), "customer")] if self._customers else []
        lost = f"{counted(len(self._without_a_place), 'visit')} left out" if self._without_a_place else "none left out"
        extra = self.document.money(self.after.plan.cost.total - self._shown.cost.total, signed=True)
        return f"{listed(told)} to tell. {counted(len(self.changes), 'visit')} changed, {lost}. Cost {extra}."

    def asks(self) -> Iterator[str]:
        """A sentence for each person whose hours it changes."""
        style, found = self.document.style, dict[tuple[str, bool], dict[date, list[str]]]()
        for each in self.proposal.asks if self.proposal else ():
            for name, day, span in each.shifts:
                hours = _hours(span if isinstance(each, CalledIn) else each.longer(span)[1:], style)
                found.setdefault((name, isinstance(each, CalledIn)), {}).setdefault(day, []).append(hours)
        for (name, is_called_in), days in found.items():
            when = "; ".join(f"{style.day(day)} {listed(hours)}" for day, hours in sorted(days.items()))
            works = any(map(self.document.checked.problem.employee[name].works, days))
            what = "stay longer" if not is_called_in else "work other hours too" if works else "come in on a day off"
            yield f"Ask {name} to {what}: {when}."

    def table(self) -> Table:
        """The ends are shown only if a visit's length changes."""
        visits = self.document.checked.problem.visit | self.after.problem.visit
        cancelled, published = self.after.problem.surroundings.cancelled, self.document.project.published_plan
        table = changes_table(visits, self.changes, cancelled, published, self.after.problem.surroundings.postponed)
        lengths = ({place.end - place.start for place in (each.before, each.after) if place} for each in self.changes)
        if any(len(own) > 1 for own in lengths):
            return table
        return Table(table.title, table.headings[:-2], [row[:-2] for row in table.rows])

    def flights(self) -> list[str]:
        return everyones_flight_news(self._schedule, self._shown, self.document.style)

    def warnings(self) -> Iterator[str]:
        after, shown = self.after, self.document.checked
        reasons, lost = {left.visit: left.reason for left in after.plan.unplanned}, self._without_a_place
        for visit in (after.problem.visit[each] for each in lost):
            whose = f", which {listed(team)} had" if (team := shown.plan.team(visit.id)) else ""
            yield f"Left out: {full_name_of(visit, with_its_site=True)}{whose}. {reasons[visit.id]}"
        was, now = (
            [each.message for on in (on_bookings, on_cars_and_flights) for each in on(one.travel, one.plan)]
            for one in (shown, after)
        )
        yield from (message for message in now if message not in was)
        yield from (message for message in now if message in was and not self.proposal)
        accepted = {each for each in shown.violations if Pin("", each.employee, each.day) in shown.plan.pins}
        yield from (each.message for each in after.violations if each not in accepted)
        yield from self.notes

    def messages(self) -> str:
        """A paragraph for each employee and customer, to read out or to copy."""
        style, problem = self.document.style, self.after.problem
        paragraphs = [[name, *own_news(self._schedule, name, self._shown, style)] for name in self._people]
        for name, told in self._customers.items():
            site = problem.site[name]
            heading = ", ".join(filter(None, (name, site.contact, site.phone)))
            paragraphs.append([heading, *(line for each in told for line in sentences_for(each, style))])
        return "\n\n".join("\n".join([heading, *(f"- {line}" for line in lines)]) for heading, *lines in paragraphs)


def _hours(times: Sequence[int], style: Style) -> str:
    """From and to, or only until when."""
    clocks = [clock_of(seconds) for seconds in times]
    return style.times(*clocks) if len(clocks) > 1 else f"until {style.time(clocks[0])}"


def _to_the_minute(place: Place | None) -> Place | None:
    return place and Place(place.team, place.start.replace(second=0), place.end.replace(second=0))
