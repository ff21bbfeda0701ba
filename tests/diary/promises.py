"""The diary's promises, checked from outside: on what each week lists, and on the steps of its pages."""

import re
from collections import Counter, defaultdict
from datetime import datetime, timedelta
from itertools import pairwise
from typing import NamedTuple

from core.actions.planning import planning_starts
from core.actions.telling import announcements
from core.model.clock import day_text
from core.model.diary.standing import State
from core.model.planning.plan import StepKind
from core.model.wanted.keys import Attempt, Occurrence
from core.model.wanted.names import full_name_of, undated_name_of
from core.model.wanted.visit import Status
from core.planners.checked_plan import as_it_stands
from storage.formats.style import Style
from storage.reports.diary.visits import standings_of
from storage.reports.wording.customer_news import is_a_change, sentences_for
from storage.reports.wording.own_news import own_news, to_be_told
from storage.reports.wording.schedule import Schedule
from storage.reports.wording.visit_news import visit_news
from tests.core.bad_days import broken_by_the_planner
from tests.diary.offices import WEEKS, day

DAYS = [day(n) for n in range(7 * WEEKS)]


class Seen(NamedTuple):
    """All that the weeks show."""

    weeks: list  # of projects, each showing one
    listed: list  # each week's standings
    visits: dict  # by identity, without earlier attempts


def identity(standing):
    """An occurrence is known by its Tag and its slot, whatever its series is called and however it was split."""
    visit = standing.visit
    return (dict(visit.extras)["Tag"], visit.slot) if isinstance(standing.key, Occurrence) else standing.key


def look_at(project):
    weeks = [project.at(day(7 * n), 7) for n in range(WEEKS)]
    listed = [standings_of(week.shown) for week in weeks]
    return Seen(weeks, listed, {identity(s): s for own in listed for s in own if not isinstance(s.key, Attempt)})


def place(standing):
    return frozenset(standing.team), standing.planned and standing.planned[0]


def is_moved(standing):
    slot = standing.visit.slot
    return bool(slot and standing.visit.date and (slot.number or standing.visit.date != slot.day))


def every_visit_is_in_one_state(project, seen):
    for week, own in zip(seen.weeks, seen.listed, strict=True):
        counts = Counter(identity(each) for each in own if not isinstance(each.key, Attempt))
        assert max(counts.values(), default=1) == 1, f"Listed twice: {counts.most_common(1)}"
        for each in own:
            if not isinstance(each.key, Attempt):
                other = seen.visits[identity(each)]
                assert (each.state, place(each)) == (other.state, place(other)), f"{each.visit.id} is in two states"
            assert (each.state in (State.PLANNED, State.UNPLANNED)) <= (each.key in week.shown.ids)
    pages = dict(project.diary.pages(project.diary.tabs))
    for name, count in Counter(key for page in pages.values() for key in page.planned.attendance).items():
        days = [when for when, page in pages.items() if name in page.planned.attendance]
        visit = pages[days[0]].visits.get(name) or project.catalogue.visit(name)
        assert visit, f"{name} is planned, and is no visit"
        one_each = (pages[when].planned.attendance[name][0][1] for when in days)
        is_long = visit.duration > 8 * 3600 or sum(step.seconds for step in one_each) > 8 * 3600
        starts = {step.start for when in days for _, step in pages[when].planned.attendance[name]}
        assert count == 1 or len(starts) == 1 or is_long, f"{visit.id} is planned on {days}"
    for row in project.problem.visits:
        if row.repeat:
            _has_its_occurrences(project, seen, row)
            continue
        found = seen.visits.get(project.diary.key_of(row.id))
        ahead = [d for d in DAYS if row.allows(d) and not project.diary.tab(d).has_passed]
        is_later = any(when not in DAYS for when in project.diary.days_of(project.diary.key_of(row.id)))
        assert found or is_later or not (ahead or row.dates[1] in DAYS), f"{row.id} is nowhere"
        assert not found or found.visit.status is row.status, f"{row.id} is {row.status}, and is listed {found.state}"
        for when in ahead if found and found.state is State.UNPLANNED and not found.days else ():
            assert found.key in {each.key for each in seen.listed[DAYS.index(when) // 7]}, f"{row.id} is not on {when}"


def _has_its_occurrences(project, seen, series):
    repeat, tag = series.repeat, dict(series.extras)["Tag"]
    if repeat.times or repeat.every > 1 or series.status is not Status.OPEN:
        return
    for when in DAYS:
        is_due = (series.repeat_from or when) <= when <= (series.repeat_until or when)
        is_due &= when not in project.problem.site[series.site].closed_on
        if is_due and when.weekday() in (repeat.weekdays or range(7)) and not project.diary.tab(when).has_passed:
            moved = project.diary.page(when).changes.get(Occurrence(project.diary.key_of(series.id), (when, 0)))
            assert (tag, (when, 0)) in seen.visits or (moved and moved.moves_it), f"{series.id} is not on {when}"


def breaches(project):
    """Two places at once, too little rest, or too much in a week, anywhere in the diary."""
    steps, weeks, found = defaultdict(list), defaultdict(Counter), set()
    for when, page in project.diary.pages(project.diary.tabs):
        for name, own in page.planned.steps.items():
            steps[name] += [(when, step) for step in own if not step.is_rest]
            used = weeks[name, page.week]
            used["visits"] += sum(bool(step.visit) for step in own)
            used["seconds"] += sum(step.seconds for step in own if not step.is_rest)
            used["nights"] += sum((step.end.date() - when).days for step in own if step.kind == "night")
    for name, own in steps.items():
        rest = timedelta(seconds=project.problem.employee[name].min_rest if name in project.problem.employee else 0)
        for (one, a), (other, b) in pairwise(sorted(own, key=lambda pair: (pair[1].start, pair[1].end))):
            if b.start < a.end + (rest if one != other else timedelta()):
                found.add((name, other, "two places" if b.start < a.end else "rest"))
    for (name, week), used in weeks.items():
        if employee := project.problem.employee.get(name):
            limits = employee.max_visits_per_week, employee.max_time_per_week, employee.max_nights
            for what, most in zip(("visits", "seconds", "nights"), limits, strict=True):
                found |= {(name, week, what)} if most is not None and used[what] > most else set()
    return found


def _length(standing):
    """That of a job is told by its steps alone, since one that is broken off is left with what was worked of it."""
    return standing.visit.duration if standing.visit.slot else 0


def the_past(project, seen, now):
    """What must never change, without the names, which a renaming corrects."""
    facts = {}
    for when, page in project.diary.pages(project.diary.tabs):
        is_long_over = page.published is not None and when + timedelta(2) <= now.date()
        assert page.is_history or not is_long_over, f"{when} was published, and is over"
        if page.is_history:
            steps = (step for own in page.planned.steps.values() for step in own if not step.is_rest)
            facts[when] = sorted((step.start, step.end, step.km or 0) for step in steps), page.record.totals
    for n, week in enumerate(seen.weeks):
        for when in (when for when in week.problem.days if project.diary.page(when).is_history):
            own = (each for each in seen.listed[n] if each.present and each.days[0] == when)
            waiting = (s for s in seen.listed[n] if s.visit.slot and s.state is State.UNPLANNED and not s.days)
            assert all(is_moved(s) for s in waiting if s.visit.date == when), f"A series has reached back to {when}"
            facts[when, "visits"] = sorted((s.planned[0], len(s.team), _length(s), s.visit.notes) for s in own)
        if all(project.diary.page(when).is_history for when in week.shown.days) and week.plan:
            checked = as_it_stands(week.week, week.plan)
            assert checked.violations == ()
            facts[n, len(week.shown.days)] = round(checked.plan.cost.total, 6), checked.figures.planned
    return facts


def what_happened_stays(before, after, on_purpose):
    for name, was in before.visits.items():
        now = after.visits.get(name)
        if was.state is State.DONE and was.days and name not in on_purpose:
            assert now and now.state is State.DONE, f"{was.visit.id} was done"
            assert (len(now.team), now.planned and now.planned[0]) == (len(was.team), was.planned and was.planned[0])
    attempts = [
        Counter(
            s.key.visit for s in {s.key: s for own in each.listed for s in own}.values() if isinstance(s.key, Attempt)
        )
        for each in (before, after)
    ]
    assert max((attempts[1] - attempts[0]).values(), default=1) == 1, "A missed visit is doubled"
    for was, now in zip(before.listed, after.listed, strict=True):
        made_after_all = {(s.key, s.days) for s in now if s.state is State.DONE and identity(s) in on_purpose}
        tried = (s for s in was if not (isinstance(s.key, Attempt) and (s.key.visit, s.days) in made_after_all))
        missed = Counter(s.day for s in tried if s.state is State.MISSED and s.days and identity(s) not in on_purpose)
        assert not missed - Counter(s.day for s in now if s.state is State.MISSED), "A missed visit has left its day"


def _is_named(standing, said):
    """In full, as one day in a list of those of its series, or with the day on which it was held."""
    name, full = undated_name_of(standing.visit), full_name_of(standing.visit)
    which = re.escape(full.removeprefix(name).removeprefix(" on "))
    forms = [re.escape(full), rf"{re.escape(name)} on (\w+day \d+ \w+(, | and ))+{which}"]
    if standing.planned:
        forms.append(rf"{re.escape(name)} was held with [^.]* on {day_text(standing.planned[0].date())} at")
    return any(re.search(rf"(?<!\w){form}(?!\w)", said) for form in forms)


def what_was_placed_or_told_stays(before, after, on_purpose, notes):
    said = " ".join(notes)
    for name, was in before.visits.items():
        now = after.visits.get(name)
        if was.state is not State.PLANNED or was.has_passed or name in on_purpose:
            continue
        is_said = _is_named(was, said) or (now and _is_named(now, said)) or re.search(r" and \d+ more", said)
        if was.is_held and not is_said:
            assert now and now.is_held and place(now)[1] == place(was)[1], f"{was.visit.id} was held"
            assert len(now.team) == len(was.team)
        if was.visit.told_from and was.visit.is_as_told(was.planned[0]) and not is_said:
            assert now and now.planned and now.visit.told_from, f"{was.visit.id} was told"
            assert was.visit.is_as_told(now.planned[0]), f"{was.visit.id} was told"


def is_over(project, standing, now):
    """On a published day that has not passed yet."""
    is_kept = standing.days and standing.key in project.diary.page(standing.days[0]).visits
    return bool(is_kept and standing.planned and standing.planned[1] <= now)


def the_days_ahead_follow_the_data(project, seen, now):
    for each in seen.visits.values():
        if each.state is State.PLANNED and not each.has_passed and not is_over(project, each, now):
            page = project.diary.page(each.days[0])
            assert each.visit == project.catalogue.visit(each.key)
            assert each.visit.may_start_at(each.planned[0]) or page.pinned or page.pinned_days, each.visit.id
            assert all(project.problem.employee[name].is_employed(each.days[0]) for name in each.team)


def sickness_is_heeded(checked, absence):
    """Whatever visit they still have while they are off is listed as a broken rule."""
    named = {violation.visit for violation in checked.violations if violation.rule == "time off"}
    for step in checked.plan.itinerary[absence.employee].steps:
        if step.visit and absence.start <= step.start < absence.end:
            assert step.visit in named or step.start.date() in checked.problem.surroundings.past_days, step.visit


def without_news_nothing_changes(before, after):
    """A broken rule is news, and so are a drive to a visit that has gone, and a visit that gets in."""
    was, now = (as_it_stands(each.week, each.plan) for each in (before, after))
    steps = ([step for step in each.steps if not step.is_rest] for each in was.plan.itineraries)
    legs = (pair for own in steps for pair in pairwise(own) if not (pair[0].visit or pair[1].visit))
    homes = {site for each in was.problem.employees for site in (each.start, each.finish)}
    has_a_detour = any(leg.destination not in homes or leg.end.date() == then.start.date() for leg, then in legs)
    if not (was.violations or has_a_detour) and not now.plan.attendance.keys() - was.plan.attendance.keys():
        assert [each for each in now.plan.itineraries if each.steps] == [e for e in was.plan.itineraries if e.steps]


def no_rule_is_broken_anew(checked, now):
    """But on days that cannot give way: for a pin, for an outcome, or because they lie beyond those asked for."""
    problem, plan = checked.problem, checked.plan
    bound = {pin.employee for pin in plan.pins} | {name for pin in plan.pins for name in plan.team(pin.visit)}
    for visit, present in plan.attendance.items():
        is_ahead = any(step.end > now for _, step in present)
        is_beyond = any(step.start.date() in problem.surroundings.added_days for _, step in present)
        bound |= set(plan.team(visit)) if is_ahead and (is_beyond or problem.visit[visit].has_happened) else set()
    for _ in plan.itineraries:
        bound |= {name for visit in plan.attendance if bound & set(plan.team(visit)) for name in plan.team(visit)}
    for violation in broken_by_the_planner(checked, now):
        linked = [end for link in problem.links_of.get(violation.visit, ()) for end in (link.first, link.second)]
        people = {violation.employee, *(name for visit in (violation.visit, *linked) for name in plan.team(visit))}
        assert people & bound, violation.message


def just_those_affected_are_told(project, now):
    """Of the days shown."""
    if project.published_plan:
        _just_the_employees_affected_are_told(project)
    _just_the_customers_affected_are_told(project, planning_starts(project, now))


def _week_of(plan, name):
    """An employee's visits with their company, their flights and their nights, to the minute."""
    steps = plan.itinerary[name].steps if name in plan.itinerary else ()
    return [
        (step.visit, set(plan.team(step.visit)), f"{step.start:%F %R}", f"{step.end:%F %R}")
        for step in steps
        if step.visit or step.is_flight
    ], [(step.start.date(), step.destination) for step in steps if step.kind is StepKind.NIGHT]


def _just_the_employees_affected_are_told(project):
    published, schedule = project.published_plan, Schedule(as_it_stands(project.week, project.plan))
    names, plan = list(project.week.employee), schedule.plan
    revised = {name for news in visit_news(schedule, published, Style()) for v in news.visits for name in plan.team(v)}
    affected = [name for name in names if name in revised or _week_of(published, name) != _week_of(plan, name)]
    assert to_be_told(schedule, published, Style()) == affected
    assert [name for name in names if own_news(schedule, name, published, Style())] == affected


def _just_the_customers_affected_are_told(project, since):
    """A visit that is no longer wanted or listed on these days may be told of too, if it was told for one of them."""
    shown, since, affected = project.shown, since or datetime.min, set()
    for each in shown.standings.values():
        visit = each.visit if each.key in shown.ids else project.catalogue.visit(each.key)
        if not (visit and visit.told_from) or visit.has_happened:
            continue
        if each.state is State.PLANNED:
            start = each.present[0][1].start.replace(tzinfo=None)
            expected = visit.told_employees or (shown.published and shown.published.team(visit.id)) or each.team
            holds = visit.told_from <= start <= visit.told_until and set(expected) == {n for n, _ in each.present}
            is_due = not holds and start >= since and start.date() not in shown.past_days
        else:
            last = visit.dates[1] if each.state is State.UNPLANNED else visit.told_until.date()
            is_due = last not in shown.past_days and (each.state is State.UNPLANNED or last >= since.date())
        affected |= {shown.ids.get(each.key, visit.id)} if is_due else set()
    told = {each.visit.id: each for each in announcements(project, since) if is_a_change(each)}
    assert affected <= told.keys(), f"Not told: {affected - told.keys()}"
    for name in told.keys() - affected:
        was = told[name].notice.visit
        listed = (each for each in shown.standings.values() if each.visit.id == name and each.visit.told_from)
        assert was.told_from.date() in shown.days, f"{name} was told for other days"
        assert not [each for each in listed if project.catalogue.visit(each.key)], f"{name} is as it was told"
    assert all(any(sentences_for(each, Style())) for each in told.values())
