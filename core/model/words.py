"""Counts and lists as a person would say them."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

_DIGITS = re.compile(r"\d+")
_PLAIN_LETTERS = str.maketrans(
    {"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ħ": "h", "\u0131": "i", "æ": "ae", "œ": "oe", "þ": "th"}
    | dict.fromkeys("\u2010\u2011\u2013", "-")
    | dict.fromkeys("\u2018\u2019\u02bc\u00b4", "'")
)
_ACCENTS = re.compile("[\u0300-\u036f]")
_MARKS = re.compile(r"['`]|[-.](?:(?<!\d.)|(?!\d))")  # but not those within a number or a date
_BETWEEN_WORDS = re.compile(r"(?<=[^\W\d])[-.](?=[^\W\d])")


def counted(number: int, one: str, many: str = "") -> str:
    """'1 visit', '1,200 visits'."""
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def listed(names: Iterable[str], last: str = "and", most: int = 6) -> str:
    """'Ann, Bo and Cy'. A long list ends in 'and 12 more'."""
    items = list(names)
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return f"{', '.join(items[:-1])} {last} {items[-1]}" if len(items) > 1 else "".join(items)


def folded(name: str) -> str:
    """The form in which names that differ only in case or spaces are equal."""
    return " ".join(name.casefold().split())


def searchable(text: str) -> str:
    """Without case, accents, apostrophes, hyphens or full stops. It is for finding, and never for a key."""
    text = text.casefold()
    if not text.isascii():
        text = _ACCENTS.sub("", unicodedata.normalize("NFD", text)).translate(_PLAIN_LETTERS)
    return " ".join(_MARKS.sub("", text).split())


def search_words(search: str) -> list[str]:
    """To look for in `searchable` text. Smith-Jones is two words, so that it also finds Smith Jones."""
    return searchable(_BETWEEN_WORDS.sub(" ", search)).split()


@lru_cache(200_000)
def natural_key(name: str) -> tuple[str, str]:
    """Sorts 'Site 2' before 'Site 10'."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), name.casefold()), name


def in_order(records: Iterable[Any]) -> tuple[Any, ...]:
    """Records by their keys. A project keeps this one order, whatever order its files had."""
    return tuple(sorted(records, key=lambda record: natural_key(record.key)))
