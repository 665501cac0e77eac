"""Test that no row of a first population is taken over from the run before.

One row in 80 hardly shows in the counts of colors, so each new row is compared with each old
one. If the new row is drawn afresh, then each event below has the chance 1/k, whatever the old
row is and independently of the other events of its kind. So the rule of chance.py applies.

- A vertex has its old color, if that color is still on offer.
- A vertex has the same color as the next vertex of its old class. This also shows an old row
  whose classes were renumbered.
"""

from collections.abc import Iterator

import numpy as np

from chance import Finding, Verdict, is_unlikely, nth_share
from msc_ubqp import Booleans, Coloring, Population

TEST = "first population independent of the run before"
OLD_ROWS = 100  # of a larger population, only so many rows from the front are remembered
KINDS = 2  # of events


def likenesses(P: Population, old: Coloring, k: int) -> Iterator[tuple[str, Booleans]]:
    """Each kind of event, and a table that says for each row of P which of them happened."""
    on_offer = old <= k
    yield "vertices have their color from", P[:, on_offer] == old[on_offer]

    by_class = np.argsort(old, kind="stable")
    u, v = by_class[:-1], by_class[1:]
    in_one_class = old[u] == old[v]
    yield "pairs of vertices share a color as in", P[:, u[in_one_class]] == P[:, v[in_one_class]]


class FreshStarts:
    """Compares each first population with the first and the last one of the run before."""

    def __init__(self, risk: float) -> None:
        self.risk = risk
        self.old_rows: dict[str, Coloring] = {}  # by where they stood
        self.runs = 0
        self.could_fail = False
        self.failure = ""

    def remember(self, P: Population, which: str) -> None:
        for row, c in enumerate(P[:OLD_ROWS]):
            self.old_rows[f"row {row} of the {which} population"] = c

    def add_first_population(self, P: Population, k: int) -> None:
        if self.old_rows and not self.failure:
            self.compare(P, k)
        self.old_rows = {}
        self.remember(P, "first")

    def compare(self, P: Population, k: int) -> None:
        self.runs += 1
        comparisons = KINDS * len(P) * len(self.old_rows)
        share = nth_share(self.risk, self.runs) / comparisons
        for place, old in self.old_rows.items():
            for what, happened in likenesses(P, old, k):
                N = happened.shape[1]
                counts = happened.sum(axis=1)
                row = int(counts.argmax())
                count = int(counts[row])
                self.could_fail = self.could_fail or is_unlikely(N, N, 1 / k, share)
                if count > N / k and is_unlikely(count, N, 1 / k, share):
                    found = f"{count} of {N} {what} {place} of that run"
                    self.failure = f"k = {k}, row {row}: {found}; expected about {N / k:.0f}"
                    return

    def findings(self) -> list[Finding]:
        if self.failure:
            return [Finding(TEST, Verdict.FAILED, self.failure)]
        if self.could_fail:
            return [Finding(TEST, Verdict.PASSED)]
        return []  # there was one run, or the rows are so short that they repeat by chance
