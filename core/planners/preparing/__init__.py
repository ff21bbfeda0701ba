"""What all planners need first: the hubs, and the travel between sites."""

from core.planners.preparing.hubs import HubPlan, plan_hubs
from core.planners.preparing.travel import lacks_hubs, prepare_travel

__all__ = ["HubPlan", "lacks_hubs", "plan_hubs", "prepare_travel"]
