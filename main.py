"""The `fieldweek` command: parse, call, print.

Each command imports what it needs when it runs, so that none waits for the others' libraries.
"""

import argparse
import atexit
import gc
import io
import signal
import sys
import threading
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.model.words import counted
from core.planners.limits import CannotPlanError
from storage.documents.report import Report, json_text, require_writable, write_report
from storage.errors import FileError, Remark

if TYPE_CHECKING:
    from core.planners.effort import Effort, Watcher
    from core.planners.judge import Judged
    from storage.inputs import Input
    from storage.spreadsheets.findings import Answers

Options = argparse.Namespace
_MOST_REMARKS = 200


def plan(options: Options) -> int:
    from core.planners.protection import plan_protected
    from core.planners.week import Basis
    from storage.documents.week import WeekReport

    given = _input(options, WeekReport.suffixes)
    pinned = given.project.plan if given.project.plan and given.project.plan.pins else None
    judged = plan_protected(given.week, _effort(options), _watcher(), Basis(pinned, given.project.published_plan))
    _sum_up(judged)
    return _write(options, WeekReport(judged))


def replan(options: Options) -> int:
    from core.planners import today
    from storage.documents.changes import ReplanReport
    from storage.documents.plan_json import read_plan_file

    given = _input(options, ReplanReport.suffixes)
    before, _ = read_plan_file(options.plan, given.week)
    week = given.week.starting(before.first_day)
    judged = today.replan(week, before, options.now, _effort(options), _watcher())
    report = ReplanReport(judged, before)
    _sum_up(judged)
    _say(f"{counted(len(report.changes), 'visit')} changed.")
    return _write(options, report)


def read(options: Options) -> int:
    from storage.documents.data import DataReport

    return _write(options, DataReport(_input(options, DataReport.suffixes).project.problem))


def check(options: Options) -> int:
    from storage.documents.checks import checked

    given = _input(options, Report.suffixes)
    verdict = checked(options.plan, given.week, given.project.problem)
    _say(
        *(fault.message for fault in verdict.faults[:_MOST_REMARKS]), f"{counted(len(verdict.faults), 'broken rule')}."
    )
    _write(options, verdict)
    return int(bool(verdict.faults))


def import_(options: Options) -> int:
    from storage.inputs import import_into

    changes, notes = import_into(options.project, options.input, _answers(options))
    _remark(notes)
    _say(*(f"{c.title}: {c.added:,} added, {c.changed:,} changed, {c.unchanged:,} unchanged." for c in changes))
    return 0


def refresh(options: Options) -> int:
    from storage.inputs import refresh_project

    result = refresh_project(options.project, _answers(options), is_trial=options.dry_run)
    _remark(result.notes)
    _say(*(f"{d.kind}: {d.sheet}, {d.key}. {d.detail}".strip() for d in result.differences[:_MOST_REMARKS]))
    _say(result.summary + (" Nothing was saved." if options.dry_run else ""))
    return 0


def export(options: Options) -> int:
    from core.planners.judge import as_it_stands
    from storage.documents.data import ExportReport
    from storage.documents.week import WeekReport

    project = _input(options, ExportReport.suffixes).project
    latest = project if project.plan or not project.plans else project.at(max(project.plans))
    week = WeekReport(as_it_stands(latest.week, latest.plan)) if latest.plan else None
    return _write(options, ExportReport(project.problem, week))


def template(options: Options) -> int:
    from core.model.problem import Problem
    from storage.documents.data import DataReport

    return _write(options, DataReport(Problem()))


def hubs(options: Options) -> int:
    from core.planners.hubs import plan_hubs
    from storage.documents.hubs import HubsReport

    problem = _input(options, HubsReport.suffixes).project.problem
    chosen = plan_hubs(problem)
    _say(
        f"{counted(len(chosen.hubs), 'hub')}.",
        *(f"{site} is out of every hub's reach." for site in chosen.out_of_reach),
    )
    return _write(options, HubsReport(problem, chosen))


def calls(options: Options) -> int:
    from core.planners.calls import plan_calls
    from storage.documents.month import CallsReport

    found = plan_calls(
        _input(options, CallsReport.suffixes).project.problem, _effort(options), _watcher(compiles=False)
    )
    _say(f"{counted(len(found.calls), 'call')}, {counted(sum(found.deviations.values()), 'day')} off even spacing.")
    return _write(options, CallsReport(found))


def maintenance(options: Options) -> int:
    from core.planners.maintenance import plan_maintenance
    from storage.documents.maintenance import MaintenanceReport

    month = plan_maintenance(_input(options, MaintenanceReport.suffixes).project.problem, _effort(options), _watcher())
    _sum_up(month.judged)
    return _write(options, MaintenanceReport(month))


def territories(options: Options) -> int:
    from core.planners.territories import Model, plan_territories
    from storage.documents.territories import TerritoriesReport

    problem = _input(options, TerritoriesReport.suffixes).project.problem
    found = plan_territories(problem, _effort(options), _watcher(compiles=False), Model(options.model))
    _say(*(f"{site} has no location, or nobody may have it." for site in found.left_out[:_MOST_REMARKS]))
    return _write(options, TerritoriesReport(found))


def what_if(options: Options) -> int:
    from core.planners.questions import the_seven
    from core.planners.what_if import WhatIf
    from storage.documents.comparison import ComparisonReport

    project = _input(options, ComparisonReport.suffixes).project
    asking = WhatIf(project, _effort(options), _watcher())
    rank = {"trainings": asking.best_trainings, "hires": asking.best_hires}.get(options.rank)
    return _write(
        options, ComparisonReport(rank() if rank else asking.compare(project.scenarios or the_seven(asking.base)))
    )


def stress(options: Options) -> int:
    from core.planners.judge import judged
    from core.planners.protection import plan_protected, protection_levels
    from core.planners.stress import Stress, SurpriseKind, stress_test
    from storage.documents.plan_json import read_plan_file
    from storage.documents.stress import StressReport

    given, effort = _input(options, StressReport.suffixes), _effort(options)
    stored = read_plan_file(options.plan, given.week)[0] if options.plan else given.project.plan
    result = (
        judged(given.week.starting(stored.first_day), stored)
        if stored
        else plan_protected(given.week, effort, _watcher())
    )
    test = Stress(
        options.replays,
        options.overrun,
        options.slow_travel,
        SurpriseKind(options.kind),
        options.surprises,
        options.seed,
    )
    levels = protection_levels(given.week, test, effort, _watcher()) if options.protection else ()
    return _write(options, StressReport(stress_test(result, test), levels))


def _say(*lines: str) -> None:
    for line in lines:
        print(line, file=sys.stderr, flush=True)


def _remark(remarks: Sequence[Remark]) -> None:
    _say(*(f"{r}{f' Say which with {r.question.options}.' if r.question else ''}" for r in remarks[:_MOST_REMARKS]))
    if len(remarks) > _MOST_REMARKS:
        _say(f"And {len(remarks) - _MOST_REMARKS:,} more.")


def _sum_up(judged: "Judged") -> None:
    planned, left, total = judged.figures.planned, len(judged.plan.unplanned), judged.plan.cost.total
    _say(*(f"Broken rule: {fault.message}" for fault in judged.faults[:_MOST_REMARKS]))
    _say(f"{counted(planned, 'visit')} planned, {left:,} unplanned. Cost: {total:,.2f}.")


def _answers(options: Options) -> "Answers":
    from storage.spreadsheets.findings import DECIMAL_MARKS, Answers

    given = {topic: answer.lower() for topic, answer in options.answer}
    mark = DECIMAL_MARKS.get(options.decimal, "")
    return Answers(
        options.dates, mark, options.encoding, given, dict(options.column), dict(options.sheet), options.set_aside
    )


def _input(options: Options, suffixes: tuple[str, ...]) -> "Input":
    from storage.inputs import read_input, require_other

    for path in (Path(name) for name in options.out if name != "-"):
        require_other(path, options.input)
        require_writable(path, suffixes)
    given = read_input(options.input, _answers(options))
    _remark(given.notes)
    return given


def _effort(options: Options) -> "Effort":
    from core.planners.effort import Effort, cores

    # A count of iterations repeats exactly on any machine only with the same number of searches.
    return Effort(
        options.seconds, options.iterations, options.seed, options.threads or (2 if options.iterations else cores())
    )


def _watcher(*, compiles: bool = True) -> "Watcher":
    """Tells each stage. Ctrl+C stops the search and keeps its best, and a second one gives up."""
    from core.engine.cache import is_compiled
    from core.planners.effort import Progress, Watcher

    stop, stages = threading.Event(), set[str]()

    def interrupt(*_: object) -> None:
        stop.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    def report(progress: Progress) -> None:
        if not stages and threading.current_thread() is threading.main_thread():
            signal.signal(signal.SIGINT, interrupt)
        if progress.stage not in stages:
            stages.add(progress.stage)
            _say(f"{progress.stage}...")

    if compiles and not is_compiled():
        _say("Preparing the planner for this computer. This takes up to a minute, once.")
    return Watcher(report, stop.is_set)


def _write(options: Options, report: Report) -> int:
    """A file that cannot be written does not keep the others from being."""

    def write_pdf(printed: Report, path: Path) -> None:
        try:
            from gui.printing import pages
        except ImportError as error:
            raise FileError.about(path, _qt_complaint(error)) from error
        pages.write_pdf(printed, path)

    failures: list[Remark] = []
    for name in options.out or ["-"]:
        try:
            if name == "-":
                sys.stdout.write(json_text(report.as_json()))
            else:
                write_report(report, Path(name), write_pdf)
        except FileError as error:
            failures += error.remarks
    if failures:
        raise FileError(failures)
    return 0


def _qt_complaint(error: ImportError) -> str:
    return f"Qt cannot start: {error}. The README lists the system libraries that it needs."


def _window(arguments: list[str]) -> int:
    gc.disable()  # loading is quicker without, and the window then collects at moments of its own
    try:
        from gui.shell.app import run
    except ImportError as error:
        _say(_qt_complaint(error))
        return 2
    return run(Path(arguments[0]) if arguments else None)


def _at_least(least: float, kind: type, most: int = 10**12) -> Callable[[str], Any]:
    def number(text: str) -> Any:
        if not least <= kind(text) <= most:
            raise argparse.ArgumentTypeError(f"{text} is not a number from {least:g} to {most:,}")
        return kind(text)

    return number


def _pair(text: str) -> tuple[str, str]:
    name, sign, value = text.rpartition("=")
    if not (sign and name.strip()):
        raise argparse.ArgumentTypeError(f'"{text}" needs a name, an equals sign and a value')
    return name.strip(), value.strip()


def _parser() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
    reading, writing, searching = (argparse.ArgumentParser(add_help=False) for _ in range(3))
    reading.add_argument("--dates", choices=("dmy", "mdy"), default="", help="how to read 03/04/2027")
    reading.add_argument("--decimal", choices=("point", "comma"), default="", help="how to read 1,500")
    reading.add_argument("--encoding", default="", help="of text files that are not Unicode, such as cp1250")
    for flag, form, about in (
        ("--column", "HEADING=COLUMN", 'which column a heading is, such as "Takes=Duration"; or own, or none'),
        ("--sheet", "NAME=KIND", 'what a sheet or file holds, such as "export=Visits"; or none'),
        ("--answer", "TOPIC=ANSWER", "the answer to a question, such as duration-unit=hours"),
    ):
        reading.add_argument(flag, type=_pair, action="append", default=[], metavar=form, help=about)
    reading.add_argument("--set-aside", action="store_true", help="go on without the rows that have errors")
    writing.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="FILE",
        help=".xlsx, .pdf, .ics, .csv, .json, or - for JSON on standard output (the default)",
    )
    searching.add_argument("--seconds", type=_at_least(0, float), metavar="N", help="the search's wall time")
    searching.add_argument("--iterations", type=_at_least(0, int), metavar="N", help="in its place: the result repeats")
    searching.add_argument("--seed", type=_at_least(0, int), default=0, metavar="N")
    searching.add_argument("--threads", type=_at_least(1, int, 256), metavar="N", help="default: every core")
    parser = argparse.ArgumentParser(
        "fieldweek", description="Without a command, `fieldweek [PROJECT]` opens the window."
    )
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        run: Callable[[Options], int], about: str, *parents: argparse.ArgumentParser
    ) -> argparse.ArgumentParser:
        subparser = commands.add_parser(
            run.__name__.strip("_").replace("_", "-"), help=about, description=about, parents=parents
        )
        subparser.set_defaults(run=run)
        if run in (import_, refresh):
            subparser.add_argument("project", type=Path, metavar="PROJECT")
        if reading in parents and run is not refresh:
            subparser.add_argument(
                "input",
                type=Path,
                nargs="+",
                metavar="INPUT",
                help="workbooks, CSV files or their folder, or a project",
            )
        return subparser

    everything = reading, writing, searching
    command(plan, "plan the days", *everything)
    command(read, "show what was understood", reading, writing)
    command(check, "list a plan's broken rules, and its cost", reading, writing).add_argument(
        "plan", type=Path, metavar="PLAN.json"
    )
    command(import_, "create or update a project", reading)
    command(refresh, "read a project's files again", reading).add_argument(
        "--dry-run", action="store_true", help="only show what would change"
    )
    command(export, "write a project's data and its latest plan", reading, writing)
    command(template, "write an empty workbook to fill in", writing)
    today = command(replan, "mend a plan from a moment on, changing as little as can be", *everything)
    today.add_argument("--plan", type=Path, required=True, metavar="PLAN.json")
    today.add_argument("--now", type=datetime.fromisoformat, required=True, metavar="2027-01-05T10:00")
    command(hubs, "choose the airports", *everything)
    command(calls, "plan the month's calls", *everything)
    command(maintenance, "plan the month's maintenance", *everything)
    command(territories, "share the sites out", *everything).add_argument(
        "--model", choices=("aggregated", "centres", "core"), default="aggregated"
    )
    command(what_if, "compare a project's scenarios, or else seven usual ones", *everything).add_argument(
        "--rank", choices=("trainings", "hires"), help="search for the best single one instead"
    )
    test = command(stress, "replay a plan with surprises", *everything)
    test.add_argument("--plan", type=Path, metavar="PLAN.json", help="default: the project's plan, or a new one")
    test.add_argument("--replays", type=_at_least(1, int, 100_000), default=1000, metavar="N")
    for flag in ("--overrun", "--slow-travel"):
        test.add_argument(flag, type=_at_least(0, float), default=10.0, metavar="PER_CENT")
    test.add_argument(
        "--kind", choices=("each", "all"), default="each", help="of surprise: at each visit, or a budget across all"
    )
    test.add_argument("--surprises", type=_at_least(0, float, 100), metavar="N", help="for each visit")
    test.add_argument("--protection", action="store_true", help="also plan and replay each level of protection")
    return parser, commands.choices


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if arguments is None else arguments)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser, commands = _parser()
    is_file = (
        len(arguments) == 1
        and arguments[0] not in commands
        and (Path(arguments[0]).suffix or Path(arguments[0]).exists())
    )
    if not arguments or is_file:
        return _window(arguments)
    options = parser.parse_args(arguments)
    gc.set_threshold(100_000)  # nearly all that a command makes lives to its end
    atexit.register(gc.freeze)
    try:
        return int(options.run(options))
    except FileError as error:
        _remark(error.remarks)
    except CannotPlanError as error:
        _say(str(error))
    except KeyboardInterrupt:
        return 130
    return 2


if __name__ == "__main__":
    sys.exit(main())
