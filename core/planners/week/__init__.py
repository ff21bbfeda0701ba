"""Who does which visit when, in the days being planned?"""

from core.planners.week.closed_days import Purpose
from core.planners.week.fixed_part import fix
from core.planners.week.planner import plan_week
from core.planners.week.protection import unprotected
from core.planners.week.request import Aim, Occasion, StartingPoint
from core.planners.week.searching import usual_seconds

__all__ = ["Aim", "Occasion", "Purpose", "StartingPoint", "fix", "plan_week", "unprotected", "usual_seconds"]
