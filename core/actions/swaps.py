"""Swap two people's rounds, and find what the other has that goes in exchange. Nothing here changes anything."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime, time, timedelta
from enum import Enum, auto

from core.actions.rounds import Rearrangement, Share, day_of, handed_over, holders_of, shares_in, shifts_of, visits_of
from core.model.planning.plan import Step
from core.planners.checked_plan import CheckedPlan
from core.planners.edits import placing_in
from core.rules.workday import Workday, outings

Stretch = tuple[datetime, datetime]

_NOON = time(12)
_PART_OF_A_DAY = timedelta(hours=3)  # at least, for a shift to have both a morning and an afternoon


class Extent(Enum):
    """The time that some visits stand for."""

    VISITS = auto()  # from the first to the last of each shift
    HALF_DAYS = auto()  # the mornings or the afternoons in which they lie
    SHIFTS = auto()  # all the hours of each shift that they make up
    DAYS = auto()
    WEEK = auto()


def swapping(
    checked: CheckedPlan, shares: Sequence[Share], other: str = "", extent: Extent = Extent.SHIFTS
) -> Rearrangement:
    """The shares are those of two people. Or they are one person's, and go for what `other` has in the same time."""
    if other:
        shares = [*shares, *in_the_same_time(checked, shares, other, extent)]
    first, second = dict.fromkeys((*holders_of(shares), *filter(None, [other])))
    successor, placings = {first: second, second: first}, []
    for visit in visits_of([share for share in shares if share.employee]):
        was = placing_in(checked.problem, checked.plan, visit)
        leavers = {share.employee: successor[share.employee] for share in shares if share.visit == visit}
        placings.append(replace(was, team=handed_over(checked, was.team, leavers)))
    return Rearrangement(f"Swap {first} and {second}", tuple(placings), is_a_swap=True)


def likely_extent(checked: CheckedPlan, shares: Sequence[Share]) -> Extent:
    """Of visits that were picked one by one. Two in the morning do not stand for a shift that lasts all day."""
    if len(shares) > 1 and Extent.HALF_DAYS in extents_of(checked, shares):
        return Extent.HALF_DAYS
    of_visits, of_shifts = (list(time_taken_by(checked, shares, each)) for each in (Extent.VISITS, Extent.SHIFTS))
    taken, whole = (sum((end - start for start, end in each), timedelta()) for each in (of_visits, of_shifts))
    return Extent.SHIFTS if 2 * taken >= whole > taken else Extent.VISITS


def extents_of(checked: CheckedPlan, shares: Sequence[Share]) -> list[Extent]:
    """Those that one person's visits may stand for. They are a day or a week only if none of it is left out."""
    (name,), chosen = holders_of(shares), set(shares)
    shifts = shifts_of(checked, name)
    touched = _shifts_with(checked, shares)
    is_whole = {
        Extent.VISITS: True,
        Extent.HALF_DAYS: _make_up_half_days(touched, chosen),
        Extent.SHIFTS: any(chosen.issuperset(shares_in([shift])) for shift in touched),
        Extent.DAYS: all(chosen.issuperset(day_of(checked, name, shift.date)) for shift in touched),
        Extent.WEEK: chosen.issuperset(shares_in(shifts)),
    }
    return [extent for extent in Extent if is_whole[extent]]


def _make_up_half_days(shifts: Sequence[Workday], chosen: set[Share]) -> bool:
    """Whether they are all that lies on one side of noon, in shifts that have hours on both."""
    halves = {_half_day(step) for shift in shifts for step in shift.visits if _share(shift, step) in chosen}
    for shift in shifts:
        opens, closes = _hours(shift.date, shift.employee.work_hours)
        spans_noon = opens + _PART_OF_A_DAY <= datetime.combine(shift.date, _NOON) <= closes - _PART_OF_A_DAY
        is_whole = all(_share(shift, step) in chosen for step in shift.visits if _half_day(step) in halves)
        if shift.employee.goes_on_trips or not (spans_noon and is_whole):
            return False
    return len({start.time() for start, _ in halves}) == 1


def _share(shift: Workday, step: Step) -> Share:
    return Share(step.visit, shift.employee.name)


def _half_day(step: Step) -> Stretch:
    """That in which most of it lies."""
    when = step.start + (step.end - step.start) / 2
    start = datetime.combine(when.date(), _NOON if when.time() >= _NOON else time())
    return start, start + timedelta(hours=12)


def in_the_same_time(
    checked: CheckedPlan, shares: Sequence[Share], other: str, extent: Extent = Extent.SHIFTS
) -> list[Share]:
    """A trip of theirs counts as a whole. For the shifts of a whole day, so does a day of theirs with other hours."""
    stretches, theirs = list(time_taken_by(checked, shares, extent)), shifts_of(checked, other)
    found, days = [], {shift.date for shift in _shifts_with(checked, shares)}
    for trip in outings(theirs):
        steps = [step for shift in trip for step in shift.visits]
        if extent is Extent.DAYS:  # a night shift belongs to the day on which it begins
            met = [step for shift in trip if shift.date in days for step in shift.visits]
        elif extent is Extent.HALF_DAYS:
            met = [step for step in steps if _half_day(step) in stretches]
        else:
            met = [step for step in steps if any(_is_mostly_in((step.start, step.end), each) for each in stretches)]
        found += steps if met and trip[0].date != trip[-1].date else met
    if extent is Extent.SHIFTS and Extent.DAYS in extents_of(checked, shares):
        for day in sorted({start.date() for start, _ in stretches} - {step.start.date() for step in found}):
            hours = [_hours(day, each.work_hours) for each in checked.problem.employee[other].shifts_on(day)]
            if not any(_is_mostly_in(a, b) or _is_mostly_in(b, a) for a in hours for b in stretches):
                found += (step for shift in theirs if shift.date == day for step in shift.visits)
    return list(dict.fromkeys(Share(step.visit, other) for step in found))


def time_taken_by(checked: CheckedPlan, shares: Sequence[Share], extent: Extent = Extent.SHIFTS) -> Iterator[Stretch]:
    problem, chosen = checked.problem, set(shares)
    if extent is Extent.WEEK:
        yield problem.first_midnight, problem.first_midnight + timedelta(len(problem.days) + 1)
        return
    for shift in _shifts_with(checked, shares):
        steps = [step for step in shift.visits if _share(shift, step) in chosen]
        start, end = steps[0].start.replace(tzinfo=None), steps[-1].end.replace(tzinfo=None)
        if extent is Extent.HALF_DAYS:
            start, end = _half_day(steps[0])
        elif extent is not Extent.VISITS and len(steps) == len(shift.visits):
            opens, closes = _hours_of(shift, extent)
            start, end = min(start, opens), max(end, closes)
        yield start, end


def _shifts_with(checked: CheckedPlan, shares: Sequence[Share]) -> list[Workday]:
    shifts, chosen = (shift for name in holders_of(shares) for shift in shifts_of(checked, name)), set(shares)
    return [shift for shift in shifts if chosen.intersection(shares_in([shift]))]


def _hours_of(shift: Workday, extent: Extent) -> Stretch:
    opens, closes = _hours(shift.date, shift.employee.work_hours)
    midnight = datetime.combine(shift.date, time())
    return (midnight, max(closes, midnight + timedelta(1))) if extent is Extent.DAYS else (opens, closes)


def _hours(day: date, seconds: tuple[int, int]) -> Stretch:
    opens, closes = (datetime.combine(day, time()) + timedelta(seconds=each) for each in seconds)
    return opens, closes


def _is_mostly_in(inner: Stretch, outer: Stretch) -> bool:
    return outer[0] <= (inner[0] + (inner[1] - inner[0]) / 2).replace(tzinfo=None) < outer[1]
