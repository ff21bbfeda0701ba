"""What an import knows of earlier readings of its files. One into a new project knows nothing."""

from collections.abc import Set
from typing import Any

from core.model.wanted.visit import Visit
from storage.spreadsheets.rows import Row
from storage.spreadsheets.sheet import Sheet


class Memory:
    def follow_renaming(self, sheet: Sheet, rows: list[Row]) -> None:
        """Put the project's names in place of those that the file still has."""

    def recognise(self, visits: list[Row]) -> Set[str]:
        """Give rows without an id the ids that they had. Returns ids that no other row may get."""
        return frozenset()

    def visits_restated(self) -> Set[str]:
        """The ids, folded, of the visits that came from these files."""
        return frozenset()

    def unlisted(self, visit_id: str) -> Visit | None:
        """The occurrence or the filed visit with this id, which a row changes though Visits does not list it."""
        return None

    def to_apply(self, sheet: Sheet, key: str, record: Any, row: Row) -> dict[str, Any] | None:
        """The row's values that go into the record. None leaves a record that the project lacks out."""
        return row.values
