"""The sweep stops weak keys for duplicates and wrong greedy orders, of many kinds."""

from functools import reduce

import pytest

from in_process import outcome
from port_checks import Plan
from sized_bugs import Right


def is_stopped(port, checks):
    return any(outcome(port, check)[0] == 1 for check in checks)


def in_base(base):
    return lambda c: reduce(lambda key, p: key * base + p, c)


ROW_KEYS = {
    "hexadecimal text": lambda c: "".join(f"{p:x}" for p in c),
    "text of at least two digits": lambda c: "".join(f"{p:02}" for p in c),
    "sorted colors": lambda c: tuple(sorted(c)),
    "sum and weighted sum": lambda c: (sum(c), sum(i * p for i, p in enumerate(c))),
    "base 31, as in Java": in_base(31),
    "base 131": in_base(131),
    "a byte for each color": lambda c: bytes(p % 256 for p in c),
    "shift and xor": lambda c: reduce(lambda key, p: key << 5 ^ p, c),
    "a hash of 16 bits": lambda c: hash(tuple(c)) % 2**16,
}
GREEDY_KEYS = {
    "missing neighbors as text": lambda n, degree, i: str(n - degree),
    "ties by the vertex as text": lambda n, degree, i: (-degree, str(i)),
    "ties to the higher vertex": lambda n, degree, i: (-degree, -i),
    "the last vertex is not sorted": lambda n, degree, i: (i == n, -degree),
    "6 bits for the vertex": lambda n, degree, i: i - 64 * degree,
}


@pytest.mark.slow
@pytest.mark.parametrize("name", ROW_KEYS)
def test_a_weak_key_for_a_row_is_stopped(name):
    class Port(Right):
        def identity(self, one):
            return ROW_KEYS[name](one.coloring)

    assert is_stopped(Port, Plan().sweep_of_duplicates())


@pytest.mark.parametrize("name", GREEDY_KEYS)
def test_a_wrong_greedy_order_is_stopped(name):
    class Port(Right):
        def greedy_order(self):
            key = GREEDY_KEYS[name]
            return sorted(self.neighbors, key=lambda i: key(self.n, len(self.neighbors[i]), i))

    assert is_stopped(Port, Plan().sweep_of_greedy_orders())


def test_a_right_port_is_not_stopped():
    plan = Plan(max_vertices=27, max_k=36)
    assert not is_stopped(Right, [*plan.sweep_of_greedy_orders(), *plan.sweep_of_duplicates()])
