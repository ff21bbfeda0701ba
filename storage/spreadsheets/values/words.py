"""Text, names, lists of names, and choices among a few words."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from core.model.wanted.visit import LOWEST_PRIORITY
from core.model.words import listed
from storage.spreadsheets.cells.grid import Cell
from storage.spreadsheets.values.kind import BadValueError, Conventions, Kind, cell_text, quoted, unguarded

_ITEM = re.compile(r'\s*"((?:[^"]|"")*)"\s*(?:;|$)|([^;\n]*)(?:[;\n]|$)')
YES_WORDS = ("yes", "y", "true", "1", "x", "on", "ja", "oui", "si", "✓", "✔", "wahr")
NO_WORDS = ("no", "n", "false", "0", "off", "nein", "non", "falsch")
WITHOUT_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
_PRIORITIES = {
    **dict.fromkeys(("high", "urgent", "critical", "emergency", "highest", "very high", "asap"), 1),
    **dict.fromkeys(("normal", "medium", "standard", "routine", "moderate", "regular", "med"), 2),
    **dict.fromkeys(("low", "lowest", "very low"), 3),
}


def parse_text(cell: Cell, _conventions: Conventions | None = None) -> str:
    return unguarded(cell_text(cell))


def parse_name(cell: Cell, _conventions: Conventions | None = None) -> str:
    name = parse_text(cell)
    return re.sub(" +", " ", name) if "  " in name else name


def split_list(cell: Cell) -> list[str]:
    """Items between semicolons. One that holds a semicolon stands in quotation marks."""
    items = (in_quotes.replace('""', '"') or plain for in_quotes, plain in _ITEM.findall(parse_text(cell)))
    return [name for item in items if (name := re.sub(" +", " ", item.strip()))]


def join_list(items: Iterable[str]) -> str:
    def item(text: str) -> str:
        return '"' + text.replace('"', '""') + '"' if re.search(r'[;\n]|^"', text) else text

    return "; ".join(map(item, items))


def name_of(collection: str) -> Kind:
    return Kind(parse_name, str, refers_to=collection)


def names_of(collection: str) -> Kind:
    return Kind(lambda cell, _: tuple(dict.fromkeys(split_list(cell))), join_list, refers_to=collection)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s_-]+", "", text.casefold())


def choice(values: Mapping[str, Any], others: Mapping[str, Any] | None = None) -> Kind:
    """`values` are the words that are written, and `others` further ones that are understood."""
    meanings = {_squeezed(word): value for word, value in {**(others or {}), **values}.items()}
    words = {value: word for word, value in values.items()}

    def parse(cell: Cell, _conventions: Conventions) -> Any:
        try:
            return meanings[_squeezed(parse_text(cell).lstrip("'"))]
        except KeyError:
            raise BadValueError(f"{quoted(cell)} is not {listed(values, 'or', most=10)}.") from None

    return Kind(parse, words.__getitem__, choices=tuple(values))


def choice_of(members: Iterable[Any], **others: Any) -> Kind:
    return choice({member.value: member for member in members}, others)


def _parse_priority(cell: Cell, _conventions: Conventions) -> int:
    text = cell_text(cell).casefold().lstrip("'").replace("priority", "").strip()
    match = re.fullmatch(r"p?0*(\d)([.,]0*)?(\W+[a-z]+\W*)?", text)
    priority = int(match[1]) if match else _PRIORITIES.get(text, 0)
    if not 1 <= priority <= LOWEST_PRIORITY:
        raise BadValueError(f"{quoted(cell)} is not high, normal, low, or a number from 1 to {LOWEST_PRIORITY}.")
    return priority


TEXT = Kind(parse_text, str)
NAME = Kind(parse_name, str)
CODE = Kind(lambda cell, _: name.upper() if len(name := parse_name(cell)) == 3 else name, str, refers_to="hubs")
WORDS = names_of("")
YES_NO = choice({"yes": True, "no": False}, dict.fromkeys(YES_WORDS, True) | dict.fromkeys(NO_WORDS, False))
PRIORITY = Kind(_parse_priority, lambda priority: priority)
