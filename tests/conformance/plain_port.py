"""Our reading of the paper's GA in plain Python, writing a trace: the example for your port.

Usage: python tests/conformance/plain_port.py GRAPH.col [--seed N] [GA flags] > TRACE

It imports nothing from msc_ubqp. The three calls of `log` write the whole trace, and
replay.py checks it. Rows of a population count from 0; vertices and colors count from 1.
docs/replay.md gives the same algorithm in words.
"""

import argparse
import json
import random
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple, TextIO, TypedDict

Coloring = list[int]  # c[i - 1] is the color of vertex i
Pair = tuple[int, int]


class Individual(NamedTuple):
    coloring: Coloring
    fitness: int


class Couple(TypedDict):
    first: Pair  # the two rows in the tournament for the first parent
    second: Pair
    r: int  # the cut; r = n copies the parents


@dataclass
class Settings:
    """None means that the value follows from the graph."""

    population: int = 80
    crossover_rate: float = 0.75
    mutation_rate: float = 0.2
    generations: int | None = None
    k: int | None = None
    S: int | None = None
    seed: int = 0


class Solver:
    def __init__(self, dimacs: str, settings: Settings, out: TextIO) -> None:
        self.settings = settings
        self.out = out
        self.random = random.Random(settings.seed)
        self.n, self.edges = self.read(dimacs)
        self.neighbors: dict[int, list[int]] = {i: [] for i in range(1, self.n + 1)}
        for i, j in self.edges:
            self.neighbors[i].append(j)
            self.neighbors[j].append(i)
        self.k = 0  # each run sets its own k and S
        self.S = 0

    # ---- Input and output ----

    def read(self, dimacs: str) -> tuple[int, list[Pair]]:
        """n and the distinct edges. Only the lines `p` and `e` matter, and M is not trusted."""
        n = 0
        edges = set()
        for line in dimacs.splitlines():
            words = line.split()
            if words[:1] == ["p"]:
                n = int(words[2])
            elif words[:1] == ["e"]:
                i, j = int(words[1]), int(words[2])
                if i != j:  # a self-loop is dropped
                    edges.add((min(i, j), max(i, j)))
        if n == 0:
            raise ValueError("the graph needs a line 'p edge N M' with N above 0")
        return n, sorted(edges)

    def log(self, **line: object) -> None:
        print(json.dumps(line), file=self.out)

    # ---- The draws ----

    def below(self, size: int) -> int:
        """One of 0..size-1, uniformly."""
        return int(self.random.random() * size)

    def happens(self, rate: float) -> bool:
        return self.random.random() < rate

    def draw_coloring(self) -> Coloring:
        return [1 + self.below(self.k) for _ in range(self.n)]

    def draw_tournament(self) -> Pair:
        size = self.settings.population
        return self.below(size), self.below(size)

    def draw_cut(self) -> int:
        if self.n > 1 and self.happens(self.settings.crossover_rate):
            return 1 + self.below(self.n - 1)
        return self.n

    def draw_couples(self) -> list[Couple]:
        couples = []
        for _ in range((self.settings.population + 1) // 2):
            first = self.draw_tournament()
            second = self.draw_tournament()
            couples.append(Couple(first=first, second=second, r=self.draw_cut()))
        return couples

    def draw_number_of_swaps(self) -> int:
        """Binomial(n, p_m)."""
        return sum(self.happens(self.settings.mutation_rate) for _ in range(self.n))

    def draw_swap(self) -> Pair:
        return 1 + self.below(self.n), 1 + self.below(self.n)

    def draw_swaps(self, children: int) -> list[list[Pair]]:
        """A list of swaps for each child. The lists are equally long."""
        number = self.draw_number_of_swaps()
        swaps = []
        for _ in range(children):
            swaps.append([self.draw_swap() for _ in range(number)])
        return swaps

    # ---- Fitness ----

    def conflicts(self, c: Coloring) -> int:
        return [c[i - 1] == c[j - 1] for i, j in self.edges].count(True)

    def conflicts_at(self, c: Coloring, i: int) -> int:
        return [c[j - 1] for j in self.neighbors[i]].count(c[i - 1])

    def fitness(self, c: Coloring) -> int:
        """xᵀQx, without building Q."""
        return sum(c) + self.S * self.conflicts(c) - self.n * self.S

    def is_proper(self, one: Individual) -> bool:
        penalties = one.fitness + self.n * self.S - sum(one.coloring)
        return penalties == 0

    # ---- The operators ----

    def tournament(self, population: list[Individual], i: int, j: int) -> Coloring:
        if population[i].fitness < population[j].fitness:
            return population[i].coloring
        return population[j].coloring

    def repair(self, c: Coloring, r: int) -> None:
        """Head vertices whose color is also in the tail take the missing colors, in order."""
        missing = [p for p in range(1, self.k + 1) if p not in c]
        tail_colors = set(c[r:])
        for u in range(r):
            if missing and c[u] in tail_colors:
                c[u] = missing.pop(0)

    def offer_swap(self, c: Coloring, i: int, j: int) -> None:
        """Swap the colors of vertices i and j, unless that makes the fitness worse."""
        if c[i - 1] == c[j - 1]:
            return  # nothing would change, but the trace still shows this swap
        before = self.conflicts_at(c, i) + self.conflicts_at(c, j)
        c[i - 1], c[j - 1] = c[j - 1], c[i - 1]
        after = self.conflicts_at(c, i) + self.conflicts_at(c, j)
        if after > before:
            c[i - 1], c[j - 1] = c[j - 1], c[i - 1]

    def child(self, head: Coloring, tail: Coloring, r: int, swaps: list[Pair]) -> Individual:
        c = head[:r] + tail[r:]
        self.repair(c, r)
        for i, j in swaps:
            self.offer_swap(c, i, j)
        return Individual(c, self.fitness(c))

    def children(
        self, population: list[Individual], couples: list[Couple], swaps: list[list[Pair]]
    ) -> list[Individual]:
        """Each couple's first child, and then each couple's second."""
        firsts = []
        seconds = []
        for at, couple in enumerate(couples):
            P1 = self.tournament(population, *couple["first"])
            P2 = self.tournament(population, *couple["second"])
            firsts.append(self.child(P1, P2, couple["r"], swaps[at]))
            seconds.append(self.child(P2, P1, couple["r"], swaps[len(couples) + at]))
        return firsts + seconds

    def ranked(self, pool: list[Individual]) -> list[Individual]:
        """The fittest first. The sort is stable: in a tie, the earlier one stays ahead."""
        return sorted(pool, key=lambda one: one.fitness)

    def best_proper_first(self, ranking: list[Individual]) -> list[Individual]:
        for at, one in enumerate(ranking):
            if self.is_proper(one):
                return [one] + ranking[:at] + ranking[at + 1 :]
        return ranking

    def identity(self, one: Individual) -> object:
        """What two individuals share if they are duplicates."""
        return tuple(one.coloring)

    def survivors(self, pool: list[Individual]) -> list[Individual]:
        seen = set()
        distinct = []
        for one in self.best_proper_first(self.ranked(pool)):
            identity = self.identity(one)
            if identity not in seen:
                seen.add(identity)
                distinct.append(one)
        # If too few are distinct, start again from the front.
        return [distinct[row % len(distinct)] for row in range(self.settings.population)]

    # ---- One run, for one k ----

    def penalty(self, k: int) -> int:
        return self.settings.S or max(k * k // 12, 3)

    def t_max(self) -> int:
        return self.settings.generations or min(max(10 * self.n, 120), 800)

    def first_population(self) -> list[Individual]:
        colorings = [self.draw_coloring() for _ in range(self.settings.population)]
        return [Individual(c, self.fitness(c)) for c in colorings]

    def generation(self, population: list[Individual]) -> list[Individual]:
        couples = self.draw_couples()
        swaps = self.draw_swaps(children=2 * len(couples))
        children = self.children(population, couples, swaps)
        population = self.survivors(children + population)
        self.log(couples=couples, swaps=swaps, **columns(population))
        return population

    def run(self, k: int) -> Coloring | None:
        """The best proper coloring that the GA finds with k colors, if any."""
        self.k = k
        self.S = self.penalty(k)
        population = self.first_population()
        self.log(k=self.k, S=self.S, **columns(population))
        for _ in range(self.t_max()):
            population = self.generation(population)
        if self.is_proper(population[0]):
            return population[0].coloring
        return None

    # ---- The descent over k ----

    def greedy_order(self) -> list[int]:
        """The highest degree first, and the lower vertex in a tie."""
        return sorted(self.neighbors, key=lambda i: -len(self.neighbors[i]))

    def large_k(self) -> int:
        """The colors of a greedy coloring, plus a sixth, plus 2."""
        color: dict[int, int] = {}
        for i in self.greedy_order():
            taken = {color.get(j) for j in self.neighbors[i]}
            color[i] = 1
            while color[i] in taken:
                color[i] += 1
        enough = max(color.values())
        return enough + enough // 6 + 2

    def raised(self, k: int) -> int:
        return k + k // 3

    def lowered(self, k: int, c: Coloring) -> int:
        """Always by 1, even if the run's result c leaves some colors unused."""
        return k - 1

    def descent(self) -> list[Coloring]:
        """The proper coloring of each run that found one."""
        k = self.settings.k or self.large_k()
        too_few = 0  # the largest k that has failed
        found = []
        while k > too_few:
            c = self.run(k)
            if c is not None:
                found.append(c)
                k = self.lowered(k, c)
            elif found or self.settings.k or k >= self.n:
                break
            else:
                too_few = k
                k = self.raised(k)
        return found

    def total(self, c: Coloring) -> int:
        return sum(c)

    def best(self, found: list[Coloring]) -> Coloring | None:
        """The least sum, and the earlier run in a tie."""
        return min(found, key=self.total, default=None)

    def solve(self) -> None:
        best = self.best(self.descent())
        total = None if best is None else self.total(best)
        self.log(sum=total, coloring=best)


def columns(population: list[Individual]) -> dict[str, object]:
    """A population as the trace shows it."""
    colorings = [one.coloring for one in population]
    fitness = [one.fitness for one in population]
    return {"population": colorings, "fitness": fitness}


def main() -> None:
    parser = argparse.ArgumentParser(description="Run Part I's GA, and print its trace.")
    parser.add_argument("graph", type=Path, help="a DIMACS file")
    for flag in "--seed", "--population", "--generations", "-k", "-S":
        parser.add_argument(flag, type=int, default=argparse.SUPPRESS)
    for flag in "--crossover-rate", "--mutation-rate":
        parser.add_argument(flag, type=float, default=argparse.SUPPRESS)
    flags = vars(parser.parse_args())
    path = flags.pop("graph")
    try:
        dimacs = path.read_text("utf-8-sig", errors="replace")  # a comment may be in Latin-1
        solver = Solver(dimacs, Settings(**flags), sys.stdout)
    except (OSError, ValueError, LookupError) as error:
        parser.error(f"cannot read {path} as a DIMACS graph: {error}")
    solver.solve()


if __name__ == "__main__":
    main()
