"""Write the graphs that have a mathematical definition, in their published numbering.

Three of them, awkward, dense and tiny, are our own, for the replay that docs/replay.md describes.

Usage: python instances/generate.py
"""

from collections.abc import Iterator
from itertools import combinations, product
from pathlib import Path

import msc_ubqp
from msc_ubqp import Graph


def cone(G: Graph, layers: int) -> Graph:
    """The generalized Mycielski graph: G, `layers` copies of its vertices, and an apex.

    A copy of a vertex is joined to its neighbors in the layer below, and the apex to the
    whole top layer.
    """
    n, apex = G.n, G.n * (layers + 1) + 1
    edges = G.edges.tolist()
    for below, (i, j) in product(range(0, layers * n, n), G.edges.tolist()):
        edges += [(below + i, below + n + j), (below + j, below + n + i)]
    return Graph(apex, edges + [(i, apex) for i in range(apex - n, apex)])


def repeated_cone(layers: int, times: int) -> Graph:
    """Start from one edge. One layer gives the myciel graphs, k + 1 the k-Insertions graphs."""
    G = Graph(2, [(1, 2)])
    for _ in range(times):
        G = cone(G, layers)
    return G


def queen(size: int) -> Graph:
    """The squares of a chessboard, row by row, joined where a queen can move."""
    squares = enumerate(product(range(size), repeat=2), start=1)
    edges = [
        (i, j)
        for (i, (a, b)), (j, (c, d)) in combinations(squares, 2)
        if a == c or b == d or abs(a - c) == abs(b - d)
    ]
    return Graph(size * size, edges)


def awkward() -> Graph:
    """Two joined hubs and their leaves, on 128 vertices: exactly two words of 64 bits.

    The hubs are 64 and 65, on either side of the words' border. The other multiples of 8
    are isolated, and the last vertex is among them. With 3 colors all leaves can have
    color 1, but with 2 colors one hub's leaves cannot. So the last proper k is a poor one.
    """
    n = 128
    hub_of_odd = 64
    hub_of_even = 65
    edges = [(hub_of_odd, hub_of_even)]
    for i in range(1, n + 1):
        is_hub = i in (hub_of_odd, hub_of_even)
        is_isolated = i % 8 == 0
        if is_hub or is_isolated:
            continue
        hub = hub_of_odd if i % 2 == 1 else hub_of_even
        edges.append((i, hub))
    return Graph(n, edges)


def dense() -> Graph:
    """Nearly all edges on 405 vertices. The few that are missing decide the first k.

    The greedy coloring needs 259 colors, so the descent starts at k = 304. The GA needs
    nearly a color for each vertex, so k rises to 405, and then falls for only a few runs.
    """
    n = 405
    apart = []  # the pairs that are not joined
    # 57 blocks of six vertices of equal degree. In the order of their numbers, the greedy
    # coloring gives a block 4 colors, and in most other orders only 3.
    for start in range(0, 342, 6):
        for i, j in (1, 2), (2, 5), (3, 5), (3, 4), (4, 6), (1, 6):
            apart.append((start + i, start + j))
    # 31 pairs of vertices, each of which shares a color.
    apart += [(i, i + 1) for i in range(343, n, 2)]
    # Only vertex n has a degree below 256. It should come last, and take a color of the
    # first block. If it comes first, it parts the pair 343, 344, and that costs a color.
    apart += [(i, n) for i in range(1, 343) if (i - 1) // 6 % 2 == 0]
    apart.append((343, n))
    return Graph(n, sorted(set(combinations(range(1, n + 1), 2)) - set(apart)))


def graphs() -> Iterator[tuple[str, str, Graph]]:
    """Each graph with its name and description."""
    yield "figure1", "Figure 1 of the paper, as inferred from its text", msc_ubqp.example()[0]
    hubs = Graph(8, [(1, 2), (1, 3), (1, 4), (1, 5), (2, 6), (2, 7), (2, 8)])
    yield "two_hubs", "Two joined hubs with three leaves each: 12 with 2 colors, 11 with 3", hubs
    yield "awkward", "Two hubs, isolated vertices, and each edge listed both ways", awkward()
    yield "dense", "Nearly all edges on 405 vertices, to overflow narrow integers", dense()
    triangle = Graph(3, [(1, 2), (1, 3), (2, 3)])
    yield "tiny", "A triangle, which has too few colorings to fill a population", triangle
    for order in range(3, 8):
        yield f"myciel{order}", "A Mycielski graph", repeated_cone(1, order - 1)
    for size in range(5, 9):
        yield f"queen{size}_{size}", f"Queen moves on a board of {size} by {size}", queen(size)
    for k in (2, 3):
        yield (
            f"{k}-Insertions_3",
            "An Insertions graph of Caramia and Dell'Olmo",
            repeated_cone(k + 1, 2),
        )


def files() -> Iterator[tuple[str, str]]:
    """The name and the text of each generated file."""
    for name, description, G in graphs():
        listed = G.edges.tolist()
        if name == "awkward":
            listed += [[j, i] for i, j in listed]
        head = [f"c {name}: {description}", f"p edge {G.n} {len(listed)}"]
        edge_lines = [f"e {i} {j}" for i, j in listed]
        yield f"{name}.col", "\n".join([*head, *edge_lines, ""])
    G, _, xb = msc_ubqp.example()
    yield "figure1.sol", "\n".join([*msc_ubqp.coloring_lines(msc_ubqp.decode(xb, 3).tolist()), ""])
    yield "figure1.qubo", "\n".join([*msc_ubqp.qubo_lines(G, k=3, S=6), ""])


if __name__ == "__main__":
    for file, text in files():
        Path(__file__).with_name(file).write_text(text, newline="\n")
