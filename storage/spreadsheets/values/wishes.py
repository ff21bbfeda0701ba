"""A site's Wishes, such as "Gender: female; Languages: Polish or Russian (one is enough)"."""

import re

from core.model.wanted.wish import ONE_IS_ENOUGH, Wish
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, quoted
from storage.spreadsheets.values.words import join_list, split_list

_ENDING = re.compile(rf"\(\s*{ONE_IS_ENOUGH}\s*\)$", re.I)
_OR = re.compile(r"\s+or\s+", re.I)


def _wish(text: str) -> Wish:
    plain = _ENDING.sub("", text)
    column, _, wanted = (part.strip() for part in plain.replace("=", ":", ":" not in plain).partition(":"))
    if not column or not wanted:
        raise BadValueError(
            f"{quoted(text)} is not a wish. Name a column of Employees and what it must hold, such as Gender: female."
        )
    if ":" in wanted:
        raise BadValueError(f"{quoted(text)} has two colons. Put a semicolon between one wish and the next.")
    if "," in wanted and not _OR.search(wanted):
        raise BadValueError(
            f'{quoted(text)} could mean any of these or all. Join them with "or", or give each as a wish of its own.'
        )
    any_of = (word.strip() for part in _OR.split(wanted) for word in part.split(","))
    return Wish(column, tuple(dict.fromkeys(filter(None, any_of))), plain != text)


def _parse(cell: Cell, _conventions: Conventions) -> tuple[Wish, ...]:
    return tuple(dict.fromkeys(map(_wish, split_list(cell))))


WISHES = Kind(_parse, lambda wishes: join_list(map(str, wishes)))
