"""`qubo --compare` with a matrix that it cannot use: the cause comes quickly, and is right."""

import pprint
import tracemalloc
from collections import Counter, OrderedDict, defaultdict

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


@pytest.mark.parametrize("show", [str, repr])
def test_a_shortened_print_is_told_that_entries_are_missing(show, cli, file):
    for Q in np.ones((40, 40)), np.eye(40, dtype=int), np.full((40, 40), -2.5e9):
        status, _, err = cli(*COMPARE, file(show(Q)))
        assert (status, "entries are missing" in err, "np.save" in err) == (2, True, True)


FIGURE1_Q, _ = m.qubo_matrix(instance("figure1"), 3, 6)
ENTRIES = {position: value for position, value in np.ndenumerate(FIGURE1_Q) if value}


@pytest.mark.parametrize("show", [repr, pprint.pformat])
@pytest.mark.parametrize(
    ("Q", "advice"),
    [
        (defaultdict(int, ENTRIES), "dict(Q)"),
        (Counter(ENTRIES), "dict(Q)"),
        (OrderedDict(ENTRIES), "dict(Q)"),
        (FIGURE1_Q, "Q.tolist()"),
        (FIGURE1_Q.astype(np.int8), "Q.tolist()"),
    ],
)
def test_a_types_name_gets_advice_that_works(Q, advice, show, cli, file):
    status, _, err = cli(*COMPARE, file(show(Q)))
    assert (status, advice in err) == (2, True)
    assert cli(*COMPARE, file(str(eval(advice)))).status == 0


def test_a_comment_does_not_take_the_blame(cli, file):
    err = cli(*COMPARE, file("# rows 1, 2, ... of array([[\n1 2\n3 x\n")).err
    assert "line 3: 'x' is not a number" in err
