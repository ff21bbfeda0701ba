"""The places, the ways of getting around, and the flights and clocks between them."""

from collections.abc import Iterable
from datetime import timedelta

import numpy as np

from core.engine.arrays.departures import Departures
from core.engine.arrays.roads import road_arrays
from core.engine.layout import NO_WAY, Array
from core.engine.records import LEG, MODE, PLACE, RUSH
from core.model.clock import HOUR
from core.model.planning.zones import utc_offset
from core.model.wanted.employee import Transport
from core.model.wanted.transport import Measure
from core.travel.estimate import EARTH_KM, unit_vectors
from core.travel.lands import land_at
from core.travel.legs import Travel

FREE_TRAVEL_COST = 1e-3 / HOUR  # where travel costs nothing, less of it is still better
_UNKNOWN_KM, _LANDMARKS = 1e5, 8


def _by_halving(points: Array, rows: Array) -> Array:
    """The rows in an order that keeps near points together."""
    if len(rows) <= 4:
        return rows
    rows = rows[np.argsort(points[rows, np.ptp(points[rows], axis=0).argmax()], kind="stable")]
    return np.concatenate([_by_halving(points, half) for half in np.array_split(rows, 2)])


class Geography:
    def __init__(self, travel: Travel, further_sites: Iterable[str] = ()) -> None:
        self._travel, problem = travel, travel.problem
        self.sites = ["", *self._used_sites(further_sites)]
        self.index = {site: n for n, site in enumerate(self.sites)}
        points = [None, *(problem.site[site].point for site in self.sites[1:])]
        self.places = np.zeros(len(points), PLACE)
        self.places["is_located"] = [point is not None for point in points]
        self.places["is_home"] = [site in travel.homes for site in self.sites]
        self.places["parking"][1:] = [problem.parking_at(site) for site in self.sites[1:]]
        self.places["dearer_night"][1:] = [
            problem.night_price(s) - problem.settings.cost_per_night for s in self.sites[1:]
        ]
        self.traffic = np.array([(factor, start, end) for start, end, factor in travel.traffic.spans], RUSH)
        self.vectors = unit_vectors([point or (0, 0) for point in points])
        self.places["x"], self.places["y"], self.places["z"] = self.vectors.T
        self._tables: list[Array] = []
        ways = [
            (e.transport, travel.longest_drive(e), e.max_flights > 0, travel.cost_per_km(e)) for e in problem.employees
        ]
        kinds = list(dict.fromkeys(ways))
        self.mode_of = [kinds.index(way) for way in ways]
        tables = {transport: self._tables_for(transport) for transport in dict.fromkeys(way[0] for way in kinds)}
        self._on_roads = [transport for transport in tables if transport in travel.roads]
        self.road_rows, self.road_legs = road_arrays([travel.roads[t] for t in self._on_roads], points)
        self.modes = np.array([self._mode(*way, tables[way[0]]) for way in kinds], MODE)
        self.given = np.array(self._tables, np.float32).reshape(-1, *[len(points) if self._tables else 1] * 2)
        self.hubs: dict[str, int] = {}
        self.flights = self._flights() if self.modes["may_fly"].any() else np.zeros((0, 0), LEG)
        self.departures = Departures(travel, self.hubs, self.sites)
        self.has_flights = len(self.flights) > 1
        self.offsets = self._offsets()
        self._km = self._road_km()

    @property
    def is_symmetric(self) -> bool:
        tables = (*self.given, self.flights["seconds"], self.flights["cost"])
        if len(self.road_legs) or self.places["parking"].any():
            return False
        return all(np.array_equal(table, table.T, equal_nan=True) for table in tables)

    @property
    def is_by_coordinates(self) -> bool:
        """Whether near and far are told by `vectors`, and not by a table."""
        return self._km is None

    def distances(self, origins: Array, destinations: Array) -> Array:
        """Rough kilometres between places, for telling near from far."""
        if self._km is not None:
            return self._km[np.ix_(origins, destinations)]
        chords = 2 - 2 * self.vectors[origins] @ self.vectors[destinations].T
        km = EARTH_KM * np.sqrt(np.maximum(0, chords))
        km[origins == 0], km[:, destinations == 0] = 0, 0
        return np.asarray(km)

    def paired_distances(self, origins: Array, destinations: Array) -> Array:
        """The same from each origin to its own destination."""
        if self._km is not None:
            return np.asarray(self._km[origins, destinations])
        return np.asarray(EARTH_KM * np.linalg.norm(self.vectors[origins] - self.vectors[destinations], axis=-1))

    def rough_seconds(self, km: Array) -> Array:
        estimate = self._travel.estimates[Transport.CAR]
        return estimate.seconds_table(km if self._km is None else km / estimate.road_factor)

    def _used_sites(self, further: Iterable[str]) -> list[str]:
        """Near ones next to each other, so that their legs are near in memory too."""
        problem = self._travel.problem
        used = {*(visit.site for visit in problem.visits), *self._travel.homes, *further}
        sites = [site for site in problem.sites if site.name in used]
        points = unit_vectors([site.point or (0, 0) for site in sites])
        if problem.travel_tables and not all(site.point for site in sites):
            table = problem.travel_tables[0]  # the ways to a few landmarks stand in for coordinates
            landmarks = np.pad(table.values[:, :: len(table.sites) // _LANDMARKS + 1], ((0, 1), (0, 0)))
            points = np.nan_to_num(landmarks[[table.index.get(site.name, -1) for site in sites]])
        return [sites[n].name for n in _by_halving(points, np.arange(len(sites)))]

    def _table(self, measure: Measure, transport: Transport) -> Array | None:
        table = self._travel.table(measure, transport)
        if table is None:
            return None
        rows = np.array([table.index.get(site, -1) for site in self.sites])
        return np.pad(table.values, (0, 1), constant_values=np.nan)[np.ix_(rows, rows)]

    def _tables_for(self, transport: Transport) -> tuple[int, int]:
        """Where its seconds and its km are in `given`. Without coordinates, km are worked back from times."""
        seconds, km = self._table(Measure.SECONDS, transport), self._table(Measure.KM, transport)
        is_located = self.places["is_located"]
        for source in () if is_located[1:].all() else dict.fromkeys((transport, Transport.CAR)):
            times = seconds if source is transport else self._table(Measure.SECONDS, source)
            if times is not None:
                crow_km = self._travel.estimates[source].crow_km(times)
                crow_km[np.ix_(is_located, is_located)] = np.nan
                road_km = crow_km * self._travel.estimates[transport].road_factor
                km = road_km if km is None else np.where(np.isnan(km), road_km, km)
        return self._kept(seconds), self._kept(km)

    def _kept(self, table: Array | None) -> int:
        if table is None:
            return -1
        self._tables.append(table)
        return len(self._tables) - 1

    def _mode(
        self, transport: Transport, longest: int | None, may_fly: bool, per_km: float, tables: tuple[int, int]
    ) -> tuple[float, ...]:
        estimate = self._travel.estimates[transport]
        curve = estimate.scale, estimate.power, estimate.straight_from, estimate.slope, estimate.road_factor
        limits = NO_WAY - 1 if longest is None else longest, self._travel.problem.settings.unpaid_commute
        per_second = estimate.cost_per_second or (0.0 if per_km else FREE_TRAVEL_COST)
        roads = self._on_roads.index(transport) if transport in self._on_roads else -1
        return *curve, per_km, per_second, *limits, *tables, roads, may_fly, transport is Transport.CAR

    def _flights(self) -> Array:
        travel, hubs = self._travel, self.hubs
        self.places["hub"] = -1
        for place, name in zip(self.places[1:], self.sites[1:], strict=True):
            site = travel.problem.site[name]
            if site.point and (transfer := travel.transfer(site.point, site.hub)):
                place["land"] = -1 if travel.is_overseas(name, site.hub) else land_at(site.point)
                place["hub"] = hubs.setdefault(site.hub, len(hubs))
                place["transfer_seconds"], place["transfer_cost"] = transfer.seconds, transfer.cost
        per_second = travel.estimates[Transport.CAR].cost_per_second
        flights = (travel.flights.between(origin, destination) for origin in hubs for destination in hubs)
        legs = [(f.seconds, f.price + f.seconds * per_second) if f else (NO_WAY, 0.0) for f in flights]
        return np.array(legs, LEG).reshape(len(hubs), len(hubs))

    def _offsets(self) -> Array:
        problem, zones = self._travel.problem, dict[str, int]()
        clocks = self._travel.clocks
        self.places["zone"] = [zones.setdefault(clocks.zone(site), len(zones)) for site in self.sites]
        days = (problem.first_day + timedelta(n) for n in range(len(problem.days) + 1))
        return np.array([[utc_offset(zone, day) for zone in zones] for day in days], np.int32)

    def _road_km(self) -> Array | None:
        """Nearness from the tables, where some places have no coordinates."""
        tables = self.modes["km_table"][self.modes["km_table"] >= 0]
        is_located = self.places["is_located"]
        if is_located[1:].all() or not len(tables):
            return None
        self._km = None
        everywhere = np.arange(len(self.sites))
        straight = np.where(np.outer(is_located, is_located), self.distances(everywhere, everywhere), _UNKNOWN_KM)
        km = np.where(np.isnan(self.given[tables[0]]), straight, self.given[tables[0]]).astype(np.float32)
        km[0], km[:, 0], km[everywhere, everywhere] = 0, 0, 0
        return np.asarray((km + km.T) / 2)
