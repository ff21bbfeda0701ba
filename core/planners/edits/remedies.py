"""For a visit that does not fit: the smallest change of each kind that lets it in."""

from core.planners.edits import making_way, staff_remedies, visit_remedies
from core.planners.edits.remedy import Remedy
from core.planners.edits.trials import Trials

_WAYS = (
    visit_remedies.later_start,
    visit_remedies.earlier_start,
    making_way.another_makes_way,
    staff_remedies.later_finish,
    staff_remedies.earlier_beginning,
    visit_remedies.someone_else,
    visit_remedies.other_day,
    staff_remedies.called_in,
    staff_remedies.another_area,
    staff_remedies.longer_days,
    staff_remedies.evenings,
    staff_remedies.training,
)


def remedies(trials: Trials) -> list[Remedy]:
    """Those that ask the least come first."""
    (visit,) = trials.visits
    found = (way(trials, visit) for n, way in enumerate(_WAYS) if trials.goes_on(n / len(_WAYS)))
    return sorted(filter(None, found), key=lambda remedy: (remedy.concession.asks, remedy.offer.extra))
