"""Test vectors for the first k. Each graph makes one shortcut in the greedy coloring show.

The `wrong` values are worked out by hand, in the docstring of each graph.
"""

from collections.abc import Iterator
from itertools import combinations

import msc_ubqp as m
from vector_cases import Case, negative
from vector_descent import start

MISTAKES = {
    "greedy-sort-unstable": "Vertices of one degree are not taken by rising number. `wrong` is"
    " for falling numbers; most other orders give another k that is too low.",
    "greedy-colors-in-64-bits": "The colors of a vertex's neighbors are one word of 64 bits, so"
    " the greedy coloring never gets beyond color 65.",
    "degrees-in-8-bits": "The greedy coloring sorts by the degree modulo 256.",
    "degrees-count-listed-edges": "An edge that is listed twice adds 2 to a degree.",
}


def crown() -> Case:
    """Twelve pairs a, b. Each a is joined to every b but its own.

    Pair by pair, the greedy coloring needs 12 colors. The last two pairs are mixed, so that
    in reverse two b's come first, and 2 colors are enough. Between these vertices stand
    isolated ones: some unstable sorts leave a short or an already sorted list as it is.
    """
    a = [*range(3, 60, 6), 63, 66]
    b = [*range(6, 61, 6), 69, 72]
    edges = [[a[s], b[t]] for s in range(12) for t in range(12) if s != t]
    return {"n": 72, "edges": edges}


def clique() -> Case:
    """The smallest graph whose greedy coloring needs 66 colors."""
    return {"n": 66, "edges": [list(edge) for edge in combinations(range(1, 67), 2)]}


def hub() -> Case:
    """The path 1-2-3-4, with two leaves at each end and 256 leaves at vertex 2.

    With vertex 2 first, 2 colors are enough. If its degree 258 is taken for 2, then both
    ends come first and get color 1, and the middle needs two more.
    """
    path = [[1, 2], [2, 3], [3, 4]]
    at_the_ends = [[1, 5], [1, 6], [4, 7], [4, 8]]
    at_the_hub = [[2, leaf] for leaf in range(9, 265)]
    return {"n": 264, "edges": path + at_the_ends + at_the_hub}


def ends_twice() -> Case:
    """A path, which needs 2 colors in its own order, but 3 if vertices 2 and 5 come first."""
    return {"n": 6, "edges": [[1, 2], [2, 1], [2, 3], [3, 4], [4, 5], [5, 6], [6, 5]]}


GRAPHS = {"crown": crown(), "clique66": clique(), "hub": hub(), "ends-twice": ends_twice()}


def cases() -> Iterator[Case]:
    for name, mistake, wrong in (
        ("crown", "greedy-sort-unstable", {"k": 4, "S": 3}),
        ("clique66", "greedy-colors-in-64-bits", {"k": 77, "S": 494}),
        ("hub", "degrees-in-8-bits", {"k": 5}),
        ("ends-twice", "degrees-count-listed-edges", {"k": 5}),
    ):
        right = start(name, m.Graph(**GRAPHS[name]))
        yield negative(right, mistake, right["expected"] | wrong)
