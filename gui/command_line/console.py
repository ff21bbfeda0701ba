"""What the commands say on standard error."""

import signal
import sys
import threading
from collections.abc import Sequence
from typing import TYPE_CHECKING

from core.model.words import counted
from storage.errors import Remark

if TYPE_CHECKING:
    from core.planners.checked_plan import CheckedPlan
    from core.planners.progress import ProgressListener

MOST_REMARKS = 200


def say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


def say_remarks(remarks: Sequence[Remark]) -> None:
    say(*(f"{r}{f' Say which with {r.question.options}.' if r.question else ''}" for r in remarks[:MOST_REMARKS]))
    if len(remarks) > MOST_REMARKS:
        say(f"And {len(remarks) - MOST_REMARKS:,} more.")


def sum_up(checked: "CheckedPlan") -> None:
    planned, left, total = checked.figures.planned, len(checked.plan.unplanned), checked.plan.cost.total
    say(*(f"Broken rule: {violation.message}" for violation in checked.violations[:MOST_REMARKS]))
    if checked.problem.bookings or any(visit.told_from for visit in checked.problem.visits):
        from core.rules.advice import advice_on

        say(*(advice.message for advice in advice_on(checked.travel, checked.plan) if not advice.remedy))
    if checked.problem.street_map and checked.figures.estimated_legs:
        say(f"Estimated legs: {checked.figures.estimated_legs:,} of {checked.figures.legs:,}.")
    say(f"{counted(planned, 'visit')} planned, {left:,} unplanned. Cost: {total:,.2f}.")


def console_listener(*, compiles: bool = True) -> "ProgressListener":
    """Tells each stage. Ctrl+C stops the search and keeps its best, and a second one gives up."""
    from core.engine.cache import is_compiled
    from core.planners.progress import Progress, ProgressListener

    stop, stages = threading.Event(), set[str]()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def report(progress: Progress) -> None:
        if progress.stage not in stages:
            stages.add(progress.stage)
            say(f"{progress.stage}...")

    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, interrupt)
    if compiles and not is_compiled():
        say("Preparing the planner for this computer. This takes up to a minute, once.")
    return ProgressListener(report, stop.is_set)


def qt_complaint(error: ImportError) -> str:
    return f"Qt cannot start: {error}. The README lists the system libraries that it needs."
