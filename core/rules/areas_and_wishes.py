"""Areas and wishes that cannot work as they are given, and how they cut down who may go to a site."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from core.model.planning.eligibility import is_kept_out
from core.model.planning.problem import Problem
from core.model.planning.wishes import cells_of, columns_to_wish_by, meets
from core.model.reasons.hopeless import NobodyMeetsTheWish, WishForNoColumn
from core.model.reasons.reason import Narrowing
from core.model.wanted.areas import area_of, serves
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.model.wanted.wish import Wish
from core.model.words import folded, listed

_MOST_NAMED = 3


def why_nobody_meets(problem: Problem, wish: Wish) -> WishForNoColumn | NobodyMeetsTheWish | None:
    if any(meets(employee, wish) for employee in problem.employees):
        return None
    if found := sorted({cell for employee in problem.employees for cell in cells_of(employee, wish.column)}):
        return NobodyMeetsTheWish(wish, tuple(found))
    return WishForNoColumn(wish, tuple(columns_to_wish_by(problem.employees)))


def narrowing(problem: Problem, site: Site, people: Sequence[Employee]) -> Narrowing | None:
    """The site's area and wishes, as far as they rule any of these people out."""
    keeps_out = any(is_kept_out(employee, site, problem.settings) for employee in people)
    wishes = tuple(wish for wish in site.wishes if not all(meets(employee, wish) for employee in people))
    return Narrowing(area_of(site, problem.settings) if keeps_out else "", wishes) if keeps_out or wishes else None


def doubts(problem: Problem) -> list[str]:
    """A sentence or two for each."""
    return [*_doubts_about_areas(problem), *doubts_about_wishes(problem).values()]


def new_doubts(before: Problem, after: Problem) -> list[str]:
    found = doubts(after)
    known = doubts(before) if found else []
    return [doubt for doubt in found if doubt not in known]


def _doubts_about_areas(problem: Problem) -> Iterator[str]:
    """Areas bind nobody until an employee has some."""
    if not any(employee.areas for employee in problem.employees):
        return
    settings, staff = problem.settings, problem.staff
    known = {folded(area_of(site, settings)) for site in problem.sites}
    known |= {folded(area.name) for area in settings.areas_by_postcode}
    strays, unserved = defaultdict(list), defaultdict(list)
    for employee in staff:
        for area in (area for area in employee.areas if folded(area) not in known):
            strays[area].append(employee.name)
    for area, names in strays.items():
        yield f'No site is in the area "{area}", which is under Areas for {listed(names, most=_MOST_NAMED)}.'
    for site in _visited(problem):
        unserved[area_of(site, settings)].append(site.name)
    for area, names in unserved.items():
        sites = listed(names, most=_MOST_NAMED)
        if not area and settings.areas_by_postcode:
            yield f"Areas by postcode gives no area to {sites}, so anyone may be sent there."
        elif not any(serves(employee, area) for employee in staff):
            yield f'Nobody serves the area "{area}" of {sites}. Add it to Areas under Employees.'


def doubts_about_wishes(problem: Problem) -> dict[tuple[str, Wish], str]:
    """For each wish that nobody meets, by the first site that has it."""
    sites = defaultdict(list)
    for site in problem.sites if problem.employees else ():
        for wish in site.wishes:
            sites[wish].append(site.name)
    return {
        (names[0], wish): f"{listed(names, most=_MOST_NAMED)}: {reason}"
        for wish, names in sites.items()
        if (reason := why_nobody_meets(problem, wish))
    }


def _visited(problem: Problem) -> list[Site]:
    names = {visit.site for visit in problem.visits}
    return [site for site in problem.sites if site.name in names]
