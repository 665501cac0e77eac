#!/usr/bin/env python3
# /// script
# requires-python = ">=3.11"
# dependencies = ["numpy>=1.26", "rich>=13"]
# ///
"""Minimum sum coloring, written as min xᵀQx and solved by a genetic algorithm.

    S. M. Douiri and S. Elbernoussi (2012). The Unconstrained Binary Quadratic
    Programming for the Sum Coloring Problem. Modern Applied Science.
    https://ccsenet.org/journal/index.php/mas/article/view/18489

The file reads from top to bottom, and Part I needs nothing that stands below it.

    Part I    The paper          §2 the problem, §3 the integer program, §3.1 Q,
                                 §3.2 the example, §4.1 the GA, §4.2 the k-descent
    Part II   Beyond the paper   checking, lower bounds, exact search, annealing, solve
    Part III  Plumbing           file formats, the command line

The paper's symbols are the names:

    G, n, E   a graph, its number of vertices, its edges
    i, j      vertices, 1..n; in the tournament, as in the paper, two individuals
    k, p, q   the number of colors on offer, and colors among them, 1..k
    c         a coloring: the colors of vertex 1, 2, ..., n
    x         n·k bits, where x_ip = 1 says that vertex i has color p
    A, b      the equalities Ax = b, which give each vertex one color
    S         the penalty for breaking a constraint
    Q, m      the matrix and the constant: xᵀQx + m = color sum + penalties
    P, C      parents and children: arrays with one coloring in each row
    f         the fitness function xᵀQx
    r         the number of blocks before a crossover's cut

In Part I, i, j and p count from 1, as in the paper. Array positions count from 0 and have
other letters: u, v for vertices, and s, t for bits of x. A run is the GA for one k, and
a descent is the series of runs of §4.2.

Part I ends with two sections that you can skip: two helpers for speed, and the functions
whose names start with _check. These refuse bad arguments, and convert good ones. For
example, `_checked_graph` sorts the edges, and `_checked_blocks` cuts the bits into blocks.
"""

from __future__ import annotations

import math
import os
import re
import sys
import warnings
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from numbers import Real

# This is not part of the paper, and you can skip to Part I. On a busy machine, x @ Q is
# far slower on several threads than on one. So the command asks for one before numpy
# loads. An import does not: set OMP_NUM_THREADS=1 yourself.
_ONE_THREAD = {"OMP_NUM_THREADS": "1", "VECLIB_MAXIMUM_THREADS": "1"}
_PROGRAM = os.path.basename(sys.argv[0]) if sys.argv else ""
if __name__ == "__main__" or _PROGRAM in ("msc-ubqp", "msc-ubqp.exe"):
    for _name, _threads in _ONE_THREAD.items():
        os.environ.setdefault(_name, _threads)  # the user's own number wins

import numpy as np
from numpy.typing import ArrayLike, NDArray

__version__ = "1.8.0"

# ======================================================================================
# PART I. THE PAPER
# ======================================================================================

Coloring = NDArray[np.int64]  # shape (n,), colors 1..k
Population = NDArray[np.int64]  # shape (size, n), a coloring in each row
Bits = NDArray[np.int64]  # shape (n·k,), each 0 or 1
Matrix = NDArray[np.float64]  # shape (n·k, n·k): Q, or one of its terms
Integers = NDArray[np.int64]  # any other whole numbers
Booleans = NDArray[np.bool_]
Edges = Iterable[Sequence[int]] | NDArray[np.integer]  # pairs i, j
Random = np.random.Generator

# ---- §2 The minimum sum coloring problem ---------------------------------------------


class Graph:
    """§2: an undirected graph on the vertices 1..n. An edge given twice counts once.

    >>> Graph(3, [(2, 1), (1, 2), (2, 3)]).edges.tolist()
    [[1, 2], [2, 3]]
    """

    def __init__(self, n: int, edges: Edges = ()) -> None:
        self.n, self.edges = _checked_graph(n, edges)  # edges: sorted rows i < j

    def __repr__(self) -> str:
        return f"<Graph with {self.n} vertices and {len(self.edges)} edges>"

    @cached_property
    def labels(self) -> list[Hashable]:
        """What vertex 1, 2, ... is called in the file or network that the graph came from."""
        return list(range(1, self.n + 1))

    @cached_property
    def ends(self) -> Integers:
        """Two rows u, v: the array positions of the two ends of each edge."""
        return np.ascontiguousarray(self.edges.T - 1)

    @cached_property
    def degrees(self) -> Integers:
        """The number of neighbors of each vertex."""
        return np.bincount(self.ends.ravel(), minlength=self.n)

    @cached_property
    def joined(self) -> Booleans:
        """The adjacency matrix: joined[u, v] says whether u and v are neighbors."""
        u, v = self.ends
        joined = np.zeros((self.n, self.n), dtype=bool)
        joined[u, v] = True
        joined[v, u] = True
        return joined


def color_sum(c: ArrayLike) -> int:
    """§2: Σ c(v). Its least value over proper colorings is the chromatic sum Σ(G).

    >>> color_sum([1, 2, 1])
    4
    """
    colors = _checked_coloring(c)
    return int(colors.sum())


def count_conflicts(G: Graph, c: ArrayLike) -> int:
    """§2: the number of edges whose two ends have the same color.

    >>> count_conflicts(Graph(3, [(1, 2), (2, 3)]), [1, 2, 2])
    1
    """
    colors = _checked_coloring(c, G)
    u, v = G.ends
    return int(np.count_nonzero(colors[u] == colors[v]))


def is_proper(G: Graph, c: ArrayLike) -> bool:
    """§2: a coloring is proper ("valid") if it has no conflict.

    >>> is_proper(Graph(3, [(1, 2), (2, 3)]), [1, 2, 1])
    True
    """
    return count_conflicts(G, c) == 0


def bound_from_colors(G: Graph, colors: int) -> int:
    """Equation (2) if `colors` is the strength s(G), and (3) if it is χ(G).

    Each vertex costs at least 1. For each color p in use, some vertex costs p - 1 more.

    >>> bound_from_colors(Graph(3, [(1, 2), (2, 3)]), colors=2)
    4
    """
    colors = _checked_number("colors", colors, G=G)
    return G.n + colors * (colors - 1) // 2


def bound_from_edges(G: Graph) -> int:
    """Equation (4): ⌈√(8·|E|)⌉ ≤ Σ(G). Our reading: the paper's brackets round up.

    >>> bound_from_edges(Graph(2, [(1, 2)]))
    3
    """
    _check_kinds(G=G, needed="edges")  # a networkx graph has them too
    return math.ceil(math.sqrt(8 * len(G.edges)))


# ---- §3 The integer program ----------------------------------------------------------


def index(i: int, p: int, k: int) -> int:
    """§3: the position of x_ip in x. Each vertex owns a block of k bits.

    >>> index(1, 1, k=3), index(1, 3, k=3), index(2, 1, k=3)
    (0, 2, 3)
    """
    i, p, k = _checked_variable(i, p, k)
    return (i - 1) * k + (p - 1)


def variable(s: int, k: int) -> tuple[int, int]:
    """§3: the vertex i and the color p of position s in x; the inverse of `index`.

    >>> variable(3, k=3)
    (2, 1)
    """
    s, k = _checked_position(s, k)
    return s // k + 1, s % k + 1


@dataclass(frozen=True)
class IntegerProgram:
    """§3: minimize costs·x over bits x, with Ax = b and x[s] + x[t] ≤ 1 for `pairs`."""

    costs: Integers
    A: Integers
    b: Integers
    pairs: Integers  # one row s, t for each edge and color


def integer_program(G: Graph, k: int) -> IntegerProgram:
    """§3: the program IP_MSCP, with n·k variables and n + |E|·k constraints.

    Other costs take more than a change here: docs/experiments.md lists the places.

    >>> ip = integer_program(Graph(2, [(1, 2)]), k=2)
    >>> ip.costs.tolist(), ip.A.tolist(), ip.b.tolist(), ip.pairs.tolist()
    ([1, 2, 1, 2], [[1, 1, 0, 0], [0, 0, 1, 1]], [1, 1], [[0, 2], [1, 3]])
    """
    k = _checked_k(G, k)
    colors = range(1, k + 1)
    costs = np.tile(colors, G.n)  # x_ip costs p
    A = np.eye(G.n, dtype=np.int64).repeat(k, axis=1)  # row i adds up x_i1 + ... + x_ik
    b = np.ones(G.n, dtype=np.int64)

    def each_pair() -> Iterator[tuple[int, int]]:  # one at a time, as a list would be huge
        for i, j in G.edges.tolist():
            for p in colors:
                yield index(i, p, k), index(j, p, k)  # x_ip + x_jp ≤ 1

    pairs: Integers = np.fromiter(each_pair(), dtype=(np.int64, 2), count=len(G.edges) * k)
    return IntegerProgram(costs, A, b, pairs)


# ---- §3.1 The transformation to Q ----------------------------------------------------


def objective_term(ip: IntegerProgram) -> Matrix:
    """§3.1: D. Bits equal their squares, equation (5), so costs·x = xᵀDx.

    >>> objective_term(integer_program(Graph(1), k=2)).tolist()
    [[1.0, 0.0], [0.0, 2.0]]
    """
    return np.diag(ip.costs.astype(float))


def one_color_term(ip: IntegerProgram, S: int) -> Matrix:
    """§3.1: S(Ax - b)ᵀ(Ax - b) = S·xᵀAᵀAx - 2S·bᵀAx + S·bᵀb, without the constant.

    The middle term is linear, so by (5) it goes on the diagonal.

    >>> one_color_term(integer_program(Graph(1), k=2), S=6).tolist()
    [[-6.0, 6.0], [6.0, -6.0]]
    """
    A = ip.A.astype(float)
    term: Matrix = S * (A.T @ A)
    linear = S * (ip.b @ A)
    term[np.diag_indices_from(term)] -= 2 * linear  # in place, as Q can be large
    return term


def edge_term(ip: IntegerProgram, S: int) -> Matrix:
    """§3.1: S·x_ip·x_jp for each edge and color. Q is symmetric, so each side gets S/2.

    >>> edge_term(integer_program(Graph(2, [(1, 2)]), k=1), S=5).tolist()
    [[0.0, 2.5], [2.5, 0.0]]
    """
    s, t = ip.pairs.T
    term = np.zeros((len(ip.costs), len(ip.costs)))
    term[s, t] = S / 2
    term[t, s] = S / 2
    return term


def qubo_matrix(G: Graph, k: int, S: int) -> tuple[Matrix, int]:
    """§3.1: Q and the constant m = S·bᵀb, for which xᵀQx + m = costs·x + penalties.

    >>> Q, m = qubo_matrix(Graph(2, [(1, 2)]), k=2, S=6)
    >>> print(Q, m)
    [[-5.  6.  3.  0.]
     [ 6. -4.  0.  3.]
     [ 3.  0. -5.  6.]
     [ 0.  3.  6. -4.]] 12
    """
    k, S = _checked_dense(G, k, S)
    ip = integer_program(G, k)
    Q = objective_term(ip) + one_color_term(ip, S) + edge_term(ip, S)
    m = G.n * S
    return Q, m


def safe_penalty(G: Graph, k: int) -> int:
    """An S so large that only the best proper k-colorings, if any, minimize xᵀQx.

    The paper gives no rule for S. A proper coloring has xᵀQx + m ≤ n·k, as no vertex
    costs more than k. Every other x breaks a constraint, and so has xᵀQx + m ≥ S.

    >>> safe_penalty(Graph(5), k=3)
    16
    """
    k = _checked_k(G, k)
    return G.n * k + 1


def energy(G: Graph, k: int, S: int, x: ArrayLike | str) -> int:
    """Equation (1), xᵀQx, for any bits x. QUBO solvers call this value the energy of x.

    It adds up the three terms of §3.1, without building Q.

    >>> energy(Graph(2, [(1, 2)]), k=2, S=6, x="1010")  # 2 + one conflict - m
    -4
    """
    k, S, x = _checked_bits(G, k, S, x)
    blocks = x.reshape(G.n, k) == 1  # a row for each vertex, a column for each color
    u, v = G.ends
    objective = int(blocks.sum(axis=0) @ np.arange(1, k + 1))  # Σ p·x_ip
    errors = blocks.sum(axis=1) - 1  # Ax - b
    conflicts = int(np.sum(blocks[u] & blocks[v]))  # Σ x_ip·x_jp over the edges
    m = G.n * S
    return objective + S * int(errors @ errors) + S * conflicts - m


# ---- §3.2 The example ----------------------------------------------------------------


def example() -> tuple[Graph, Bits, Bits]:
    """§3.2: the graph of Figure 1, and the bits x of its colorings (a) and (b).

    The edges are inferred from the paper's text; docs/paper.md says how.

    >>> G, xa, xb = example()
    >>> Q, m = qubo_matrix(G, k=3, S=6)
    >>> int(xa @ Q @ xa), int(xb @ Q @ xb), m
    (-20, -21, 30)
    """
    G = Graph(5, [(1, 2), (1, 5), (2, 3), (2, 4), (2, 5), (3, 4), (4, 5)])
    xa = np.array([int(bit) for bit in "100010001100001"])
    xb = np.array([int(bit) for bit in "100001010100010"])
    return G, xa, xb


# ---- §4.1 The genetic algorithm: individuals and their fitness -----------------------
#
# An individual is stored as the top row of Figure 2, its colors; `encode` gives the
# bottom row, its bits. A docstring says "our reading" where §4 leaves a choice open. The
# same words mark our two departures from §4: in `repair`, and in how `random_choices`
# draws the vertices to swap. docs/replication.md measures the other readings.

Fitness = Callable[[Population], Integers]  # xᵀQx of each row; lower is better


def encode(c: ArrayLike, k: int) -> Bits:
    """Figure 2: the bits x of a coloring, or of each row of a population.

    >>> encode([2, 1, 1, 3, 2], k=3).tolist()
    [0, 1, 0, 1, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0]
    """
    c, k = _checked_colors(c, k)
    blocks: Booleans = np.equal.outer(c, np.arange(1, k + 1))  # x_ip is "c(i) = p"
    n = c.shape[-1]
    shape = c.shape[:-1] + (n * k,)  # (n·k,), or (size, n·k) for a population
    return blocks.reshape(shape).astype(np.int64)


def decode(x: ArrayLike, k: int) -> Coloring:
    """Figure 2 read upwards: the colors of bits. Each block must have a single 1.

    >>> decode([0, 1, 0, 1, 0, 0], k=3).tolist()
    [2, 1]
    """
    blocks = _checked_blocks(x, k)  # shape (n, k), or (size, n, k) for a population
    c: Coloring = blocks.argmax(axis=-1) + 1  # the place of each block's 1
    return c


def random_population(size: int, n: int, k: int, rng: Random) -> Population:
    """§4.1: `size` individuals, in which each vertex draws one of the k colors."""
    size, n, k = _checked_draw(size, n, k, rng)
    return rng.integers(1, k + 1, (size, n))


def dense_fitness(G: Graph, k: int, S: int) -> Fitness:
    """§4.1: the fitness xᵀQx, computed as it is written.

    >>> f = dense_fitness(example()[0], k=3, S=6)
    >>> f(np.array([[1, 2, 3, 1, 3], [1, 3, 2, 1, 2]])).tolist()
    [-20, -21]
    """
    Q, _ = qubo_matrix(G, k, S)

    def f(P: Population) -> Integers:
        P = _checked_population(P, G)
        x = encode(P, k).astype(float)  # one individual in each row
        xQ = x @ Q
        xQx: Matrix = np.sum(xQ * x, axis=1)
        return xQx.astype(np.int64)

    return f


def implicit_fitness(G: Graph, k: int, S: int) -> Fitness:
    """§4.1: the same values without Q. For Table 1's last row, Q would take 34 GB.

    An individual gives each vertex one color, so only the edges can cost a penalty.

    >>> f = implicit_fitness(example()[0], k=3, S=6)
    >>> f(np.array([[1, 2, 3, 1, 3], [1, 3, 2, 1, 2]])).tolist()
    [-20, -21]
    """
    S = _checked_number("S", S, G=G)
    m = G.n * S

    def f(P: Population) -> Integers:
        P = _checked_population(P, G, k)
        color_sums: Integers = P.sum(axis=1, dtype=np.int64)
        return color_sums + S * _conflicts_in_rows(G, P) - m

    return _checked_for_overflow(f, G, S)


# ---- §4.1 The operators --------------------------------------------------------------
#
# An operator works on many individuals at once. It draws nothing itself: its random
# choices i, j and r are arguments, with one entry for each row of its result.


def tournament(P: Population, fitness: Integers, i: Integers, j: Integers) -> Population:
    """§4.1: individual i if it is fitter than j, else j (the paper misprints i there).

    >>> P, fitness = np.array([[1, 1], [1, 2]]), np.array([-4, -9])
    >>> tournament(P, fitness, i=np.array([1]), j=np.array([2]))
    array([[1, 2]])
    """
    P, fitness, i, j = _checked_rivals(P, fitness, i, j)
    winner: Integers = np.where(fitness[i - 1] < fitness[j - 1], i, j)
    return P[winner - 1]


def crossover(P1: Population, P2: Population, r: Integers) -> tuple[Population, ...]:
    """Figure 3, on rows of colors and not of bits: cut after r vertices, and exchange the tails.

    If you have bits, `decode` them first, or the cut falls in the wrong place.

    The head is the part before the cut, and the tail is the rest. Our reading: in the
    paper's bits, the head is all of the first k·r. The paper's range [1, b[, with b = k·r,
    leaves out the last of them, which would cut a block in two.

    >>> crossover(np.array([[1, 1, 1]]), np.array([[2, 2, 2]]), r=np.array([1]))
    (array([[1, 2, 2]]), array([[2, 1, 1]]))
    """
    P1, P2, r = _checked_couples(P1, P2, r)
    n = P1.shape[1]
    in_head = np.arange(n) < r[:, None]
    C1 = np.where(in_head, P1, P2)
    C2 = np.where(in_head, P2, P1)
    return C1, C2


def repair(C: Population, r: Integers, k: int) -> Population:
    """Figure 3: give each missing color to a head vertex whose color the tail has too.

    Read literally, the paper gives a missing color to all such vertices. Our reading gives
    it to one: the first such vertex takes the lowest missing color, the second takes the
    next, and so on until either kind runs out.

    Here the head is 1, 2, 2, the tail is 2, and color 3 is missing.

    >>> repair(np.array([[1, 2, 2, 2]]), r=np.array([3]), k=3)
    array([[1, 3, 2, 2]])
    """
    C, r, k = _checked_children(C, r, k)
    all_colors = set(range(1, k + 1))
    repaired = C.copy()
    for row, c in enumerate(C.tolist()):
        missing = all_colors.difference(c)
        if missing:
            cut = int(r[row])
            tail_colors = set(c[cut:])
            also_in_tail = [u for u in range(cut) if c[u] in tail_colors]
            for u, p in zip(also_in_tail, sorted(missing), strict=False):
                repaired[row, u] = p
    return repaired


def mutate(G: Graph, C: Population, i: Integers, j: Integers) -> Population:
    """Figure 4: in each child, swap the blocks of vertices i and j, unless f gets worse.

    The paper keeps the swap if f(after) ≤ f(before). A swap does not change the color
    sum, and touches only the edges at i and j. So it is enough to compare the conflicts
    on those edges, which is much faster than computing f.

    >>> path = Graph(3, [(1, 2), (2, 3)])
    >>> mutate(path, np.array([[1, 1, 2]]), i=np.array([2]), j=np.array([3]))
    array([[1, 2, 1]])
    """
    C, i, j = _checked_swaps(G, C, i, j)
    rows = np.arange(len(C))
    u, v = i - 1, j - 1
    swapped = C.copy()
    swapped[rows, u] = C[rows, v]
    swapped[rows, v] = C[rows, u]
    is_worse = _added_conflicts(G, C, u, v) > 0  # f(after) > f(before)
    swapped[is_worse] = C[is_worse]  # undo those swaps
    return swapped


def survivors(pool: Population, fitness: Integers, m: int, size: int) -> Integers:
    """§4.1: the rows of the pool, children and parents, that form the next population.

    Our reading: the fittest survive, without duplicates. The fittest may be improper,
    so the best proper individual, if there is one, comes first and is never lost.

    Rows count from 0. Here the graph is one edge, and S = 1. Row 3 is the only proper
    one, and row 1 repeats row 0.

    >>> pool = np.array([[1, 1], [1, 1], [2, 2], [1, 3]])
    >>> survivors(pool, fitness=np.array([1, 1, 3, 2]), m=2, size=3)
    array([3, 0, 2])
    """
    pool, fitness = _checked_pool(pool, fitness)
    ranking = np.argsort(fitness, kind="stable").tolist()  # the earlier row wins a tie
    color_sums = pool.sum(axis=1)
    # xᵀQx + m is the color sum plus the penalties, and a proper individual pays none.
    proper = (fitness + m == color_sums).tolist()
    for row in ranking:
        if proper[row]:
            ranking.remove(row)
            ranking.insert(0, row)  # the best proper individual goes to the front
            break

    rows = []
    seen = set()
    for row in ranking:
        individual = pool[row].tobytes()  # a set cannot hold an array
        if individual not in seen:
            seen.add(individual)
            rows.append(row)
        if len(rows) == size:
            break
    return np.resize(rows, size)  # if there are too few, they are repeated


# ---- §4.1 The cycle ------------------------------------------------------------------


@dataclass(frozen=True)
class GAParameters:
    """§5: the paper's parameters, and then what it leaves open. None means our reading."""

    population: int = 80
    crossover_rate: float = 0.75  # p_c, for each couple
    mutation_rate: float = 0.2  # p_m; our reading: about n·p_m swaps for each child
    generations: int | None = None  # T_max; see `genetic_algorithm`
    k: int | None = None  # where the descent starts; see `large_k`
    S: int | None = None  # see `problem_for`
    dense: bool | None = None  # whether to build Q; see `problem_for`


@dataclass(frozen=True)
class Problem:
    """§4.2: the problem UBQP_MSCP for one value of k, which is to minimize f."""

    G: Graph
    k: int
    S: int
    dense: bool  # whether f multiplies by Q
    f: Fitness


def problem_for(G: Graph, k: int, ga: GAParameters) -> Problem:
    """§4.2: the problem for k colors. Q is built if it has at most 500 rows.

    Our reading: S is k²/12, rounded down, and at least 3. That is far below `safe_penalty`,
    so the GA can pass through improper colorings. The rule was found by trial.

    >>> problem_for(example()[0], 9, GAParameters()).S
    6
    """
    k, S = _checked_problem(G, k, ga)
    if S is None:
        S = max(k * k // 12, 3)
    dense = ga.dense
    if dense is None:
        dense = G.n * k <= 500
    f = dense_fitness(G, k, S) if dense else implicit_fitness(G, k, S)
    return Problem(G, k, S, dense, f)


@dataclass(frozen=True)
class Choices:
    """§4.1: all that is random in one generation."""

    first: Integers  # two rows i, j: the tournament for each couple's first parent
    second: Integers  # the same for its second parent
    r: Integers  # each couple's cut; r = n copies the parents
    swaps: Integers  # shape (mutations, 2, children): the vertices i, j to swap


def random_choices(n: int, ga: GAParameters, rng: Random) -> Choices:
    """§4.1: draw the choices for one generation of individuals with n blocks.

    Our reading: p_m is a rate for each block, and not for each child. One number of swaps
    is drawn as Binomial(n, p_m), and every child tries that many. The paper swaps blocks
    of different colors; we draw any two, and a swap of equal colors changes nothing. A
    tournament, too, may draw one individual twice.
    """
    n = _checked_number("n", n, ga=ga, rng=rng)
    couples = math.ceil(ga.population / 2)
    first = rng.integers(1, ga.population + 1, size=(2, couples))
    second = rng.integers(1, ga.population + 1, size=(2, couples))
    crossing = rng.random(couples) < ga.crossover_rate
    cuts = np.full(couples, n)
    if n > 1:  # a single block cannot be cut
        cuts = rng.integers(1, n, size=couples)  # from 1 to n - 1
    r = np.where(crossing, cuts, n)  # r = n leaves no tail: no crossover, no repair
    children = 2 * couples
    mutations = rng.binomial(n, ga.mutation_rate)
    swaps = rng.integers(1, n + 1, size=(mutations, 2, children))
    return Choices(first, second, r, swaps)


def next_generation(
    problem: Problem, P: Population, fitness: Integers, choices: Choices
) -> tuple[Population, Integers]:
    """§4.1: one cycle, from a population and its fitness to the next.

    In this example, individual 1 meets itself in the first tournament, and 2 in the second.
    They are cut after vertex 1, and there is no mutation. Both children are proper, so
    they take the place of their parents.

    >>> problem = problem_for(Graph(2, [(1, 2)]), 2, GAParameters())
    >>> P = np.array([[1, 1], [2, 2]])
    >>> one, two = np.array([[1], [1]]), np.array([[2], [2]])
    >>> choices = Choices(first=one, second=two, r=np.array([1]), swaps=np.array([]))
    >>> P, fitness = next_generation(problem, P, problem.f(P), choices)
    >>> P.tolist()
    [[1, 2], [2, 1]]
    """
    _check_kinds(problem=problem, choices=choices)
    G, k, r = problem.G, problem.k, choices.r
    i, j = choices.first
    P1 = tournament(P, fitness, i, j)
    i, j = choices.second
    P2 = tournament(P, fitness, i, j)
    C1, C2 = crossover(P1, P2, r)
    C = np.concatenate([repair(C1, r, k), repair(C2, r, k)])
    for i, j in choices.swaps:
        C = mutate(G, C, i, j)
    pool = np.concatenate([C, P])
    pool_fitness = np.concatenate([problem.f(C), fitness])
    rows = survivors(pool, pool_fitness, m=G.n * problem.S, size=len(P))
    _check_survivors(rows, len(pool), size=len(P))
    return pool[rows], pool_fitness[rows]


@dataclass(frozen=True)
class Step:
    """The record of a population: its best proper individual, or else its fittest."""

    k: int
    S: int
    generations: int
    energy: int  # the individual's xᵀQx, even if the GA ran with another fitness
    coloring: Coloring
    proper: bool
    dense: bool = False  # whether the fitness multiplied by Q
    population: Population | None = field(default=None, repr=False)  # the whole of it
    fitness: Integers | None = field(default=None, repr=False)  # of each of its rows


def best_row(G: Graph, P: Population, fitness: Integers) -> int:
    """§4.1: the row of P that holds its best individual.

    Our reading: that is the proper individual with the least color sum. If none is
    proper, it is the fittest.

    >>> best_row(Graph(2, [(1, 2)]), P=[[1, 1], [3, 1], [1, 2]], fitness=[1, 2, 3])
    2
    """
    P, fitness = _checked_pool(P, fitness, G)
    proper_rows = np.flatnonzero(_conflicts_in_rows(G, P) == 0)
    if len(proper_rows) == 0:
        return int(np.argsort(fitness, kind="stable")[0])
    color_sums = P[proper_rows].sum(axis=1)
    return int(proper_rows[color_sums.argmin()])  # the earlier row wins a tie


def _record(
    problem: Problem, generation: int, P: Population, fitness: Integers, watch: _FitnessWatch
) -> Step:
    """The step for one generation. It is judged by the graph, and does not trust f."""
    G, k = problem.G, problem.k
    S = problem.S if problem.S % 1 else int(problem.S)  # a whole S gives whole energies
    row = best_row(G, P, fitness)
    c = P[row].copy()
    conflicts = count_conflicts(G, c)
    proper = conflicts == 0
    m = G.n * S
    xQx = int(c.sum()) + S * conflicts - m
    watch.compare(fitness[row], xQx)
    return Step(k, S, generation, xQx, c, proper, problem.dense, P.copy(), fitness.copy())


def genetic_algorithm(problem: Problem, ga: GAParameters, rng: Random) -> Iterator[Step]:
    """§4.1: evolve a random population, and yield the record after each generation.

    Our reading: T_max = 10·n, kept between the paper's 120 and 800. A caller who has a
    "satisfactory solution" sooner just stops asking. Each step holds its population,
    so a list of all steps can take hundreds of megabytes.

    >>> ga = GAParameters(S=6)
    >>> problem = problem_for(example()[0], 3, ga)
    >>> steps = genetic_algorithm(problem, ga, np.random.default_rng(0))
    >>> {step.energy for step in steps if step.generations >= 10}
    {-21}
    """
    ga = _checked_run(problem, ga)
    n = problem.G.n
    T_max = ga.generations or min(max(10 * n, 120), 800)
    P = random_population(ga.population, n, problem.k, rng)
    fitness = problem.f(P)
    watch = _FitnessWatch(problem, P, fitness)  # a check: it warns if f is not xᵀQx
    for generation in range(1, T_max + 1):
        choices = random_choices(n, ga, rng)
        P, fitness = next_generation(problem, P, fitness, choices)
        yield _record(problem, generation, P, fitness, watch)


# ---- §4.2 The k-descent --------------------------------------------------------------

_Runner = Callable[[Problem, GAParameters, Random], Step]  # such as `run_ga`


def large_k(G: Graph) -> int:
    """§4.2: "some large value" of k. Our reading: enough colors, plus a sixth, plus 2.

    To count enough colors, give each vertex the first one that its neighbors lack, from
    the highest degree down. The GA never sees this coloring.

    >>> large_k(example()[0])  # 3 colors are enough, and 3 + 3 // 6 + 2 = 5
    5
    """
    _check_kinds(G=G)
    c = np.zeros(G.n, dtype=np.int64)
    for u in np.argsort(-G.degrees, kind="stable"):
        taken = set(c[G.joined[u]].tolist())
        p = 1
        while p in taken:
            p += 1
        c[u] = p
    enough = int(c.max(initial=0))
    return enough + enough // 6 + 2


def run_ga(problem: Problem, ga: GAParameters, rng: Random) -> Step:
    """§4.2: the record of one whole run of the GA, which is its last step."""
    for step in genetic_algorithm(problem, ga, rng):
        last = step
    return last


def k_descent(G: Graph, ga: GAParameters, rng: Random, run: _Runner = run_ga) -> Iterator[Step]:
    """§4.2: run the GA afresh for k, k - 1, ... until it finds no proper coloring.

    Our reading: if `large_k` proves too small for the GA, k first rises by a third
    at a time, up to about n. Part II passes its own `run`, which watches the clock.

    >>> steps = k_descent(example()[0], GAParameters(), np.random.default_rng(0))
    >>> [(step.k, step.proper) for step in steps]
    [(5, True), (4, True), (3, True), (2, False)]
    """
    ga = _checked_descent(ga, G)
    k = ga.k or large_k(G)
    too_few = 0  # the largest k that has failed
    found = False
    while k > too_few:
        step = run(problem_for(G, k, ga), ga, rng)
        yield step
        if step.proper:
            found = True
            k -= 1  # the paper's rule: try one color fewer
        elif found:
            return  # the paper's stop: one color fewer has failed
        elif ga.k is not None or k >= G.n:
            return  # ours: the user chose the start, or each vertex could have its own color
        else:
            too_few = k  # ours: start higher, and later stop above this k
            k += k // 3


def best_step(steps: Iterable[Step]) -> Step | None:
    """§4.2, our reading: the proper step of least sum, as fewer colors can cost more.

    >>> two_hubs = Graph(8, [(1, 2), (1, 3), (1, 4), (1, 5), (2, 6), (2, 7), (2, 8)])
    >>> steps = list(k_descent(two_hubs, GAParameters(k=3), np.random.default_rng(0)))
    >>> {step.k: color_sum(step.coloring) for step in steps if step.proper}
    {3: 11, 2: 12}
    >>> best_step(steps).k
    3
    """
    proper = [step for step in steps if step.proper]
    return min(proper, key=lambda step: color_sum(step.coloring), default=None)


# ---- Only for speed ------------------------------------------------------------------
#
# These two count conflicts for many individuals at once. Their docstrings are all you need.


def _conflicts_in_rows(G: Graph, P: Population) -> Integers:
    """`count_conflicts` for each row. Batches of 2048 edges keep the memory small."""
    narrow = np.min_scalar_type(int(P.max(initial=0)))  # fewer bytes are faster
    colors = P.T.astype(narrow, order="C")  # a row for each vertex
    conflicts = np.zeros(len(P), dtype=np.int64)
    for start in range(0, len(G.edges), 2048):
        u, v = G.ends[:, start : start + 2048]
        same_color = colors.take(u, axis=0) == colors.take(v, axis=0)
        conflicts += same_color.sum(axis=0, dtype=np.uint16)
    return conflicts


def _added_conflicts(G: Graph, C: Population, u: Integers, v: Integers) -> Integers:
    """For each row of C, how many more conflicts it has if u and v swap different colors."""
    rows = np.arange(len(C))
    near_u = G.joined.take(u, axis=0)  # for each row, which vertices are neighbors of its u
    near_v = G.joined.take(v, axis=0)
    like_u = C[rows, u][:, None] == C  # and which have the color of its u
    like_v = C[rows, v][:, None] == C
    # No vertex is like both u and v, so "or" counts each conflict once.
    before = ((near_u & like_u) | (near_v & like_v)).sum(axis=1, dtype=np.int32)
    after = ((near_u & like_v) | (near_v & like_u)).sum(axis=1, dtype=np.int32)
    after -= 2 * G.joined[u, v]  # u and v counted each other, but each has a new color
    added: Integers = after - before
    return added


# ---- Checks on arguments -------------------------------------------------------------

MAX_VERTICES = 1_000_000
MAX_EDGES = 10_000_000
MAX_DENSE = 6_000  # rows of a dense Q, which then takes 288 MB

_Arrays = tuple[Integers, ...]
_INTS = int, np.integer
_KINDS = {  # for each argument's name: an attribute that it must have, and what to write
    "G": ("n", "Graph(n, edges), as_graph(networkx_graph) or read_graph(path)"),
    "rng": ("integers", "np.random.default_rng(seed)"),
    "ga": ("population", "GAParameters()"),
    "problem": ("f", "problem_for(G, k, ga)"),
    "choices": ("swaps", "random_choices(n, ga, rng)"),
}


class InputError(ValueError):
    """A bad file, graph, coloring or parameter. The message names the cause."""


class InputWarning(UserWarning):
    """Something in the input was dropped, ignored or inferred."""


def _require(condition: object, message: str, error: type[Exception] = InputError) -> None:
    if not condition:
        raise error(message)


def _warn(*doubts: str) -> None:
    """Warn of each doubt, at the line of the user's program that called this module."""
    level = 1
    frame = sys._getframe()
    while frame.f_back and frame.f_globals is globals():
        frame = frame.f_back
        level += 1
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, level)


def _check_kinds(needed: str = "", **arguments: object) -> None:
    for name, value in arguments.items():
        attribute, remedy = _KINDS.get(name, ("real", "a number"))
        if not hasattr(value, needed or attribute):
            raise InputError(f"{name} cannot be of {type(value)}; write {remedy}")


def _whole(name: str, value: object, least: int, most: float = math.inf) -> int:
    """The value as a Python int, provided that it is a whole number in the range."""
    number = value.item() if isinstance(value, np.number) else value
    if isinstance(number, float) and number.is_integer():
        number = int(number)
    if type(number) is int and least <= number <= most:
        return number
    allowed = f"at least {least}" if most == math.inf else f"from {least} to {most:,}"
    raise InputError(f"{name} must be a whole number {allowed}, not {value!r:.40}")


def _numbers(name: str, values: object) -> NDArray[np.integer | np.floating]:
    """The values as an array, provided that they are finite numbers in equal rows."""
    if type(values) is np.ndarray and values.dtype.kind == "i":
        return values
    listed = list(values) if isinstance(values, Iterator | set) else values
    with suppress(ValueError, TypeError):
        array = np.asarray(listed)
        if array.dtype == object:  # as pandas gives for Int64; the numbers choose their type anew
            array = np.asarray(array.tolist())
        if array.dtype.kind in "biuf" and np.isfinite(array).all():
            return array
    wanted = "must hold finite numbers only, in rows of equal length"
    raise InputError(f"{name} {wanted}; this {type(values).__name__} does not")


def _checked_range(name: str, values: object, least: int, most: float = math.inf) -> Integers:
    """A number or many as an array, provided that each is whole and in the range."""
    array = _numbers(f"the {name} argument", values)
    if array.dtype.kind == "i" and array.size and isinstance(most, (int, float)):
        lowest, highest = array.item(array.argmin()), array.item(array.argmax())
        if least <= lowest and highest <= most:
            return array.astype(np.int64, copy=False)  # the usual case, in a hurry
    strangers = array[(array < least) | (array > np.max(most)) | (array % 1 != 0)]
    if len(strangers):
        last = f" to {most}" if np.max(most) < math.inf else ""
        raise InputError(f"there is no {name} {strangers[0]}: count from {least}{last}")
    return array.astype(np.int64)


def _checked_graph(n: int, edges: Edges) -> tuple[int, Integers]:
    """n, and the edges as sorted rows i < j without repeats."""
    n = _whole("the number of vertices", n, 0, MAX_VERTICES)
    E = _numbers("the edges", edges)
    _require(E.shape == (0,) or E.shape[1:] == (2,), "each edge must be a pair")
    _require(len(E) <= MAX_EDGES, f"{len(E):,} edges, and the limit is {MAX_EDGES:,}")
    from_zero = "there is no vertex 0: count from 1. If the edges count from 0, add 1 to each end"
    _require(E.min(initial=1) != 0, from_zero)
    i, j = np.sort(_checked_range("vertex", E, 1, n).reshape(-1, 2)).T
    loops = i[i == j]
    if len(loops):
        raise InputError(f"vertex {loops[0]} is joined to itself: no color suits it")
    keys = np.sort(i * (n + 1) + j)  # one number for each edge
    is_new = np.diff(keys, prepend=0) > 0
    pairs = np.column_stack(np.divmod(keys[is_new], n + 1))
    pairs.flags.writeable = False
    return n, pairs


def _checked_k(G: Graph, k: int) -> int:
    _check_kinds(G=G)
    return _whole("k", k, 1, MAX_VERTICES)


def _is_narrow(value: object) -> bool:
    """Whether a number or an array has a type such as int8, in which products overflow."""
    dtype = getattr(value, "dtype", None)
    if isinstance(dtype, np.dtype):
        return dtype.kind in "iu" and dtype.itemsize < 8
    return dtype is not None and bool(re.search("[Ii]nt(8|16|32)", str(dtype)))  # not numpy's


def _widened(value: int) -> int:
    """The value with 64 bits. An array may stand for it, and stays in its own library."""
    if not _is_narrow(value):
        return value
    if hasattr(value, "astype"):  # numpy and pandas
        value = value.astype(np.int64)
    elif hasattr(value, "long"):  # torch
        value = value.long()
    else:
        value = value + np.zeros(np.shape(value), np.int64)  # type: ignore[assignment]
    return value


def _checked_number(name: str, value: int, **others: object) -> int:
    """The value, provided that it is a number and the other arguments are of their kinds."""
    _check_kinds("", **others, **{name: value})
    return _widened(value)


def _checked_variable(i: int, p: int, k: int) -> tuple[int, int, int]:
    if type(i) is type(p) is type(k) is int and i >= 1 and 1 <= p <= k:
        return i, p, k  # the usual case, without the cost of making arrays
    are_ints = isinstance(i, _INTS) and isinstance(p, _INTS) and isinstance(k, _INTS)
    if not (are_ints and i >= 1 and 1 <= p <= k):
        _checked_range("vertex", i, 1)
        _checked_range("color", p, 1, k)
    return _widened(i), _widened(p), _widened(k)


def _checked_position(s: int, k: int) -> tuple[int, int]:
    if not (isinstance(s, _INTS) and isinstance(k, _INTS) and s >= 0 and k >= 1):
        _checked_range("position", s, 0)
        _checked_range("k", k, 1)
    return _widened(s), _widened(k)


def _checked_dense(G: Graph, k: int, S: int) -> tuple[int, int]:
    """k and S, if Q fits in memory and floats are exact for it, as up to 2⁵²."""
    k = _checked_k(G, k)
    S = _whole("S", S, 1)
    size = G.n * k
    _require(size <= MAX_DENSE, f"n*k = {size:,}, and dense Q's limit is {MAX_DENSE:,}")
    largest = (S + 1) * (size * k + len(G.edges) * k + 1)  # at least Σ |Q_st|
    _require(largest < 2**52, "S is too large for xTQx to be exact in floating point")
    return k, S


def _checked_problem(G: Graph, k: int, ga: GAParameters) -> tuple[int, int | None]:
    """k and the user's S, if they make a problem. Our own S always does."""
    _check_kinds(ga=ga)
    k = _checked_k(G, k)
    if ga.S is None:
        return k, None
    S = _widened(ga.S)
    is_positive = isinstance(ga.S, Real) and S > 0
    _require(is_positive, f"S must be above 0, or None for our rule, not {ga.S!r}")
    _require(S * (len(G.edges) + G.n + 1) < 2**62, "S is too large for 64-bit fitness")
    return k, S


def _checked_for_overflow(f: Fitness, G: Graph, S: int) -> Fitness:
    """f itself; but if S is a huge integer, an f that refuses rows whose fitness overflows."""
    if not isinstance(S, _INTS) or abs(S) < 2**62 // (len(G.edges) + G.n + 1):
        return f

    def checked_f(P: Population) -> Integers:
        P = _checked_population(P, G)
        conflicts = int(_conflicts_in_rows(G, P).max(initial=0))
        multiple = max(conflicts - G.n, G.n, 1)  # of S, in xᵀQx or in m
        room = 2**63 - 1 - int(P.sum())
        _require(abs(S) <= room // multiple, "S is too large for 64-bit fitness")
        return f(P)

    return checked_f


def _checked_binary(x: object) -> NDArray[np.number]:
    _require(not isinstance(x, Mapping), "give the bits as a list: [x[s] for s in range(len(x))]")
    if isinstance(x, str):
        x = [int(word) if word in ("0", "1", "-1") else 2 for word in re.findall(r"-1|\S", x)]
    bits = _numbers("x", x)
    if not (bits.ndim and np.isin(bits, (0, 1)).all()):
        raise InputError("; ".join(["x must hold only 0 and 1", *_how_to_get_bits(bits)]))
    return bits


def _how_to_get_bits(values: object) -> list[str]:
    """Advice, if these numbers or words are what a solver gives in place of whole numbers."""
    with suppress(ValueError, TypeError, OverflowError):
        numbers = _numbers("x", np.asarray(values, dtype=float))
        if numbers.min() == -1 and np.isin(numbers, (-1, 1)).all():
            return ["these may be spins: turn each spin s into the bit (s + 1) / 2"]
        if 0 < np.abs(numbers - numbers.round()).max() < 0.01:
            return ["round the values first, as np.round(x) does"]
    return []


def _checked_blocks(x: object, k: int) -> NDArray[np.number]:
    k = _whole("k", k, 1)
    bits = _checked_binary(x)
    *individuals, size = bits.shape
    _require(size % k == 0, f"{size} bits do not make blocks of k = {k}")
    blocks = bits.reshape(*individuals, size // k, k)
    ones = blocks.sum(axis=-1, dtype=np.int64)
    faults = np.argwhere(ones != 1)
    if len(faults):
        *row, u = faults[0]
        vertex = f"vertex {u + 1} in row {row[0]}" if row else f"vertex {u + 1}"
        raise InputError(f"{vertex} has {ones[*row, u]} colors, and must have one")
    return blocks


def _bit_array(x: object, n: int) -> Bits:
    """A block of bits for each of n vertices, from numbers or from a string."""
    bits = _checked_binary(x)
    if isinstance(x, str):
        words = x.split()
        lengths = {len(word) for word in words}
        spaced = lengths <= {1} or (len(lengths) == 1 and len(words) in (1, n))
        _require(spaced, f"the spaces in x do not mark the blocks of {n} vertices")
    k = bits.size // max(n, 1)
    fits = bits.shape in ((n * k,), (n, k)) or bits.size == n == 0
    _require(fits, f"bits of shape {bits.shape} do not make {n} blocks")
    return bits.reshape(n, k).astype(np.int64)


def _checked_bits(G: Graph, k: int, S: int, x: object) -> tuple[int, int, Bits]:
    k = _checked_k(G, k)
    bits = _bit_array(x, G.n).ravel()
    _require(len(bits) == G.n * k, f"x must be {G.n * k} bits, not {len(bits)}")
    return k, _whole("S", S, 1), bits


def _checked_coloring(c: ArrayLike, G: Graph | None = None) -> Coloring:
    """One coloring. To be judged on G, its colors may count from 0, or be names."""
    colors = np.asarray(c)
    _require(not isinstance(c, Mapping), "give the colors as a list: [c[i] for i in G.labels]")
    _require(colors.squeeze().ndim <= 1, "give one coloring, not a whole population")
    is_missing = colors.dtype.kind in "fOU" and {"None", "nan", "<NA>"} & set(map(str, colors.flat))
    _require(not is_missing, "each vertex needs a color, and None or NaN is none")
    if G is None:  # the colors are to be added up
        _checked_range("color", colors.tolist() if colors.dtype == object else colors, 0)
        if not colors.all():
            _warn("a color is 0, but colors count from 1; if these are bits, `decode` them first")
    else:
        _check_kinds(G=G)
        _require(colors.size == G.n, f"{colors.size} colors for {G.n} vertices; bits need `decode`")
    return colors.ravel()


def _checked_colors(c: ArrayLike, k: int) -> tuple[Integers, int]:
    k = _whole("k", k, 1, MAX_VERTICES)
    return np.atleast_1d(_checked_range("color", c, 1, k)), k


def _checked_draw(size: int, n: int, k: int, rng: Random) -> tuple[int, int, int]:
    _check_kinds(size=size, n=n, rng=rng)
    for name, count in ("size", size), ("n", n):
        is_count = count >= 0 and count % 1 == 0
        _require(is_count, f"{name} must be a whole number at least 0, not {count}")
    return int(size), int(n), _whole("k", k, 1)


def _checked_population(P: ArrayLike, G: Graph | None = None, k: int | None = None) -> Population:
    array = _numbers("a population", P)
    if G is not None and not isinstance(G, Graph):
        _check_kinds(G=G)
    if array.ndim != 2 or (G and array.shape[1] != G.n):
        wanted = f"a population, as in [c1, c2], has a row of {G.n if G else 'n'} colors for each"
        raise InputError(f"{wanted} individual, but a call or an operator gave shape {array.shape}")
    if k is not None:
        _checked_range("color", array, 1, k)
    return np.asarray(array)


def _checked_fitness(P: ArrayLike, fitness: ArrayLike) -> tuple[Population, Integers]:
    P, fitness = np.asarray(P), np.asarray(fitness)
    if fitness.ndim != 1 or P.shape[:1] != fitness.shape:
        found = f"it has the shape {fitness.shape}, and the population has {P.shape}"
        raise InputError(f"fitness must be f(P), a number for each individual; {found}")
    return P, fitness


def _checked_pool(P: ArrayLike, fitness: ArrayLike, G: Graph | None = None) -> _Arrays:
    return _checked_fitness(_checked_population(P, G), fitness)


def _checked_pairs(name: str, i: Integers, j: Integers, most: int, rows: int) -> _Arrays:
    i, j = _checked_range(name, i, 1, most), _checked_range(name, j, 1, most)
    is_matched = i.size in (1, rows) and j.size in (1, rows)
    _require(is_matched, "i and j need an entry for each individual")
    return i, j


def _checked_rivals(P: Population, fitness: Integers, i: Integers, j: Integers) -> _Arrays:
    P, fitness = _checked_fitness(P, fitness)
    i, j = _checked_pairs("individual", i, j, most=len(P), rows=max(np.size(i), np.size(j)))
    return P, fitness, i, j


def _checked_swaps(G: Graph, C: Population, i: Integers, j: Integers) -> _Arrays:
    C = _checked_population(C, G)
    i, j = _checked_pairs("vertex", i, j, most=G.n, rows=len(C))
    return C, i, j


def _checked_couples(P1: Population, P2: Population, r: Integers) -> _Arrays:
    P1, P2 = _checked_population(P1), _checked_population(np.atleast_2d(P2))
    r = _checked_range("cut r =", r, 0, P1.shape[1])
    lengths = {len(P1), len(P2), r.size}  # a single row or cut serves all couples
    is_matched = len(lengths - {1}) <= 1 and P1.shape[1] == P2.shape[1]
    _require(is_matched, "each row needs a cut r, and in a crossover a mate of its own length")
    return P1, P2, np.zeros(max(lengths), np.int64) + r


def _checked_children(C: Population, r: Integers, k: int) -> tuple[Population, Integers, int]:
    C, _, r = _checked_couples(C, C, r)
    k = _whole("k", k, 1)
    _checked_range("color", C, 1, k)
    return C, r, k


def _check_survivors(rows: Integers, pool_size: int, size: int) -> None:
    _require(np.ndim(rows) == 1, "survivors must return a list of row numbers of the pool")
    kept = np.arange(pool_size)[rows]  # a mask of the pool picks rows too
    if len(kept) != size:
        change = "grows; is [:size] missing?" if len(kept) > size else "shrinks"
        _warn(f"survivors does not return `size` rows, so the population {change}")


class _FitnessWatch:
    """Warns once in a run if its fitness is not xᵀQx. It starts with the first population."""

    def __init__(self, problem: Problem, P: Population, fitness: Integers) -> None:
        G, S = problem.G, problem.S
        self.has_warned = False
        largest = G.n * problem.k + S * (G.n + len(G.edges))  # of the terms of xᵀQx
        self.rounding = largest * (1e-6 if S % 1 else 1e-15)  # floats may be off by this
        P, fitness = _checked_fitness(P, fitness)
        energies = P.sum(axis=1) + S * _conflicts_in_rows(G, P) - G.n * S
        row = np.abs(fitness - energies).argmax()  # where they differ most
        self.compare(fitness[row], energies[row])

    def compare(self, fitness: float, xQx: float) -> None:
        if self.has_warned or math.isclose(fitness, xQx, rel_tol=0, abs_tol=self.rounding):
            return
        self.has_warned = True
        _warn(
            f"this run's fitness is not the paper's xTQx: it is {fitness} where xTQx is {xQx}. "
            "step.coloring, step.energy and best_step still go by the paper's objective; "
            "step.fitness and step.population hold your own values, so compare those over all k"
        )


def _checked_settings(ga: GAParameters, least: int = 1, most: float = math.inf) -> GAParameters:
    """The parameters with plain ints for counts, provided that the GA can run with them."""
    _require(isinstance(ga, GAParameters), "ga must be made by GAParameters()")
    for name, rate in ("crossover", ga.crossover_rate), ("mutation", ga.mutation_rate):
        in_range = isinstance(rate, Real) and 0 <= float(rate) <= 1
        _require(in_range, f"the {name} rate must be from 0 to 1, not {rate!r}")
    _require(ga.dense in (None, True, False), "dense must be True, False or None")
    size = _whole("the population", ga.population, least, most)
    T_max = None if ga.generations is None else _whole("generations", ga.generations, 1)
    k = None if ga.k is None else _whole("k", ga.k, 1, MAX_VERTICES)
    return replace(ga, population=size, generations=T_max, k=k)


def _checked_run(problem: Problem, ga: GAParameters) -> GAParameters:
    """ga for a single run, which may have any size and any S."""
    _check_kinds(problem=problem, ga=ga)
    _check_kinds(G=problem.G)
    if ga.S not in (None, problem.S):
        _warn(f"the problem's S = {problem.S} counts, not ga.S = {ga.S}")
    return _checked_settings(ga)


def _checked_descent(ga: GAParameters, G: Graph) -> GAParameters:
    """ga for a descent, which also needs a whole S and a population within our limits."""
    _check_kinds(G=G)
    ga = _checked_settings(ga, least=2, most=10_000)
    S = None if ga.S is None else _whole("S", ga.S, 1)
    cells = ga.population * max(G.n, ga.k or 0)
    _require(cells <= 10**7, f"population * max(n, k) = {cells:,}, over 10,000,000")
    return replace(ga, S=S)


# ======================================================================================
# PART II. BEYOND THE PAPER: everything from here on is ours
# ======================================================================================

import itertools
import time
from collections import Counter
from functools import cache, partial
from typing import Any, Literal, NamedTuple, Protocol, TypedDict, TypeVar, cast, runtime_checkable

__all__ = [
    # The paper
    "Graph", "color_sum", "count_conflicts", "is_proper",  # §2
    "bound_from_colors", "bound_from_edges",
    "index", "variable", "IntegerProgram", "integer_program",  # §3
    "objective_term", "one_color_term", "edge_term", "qubo_matrix",  # §3.1
    "safe_penalty", "energy", "example",
    "encode", "decode", "random_population", "dense_fitness", "implicit_fitness",  # §4.1
    "tournament", "crossover", "repair", "mutate", "survivors",
    "GAParameters", "Problem", "problem_for", "Choices", "random_choices",
    "next_generation", "Step", "best_row", "genetic_algorithm",
    "large_k", "run_ga", "k_descent", "best_step",  # §4.2
    # Part I's types, limits and error
    "Coloring", "Population", "Bits", "Matrix", "Integers", "Booleans", "Edges", "Random",
    "Fitness", "MAX_VERTICES", "MAX_EDGES", "MAX_DENSE", "InputError",
    # Ours
    "as_graph", "read_graph", "read_coloring", "InputWarning",
    "check_bits", "check_coloring", "check_cliques", "check_prices", "check_qubo",
    "minimize_qubo", "clique_bound", "solve", "chromatic_sum", "Result",
]  # fmt: skip

Floats = NDArray[np.floating]
batched_fitness = implicit_fitness  # its other released name

# ---- What other libraries hand us ----------------------------------------------------
#
# We import none of them, and know their objects by their methods.


@runtime_checkable
class Network(Protocol):
    """A networkx graph."""

    @property
    def nodes(self) -> Iterable[Hashable]: ...
    @property
    def edges(self) -> Callable[[], Iterable[Sequence[Hashable]]]: ...


@runtime_checkable
class Labelled(Protocol):
    """A pandas Series or DataFrame. It has a list of labels for each axis."""

    @property
    def axes(self) -> Sequence[Iterable[Hashable]]: ...
    def to_numpy(self) -> NDArray[np.generic]: ...


@runtime_checkable
class Sparse(Protocol):
    """A scipy sparse matrix."""

    def tocoo(self) -> Any: ...


@runtime_checkable
class Model(Protocol):
    """A binary quadratic model of dimod."""

    def to_qubo(self) -> tuple[object, object]: ...


GraphLike = Graph | Network | Edges
Color = int | float | np.number | None  # a whole number, or None for an uncolored vertex
_Colors = Iterable[Color] | Mapping[Any, Color] | str
_BitsLike = ArrayLike | str | Mapping[Any, object] | Labelled | Sparse
_Item = TypeVar("_Item")
_NOT_POSITIONS = "the keys must be positions s = (i-1)*k + (p-1); convert them: "


def as_graph(G: GraphLike) -> Graph:
    """A Graph from edges between vertices 1, 2, ..., or from a networkx graph.

    Labels 1..n stay, and labels 0..n-1 rise by 1. Any others count in the order of `nodes`.
    """
    if isinstance(G, Graph):
        return G
    if isinstance(G, Network) and np.iterable(G.nodes):
        labels = list(G.nodes)
        if _counts_up(labels):
            labels = _sorted_by(labels, _numbers_in(labels))
        vertex = _numbering(labels)
        for a, b in G.edges():
            if a == b:
                raise InputError(f"vertex {a!r} is joined to itself: no color suits it")
        graph = Graph(len(labels), [(vertex[a], vertex[b]) for a, b in G.edges()])
        graph.labels = labels
        return graph
    if isinstance(G, str | bytes | Network | Sparse | Model) or not np.iterable(G):
        raise InputError(
            f"G must be a Graph, a list of edges or a networkx graph, not {type(G)}. "
            "read_graph(path) reads a file, networkx.from_scipy_sparse_array(A) converts an "
            "adjacency matrix, networkx.Graph(list(G.edge_list())) a rustworkx graph's edges, "
            "G.to_networkx() an igraph graph, and check_qubo(G, k, S, Q) takes a model as its Q"
        )
    edges = _numbers("a list of edges", G)
    is_square = edges.ndim == 2 and edges.shape[0] == edges.shape[1] > 0
    if is_square and (len(edges) != 2 or not edges.diagonal().any()):
        raise InputError("G seems to be an adjacency matrix A: pass networkx.from_numpy_array(A)")
    return Graph(int(edges.max(initial=0)), cast(Integers, edges))


def _graph_for(G: GraphLike, answer: Any) -> Graph:
    """`as_graph`, with a warning if an answer goes by position and the nodes are "2", "1", "3"."""
    is_from_dimod = hasattr(answer, "num_occurrences") or hasattr(answer, "data_vectors")
    _require(not is_from_dimod, "pass the bits, sampleset.first.sample")
    graph = as_graph(G)
    names = [str(label) for label in graph.labels]
    is_unsorted = all(map(str.isdecimal, names)) and names != sorted(names, key=float)
    keys: Any = answer.axes[0] if isinstance(answer, Labelled) else getattr(answer, "keys", list)()
    names_vertices = len(keys) <= graph.n and set(keys) != set(range(len(keys)))
    if is_unsorted and not names_vertices:
        order = f"vertex 1, 2, ... are the nodes {', '.join(names[:3])}, ..., as G.nodes has them"
        _warn(f"{order}, and not in the order of their numbers")
    return graph


# ---- Labels --------------------------------------------------------------------------
#
# The rows and columns of a table have labels, in pandas and in a file alike. The number in
# a label such as "v2" counts only if those numbers are exactly 0..n-1 or 1..n, or if they
# all name vertices. Any other labels, such as "CS205", are names, and are read in order.

_Numbering = dict[Hashable, int]  # from a label to a number 1, 2, ...
_Ids = Sequence[Hashable]  # what a file calls vertex 1, 2, ...
_DIGITS = re.compile(r"(?:^-)?\d{1,18}")
_NO_COLOR = re.compile(r"(.*[\W_])?(nan|<na>)", re.IGNORECASE)  # the column of dummy_na=True
_IF_IN_ORDER = (
    "; if this order is right, drop the labels, as .to_numpy() does"
    "; if their numbers give the right order, sort by those"
)
_IF_AN_INDEX = "; .to_numpy() reads the rows in order, and .sort_index() by their index"


def _counts_up(labels: Sequence[Hashable]) -> bool:
    """Whether there are labels, and they are 0..n-1 or 1..n in any order."""
    n = len(labels)
    return n > 0 and set(labels) in (set(range(n)), set(range(1, n + 1)))


def _text_of(label: object) -> str:
    return str(label).removesuffix(".0")  # pandas turns 2 into 2.0 if a value is missing


def _numbers_of(label: object) -> list[int]:
    return [int(digits) for digits in _DIGITS.findall(_text_of(label))]


def _are_bare(labels: Sequence[object]) -> bool:
    """Whether each label is a number and nothing else, as 7 and "7" are."""
    return all(_DIGITS.fullmatch(_text_of(label)) for label in labels)


def _are_alike(labels: Sequence[object]) -> bool:
    """Whether the labels differ only in their numbers."""
    return len({_DIGITS.sub("#", _text_of(label)) for label in labels}) == 1


def _numbers_in(labels: Sequence[object]) -> list[int]:
    """[10, 2] for "x10", "x2". It is empty unless the labels are alike and hold one number."""
    if not _are_alike(labels) or len(_numbers_of(labels[0])) != 1:
        return []
    return [_numbers_of(label)[0] for label in labels]


def _numbers_that_count(labels: Sequence[object], vertices: _Ids = ()) -> list[int]:
    """The labels' numbers, by the rule above. It is empty if the labels are names."""
    numbers = _numbers_in(labels)
    if _counts_up(numbers) or set(numbers) <= set(vertices):
        return numbers
    return []


def _sorted_by(items: Sequence[_Item], numbers: Sequence[int]) -> list[_Item]:
    """The items by rising number, or as they stand if there are no numbers."""
    if not numbers:
        return list(items)
    return [items[at] for at in np.argsort(numbers, kind="stable")]


def _doubts_about_names(labels: Sequence[object]) -> list[str]:
    """What to say of names that we read in order: nothing, if the numbers in them rise."""
    numbers = [held for held in map(_numbers_of, labels) if held]
    if numbers == sorted(numbers):
        return []
    names = f"labels such as {str(labels[0])!r:.30} are taken for names"
    return [f"{names} and read in order, although their numbers do not rise{_IF_IN_ORDER}"]


def _check_several_numbers(labels: Sequence[object]) -> None:
    """Refuse x_1_1, x_2_1, x_1_2, x_2_2. They count, but which number is the vertex?"""
    numbers = [_numbers_of(label) for label in labels]
    if not _are_alike(labels) or len(numbers[0]) < 2 or numbers == sorted(numbers):
        return
    if all(_counts_up(list(set(place))) for place in zip(*numbers, strict=True)):
        several = f"labels such as {str(labels[0])!r:.30} hold several numbers, which do not rise"
        raise InputError(several + _IF_IN_ORDER)


def _variable_order(labels: Sequence[object], doubts: list[str], ids: _Ids = ()) -> list[int]:
    """Where to find bit 0, 1, ..., or the vertices `ids`, among labelled rows or columns."""
    numbers = _numbers_that_count(labels, ids)
    if not numbers:
        _check_several_numbers(labels)
        doubts += _doubts_about_names(labels)
    return _sorted_by(range(len(labels)), numbers)


def _color_order(labels: Sequence[object], n: int, doubts: list[str]) -> list[int]:
    """Where to find color 1, 2, ... among columns that have a bit for each of n vertices."""
    columns = [at for at, label in enumerate(labels) if not _NO_COLOR.fullmatch(str(label))]
    labels = [labels[at] for at in columns]
    numbers = _numbers_in(labels)
    if _counts_up(numbers):
        return _sorted_by(columns, numbers)
    is_too_high = min(numbers, default=0) > max(n, 10)  # for a color, as in room101
    if numbers and (_are_bare(labels) or not is_too_high):
        skipped = "add zeros for a color that is skipped"
        raise InputError(f"the columns must be the colors 1, 2, 3, ...; {skipped}")
    _check_several_numbers(labels)
    if any(map(_numbers_of, labels)):
        names = f"columns such as {str(labels[0])!r:.30} are taken for names"
        doubts.append(f"{names} of the colors 1, 2, ... in order, whatever numbers they hold")
    return columns


def _numbering(labels: Iterable[Hashable]) -> _Numbering:
    return {label: i for i, label in enumerate(labels, start=1)}


def _numberings(G: GraphLike, graph: Graph) -> list[_Numbering]:
    """The ways to name the vertices of G. The last is by its nodes; networkx has no other."""
    if isinstance(G, Network):
        return [_numbering(graph.labels)]
    return [_numbering(range(1, graph.n + 1)), _numbering(graph.labels)]


def _numbered(labels: list[Hashable], numberings: list[_Numbering], remedy: str = "") -> list[int]:
    """The number of each label, in the first numbering that has them all."""
    _require(len(set(labels)) == len(labels), f"a label occurs more than once{remedy}")
    for number in numberings:
        if all(label in number for label in labels):
            return [number[label] for label in labels]
    stranger = next(label for label in labels if label not in numberings[0])
    raise InputError(f"the graph has no vertex {stranger!r}{remedy}")


def _names_a_vertex(labels: list[Hashable], numberings: list[_Numbering]) -> bool:
    return any(label in vertex_of for vertex_of in numberings for label in labels)


def _respelled(labels: list[Hashable], numberings: list[_Numbering]) -> list[Hashable]:
    """Labels that the graph lacks, such as "2" or "x2", as the graph's own label 2."""
    if _names_a_vertex(labels, numberings):
        return labels
    own = {str(label): label for vertex_of in numberings for label in vertex_of}
    return [own.get(str(number), number) for number in _numbers_in(labels)] or labels


def _vertices_named(labels: list[Hashable], numberings: list[_Numbering], remedy: str) -> list[int]:
    """The vertex that each label stands for. It is empty if the labels are mere names."""
    respelled = _respelled(labels, numberings)
    are_all_vertices = any(set(respelled) <= vertex_of.keys() for vertex_of in numberings)
    if are_all_vertices or _names_a_vertex(labels, numberings):
        return _numbered(respelled, numberings, remedy)
    numbers = _numbers_in(labels)
    if _counts_up(numbers):  # as v1..v34 does for the nodes 0..33
        if not _counts_up(list(numberings[-1])):
            _warn("no label names a node, so their numbers are read as our vertices 1, 2, ...")
        return _from_one(numbers)
    are_row_numbers = numbers == sorted(numbers) and not _names_a_vertex(respelled, numberings)
    if _are_bare(labels) and not are_row_numbers:
        return _numbered(respelled, numberings, remedy)  # which names one that is no vertex
    return []


def _from_one(numbers: list[int]) -> list[int]:
    """Numbers that count from 0 or from 1, as numbers that count from 1."""
    shift = 1 - min(numbers)
    return [number + shift for number in numbers]


# ---- Checking a coloring -------------------------------------------------------------
#
# The checkers judge the solvers, so they call nothing that a solver defines. Our search
# for prices borrows `split_table` from them; the tests compare that with enumeration.


@dataclass(frozen=True)
class Verdict:
    """What the checker found. It is true if the coloring is proper and has the claimed sum."""

    proper: bool  # each vertex has exactly one color, and no edge is in conflict
    sum: int
    colors: int
    conflicts: list[tuple[int, int]]
    missing: list[int]  # vertices with no color
    multicolored: list[int]  # vertices with several, which only bits can express
    renumbered_sum: int  # the sum if the largest class had color 1, the next color 2, ...
    shifted: bool  # the colors counted from 0, and each was raised by 1
    claimed_sum: int | None

    def __bool__(self) -> bool:
        return self.proper and self.claimed_sum in (None, self.sum)


def _judge(G: Graph, given: list[tuple[int, int]], claimed_sum: int | None) -> Verdict:
    """The verdict on a list of (vertex, color) assignments."""
    shifted = any(p == 0 for _, p in given)
    colors_of: dict[int, set[int]] = {i: set() for i in range(1, G.n + 1)}
    for i, p in given:
        colors_of[i].add(p + 1 if shifted else p)
    edges = zip(*G.edges.T.tolist(), strict=True)
    conflicts = [(i, j) for i, j in edges if not colors_of[i].isdisjoint(colors_of[j])]
    missing = [i for i, colors in colors_of.items() if not colors]
    multicolored = [i for i, colors in colors_of.items() if len(colors) > 1]
    sizes = Counter(p for colors in colors_of.values() for p in colors)
    return Verdict(
        proper=not (conflicts or missing or multicolored),
        sum=sum(p * size for p, size in sizes.items()),
        colors=len(sizes),
        conflicts=conflicts,
        missing=missing,
        multicolored=multicolored,
        renumbered_sum=sum(p * size for p, (_, size) in enumerate(sizes.most_common(), 1)),
        shifted=shifted,
        claimed_sum=None if claimed_sum is None else _whole("the claimed sum", claimed_sum, 0),
    )


_Judge = Callable[[list[int]], Verdict]  # is told the vertex of each row


def _judge_by_labels(
    labels: list[Hashable], vertices: list[int], nodes: _Numbering, judge: _Judge
) -> Verdict:
    """The verdict if the labels stand for these vertices, and a warning if that is in doubt.

    On the nodes "2", "1", "3", the labels 1, 2, 3 may be the nodes or our vertex numbers.
    """
    verdict = judge(vertices)
    if set(labels) <= nodes.keys() and not _counts_up(labels):
        return verdict  # they are the very nodes
    numbers = _numbers_in(labels)
    vertex_of = {str(node): i for node, i in nodes.items()}
    if not _counts_up(numbers) or set(map(str, numbers)) != vertex_of.keys():
        return verdict
    as_nodes = [vertex_of[str(number)] for number in numbers]
    as_vertices = _from_one(numbers)
    if as_nodes != as_vertices and judge(as_nodes) != judge(as_vertices):
        chosen = "nodes" if vertices == as_nodes else "vertex numbers"
        _warn(
            "the labels may be the graph's nodes or our vertex numbers, and the verdicts differ; "
            f"we read them as {chosen}. Use the nodes themselves as labels, or pass a list"
        )
    return verdict


def _judge_by_row_numbers(table: Labelled, numberings: list[_Numbering], judge: _Judge) -> Verdict:
    """The index 0, 2, 1 may name vertices, or be the old row numbers that a sort left behind."""
    labels = list(table.axes[0])
    by_position = _numbering(range(len(labels)))
    by_label = _numbered(labels, [*numberings, by_position])
    in_order = list(by_position.values())
    verdict = judge(by_label)
    index_has_name = getattr(table.axes[0], "name", None) is not None  # as after set_index
    if index_has_name or by_label == in_order or verdict == judge(in_order):
        return verdict
    doubt = f"the index may be old row numbers, and the order gives another verdict{_IF_AN_INDEX}"
    # A frame's column has a name. pd.Series(a_dict) has none, and no old rows either.
    may_be_from_dict = getattr(table, "name", "") is None
    are_vertices = all(_names_a_vertex([label], numberings) for label in labels)
    _require(may_be_from_dict and are_vertices, doubt)
    _warn(f"read by its labels, but {doubt}")
    return verdict


def _judge_table(table: Labelled, numberings: list[_Numbering], judge: _Judge) -> Verdict:
    """The verdict on a pandas table. Each of the `numberings` maps labels to vertices."""
    labels = list(table.axes[0])
    if set(labels) == set(range(len(labels))):
        return _judge_by_row_numbers(table, numberings, judge)
    vertices = _vertices_named(labels, numberings, _IF_AN_INDEX)
    if vertices:
        return _judge_by_labels(labels, vertices, numberings[-1], judge)
    _check_several_numbers(labels)
    doubts = _doubts_about_names(labels)
    _warn(*doubts or ["no label names a vertex, so the rows are read in order"])
    return judge(list(range(1, len(labels) + 1)))


def _judge_mapping(keys: list[Hashable], numberings: list[_Numbering], judge: _Judge) -> Verdict:
    """The verdict on a dict. Its order means nothing, so each key must stand for a vertex."""
    if _are_bare(keys):
        vertices = _numbered(_respelled(keys, numberings), numberings)
    else:
        vertices = _vertices_named(keys, numberings, "") or _numbered(keys, numberings)
    return _judge_by_labels(keys, vertices, numberings[-1], judge)


def check_bits(G: GraphLike, x: _BitsLike, claimed_sum: int | None = None) -> Verdict:
    """Judge n·k bits: a string, a list, an array, or a mapping from position to bit."""
    graph = _graph_for(G, x)

    def judge(bits: object, vertices: Sequence[int] = range(1, graph.n + 1)) -> Verdict:
        ones = np.argwhere(_bit_array(bits, graph.n)).tolist()
        return _judge(graph, [(vertices[row], column + 1) for row, column in ones], claimed_sum)

    if isinstance(x, Sparse):
        return judge(x.tocoo().toarray())
    if isinstance(x, Mapping):
        _require(set(x) == set(range(len(x))), _NOT_POSITIONS + "[x[name] for name in names]")
        return judge([x[s] for s in range(len(x))])
    if not isinstance(x, Labelled):
        return judge(x)
    bits = x.to_numpy()
    if bits.ndim == 1:
        numbers = _numbers_that_count(list(x.axes[0]))
        places = _numbering(sorted(numbers) or range(len(bits)))
        return _judge_table(x, [places], lambda at: judge(_sorted_by(list(bits), at)))
    doubts: list[str] = []
    blocks = bits[:, _color_order(list(x.axes[1]), graph.n, doubts)]
    _warn(*doubts)
    return _judge_table(x, _numberings(G, graph), partial(judge, blocks))


def _doubts_about_positions(colors: Sequence[Any], n: int) -> list[str]:
    """The positions of the 1 bits would pass on any graph, as n different colors."""
    given = [p for p in colors if p is not None]
    if len(given) < 2 or given != sorted(set(given)) or given[-1] + (0 in given) <= n:
        return []
    return [f"the colors rise to above n = {n}; if they are the positions of bits, give all bits"]


def _judge_colors(
    G: Graph, colors: Sequence[object], claimed_sum: int | None = None, vertices: Sequence[int] = ()
) -> Verdict:
    """The verdict on a string of bits, or on the colors of these vertices or of 1, 2, ..."""
    if isinstance(colors, str):
        return check_bits(G, colors, claimed_sum)
    _require(len(colors) <= G.n, f"{len(colors)} colors for {G.n} vertices")
    pairs = zip(vertices or range(1, len(colors) + 1), colors, strict=True)
    given = [(i, _whole(f"vertex {i}'s color", p, 0)) for i, p in pairs if p is not None]
    return _judge(G, given, claimed_sum)


def check_coloring(G: GraphLike, coloring: _Colors, claimed_sum: int | None = None) -> Verdict:
    """Judge the colors of vertex 1, 2, ..., a mapping from vertex to color, or a bit string."""
    if isinstance(coloring, str):
        return check_bits(G, coloring, claimed_sum)
    graph = as_graph(G) if isinstance(coloring, Mapping) else _graph_for(G, coloring)
    is_list = np.iterable(coloring) and not isinstance(coloring, set | frozenset | bytes)
    _require(is_list, "a coloring is a list, an array, a mapping or a string of bits")
    colors = list(coloring.values() if isinstance(coloring, Mapping) else coloring)
    advice = _how_to_get_bits(colors)
    _require(not advice, "; ".join(["these are neither colors nor bits", *advice]))
    judge = partial(_judge_colors, graph, colors, claimed_sum)
    if isinstance(coloring, Mapping):
        return _judge_mapping(list(coloring), _numberings(G, graph), judge)
    if isinstance(coloring, Labelled):
        column = "frame.set_index('vertex')['color']"
        _require(len(coloring.axes) == 1, f"a DataFrame is no coloring; pass a column: {column}")
        verdict = _judge_table(coloring, _numberings(G, graph), judge)
    else:
        verdict = judge()
    _warn(*_doubts_about_positions(colors, graph.n))
    return verdict


# ---- Checking a certificate: cliques or prices ---------------------------------------
#
# From here on, a set of vertices is often an integer: bit v is 1 if v is in the set.

MAX_PRICED = 2_000  # vertices
MAX_TABLE_STEPS = 6_000_000  # of `split_table`: 40 for each row, and 1 for each vertex walked
MAX_TABLE_CELLS = 10_000_000  # rows of that table × colors


class _TooCostly(InputError):
    """Prices that may well be right, but are past our limits."""


def _bit_sets(table: Booleans) -> list[int]:
    """Each row of a boolean table as a set."""
    rows = np.packbits(table, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def _members(vertices: int) -> Iterator[int]:
    while vertices:
        lowest = vertices & -vertices
        yield lowest.bit_length() - 1
        vertices ^= lowest


def check_cliques(G: GraphLike, cliques: Iterable[Iterable[int]]) -> int:
    """The lower bound on Σ(G) that a partition into cliques proves; InputError if it is none.

    The s vertices of a clique all differ in color, so they cost at least 1 + 2 + ... + s.
    """
    G = as_graph(G)
    try:
        parts = [sorted(_whole("a vertex", i, 1, G.n) for i in clique) for clique in cliques]
    except TypeError:
        raise InputError("the cliques must be lists of vertices") from None
    times = Counter(i for part in parts for i in part)
    for i in range(1, G.n + 1):
        _require(times[i] == 1, f"vertex {i} is in {times[i]} cliques, and must be in one")
    owner = np.zeros(G.n + 1, dtype=int)
    for number, part in enumerate(parts):
        owner[part] = number
    inner = G.edges[owner[G.edges[:, 0]] == owner[G.edges[:, 1]]]
    edges_in = np.bincount(owner[inner[:, 0]], minlength=len(parts))
    for part, edges in zip(parts, edges_in, strict=True):
        _require(edges == math.comb(len(part), 2), f"the vertices {part} are not a clique")
    return sum(len(part) * (len(part) + 1) // 2 for part in parts)


class Prices(TypedDict):
    """A certificate: vertex i has the price π_i = values[i - 1] / scale."""

    scale: int
    values: list[int]


class Split(NamedTuple):
    """How to find the heaviest independent set in a set U, from the rows of three subsets."""

    v: int  # a vertex of U
    apart: int  # the vertices that no path in U joins to v: they are chosen independently
    if_out: int  # the others, without v
    if_in: int  # the others, without v and its neighbors


def _elimination_order(G: Graph, spend: Callable[[int], None]) -> list[int]:
    """Take out a vertex of least degree, join its neighbors to each other, and so on."""
    neighbors = dict(enumerate(_bit_sets(G.joined)))
    order = []
    while neighbors:
        spend(0)  # this work is not counted, but it must look at the clock
        v = min(neighbors, key=lambda v: neighbors[v].bit_count())
        order.append(v)
        near = neighbors.pop(v)
        for u in _members(near):
            neighbors[u] = (neighbors[u] | near) & ~(1 << u | 1 << v)
    return order


def split_table(G: Graph, spend: Callable[[int], None] = lambda steps: None) -> list[Split]:
    """A row for each set that splitting G leads to. Row 0 is the empty set, and the last is G.

    Any order of the vertices gives a true table; this one tends to give a short one.
    """
    _require(G.n <= MAX_PRICED, f"the limit for prices is {MAX_PRICED:,} vertices", _TooCostly)
    order = _elimination_order(G, spend)  # in this function, bit v stands for the vertex order[v]
    neighbors = _bit_sets(G.joined[order][:, order])
    subsets = {0: (0, 0, 0)}
    waiting = [(1 << G.n) - 1]
    total = 0
    while waiting:
        U = waiting.pop()
        if U in subsets:
            continue
        v = U.bit_length() - 1
        apart = U ^ (1 << v)
        frontier = [v]  # a walk from v takes all that it reaches out of `apart`
        steps = 40
        while frontier and apart:
            reached = neighbors[frontier.pop()] & apart
            apart ^= reached
            frontier += _members(reached)
            steps += 1
        if_out = U ^ apart ^ (1 << v)
        subsets[U] = apart, if_out, if_out & ~neighbors[v]
        waiting += subsets[U]
        total += steps
        _require(total <= MAX_TABLE_STEPS, f"the limit is {MAX_TABLE_STEPS:,} steps", _TooCostly)
        spend(steps // 3)
    sets = sorted(subsets)  # a subset is a smaller number, so its row comes earlier
    row = {U: at for at, U in enumerate(sets)}
    table = [Split(0, 0, 0, 0)]
    for U in sets[1:]:
        apart, if_out, if_in = subsets[U]
        table.append(Split(order[U.bit_length() - 1], row[apart], row[if_out], row[if_in]))
    return table


def check_prices(G: GraphLike, prices: Prices | Mapping[str, object]) -> int:
    """The lower bound on Σ(G) that any prices π prove; InputError if they are malformed.

    A coloring's sum is Σ_v π_v - Σ_p Σ_{v in class p} (π_v - p). No class p can take off
    more than the heaviest independent set does, with the weights π_v - p.
    """
    G = as_graph(G)
    scale, values = _checked_prices(prices, G.n)
    table = split_table(G)
    colors = max(values, default=0) // scale  # higher ones have no positive weight
    too_many = f"prices this high would take over {MAX_TABLE_CELLS:,} cells to verify"
    _require(len(table) * colors <= MAX_TABLE_CELLS, too_many, _TooCostly)
    total = sum(values)
    for p in range(1, colors + 1):
        heaviest = [0]
        for v, apart, if_out, if_in in table[1:]:
            with_v = values[v] - p * scale + heaviest[if_in]
            heaviest.append(heaviest[apart] + max(heaviest[if_out], with_v))
        total -= heaviest[-1]
    return (total + scale - 1) // scale  # rounded up, as Σ(G) is whole


def _checked_prices(prices: Mapping[str, object], n: int) -> tuple[int, list[int]]:
    _require(isinstance(prices, Mapping), "the prices must be {'scale': D, 'values': [...]}")
    scale = _whole("the scale of the prices", prices.get("scale"), 1, 10**18)
    values = prices.get("values")
    if isinstance(values, np.ndarray):
        values = values.tolist()
    if not isinstance(values, list | tuple) or len(values) != n:
        raise InputError(f"the values of the prices must be a list of {n} whole numbers")
    return scale, [_whole("a price's value", value, -(10**30), 10**30) for value in values]


# ---- Checking a matrix ---------------------------------------------------------------
#
# Many matrices give one function xᵀQx. They agree in their terms: the coefficient of
# x_s·x_t for s ≤ t, which is Q_st + Q_ts off the diagonal.

MAX_ENUMERATED = 24  # bits
_KEY_BASE = 2**32  # in an array, a term goes by its key: s times this, plus t


def count_terms(G: Graph, k: int) -> int:
    """How many terms xᵀQx has: on the diagonal, within a vertex, and along an edge."""
    k = _widened(k)
    return G.n * k + G.n * math.comb(k, 2) + len(G.edges) * k


def qubo_terms(G: Graph, k: int, S: int) -> Iterator[tuple[int, int, int]]:
    """The terms (s, t, coefficient) of xᵀQx, the diagonal first, without building Q."""
    k, S = _widened(k), _widened(S)
    blocks = [range(u * k, (u + 1) * k) for u in range(G.n)]
    for block in blocks:
        yield from ((s, s, p - S) for p, s in enumerate(block, start=1))
    for block in blocks:
        yield from ((s, t, 2 * S) for s, t in itertools.combinations(block, 2))
    for u, v in G.ends.T:
        yield from zip(blocks[u], blocks[v], itertools.repeat(S))


class Entries(NamedTuple):
    """Someone's Q, as the values at positions (s, t). All other entries are 0."""

    size: int
    values: dict[tuple[int, int], float]


def _in_variable_order(frame: Labelled) -> NDArray[np.integer | np.floating]:
    dense = _numbers("Q", frame.to_numpy())
    doubts: list[str] = []
    ordered = []  # the labels of the rows, and those of the columns
    for axis, labels in enumerate(map(list, frame.axes)):
        order = _variable_order(labels, doubts)
        dense = dense.take(order, axis)
        ordered.append([labels[at] for at in order])
    if ordered[0] != ordered[-1] and set(ordered[0]) == set(ordered[-1]):
        doubts.append("the rows and the columns are read in order, but their labels' orders differ")
    _warn(*dict.fromkeys(doubts))
    return dense


def _as_arrays(Q: object, size: int | None = None) -> tuple[int, NDArray[Any], Floats]:
    """Someone's Q as its size, two rows s, t of positions, and the values there.

    A dense one of another size than `size` gets no entries, as listing them takes long.
    """
    if isinstance(Q, Entries):
        positions = np.array(list(Q.values), dtype=np.int64).reshape(-1, 2).T
        return Q.size, positions, np.array(list(Q.values.values()), dtype=float)
    if isinstance(Q, Model):
        Q = Q.to_qubo()
    if isinstance(Q, tuple) and len(Q) == 2 and isinstance(Q[1], Real):
        Q = Q[0]  # the other is a constant, such as m, and no part of Q
    if isinstance(Q, Sparse):
        coo = Q.tocoo().tocsr().tocoo()  # on the way, repeated entries are added up
        kept = coo.data != 0  # scipy may store far more zeros than other values
        positions = np.array([coo.row[kept], coo.col[kept]])
        shape, values = coo.shape, coo.data[kept]
    elif isinstance(Q, Mapping):
        pairs = all(isinstance(key, tuple) and len(key) == 2 for key in Q)
        _require(Q and pairs, "Q must map pairs (s, t) to numbers")
        counted = all(isinstance(s, int | np.integer) and s >= 0 for key in Q for s in key)
        _require(counted, _NOT_POSITIONS + "bqm.relabel_variables({name: s, ...})")
        positions, values = np.array(list(Q), dtype=object).T, list(Q.values())
        shape = (int(positions.max()) + 1,) * 2
    else:
        dense = _in_variable_order(Q) if isinstance(Q, Labelled) else _numbers("Q", Q)
        if size is not None and dense.ndim == 2 and dense.shape[0] == dense.shape[1] != size:
            return _as_arrays(Entries(len(dense), {}))
        shape, positions, values = dense.shape, np.argwhere(dense).T, dense[dense != 0]
    _require(len(shape) == 2 and shape[0] == shape[1], f"Q has shape {shape} and is not square")
    values = _numbers("Q", values).astype(float, copy=False)
    _require(values.ndim == 1, "each entry of Q must be one number")
    return shape[0], positions, values


def _keys(s: NDArray[Any], t: NDArray[Any]) -> Integers:
    """One number for the term of each s and t. The keys rise as the pairs s ≤ t do."""
    keys: Integers = np.minimum(s, t).astype(np.int64)
    keys *= _KEY_BASE  # in place, as there can be many
    keys += np.maximum(s, t).astype(np.int64)
    return keys.ravel()


def _our_terms(G: Graph, k: int, S: int) -> Iterator[tuple[str, Integers, Integers]]:
    """`qubo_terms` on arrays: each kind of term, with its rising keys and their coefficients."""
    blocks = np.arange(G.n * k).reshape(G.n, k)
    colors = blocks.ravel() % k + 1
    yield "diagonal", _keys(blocks, blocks), colors - S
    lower, higher = np.triu_indices(k if G.n else 0, 1)  # each pair of colors
    keys = _keys(blocks[:, lower], blocks[:, higher])
    yield "same vertex", keys, np.full(len(keys), 2 * S)
    u, v = G.ends
    keys = np.sort(_keys(blocks[u], blocks[v]))
    yield "edge", keys, np.full(len(keys), S)


def _side_by_side(
    G: Graph, k: int, S: int, their_keys: Integers, values: Floats
) -> Iterator[tuple[str, Integers, Integers, NDArray[Any]]]:
    """For each kind of term: the rising keys, the coefficients of Q, and the sums of `values`."""
    order = np.argsort(their_keys, kind="stable")  # which makes the searches below much faster
    their_keys, values = their_keys[order], values[order]
    is_extra = np.ones(len(values), dtype=bool)
    for kind, keys, expected in _our_terms(G, k, S):
        term = np.searchsorted(keys, their_keys)  # of each entry, if it is of this kind
        is_of_kind = np.append(keys, -1)[term] == their_keys
        is_extra &= ~is_of_kind
        yield kind, keys, expected, np.bincount(term[is_of_kind], values[is_of_kind], len(keys))
    keys, term = np.unique(their_keys[is_extra], return_inverse=True)
    yield "should be zero", keys, np.zeros_like(keys), np.bincount(term, values[is_extra])


@dataclass(frozen=True)
class Difference:
    """A term that differs, named by its two variables as (vertex, color)."""

    kind: str
    first: tuple[int, int]
    second: tuple[int, int]
    expected: float
    found: float


@dataclass(frozen=True)
class Comparison:
    """How a matrix differs from Q. It is true if both give the same function."""

    equal: bool
    expected_size: int
    found_size: int
    counts: dict[str, int] = field(default_factory=dict)  # differing terms of each kind
    factors: dict[str, float] = field(default_factory=dict)  # found/expected, if all agree
    differences: list[Difference] = field(default_factory=list)  # the first ten

    def __bool__(self) -> bool:
        return self.equal


def check_qubo(G: GraphLike, k: int, S: int, Q: object) -> Comparison:
    """Compare someone's matrix with Q, term by term. Symmetric and triangular forms are equal."""
    G = _graph_for(G, answer=None)
    k = _checked_k(G, k)
    S = _whole("S", S, 1, 2**51)
    size, positions, values = _as_arrays(Q, G.n * k)
    if size != G.n * k:
        return Comparison(False, G.n * k, size)
    _require(count_terms(G, k) <= 2 * MAX_EDGES, f"Q has over {2 * MAX_EDGES:,} terms")
    counts, factors, differences = {}, {}, []
    for kind, keys, expected, found in _side_by_side(G, k, S, _keys(*positions), values):
        wrong = np.flatnonzero(found != expected)
        counts[kind] = len(wrong)
        ratios = found[expected != 0] / expected[expected != 0]
        if len(ratios) and ratios[0] != 1 and (ratios == ratios[0]).all():
            factors[kind] = float(ratios[0])
        for at in wrong[:10]:
            s, t = divmod(int(keys[at]), _KEY_BASE)
            coefficients = float(expected[at]), float(found[at])
            differences.append(Difference(kind, variable(s, k), variable(t, k), *coefficients))
    differences.sort(key=lambda term: (term.first, term.second))
    return Comparison(not differences, size, size, counts, factors, differences[:10])


def minimize_qubo(G: GraphLike, k: int, S: int) -> tuple[int, NDArray[np.int8]]:
    """The least xᵀQx and all x that reach it, found by trying each of the 2^(n·k) vectors."""
    G = as_graph(G)
    size = G.n * _whole("k", k, 1)
    _require(size <= MAX_ENUMERATED, f"n*k = {size}, and enumeration's limit is {MAX_ENUMERATED}")
    Q, _ = qubo_matrix(G, k, S)
    half = size // 2  # x = (y, z), and the table has a row for each y, a column for each z
    y = np.array(list(itertools.product((0, 1), repeat=half)), np.int8)
    z = np.array(list(itertools.product((0, 1), repeat=size - half)), np.int8)
    table = 2 * y @ Q[:half, half:] @ z.T
    table += (y @ Q[:half, :half] * y).sum(axis=1)[:, None]
    table += (z @ Q[half:, half:] * z).sum(axis=1)
    rows, columns = np.nonzero(table == table.min())
    return int(table.min()), np.hstack([y[rows], z[columns]])


# ---- What the searches share ---------------------------------------------------------
#
# A search is a generator: it yields what it finds, and its budget stops it.

MAX_SEARCHED = 12_000  # vertices; the searches keep n×n tables
BOUND_STEPS = 3e6  # for the bound from cliques


class _Spent(Exception):
    """The budget has run out."""


@dataclass
class Budget:
    """How far a search may go. Steps are counted, not timed; one is roughly a microsecond.

    The formulas given to `spend` are fitted running times. They only decide when to stop.
    """

    steps: float = math.inf
    deadline: float = math.inf  # on the clock of time.monotonic
    watch: Callable[[Budget], None] | None = None  # called now and then; may raise _Spent
    used: float = 0
    next_watch: float = 0

    def spend(self, steps: float) -> None:
        """Count some work, and end the search if that was the last."""
        self.used += steps
        if self.used > self.steps or time.monotonic() > self.deadline:
            raise _Spent
        if self.watch and self.used >= self.next_watch:
            self.next_watch = self.used + 5_000
            self.watch(self)

    def expect(self, steps: float) -> None:
        """End the search now if so much work, which is of use only whole, would not fit."""
        if self.used + steps > self.steps or time.monotonic() + steps / 1e6 > self.deadline:
            raise _Spent


def _require_searchable(G: Graph) -> None:
    _require(G.n <= MAX_SEARCHED, f"{G.n:,} vertices, and the limit to solve is {MAX_SEARCHED:,}")


def _greedy_classes(compatible: list[int], left: int) -> Iterator[int]:
    """Split a set into classes of mutually compatible vertices, lowest vertex first.

    These are independent sets if non-neighbors are compatible, and cliques if neighbors are.
    """
    while left:
        members, candidates = 0, left
        while candidates:
            lowest = candidates & -candidates
            members |= lowest
            candidates = (candidates ^ lowest) & compatible[lowest.bit_length() - 1]
        left ^= members
        yield members


def _coloring_of(classes: Iterable[int], n: int) -> Integers:
    """The coloring that gives 1 to the largest class, 2 to the next, and so on."""
    c = [0] * n
    for p, members in enumerate(sorted(classes, key=int.bit_count, reverse=True), start=1):
        for v in _members(members):
            c[v] = p
    return np.array(c, dtype=int)


def greedy(joined: Booleans, priority: Integers | Floats) -> Coloring:
    """A proper coloring: by rising priority, each vertex joins the first class it can.

    If the priority is a proper coloring, the sum does not rise. If it is an improper
    one, this is a repair.
    """
    n, order = len(joined), np.argsort(priority, kind="stable")
    compatible = [~neighbors for neighbors in _bit_sets(joined.take(order, 1))]
    classes = _greedy_classes([compatible[v] for v in order], (1 << n) - 1)
    return _coloring_of(classes, n)[np.argsort(order)]


def _pieces(count: int, a: Integers, b: Integers) -> Integers:
    """For each of `count` points, the lowest one that the links from a to b connect it with."""
    piece = np.arange(count)
    while len(a):  # union-find, on all links at once
        piece[np.maximum(a, b)] = np.minimum(a, b)
        while (piece[piece] != piece).any():
            piece = piece[piece]
        apart = piece[a] != piece[b]
        a, b = piece[a[apart]], piece[b[apart]]
    return piece


def _induced(G: Graph, vertices: Integers) -> Graph:
    """The graph on some of the vertices, which are given as rising array positions."""
    inside = np.isin(G.ends, vertices).all(axis=0)
    return Graph(len(vertices), np.searchsorted(vertices, G.ends.T[inside]) + 1)


# ---- A lower bound from cliques ------------------------------------------------------


def clique_partitions(G: Graph, budget: Budget) -> Iterator[tuple[int, list[list[int]]]]:
    """Yield ever higher lower bounds on Σ(G), each with its partition into cliques.

    Such a partition is a coloring of the complement graph. We recolor it greedily again
    and again, clique by clique, in a random order that favors the large ones.
    """
    apart, rng, best = ~G.joined, np.random.default_rng(0), -1
    for attempt in range(min(1 + G.n**3 // 12, 3200)):
        if attempt % 400 == 0:  # start afresh: by degree at first, then ever more at random
            priority = -G.degrees * rng.random(G.n) ** (attempt / 2000)
        c = greedy(apart, priority)
        sizes = np.bincount(c, minlength=1)
        if (bound := int(sizes @ (sizes + 1)) // 2) > best:
            best = bound
            yield bound, [(np.flatnonzero(c == p) + 1).tolist() for p in range(1, len(sizes))]
        budget.spend(40 + 1.5 * G.n + G.n**2 / 700)
        weight = sizes * rng.random(len(sizes)) ** rng.uniform(0, 1 + attempt / 1200)
        priority = 1e-9 * rng.random(G.n) - weight[c]
        if attempt % 40 == 39:  # let one vertex lead, which can break up a clique
            priority[rng.integers(G.n)] = -np.inf


def clique_bound(G: GraphLike) -> tuple[int, list[list[int]]]:
    """A lower bound on Σ(G) and its certificate, which `check_cliques` verifies."""
    G = as_graph(G)
    _require_searchable(G)
    with suppress(_Spent):
        for found in clique_partitions(G, Budget(BOUND_STEPS)):
            best = found
    return best


# ---- A lower bound from prices -------------------------------------------------------
#
# docs/prices.md derives the bound that a price π_v on each vertex gives. To find good prices, let
# each color p draw an independent set at random, with odds exp(Σ (π_v - p) / T). A vertex that
# is in more than one set on average is too dear, and one that is in fewer is too cheap.

Priced = tuple["Pricing", Floats]  # a table, and prices for it
SCALE = 2**12  # prices are multiples of 1/SCALE, which floats add exactly

# Each round's length, rate and momentum. Graphs with many colors need a high rate, and on
# sparse ones it can set the prices swinging, so high and low rates take turns.
ROUNDS = (1, 0.3, 0.87), (2, 0.15, 0.93), (5, 0.3, 0.87), (15, 0.1, 0.95)


class Pricing:
    """The table of `split_table` as arrays, for many columns of weights at once."""

    def __init__(self, G: Graph, budget: Budget) -> None:
        self.table = split_table(G, budget.spend)
        heights = [0]
        for _, *subsets in self.table[1:]:
            heights.append(1 + max(heights[row] for row in subsets))
        splits = np.array(self.table)
        levels = [np.flatnonzero(np.equal(heights, h)) for h in range(1, heights[-1] + 1)]
        self.levels = [(rows, *splits[rows].T) for rows in levels]  # each needs only lower ones

    def steps(self, columns: int) -> float:
        """The work of `heaviest`. That of `coverage` is about six times as much."""
        return 9 * len(self.levels) + len(self.table) * (columns + 3) / 200

    def heaviest(self, weights: Floats) -> Floats:
        """For each row of the table and column of weights, the heaviest independent set."""
        best = np.zeros((len(self.table), weights.shape[1]))
        for rows, v, apart, if_out, if_in in self.levels:
            with_v = weights.take(v, 0) + best.take(if_in, 0)
            best[rows] = best.take(apart, 0) + np.maximum(best.take(if_out, 0), with_v)
        return best

    def coverage(self, weights: Floats) -> Floats:
        """How often each vertex is drawn, if each column draws a set with odds exp(weight)."""
        # Upwards: `heaviest`, with the logarithm of the summed odds in place of the maximum
        log_odds = np.zeros((len(self.table), weights.shape[1]))
        chances = []  # that v is in the set, once its row is reached
        for rows, v, apart, if_out, if_in in self.levels:
            with_v = weights.take(v, 0) + log_odds.take(if_in, 0)
            lead = log_odds.take(if_out, 0) - with_v
            chance = 1 / (1 + np.exp(np.minimum(np.maximum(lead, -50), 50)))
            either = with_v + np.maximum(lead, 0) - np.log(np.maximum(chance, 1 - chance))
            log_odds[rows] = log_odds.take(apart, 0) + either
            chances.append(chance)
        # Downwards: the chance that the draw reaches each row
        reach = np.zeros_like(log_odds)
        reach[-1] = 1
        cells = np.arange(reach.size).reshape(reach.shape)  # add.at is fastest on flat arrays
        covered = np.zeros(len(weights))
        for rows, v, apart, if_out, if_in in reversed(self.levels):
            here = reach.take(rows, 0)
            taken = here * chances.pop()
            np.add.at(covered, v, taken.sum(axis=1))
            for subset, chance in (apart, here), (if_out, here - taken), (if_in, taken):
                np.add.at(reach.ravel(), cells.take(subset, 0).ravel(), chance.ravel())
        return covered

    def bound(self, prices: Floats) -> float:
        """What `check_prices` gives, before it rounds up."""
        colors = np.arange(1, max(prices.max(), 2))
        return float(prices.sum() - self.heaviest(prices[:, None] - colors)[-1].sum())

    def cooled(
        self, prices: Floats, k: int, Ts: Floats, rate: float, momentum: float, budget: Budget
    ) -> Floats:
        """Better prices for k colors, after one step at each temperature."""
        steps = 6 * self.steps(k)
        budget.expect(len(Ts) * steps)
        velocity = np.zeros(len(prices))
        for T in Ts:
            budget.spend(steps)
            covered = self.coverage((prices[:, None] - np.arange(1, k + 1)) / T)
            excess = np.log(covered.clip(0.05, 20))
            velocity = momentum * velocity - rate * excess
            prices = np.minimum(prices + T * velocity, k + 1)  # later colors stay empty
        return np.round(prices * SCALE) / SCALE


def price_rounds(pricing: Pricing, c: Coloring, budget: Budget) -> Iterator[tuple[float, Floats]]:
    """Yield a bound and its prices after ever longer coolings, while it seems to be rising."""
    k = int(c.max()) + 1  # one more than the good coloring c has
    _require(len(pricing.table) * k <= MAX_TABLE_CELLS / 3, "too little memory", _TooCostly)
    prices: Floats = c + 0.5
    previous = -math.inf
    for length, rate, momentum in ROUNDS:
        Ts = np.geomspace(k / 5 / length**2, 0.01 / length, 160 * length)
        prices = pricing.cooled(prices, k, Ts, rate, momentum, budget)
        bound = pricing.bound(prices)
        yield bound, prices
        if bound + abs(bound - previous) / 2 <= math.ceil(bound):
            return
        previous = bound


def _priced_try(G: Graph, priced: Priced, noise: float, rng: Random, budget: Budget) -> Coloring:
    """Color by prices: make the heaviest set the first class, mend the others, and so on."""
    pricing, prices = priced
    k = math.ceil(prices.max())
    budget.expect(50 * k * pricing.steps(k))
    c = np.zeros(G.n, dtype=np.int64)
    left = np.arange(G.n)
    while True:
        weights = np.maximum(prices - 1, 0.01) + noise * rng.random(len(left))  # decides near-ties
        taken = pricing.coverage(1e9 * weights[:, None]) > 0.75  # so cold that the heaviest wins
        c[left[taken]] = c.max() + 1
        left, prices = left[~taken], prices[~taken] - 1
        if not len(left):
            return greedy(G.joined, c)
        pricing = Pricing(_induced(G, left), budget)
        Ts = np.geomspace(0.08 + 4 * noise, 0.03, 25)
        prices = pricing.cooled(prices, max(math.ceil(prices.max()), 1), Ts, 0.3, 0.87, budget)


# ---- Exact search --------------------------------------------------------------------
#
# Every vertex pays 1 for each class that is filled while it waits, its own included, so
#
#     Σ(G[U]) = |U| + min Σ(G[U - I])   over the independent sets I of G[U].
#
# In a best coloring each class is maximal among the vertices left, or a vertex could
# move down; and sizes never rise, or two colors could be swapped. We try only those.
# A cost is a pair (sum, colors), so the least one gives Σ(G) and the strength s(G).
# docs/prices.md shows why a set U is explored again only if it is reached more cheaply.

Cost = tuple[int, int]


def least_cost(clique_sizes: list[int], largest: int) -> Cost:
    """Lower bounds on the sum and the colors of disjoint cliques, if no class exceeds `largest`.

    A class holds at most one vertex of each clique, so p classes reach at most
    Σ min(size, p) vertices, and at most p·largest. Each of the others pays 1 more.
    """
    vertices = sum(clique_sizes)
    total = colors = reach = 0
    while (waiting := vertices - min(reach, colors * largest)) > 0:
        clique_sizes = [size for size in clique_sizes if size > colors]
        total += waiting
        colors += 1
        reach += len(clique_sizes)
    return total, colors


def maximal_sets(
    neighbors: list[int], U: int, worthwhile: Callable[[int], bool], budget: Budget
) -> Iterator[int]:
    """The maximal independent sets of G[U] whose size is `worthwhile`, by Bron-Kerbosch.

    If a size is worthwhile, each larger one must be too.
    """
    stack = [(0, U, 0)]  # the set, what may join it, and what was tried in an earlier branch
    while stack:
        I, free, tried = stack.pop()
        budget.spend(4 + (free | tried).bit_count() * (0.6 + len(neighbors) / 1500))
        clique_count = sum(1 for _ in _greedy_classes(neighbors, free))  # each gives one at most
        if not worthwhile(I.bit_count() + clique_count):
            continue
        if not free | tried:
            yield I
            continue
        # A maximal set holds the pivot or one of its neighbors.
        options = (free & (neighbors[v] | 1 << v) for v in _members(free | tried))
        branches = []
        for v in _members(min(options, key=int.bit_count)):
            free ^= 1 << v
            branches.append((I | 1 << v, free & ~neighbors[v], tried & ~neighbors[v]))
            tried |= 1 << v
        stack += reversed(branches)


def priced_sets(
    neighbors: list[int], U: int, p: int, priced: Priced, most: int, budget: Budget
) -> Iterator[int]:
    """The maximal independent sets that can be class p, if Σ(G[U]) is to be at most `most`.

    The price bound counts on the heaviest set for each color. So it rises by as much as
    class p is lighter than that, and only the slack between it and `most` is there to lose.
    """
    pricing, prices = priced
    members = list(_members(U))
    worth = np.zeros(len(prices))
    worth[members] = prices[members] - (p - 1)  # U has paid for p - 1 colors already
    colors = np.arange(1, max(worth.max(), 2))
    budget.spend(30 + pricing.steps(len(colors)))
    best = pricing.heaviest(worth[:, None] - colors)
    bound = worth.sum() - best[-1].sum()
    heaviest = best[:, 0].copy()  # for color p
    del best  # or each level of the search would hold on to one
    # As in `maximal_sets`; then the rows still to be decided, and the slack that is left.
    # `free` is always the part of U in the sets of these rows, which no edge joins.
    stack = [(0, U, 0, [len(heaviest) - 1], most - bound)]
    while stack:
        I, free, tried, rows, slack = stack.pop()
        if slack < 0 or not all(neighbors[u] & free for u in _members(tried)):
            continue
        if not free:
            yield I
            continue
        row = rows.pop()
        v, apart, if_out, if_in = pricing.table[row]
        while not (row and free >> v & 1):  # pass over empty sets, and vertices outside U
            rows += filter(None, (apart, if_out))
            row = rows.pop()
            v, apart, if_out, if_in = pricing.table[row]
        budget.spend(9)
        free ^= 1 << v
        slack -= heaviest[row] - heaviest[apart]
        stack.append((I, free, tried | 1 << v, [*rows, apart, if_out], slack + heaviest[if_out]))
        slack += worth[v] - 1 + heaviest[if_in]
        far = ~neighbors[v]
        stack.append((I | 1 << v, free & far, tried & far, [*rows, apart, if_in], slack))


def exact_search(
    G: Graph, best: Cost, budget: Budget, priced: Priced | None = None
) -> Iterator[Coloring]:
    """Yield ever cheaper colorings below the cost `best`. If it ends, none beats the last."""
    neighbors = _bit_sets(G.joined)
    cheapest: dict[int, Cost] = {}  # the least cost at which each U was reached
    Node = tuple[tuple[int, ...], int, int]  # the classes, the rest U, what all have paid so far

    def children(classes: tuple[int, ...], U: int, paid: int) -> Iterator[Node]:
        largest = (classes[-1] if classes else U).bit_count()
        clique_sizes = [clique.bit_count() for clique in _greedy_classes(neighbors, U)]
        bound = cache(partial(least_cost, clique_sizes))
        budget.spend(10 + U.bit_count() / 2)

        def worthwhile(size: int) -> bool:
            total, colors = bound(min(size, largest))
            return (paid + total, len(classes) + colors) < best

        if not worthwhile(largest):
            return
        if priced:
            may_tie = len(classes) + bound(largest)[1] < best[1]  # and win by fewer colors
            most = best[0] - paid if may_tie else best[0] - paid - 1
            sets = priced_sets(neighbors, U, len(classes) + 1, priced, most, budget)
        else:
            sets = maximal_sets(neighbors, U, worthwhile, budget)
        for I in sets:
            if I.bit_count() <= largest:
                yield (*classes, I), U ^ I, paid + U.bit_count()

    stack: list[Iterator[Node]] = [iter([((), (1 << G.n) - 1, 0)])]
    while stack:
        if (node := next(stack[-1], None)) is None:
            stack.pop()
            continue
        classes, U, paid = node
        cost = paid, len(classes)
        if U and (U not in cheapest or cost < cheapest[U]):
            if len(cheapest) * (G.n + 1500) < 2e9:  # some 300 MB; forgetting only costs time
                cheapest[U] = cost
            stack.append(children(classes, U, paid))
        elif not U and cost < best:
            best = cost
            yield _coloring_of(classes, G.n)


# ---- Annealing -----------------------------------------------------------------------
#
# Our search improves one coloring by two moves, `extract` and `cool`; docs/performance.md
# says what each is for. The constants were tuned on Table 1, and are the same for every graph.


def large_sets(joined: Booleans, moves: int, rng: Random, budget: Budget) -> Booleans:
    """Many independent sets of the largest size found, as boolean rows, by tabu search.

    Each of up to 64 walkers picks the outside vertex with the fewest neighbors inside,
    evicts one of these for a while, and takes the vertex in if that was the only one.
    """
    n = len(joined)
    shape = min(64, 2 + 32_000 // n), n
    walker, inside = np.arange(shape[0]), np.zeros(shape, dtype=bool)
    blockers = np.zeros(shape, dtype=np.float32)  # each vertex's neighbors inside
    barred_until = np.zeros(shape, dtype=np.int32)
    noise = rng.random((shape[0] + 256, n), dtype=np.float32)  # breaks ties
    largest, found = 0, dict[bytes, None]()
    for t in range(moves):
        budget.spend(70 + inside.size / 300)
        # Pick v
        score = blockers + noise[rng.integers(256) :][: len(walker)]
        score += (barred_until > t) * np.float32(n)
        v = score.argmin(axis=1)
        # Evict u, and bar it for some moves, or the walker would go straight back
        blocked = np.flatnonzero(blockers[walker, v])
        u = (inside & joined[v]).argmax(axis=1)[blocked]
        inside[blocked, u] = False
        barred_until[blocked, u] = t + rng.integers(2, 22, len(blocked))
        blockers[blocked] -= joined[u]
        # Take v in. It cannot be picked while it is inside.
        free = np.flatnonzero((blockers[walker, v] == 0) & ~inside[walker, v])
        inside[free, v[free]], barred_until[free, v[free]] = True, moves
        blockers[free] += joined[v[free]]
        # Record the largest sets, but no more than `extract` can compare in pairs
        sizes = inside.view(np.uint8).sum(axis=1, dtype=np.uint16)
        if sizes.max() > largest:
            largest, found = sizes.max(), {}
        if len(found) < min(2000, 1e6 / n):
            found.update(dict.fromkeys(row.tobytes() for row in inside[sizes == largest]))
    return np.frombuffer(b"".join(found), dtype=bool).reshape(-1, n)


def extract(
    joined: Booleans, c: Coloring, left: Integers, effort: float, rng: Random, budget: Budget
) -> Integers:
    """Recolor the vertices `left` by taking out as many disjoint large sets as possible, in turn.

    The idea is Wu and Hao's EXSCOL (2012). Disjoint sets are an independent set in the
    graph of overlaps, so `large_sets` finds those too.
    """
    c, p = c.copy(), c.max()  # new classes come after those that stay
    while len(left):
        rest = joined[left][:, left]
        sets = large_sets(rest, math.ceil(effort * len(left)), rng, budget)
        overlap = sets.astype(np.float32) @ sets.T.astype(np.float32) > 0
        np.fill_diagonal(overlap, False)
        packings = large_sets(overlap, math.ceil(effort * min(len(sets), len(left))), rng, budget)
        edges_removed = packings @ (sets @ rest.sum(axis=1))  # a sparse rest has larger sets
        chosen = sets[packings[edges_removed.argmax()]]
        for members in chosen:
            c[left[members]] = p = p + 1
        left = left[~chosen.any(axis=0)]
    return greedy(joined, greedy(joined, c))  # sort the classes by size, then fill the first


def kempe_swaps(G: Graph, X: Integers, k: int, T: Floats, rng: Random) -> Integers:
    """Pair the colors at random, and offer each two-colored connected piece a swap of colors.

    Such a piece is a Kempe chain, and its swap keeps the number of conflicts. X has a
    coloring in each column, at temperature T.
    """
    order, mate = rng.permutation(k) + 1, np.zeros(k + 1, dtype=int)
    mate[order] = order[::-1]
    swapped, (u, v), copies = mate[X], G.ends, X.shape[1]
    pair = np.minimum(X, swapped).astype(np.int16)  # a pair is named by its lower color
    edge, column = np.divmod(np.flatnonzero(pair.take(u, 0) == pair.take(v, 0)), copies)
    a, b = u[edge] * copies + column, v[edge] * copies + column  # links between cells of X
    piece = _pieces(X.size, a, b)
    change = np.bincount(piece, (swapped - X).ravel(), X.size).reshape(X.shape)
    accepted = change < T * rng.logistic(size=X.shape)  # with odds exp(-change / T)
    return np.where(accepted.ravel()[piece].reshape(X.shape), swapped, X)


def renumber(X: Integers, k: int) -> Integers:
    """Give color 1 to the largest class in each column of X, color 2 to the next, and so on."""
    cell = X - 1 + k * np.arange(X.shape[1])
    sizes = np.bincount(cell.ravel(), minlength=X.shape[1] * k).reshape(-1, k)
    rank = np.argsort(np.argsort(-sizes, kind="stable"))
    return np.asarray(rank.ravel()[cell] + 1)


def _sweeper(
    G: Graph, c: Coloring, k: int, copies: int, rng: Random
) -> Callable[[Integers, Floats], None]:
    """A function that lets each vertex of X draw a color with odds exp(-price / T).

    The price of color p is p, plus S_p for each neighbor that has it. S_p = k - p + 1/2
    is about what it costs to settle that conflict by a move to the last color. Vertices
    of one class of the proper coloring c do not interact, so they draw together.

    A class counts its conflicts in a table of members × copies × colors. Each edge has a
    cell for each copy, and cell + the neighbor's color is the place to count in that table.
    """
    p, (u, v) = np.arange(1, k + 1, dtype=np.float32), np.hstack([G.ends, G.ends[::-1]])
    by_class = np.split(np.argsort(c[u], kind="stable"), np.bincount(c[u], minlength=k).cumsum())
    classes = []
    for color in range(1, k):
        members, edges = np.flatnonzero(c == color), by_class[color]
        row = np.searchsorted(members, u[edges])[:, None] * copies + np.arange(copies)
        classes.append((members, v[edges], row * k - 1))
    noise = rng.gumbel(size=np.bincount(c).max() * copies * k + 2**15).astype(np.float32)

    def sweep(X: Integers, T: Floats) -> None:
        cost, S = p / T[:, None], (k - p + 0.5) / T[:, None]
        starts = rng.integers(2**15, size=len(classes))  # reused noise is cheaper than fresh
        for (members, neighbors, cells), start in zip(classes, starts, strict=True):
            size = len(members) * copies * k
            conflicts = np.bincount((cells + X.take(neighbors, 0)).ravel(), minlength=size)
            price = conflicts.astype(np.float32).reshape(-1, copies, k) * S + cost
            price -= noise[start : start + size].reshape(price.shape)
            X[members] = price.argmin(axis=2) + 1  # with Gumbel noise, argmin is such a draw

    return sweep


def cool(G: Graph, c: Coloring, steps: float, rng: Random, budget: Budget) -> Integers:
    """Anneal up to 8 copies of the proper coloring c; return them as rows, conflicts and all.

    Low colors have high penalties, so they melt last and freeze first. Each copy starts
    at its own temperature: the cool ones rework the last classes, the hot ones all.
    """
    k = int(c.max()) + 1  # one spare color
    copies = int(np.clip(10**6 // (2 * len(G.edges) + G.n * k), 1, 8))
    X, sweep = np.tile(c[:, None], copies), _sweeper(G, c, k, copies, rng)
    steps_per_sweep = 200 + 15 * k + copies * (len(G.edges) / 90 + G.n * (k + 60) / 400)
    hot = k * rng.uniform(0.02, 0.16, copies)  # in proportion to the penalties
    cold = 0.2  # well below 1, the least change in the sum
    for T in np.geomspace(hot, cold, 2 + int(steps / steps_per_sweep), dtype=np.float32):
        budget.spend(steps_per_sweep)
        sweep(X, T)
        X = renumber(kempe_swaps(G, X, k, T, rng), k)
    return X.T


def anneal(G: Graph, best: Coloring, rng: Random, budget: Budget) -> Iterator[Coloring]:
    """Yield `best` and then colorings that are no worse, without end, in ever longer rounds."""
    yield best
    joined, effort, steps = G.joined, 0.5, 200.0 * G.n

    def one_round() -> Iterator[Coloring]:
        nonlocal steps
        for c in cool(G, best, steps, rng, budget):
            yield greedy(joined, c)
        start = budget.used
        yield extract(joined, best, np.arange(G.n), effort, rng, budget)
        for _ in range(6):  # redo the last classes and a few others
            p = np.arange(best.max() + 1)
            redone = (p > rng.integers(best.max())) | (rng.random(len(p)) < 0.2)
            yield extract(joined, best, np.flatnonzero(redone[best]), effort / 2, rng, budget)
        steps = 2.5 * (budget.used - start)  # cooling gets most of the work

    while True:
        for c in one_round():
            if color_sum(c) <= color_sum(best):
                best = c
                yield best
        effort *= 1.3


# ---- Solving: the stages in turn -----------------------------------------------------

Method = Literal["ga", "anneal", "exact"]
Progress = Callable[[str, str], None]  # told a stage's name and its news
Meter = Callable[[str, float | None, int | None], None]  # a stage, its part done, the best sum


@dataclass
class Stage:
    """What one of "ga", "anneal", "bound", "prices", "by_prices" and "exact" achieved."""

    name: str
    sum: int | None = None
    lower_bound: int | None = None
    seconds: float = 0
    cut_short: bool = False  # stopped by its budget or by the user
    too_large: bool = False  # the graph is past our limits for prices


@dataclass
class Result:
    """The outcome of a solve. `coloring` is None only if the GA ran alone and found none."""

    seed: int
    coloring: list[int] | None = None
    found_by: str | None = None  # the stage that produced the coloring
    lower_bound: int = 0  # proved by `cliques`, by `prices`, or by the exact search
    cliques: list[list[int]] = field(default_factory=list)
    stages: dict[str, Stage] = field(default_factory=dict)
    descent: list[Step] = field(default_factory=list)
    prices: Prices | None = None
    fewest_colors: bool = False  # the exact stage has ruled out this sum with fewer colors

    @property
    def sum(self) -> int | None:
        return None if self.coloring is None else sum(self.coloring)

    @property
    def colors(self) -> int | None:
        return None if self.coloring is None else len(set(self.coloring))

    @property
    def optimal(self) -> bool:
        return self.sum == self.lower_bound

    @property
    def strength(self) -> int | None:
        """s(G), once the sum is proved and a clique or the search rules out fewer colors."""
        largest_clique = max(map(len, self.cliques), default=0)
        if self.optimal and (self.fewest_colors or self.colors == largest_clique):
            return self.colors
        return None

    def __repr__(self) -> str:
        found = f"sum {self.sum} with {self.colors} colors by {self.found_by}"
        proof = "proved optimal" if self.optimal else f"lower bound {self.lower_bound}"
        return f"<Result: {'no proper coloring' if self.coloring is None else found}, {proof}>"


def _rank(coloring: Sequence[int] | None) -> tuple[float, int]:
    return (math.inf, 0) if coloring is None else (sum(coloring), len(set(coloring)))


@dataclass
class _Run:
    """One solve. Each stage is a method that goes on until it is done or its budget is spent."""

    G: Graph
    result: Result
    rng: Random  # the annealer's
    parameters: GAParameters = field(default_factory=GAParameters)
    target: int = -1
    end: float = math.inf  # on the clock of time.monotonic
    progress: Progress = lambda stage, news: None
    stop: Callable[[], bool] = lambda: False
    meter: Meter | None = None
    annealed: Coloring | None = None  # where the annealer goes on from
    priced: Priced | None = None
    used: Counter[str] = field(default_factory=Counter)  # steps, by stage

    @cached_property
    def components(self) -> list[Integers]:
        """The vertices of each connected component, the smallest first."""
        piece = _pieces(self.G.n, *self.G.ends)
        return sorted((np.flatnonzero(piece == first) for first in np.unique(piece)), key=len)

    def done(self) -> bool:
        return _rank(self.result.coloring)[0] <= max(self.target, self.result.lower_bound)

    def offer(self, stage: Stage, c: Coloring) -> None:
        if stage.sum is None or color_sum(c) < stage.sum:
            stage.sum = color_sum(c)
            self.progress(stage.name, f"sum {stage.sum}")
        if _rank(c.tolist()) < _rank(self.result.coloring):
            self.result.coloring = c.tolist()
            self.result.found_by = stage.name

    def prove(self, stage: Stage, bound: int) -> None:
        stage.lower_bound = max(stage.lower_bound or 0, bound)
        self.result.lower_bound = max(self.result.lower_bound, bound)

    def ga(self, stage: Stage, budget: Budget) -> None:
        G, records = self.G, self.result.descent
        swaps = self.parameters.mutation_rate * G.n
        per_child = 3 + G.n / 25 + len(G.edges) / 2500 + swaps * (0.35 + G.n / 330)
        per_generation = 200 + self.parameters.population * per_child

        def run(problem: Problem, ga: GAParameters, rng: Random) -> Step:
            """Part I's `run_ga`, but it ends at the target or when the budget is spent."""
            self.progress(stage.name, f"k = {problem.k}")
            for step in genetic_algorithm(problem, ga, rng):
                if step.generations > 1:
                    records.pop()
                records.append(replace(step, population=None, fitness=None))
                if step.proper:
                    self.offer(stage, step.coloring)
                if self.done():
                    break
                budget.spend(per_generation)
            return step

        if per_generation > 1e6:  # on a huge graph, even the first may be too much
            budget.expect(per_generation)
        for _ in k_descent(G, self.parameters, np.random.default_rng(self.result.seed), run):
            if self.done():
                return

    def anneal(self, stage: Stage, budget: Budget) -> None:
        if self.annealed is None:  # never from another stage's coloring: the sum is its own
            self.annealed = greedy(self.G.joined, self.G.degrees)
        for c in anneal(self.G, self.annealed, self.rng, budget):
            self.annealed = c
            self.offer(stage, c)
            if self.done() or color_sum(c) == self.G.n:
                return

    def bound(self, stage: Stage, budget: Budget) -> None:
        for bound, cliques in clique_partitions(self.G, budget):
            self.result.cliques = cliques
            self.prove(stage, bound)
            if self.result.optimal:
                return

    def prices(self, stage: Stage, budget: Budget) -> None:
        pricing = Pricing(self.G, budget)
        for bound, prices in price_rounds(pricing, np.array(self.result.coloring), budget):
            if math.ceil(bound) >= (stage.lower_bound or self.clique_bound()):
                self.priced = pricing, prices
                values = [round(price * SCALE) for price in prices]
                self.result.prices = Prices(scale=SCALE, values=values)
                self.prove(stage, math.ceil(bound))
            if self.done():
                return

    def clique_bound(self) -> int:
        return self.result.stages["bound"].lower_bound or 0

    def by_prices(self, stage: Stage, budget: Budget) -> None:
        for noise in np.linspace(0.001, 0.06, 6):  # an early choice can spoil a try
            if self.done():
                return
            before = budget.used
            c = _priced_try(self.G, cast(Priced, self.priced), noise, self.rng, budget)
            self.offer(stage, c)
            for copy in cool(self.G, c, (budget.used - before) / 8, self.rng, budget):
                self.offer(stage, greedy(self.G.joined, copy))

    def component(self, vertices: Integers, budget: Budget) -> tuple[Graph, Priced | None]:
        """A component as a graph, and its share of the prices."""
        if len(vertices) == self.G.n:
            return self.G, self.priced
        H = _induced(self.G, vertices)
        return H, self.priced and (Pricing(H, budget), self.priced[1][vertices])

    def exact(self, stage: Stage, budget: Budget) -> None:
        """Prove Σ(G), which is the sum over the components, for one after the other."""
        c = np.array(self.result.coloring)
        size = {i: len(clique) for clique in self.result.cliques for i in clique}
        bound = self.clique_bound()
        for vertices in self.components:
            least = sum(size[u + 1] + 1 for u in vertices) // 2  # by the component's cliques
            if self.done() or least == c[vertices].sum():
                continue
            others = bound - least
            H, priced = self.component(vertices, budget)
            if priced:
                least = max(least, math.ceil(priced[0].bound(priced[1])))
            while least < c[vertices].sum() and not self.done():
                # Prices rule out low sums quickly, so with them we try each sum in turn.
                too_much = least + 1 if priced else int(c[vertices].sum())
                better = next(exact_search(H, (too_much, 0), budget, priced), None)
                if better is None:
                    least = too_much
                    self.prove(stage, others + least)
                else:
                    c[vertices] = better
                    self.offer(stage, c)
            bound = others + least
            self.prove(stage, bound)

    def strength(self, stage: Stage, budget: Budget) -> None:
        """With the sum proved, prove s(G), which is the highest strength of a component."""
        c = np.array(self.result.coloring)
        needed = max(map(len, self.result.cliques))  # colors
        for vertices in self.components:
            if c[vertices].max() > needed:
                H, priced = self.component(vertices, budget)
                apart = ~H.joined & ~np.eye(H.n, dtype=bool)
                clique = large_sets(apart, 2 * H.n, self.rng, budget)[0]
                if not apart[clique][:, clique].any():  # a proof does not trust a heuristic
                    needed = max(needed, clique.sum())
                search = exact_search(H, (c[vertices].sum(), c[vertices].max()), budget, priced)
                while c[vertices].max() > needed and (fewer := next(search, None)) is not None:
                    c[vertices] = fewer
                    self.offer(stage, c)
                needed = max(needed, c[vertices].max())
        self.result.fewest_colors = True

    def needs(self, name: str) -> bool:
        """Whether a stage should run now. Even out of time, a result needs a sum and a bound."""
        if name == "strength":
            return self.result.optimal and self.result.strength is None
        is_first_anneal = name == "anneal" and self.annealed is None and not self.done()
        if name in ("ga", "bound") or is_first_anneal:
            return True
        lacks_prices = name == "by_prices" and self.priced is None
        return not (self.done() or time.monotonic() > self.end or self.stop() or lacks_prices)

    def slot(self, work: str, share: float, steps: float) -> None:
        """Run the stage with this name, for at most a share of the time left and so many steps."""
        if not self.needs(work):
            return
        name = "exact" if work == "strength" else work  # the report counts both proofs as one stage
        stage = self.result.stages.setdefault(name, Stage(name))
        start = time.monotonic()
        to_verify = len(self.priced[0].table) * 15e-6 if self.priced else 0  # seconds
        seconds = share * (self.end - start - to_verify)

        def watch(budget: Budget) -> None:
            if self.stop():
                raise _Spent
            if self.meter:
                part = max(budget.used / steps, (time.monotonic() - start) / max(seconds, 1e-9))
                self.meter(name, part or None, self.result.sum)

        budget = Budget(steps, start + seconds, watch)
        self.progress(stage.name, "starting")
        stage.cut_short = False
        try:
            getattr(self, work)(stage, budget)
        except _Spent:
            stage.cut_short = True
        except _TooCostly:  # for prices; the other stages do without
            stage.too_large = True
        stage.seconds += time.monotonic() - start
        self.used[name] += int(budget.used)

    def verified(self) -> Result:
        """Check the coloring and both certificates. The exact search has none."""
        G, result, prices = self.G, self.result, self.result.prices
        checks = [
            result.coloring is None or _judge(G, list(enumerate(result.coloring, 1)), None).proper,
            check_cliques(G, result.cliques) == self.clique_bound(),
            not prices or check_prices(G, prices) == result.stages["prices"].lower_bound,
            result.lower_bound <= _rank(result.coloring)[0],
        ]
        _require(all(checks), "a bug in msc_ubqp: its own answer fails the check", RuntimeError)
        return result


def _follow_plan(run: _Run, method: Method | None, seconds: float) -> None:
    """Run a method's stages, each within a share of the time left and its steps (1e6 take 1 s)."""
    n, endless, is_timed = run.G.n, math.inf, seconds < math.inf
    sizes = [len(vertices) for vertices in run.components]
    is_easy = max(sizes, default=0) <= 60  # with such small components, a proof is likely
    brief = min(60 * (n**2 if method == "anneal" else sum(size**2 for size in sizes)), 1e6)
    long = endless if is_timed else min(1000 * n**2, 20e6)  # a time limit is there to be used
    if method == "ga":
        run.slot("ga", share=0.9, steps=endless if is_timed else 50e6)  # most descents end sooner
        run.slot("bound", share=1, steps=BOUND_STEPS)
    elif method == "anneal":
        run.slot("anneal", share=0.05, steps=brief)  # a first coloring
        run.slot("bound", share=0.15, steps=BOUND_STEPS)  # from cliques; it may end the solve
        run.slot("anneal", share=1, steps=long)
    elif method == "exact":
        run.slot("anneal", share=0.05, steps=brief)
        run.slot("bound", share=0.15, steps=BOUND_STEPS)
        if is_easy:
            run.slot("prices", share=0.12, steps=0.8e6)  # rough prices
            run.slot("exact", share=0.2, steps=1.5e6)  # and a quick try at a proof
        if "prices" not in run.result.stages or run.result.stages["prices"].cut_short:
            run.slot("prices", share=0.7, steps=endless)  # the best prices that we can find
        run.slot("by_prices", share=0.8, steps=20e6)  # a lower sum shortens the proof
        run.slot("anneal", share=0.8, steps=min(500 * n**2, 8e6))
        run.slot("exact", share=0.9, steps=endless)  # the proof
        run.slot("anneal", share=1, steps=long)  # if time was too short for it
    else:  # the default: a little of everything, and then a search for a lower sum
        run.slot("ga", share=0.08 if is_easy else 0.03, steps=3e6)  # enough to show the paper
        run.slot("anneal", share=0.05, steps=brief)
        run.slot("bound", share=0.15, steps=BOUND_STEPS)
        if is_timed and seconds >= 60 and not is_easy:
            run.slot("prices", share=0.7, steps=endless)  # there is time for the best prices
        else:
            run.slot("prices", share=0.12, steps=0.8e6 if is_easy else 5e6)
        run.slot("exact", share=0.2 if is_easy else 0.02, steps=1.5e6)  # a quick try at a proof
        run.slot("by_prices", share=0.3, steps=long / 3)  # colorings that the prices suggest
        run.slot("anneal", share=1, steps=long - run.used["by_prices"])
    never_gives_up = method == "exact" and max(sizes, default=0) <= 64  # on the strength
    patience = 5e6 + 10 * run.used["exact"]  # the harder the sum was, the longer we try
    run.slot("strength", share=1, steps=endless if never_gives_up else patience)


def solve(
    G: GraphLike,
    method: Method | None = None,
    *,
    seed: int = 0,
    time_limit: float | None = None,
    target: int | None = None,
    ga: GAParameters | None = None,
    progress: Progress | None = None,
    meter: Meter | None = None,
    stop: Callable[[], bool] | None = None,
) -> Result:
    """Color G by the paper's "ga", our "anneal", our "exact" search, or by default all three.

    It ends at the target, when `stop()` is true, or at a proof of the sum and a try at
    the strength. Without a time limit its effort is counted in steps, so a seed always
    gives the same answer.
    """
    G = as_graph(G)
    _require_searchable(G)
    seed = _whole("the seed", seed, 0)
    seconds = math.inf if time_limit is None else time_limit
    _require(isinstance(seconds, Real) and seconds >= 0, "the time limit must be 0 or more")
    target = -1 if target is None else _whole("the target", target, 0)
    ga = _checked_descent(ga or GAParameters(), G)
    _require(method in (None, "ga", "anneal", "exact"), "the method must be ga, anneal or exact")
    end = time.monotonic() + float(seconds)
    hooks = progress or _Run.progress, stop or _Run.stop, meter
    run = _Run(G, Result(seed), np.random.default_rng(seed), ga, target, end, *hooks)
    _follow_plan(run, method, float(seconds))
    return run.verified()


def chromatic_sum(G: GraphLike, time_limit: float | None = None) -> Result:
    """Σ(G) and a witness; or, out of time, the best coloring and a lower bound."""
    return solve(G, "exact", time_limit=time_limit)


# ======================================================================================
# PART III. PLUMBING
# ======================================================================================

import argparse
import codecs
import csv
import gzip
import io
import json
import multiprocessing
import signal
import textwrap
import threading
import zlib
from array import array
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import asdict
from multiprocessing import connection, resource_tracker
from pathlib import Path
from typing import IO, NoReturn

# ---- Reading: from a file to rows of words -------------------------------------------
#
# `_read` hands a file to a reader. The reader gets its rows from `_table_of`, finds
# their form unless the user has stated it, and calls that form's function.

Source = str | os.PathLike[str]  # a path, or "-" for standard input
Row = tuple[int, list[str]]  # a line's number and its words
_Lines = Iterator[tuple[int, str]]  # each line's number and its text
_Reader = Callable[["_File"], _Item]
Answer = list[int | None] | str  # the color of each vertex, or bits
Claims = dict[str, Any]  # what a JSON file says beside its coloring, which may be anything

MAX_BYTES = 300_000_000  # of a file, after decompression
MAX_LINES = MAX_EDGES
MAX_LINE_LENGTH = 10_000_000
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?")
_VALUE = re.compile(r"[\[({']*([-+.]*\d|$)|(nan|-?inf|none|null)$")  # how a word of data starts
_BIT = re.compile(r"(-0|\+?[01])(\.0*)?(e[-+]?0+)?")
_BITS = re.compile(rb"\s*([01]+|\[?[01]([\s,]++[01])++]?)\s*")  # a line of them
_NUMPY_NUMBER = re.compile(rb"np\.(?:u?int|float)\d+\(([^()]*)\)")  # as numpy 2 prints it
_CELL_ERROR = re.compile(r"n/a|name\?|(div/0|value|ref|num|null)!")  # a spreadsheet's, after #
_COMMENT = re.compile(r"[#%]|c\s|sep=")  # Excel's line `sep=,` is one too
_LOST_NUMBER = re.compile(r"(?!\W*(c|s\W+col)\b).*\b\d")  # in a line that we are to skip

_FORMS = {
    "graph": ["DIMACS, PACE, .mtx and pairs. Vertices must be numbers; names go through networkx"],
    "coloring": ["colors", "pairs", "bits"],
    "matrix": ["qubo", "mqlib", "biqmac", "coo", "mapping", "table", "npy"],
}
_NEEDS_NUMBERS = "a sum needs the colors as numbers 1, 2, 3 and so on"
_COLORING_EXAMPLES = (
    "pairs, as lines 'VERTEX COLOR'; colors, as in '1 2 1'; or bits, as in '10 01 10'"
)


@dataclass
class _File:
    """A file, what the user has stated about it, and what reading it has shown so far."""

    name: str
    data: bytes
    options: dict[str, Any]
    form: str = ""
    layout: Literal["lines", "sheet", "series", "list", "mapping"] = "lines"
    titles: set[str] = field(default_factory=set)  # the lines of text above the data
    headings: list[list[str]] = field(default_factory=list)  # those that may title columns
    skipped: Counter[str] = field(default_factory=Counter)  # how many lines of each kind
    notes: list[str] = field(default_factory=list)  # what was shifted, negated or reordered
    doubts: list[str] = field(default_factory=list)  # what deserves a warning
    claims: Claims = field(default_factory=dict)
    may_hide_colors: bool = False  # in cells that we left out

    def quote(self, line: int) -> str:
        text = io.TextIOWrapper(io.BytesIO(_as_ascii(self.data)), "utf-8", "replace")
        return repr(next(itertools.islice(text, line - 1, None), "").strip()[:60])

    def warn(self) -> None:
        _warn(*(f"{self.name}: {doubt}" for doubt in dict.fromkeys(self.doubts)))


class _BadLine(InputError):
    """The fault of one line, given by its number and the cause. `_read` then quotes it."""


class _NoNumber(_BadLine):
    """A line has a word or nothing where a number belongs. In a coloring that may be a color."""


def _all_bytes(stream: io.RawIOBase | gzip.GzipFile) -> bytes:
    """Read in pieces, as one read of MAX_BYTES would reserve that much for the smallest file."""
    data = io.BytesIO()
    while (piece := stream.read(2**20)) != b"":
        if piece is None:  # a non-blocking pipe has nothing yet
            time.sleep(0.01)
            continue
        data.write(piece)
        if data.tell() > MAX_BYTES:
            raise InputError(f"the file holds more than the limit of {MAX_BYTES:,} bytes")
    return data.getvalue()


def _load(source: Source) -> bytes:
    """The bytes of a file or of standard input, decompressed."""
    if source != "-" and os.path.isdir(source):
        raise InputError("Is a directory")  # Windows would say "Permission denied"
    with open(0 if source == "-" else source, "rb", buffering=0, closefd=source != "-") as file:
        data = _all_bytes(file)
    if data.startswith(b"\x1f\x8b"):
        try:
            data = _all_bytes(gzip.GzipFile(fileobj=io.BytesIO(data)))
        except (OSError, EOFError, zlib.error) as error:
            raise InputError(f"damaged gzip data ({error})") from None
    return data


def _as_ascii(data: bytes) -> bytes:
    """Text in any common encoding, changed so that its ASCII characters are single bytes."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        data = data.decode("utf-32", "replace").encode()
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        data = data.decode("utf-16", "replace").encode()
    elif b"\0" in data[:2]:
        data = data.decode("utf-16-le" if data[0] else "utf-16-be", "replace").encode()
    return data.replace(codecs.BOM_UTF8, b"").replace(b"\xc2\xa0", b" ").rstrip(b"\x1a")


def _read(source: Source, kind: str, reader: _Reader[_Item], **options: Any) -> tuple[_Item, _File]:
    """What a file holds. A refusal names the flags with which the file makes sense."""
    _require(isinstance(source, str | os.PathLike), f"expected a path, not {source!r:.40}")
    name = "standard input" if source == "-" else os.fspath(source)
    try:
        file = _File(name, _load(source), options)
    except (OSError, ValueError) as error:
        raise InputError(f"{name}: {getattr(error, 'strerror', error)}") from None
    line = 0
    lacks_number = False
    try:
        return reader(file), file
    except _BadLine as error:
        line, cause = error.args
        lacks_number = isinstance(error, _NoNumber)
        if kind == "matrix" and (advice := _advice_on_printed_matrix(_as_ascii(file.data))):
            raise InputError(f"{name}: {advice}") from None
        parts = [f"{name}: line {line}: {cause}", f"the line is {file.quote(line)}", *file.doubts]
    except (InputError, csv.Error) as error:
        parts = [f"{name}: {error}", *file.doubts]
    if kind == "coloring":
        ways_on = _advice_on_samples(_as_ascii(file.data).lower(), line, len(options["ids"]))
        parts += ways_on
        if lacks_number and not ways_on:
            parts.append(_NEEDS_NUMBERS)
    flags: dict[str, dict[str, Any]] = {"--titles, if the first row is no data": {"titles": True}}
    flags |= {f"--as {form}, if that is its form": {"form": form} for form in _FORMS[kind]}
    if kind != "graph" and len(file.data) <= 10**7:  # more would take too long
        for advice, stated in flags.items():
            with suppress(InputError, csv.Error):
                if _makes_sense(_File(name, file.data, options | stated), reader, "form" in stated):
                    parts.append(f"use {advice}")
    forms = _COLORING_EXAMPLES if kind == "coloring" else ", ".join(_FORMS[kind])
    raise InputError(f"{'; '.join(parts)}. We read {forms}")


def _makes_sense(file: _File, reader: _Reader[Any], states_form: bool) -> bool:
    """Whether a file gives no sign against a flag, as `[[1, 2], [3]]` does against --as colors."""
    found = reader(file)
    head, _ = _peek(_table_of(file, skip=False, flag=""), 2)
    first, second = head[0][1], head[-1][1]
    may_be_heading = "".join(first).isdigit() and not any(file.titles)
    numbers_columns = first == ["0"] or (len(first) > 1 and _counts_up(_numbers_in(first)))
    if isinstance(found, Entries):
        is_whole_table = file.form == "table" and found.size == file.options["size"]
        are_counts = len(first) == 1 or (len(first) == 2 and is_whole_table)
        return states_form or (may_be_heading and (numbers_columns or are_counts))
    stands_apart = numbers_columns or len(first) != len(second) or file.form == "pairs"
    n = len(file.options["ids"])
    verdict = _judge_colors(Graph(n), found)  # without edges, proper means one color for each
    may_be_vertices = 3 * verdict.colors > 2 * n or len(first) == len(second) == 2
    if not verdict.proper or (file.form == "colors" and (may_be_vertices or max(found) > n)):
        return False
    return states_form or (may_be_heading and stands_apart)


def _lines(text: bytes) -> _Lines:
    stream = io.TextIOWrapper(io.BytesIO(text), "ascii", "replace")
    for line, content in enumerate(stream, start=1):
        if len(content) >= MAX_LINE_LENGTH:
            raise _BadLine(line, f"the limit for a line is {MAX_LINE_LENGTH:,} characters")
        yield line, content


def _is_title(words: list[str]) -> bool:
    """Whether a row is text, such as `source,target`, and not `1 2`, `e 1 2` or `p edge 2 1`."""
    return not any(map(_VALUE.match, words if words[0] == "p" else words[:2]))


def _column_titles(line: str) -> list[str]:
    """The titles in a line of text. A comment must look like titles, as `# from to` does."""
    is_comment = _COMMENT.match(line)
    text = line[1:].strip("# \t\n") if is_comment else line.strip(", ")
    cells = [cell.strip() for cell in re.split("[,\t]", text)]
    titles = cells if len(cells) > 1 else text.split()
    if not is_comment:
        return titles
    are_words = all(map(str.isidentifier, titles))
    return titles if are_words and (len(cells) > 1 or _named_ends(titles)) else []


def _rows(file: _File, lines: _Lines) -> Iterator[Row]:
    """The words of each line, without comments, blank lines and up to two rows of titles."""
    at_top = True
    for line, content in lines:
        content, mark, comment = content.partition("#")
        words = content.replace(",", " ").split()
        is_comment = words[0].startswith(("c", "sep=")) if words else bool(mark)
        if mark and _CELL_ERROR.match(comment) and not (words and is_comment):
            raise _BadLine(line, "a cell holds a spreadsheet's error in place of a value")
        if is_comment or (at_top and words and file.skipped["title"] < 2 and _is_title(words)):
            kind = "comment" if is_comment else "title"
            file.skipped[kind] += 1
            if at_top:
                file.titles.add(" ".join(words))
                file.headings.append(_column_titles(content.strip() or f"#{comment}"))
            if _LOST_NUMBER.match(content) and len(file.doubts) < 5:
                file.doubts.append(f"line {line} is taken for a {kind}: {file.quote(line)}")
        elif "," in content and re.search(r"\w *, *,[ ,]*[-\w]", content):
            raise _NoNumber(line, "a cell between two values is empty")
        elif words:
            at_top = False
            yield line, words


def _unbracketed(line: int, text: str) -> list[Row]:
    """A row for each item of a printed mapping, or for each innermost [ ] or ( ) of a list."""
    if text[0] == "{" and text[-1] == "}":
        item = r"(?<!\S)(\([^()]*\)|[^\s:(]++) ?: ?([^\s:]+)"
        parts = re.split(item, text[1:-1].replace("'", ""))  # outside, key, value, outside, ...
        items = zip(parts[1::3], parts[2::3], strict=True)
        if not "".join(parts[::3]).strip():
            return [(line, [*key.strip("()").split(), value]) for key, value in items]
    parts = re.split(r"[\[(]([^][()]*)[])]", text)  # outside, inside, outside, ...
    if "".join(parts[::2]).replace(" ", "") not in ("", "[]", "()"):
        raise _NoNumber(line, "these brackets hold no list, list of lists or mapping of numbers")
    return [(line, part.split()) for part in parts[1::2] if part.split()]


def _table_of(file: _File, skip: bool, flag: str, is_graph: bool = False) -> Iterator[Row]:
    """The rows of data in a text file. The `flag` sets `skip`, which skips the first of them."""
    text = _as_ascii(file.data).lower()
    _require(not re.match(rb"bzh\d|.{0,15}\0", text), "neither text nor gzip: unpack or convert it")
    _require(text.strip(), "the file is empty")
    length = max(text.count(b"\n"), text.count(b"\r"))
    _require(length <= MAX_LINES, f"{length:,} lines, and the limit is {MAX_LINES:,}")
    text = _NUMPY_NUMBER.sub(rb"\1", text)
    for delimiter in ",;\t":
        with suppress(csv.Error):  # then it is no spreadsheet
            sheet = _find_sheet(_records(text, delimiter))
            if sheet and (rows := _sheet_rows(file, sheet, is_graph)):
                return rows
    rows = _rows(file, _lines(text.translate(bytes.maketrans(b';"%\xa0', b", # "))))
    for line, words in itertools.islice(rows, int(skip)):
        file.notes.append(f"{flag} skipped line {line}, {file.quote(line)}")
        may_be_edge = is_graph and len(set(words[:2])) == 2 and _are_bare(words[:2])
        if may_be_edge and any(file.headings):  # we have skipped titles already
            file.doubts.append(f"if line {line} is an edge, leave out {flag}, which skips it")
    head, rows = _peek(rows, 2)
    line, words = head[0]
    if words[0][0] in "[({":
        file.layout = "mapping" if words[0][0] == "{" else "list"
        texts = [" ".join(words) for _, words in rows]
        is_wrapped_list = re.search(rb"[])], *[\r\n]", text)  # a line ends in a comma
        if is_graph and file.layout == "list" and not is_wrapped_list:
            _check_tuples(file, line, texts)
        return iter(_unbracketed(line, " ".join(texts)))
    return rows


def _doubt_first_row(file: _File, head: list[Row], flag: str) -> None:
    """Warn if the first row may be the titles 0,1,... of pandas. Advise the flag, if given."""
    line, words = head[0]
    is_numbered = len(head) > 1 and words == [str(at) for at in range(len(words))]
    has_heading = len(words) in map(len, file.headings)
    has_titles = has_heading or file.skipped["title"] or file.options.get("titles")
    if is_numbered and file.layout == "lines" and not has_titles and " " not in file.quote(line):
        advice = f"; if it is, skip it with {flag}" if flag else ""
        file.doubts.append(f"the first row, 0,1,..., may be column titles{advice}")


def _peek(rows: Iterator[Row], count: int) -> tuple[list[Row], Iterator[Row]]:
    """The first rows, of which there must be one, and all rows."""
    head = list(itertools.islice(rows, count))
    if not head:
        raise _NoNumber(1, "the file has only titles and comments (c starts a comment)")
    return head, itertools.chain(head, rows)


def _real(word: str, line: int) -> float:
    if not _NUMBER.fullmatch(word) or not math.isfinite(float(word)):
        raise _NoNumber(line, f"{word[:30]!r} is not a number")
    return float(word)


def _natural(word: str, line: int) -> int:
    """A whole number from 0. It may be written 7.0, but not 7.000, which some read as 7000."""
    if word.isdigit() and len(word) < 16:
        return int(word)
    value = _real(word, line)
    if not value.is_integer() or not 0 <= value < 1e15 or re.fullmatch(r"\d+\.000", word):
        raise _BadLine(line, f"{word[:30]!r} is not a whole number from 0 to 10^15")
    return int(value)


# ---- Reading tables with titles ------------------------------------------------------
#
# pandas and spreadsheets save more than the data: an index, notes, and columns in any
# order. `_sheet_rows` cuts such a table down to plain rows of numbers.

_INDEX_TITLE = re.compile(r"index$|level_0$|unnamed: 0")  # as pandas names a former index
_DATA_TITLE = re.compile(r"source|target|from$|to$|[uvij]$|node\d?$|vertex\d?$|colou?r$")
_NO_WEIGHT = re.compile(r"(.*[\W_]|edge)?(id|key|index|time|timestamp)$|level_0$|unnamed: 0")
_NO_END = re.compile(f"{_NO_WEIGHT.pattern}|weight$|cost$")
_SPACE_BEFORE_QUOTES = re.compile(r'(?<![^,;\t]) +(?="[^"]*"(?!:))')  # csv would keep them
_END_TITLES = [
    ("source", "target"), ("source", "destination"), ("from", "to"), ("src", "dst"),
    ("src", "dest"), ("node1", "node2"), ("vertex1", "vertex2"), ("u", "v"), ("i", "j"),
]  # fmt: skip
_Columns = list[tuple[str, ...]]


class _Sheet(NamedTuple):
    """A table whose first row may be titles."""

    titles_line: int
    titles: list[str]
    units_line: int  # of a second row of titles, or 0
    has_index: bool  # a first column without a title, as pandas writes it
    sample: _Columns  # of the first rows below the titles
    records: Iterator[Row]  # all rows below the titles, as cells


def _has_numbers(cells: Iterable[str]) -> bool:
    return any(map(_VALUE.match, filter(None, cells)))


def _is_remark(cells: list[str]) -> bool:
    """Whether a row is surely a comment. `#1 road,1,2` may be an edge with a note."""
    is_marked = _COMMENT.match(cells[0]) or (cells[0].startswith("c") and not any(cells[1:]))
    return bool(is_marked) and not _has_numbers(cells[1:])


def _is_caption(cells: list[str], below: list[str]) -> bool:
    """Whether a row is text above the titles. A spreadsheet pads it with empty cells."""
    is_text = _is_title(list(filter(None, cells)))
    if len(cells) == 1 or len(cells) < len(below):
        return is_text
    is_padded = cells[0] and cells.count("") > below.count("")
    is_above_titles = _named_ends(below) or (is_padded and not (below[0] and _has_numbers(below)))
    return bool(is_text and is_above_titles and not _named_ends(cells))


def _records(text: bytes, delimiter: str) -> Iterator[Row]:
    """The cells of each row that is not blank, from the first that is no comment."""
    lines = (_SPACE_BEFORE_QUOTES.sub("", content) for _, content in _lines(text))
    reader = csv.reader(lines, delimiter=delimiter)
    stripped = ([cell.strip() for cell in record] for record in reader)
    records: Iterator[Row] = ((reader.line_num, cells) for cells in stripped if any(cells))
    return itertools.dropwhile(lambda record: _COMMENT.match(record[1][0]), records)


def _find_sheet(records: Iterator[Row]) -> _Sheet | None:
    """The table, if its titles and its first row have equally many cells, and several."""
    head = list(itertools.islice(records, 20))
    for _ in range(2):  # a caption may have two lines
        if len(head) > 2 and _is_caption(head[0][1], below=head[1][1]):
            del head[0]
    body = [(line, cells) for line, cells in head[1:] if not _is_remark(cells)]
    if not body:
        return None
    line, titles = head.pop(0)
    ends = sum(_named_ends(titles), [])
    below_ends = [cell for at, cell in enumerate(body[0][1]) if at in ends or not ends]
    units_line = 0
    if len(body) > 1 and not _has_numbers(below_ends):
        units_line, _ = body.pop(0)
        name, *others = body[0][1]
        has_one_column = not titles[0] and not any(titles[2:])  # beside an index
        names_the_index = has_one_column and not _has_numbers([name]) and not any(others)
        if len(body) > 1 and names_the_index:  # pandas' third row of titles, such as `vertex,`
            head.remove(body.pop(0))
    is_cut_at_commas = re.search(r"\d[;\t]", ",".join(titles))  # as `1;2;0,5` would be
    if is_cut_at_commas or not len(body[0][1]) == len(titles) > 1:
        return None
    sample = list(zip(*(cells for _, cells in body if len(cells) == len(titles)), strict=True))
    has_index = bool(sample[0][0] and titles[1] and not titles[0])
    if has_index and not titles[-1]:  # each line ends in a separator
        titles.pop()
    records = (record for record in itertools.chain(head, records) if record[0] != units_line)
    return _Sheet(line, titles, units_line, has_index, sample, records)


def _note_columns(sheet: _Sheet, columns: list[int]) -> list[int]:
    """The columns of words that are no data, as `note` is in `a,b,note` above `1,2,road`."""
    titles = sheet.titles
    text = [at for at in columns if not _has_numbers(sheet.sample[at])]
    if not any(any(sheet.sample[at]) for at in text):
        return []  # they are only empty
    are_pandas_titles = titles == [str(at) for at in range(len(titles))]
    look_like_data = any(map(_NUMBER.fullmatch, titles)) or re.match(r"\(\d", titles[0])
    if look_like_data and not (sheet.has_index or are_pandas_titles):
        return []  # the table has no titles
    if 0 in text and set(sheet.sample[0]) <= {"", *"cpeslnvbdx"}:
        return []  # DIMACS lines such as `e,1,2`
    if text[:2] == columns[:2] or any(_DATA_TITLE.match(titles[at]) for at in text):
        return []  # the vertices have names, and other columns must not take their place
    return text


def _data_columns(sheet: _Sheet) -> list[int]:
    """The columns that hold neither notes nor an index, provided that two or more are left."""
    columns = list(range(int(sheet.has_index), len(sheet.titles)))
    notes = _note_columns(sheet, columns)
    kept = [at for at in columns if at not in notes and not _INDEX_TITLE.match(sheet.titles[at])]
    return kept if len(kept) >= 2 else columns


def _named_ends(titles: list[str]) -> list[list[int]]:
    """Each pair of columns whose titles name an edge's ends, as `from_id` and `to_id` do."""
    names = [re.sub(r"[\W_]", "", title) for title in titles]
    if len(names) > 3 and all(len(name) <= 1 for name in names):
        return []  # an adjacency matrix may have vertices i and j
    pairs = []
    for suffix in "", "id", "node", "nodeid":
        for first, second in _END_TITLES:
            if first + suffix in names and second + suffix in names:
                pairs.append([names.index(first + suffix), names.index(second + suffix)])
    return pairs


def _edge_columns(titles: list[str], sample: _Columns) -> list[int]:
    """The two ends that the titles name, and then a weight if there is one. Or else nothing."""
    pairs = _named_ends(titles)
    if not pairs:
        return []
    numeric = [at for at, title in enumerate(titles) if title and _has_numbers(sample[at])]
    ends = next((pair for pair in pairs if set(pair) <= set(numeric)), pairs[0])
    others = [at for at in numeric if at not in ends and not _NO_WEIGHT.match(titles[at])]
    if "weight" in titles:
        return [*ends, titles.index("weight")]
    if len(others) == 1 and others[0] > max(ends):  # as `cost` in `from,to,cost`
        return ends + others
    return ends


def _flaws_as_ends(first: Sequence[str], second: Sequence[str]) -> tuple[bool, int]:
    """Less is better. Ends use all of 1..n and make no self-loop, or at least share vertices."""
    if _counts_up(_numbers_in(list({*first, *second}))):
        return False, any(i == j for i, j in zip(first, second, strict=True))
    return True, -len(set(first) & set(second))


def _data_agrees(titles: list[str], sample: _Columns) -> bool:
    """Whether the ends are where a line says. `# edge u v` fits `7 1 2`, but not `1 2 7`."""
    u, v, *_ = _edge_columns(titles, sample) or [0, 1]
    other = 1 if 0 in (u, v) else 0  # the column that would be an end without this line
    if max(u, v) == 1 or _NO_END.match(titles[other]) or not all(map(_has_numbers, sample[:2])):
        return True
    numbers = _numbers_in(sample[other])
    counts_rows = _counts_up(numbers) and numbers == sorted(numbers)
    may_be_ids = len(set(numbers)) == len(sample[other])
    named, first_two = _flaws_as_ends(sample[u], sample[v]), _flaws_as_ends(*sample[:2])
    return counts_rows or named < first_two or (named == first_two and may_be_ids)


def _say_which_columns(file: _File, titles: list[str], kept: list[int], is_guess: bool) -> None:
    """Name each column that is left out, and the ends of an edge if we have guessed them."""
    ignored = [title for at, title in enumerate(titles) if title and at not in kept]
    file.doubts += [f"the column {title[:30]!r} is ignored" for title in ignored]
    if is_guess and len(kept) >= 2 and len(list(filter(None, titles))) > 2:
        ends = " and ".join(repr(titles[at][:30]) for at in kept[:2])
        way_out = "to choose others, title them source and target"
        file.doubts.append(f"the columns {ends} are read as the ends; {way_out}")


def _by_labels(file: _File, items: list[_Item], labels: list[str], what: str) -> list[_Item]:
    """Rows or columns in the order of their labels' numbers, if these count or stand alone."""
    numbers = _numbers_that_count(labels, file.options.get("ids", ()))
    if _are_bare(labels):
        numbers = _numbers_in(labels)
    if numbers != sorted(numbers):
        moved = f"the {what} are put in the order of the numbers in their labels"
        file.doubts.append(f"{moved}; to keep the file's order, remove the labels")
    elif not numbers and what == "rows":  # `_check_titles` looks at the names of columns
        file.doubts += _doubts_about_names(labels)
    return _sorted_by(items, numbers)


def _ordered_records(file: _File, sheet: _Sheet, kept: list[int]) -> Iterable[Row]:
    """The rows of a coloring or a matrix, in the order of the labels in the first column."""
    has_labels = sheet.has_index or (0 not in kept and not _INDEX_TITLE.match(sheet.titles[0]))
    has_vertex_column = any(_DATA_TITLE.match(sheet.titles[at]) for at in kept)
    if not has_labels or (has_vertex_column and file.layout != "series"):
        return sheet.records  # with a column of vertices, any order will do
    comments: list[Row] = []
    body = []
    for line, cells in sheet.records:
        if _COMMENT.match(cells[0]) or _is_remark(cells):
            comments.append((line, cells))
        else:
            body.append((line, cells))
    return comments + _by_labels(file, body, [cells[0] for _, cells in body], "rows")


def _kept_cells(
    file: _File, records: Iterable[Row], titles: list[str], kept: list[int], weighs: bool
) -> Iterator[Row]:
    """The kept cells of each row. If the last is a weight, it need not be a number."""
    width = len(titles)
    may_start_with_note = 0 not in kept and (titles[0] or not titles[1])  # such as "#1 road"
    above = ""  # the first cell of the row above
    unweighed = 0
    for line, cells in records:
        starts_with_note = may_start_with_note and len(cells) == width
        if _is_remark(cells) or (_COMMENT.match(cells[0]) and not starts_with_note):
            yield from _rows(file, iter([(line, cells[0].replace("%", "#"))]))  # which counts it
            continue
        if cells[0] in ("total", "sum") and above.isdigit():
            raise _BadLine(line, "this seems to be a row of totals: remove it")
        above = cells[0]
        if len(cells) >= width and (remark := re.search("[#%]", cells[width - 1])):
            cells[width - 1 :] = [cells[width - 1][: remark.start()].strip()]
        values = [cells[at] if at < len(cells) else "" for at in kept]
        if weighs:
            values[-1] = values[-1].replace(",", ".")  # a decimal comma
            if not _NUMBER.fullmatch(values[-1]):
                values[-1] = "1"
                unweighed += 1
        if not all(map(_NUMBER.fullmatch, values)) or any(cells[width:]):
            raise _NoNumber(line, "a cell is empty, is not a number, or has no column title")
        yield line, values
    if unweighed:
        file.doubts.append(f"rows without a number for their weight, kept as edges: {unweighed}")


def _sheet_rows(file: _File, sheet: _Sheet, is_graph: bool) -> Iterator[Row] | None:
    """Cut `,u,v,note` above `0,1,2,road` down to `1 2`. None if there is nothing to cut."""
    titles = sheet.titles
    has_more_than_ends = is_graph and any(titles[2:])
    named = _edge_columns(titles, sheet.sample) if has_more_than_ends else []
    kept = named or _data_columns(sheet)
    is_refuted = named and _COMMENT.match(titles[0]) and not _data_agrees(titles, sheet.sample)
    if is_refuted or (not named and len(kept) == len(titles)):
        return None
    file.layout = "series" if len(kept) == 1 else "sheet"
    file.skipped["title"] = sheet.units_line or sheet.titles_line
    if line := sheet.units_line:
        file.doubts.append(f"line {line} is taken for a title: {file.quote(line)}")
    _say_which_columns(file, titles, kept, is_guess=is_graph and not named)
    if file.layout == "series":  # a pandas Series maps its index to its values
        kept = [0, *kept]
    elif sheet.has_index:
        file.doubts.append("the first column has no title, and is read as a row index")
    records: Iterable[Row] = sheet.records
    if not is_graph:  # in a coloring or a matrix the order matters
        kept = _by_labels(file, kept, [titles[at] for at in kept], "columns")
        records = _ordered_records(file, sheet, kept)
    file.titles.add(" ".join(titles[at] for at in kept))
    return _kept_cells(file, records, titles, kept, weighs=len(named) == 3)


def _labels_above(file: _File, width: int) -> list[str]:
    """The titles of so many columns, if a line above the data has them."""
    if width == 1:
        return []  # a single column has no order
    titles = sorted(file.titles)
    for title in titles:
        labels = re.split(r"(?<=\d) ", title)  # one label may be `color 2`
        if len(labels) == width and _are_alike(labels):
            return labels
    for title in titles:
        if len(title.split()) == width and not _COMMENT.match(title):
            return title.split()
    return []


def _check_titles(file: _File, width: int) -> None:
    """Refuse columns such as `x0,x2,x1`, and warn of names such as `cs205,cs101`."""
    labels = _labels_above(file, width)
    _check_sorted(_variable_order(labels, file.doubts, file.options.get("ids", ())), labels)


def _check_sorted(order: list[int], labels: list[str]) -> None:
    sort = f"sort the columns {' '.join(labels)!r:.60} by their numbers"
    _require(order == sorted(order), f"{sort}; or, if this order is right, remove the titles")


def _color_columns(file: _File, rows: list[Row]) -> list[Row]:
    """Rows with a bit for each color, checked against titles such as `c_1,c_3`."""
    labels = _labels_above(file, len(rows[0][1]))
    if not labels or any(len(words) != len(labels) for _, words in rows):
        return rows
    columns = _color_order(labels, len(rows), file.doubts)
    _check_sorted(columns, labels)
    return [(line, [words[at] for at in columns]) for line, words in rows]


# ---- Reading graphs ------------------------------------------------------------------

Header = bool | Literal["titles"] | None  # the first row: counts, an edge, titles, or unknown
_Listing = tuple[Integers, int | None, int | None]  # the edges, and n and m if they are stated
_DIMACS_PROBLEMS = "edge", "edges", "col", "band", "clq"
_GRAPH_PROBLEMS = *_DIMACS_PROBLEMS, "tw", "td", "tdp", "tww", "ds", "cep"


def _counts(words: list[str], line: int) -> tuple[int, int]:
    n, m = (_natural(word, line) for word in words)
    if n > MAX_VERTICES or m > MAX_EDGES:
        raise _BadLine(line, f"the limits are {MAX_VERTICES:,} vertices and {MAX_EDGES:,} edges")
    return n, m


def _problem_line(line: int, words: list[str]) -> tuple[int, int]:
    if len(words) != 4 or words[0] != "p" or words[1] not in _GRAPH_PROBLEMS:
        raise _BadLine(line, "expected 'p edge VERTICES EDGES'")
    return _counts(words[2:], line)


def _edge_lines(file: _File, rows: Iterable[Row], dimacs: bool = False) -> Integers:
    """From lines `e I J` or `I J`, and perhaps a weight: rows i, j, line, whether it weighs 0."""
    numbers = array("q")
    form = None  # that of the first edge: "e", or its number of words
    weighted = geometric = False
    for line, words in rows:
        kind = words[0]
        if form == kind == "e" and len(words) == 3:  # the usual line, in a hurry
            numbers.extend((_natural(words[1], line), _natural(words[2], line), line, 0))
        elif dimacs and (kind in ("b", "d", "x") or (geometric and kind == "v")):
            geometric = geometric or kind == "d"
            file.skipped[f"'{kind}'"] += 1  # bounds, coordinates and parameters
        elif kind in ("n", "v") and len(words) >= 3 and all(map(_NUMBER.fullmatch, words[1:])):
            weighted = True
        elif dimacs and kind == "f":
            raise _BadLine(line, "'f' lines restrict a vertex's colors, which we do not support")
        else:
            pair = words[1:] if kind == "e" else words
            if len(pair) > 2 and pair[2][0] == "{":  # networkx's attributes
                weighted = weighted or pair[2] != "{}"
                pair = pair[:2]
            shape = "e" if kind == "e" else len(pair)
            form = form or shape
            is_other_kind = kind != "e" and kind.isalpha() and not _VALUE.match(kind)
            if shape != form or not 2 <= len(pair) <= 3 or is_other_kind:
                raise _BadLine(line, "expected an edge like the others")
            weighted = weighted or len(pair) == 3
            is_zero = len(pair) == 3 and _real(pair[2], line) == 0
            numbers.extend((_natural(pair[0], line), _natural(pair[1], line), line, is_zero))
    if weighted:
        file.doubts.append("weights ignored")
    return np.frombuffer(numbers, dtype=np.int64).reshape(-1, 4)


def _is_header(file: _File, head: list[Row], rest: Integers) -> bool:
    """Whether the first line is counts and no edge, as `3 2` is above the edges `1 2` and `2 3`."""
    line, words = head[0]
    a, b = (_natural(word, line) for word in words[:2])
    highest, width = int(rest.max(initial=0)), len(head[-1][1])
    a_may_be_n, b_counts_lines = a >= highest, b == len(rest)
    if len(words) > 2:
        is_size_line = a_may_be_n and a == b and words[2].isdigit()  # `n n m`, as in Matrix Market
        counts_rows = len(rest) and a <= 1 and (np.diff(rest[:, 0], prepend=a) == 1).all()
        if counts_rows and not is_size_line and _NUMBER.fullmatch(words[2]):
            cause = "the first column may count rows; if it does, remove it"
            raise _BadLine(line, f"{cause}; in any case, keep only the two columns of the ends")
        return is_size_line
    has_row_for_each_vertex = a_may_be_n and a == len(rest) and a * width == 2 * b
    if has_row_for_each_vertex:  # and b edges, if line i lists the neighbors of vertex i
        as_lists = {(i, j) for i, row in enumerate(rest.tolist(), start=1) for j in row}
        as_edges = {(i, j) for pair in rest.tolist() for i, j in (pair, pair[::-1])}
        lists_are_mutual = as_lists == {(j, i) for i, j in as_lists}
        if width == 3 or (lists_are_mutual and as_lists != as_edges):  # edges would misread it
            raise _BadLine(line, "this seems to be an adjacency list: list the edges instead")
    if width == 3:  # the edges have weights, and this line has none
        return True
    if b_counts_lines:
        if a_may_be_n and b <= highest and a != b:  # no edge joins a vertex to itself
            file.doubts.append(f"the first line, '{a} {b}', fits as an edge too: see --header no")
        return a_may_be_n or b > highest  # such a b is likelier a count than a new vertex
    if not len(rest) or not a_may_be_n:
        return False
    b_may_be_vertex = b <= a + 1  # `4 5` above `3 4` and `2 3` is just an edge
    if b_may_be_vertex and len(rest) in (2 * b, b / 2):  # or edges were counted or listed twice
        raise _BadLine(line, "use --header yes, if these are counts; use --header no, if an edge")
    return not b_may_be_vertex  # then it is a count that is off, as in a truncated file


def _fit_as_counts(n: int, m: float, ends: Integers) -> bool:
    return bool(n >= ends.max(initial=0)) and len(ends) in (m, 2 * m, m / 2)


def _check_three_counts(line: int, words: list[str], ends: Integers) -> None:
    """Refuse `4 3 2` above three edges. It may count the vertices, the edges and the colors."""
    if not all(map(str.isdigit, words)) or words[0] == words[1]:  # `n n m` is read
        return
    n, m = (_natural(word, line) for word in words[:2])
    if _fit_as_counts(n, m, ends):
        raise _BadLine(line, f"use --header titles --vertices {n}, if these are counts")


def _plain_pairs(file: _File, head: list[Row], rows: Iterator[Row], header: Header) -> _Listing:
    """Pairs with no p line, perhaps after a line `n m` or Matrix Market's `n n m`."""
    line, words = next(rows)
    if any(other[0] == "e" for _, other in head):
        raise _BadLine(line, "DIMACS 'e' lines with no 'p edge VERTICES EDGES' line before them")
    body = head[1:] if words == ["0", "1", "2"] else head
    cells = [word for _, other in body for word in other]
    is_square = len(body) == 3 and len(cells) == 9 and all(map(_BIT.fullmatch, cells))
    widths = [len(other) for _, other in head]
    if widths[:2] == [1, 1] and set(widths[2:]) in ({2}, {3}):
        raise _BadLine(line, "if this line and the next are the counts N M, put them on one line")
    if len(words) == 1 and len(head[-1][1]) == 2 and not any(file.titles):  # a count, but of what?
        count, ends = _natural(words[0], line), _edge_lines(file, rows)[:, :2]
        if count >= ends.max() and (count != len(ends) or count == len(np.unique(ends)) > 2):
            raise _BadLine(line, f"use --header titles --vertices {count}, if it counts vertices")
    if is_square or len(words) == 1 or (len(words) > 3 and words[2][0] != "{"):
        raise _BadLine(line, "not a pair; we read no adjacency matrix or adjacency list")
    rest = _edge_lines(file, rows)
    may_be_counts = file.form == "plain pairs" and header in (None, True)
    if may_be_counts and len(words) == 3 and len(head[-1][1]) == 2:
        _check_three_counts(line, words, rest[:, :2])
    if header is None:
        header = _is_header(file, head[:2], rest[:, :2])
    if header is not True:
        start = _edge_lines(file, head[:2])  # with the second line, to see that both have one form
        return np.vstack([start[:1], rest]), None, None
    if len(words) > 2 and (len(words) != 3 or words[0] != words[1]):
        raise _BadLine(line, "expected the counts 'VERTICES EDGES', or a square matrix's")
    return rest, *_counts(words[-2:], line)


def _binary_listing(file: _File, start: int, length: int) -> _Listing:
    """DIMACS binary: a text preamble, then the lower triangle as bits, row by row."""
    end = start + length
    if file.data[end - 2 : end] in (b"\n\x00", b"\n\x80"):  # its last byte is the first row
        file.doubts.append(f"the preamble has {length - 1} bytes, not the {length} stated")
        end -= 1
    line, words = next(_rows(file, _lines(b"\n" + file.data[start:end].lower())), (1, []))
    n, _ = _problem_line(line, words)  # the length shows a truncation, so m is not needed
    starts = np.cumsum([0, *(np.arange(n) // 8 + 1)])  # the first byte of each row
    bitmap = np.frombuffer(file.data, np.uint8)[end:]
    wrong = f"DIMACS binary of the wrong length: {len(bitmap)} bytes of rows, not {starts[-1]}"
    _require(len(file.data) == end + starts[-1], wrong)
    edges = int.from_bytes(bitmap.tobytes()).bit_count()
    _require(edges <= MAX_EDGES, f"the limit is {MAX_EDGES:,} edges")
    used = np.flatnonzero(bitmap)
    byte, bit = np.nonzero(np.unpackbits(bitmap[used, None], axis=1))
    u = np.searchsorted(starts, used[byte], "right") - 1
    v = 8 * (used[byte] - starts[u]) + bit
    _require((v <= u).all(), "damaged DIMACS binary: a bit is set beyond the diagonal")
    return np.column_stack(np.broadcast_arrays(u + 1, v + 1, line, 0)), n, None


def _check_tuples(file: _File, line: int, texts: list[str]) -> None:
    """Refuse lines such as `(0, 0) (0, 1)`, in which each tuple is a vertex and no edge."""
    is_one_list = re.match(r"[\[(] ?[\[(]", " ".join(texts[:2]))
    tuples = [len(re.findall(r"[\[(][^][()]*[])]", text)) for text in texts]  # in each line
    if is_one_list or max(tuples) < 2 or (len(tuples) == 1 and tuples[0] > 2):
        return
    way_on = "number them with networkx.convert_node_labels_to_integers(G), and save that"
    if len(tuples) > 1 and set(tuples) == {2}:
        edges = "if the tuples are edges, put each on a line of its own"
        raise _BadLine(line, f"the vertices seem to be tuples: {way_on}; {edges}")
    file.doubts.append(f"each tuple is read as an edge; if the tuples are vertices, {way_on}")


def _under_titles(file: _File, rows: Iterator[Row]) -> Iterator[Row]:
    """Edges under titles that are no sheet's: `id from to` with spaces, or in a comment."""
    head, rows = _peek(rows, 20)
    width = len(head[0][1])
    fitting = [titles for titles in reversed(file.headings) if len(titles) == width > 2]
    titles = max(fitting, key=lambda titles: bool(_named_ends(titles)), default=[])
    is_ragged = any(len(words) != width for _, words in head)
    if titles:  # only then must the data be weighed, which takes many rows
        head, rows = _peek(rows, 100_000)
    sample = list(zip(*(words for _, words in head if len(words) == width), strict=True))
    if not titles or is_ragged or not _data_agrees(titles, sample):
        if any(file.headings) and len(head[-1][1]) == 3:  # R gives its row names no title
            ends = "the first two of three columns are read as the ends"
            file.doubts.append(f"{ends}; if the first one is an index, remove it")
        return rows
    kept = _edge_columns(titles, sample)
    every = list(range(width))
    _say_which_columns(file, titles, kept or every, is_guess=kept[:2] != [0, 1])
    if not kept or kept == every:
        return rows
    file.layout = "sheet"
    return _kept_cells(file, rows, titles, kept, weighs=len(kept) == 3)


def _starts_with_edge(file: _File) -> bool:
    """Whether the first row is surely an edge, as `1,2` is under the titles `source,target`."""
    trial = _File(file.name, file.data, file.options)  # so that `file` notes nothing twice
    with suppress(InputError):
        head, rows = _peek(_table_of(trial, skip=False, flag="", is_graph=True), 2)
        first, second = head[0][1], head[-1][1]
        fitting = [titles for titles in trial.headings if len(titles) == len(first) == len(second)]
        is_numbered = first == [str(at) for at in range(len(first))]
        may_be_from_pandas = is_numbered and not trial.skipped["title"]  # below a mere comment
        if any(map(_named_ends, fitting)) and not may_be_from_pandas:
            # This raises if the row cannot be an edge, as `NaN,2` cannot, or `0,1` with --base 1.
            _graph_in(_File(file.name, file.data, file.options | {"header": False}))
            ends = _edge_lines(trial, ((line, words[:2]) for line, words in rows))[:, :2]
            n, m = ends[0]
            is_size_line = n == m and _fit_as_counts(n, _real(first[-1], 0), ends[1:])  # `n n m`
            is_truncated = len(ends) > 1 and ends[1:].max() <= n < m - 1  # as `_is_header` has it
            return not (is_size_line or is_truncated or _fit_as_counts(n, m, ends[1:]))
    return False


def _listing(file: _File, header: Header) -> _Listing:
    """Tell the form of a graph file from its first lines, and read it."""
    if binary := re.match(rb" *(\d{1,9}) *\r?\n(?=[cpCP])", file.data):
        file.form = "DIMACS binary"
        return _binary_listing(file, binary.end(), int(binary[1]))
    start = _as_ascii(file.data[:400]).lower()
    if re.match(rb'[\s"]*%\s*bip\b', start):
        way_on = "add the size of the first side to the second column, and remove this line"
        raise _BadLine(1, f"in KONECT's bipartite files each side counts from 1: {way_on}")
    skip = header == "titles" and (b"%matrixmarket" in start or not _starts_with_edge(file))
    head, rows = _peek(_table_of(file, skip, "--header titles", is_graph=True), 5)
    line, words = head[0]
    if file.layout == "mapping":
        raise _BadLine(line, "a mapping is no list of edges")
    if words[0] == "p":
        n, m = _problem_line(*next(rows))
        file.form = "DIMACS" if words[1] in _DIMACS_PROBLEMS else "PACE"
        return _edge_lines(file, rows, dimacs=True), n, m
    if banner := re.match(rb"\s*%+matrixmarket\s+\w+\s+(\w+)", start):
        file.form = "Matrix Market"
        _require(banner[1] == b"coordinate", "only Matrix Market's coordinate form is read")
        if header is None and len(words) != 3:
            way_on = "use --header yes, if these are counts; use --header no, if this is an edge"
            if len(words) == 1:
                count = _natural(words[0], line)
                way_on = f"use --header titles --vertices {count}, if it counts vertices"
            raise _BadLine(line, f"no size line 'N N ENTRIES'; {way_on}")
        sized = header in (None, True) or (len(words) == 3 and words[0] == words[1])
        return _plain_pairs(file, head, rows, sized)
    file.form = "plain pairs"
    if header is None:
        _doubt_first_row(file, head, "--header titles")
    if file.layout == "lines":
        head, rows = _peek(_under_titles(file, rows), 5)
    if header is None and file.layout != "lines":
        header = False  # counts have no place in a sheet or a list
    return _plain_pairs(file, head, rows, header)


def _graph_in(file: _File) -> Graph:
    """The graph in a file, with the base and the number of vertices inferred if need be."""
    vertices, base, compact = (file.options[name] for name in ("vertices", "base", "compact"))
    if vertices is not None and not re.sub(rb"#.*", b"", _as_ascii(file.data)).strip():
        file.form = "no edges"  # for which networkx writes no line
        return Graph(vertices)
    edges, n, m = _listing(file, file.options["header"])
    pairs = edges[:, :2]
    inferred = file.form == "plain pairs" and not compact
    first_line = "an edge" if n is None else "the counts"
    if compact:
        ids, numbers = np.unique(pairs, return_inverse=True)
        pairs, n = numbers.reshape(-1, 2) + 1, len(ids)
    if base is None:
        base = int(pairs.min(initial=1)) if inferred else 1
    base = _whole("the base", base, 0, 1)
    pairs += 1 - base
    stated = n if vertices is None else vertices
    n = min(int(pairs.max(initial=0)), MAX_VERTICES) if stated is None else stated
    n = _whole("the number of vertices", n, 0, MAX_VERTICES)
    strangers = np.argwhere((pairs < 1) | (pairs > n))
    if len(strangers):
        at, side = strangers[0]
        cause = f"vertex {pairs[at, side] + base - 1} is out of range {base}..{n + base - 1}"
        if n == MAX_VERTICES and stated is None:
            cause += " (the limit); use --compact, if the numbers are ids with gaps"
        elif base == 1 and pairs.min() == 0 and pairs.max() < n:
            cause += "; use --base 0, if the vertices count from 0"
        raise _BadLine(edges[at, 2], cause)
    loops = pairs[:, 0] == pairs[:, 1]
    zeros = (edges[:, 3] == 1) & ~loops
    G = Graph(n, pairs[~(loops | zeros)] if file.options["drop_zeros"] else pairs[~loops])
    G.labels = ids.tolist() if compact and len(ids) == n else list(range(base, base + n))
    if inferred:
        reading = f"{n} vertices numbered from {base}, with the first line as {first_line}"
        file.doubts.append(f"{reading} (to override: --vertices, --base, --header)")
    if stated is None and (unused := n - len(np.unique(pairs))):
        file.doubts.append(f"{unused} of {n} vertices are in no edge; --compact leaves them out")
    if loops.any():
        file.doubts.append(f"self-loops dropped: {len(np.unique(pairs[loops]))}")
    if zeros.any() and not file.options["drop_zeros"]:
        became = "stored zero became an edge" if zeros.sum() == 1 else "stored zeros became edges"
        file.doubts.append(f"{zeros.sum()} {became}; --drop-zeros leaves such entries out")
    if m not in (None, len(edges), 2 * len(edges), len(edges) / 2, len(G.edges)):
        file.doubts.append(f"the header says {m} edges, {len(edges)} are listed: truncated?")
    return G


def read_graph(
    source: Source,
    *,
    vertices: int | None = None,
    base: int | None = None,
    header: Header = None,
    compact: bool = False,
    drop_zeros: bool = False,
) -> Graph:
    """Read DIMACS text or binary, PACE, Matrix Market or plain pairs, gzipped or not.

    The options override what is stated or inferred: the number of vertices, whether they
    count from 0 or from 1, and whether the first row is `n m` or titles. `compact` leaves
    out the vertices that are in no edge, and `drop_zeros` the edges of weight 0.
    """
    _require(header in (None, True, False, "titles"), "header must be True, False or 'titles'")
    options = {"vertices": vertices, "base": base, "compact": compact, "drop_zeros": drop_zeros}
    G, file = _read(source, "graph", _graph_in, header=header, **options)
    file.warn()
    return G


# ---- Colors that are no numbers ------------------------------------------------------
#
# A reader leaves out text, empty cells and all that follows a #. If the colors were there,
# the numbers that remain are something else, and must not be judged in their place.

_HEX_CODE = r"#(?!\d{1,5}\b)[\da-f]{3,8}\b"  # #ff0000 or #f00, but not #123
_PAINT = re.compile(  # a color as a drawing has it
    rf"{_HEX_CODE}|[\da-f]{{6}}|(rgb|hsl).*|(\w+:|light|dark)? ?(red|green|blue|yellow|orange"
    "|purple|pink|brown|black|white|gr[ae]y|cyan|magenta|olive|navy|teal|lime|gold|violet)"
)
_COLOR_TITLE = re.compile(r"colou?r|slot")
_LAST_WORD_IS_COLOR = re.compile(r"(colou?r|slot)$")
_CLASS_TITLE = re.compile(r"colou?r|slot|class|group|period|label|assign|\bc\b|\d$")
_MEASURE_TITLE = re.compile(r"degree|(?<![a-z])(deg|weight|size|count)s?\b")
_NUMBER_AFTER_PERCENTAGE = rb'[^#%]*\d(%|[ \xa0]%"?[,;]).*\b\d'  # `50% 1`, or `50 %;1`
_SPACES = " +"
_KEEP_TWO_COLUMNS = "in a table, keep only the columns of the vertices and the colors"


class _Column(NamedTuple):
    title: str
    cells: list[str]


def _all_cells(line: str, separator: str) -> list[str]:
    """The cells of a line, with those that are empty or start with #, but not a `# comment`."""
    line = re.sub(r'"[^"]*"', lambda quoted: re.sub(separator, "_", quoted[0]), line)
    line, *comment = re.split(r"[#%] ", line, maxsplit=1)
    if comment or separator == _SPACES:
        line = line.strip()
    return [cell.strip('" \t\n') for cell in re.split(separator, line)]


def _titles_for(first_line: str, line: str, separator: str) -> list[str]:
    """The titles that a line gives to the cells of the first row. A mere caption gives none."""
    row = _all_cells(first_line, separator)
    is_comment = _COMMENT.match(line)
    titles = _all_cells(line[1:].lstrip() if is_comment else line, separator)
    are_words = all(map(str.isidentifier, titles)) and "and" not in titles
    is_spaced = separator in (" ", _SPACES)  # as any sentence is
    ends_in_paint = _PAINT.fullmatch(row[-1])
    if is_comment and not (are_words and (ends_in_paint or not is_spaced)):
        return []
    if len(titles) == len(row) - 1 and titles[-1] in ("color", "colour") and ends_in_paint:
        has_index = (line[0], first_line[0]) in ((" ", "0"), ('"', '"'))  # from print, or from R
        return ["", *titles] if has_index else titles
    lacks_last_cells = len(titles) > len(row) and are_words and not is_spaced
    return titles if len(titles) == len(row) or lacks_last_cells else []


def _all_columns(text: bytes, rows: list[Row]) -> list[_Column]:
    """The table from which these rows were cut, or only its first row if that lost no cell."""
    lines = dict(_lines(text))
    top = min(line for line, _ in rows)
    separators = [mark for mark in "\t;," if len(_all_cells(lines[top], mark)) > 1]
    for separator in separators[:1] or [" ", _SPACES]:  # two spaces may enclose an empty cell
        headings = [_titles_for(lines[top], lines[line], separator) for line in range(1, top)]
        if any(titles and all(titles[1:]) for titles in headings):
            break
    first_line, first_words = rows[0]
    table = [_all_cells(lines[first_line], separator)]
    width = max(map(len, [table[0], *headings]))
    if len(table[0]) < width or not set(table[0]) <= set(first_words):
        table += [_all_cells(lines[line], separator) for line, _ in rows[1:]]
    columns = []
    for at in range(width):
        title = " ".join(titles[at] for titles in headings if at < len(titles))
        cells = [row[at] if at < len(row) else "" for row in table]
        if title or any(cells) or at == 1:  # or else each line just ends in a separator
            columns.append(_Column(title.strip(), cells))
    return columns


def _painted_share(column: _Column) -> float:
    painted = [cell for cell in column.cells if _PAINT.fullmatch(cell)]
    return len(painted) / len(column.cells)


def _agree(numbers: _Column, other: _Column) -> bool:
    """Whether a column only spells the numbers another way, as red, blue, red spells 1, 2, 1."""
    pairs = set(zip(numbers.cells, other.cells, strict=True))
    return all(other.cells) and len(pairs) == len(set(numbers.cells)) == len(set(other.cells))


def _repeats(column: _Column, cells: list[str], form: str) -> bool:
    """Whether a column has the very colors that we read from these cells."""
    if form == "bits":
        return _agree(_Column("", cells), column)
    return [p.removesuffix(".0") for p in column.cells] == [p.removesuffix(".0") for p in cells]


def _has_the_colors(other: _Column, numbers: _Column) -> bool:
    """Whether a column that we left out has a better claim to be the colors than the numbers."""
    if re.search("colou?r", numbers.title) and other.title not in ("color", "colour"):
        return False
    if _MEASURE_TITLE.search(numbers.title):
        return True
    if _agree(numbers, other):  # then both give the same conflicts
        return False
    if _LAST_WORD_IS_COLOR.search(other.title):
        return True
    is_painted = other.title and _painted_share(other) == 1
    shows_colors = re.search("colou?r[ _]", other.title) or is_painted
    return bool(shows_colors) and not _CLASS_TITLE.search(numbers.title)


def _check_cut_off(column: _Column, numbers: _Column) -> None:
    """Refuse a column of numbers behind a #, if it is titled as the colors."""
    may_be_vertices = len(set(numbers.cells)) == len(numbers.cells)
    names_colors = _COLOR_TITLE if may_be_vertices else _LAST_WORD_IS_COLOR
    is_outranked = _CLASS_TITLE.search(numbers.title) and column.title not in ("color", "colour")
    if names_colors.search(column.title) and not is_outranked:
        cause = f"the column {column.title[:30]!r} is cut off by a # or %, which starts a comment"
        raise InputError(f"{cause}; {_KEEP_TWO_COLUMNS}")


def _split_columns(file: _File, rows: list[Row]) -> tuple[_Column, list[_Column], list[_Column]]:
    """The numbers that we take for the colors, the columns of text, and other numbers behind #."""
    text = _NUMPY_NUMBER.sub(rb"\1", _as_ascii(file.data).lower()).replace(b"\xa0", b" ")
    is_table = len(rows) > 1 and file.layout not in ("list", "mapping")
    first_words = rows[0][1]  # among them may be the `l` of DIMACS
    start = -1 if file.form == "pairs" else 0  # of a row's color or bits
    cells = [" ".join(words[start:]) for _, words in rows]
    titles, others, cut_off = [], [], []
    is_in_comment = False
    for column in _all_columns(text, rows) if is_table else []:
        if not _has_numbers(column.cells) and column.cells[0] not in first_words:
            others.append(column)
        elif is_in_comment and not _repeats(column, cells, file.form):
            cut_off.append(column)
        else:
            titles.append(column.title)
        if file.layout == "lines" and re.search("[#%]", column.cells[0]):
            is_in_comment = True
    return _Column(" ".join(titles), cells), others, cut_off


def _check_other_columns(file: _File, rows: list[Row], answer: Answer) -> None:
    """Refuse the answer in these rows if the colors are in a column that we left out."""
    numbers, others, cut_off = _split_columns(file, rows)
    has_hex_codes = len(re.findall(_HEX_CODE.encode(), _as_ascii(file.data).lower())) >= len(answer)
    file.may_hide_colors = bool(others or has_hex_codes) and not _COLOR_TITLE.search(numbers.title)
    for column in cut_off:
        _check_cut_off(column, numbers)
    for other in others:
        name = repr((other.title or other.cells[0])[:30])
        if _has_the_colors(other, numbers):
            way_out = "if the numbers are the colors, title only their column 'color'"
            cause = f"{name} has no numbers, and no other column may stand in"
            raise InputError(f"{cause}; {way_out}; {_NEEDS_NUMBERS}")
        doubt = f"the colors are read from the numbers, and not from {name}"
        may_be_colors = _painted_share(other) >= 0.5 or (other.title and file.form != "bits")
        if file.may_hide_colors and may_be_colors and not _agree(numbers, other):
            if file.form == "colors":
                _check_not_vertices(file, answer)
            file.doubts.append(doubt)
        elif _LAST_WORD_IS_COLOR.search(other.title) and file.may_hide_colors:
            file.doubts.append(doubt)  # the conflicts are the same, but the sum may not be


def _check_not_vertices(file: _File, answer: Answer) -> None:
    """Vertex numbers all differ, so as colors they pass on any graph. Refuse them, or warn."""
    n = len(file.options["ids"])
    numberings = [list(file.options["ids"]), list(range(1, n + 1)), list(range(n))]
    if set(answer) not in map(set, numberings):
        return
    may_be_vertices = answer in numberings or file.form == "colors"
    if may_be_vertices and file.may_hide_colors and not file.options["form"]:
        cause = "the numbers seem to be the vertices, and the other cells hold no numbers"
        way_out = f"if the numbers are the colors, give --as {file.form}"
        raise InputError(f"{cause}; {way_out}; {_NEEDS_NUMBERS}")
    file.doubts.append("each vertex has its own number as its color: are these the colors?")


# ---- Reading colorings ---------------------------------------------------------------


def _colors_form(file: _File, rows: list[Row], n: int) -> list[int | None]:
    """The color of vertex 1, 2, ..., in any number of lines."""
    colors: list[int | None] = [_natural(word, line) for line, words in rows for word in words]
    _require(len(colors) <= n, f"{len(colors)} colors for {n} vertices")
    if len(colors) < n:
        file.doubts.append(f"{len(colors)} colors for {n} vertices, so the last vertices have none")
    file.doubts += _doubts_about_positions(colors, n)
    return colors


def _pairs_form(file: _File, rows: list[Row], ids: Sequence[Hashable]) -> list[int | None]:
    """Lines `VERTEX COLOR`, or DIMACS lines `l VERTEX COLOR`."""
    given: list[tuple[int, int, int]] = []
    dimacs = any(words[0] == "l" for _, words in rows)
    for line, words in rows:
        pair = words[1:] if words[0] == "l" else words
        is_size = words[:2] == ["s", "col"] and len(words) == 3 and not given
        if is_size or (dimacs and words[0] in ("b", "d", "x")):  # or a bound, or parameters
            file.skipped[f"'{words[0]}'"] += 1
        elif len(pair) > 2 and all(map(_NUMBER.fullmatch, pair)):
            numbers, others, _ = _split_columns(file, rows)
            fault = _NoNumber if others and not _COLOR_TITLE.search(numbers.title) else _BadLine
            raise fault(line, f"expected a vertex and its color; {_KEEP_TWO_COLUMNS}")
        elif len(pair) != 2:
            raise _NoNumber(line, "expected a vertex and its color")
        else:
            given.append((line, _natural(pair[0], line), _natural(pair[1], line)))
    named = {i for _, i, _ in given}
    base = 0 if 0 in named else 1
    vertex = _numbering(range(base, base + len(ids)))
    if set(ids) != set(vertex) and len(named - set(ids)) <= len(named - set(vertex)):
        file.notes.append("the vertices are the graph's own ids")
        vertex = _numbering(ids)
    elif base == 0:
        file.doubts.append("vertices count from 0 in this file, and are shifted up by 1")
    colors: list[int | None] = [None] * len(ids)
    for line, i, p in given:
        if i not in vertex:
            raise _BadLine(line, f"vertex {i} is out of range for the {len(ids)} of the graph")
        if (earlier := colors[vertex[i] - 1]) not in (None, p):
            raise _BadLine(line, f"ambiguous: vertex {i} has colors {earlier} and {p}")
        colors[vertex[i] - 1] = p
    return colors


def _bit_word(word: str, line: int) -> str:
    """A whole number's word, but with a solver's -0 and 1.0 as 0 and 1."""
    if _BIT.fullmatch(word):
        return str(int(float(word)))
    if not word.isdigit():
        _natural(word, line)  # which refuses what no form can hold
    return word


def _bits_form(rows: list[Row], n: int) -> str:
    bits = "".join(_bit_word(word, line) for line, words in rows for word in words)
    _require(not bits.strip("01"), "bits must be 0 or 1")
    _require(n and len(bits) % n == 0, f"{len(bits)} bits do not make {n} blocks")
    return bits


def _coloring_form(rows: list[Row], n: int) -> str:
    """For n = 3, `1 2 1` is colors, `10 01 10` is bits, and three lines like `2 1` are pairs."""
    words = [_bit_word(word, line) for line, row in rows for word in row]
    widths, bits = {len(row) for _, row in rows}, "".join(words)
    may_be_bits = not bits.strip("01") and len(bits) > min(n, len(words))  # `0 1 0` is colors
    has_leading_zero = may_be_bits and any(re.match("0[01]", word) for word in words)
    is_one_list = len(rows) == 1 or widths == {1}
    equal_words = len(words) in (1, n, len(bits)) and len(set(map(len, words))) == 1
    equal_rows = len(rows) in (1, n, len(words)) and len(widths) == 1  # 1 row, n rows or a column
    fits = {
        "colors": is_one_list and len(words) == n and not has_leading_zero,
        "pairs": widths == {2} and len(rows) == n == len(set(words[::2])),  # each vertex once
        "bits": may_be_bits and equal_words and equal_rows and n > 0 and len(bits) % n == 0,
    }
    forms = [form for form in fits if fits[form]]
    if len(forms) == 1:
        return forms[0]
    is_one_long_word = len(words) == 1 and len(bits) > 1
    are_bad_bits = has_leading_zero or (may_be_bits and max(widths) > 2) or is_one_long_word
    may_lack_vertices = not forms and not are_bad_bits and len(words) != n
    if may_lack_vertices and not is_one_list:
        return "pairs"
    if may_lack_vertices and len(words) < n and widths != {2}:  # two numbers may be a pair
        return "colors"
    if not is_one_list and len(words) == n and _counts_up(_numbers_in(words)):
        raise _BadLine(rows[0][0], "these look like classes of vertices: give each vertex's color")
    found = f"{len(bits)} characters" if are_bad_bits else f"{len(words)} numbers"
    raise _BadLine(rows[0][0], f"ambiguous: {found} for {n} vertices fit no form, or several")


def _advice_on_samples(text: bytes, bad_line: int, n: int) -> list[str]:
    """The way on from a refused file, if it is what a QUBO solver prints."""
    if b"num_oc" in text:  # a column of dimod's SampleSet
        return ["save only the bits of one sample, sampleset.first.sample"]
    if bad_line and len(re.findall(rb"\b(true|false)\b", text)) > 1:
        return ["write 1 and 0 in place of True and False"]
    lines = enumerate(text.splitlines(), start=1)
    found = [(line, len(re.findall(b"[01]", row))) for line, row in lines if _BITS.fullmatch(row)]
    line, size = found[0] if len(found) == 1 else (0, 0)
    if bad_line in (0, line) or not size > n > 0 or size % n:
        return []
    return [f"line {line} holds {size} bits: if they are the answer, give that line alone"]


def _doubt_percentages(file: _File, rows: list[Row]) -> None:
    """Warn if the % in a row such as `1,50%,2` starts a comment that hides a number."""
    if file.layout == "lines" and b"%" in file.data:
        lines = _as_ascii(file.data).splitlines()
        cut = [line for line, _ in rows if re.match(_NUMBER_AFTER_PERCENTAGE, lines[line - 1])]
        if cut:
            cause = f"line {cut[0]}: a % starts a comment, so the numbers after it are not read"
            file.doubts.append(f"{cause}; if it marks a percentage, remove that column")


def _text_answer(file: _File, ids: Sequence[Hashable], form: str | None) -> Answer:
    n = len(ids)
    rows = list(_peek(_table_of(file, file.options["titles"], "--titles"), 1)[1])
    _doubt_first_row(file, rows, "" if len(rows) == n else "--titles")  # or a vertex would be lost
    _doubt_percentages(file, rows)
    values = [word for _, words in rows for word in words]
    after_positions = [words[-1] for _, words in rows if len(words) == 2]
    file.doubts += _how_to_get_bits(values) or _how_to_get_bits(after_positions)  # for the refusal
    keyed = file.layout in ("series", "mapping")
    titled = any(re.fullmatch("(vertex|node)( colou?r)?", title) for title in file.titles)
    if any(re.fullmatch("colou?r (vertex|node)", title) for title in file.titles):
        file.notes.append("the colors stand before the vertices")
        titled, rows = True, [(line, words[::-1]) for line, words in rows]
    counted = rows[0][1] == [str(n)] and len(rows) in (2, n + 1)
    if form is None and (keyed or titled or rows[0][1][0] in ("s", "l", "b")):
        form = "pairs"
    elif form is None and counted and sum(len(words) for _, words in rows[1:]) == n > 1:
        file.doubts.append(f"the first number, {n}, is read as a count of the colors")
        form, rows = "colors", rows[1:]
    file.form = form or _coloring_form(rows, n)
    answer = _answer_in_form(file, rows, ids)
    _check_other_columns(file, rows, answer)
    return answer


def _answer_in_form(file: _File, rows: list[Row], ids: Sequence[Hashable]) -> Answer:
    n = len(ids)
    if file.form == "pairs":
        return _pairs_form(file, rows, ids)
    if file.layout in ("series", "mapping"):
        keys = [_natural(words[0], line) for line, words in rows]
        _require(_counts_up(keys), "the keys must be the positions 0, 1, ... or 1, 2, ...")
        rows = [(line, words[1:]) for line, words in _sorted_by(rows, keys)]
        file.notes.append("in the order of the keys")
    if file.form == "bits" and len(rows) == n:
        rows = _color_columns(file, rows)
    else:
        _check_titles(file, len(rows[0][1]))
    return _bits_form(rows, n) if file.form == "bits" else _colors_form(file, rows, n)


def _doubt_stated_colors(file: _File, text: bytes, answer: Answer, n: int) -> None:
    """Warn if a coloring uses more colors than its line `s col K` says."""
    if stated := re.search(rb'(?i)(?<![^\r\n])[ \t"]*s\W+col[ \t,;"]+(\d{1,15})\b', text):
        count = int(stated[1])
        used = _judge_colors(Graph(n), answer).colors
        if used > count:
            file.doubts.append(f"{used} colors are used, but the line 's col' says {count}")
        if any(title.startswith("s col") for title in file.titles):
            file.skipped["title"] -= 1  # it looks like a title, but we have read it


def _parsed_json(text: bytes) -> Any:
    """JSON of under 1,000 levels. A newer Python parses more levels than it can print."""
    with suppress(RecursionError):
        try:
            parsed = json.loads(text.decode(errors="replace"))
        except ValueError as error:
            raise InputError(f"damaged JSON: {error}") from None
        level = [parsed]
        for _ in range(1000):
            lists = [item for item in level if isinstance(item, list)]
            objects = [item.values() for item in level if isinstance(item, dict)]
            level = list(itertools.chain(*lists, *objects))
            if not level:
                return parsed
    raise InputError("damaged JSON: it is nested too deeply")


def _answer_in(file: _File) -> Answer:
    """The coloring in a file, as text or as JSON, for the vertices with the option `ids`."""
    ids, form, text = file.options["ids"], file.options["form"], _as_ascii(file.data)
    if not re.match(rb'(?s)\s*\{(\s*"\D|.*"coloring")', text):
        has_data = ids or re.search(rb"(?mi)^\W*(l\s|\d)", text)  # a graph may have no vertex
        answer = _text_answer(file, ids, form) if has_data else []
        _doubt_stated_colors(file, text, answer, len(ids))
        return answer
    file.claims = _parsed_json(text)
    coloring: Any = file.claims.get("coloring")
    _require(isinstance(coloring, list | dict), "the JSON has no list under the key 'coloring'")
    file.form = "pairs" if isinstance(coloring, dict) else "colors"
    _require(form in (None, file.form), f"this JSON has the form {file.form}")
    if isinstance(coloring, dict):
        return _pairs_form(file, [(1, [i, str(p)]) for i, p in coloring.items()], ids)
    file.doubts += _how_to_get_bits(coloring)
    _judge_colors(Graph(len(ids)), coloring)  # which refuses what is no coloring
    file.doubts += _doubts_about_positions(coloring, len(ids))
    return list(coloring)


def read_coloring(
    source: Source, n: int, *, titles: bool = False, form: str | None = None
) -> Answer:
    """Read a coloring of n vertices, for `check_coloring`. The form is colors, pairs or bits."""
    ids = range(1, _whole("n", n, 0, MAX_VERTICES) + 1)
    _require(form in (None, *_FORMS["coloring"]), "form must be colors, pairs or bits")
    coloring, file = _read(source, "coloring", _answer_in, ids=ids, titles=titles, form=form)
    said = file.claims.get("sum")
    if said is not None and said != (total := _judge_colors(Graph(n), coloring).sum):
        file.doubts.append(f"the file says sum {said!r:.20}, and its coloring has sum {total}")
    try:
        _check_not_vertices(replace(file, doubts=[]), coloring)  # without its own warning
    except InputError as refusal:  # we have no graph here, and a complete one needs such colors
        file.doubts.append(str(refusal))
    file.warn()
    return coloring


# ---- Reading matrices ----------------------------------------------------------------


def _entries_form(file: _File, rows: Iterator[Row]) -> Entries:
    """Lines `ROW COLUMN VALUE`, counted as the form's own solver does; see `qubo_lines`."""
    qbsolv = file.form == "qubo"
    base = 1 if file.form in ("mqlib", "biqmac") else 0
    sign = -1 if file.form == "mqlib" else 1
    counts = []  # the size and the numbers of entries, if a header states them
    if qbsolv or base == 1:
        line, words = next(rows)
        if len(words) != (6 if qbsolv else 2):
            raise _BadLine(line, f"expected the header of the form {file.form}")
        counts = [_natural(word, line) for word in words[-3:]]
    values: dict[tuple[int, int], float] = {}
    remarks: dict[str, int] = {}  # with the first line that each is true of
    listed = 0
    for line, words in rows:
        if len(words) != 3:
            raise _BadLine(line, "expected ROW COLUMN VALUE")
        s, t = (_natural(word, line) - base for word in words[:2])
        if min(s, t) < 0 or (counts and max(s, t) >= counts[0]):
            raise _BadLine(line, f"an index is out of range for {counts[0]} variables from {base}")
        sides = 2 if base == 1 and s != t else 1  # the entry stands for Q_st and Q_ts
        if (s, t) in values and (qbsolv or (base == 1 and s == t)):
            solver = "qbsolv" if qbsolv else "MQLib"
            remarks.setdefault(f"an entry is repeated; {solver} keeps the last", line)
            del values[s, t]
        if qbsolv and s > t:
            remarks.setdefault("qbsolv refuses a coupler below the diagonal", line)
        values[s, t] = values.get((s, t), 0) + sign * sides * _real(words[2], line)
        listed += 1
    file.doubts += [f"line {line}: {remark}" for remark, line in remarks.items()]
    if sign == -1:
        file.notes.append("negated, as MQLib maximizes; --as biqmac reads it as minimized")
    if counts and (stated := sum(counts[1:])) != listed:
        file.doubts.append(f"the header says {stated} entries, {listed} are listed: truncated?")
    return Entries(counts[0] if counts else max(map(max, values)) + 1, values)


def _as_entries(dense: object, size: int | None) -> Entries:
    found_size, positions, values = _as_arrays(dense, size)
    s, t = positions.tolist()
    return Entries(found_size, dict(zip(zip(s, t, strict=True), values.tolist(), strict=True)))


def _table_form(rows: Iterable[Row], width: int, size: int | None) -> Entries:
    dense = []
    for line, words in rows:
        if len(words) != width:
            raise _BadLine(line, f"{len(words)} numbers in a row, and the first has {width}")
        dense.append(np.array([_real(word, line) for word in words]))
    return _as_entries(dense, size)


def _matrix_form(file: _File, head: list[Row], size: int) -> str:
    """Tell the text forms of a matrix apart by their first lines, or refuse."""
    line, first = head[0]
    square = [len(words) for _, words in head] == [len(first)] * len(first)
    if first[:2] == ["p", "qubo"]:
        return "qubo"
    if len(first) == 2 and first[0].isdigit() and not square:
        return "mqlib"
    if len(first) != 3 or first[0][0] == "-" or (square and not first[0].isdigit()):
        return "table"
    if file.layout == "mapping":
        return "mapping"
    if square and size == 3:
        raise _BadLine(line, "ambiguous: a 3 by 3 table or three entries")
    return "coo"


def _advice_on_printed_matrix(text: bytes) -> str:
    """The cause and the way on, if a refused file is what Python shows of a matrix."""
    text = re.sub(rb"(?m)([#%]|^[cC] ).*", b"", text)  # without comments
    if re.search(rb"\d[].,]*\s+\.\.\.", text):
        return "entries are missing at '...': save the whole matrix with np.save"
    if re.search(rb"\w\([^()[{]*[\[{]", text[:400]):  # as in array([[
        return "Q is inside a type's name: print dict(Q) for a mapping, or Q.tolist() for a matrix"
    return ""


def _matrix_in(file: _File) -> Entries:
    size, form = file.options["size"], file.options["form"]
    only_size = size if file.options.get("compare") else None  # `read_matrix` gives all entries
    is_npy = file.data.startswith(b"\x93NUMPY")
    _require(form is None or is_npy == (form == "npy"), f"the file does not have the form {form}")
    if is_npy:
        file.form = "npy"
        try:
            dense = np.load(io.BytesIO(file.data), allow_pickle=False)
        except Exception as error:  # numpy raises many kinds on a damaged header
            raise InputError(f"damaged .npy data ({error})") from None
        return _as_entries(dense, only_size)
    start = _as_ascii(file.data[:400]).lower()
    _require(b"%matrixmarket" not in start, "Q is not read from Matrix Market")
    _require(b"vartype=spin" not in start, "the variables are spins, and Q is over bits")
    head, rows = _peek(_table_of(file, file.options["titles"], "--titles"), 4)
    _doubt_first_row(file, head, "--titles")
    file.form = form or _matrix_form(file, head, size)
    if file.form == "table":
        _check_titles(file, len(head[0][1]))
        return _table_form(rows, len(head[0][1]), only_size)
    Q = _entries_form(file, rows)
    if file.form in ("coo", "mapping") and Q.size == size + 1 and min(map(min, Q.values)) > 0:
        file.doubts.append("no index is 0, and lines ROW COLUMN VALUE must count from 0")
    return Q


def read_matrix(source: Source, expected_size: int, titles: bool = False) -> Entries:
    """Read someone's Q, for `check_qubo`: qbsolv, MQLib, dimod's COO, a table, or .npy."""
    Q, file = _read(source, "matrix", _matrix_in, size=expected_size, titles=titles, form=None)
    file.warn()
    return Q


# ---- Writing -------------------------------------------------------------------------

MAX_EXPORTED = 10**9  # terms


def coloring_lines(coloring: Sequence[int]) -> Iterator[str]:
    """A coloring as a DIMACS solution."""
    yield "c msc-ubqp coloring, format 1"
    yield f"c sum {sum(coloring)}"
    yield f"s col {len(set(coloring))}"
    yield from (f"l {i} {p}" for i, p in enumerate(coloring, start=1))


def qubo_lines(G: Graph, k: int, S: int, mqlib: bool = False) -> Iterator[str]:
    """Q in qbsolv's format, which dimod reads too, or in MQLib's."""
    k, S = _widened(k), _widened(S)
    size = G.n * k
    total = count_terms(G, k)
    _require(total <= MAX_EXPORTED, f"Q has {total:,} terms, and the limit is {MAX_EXPORTED:,}")
    mark, last = ("#", "p") if mqlib else ("c", "(p-1)")
    yield f"{mark} msc-ubqp Q, format 1: minimum sum coloring of {G.n} vertices"
    yield f"{mark} k = {k}, S = {S}, m = {G.n * S}"
    yield f"{mark} x_ip (vertex i has color p, both from 1) has index (i-1)*k + {last}"
    if mqlib:
        yield "# maximize: color sum + penalties = m - value; off the diagonal, entries count twice"
        yield f"{size} {total}"
        for s, t, value in qubo_terms(G, k, S):
            half = f"{value // 2}.5" if value % 2 else value // 2  # exact, however large
            yield f"{s + 1} {t + 1} {-value}" if s == t else f"{s + 1} {t + 1} -{half}"
    else:
        yield "c minimize: color sum + penalties = m + value; a coupler is Q_st + Q_ts"
        yield f"p qubo 0 {size} {size} {total - size}"
        yield from (f"{s} {t} {value}" for s, t, value in qubo_terms(G, k, S))


def _stream(target: str | int) -> IO[bytes]:
    """Only a buffer notices a short write. Ours is tiny, so an interrupt leaves nothing in it."""
    return open(target, "wb", buffering=2, closefd=isinstance(target, str))


def _print(lines: Iterable[str], stream: Any) -> None:
    """Write lines whole, or fail. Python's own stream would drop the rest, or try again at exit."""
    _require(stream is not None, "standard output is closed")
    stream.flush()
    with ExitStack() as stack:
        if stream in (sys.__stdout__, sys.__stderr__) and not stream.isatty():
            ours = io.TextIOWrapper(_stream(stream.fileno()), stream.encoding, write_through=True)
            stream = stack.enter_context(ours)
        for line in lines:
            stream.write(f"{line}\n")
        stream.flush()


def _descriptor_of(name: str) -> int | None:
    """The number of the open stream that has this name, as 1 has /dev/stdout and /dev/fd/1."""
    with suppress(OSError, OverflowError):
        named = os.stat(name)  # an st_ino of 0 means unknown
        path = Path(name)
        while path.is_symlink() and path.parent.name != "fd":
            path = path.parent / path.readlink()
        is_numbered = path.parent.name == "fd" and path.name.isdecimal()
        is_ours = path.parent.resolve() == Path("/dev/fd").resolve()  # stat may deny it on macOS
        for number in [int(path.name)] if is_numbered else [1, 2]:
            if is_ours or (named.st_ino and os.path.samestat(named, os.fstat(number))):
                return number
    return None


@contextmanager
def _writing(name: str, rehearsal: bool = False) -> Iterator[IO[bytes]]:
    """A file that takes the place of `name` only once it is whole; "-" is standard output."""
    if name == "-":
        _print([], sys.stdout)  # what is waiting there comes first
        _require(isinstance(sys.stdout, io.TextIOWrapper), "standard output takes no bytes here")
        with _stream(1) if sys.stdout is sys.__stdout__ else nullcontext(sys.stdout.buffer) as file:
            yield file
            file.flush()
        return
    path = Path(os.path.realpath(name))
    draft = path.with_name(f".msc-ubqp-{os.urandom(6).hex()}.tmp") if path.name else path
    try:
        is_directory = path.is_dir() or name.endswith(("/", os.sep))
        _require(not is_directory, f"cannot write {name}: a directory")
        descriptor = _descriptor_of(name)
        is_device_or_pipe = os.path.exists(name) and not os.path.isfile(name)
        if descriptor is not None or is_device_or_pipe:  # these must not be replaced
            target = name if descriptor is None else descriptor
            with io.BytesIO() if rehearsal else _stream(target) as file:
                yield file
            return
        _require(not path.exists() or os.access(path, os.W_OK), f"cannot write {name}: read-only")
        try:
            with open(draft, "xb") as file:
                yield file
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                draft.chmod(path.stat().st_mode)
            if not rehearsal:
                draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror or error}") from None


def _require_writable(name: str, graph: str) -> None:
    """Find out now, and not after the work, whether the output can be written."""
    _require(not name.endswith(".gz"), f"cannot write {name}: to compress, pipe -o - into gzip")
    with suppress(OSError):
        same = os.path.samestat(os.stat(name), os.stat(0 if graph == "-" else graph))
        _require(not (same and os.path.isfile(name)), f"cannot write {name}: it is the input graph")
    if name != "-":
        with _writing(name, rehearsal=True):
            pass


def _write_lines(name: str, lines: Iterator[str]) -> None:
    if name == "-" and not isinstance(sys.stdout, io.TextIOWrapper):  # as in a notebook
        _print(lines, sys.stdout)
        return
    with _writing(name) as file:
        while batch := list(itertools.islice(lines, 10_000)):
            file.write(("\n".join(batch) + "\n").encode())


# ---- The terminal --------------------------------------------------------------------
#
# All that we print is ASCII, except for the user's own names.

_STAGE_NAMES = {
    "ga": "the paper's GA",
    "anneal": "our annealing",
    "bound": "our clique bound",
    "prices": "our price bound",
    "by_prices": "our coloring by prices",
    "exact": "our exact search",
}
_STYLES = {
    r"^== .*|^Sum \d+": "bold",
    r"proved optimal|^Proper\b|^Equal\b": "bold green",
    r"^(Not|No) .*|^Wrong .*": "bold red",
    r"\[\d+\]": "bold yellow",
}
_TO_FINISH = "Use --method ga and a long --time-limit to finish."
_wrap = textwrap.TextWrapper(79, break_on_hyphens=False).wrap


def _printable(text: str, stream: object) -> str:
    """The text with control characters, and those that the stream cannot take, spelled out."""
    text = "".join(char if char.isprintable() else ascii(char)[1:-1] for char in text)
    encoding = getattr(stream, "encoding", None)
    if not (encoding and isinstance(encoding, str)):  # a StringIO or a mock has none
        encoding = "utf-8"
    return text.encode(encoding, "backslashreplace").decode(encoding)


def _is_fancy(stream: IO[str] | None) -> bool:
    """Whether to use rich, for color and the progress bar. All else works without it."""
    wants_color = not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    if wants_color and stream is not None and stream.isatty() == 1:  # a mock is no terminal
        with suppress(ImportError):
            import rich.progress  # noqa: F401

            return True
    return False


def _show(lines: Iterable[str], stream: IO[str]) -> None:
    """Print lines as text, never as markup, with color only on a terminal."""
    lines = (_printable(line, stream) for line in lines)
    if not _is_fancy(stream):
        _print(lines, stream)
        return
    from rich.console import Console
    from rich.text import Text

    console = Console(file=stream, force_jupyter=False, soft_wrap=True)
    for text in map(Text, lines):
        for pattern, style in _STYLES.items():
            text.highlight_regex(pattern, style)
        console.print(text)  # and not via a string: older Windows consoles need rich's help


def _tell(message: str) -> None:
    with suppress(OSError, ValueError):  # the log may be full or closed
        _print([_printable(f"msc-ubqp: {message}", sys.stderr)], sys.stderr)


@contextmanager
def _progress() -> Iterator[tuple[Progress, Meter | None]]:
    """A bar on a terminal; elsewhere a plain line for each stage, and one every 5 s."""
    last = 0.0

    def log(stage: str, news: str) -> None:
        nonlocal last
        if news == "starting" or time.monotonic() > last + 5:
            last = time.monotonic()
            _tell(f"{_STAGE_NAMES.get(stage, stage)}: {news}")

    if not _is_fancy(sys.stderr):
        yield log, None
        return
    from rich import progress
    from rich.console import Console

    columns = "{task.description:<22}", progress.BarColumn(), progress.TimeElapsedColumn()
    console = Console(stderr=True, force_jupyter=False)
    options: Any = {"transient": True, "redirect_stdout": False, "redirect_stderr": False}
    with progress.Progress(*columns, "{task.fields[best]}", console=console, **options) as bar:
        task = bar.add_task("starting", total=1, best="")

        def meter(stage: str, part: float | None, best: int | None) -> None:
            bar.tasks[0].total = None if part is None else 1  # with no end in sight, it pulses
            news = "" if best is None else f"best sum {best}"
            name = _STAGE_NAMES.get(stage, stage)
            bar.update(task, description=name, completed=min(part or 0, 0.999), best=news)

        yield lambda stage, news: None, meter


def _table(rows: Sequence[Sequence[object]], left: Sequence[int] = ()) -> list[str]:
    """Rows in columns, aligned right except for those listed. None shows as a dash."""
    cells = [["-" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    layout = "".join(f"  {{:{'<' if at in left else '>'}{w}}}" for at, w in enumerate(widths))
    return [layout.format(*row).rstrip() for row in cells]


def _some(items: Sequence[object], most: int = 20, between: str = " ") -> str:
    more = f" and {len(items) - most} more" if len(items) > most else ""
    return between.join(map(str, items[:most])) + more


def _descent_table(result: Result, advice: str = _TO_FINISH) -> Iterator[str]:
    heading = "k", "variables", "fitness", "generations", "S", "m", "xTQx", "proper", "sum"
    rows: list[Sequence[object]] = [heading]
    for step in result.descent:
        n = len(step.coloring)
        form = "dense Q" if step.dense else "without Q"
        run = step.k, n * step.k, form, step.generations, step.S, n * step.S, step.energy
        verdict = ("yes", color_sum(step.coloring)) if step.proper else ("no", None)
        rows.append((*run, *verdict))
    yield from _table(rows)
    yield "Each line is the result of one run with k colors, which needs n*k variables."
    yield "S is the cost of a conflict. A proper coloring has none: its sum is xTQx + m."
    if result.stages["ga"].cut_short:
        yield f"The descent was cut short. {advice}".strip()


# ---- The explain command -------------------------------------------------------------


def _heading(section: str, title: str, functions: str) -> list[str]:
    return ["", f"== Section {section}: {title}", f"   code: {functions}", ""]


def _explain_problem(G: Graph, k: int) -> Iterator[str]:
    yield from _heading("2", "the problem", "Graph, is_proper, color_sum, bound_from_edges")
    edges = _some([f"{i}-{j}" for i, j in G.edges[:12]]) + (" ..." if len(G.edges) > 12 else "")
    yield from _wrap(f"n = {G.n} vertices and {len(G.edges)} edges: {edges}")
    yield "Give each vertex a color 1, 2, ... so that the ends of each edge differ and"
    yield f"the colors have the least sum. By equation (4) that is at least {bound_from_edges(G)}."
    yield from _heading("3", "the integer program", "variable, integer_program")
    yield f"With k = {k} colors, the bit x(i,p) says that vertex i has color p. That makes"
    yield f"n*k = {G.n * k} variables and n + |E|*k = {G.n + len(G.edges) * k} constraints."
    if G.n > 5 or k > 3:
        yield "Below are the program and Q for at most 5 vertices and 3 colors."


def _explain_matrix(G: Graph, k: int, S: int) -> Iterator[str]:
    def cells(row: Floats, width: int) -> str:
        return "".join(f"{value:>{width}g}" if value else ".".rjust(width) for value in row)

    ip = integer_program(G, k)
    labels = ["{},{}".format(*variable(s, k)) for s in range(G.n * k)]
    x = np.array([f"x({label})" for label in labels])
    yield "  minimize    " + _some([f"{p} {x[s]}" for s, p in enumerate(ip.costs)], 4, " + ")
    yield from (f"  one color   {' + '.join(x[row == 1])} = 1" for row in ip.A)
    yield "  edges       " + _some([f"{x[s]} + {x[t]} <= 1" for s, t in ip.pairs], 2, ", ")
    yield from _heading("3.1", "Q", "objective_term, one_color_term, edge_term, qubo_matrix")
    yield f"Each broken constraint costs at least S = {S}, as in the paper's example. Q is the"
    yield "sum of three terms. Here are their first rows and columns, one for each x(i,p):"
    terms = objective_term(ip), one_color_term(ip, S), edge_term(ip, S)
    yield f"  i,p{'objective: p':^24}{'one color: -S, S':^24}{'edges: S/2':^24}".rstrip()
    for s, label in enumerate(labels[:6]):
        yield f"  {label}  " + "    + ".join(cells(term[s, :6], 3) for term in terms)
    yield from ["", "Added up, they give Q. The constant m = n*S stays outside it."]
    yield "  i,p " + "".join(label.rjust(4) for label in labels)
    for label, row in zip(labels, qubo_matrix(G, k, S)[0], strict=True):
        yield f"  {label} {cells(row, 4)}"


def _explain_energies(G: Graph, k: int, S: int, vectors: dict[str, Bits]) -> Iterator[str]:
    yield from _heading("3.2", "what xTQx measures", "encode, decode, energy")
    m = G.n * S
    for name, x in vectors.items():
        c = decode(x, k)
        xQx = energy(G, k, S, x)
        blocks = " ".join("".join(map(str, block)) for block in x.reshape(-1, k)[:20])
        yield f"  {name}: {'proper' if is_proper(G, c) else 'not proper'}"
        yield f"    x       {blocks[:60]}{'...' if len(blocks) > 60 else ''}"
        yield f"    colors  {_some(c.tolist(), 10)}"
        yield f"    xTQx  = sum {color_sum(c)} + penalties {xQx + m - color_sum(c)} - m {m} = {xQx}"


def _explain_operators(G: Graph, k: int, S: int, P: Population) -> Iterator[str]:
    """One child of three individuals: two rivals and a mate."""
    f = implicit_fitness(G, k, S)
    one, two = np.array([1]), np.array([2])
    r = np.array([min(3, G.n - 1)])
    winner = tournament(P, f(P), one, two)
    child, _ = crossover(winner, P[2:], r)
    repaired = repair(child, r, k)
    mutant = mutate(G, repaired, one, two)

    def row(name: str, C: Population, before: Population) -> str:
        line = f"    {name:<9}"
        for p, was in zip(C[0, :6], before[0, :6], strict=True):
            block = "".join(map(str, encode([p], k))) if k <= 4 else str(p)
            line += (block if p == was else f"[{block}]").center(7)
        return f"{line}{'...' if G.n > 6 else ''}  xTQx = {f(C)[0]}"

    yield from _heading("4.1", "the genetic algorithm", "tournament, crossover, repair, mutate")
    yield f"A vertex is shown as its {'block of bits' if k <= 4 else 'color'}; [ ] marks a change."
    yield "  Tournament: the lower xTQx wins."
    yield from (row("A", P[:1], P[:1]), row("B", P[1:2], P[1:2]))
    yield f"  Crossover: vertices 1..{r[0]} from the winner, and the rest from its mate."
    yield from (row("winner", winner, winner), row("mate", P[2:], P[2:]))
    yield row("child", child, winner)
    missing = np.setdiff1d(np.arange(1, k + 1), child).tolist()
    yield f"  Repair: missing colors replace repeated ones. Missing: {_some(missing, 3) or 'none'}."
    yield row("child", repaired, child)
    yield "    This is our repair, which gives a missing color to one vertex. The paper's"
    yield "    gives it to each vertex before the cut whose color also occurs after it."
    yield "  Mutation: swap the blocks of vertices 1 and 2; keep that if it is no worse."
    yield row("child", mutant, repaired)


def _explain_descent(G: Graph, ga: GAParameters, rng: Random) -> Iterator[str]:
    yield from _heading("4.2", "the k-descent", "large_k, k_descent, genetic_algorithm, best_step")
    run = _Run(G, Result(seed=0), rng, ga)
    run.slot("ga", share=1, steps=3e6)
    yield "The GA runs with ever fewer colors, until it finds no proper coloring."
    if ga.S is None:
        yield "The paper has no rule for S. Ours is k*k/12, rounded down, and at least 3."
    yield from _descent_table(run.result)
    best = best_step(run.result.descent)
    if best is not None:
        yield f"Sum {color_sum(best.coloring)} at k = {best.k} is the best over all k."


def explain(G: Graph) -> Iterator[str]:
    """The lines of a walk through the paper on G, computed with the functions of Part I."""
    _require_searchable(G)
    figure1, xa, xb = example()
    rng = np.random.default_rng(1)
    S = 6  # as in §3.2
    if G.n == figure1.n and np.array_equal(G.edges, figure1.edges):
        name, k, ga = "Figure 1", 3, GAParameters(S=S)
        vectors = {"Figure 1(a)": xa, "Figure 1(b)": xb}
        P = np.array([[1, 1, 3, 3, 2], [2, 1, 2, 3, 3], [1, 3, 3, 1, 2]])  # each operator acts
    else:
        name, k, ga = "a graph", large_k(G), GAParameters()
        vectors = {}
        P = random_population(3, G.n, k, rng)
    vectors["Individual A"] = encode(P[0], k)
    corner = Graph(min(G.n, 5), G.edges[G.edges[:, 1] <= 5])  # as much as can be printed
    yield f"Douiri & Elbernoussi (2012), step by step on {name}"
    if name == "Figure 1":
        yield "Our copy of the paper lacks the drawing, so we inferred its edges from the text."
    yield from _explain_problem(G, k)
    yield from _explain_matrix(corner, min(k, 3), S)
    yield from _explain_energies(G, k, S, vectors)
    if G.n >= 2:  # or there is nothing to cut or to swap
        yield from _explain_operators(G, k, S, P)
    yield from _explain_descent(G, ga, rng)


# ---- Ctrl-C and SIGTERM --------------------------------------------------------------

_halts: list[Callable[[KeyboardInterrupt], None]] = []  # see `_on_interrupt`


class _Terminated(KeyboardInterrupt):
    """SIGTERM has come, as `timeout` and batch queues send it. We treat it as Ctrl-C."""


@contextmanager
def _on_interrupt(halt: Callable[[KeyboardInterrupt], None]) -> Iterator[None]:
    """In this block, Ctrl-C and SIGTERM hand their exception to `halt`, and do not raise it."""
    with ExitStack() as stack:
        with suppress(ValueError):  # in any thread but the main one, which alone gets signals
            previous = signal.signal(signal.SIGINT, lambda *_: halt(KeyboardInterrupt()))
            stack.callback(signal.signal, signal.SIGINT, previous)
            _halts.append(halt)
            stack.callback(_halts.pop)
        yield


def _terminate(number: int, frame: object) -> None:
    """Answer the first SIGTERM. `timeout` sends a second, which must not keep us from saving."""
    signal.signal(number, lambda *_: None)
    if not _halts:
        raise _Terminated
    _halts[-1](_Terminated())


def _release_sigterm(pass_on: bool) -> None:
    """Let SIGTERM kill the process again. With `pass_on`, one that we have caught does so now."""
    has_come = signal.signal(signal.SIGTERM, signal.SIG_DFL) is not _terminate
    if has_come and pass_on:
        signal.raise_signal(signal.SIGTERM)


@contextmanager
def _signals_held() -> Iterator[None]:
    """Put both signals off until the block ends. A process that starts in it never gets them."""
    with ExitStack() as stack:
        if sys.platform != "win32":
            previous = signal.pthread_sigmask(signal.SIG_BLOCK, [])
            stack.callback(signal.pthread_sigmask, signal.SIG_SETMASK, previous)
            resource_tracker.ensure_running()  # now, as that unblocks them
            signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT, signal.SIGTERM])
        yield


# ---- Several seeds -------------------------------------------------------------------

_Solver = Callable[..., Result]  # `solve`, with the graph and the options filled in
_DEATH = "a worker process has died; if memory ran out, try fewer --jobs"


def _one_run(
    solver: _Solver, seconds: float, end: float, first: int, seed: int, **hooks: Any
) -> Result | None:
    """The result for a seed, or None if it is too late. It is never too late for the first."""
    left = max(end - time.monotonic(), 0)
    if seed != first and (hooks["stop"]() or not left):
        return None
    return solver(seed=seed, time_limit=min(seconds, left), **hooks)


def _work(pipe: Any, alarm: Any) -> None:
    """A worker's life: receive the job, and then answer each seed, until None comes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # for Windows, which cannot block it
    try:
        run = pipe.recv()
        for seed in iter(pipe.recv, None):
            try:
                pipe.send(run(seed, stop=alarm.poll))  # which also fires if the main process dies
            except MemoryError as error:  # the next seed may have more luck
                pipe.send(error)
    except Exception as error:
        with suppress(OSError):  # then nobody is left to tell
            pipe.send(error)


def _start_worker(alarm: Any, cleanup: ExitStack) -> Any:
    """Our end of the pipe to a new process. A large job in `args` would hang if that died early."""
    vars(sys.modules["__main__"]).setdefault("__spec__", None)  # IPython's %run removes it
    if __name__ == "__main__":  # a worker knows us as __mp_main__, which %run leaves out of date
        cleanup.callback(sys.modules.update, __mp_main__=sys.modules["__mp_main__"])
        sys.modules["__mp_main__"] = sys.modules["__main__"]
    ours, theirs = multiprocessing.Pipe()
    worker = multiprocessing.get_context("spawn").Process(target=_work, args=(theirs, alarm))
    with theirs, _signals_held(), ExitStack() as variables:
        for name in _ONE_THREAD.keys() - os.environ.keys():  # if a program called `main`
            os.environ[name] = _ONE_THREAD[name]
            variables.callback(os.environ.pop, name, None)
        worker.start()
        cleanup.callback(worker.join)
        cleanup.push(lambda error, *_: worker.kill() if error else None)
    return cleanup.enter_context(ours)


def _patiently(wait: Callable[..., Any], *arguments: object, **options: object) -> Any:
    """Wait for a pipe. On Windows, Ctrl-C breaks that off after its handler ran, so try again."""
    while True:
        with suppress(InterruptedError):
            return wait(*arguments, **options)


def _send(pipe: Any, message: object) -> None:
    with suppress(OSError):  # a death shows when we read the pipe
        _patiently(pipe.send, message)


def _results_of(pipes: list[Any], run: object, seeds: range, button: Any) -> Iterator[Result]:
    """Send a worker a seed whenever it is free, and yield what it finds. A failure comes last."""
    waiting = iter(seeds)
    failure: Exception | None = None
    for pipe in pipes:
        _send(pipe, run)
        _send(pipe, next(waiting))
    while pipes:
        for pipe in _patiently(connection.wait, pipes, timeout=0.2):  # or Windows may miss Ctrl-C
            try:
                answer = _patiently(pipe.recv)
            except (EOFError, OSError):
                failure = failure or ChildProcessError(_DEATH)
                button.send_bytes(b"stop")
                pipes.remove(pipe)
                continue
            if isinstance(answer, MemoryError):
                failure = failure or answer
            elif isinstance(answer, Exception):
                raise answer
            elif answer is not None:
                yield answer
            seed = None if answer is None else next(waiting, None)
            _send(pipe, seed)
            if seed is None:
                pipes.remove(pipe)
    if failure:
        raise failure


def _all_runs(
    solver: _Solver, seeds: range, cores: int, end: float
) -> tuple[list[Result], BaseException | None]:
    """The results that the seeds gave, and the interrupt or the failure that ended them early."""
    alarm, button = multiprocessing.Pipe(duplex=False)  # a message here is seen by all workers
    seconds = max(end - time.monotonic(), 0) / math.ceil(len(seeds) / cores)
    run = partial(_one_run, solver, seconds, end, seeds[0])
    results = []
    endings: list[BaseException] = []

    def halt(interrupt: KeyboardInterrupt) -> None:
        endings.append(interrupt)
        button.send_bytes(b"stop")

    try:
        with alarm, button, _on_interrupt(halt), ExitStack() as stack:
            progress, meter = stack.enter_context(_progress())
            if cores == 1:
                run = partial(run, stop=lambda: bool(endings), progress=progress, meter=meter)
                outcomes: Iterator[Result] = filter(None, map(run, seeds))
            else:
                pipes = [_start_worker(alarm, stack) for _ in range(cores)]
                progress(f"{len(seeds)} runs on {cores} cores", "starting")
                outcomes = _results_of(pipes, run, seeds, button)
            for result in outcomes:
                results.append(result)
                progress("runs", f"{len(results)} of {len(seeds)} done")
                if meter:
                    best = min(results, key=lambda result: _rank(result.coloring))
                    meter("runs", len(results) / len(seeds), best.sum)
    except (ChildProcessError, MemoryError) as failure:
        endings.append(failure.with_traceback(None))  # which would hold on to the memory
    results.sort(key=lambda result: result.seed)
    return results, endings[0] if endings else None


# ---- The solve command ---------------------------------------------------------------


def _say_how_read(file: _File) -> None:
    skipped = [f"{kind} lines skipped: {count}" for kind, count in file.skipped.items() if count]
    parts = [*file.notes, *dict.fromkeys(file.doubts), *skipped]
    warning = "warning: " if file.doubts else ""
    _tell("; ".join([f"{warning}{file.name}: read as {file.form}", *parts]))


def _graph_of(args: argparse.Namespace, always_say: bool = False) -> Graph:
    header = {"yes": True, "no": False}.get(args.header, args.header)
    options = {name: vars(args)[name] for name in ("vertices", "base", "compact", "drop_zeros")}
    G, file = _read(args.graph, "graph", _graph_in, header=header, **options)
    if always_say or file.doubts:
        _say_how_read(file)
    return G


def _summary(G: Graph, results: list[Result], best: Result) -> dict[str, object]:
    """The outcome of a solve, for its JSON object."""
    sums = [result.sum for result in results if result.sum is not None]
    descent = [
        {key: vars(step)[key] for key in ("k", "S", "generations", "energy", "proper", "dense")}
        | {"variables": G.n * step.k, "sum": color_sum(step.coloring) if step.proper else None}
        for step in best.descent
    ]
    answer = "sum", "colors", "lower_bound", "optimal", "strength", "found_by", "coloring"
    return {key: getattr(best, key) for key in (*answer, "cliques", "prices")} | {
        "stages": [asdict(stage) for stage in best.stages.values()],
        "descent": descent,
        "runs": [{"seed": result.seed, "sum": result.sum} for result in results],
        "best_seed": best.seed,
        "mean": sum(sums) / len(sums) if sums else None,
        "hits": sums.count(best.sum) if best.sum is not None else 0,
    }


def _stages_report(best: Result, method: str, ending: BaseException | None) -> Iterator[str]:
    advice = _TO_FINISH
    if method == "ga":
        advice = "" if ending else "A longer --time-limit lets it finish."
    if best.descent:
        yield from ["", "== The paper's GA: k-descent", *_descent_table(best, advice)]
    rows: list[Sequence[object]] = [("stage", "sum", "lower bound", "seconds", "")]
    for stage in best.stages.values():
        found = stage.sum, stage.lower_bound
        note = "cut short" if stage.cut_short and stage.name not in ("anneal", "bound") else ""
        if stage.too_large:
            note = "the graph is too large for prices"
        rows.append((_STAGE_NAMES[stage.name], *found, f"{stage.seconds:.2f}", note))
    yield from ["", "== Stages", *_table(rows, left=(0, 4))]
    yield "Each line shows what one stage found. No coloring can beat a lower bound."
    if "ga" in best.stages and "anneal" in best.stages:
        yield "The GA is our reading of the paper's method."
        yield "Our own annealing then looks for a lower sum."
    yield ""


def _runs_report(summary: dict[str, Any], ending: BaseException | None) -> Iterator[str]:
    runs, asked = len(summary["runs"]), summary["runs_asked"]
    count = f"{runs} of {asked} runs" if runs < asked else f"{runs} runs"
    if asked > 1 and summary["sum"] is not None:
        failed = sum(run["sum"] is None for run in summary["runs"])
        line = f"{count}: best {summary['sum']} (seed {summary['best_seed']})"
        line += f", mean {summary['mean']:.1f}, hits {summary['hits']}/{runs}"
        yield f"{line}, {failed} without a proper coloring" if failed else line
    if runs < asked:
        causes = {type(None): "The time limit", KeyboardInterrupt: "Ctrl-C", _Terminated: "SIGTERM"}
        cause = causes.get(type(ending), "An error")
        yield f"{cause} ended the command after {count}."


def _answer_report(
    best: Result, summary: dict[str, Any], compact: bool, ending: BaseException | None
) -> Iterator[str]:
    if best.coloring is None:
        yield from _runs_report(summary, ending)
        yield "No proper coloring was found. Raise -k, -S or --time-limit, or drop --method."
        return
    yield f"== Colors of vertex {_some(summary['labels'], 12, ', ') if compact else '1, 2, ...'}"
    yield from [*_wrap(" ".join(map(str, best.coloring))), ""]
    yield from _runs_report(summary, ending)
    proof = f"lower bound {best.lower_bound}, gap {sum(best.coloring) - best.lower_bound}"
    if best.optimal:
        yield "The strength is the fewest colors with which the least sum can be reached."
        proof = f"proved optimal, strength {'unknown' if best.strength is None else best.strength}"
    finder = _STAGE_NAMES[str(best.found_by)]
    yield f"Sum {best.sum} with {best.colors} colors, by {finder}: {proof}"


def _is_new_file_of_stdout(name: str) -> bool:
    """Whether -o names standard output and that is an empty file, as in `-o /dev/stdout > f`."""
    return _descriptor_of(name) == 1 and os.path.isfile(name) and os.path.getsize(name) == 0


def _solve_command(args: argparse.Namespace) -> int:
    limit = math.inf if args.time_limit is None else args.time_limit
    _require(limit > 0, f"--time-limit must be above 0, not {limit}")
    _require(not (args.json and args.output == "-"), "--json and -o - both want standard output")
    end = time.monotonic() + limit
    seeds = range(args.seed, args.seed + _whole("--runs", args.runs, 1, 10_000))
    cores = min(_whole("--jobs", args.jobs, 1, 1024), len(seeds))
    if multiprocessing.current_process().daemon:
        cores = 1  # a pool's worker may not have workers
    if sys.platform == "win32":
        cores = min(cores, 61)  # Windows cannot wait for more processes at once
    G = _graph_of(args)
    rates = args.crossover_rate, args.mutation_rate
    dense = {"dense": True, "implicit": False}.get(args.fitness)
    ga = GAParameters(args.population, *rates, args.generations, args.k, args.S, dense)
    if args.output is not None:
        _require_writable(args.output, args.graph)
    solver = partial(solve, G, args.method, target=args.target, ga=_checked_descent(ga, G))
    results, ending = _all_runs(solver, seeds, cores, end)
    if ending and not results:
        raise ending
    interrupted = isinstance(ending, KeyboardInterrupt)
    best = min(results, key=lambda r: (_rank(r.coloring), -r.lower_bound, r.strength is None))
    command = {"method": args.method or "all", "seed": args.seed, "interrupted": interrupted}
    graph = {"vertices": G.n, "edges": len(G.edges), "labels": G.labels}
    command["runs_asked"] = len(seeds)
    summary = {"format": 1, **graph, **command, **_summary(G, results, best)}
    fills_stdout = _is_new_file_of_stdout(args.output or "")  # a report in it would spoil it
    stream = sys.stderr if fills_stdout else sys.stdout
    try:  # the file first and the report in any case, so that one failure loses nothing
        if args.output is not None and best.coloring is not None:
            as_json = args.output.lower().endswith(".json")
            lines = iter([json.dumps(summary)]) if as_json else coloring_lines(best.coloring)
            _write_lines(args.output, lines)
    finally:
        if args.json:
            _print([json.dumps(summary)], stream)
        elif args.output != "-":
            heading = f"{args.graph}: {G.n} vertices, {len(G.edges)} edges, seed {args.seed}"
            answer = _answer_report(best, summary, args.compact, ending)
            _show([heading, *_stages_report(best, args.method, ending), *answer], stream)
    if ending:
        raise ending
    if best.coloring is None and (args.json or args.output == "-"):
        _tell("no proper coloring was found")
    return int(best.coloring is None)


# ---- The check and qubo commands -----------------------------------------------------


def _check_report(verdict: Verdict, ids: Sequence[Hashable]) -> Iterator[str]:
    word = "Proper" if verdict.proper else "Not proper"
    yield f"{word}: sum {verdict.sum}, {verdict.colors} colors"
    for what, items in (
        ("Conflicting edges", [f"{ids[i - 1]}-{ids[j - 1]}" for i, j in verdict.conflicts]),
        ("Missing vertices", [ids[i - 1] for i in verdict.missing]),
        ("Vertices with several colors", [ids[i - 1] for i in verdict.multicolored]),
    ):
        if items:
            yield from _wrap(f"{what} ({len(items)}): {_some(items, 100)}")
    if verdict.shifted:
        yield "The colors count from 0; each was shifted up by 1, as the sum requires."
    if verdict.claimed_sum not in (None, verdict.sum):
        yield f"Wrong sum: {verdict.claimed_sum} was claimed."
        if verdict.claimed_sum == verdict.sum - len(ids):
            yield "The claim is too low by 1 for each vertex. Did it count the colors from 0?"
    if verdict.proper and verdict.renumbered_sum < verdict.sum:
        yield f"Renumbering the classes by size would lower the sum to {verdict.renumbered_sum}."


def _claim_ranges(G: Graph, verdict: Verdict, clique: int, optimal: bool) -> dict[str, Any]:
    """For each claim: the least and the most that it can be if the others hold, and why."""
    best = verdict.renumbered_sum if verdict.proper else math.inf
    enough = verdict.colors if optimal else int(G.degrees.max(initial=0)) + 1
    limits = f"a clique has {clique} vertices, and a best coloring needs at most {enough} colors"
    return {
        "vertices": (G.n, G.n, f"the graph has {G.n} vertices"),
        "edges": (len(G.edges), len(G.edges), f"the graph has {len(G.edges)} edges"),
        "sum": (verdict.sum, verdict.sum, f"the sum is {verdict.sum}"),
        "colors": (verdict.colors, verdict.colors, f"{verdict.colors} colors are used"),
        "lower_bound": (-math.inf, best, f"that is above the sum {best}"),
        "strength": (clique, enough, limits),
        "optimal": (False, best >= verdict.sum, f"renumbering lowers the sum to {best}"),
    }


def _audit(G: Graph, verdict: Verdict, claims: Claims) -> tuple[dict[str, Any], list[str]]:
    """Judge claims such as {"sum": 9, "optimal": true}. Give keys for our JSON, and a report."""
    keys: dict[str, Any] = {"cliques_error": None, "prices_error": None}
    bounds, lines, bad_proofs, refuted, unproved = {}, [], [], [], []
    for kind, check in ("cliques", check_cliques), ("prices", check_prices):
        try:
            if claims.get(kind) is not None:
                bounds[kind] = check(G, claims[kind])
                proof = ": proved optimal" if verdict.proper and verdict.sum == bounds[kind] else ""
                lines.append(f"The {kind} prove a lower bound of {bounds[kind]}{proof}")
        except InputError as error:
            keys[f"{kind}_error"] = str(error)
            if isinstance(error, _TooCostly):
                unproved.append(f"the prices were not verified: {error}")
            else:
                bad_proofs.append(f"Wrong certificate: {error}")
    bound = max(bounds.values(), default=None)
    optimal = verdict.proper and verdict.sum == bound  # as a certificate proves
    claims_optimal = claims.get("optimal") == 1 or claims.get("lower_bound") == verdict.sum
    is_optimal_unproved = claims_optimal and not optimal
    if is_optimal_unproved:
        unproved.append("the file does not prove its claim of optimality")
    cliques = claims["cliques"] if "cliques" in bounds else []
    clique = max(map(len, [*cliques, *G.edges[:1]]), default=min(G.n, 1))  # an edge is one too
    ranges = _claim_ranges(G, verdict, clique, verdict.proper and (optimal or claims_optimal))
    for key, (least, most, why) in ranges.items():
        value = claims.get(key)
        lists_items = key in ("vertices", "edges", "colors") and isinstance(value, list | dict)
        if value is None or lists_items:  # "edges": [[1, 2]] claims no number
            continue
        types = (int, bool) if key == "optimal" else (int, float)
        is_number = type(value) in types and value == value  # NaN differs from itself
        if not is_number or (value % 1 and key != "lower_bound"):  # only a bound may be a fraction
            refuted.append(f"{key} is given as {value!r:.20}, but that is no whole number")
        elif not least <= value <= most:
            refuted.append(f"{key} is given as {value}, but {why}")
        elif key == "lower_bound" and value > (proved := max(bound or 0, G.n)):
            unproved.append(f"the file proves a lower bound of {proved}, not {value}")
        elif key == "strength" and not (optimal and least == most):  # the range must be one number
            unproved.append(f"the file does not prove the strength {value}")
    lines += bad_proofs + [f"Wrong claim: {text}" for text in refuted]
    lines += [f"Unproved: {text}" for text in unproved]
    keys |= {"passed": bool(verdict) and not (refuted or bad_proofs), "lower_bound": bound}
    keys |= {"optimal": optimal, "false_claims": refuted, "unproved": is_optimal_unproved}
    return keys | {"unproved_claims": unproved}, lines


def _answer_but_no_vertices_in(file: _File) -> Answer:
    answer = _answer_in(file)
    _check_not_vertices(file, answer)
    return answer


def _check_command(args: argparse.Namespace) -> int:
    _require(not args.graph == args.coloring == "-", "only one file can be standard input")
    G = _graph_of(args, always_say=True)
    ids = G.labels if args.compact else range(1, G.n + 1)
    stated = {"titles": args.titles, "form": args.form}
    is_complete = len(G.edges) == math.comb(G.n, 2)  # then all colors must differ
    reader = _answer_in if is_complete else _answer_but_no_vertices_in
    coloring, file = _read(args.coloring, "coloring", reader, ids=ids, **stated)
    verdict = _judge_colors(G, coloring, args.sum)
    if verdict.shifted:
        file.notes.append("colors shifted up by 1")
    _say_how_read(file)
    audit, lines = _audit(G, verdict, file.claims)
    if args.json:
        given = {"vertices": G.n, "edges": len(G.edges), "form": file.form}
        _print([json.dumps(given | vars(verdict) | audit)], sys.stdout)
    else:
        _show([*_check_report(verdict, ids), *lines], sys.stdout)
    return int(not audit["passed"])


def _compare_report(comparison: Comparison) -> Iterator[str]:
    if comparison.equal:
        yield f"Equal: the same function of {comparison.expected_size} variables"
        return
    if comparison.found_size != comparison.expected_size:
        yield f"Not equal: {comparison.found_size} variables, expected {comparison.expected_size}"
        return
    yield f"Not equal: {sum(comparison.counts.values())} of the terms differ"
    for kind, count in comparison.counts.items():
        row = f"  {kind + ':':<16}{count:>6}"
        if (factor := comparison.factors.get(kind)) is not None:
            names = {2: "doubled", 0.5: "halved", -1: "negated", 0: "missing"}
            row += f"  every {kind} term is {names.get(factor, f'{factor:.12g} times ours')}"
        yield row
    yield "The first ones, as (vertex, color). Off the diagonal, a term is Q_st + Q_ts:"
    for term in comparison.differences:
        values = f"expected {term.expected:.17g}, found {term.found:.17g}"
        yield f"  {term.first} {term.second}  {term.kind}: {values}"


def _qubo_command(args: argparse.Namespace) -> int:
    _require(not args.graph == args.compare == "-", "only one file can be standard input")
    _require(args.compare or not args.form, "--as goes with --compare; to export, use --format")
    G = _graph_of(args, always_say=args.compare is not None)
    k = _checked_k(G, args.k)
    S = safe_penalty(G, k) if args.S is None else _whole("S", args.S, 1)
    if args.compare is not None:
        stated = {"titles": args.titles, "form": args.form, "compare": True}
        theirs, matrix_file = _read(args.compare, "matrix", _matrix_in, size=G.n * k, **stated)
        _say_how_read(matrix_file)
        comparison = check_qubo(G, k, S, theirs)
        _show(_compare_report(comparison), sys.stdout)
        if not comparison and args.S is None:
            _tell(f"we compared with the default S = {S}; give your own with -S")
        return int(not comparison)
    if args.minimize:
        least, minimizers = minimize_qubo(G, k, S)
        minimum = f"Minimum xTQx = {least} (S = {S}, m = {G.n * S}), minimizers: {len(minimizers)}"
        _show([minimum], sys.stdout)
        _write_lines("-", ("".join(map(str, x)) for x in minimizers))
        return 0
    output = "-" if args.output is None else args.output
    _require_writable(output, args.graph)
    form = args.format or {".npy": "npy", ".mqlib": "mqlib"}.get(Path(output).suffix.lower())
    if form == "npy":
        is_terminal = output == "-" and sys.stdout and sys.stdout.isatty()
        _require(not is_terminal, "npy is binary: give a file with -o")
        Q, m = qubo_matrix(G, k, S)
        with _writing(output) as file:
            np.lib.format.write_array_header_1_0(file, np.lib.format.header_data_from_array_1_0(Q))
            file.write(Q.tobytes())  # np.save cannot write to a pipe
        _tell(f"k = {k}, S = {S}, m = {m}")
    else:
        _write_lines(output, qubo_lines(G, k, S, mqlib=form == "mqlib"))
    return 0


# ---- The command line ----------------------------------------------------------------

_OVERVIEW = """\
Minimum sum coloring as min xTQx, after Douiri & Elbernoussi (2012).

  msc-ubqp GRAPH                  color a graph; the options are below
  msc-ubqp check GRAPH COLORING   verify a coloring
  msc-ubqp qubo GRAPH -k K        export Q, compare with it, or minimize it
  msc-ubqp explain [GRAPH]        walk through the paper

Each command has its own --help. The exit status is 0 if done, 1 for a failed
check or no coloring, 2 for an error, 130 after Ctrl-C, and 143 after SIGTERM."""


class _Parser(argparse.ArgumentParser):
    def __init__(self, command: str, operands: str, purpose: str) -> None:
        usage = f"%(prog)s {operands} [options]"
        super().__init__(f"msc-ubqp {command}".strip(), usage, purpose, allow_abbrev=False)
        self.formatter_class = argparse.RawDescriptionHelpFormatter
        nargs = "?" if operands == "[GRAPH]" else None
        self.add_argument("graph", metavar="GRAPH", nargs=nargs, help="a file, or - for stdin")
        self.add_argument("--version", action="version", version=f"msc-ubqp {__version__}")
        add = self.add_argument_group("reading GRAPH, to override what is inferred").add_argument
        add("--vertices", type=int, metavar="N", help="the number of vertices")
        add("--base", type=int, choices=(0, 1), help="the number of the first vertex")
        first = "the first row of numbers: yes if it is the counts 'n m', no if it is an edge, or "
        first += "titles to skip it, unless it is surely an edge, as 1,2 is under source,target"
        add("--header", choices=("yes", "no", "titles"), metavar="WHAT", help=first)
        add("--compact", action="store_true", help="leave out vertices that are in no edge")
        add("--drop-zeros", action="store_true", help="leave out edges of weight 0")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")

    def _print_message(self, message: str, file: object = None) -> None:  # --help and --version
        _print(message.splitlines(), sys.stdout)


def _solve_parser() -> _Parser:
    parser = _Parser("", "GRAPH", _OVERVIEW)
    paper = GAParameters()
    cores = os.cpu_count() or 1
    if sys.platform == "linux":
        cores = len(os.sched_getaffinity(0))  # those that this process may use
    add = parser.add_argument
    methods = "ga (the paper's), anneal or exact (both ours); by default, all three in turn"
    add("--method", choices=("ga", "anneal", "exact"), metavar="NAME", help=methods)
    add("--seed", type=int, default=0, metavar="N", help="the first seed (default 0)")
    add("--runs", type=int, default=1, metavar="N", help="solve with N seeds; report the best")
    add("--jobs", type=int, default=cores, metavar="N", help="cores for --runs (default: all)")
    add("--time-limit", type=float, metavar="SECONDS", help="a limit for the whole command")
    add("--target", type=int, metavar="SUM", help="stop at this sum or a lower one")
    add("-o", "--output", metavar="FILE", help="save the coloring (as JSON if FILE is *.json)")
    add("--json", action="store_true", help="print one JSON object")
    add = parser.add_argument_group("the paper's GA").add_argument
    add("--population", type=int, default=paper.population, metavar="N", help="default %(default)s")
    for name, rate in ("crossover", paper.crossover_rate), ("mutation", paper.mutation_rate):
        add(f"--{name}-rate", type=float, default=rate, metavar="P", help="default %(default)s")
    add("--generations", type=int, metavar="N", help="for each k (default 10n, kept in 120..800)")
    add("-k", type=int, help="the colors to start with (default: a few more than greedy needs)")
    add("-S", type=int, help="the penalty (default: k*k/12 rounded down, but at least 3)")
    forms = "dense multiplies by Q, and implicit does not; both give the same result"
    add("--fitness", choices=("dense", "implicit"), metavar="FORM", help=forms)
    return parser


def _check_parser() -> _Parser:
    parser = _Parser("check", "GRAPH COLORING", "Verify a coloring, and what its file claims.")
    add = parser.add_argument
    add("coloring", metavar="COLORING", help="colors, pairs, DIMACS s/l lines, JSON or bits")
    add("--titles", action="store_true", help="skip the first row of numbers in COLORING")
    add("--as", dest="form", choices=_FORMS["coloring"], help="state the form of COLORING")
    add("--sum", type=int, metavar="N", help="fail unless the sum is N")
    add("--json", action="store_true", help="print one JSON object")
    return parser


def _qubo_parser() -> _Parser:
    parser = _Parser("qubo", "GRAPH -k K", "Export Q, compare a matrix with it, or minimize xTQx.")
    add = parser.add_argument
    add("-k", type=int, required=True, help="the number of colors")
    safe = "the penalty (default n*k + 1, so a broken constraint never pays)"
    small = "a heuristic does far better with a small S, such as k + 1, but then check its answer"
    add("-S", type=int, help=f"{safe}; {small}")
    forms = "qubo, mqlib or npy; default: by FILE's name, or qubo"
    add("--format", choices=("qubo", "mqlib", "npy"), metavar="FORM", help=forms)
    add("--titles", action="store_true", help="skip the first row of numbers in --compare's FILE")
    forms = f"the form of --compare: {', '.join(_FORMS['matrix'])}"
    add("--as", dest="form", choices=_FORMS["matrix"], metavar="FORM", help=forms)
    add = parser.add_mutually_exclusive_group().add_argument
    add("-o", "--output", metavar="FILE", help="where to export (default: standard output)")
    add("--compare", metavar="FILE", help="compare this matrix with Q")
    add("--minimize", action="store_true", help=f"try every x, for n*k up to {MAX_ENUMERATED}")
    return parser


def _dispatch(words: list[str]) -> int:
    _require(all(len(word) <= 4096 for word in words), "an argument is over 4,096 characters")
    name, *rest = words or [""]
    if name == "check":
        return _check_command(_check_parser().parse_args(rest))
    if name == "qubo":
        return _qubo_command(_qubo_parser().parse_args(rest))
    if name == "explain":
        purpose = "Walk through the paper, on its Figure 1 or on GRAPH."
        args = _Parser("explain", "[GRAPH]", purpose).parse_args(rest)
        _show(explain(example()[0] if args.graph is None else _graph_of(args)), sys.stdout)
        return 0
    if rest and name.isalpha() and rest[0][:1] != "-":
        raise InputError(f"{name!r} is not check, qubo or explain; to solve, give one GRAPH")
    return _solve_command(_solve_parser().parse_args(words))


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line and return its exit status. If `argv` is given, SIGTERM still kills."""
    is_main_thread = threading.current_thread() is threading.main_thread()
    is_ours = is_main_thread and signal.getsignal(signal.SIGTERM) == signal.SIG_DFL
    try:
        if is_ours:  # a caller's handler stays
            signal.signal(signal.SIGTERM, _terminate)
        return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except _Terminated:
        _tell("terminated")
        return 143
    except KeyboardInterrupt:
        _tell("interrupted")
        return 130
    except (InputError, MemoryError) as error:
        _tell(f"error: {'out of memory' if isinstance(error, MemoryError) else error}")
        return 2
    except BrokenPipeError:
        return 141
    except OSError as error:
        _tell(f"error: {error.strerror or error}")
        return 2
    finally:
        if is_ours:
            _release_sigterm(pass_on=argv is not None)


if __name__ == "__main__":
    sys.exit(main())
