"""What would a change bring, and how well does a plan stand up to surprises?"""

from core.planners.what_if.comparison import Comparison, Outcome
from core.planners.what_if.protection import protection_levels
from core.planners.what_if.questions import SEVEN, the_seven
from core.planners.what_if.runs import WhatIf
from core.planners.what_if.scenarios import applied
from core.planners.what_if.stress import Level, Stress, StressResult, SurpriseKind, stress_test, usual_surprises

__all__ = [
    "SEVEN",
    "Comparison",
    "Level",
    "Outcome",
    "Stress",
    "StressResult",
    "SurpriseKind",
    "WhatIf",
    "applied",
    "protection_levels",
    "stress_test",
    "the_seven",
    "usual_surprises",
]
