"""A refusal advises a flag only if the file gives no sign against it."""

import json
import re

import numpy as np
import pytest

import msc_ubqp as m
from properties import given, graphs, integers
from support import dimacs, path_of, proper

FIGURE1 = path_of("figure1")
EDGES = "1 2\n1 5\n2 3\n2 4\n2 5\n3 4\n4 5\n"


def advice_in(message):
    return [flags.split() for flags in re.findall(r"use (--[^,]*),", message)]


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        "[[1, 2, 3], [4, 5]]",
        "0 3\n2 4\n1\n",
        "1 2 3\n3 5\n",  # classes, with a vertex twice
        "vertex,color\n1,\n2,\n3,\n4,\n5,\n",
        "NaN 1\n2 3\n3 2\n4 1\n5 2\n",
        "1\n2 3\n3 2\n4 1\n5 2\n",
        "1 3 2 1 2\n1 2 3 1 3\n",
        "1\n3\n2\n1\n2\n9\n",
        "0\n2\n1\n0\n1\n9\n",
        "1\n1 2 3 4 5\n",
        "1,2,4\n1,0,0\n0,0,1\n0,1,0\n1,0,0\n0,1,0\n",
    ],
)
def test_no_flag_is_advised_for_a_coloring_that_each_would_misread(text, cli, file):
    status, _, err = cli("check", FIGURE1, file(text))
    assert (status, advice_in(err)) == (2, [])


@pytest.mark.parametrize(
    "text",
    [
        "source,target\nNaN,2\n1,5\n2,3\n",
        "source,target\n5,\n1,5\n2,3\n",
        "1 x\n" + EDGES,
        "2\n" + EDGES,  # half an edge
        "7\n" + EDGES,  # the number of edges
        "5 3 2\n" + EDGES,  # the only edge with a weight
        '"V1" "V2"\n"1" 1 2\n"2" 1 5\n"3" 2 3\n',
        "4 4\n2 4\n1 3\n2 4\n1 3\n",  # METIS
        "p edge 3 2\ne 0 1\ne 1 3\n",
        "p edge 3 2\ne 1 2\ne 1 4\n",
    ],
)
def test_no_flag_is_advised_for_a_graph_that_each_would_misread(text, cli, file):
    status, _, err = cli(file(text))
    assert (status, advice_in(err)) == (2, [])


@pytest.mark.parametrize(
    ("text", "ends"),
    [("1 2 1.5\n2 3 2.5\n3 1 0.5\n", slice(0, 2)), ('"1" 1 2\n"2" 2 3\n"3" 3 1\n', slice(1, 3))],
)
def test_a_first_column_that_may_count_rows_has_a_way_on(text, ends, cli, file):
    status, _, err = cli(file(text))
    assert (status, "keep only the two columns of the ends" in err) == (2, True)
    assert "--header" not in err
    kept = lines(line.split()[ends] for line in text.splitlines())
    assert json.loads(cli(file(kept), "--json").out)["sum"] == 6  # a triangle


def test_a_damaged_first_entry_of_a_matrix_is_not_called_titles(cli, file):
    status, _, err = cli("qubo", FIGURE1, "-k", 1, "--compare", file("0 0 nan\n1 1 -5\n0 1 6\n"))
    assert (status, advice_in(err)) == (2, [])


def test_a_flag_that_the_user_states_is_obeyed(cli, file):
    classes = file("[[1, 2, 3], [4, 5]]")
    assert cli("check", FIGURE1, classes, "--as", "colors").out == "Proper: sum 15, 5 colors\n"
    lost = file("source,target\nNaN,2\n1,2\n")
    assert json.loads(cli(lost, "--header", "titles", "--json").out)["edges"] == 1


@given(graphs(least=4, most=8), integers(0, 10**9), cases=25)
def test_following_the_advice_gives_the_true_verdict(cli, file, G, digits):
    c = [1] + [digits // 3**u % 3 + 1 for u in range(1, G.n)]
    classes = [[i for i in range(1, G.n + 1) if c[i - 1] == p] for p in sorted(set(c))]
    counts = [len(classes), sum(c)]
    graph = file(dimacs(G), "graph")
    followed = 0
    for rows in (
        [counts, *enumerate(c, start=1)],
        [counts, c],
        [c[:3], c[3:]],
        [m.encode(c, 3)[:5], m.encode(c, 3)[5:]],
        [[len(classes)], *classes],
        classes,
    ):
        for flags in advice_in(cli("check", graph, file(lines(rows))).err):
            verdict = json.loads(cli("check", graph, file(lines(rows)), "--json", *flags).out)
            assert (verdict["proper"], verdict["sum"]) == (proper(G, c), sum(c))
            followed += 1
    assert followed >= 2


OUTCOMES = {  # each row of expected.tsv: an exit status, a pattern, and the advice
    "classes-improper.txt": (2, "look like classes of vertices", []),
    "classes-by-line.txt": (2, "look like classes of vertices", []),
    "all-different.txt": (0, "Proper: sum 15", []),
    "no-colors.csv": (2, "a vertex and its color", []),
    "first-edge-lost.csv": (2, "'nan' is not a number", []),
    "count-first.txt": (2, "line 1", [["--header", "titles", "--vertices", "6"]]),
    "row-names.txt": (2, "first column .* remove it", []),
    "one-hot-skips-3.csv": (2, "add zeros for a color that is skipped", []),
}


def test_all_8_files_that_invite_bad_advice(cli, collected):
    commands = collected("advice")
    assert commands.keys() == OUTCOMES.keys()
    for name, (expected, pattern, advice) in OUTCOMES.items():
        status, out, err = cli(*commands[name])
        assert (status, advice_in(err)) == (expected, advice), name
        assert re.search(pattern, err + out), name
    solved = json.loads(cli("count-first.txt", *OUTCOMES["count-first.txt"][2][0], "--json").out)
    assert (solved["vertices"], solved["sum"]) == (6, 10)


@pytest.mark.parametrize(
    ("values", "advice"),
    [
        ([1.0, 2e-14, -2e-14, 1.0, 1 - 1e-9, 0.0], "round the values"),
        ([1, -1, -1, 1, 1, -1], r"spins: turn each spin s into the bit \(s \+ 1\) / 2"),
        ([1.0, -1.0, -1.0, 1.0, 1.0, -1.0], "spins"),
    ],
)
def test_a_solvers_values_get_one_advice_from_python_and_from_a_file(values, advice, file):
    path, by_position = [(1, 2), (2, 3)], dict(enumerate(values))
    for check in m.check_bits, m.check_coloring:
        for x in values, np.array(values), by_position:
            with pytest.raises(m.InputError, match=advice):
                check(path, x)
    with pytest.raises(m.InputError, match=advice):
        m.decode(values, 2)
    blocks = np.reshape(values, (3, 2))
    texts = [lines([values]), lines(blocks), str(by_position), json.dumps({"coloring": values})]
    for text in texts:
        with pytest.raises(m.InputError, match=advice):
            m.read_coloring(file(text), 3)


@pytest.mark.parametrize("x", [[1, 0, 0, 1, 1, 2], [1, 0, 0, 1, 0.5, 0.5], "10 01 1x", [1, 0, -1]])
def test_other_wrong_bits_get_no_such_advice(x):
    with pytest.raises(m.InputError, match="only 0 and 1$"):
        m.check_bits([(1, 2), (2, 3)], x)


TRIANGLE = 0, "3 vertices, 3 edges.*Sum 6"
MISREAD = {  # each row of expected.tsv: an exit status, and a pattern
    "grid.edges": (2, "vertices seem to be tuples"),
    "grid.csv": (2, "vertices seem to be tuples"),
    "tuple-edges.txt": TRIANGLE,
    "two-sides.konect": (2, "each side counts from 1"),
    "id-first.csv": TRIANGLE,
    "gephi.csv": TRIANGLE,
    "snap.txt": (0, "^(?!.*(skip it|--header titles)).*3 vertices, 3 edges.*Sum 6"),
    "exams.csv": (0, "read in order.*Proper: sum 4"),
    "x-ip.csv": (0, "Proper: sum 4"),
    "spins.txt": (2, "may be spins: turn each"),
}


def test_all_10_files_that_invite_a_misreading(cli, collected):
    commands = collected("misread")
    assert commands.keys() == MISREAD.keys()
    for name, (expected, pattern) in MISREAD.items():
        status, out, err = cli(*commands[name])
        assert (status, bool(re.search(pattern, err + out, re.S))) == (expected, True), name
