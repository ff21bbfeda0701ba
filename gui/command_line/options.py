"""From a command's options to its input, its limit and its outputs."""

import argparse
import sys
from datetime import datetime
from pathlib import Path
from typing import TYPE_CHECKING

from gui.command_line.console import qt_complaint, say, say_remarks
from storage.errors import FileError, Remark
from storage.formats.report import Report, json_text, require_writable, write_report

if TYPE_CHECKING:
    from core.engine.running.budget import SearchLimit
    from storage.inputs import Days, Input, MapChoice
    from storage.spreadsheets.findings import Answers

Options = argparse.Namespace


def answers_in(options: Options) -> "Answers":
    from storage.spreadsheets.findings import DECIMAL_MARKS, Answers

    given = {topic: answer.lower() for topic, answer in options.answer}
    mark = DECIMAL_MARKS.get(options.decimal, "")
    return Answers(
        options.dates, mark, options.encoding, given, dict(options.column), dict(options.sheet), options.set_aside
    )


def map_in(options: Options) -> "MapChoice":
    from core.streets.preparation import Watch
    from storage.inputs import MapChoice

    stages = set[str]()

    def report(stage: str, _fraction: float) -> None:
        if stage not in stages:
            stages.add(stage)
            say(f"{stage}...")

    return MapChoice(options.map, Watch(report))


def now_in(options: Options) -> datetime:
    return options.now.replace(tzinfo=None) if options.now else datetime.now().replace(microsecond=0)


def days_in(options: Options) -> "Days":
    from storage.inputs import Days

    return Days(now_in(options), options.first_day, options.days)


def require_outputs(options: Options, inputs: list[Path], suffixes: tuple[str, ...]) -> None:
    from storage.inputs import require_other

    for path in (Path(name) for name in options.out if name != "-"):
        require_other(path, inputs)
        require_writable(path, suffixes)


def given_input(options: Options, suffixes: tuple[str, ...]) -> "Input":
    from storage.inputs import read_input

    require_outputs(options, options.input, suffixes)
    given = read_input(options.input, answers_in(options), map_in(options), days_in(options))
    say_remarks(given.notes)
    return given


def limit_in(options: Options) -> "SearchLimit":
    from core.engine.running.budget import SearchLimit, cores

    # A count of iterations repeats exactly on any machine only with the same number of searches.
    return SearchLimit(
        options.seconds, options.iterations, options.seed, options.threads or (2 if options.iterations else cores())
    )


def write_outputs(options: Options, report: Report) -> int:
    """A file that cannot be written does not keep the others from being."""

    def write_pdf(printed: Report, path: Path) -> None:
        try:
            from gui.printing import pages
        except ImportError as error:
            raise FileError.about(path, qt_complaint(error)) from error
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
