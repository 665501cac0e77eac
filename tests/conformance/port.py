"""The paper ported to plain Python on bit strings, with a switch for each known mistake.

It stands for someone else's solver, so it imports nothing from the product. It is the
tests' second opinion on the vectors. The example to copy is plain_port.py.
"""

import functools
import itertools
import struct


def blocks(x, k):
    return [x[at : at + k] for at in range(0, len(x), k)]


def decode(x, k):
    return [block.index("1") + 1 for block in blocks(x, k)]


class Port:
    def __init__(self, mistake=None):
        self.mistake = mistake

    def qubo(self, graph, k, S):
        n, colors = graph["n"], range(k)
        Q = [[0] * (n * k) for _ in range(n * k)]

        def at(i, p):
            return p * n + i if self.mistake == "color-major" else i * k + p

        for i, p, q in itertools.product(range(n), colors, colors):
            Q[at(i, p)][at(i, q)] = S
        for i, p in itertools.product(range(n), colors):
            Q[at(i, p)][at(i, p)] += p + (self.mistake != "colors-from-0")
            Q[at(i, p)][at(i, p)] -= 0 if self.mistake == "linear-term-dropped" else 2 * S
        edges = [tuple(sorted(edge)) for edge in graph["edges"]]
        half = {"S-in-both-triangles": S, "half-rounded-down": S // 2}.get(self.mistake, S / 2)
        for i, j in edges if self.mistake == "edge-counted-twice" else set(edges):
            for p in colors:
                Q[at(i - 1, p)][at(j - 1, p)] += half
                Q[at(j - 1, p)][at(i - 1, p)] += half
        return {"Q": Q, "m": n * S}

    def energy(self, graph, k, S, x):
        model = self.qubo(graph, k, S)
        value = self.product(model["Q"], x)
        if self.mistake == "one-hot-assumed":
            value -= S * sum((block.count("1") - 1) ** 2 for block in blocks(x, k))
        return {"xQx": value, "total": value + (0 if self.mistake == "m-dropped" else model["m"])}

    def value(self, graph, k, S, x):
        """xQx of an individual: through Q, unless that is too large to build many times."""
        if len(x) > 500:
            return self.fitness(graph, k, S, decode(x, k))
        return self.energy(graph, k, S, x)["xQx"]

    def product(self, Q, x):
        ones = [s for s, bit in enumerate(x) if bit == "1"]
        return sum(Q[s][t] for s in ones for t in ones)

    def encode(self, k, coloring):
        return "".join("0" * (p - 1) + "1" + "0" * (k - p) for p in coloring)

    def tournament(self, fitness, i, j):
        if self.mistake == "tournament-maximizes":
            return i if fitness[i] > fitness[j] else j
        if self.mistake == "tournament-in-float32":
            fitness = [struct.unpack("f", struct.pack("f", value))[0] for value in fitness]
        if self.mistake == "tie-goes-to-i":
            return i if fitness[i] <= fitness[j] else j
        return i if fitness[i] < fitness[j] else j

    def crossover(self, k, P1, P2, r):
        b = r if self.mistake == "cut-inside-block" else k * r
        if self.mistake == "cut-at-64-takes-a-word-more" and r % 64 == 0:
            b += k * 64
        return [P1[:b] + P2[b:], P2[:b] + P1[b:]]

    def repair(self, k, x, r):
        c = decode(x, k)
        width = 64 if self.mistake == "repair-mask-in-64-bits" else k

        def among(color, colors):
            return any((color - other) % width == 0 for other in colors)

        for color in range(1, k + 1):
            repeated = [j for j in range(r) if among(c[j], c[r:])]
            seen = c[:64] if self.mistake == "repair-reads-64-vertices" else c
            if self.mistake == "repair-counts-in-8-bits":
                seen = [other for other in set(c) if c.count(other) % 256]
            if not among(color, seen) and repeated and self.mistake != "no-repair":
                c[repeated[0]] = color
        return self.encode(k, c)

    def mutation(self, graph, k, S, x, i, j):
        if self.mistake == "swap-sees-64-vertices":
            graph = graph | {"edges": [edge for edge in graph["edges"] if min(edge) <= 64]}
        parts = blocks(x, k)
        parts[i - 1], parts[j - 1] = parts[j - 1], parts[i - 1]
        before, after = (self.value(graph, k, S, bits) for bits in (x, "".join(parts)))
        keep = after < before if self.mistake == "mutation-rejects-equal" else after <= before
        return "".join(parts) if keep or self.mistake == "mutation-accepts-worse" else x

    def minimum(self, graph, k, S):
        Q = self.qubo(graph, k, S)["Q"]
        values = {
            x: self.product(Q, x) for x in map("".join, itertools.product("01", repeat=len(Q)))
        }
        least = min(values.values())
        return {"xQx": least, "minimizers": [x for x in values if values[x] == least]}

    def check(self, graph, coloring):
        edges = graph["edges"][: -1 if self.mistake == "last-edge-skipped" else None]
        proper = all(coloring[i - 1] != coloring[j - 1] for i, j in edges)
        total = sum(coloring) % 2**16 if self.mistake == "sum-in-16-bits" else sum(coloring)
        return {"proper": proper, "sum": total}

    def chromatic_sum(self, graph):
        """Try each independent set as the first class, and color the rest likewise."""

        @functools.cache
        def costs(left):
            if not left:
                return {(0, 0)}
            subsets = (itertools.combinations(left, size + 1) for size in range(len(left)))
            sets = [set(members) for members in itertools.chain(*subsets)]
            sets = [I for I in sets if not any(set(edge) <= I for edge in graph["edges"])]
            if self.mistake == "only-maximum-sets":
                sets = [I for I in sets if len(I) == len(sets[-1])]
            rests = (cost for I in sets for cost in costs(left - I))
            return {(len(left) + total, colors + 1) for total, colors in rests}

        step = -1 if self.mistake == "fewest-colors" else 1
        best = min(costs(frozenset(range(1, graph["n"] + 1))), key=lambda cost: cost[::step])
        return {"sum": best[0], "strength": best[1]}

    def fitness(self, graph, k, S, coloring):
        """From the positions of the ones in x, as Q is too large to build."""
        n = graph["n"]
        if self.mistake == "colors-in-8-bits":
            coloring = [p % 256 for p in coloring]
        ones = {i * k + p - 1 for i, p in enumerate(coloring)}
        if self.mistake == "index-in-16-bits":
            ones = {s % 65536 for s in ones}
        if self.mistake == "last-word-of-bits-skipped":
            ones = {s for s in ones if s // 64 < n * k // 64}
        colors = [{s % k + 1 for s in ones if s // k == i} for i in range(n)]
        edges = {tuple(sorted(edge)) for edge in graph["edges"]}
        if self.mistake == "last-word-of-vertices-skipped":
            edges = {(i, j) for i, j in edges if j <= n - n % 64}
        value = sum(sum(block) + S * (len(block) - 1) ** 2 - S for block in colors)
        value += S * sum(len(colors[i - 1] & colors[j - 1]) for i, j in edges)
        if self.mistake == "energy-in-int32":
            return struct.unpack("<ii", struct.pack("<q", value))[0]
        if self.mistake == "energy-in-float32":
            return int(struct.unpack("f", struct.pack("f", value))[0])
        return value

    def swaps(self, graph, k, S, coloring, swaps):
        """With a table of each vertex's neighbors by color, as a fast solver has."""
        c, edges = list(coloring), graph["edges"] + [edge[::-1] for edge in graph["edges"]]
        for i, j in swaps:
            seen = coloring if self.mistake == "stale-deltas" else c
            table = [(a, seen[b - 1]) for a, b in edges]
            p, q = c[i - 1], c[j - 1]
            after = table.count((i, q)) + table.count((j, p)) - 2 * ([i, j] in edges)
            if self.mistake == "swap-conflicts-in-8-bits":
                after %= 256
            if after <= table.count((i, p)) + table.count((j, q)):
                c[i - 1], c[j - 1] = q, p
        return {"coloring": c, "xQx": self.fitness(graph, k, S, c)}

    def child(self, graph, k, S, x, r, swaps):
        """A crossed individual after repair and mutation, and its fitness."""
        stale = 0
        if self.mistake != "mutation-before-repair":
            crossed, x = x, self.repair(k, x, r)
            if self.mistake == "stale-fitness-after-repair":
                stale = self.value(graph, k, S, crossed) - self.value(graph, k, S, x)
        for i, j in swaps:
            x = self.mutation(graph, k, S, x, i, j)
        if self.mistake == "mutation-before-repair":
            x = self.repair(k, x, r)
        return decode(x, k), self.value(graph, k, S, x) + stale

    def generation(self, graph, k, S, population, couples, swaps):
        P = [self.encode(k, c) for c in population]
        fitness = [self.value(graph, k, S, x) for x in P]
        crossed = []
        for side, couple in itertools.product((0, 1), couples):
            P1, P2 = (P[self.tournament(fitness, *couple[key])] for key in ("first", "second"))
            crossed.append((self.crossover(k, P1, P2, couple["r"])[side], couple["r"]))
        new = [self.child(graph, k, S, *one, own) for one, own in zip(crossed, swaps, strict=True)]
        old = list(zip(population, fitness, strict=True))
        if self.mistake == "unfit-children-skipped":
            new = [(c, value) for c, value in new if value <= max(fitness)]
        if self.mistake == "child-must-beat-the-worst-row":
            new = [(c, value) for c, value in new if value < max(fitness)]
        pools = {"only-children-survive": new, "parents-win-ties": old + new}
        kept = self.ranked(graph, pools.get(self.mistake, new + old), len(P))
        kept = (kept * len(P))[: len(P)]
        return {"population": [c for c, _ in kept], "fitness": [value for _, value in kept]}

    def ranked(self, graph, pool, size):
        pool = sorted(pool, key=lambda member: member[1])
        if self.mistake == "sort-key-in-16-bits":
            pool.sort(key=lambda member: member[1] & 0xFFFF)
        if self.mistake == "sort-key-in-32-bits":
            pool.sort(key=lambda member: (member[1] + 2**31) % 2**32)
        if self.mistake == "best-proper-sought-too-late":
            pool = self.distinct(pool)[:size]
        proper = [member for member in pool if self.check(graph, member[0])["proper"]]
        if proper and self.mistake != "best-proper-not-kept":
            pool.insert(0, pool.pop(pool.index(proper[0])))
        return pool if self.mistake == "duplicates-survive" else self.distinct(pool)

    def distinct(self, pool):
        width = 64 if self.mistake == "duplicates-by-64-vertices" else None
        kept = []
        for c, value in pool:
            earlier = kept[-1:] if self.mistake == "only-neighboring-duplicates" else kept
            if c[:width] not in [other[:width] for other, _ in earlier]:
                kept.append((c, value))
        return kept

    def descent(self, k, sums):
        tried, found = [], []
        for total in sums:
            tried.append(k - len(tried))
            if total is None:
                break
            found.append(total % 2**16 if self.mistake == "best-sum-in-16-bits" else total)
            if self.mistake == "descent-stops-at-worse-k" and total > min(found):
                break
        best = found[-1] if self.mistake == "last-proper-k-wins" else min(found)
        return {"k": tried, "sum": best}

    def answer(self, graph, k, results):
        results = {k - t: c for t, c in enumerate(results)}
        tried, found = [k], []
        while c := results[tried[-1]]:
            S = max(3, tried[-1] ** 2 // 12)
            worth = sum(c) - graph["n"] * S if self.mistake == "answer-by-fitness" else sum(c)
            order = tried[-1] if self.mistake == "later-run-wins-a-tie" else -tried[-1]
            found.append((worth, order, c))
            highest = max(c) if self.mistake == "descent-skips-unused-colors" else tried[-1]
            tried.append(highest - 1)
        return {"k": tried, "coloring": min(found)[2]}

    def start(self, graph):
        """A greedy coloring, made one class at a time."""
        edges = {frozenset(edge) for edge in graph["edges"]}
        counted = graph["edges"] if self.mistake == "degrees-count-listed-edges" else edges
        width = 256 if self.mistake == "degrees-in-8-bits" else graph["n"] ** 2
        left = list(range(1, graph["n"] + 1))
        if self.mistake == "greedy-sort-unstable":
            left.reverse()
        left.sort(key=lambda i: -(sum(i in edge for edge in counted) % width))
        colors = 0
        while left:
            members = []
            for i in left:
                if not any({i, j} in edges for j in members):
                    members.append(i)
            left = [i for i in left if i not in members]
            colors += 1
        if self.mistake == "greedy-colors-in-64-bits":
            colors = min(colors, 65)
        k = colors + colors // 6 + 2
        return {"k": k, "S": max(3, k * k // 12), "T_max": max(120, min(800, 10 * graph["n"]))}

    def rising(self, graph, sums):
        sums = dict(sums)
        tried = [self.start(graph)["k"]]
        enough = graph["n"] + (self.mistake == "descent-rises-at-k-equal-n")
        while tried[-1] not in sums and tried[-1] < enough:
            if self.mistake == "descent-never-rises":
                break
            tried.append(tried[-1] * 4 // 3)
        while tried[-1] in sums:
            if tried[-1] - 1 in tried and self.mistake != "failed-k-run-again":
                break
            tried.append(tried[-1] - 1)
        return {"k": tried, "sum": min((sums[k] for k in tried if k in sums), default=None)}

    def read(self, text):
        lines = text.split("\n")[: -1 if self.mistake == "last-line-dropped" else None]
        rows = [line.split() for line in lines if line.strip()]
        if self.mistake == "descending-edges-dropped":
            rows = [row for row in rows if row[0] != "e" or int(row[1]) < int(row[2])]
        ((n, M),) = [map(int, row[2:]) for row in rows if row[0] == "p"]
        edges = [tuple(sorted(map(int, row[1:]))) for row in rows if row[0] == "e"]
        if self.mistake == "only-M-edges-read":
            edges = edges[:M]
        if self.mistake != "repeated-edge-kept":
            edges = set(edges)
        kept = [[i, j] for i, j in edges if i != j or self.mistake == "self-loop-kept"]
        return {"n": n, "edges": sorted(kept)}
