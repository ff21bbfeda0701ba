"""How a sheet and its columns are described. The descriptions are in `columns` and `settings`."""

import re
from dataclasses import MISSING, dataclass, fields
from functools import cached_property
from typing import Any

from core.model.wanted.visit import Visit
from core.model.wanted.visit_type import TYPED_FIELDS, own_cell
from storage.spreadsheets.values.kind import Kind
from storage.spreadsheets.values.words import TEXT

EXTRA = "extra."  # begins the field of one of the office's own columns


def plain(heading: str) -> str:
    """The form in which headings are compared."""
    return re.sub(r"[\W_]+", "", heading.casefold().replace("#", "no"))


@dataclass(frozen=True)
class Column:
    heading: str
    field: str
    kind: Kind
    help: str
    synonyms: str = ""  # separated by commas, the likeliest first
    is_common: bool = False  # shown in the window even while it is empty

    @property
    def names(self) -> list[str]:
        return [plain(name) for name in (self.heading, *self.synonyms.split(",")) if name]

    def value_in(self, record: Any) -> Any:
        if self.field.startswith(EXTRA):
            return dict(record.extras).get(self.field.removeprefix(EXTRA))
        return getattr(record, self.field)

    def follows_a_type(self, record: Any) -> bool:
        """Whether it is a cell that a visit with a Type has left empty."""
        is_typed = self.field in TYPED_FIELDS and isinstance(record, Visit) and record.given is not None
        return is_typed and own_cell(record, self.field) is None

    def cell_in(self, record: Any) -> Any:
        """What the record says itself."""
        return None if self.follows_a_type(record) else self.value_in(record)


def extra_column(heading: str) -> Column:
    return Column(
        heading,
        EXTRA + heading,
        TEXT,
        "One of your own columns. Fieldweek keeps it, and plans by it only if a site's Wishes name it.",
    )


@dataclass(frozen=True)
class Sheet:
    title: str
    collection: str  # the field of Problem
    record: type
    noun: str
    synonyms: str
    columns: tuple[Column, ...]
    required: tuple[str, ...] = ()  # fields

    @cached_property
    def column(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}

    def column_of(self, field: str) -> Column:
        return extra_column(field.removeprefix(EXTRA)) if field.startswith(EXTRA) else self.column[field]

    @property
    def keeps_extras(self) -> bool:
        return "extras" in self.defaults

    @cached_property
    def defaults(self) -> dict[str, Any]:
        return {field.name: field.default for field in fields(self.record) if field.default is not MISSING}

    @property
    def names(self) -> list[str]:
        return [plain(name) for name in (self.title, *self.synonyms.split(",")) if name]
