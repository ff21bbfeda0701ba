"""The days of a wasted booking are laid out anew in the hope of using it. Where that fails, they stay as they were."""

from collections.abc import Iterable

from core.model.planning.plan import Itinerary, Plan
from core.planners.week.shortcuts import harmless
from core.rules.check import Checker


def without_vain_changes(checker: Checker, before: Plan, after: Plan, names: Iterable[str]) -> Plan:
    """Each of these people gets their itinerary back, if it has the same visits and wastes no more."""
    for name in sorted(names):
        old, new = (plan.itinerary.get(name, Itinerary(name)) for plan in (before, after))
        if old != new and _visits(old) == _visits(new):
            option = after.with_itineraries([old])
            after = option if any(harmless(checker, after, [option])) else after
    return after


def _visits(itinerary: Itinerary) -> set[str]:
    return {step.visit for step in itinerary.steps if step.visit}
