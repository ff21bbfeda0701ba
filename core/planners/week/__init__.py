"""Who does which visit when, in the days being planned?"""

from core.planners.week.fixed_part import FixedPart, Purpose
from core.planners.week.planner import StartingPoint, plan_week, usual_seconds

__all__ = ["FixedPart", "Purpose", "StartingPoint", "plan_week", "usual_seconds"]
