"""Bugs planted in the plain port, one at a time. The replay must catch each, and say why."""

import functools
import re
from typing import NamedTuple

import pytest

from msc_ubqp import Graph
from plain_port import Individual, Solver
from support import complete, instance, random_graph
from test_replay import replayed, trace_of

MYCIEL3 = instance("myciel3")
MYCIEL4 = instance("myciel4")
QUEEN = instance("queen6_6")
WIDE = random_graph(300, 0.01)
FEW = {"generations": 4, "population": 20}  # enough for a wrong step
ONE_RUN = {"generations": 40, "k": 3}  # enough for a wrong draw; myciel3 needs 4 colors


class Bug(NamedTuple):
    port: type
    reason: str  # a pattern that the report must have
    G: object
    flags: dict
    text: str | None


BUGS = []


def planted(reason, G=MYCIEL4, flags=FEW, text=None):
    def register(port):
        BUGS.append(pytest.param(Bug(port, reason, G, flags, text), id=port.__name__))
        return port

    return register


def planted_draw(reason, flags=ONE_RUN):
    return planted(f"Wrong: {reason}", MYCIEL3, flags)


def int16(value):
    return (value + 2**15) % 2**16 - 2**15


# ---- Ranges and rates of draws ----


@planted_draw(r"first colors: k = 6, value 6: .* found 0", FEW)
class LastColorNeverDrawn(Solver):
    def draw_coloring(self):
        return [1 + self.below(self.k - 1) for _ in range(self.n)]


@planted_draw(r"tournament rows: value 79: .* found 0")
class LastRowNeverDrawn(Solver):
    def draw_tournament(self):
        return self.below(79), self.below(79)


@planted_draw(r"tournament rows, difference between i and j: .* share one row: .* found 0")
class TournamentOfDistinctRows(Solver):
    def draw_tournament(self):
        return self.random.sample(range(80), 2)


@planted_draw(r"cuts: value 10: .* found 0")
class LastCutNeverDrawn(Solver):
    def draw_cut(self):
        return 1 + self.below(self.n - 2) if self.happens(0.75) else self.n


@planted_draw("cuts, difference between couples: couples that share one cut")
class TwoCouplesShareACut(Solver):
    def draw_couples(self):
        couples = super().draw_couples()
        for left, right in zip(couples[::2], couples[1::2], strict=True):
            if left["r"] < self.n and right["r"] < self.n:
                right["r"] = left["r"]
        return couples


@planted("Wrong: crossover rate", instance("figure1"), {"generations": 20, "k": 2})
class CutDrawnUpToN(Solver):
    def draw_cut(self):
        return 1 + self.below(self.n) if self.happens(0.75) else self.n


@planted_draw(r"crossover of each couple by itself: .* found 0")
class CrossoverDecidedOnceForAll(Solver):
    def draw_couples(self):
        self.crossing = self.happens(0.75)
        return super().draw_couples()

    def draw_cut(self):
        return 1 + self.below(self.n - 1) if self.crossing else self.n


@planted_draw("mutation rate")
class MutationRateForEachChild(Solver):
    def draw_number_of_swaps(self):
        return int(self.happens(0.2))


@planted_draw(r"spread of the number of swaps: .* found 0")
class AlwaysTheMeanNumberOfSwaps(Solver):
    def draw_number_of_swaps(self):
        return round(0.2 * self.n)


@planted_draw("swap vertices, difference between children: children that share one vertex")
class ChildrenShareTheirSwaps(Solver):
    def draw_swaps(self, children):
        return super().draw_swaps(1) * children


@planted(r"Wrong: swap vertices: value 257: .* found 0", WIDE, FEW | {"k": 2, "generations": 8})
class SwapVerticesFrom8Bits(Solver):
    def draw_swap(self):
        return 1 + self.below(256) % self.n, 1 + self.below(256) % self.n


# ---- Weak generators and reseeding ----


@planted_draw("tournament rows, difference between i and j")
class LowBitsOfACongruentialGenerator(Solver):
    state = 1

    def below(self, size):
        self.state = (1103515245 * self.state + 12345) % 2**31
        return self.state % size


@planted_draw("tournament rows: value", ONE_RUN | {"population": 200})
class RemainderOfOneByte(Solver):
    def below(self, size):
        return self.random.getrandbits(8) % size


@planted_draw("fresh draws: .* of k = 5, generation 1 are those of k = 6, generation 1", FEW)
class ReseededForEachK(Solver):
    def run(self, k):
        self.random.seed(7)
        return super().run(k)


@planted_draw("fresh draws: .* of k = 6, generation 3 are those of k = 6, generation 2", FEW)
class ReseededFromASlowClock(Solver):
    ticks = 0

    def generation(self, population):
        self.ticks += 1
        self.random.seed(self.ticks - self.ticks // 3)  # now and then it has not moved
        return super().generation(population)


# ---- Duplicates and ranking ----


@planted("an individual lost: .* taken for a duplicate")
class DuplicatesByAnEightBitHash(Solver):
    def identity(self, one):
        return hash(tuple(one.coloring)) % 256


@planted("an individual lost: .* taken for a duplicate")
class DuplicatesByFitness(Solver):
    def identity(self, one):
        return one.fitness


@planted("an individual lost", WIDE, FEW | {"k": 3, "mutation_rate": 0})
class DuplicatesByTheFirst64Vertices(Solver):
    def identity(self, one):
        return tuple(one.coloring[:64])


@planted(r"a duplicate kept: row \d+ equals row \d+", MYCIEL3)
class DuplicatesByAddress(Solver):
    def identity(self, one):
        return id(one)


@planted("Cause: a duplicate kept, or a wrong padding[^\n]*\n$", Graph(1), FEW | {"k": 2})
class DuplicatesInPlaceOfThePadding(Solver):
    """The distinct individuals come first, so no ranking is wrong."""

    def survivors(self, pool):
        distinct = super().survivors(pool)[:2]
        return distinct + self.ranked(pool)[1 : self.settings.population - 1]


@planted("the right rows in another order: .* In a tie")
class UnstableSortOfTheSurvivors(Solver):
    def survivors(self, pool):
        first, *rest = super().survivors(pool)
        return [first, *self.ranked(rest[::-1])]


@planted("row 0.*It is the best proper individual", MYCIEL3, FEW | {"S": 1})
class BestProperRankedLikeAnyOther(Solver):
    def best_proper_first(self, ranking):
        return ranking


# ---- Narrow integers ----


@planted("not sorted by fitness.* narrow sort key", flags=FEW | {"S": 3000})
class SortKeyIn16Bits(Solver):
    def ranked(self, pool):
        return sorted(pool, key=lambda one: int16(one.fitness))


@planted("wrong fitness for the right individual.* low 16 bits", flags=FEW | {"S": 5000})
class FitnessIn16Bits(Solver):
    def fitness(self, c):
        return int16(super().fitness(c))


@planted("first population.*\n.* low 8 bits", WIDE, FEW | {"k": 1, "S": 3})
class ConflictsIn8Bits(Solver):
    def conflicts(self, c):
        return super().conflicts(c) % 256


@planted("no child of these choices", WIDE, FEW | {"k": 2})
class CutIn8Bits(Solver):
    def child(self, head, tail, r, swaps):
        return super().child(head, tail, r % 256, swaps)


# ---- Operators and incremental updates ----


@planted("no child of these choices")
class TournamentOfTheLessFit(Solver):
    def tournament(self, population, i, j):
        return max(population[i], population[j], key=lambda one: one.fitness).coloring


@planted("generation 1.*\n.*a wrong fitness for the right individual")
class FitnessNotUpdatedAfterTheSwaps(Solver):
    def child(self, head, tail, r, swaps):
        before = super().child(head, tail, r, [])
        after = super().child(head, tail, r, swaps)
        return Individual(after.coloring, before.fitness)


@planted("no child of these choices")
class StaleTableOfNeighborsColors(Solver):
    def repair(self, c, r):
        super().repair(c, r)
        self.stale = list(c)

    def conflicts_at(self, c, i):
        return [self.stale[j - 1] for j in self.neighbors[i]].count(c[i - 1])


@planted("no child of these choices")
class DeltaForgetsTheEdgeBetweenIAndJ(Solver):
    def offer_swap(self, c, i, j):
        near_i = [c[other - 1] for other in self.neighbors[i]]
        near_j = [c[other - 1] for other in self.neighbors[j]]
        p, q = c[i - 1], c[j - 1]
        if near_i.count(q) + near_j.count(p) <= near_i.count(p) + near_j.count(q):
            c[i - 1], c[j - 1] = q, p


# ---- State left from the previous k ----


@planted("k = 6: expected S = 3, found 4\n.*left over from k = 7", MYCIEL3, FEW | {"k": 7})
class PenaltyOfThePreviousK(Solver):
    def penalty(self, k):
        return self.S or super().penalty(k)


@planted("k = 5, the first population, row 0: expected fitness", MYCIEL3)
class FitnessOfThePreviousPopulation(Solver):
    old = None

    def first_population(self):
        new = super().first_population()
        self.old = self.old or new
        return [one._replace(fitness=old.fitness) for one, old in zip(new, self.old, strict=True)]


@planted_draw("first colors: k = 5", {"generations": 2})
class PopulationKeptFromThePreviousK(Solver):
    kept = None

    def first_population(self):
        if self.kept is None:
            self.kept = super().first_population()
        colorings = [[min(p, self.k) for p in one.coloring] for one in self.kept]
        return [Individual(c, self.fitness(c)) for c in colorings]


# ---- The descent ----


@planted("at the start: expected a run with k = 7, found a run with k = 6")
class FirstKOneTooLow(Solver):
    def large_k(self):
        return super().large_k() - 1


@planted("expected 120 generations, found 110", MYCIEL3, {"population": 4, "k": 3})
class TMaxWithoutItsFloor(Solver):
    def t_max(self):
        return 10 * self.n


@planted("expected 4 generations, found more")
class OneGenerationTooMany(Solver):
    def t_max(self):
        return super().t_max() + 1


@planted(r"found no proper coloring: expected a run with k = 16, found a run with k = 13", QUEEN)
class KRisesByOne(Solver):
    def raised(self, k):
        return k + 1


@planted("found a proper coloring: expected a run with k = 5, found the answer", MYCIEL3)
class DescentStopsAtItsFirstSuccess(Solver):
    def descent(self):
        return [self.run(self.large_k())]


@planted("the answer: expected sum 11, found 12", instance("two_hubs"), {"generations": 8, "k": 3})
class AnswerOfTheLastProperK(Solver):
    def best(self, found):
        return found[-1]


@planted(r"the answer, vertex \d: expected color", instance("figure1"))
class AnswerInReverse(Solver):
    def best(self, found):
        return super().best(found)[::-1]


# ---- The reader ----

BOTH_WAYS = "p edge 11 20\n" + "".join(f"e {i} {j}\ne {j} {i}\n" for i, j in MYCIEL3.edges)
DESCENDING = "p edge 11 20\n" + "".join(f"e {j} {i}\n" for i, j in MYCIEL3.edges)


@planted("at the start.*\n.*a misread graph", MYCIEL3, text=DESCENDING)
class DescendingEdgesDropped(Solver):
    def read(self, dimacs):
        n, _ = super().read(dimacs)
        return n, [(i, j) for i, j in listed_edges(dimacs) if i < j]


@planted("did the port read 20 distinct edges", MYCIEL3, text=BOTH_WAYS)
class EdgesCountedTwice(Solver):
    def read(self, dimacs):
        n, _ = super().read(dimacs)
        return n, listed_edges(dimacs)


@planted("-1 times S.*\n.*did the port read 71 distinct edges", flags=FEW | {"k": 7})
class LastEdgeLost(Solver):
    def read(self, dimacs):
        n, edges = super().read(dimacs)
        return n, edges[:-1]


DENSE = complete(365)  # 66,430 edges


@planted("did the port read 66430 distinct", DENSE, {"k": 9, "generations": 1, "population": 2})
class EdgesCountedIn16Bits(Solver):
    def read(self, dimacs):
        n, edges = super().read(dimacs)
        return n, edges[: len(edges) % 2**16]


def listed_edges(dimacs):
    return [(int(i), int(j)) for i, j in re.findall(r"(?m)^e (\d+) (\d+)", dimacs)]


@pytest.mark.parametrize("bug", BUGS)
def test_the_bug_is_caught_for_its_reason(bug):
    trace = trace_of(bug.G, bug.port, bug.text, **bug.flags)
    status, report = replayed(bug.G, trace, **bug.flags)
    assert status == 1, report
    assert re.search(bug.reason, report), report


@functools.cache
def status_without_a_bug(G, text, **flags):
    status, _ = replayed(G, trace_of(G, Solver, text, **flags), **flags)
    return status


@pytest.mark.slow
@pytest.mark.parametrize("bug", BUGS)
def test_the_same_run_without_the_bug_does_not_fail(bug):
    assert status_without_a_bug(bug.G, bug.text, **bug.flags) != 1
