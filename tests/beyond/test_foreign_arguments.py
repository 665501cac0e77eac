"""The paper's functions, given the arrays and the mappings of other libraries."""

import re
from collections import UserDict
from types import MappingProxyType

import numpy as np
import pytest

import msc_ubqp as m
from packages import need


class Foreign:
    """An array whose dtype is not numpy's, as in polars."""

    dtype = "Int8"

    def __init__(self, values):
        self.values = values

    def __array__(self, dtype=None, copy=None):
        return self.values

    def __add__(self, other):
        return self.values + other


class Tensor(Foreign):
    """The same as in torch, which warns if an array of numpy's is added."""

    __add__ = None

    def long(self):
        return self.values.astype(np.int64)


@pytest.mark.parametrize("kind", [Foreign, Tensor, "Sparse[int8]", "Sparse[int64]", "Int8"])
def test_index_and_variable_take_the_arrays_of_other_libraries(kind):
    values = np.array([1, 47], np.int8)
    array = need("pandas").Series(values, dtype=kind) if isinstance(kind, str) else kind(values)
    assert list(m.index(array, 3, 7)) == [2, 324]
    assert [list(part) for part in m.variable(array, 7)] == [[1, 7], [2, 6]]


@pytest.mark.parametrize("kind", [dict, UserDict, MappingProxyType, "dimod"])
def test_bits_in_a_mapping_are_told_to_become_a_list(kind):
    bits = {1: 0, 0: 1}
    if kind == "dimod":
        x = need("dimod").SampleSet.from_samples(bits, "BINARY", 0).samples()[0]
    else:
        x = kind(bits)
    for slip in lambda: m.energy(m.Graph(1), 2, 5, x), lambda: m.decode(x, 2):
        with pytest.raises(m.InputError, match=re.escape("[x[s] for s in range(len(x))]")):
            slip()
    assert m.energy(m.Graph(1), 2, 5, [x[s] for s in range(len(x))]) == -4
