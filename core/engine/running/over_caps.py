"""Where most weeks are at their cap on visits, nothing can move alone. So the annealing may exceed caps, at a price.

Each tour has its own price, which moves until that tour is over its cap as often as is wanted.
"""

import numpy as np

from core.engine.layout import Routes
from core.engine.search import Search, placements

_MOST_OVER = 3
_LEAST_SHARE_AT_CAP, _MOST_SPARE = 0.4, 0.08  # of those who work, and of their visits
_FIRST_PRICE, _LEAST_PRICE, _MOST_PRICE = 0.7, 0.05, 50.0  # in typical legs
_OVER_AT_FIRST, _OVER_LATER, _LATER_FROM = 0.3, 0.04, 0.4  # visits for each tour, and a share of the cooling
_CLOSING_FROM, _CLOSING_PUSH = 0.5, 0.5
_CHANGE_PER_SWEEP, _LEAST_AT_ONCE = 0.09, 100  # a sweep is one iteration for each task


def caps_bind(routes: Routes) -> bool:
    """Where there is more room than this, exceeding the caps was measured to give dearer plans."""
    working = routes.tours[routes.tours["size"] > 0]
    spare = np.minimum(working["max_visits"] - working["size"], 2 * _MOST_OVER)
    is_tight = spare.sum() <= _MOST_SPARE * working["size"].sum()
    return bool(len(working) > 1 and is_tight and (spare == 0).mean() >= _LEAST_SHARE_AT_CAP)


class OverCaps:
    """For one cooling of a plan that has all its visits. No search takes a plan over a cap for its best."""

    def __init__(self, searches: list[Search], typical_leg: float, stretch: tuple[float, float]) -> None:
        """`stretch` is the part of the budget that the cooling takes."""
        self._searches, self._leg, self._stretch = searches, typical_leg, stretch
        for search in searches:
            search.counters["over_caps"], search.state.tours["over_cap"] = _MOST_OVER, _FIRST_PRICE * typical_leg

    def anneal(self, search: Search, iterations: int, temperature: float, fraction: float) -> None:
        """`fraction` is how much of the budget is spent."""
        tasks, cooled = int(search.counters["movable"]), float(np.interp(fraction, self._stretch, (0, 1)))
        at_once = max(tasks, _LEAST_AT_ONCE)
        for done in range(0, iterations, at_once):
            search.anneal(count := min(at_once, iterations - done), temperature)
            self._move_prices(search, _CHANGE_PER_SWEEP * count / tasks, cooled)

    def _move_prices(self, search: Search, step: float, cooled: float) -> None:
        """In the second half, all prices also rise while any tour is over, and fall while none is."""
        tours = search.state.tours
        is_open = ~search.state.is_closed[tours["first_shift"]]
        over = np.maximum(0, tours["size"] - tours["max_visits"]) * is_open
        wanted = np.interp(cooled, (0, _LATER_FROM), (_OVER_AT_FIRST, _OVER_LATER))
        push = (cooled > _CLOSING_FROM) * (_CLOSING_PUSH if over.any() else -_CLOSING_PUSH)
        prices = tours["over_cap"] * np.exp(step * (over - wanted + push) * is_open)
        prices = prices.clip(_LEAST_PRICE * self._leg, _MOST_PRICE * self._leg)
        dearer = (prices - tours["over_cap"]) * over
        tours["over_cap"] = prices
        tours["cost"] += dearer
        search.counters["cost"] += dearer.sum()

    def close(self) -> None:
        """Whatever is still over a cap is taken out, and inserted anew."""
        for search in self._searches:
            search.counters["over_caps"] = 0
            if (search.state.tours["size"] > search.state.tours["max_visits"]).any():
                search.adopt(placements(search.routes))
                search.insert(search.unplanned_in_order())
