"""On which days of the month is each regular customer visited?"""

from core.planners.month.calls import CallPlan, plan_calls
from core.planners.month.maintenance import MaintenancePlan, plan_maintenance

__all__ = ["CallPlan", "MaintenancePlan", "plan_calls", "plan_maintenance"]
