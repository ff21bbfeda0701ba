"""The hours that an edit takes away: by time off, by another rota, or by closing a site."""

from functools import cached_property

from core.model.planning.plan import Step
from core.model.planning.problem import Problem
from core.model.planning.windows import is_open_throughout
from core.model.planning.working_day import working_date
from core.model.wanted.employee import TimeOff


class LostHours:
    def __init__(self, before: Problem, after: Problem) -> None:
        self._before, self._after = before, after
        parts = "employees", "shifts", "time_off", "sites"
        self.are_possible = any(getattr(before, part) != getattr(after, part) for part in parts)

    @cached_property
    def _new_time_off(self) -> set[TimeOff]:
        return set(self._after.time_off).difference(self._before.time_off)

    def include(self, site: str, name: str, step: Step) -> bool:
        """Whether this employee's step at that site is among them. One that was an exception already is not."""
        if not (employee := self._after.employee.get(name)):
            return True
        start, end = step.start.replace(tzinfo=None), step.end.replace(tzinfo=None)
        theirs = (off for off in self._new_time_off if off.employee in ("", name))
        if any(off.start < end and start < off.end and not (off.is_sudden and start < off.start) for off in theirs):
            return True
        was, place = self._before.employee.get(name, employee), self._after.site[site]
        if was.works(day := working_date(was, start)) and not employee.works(day):
            return True
        was_open = is_open_throughout(self._before.site.get(site, place), start, end)
        return was_open and not is_open_throughout(place, start, end)
