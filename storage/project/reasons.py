"""A reason is stored as the name of its type, and its facts."""

from collections.abc import Iterator
from functools import cache
from typing import Annotated, Any

from pydantic import PlainSerializer, PlainValidator, TypeAdapter

from core.model.reasons import hopeless, no_room, reason
from core.model.reasons.reason import Reason, stated


def _types() -> Iterator[type[Reason]]:
    found = (each for module in (reason, hopeless, no_room) for each in vars(module).values())
    return (each for each in found if isinstance(each, type) and issubclass(each, Reason))


_TYPES = {each.__name__: each for each in _types()}


@cache
def _adapter(name: str) -> TypeAdapter[Any]:
    return TypeAdapter(_TYPES[name])


def _written(why: Reason) -> list[Any]:
    name = type(why).__name__
    return [name, _adapter(name).dump_python(why, mode="json")]


def _read(stored: Any) -> Reason:
    """Before format 0010 only the sentence was stored."""
    if isinstance(stored, str):
        return stated(stored)
    name, facts = stored
    why: Reason = _adapter(name).validate_python(facts)
    return why


StoredReason = Annotated[Reason, PlainValidator(_read), PlainSerializer(_written)]
