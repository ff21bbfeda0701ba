"""Where tickets do not fit the plan: say how they miss, and propose a week around them. Nothing changes unasked."""

from dataclasses import replace

from PySide6.QtWidgets import QWidget

from core.actions.planning import accept, planning_starts, ready_to_plan
from core.actions.result import RefusedError
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import does_harm, exceptions_in, mended_around_bookings, with_exceptions
from core.planners.progress import ProgressListener
from gui.document import Document
from gui.editing.proposal import Choice, ProposalDialog
from gui.editing.proposal_words import Option
from gui.jobs import Jobs
from gui.time_to_plan import chosen_limit


def mend_around_bookings(parent: QWidget, document: Document, jobs: Jobs) -> None:
    week, before, limit = document.project.week, document.checked, chosen_limit()
    since = planning_starts(document.project, document.now)

    def work(listener: ProgressListener) -> CheckedPlan:
        return mended_around_bookings(week, before, limit, replace(listener, wants_plans=False), since)

    def propose(result: CheckedPlan) -> None:
        if is_wanted(parent, document, result):
            document.change_plan("Mend the week", result.plan)

    jobs.run("Mend the week", work, propose)


def is_wanted(parent: QWidget, document: Document, proposed: CheckedPlan) -> bool:
    """Shows a plan for a week with bookings. If the scheduler makes an exception instead, that is done here."""
    before = document.checked
    dialog = ProposalDialog(parent, before, [_option(document, proposed)], "Leave the plan as it is")
    if does_harm(before, proposed) and not exceptions_in(before):
        dialog.prefer(dialog.no)
    choice = dialog.choice()
    if choice is Choice.EXCEPTION:
        document.change_plan("Fly a ticket as an exception", with_exceptions(before))
    return choice is Choice.ACCEPT


def _option(document: Document, proposed: CheckedPlan) -> Option:
    """With the customers who would have to be told."""
    project, now = ready_to_plan(document.project, document.now), document.now
    try:
        return Option(
            document, proposed, project=accept("", project, now, proposed).project, since=planning_starts(project, now)
        )
    except RefusedError:  # which accepting it will say
        return Option(document, proposed)
