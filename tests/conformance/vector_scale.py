"""Test vectors for bugs that small individuals hide: more than 64 vertices, a large fitness."""

from collections.abc import Iterator

import numpy as np

import msc_ubqp as m
from diagnosis import children_of
from vector_cases import Case, case, negative, text
from vector_traps import GRAPHS, draws, generation_case, outcome_of

MISTAKES = {
    "cut-at-64-takes-a-word-more": "After whole words of 64 vertices, the head takes the next"
    " word too, as when a mask is shifted by 64.",
    "repair-reads-64-vertices": "Only vertices 1..64 count when the missing colors are found.",
    "swap-sees-64-vertices": "A swap counts conflicts only with vertices 1..64.",
    "duplicates-by-64-vertices": "Two individuals that agree on vertices 1..64 are duplicates.",
    "sort-key-in-16-bits": "The ranking compares the fitness modulo 65536.",
}
WIDE = m.Graph(**GRAPHS["wide"])


def crossover_cases() -> Iterator[Case]:
    k, n = 2, 130
    P1 = draws(10, k, 1, n)
    P2 = 3 - P1  # the other color at each vertex, so that any other cut shows

    def children(r: int) -> list[str]:
        return [text(m.encode(C, k)) for C in m.crossover(P1, P2, np.array([r]))]

    def crossover(r: int) -> Case:
        given = {"k": k, "P1": text(m.encode(P1, k)), "P2": text(m.encode(P2, k)), "r": r}
        return case("crossover", f"n{n}-r{r}", given, children(r))

    yield from map(crossover, (63, 64, 65, 128))
    yield negative(crossover(64), "cut-at-64-takes-a-word-more", children(128))


def repair_cases() -> Iterator[Case]:
    def bits(c: list[int]) -> str:
        return text(m.encode(c, 4))

    def repair(name: str, c: list[int], r: int) -> Case:
        repaired = m.repair(np.array([c]), np.array([r]), 4)
        return case("repair", name, {"k": 4, "x": bits(c), "r": r}, bits(repaired[0].tolist()))

    yield repair("beyond-64", [1] * 64 + [2] * 6, r=67)
    yield repair("r64", [1] * 63 + [2, 2, 3], r=64)
    late_color = repair("", [1, 2] * 32 + [3, 1, 2], r=65)  # only color 4 is missing
    wrong = [3, 4] + [1, 2] * 31 + [3, 1, 2]
    yield negative(late_color, "repair-reads-64-vertices", bits(wrong))


def mutation_cases() -> Iterator[Case]:
    k, S = 2, 7
    c = np.arange(WIDE.n) % 2 + 1  # vertex i has the color of i + 64, but not that of i + 1

    def bits_after(G: m.Graph, i: int, j: int) -> str:
        return text(m.encode(m.mutate(G, c[None], np.array([i]), np.array([j])), k))

    def mutation(name: str, i: int, j: int) -> Case:
        given = {"graph": "wide", "k": k, "S": S, "x": text(m.encode(c, k)), "i": i, "j": j}
        return case("mutation", name, given, bits_after(WIDE, i, j))

    yield mutation("beyond-64-kept", 130, 259)
    refused = mutation("beyond-64-refused", 200, 255)
    yield refused
    first_word = m.Graph(WIDE.n, WIDE.edges[WIDE.edges[:, 0] <= 64])
    yield negative(refused, "swap-sees-64-vertices", bits_after(first_word, 200, 255))


def generation_cases() -> Iterator[Case]:
    size = 6
    problem = m.problem_for(WIDE, 4, m.GAParameters(S=10_007))
    P = draws(11, problem.k, size, WIDE.n)
    P = P[np.argsort(problem.f(P), kind="stable")]
    P[1, :-1] = P[0, :-1]  # the twin of the fittest, but for the last vertex
    P[1, -1] = P[0, -1] % problem.k + 1
    first = np.array([[1, 2, 5], [3, 4, 6]])
    second = np.array([[4, 3, 2], [5, 6, 6]])
    cuts = np.array([64, 128, 257])
    choices = m.Choices(first, second, cuts, draws(12, WIDE.n, 3, 2, size))
    base = generation_case("wide", problem, P, choices)
    yield base

    children = children_of(problem, P, problem.f(P), choices)
    pool = np.vstack([children, P])  # distinct individuals, of which none is proper
    fitness = problem.f(pool)
    ranking = np.argsort(fitness, kind="stable")
    _, first_of_each = np.unique(pool[ranking, :64], axis=0, return_index=True)
    rows = np.resize(ranking[np.sort(first_of_each)], size)
    yield negative(base, "duplicates-by-64-vertices", outcome_of(pool[rows], fitness[rows]))
    rows = np.argsort(fitness % 2**16, kind="stable")[:size]
    yield negative(base, "sort-key-in-16-bits", outcome_of(pool[rows], fitness[rows]))


def cases() -> Iterator[Case]:
    yield from crossover_cases()
    yield from repair_cases()
    yield from mutation_cases()
    yield from generation_cases()
