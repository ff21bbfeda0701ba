"""Say where an actual end is hard to believe, since a slip in its date books many hours."""

from collections.abc import Iterable, Iterator

from core.actions.following import Edit
from core.model.clock import day_text
from core.model.diary.project import Project
from core.model.diary.standing import Standing
from core.model.wanted.names import undated_name_of


def on_doubtful_ends(project: Project, edits: Iterable[Edit]) -> Iterator[str]:
    for key, old, new in edits:
        if not new.actual_end_date or (old and old.outcome == new.outcome):
            continue
        standing = Standing(key, new, tuple(project.diary.days_of(key)), tuple(project.diary.attendance(key)))
        if not standing.times:
            continue
        first, last = (when.date() for when in standing.times)
        planned_until = standing.planned[1].date() + standing.days_off_the_plan if standing.planned else first
        if standing.ends_before_its_start:
            yield (
                f"{undated_name_of(new)} ends on {new.actual_end_date}, before its start on {first}. "
                "Correct it under Outcomes."
            )
        elif standing.took_days and last > planned_until:
            yield (
                f"{undated_name_of(new)} took {(last - first).days + 1} days, from {day_text(first)} to "
                f"{day_text(last)}. The time sheets count it for all the hours between."
            )
