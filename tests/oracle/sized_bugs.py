"""Ports with a bug that only some sizes, or some files, show.

Usage: python sized_bugs.py PORT GRAPH [flags], with tests/conformance on the PYTHONPATH.
"""

import re
import struct
import sys
from collections import defaultdict
from functools import cached_property

import plain_port


class Right(plain_port.Solver):
    """The plain port, with sets in place of its slowest loops."""

    @cached_property
    def near(self):
        return {i: set(neighbors) for i, neighbors in self.neighbors.items()}

    def conflicts(self, c):
        classes = defaultdict(set)
        for i, p in enumerate(c, start=1):
            classes[p].add(i)
        return sum(len(self.near[i] & classes[p]) for i, p in enumerate(c, start=1)) // 2

    def bit(self, p):
        """Which bit stands for the color p in a set of colors."""
        return p - 1

    def missing(self, c):
        present = {self.bit(p) for p in set(c)}
        return [p for p in range(1, self.k + 1) if self.bit(p) not in present]

    def repair(self, c, r):
        tail = {self.bit(p) for p in set(c[r:])}
        repeated = [u for u in range(r) if self.bit(c[u]) in tail]
        for u, p in zip(repeated, self.missing(c), strict=False):
            c[u] = p


class RepairShiftsIn32Bits(Right):
    def bit(self, p):
        return (p - 1) % 32 if self.k <= 64 else p - 1


class MaskOfAWholeWordIsEmpty(Right):
    def conflicts(self, c):
        if self.n > 64:
            return super().conflicts(c)
        mask = (1 << self.n % 64) - 1
        return sum(c[i - 1] == c[j - 1] for i, j in self.edges if mask >> (j - 1) & 1)


class ColorsAddedAsSignedBytes(Right):
    def fitness(self, c):
        lost = 256 * sum(p > 127 for p in c) if self.k <= 255 else 0
        return super().fitness(c) - lost


class LastResultInRow0(Right):
    result = None

    def run(self, k):
        self.result = super().run(k)
        return self.result

    def carried(self, c):
        """Vertices of the color that is gone keep their new draw."""
        return [old if old <= self.k else new for old, new in zip(self.result, c, strict=True)]

    def first_population(self):
        population = super().first_population()
        if self.result:
            c = self.carried(population[0].coloring)
            population[0] = plain_port.Individual(c, self.fitness(c))
        return population


class SwapsCountedInASignedByte(Right):
    def draw_number_of_swaps(self):
        return max((super().draw_number_of_swaps() + 128) % 256 - 128, 0)


class TableOf512Vertices(Right):
    def offer_swap(self, c, i, j):
        super().offer_swap(c, (i - 1) % 512 + 1, (j - 1) % 512 + 1)


class SecondWordOfColorsIsEmptyAt128(Right):
    def missing(self, c):
        if not 64 < self.k <= 128:
            return super().missing(c)
        mask = (1 << (self.k - 64) % 64) - 1
        return [p for p in super().missing(c) if p <= 64 or mask >> (p - 65) & 1]


class CutInAByteUpTo256Vertices(Right):
    def child(self, head, tail, r, swaps):
        return super().child(head, tail, r % 256 if self.n <= 256 else r, swaps)


class ColorsIn5BitsUpTo32(Right):
    def fitness(self, c):
        lost = 32 * c.count(32) if self.k <= 32 else 0
        return super().fitness(c) - lost


class LastWordOfNeighborsLostAbove512(Right):
    def conflicts_at(self, c, i):
        last = self.n - self.n % 64 if self.n > 512 else self.n
        return [c[j - 1] for j in self.neighbors[i] if j <= last].count(c[i - 1])


class SortKeyIn24Bits(Right):
    def ranked(self, pool):
        return sorted(pool, key=lambda one: (one.fitness + 2**23) % 2**24)


class AMillionForInfinity(Right):
    def ranked(self, pool):
        return sorted(pool, key=lambda one: min(one.fitness, 10**6))


class ConflictsIn16Bits(Right):
    def conflicts(self, c):
        return super().conflicts(c) % 2**16


class ConflictsOfAVertexIn8Bits(Right):
    def conflicts_at(self, c, i):
        return super().conflicts_at(c, i) % 256


class RowsJoinedWithoutCommas(Right):
    def identity(self, one):
        return "".join(map(str, one.coloring))


class GreedyKeysSortedAsText(Right):
    def greedy_order(self):
        n = self.n
        return sorted(self.neighbors, key=lambda i: str((n - len(self.neighbors[i])) * n + i))


class FitnessIn32BitFloats(Right):
    def fitness(self, c):
        (rounded,) = struct.unpack("f", struct.pack("f", super().fitness(c)))
        return int(rounded)


class BestColoringInAReusedBuffer(Right):
    def run(self, k):
        self.buffer = super().run(k) or [1] * self.n
        return self.buffer if self.conflicts(self.buffer) == 0 else None

    def solve(self):
        best = self.best(self.descent())
        self.log(sum=best and sum(best), coloring=best and self.buffer)


class LastOutputLost(Right):
    def log(self, **line):
        if "sum" in line:
            print('{"sum": ', end="")
        else:
            super().log(**line)


class SelfLoopKept(plain_port.Solver):
    def read(self, dimacs):
        n, edges = super().read(dimacs)
        loops = {(int(i), int(i)) for i in re.findall(r"(?m)^e +(\d+) +\1\b", dimacs)}
        return n, sorted([*edges, *loops])


class TwoThreadsDrawTheSameSwaps(Right):
    """Each thread takes half of the couples, and both start from one seed."""

    def draw_swaps(self, children):
        lists = super().draw_swaps(children)
        if children < 80:
            return lists  # a small population is not worth a second thread
        return lists[:20] * 2 + lists[40:60] * 2


if __name__ == "__main__":
    plain_port.Solver = globals()[sys.argv.pop(1)]
    plain_port.main()
