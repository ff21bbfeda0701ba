"""Each test holds one patch of numba's private parts, so that a failure after an upgrade names the patch to mend."""

import inspect
from typing import NamedTuple

import numba
import numpy as np
import pytest
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.cpython import slicing

from core.engine.kernels.numba_patches import by_reference, kernel


class Pair(NamedTuple):
    values: np.ndarray
    factor: int


@kernel
def item(values, index):
    return values[index]


@kernel
def scaled_first(pair):
    return pair.values[0] * pair.factor


@pytest.mark.parametrize(
    ("owner", "method", "parameters"),
    [
        (JITCodeLibrary, "_optimize_final_module", ["self"]),
        (JITCodeLibrary, "_finalize_final_module", ["self"]),
        (FunctionCache, "load_overload", ["self", "sig", "target_context"]),
        (FunctionCache, "_load_overload", ["self", "sig", "target_context"]),
        (FunctionCache, "_guard_against_spurious_io_errors", ["self"]),
        (slicing, "fix_index", ["builder", "idx", "size"]),
    ],
)
def test_what_the_patches_replace_is_still_there(owner, method, parameters):
    assert hasattr(owner, method), f"numba has no {method} any more. Mend numba_patches.py."
    assert list(inspect.signature(getattr(owner, method)).parameters) == parameters


def test_a_dispatcher_still_keeps_its_cache_where_the_quick_cache_is_put():
    assert hasattr(numba.njit(lambda: 0), "_cache")


def test_a_negative_index_in_a_kernel_reads_before_the_start_and_elsewhere_counts_from_the_end():
    tail = np.arange(10)[5:]
    assert numba.njit(lambda values, index: item(values, index))(tail, -1) == 4
    assert numba.njit(lambda values, index: values[index])(tail, -1) == 9


def test_a_kernel_reads_a_named_tuple_through_a_reference():
    assert numba.njit(lambda pair: scaled_first(by_reference(pair)))(Pair(np.array([7, 1]), 3)) == 21
