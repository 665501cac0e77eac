"""Measure what `--method exact` proves, and save the known answers of docs/oracle.md.

Usage: python docs/scripts/proofs.py     (resumes from docs/results/proofs.jsonl)
"""

import json
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import Any

import networkx as nx
import numpy as np

import msc_ubqp as m
from common import RESULTS, TABLE1, Job, Record, command, graph_path, measure, publish

LONG = "DSJC125.5", "DSJC125.9", "DSJC250.9"  # these get 120 s, and the other rows 60 s
SEEDS = range(3)
Runs = dict[Job, Record]
Table = list[list[object]]


def intervals(n: int, seed: int) -> Any:
    """Intervals with random starts in 0..n and random lengths up to 10."""
    rng = np.random.default_rng(seed)
    starts = rng.uniform(0, n, n)
    return nx.interval_graph(list(zip(starts, starts + rng.uniform(0, 10, n), strict=True)))


def geometric(n: int, seed: int) -> Any:
    """Points in a square, joined within a radius that gives about 6 neighbors."""
    return nx.random_geometric_graph(n, (2 / n) ** 0.5, seed=seed)


SPARSE: dict[str, Callable[..., Any]] = {
    "tree": nx.random_labeled_tree,
    "interval": intervals,
    "geometric": geometric,
}
RANDOM = [(50, tenths / 10) for tenths in range(1, 10)] + [(70, 0.1), (70, 0.5)]
FAMILIES: dict[str, tuple[Callable[..., Any], int]] = {  # how to make one, and its seconds
    **{f"G({n}, {p})": (partial(nx.gnp_random_graph, n, p), 30) for n, p in RANDOM},
    **{f"{kind}, {n}": (partial(SPARSE[kind], n), 20) for kind in SPARSE for n in (100, 200, 300)},
}


def run_row(graph: str) -> Record:
    """Solve a row of Table 1. If that gives a proof or prices, save them."""
    limit = 120 if graph in LONG else 60
    out, usage = command(graph_path(graph), "--method", "exact", "--time-limit", limit, "--json")
    answer = json.loads(out)
    bounds = {stage["name"]: stage["lower_bound"] for stage in answer["stages"]}
    if answer["optimal"] or answer["prices"]:
        keys = ["format", "vertices", "edges", "sum", "lower_bound", "optimal", "strength"]
        keys += ["coloring", "prices" if answer["prices"] else "cliques"]
        (RESULTS / "proofs").mkdir(exist_ok=True)
        text = json.dumps({key: answer[key] for key in keys})
        (RESULTS / "proofs" / f"{graph}.json").write_text(text + "\n")
    outcome = {key: answer[key] for key in ("sum", "lower_bound", "strength")}
    return outcome | {"cliques": bounds["bound"], "prices": bounds.get("prices")} | usage


def run(name: str, seed: int) -> Record:
    if name in TABLE1:
        return run_row(name)
    make, limit = FAMILIES[name]
    G = m.as_graph(make(seed=seed))
    start = time.monotonic()
    result = m.chromatic_sum(G, time_limit=limit)
    outcome = {"sum": result.sum, "lower_bound": result.lower_bound, "strength": result.strength}
    return outcome | {"seconds": round(time.monotonic() - start, 2)}


def is_proved(record: Record) -> bool:
    return bool(record["sum"] == record["lower_bound"])


def backing(record: Record) -> str:
    for kind in "prices", "cliques":  # the saved file has the prices, if there are any
        if record[kind] == record["lower_bound"]:
            return kind
    return "exact search only"


def answers(runs: Runs) -> Table:
    rows: Table = [["Graph", "Least sum", "Backed by", "Strength", "Seconds"]]
    for graph in TABLE1:
        if is_proved(record := runs[graph, 0]):
            link = f"[{graph}](results/proofs/{graph}.json)"
            facts = record["sum"], backing(record), record["strength"] or "unknown"
            rows.append([link, *facts, f"{record['seconds']:.1f}"])
    return rows


def open_rows(runs: Runs) -> Table:
    rows: Table = [["Graph", "Cliques", "Prices", "With exact search", "Best known sum", "MB"]]
    for graph, paper in TABLE1.items():
        if not is_proved(record := runs[graph, 0]):
            prices = "none"
            if record["prices"]:
                prices = f"[{record['prices']}](results/proofs/{graph}.json)"
            bounds = record["cliques"], prices, record["lower_bound"]
            rows.append([graph, *bounds, paper["best_known"], record["MB"]])
    return rows


def reach(runs: Runs) -> Table:
    heading = "Kind, vertices", "Limit", "Sum proved", "Strength too", "Largest gap", "Seconds"
    rows: Table = [list(heading)]
    for name, (_, limit) in FAMILIES.items():
        records = [runs[name, seed] for seed in SEEDS]
        proved = sum(map(is_proved, records))
        strong = sum(record["strength"] is not None for record in records)
        gap = max(1 - record["lower_bound"] / record["sum"] for record in records)
        seconds = median(record["seconds"] for record in records)
        counts = f"{proved}/{len(SEEDS)}", f"{strong}/{len(SEEDS)}"
        rows.append([name, f"{limit} s", *counts, f"{gap:.1%}", f"{seconds:.1f}"])
    return rows


def tables(runs: Runs) -> dict[tuple[str, str], Table]:
    return {
        ("oracle.md", "answers"): answers(runs),
        ("prices.md", "open"): open_rows(runs),
        ("prices.md", "reach"): reach(runs),
    }


if __name__ == "__main__":
    jobs = [(graph, 0) for graph in TABLE1] + [(name, s) for name in FAMILIES for s in SEEDS]
    for (page, name), rows in tables(measure("proofs", run, jobs)).items():
        publish(page, name, rows)
