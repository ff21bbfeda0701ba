"""Take some neighbouring tasks out of the plan (after Christiaens and Vanden Berghe, 2020)."""

from core.engine.kernels.numba_patches import kernel
from core.engine.kernels.random_numbers import below, uniform
from core.engine.kernels.recruit import any_rider, dismiss, release_touched
from core.engine.kernels.riders import shortage
from core.engine.kernels.stops import take_out
from core.engine.layout import BARRED, NEVER, NOWHERE, SearchState

_SPLIT_RATE, _KEEP_ONE_MORE_RATE = 0.5, 0.9
_WHOLE_SHIFT_RATE, _SEVERAL_DAYS_RATE, _WHOLE_WEEK_RATE = 0.02, 0.3, 0.3
_WITH_TIES_RATE, _MOST_REMOVED_BY_TIES = 0.7, 40
_UNPLANNED_SEED_RATE, _UNPLANNED_TRIED = 0.3, 6
_TRIED_BY_CREWS, _SHARE_OF_WORK = 3, 0.7
_RELATED_RATE = 0.7
_BREAK_UP_RATE, _RETRY_RATE = 0.3, 0.25


@kernel
def handle(state: SearchState, t: int) -> None:
    """Add a task to those of this iteration."""
    counters = state.counters[0]
    if not state.is_handled[t]:
        state.is_handled[t], state.was_absent[t] = True, state.tasks[t].shift == NOWHERE
        state.handled[counters.handled], state.left[t] = t, state.tasks[t].shift
        counters.handled += 1


@kernel
def remove(state: SearchState, t: int) -> None:
    """Take out the task's whole visit."""
    if state.is_pinned[t]:
        return
    for each in range(state.tasks[t].first_of_visit, state.tasks[t].end_of_visit):
        handle(state, each)
        if state.tasks[each].shift != NOWHERE:
            take_out(state, each)


@kernel
def _remove_between(state: SearchState, r: int, first: int, last: int) -> None:
    for i in range(last, first - 1, -1):
        if i <= state.shifts[r].size:
            remove(state, state.stops[r, i].task)


@kernel
def _remove_string(state: SearchState, t: int, longest: float) -> None:
    """Remove a run of stops around the task, sometimes sparing a run in its middle."""
    r, position = state.tasks[t].shift, state.tasks[t].position
    size = state.shifts[r].size
    length = min(size, int(1 + uniform(state) * min(size, longest)))
    spared = 0
    if 1 < length < size and uniform(state) < _SPLIT_RATE:
        spared = 1
        while length + spared < size and uniform(state) < _KEEP_ONE_MORE_RATE:
            spared += 1
    lowest, highest = max(1, position - length - spared + 1), min(position, size - length - spared + 1)
    first = lowest + below(state, highest - lowest + 1)
    head = 1 + below(state, length - 1) if spared else length
    _remove_between(state, r, first + head + spared, first + length + spared - 1)
    _remove_between(state, r, first, first + head - 1)


@kernel
def _remove_days(state: SearchState, r: int) -> None:
    """Empty some days around shift r. A fee or a flight is saved only when all its visits go."""
    tour = state.tours[state.shifts[r].tour]
    first, end = tour.first_shift, tour.end_shift
    if uniform(state) > _WHOLE_WEEK_RATE:
        first, end = max(first, r - below(state, 3)), min(end, r + 1 + below(state, 3))
    for each in range(first, end):
        _remove_between(state, each, 1, state.shifts[each].size)


@kernel
def _follow_ties(state: SearchState) -> None:
    counters, n = state.counters[0], 0
    while n < min(counters.handled, _MOST_REMOVED_BY_TIES):
        task = state.tasks[state.handled[n]]
        n += 1
        for tie in range(task.first_tie, task.end_tie):
            remove(state, state.ties[tie].other)
        if task.end_apart > task.first_apart:  # just one of them, since a site may have any number
            remove(state, state.kept_apart[task.first_apart + below(state, task.end_apart - task.first_apart)])


@kernel
def _break_up(state: SearchState) -> None:
    """Take someone out of a crew that the ruin has touched, with the tasks that need them."""
    van = state.shifts[state.saved_index[below(state, state.counters[0].entries)]].unit
    if not state.shifts[van].heads or state.shifts[van].is_under_way:
        return
    dismiss(state, any_rider(state, van))
    for r in range(van, state.shifts[van].end_of_unit):
        for i in range(state.shifts[r].size, 0, -1):
            if i <= state.shifts[r].size and shortage(state, state.stops[r, i].task, van):
                remove(state, state.stops[r, i].task)


@kernel
def _pick_seed(state: SearchState) -> int:
    """Seeds go round the map in small steps, so that an iteration finds the last one's data in the cache."""
    counters = state.counters[0]
    if counters.absent and uniform(state) < min(_UNPLANNED_SEED_RATE, 0.05 * counters.absent):
        return state.absent[below(state, counters.absent)]
    counters.turn = (counters.turn + below(state, 3)) % counters.movable
    return state.movable[counters.turn]


@kernel
def _work_of(state: SearchState, t: int) -> int:
    return state.tasks[t].duration * max(1, state.tasks[t].full_crew)


@kernel
def _is_worth_a_try(state: SearchState, t: int, rank: int, most_work: float) -> bool:
    return state.tasks[t].rank < rank or _work_of(state, t) <= most_work


@kernel
def _retry_unplanned(state: SearchState, seed: int) -> None:
    """Give some unplanned tasks another chance: those near the ruin, and one from anywhere.

    Crews get the most done by leaving out the largest jobs, so those are seldom tried unless they matter more.
    """
    counters, left, rank, most_work = state.counters[0], _UNPLANNED_TRIED, 0, float(NEVER)
    if state.has_crews and counters.handled:
        removed = state.handled[below(state, counters.handled)]
        left, rank = _TRIED_BY_CREWS, state.tasks[removed].rank
        most_work = _SHARE_OF_WORK * _work_of(state, removed) / (1 - uniform(state))
    anywhere = state.absent[below(state, counters.absent)]
    if _is_worth_a_try(state, anywhere, rank, most_work):
        remove(state, anywhere)
    for t in state.neighbours[seed]:
        is_waiting = left and state.tasks[t].shift == NOWHERE and not state.is_handled[t]
        if is_waiting and (t == seed or (_is_worth_a_try(state, t, rank, most_work) and uniform(state) < 0.7)):
            remove(state, t)
            left -= 1


@kernel
def _could_take(state: SearchState, r: int, t: int) -> bool:
    """By skills and by the day. Days that have nothing to exchange are of little use to each other."""
    shift, task = state.shifts[r], state.tasks[t]
    days = state.window_ranges[task.calendar]
    is_open = shift.stays_away or days[shift.day, 0] < days[shift.last_day, 1]
    return is_open and state.may[task.profile, shift.employee] != BARRED


@kernel
def ruin(state: SearchState, mean_size: float) -> bool:
    """`mean_size` is the mean number of stops in a shift that has any. True if unplanned tasks are tried too."""
    counters, seed = state.counters[0], _pick_seed(state)
    is_seed_absent = state.tasks[seed].shift == NOWHERE
    longest = min(counters.ruin_size, mean_size)
    strings = int(1 + uniform(state) * (4 * counters.ruin_size / (1 + longest) - 1))
    by_days, empties_shift = uniform(state) < _SEVERAL_DAYS_RATE, uniform(state) < _WHOLE_SHIFT_RATE
    cuts_any = state.has_crews or uniform(state) >= _RELATED_RATE
    counters.visit_stamp += 1
    for t in state.neighbours[seed]:
        r = state.tasks[t].shift
        if r == NOWHERE or state.is_pinned[t] or state.seen[r] == counters.visit_stamp:
            continue
        if not (cuts_any or _could_take(state, r, seed)):
            continue
        state.seen[r] = counters.visit_stamp
        strings -= 1
        if by_days and (
            state.shifts[r].stays_away or state.tours[state.shifts[r].tour].fee + state.rates.crew_change > 0
        ):
            _remove_days(state, r)
            strings -= 3
        elif empties_shift and state.shifts[r].size <= 2 * counters.ruin_size:
            _remove_between(state, r, 1, state.shifts[r].size)
            empties_shift = False
        else:
            _remove_string(state, t, longest)
        if strings <= 0:
            break
    if state.has_ties and uniform(state) < _WITH_TIES_RATE:
        _follow_ties(state)
    if state.has_crews:
        while counters.entries and uniform(state) < _BREAK_UP_RATE:
            _break_up(state)
        release_touched(state)
    seeks_more = counters.absent > 0 and (is_seed_absent or state.has_crews or uniform(state) < _RETRY_RATE)
    if seeks_more:
        _retry_unplanned(state, seed)
    return seeks_more
