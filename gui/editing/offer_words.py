"""Offers and remedies in words."""

from collections.abc import Iterable, Iterator, Sequence

from core.actions.booking import Answer
from core.actions.naming import called
from core.model.clock import WEEKDAYS, clock_of, length_text
from core.model.wanted.names import full_name_of, names_listed, undated_name_of
from core.model.words import counted, listed
from core.planners.edits import Offer, Place, Remedy, concessions
from core.planners.edits.concessions import Hours
from core.planners.edits.pushes import Push
from storage.formats.style import Style


def change_text(answer: Answer, remedy: Remedy, style: Style) -> str:
    match remedy.concession:
        case concessions.WiderWindow(seconds, is_later):
            return f"Let it start up to {length_text(seconds)} {'late' if is_later else 'early'}"
        case concessions.OtherDay(_, days_away):
            return f"Let it be {counted(abs(days_away), 'day')} {'later' if days_away > 0 else 'sooner'}"
        case concessions.SomeoneElse(instead_of):
            return f"Send someone other than {listed(instead_of)}"
        case concessions.LongerShift(shifts, seconds, is_later) as longer:
            times = dict.fromkeys(style.time(clock_of(longer.longer(each.span)[is_later])) for each in shifts)
            how = (
                f"stay {length_text(seconds)} longer, until" if is_later else f"begin {length_text(seconds)} early, at"
            )
            return f"Ask {_people(shifts)} to {how} {listed(times)}"
        case concessions.CalledIn(shifts):
            hours = dict.fromkeys(style.times(*map(clock_of, each.span)) for each in shifts)
            return f"Call {_people(shifts)} in on a day off, {listed(hours)}"
        case concessions.Evenings(employees, until):
            return f"Let {listed(employees)} work booked evenings until {style.time(clock_of(until))}"
        case concessions.LongerDays(employees, seconds):
            return f"Raise Max hours per day by {length_text(seconds)} for {listed(employees)}"
        case concessions.AnotherArea(employees, area):
            return f"Let {listed(employees)} serve {area} too"
        case concessions.Training(lessons):
            said = listed(
                f"renew {each.employee}'s {each.gained}"
                if each.is_renewal
                else f"train {each.employee} in {each.gained}"
                for each in lessons
            )
            return said[0].upper() + said[1:]
        case concessions.AnotherMoved(visit, place):
            name = undated_name_of(answer.project.week.visit[visit])
            return f"Move {name} to {listed(place.team)}, {style.day(place.start.date())} {style.time(place.start)}"
        case concessions.AnotherLeftOut(visit, priority):
            return f"Leave out {called(answer.project, visit)}, which has priority {priority}"


def change_in_full(answer: Answer, remedy: Remedy, style: Style) -> str:
    change = change_text(answer, remedy, style)
    match remedy.concession:
        case concessions.AnotherMoved(visit, place):
            return f"Move {called(answer.project, visit)} to {place_text(place, style)}."
        case concessions.LongerShift(shifts, _, _) | concessions.CalledIn(shifts):
            return f"{change}, on {listed(dict.fromkeys(style.day(each.day) for each in shifts))} only."
        case concessions.AnotherArea() | concessions.LongerDays() | concessions.Evenings() | concessions.Training():
            return f"{change}. That holds for all days from now on."
        case _:
            return f"{change}."


def place_text(place: Place, style: Style) -> str:
    return f"{listed(place.team)} on {style.day(place.start.date())} at {style.time(place.start)}"


def days_text(offer: Offer, style: Style) -> str:
    """'Mon-Fri', or the dates if they span more than a week."""
    days = sorted({place.start.date() for place in offer.places.values()})
    span = (days[-1] - days[0]).days + 1
    names = [style.day(day) if span > len(WEEKDAYS) else WEEKDAYS[day.weekday()][:3] for day in days]
    return f"{names[0]}\N{EN DASH}{names[-1]}" if len(days) == span > 2 else ", ".join(names)


def times_text(offer: Offer, style: Style) -> str:
    times = sorted(place.start.time() for place in offer.places.values())
    return " to ".join(dict.fromkeys(map(style.time, (times[0], times[-1]))))


def effects_in_brief(answer: Answer, offer: Offer, pushes: Sequence[Push]) -> str:
    effects = [] if offer.is_as_told else ["Not the time told"]
    if held := answer.holds_given_up(offer):
        effects.append(f"Moves {counted(len(held), 'held visit')}")
    if pushes:
        longest = max(push.by for push in pushes)
        by = f" by {'up to ' * (len(pushes) > 1)}{length_text(longest.total_seconds())}" * all(
            map(_is_that_day, pushes)
        )
        effects.append(f"Pushes {counted(len({push.visit for push in pushes}), 'visit')}{by}")
    effects += ["Cuts a night short"] * bool(answer.short_nights(offer))
    return ". ".join([*effects, *["Wastes a booking"] * bool(offer.wasted)])


def offer_in_full(answer: Answer, offer: Offer, pushes: Sequence[Push], style: Style) -> Iterator[str]:
    goes = "" if answer.wanted.repeat else f"{undated_name_of(answer.wanted)} goes to "
    yield from (f"{goes}{place_text(place, style)}." for place in offer.places.values())
    if lacking := [visit for visit in answer.visits if visit.id not in offer.places]:
        yield f"No room for {names_listed(lacking)}."
    if held := answer.holds_given_up(offer):
        yield f"Held elsewhere until now: {names_listed(held)}."
    if not offer.is_as_told:
        yield "The customer was told another time."
    for push in pushes:
        was, start = (f"{style.day(when.date())} {style.time(when)}" for when in (push.was, push.start))
        name = undated_name_of(answer.project.week.visit[push.visit])
        yield f"{name} moves from {was} to {style.time(push.start) if _is_that_day(push) else start}."
    yield from (*answer.drafts_that_shift(offer), *answer.short_nights(offer), *offer.wasted)


def _is_that_day(push: Push) -> bool:
    return push.was.date() == push.start.date()


def _people(shifts: Iterable[Hours]) -> str:
    return listed(dict.fromkeys(each.employee for each in shifts))


def fits_nowhere(answer: Answer) -> str:
    no_way = "" if answer.wanted.repeat else ", and no one small change lets it in"
    return f"{full_name_of(answer.wanted)} fits nowhere{no_way}."
