"""Who looks after which site?"""

from core.planners.territories.planner import Model, TerritoryPlan, as_they_are, plan_territories

__all__ = ["Model", "TerritoryPlan", "as_they_are", "plan_territories"]
