"""Take some neighbouring tasks out of the plan (after Christiaens and Vanden Berghe, 2020)."""

from core.engine.kernels.chance import below, uniform
from core.engine.kernels.compiler import kernel
from core.engine.kernels.recruit import any_rider, dismiss, release_touched
from core.engine.kernels.riders import shortage
from core.engine.kernels.stops import take_out
from core.engine.layout import NOWHERE, World

_SPLIT_RATE, _KEEP_ONE_MORE_RATE = 0.5, 0.9
_WHOLE_SHIFT_RATE, _SEVERAL_DAYS_RATE, _WHOLE_WEEK_RATE = 0.02, 0.3, 0.3
_WITH_TIES_RATE, _MOST_REMOVED_BY_TIES = 0.7, 40
_UNPLANNED_SEED_RATE, _UNPLANNED_TRIED = 0.3, 6
_BREAK_UP_RATE, _RETRY_RATE = 0.3, 0.25


@kernel
def handle(w: World, t: int) -> None:
    """Add a task to those of this iteration."""
    tally = w.tally[0]
    if not w.is_handled[t]:
        w.is_handled[t], w.was_absent[t] = True, w.tasks[t].shift == NOWHERE
        w.handled[tally.handled] = t
        tally.handled += 1


@kernel
def remove(w: World, t: int) -> None:
    """Take out the task's whole visit."""
    if w.is_pinned[t]:
        return
    for each in range(w.tasks[t].first_of_visit, w.tasks[t].end_of_visit):
        handle(w, each)
        if w.tasks[each].shift != NOWHERE:
            take_out(w, each)


@kernel
def _remove_between(w: World, r: int, first: int, last: int) -> None:
    for i in range(last, first - 1, -1):
        if i <= w.shifts[r].size:
            remove(w, w.stops[r, i].task)


@kernel
def _remove_string(w: World, t: int, longest: float) -> None:
    """Remove a run of stops around the task, sometimes sparing a run in its middle."""
    r, position = w.tasks[t].shift, w.tasks[t].position
    size = w.shifts[r].size
    length = min(size, int(1 + uniform(w) * min(size, longest)))
    spared = 0
    if 1 < length < size and uniform(w) < _SPLIT_RATE:
        spared = 1
        while length + spared < size and uniform(w) < _KEEP_ONE_MORE_RATE:
            spared += 1
    lowest, highest = max(1, position - length - spared + 1), min(position, size - length - spared + 1)
    first = lowest + below(w, highest - lowest + 1)
    head = 1 + below(w, length - 1) if spared else length
    _remove_between(w, r, first + head + spared, first + length + spared - 1)
    _remove_between(w, r, first, first + head - 1)


@kernel
def _remove_days(w: World, r: int) -> None:
    """Empty some days around shift r. A fee or a flight is saved only when all its visits go."""
    tour = w.tours[w.shifts[r].tour]
    first, end = tour.first_shift, tour.end_shift
    if uniform(w) > _WHOLE_WEEK_RATE:
        first, end = max(first, r - below(w, 3)), min(end, r + 1 + below(w, 3))
    for each in range(first, end):
        _remove_between(w, each, 1, w.shifts[each].size)


@kernel
def _follow_ties(w: World) -> None:
    tally, n = w.tally[0], 0
    while n < min(tally.handled, _MOST_REMOVED_BY_TIES):
        task = w.tasks[w.handled[n]]
        n += 1
        for tie in range(task.first_tie, task.end_tie):
            remove(w, w.ties[tie].other)


@kernel
def _break_up(w: World) -> None:
    """Take someone out of a crew that the ruin has touched, with the tasks that need them."""
    van = w.shifts[w.saved_index[below(w, w.tally[0].entries)]].unit
    if not w.shifts[van].heads or w.shifts[van].is_under_way:
        return
    dismiss(w, any_rider(w, van))
    for r in range(van, w.shifts[van].end_of_unit):
        for i in range(w.shifts[r].size, 0, -1):
            if i <= w.shifts[r].size and shortage(w, w.stops[r, i].task, van):
                remove(w, w.stops[r, i].task)


@kernel
def _pick_seed(w: World) -> int:
    """Seeds go round the map in small steps, so that an iteration finds the last one's data in the cache."""
    tally = w.tally[0]
    if tally.absent and uniform(w) < min(_UNPLANNED_SEED_RATE, 0.05 * tally.absent):
        return w.absent[below(w, tally.absent)]
    tally.turn = (tally.turn + below(w, 3)) % tally.movable
    return w.movable[tally.turn]


@kernel
def _retry_unplanned(w: World, seed: int) -> None:
    """Give some unplanned tasks another chance: those near the ruin, and one from anywhere."""
    tally, left = w.tally[0], _UNPLANNED_TRIED
    remove(w, w.absent[below(w, tally.absent)])
    for t in w.neighbours[seed]:
        if left and w.tasks[t].shift == NOWHERE and not w.is_handled[t] and (t == seed or uniform(w) < 0.7):
            remove(w, t)
            left -= 1


@kernel
def ruin(w: World, mean_size: float) -> bool:
    """`mean_size` is the mean number of stops in a shift that has any. True if unplanned tasks are tried too."""
    tally, seed = w.tally[0], _pick_seed(w)
    is_seed_absent = w.tasks[seed].shift == NOWHERE
    longest = min(tally.ruin_size, mean_size)
    strings = int(1 + uniform(w) * (4 * tally.ruin_size / (1 + longest) - 1))
    by_days, empties_shift = uniform(w) < _SEVERAL_DAYS_RATE, uniform(w) < _WHOLE_SHIFT_RATE
    tally.visit_stamp += 1
    for t in w.neighbours[seed]:
        r = w.tasks[t].shift
        if r == NOWHERE or w.is_pinned[t] or w.seen[r] == tally.visit_stamp:
            continue
        w.seen[r] = tally.visit_stamp
        strings -= 1
        if by_days and (w.shifts[r].roams or w.tours[w.shifts[r].tour].fee + w.rates.crew_change > 0):
            _remove_days(w, r)
            strings -= 3
        elif empties_shift and w.shifts[r].size <= 2 * tally.ruin_size:
            _remove_between(w, r, 1, w.shifts[r].size)
            empties_shift = False
        else:
            _remove_string(w, t, longest)
        if strings <= 0:
            break
    if w.has_ties and uniform(w) < _WITH_TIES_RATE:
        _follow_ties(w)
    if w.has_crews:
        while tally.entries and uniform(w) < _BREAK_UP_RATE:
            _break_up(w)
        release_touched(w)
    seeks_more = tally.absent > 0 and (is_seed_absent or w.has_crews or uniform(w) < _RETRY_RATE)
    if seeks_more:
        _retry_unplanned(w, seed)
    return seeks_more
