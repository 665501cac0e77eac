"""An example for test_my_solver.py: a tabu search that flips one bit at a time.

Put your own solver in its place. Replace solve, and replace or delete each of build_q and walk:
if you leave ours, they pass in place of yours. Your functions may call a program in any language.

Here vertices count from 0, and vertex u has color p if bit u·k + (p - 1) of x is 1.
"""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# The largest n·k that this solver takes; the suite skips larger cases. Our dense Q then needs
# 288 MB. If your solver is meant for graphs as large as those of Table 1, write 100_000.
MAX_BITS = 6_000

# To test solve on the graphs that you will publish sums for, list their DIMACS files.
# A relative path starts at this file's folder.
# GRAPH_FILES = ["graphs/miles500.col", "graphs/huck.col"]


def read_dimacs(path: str) -> tuple[int, set[tuple[int, int]]]:
    """The number of vertices, and each edge once."""
    n = 0
    edges = set()
    for line in Path(path).read_text().splitlines():
        words = line.split()
        if words[:1] == ["p"]:
            n = int(words[2])
        elif words[:1] == ["e"]:
            u, v = int(words[1]) - 1, int(words[2]) - 1
            if u != v:
                edges.add((min(u, v), max(u, v)))
    return n, edges


def build_q(path: str, k: int, S: int) -> NDArray[np.float64]:
    """The symmetric Q."""
    n, edges = read_dimacs(path)
    Q = np.zeros((n * k, n * k))
    for u in range(n):
        block = slice(u * k, (u + 1) * k)
        Q[block, block] = S  # two colors for one vertex
        np.fill_diagonal(Q[block, block], np.arange(1, k + 1) - S)
    for u, v in edges:
        for offset in range(k):  # one color for both ends
            Q[u * k + offset, v * k + offset] += S / 2
            Q[v * k + offset, u * k + offset] += S / 2
    return Q


class Search:
    """The bits x and their energy xᵀQx. A flip of bit s would add gains[s] to the energy."""

    def __init__(self, Q: NDArray[np.float64]) -> None:
        self.Q = Q
        self.x = np.zeros(len(Q), dtype=int)
        self.energy = 0.0
        self.gains = Q.diagonal().copy()

    def flip(self, s: int) -> None:
        gain = self.gains[s]
        change = 1 - 2 * self.x  # what a flip would add to each bit: 1 or -1
        self.gains += 2 * self.Q[s] * change[s] * change  # 2, for both Q[s, t] and Q[t, s]
        self.gains[s] = -gain  # a second flip would undo this one
        self.x[s] += change[s]
        self.energy += gain


def solve(path: str, k: int, S: int, seed: int) -> tuple[NDArray[np.int_], float]:
    """The best x that the search has met, and its energy."""
    rng = np.random.default_rng(seed)
    search = Search(build_q(path, k, S))
    best_x, best_energy = search.x.copy(), search.energy
    tabu_until = np.zeros(len(search.x), dtype=int)
    for move in range(1000 + len(search.x)):
        gains = np.where(tabu_until <= move, search.gains, np.inf)
        s = rng.choice(np.flatnonzero(gains == gains.min()))  # one of the best flips
        search.flip(s)
        tabu_until[s] = move + rng.integers(2, 10)  # or it would go straight back
        if search.energy < best_energy:
            best_x, best_energy = search.x.copy(), search.energy
    return best_x, best_energy


def walk(path: str, k: int, S: int, flips: list[int]) -> list[float]:
    """The energy after each flip, from x = 0. It runs the same `flip` as `solve` does."""
    search = Search(build_q(path, k, S))
    energies = []
    for s in flips:
        search.flip(s)
        energies.append(search.energy)
    return energies
