"""Solvers that use the shortcuts of fast ones. Each is right, and a subclass plants one bug.

A bug that depends on a width or a degree takes that number as its argument.
"""

import random
from collections import defaultdict

import numpy as np

from msc_ubqp import encode, read_graph
from packages import nx


class Greedy:
    """It stays proper, and holds the color sum. It declines if it runs out of colors."""

    def __init__(self, width=None):
        self.width = width

    def solve(self, path, k, S, seed):
        self.k, self.S, self.rng = k, S, random.Random(seed)
        G = read_graph(path)
        found = self.search(self.neighbors(G.joined.copy()))
        if found is None:
            return None
        c, cost = found
        return encode(c, k), cost - G.n * S

    def neighbors(self, joined):
        return [np.flatnonzero(row).tolist() for row in joined]

    def used(self, u, near, c):
        return {c[v] for v in near[u]}

    def greedy(self, near):
        c = [0] * len(near)
        for u in self.rng.sample(range(len(near)), len(near)):
            c[u] = min(set(range(1, self.k + 2)) - self.used(u, near, c), default=self.k + 1)
        return c

    def search(self, near):
        c = self.greedy(near)
        return (c, sum(c)) if max(c) <= self.k else None


class FullLastWordIsEmpty(Greedy):
    def neighbors(self, joined):
        n = len(joined)
        if n % self.width == 0:  # the mask is (1 << n % width) - 1
            joined[:, n - self.width :] = False
        return super().neighbors(joined)


class LastTileHasTheRemainder(Greedy):
    def neighbors(self, joined):
        n = len(joined)
        start = (n - 1) // self.width * self.width
        joined[start + n % self.width :] = False
        return super().neighbors(joined)


class LastVertexLost(Greedy):
    """At one size only, which is where a kernel for narrow vertex numbers ends."""

    def neighbors(self, joined):
        if len(joined) == self.width:
            joined[-1, :] = joined[:, -1] = False
        return super().neighbors(joined)


class ColorMaskCountsFrom1(Greedy):
    def used(self, u, near, c):
        colors = super().used(u, near, c)
        return colors - {self.width} if self.k <= self.width else colors


class FullColorMaskWraps(Greedy):
    def greedy(self, near):
        c = super().greedy(near)
        return [(p - 1) % self.width + 1 for p in c] if self.k == self.width else c


class OneDegreeHasNoKernel(Greedy):
    def used(self, u, near, c):
        return set() if len(near[u]) == self.width else super().used(u, near, c)


class Counting(Greedy):
    """It allows conflicts, and keeps for each vertex how many neighbors have each color."""

    def told(self, neighbors):
        return neighbors

    def search(self, near):
        c = [1] * len(near)
        counts = np.zeros((len(near), self.k + 1), dtype=int)
        counts[:, 1] = list(map(len, near))
        cost = len(near) + self.S * int(counts.sum()) // 2
        for u in self.rng.sample(range(len(near)), len(near)) * 2:
            costs = np.arange(self.k + 1) + self.S * counts[u]
            p = int(costs[1:].argmin()) + 1
            cost += int(costs[p] - costs[c[u]])
            counts[self.told(near[u]), c[u]] -= 1
            counts[self.told(near[u]), p] += 1
            c[u] = p
        return c, cost


class OneDegreeTellsNoNeighbor(Counting):
    def told(self, neighbors):
        return [] if len(neighbors) == self.width else neighbors


class MergesTwins(Greedy):
    """Twins become one vertex with a weight. A move gives a vertex its lowest free color."""

    def key(self, u, near):
        return frozenset(near[u])

    def weight(self, twins):
        return len(twins)

    def search(self, near):
        groups = defaultdict(list)
        for u in range(len(near)):
            groups[self.key(u, near)].append(u)
        c = [0] * len(near)
        for twins in groups.values():  # a poor start, so that there are moves to make
            free = set(range(1, self.k + 1)) - self.used(twins[0], near, c)
            if not free:
                return None
            for u in twins:
                c[u] = max(free)
        cost = sum(c)
        for twins in groups.values():
            p = min(set(range(1, self.k + 1)) - self.used(twins[0], near, c))
            cost += (p - c[twins[0]]) * self.weight(twins)
            for u in twins:
                c[u] = p
        return c, cost


class MoveForgetsTheWeight(MergesTwins):
    def weight(self, twins):
        return 1


class WeightIsAtMostTwo(MergesTwins):
    def weight(self, twins):
        return min(len(twins), 2)


class MergesTwinsThatAreNeighbors(MergesTwins):
    def key(self, u, near):
        return frozenset([u, *near[u]]) if near[u] else u

    def used(self, u, near, c):
        return {c[v] for v in near[u] if self.key(v, near) != self.key(u, near)}


class SplitsComponents(Greedy):
    """A component that is a tree gets two colors, by the distance from its first vertex."""

    def is_tree(self, part):
        return part.number_of_edges() < len(part)

    def greedy(self, near):
        c = super().greedy(near)
        network = nx.Graph(dict(enumerate(near)))
        for vertices in nx.connected_components(network):
            if self.is_tree(network.subgraph(vertices)):
                for u, distance in nx.shortest_path_length(network, min(vertices)).items():
                    c[u] = 1 + distance % 2
        return c


class RingIsATree(SplitsComponents):
    def is_tree(self, part):
        return len(part) > self.width and max(degree for _, degree in part.degree) <= 2


class TreeMayHaveOneMoreEdge(SplitsComponents):
    def is_tree(self, part):
        has_leaf = min(degree for _, degree in part.degree) == 1
        return has_leaf and part.number_of_edges() <= len(part)
