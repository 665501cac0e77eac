"""Tests of random draws, each with a proved bound on the risk that right draws fail it.

An event of chance p happens x times in N draws. Let B be the binomial probability of that
count. We call the count *unlikely* if (N + 1)·B ≤ risk.

Why that is safe: 1 / (N + 1) is the probability of x if p itself were drawn from 0..1. So
1 / ((N + 1)·B) is a ratio of two likelihoods, and if p is right, it is a martingale that starts
at 1. By Ville's inequality it *ever* reaches 1 / risk with probability at most `risk`. Nothing
is approximated, and the draws may decide how long the trace is, as they do in a descent.

The same argument works with any rival to the right distribution. The probability of the draws
under the rival, divided by that under the right one, is such a martingale too.

A test of several counts divides its risk among them, and the risks add up (the union bound).
That holds even if the counts depend on each other.

Two draws a and b are compared in one of two ways. If b is uniform on 0..size-1 and independent
of a, then (b - g(a)) modulo size is uniform too, for any function g. And b is still uniform if
we count it only when a has a certain value. Either way the rule above applies unchanged.
"""

import hashlib
import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from msc_ubqp import Integers

STRETCHES = 64  # a wider range is also counted in this many stretches of neighboring values
LARGEST_DIVISOR = 64  # by which `UniformRemainders` counts remainders
REMEMBERED = 4096  # how many draws of one kind `Repeats` keeps


class Verdict(IntEnum):
    """From the best to the worst."""

    PASSED = 0
    TOO_SHORT = 1
    FAILED = 2


@dataclass(frozen=True)
class Finding:
    test: str
    verdict: Verdict
    detail: str = ""


def log_binomial(x: int, N: int, p: float) -> float:
    """The logarithm of the probability that an event of chance p happens x times in N.

    >>> round(math.exp(log_binomial(1, 3, 0.5)), 6)
    0.375
    """
    if p in (0, 1):
        return 0 if x == N * p else -math.inf
    ways = math.lgamma(N + 1) - math.lgamma(x + 1) - math.lgamma(N - x + 1)
    return ways + x * math.log(p) + (N - x) * math.log1p(-p)


def log_poisson(x: int, mean: float) -> float:
    """The logarithm of the probability of x in a Poisson distribution.

    >>> round(math.exp(log_poisson(0, 1)), 6)
    0.367879
    """
    return x * math.log(mean) - mean - math.lgamma(x + 1)


def is_unlikely(x: int, N: int, p: float, risk: float) -> bool:
    """The rule at the top of this file.

    >>> is_unlikely(45, 100, 0.5, risk=1e-6), is_unlikely(15, 100, 0.5, risk=1e-6)
    (False, True)
    """
    return math.log(N + 1) + log_binomial(x, N, p) <= math.log(risk)


def nth_share(risk: float, nth: int) -> float:
    """The risk for the nth of any number of tests: 1/2 + 1/6 + 1/12 + ... is 1."""
    return risk / (nth * (nth + 1))


@dataclass(frozen=True)
class Event:
    name: str
    chance: float
    count: int


def judge(test: str, events: Sequence[Event], N: int, risk: float, faulty: float = 0) -> Finding:
    """Fail if the count of an event in N draws is unlikely.

    Pass only if N is large enough to notice a fault: that an event happens just `faulty`
    times as often as it should. By default, the fault is that it never happens.
    """
    share = risk / len(events)
    unlikely = [event for event in events if is_unlikely(event.count, N, event.chance, share)]
    if unlikely:
        worst = min(unlikely, key=lambda event: log_binomial(event.count, N, event.chance))
        expected = f"expected about {N * worst.chance:,.0f}"
        detail = f"{worst.name}: {expected} of {N:,}, found {worst.count:,}"
        return Finding(test, Verdict.FAILED, detail)
    for event in events:
        too_few = int(faulty * event.chance * N)
        if event.chance > 0 and not is_unlikely(too_few, N, event.chance, share):
            return Finding(test, Verdict.TOO_SHORT, f"only {N:,} draws")
    return Finding(test, Verdict.PASSED)


class Uniform:
    """Counts of draws that should be independent, and uniform on `values`."""

    def __init__(self, test: str, values: range, name_of_zero: str = "value 0") -> None:
        self.test = test
        self.values = values
        self.name_of_zero = name_of_zero
        self.counts = np.zeros(len(values), dtype=np.int64)

    def add(self, drawn: Integers) -> None:
        positions = drawn.ravel() - self.values.start
        self.counts += np.bincount(positions, minlength=len(self.values))

    def finding(self, risk: float) -> Finding:
        """Any single value can fail the test, but the stretches are enough to pass it."""
        size = len(self.values)
        N = int(self.counts.sum())
        by_value = judge(self.test, self.events(size), N, risk / 2)
        if by_value.verdict == Verdict.FAILED or size <= STRETCHES:
            return by_value
        return judge(self.test, self.events(STRETCHES), N, risk / 2)

    def events(self, stretches: int) -> list[Event]:
        size = len(self.values)
        events = []
        for stretch in range(stretches):
            start = stretch * size // stretches
            stop = (stretch + 1) * size // stretches
            name = f"value {self.values[start]}"
            if stop - start > 1:
                name = f"values {self.values[start]} to {self.values[stop - 1]}"
            elif self.values[start] == 0:
                name = self.name_of_zero
            count = int(self.counts[start:stop].sum())
            events.append(Event(name, (stop - start) / size, count))
        return events


class UniformRemainders(Uniform):
    """Counts of draws from 0..size-1, in which a tie to another draw would show.

    A port that scales one uniform number twice leaves half of the range empty. One that takes
    two remainders of one word favors some remainders by a divisor of `size`.
    """

    def __init__(self, test: str, size: int) -> None:
        super().__init__(test, range(size))

    def finding(self, risk: float) -> Finding:
        """Any value or remainder can fail the test, but the two halves are enough to pass it."""
        N = int(self.counts.sum())
        by_half = judge(self.test, self.events(2), N, risk / 2)
        if by_half.verdict == Verdict.FAILED:
            return by_half
        details = self.events(len(self.values)) + self.remainders()
        in_detail = judge(self.test, details, N, risk / 2)
        if in_detail.verdict == Verdict.FAILED:
            return in_detail
        return by_half

    def remainders(self) -> list[Event]:
        size = len(self.values)
        divisors = [d for d in range(2, min(size, LARGEST_DIVISOR + 1)) if size % d == 0]
        events = []
        for divisor in divisors:
            for remainder in range(divisor):
                count = int(self.counts[remainder::divisor].sum())
                events.append(Event(f"values {remainder} modulo {divisor}", 1 / divisor, count))
        return events


def worst_part(test: str, parts: Sequence[Uniform], risk: float) -> Finding:
    """One test that is made of several. They divide its risk, and the worst of them decides."""
    share = risk / len(parts)
    findings = [part.finding(share) for part in parts]
    worst = max(findings, key=lambda finding: finding.verdict)
    if worst.verdict == Verdict.PASSED:
        return Finding(test, Verdict.PASSED)
    return Finding(test, worst.verdict, f"{worst.test}: {worst.detail}")


class UniformArrays:
    """Tests of arrays in which each entry should be drawn by itself from `values`.

    If it is, then the differences between neighbors along an axis are independent and
    uniform too, modulo the number of values. Weak low bits and shared draws show there.
    """

    def __init__(self, name: str, item: str, values: range, axes: dict[int, str]) -> None:
        self.entries = Uniform(name, values)
        self.size = len(values)
        self.differences = {}
        for axis, neighbors in axes.items():
            test = f"{name}, difference between {neighbors}"
            equal = f"{neighbors} that share one {item}"  # their difference is 0
            self.differences[axis] = Uniform(test, range(self.size), equal)

    def add(self, drawn: Integers) -> None:
        self.entries.add(drawn)
        for axis, uniform in self.differences.items():
            uniform.add(np.diff(drawn, axis=axis) % self.size)

    def findings(self, risk: float) -> list[Finding]:
        """One finding for each test, and each test has the whole `risk`."""
        if self.size < 2:
            return []  # nothing is left to chance
        tests = [self.entries, *self.differences.values()]
        return [test.finding(risk) for test in tests]


class Repeats:
    """Notices an array of draws that came before, as it does after a reseeding.

    It keeps the first arrays and the latest one, REMEMBERED in all. It ignores an array that
    is so small that it could come again by chance.
    """

    def __init__(self, risk: float) -> None:
        self.risk = risk
        self.places: dict[bytes, str] = {}  # where each remembered array was drawn
        self.arrays = 0
        self.compared = 0
        self.repeat = ""

    def add(self, drawn: Integers, log_chance: float, place: str) -> None:
        """`log_chance` bounds the logarithm of the probability of drawing just this array."""
        self.arrays += 1
        allowed = nth_share(self.risk, self.arrays) / REMEMBERED
        if log_chance > math.log(allowed):
            return
        fingerprint = hashlib.sha256(drawn.tobytes()).digest()
        if self.places:
            self.compared += 1
        if fingerprint in self.places and not self.repeat:
            self.repeat = f"{place} are those of {self.places[fingerprint]}"
        if len(self.places) == REMEMBERED:
            self.places.popitem()  # the latest
        self.places[fingerprint] = place
