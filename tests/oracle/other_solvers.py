"""Right solvers of other designs than the example's, as texts of a my_solver.py."""

ONE_COLOR_EACH = """
import random

from msc_ubqp import read_graph

MAX_BITS = 100_000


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

DWAVE_AT_ITS_DEFAULTS = DWAVE.replace("num_reads=5, num_sweeps=200, ", "").replace(
    "[best.sample[s] for s in range(len(best.sample))]", "best.sample"
)

# These two share a reader, so that one bug can be planted in both.
READER = """
import numpy as np

from msc_ubqp import read_graph

MAX_BITS = 100_000


def neighbors(path):
    G = read_graph(path)
    edges = G.edges - 1
    joined = np.zeros((G.n, G.n), dtype=bool)
    joined[edges[:, 0], edges[:, 1]] = True
    return [np.flatnonzero(row) for row in joined | joined.T]
"""

STAYS_PROPER = f"""{READER}

def greedy(near, rng):
    c = np.zeros(len(near), dtype=np.int64)
    for u in rng.permutation(len(near)):
        c[u] = min(set(range(1, len(near[u]) + 2)) - set(c[near[u]].tolist()))
    return c


def solve(path, k, S, seed):
    near, rng = neighbors(path), np.random.default_rng(seed)
    tries = [greedy(near, rng) for _ in range(50 if len(near) < 20 else 1)]
    c = min(tries, key=sum)
    if c.max() > k or S <= k:  # with such an S, a conflict may pay
        return None
    held = int(c.sum()) - len(c) * S
    x = np.zeros(len(c) * k, dtype=int)
    x[np.arange(len(c)) * k + c - 1] = 1
    return x, held
"""

SPARSE = f"""{READER}

class Search:
    def __init__(self, path, k, S):
        self.near, self.k, self.S = neighbors(path), k, S
        self.x = np.zeros((len(self.near), k), dtype=np.int64)
        self.cost = self.x + np.arange(1, k + 1) - S  # of each bit, if it is set
        self.energy = 0

    def flip(self, s):
        u, column = divmod(s, self.k)
        sign = 1 - 2 * int(self.x[u, column])
        self.x[u, column] += sign
        self.energy += sign * int(self.cost[u, column])
        self.cost[u] += sign * 2 * self.S
        self.cost[u, column] -= sign * 2 * self.S
        self.cost[self.near[u], column] += sign * self.S


def solve(path, k, S, seed):
    search, rng = Search(path, k, S), np.random.default_rng(seed)
    best = search.x.ravel().copy(), 0
    for u in rng.permutation(len(search.x)):
        search.flip(u * k + search.cost[u].argmin())
    for _ in range(200):
        if search.energy < best[1]:
            best = search.x.ravel().copy(), search.energy
        gains = (search.cost * (1 - 2 * search.x)).ravel()
        search.flip(gains.argmin() if rng.random() < 0.7 else rng.integers(len(gains)))
    return best


def walk(path, k, S, flips):
    search = Search(path, k, S)
    for s in flips:
        search.flip(s)
        yield search.energy


def build_q(path, k, S):
    from scipy import sparse

    near = neighbors(path)
    rows = np.repeat(np.arange(len(near)), list(map(len, near)))
    joined = sparse.coo_array((np.ones(len(rows)), (rows, np.concatenate(near))), (len(near),) * 2)
    block = S + np.diag(np.arange(1, k + 1) - 2 * S)
    Q = sparse.kron(sparse.eye(len(near)), block, "csr")
    Q += sparse.kron(joined, sparse.eye(k) * S / 2, "csr")
    return Q.tocoo()
"""

LAZY = """
from msc_ubqp import read_graph


def solve(path, k, S, seed):
    return [0] * (read_graph(path).n * k), 0
"""
