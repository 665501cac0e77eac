"""Test vectors for narrow types and shortcuts that a replay meets for some seeds only, or never.

Each `wrong` value is worked out by hand from the description of its mistake.
"""

from collections.abc import Iterator

import numpy as np

import msc_ubqp as m
import vector_greedy as greedy
import vector_traps as traps
from vector_cases import Case, case, graph, negative, text
from vector_traps import generation_case

MISTAKES = {
    "sum-in-16-bits": "A coloring's sum is kept modulo 65536.",
    "tournament-in-float32": "The tournament compares the fitness as 32-bit floats.",
    "repair-counts-in-8-bits": "The vertices of each color are counted modulo 256, and a color"
    " with the count 0 is missing.",
    "swap-conflicts-in-8-bits": "The conflicts before and after a swap are counted modulo 256.",
    "unfit-children-skipped": "A child that is less fit than every old row is dropped at once,"
    " even if it is proper.",
    "child-must-beat-the-worst-row": "A child that only ties with the least fit old row is"
    " dropped at once.",
    "only-neighboring-duplicates": "A row is compared only with the one before it in the ranking.",
    "sort-key-in-32-bits": "The ranking compares the fitness as a signed 32-bit integer.",
}


def sum_cases() -> Iterator[Case]:
    G, k, S = m.Graph(**traps.GRAPHS["wide"]), 400, 3
    c = [398 + u % 3 for u in range(G.n)]  # proper, as no edge spans a multiple of 3
    verdict = m.check_coloring(G, c)
    right = {"proper": verdict.proper, "sum": verdict.sum}
    base = case("check", "", {"graph": "wide", "coloring": c}, right)
    yield negative(base, "sum-in-16-bits", {"proper": True, "sum": verdict.sum - 2**16})
    given = {"graph": "wide", "k": k, "S": S, "coloring": c}
    yield case("fitness", "large-sum", given, m.energy(G, k, S, m.encode(c, k)))


def tournament_case() -> Case:
    fitness = [-(2**24) - 1, -(2**24)]  # a float32 rounds both to the second
    winner = m.tournament(np.arange(2), np.array(fitness), np.array(1), np.array(2))
    base = case("tournament", "", {"fitness": fitness, "i": 0, "j": 1}, int(winner))
    return negative(base, "tournament-in-float32", 1)


def repair_case() -> Case:
    c, r, k = [1] * 256 + [2, 2], 257, 2
    repaired = m.repair(np.array([c]), np.array([r]), k)
    given = {"k": k, "x": text(m.encode(c, k)), "r": r}
    base = case("repair", "", given, text(m.encode(repaired, k)))
    return negative(base, "repair-counts-in-8-bits", text(m.encode([1] * 257 + [2], k)))


def swap_case() -> Case:
    G, k, S = m.Graph(**greedy.GRAPHS["hub"]), 3, 3
    c = [3, 1, 3, 2, 1, 1, 3, 3] + [2] * 256
    swapped = [3, 2, 3, 1, *c[4:]]  # the hub would have the color of its 256 leaves

    def outcome(c: list[int]) -> Case:
        return {"coloring": c, "xQx": m.energy(G, k, S, m.encode(c, k))}

    mutant = m.mutate(G, np.array([c]), np.array([2]), np.array([4]))[0]
    given = {"graph": "hub", "k": k, "S": S, "coloring": c, "swaps": [[2, 4]]}
    base = case("swaps", "", given, outcome(mutant.tolist()))
    return negative(base, "swap-conflicts-in-8-bits", outcome(swapped))


def generation_on_the_path(
    mistake: str, S: int, old: list[list[int]], r: int, wrong: list[list[int]]
) -> Case:
    """A generation without swaps, in which every couple is the first two rows, cut at r."""
    problem = m.problem_for(graph("path"), 3, m.GAParameters(S=S))
    couples = len(old) // 2
    ones = np.ones((2, couples), dtype=np.int64)
    no_swaps = np.zeros((0, 2, len(old)), dtype=np.int64)
    choices = m.Choices(ones, 2 * ones, np.full(couples, r), no_swaps)
    base = generation_case("path", problem, np.array(old), choices)
    outcome = traps.outcome_of(np.array(wrong), problem.f(np.array(wrong)))
    return negative(base, mistake, outcome)


def generation_cases() -> Iterator[Case]:
    # The children are 2,1,2 repaired to 3,1,2, which is proper, and 1,1,1 repaired to 2,1,1.
    old = [[2, 1, 1], [1, 1, 2]]
    yield generation_on_the_path("unfit-children-skipped", 1, old, r=1, wrong=old)
    # Both children are repaired to sum 6, as 3,2,1 and 1,3,2. They tie, and so go first.
    old = [[1, 3, 2], [3, 2, 1]]
    yield generation_on_the_path("child-must-beat-the-worst-row", 3, old, r=1, wrong=old)
    # The children are copies, and all tie. So equal rows are no neighbors in the ranking.
    old = [[1, 1, 2], [2, 1, 1], [3, 3, 3], [2, 2, 2]]
    wrong = [[1, 1, 2], [2, 1, 1], [1, 1, 2], [2, 1, 1]]
    yield generation_on_the_path("only-neighboring-duplicates", 3, old, r=3, wrong=wrong)
    # With one conflict the fitness is below -2**31, and with two it is above.
    old = [[1, 1, 2], [1, 1, 1]]
    yield generation_on_the_path("sort-key-in-32-bits", 2**30 + 9, old, r=3, wrong=old[::-1])


def cases() -> Iterator[Case]:
    yield from sum_cases()
    yield tournament_case()
    yield repair_case()
    yield swap_case()
    yield from generation_cases()
