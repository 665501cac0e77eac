"""What the measuring scripts share: the graphs, saved runs, and tables in the docs."""

import csv
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "docs/results"
TABLE1 = {
    row["graph"]: row
    for row in csv.DictReader((ROOT / "instances/table1.csv").read_text().splitlines())
}
NEEDS_LINUX = "the measurements need Linux, for its counts of cores and of memory"
Record = dict[str, Any]
Job = tuple[Any, ...]


def graph_path(name: str) -> Path:
    """Where a graph of Table 1 is: shipped, downloaded, or under MSC_UBQP_DATA."""
    folders = [ROOT / "instances", ROOT / "instances/downloaded"]
    if data := os.environ.get("MSC_UBQP_DATA"):
        folders.append(Path(data) / "benchmarks")
    for folder in folders:
        if (folder / f"{name}.col").exists():
            return folder / f"{name}.col"
    raise SystemExit(f"{name}.col is missing: run python instances/download.py")


def command(*words: object) -> tuple[str, Record]:
    """Run msc_ubqp.py on one core. Give its output, and its status, time and peak memory."""
    if sys.platform != "linux":
        raise SystemExit(NEEDS_LINUX)
    argv = [sys.executable, str(ROOT / "msc_ubqp.py"), *map(str, words)]
    env, start = os.environ | {"OPENBLAS_NUM_THREADS": "1"}, time.monotonic()
    with tempfile.TemporaryFile("w+") as out:
        process = subprocess.Popen(argv, stdout=out, stderr=subprocess.DEVNULL, env=env)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        seconds = round(time.monotonic() - start, 2)
        out.seek(0)
        return out.read(), {
            "status": process.returncode,
            "seconds": seconds,
            "MB": usage.ru_maxrss // 1024,
        }


def saved(name: str) -> dict[Job, Record]:
    """The runs in docs/results/NAME.jsonl, by job."""
    path = RESULTS / f"{name}.jsonl"
    lines = path.read_text().splitlines() if path.exists() else []
    return {tuple(record["job"]): record for record in map(json.loads, lines)}


def measure(name: str, run: Callable[..., Record], jobs: Iterable[Job]) -> dict[Job, Record]:
    """Do the jobs that are not saved yet, one on each core, saving each as it ends."""
    if sys.platform != "linux":
        raise SystemExit(NEEDS_LINUX)
    RESULTS.mkdir(exist_ok=True)
    done = saved(name)
    pool = ProcessPoolExecutor(len(os.sched_getaffinity(0)))
    try:
        futures = {pool.submit(run, *job): job for job in jobs if job not in done}
        for future in as_completed(futures):
            line = json.dumps({"job": futures[future], **future.result()})
            with (RESULTS / f"{name}.jsonl").open("a") as file:
                print(line, file=file)
            print(line[:100], flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    return saved(name)


def markdown(rows: Sequence[Sequence[object]]) -> str:
    """A table whose first row is the heading."""
    rule = ["---", *["--:"] * (len(rows[0]) - 1)]
    return "".join(f"| {' | '.join(map(str, row))} |\n" for row in [rows[0], rule, *rows[1:]])


def publish(page: str, name: str, rows: Sequence[Sequence[object]]) -> None:
    """Replace the table after the comment `<!-- table: NAME -->` in a page of the docs."""
    path, marker = ROOT / "docs" / page, f"<!-- table: {name} -->\n"
    text, count = re.subn(rf"{marker}(\|.*\n)*", marker + markdown(rows), path.read_text("utf-8"))
    if count != 1:
        raise SystemExit(f"docs/{page} must have the line {marker}")
    path.write_text(text, "utf-8")
