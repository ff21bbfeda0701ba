"""What is said of a visit where it is drawn: its signs, its tooltip, and its name where there is little room."""

from bisect import bisect_right
from collections.abc import Iterator

from PySide6.QtGui import QFontMetrics

from core.model.clock import length_text
from core.model.wanted.names import name_and_number_of
from core.model.wanted.visit import Status
from core.model.words import listed
from gui import theme
from gui.document import Document
from gui.widgets.basics import tooltip
from storage.reports.itinerary.itineraries import travel_details
from storage.reports.wording.schedule import Entry

_HELD = "Held: it was placed by hand, and planning leaves it there until you release it"
_TITLES = "mr", "mrs", "ms", "miss", "mx", "dr", "the", "herr", "frau", "m", "mme"


def badges(document: Document, entry: Entry) -> Iterator[tuple[str, str]]:
    """Icons, each with its colour."""
    colors, plan, visit = theme.colors(), document.checked.plan, entry.visit
    if visit is None:
        return
    marks = (
        (visit.id in document.schedule.violations_at, "alert", colors.bad),
        (visit.id in document.fragile, "glass-fragile", colors.warning),
        (visit.status is Status.DONE, "check-circle", colors.good),
        (visit.status is Status.MISSED, "close-circle", colors.bad),
        (visit.status is Status.CANCELLED, "cancel", colors.muted),
        (plan.is_pinned(visit.id), "pin", colors.accent),
        (visit.id in plan.held and visit.status is Status.OPEN, "hand-back-right", colors.accent),
        (len(plan.team(visit.id)) > 1, "account-multiple", colors.muted),
        (visit.id in document.checked.problem.links_of, "link-variant", colors.muted),
        (visit.priority == 1, "flag", colors.muted),
    )
    yield from ((icon, color) for holds, icon, color in marks if holds)


def entry_tooltip(document: Document, entry: Entry) -> str:
    step, visit, site, style = entry.step, entry.visit, entry.site, document.style
    when = f"{entry.employee.name}, {style.day(entry.day)} {style.times(step.start, step.end)}"
    if not (visit and site):
        estimate = "The time is an estimate." if entry.leg and entry.leg.is_estimate else ""
        return tooltip(entry.title, [when, ", ".join(travel_details(document.schedule, entry, style)), estimate])
    fails = (
        f"Failed in {document.fragile[visit.id]:.0%} of the stress test's replays"
        if visit.id in document.fragile
        else ""
    )
    about = f"{name_and_number_of(visit)}, {length_text(step.seconds)}, priority {visit.priority}"
    lines = [when, site.full_address, about, listed(map(str, visit.needs)), *entry.remarks, visit.notes, fails]
    return tooltip(
        site.name,
        [
            *lines,
            "Pinned" if document.checked.plan.is_pinned(visit.id) else "",
            _HELD if visit.id in document.checked.plan.held and visit.status is Status.OPEN else "",
            *document.schedule.violations_at.get(visit.id, ()),
        ],
    )


def shortened(name: str, metrics: QFontMetrics, width: int, lines: int = 1) -> str:
    """As much of a name as tells it best, without a title such as Mrs. Its first letters say more than dots do.

    On two lines, its first word stands above the rest. A number at its end is what tells it from others, so it stays.
    """

    def cut(text: str) -> str:
        return text[: bisect_right(range(1, len(text) + 1), width, key=lambda n: metrics.horizontalAdvance(text[:n]))]

    words = name.split() or [""]
    if metrics.horizontalAdvance(" ".join(words)) <= width:
        return " ".join(words)
    words = words[1:] if len(words) > 1 and words[0].casefold().rstrip(".") in _TITLES else words
    if lines > 1 and len(words) > 1:
        return f"{cut(words[0])}\n{cut(words[-1] if words[-1].isdigit() else ' '.join(words[1:]))}"
    return cut(words[-1] if words[-1].isdigit() else " ".join(words))
