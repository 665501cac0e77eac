"""Test the draws of a trace against the table in docs/replay.md.

There are at most MOST_TESTS tests, and each has a proved bound on its risk. So a right port
fails one of them in fewer than 1 of 10,000 traces, whatever the graph, the flags and the length.
"""

import math
from dataclasses import replace

import numpy as np

from chance import (
    Event,
    Finding,
    Repeats,
    UniformArrays,
    UniformRemainders,
    Verdict,
    judge,
    log_binomial,
    log_poisson,
    nth_share,
    worst_part,
)
from first_rows import FirstRows
from fresh_starts import FreshStarts
from msc_ubqp import Choices, GAParameters, Integers, Population
from shared_lists import SharedLists

MOST_TESTS = 24
SHARES = 23  # of RISK, for all tests together: two of them have half a share each
RISK = 3e-5 / 7  # that a right port fails one given test; a change would move old verdicts
FAULTY_RATE = 0.5  # to pass, the test of a rate must be able to notice half of it
TOURNAMENT_DRAWS = "first i", "first j", "second i", "second j"  # the four of each couple


class FirstPopulations:
    """Each run has its own k, and so its own tests. We keep the worst finding of each."""

    def __init__(self, n: int, risk: float) -> None:
        self.risk = risk
        self.axes = {0: "rows"}
        if n > 1:
            self.axes[1] = "vertices"
        self.runs = 0
        self.worst: dict[str, Finding] = {}

    def add(self, P: Population, k: int) -> None:
        self.runs += 1
        colors = UniformArrays("first colors", "color", range(1, k + 1), self.axes)
        colors.add(P)
        for finding in colors.findings(nth_share(self.risk, self.runs)):
            earlier = self.worst.get(finding.test)
            if earlier is None or finding.verdict > earlier.verdict:
                self.worst[finding.test] = replace(finding, detail=f"k = {k}, {finding.detail}")

    def findings(self) -> list[Finding]:
        return list(self.worst.values())


class Crossovers:
    """Each couple by itself is crossed with probability p_c, at a uniform cut."""

    def __init__(self, n: int, ga: GAParameters, risk: float) -> None:
        self.risk = risk
        self.n = n
        self.rate = ga.crossover_rate
        self.several_couples = ga.population > 2
        axes = {0: "couples"} if self.several_couples else {}
        self.cuts = UniformArrays("cuts", "cut", range(1, n), axes)
        self.couples = 0
        self.crossed = 0
        self.pairs = 0  # of neighboring couples
        self.mixed_pairs = 0  # in which just one couple is crossed

    def add(self, r: Integers) -> None:
        crossed = r < self.n
        self.cuts.add(r[crossed])
        self.couples += len(r)
        self.crossed += int(crossed.sum())
        pairs = len(r) // 2
        left = crossed[0 : 2 * pairs : 2]
        right = crossed[1 : 2 * pairs : 2]
        self.pairs += pairs
        self.mixed_pairs += int(np.sum(left != right))

    def findings(self) -> list[Finding]:
        if self.n == 1:
            return []  # a single vertex cannot be cut
        crossed = Event("couples that are crossed", self.rate, self.crossed)
        findings = [judge("crossover rate", [crossed], self.couples, self.risk, FAULTY_RATE)]
        if self.several_couples:
            chance = 2 * self.rate * (1 - self.rate)
            mixed = Event("pairs of couples with just one crossed", chance, self.mixed_pairs)
            findings.append(
                judge("crossover of each couple by itself", [mixed], self.pairs, self.risk)
            )
        if self.rate > 0:
            findings += self.cuts.findings(self.risk)
        return findings


class CrossingAndTournaments:
    """Whether a couple is crossed does not follow from any of its four tournament draws.

    So each draw is uniform among the crossed couples, and also among the others.
    """

    def __init__(self, n: int, ga: GAParameters, risk: float) -> None:
        self.risk = risk
        self.n = n
        self.rate = ga.crossover_rate
        self.crossed: list[UniformRemainders] = []  # one for each of the four draws
        self.copied: list[UniformRemainders] = []
        for draw in TOURNAMENT_DRAWS:
            self.crossed.append(UniformRemainders(f"{draw} of crossed couples", ga.population))
            self.copied.append(UniformRemainders(f"{draw} of uncrossed couples", ga.population))

    def add(self, four_draws: Integers, r: Integers) -> None:
        is_crossed = r < self.n
        for at, rows in enumerate(four_draws):
            self.crossed[at].add(rows[is_crossed])
            self.copied[at].add(rows[~is_crossed])

    def findings(self) -> list[Finding]:
        if self.n == 1 or self.rate in (0, 1):
            return []  # nothing is left to chance
        parts = self.copied + self.crossed
        return [worst_part("crossing independent of the tournaments", parts, self.risk)]


class CutsAndTournaments:
    """A couple's cut does not follow from any of its four tournament draws.

    We guess the cut from a draw in two ways, and each guess must be off by a uniform amount.
    If the row and the cut are remainders of one word, then cut - row is a multiple of each
    number that divides both ranges. If they scale one uniform number, then the cut is close
    to the row, scaled to the range of the cuts.
    """

    def __init__(self, n: int, ga: GAParameters, risk: float) -> None:
        self.risk = risk
        self.n = n
        self.size = ga.population
        self.rate = ga.crossover_rate
        self.by_remainder: list[UniformRemainders] = []  # one for each of the four draws
        self.by_scaling: list[UniformRemainders] = []
        for draw in TOURNAMENT_DRAWS:
            self.by_remainder.append(UniformRemainders(f"r - 1 minus the {draw}", n - 1))
            self.by_scaling.append(UniformRemainders(f"r - 1 minus the scaled {draw}", n - 1))

    def add(self, four_draws: Integers, r: Integers) -> None:
        is_crossed = r < self.n
        if not is_crossed.any():
            return
        possible_cuts = self.n - 1
        cuts = r[is_crossed] - 1  # from 0, as the rows are
        for at, rows in enumerate(four_draws[:, is_crossed]):
            scaled_rows = rows * possible_cuts // self.size
            self.by_remainder[at].add((cuts - rows) % possible_cuts)
            self.by_scaling[at].add((cuts - scaled_rows) % possible_cuts)

    def findings(self) -> list[Finding]:
        if self.n <= 2 or self.rate == 0:
            return []  # nothing is left to chance
        parts = self.by_remainder + self.by_scaling
        return [worst_part("cuts independent of the tournaments", parts, self.risk)]


class Siblings:
    """A couple's two children draw their own swaps.

    They are half of the children apart, so `Mutations` does not see them as neighbors.
    """

    def __init__(self, n: int, ga: GAParameters, risk: float) -> None:
        self.risk = risk
        self.n = n
        self.rate = ga.mutation_rate
        self.straight = UniformRemainders("i minus i, and j minus j", n)
        self.crosswise = UniformRemainders("i minus j, and j minus i", n)

    def add(self, swaps: Integers) -> None:
        firsts, seconds = np.split(swaps, 2, axis=2)  # by swap, then i or j, then couple
        j_before_i = np.flip(seconds, axis=1)
        self.straight.add((firsts - seconds) % self.n)
        self.crosswise.add((firsts - j_before_i) % self.n)

    def findings(self) -> list[Finding]:
        if self.n == 1 or self.rate == 0:
            return []  # nothing is left to chance
        parts = [self.straight, self.crosswise]
        return [worst_part("swaps independent between a couple's children", parts, self.risk)]


class Mutations:
    """Each generation has Binomial(n, p_m) swaps, and their vertices are uniform."""

    def __init__(self, n: int, ga: GAParameters, risk: float = RISK) -> None:
        self.risk = risk
        self.n = n
        self.rate = ga.mutation_rate
        axes = {0: "a child's swaps", 1: "i and j", 2: "children"}
        self.vertices = UniformArrays("swap vertices", "vertex", range(1, n + 1), axes)
        self.generations = [0] * (n + 1)  # how many had 0, 1, ..., n swaps

    def add(self, swaps: Integers) -> None:
        self.vertices.add(swaps)
        self.generations[len(swaps)] += 1

    def findings(self) -> list[Finding]:
        findings = [self.mean_finding()]
        if 0 < self.rate < 1:
            findings.append(self.spread_finding())
        if self.rate > 0:
            findings += self.vertices.findings(self.risk)
        return findings

    def mean_finding(self) -> Finding:
        """Binomial(n, p_m) is n draws of an event with chance p_m."""
        total = sum(swaps * count for swaps, count in enumerate(self.generations))
        draws = self.n * sum(self.generations)
        event = Event("swaps for a child, over all generations", self.rate, total)
        return judge("mutation rate", [event], draws, self.risk, FAULTY_RATE)

    def spread_finding(self) -> Finding:
        """Two tests share the risk: one against Poisson, and one against any gross fault."""
        test = "spread of the number of swaps"
        if self.log_odds_of_poisson() >= -math.log(self.risk / 2):
            detail = "the numbers fit Poisson(n*p_m) far better than Binomial(n, p_m)"
            return Finding(test, Verdict.FAILED, detail)
        return judge(test, self.few_and_many(), sum(self.generations), self.risk / 2)

    def log_odds_of_poisson(self) -> float:
        """Poisson is the usual shortcut. Its spread is too close for the counts below to tell."""
        total = 0.0
        for swaps, count in enumerate(self.generations):
            rival = log_poisson(swaps, self.n * self.rate)
            total += count * (rival - log_binomial(swaps, self.n, self.rate))
        return total

    def few_and_many(self) -> list[Event]:
        """About a third of the generations have few swaps, and a third have many."""
        mean = self.n * self.rate
        margin = math.sqrt(mean * (1 - self.rate)) / 2
        few = range(math.floor(mean - margin) + 1)
        many = range(math.ceil(mean + margin), self.n + 1)
        return [
            self.event(f"generations with under {few.stop} swaps", few),
            self.event(f"generations with {many.start} or more swaps", many),
        ]

    def event(self, name: str, numbers: range) -> Event:
        chance = sum(math.exp(log_binomial(swaps, self.n, self.rate)) for swaps in numbers)
        count = sum(self.generations[swaps] for swaps in numbers)
        return Event(name, min(chance, 1), count)  # rounding can lift the sum above 1


class Freshness:
    """No generation has the tournaments, the cuts or the swaps of an earlier one."""

    def __init__(self, n: int, ga: GAParameters, risk: float) -> None:
        self.n = n
        self.size = ga.population
        self.likeliest_cut = 1.0
        if n > 1:
            self.likeliest_cut = max(1 - ga.crossover_rate, ga.crossover_rate / (n - 1))
        kinds = "tournaments", "cuts", "swaps"
        self.repeats = {kind: Repeats(risk / len(kinds)) for kind in kinds}

    def add(self, rows: Integers, r: Integers, swaps: Integers, place: str) -> None:
        self.repeats["tournaments"].add(rows, -rows.size * math.log(self.size), place)
        self.repeats["cuts"].add(r, r.size * math.log(self.likeliest_cut), place)
        self.repeats["swaps"].add(swaps, -swaps.size * math.log(self.n), place)

    def finding(self) -> Finding:
        test = "fresh draws"
        for kind, repeats in self.repeats.items():
            if repeats.repeat:
                return Finding(test, Verdict.FAILED, f"the {kind} of {repeats.repeat}: reseeded?")
        if any(repeats.compared for repeats in self.repeats.values()):
            return Finding(test, Verdict.PASSED)
        return Finding(test, Verdict.TOO_SHORT, "no two generations are large enough to compare")


class Draws:
    """All the tests. They keep counts, and so their memory does not grow with the trace."""

    def __init__(self, n: int, ga: GAParameters, risk: float = RISK) -> None:
        self.risk = risk
        axes = {0: "a couple's parents", 1: "i and j"}
        if ga.population > 2:
            axes[2] = "couples"
        self.tournaments = UniformArrays("tournament rows", "row", range(ga.population), axes)
        self.first_populations = FirstPopulations(n, risk)
        self.fresh_starts = FreshStarts(risk)
        self.crossovers = Crossovers(n, ga, risk)
        self.mutations = Mutations(n, ga, risk)
        self.crossing_and_tournaments = CrossingAndTournaments(n, ga, risk)
        self.cuts_and_tournaments = CutsAndTournaments(n, ga, risk)
        self.siblings = Siblings(n, ga, risk)
        self.freshness = Freshness(n, ga, risk)
        self.shared_lists = SharedLists(n, risk / 2)
        self.first_rows = FirstRows(risk / 2)

    def add_first_population(self, P: Population, fitness: Integers, k: int) -> None:
        self.first_rows.add(P, fitness, k)
        self.first_populations.add(P, k)
        self.fresh_starts.add_first_population(P, k)
        self.shared_lists.add_first_population(P, k)

    def add_last_population(self, P: Population) -> None:
        self.fresh_starts.remember(P, "last")

    def add_generation(self, choices: Choices, place: str) -> None:
        rows = np.array([choices.first, choices.second]) - 1  # from 0, as in the trace
        self.tournaments.add(rows)
        self.crossovers.add(choices.r)
        self.mutations.add(choices.swaps)
        four_draws = rows.reshape(len(TOURNAMENT_DRAWS), -1)  # a column for each couple
        self.crossing_and_tournaments.add(four_draws, choices.r)
        self.cuts_and_tournaments.add(four_draws, choices.r)
        self.siblings.add(choices.swaps)
        self.freshness.add(rows, choices.r, choices.swaps, place)
        self.shared_lists.add_swaps(choices.swaps, place)

    def findings(self) -> list[Finding]:
        return [
            self.freshness.finding(),  # first, as repeated draws upset the other counts too
            *self.shared_lists.findings(),
            *self.fresh_starts.findings(),
            *self.first_rows.findings(),
            *self.first_populations.findings(),
            *self.tournaments.findings(self.risk),
            *self.crossovers.findings(),
            *self.mutations.findings(),
            *self.crossing_and_tournaments.findings(),
            *self.cuts_and_tournaments.findings(),
            *self.siblings.findings(),
        ]


class UntestedDraws(Draws):
    """For a trace of which only the lines matter. It can raise no false alarm."""

    def add_first_population(self, P: Population, fitness: Integers, k: int) -> None:
        pass

    def add_generation(self, choices: Choices, place: str) -> None:
        pass

    def findings(self) -> list[Finding]:
        return []
