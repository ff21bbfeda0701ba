"""The quick search's data, for one region of a plan.

A *route* is a plain shift. Its *nodes* are a linked list from its start to its end. The tasks are the first nodes.
A *label* is a time and the lateness so far in one number, so that the smaller of two labels is the better one.
A visit that would start too late is put back to its last start, and the difference is added to the lateness
(Nagata, Braeysy and Dullaert, 2010). Backward labels are the same with the clock running back from `HORIZON`.
"""

from enum import IntEnum
from typing import NamedTuple

from core.engine.layout import Array
from core.engine.records import Float, Int, Long, Short, Single, dtype_of

HORIZON = 1 << 29  # later than any time
LATE_BIT = 32  # where a label's lateness begins
TIME_BITS = (1 << LATE_BIT) - 1


class Command(IntEnum):
    """What the compiled code can be asked to do."""

    MEASURE = 0
    ANNEAL = 1


class _Fit:
    """When a task may start in one kind of route."""

    opens: Int  # the earliest start
    last_start: Int  # the latest start
    pause_after: Int  # with two windows, the last start in the first
    pause_until: Int  # and the first start in the second
    length: Int  # at the route's pace
    price: Single  # of the day and of a missed preference. Infinite if it cannot be done there


FIT = dtype_of(_Fit)


class _Node:
    """A task, or the start or the end of a route. It is as long as a line of the processor's cache."""

    forward: Long  # the label of its earliest end, without the break
    backward: Long  # that of its latest start, without the break
    forward_rested: Long  # with the break somewhere before it leaves
    backward_rested: Long  # with the break somewhere after it arrives
    busy: Int  # the travel and work up to its end. Kept only where the length of the day is capped
    leg_seconds: Int  # of the leg to the next node
    leg_cost: Single  # likewise
    fit: Int  # an index into `fits`
    next: Short  # the node after it
    previous: Short  # the node before it
    route: Short  # for a task that is taken out, the last route, which nothing fits
    place: Short  # a row of `legs`
    kind: Short  # of its route
    column: Int  # its place in its route's mode, as a column of `legs`


NODE = dtype_of(_Node)


class _Route:
    """One employee's plain day."""

    cost: Float  # of its legs, prices, wages and fee
    load: Float  # of its tasks
    capacity: Float  # more than this has a price
    fee: Float  # paid if it has any task
    wage: Float  # for each busy second
    saved_in: Long  # the iteration in which it was last copied
    late: Int  # the seconds by which it breaks its windows, its hours and its longest day
    busy: Int  # its travel and work
    size: Int  # its number of tasks
    max_stops: Int  # the most tasks
    max_span: Int  # the most from departure to arrival, or HORIZON
    break_length: Int  # 0 for none
    break_from: Int  # the break's earliest start
    break_last: Int  # its latest start
    start: Int  # its first node. Its last is the next one in `nodes`
    kind: Int  # a column of `fits`
    twin: Int  # the next route of its kind, in a ring
    first_column: Int  # of its mode in `legs`


ROUTE = dtype_of(_Route)


class _Counters:
    """The single numbers of one quick search."""

    cost: Float  # of all routes, without the prices of what they break
    best: Float  # of the best plan that breaks nothing
    temperature: Float  # of the annealing
    late_price: Float  # for each second
    load_price: Float  # for each unit above a capacity
    random: Long  # the state of the random numbers
    iterations: Long  # done so far
    late_seen: Long  # the sum of `late_routes` over the last iterations
    overloaded_seen: Long  # likewise
    late_routes: Int  # how many are late
    overloaded_routes: Int  # how many are over their capacity
    saved_routes: Int  # the length of that list
    saved_nodes: Int  # likewise
    removed: Int  # likewise
    near_cuts: Int  # how many of `positions` lie where this iteration has cut or inserted
    barred: Int  # the route where the task being inserted may not go, or -1
    turn: Int  # the task where the last ruin began


COUNTERS = dtype_of(_Counters)


class QuickState(NamedTuple):
    tasks: int  # how many there are
    legs: Array  # LEG [from, mode and to]
    legs_to: Array  # LEG [to, mode and from]
    fits: Array  # FIT, for each task one of each kind
    kinds: int  # how many there are, with that of the last route
    loads: Array  # [task]
    order_keys: Array  # [way of ordering, task]
    neighbours: Array  # [task] -> the tasks to take out with it
    adjacent: Array  # [task, n] -> a task likely to come just before it, and one just after
    near_kinds: Array  # [task] -> the kinds of route whose homes are nearest
    counters: Array  # COUNTERS, one
    nodes: Array  # NODE
    routes: Array  # ROUTE
    best_next: Array  # [node], in the best plan that breaks nothing
    spare: Array  # [kind] -> the route where an empty one was last found
    # The undo journal.
    saved_nodes: Array  # NODE
    saved_node_index: Array  # [entry] -> the node that was copied
    saved_routes: Array  # ROUTE
    saved_route_index: Array  # [entry] -> the route that was copied
    # Scratch.
    removed: Array  # the tasks of this iteration
    sort_keys: Array  # for putting them in order
    noted_in: Array  # [node] -> the iteration in which it was last put among `positions`
    left: Array  # [task] -> the route that it was taken out of
    cuts: Array  # [saved route] -> the node after which tasks were taken out
    positions: Array  # the nodes after which a task might go
    bounds: Array  # the least that each of those would add
