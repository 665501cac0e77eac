"""`qubo --compare` with a matrix that it cannot use: the cause comes quickly, and is right."""

import tracemalloc

import numpy as np
import pytest

import msc_ubqp as m
from support import instance, path_of

COMPARE = "qubo", path_of("figure1"), "-k", 3, "-S", 6, "--compare"


def test_a_matrix_of_the_wrong_size_is_not_expanded(cli, tmp_path):
    Q = np.ones((1000, 1000))
    np.save(tmp_path / "q.npy", Q)
    tracemalloc.start()
    status, out, _ = cli(*COMPARE, tmp_path / "q.npy")
    comparison = m.check_qubo(instance("figure1"), 3, 6, Q)
    _, most = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert (status, out) == (1, "Not equal: 1000 variables, expected 15\n")
    assert (comparison.equal, comparison.found_size) == (False, 1000)
    assert most < 5 * Q.nbytes


@pytest.mark.parametrize("save", [np.save, np.savetxt])
def test_read_matrix_gives_the_entries_whatever_size_is_expected(save, tmp_path):
    save(tmp_path / "q.npy", np.array([[1, 2], [0, 3]]))
    assert m.read_matrix(tmp_path / "q.npy", 15) == (2, {(0, 0): 1, (0, 1): 2, (1, 1): 3})
