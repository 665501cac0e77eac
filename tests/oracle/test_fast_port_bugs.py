"""The narrow types and shortcuts of an optimized port. The guide's list stops each of them."""

import re
from collections import defaultdict
from functools import cached_property

import numpy as np
import pytest

from plain_port import Solver
from plain_vectors import failed_vectors
from support import path_of
from test_replay_guide import LaterRunWinsATie, RightDescent, checked


class Quick(Solver):
    """A right port that is fast on a dense graph: it looks only at vertices of one color."""

    @cached_property
    def near(self):
        return {i: set(neighbors) for i, neighbors in self.neighbors.items()}

    def classes_of(self, c):
        classes = defaultdict(set)
        for i, p in enumerate(c, start=1):
            classes[p].add(i)
        return classes

    def conflicts(self, c):
        shared = [members for members in self.classes_of(c).values() if len(members) > 1]
        return sum(len(members & self.near[i]) for members in shared for i in members) // 2

    def repair(self, c, r):
        missing = sorted(set(range(1, self.k + 1)).difference(c))
        tail_colors = set(c[r:])
        for u, p in zip([u for u in range(r) if c[u] in tail_colors], missing, strict=False):
            c[u] = p
        self.classes = self.classes_of(c)  # for the swaps that follow

    def offer_swap(self, c, i, j):
        p, q = c[i - 1], c[j - 1]
        with_i, with_j = self.classes[p] - {i}, self.classes[q] - {j}
        before = len(with_i & self.near[i]) + len(with_j & self.near[j])
        after = len(with_j & self.near[i]) + len(with_i & self.near[j])
        if p != q and after <= before:
            c[i - 1], c[j - 1] = q, p
            self.classes[p], self.classes[q] = with_i | {j}, with_j | {i}


# ---- The first k ----


def sorted_by(kind):
    class UnstableGreedyOrder(Quick):
        def greedy_order(self):
            degrees = np.array([len(near) for near in self.neighbors.values()])
            return (np.argsort(-degrees.astype(object), kind=kind) + 1).tolist()

    UnstableGreedyOrder.__name__ += f"-{kind}"
    return UnstableGreedyOrder


class HigherVertexWinsATie(Quick):
    def greedy_order(self):
        return sorted(self.neighbors, key=lambda i: (-len(self.neighbors[i]), -i))


class GreedyColorsInOneWord(Quick):
    def large_k(self):
        color = {}
        for i in self.greedy_order():
            word = sum({1 << (color[j] - 1) % 64 for j in self.neighbors[i] if j in color})
            color[i] = (~word & word + 1).bit_length()  # the lowest bit that is 0
        enough = max(color.values())
        return enough + enough // 6 + 2


class DegreesIn8Bits(Quick):
    def greedy_order(self):
        return sorted(self.neighbors, key=lambda i: -(len(self.neighbors[i]) % 256))


class DegreesInASignedByte(Quick):
    def greedy_order(self):
        return sorted(self.neighbors, key=lambda i: -((len(self.neighbors[i]) + 128) % 256))


# ---- A run ----


class KIn8Bits(Quick):
    def large_k(self):
        return super().large_k() % 256


class SquareOfKIn16Bits(Quick):
    def penalty(self, k):
        return max(k * k % 2**16 // 12, 3)


class EdgesCountedIn16Bits(Quick):
    def read(self, dimacs):
        n, edges = super().read(dimacs)
        return n, edges[: len(edges) % 2**16]


class ColorsIn8Bits(Quick):
    def draw_coloring(self):
        return [p % 256 for p in super().draw_coloring()]


class CutIn8Bits(Quick):
    def child(self, head, tail, r, swaps):
        return super().child(head, tail, r % 256, swaps)


class ProperByASumIn16Bits(Quick):
    def is_proper(self, one):
        return one.fitness + self.n * self.S == sum(one.coloring) % 2**16


class UnfitChildrenSkipped(Solver):
    def survivors(self, pool):
        old = pool[-self.settings.population :]
        if len({self.identity(one) for one in old}) == len(old):
            worst = max(one.fitness for one in old)
            pool = [one for one in pool if one.fitness <= worst]
        return super().survivors(pool)


class RepairCountsIn8Bits(Solver):
    def repair(self, c, r):
        missing = [p for p in range(1, self.k + 1) if c.count(p) % 256 == 0]
        repeated = [u for u in range(r) if c[u] in c[r:]]
        for u, p in zip(repeated, missing, strict=False):
            c[u] = p


class SwapConflictsIn8Bits(Solver):
    def conflicts_at(self, c, i):
        return super().conflicts_at(c, i) % 256


class OnlyNeighboringDuplicates(Solver):
    def survivors(self, pool):
        ranking = self.best_proper_first(self.ranked(pool))
        distinct = [one for at, one in enumerate(ranking) if at == 0 or one != ranking[at - 1]]
        return [distinct[row % len(distinct)] for row in range(self.settings.population)]


# ---- The descent ----


class BestSumIn16Bits(Quick):
    def total(self, c):
        return sum(c) % 2**16


class AnswerByFitness(Solver):
    def best(self, found):
        last_k = self.k + 1  # the run after it has failed
        penalties = [self.penalty(last_k + t) for t in range(len(found))][::-1]
        fitness = [sum(c) - self.n * S for c, S in zip(found, penalties, strict=True)]
        return found[fitness.index(min(fitness))] if found else None


class DescentSkipsUnusedColors(Solver):
    def lowered(self, k, c):
        return min(k, max(c)) - 1


def test_right_ports_pass_the_vectors():
    assert failed_vectors(Solver) == failed_vectors(Quick) == []


VECTORS = [
    (sorted_by("quicksort"), "start/greedy-sort-unstable"),
    (sorted_by("heapsort"), "start/greedy-sort-unstable"),
    (HigherVertexWinsATie, "start/greedy-sort-unstable"),
    (GreedyColorsInOneWord, "start/greedy-colors-in-64-bits"),
    (DegreesIn8Bits, "start/degrees-in-8-bits"),
    (DegreesInASignedByte, "start/degrees-in-8-bits"),
    (UnfitChildrenSkipped, "generation/unfit-children-skipped"),
    (RepairCountsIn8Bits, "repair/repair-counts-in-8-bits"),
    (SwapConflictsIn8Bits, "swaps/swap-conflicts-in-8-bits"),
    (OnlyNeighboringDuplicates, "generation/only-neighboring-duplicates"),
    (BestSumIn16Bits, "descent/best-sum-in-16-bits"),
    (LaterRunWinsATie, "answer/later-run-wins-a-tie"),
    (AnswerByFitness, "answer/answer-by-fitness"),
    (DescentSkipsUnusedColors, "answer/descent-skips-unused-colors"),
]
FIRST_K = "line 1: at the start: expected a run with k = 304"
ON_DENSE = [
    (sorted_by("quicksort"), FIRST_K),
    (sorted_by("heapsort"), FIRST_K),
    (HigherVertexWinsATie, FIRST_K),
    (GreedyColorsInOneWord, FIRST_K),
    (DegreesIn8Bits, FIRST_K),
    (DegreesInASignedByte, FIRST_K),
    (KIn8Bits, FIRST_K),
    (EdgesCountedIn16Bits, FIRST_K),
    (SquareOfKIn16Bits, "line 1: k = 304: expected S = 7701"),
    (ColorsIn8Bits, "line 1: a color .* not 0"),
    (CutIn8Bits, "line 2: .*\n.*no child of these choices"),
    (ProperByASumIn16Bits, "after k = 405, which found a proper coloring"),
]


def name_of(value):
    return getattr(value, "__name__", "")


@pytest.mark.parametrize(("port", "vector"), VECTORS, ids=name_of)
def test_a_vector_stops_the_bug(port, vector):
    assert vector in failed_vectors(port)


@pytest.mark.slow
@pytest.mark.parametrize(("port", "reason"), ON_DENSE, ids=name_of)
def test_the_check_on_dense_stops_the_bug(port, reason):
    status, report = checked("dense", port)
    assert status == 1, report
    assert re.search(reason, report), report


@pytest.mark.slow
def test_dense_passes_a_right_port_but_no_sum_in_16_bits():
    right = RightDescent("dense", Quick)
    assert right.status == 0, right.report
    assert "low 16 bits" in right.failure_of(BestSumIn16Bits)


def test_check_sum_stops_a_sum_in_16_bits(cli, file):
    c = list(range(1, 406))
    command = "check", path_of("dense"), file(" ".join(map(str, c))), "--sum"
    assert cli(*command, sum(c)).status == 0
    assert cli(*command, sum(c) % 2**16).status == 1
