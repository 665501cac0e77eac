"""The replay notices a single row that a run takes over from the run before."""

import numpy as np
import pytest

from chance import Verdict
from draws import RISK
from fresh_starts import TEST, FreshStarts
from sized_bugs import LastResultInRow0
from support import instance
from test_replay import replayed, trace_of


class RenumberedResultInRow0(LastResultInRow0):
    def carried(self, c):
        return [p % self.k + 1 for p in self.result]


class HalfOfTheResultInRow0(LastResultInRow0):
    def carried(self, c):
        half = self.n // 2
        return super().carried(c)[:half] + c[half:]


@pytest.mark.parametrize(
    ("port", "sign"),
    [
        (LastResultInRow0, "vertices have their color from row 0 of the last population"),
        (HalfOfTheResultInRow0, "of the last population"),
        (RenumberedResultInRow0, "pairs of vertices share a color as in row 0"),
    ],
)
def test_a_carried_row_fails(port, sign):
    G, flags = instance("myciel5"), {"generations": 6, "k": 20}
    status, report = replayed(G, trace_of(G, port, **flags), **flags)
    assert status == 1
    assert f"Wrong: {TEST}: k = 19, row 0" in report
    assert sign in report


@pytest.mark.parametrize("which", ["first", "last"])
def test_any_row_may_be_the_source_and_the_copy(which):
    first, last, new = np.random.default_rng(0).integers(1, 6, (3, 80, 50))
    new[63] = {"first": first, "last": last}[which][41]
    test = FreshStarts(RISK)
    test.add_first_population(first, 5)
    test.remember(last, "last")
    test.add_first_population(new, 5)
    [finding] = test.findings()
    assert (
        f"row 63: 50 of 50 vertices have their color from row 41 of the {which}" in finding.detail
    )


def test_fresh_rows_fail_less_often_than_the_risk_allows():
    rng = np.random.default_rng(0)
    verdicts = []
    for _ in range(300):
        test = FreshStarts(risk=0.1)
        for k in 4, 3, 2:
            test.add_first_population(rng.integers(1, k + 1, (2, 40)), k)
        verdicts += [finding.verdict for finding in test.findings()]
    assert len(verdicts) == 300
    assert verdicts.count(Verdict.FAILED) < 30


def test_rows_too_short_to_tell_are_neither_passed_nor_failed():
    test = FreshStarts(RISK)
    for k in 4, 3:
        test.add_first_population(np.array([[1, 2, 3]] * 80), k)
    assert test.findings() == []
