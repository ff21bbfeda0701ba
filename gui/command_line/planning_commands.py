"""The commands that plan."""

from core.model.words import counted
from gui.command_line.console import MOST_REMARKS, console_listener, say, sum_up
from gui.command_line.options import Options, given_input, limit_in, write_outputs


def plan(options: Options) -> int:
    from core.planners.week import StartingPoint
    from core.planners.what_if import plan_protected
    from gui.command_line.trip_options import week_as_answered
    from storage.reports.week import WeekReport

    given = given_input(options, WeekReport.suffixes)
    stored, week = given.project.plan, week_as_answered(given, options)
    is_binding = stored and (stored.pins or any(week.current_bookings.values()))
    start = StartingPoint(stored if is_binding else given.project.last_weeks_rounds, given.project.published_plan)
    checked = plan_protected(week, limit_in(options), console_listener(), start)
    sum_up(checked)
    return write_outputs(options, WeekReport(checked))


def replan(options: Options) -> int:
    from core.planners import edits
    from storage.formats.plan_json import read_plan_file
    from storage.reports.changes import ReplanReport

    given = given_input(options, ReplanReport.suffixes)
    before, _ = read_plan_file(options.plan, given.week)
    week = given.week.starting(before.first_day)
    checked = edits.replan(week, before, options.now, limit_in(options), console_listener())
    report = ReplanReport(checked, before)
    sum_up(checked)
    say(f"{counted(len(report.changes), 'visit')} changed.", *report.flight_news)
    return write_outputs(options, report)


def hubs(options: Options) -> int:
    from core.planners.preparing import plan_hubs
    from storage.reports.hubs import HubsReport

    problem = given_input(options, HubsReport.suffixes).project.problem
    chosen = plan_hubs(problem)
    say(
        f"{counted(len(chosen.hubs), 'hub')}.",
        *(f"{site} is out of every hub's reach." for site in chosen.out_of_reach),
    )
    return write_outputs(options, HubsReport(problem, chosen))


def calls(options: Options) -> int:
    from core.planners.month import plan_calls
    from storage.reports.month import CallsReport

    found = plan_calls(
        given_input(options, CallsReport.suffixes).project.problem, limit_in(options), console_listener(compiles=False)
    )
    say(f"{counted(len(found.calls), 'call')}, {counted(sum(found.deviations.values()), 'day')} off even spacing.")
    return write_outputs(options, CallsReport(found))


def maintenance(options: Options) -> int:
    from core.planners.month import plan_maintenance
    from storage.reports.maintenance import MaintenanceReport

    month = plan_maintenance(
        given_input(options, MaintenanceReport.suffixes).project.problem, limit_in(options), console_listener()
    )
    sum_up(month.checked)
    return write_outputs(options, MaintenanceReport(month))


def territories(options: Options) -> int:
    from core.planners.territories import Model, plan_territories
    from storage.reports.territories import TerritoriesReport

    problem = given_input(options, TerritoriesReport.suffixes).project.problem
    found = plan_territories(problem, limit_in(options), console_listener(compiles=False), Model(options.model))
    say(*(f"{site} has no location, or nobody may have it." for site in found.left_out[:MOST_REMARKS]))
    return write_outputs(options, TerritoriesReport(found))


def what_if(options: Options) -> int:
    from core.planners.what_if import WhatIf, the_seven
    from storage.reports.comparison import ComparisonReport

    project = given_input(options, ComparisonReport.suffixes).project
    asking = WhatIf(project, limit_in(options), console_listener())
    rank = {"trainings": asking.best_trainings, "hires": asking.best_hires}.get(options.rank)
    return write_outputs(
        options, ComparisonReport(rank() if rank else asking.compare(project.scenarios or the_seven(asking.base)))
    )


def stress(options: Options) -> int:
    from core.planners.checked_plan import checked
    from core.planners.what_if import Stress, SurpriseKind, plan_protected, protection_levels, stress_test
    from storage.formats.plan_json import read_plan_file
    from storage.reports.stress import StressReport

    given, search_limit = given_input(options, StressReport.suffixes), limit_in(options)
    stored = read_plan_file(options.plan, given.week)[0] if options.plan else given.project.plan
    result = (
        checked(given.week.starting(stored.first_day), stored)
        if stored
        else plan_protected(given.week, search_limit, console_listener())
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
