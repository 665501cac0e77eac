"""Test vectors for the paper's formulas and operators, on graphs of a few vertices."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

import msc_ubqp as m

Case = dict[str, Any]
INSTANCES = Path(__file__).resolve().parents[2] / "instances"

MISTAKES = {
    "S-in-both-triangles": "An edge puts S, not S/2, on each side of the diagonal.",
    "half-rounded-down": "S/2 is computed by integer division.",
    "colors-from-0": "Color p costs p - 1.",
    "color-major": "x_ip is at index (p-1)*n + (i-1).",
    "edge-counted-twice": "An edge that is listed twice is penalized twice.",
    "linear-term-dropped": "The term -2S*b'Ax is left out, so the diagonal is p + S.",
    "m-dropped": "xQx is reported as the color sum plus penalties.",
    "one-hot-assumed": "The penalty for no color or several colors is left out.",
    "tournament-maximizes": "The higher fitness wins.",
    "tie-goes-to-i": "The tournament compares with <= where the paper has <.",
    "cut-inside-block": "The cut is after r bits, not after r blocks.",
    "no-repair": "A missing color stays missing.",
    "mutation-accepts-worse": "The swap is always kept.",
    "mutation-rejects-equal": "The swap is kept only if it is strictly better.",
    "fewest-colors": "The best coloring with the fewest colors is taken for the best.",
    "last-edge-skipped": "The checker stops one edge early.",
}


def shipped(name: str) -> Case:
    G = m.read_graph(INSTANCES / f"{name}.col")
    return {"n": G.n, "edges": G.edges.tolist()}


GRAPHS: dict[str, Case] = {
    "vertex": {"n": 1, "edges": []},
    "edge": {"n": 2, "edges": [[1, 2]]},
    "edge-twice": {"n": 2, "edges": [[1, 2], [2, 1]]},
    "path": {"n": 3, "edges": [[1, 2], [2, 3]]},
    "triangle-and-vertex": {"n": 4, "edges": [[1, 2], [1, 3], [2, 3]]},
} | {name: shipped(name) for name in ("figure1", "two_hubs", "myciel3", "myciel4", "queen5_5")}


def graph(name: str) -> m.Graph:
    return m.Graph(**GRAPHS[name])


def case(kind: str, name: str, given: Case, expected: Any) -> Case:
    return {"id": f"{kind}/{name}", "type": kind, "input": given, "expected": expected}


def negative(base: Case, mistake: str, wrong: Any) -> Case:
    return base | {"id": f"{base['type']}/{mistake}", "mistake": mistake, "wrong": wrong}


def text(x: m.Bits) -> str:
    return "".join(map(str, x.ravel()))


def row(bits: str, k: int) -> m.Population:
    return m.decode([int(bit) for bit in bits], k)[None]


def qubo_cases() -> Iterator[Case]:
    def qubo(name: str, k: int, S: int) -> Case:
        Q, constant = m.qubo_matrix(graph(name), k, S)
        rows = [[int(q) if q % 1 == 0 else q for q in line] for line in Q.tolist()]
        given = {"graph": name, "k": k, "S": S}
        return case("qubo", f"{name}-k{k}-S{S}", given, {"Q": rows, "m": constant})

    yield from (qubo("figure1", 3, 6), qubo("vertex", 1, 1), qubo("path", 2, 7))
    yield from (qubo("triangle-and-vertex", 3, 13), qubo("two_hubs", 2, 3))
    color_major = [[-5, 3, 6, 0], [3, -5, 0, 6], [6, 0, -4, 3], [0, 6, 3, -4]]
    for base, mistake, Q in (
        (qubo("edge", 1, 6), "S-in-both-triangles", [[-5, 6], [6, -5]]),
        (qubo("edge", 1, 5), "half-rounded-down", [[-4, 2], [2, -4]]),
        (qubo("vertex", 2, 6), "colors-from-0", [[-6, 6], [6, -5]]),
        (qubo("edge", 2, 6), "color-major", color_major),
        (qubo("edge-twice", 1, 6), "edge-counted-twice", [[-5, 6], [6, -5]]),
        (qubo("vertex", 2, 6), "linear-term-dropped", [[7, 6], [6, 8]]),
    ):
        yield negative(base, mistake, {"Q": Q, "m": base["expected"]["m"]})


def energy_cases() -> Iterator[Case]:
    def energy(name: str, x: str, S: int = 6) -> Case:
        value = m.energy(graph("figure1"), 3, S, x)
        given = {"graph": "figure1", "k": 3, "S": S, "x": x}
        return case("energy", name, given, {"xQx": value, "total": value + 5 * S})

    yield energy("proper-figure1a", "100010001100001")
    yield (best := energy("proper-figure1b", "100001010100010"))
    yield energy("one-conflict", "100100010001010")
    yield energy("all-conflicts-odd-S", "100100100100100", S=7)
    yield (uncolored := energy("uncolored-vertex", "000001010100010"))
    yield energy("two-colors-on-a-vertex", "101010001100001")
    yield from (energy("all-zeros", "0" * 15), energy("all-ones", "1" * 15))
    yield negative(best, "m-dropped", {"xQx": -21, "total": -21})
    yield negative(uncolored, "one-hot-assumed", {"xQx": -22, "total": 8})


def operator_cases() -> Iterator[Case]:
    def tournament(name: str, i: int, j: int) -> Case:
        fitness = [-20, -21, -21]
        winner = m.tournament(np.arange(3), np.array(fitness), np.array(i + 1), np.array(j + 1))
        return case("tournament", name, {"fitness": fitness, "i": i, "j": j}, int(winner))

    def crossover(r: int) -> Case:
        P1, P2 = "100010001100001", "010001100010100"
        children = m.crossover(row(P1, 3), row(P2, 3), np.array([r]))
        given = {"k": 3, "P1": P1, "P2": P2, "r": r}
        return case("crossover", f"r{r}", given, [text(m.encode(C, 3)) for C in children])

    def repair(name: str, colors: list[int], r: int, k: int) -> Case:
        repaired = m.repair(np.array([colors]), np.array([r]), k)
        given = {"k": k, "x": text(m.encode(colors, k)), "r": r}
        return case("repair", name, given, text(m.encode(repaired, k)))

    def mutation(name: str, x: str, i: int, j: int) -> Case:
        mutant = m.mutate(graph("path"), row(x, 3), np.array([i]), np.array([j]))
        given = {"graph": "path", "k": 3, "S": 6, "x": x, "i": i, "j": j}
        return case("mutation", name, given, text(m.encode(mutant, 3)))

    figure2 = [2, 1, 1, 3, 2]
    yield case("encode", "figure2", {"k": 3, "coloring": figure2}, text(m.encode(figure2, 3)))
    yield from (tournament("i-wins", 1, 0), tournament("j-wins", 0, 2))
    yield negative(tournament("", 1, 0), "tournament-maximizes", 0)
    yield negative(tournament("", 1, 2), "tie-goes-to-i", 1)
    yield from map(crossover, range(1, 5))
    yield negative(crossover(1), "cut-inside-block", ["110001100010100", "000010001100001"])
    yield repair("nothing-missing", [1, 2, 3, 1, 3], r=2, k=3)
    yield (one := repair("one-missing", [1, 2, 2, 2], r=3, k=3))
    yield repair("two-missing", [1, 2, 2, 1, 2], r=3, k=4)
    yield repair("too-few-repeats", [1, 2, 2], r=2, k=4)
    yield repair("repeat-only-in-the-head", [1, 1, 2], r=2, k=3)
    yield negative(one, "no-repair", one["input"]["x"])
    yield mutation("better", "100100010", 2, 3)
    yield negative(mutation("", "100010100", 2, 3), "mutation-accepts-worse", "100100010")
    yield negative(mutation("", "100010001", 1, 3), "mutation-rejects-equal", "100010001")


def answer_cases() -> Iterator[Case]:
    def chromatic_sum(name: str) -> Case:
        result = m.chromatic_sum(graph(name))
        expected = {"sum": result.sum, "strength": result.strength}
        return case("chromatic_sum", name, {"graph": name}, expected) | {"witness": result.coloring}

    def check(name: str, coloring: list[int]) -> Case:
        verdict = m.check_coloring(graph("figure1"), coloring)
        given = {"graph": "figure1", "coloring": coloring}
        return case("check", name, given, {"proper": verdict.proper, "sum": verdict.sum})

    for name, k, S in ("figure1", 3, 6), ("two_hubs", 2, 3), ("two_hubs", 2, 17):
        least, minimizers = m.minimize_qubo(graph(name), k, S)
        expected = {"xQx": least, "minimizers": ["".join(map(str, x)) for x in minimizers]}
        yield case("minimum", f"{name}-k{k}-S{S}", {"graph": name, "k": k, "S": S}, expected)
    yield from map(chromatic_sum, GRAPHS)
    yield negative(chromatic_sum("two_hubs"), "fewest-colors", {"sum": 12, "strength": 2})
    yield from (check("proper", [1, 3, 2, 1, 2]), check("conflict", [1, 1, 2, 3, 2]))
    yield negative(check("", [1, 2, 1, 3, 3]), "last-edge-skipped", {"proper": True, "sum": 10})
