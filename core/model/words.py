"""Counts and lists as a person would say them."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

_DIGITS = re.compile(r"\d+")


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


@lru_cache(200_000)
def natural_key(name: str) -> tuple[str, str]:
    """Sorts 'Site 2' before 'Site 10'."""
    return _DIGITS.sub(lambda digits: digits[0].zfill(12), name.casefold()), name


def in_order(records: Iterable[Any]) -> tuple[Any, ...]:
    """Records by their keys. A project keeps this one order, whatever order its files had."""
    return tuple(sorted(records, key=lambda record: natural_key(record.key)))
