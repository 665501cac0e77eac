"""The walkthrough."""

import re
import sys

import pytest

import msc_ubqp as m
from support import complete, instance, random_graph


def test_figure_1_from_any_directory(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, out, _ = cli("explain")
    assert status == 0
    assert re.findall(r"== Section ([\d.]+)", out) == ["2", "3", "3.1", "3.2", "4.1", "4.2"]
    assert re.search(r"15 variables and .* 26 constraints", out)
    rows = [" ".join(line.split()) for line in out.splitlines()]
    assert "1,3 . . 3 . . . + 6 6 -6 . . . + . . . . . 3" in rows
    assert "1,1 -5 6 6 3 . . . . . . . . 3 . ." in rows
    assert "sum 10 + penalties 0 - m 30 = -20" in out
    assert "sum 9 + penalties 0 - m 30 = -21" in out
    assert len(re.findall(r"child .*\[\d+\]", out)) == 3  # crossover, repair and mutation all act
    assert "This is our repair" in out
    assert "we inferred its edges" in out
    assert "inferred" not in "".join(m.explain(instance("two_hubs")))
    assert "child [100] [001] 010 100 010 xTQx = -21" in rows  # the last child is Figure 1(b)
    assert "3 15 dense Q 120 6 30 -21 yes 9" in rows


@pytest.mark.parametrize("name", ["figure1", "two_hubs"])
def test_it_calls_the_functions_that_it_cites(name):
    G, called = instance(name), set()
    sys.setprofile(lambda frame, event, _: called.add(frame.f_code.co_qualname.split(".")[0]))
    try:
        text = "\n".join(m.explain(G))
    finally:
        sys.setprofile(None)
    cited = set(", ".join(re.findall("code: (.*)", text)).split(", "))
    assert len(cited) > 20
    assert cited <= called


@pytest.mark.parametrize(
    "G",
    [m.Graph(0), m.Graph(1), m.Graph(3), complete(2), instance("figure1"), instance("two_hubs")]
    + [pytest.param(random_graph(400, 0.5), marks=pytest.mark.slow)],
    ids=repr,
)
def test_it_fits_80_columns_and_abbreviates(G):
    lines = list(m.explain(G))
    assert max(map(len, lines)) <= 80
    assert len(lines) < 150
    assert "".join(lines).isascii()
