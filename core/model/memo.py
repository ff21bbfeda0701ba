"""Remember answers about a frozen record by its identity, where hashing it would take longer than the lookup saves."""

from collections.abc import Callable, Hashable
from functools import wraps
from typing import TypeVar

Record = TypeVar("Record")
Detail = TypeVar("Detail", bound=Hashable)
Answer = TypeVar("Answer")

_MOST_ANSWERS = 50_000


def by_identity(work_out: Callable[[Record, Detail], Answer]) -> Callable[[Record, Detail], Answer]:
    """Each answer holds on to its record, so that no other record can get the same identity meanwhile."""
    known: dict[tuple[int, Detail], tuple[Record, Answer]] = {}

    @wraps(work_out)
    def answer(record: Record, detail: Detail) -> Answer:
        found = known.get((id(record), detail))
        if found is None:
            if len(known) >= _MOST_ANSWERS:
                known.clear()
            found = known[id(record), detail] = record, work_out(record, detail)
        return found[1]

    return answer
