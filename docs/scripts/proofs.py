"""Measure what `--method exact` proves, and save the known answers of docs/oracle.md.

Usage: python docs/scripts/proofs.py     (resumes from docs/results/proofs.jsonl)
"""

import json
import time
from collections.abc import Callable, Iterable
from functools import partial
from statistics import median
from typing import Any

import networkx as nx
import numpy as np

import msc_ubqp as m
from common import RESULTS, TABLE1, Job, Record, command, graph_path, measure, publish

LONG = "DSJC125.5", "DSJC125.9", "DSJC250.9"  # these get 120 s, and the other rows 60 s
BY_HAND = "fpsol2.i.1"  # its proof refutes Table 1, so it gets cliques beside its prices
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


def crowded(n: int, seed: int) -> Any:
    """Points in a square, with the least radius that gives 30 to 58 neighbors on average."""
    neighbors = 30 + 7 * (seed % 5)
    networks = (nx.random_geometric_graph(n, r, seed=seed) for r in np.arange(0.2, 1, 0.002))
    return next(network for network in networks if 2 * len(network.edges) >= neighbors * n)


def separate(parts: int, seed: int) -> Any:
    """Random graphs of 20 vertices, with no edge between them."""
    seeds = range(parts * seed, parts * (seed + 1))
    return nx.disjoint_union_all(nx.gnp_random_graph(20, 0.4, seed=s) for s in seeds)


def three_of_each(make: Callable[..., Any], values: Iterable[float]) -> list[Callable[[], Any]]:
    return [partial(make, value, seed=seed) for value in values for seed in range(3)]


SIZES = 100, 200, 300
FAMILIES: dict[str, tuple[list[Callable[[], Any]], int]] = {  # how to make each, and its seconds
    "G(50, p), p = 0.1 to 0.9": (
        three_of_each(partial(nx.gnp_random_graph, 50), [tenths / 10 for tenths in range(1, 10)]),
        30,
    ),
    "G(70, p), p = 0.1 and 0.5": (three_of_each(partial(nx.gnp_random_graph, 70), [0.1, 0.5]), 30),
    "Six separate G(20, 0.4)": (three_of_each(separate, [6]), 20),
    "Trees, n = 100 to 300": (three_of_each(nx.random_labeled_tree, SIZES), 20),
    "Interval graphs, n = 100 to 300": (three_of_each(intervals, SIZES), 20),
    "Geometric, n = 100 to 300, degree 6": (three_of_each(geometric, SIZES), 20),
    "Geometric, n = 100 to 145, degree 30 to 58": (
        [partial(crowded, 100 + 5 * seed, seed) for seed in range(10)],
        20,
    ),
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


def add_cliques(graph: str) -> None:
    """Add the cliques of `clique_bound` to a saved proof."""
    path = RESULTS / "proofs" / f"{graph}.json"
    answer = json.loads(path.read_text())
    bound, cliques = m.clique_bound(m.read_graph(graph_path(graph)))
    if bound != answer["sum"]:
        raise SystemExit(f"the cliques of {graph} prove only {bound}, and not {answer['sum']}")
    path.write_text(json.dumps(answer | {"cliques": cliques}) + "\n")


def run(name: str, number: int) -> Record:
    if name in TABLE1:
        return run_row(name)
    makers, limit = FAMILIES[name]
    G = m.as_graph(makers[number]())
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
    rows: Table = [["Graph", "Least sum", "Backed by", "Strength"]]
    for graph in TABLE1:
        if is_proved(record := runs[graph, 0]):
            link = f"[{graph}](results/proofs/{graph}.json)"
            facts = record["sum"], backing(record), record["strength"] or "unknown"
            rows.append([link, *facts])
    return rows


def open_rows(runs: Runs) -> Table:
    rows: Table = [["Graph", "Cliques", "Prices", "With exact search", "Best known sum"]]
    for graph, paper in TABLE1.items():
        if not is_proved(record := runs[graph, 0]):
            prices = "none"
            if record["prices"]:
                prices = f"[{record['prices']}](results/proofs/{graph}.json)"
            bounds = record["cliques"], prices, record["lower_bound"]
            rows.append([graph, *bounds, paper["best_known"]])
    return rows


def reach(runs: Runs) -> Table:
    heading = "Kind", "Limit", "Sum proved", "Strength too", "Largest gap", "Seconds"
    rows: Table = [list(heading)]
    for name, (makers, limit) in FAMILIES.items():
        records = [runs[name, number] for number in range(len(makers))]
        proved = sum(map(is_proved, records))
        strong = sum(record["strength"] is not None for record in records)
        gap = max(1 - record["lower_bound"] / record["sum"] for record in records)
        seconds = median(record["seconds"] for record in records)
        counts = f"{proved}/{len(records)}", f"{strong}/{len(records)}"
        rows.append([name, f"{limit} s", *counts, f"{gap:.1%}", f"{seconds:.1f}"])
    return rows


def tables(runs: Runs) -> dict[tuple[str, str], Table]:
    return {
        ("oracle.md", "answers"): answers(runs),
        ("prices.md", "open"): open_rows(runs),
        ("prices.md", "reach"): reach(runs),
    }


if __name__ == "__main__":
    jobs = [(graph, 0) for graph in TABLE1]
    for name, (makers, _) in FAMILIES.items():
        jobs += [(name, number) for number in range(len(makers))]
    runs = measure("proofs", run, jobs)
    add_cliques(BY_HAND)
    for (page, name), rows in tables(runs).items():
        publish(page, name, rows)
