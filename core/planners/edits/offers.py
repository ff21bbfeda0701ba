"""A few offers for one visit that really differ in their day and their time of day."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from core.model.clock import DAY, HOUR, MINUTE
from core.model.planning.plan import Plan
from core.model.wanted.visit import Visit
from core.planners.edits.editor import PlanEditor, Slot
from core.planners.edits.times_of_day import parts_of_the_day, starting_within
from core.planners.edits.trials import Offer, Trials

MOST_OFFERS = 6
_PARTS_OF_THE_DAY = 4  # each takes an editor of its own
_MOST_TRIED = 30  # slots, since the checker may refuse one that the engine gave
_ALIKE = HOUR  # starts that are closer than this are the same time to a customer
_SOONER = 5 * MINUTE  # the least gain for which an urgent visit is tried again
_TRIES_FOR_SOONER = 6
_SOONEST_OFFERS = 3  # for an urgent visit. The others are spread as for any visit


class _Candidate(NamedTuple):
    slot: Slot
    editor: PlanEditor
    plan: Plan
    holder: str = ""
    may_push: bool = True


def is_urgent(visit: Visit) -> bool:
    return visit.priority == 1


def offers_for_a_visit(trials: Trials, holder: str = "") -> list[Offer]:
    """The cheapest of those that push nothing first, or the soonest for an urgent visit.

    Those at another time than was told come last. `holder` hands the visit over.
    """
    (visit,), offers = trials.visits, list[Offer]()
    waiting = list(_candidates(trials, visit, holder))
    if waiting and trials.promised and not (holder and visit.team_size > 1):
        waiting += _candidates_as(trials, visit, may_push=False)
    if waiting and is_urgent(visit):
        waiting += _sooner(trials, visit, min(each.slot.start for each in waiting))

    def merit(each: _Candidate) -> tuple[object, ...]:
        start = each.slot.start.replace(tzinfo=None)
        soonest = start if is_urgent(visit) and len(offers) < _SOONEST_OFFERS else datetime.min
        is_alike, repeats = _likeness(start, [offer for offer in offers if each.may_push or not offer.pushes])
        comes_already = any(set(each.slot.employees) & set(offer.people) for offer in offers)
        variety = is_alike and comes_already, repeats
        return is_alike, not visit.is_as_told(start), soonest, each.may_push, variety, round(each.slot.extra, 2), start

    for _ in range(min(_MOST_TRIED, len(waiting))):
        slot, editor, plan, hands_over, _ = waiting.pop(min(range(len(waiting)), key=lambda n: merit(waiting[n])))
        offer = trials.placed(editor, plan, visit.id, slot, hands_over)
        if offer and not any(_adds_nothing(offer, other) for other in offers):
            offers.append(offer)
        if len(offers) == MOST_OFFERS:
            break
    if is_urgent(visit):
        return sorted(offers, key=lambda offer: (not offer.is_as_told, offer.first.start, offer.extra))
    return sorted(
        offers, key=lambda offer: (not offer.is_as_told, offer.pushes, round(offer.extra, 2), offer.first.start)
    )


def _candidates(trials: Trials, visit: Visit, holder: str) -> Iterator[_Candidate]:
    plan = trials.before.plan
    slots = trials.editor.slots(plan, visit.id, holder)
    yield from (_Candidate(slot, trials.editor, plan, holder) for slot in slots)
    parts = parts_of_the_day(trials.problem, visit, _PARTS_OF_THE_DAY) if slots else []
    for n, part in enumerate(parts):
        if trials.goes_on((n + 1) / (len(parts) + 1)):
            yield from _candidates_as(trials, starting_within(visit, part))


def _candidates_as(trials: Trials, visit: Visit, *, may_push: bool = True) -> list[_Candidate]:
    editor = trials.with_visits([visit], may_push=may_push)
    return [_Candidate(slot, editor, trials.freed, "", may_push) for slot in editor.slots(trials.freed, visit.id)]


def _sooner(trials: Trials, visit: Visit, soonest: datetime) -> Iterator[_Candidate]:
    """The engine gives each day's cheapest place, and a dearer one may be sooner."""
    first, last = visit.start_window
    for _ in range(_TRIES_FOR_SOONER):
        latest = trials.problem.moment(soonest) % DAY - _SOONER
        if not first <= latest <= last < DAY:
            return
        that_day = visit.but(date=soonest.date(), earliest_date=None, latest_date=None)
        if not (found := _candidates_as(trials, starting_within(that_day, (first, latest)))):
            return
        yield from found
        soonest = min(each.slot.start for each in found)


def _likeness(start: datetime, offers: list[Offer]) -> tuple[bool, int]:
    """Whether an offer has this day and time already, and how often they have the one or the other."""
    days = [offer.first.start.date() == start.date() for offer in offers]
    times = [_is_about(offer.first.start, start) for offer in offers]
    return any(map(all, zip(days, times, strict=True))), sum(days) + sum(times)


def _is_about(one: datetime, other: datetime) -> bool:
    return abs(one - datetime.combine(one.date(), other.time())).total_seconds() < _ALIKE


def _adds_nothing(offer: Offer, other: Offer) -> bool:
    is_as_early = abs(offer.first.start - other.first.start).total_seconds() < _ALIKE
    return offer.first.team == other.first.team and is_as_early and (offer.pushes or not other.pushes)
