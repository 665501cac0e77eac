"""Run the paper's GA on each row of Table 1, and remake its tables in docs/replication.md.

Usage: python docs/scripts/paper_ga.py     (resumes from ga.jsonl and greedy.jsonl in docs/results)
"""

import json
import math
from statistics import mean, median

import msc_ubqp as m
from common import TABLE1, Job, Record, command, graph_path, measure, publish, saved

SMALL = [graph for graph, row in TABLE1.items() if int(row["edges"]) < 2500]
LARGE = [graph for graph in TABLE1 if graph not in SMALL]
FRESH_SEEDS = range(1000, 1100)  # these had no part in choosing the reading
Runs = dict[Job, Record]
Table = list[list[object]]


def time_limit(graph: str) -> int:
    """A limit of which the GA's share, nine tenths, is at least the paper's seconds."""
    return math.ceil(max(float(TABLE1[graph]["seconds"]), 60) / 0.9) + 1


def seeds(graph: str) -> range:
    return FRESH_SEEDS[:10] if graph in SMALL else range(3)


def jobs() -> list[Job]:
    """A job is a graph, a seed, and a time limit or None."""
    plain: list[Job] = [(graph, 0, None) for graph in TABLE1]
    small: list[Job] = [(graph, seed, None) for graph in SMALL for seed in seeds(graph)]
    many: list[Job] = [("myciel5", seed, None) for seed in FRESH_SEEDS[10:]]
    large: list[Job] = [(g, seed, time_limit(g)) for g in LARGE for seed in seeds(g)]
    return small + many + plain + large


def run(graph: str, seed: int, limit: int | None) -> Record:
    options = [] if limit is None else ["--time-limit", limit]
    out, usage = command(graph_path(graph), "--method", "ga", "--json", "--seed", seed, *options)
    answer = json.loads(out)
    return {
        "sum": answer["sum"],
        "descent": [[step["k"], step["sum"]] for step in answer["descent"]],
        "cut_short": answer["stages"][0]["cut_short"],
        **usage,
    }


def run_greedy(graph: str) -> Record:
    """The baseline: our greedy coloring, with the lowest degree first."""
    G = m.read_graph(graph_path(graph))
    return {"sum": m.color_sum(m.greedy(G.joined, G.degrees))}


def records(runs: Runs, graph: str) -> list[Record]:
    limit = None if graph in SMALL else time_limit(graph)
    return [runs[graph, seed, limit] for seed in seeds(graph)]


def table(runs: Runs, graphs: list[str]) -> Table:
    greedy = saved("greedy")
    heading = "Graph", "Paper", "Greedy", "Best", "Above", "Mean", "Hits", "Paper's hits"
    rows: Table = [[*heading, "k", "Paper's k"]]
    for graph in graphs:
        paper, found = TABLE1[graph], records(runs, graph)
        sums = [record["sum"] for record in found]
        hits = sum(total <= int(paper["sum"]) for total in sums)
        best = found[sums.index(min(sums))]
        k = min(k for k, total in best["descent"] if total == best["sum"])
        above = 100 * (best["sum"] / int(paper["sum"]) - 1)
        mark = "†" if best["cut_short"] else ""
        shown = f"**{min(sums)}**" if hits else min(sums)
        rows.append(
            [graph, paper["sum"], greedy[graph,]["sum"], f"{shown}{mark}", f"{above:.1f}%"]
            + [f"{mean(sums):.0f}", f"{hits}/{len(sums)}", f"{paper['hits']}/10"]
            + [k, paper["colors"]]
        )
    return rows


def spread(runs: Runs) -> Table:
    """How the single descents on myciel5 are distributed."""
    sums = [runs["myciel5", seed, None]["sum"] for seed in FRESH_SEEDS]
    bands = {"93": (93, 93), "94–96": (94, 96), "97–100": (97, 100), "101–106": (101, 106)}
    bands["107 or more"] = 107, max(sums)
    counts = [sum(low <= total <= high for total in sums) for low, high in bands.values()]
    return [["Sum", *bands, "Median"], ["Descents", *counts, f"{median(sums):g}"]]


def tables(runs: Runs) -> dict[str, Table]:
    return {"small": table(runs, SMALL), "spread": spread(runs), "large": table(runs, LARGE)}


if __name__ == "__main__":
    measure("greedy", run_greedy, [(graph,) for graph in TABLE1])
    for name, rows in tables(measure("ga", run, jobs())).items():
        publish("replication.md", name, rows)
