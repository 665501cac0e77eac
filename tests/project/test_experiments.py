"""The programs of docs/experiments.md run on Part I alone, and show what the page says."""

import sys
import types
import warnings
from itertools import pairwise, product

import numpy as np
import pytest

from packages import need
from support import ROOT, instance, proper


@pytest.mark.slow
def test_the_page_runs_on_part_one_alone(tmp_path, monkeypatch):
    experiments = need("experiments")  # which needs matplotlib
    part_one = types.ModuleType("msc_ubqp")
    monkeypatch.setitem(sys.modules, "msc_ubqp", part_one)
    exec((ROOT / "msc_ubqp.py").read_text("utf-8").split("# PART II.")[0], vars(part_one))
    with warnings.catch_warnings(action="error", category=part_one.InputWarning):
        page = types.SimpleNamespace(**experiments.run_page(tmp_path))

    assert [step.k for step in page.by_k] == [5, 4, 3, 2, 1]
    every = [c for c in product(range(1, 6), repeat=5) if proper(page.small, c)]
    assert tuple(page.answer) in every
    assert page.answer @ page.weights == min(page.weights @ c for c in every)
    assert len(list(tmp_path.glob("*.svg"))) == 4
    assert np.array_equal(page.G.edges, instance("queen6_6").edges)
    assert np.diff([step.fitness.min() for step in page.steps]).max() <= 0
    rises = [now for before, now in pairwise(page.steps) if now.energy > before.energy]
    assert [(step.generations, step.proper) for step in rises] == [(53, True)]
    assert page.diversity(np.array([[1, 1, 1], [1, 2, 2], [1, 2, 3]])) == (2 + 2 + 1) / 3
    assert len(page.evolve(generations=3)) == 3
    assert all(step.coloring.sum() < 138 and not step.proper for step in page.records[1])
    assert all(step.proper for step in page.records[100])
    assert len({run[-1].population.tobytes() for run in page.runs.values()}) == 4
    assert proper(page.G, page.best.coloring)
