"""Test that a first population stays as it was drawn: not sorted, and with its duplicates.

Neither change shows in the counts of colors.

- Of two rows that differ in fitness, each is as likely to be the fitter one. We pair row 0 with
  row 1, row 2 with row 3, and so on, and apply the rule of chance.py.
- If a row can be any of K colorings, then the first t rows all differ with the chance
  (1 - 1/K)(1 - 2/K) ... (1 - (t - 1)/K). The test fails if that is within the risk.
"""

import math

import numpy as np

from chance import Event, Finding, Verdict, judge, nth_share
from msc_ubqp import Integers, Population

TEST = "first population as it was drawn"


def rows_before_a_duplicate(P: Population) -> int:
    """
    >>> rows_before_a_duplicate(np.array([[1, 2], [2, 2], [1, 2], [2, 1]]))
    2
    """
    seen: set[bytes] = set()
    for c in P:
        if c.tobytes() in seen:
            break
        seen.add(c.tobytes())
    return len(seen)


def chance_that_all_differ(rows: int, colorings: int) -> float:
    """As in the birthday problem.

    >>> round(chance_that_all_differ(23, 365), 3)
    0.493
    """
    return math.prod(1 - taken / colorings for taken in range(rows))


class FirstRows:
    """The order and the duplicates each get half of the risk."""

    def __init__(self, risk: float) -> None:
        self.risk = risk
        self.runs = 0
        self.unequal_pairs = 0
        self.earlier_is_fitter = 0
        self.failure = ""

    def add(self, P: Population, fitness: Integers, k: int) -> None:
        pairs = len(P) // 2
        earlier = fitness[0 : 2 * pairs : 2]
        later = fitness[1 : 2 * pairs : 2]
        self.unequal_pairs += int(np.sum(earlier != later))
        self.earlier_is_fitter += int(np.sum(earlier < later))

        self.runs += 1
        rows = rows_before_a_duplicate(P)
        chance = chance_that_all_differ(rows, colorings=k ** P.shape[1])
        if chance <= nth_share(self.risk / 2, self.runs) and not self.failure:
            self.failure = f"k = {k}: the first {rows} rows all differ: were duplicates removed?"

    def findings(self) -> list[Finding]:
        if self.failure:
            return [Finding(TEST, Verdict.FAILED, self.failure)]
        name = "pairs of rows in which the earlier is fitter, as after a sort"
        in_order = Event(name, 0.5, self.earlier_is_fitter)
        finding = judge(TEST, [in_order], self.unequal_pairs, self.risk / 2)
        if finding.verdict == Verdict.TOO_SHORT:
            return []  # more generations would not help
        return [finding]
