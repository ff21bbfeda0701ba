"""The chosen hubs, to export or print."""

from typing import Any

from core.model.planning.problem import Problem
from core.planners.preparing import HubPlan
from core.travel.estimate import great_circle_km
from storage.formats.report import Report
from storage.formats.table import Table
from storage.reports.wording.schedule import town


class HubsReport(Report):
    title = "Hubs"

    def __init__(self, problem: Problem, plan: HubPlan) -> None:
        self.problem, self.plan = problem, plan

    def as_json(self) -> dict[str, Any]:
        hubs = [
            {"hub": hub.code, "name": hub.name, "rating": hub.rating, "fixed": hub.is_fixed, "sites": list(hub.sites)}
            for hub in self.plan.hubs
        ]
        return {"format": 1, "hubs": hubs, "out_of_reach": list(self.plan.out_of_reach)}

    def tables(self) -> list[Table]:
        settings, far = self.problem.settings, set(self.plan.out_of_reach)
        hubs = [
            [hub.code, hub.name, hub.rating, len(hub.sites), "Fixed" if hub.is_fixed else ""] for hub in self.plan.hubs
        ]
        sites: list[list[object]] = [
            [name, town(site), hub.code, round(km / settings.km_per_unit), "Out of reach" if name in far else ""]
            for hub in self.plan.hubs
            for name in hub.sites
            for site in [self.problem.site[name]]
            for km in [great_circle_km(site.point or hub.point, hub.point)]
        ]
        sites += [
            [name, town(self.problem.site[name]), "", None, "Out of reach"]
            for name in sorted(far - self.plan.hub_of.keys())
        ]
        return [
            Table("Hubs", ["Hub", "Airport", "Rating", "Sites", "Note"], hubs),
            Table("Sites by hub", ["Site", "Town", "Hub", f"Distance ({settings.distance_unit})", "Note"], sites),
        ]
