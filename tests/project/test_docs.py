"""The docs say what is true: examples run, names exist, and results have their colorings."""

import doctest
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter

import numpy as np
import pytest

import busy
import common
import figures
import msc_ubqp as m
import paper_ga
import readings
import replicate
from packages import need, nx
from support import COMMAND, ROOT, TABLE1, instance, network_of, path_of, proper
from test_interface import OUR_INTERFACE, SIGNATURES

PAGES = [ROOT / "README.md", ROOT / "instances/README.md", *sorted(ROOT.glob("docs/*.md"))]


def page(name):
    return (ROOT / name).read_text("utf-8")


def blocks(text, language):
    return re.findall(rf"(?s)```{language}\n(.*?)```", text)


EXAMPLES = [  # the experiments have a test of their own
    code for path in PAGES if path.stem != "experiments" for code in blocks(page(path), "python")
]


@pytest.mark.parametrize("code", EXAMPLES)
def test_python_examples(code, monkeypatch, tmp_path):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    for module in re.findall(r"(?m)^(?:>>> )?import (\w+)", code):
        need(module)
    if ">>>" in code:
        example = doctest.DocTestParser().get_doctest(code, {}, "example", None, 0)
        assert doctest.DocTestRunner().run(example).failed == 0
    else:
        assert "assert" in code
        exec(code, {})


@pytest.mark.skipif(sys.platform == "win32", reason="uses a POSIX shell")
@pytest.mark.slow
def test_the_oracle_page_shows_real_output(tmp_path):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    steps = re.findall(r"\$ (.*)\n([^$]*)", "".join(blocks(page("docs/oracle.md"), "console")))
    assert len(steps) > 5
    for line, shown in steps:
        line = line.replace("msc-ubqp", shlex.join(COMMAND))
        done = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, text=True)
        assert done.stdout == shown


@pytest.mark.parametrize("path", PAGES, ids=lambda path: os.path.relpath(path, ROOT))
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page(path)):
        linked = path.parent / target if target else path
        assert linked.exists()
        if anchor:
            titles = re.findall(r"(?m)^#+ (.*)", page(linked).lower())
            assert anchor in [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in titles]


def test_the_guide_names_real_functions_and_all_of_part_one():
    tests = "".join(map(page, ROOT.glob("tests/paper/*.py")))
    names = set(re.findall(r"`(\w+)`", page("docs/paper.md")))
    assert [name for name in names if not hasattr(m, name) and f"def {name}(" not in tests] == []
    assert {name for name in SIGNATURES if name.islower()} <= names


def test_the_reference_has_every_name_option_and_key(cli):
    reference, graph = page("docs/reference.md"), path_of("figure1")
    parsers = m._solve_parser(), m._check_parser(), m._qubo_parser()
    options = re.findall(r"--[a-z-]+", "".join(parser.format_help() for parser in parsers))
    solved = json.loads(cli(graph, "--json").out)
    checked = json.loads(cli("check", graph, graph.with_suffix(".sol"), "--json").out)
    names = [*OUR_INTERFACE.split(), *solved, *solved["stages"][0], *solved["descent"][0], *checked]
    assert [name for name in names if not re.search(rf"`{name}[`(]", reference)] == []
    assert [option for option in options if option not in reference] == []


def test_the_figures_are_what_the_script_draws():
    for name, content in figures.figures().items():
        assert page(f"docs/figures/{name}") == content


@pytest.mark.parametrize(
    ("change", "same"), [({}, True), ({"start": "carried"}, False), ({"S": "k"}, False)]
)
def test_the_study_starts_from_the_modules_ga(change, same, monkeypatch):
    G, evolve, studied = instance("myciel3"), readings.evolve, []

    def watched(*arguments):
        best, P = evolve(*arguments)
        studied.append((arguments[1], best, P.tolist()))
        return best, P

    monkeypatch.setattr(readings, "evolve", watched)
    readings.descend(G, readings.Reading(**change), seed=2)
    steps = m.k_descent(G, m.GAParameters(), np.random.default_rng(2))
    ours = [(s.k, s.coloring.sum() if s.proper else None, s.population.tolist()) for s in steps]
    assert (studied == ours) == same


def test_the_tables_are_those_of_the_saved_runs():
    tables = [replicate.main_table(common.saved("table1"))]
    tables += paper_ga.tables(common.saved("ga")).values()
    tables += need("proofs").tables(common.saved("proofs")).values()
    tables.append(readings.table(common.saved("readings")))
    tables.append(busy.table(common.saved("busy")))
    docs = "".join(map(page, PAGES))
    assert [table[0] for table in tables if common.markdown(table) not in docs] == []


@pytest.mark.parametrize("name", [row["graph"] for row in TABLE1])
def test_the_greedy_baseline_is_that_of_networkx(name, table1_graph):
    network = network_of(table1_graph(name))
    colors = nx.greedy_color(network, lambda *_: sorted(network, key=network.degree))
    sizes = sorted(Counter(colors.values()).values(), reverse=True)
    expected = sum(p * size for p, size in enumerate(sizes, start=1))
    assert common.saved("greedy")[name,]["sum"] == expected
    assert paper_ga.run_greedy(name) == {"sum": expected}


@pytest.mark.parametrize("name", [row["graph"] for row in TABLE1])
def test_saved_colorings_have_the_published_sums(name, table1_graph):
    coloring = list(map(int, page(f"docs/results/colorings/{name}.sol").split()))
    assert proper(table1_graph(name), coloring)
    assert min(coloring) == 1
    assert sum(coloring) == min(replicate.sums(common.saved("table1"), name))


def test_what_the_docs_say_of_our_search_on_table_1():
    runs = common.saved("table1")
    sums = {name: replicate.sums(runs, name) for name in common.TABLE1}
    gains = [int(row["sum"]) - min(sums[name]) for name, row in common.TABLE1.items()]
    equal, better = gains.count(0), sum(gain > 0 for gain in gains)
    assert f"on {equal} graphs, and beats it on {better}." in page("docs/performance.md")
    for name in sums.keys() - replicate.RANDOM:
        assert sums[name] == [int(common.TABLE1[name]["best_known"])] * 10
