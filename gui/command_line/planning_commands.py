"""The commands that plan."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime
from typing import TYPE_CHECKING

from core.actions.editing import edit
from core.actions.result import RefusedError, Result
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.words import counted
from gui.command_line.console import MOST_REMARKS, console_listener, say, sum_up
from gui.command_line.diary_commands import act
from gui.command_line.options import Options, given_input, limit_in, map_in, now_in, require_outputs, write_outputs
from storage.formats.report import Report
from storage.project.header import looks_like_project

if TYPE_CHECKING:
    from core.planners.checked_plan import CheckedPlan


def plan(options: Options) -> int:
    from core.actions import planning
    from core.planners.week import plan_week
    from gui.command_line.trip_options import as_answered
    from storage.inputs import on_the_map
    from storage.reports.office.week import WeekReport

    def planned(project: Project, now: datetime) -> Result:
        project = planning.ready_to_plan(on_the_map(project, map_in(options)), now)
        answered = replace(project, problem=as_answered(project, project.week, options)(project.problem))
        project = edit("Plan", project, answered, now).project
        return planning.plan(project, now, limit_in(options), console_listener())

    if options.save:
        return _written(options, WeekReport, _saved(options, WeekReport.suffixes, planned))
    given, now = given_input(options, WeekReport.suffixes), now_in(options)
    if given.is_project:
        project = planning.ready_to_plan(given.project, now)
        project = replace(project, problem=as_answered(project, project.week, options)(project.problem))
        checked = planning.search_for_a_plan(project, now, limit_in(options), console_listener())
    else:
        week = as_answered(given.project, given.week, options)(given.week)
        checked = plan_week(week, limit_in(options), console_listener())
    return _written(options, WeekReport, checked)


def _written(options: Options, report: Callable[["CheckedPlan"], Report], checked: "CheckedPlan") -> int:
    sum_up(checked)
    return write_outputs(options, report(checked))


def _saved(options: Options, suffixes: tuple[str, ...], action: Callable[[Project, datetime], Result]) -> "CheckedPlan":
    from core.planners.checked_plan import as_it_stands

    if len(options.input) != 1 or (options.input[0].exists() and not looks_like_project(options.input[0])):
        raise RefusedError(
            "--save needs one project file. Make one from spreadsheets with: fieldweek import PROJECT FILE"
        )
    require_outputs(options, options.input, suffixes)
    result = act(options.input[0], options, action)
    return result.checked or as_it_stands(result.project.week, result.project.plan)


def replan(options: Options) -> int:
    from core.actions import replanning
    from core.planners import edits
    from storage.formats.plan_json import read_plan_file
    from storage.reports.office.changes import ReplanReport

    before: list[Plan] = []

    def replanned(project: Project, now: datetime) -> Result:
        notes: tuple[str, ...] = ()
        if options.plan:
            stated = read_plan_file(options.plan, project.week)[0]
            project = project if stated.first_day == project.week.first_day else project.at(stated.first_day)
            taken = replanning.with_plan_from_a_file(project, now, stated)
            project, notes = taken.project, taken.notes
        result = replanning.replan(project, now, None, limit_in(options), console_listener())
        before.extend(filter(None, [project.plan]))
        return replace(result, notes=(*notes, *result.notes))

    if options.save:
        checked = _saved(options, ReplanReport.suffixes, replanned)
    elif (given := given_input(options, ReplanReport.suffixes)).is_project and not options.plan:
        result = replanned(given.project, now_in(options))
        assert result.checked
        checked = result.checked
        say(*result.notes)
    elif options.plan:
        before.append(read_plan_file(options.plan, given.week)[0])
        week = given.week.starting(before[0].first_day)
        checked = edits.replan(week, before[0], options.now or now_in(options), limit_in(options), console_listener())
    else:
        raise RefusedError("Spreadsheets have no plan of their own. Give one with --plan PLAN.json.")
    report = ReplanReport(checked, before[0])
    sum_up(checked)
    say(f"{counted(len(report.changes), 'visit')} changed.", *report.flight_news)
    return write_outputs(options, report)


def hubs(options: Options) -> int:
    from core.planners.preparing import plan_hubs
    from storage.reports.ahead.hubs import HubsReport

    problem = given_input(options, HubsReport.suffixes).project.problem
    chosen = plan_hubs(problem)
    say(
        f"{counted(len(chosen.hubs), 'hub')}.",
        *(f"{site} is out of every hub's reach." for site in chosen.out_of_reach),
    )
    return write_outputs(options, HubsReport(problem, chosen))


def calls(options: Options) -> int:
    from core.planners.month import plan_calls
    from storage.reports.ahead.month import CallsReport

    found = plan_calls(
        given_input(options, CallsReport.suffixes).project.problem, limit_in(options), console_listener(compiles=False)
    )
    say(f"{counted(len(found.calls), 'call')}, {counted(sum(found.deviations.values()), 'day')} off even spacing.")
    return write_outputs(options, CallsReport(found))


def maintenance(options: Options) -> int:
    from core.planners.month import plan_maintenance
    from storage.reports.ahead.maintenance import MaintenanceReport

    month = plan_maintenance(
        given_input(options, MaintenanceReport.suffixes).project.problem, limit_in(options), console_listener()
    )
    sum_up(month.checked)
    return write_outputs(options, MaintenanceReport(month))


def territories(options: Options) -> int:
    from core.planners.territories import Model, plan_territories
    from storage.reports.ahead.territories import TerritoriesReport

    problem = given_input(options, TerritoriesReport.suffixes).project.problem
    found = plan_territories(problem, limit_in(options), console_listener(compiles=False), Model(options.model))
    say(*(f"{site} has no location, or nobody may have it." for site in found.left_out[:MOST_REMARKS]))
    return write_outputs(options, TerritoriesReport(found))


def what_if(options: Options) -> int:
    from core.planners.what_if import WhatIf, the_seven
    from storage.reports.ahead.comparison import ComparisonReport

    project = given_input(options, ComparisonReport.suffixes).project
    asking = WhatIf(project, limit_in(options), console_listener())
    rank = {"trainings": asking.best_trainings, "hires": asking.best_hires}.get(options.rank)
    return write_outputs(
        options, ComparisonReport(rank() if rank else asking.compare(project.scenarios or the_seven(asking.base)))
    )


def stress(options: Options) -> int:
    from core.planners.checked_plan import checked
    from core.planners.week import plan_week
    from core.planners.what_if import Stress, SurpriseKind, protection_levels, stress_test
    from storage.formats.plan_json import read_plan_file
    from storage.reports.ahead.stress import StressReport

    given, search_limit = given_input(options, StressReport.suffixes), limit_in(options)
    stored = read_plan_file(options.plan, given.week)[0] if options.plan else given.project.plan
    result = (
        checked(given.week.starting(stored.first_day), stored)
        if stored
        else plan_week(given.week, search_limit, console_listener())
    )
    test = Stress(
        options.replays,
        options.overrun,
        options.slow_travel,
        SurpriseKind(options.kind),
        options.surprises,
        options.seed,
    )
    levels = protection_levels(given.week, test, search_limit, console_listener()) if options.protection else ()
    return write_outputs(options, StressReport(stress_test(result, test), levels))
