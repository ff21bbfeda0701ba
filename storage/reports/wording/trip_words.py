"""The question about trips and evenings in words: what was found, and what an answer sets."""

from datetime import time

from core.model.clock import HOUR, MINUTE
from core.model.planning.trip_limits import BOOKING_MARGIN, LEAST_REST, LONGEST_DRIVE, MOST_DRIVING
from core.model.wanted.trip_answer import TripAnswer, Trips
from core.model.words import counted, listed
from core.planners.preparing.trip_question import TripQuestion
from storage.formats.style import Style


def far_finding(question: TripQuestion) -> str:
    far, total = len(question.far), counted(len(question.week.visits), "visit")
    if not far:
        return "Every visit of these days is within a day's drive, there and back."
    verb, them = ("is", "it") if far == 1 else ("are", "them")
    return f"{far:,} of {total} {verb} more than a day's drive, there and back, from anyone who could do {them}."


def evening_finding(question: TripQuestion, style: Style) -> str:
    if not question.evenings:
        return "No visit of these days is booked to end after the working day."
    hour, minute = divmod(max(visit.earliest_end for visit in question.evenings) // MINUTE, 60)
    count, last = len(question.evenings), style.time(time(hour, minute))
    if count == 1:
        return f"1 visit is booked to end after the working day, at {last}."
    return f"{count:,} visits are booked to end after the working day, the latest at {last}."


def monday_finding(question: TripQuestion, answer: TripAnswer) -> str:
    if not (count := len(question.early_on_monday(answer.trips))):
        return ""
    found = f"{counted(count, 'visit is', 'visits are')} booked for Monday, too far away to get there that morning."
    if question.can_begin_on_sunday:
        return found
    return f"{found} To set out the day before, fill in Travels on under Employees, and make Sunday the First day."


def other_limits(question: TripQuestion, answer: TripAnswer) -> str:
    """Those that the dialog has no field for."""
    if not answer.stays_away:
        return "Visits that are too far away stay unplanned." if question.far else ""
    pause = f", and a {answer.break_length // MINUTE}-minute break" if answer.break_length else ""
    lines = [
        f"A day has at most {MOST_DRIVING // HOUR} hours at the wheel{pause}.",
        f"A night has {LEAST_REST // HOUR} hours of rest.",
    ]
    if answer.trips is Trips.FLY:
        after = question.week.settings
        hours, margin = (after.max_drive_time or LONGEST_DRIVE) / HOUR, after.booking_margin or BOOKING_MARGIN
        lines.append(f"A drive of over {hours:g} hours is flown, with {margin // MINUTE} minutes to spare for booking.")
    return " ".join(lines)


def local_changes(question: TripQuestion) -> str:
    local = question.local
    changes = {
        "distances are in miles": local.is_in_miles,
        f"costs are in {local.currency}": local.currency,
        "times are on each place's own clock": local.has_time_zones,
    }
    made = listed(change for change, is_made in changes.items() if is_made)
    kept = "Distances stay in km, so that your own speeds and rates keep their meaning." * local.keeps_km
    return f"Going by where the sites are, {made}. {kept}".strip() if made else kept
