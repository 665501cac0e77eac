"""Measure the time and the memory of `check_qubo` on scipy matrices of Table 1's size.

Usage: python docs/scripts/compare.py     (run it on an idle machine with 4 GB free)
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import Any

import numpy as np
from scipy import sparse

import msc_ubqp as m
from common import NEEDS_LINUX, graph_path, publish

CASES = [("DSJC125.5", 20, "bsr"), ("DSJC250.9", 74, "csr"), ("DSJC500.9", 130, "csr")]


def sparse_q(G: m.Graph, k: int, S: int, layout: str) -> Any:
    """The symmetric Q. The layout "bsr" stores whole blocks of k by k, with their zeros."""
    block = np.diag(np.arange(1, k + 1) - 2 * S) + S
    vertices = sparse.kron(sparse.eye(G.n), block, layout)
    edges = sparse.kron(sparse.csr_matrix(G.joined), sparse.eye(k) * S / 2, "csr")
    return vertices + edges


def measured(name: str, k: int, layout: str) -> list[object]:
    if sys.platform != "linux":
        raise SystemExit(NEEDS_LINUX)
    import resource

    G = m.read_graph(graph_path(name))
    Q = sparse_q(G, k, k + 1, layout)
    start = time.monotonic()
    if not m.check_qubo(G, k, k + 1, Q):
        raise RuntimeError(f"{name}: not equal")
    seconds = time.monotonic() - start
    MB = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    zeros = ", with stored zeros" if layout == "bsr" else ""
    return [f"{name}, k = {k}{zeros}", f"{Q.nnz:,}", f"{seconds:.1f}", MB]


def main() -> None:
    rows: list[list[object]] = [["Q", "Stored entries", "Seconds", "MB"]]
    for case in CASES:
        with ProcessPoolExecutor(1) as fresh:  # so that each has its own peak of memory
            rows.append(fresh.submit(measured, *case).result())
    publish("performance.md", "compare", rows)


if __name__ == "__main__":
    main()
