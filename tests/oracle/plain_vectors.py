"""Run the test vectors of the GA through plain_port.py, or through a port derived from it."""

import io

from plain_port import Individual, Settings, columns
from port import decode
from test_vectors import CASES, GRAPHS


def made(port, graph, k=None, S=None, **settings):
    lines = [f"p edge {graph['n']} 0", *(f"e {i} {j}" for i, j in graph["edges"])]
    solver = port("\n".join(lines), Settings(k=k, **settings), io.StringIO())
    solver.k, solver.S = k, S
    return solver


def read(port, text):
    solver = port(text, Settings(), io.StringIO())
    return {"n": solver.n, "edges": sorted(sorted(edge) for edge in solver.edges)}


def fitness(port, graph, k, S, coloring):
    return made(port, graph, k, S).fitness(coloring)


def repair(port, k, x, r):
    c = decode(x, k)
    made(port, {"n": len(c), "edges": []}, k).repair(c, r)
    return "".join("0" * (p - 1) + "1" + "0" * (k - p) for p in c)


def swaps(port, graph, k, S, coloring, swaps):
    child = made(port, graph, k, S).child(coloring, coloring, graph["n"], swaps)
    return {"coloring": child.coloring, "xQx": child.fitness}


def generation(port, graph, k, S, population, couples, swaps):
    solver = made(port, graph, k, S, population=len(population))
    old = [Individual(c, solver.fitness(c)) for c in population]
    return columns(solver.survivors(solver.children(old, couples, swaps) + old))


def start(port, graph):
    solver = made(port, graph)
    k = solver.large_k()
    return {"k": k, "S": solver.penalty(k), "T_max": solver.t_max()}


def descended(solver, results):
    """The values of k that are run, and the answer, if the run for k gives results[k]."""
    tried = []

    def run(k):
        tried.append(k)
        solver.k, solver.S = k, solver.penalty(k)
        return results.get(k)

    solver.run = run
    best = solver.best(solver.descent())
    return tried, best


def answer(port, graph, k, results):
    tried, best = descended(made(port, graph, k), {k - t: c for t, c in enumerate(results)})
    return {"k": tried, "coloring": best}


def rising(port, graph, sums, k=None):
    solver = made(port, graph, k)
    tried, best = descended(solver, {k: [total] for k, total in sums if total})
    return {"k": tried, "sum": best and solver.total(best)}


def descent(port, k, sums):
    return rising(port, GRAPHS["vertex"], [(k - t, total) for t, total in enumerate(sums)], k)


TYPES = {
    run.__name__: run
    for run in (read, fitness, repair, swaps, generation, start, answer, rising, descent)
}


def failed_vectors(port):
    """The id of each case that the port gets wrong."""
    failed = []
    for case in CASES:
        given = {key: GRAPHS[v] if key == "graph" else v for key, v in case["input"].items()}
        if case["type"] in TYPES and TYPES[case["type"]](port, **given) != case["expected"]:
            failed.append(case["id"])
    return failed
