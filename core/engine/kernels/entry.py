"""The one door from Python into the compiled code. Each further door would compile it all again."""

from core.engine.kernels.adopt import adopt, insert_wanted, start_empty
from core.engine.kernels.anneal import anneal
from core.engine.kernels.best import keep_if_best, reindex
from core.engine.kernels.legs import fill_legs
from core.engine.kernels.numba_patches import by_reference, entry_point
from core.engine.kernels.offers import make_offers, place_wanted, remove_wanted
from core.engine.kernels.pool import pool_shift
from core.engine.layout import Command, SearchState

FILL_LEGS, START_EMPTY, REINDEX, INSERT_WANTED, ADOPT, ANNEAL, POOL_ALL, REMOVE, PLACE, OFFER = map(int, Command)


@entry_point
def run(by_value: SearchState, command: int, count: int) -> bool:
    state = by_reference(by_value)
    if command == FILL_LEGS:
        fill_legs(state)
    elif command == START_EMPTY:
        start_empty(state)
    elif command == REINDEX:
        reindex(state)
    elif command == INSERT_WANTED:
        insert_wanted(state)
        keep_if_best(state)
    elif command == ADOPT:
        return adopt(state)
    elif command == ANNEAL:
        anneal(state, count)
    elif command == POOL_ALL:
        for r in range(len(state.shifts)):
            pool_shift(state, r)
    elif command == REMOVE:
        return remove_wanted(state)
    elif command == PLACE:
        return place_wanted(state)
    elif command == OFFER:
        make_offers(state)
    return True
