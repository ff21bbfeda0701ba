"""What the form of a visit shows of the type that is chosen in it."""

from collections.abc import Mapping

from PySide6.QtWidgets import QLineEdit

from core.model.clock import length_text
from core.model.wanted.visit_type import TYPED_FIELDS, VisitType
from core.model.words import listed
from gui.tables.editors import Editor, text_in
from gui.tables.model import text_of
from storage.spreadsheets.columns import VISITS


def show_in_empty_cells(visit_type: VisitType | None, editors: Mapping[str, Editor]) -> None:
    for column in map(VISITS.column.__getitem__, TYPED_FIELDS):
        if isinstance(editor := editors[column.field], QLineEdit):
            is_given = visit_type and column.field in visit_type.gives
            editor.setPlaceholderText(f"{text_of(column, visit_type)}, from its type" if is_given else column.help)


def what_it_gives(visit_type: VisitType | None, editors: Mapping[str, Editor]) -> str:
    """Empty if it gives nothing."""
    gives = visit_type.gives if visit_type else {}
    own = [VISITS.column[field].heading for field in gives if text_in(editors[field]).strip()]
    texts = {field: text_of(VISITS.column[field], visit_type) for field in gives}
    texts |= {"duration": length_text(gives["duration"])} if "duration" in gives else {}
    parts = " \u00b7 ".join(f"{VISITS.column[field].heading} {text}" for field, text in texts.items())
    return parts + (f"\nThis visit keeps its own {listed(own)}. Empty a cell to follow the type." if own else "")
