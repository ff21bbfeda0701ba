"""The diary's pages as rows, and back. A page is compressed JSON, which is unpacked when it is first read."""

import zlib
from collections.abc import Callable, Mapping
from dataclasses import fields
from functools import cache, partial
from typing import Any, get_args, get_origin

from pydantic import TypeAdapter

from core.model.diary.diary import Leaf, Tab
from core.model.diary.lazy import Lazy
from core.model.diary.page import BLANK, Page
from core.model.wanted.keys import VisitKey
from storage.errors import FileError
from storage.project.header import DAMAGED
from storage.project.reasons import StoredReason

adapter: Callable[[Any], TypeAdapter[Any]] = cache(TypeAdapter)

_QUICK = 1  # zlib's level. Higher ones save a fifth, and take three times as long


def packed(kind: Any, value: Any) -> bytes:
    return zlib.compress(adapter(kind).dump_json(value, exclude_defaults=True), _QUICK)


def unpacked(kind: Any, content: bytes) -> Any:
    try:
        return adapter(kind).validate_json(zlib.decompress(content))
    except (zlib.error, ValueError) as error:
        raise FileError.about("The project", DAMAGED) from error


def _as_stored(kind: Any) -> Any:
    """JSON has only text for keys, so a mapping is a list of pairs."""
    return list[tuple[*get_args(kind)]] if get_origin(kind) is Mapping else kind  # type: ignore[misc]


_KINDS = {field.name: _as_stored(field.type) for field in fields(Page)}
_KINDS["reasons"] = list[tuple[VisitKey, StoredReason]]
_MAPPINGS = {field.name for field in fields(Page) if get_origin(field.type) is Mapping}


def page_row(leaf: Leaf) -> dict[str, Any]:
    page, parts = leaf.page.value, []
    for name, kind in _KINDS.items():
        if (value := getattr(page, name)) != getattr(BLANK, name):
            text = adapter(kind).dump_json(list(value.items()) if name in _MAPPINGS else value, exclude_defaults=True)
            parts.append(b"%s %s" % (name.encode(), text))
    tab = adapter(Tab).dump_json(leaf.tab, exclude_defaults=True).decode()
    return {"tab": tab, "content": zlib.compress(b"\n".join(parts), _QUICK)}


def leaf_of(row: Mapping[str, Any]) -> Leaf:
    return Leaf(adapter(Tab).validate_json(row["tab"]), Lazy(partial(_page, row["content"])))


def _page(content: bytes) -> Page:
    """Each line has a field's name, a space, and its JSON."""
    try:
        lines = (line.partition(b" ") for line in zlib.decompress(content).split(b"\n"))
        values = {name.decode(): adapter(_KINDS[name.decode()]).validate_json(text) for name, _, text in lines}
    except (zlib.error, ValueError, KeyError) as error:
        raise FileError.about("The project", DAMAGED) from error
    values |= {name: dict(values[name]) for name in _MAPPINGS & values.keys()}
    return Page(**values)
