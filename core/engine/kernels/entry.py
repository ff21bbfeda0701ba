"""The one door from Python into the compiled code. Each further door would compile it all again."""

from core.engine.kernels.adopt import adopt, insert_wanted, start_empty
from core.engine.kernels.anneal import anneal
from core.engine.kernels.best import keep_if_best, reindex
from core.engine.kernels.compiler import entry_point
from core.engine.kernels.legs import fill_legs
from core.engine.kernels.offers import make_offers, place_wanted, remove_wanted
from core.engine.kernels.pool import pool_shift
from core.engine.kernels.reference import by_reference
from core.engine.layout import Command, World

FILL_LEGS, START_EMPTY, REINDEX, INSERT_WANTED, ADOPT, ANNEAL, POOL_ALL, REMOVE, PLACE, OFFER = map(int, Command)


@entry_point
def run(world: World, command: int, count: int) -> bool:
    w = by_reference(world)
    if command == FILL_LEGS:
        fill_legs(w)
    elif command == START_EMPTY:
        start_empty(w)
    elif command == REINDEX:
        reindex(w)
    elif command == INSERT_WANTED:
        insert_wanted(w)
        keep_if_best(w)
    elif command == ADOPT:
        return adopt(w)
    elif command == ANNEAL:
        anneal(w, count)
    elif command == POOL_ALL:
        for r in range(len(w.shifts)):
            pool_shift(w, r)
    elif command == REMOVE:
        return remove_wanted(w)
    elif command == PLACE:
        return place_wanted(w)
    elif command == OFFER:
        make_offers(w)
    return True
