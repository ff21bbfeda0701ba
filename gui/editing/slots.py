"""Find a slot: the best places for a visit, or else the small changes that would let it in."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QWidget

from core.actions.placing import Target, make_room, showing_the_visit
from core.model.words import listed
from core.planners.progress import ProgressListener
from core.rules.unplanned_reasons import reason_for
from gui.document import Document
from gui.editing.mover import Mover
from gui.jobs import Jobs
from gui.widgets.basics import Dialog, label, tell
from gui.widgets.table_view import TableView
from storage.formats.table import Table

if TYPE_CHECKING:
    from core.planners.edits import Remedy

_SHOWN = 5


class ChoiceDialog(Dialog):
    def __init__(self, parent: QWidget, title: str, about: str, table: Table, yes: str) -> None:
        super().__init__(parent, title, yes)
        self.list = TableView()
        self.list.show_table(table)
        self.list.setSelectionMode(TableView.SelectionMode.SingleSelection)
        self.list.selectRow(0)
        self.list.activated.connect(self.accept)
        self.body.addWidget(label(about, wraps=True))
        self.body.addWidget(self.list)
        self.resize(760 if len(table.headings) == 1 else 560, 300)

    def choose(self, options: Sequence[Any]) -> Any:
        return options[self.list.currentIndex().row()] if self.is_accepted() else None


def find_slot(parent: QWidget, document: Document, jobs: Jobs, mover: Mover, visit: str, holder: str = "") -> None:
    if (showing := showing_the_visit(document.project, document.now, visit)) is not document.project:
        document.look(showing)
    if not mover.can_change(visit):
        return
    slots = mover.slots_of(visit, holder)[:_SHOWN]
    if not slots:
        _find_remedy(parent, document, jobs, visit)
        return
    rows = [[listed(s.employees), s.day, s.start.time(), document.money(s.extra, signed=True)] for s in slots]
    about = f"The best places for {visit} at {document.selection.site}:"
    dialog = ChoiceDialog(parent, "Find a slot", about, Table("", ["Who", "Day", "Start", "Extra cost"], rows), "Book")
    if slot := dialog.choose(slots):
        mover.move(visit, holder, Target(slot.employees[0], slot.day))


def _find_remedy(parent: QWidget, document: Document, jobs: Jobs, visit: str) -> None:
    week, (plan, _, since) = document.project.week, document.bench(visit)

    def search(listener: ProgressListener) -> list["Remedy"]:
        from core.planners.edits import remedies

        return remedies(week, plan, visit, listener, since)

    def offer(found: list["Remedy"]) -> None:
        if not found:
            reason = reason_for(document.checked.travel, plan, visit, since)
            tell(parent, f"{visit} fits nowhere, and no one small change lets it in.", reason)
            return
        about, table = (
            f"{visit} fits nowhere as things are. Any of these lets it in:",
            Table("", ["Change"], [[r.text] for r in found]),
        )
        if remedy := ChoiceDialog(parent, "Find a slot", about, table, "Make this change").choose(found):
            document.do(make_room, visit, remedy)

    jobs.run("Find a slot", search, offer)
