"""The setting Areas by postcode, such as "North: LS6, LS7; South: LS10"."""

import re

from core.model.wanted.areas import tidy_postcode
from core.model.wanted.settings import PostcodeArea
from core.model.words import folded
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, quoted
from storage.spreadsheets.values.words import join_list, split_list

_BEGINNING = re.compile(r"[A-Z0-9]+( [A-Z0-9]+)?")
_TWO_OF_THEM = re.compile(r"[A-Z]{1,2}\d\w* [A-Z]{1,2}\d{1,2}[A-Z]?|\d{5} \d{5}")


def _postcode(text: str) -> str:
    postcode = tidy_postcode(text.strip().rstrip("*"))
    is_a_range = re.fullmatch(r"(\d+) (\d+)", postcode) and len({len(end) for end in postcode.split()}) == 1
    if not _BEGINNING.fullmatch(postcode) or _TWO_OF_THEM.fullmatch(postcode) or is_a_range or _is_a_short_range(text):
        raise BadValueError(f"{quoted(text)} is not a postcode or its beginning. List each, with commas between.")
    return postcode


def _is_a_short_range(text: str) -> bool:
    """Such as LS6-8, which would else be read as the sector LS6 8."""
    return bool(re.fullmatch(r"\s*[A-Za-z]+\d+\s*-\s*\d+\s*", text))


def _parse(cell: Cell, _conventions: Conventions) -> tuple[PostcodeArea, ...]:
    names, area_by_postcode = dict[str, str](), dict[str, str]()
    for entry in split_list(cell):
        name, _, listed = (part.strip() for part in entry.rpartition(":"))
        if not name or not listed.strip(", "):
            raise BadValueError(f"{quoted(entry)} is not an area with its postcodes, such as North: LS6, LS7.")
        if ":" in name:
            raise BadValueError(f"{quoted(entry)} has two colons. Put a semicolon between one area and the next.")
        name = names.setdefault(folded(name), name)
        for postcode in map(_postcode, filter(str.strip, listed.split(","))):
            if area_by_postcode.setdefault(postcode, name) != name:
                raise BadValueError(f"{postcode} is in both {area_by_postcode[postcode]} and {name}.")
    return tuple(
        PostcodeArea(name, tuple(postcode for postcode, area in area_by_postcode.items() if area == name))
        for name in names.values()
    )


POSTCODE_AREAS = Kind(_parse, lambda areas: join_list(f"{area.name}: {', '.join(area.postcodes)}" for area in areas))
