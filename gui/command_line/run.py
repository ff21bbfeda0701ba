"""Run the command that the arguments name, or open the window."""

import argparse
import atexit
import gc
import io
import sys
from datetime import datetime
from pathlib import Path

from core.actions.result import RefusedError
from core.planners.refusals import CannotPlanError
from core.streets.errors import MapError
from gui.command_line.console import qt_complaint, say, say_remarks
from gui.command_line.parser import make_parser, moment
from storage.errors import FileError


def run_command(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser, commands = make_parser()
    now = None
    if "--now" in arguments[-2:-1] and len(arguments) <= 3 and arguments[0] not in commands:
        arguments, now = arguments[:-2], _moment_or_exit(parser, arguments[-1])
    is_file = (
        len(arguments) == 1
        and arguments[0] not in commands
        and (Path(arguments[0]).suffix or Path(arguments[0]).exists())
    )
    if not arguments or is_file:
        return _window(arguments, now)
    options = parser.parse_args(arguments)
    gc.set_threshold(100_000)  # nearly all that a command makes lives to its end
    atexit.register(gc.freeze)
    try:
        return int(options.run(options))
    except FileError as error:
        say_remarks(error.remarks)
    except (CannotPlanError, MapError, RefusedError) as error:
        say(str(error))
    except KeyboardInterrupt:
        return 130
    return 2


def _moment_or_exit(parser: argparse.ArgumentParser, text: str) -> datetime:
    try:
        return moment(text).replace(tzinfo=None)
    except (ValueError, argparse.ArgumentTypeError):
        parser.error(f'--now needs a date and a time, such as 2027-01-05T10:00, and not "{text}"')


def _window(arguments: list[str], now: datetime | None) -> int:
    gc.disable()  # loading is quicker without, and the window then collects at moments of its own
    try:
        from gui.shell.app import run
    except ImportError as error:
        say(qt_complaint(error))
        return 2
    return run(Path(arguments[0]) if arguments else None, now)
