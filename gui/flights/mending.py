"""Where tickets do not fit the plan: say how they miss, and propose a week around them. Nothing changes unasked."""

from dataclasses import replace

from PySide6.QtWidgets import QDialogButtonBox, QWidget

from core.planners.checked_plan import CheckedPlan
from core.planners.edits import mended_around_bookings, misfits
from core.planners.progress import ProgressListener
from core.rules.tickets import as_an_exception, misses
from gui.document import Document
from gui.editing.proposal import ProposalDialog
from gui.jobs import Jobs
from gui.time_to_plan import chosen_limit
from gui.widgets.basics import ask, label


class MendingDialog(ProposalDialog):
    def __init__(self, parent: QWidget, document: Document, after: CheckedPlan) -> None:
        super().__init__(parent, document, after, "Leave the plan as it is")
        before = document.checked
        self.body.insertWidget(0, label("\n".join(misfits(before)[:4]), wraps=True))
        self.exceptions = [miss for miss in misses(before.travel, before.plan) if miss.may_be_an_exception]
        self.wants_exceptions = False
        if self.exceptions:
            keep = self.buttons.addButton("Fly it as an exception", QDialogButtonBox.ButtonRole.ActionRole)
            keep.setToolTip("No visit moves. The trip is pinned, and the broken rule stays listed.")
            keep.clicked.connect(self._keep)
        if self.is_harmful:
            self.prefer(keep if self.exceptions else self.no)

    def _keep(self) -> None:
        self.wants_exceptions = True
        self.accept()


def mend_around_bookings(parent: QWidget, document: Document, jobs: Jobs) -> None:
    week, before, limit = document.project.week, document.checked, chosen_limit()

    def work(listener: ProgressListener) -> CheckedPlan:
        return mended_around_bookings(week, before, limit, replace(listener, wants_plans=False))

    def propose(result: CheckedPlan) -> None:
        dialog = MendingDialog(parent, document, result)
        if not dialog.is_accepted():
            return
        plan = before.plan if dialog.wants_exceptions else result.plan
        for miss in dialog.exceptions if dialog.wants_exceptions else ():
            plan = as_an_exception(before.travel, plan, miss)
        document.change_plan("Fly a ticket as an exception" if dialog.wants_exceptions else "Mend the week", plan)

    jobs.run("Mend the week", work, propose)


def may_plan_over_tickets(parent: QWidget, document: Document) -> bool:
    """Planning could waste a ticket that does not fit, or drop a visit for it, so the scheduler hears of it first."""
    has_both = document.problem.bookings and document.project.plan
    wrong = misfits(document.checked) if has_both else []
    text = "\n".join([*wrong, "", "Flights > To book proposes the least change instead."])
    return not wrong or ask(parent, "What is booked does not fit the plan.", text, "Plan around it")
