"""The stages in turn."""

import numpy as np
import pytest

import msc_ubqp as m
from support import complete, instance, proper, random_graph

METHODS = [None, "ga", "anneal", "exact"]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("G", "least"),
    [
        (m.Graph(0), 0),
        (m.Graph(1), 1),
        (m.Graph(6), 6),
        (complete(7), 28),
        (m.Graph(6, [(1, 2), (1, 3), (2, 3), (4, 5)]), 10),
    ],
    ids=["no vertices", "one vertex", "no edges", "complete", "disconnected"],
)
def test_degenerate_graphs(G, least, method):
    result = m.solve(G, method)
    assert (result.sum, result.optimal) == (least, True)
    assert proper(G, result.coloring)


@pytest.mark.slow
def test_each_stage_gets_its_own_credit():
    G = instance("myciel5")
    result, alone = m.solve(G), m.solve(G, "ga")
    assert list(result.stages) == ["ga", "anneal", "bound", "prices", "exact"]
    assert all(step.dense for step in result.descent)
    assert (result.sum, result.optimal, result.found_by) == (93, True, "anneal")
    assert (
        result.stages["ga"].sum
        == alone.sum
        == min(step.coloring.sum() for step in alone.descent if step.proper)
    )
    assert (list(alone.stages), alone.lower_bound, alone.optimal) == (["ga", "bound"], 70, False)


@pytest.mark.parametrize("method", METHODS)
def test_a_seed_gives_the_same_answer_on_a_slower_clock(method, monkeypatch):
    G = random_graph(20, 0.4)
    first = m.solve(G, method, seed=7)
    ticks = iter(range(10**9))
    monkeypatch.setattr(m.time, "monotonic", lambda: next(ticks))
    assert m.solve(G, method, seed=7).coloring == first.coloring


@pytest.mark.parametrize("method", METHODS)
def test_the_time_limit_is_kept_on_a_simulated_clock(method, monkeypatch):
    ticks = iter(range(10**9))
    monkeypatch.setattr(m.time, "monotonic", lambda: next(ticks))
    result = m.solve(instance("myciel7"), method, time_limit=500)
    assert 450 <= next(ticks) <= 520
    assert result.stages["ga" if method == "ga" else "anneal"].seconds > 100


@pytest.mark.parametrize(
    ("method", "n", "slots"),
    [
        ("ga", 70, "ga bound"),
        ("anneal", 70, "anneal bound anneal"),
        (None, 70, "ga anneal bound prices exact by_prices anneal"),
        ("exact", 70, "anneal bound prices by_prices anneal exact anneal"),
        ("exact", 20, "anneal bound prices exact by_prices anneal exact anneal"),
    ],
)
def test_every_slot_runs_while_a_gap_is_left(method, n, slots, monkeypatch):
    def idle(run, stage, budget):
        run.offer(stage, np.arange(1, n + 1))
        run.priced = (
            (m.Pricing(complete(1), budget), None) if stage.name == "prices" else run.priced
        )

    for name in "ga", "anneal", "prices", "by_prices", "exact":
        monkeypatch.setattr(m._Run, name, idle)
    monkeypatch.setattr(m, "BOUND_STEPS", 1)
    told = []
    m.solve(random_graph(n, 0.5), method, progress=lambda *news: told.append(news))
    assert [stage for stage, news in told if news == "starting"] == slots.split()


def test_a_worse_coloring_never_replaces_a_better_one():
    run = m._Run(m.Graph(2), m.Result(0), np.random.default_rng(0))
    for name, c in ("ga", [1, 2]), ("anneal", [1, 1]), ("exact", [2, 1]):
        run.offer(m.Stage(name), np.array(c))
    assert (run.result.coloring, run.result.found_by) == ([1, 1], "anneal")


def test_a_run_stops_at_its_target_or_its_bound():
    early = m.solve(instance("myciel5"), target=300)
    assert (list(early.stages), len(early.descent)) == (["ga", "bound"], 1)
    assert early.sum <= 300
    tight = m.solve(instance("queen5_5"), "anneal", time_limit=1e6)
    assert (tight.sum, tight.optimal) == (75, True)


def test_a_stopped_run_still_has_a_coloring_and_a_bound():
    G = instance("queen8_8")
    result = m.solve(G, stop=lambda: True)
    assert proper(G, result.coloring)
    assert result.stages["ga"].cut_short
    assert G.n < result.lower_bound <= 291


def test_the_meter_follows_each_stage():
    seen = []
    m.solve(instance("myciel4"), meter=lambda *reading: seen.append(reading))
    assert {"ga", "bound", "prices"} <= {stage for stage, _, _ in seen}
    parts = [part for stage, part, _ in seen if stage == "ga"]
    assert 0 < parts[0] < parts[-1] <= 1
    assert seen[-1][2] == 45


def test_a_result_is_one_line_and_keeps_no_population():
    result = m.solve(instance("myciel3"), "ga")
    assert repr(result) == "<Result: sum 21 with 4 colors by ga, lower bound 16>"
    assert {(step.population, step.fitness) for step in result.descent} == {(None, None)}
    failed = m.solve(complete(3), "ga", ga=m.GAParameters(k=2))
    assert repr(failed) == "<Result: no proper coloring, lower bound 6>"


@pytest.mark.filterwarnings("ignore:this run's fitness")
def test_a_wrong_answer_is_never_returned(monkeypatch):
    monkeypatch.setattr(m, "count_conflicts", lambda G, c: 0)
    with pytest.raises(RuntimeError, match="fails the check"):
        m.solve(complete(3), "ga")


@pytest.mark.parametrize(
    "options",
    [
        {"method": "tabu"},
        {"seed": -1},
        {"time_limit": -1},
        {"time_limit": "1"},
        {"target": 1.5},
        {"ga": {"k": 3}},
        *({"ga": m.GAParameters(**{name: -1})} for name in vars(m.GAParameters())),
    ],
)
def test_bad_options_are_refused(options):
    with pytest.raises(m.InputError):
        m.solve(complete(3), **options)


def test_numpy_numbers_serve_as_options():
    G, small = instance("myciel5"), m.GAParameters(np.int8(100), generations=5.0, k=np.uint8(30))
    result = m.solve(G, "ga", ga=small, time_limit=np.float32(1e6))
    assert result.coloring == m.solve(G, "ga", ga=m.GAParameters(100, generations=5, k=30)).coloring
    assert result.descent[0].S == 30 * 30 // 12


def test_a_graph_past_the_limit_is_refused():
    with pytest.raises(m.InputError, match="12,000"):
        m.solve(m.Graph(12_001))
