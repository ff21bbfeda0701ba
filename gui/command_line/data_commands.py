"""The commands that read, check and write data, and plan nothing."""

from dataclasses import replace

from core.model.words import counted
from gui.command_line.console import MOST_REMARKS, say, say_remarks
from gui.command_line.options import Options, answers_in, given_input, map_in, now_in, write_outputs
from storage.errors import FileError
from storage.formats.report import Report


def read(options: Options) -> int:
    from storage.reports.office.data import DataReport

    return write_outputs(options, DataReport(given_input(options, DataReport.suffixes).project.as_in_files()))


def check(options: Options) -> int:
    from storage.reports.checking.checks import check_file

    given = given_input(options, Report.suffixes)
    verdict = check_file(options.plan, given.week, given.project.problem)
    say(
        *(violation.message for violation in verdict.violations[:MOST_REMARKS]),
        f"{counted(len(verdict.violations), 'broken rule')}.",
    )
    write_outputs(options, verdict)
    return int(bool(verdict.violations))


def import_(options: Options) -> int:
    from storage.inputs import import_into

    changes, remarks, notes = import_into(
        options.project, options.input, answers_in(options), map_in(options), now_in(options)
    )
    say_remarks(remarks)
    say(*notes)
    say(*(f"{c.title}: {c.added:,} added, {c.changed:,} changed, {c.unchanged:,} unchanged." for c in changes))
    return 0


def refresh(options: Options) -> int:
    from storage.inputs import refresh_project

    result = refresh_project(
        options.project,
        answers_in(options),
        map_in(options),
        now_in(options),
        is_trial=options.dry_run,
        takes_the_files=options.clashes == "file",
    )
    say_remarks(result.notes)
    say(
        *(
            f"{d.kind}: {d.sheet}{', ' * bool(d.key)}{d.key}. {d.detail}".strip()
            for d in result.differences[:MOST_REMARKS]
        )
    )
    say(*result.effects, result.summary + (" Nothing was saved." if options.dry_run else ""))
    return 0


def export(options: Options) -> int:
    from core.planners.checked_plan import as_it_stands
    from storage.reports.itinerary.calendar import given_so_far, with_handed_out
    from storage.reports.office.data import ExportReport
    from storage.reports.office.week import WeekReport

    project = given_input(options, ExportReport.suffixes).project
    planned, is_chosen = project.diary.planned_days, options.first_day or options.days
    latest = project if project.plan or is_chosen or not planned else project.around(planned[-1])
    week = WeekReport(as_it_stands(latest.week, latest.plan), given=given_so_far(latest)) if latest.plan else None
    code = write_outputs(options, ExportReport(project.as_in_files(), week))
    if week and any(name.lower().endswith(".ics") for name in options.out):
        from storage.project.file import ProjectFile

        try:
            with ProjectFile(options.input[0]) as file:
                file.save(replace(file.project, handed_out=with_handed_out(latest, week.schedule).handed_out))
                say(*file.upgrade_notes)
        except FileError as error:
            say(f"The calendar is written, but the project could not note it for later cancellations. {error}")
    return code


def template(options: Options) -> int:
    from core.model.planning.problem import Problem
    from storage.reports.office.data import DataReport

    return write_outputs(options, DataReport(Problem()))
