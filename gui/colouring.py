"""The colour of each visit on the board and the Timeline, and whether the filter lets it stand out."""

from enum import StrEnum
from functools import cached_property
from zlib import crc32

from PySide6.QtGui import QColor

from core.model.planning.filter import Filter
from core.model.wanted.visit import Status, Visit
from core.model.words import folded
from core.planners.checked_plan import CheckedPlan
from gui import theme

_SITE_COLOURS = 24


class Colouring(StrEnum):
    TYPE = "Type"
    SKILL = "Skill"
    STATE = "State"
    SITE = "Site"


class Palette:
    def __init__(self, checked: CheckedPlan, colouring: Colouring | None, chosen: Filter) -> None:
        self._checked, self._filter, problem = checked, chosen, checked.problem
        self.colouring = colouring or (Colouring.TYPE if problem.type_names else Colouring.SKILL)

    @cached_property
    def _matching(self) -> set[str]:
        return self._filter.visits(self._checked.problem, self._checked.plan)

    def shows(self, visit: str) -> bool:
        """One that the filter leaves out is drawn faintly, so that its time is not taken for free."""
        return not self._filter or visit in self._matching

    @cached_property
    def employees(self) -> list[str]:
        """Those who get a row."""
        problem, plan = self._checked.problem, self._checked.plan
        here = {each.name for each in problem.staff} | {each.employee for each in plan.itineraries if each.steps}
        return [
            name
            for name in (self._filter.employees(problem, plan) if self._filter else problem.employee)
            if name in here
        ]

    @cached_property
    def key(self) -> dict[str, QColor]:
        """The words that the colours stand for. Sites are too many for that."""
        colors, problem = theme.colors(), self._checked.problem
        if self.colouring is Colouring.STATE:
            return {
                "Planned": theme.series(0),
                "Held or pinned": theme.series(3),
                "Done": QColor(colors.good),
                "Missed": QColor(colors.warning),
                "Breaks a rule": QColor(colors.bad),
            }
        words = {Colouring.TYPE: problem.type_names, Colouring.SKILL: problem.skill_names}.get(self.colouring, [])
        return {word: theme.series(n) for n, word in enumerate(words)}

    @cached_property
    def _by_word(self) -> dict[str, QColor]:
        return {folded(word): color for word, color in self.key.items()}

    @cached_property
    def _broken(self) -> set[str]:
        return {violation.visit for violation in self._checked.violations}

    def of(self, visit: Visit) -> QColor:
        if self.colouring is Colouring.SITE:
            return theme.series(crc32(visit.site.encode()) % _SITE_COLOURS)
        if self.colouring is Colouring.STATE:
            return self.key[self._state(visit)]
        word = visit.type if self.colouring is Colouring.TYPE else visit.needs[0].name if visit.needs else ""
        return self._by_word.get(folded(word)) or (QColor(theme.colors().muted) if self.key else theme.series(0))

    def _state(self, visit: Visit) -> str:
        if visit.status is not Status.OPEN:
            return "Done" if visit.status is Status.DONE else "Missed"
        if visit.id in self._broken:
            return "Breaks a rule"
        plan = self._checked.plan
        return "Held or pinned" if visit.id in plan.held or plan.is_pinned(visit.id) else "Planned"
