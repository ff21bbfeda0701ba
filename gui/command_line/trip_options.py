"""The options of `plan` that answer the question about trips and evenings."""

from collections.abc import Callable
from dataclasses import replace

from core.model.clock import HOUR, clock_text
from core.model.diary.project import Project
from core.model.planning.problem import Problem
from core.model.planning.trip_limits import SUNDAY
from core.model.wanted.trip_answer import TripAnswer, Trips
from core.planners.preparing.trip_question import TripQuestion
from gui.command_line.console import say
from gui.command_line.options import Options
from storage.formats.style import Style
from storage.reports.wording import trip_words


def as_answered(project: Project, week: Problem, options: Options) -> Callable[[Problem], Problem]:
    """What the answer does to the data. Without the options that is nothing, and a warning stands in its place."""
    are_days_fixed = bool(project.problem.settings.first_day or project.diary.planned_days)
    unasked = TripQuestion(week)
    if not options.trips and unasked.asks_about_trips:
        say(f"Warning: {trip_words.far_finding(unasked)} Say how people travel with --trips fly, drive or no.")
    if not options.evenings and unasked.asks_about_evenings:
        say(f"Warning: {trip_words.evening_finding(unasked, Style())} Let people stay for that with --evenings.")
    if not (options.trips or options.evenings):
        return lambda problem: problem
    question = TripQuestion(week, are_days_fixed=are_days_fixed, is_reopened=True)
    answer = question.suggested(Trips(options.trips)) if options.trips else question.earlier
    evenings = (
        replace(question.suggested(answer.trips or Trips.NO), works_evenings=True)
        if options.evenings
        else question.earlier
    )
    answer = replace(answer, works_evenings=evenings.works_evenings, evenings_until=evenings.evenings_until)
    answered = question.answered(week, answer)
    if options.trips:
        say(*filter(None, _on_trips(question, answer, answered)))
    if options.evenings:
        say(f"People stay for booked evenings until {clock_text(answer.evenings_until)}.")
    return lambda problem: question.answered(problem, answer)


def _on_trips(question: TripQuestion, answer: TripAnswer, answered: Problem) -> list[str]:
    flights = f"{answer.flights} flights and " * (answer.trips is Trips.FLY)
    hours = f"{clock_text(answer.travel_from)} and {clock_text(answer.travel_until)}"
    limits = f"Where Employees leaves it open: at most {flights}{answer.nights} nights a week,"
    limits += f" days of {answer.longest_day // HOUR} hours, and travel between"
    sets_out = answer.stays_away and answer.sets_out_on_sunday and answered.first_day.weekday() == SUNDAY
    return [
        f"{limits} {hours}." * answer.stays_away,
        trip_words.other_limits(question, answer),
        trip_words.monday_finding(question, answer),
        "People may set out on Sunday afternoon, so the week begins on Sunday." * sets_out,
        trip_words.local_changes(question),
    ]
