"""The commands that work in a project's diary. Each asks for one action, saves its result and says what it did."""

from collections import Counter
from collections.abc import Callable
from datetime import datetime
from pathlib import Path

from core.actions.result import RefusedError, Result
from core.model.diary.project import Project
from core.model.wanted.visit import Status
from core.model.words import counted
from gui.command_line.console import say
from gui.command_line.options import Options, days_in, now_in, require_outputs, write_outputs


def act(path: Path, options: Options, action: Callable[[Project, datetime], Result]) -> Result:
    """The days that it worked on become those last shown. If it raises, nothing is saved."""
    from storage.project.file import ProjectFile

    now = now_in(options)
    with ProjectFile(path) as file:
        say(*file.upgrade_notes)
        result = action(days_in(options)._replace(now=now).of(file.project), now)
        file.save(result.project)
    say(*result.notes)
    return result


def _done(options: Options, action: Callable[[Project, datetime], Result]) -> int:
    say(f"Saved: {act(options.project, options, action).label}.")
    return 0


def move(options: Options) -> int:
    from core.actions import placing
    from core.actions.outcomes import keys_named

    def moved(project: Project, now: datetime) -> Result:
        day, at = options.on, options.at
        if isinstance(at, datetime):
            day, at = day or at.date(), at.time()
        keys = keys_named(project, options.visits)
        return placing.move(project, now, keys, options.to, day, at, breaks_rules=options.anyway)

    return _done(options, moved)


def release(options: Options) -> int:
    from core.actions import placing
    from core.actions.outcomes import keys_named

    return _done(
        options, lambda project, now: placing.release(project, now, keys_named(project, options.visits) or None)
    )


def mark(options: Options) -> int:
    from core.actions import outcomes

    def marked(project: Project, now: datetime) -> Result:
        if unknown := [name for name in options.by if name not in project.problem.employee]:
            raise RefusedError(f'There is no employee "{unknown[0]}".')
        actual = {"actual_employees": tuple(dict.fromkeys(options.by))} if options.by else {}
        return outcomes.mark(
            project, now, outcomes.keys_named(project, options.visits), Status(options.status), **actual
        )

    return _done(options, marked)


def carry(options: Options) -> int:
    from core.actions import carrying, outcomes

    return _done(options, lambda p, now: carrying.carry_forward(p, now, outcomes.keys_named(p, options.visits)))


def publish(options: Options) -> int:
    from storage.reports.itinerary.calendar import published

    return _done(options, published)


def tell(options: Options) -> int:
    from core.actions import telling
    from core.actions.passing import as_of
    from core.actions.planning import planning_starts
    from storage.reports.office.notices import NoticesReport

    def told(project: Project, now: datetime) -> Result:
        project = as_of(project, now)
        if project.plan is None:
            raise RefusedError("These days have no plan yet.")
        everyone = telling.announcements(project, planning_starts(project, now))
        notices = NoticesReport(project.week, (each for each in everyone if each.notice or not options.changed))
        result = telling.tell(project, now, notices.visits)
        write_outputs(options, notices)  # if that fails, nobody counts as told
        return result

    require_outputs(options, [options.project], NoticesReport.suffixes)
    return _done(options, told)


def close(options: Options) -> int:
    from core.actions import closing

    return _done(options, lambda project, now: closing.close(project, now, options.until))


def reopen(options: Options) -> int:
    from core.actions import closing

    return _done(options, lambda project, now: closing.reopen(project, now, options.since))


def visits(options: Options) -> int:
    from core.actions.outcomes import without_outcome
    from storage.project.file import load_project
    from storage.reports.diary.visits import VisitsReport, in_order_of_time, standings_of

    require_outputs(options, [options.project], VisitsReport.suffixes)
    project = days_in(options).of(load_project(options.project))
    found = (
        in_order_of_time(without_outcome(project, now_in(options).date()))
        if options.without_outcome
        else standings_of(project.shown)
    )
    states = "".join(f", {n:,} {state}" for state, n in Counter(each.state for each in found).items())
    say(f"{counted(len(found), 'visit')}{states.replace(',', ':', 1)}.")
    return write_outputs(options, VisitsReport(found))
