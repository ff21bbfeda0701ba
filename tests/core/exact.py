"""Exact methods for tiny problems, which share nothing with the engine."""

from functools import cache
from itertools import combinations, permutations, product

import pulp

from core.model.clock import MINUTE
from core.model.wanted.visit import LinkKind


def minutes_between(problem):
    table = problem.travel_tables[0]
    return lambda a, b: table.between(a, b) / MINUTE


def survey_optimum(problem):
    """The least travel, in minutes, by the formulation of Castillo-Salazar, Landa-Silva and Qu. None if not all fit.

    To that are added areas with their price, wishes, and a site's minutes between visits.
    """
    minutes, visits, people, day = minutes_between(problem), problem.visits, problem.employees, 24 * 60
    lp, home = pulp.LpProblem("survey", pulp.LpMinimize), len(visits)
    start = {v.id: lp.add_variable(f"start_{v.id}", *(time / MINUTE for time in v.start_window)) for v in visits}
    arcs = [(k, i, j) for k in range(len(people)) for i, j in permutations(range(home + 1), 2)]
    goes = {arc: lp.add_variable("goes_{}_{}_{}".format(*arc), cat=pulp.LpBinary) for arc in arcs}

    def way(k, i, j):
        return minutes(*(people[k].start if n == home else visits[n].site for n in (i, j)))

    def leaves(k, i):
        return pulp.lpSum(goes[k, i, j] for j in range(home + 1) if j != i)

    price, outside = problem.settings.cost_per_visit_outside_area, []
    for i, visit in enumerate(visits):
        site = problem.site[visit.site]
        outside.append(lp.add_variable(f"outside_{i}", 0, int(price is not None)))
        for k, employee in enumerate(people):
            if site.area and employee.areas and site.area not in employee.areas:
                lp += leaves(k, i) <= outside[i]
        for wish in site.wishes:
            meeting = (leaves(k, i) for k, each in enumerate(people) if dict(each.extras)[wish.column] in wish.any_of)
            lp += pulp.lpSum(meeting) >= (1 if wish.is_one_enough else visit.team_size)
    for one, other in combinations(visits, 2):
        if one.site == other.site and (gap := problem.site[one.site].min_time_between_visits):
            is_first = lp.add_variable(f"first_{one.id}_{other.id}", cat=pulp.LpBinary)
            lp += start[one.id] + (one.duration + gap) / MINUTE <= start[other.id] + 2 * day * (1 - is_first)
            lp += start[other.id] + (other.duration + gap) / MINUTE <= start[one.id] + 2 * day * is_first
    lp += pulp.lpSum(way(*arc) * goes[arc] for arc in arcs) + (price or 0) * pulp.lpSum(outside)
    for i, visit in enumerate(visits):
        lp += pulp.lpSum(leaves(k, i) for k in range(len(people))) == visit.team_size
    for k, i in product(range(len(people)), range(home + 1)):
        lp += leaves(k, i) == pulp.lpSum(goes[k, j, i] for j in range(home + 1) if j != i)
        lp += leaves(k, i) <= int(i == home or all(map(people[k].holds, visits[i].needs)))
    for k, i, j in arcs:
        free = people[k].work_from / MINUTE if i == home else start[visits[i].id] + visits[i].duration / MINUTE
        due = people[k].work_to / MINUTE if j == home else start[visits[j].id]
        lp += free + way(k, i, j) <= due + 2 * day * (1 - goes[k, i, j])
    for link in problem.links:
        gap = start[link.second] - start[link.first]
        first, second = (problem.visit[end].duration / MINUTE for end in (link.first, link.second))
        since = first * (link.kind is LinkKind.AFTER_END)
        least, most = {LinkKind.TOGETHER: (0, 0), LinkKind.OVERLAP: (1 / 60 - second, first - 1 / 60)}.get(
            link.kind, (since + link.min_gap / MINUTE, day if link.max_gap is None else since + link.max_gap / MINUTE)
        )
        lp += gap >= least
        lp += gap <= most
    lp.solve(pulp.HiGHS(msg=False, gapRel=0, threads=1))
    return pulp.value(lp.objective) if lp.sol_status == pulp.LpSolutionOptimal else None


def crews_optimum(problem, extra_time):
    """By enumeration: the most jobs, then the fewest people, then the least sum of finish times."""
    minutes = minutes_between(problem)

    def covers(crew, job):
        return all(
            sum(m.holds(need) for m in crew) >= sum(n.name == need.name and n.level >= need.level for n in job.needs)
            for need in job.needs
        )

    @cache
    def finishes(crew, jobs):
        sums = []
        for order in permutations(jobs) if all(covers(crew, job) for job in jobs) else ():
            time, place, total = crew[0].work_from, crew[0].start, 0
            for job in order:
                time = max(time + minutes(place, job.site) * MINUTE, job.start_window[0])
                if time > job.start_window[1]:
                    break
                time, place = time + job.duration + extra_time(crew, job), job.site
                total += time
            else:
                sums += [total] * (time + minutes(place, crew[0].start) * MINUTE <= crew[0].work_to)
        return min(sums, default=None)

    def subsets(items):
        return (own for size in range(1, len(items) + 1) for own in combinations(items, size))

    @cache
    def best(people, jobs):
        options = [(0, 0, 0)]
        for crew, own in product(subsets(people), subsets(jobs)):
            if (total := finishes(crew, own)) is not None:
                rest = best(tuple(p for p in people if p not in crew), tuple(j for j in jobs if j not in own))
                options.append((rest[0] - len(own), rest[1] + len(crew), rest[2] + total))
        return min(options)

    jobs, people, total = best(problem.employees, problem.visits)
    return -jobs, people, total
