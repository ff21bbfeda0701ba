"""The rewards that keep a trip on its tickets, in its hotel and with its rental car."""

from core.engine.kernels.numba_patches import inlined, kernel
from core.engine.layout import NO_WAY, Record, SearchState


@inlined
def hotel_reward(state: SearchState, shift: Record, place: int) -> float:
    """For the night after the shift."""
    return state.rewards[shift.hotel, place] if shift.hotel >= 0 else 0.0


@kernel
def car_reward(state: SearchState, r: int) -> float:
    """For getting to where the car is, on the day that it is fetched. Whoever is under way may be there already."""
    shift, stops = state.shifts[r], state.stops[r]
    reward = state.rewards[shift.car, stops[0].place] if shift.is_under_way else 0.0
    for i in range(1, shift.size + 2):
        if stops[i].place != stops[i - 1].place:
            reward = max(reward, state.rewards[shift.car, stops[i].place])
    return reward


@kernel
def bookings_used(state: SearchState, tour: Record) -> int:
    used = 0
    for r in range(tour.first_shift, tour.end_shift):
        shift, stops = state.shifts[r], state.stops[r]
        for i in range(1, shift.size + 2 if shift.flights and state.has_timetable else 0):
            used += state.departures[stops[i].departure].tickets if stops[i].departure >= 0 else 0
        used += hotel_reward(state, shift, stops[shift.size + 1].place) > 0
        used += shift.car >= 0 and car_reward(state, r) > 0
    return used


@kernel
def _is_flown_by(state: SearchState, r: int, own: Record) -> bool:
    shift = state.shifts[r]
    for i in range(1, shift.size + 2 if shift.flights else 0):
        if own.first <= state.stops[r, i].departure < own.end:
            return True
    return False


@kernel
def rewards_to_win(state: SearchState, r: int, place: int) -> float:
    """The most that a visit there could win back, by giving a use to bookings of the tour that have none."""
    tour, hub = state.tours[state.shifts[r].tour], state.places[place].hub
    is_at_home = hub == state.places[state.shifts[r].home_end].hub
    rewards = 0.0
    for day in range(tour.first_shift, tour.end_shift):
        shift = state.shifts[day]
        for own in state.own_routes[shift.first_own_route : shift.end_own_route]:
            by_road = min(state.transfers[own.origin, place].seconds, state.transfers[own.destination, place].seconds)
            if by_road < NO_WAY and not is_at_home and not _is_flown_by(state, day, own):
                rewards += own.reward
        if not hotel_reward(state, shift, state.stops[day, shift.size + 1].place):
            rewards += hotel_reward(state, shift, place)
        if shift.car >= 0 and not car_reward(state, day):
            rewards += state.rewards[shift.car, place]
    return rewards
