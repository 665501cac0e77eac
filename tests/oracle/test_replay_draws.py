"""The replay's tests of draws: their arithmetic, and how seldom they fail right draws."""

import itertools
from functools import partial

import numpy as np
import pytest

import chance
import draws
import msc_ubqp as m
from chance import Verdict
from first_rows import FirstRows
from packages import stats


def findings_for(n, ga, generations, seed):
    """The findings for the module's own draws, in runs with k = 4 and 3."""
    rng = np.random.default_rng(seed)
    tests = draws.Draws(n, ga)
    for k in 4, 3:
        P = m.random_population(ga.population, n, k, rng)
        tests.add_first_population(P, P.sum(axis=1), k)
        tests.add_last_population(np.ones((ga.population, n), dtype=int))
        for generation in range(generations):
            tests.add_generation(m.random_choices(n, ga, rng), f"{k}, {generation}")
    return tests.findings()


@pytest.mark.parametrize(
    ("x", "N", "p"),
    [(0, 0, 0.3), (3, 10, 0.2), (0, 5, 0), (1, 5, 0), (5, 5, 1), (4, 5, 1), (10**8, 10**9, 0.1)],
)
def test_log_binomial_is_that_of_scipy(x, N, p):
    assert chance.log_binomial(x, N, p) == pytest.approx(stats.binom.logpmf(x, N, p), abs=1e-4)


@pytest.mark.parametrize("p", [0.01, 0.2, 0.5])
def test_the_risk_holds_even_for_one_who_stops_at_the_first_alarm(p):
    """Follow the exact distribution of the count, and take out each path that raises an alarm."""
    risk = 0.05
    quiet = np.array([1.0])  # the probability of each count, with no alarm so far
    for N in range(1, 200):
        quiet = np.convolve(quiet, [1 - p, p])
        quiet[[chance.is_unlikely(x, N, p, risk) for x in range(N + 1)]] = 0
    assert risk / 10 < 1 - quiet.sum() <= risk


def test_the_risks_of_all_tests_add_up_to_less_than_one_in_10_000():
    findings = findings_for(70, m.GAParameters(), generations=40, seed=0)
    assert {finding.verdict for finding in findings} == {Verdict.PASSED}
    assert len(findings) == draws.MOST_TESTS
    tests = draws.Draws(70, m.GAParameters())
    halves = tests.shared_lists.risk + tests.first_rows.risk
    assert (len(findings) - 2) * draws.RISK + halves == pytest.approx(draws.SHARES * draws.RISK)
    assert draws.SHARES * draws.RISK < 1 / 10_000
    assert sum(chance.nth_share(1, nth) for nth in range(1, 10_000)) < 1


def test_a_test_that_passes_would_have_noticed_a_missing_value():
    def verdict(drawn):
        uniform = chance.Uniform("test", range(1, 11))
        uniform.add(drawn)
        return uniform.finding(1e-6).verdict

    seen = set()
    for N in range(0, 900, 90):
        all_ten = verdict(np.arange(N) % 10 + 1)
        only_nine = verdict(np.arange(N) % 9 + 1)
        seen.add((all_ten, only_nine))
    assert seen == {(Verdict.TOO_SHORT, Verdict.TOO_SHORT), (Verdict.PASSED, Verdict.FAILED)}


@pytest.mark.parametrize(("rate", "ran_with"), [(0, 0.01), (1, 0.99)])
def test_rates_of_0_and_1_allow_no_exception(rate, ran_with):
    tests = draws.Draws(30, m.GAParameters(crossover_rate=rate, mutation_rate=rate))
    ga = m.GAParameters(crossover_rate=ran_with, mutation_rate=ran_with)
    rng = np.random.default_rng(0)
    for generation in range(20):
        tests.add_generation(m.random_choices(30, ga, rng), str(generation))
    failed = {finding.test for finding in tests.findings() if finding.verdict == Verdict.FAILED}
    assert {"crossover rate", "mutation rate"} <= failed


def test_log_poisson_is_that_of_scipy():
    assert chance.log_poisson(31, 25.6) == pytest.approx(stats.poisson.logpmf(31, 25.6))


def test_a_poisson_number_of_swaps_fails_in_a_trace_as_long_as_that_of_awkward():
    def failures(draw):
        mutations = draws.Mutations(128, m.GAParameters())
        count = 0
        for _ in range(1000):
            mutations.generations = np.bincount(draw(size=3200), minlength=129).tolist()
            count += mutations.spread_finding().verdict != Verdict.PASSED
        return count

    rng = np.random.default_rng(0)
    assert failures(partial(rng.poisson, 128 * 0.2)) > 990
    assert failures(partial(rng.binomial, 128, 0.2)) == 0


def test_first_rows_as_drawn_fail_less_often_than_the_risk_allows():
    rng = np.random.default_rng(0)
    failures = 0
    for _ in range(1000):
        test = FirstRows(risk=0.2)
        for k in 4, 3, 2:
            P = m.random_population(20, 3, k, rng)
            test.add(P, P.sum(axis=1), k)
        failures += any(finding.verdict == Verdict.FAILED for finding in test.findings())
    assert 20 < failures < 200


@pytest.mark.parametrize("again", [2, 9])
def test_a_full_table_still_knows_the_first_draws_and_the_latest(again, monkeypatch):
    monkeypatch.setattr(chance, "REMEMBERED", 5)
    repeats = chance.Repeats(1e-6)
    for number in range(10):
        repeats.add(np.array([number]), -100, str(number))
    assert (len(repeats.places), repeats.repeat) == (5, "")
    repeats.add(np.array([again]), -100, "10")
    assert repeats.repeat == f"10 are those of {again}"


@pytest.mark.slow
@pytest.mark.parametrize("n", [1, 2, 3, 30])
def test_the_modules_own_draws_never_fail(n):
    rates = 0, 0.01, 0.75, 1
    settings = itertools.product((2, 3, 9, 80), rates, rates)
    for seed, (size, p_c, p_m) in enumerate(settings):
        findings = findings_for(n, m.GAParameters(size, p_c, p_m), generations=12, seed=seed)
        assert [finding for finding in findings if finding.verdict == Verdict.FAILED] == []
