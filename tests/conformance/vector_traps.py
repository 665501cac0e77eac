"""Test vectors for the bugs of fast implementations: narrow types, stale caches, shortcuts."""

import random
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import msc_ubqp as m
from vector_cases import Case, case, graph, negative, text

MISTAKES = {
    "energy-in-int32": "xQx wraps around in a 32-bit integer.",
    "energy-in-float32": "xQx is rounded to a 32-bit float.",
    "colors-in-8-bits": "A color is kept modulo 256.",
    "index-in-16-bits": "The index of x_ip is kept modulo 65536.",
    "last-word-of-bits-skipped": "Only the whole 64-bit words of x are read.",
    "last-word-of-vertices-skipped": "Conflicts count only within whole 64-bit words of vertices.",
    "repair-mask-in-64-bits": "Color p is bit (p-1) mod 64 of a set of colors.",
    "stale-deltas": "The table of each vertex's neighbors by color is not updated after a swap.",
    "stale-fitness-after-repair": "A child's fitness leaves out what the repair changed.",
    "mutation-before-repair": "The swaps are offered before the repair.",
    "only-children-survive": "The old population is not in the ranking.",
    "parents-win-ties": "The old population stands before the children in the ranking.",
    "duplicates-survive": "Duplicates are not dropped.",
    "best-proper-not-kept": "The best proper individual is ranked like any other.",
    "descent-stops-at-worse-k": "The descent ends at the first k whose sum is higher.",
    "last-line-dropped": "A last line without a newline is not read.",
    "only-maximum-sets": "Each class is a largest independent set of the vertices left.",
    "best-proper-sought-too-late": "The best proper individual is sought only among those that"
    " survive by their fitness.",
    "descending-edges-dropped": "A line `e u v` counts only if u < v.",
}
WIDE_EDGES = [[i, i + d] for i in range(1, 261) for d in (1, 64, 256) if i + d <= 260]
SHORTCUT_EDGES = [list(divmod(ij, 10)) for ij in (12, 17, 23, 24, 25, 27, 34, 35, 37, 67)]
GRAPHS: dict[str, Case] = {
    "wide": {"n": 260, "edges": WIDE_EDGES},
    "shortcut": {"n": 8, "edges": SHORTCUT_EDGES},
}


def draws(seed: int, most: int, *shape: int) -> m.Integers:
    """Numbers 1..most from the one random stream that Python promises never to change."""
    stream = random.Random(seed)
    numbers = [1 + int(most * stream.random()) for _ in range(int(np.prod(shape)))]
    return np.reshape(numbers, shape)


def width_cases() -> Iterator[Case]:
    G, k, S = m.Graph(**GRAPHS["wide"]), 300, 1_000_000_007
    c = draws(0, k, G.n)
    c[[0, 1]] = 1, 257  # neighbors whose colors agree in 8 bits
    c[[99, 163, 258, 259]] = 280, 280, 300, 300  # a conflict across words, and one in the last
    x = m.encode(c, k)
    right = m.energy(G, k, S, x)
    base = case("fitness", "wide", {"graph": "wide", "k": k, "S": S, "coloring": c.tolist()}, right)
    yield base
    wrapped = np.zeros_like(x)
    wrapped[np.flatnonzero(x) % 2**16] = 1
    whole_words = np.where(np.arange(len(x)) < len(x) // 64 * 64, x, 0)
    inner = m.Graph(G.n, G.edges[G.edges[:, 1] <= 256])
    for mistake, wrong in (
        ("energy-in-int32", (right + 2**31) % 2**32 - 2**31),
        ("energy-in-float32", int(np.float32(right))),
        ("colors-in-8-bits", int(np.sum(c % 256)) + S * m.count_conflicts(G, c % 256) - G.n * S),
        ("index-in-16-bits", m.energy(G, k, S, wrapped)),
        ("last-word-of-bits-skipped", m.energy(G, k, S, whole_words)),
        ("last-word-of-vertices-skipped", m.energy(inner, k, S, x)),
    ):
        yield negative(base, mistake, wrong)
    child = np.array([[65, 66, 65, 66]])
    given = {"k": 70, "x": text(m.encode(child, 70)), "r": 2}
    repaired = case("repair", "", given, text(m.encode(m.repair(child, np.array([2]), 70), 70)))
    yield negative(repaired, "repair-mask-in-64-bits", text(m.encode([3, 4, 65, 66], 70)))


def swap_cases() -> Iterator[Case]:
    G, k, S = graph("myciel4"), 5, 7
    start, swaps = draws(1, k, G.n), draws(2, G.n, 40, 2)

    def outcome(c: m.Coloring) -> Case:
        return {"coloring": c.tolist(), "xQx": m.energy(G, k, S, m.encode(c, k))}

    C, stale = start[None], start.copy()
    table = G.joined @ np.eye(k + 1, dtype=int)[start]  # neighbors of each vertex by color
    for i, j in swaps:
        C = m.mutate(G, C, np.array([i]), np.array([j]))
        u, v = i - 1, j - 1
        p, q = stale[u], stale[v]
        if table[u, q] + table[v, p] - 2 * G.joined[u, v] <= table[u, p] + table[v, q]:
            stale[[u, v]] = q, p
    given = {"graph": "myciel4", "k": k, "S": S, "coloring": start.tolist()}
    base = case("swaps", "chain", given | {"swaps": swaps.tolist()}, outcome(C[0]))
    yield from (base, negative(base, "stale-deltas", outcome(stale)))


def outcome_of(P: m.Population, fitness: m.Integers) -> Case:
    return {"population": P.tolist(), "fitness": fitness.tolist()}


def mistaken(problem: m.Problem, P: m.Population, choices: m.Choices, mistake: str) -> Case:
    """A generation with one mistake in it."""
    f, r = problem.f, np.tile(choices.r, 2)
    parents = (m.tournament(P, f(P), i, j) for i, j in (choices.first, choices.second))
    crossed = np.vstack(m.crossover(next(parents), next(parents), choices.r))
    repaired = m.repair(crossed, r, problem.k)
    C = crossed if mistake == "mutation-before-repair" else repaired
    for i, j in choices.swaps:
        C = m.mutate(problem.G, C, i, j)
    if mistake == "mutation-before-repair":
        C = m.repair(C, r, problem.k)
    pools = {"only-children-survive": [C], "parents-win-ties": [P, C]}
    pool = np.vstack(pools.get(mistake, [C, P]))
    fitness = f(pool)
    if mistake == "stale-fitness-after-repair":
        fitness[: len(C)] += f(crossed) - f(repaired)
    ranking = np.argsort(fitness, kind="stable").tolist()
    proper = [row for row in ranking if m.is_proper(problem.G, pool[row])]
    if mistake == "best-proper-sought-too-late":  # its case has no duplicates
        proper = [row for row in proper if row in ranking[: len(P)]]
    if mistake != "best-proper-not-kept":
        ranking.sort(key=lambda row: row not in proper[:1])
    if mistake != "duplicates-survive":
        listed = pool[ranking].tolist()
        ranking = [row for at, row in enumerate(ranking) if listed[at] not in listed[:at]]
    rows = np.resize(ranking, len(P))
    return outcome_of(pool[rows], fitness[rows])


def generation_case(name: str, problem: m.Problem, P: m.Population, choices: m.Choices) -> Case:
    firsts = (choices.first.T - 1).tolist()  # the vectors count rows from 0
    seconds = (choices.second.T - 1).tolist()
    columns = zip(firsts, seconds, choices.r.tolist(), strict=True)
    given = {
        "graph": name,
        "k": problem.k,
        "S": problem.S,
        "population": P.tolist(),
        "couples": [{"first": a, "second": b, "r": r} for a, b, r in columns],
        "swaps": choices.swaps.transpose(2, 0, 1).tolist(),
    }
    right = outcome_of(*m.next_generation(problem, P, problem.f(P), choices))
    return case("generation", f"{name}-k{problem.k}-S{problem.S}", given, right)


def generation(name: str, k: int, S: int, size: int, seed: int, mistake: str = "") -> Case:
    G = graph(name)
    problem = m.problem_for(G, k, m.GAParameters(S=S))
    P = draws(seed, k, size, G.n)
    first, second = draws(seed + 1000, size, 2, 2, size // 2)
    cuts, swaps = draws(seed + 2000, G.n, size // 2), draws(seed + 3000, G.n, 3, 2, size)
    choices = m.Choices(first, second, cuts, swaps)
    base = generation_case(name, problem, P, choices)
    return negative(base, mistake, mistaken(problem, P, choices, mistake)) if mistake else base


def generation_cases() -> Iterator[Case]:
    yield generation("figure1", k=3, S=6, size=4, seed=0)
    yield generation("myciel4", k=9, S=6, size=20, seed=0)
    yield generation("edge", k=2, S=3, size=6, seed=0)  # too few distinct individuals
    for mistake in (
        "stale-fitness-after-repair",
        "mutation-before-repair",
        "only-children-survive",
        "parents-win-ties",
        "duplicates-survive",
        "best-proper-not-kept",
    ):
        yield generation("figure1", k=4, S=2, size=8, seed=5, mistake=mistake)


def low_rank_case() -> Case:
    """A penalty so low that a whole population of improper individuals beats any proper one."""
    problem = m.problem_for(graph("figure1"), 5, m.GAParameters(S=1))
    P = np.array([[1, 1, 2, 1, 2], [1, 2, 1, 2, 2], [2, 1, 1, 3, 1], [3, 5, 3, 4, 2]])
    first = np.array([[1, 2], [4, 4]])
    second = np.array([[2, 3], [4, 4]])
    choices = m.Choices(first, second, np.array([2, 3]), draws(13, 5, 1, 2, 4))
    mistake = "best-proper-sought-too-late"
    base = generation_case("figure1", problem, P, choices)
    return negative(base, mistake, mistaken(problem, P, choices, mistake))


def descend(G: m.Graph, ga: m.GAParameters, sums: dict[int, int]) -> Case:
    """The descent of a GA that finds these sums, and fails for every other k."""

    def run(problem: m.Problem, ga: m.GAParameters, rng: m.Random) -> m.Step:
        stand_in = np.array([sums.get(problem.k, 0)])  # of a coloring, only the sum matters
        return m.Step(problem.k, problem.S, 1, 0, stand_in, problem.k in sums)

    steps = list(m.k_descent(G, ga, np.random.default_rng(0), run))
    best = m.best_step(steps)
    total = None if best is None else m.color_sum(best.coloring)
    return {"k": [step.k for step in steps], "sum": total}


def shortcut_cases() -> Iterator[Case]:
    sums = [25, 27, 23, None, 20]  # of a GA that fails at k = 3, so that k = 2 is never run
    proper = {6 - t: total for t, total in enumerate(sums) if total is not None}
    right = descend(m.Graph(1), m.GAParameters(k=6), proper)
    descent = case("descent", "", {"k": 6, "sums": sums}, right)
    yield negative(descent, "descent-stops-at-worse-k", {"k": [6, 5], "sum": 25})

    result = m.chromatic_sum(m.Graph(**GRAPHS["shortcut"]))
    right = {"sum": result.sum, "strength": result.strength}
    exact = case("chromatic_sum", "", {"graph": "shortcut"}, right) | {"witness": result.coloring}
    yield negative(exact, "only-maximum-sets", {"sum": 14, "strength": 4})


def reading(name: str, content: str) -> Case:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "graph").write_bytes(content.encode())
        G = m.read_graph(Path(folder, "graph"))
    return case("read", name, {"text": content}, {"n": G.n, "edges": G.edges.tolist()})


def cases() -> Iterator[Case]:
    yield from width_cases()
    yield from swap_cases()
    yield from generation_cases()
    yield from shortcut_cases()
    yield reading(
        "as-published", "c both ways\r\np edge 4 4\r\ne 1 2\r\ne 2 1\r\n\r\ne 3 2\r\ne 2 3\r\n"
    )
    unended = reading("", "p edge 3 2\ne 1 2\ne 2 3")
    yield negative(unended, "last-line-dropped", {"n": 3, "edges": [[1, 2]]})
    descending = reading("", "p edge 4 3\ne 2 1\ne 3 1\ne 4 3\n")  # as in the DSJC files
    yield negative(descending, "descending-edges-dropped", {"n": 4, "edges": []})
    yield low_rank_case()
