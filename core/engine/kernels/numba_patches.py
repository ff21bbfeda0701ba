"""How kernels are compiled. This is the only file that uses numba's private parts.

docs/engine.md says what each patch buys, and tests/core/test_numba_patches.py which one an upgrade has broken.

`numba.njit` optimises each function, with all that it calls, and makes machine code of it. For a
hundred small kernels that is the same work over and over. Here a kernel is only translated, and
the entry point's library optimises the whole once.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from itertools import accumulate
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from llvmlite import ir
from numba.core import cgutils, compiler, types
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.cpython import slicing
from numba.extending import infer_getattr, intrinsic, lower_builtin, lower_getattr_generic, models, register_model

from core.engine.cache import cache_folder

_TYPES: Any = types  # whose stubs lack two names
_WORD = ir.IntType(64)
F = TypeVar("F", bound=Callable[..., Any])


class _Unoptimised(JITCodeLibrary):
    """A kernel's code, good only for linking into its callers."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _QuickCache(FunctionCache):
    """Loads machine code without first loading all of the compiler, which doubles the wait."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


@contextmanager
def _without_negative_indexes() -> Iterator[None]:
    """Counting from the end costs every array access three instructions, so kernels may not."""
    usual, slicing.fix_index = slicing.fix_index, lambda _builder, index, _size: index
    try:
        yield
    finally:
        slicing.fix_index = usual


def inlined(function: F) -> F:
    """A kernel so small and so often called that the call would cost more than the work."""
    return kernel(function, is_inlined=True)


def kernel(function: F, *, is_inlined: bool = False) -> F:
    """Let compiled code call this function."""

    @cache
    def translated(arguments: tuple[Any, ...]) -> Any:
        flags, context = compiler.Flags(), cpu_target.target_context
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        flags.nrt, flags.error_model, flags.forceinline = False, "numpy", is_inlined
        library = _Unoptimised(context.codegen(), function.__name__)
        with _without_negative_indexes():
            typing_context = cpu_target.typing_context
            return compiler.compile_extra(typing_context, context, function, arguments, None, flags, {}, library)

    class Call(AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[Any, ...], _keywords: Any) -> Any:
            return translated(tuple(map(_widened, arguments))).signature

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        result = translated(signature.args)
        context.add_linking_libs([result.library])
        return context.call_internal_no_propagate(builder, result.fndesc, signature, values)[1]

    infer_global(function, types.Function(Call))
    lower_builtin(function, _TYPES.VarArg(types.Any))(emit)
    return function


def entry_point(function: F) -> F:
    """Compile a function that Python calls, and keep the result on disk.

    Without numba's runtime there is no reference counting, and an allocation fails to compile.
    """
    config: Any = numba.config
    usual, config.CACHE_DIR = config.CACHE_DIR, str(cache_folder(Path(function.__code__.co_filename)))
    try:
        options: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True}
        dispatcher: Any = numba.njit(nogil=True, error_model="numpy", **options)(function)
        dispatcher._cache = _QuickCache(function)
        return cast(F, dispatcher)
    finally:
        config.CACHE_DIR = usual


def _widened(kind: Any) -> Any:
    """One translation serves all widths of number, and all constants."""
    kind = _TYPES.unliteral(kind)
    if isinstance(kind, types.Integer):
        return types.int64
    return types.float64 if isinstance(kind, types.Float) else kind


class Reference(types.Type):
    """A named tuple behind one pointer. By value, a SearchState would be 500 machine words in every call."""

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
