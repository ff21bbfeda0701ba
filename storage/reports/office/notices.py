"""Tell each customer who comes and when: as letters, as drafts, or as a sheet for mail merge."""

from datetime import datetime
from typing import Any

from core.actions.telling import to_tell
from core.model.clock import day_text
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.planners.checked_plan import CheckedPlan
from storage.formats.mail import draft
from storage.formats.pages import Handout, text
from storage.formats.report import Report, TablesReport
from storage.formats.style import Style
from storage.formats.table import Table


class NoticesReport(Report):
    title = "Customers' notices"

    def __init__(self, checked: CheckedPlan, since: datetime | None = None) -> None:
        """Visits that begin before `since` are left out."""
        self._problem, self._plan = checked.problem, checked.plan
        self.told: dict[str, list[Visit]] = {}  # by site, each visit with its window
        for visit in to_tell(self._problem, self._plan, since):
            self.told.setdefault(visit.site, []).append(visit)

    @property
    def visits(self) -> list[Visit]:
        return [visit for visits in self.told.values() for visit in visits]

    def as_json(self) -> dict[str, Any]:
        return TablesReport(self.title, self.tables()).as_json()

    def tables(self) -> list[Table]:
        rows = [
            [
                site.name,
                site.contact,
                site.email,
                site.phone,
                site.full_address,
                v.id,
                v.told_from.date(),
                v.told_from.time(),
                v.told_until.time(),
                listed(self._plan.team(v.id)),
                listed(day_text(start.date()) for start in self._later_starts(v)),
            ]
            for site in map(self._problem.site.__getitem__, self.told)
            for v in self.told[site.name]
            if v.told_from and v.told_until
        ]
        return [
            Table(
                "Notices",
                ["Site", "Contact", "Email", "Phone", "Address", "Visit", "Date", "From", "Until", "Who", "Goes on"],
                rows,
            )
        ]

    def handouts(self, style: Style) -> list[Handout]:
        settings = self._problem.settings
        letters = (
            (site, f"<p>{text(self._problem.site[site].full_address)}</p><p>{text(self._letter(site, style))}</p>")
            for site in self.told
        )
        return [
            Handout(site, "", (letter,), office=settings.office_name, logo=settings.logo) for site, letter in letters
        ]

    def draft_for(self, site: str, style: Style) -> bytes:
        return draft(
            self._problem.site[site].email,
            f"Your visit from {self._problem.settings.office_name or 'us'}",
            self._letter(site, style),
            {},
        )

    def _later_starts(self, visit: Visit) -> list[datetime]:
        """Of a visit that takes several days."""
        starts = sorted({step.start for _, step in self._plan.attendance[visit.id]})
        return [start for start in starts if start.date() != starts[0].date()]

    def _letter(self, site: str, style: Style) -> str:
        lines = [f"Dear {self._problem.site[site].contact or site},", ""]
        for visit in self.told[site]:
            assert visit.told_from and visit.told_until
            first, last = style.time(visit.told_from), style.time(visit.told_until)
            when = f"at {first}" if first == last else f"between {first} and {last}"
            lines.append(
                f"On {style.long_day(visit.told_from.date())}, {listed(self._plan.team(visit.id))} will arrive {when}."
            )
            later = self._later_starts(visit)
            lines += [f"The work goes on at about {style.time(s)} on {style.long_day(s.date())}." for s in later]
        return "\n".join(
            [*lines, "", "Please let us know if that does not suit you.", "", self._problem.settings.office_name]
        )
