"""Find a slot for a visit, a series or a client who is not saved yet, and book what was offered.

Finding changes nothing. Its answer brings all that booking needs.
"""

from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta

from core.actions.editing import edit
from core.actions.naming import called
from core.actions.passing import as_of
from core.actions.placing import bench_since, every_push, make_room, obstacle_to_moving, showing_the_visit, take_offer
from core.actions.planning import offers_start, ready_to_plan
from core.actions.reserving import with_regulars_placed
from core.actions.result import RefusedError, Result
from core.actions.side_effects import on_drafts_that_shift, on_short_nights
from core.actions.telling import announcements, tell
from core.model.diary.project import Project
from core.model.planning.plan import Plan
from core.model.planning.series import first_occurrences
from core.model.planning.windows import start_windows
from core.model.reasons.reason import Reason
from core.model.wanted.keys import Occurrence
from core.model.wanted.names import full_name_of, names_listed
from core.model.wanted.visit import Status, Visit
from core.planners.checked_plan import as_it_stands
from core.planners.edits import (
    Offer,
    Remedy,
    Trials,
    is_urgent,
    offers_for_a_series,
    offers_for_a_visit,
    place_in,
    remedies,
)
from core.planners.edits.concessions import AnotherMoved
from core.planners.edits.pushes import Push
from core.planners.preparing import lacks_road_times, with_streets
from core.planners.progress import ProgressListener
from core.rules.unplanned_reasons import reason_for

_CHANGED = "The plan or the data has changed since these offers were found. Nothing is booked. Look again."
_TOO_LATE = "Time has gone on since these offers were found, and this one no longer holds. Look again."


@dataclass(frozen=True)
class Answer:
    asked_of: Project
    project: Project  # with the visits' days in view, and with the client if that is new
    wanted: Visit  # a visit or a series
    visits: tuple[Visit, ...]  # those to place
    since: datetime | None  # nothing is offered before this
    offers: tuple[Offer, ...]
    remedies: tuple[Remedy, ...]  # only for a single visit that has no offer
    reason: Reason | None  # why the first visit that the best offer lacks does not fit
    is_cut_short: bool
    has_a_plan: bool  # without one, `project` has a plan of just the visits of regulars, if there are any
    addition: Result | None = None  # of a client who is not saved yet

    def pushes(self, choice: Offer | Remedy) -> list[Push]:
        """Of the other visits that are published or told, but for one that the remedy itself moves."""
        offer, concession = offer_of(choice), choice.concession if isinstance(choice, Remedy) else None
        moved = [concession.visit] if isinstance(concession, AnotherMoved) else []
        return every_push(self.project, offer.plan, {*offer.places, *moved})

    def drafts_that_shift(self, offer: Offer) -> list[str]:
        """In a sentence, if there are any."""
        return list(on_drafts_that_shift(self.project, self.project.plan or offer.plan, offer.plan, offer.places))

    def short_nights(self, offer: Offer) -> list[str]:
        return _short_nights(self.project, offer)

    def holds_given_up(self, offer: Offer) -> list[Visit]:
        """The visits of the series that are held elsewhere than the offer has them."""
        plan = self.project.plan if self.wanted.repeat else None
        moved = (v for v, place in offer.places.items() if plan and v in plan.held and place_in(plan, v) != place)
        return [self.project.week.visit[visit] for visit in moved]

    def waiting_elsewhere(self, today: date) -> list[date]:
        """The planned days out of view on which the series has a visit without anyone. No offer covers those."""
        project, own = self.project, self.project.diary.key_of(self.wanted.id)
        days = [day for day in project.diary.planned_days if day >= today and day not in project.shown.days]
        if not (days and self.wanted.repeat):
            return []
        waiting = (
            visit
            for key, visit in project.catalogue.between(min(days), max(days))
            if isinstance(key, Occurrence) and key.series == own and visit.status is Status.OPEN
            if key not in project.shown.standings and not project.diary.days_of(key)
        )
        return sorted(filter(None, {min(filter(visit.allows, days), default=None) for visit in waiting}))


def _short_nights(project: Project, offer: Offer) -> list[str]:
    return list(on_short_nights(project.week, project.plan, project.week, offer.plan))


def offer_of(choice: Offer | Remedy) -> Offer:
    return choice.offer if isinstance(choice, Remedy) else choice


def find_slots(
    project: Project, now: datetime, name: str, holder: str = "", listener: ProgressListener | None = None
) -> Answer:
    """`name` is that of a visit, or of a series for all its visits in the days shown. `holder` hands a visit over."""
    listener = listener or ProgressListener()
    ready = ready_to_plan(showing_its_days(project, now, name), now)
    if _has_a_new_site(ready, name):
        ready = _on_the_map(ready)
    since, series = offers_start(ready, now), _series_named(ready, name)
    if not series and (obstacle := obstacle_to_moving(ready, now, name)):
        raise RefusedError(obstacle)
    names = _still_to_come(ready, now, since, series) if series else [name]
    if not names:
        raise RefusedError(f"{called(ready, name)} has no visit in these days that can still be placed.")
    has_a_plan, ready = bool(ready.plan), with_regulars_placed(ready, now, names)
    bench = bench_since(ready, since, as_it_stands(ready.week, ready.plan).plan, names)
    trials = Trials(ready.week, bench.plan, names, bench.published, since, listener)
    offers = offers_for_a_series(trials) if series else offers_for_a_visit(trials, holder)
    offers = (
        offers
        if is_urgent(trials.visits[0])
        else sorted(offers, key=lambda each: (-len(each.places), bool(_short_nights(ready, each))))
    )
    ways = [] if offers or series else remedies(trials)
    best = offers[0].plan if offers else trials.freed
    lacking = next((visit for visit in names if visit not in best.attendance), "")
    reason = reason_for(trials.before.travel, best, lacking, since) if lacking else None
    wanted, visits = series or trials.visits[0], tuple(trials.visits)
    is_cut_short = listener.should_stop()
    return Answer(project, ready, wanted, visits, since, tuple(offers), tuple(ways), reason, is_cut_short, has_a_plan)


def enquire(
    project: Project, now: datetime, with_client: Project, name: str, listener: ProgressListener | None = None
) -> Answer:
    """`with_client` is the project with the new visit or series of that name, and with its site."""
    with_client = _from_now_on(with_client.opened_on(now.date()), now, with_client.problem.visit[name])
    visit, first_day = with_client.problem.visit[name], with_client.problem.first_day
    if visit.repeat and visit.repeat_from == now.date() < first_day:  # nobody agrees to a visit before those offered
        with_client = replace(with_client, problem=with_client.problem.with_records([visit.but(repeat_from=first_day)]))
    addition = edit(
        f"Book {full_name_of(with_client.problem.visit[name])}",
        project,
        with_client,
        now,
        is_planned_next=True,
    )
    answer = find_slots(_on_the_map(addition.project), now, name, "", listener)
    return replace(answer, asked_of=project, addition=addition)


def _from_now_on(project: Project, now: datetime, visit: Visit) -> Project:
    """Showing the first week that can take a caller, whichever week the scheduler was looking at.

    That is this week for an urgent visit, and else the first with a plan, unless the days shown come before it.
    A week whose last working day is today is passed over.
    """
    ahead = (now.date() + timedelta(n) for n in range(1, 8))
    next_working_day = next((day for day in ahead if any(e.works(day) for e in project.problem.employees)), now.date())
    can_wait = not is_urgent(visit) and visit.dates[1] >= next_working_day
    today, shown = max(next_working_day if can_wait else now.date(), visit.dates[0]), project.problem.days
    planned = (day for day in project.diary.planned_days if day >= today)
    first = today if is_urgent(visit) else min(next(planned, date.max), shown[0] if shown[-1] >= today else today)
    return project.around(max(first, today)) if first <= visit.dates[1] else project


def book(project: Project, now: datetime, answer: Answer, choice: Offer | Remedy, is_told: bool = False) -> Result:
    """One step to undo, with the new client, the remedy's change of the data, and every visit of a series.

    `is_told`: the customer knows when and who, as they do if they are on the phone.
    """
    if not _is_as_asked(project, now, answer):
        raise RefusedError(_CHANGED)
    name, ready = answer.wanted.id, replace(answer.project, handed_out=project.handed_out)
    _require_in_time(ready, now, answer, offer_of(choice))
    if isinstance(choice, Remedy):
        result = make_room(ready, now, name, choice)
    else:
        result = take_offer(f"Book {full_name_of(answer.wanted)}", ready, now, _with_reasons(answer, choice))
        if moved := answer.holds_given_up(choice):
            result = replace(result, notes=(f"Moved, though held: {names_listed(moved)}.", *result.notes))
    if is_told:
        planned = (each.visit for each in announcements(result.project, answer.since))
        booked = [visit for visit in planned if visit.id in offer_of(choice).places]
        result = replace(result, project=tell(result.project, now, booked).project, checked=None)
    if addition := answer.addition:
        return replace(result, label=addition.label, notes=(*addition.notes, *result.notes))
    return result


def _with_reasons(answer: Answer, offer: Offer) -> Offer:
    """A visit of the series that does not fit has been tried, so it is no news to the next replan."""
    if not (lacking := {visit.id for visit in answer.visits} - offer.places.keys()):
        return offer
    travel = as_it_stands(answer.project.week, offer.plan).travel
    reasons = {visit: reason_for(travel, offer.plan, visit, answer.since) for visit in lacking}
    left_out = (replace(left, reason=reasons.get(left.visit) or left.reason) for left in offer.plan.unplanned)
    return replace(offer, plan=replace(offer.plan, unplanned=tuple(left_out)))


def showing_its_days(project: Project, now: datetime, name: str) -> Project:
    """A series that has no visit to come in the days shown brings the week of its next one into view."""
    if not (series := _series_named(project, name)):
        return showing_the_visit(project, now, name)
    if any(visit.dates[1] >= now.date() for visit in _occurrences(project, series)):
        return project
    following = first_occurrences(project.problem, series, now.date(), 1)
    return project.around(max(following[0].dates[0], now.date())) if following else project


def series_of(project: Project, visit: str) -> str:
    """The name of an occurrence's series. Empty for any other visit."""
    key = project.shown.keys.get(visit)
    series = project.catalogue.row(key.series) if isinstance(key, Occurrence) else None
    return series.id if series and series.repeat else ""


def _series_named(project: Project, name: str) -> Visit | None:
    row = project.problem.visit.get(name)
    return row if row and row.repeat else None


def _occurrences(project: Project, series: Visit) -> list[Visit]:
    own, keys = project.diary.key_of(series.id), project.shown.keys
    return [v for v in project.week.visits if isinstance(key := keys.get(v.id), Occurrence) and key.series == own]


def _still_to_come(project: Project, now: datetime, since: datetime | None, series: Visit) -> list[str]:
    week = project.week

    def is_ahead(visit: Visit) -> bool:
        if since is None:
            return True
        if place := project.plan and place_in(project.plan, visit.id):
            return place.start >= since
        last_starts = [window.last_start for window in start_windows(week, visit)]
        return max(last_starts) >= week.moment(since) if last_starts else visit.dates[1] >= since.date()

    ahead = sorted(filter(is_ahead, _occurrences(project, series)), key=lambda visit: visit.dates)
    return [visit.id for visit in ahead if not obstacle_to_moving(project, now, visit.id)]


def _has_a_new_site(project: Project, name: str) -> bool:
    """A visit that has just been saved may be asked about before the window has looked up its address."""
    problem, row = project.problem, project.problem.visit.get(name)
    return bool(row and not problem.site[row.site].point) or lacks_road_times(problem)


def _on_the_map(project: Project) -> Project:
    """With a new site at its door, and with the road times to it."""
    problem = with_streets(project.problem, None, project.week) if project.problem.street_map else project.problem
    return project if problem is project.problem else replace(project, problem=problem)


def _is_as_asked(project: Project, now: datetime, answer: Answer) -> bool:
    """The window may have looked up addresses and road times meanwhile. The answer has those too."""
    asked = answer.asked_of
    if project is asked:
        return True
    sites = project.problem.sites if project.problem.sites == answer.project.problem.sites else asked.problem.sites
    looked_up = replace(asked.problem, sites=sites, road_times=project.problem.road_times)
    return as_of(project, now) == as_of(replace(asked, problem=looked_up, handed_out=project.handed_out), now)


def _require_in_time(project: Project, now: datetime, answer: Answer, offer: Offer) -> None:
    """The offers may have stood open for a while, and what has begun since then stays."""
    if (since := offers_start(project, now)) is None or since == answer.since:
        return
    before = project.plan or Plan(date.min, 0)
    begun = (name for name, present in before.attendance.items() if present[0][1].start.replace(tzinfo=None) < since)
    is_upset = any(place_in(before, name) != place_in(offer.plan, name) for name in begun if name not in offer.places)
    if is_upset or offer.first.start < since:
        raise RefusedError(_TOO_LATE)
