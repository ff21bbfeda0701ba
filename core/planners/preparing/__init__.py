"""What all planners need first: addresses and road times from the map, the hubs, and the travel between sites."""

from core.planners.preparing.hubs import HubPlan, plan_hubs, wants_a_cover
from core.planners.preparing.streets import (
    lacks_road_times,
    map_remark,
    ready_features,
    ready_router,
    with_legs_of,
    with_map,
    with_streets,
)
from core.planners.preparing.travel import hubs_keeping, hubs_named_in, lacks_hubs, prepare_travel, travel_of, with_hubs

__all__ = [
    "HubPlan",
    "hubs_keeping",
    "hubs_named_in",
    "lacks_hubs",
    "lacks_road_times",
    "map_remark",
    "plan_hubs",
    "prepare_travel",
    "ready_features",
    "ready_router",
    "travel_of",
    "wants_a_cover",
    "with_hubs",
    "with_legs_of",
    "with_map",
    "with_streets",
]
