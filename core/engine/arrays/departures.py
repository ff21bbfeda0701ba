"""The timetable and the booked tickets as arrays."""

import numpy as np

from core.engine.records import DEPARTURE
from core.model.employee import Transport
from core.travel.legs import Travel
from core.travel.timetable import Ride

_REWARD_IN_FARES = 20  # for using a ticket, in usual fares: more than any saving from leaving it unused


class Departures:
    def __init__(self, travel: Travel, hubs: dict[str, int]) -> None:
        flights, settings = travel.flights, travel.problem.settings
        self.rides: list[Ride] = []
        self.routes = np.full((len(hubs), len(hubs), 2), -1, np.int32)
        self.tickets: dict[tuple[str, int], tuple[int, int]] = {}  # by employee and day
        for route, rides in flights.timetable.routes.items():
            if hubs.keys() >= set(route):
                self.routes[hubs[route[0]], hubs[route[1]]] = self._added(rides)
        for key, rides in flights.timetable.tickets.items():
            self.tickets[key] = self._added([ride for ride in rides if hubs.keys() >= set(ride.route)])
        fares = [flights.on(ride) for ride in self.rides]
        self.reward = _REWARD_IN_FARES * max([settings.cost_per_night, *(flight.price for flight in fares)])
        per_second = travel.estimates[Transport.CAR].cost_per_second
        self.rows = np.array(
            [
                (
                    flight.seconds * per_second + (-self.reward if ride.booking else flight.price),
                    flight.price,
                    ride.leaves - settings.check_in,
                    ride.arrives + settings.after_arrival,
                    *(hubs[hub] for hub in ride.route),
                )
                for ride, flight in zip(self.rides, fares, strict=True)
            ],
            DEPARTURE,
        )

    def _added(self, rides: list[Ride]) -> tuple[int, int]:
        self.rides += rides
        return len(self.rides) - len(rides), len(self.rides)
