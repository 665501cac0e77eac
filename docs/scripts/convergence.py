"""Plot the best proper sum against time, for the paper's GA and for our search.

Usage: python docs/scripts/convergence.py
"""

import time
from collections.abc import Iterable

import matplotlib.pyplot as plt
import numpy as np

import msc_ubqp as m
from common import ROOT, TABLE1, graph_path

GRAPH, SEEDS, SECONDS = "queen8_8", range(3), 15


def trace(colorings: Iterable[m.Coloring]) -> tuple[list[float], m.Integers]:
    """When each coloring came, and the best sum up to then."""
    start, times, sums = time.monotonic(), [], []
    for c in colorings:
        times.append(time.monotonic() - start)
        sums.append(m.color_sum(c))
        if times[-1] > SECONDS:
            break
    return times, np.minimum.accumulate(sums)


def main() -> None:
    G, claim = m.read_graph(graph_path(GRAPH)), int(TABLE1[GRAPH]["sum"])
    plt.rcParams["svg.fonttype"] = "none"
    figure, axes = plt.subplots(figsize=(7, 3.8), layout="constrained", facecolor="#fcfcfa")
    for seed in SEEDS:
        steps = m.k_descent(G, m.GAParameters(), np.random.default_rng(seed))
        start = m.greedy(G.joined, G.degrees)
        for name, color, colorings in (
            ("the paper's GA, after each k", "#d55e00", (s.coloring for s in steps if s.proper)),
            ("our search", "#0072b2", m.anneal(G, start, np.random.default_rng(seed), m.Budget())),
        ):
            axes.step(*trace(colorings), where="post", color=color, label=None if seed else name)
    axes.axhline(claim, color="#1f2328", linestyle=":", label=f"Table 1: {claim}")
    axes.set(xscale="log", xlim=(0.002, SECONDS + 5), xlabel="seconds", ylabel="best proper sum")
    axes.set_title(f"{GRAPH}, {len(SEEDS)} seeds each")
    axes.legend(loc="upper center", bbox_to_anchor=(0.45, 1))
    figure.savefig(ROOT / "docs/figures/convergence.svg", metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
