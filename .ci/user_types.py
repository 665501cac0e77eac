"""A user's program, checked by `mypy --strict` against the wheel.

That setting reports an ignore that is not needed, so each marked call must be rejected.
"""

from typing import assert_type

import numpy as np

import msc_ubqp as m

G = m.as_graph([(1, 2), (2, 3)])
result = m.solve(G, "exact", time_limit=1)
assert_type(result.sum, int | None)
assert m.check_coloring(np.array([[1, 2]]), np.array([1, 2]))
assert m.check_coloring(G, {1: 1, 2: 2, 3: 1})
assert m.check_bits([[1, 2]], "10 01")
assert result.coloring and m.check_coloring(G, result.coloring)
assert not result.prices or m.check_prices(G, result.prices)


def mistakes() -> None:
    m.solve("g.col")  # type: ignore[arg-type]
    m.solve(G, "genetic")  # type: ignore[arg-type]
    m.check_coloring(42, [1])  # type: ignore[arg-type]
    m.check_coloring(G, None)  # type: ignore[arg-type]
