"""Time the README's command beside busy processes, and remake its table in docs/performance.md.

Usage: python docs/scripts/busy.py     (on an idle machine; resumes from docs/results/busy.jsonl)

It needs the project installed, for `msc-ubqp`, and its git history, for the earlier release.
"""

import itertools
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from common import RESULTS, ROOT, Job, Record, graph_path, publish, saved

EARLIER = "version 1.2.0"
EARLIER_COMMIT = "f3f888a"
SPELLINGS = {
    "`python msc_ubqp.py`": [sys.executable, str(ROOT / "msc_ubqp.py")],
    "`python -m msc_ubqp`": [sys.executable, "-m", "msc_ubqp"],
    "`msc-ubqp`": [str(Path(sys.executable).with_name("msc-ubqp"))],
}
REPEATS = {0: 8, 2: 3, 4: 3}  # how many runs for each number of other busy processes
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


def seconds(command: list[str], load: int, by_hand: bool) -> float:
    env = {name: value for name, value in os.environ.items() if not name.endswith("_THREADS")}
    if by_hand:
        env["OPENBLAS_NUM_THREADS"] = "1"
    with busy_processes(load):
        start = time.monotonic()
        done = subprocess.run([*command, graph_path("myciel5")], env=env, capture_output=True)
        elapsed = time.monotonic() - start
    if b"dense Q" not in done.stdout or b"proved optimal" not in done.stdout:
        raise RuntimeError(f"{command}: not the expected outcome")
    return round(elapsed, 2)


def measure(commands: dict[str, list[str]]) -> None:
    """One run at a time. The variants take turns, so that a slow minute hits them all."""
    done = saved("busy")
    for job in itertools.product(range(max(REPEATS.values())), LOADS, commands, (False, True)):
        repeat, load, name, by_hand = job
        if job in done or repeat >= REPEATS[load] or (name == EARLIER and by_hand):
            continue
        line = json.dumps({"job": job, "seconds": seconds(commands[name], load, by_hand)})
        with (RESULTS / "busy.jsonl").open("a") as file:
            print(line, file=file)
        print(line, flush=True)


def table(runs: dict[Job, Record]) -> list[list[object]]:
    def cell(load: int, name: str, by_hand: bool) -> str:
        times = [runs[repeat, load, name, by_hand]["seconds"] for repeat in range(REPEATS[load])]
        return f"{median(times):.1f}"

    rows: list[list[object]] = [["Seconds", *(f"{load} busy processes" for load in LOADS)]]
    for name in SPELLINGS:
        cells = [f"{cell(load, name, False)} ({cell(load, name, True)})" for load in LOADS]
        rows.append([name, *cells])
    label = f"With a thread for each core ({EARLIER})"
    rows.append([label, *(cell(load, EARLIER, False) for load in LOADS)])
    return rows


def main() -> None:
    source = subprocess.check_output(["git", "show", f"{EARLIER_COMMIT}:msc_ubqp.py"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        earlier = Path(folder, "msc_ubqp.py")
        earlier.write_bytes(source)
        measure(SPELLINGS | {EARLIER: [sys.executable, str(earlier)]})
    publish("performance.md", "busy", table(saved("busy")))


if __name__ == "__main__":
    main()
