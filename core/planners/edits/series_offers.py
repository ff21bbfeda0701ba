"""Offers for all the visits of a series at once: as few people as can be, at about the same time each day."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import islice
from math import ceil

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.plan import Plan
from core.planners.edits.editor import PlanEditor, Slot
from core.planners.edits.offers import MOST_OFFERS
from core.planners.edits.times_of_day import parts_of_the_day, starting_within
from core.planners.edits.trials import Offer, Trials

_ABOUT_THE_SAME_TIME = HOUR  # between a series' earliest and latest start
_ANOTHER_TIME = 30 * MINUTE  # between two offers of the same people
_TIMES_TRIED = 5
_SLOTS_TRIED = 3  # for each visit, since the checker may refuse one that the engine gave

_Openings = dict[str, list[Slot]]  # by visit


def offers_for_a_series(trials: Trials) -> list[Offer]:
    """First those in which most visits fit, then those that push nothing, keep to one time and have fewest people."""
    parts = parts_of_the_day(trials.problem, trials.visits[0], _TIMES_TRIED)
    times = [*((first, min(last, first + _ABOUT_THE_SAME_TIME)) for first, last in parts), None]
    ways = (False, True) if trials.promised else (True,)
    at_any_time = {may_push: trials.with_visits(trials.visits, may_push=may_push) for may_push in ways}
    offers, teams_tried = list[Offer](), ceil(MOST_OFFERS / len(times))
    for n, time in enumerate(times):
        if not trials.goes_on(n / len(times)):
            break
        for may_push in ways:
            editors = [at_any_time[may_push]]
            if time:
                within = (starting_within(visit, time) for visit in trials.visits)
                editors.insert(0, trials.with_visits(within, may_push=may_push))
            found = list(_offers_of(trials, editors, teams_tried))
            offers += found
            if any(len(offer.places) == len(trials.visits) and not _wanders(offer) for offer in found):
                break
    distinct: list[Offer] = []
    for offer in sorted(offers, key=_merit):
        if not any(_adds_nothing(offer, better) for better in distinct):
            distinct.append(offer)
    return distinct[:MOST_OFFERS]


def _offers_of(trials: Trials, editors: list[PlanEditor], teams_tried: int) -> Iterator[Offer]:
    """The first editor places what it can, with its best teams. The others place what is left."""
    openings = {visit.id: editors[0].slots(trials.freed, visit.id) for visit in trials.visits}
    for regulars in islice(_teams(openings), teams_tried):
        plan = _filled(trials, editors[0], trials.freed, regulars)
        for editor in editors[1:]:
            plan = _filled(trials, editor, plan, [])
        if (offer := trials.offer(trials.editor.checked(plan))) and offer.places:
            yield offer


def _merit(offer: Offer) -> tuple[object, ...]:
    upsets = not offer.is_as_told, offer.pushes
    return -len(offer.places), upsets, _wanders(offer), len(offer.people), round(offer.extra, 2)


def _starts(offer: Offer) -> list[int]:
    return [place.start.hour * HOUR + place.start.minute * MINUTE for place in offer.places.values()]


def _wanders(offer: Offer) -> bool:
    """The clock goes round, so 23:50 is near to 00:10."""
    starts = _starts(offer)
    return min(max((other - start) % DAY for other in starts) for start in starts) > _ABOUT_THE_SAME_TIME


def _adds_nothing(offer: Offer, better: Offer) -> bool:
    """It has the same people, and no time of its own."""
    is_as_early = abs(min(_starts(offer)) - min(_starts(better))) < _ANOTHER_TIME
    is_gentler = better.pushes and not offer.pushes
    return set(offer.people) == set(better.people) and (is_as_early or _wanders(offer)) and not is_gentler


def _by_cover(openings: _Openings) -> list[str]:
    """The people who can take the most visits first, and the cheapest of those."""
    prices, days = defaultdict[str, dict[str, float]](dict), defaultdict[str, set[date]](set)
    for visit, slots in openings.items():
        for slot in slots:
            for name in slot.employees:
                prices[name].setdefault(visit, slot.extra)
                days[name].add(slot.day)
    return sorted(prices, key=lambda name: (-min(len(prices[name]), len(days[name])), sum(prices[name].values())))


def _teams(openings: _Openings) -> Iterator[list[str]]:
    """The best regulars, then the best without any of those, and so on."""
    while regulars := list(_regulars(openings)):
        yield regulars
        openings = {v: [s for s in slots if set(regulars).isdisjoint(s.employees)] for v, slots in openings.items()}


def _regulars(openings: _Openings) -> Iterator[str]:
    """Each time whoever can take most of the visits that are left."""
    while able := _by_cover(openings):
        yield able[0]
        openings = {v: slots for v, slots in openings.items() if all(able[0] not in s.employees for s in slots)}


def _filled(trials: Trials, editor: PlanEditor, plan: Plan, regulars: list[str]) -> Plan:
    """With each of the visits that it lacks and that fits. Whoever has one already is asked before a stranger."""
    for visit in trials.visits:
        if visit.id in plan.attendance:
            continue
        known = [*regulars, *(name for other in trials.visits for name in plan.team(other.id))]
        keeps_distance = trials.problem.days_apart.get(visit.id, 0) > 1
        slots = _in_order_of_trying(editor.slots(plan, visit.id), known, is_earliest_best=keeps_distance)
        tried = (editor.taken(plan, visit.id, "", slot).plan for slot in slots[:_SLOTS_TRIED])
        plan = next((each for each in tried if _holds(trials, each)), plan)
    return plan


def _in_order_of_trying(slots: list[Slot], known: list[str], *, is_earliest_best: bool) -> list[Slot]:
    """Visits that must be days apart take the earliest days, which leaves the most room for the others."""

    def merit(slot: Slot) -> tuple[object, ...]:
        rank = min((known.index(name) for name in slot.employees if name in known), default=len(known))
        return slot.day if is_earliest_best else date.min, rank, round(slot.extra, 2), slot.start

    return sorted(slots, key=merit)


def _holds(trials: Trials, plan: Plan) -> bool:
    return bool(trials.offer(trials.editor.checked(plan), may_lack=[visit.id for visit in trials.visits]))
