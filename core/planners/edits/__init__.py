"""Where does this visit fit, and how is a plan mended once the week has begun?"""

from core.planners.edits.bookings import (
    does_harm,
    exceptions_in,
    fit_of,
    harms_a_booked_week,
    misfits,
    newly_wasted,
    with_exceptions,
    with_tickets_in_the_plan,
)
from core.planners.edits.by_hand import without_visit
from core.planners.edits.crew_moves import with_person_moved
from core.planners.edits.differences import Difference, Place, changed_people, differences, place_in
from core.planners.edits.disruptions import missed_connections, with_disruption
from core.planners.edits.editor import PlanEditor, Slot
from core.planners.edits.fitting import rearranged
from core.planners.edits.many import Placing, placing_in
from core.planners.edits.offers import is_urgent, offers_for_a_visit
from core.planners.edits.proposals import Merit, Proposal, proposals
from core.planners.edits.remedies import remedies
from core.planners.edits.remedy import Remedy
from core.planners.edits.replanning import mended_around_bookings, replan
from core.planners.edits.series_offers import offers_for_a_series
from core.planners.edits.trials import Offer, Trials

__all__ = [
    "Difference",
    "Merit",
    "Offer",
    "Place",
    "Placing",
    "PlanEditor",
    "Proposal",
    "Remedy",
    "Slot",
    "Trials",
    "changed_people",
    "differences",
    "does_harm",
    "exceptions_in",
    "fit_of",
    "harms_a_booked_week",
    "is_urgent",
    "mended_around_bookings",
    "misfits",
    "missed_connections",
    "newly_wasted",
    "offers_for_a_series",
    "offers_for_a_visit",
    "place_in",
    "placing_in",
    "proposals",
    "rearranged",
    "remedies",
    "replan",
    "with_disruption",
    "with_exceptions",
    "with_person_moved",
    "with_tickets_in_the_plan",
    "without_visit",
]
