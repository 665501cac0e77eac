"""Whatever a file starts with, true advice leads to the right reading or to a refusal."""

import random

import pytest

import msc_ubqp as m
from tables import random_edges
from test_advice import advice_in
from test_reading_graphs import read

BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"
FIRST_LINES = {  # each sort, and the advice that is true of it
    "": "--header no",
    "{n}": "--header titles --vertices {n}",
    "{m}": "",
    "{n} {m}": "--header yes",
    "{n} {twice_m}": "--header yes",
    "{n} {n} {m}": "--header yes",
    "{n} {m} 3": "--header titles --vertices {n}",
}


@pytest.mark.parametrize(
    ("first", "flags"), [("3", "--header titles --vertices 3"), ("3 2", "--header yes")]
)
def test_a_short_size_line_loses_no_edge(first, flags, cli, file):
    command = "check", file(f"{BANNER}{first}\n2 1\n3 2\n", "path.mtx"), file("1 1 2")
    assert flags.split() in advice_in(cli(*command).err)
    status, out, _ = cli(*command, *flags.split())
    assert (status, "Conflicting edges (1): 1-2" in out) == (1, True)


@pytest.mark.parametrize("stated", [[], ["--header", "yes"]])
def test_a_line_of_vertices_edges_and_colors_is_the_one_to_blame(stated, cli, file):
    command = "check", file("4 3 2\n0 1\n1 2\n2 3\n", "graph"), file("1 2 1 2")
    status, _, err = cli(*command, *stated)
    flags = ["--header", "titles", "--vertices", "4"]
    assert (status, "line 1:" in err, advice_in(err)) == (2, True, [flags])
    assert cli(*command, *flags)[:2] == (0, "Proper: sum 6, 2 colors\n")


@pytest.mark.parametrize(("k", "counts"), [(2, "4 2"), (2, "4 4"), (2, "2 2"), (1, "2 1")])
def test_a_table_under_two_counts_needs_titles(k, counts, cli, file):
    tables = {1: "-5 3\n3 -5\n", 2: "-5 6 3 0\n6 -4 0 3\n3 0 -5 6\n0 3 6 -4\n"}
    graph, Q = file("p edge 2 1\ne 1 2\n", "graph"), file(f"{counts}\n{tables[k]}")
    command = "qubo", graph, "-k", k, "-S", 6, "--compare", Q
    status, _, err = cli(*command)
    assert (status, advice_in(err)) == (2, [["--titles"]])
    assert cli(*command, "--titles").status == 0


def options_for(flags):
    """The arguments of `read_graph` for flags such as ["--header", "yes"]."""
    words = {"yes": True, "no": False, "titles": "titles"}
    pairs = zip(flags[::2], flags[1::2], strict=True)
    return {flag[2:]: words[value] if value in words else int(value) for flag, value in pairs}


def after_advice(path, true_advice):
    """The graph that a user reaches by following each true advice once. None if it is refused."""
    flags = []
    untried = [advice.split() for advice in true_advice]
    while True:
        try:
            n, edges, _ = read(path, **options_for(flags))
            return (n, edges) if flags else None  # without advice, nothing is tested
        except m.InputError as error:
            offered = [advice for advice in advice_in(str(error)) if advice in untried]
        if not offered:
            return None
        untried.remove(offered[0])
        flags += offered[0]


@pytest.mark.parametrize("top", ["", "% a comment\n", BANNER, BANNER + "% a comment\n"])
@pytest.mark.parametrize("first", FIRST_LINES)
def test_true_advice_ends_in_the_right_graph_or_in_a_refusal(first, top, file):
    reached = 0
    for seed in range(150):
        rng = random.Random(seed)
        edges = random_edges(rng)
        n = max(map(max, edges))
        if "{n}" in first:
            n += rng.choice([0, 0, 2])  # the last vertices may be isolated
        base = rng.choice([1, 1, 0])
        weight = rng.choice([[], [], ["1"], ["0.5"]])
        counts = {"n": n, "m": len(edges), "twice_m": 2 * len(edges)}
        rows = [first.format(**counts).split()]
        for edge in edges:
            rows.append([str(i - 1 + base) for i in rng.sample(edge, 2)] + weight)
        separator = rng.choice(" \t,")
        path = file(top + "".join(separator.join(row) + "\n" for row in rows if row))

        true_advice = [FIRST_LINES[first].format(**counts), f"--base {base}"]
        graph = after_advice(path, true_advice)
        assert graph in (None, (n, sorted(map(list, edges)))), path.read_text()
        reached += graph is not None
    if top.startswith(BANNER) and first in ("{n}", "{n} {m}"):
        assert reached == 150


@pytest.mark.parametrize("top", ["", "# a path\n"])
@pytest.mark.parametrize("edges", ["0 1\n1 2\n", "0 1 0.35\n1 2 0.5\n"])
def test_counts_on_two_lines_are_told_to_share_one(top, edges, cli, file):
    status, _, err = cli(file(f"{top}3\n2\n{edges}"))
    assert (status, "put them on one line" in err) == (2, True)
    assert read(file(f"{top}3 2\n{edges}"))[:2] == (3, [[1, 2], [2, 3]])
