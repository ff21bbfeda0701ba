"""A named tuple behind one pointer. By value, a SearchState would be 500 machine words in every call."""

from collections.abc import Callable
from functools import cache
from itertools import accumulate
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.registry import cpu_target
from numba.core.typing.templates import AttributeTemplate
from numba.extending import infer_getattr, intrinsic, lower_getattr_generic, models, register_model

_WORD = ir.IntType(64)


class Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"Reference({target.instance_class.__name__})")

    @property
    def key(self) -> Any:
        return self.target


register_model(Reference)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return reference.target[reference.target.fields.index(name)]


@cache
def _offsets(target: Any) -> list[int]:
    """In words: where each field starts, and where the last one ends."""
    context = cpu_target.target_context
    return [0, *accumulate(-(-context.get_abi_sizeof(context.get_value_type(kind)) // 8) for kind in target)]


def _address(context: Any, builder: Any, target: Any, pointer: Any, field: int) -> Any:
    words = builder.bitcast(pointer, _WORD.as_pointer())
    start = builder.gep(words, [_WORD(_offsets(target)[field])], inbounds=True)
    return builder.bitcast(start, context.get_value_type(target[field]).as_pointer())


@lower_getattr_generic(Reference)
def _load_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return builder.load(_address(context, builder, reference.target, pointer, reference.target.fields.index(name)))


def _by_reference(_context: Any, target: Any) -> Any:
    def emit(context: Any, builder: Any, _signature: Any, values: Any) -> Any:
        words = cgutils.alloca_once(builder, _WORD, _offsets(target)[-1])
        for field in range(len(target)):
            builder.store(builder.extract_value(values[0], field), _address(context, builder, target, words, field))
        return builder.bitcast(words, cgutils.voidptr_t)

    return Reference(target)(target), emit


by_reference: Callable[[Any], Any] = intrinsic(_by_reference)
