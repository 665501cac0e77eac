"""Right solvers of other designs than the example's, as texts of a my_solver.py."""

ONE_COLOR_EACH = """
import random

from msc_ubqp import read_graph


def solve(path, k, S, seed):
    rng, G = random.Random(seed), read_graph(path)
    near = [row.nonzero()[0].tolist() for row in G.joined]
    c = [1] * G.n
    held = G.n + S * (len(G.edges) - G.n)
    best = held, c.copy()
    for _ in range(2000):
        u, p = rng.randrange(G.n), rng.randint(1, k)
        gain = p - c[u] + S * sum((c[v] == p) - (c[v] == c[u]) for v in near[u])
        if gain <= 0 or rng.random() < 0.05:
            c[u] = p
            held += gain
            best = min(best, (held, c.copy()))
    return [int(color == p) for color in best[1] for p in range(1, k + 1)], best[0]
"""

DWAVE = """
from dimod.serialization import coo
from dwave.samplers import SimulatedAnnealingSampler

from msc_ubqp import main


def solve(path, k, S, seed):
    main(["qubo", path, "-k", str(k), "-S", str(S), "-o", "q.qubo"])
    with open("q.qubo") as file:
        model = coo.load(file, vartype="BINARY")
    best = SimulatedAnnealingSampler().sample(model, num_reads=5, num_sweeps=200, seed=seed).first
    return [best.sample[s] for s in range(len(best.sample))], best.energy
"""

LAZY = """
from msc_ubqp import read_graph


def solve(path, k, S, seed):
    return [0] * (read_graph(path).n * k), 0
"""
