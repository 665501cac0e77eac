"""Check another implementation of Part I's GA by replaying the trace of its descent.

Give the GA flags that the port ran with. docs/replay.md describes the trace, and
plain_port.py writes one.

Exit status: 0 if all is right, 1 if something is wrong, and 2 if we cannot tell, because
the input is unreadable or the trace is too short for a test of its draws.
"""

import argparse
import io
import os
import sys
import time
import warnings
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from install import exit_if_not_installed

exit_if_not_installed()

import numpy as np

import diagnosis
import msc_ubqp as m
from chance import Finding, Verdict
from draws import RISK, Draws
from trace_reader import Answer, Generation, ImpossibleDraw, Line, Start, Trace, require_range

PROGRESS_SECONDS = 3.0
EXIT_STATUS = {Verdict.PASSED: 0, Verdict.FAILED: 1, Verdict.TOO_SHORT: 2}


class Difference(Exception):
    """The trace is well formed, but it is not what our GA does with these choices."""

    def __init__(self, what: str, *causes: str) -> None:
        lines = [what] + [f"  Cause: {cause}" for cause in causes]
        super().__init__("\n".join(lines))


def described(line: Line) -> str:
    if isinstance(line, Start):
        return f"a run with k = {line.k}"
    if isinstance(line, Generation):
        return "a generation"
    return "the answer"


class Replay:
    """Our own descent, in which each run takes its random choices from the trace."""

    def __init__(self, G: m.Graph, ga: m.GAParameters, trace: Trace, risk: float = RISK) -> None:
        self.G = G
        self.ga = ga
        self.trace = trace
        self.risk = risk  # for each test of the draws
        self.last: m.Step | None = None  # the record of the latest run
        self.runs = 0
        self.generations = 0
        self.progress_time = time.monotonic()

    def descent(self) -> tuple[m.Step | None, list[Finding]]:
        """The best step, and what the tests of the draws found. Raises the first Difference."""
        best = None
        rng = np.random.default_rng(0)  # only `t_max` draws from it
        for step in m.k_descent(self.G, self.ga, rng, run=self.run):
            best = m.best_step([step] if best is None else [best, step])
            self.last = step
            self.runs += 1
        self.check_answer(best)
        self.trace.require_end()
        return best, self.draws.findings()

    @cached_property
    def draws(self) -> Draws:
        """Made at its first use, when `k_descent` has refused any bad flag."""
        return Draws(self.G.n, self.ga, self.risk)

    def run(self, problem: m.Problem, ga: m.GAParameters, rng: m.Random) -> m.Step:
        """What `run_ga` does, with the port's choices."""
        k = problem.k
        start = self.check_start(problem)
        self.draws.add_first_population(start.P, start.fitness, k)
        P, fitness = start.P, start.fitness
        T_max = self.t_max(problem, ga, rng)
        for generation in range(1, T_max + 1):
            line = self.trace.next_line()
            if not isinstance(line, Generation):
                what = f"k = {k}: expected {T_max} generations, found {generation - 1}"
                raise Difference(what, "another T_max, or an early stop; see --generations")
            place = f"k = {k}, generation {generation}"
            check_generation(problem, P, fitness, line, place)
            self.draws.add_generation(line.choices, place)
            P, fitness = line.P, line.fitness
            self.generations += 1
            self.show_progress(f"{place} of {T_max}")
        self.draws.add_last_population(P)
        row = m.best_row(self.G, P, fitness)
        c = P[row].copy()
        return m.Step(k, problem.S, T_max, int(fitness[row]), c, m.is_proper(self.G, c))

    def t_max(self, problem: m.Problem, ga: m.GAParameters, rng: m.Random) -> int:
        """How long our GA runs. We ask it by running it, with as little to do as possible."""
        if ga.generations is not None:
            return ga.generations
        if self.last is not None:
            return self.last.generations  # it is the same for each k
        idle = replace(ga, population=2, crossover_rate=0, mutation_rate=0)
        return m.run_ga(problem, idle, rng).generations

    def check_start(self, problem: m.Problem) -> Start:
        k, S = problem.k, problem.S
        line = self.trace.next_line()
        if not isinstance(line, Start) or line.k != k:
            raise self.wrong_turn(f"a run with k = {k}", line)
        if line.S != S:
            cause = "another rule for S; see -S"
            if self.last is not None and line.S == self.last.S:
                cause = f"S is left over from k = {self.last.k}; to keep one S, give -S"
            raise Difference(f"k = {k}: expected S = {S}, found {line.S}", cause)
        require_range("a color of the first population", line.P, 1, k)
        check_first_fitness(problem, line)
        return line

    def check_answer(self, best: m.Step | None) -> None:
        line = self.trace.next_line()
        if not isinstance(line, Answer):
            raise self.wrong_turn("the answer", line)
        if best is None:
            if line.sum is not None:
                what = f"the answer: expected null, found sum {line.sum}"
                raise Difference(what, "no run ended with a proper coloring")
            return
        check_own_sum(line)
        rule = (
            f"the answer is the least sum of all runs, the earlier in a tie: that of k = {best.k}"
        )
        total = m.color_sum(best.coloring)
        if line.coloring is None or line.sum != total:
            found = "null" if line.sum is None else line.sum
            raise Difference(f"the answer: expected sum {total}, found {found}", rule)
        if line.coloring != best.coloring.tolist():
            vertex = diagnosis.first_vertex(best.coloring.tolist(), line.coloring)
            raise Difference(f"the answer, {vertex}", rule)

    def wrong_turn(self, expected: str, line: Line) -> Difference:
        """Between two runs, the trace goes another way than the descent."""
        what = f"expected {expected}, found {described(line)}"
        last = self.last
        if last is None:
            cause = (
                "another rule for the first k, or a misread graph; see -k. In the greedy coloring, "
                "is the sort stable, and are the degrees and the sets of colors wide enough?"
            )
            if not isinstance(line, Start):
                cause = "the line with the first population is missing"
            return Difference(f"at the start: {what}", cause)
        if isinstance(line, Generation):
            what = f"k = {last.k}: expected {last.generations} generations, found more"
            return Difference(what, "another T_max, or a missing first line of a run")
        outcome = "a proper coloring" if last.proper else "no proper coloring"
        cause = (
            "another order of the descent. Without -k, k rises by k/3 until a run succeeds or "
            "k >= n. Then it falls by 1 until a run fails or the next k has failed before"
        )
        return Difference(f"after k = {last.k}, which found {outcome}: {what}", cause)

    def show_progress(self, place: str) -> None:
        now = time.monotonic()
        if now - self.progress_time >= PROGRESS_SECONDS:
            self.progress_time = now
            print(f"line {self.trace.line_number}: {place}", file=sys.stderr, flush=True)


def check_own_sum(answer: Answer) -> None:
    if answer.sum is None or answer.coloring is None or answer.sum == sum(answer.coloring):
        return
    total = sum(answer.coloring)
    cause = "is the best coloring kept in a buffer that a later run reuses? Keep a copy"
    if (answer.sum - total) % 2**16 == 0:
        cause = "the two agree in their low 16 bits: a narrow integer?"
    what = f"the answer: its coloring adds up to {total}, but its own sum is {answer.sum}"
    raise Difference(what, cause)


def check_first_fitness(problem: m.Problem, start: Start) -> None:
    fitness = problem.f(start.P)
    wrong_rows = np.flatnonzero(fitness != start.fitness)
    if len(wrong_rows):
        row = int(wrong_rows[0])
        right = int(fitness[row])
        found = int(start.fitness[row])
        place = f"k = {problem.k}, the first population, row {row}"
        causes = [diagnosis.fitness_cause(problem, row, right, found)]
        if not diagnosis.is_rounded(right, found):
            edges = len(problem.G.edges)
            causes.append(f"no operator has run yet; did the port read {edges} distinct edges?")
        raise Difference(f"{place}: expected fitness {right}, found {found}", *causes)


def check_generation(
    problem: m.Problem, P: m.Population, fitness: m.Integers, theirs: Generation, place: str
) -> None:
    ours = Generation(theirs.choices, *m.next_generation(problem, P, fitness, theirs.choices))
    if np.array_equal(ours.P, theirs.P) and np.array_equal(ours.fitness, theirs.fitness):
        return
    what = diagnosis.first_difference(ours, theirs)
    raise Difference(f"{place}, {what}", *diagnosis.causes(problem, P, fitness, ours, theirs))


def report_findings(findings: list[Finding]) -> None:
    """Print each test that did not pass."""
    for verdict, label in (Verdict.FAILED, "Wrong"), (Verdict.TOO_SHORT, "Too short"):
        for finding in findings:
            if finding.verdict == verdict:
                print(f"  {label}: {finding.test}: {finding.detail}")


def report_draws(findings: list[Finding]) -> Verdict:
    """Print how the tests of the draws went, and give the worst verdict."""
    verdicts = [finding.verdict for finding in findings]
    worst = max(verdicts)
    outcome = {
        Verdict.PASSED: "Passed",
        Verdict.FAILED: "Failed",
        Verdict.TOO_SHORT: "Not passed, as the trace is too short",
    }
    passed = verdicts.count(Verdict.PASSED)
    print(f"{outcome[worst]}: the draws pass {passed} of {len(findings)} tests")
    report_findings(findings)
    if worst == Verdict.TOO_SHORT:
        print("Trace more generations. For the first colors, use a larger graph or population")
    return worst


def check(G: m.Graph, ga: m.GAParameters, stream: io.BufferedReader) -> int:
    """Replay a trace, print the outcome, and give the exit status."""
    trace = Trace(stream, G.n, ga.population)
    replay = Replay(G, ga, trace)
    try:
        best, findings = replay.descent()
    except (Difference, ImpossibleDraw) as difference:
        print(f"Failed at line {trace.line_number}: {difference}")
        return 1
    answer = "no proper coloring" if best is None else f"sum {m.color_sum(best.coloring)}"
    print(f"The replay agrees: runs {replay.runs}, generations {replay.generations}, {answer}")
    return EXIT_STATUS[report_draws(findings)]


def parse_arguments(words: Sequence[str] | None) -> argparse.Namespace:
    ours = m.GAParameters()
    layout = argparse.RawDescriptionHelpFormatter
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=layout)
    add = parser.add_argument
    default = "default %(default)s"
    add("graph", metavar="GRAPH", help="the graph's file, or - for standard input")
    add("trace", metavar="TRACE", help="the trace's file, or - for standard input")
    add("--population", type=int, default=ours.population, metavar="N", help=default)
    add("--crossover-rate", type=float, default=ours.crossover_rate, metavar="P", help=default)
    add("--mutation-rate", type=float, default=ours.mutation_rate, metavar="P", help=default)
    add("--generations", type=int, metavar="N", help="T_max, for each k (default: by our rule)")
    add("-k", type=int, help="the first k (default: by our rule)")
    add("-S", type=int, help="the penalty (default: by our rule, for each k)")
    args = parser.parse_args(words)
    if args.graph == args.trace == "-":
        parser.error("only one of GRAPH and TRACE can be standard input")
    return args


def load_graph(name: str) -> m.Graph:
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        G = m.read_graph(name)
    for note in notes:
        print(f"warning: {note.message}", file=sys.stderr)
    if G.n == 0:
        raise m.InputError("the graph has no vertex, so there is nothing to replay")
    return G


def report_error(error: BaseException) -> int:
    """Say why we could not go on, and give the exit status."""
    if isinstance(error, KeyboardInterrupt):
        print("interrupted", file=sys.stderr)
        return 130
    cause = "out of memory" if isinstance(error, MemoryError) else error
    if isinstance(error, PermissionError) and os.path.isdir(error.filename or ""):
        cause = f"{error}, a directory"  # Windows does not say so
    print(f"error: {cause}", file=sys.stderr)
    return 2


def main(words: Sequence[str] | None = None) -> int:
    args = parse_arguments(words)
    ga = m.GAParameters(
        population=args.population,
        crossover_rate=args.crossover_rate,
        mutation_rate=args.mutation_rate,
        generations=args.generations,
        k=args.k,
        S=args.S,
        dense=False,  # the same fitness as with Q, and exact for a larger S
    )
    source = 0 if args.trace == "-" else args.trace  # file number 0 is standard input
    try:
        G = load_graph(args.graph)
        with open(source, "rb") as stream:
            return check(G, ga, stream)
    except (m.InputError, OSError, MemoryError, KeyboardInterrupt) as error:
        return report_error(error)


if __name__ == "__main__":
    sys.exit(main())
