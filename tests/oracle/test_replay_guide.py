"""The checks that docs/replay.md lists pass a right port, and catch the bugs they are for.

Each graph and its flags are read from the guide, so that the two cannot drift apart.
"""

import contextlib
import io
import json
import os
import re
import threading
import warnings
from unittest import mock

import pytest

import draws
import msc_ubqp as m
import port_checks
import replay
from chance import Verdict
from plain_port import Couple, Settings, Solver
from support import ROOT, instance, path_of, proper
from test_replay import replayed, trace_of
from test_replay_bugs import AnswerOfTheLastProperK, listed_edges
from trace_reader import parse_choices

GUIDE = (ROOT / "docs/replay.md").read_text("utf-8")


def flags_in(text):
    """`--population 21 -k 3` as {"population": 21, "k": 3}."""
    return {name: int(value) for name, value in re.findall(r"-(\w+) (\d+)", text)}


def checks_of_the_guide():
    """For each graph's name, its flags."""
    section = GUIDE.split("### The six checks")[1].split("\n#")[0]
    rows = re.findall(r"(?m)^\| `([\w.]+)(.*?)` \|", section)
    return {name: flags_in(flags) for name, flags in rows}


CHECKS = checks_of_the_guide()


T_MAX = {}  # by n


@pytest.fixture(autouse=True)
def t_max_is_found_once(monkeypatch):
    """The replay finds T_max by running our GA, which takes a second for 800 generations."""
    find = replay.Replay.t_max

    def remembered(self, problem, ga, rng):
        if ga.generations is not None:
            return find(self, problem, ga, rng)
        if self.G.n not in T_MAX:
            T_MAX[self.G.n] = find(self, problem, ga, rng)
        return T_MAX[self.G.n]

    monkeypatch.setattr(replay.Replay, "t_max", remembered)


def port_for(name, port, out):
    return port(path_of(name).read_text(), Settings(**CHECKS[name]), out)


@contextlib.contextmanager
def running(name, port):
    """A port's trace as a stream. The port stops when the reader does."""
    reading, writing = os.pipe()

    def write():
        with contextlib.suppress(OSError), open(writing, "w") as out:
            port_for(name, port, out).solve()

    writer = threading.Thread(target=write)
    writer.start()
    try:
        with open(reading, "rb") as stream:
            yield stream
    finally:
        writer.join()


def checked(name, port):
    """The replay's exit status and report for a port, in one of the guide's checks."""
    ga = m.GAParameters(**CHECKS[name], dense=False)
    with running(name, port) as stream, contextlib.redirect_stdout(io.StringIO()) as out:
        status = replay.check(instance(name), ga, stream)
    return status, out.getvalue()


# ---- The guide and its graphs ----


def test_the_guide_lists_six_checks_and_counts_the_tests_of_draws():
    assert len(CHECKS) == 6
    driven = port_checks.QUICK_CHECKS + port_checks.SLOW_CHECKS
    assert {name: flags for name, flags, _ in driven} == CHECKS
    assert f"up to {draws.MOST_TESTS} statistical tests" in GUIDE


def test_the_guides_example_is_right_but_too_short():
    flags, trace = re.search(r"(?s)with `([^`]*)`:\n\n```json\n(.*?)```", GUIDE).groups()
    status, report = replayed(instance("figure1"), trace, **flags_in(flags))
    assert status == 2
    assert report.startswith("The replay agrees: runs 2, generations 2, sum 9\nNot passed")


def test_the_awkward_graph_is_awkward_and_read_without_a_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        G = instance("awkward")
    assert G.n == 128
    assert G.degrees.tolist().count(0) == 15
    assert G.degrees[-1] == 0
    forward = [(i, j) for i, j in G.edges.tolist()]
    backward = [(j, i) for i, j in forward]
    assert sorted(listed_edges(path_of("awkward").read_text())) == sorted(forward + backward)


# ---- Bugs in a step ----

BUGS = []


def planted(name, reason, marks=()):
    """The guide's check on the graph `name` must fail this port, with `reason` in its report."""

    def register(port):
        BUGS.append(pytest.param(name, port, reason, id=port.__name__, marks=marks))
        return port

    return register


def unmasked(n):
    """How many vertices a port sees if it masks its last word with (1 << n % 64) - 1."""
    return n - 64 if n % 64 == 0 else n


@planted("awkward", "the first population, row 0: expected fitness")
class MaskInTheFitness(Solver):
    def conflicts(self, c):
        return sum(c[i - 1] == c[j - 1] for i, j in self.edges if j <= unmasked(self.n))


@planted("awkward", "k = 4, generation .*, row 0")
class MaskInTheTestForProper(Solver):
    def is_proper(self, one):
        c = one.coloring
        return all(c[i - 1] != c[j - 1] for i, j in self.edges if j <= unmasked(self.n))


@planted("awkward", "an individual lost")
class MaskInTheTestForDuplicates(Solver):
    def identity(self, one):
        return tuple(one.coloring[: unmasked(self.n)])


@planted("awkward", "the first population, row 0: expected fitness")
class IsolatedVerticesLeftOutOfTheSum(Solver):
    def fitness(self, c):
        isolated = [c[i - 1] for i in self.neighbors if not self.neighbors[i]]
        return super().fitness(c) - sum(isolated)


@planted("awkward", "no child of these choices")
class IsolatedVerticesNeverSwapped(Solver):
    def offer_swap(self, c, i, j):
        if self.neighbors[i] and self.neighbors[j]:
            super().offer_swap(c, i, j)


@planted("awkward", "did the port read 112 distinct edges")
class EdgesCountedAsListed(Solver):
    def read(self, dimacs):
        n, _ = super().read(dimacs)
        return n, listed_edges(dimacs)


@planted("awkward", "an individual lost: child 21 ")
class OddPopulationDropsItsLastChild(Solver):
    def children(self, population, couples, swaps):
        return super().children(population, couples, swaps)[: len(population)]


@planted("tiny", "expected 120 generations, found 30")
class TMaxWithoutItsFloor(Solver):
    def t_max(self):
        return self.settings.generations or min(10 * self.n, 800)


@planted("myciel4", "expected 230 generations, found 184", marks=pytest.mark.slow)
class TMaxOfEightTimesN(Solver):
    def t_max(self):
        return self.settings.generations or min(max(8 * self.n, 120), 800)


@planted("tiny", r"Cause: a duplicate kept, or a wrong padding: .* must repeat row 1\n$")
class PaddingWithTheBestAlone(Solver):
    def survivors(self, pool):
        rows = super().survivors(pool)
        distinct = len({self.identity(one) for one in rows})
        return rows[:distinct] + [rows[0]] * (len(rows) - distinct)


@planted("myciel5", "In a tie, children come before old rows")
class OldRowsWinTies(Solver):
    def survivors(self, pool):
        size = self.settings.population
        return super().survivors(pool[-size:] + pool[:-size])


# ---- Bugs in the draws ----


class SiblingsShareTheirSwaps(Solver):
    def draw_swaps(self, children):
        return super().draw_swaps(children // 2) * 2


class SiblingsShareTheirSwapsReversed(Solver):
    def draw_swaps(self, children):
        firsts = super().draw_swaps(children // 2)
        seconds = [[(j, i) for i, j in swaps] for swaps in firsts]
        return firsts + seconds


def remainder(word, size):
    return word % size


def scaled(word, size):
    return word * size // 2**32


class ReusesAWord(Solver):
    """Makes each of a couple's draws from a word of 32 bits, but uses one word twice."""

    reduce = staticmethod(remainder)  # from a word to one of 0..size-1
    reused = {}  # for "crossing" or "cut": which of the four tournament draws lends its word

    def draw_couples(self):
        return [self.draw_couple() for _ in range((self.settings.population + 1) // 2)]

    def draw_couple(self):
        words = [self.random.getrandbits(32) for _ in range(4)]
        rows = [self.reduce(word, self.settings.population) for word in words]
        word_for = {"crossing": self.random.getrandbits(32), "cut": self.random.getrandbits(32)}
        for target, source in self.reused.items():
            word_for[target] = words[source]
        r = self.n
        if self.is_crossed(word_for["crossing"]):
            r = 1 + self.reduce(word_for["cut"], self.n - 1)
        return Couple(first=rows[:2], second=rows[2:], r=r)

    def is_crossed(self, word):
        return self.reduce(word, 4) < 3  # p_c is 3/4


THREE_TIES = (
    "pass 19 of 22 tests\n"
    "  Wrong: crossing independent of the tournaments: first i .*\n"
    "  Wrong: cuts independent of the tournaments: .* second j: .*\n"
    "  Wrong: swaps independent between a couple's children"
)


@planted("tiny", THREE_TIES, marks=pytest.mark.slow)
class TiesWithinACouple(ReusesAWord, SiblingsShareTheirSwaps):
    """Three bugs in one, as draws are judged only after a whole trace. Each is alone below."""

    reused = {"crossing": 0, "cut": 3}

    def is_crossed(self, word):
        return word % 100 < 75


@pytest.mark.parametrize(("name", "port", "reason"), BUGS)
def test_a_check_of_the_guide_catches_the_bug(name, port, reason):
    status, report = checked(name, port)
    assert status == 1, report
    assert re.search(reason, report), report


def test_the_mask_in_the_fitness_gives_an_improper_answer():
    G = instance("awkward")
    trace = trace_of(G, MaskInTheFitness, generations=15, **CHECKS["awkward"])
    answer = json.loads(trace.splitlines()[-1])
    assert not proper(G, answer["coloring"])


def failed_tests_of_draws(port, mutation_rate):
    """What fails in as many draws as one run of the myciel5 check makes. The GA is left out."""
    flags = CHECKS["myciel5"] | {"mutation_rate": mutation_rate}
    solver = port(path_of("myciel5").read_text(), Settings(**flags), io.StringIO())
    ga = m.GAParameters(**flags)
    tests = draws.Draws(solver.n, ga)
    for generation in range(ga.generations):
        couples = solver.draw_couples()
        line = json.dumps({"couples": couples, "swaps": solver.draw_swaps(2 * len(couples))})
        choices = parse_choices(json.loads(line), solver.n, ga.population)
        tests.add_generation(choices, str(generation))
    return [finding for finding in tests.findings() if finding.verdict == Verdict.FAILED]


@pytest.mark.parametrize("target", ["cut", "crossing"])
@pytest.mark.parametrize("reduce", [remainder, scaled])
@pytest.mark.parametrize("source", range(4))
def test_a_word_of_any_tournament_draw_may_not_be_used_again(source, reduce, target):
    fault = {"reduce": staticmethod(reduce), "reused": {target: source}}
    port = type("Port", (ReusesAWord,), fault)
    [finding] = failed_tests_of_draws(port, mutation_rate=0)
    assert finding.test.startswith(target)
    assert draws.TOURNAMENT_DRAWS[source] in finding.detail


@pytest.mark.parametrize("reduce", [remainder, scaled])
def test_a_fresh_word_for_each_draw_is_no_fault(reduce):
    port = type("Port", (ReusesAWord,), {"reduce": staticmethod(reduce)})
    assert failed_tests_of_draws(port, mutation_rate=0) == []


@pytest.mark.parametrize(
    ("port", "others"),
    [(SiblingsShareTheirSwaps, ["whole lists"]), (SiblingsShareTheirSwapsReversed, [])],
)
def test_siblings_may_not_share_their_swaps(port, others):
    failed = [finding.test for finding in failed_tests_of_draws(port, mutation_rate=0.2)]
    assert failed == [*others, "swaps independent between a couple's children"]


# ---- A right port, and bugs that show only after whole runs ----


class RightDescent:
    """A right port's check. It remembers each run, so that late bugs need not repeat them."""

    def __init__(self, name, port=Solver):
        self.name = name
        self.last_populations = last_populations = {}  # of the port, by k
        self.steps = steps = {}  # of the replay, by k
        replay_run = replay.Replay.run

        class Watched(port):
            def generation(self, population):
                last_populations[self.k] = super().generation(population)
                return last_populations[self.k]

        def watched_run(self, problem, ga, rng):
            steps[problem.k] = replay_run(self, problem, ga, rng)
            return steps[problem.k]

        with mock.patch.object(replay.Replay, "run", watched_run):
            self.status, self.report = checked(name, Watched)

    def failure_of(self, port):
        """The report on a wrong port. It and the replay skip the generations that are known."""
        last_populations = self.last_populations
        steps = self.steps

        class Skipping(port):
            def run(self, k):
                self.to_skip = steps[k].generations
                return super().run(k)

            def generation(self, population):
                if self.to_skip == 0:
                    return super().generation(population)
                self.to_skip -= 1
                return last_populations[self.k]

        def skipping_run(self, problem, ga, rng):
            self.check_start(problem)
            return steps[problem.k]

        with mock.patch.object(replay.Replay, "run", skipping_run):
            status, report = checked(self.name, Skipping)
        assert status == 1, report
        return report


class TMaxWithoutItsCap(Solver):
    def t_max(self):
        return self.settings.generations or max(10 * self.n, 120)


class LaterRunWinsATie(Solver):
    def best(self, found):
        return super().best(found[::-1])


class FailedRunCompetesForTheAnswer(Solver):
    """Its answer is improper."""

    def is_proper(self, one):
        self.latest = one.coloring  # in the end, row 0 of the run that failed
        return super().is_proper(one)

    def best(self, found):
        return super().best([*found, self.latest])


# One test for each graph, so that parallel workers do not repeat its descent.


def test_tiny_passes_a_right_port_but_no_wrong_answer():
    right = RightDescent("tiny")
    assert right.status == 0, right.report
    assert "the answer, vertex" in right.failure_of(LaterRunWinsATie)
    assert "expected sum 6, found 4" in right.failure_of(FailedRunCompetesForTheAnswer)


@pytest.mark.slow
def test_awkward_passes_a_right_port_but_needs_the_cap_and_the_best_k():
    right = RightDescent("awkward")
    assert right.status == 0, right.report
    assert "k = 4: expected 800 generations, found more" in right.failure_of(TMaxWithoutItsCap)
    assert "the answer: expected sum 131" in right.failure_of(AnswerOfTheLastProperK)


@pytest.mark.slow
def test_myciel4_passes_a_right_port():
    status, report = checked("myciel4", Solver)
    assert status == 0, report
