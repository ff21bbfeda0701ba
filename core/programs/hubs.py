"""Weighted set cover (Yu and Hoff, appendix A).

minimise    the sum over the chosen hubs of 1 / rating
such that   each site has a chosen hub within reach, and each fixed hub is chosen
"""

from collections.abc import Collection, Iterable, Mapping

import pulp

from core.programs.solver import Limits, is_chosen, solve


def choose_hubs(
    reach: Iterable[Collection[str]], weights: Mapping[str, float], fixed: Collection[str], limits: Limits
) -> set[str]:
    """`reach` has, for each site, the hubs near enough to serve it."""
    open_sets = sorted({tuple(sorted(hubs)) for hubs in reach if hubs and not set(hubs) & set(fixed)})
    if not open_sets:
        return set(fixed)
    model = pulp.LpProblem("hubs", pulp.LpMinimize)
    codes = sorted({code for hubs in open_sets for code in hubs})
    chosen = {code: model.add_variable(f"hub_{n}", cat=pulp.LpBinary) for n, code in enumerate(codes)}
    model += pulp.lpSum(weights[code] * variable for code, variable in chosen.items())
    for n, hubs in enumerate(open_sets):
        model += pulp.lpSum(chosen[code] for code in hubs) >= 1, f"within_reach_{n}"
    if not solve(model, limits).has_solution:  # stopped at once: each site's best hub still covers all
        return {min(hubs, key=weights.__getitem__) for hubs in open_sets} | set(fixed)
    return {code for code, variable in chosen.items() if is_chosen(variable)} | set(fixed)
