"""What a customer is told of a visit, in sentences."""

from collections.abc import Iterator

from core.actions.telling import Announcement
from core.model.wanted.names import name_and_number_of
from core.model.wanted.visit import Visit
from core.model.words import listed
from core.rules.notices import Cause, Notice
from storage.formats.style import Style


def is_a_change(each: Announcement) -> bool:
    """Whether it takes back something that the customer was told."""
    return each.notice is not None and each.notice.cause is not Cause.NEW


def sentences_for(each: Announcement, style: Style) -> Iterator[str]:
    """The first begins with the visit's type, if it has one."""
    first, *more = _sentences(each, style)
    yield f"{name_and_number_of(each.visit)}: {first}" if each.visit.type else first
    yield from more


def _sentences(each: Announcement, style: Style) -> Iterator[str]:
    visit, notice, team = each.visit, each.notice, listed(each.visit.told_employees)
    if notice is None or notice.cause is Cause.NEW:
        yield f"On {_day(visit, style)}, {team} will arrive {_window(visit, style)}."
    else:
        was = f"Your visit on {_day(notice.visit, style)} {_window(notice.visit, style)}"
        who = f"{_instead(notice)}, and" if notice.has_other_people else team
        if notice.cause is Cause.CANCELLED:
            yield f"{was} is cancelled."
        elif notice.cause is Cause.NOT_PLANNED:
            yield f"{was} cannot take place then. We will be in touch about another time."
        elif notice.cause is Cause.OTHER_PEOPLE:
            yield f"{was} keeps its time, but {_instead(notice)}."
        else:
            yield f"{was} has moved. On {_day(visit, style)}, {who} will arrive {_window(visit, style)}."
    for start in each.later_starts:
        yield f"The work goes on at about {style.time(start)} on {style.long_day(start.date())}."


def _instead(notice: Notice) -> str:
    """Someone who comes as was told is not named as the one who is replaced."""
    new, staying = ([name for name in notice.team if (name in notice.expected) is was] for was in (False, True))
    gone = [name for name in notice.expected if name not in notice.team]
    if new and gone and staying:
        return f"{listed(new)} will come with {listed(staying)}, instead of {listed(gone)}"
    return f"{listed(notice.team)} will come instead of {listed(notice.expected)}"


def _day(visit: Visit, style: Style) -> str:
    assert visit.told_from
    return style.long_day(visit.told_from.date())


def _window(visit: Visit, style: Style) -> str:
    assert visit.told_from
    if visit.told_until is None:
        return f"from {style.time(visit.told_from)}"
    first, last = style.time(visit.told_from), style.time(visit.told_until)
    return f"at {first}" if first == last else f"between {first} and {last}"
