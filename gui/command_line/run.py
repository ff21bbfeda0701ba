"""Run the command that the arguments name, or open the window."""

import atexit
import gc
import io
import sys
from pathlib import Path

from core.planners.refusals import CannotPlanError
from core.streets.errors import MapError
from gui.command_line.console import qt_complaint, say, say_remarks
from gui.command_line.parser import make_parser
from storage.errors import FileError


def run_command(arguments: list[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser, commands = make_parser()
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
        say_remarks(error.remarks)
    except (CannotPlanError, MapError) as error:
        say(str(error))
    except KeyboardInterrupt:
        return 130
    return 2


def _window(arguments: list[str]) -> int:
    gc.disable()  # loading is quicker without, and the window then collects at moments of its own
    try:
        from gui.shell.app import run
    except ImportError as error:
        say(qt_complaint(error))
        return 2
    return run(Path(arguments[0]) if arguments else None)
