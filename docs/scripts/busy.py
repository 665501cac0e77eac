"""Time the README's command beside busy processes, and remake its table in docs/performance.md.

Usage: python docs/scripts/busy.py     (on an idle machine; resumes from docs/results/busy.jsonl)
"""

import itertools
import json
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

from common import RESULTS, ROOT, Job, Record, graph_path, publish, saved

SCRIPT = [sys.executable, str(ROOT / "msc_ubqp.py")]
ROWS = {  # for each row of the table, the variables that are set by hand
    "`python msc_ubqp.py`": {},
    "With 2 threads (`OMP_NUM_THREADS=2`)": {"OMP_NUM_THREADS": "2"},
}
REPEATS = {0: 5, 2: 3, 4: 3}  # how many timings for each number of other busy processes
LOADS = list(REPEATS)


@contextmanager
def busy_processes(count: int) -> Iterator[None]:
    processes = [subprocess.Popen([sys.executable, "-c", "while True: pass"]) for _ in range(count)]
    try:
        yield
    finally:
        for process in processes:
            process.kill()
            process.wait()


def seconds(row: str, load: int) -> float:
    env = {name: value for name, value in os.environ.items() if not name.endswith("_THREADS")}
    env |= ROWS[row]
    with busy_processes(load):
        start = time.monotonic()
        done = subprocess.run([*SCRIPT, graph_path("myciel5")], env=env, capture_output=True)
        elapsed = time.monotonic() - start
    if b"dense Q" not in done.stdout or b"proved optimal" not in done.stdout:
        raise RuntimeError(f"{row}: not the expected outcome")
    return round(elapsed, 2)


def measure() -> None:
    """One command at a time. The rows take turns, so that a slow minute hits them all."""
    done = saved("busy")
    for job in itertools.product(range(max(REPEATS.values())), LOADS, ROWS):
        repeat, load, row = job
        if job in done or repeat >= REPEATS[load]:
            continue
        line = json.dumps({"job": job, "seconds": seconds(row, load)})
        with (RESULTS / "busy.jsonl").open("a") as file:
            print(line, file=file)
        print(line, flush=True)


def table(runs: dict[Job, Record]) -> list[list[object]]:
    def cell(load: int, row: str) -> str:
        times = [runs[repeat, load, row]["seconds"] for repeat in range(REPEATS[load])]
        return f"{median(times):.1f}"

    rows: list[list[object]] = [["Seconds", *(f"{load} busy processes" for load in LOADS)]]
    for row in ROWS:
        rows.append([row, *(cell(load, row) for load in LOADS)])
    return rows


if __name__ == "__main__":
    measure()
    publish("performance.md", "busy", table(saved("busy")))
