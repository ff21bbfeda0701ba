"""The commands' names and options."""

import argparse
from collections.abc import Callable
from datetime import date, datetime, time
from pathlib import Path
from typing import Any

from gui.command_line import diary_commands as diary
from gui.command_line.data_commands import check, export, import_, read, refresh, template
from gui.command_line.options import Options
from gui.command_line.planning_commands import calls, hubs, maintenance, plan, replan, stress, territories, what_if
from resources import VERSION

MOST_DAYS_SHOWN = 366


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


def moment(text: str) -> datetime:
    when = datetime.fromisoformat(text)
    day(when.date().isoformat())
    return when


def day(text: str) -> date:
    if not 1900 < (found := date.fromisoformat(text)).year < 2200:
        raise argparse.ArgumentTypeError(f"{text} is not a date between 1901 and 2199")
    return found


def time_of_day(text: str) -> time | datetime:
    """It may have a date before it."""
    return moment(text) if "-" in text[:10] else time.fromisoformat(text.zfill(5)).replace(tzinfo=None)


def _add_diary_commands(command: Callable[..., argparse.ArgumentParser], writing: argparse.ArgumentParser) -> None:
    def of_visits(run: Callable[[Options], int], about: str, count: str = "+") -> argparse.ArgumentParser:
        subparser = command(run, about)
        subparser.add_argument("visits", nargs=count, metavar="VISIT")
        return subparser

    move = of_visits(diary.move, "place visits by hand, and hold them there")
    move.add_argument("--to", default="", metavar="EMPLOYEE")
    move.add_argument("--on", type=day, metavar="DATE")
    move.add_argument("--at", type=time_of_day, metavar="TIME")
    move.add_argument("--anyway", action="store_true", help="even if that breaks a rule or wastes a booking")
    of_visits(diary.release, "let planning move held visits again: these, or all of the days", "*")
    mark = of_visits(diary.mark, "say how visits went")
    mark.add_argument("--as", dest="status", required=True, choices=("done", "missed", "cancelled", "open"))
    mark.add_argument("--by", action="append", default=[], metavar="EMPLOYEE", help="who really came")
    of_visits(diary.carry, "carry visits that were not done forward to the days ahead")
    command(diary.publish, "publish the plan of the days")
    command(diary.tell, "write the customers' notices, and keep the windows that they give", writing).add_argument(
        "--changed", action="store_true", help="only the visits of which the customers do not know how they stand"
    )
    command(diary.close, "lock the days and their outcomes").add_argument(
        "--until", type=day, required=True, metavar="DATE"
    )
    command(diary.reopen, "unlock closed days").add_argument("--since", type=day, required=True, metavar="DATE")
    command(diary.visits, "list every visit of the days, and where it stands", writing).add_argument(
        "--without-outcome", action="store_true", help="list those of all past days that have no outcome instead"
    )


def make_parser() -> tuple[argparse.ArgumentParser, dict[str, argparse.ArgumentParser]]:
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
    reading.add_argument("--map", type=Path, metavar="FILE", help="an OpenStreetMap file, for addresses and road times")
    writing.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="FILE",
        help=".xlsx, .pdf, .html, .ics, .csv, .json, or - for JSON on standard output (the default)",
    )
    searching.add_argument("--seconds", type=_at_least(0, float), metavar="N", help="the search's wall time")
    searching.add_argument("--iterations", type=_at_least(0, int), metavar="N", help="in its place: the result repeats")
    searching.add_argument("--seed", type=_at_least(0, int), default=0, metavar="N")
    searching.add_argument("--threads", type=_at_least(1, int, 256), metavar="N", help="default: every core")
    timed, dated = argparse.ArgumentParser(add_help=False), argparse.ArgumentParser(add_help=False)
    timed.add_argument("--now", type=moment, metavar="2027-01-05T10:00", help="default: the clock")
    dated.add_argument("--from", type=day, dest="first_day", metavar="DATE", help="default: the first day last shown")
    dated.add_argument("--days", type=_at_least(1, int, MOST_DAYS_SHOWN), metavar="N")
    parser = argparse.ArgumentParser(
        "fieldweek", description="Without a command, `fieldweek [PROJECT] [--now TIME]` opens the window."
    )
    parser.add_argument("--version", action="version", version=f"Fieldweek {VERSION}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(
        run: Callable[[Options], int], about: str, *parents: argparse.ArgumentParser
    ) -> argparse.ArgumentParser:
        when = () if run is template else (timed,) if run in (import_, refresh) else (timed, dated)
        subparser = commands.add_parser(
            run.__name__.strip("_").replace("_", "-"), help=about, description=about, parents=[*parents, *when]
        )
        subparser.set_defaults(run=run)
        if run in (import_, refresh) or run.__module__ == diary.__name__:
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
    days = command(plan, "plan the days", *everything)
    days.add_argument("--trips", choices=("fly", "drive", "no"), help="whether people stay overnight, and how they go")
    days.add_argument("--evenings", action="store_true", help="people stay for visits that are booked for the evening")
    command(read, "show what was understood", reading, writing)
    command(check, "list a plan's broken rules, and its cost", reading, writing).add_argument(
        "plan", type=Path, metavar="PLAN.json"
    )
    command(import_, "create or update a project", reading)
    again = command(refresh, "read a project's files again", reading)
    again.add_argument("--dry-run", action="store_true", help="only show what would change")
    again.add_argument("--clashes", choices=("project", "file"), default="project", help="whose value wins a clash")
    command(export, "write a project's data and its latest plan", reading, writing)
    command(template, "write an empty workbook to fill in", writing)
    today = command(replan, "mend a plan from a moment on, changing as little as can be", *everything)
    today.add_argument("--plan", type=Path, metavar="PLAN.json", help="default: the project's own")
    for each in (days, today):
        each.add_argument("--save", action="store_true", help="keep the plan in the project")
    _add_diary_commands(command, writing)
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
