"""Run our search on each row of Table 1, for docs/performance.md, and save its colorings.

Usage: python docs/scripts/replicate.py [GRAPH ...]

Each run is saved in docs/results/table1.jsonl as it ends, so the script resumes where it
stopped. Delete that file and docs/results/colorings to measure afresh.
"""

import json
import sys

from common import (
    NEEDS_LINUX,
    RESULTS,
    TABLE1,
    Job,
    Record,
    command,
    graph_path,
    measure,
    publish,
    saved,
)

RANDOM = [graph for graph in TABLE1 if graph.startswith("DSJC")]
IN_THE_PAPERS_TIME = "DSJC125.1", "DSJC125.5", "DSJC125.9", "DSJC250.1"


def seconds_for(graph: str) -> float:
    if graph in IN_THE_PAPERS_TIME:
        return float(TABLE1[graph]["seconds"])
    return 120 if graph in RANDOM else 20


def seeds_for(kind: str, graph: str) -> range:
    if kind == "default":
        return range(1)
    return range(3 if graph in RANDOM else 10)


def options_for(kind: str, graph: str) -> list[object]:
    if kind == "default":
        return []
    target = TABLE1[graph]["best_known"]
    return ["--method", "anneal", "--time-limit", seconds_for(graph), "--target", target]


def keep_if_better(graph: str, coloring: list[int]) -> None:
    if sys.platform != "linux":
        raise SystemExit(NEEDS_LINUX)
    import fcntl  # only here, so that the tests can import this file on Windows

    (RESULTS / "colorings").mkdir(exist_ok=True)
    with (RESULTS / "colorings" / f"{graph}.sol").open("a+") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        file.seek(0)
        if not (kept := file.read().split()) or sum(coloring) < sum(map(int, kept)):
            file.truncate(0)
            print(*coloring, file=file)


def run(kind: str, graph: str, seed: int) -> Record:
    out, usage = command(graph_path(graph), "--json", "--seed", seed, *options_for(kind, graph))
    answer = json.loads(out)
    if kind == "anneal":
        keep_if_better(graph, answer["coloring"])
    record = {key: answer[key] for key in ("sum", "lower_bound")}
    if kind == "default":
        record["descent_cut_short"] = answer["stages"][0]["cut_short"]
    return record | usage


def sums(runs: dict[Job, Record], graph: str) -> list[int]:
    return [runs["anneal", graph, seed]["sum"] for seed in seeds_for("anneal", graph)]


def main_table(runs: dict[Job, Record]) -> list[list[object]]:
    rows: list[list[object]] = [["Graph", "Paper", "Our search", "Hits", "Best known"]]
    for graph in RANDOM:
        row, ours = TABLE1[graph], sums(runs, graph)
        best = min(ours)
        rows.append(
            [graph, row["sum"], f"**{best}**" if best < int(row["sum"]) else best]
            + [f"{ours.count(best)}/{len(ours)}", row["best_known"]]
        )
    return rows


def cost_table(runs: dict[Job, Record]) -> list[list[object]]:
    rows: list[list[object]] = [["Flags", "Longest time on a graph of Table 1", "Most memory"]]
    for flags, records in (
        ("none", {graph: runs["default", graph, 0] for graph in TABLE1}),
        ("`--method ga`", {graph: saved("ga")[graph, 0, None] for graph in TABLE1}),
    ):
        seconds, slowest = max((record["seconds"], graph) for graph, record in records.items())
        memory = max(record["MB"] for record in records.values())
        rows.append([flags, f"{seconds:.0f} s ({slowest})", f"{memory} MB"])
    return rows


def jobs(graphs: list[str]) -> list[Job]:
    kinds = "anneal", "default"
    return [(kind, g, seed) for kind in kinds for g in graphs for seed in seeds_for(kind, g)]


def main(graphs: list[str]) -> None:
    for graph in graphs:
        if graph not in TABLE1:
            raise SystemExit(f"{graph} is not a graph of Table 1")
    runs = measure("table1", run, jobs(graphs or list(TABLE1)))
    if runs.keys() >= set(jobs(list(TABLE1))):
        publish("performance.md", "main", main_table(runs))
        publish("performance.md", "cost", cost_table(runs))


if __name__ == "__main__":
    main(sys.argv[1:])
