"""The office's own columns, such as a gate code. They are kept and shown, and only a site's wishes plan by them."""

from collections.abc import Iterable, Mapping
from typing import Any

from core.model.words import folded, natural_key

Extras = tuple[tuple[str, str], ...]  # heading and text, in the order of the headings


def with_extras(extras: Extras, changes: Mapping[str, str | None]) -> Extras:
    """An empty text takes its heading away. A heading keeps the spelling that it has."""
    by_heading = {folded(heading): (heading, text) for heading, text in extras}
    for heading, text in changes.items():
        by_heading[folded(heading)] = by_heading.get(folded(heading), (heading,))[0], text or ""
    return tuple(sorted((entry for entry in by_heading.values() if entry[1]), key=lambda entry: folded(entry[0])))


def extra_headings(records: Iterable[Any]) -> list[str]:
    return sorted({heading for record in records for heading, _ in getattr(record, "extras", ())}, key=natural_key)


DERIVED = {"is_derived": True}  # the metadata of a field that is worked out, and not stored
