"""Where an edit of a visit type does not reach."""

from collections.abc import Iterator

from core.model.planning.problem import Problem
from core.model.wanted.names import names_listed
from core.model.wanted.visit import Status, Visit
from core.model.wanted.visit_type import TYPED_FIELDS, VisitType, own_cell
from core.model.words import counted


def on_visit_types(was: Problem, problem: Problem) -> Iterator[str]:
    """Of the visits that were there before, and have something else in a cell of their own."""
    for new in () if was.visit_types == problem.visit_types else problem.visit_types:
        if new in was.visit_types:
            continue
        rows = (row for row in problem.visits if row.status is Status.OPEN and row.id in was.visit)
        own: dict[str, list[Visit]] = {}
        for row in (row for row in rows if problem.types.named(row.type) is new):
            old = was.types.named(was.visit[row.id].type) or VisitType("")
            for field in (field for field in TYPED_FIELDS if getattr(old, field) != getattr(new, field)):
                if field in new.gives and own_cell(row, field) not in (None, getattr(new, field)):
                    own.setdefault(field, []).append(row)
        for field, visits in own.items():
            yield (
                f"{field.replace('_', ' ').capitalize()} stays in {counted(len(visits), 'row')} of the type "
                f"{new.name}, where that cell is filled: {names_listed(visits)}. Empty it to follow the type."
            )
