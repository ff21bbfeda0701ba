"""Who looks after each site with regular visits."""

from collections import defaultdict
from collections.abc import Callable, Sequence

from core.model.planning.eligibility import is_outside, may_serve, uncovered
from core.model.wanted.employee import Employee
from core.model.wanted.site import Site
from core.travel.legs import Travel


def sites_by_employee(
    travel: Travel, sites: Sequence[Site], load: Callable[[Site], float]
) -> tuple[dict[str, list[Site]], list[Site]]:
    """By employee, and the sites that nobody may serve.

    A site outside any territory goes to the nearest qualified employee who is below the mean load, and to one
    from outside its area only if there is no other.
    """
    problem, found, nobody = travel.problem, defaultdict(list), []
    loads, mean = dict.fromkeys(problem.employee, 0.0), sum(map(load, sites)) / max(1, len(problem.employees))

    def merit(employee: Employee, site: Site) -> tuple[bool, bool, float]:
        leg = travel.overland(employee.transport, employee.start, site.name)
        is_full = loads[employee.name] + load(site) / 2 > mean
        is_from_outside = is_outside(employee, site, problem.settings)
        return is_from_outside, is_full, loads[employee.name] if is_full or not leg else leg.seconds

    for site in sorted(sites, key=lambda site: (not site.employee, -load(site))):
        options = [employee for employee in problem.staff if employee.name == site.employee] or problem.staff
        if able := [e for e in options if may_serve(e, site, problem.settings) and not uncovered([e], site.needs)]:
            name = min(able, key=lambda employee: merit(employee, site)).name
            found[name].append(site)
            loads[name] += load(site)
        else:
            nobody.append(site)
    return {name: found[name] for name in problem.employee if name in found}, nobody
