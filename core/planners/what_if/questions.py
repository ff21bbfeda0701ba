"""The what-ifs worth asking of a plan: Yu and Hoff's seven, and the candidates for a training or a hire."""

from collections import Counter
from statistics import mode

from core.model.planning.eligibility import uncovered
from core.model.planning.plan import StepKind
from core.model.wanted.scenario import Change, ChangeKind, Scenario
from core.model.wanted.skill import Skill
from core.planners.checked_plan import CheckedPlan
from core.planners.what_if.scenarios import needed_skills
from core.rules.trips import leg_of

_MOST_CANDIDATES = 8
SEVEN = (
    "Everyone fully trained",
    "A new hire",
    "A relocation",
    "One flight fewer",
    "One more visit each",
    "Fill spare capacity",
    "Free the fixed visits",
)


def of_one(change: Change) -> Scenario:
    return Scenario(str(change), (change,))


def the_seven(base: CheckedPlan) -> list[Scenario]:
    """The hire and the relocation go where the plan spends most. The one relocated is who spends most a visit."""
    problem, spent, visits = base.problem, Counter[str](), Counter[str]()
    travel, town = base.travel, next(iter(costly_places(base)), "")
    for each in base.plan.itineraries:
        employee = problem.employee[each.employee]
        legs = (leg_of(travel, employee, step) for step in each.steps if step.kind is StepKind.TRAVEL)
        spent[each.employee] = round(sum(leg.cost + leg.fare for leg in legs if leg))
        visits[each.employee] = sum(bool(step.visit) for step in each.steps)
    employed = (name for name in problem.employee if name not in problem.surroundings.former_employees)
    mover = max(employed, key=lambda name: spent[name] / (visits[name] + 1), default="")
    flights = mode([e.max_flights for e in problem.employees if e.max_flights] or [1])
    changes = (
        Change(ChangeKind.TRAIN),
        Change(ChangeKind.HIRE, what=town),
        Change(ChangeKind.RELOCATE, mover, town),
        Change(ChangeKind.FLIGHTS, number=flights - 1),
        Change(ChangeKind.AVAILABILITY, number=1),
        Change(ChangeKind.PULL_FORWARD),
        Change(ChangeKind.FREE),
    )
    return [Scenario(name, (change,)) for name, change in zip(SEVEN, changes, strict=True)]


def costly_places(base: CheckedPlan) -> list[str]:
    """A site for each hub or town, those first where the plan leaves visits out or spends most to get there."""
    problem, travel, at_site = base.problem, base.travel, Counter[str]()
    for each in base.plan.itineraries:
        for step in each.steps:
            leg = leg_of(travel, problem.employee[each.employee], step) if step.kind is StepKind.TRAVEL else None
            for site in {step.origin, step.destination} - travel.homes if leg else ():
                at_site[site] += round(leg.cost + leg.fare + leg.seconds / 3600) if leg else 0
    dearest = max(at_site.values(), default=1)
    for visit in problem.visits:
        at_site[visit.site] += 1 + dearest * (visit.id not in base.plan.attendance)
    in_area, best = Counter[str](), dict[str, str]()
    for name, cost in (each for each in at_site.most_common() if each[0] not in problem.surroundings.former_sites):
        area = problem.site[name].hub or problem.site[name].city or name
        in_area[area] += cost
        best.setdefault(area, name)
    return [best[area] for area, _ in in_area.most_common()]


def hires(base: CheckedPlan) -> list[Scenario]:
    sites = (base.problem.site[name] for name in costly_places(base)[:_MOST_CANDIDATES])
    return [Scenario(f"Hire in {site.city or site.name}", (Change(ChangeKind.HIRE, what=site.name),)) for site in sites]


def trainings(base: CheckedPlan, all_trained: CheckedPlan) -> list[Scenario]:
    """All single trainings if they are few, and else those most used where everyone has every skill."""
    problem, used = base.problem, Counter[tuple[str, Skill]]()
    for visit, present in all_trained.plan.attendance.items():
        for name, _ in present:
            used.update((name, need) for need in uncovered([problem.employee[name]], problem.visit[visit].needs))
    lacking = [(e.name, skill) for e in problem.employees for skill in needed_skills(problem) if not e.holds(skill)]
    chosen = (
        lacking
        if len(lacking) <= 2 * _MOST_CANDIDATES
        else [training for training, _ in used.most_common(_MOST_CANDIDATES)]
    )
    return [of_one(Change(ChangeKind.TRAIN, name, skill.name, skill.level)) for name, skill in chosen]
