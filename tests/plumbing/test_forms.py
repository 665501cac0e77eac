"""Saying how a file was read, stating its form, and naming vertices by a file's own ids."""

import json
import re

import pytest

import msc_ubqp as m

PATH, EDGE = "p edge 3 2\ne 1 2\ne 2 3\n", "p edge 2 1\ne 1 2\n"
PROPER = "Proper: sum 4, 2 colors\n"


@pytest.fixture
def check(cli, file):
    return lambda text, *flags, graph=PATH: cli("check", file(graph, "graph"), file(text), *flags)


@pytest.fixture
def compare(cli, file):
    command = "qubo", file(EDGE, "graph"), "-k", 1, "-S", 6, "--compare"
    return lambda text, *flags: cli(*command, file(text), *flags)


@pytest.mark.parametrize(
    ("text", "form", "said"),
    [
        ("1 2 1", "colors", "read as colors$"),
        ("# mine\nc too\n0 1 0", "colors", "colors shifted up by 1; comment lines skipped: 2"),
        ("node,color\n0,1\n1,2\n2,1", "pairs", "vertices count from 0.*title lines skipped: 1"),
        ("color,node\n1,1\n2,2\n1,3", "pairs", "the colors stand before the vertices"),
        ("s col 2\nb 2\nl 1 1\nl 2 2\nl 3 1", "pairs", "'b' lines skipped: 1"),
        ("Colors: 2\n1 2 1", "colors", "line 1 is taken for a comment: 'Colors: 2'"),
        ("k=2\n1 2 1", "colors", "line 1 is taken for a title: 'k=2'"),
        ('{"coloring": [1, 2, 1]}', "colors", "read as colors$"),
        ("1 -0\n0 1\n1 0", "bits", "read as bits$"),
        ("1e+00 -0.0 -0.0e+00 +1 1.000 0", "bits", "read as bits$"),
    ],
)
def test_check_says_how_it_read_each_file(text, form, said, check):
    status, out, err = check(text, "--json")
    graph_line, coloring_line = err.splitlines()
    assert (status, json.loads(out)["form"], json.loads(out)["sum"]) == (0, form, 4)
    assert graph_line.endswith("graph: read as DIMACS")
    assert re.search(said, coloring_line)


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("1 2\n1\n", "--as colors"),
        ("1 0 0 1\n1 0", "--as bits"),
        ("{5: 0, 0: 1, 1: 0, 2: 0, 3: 1, 4: 1}", "--as bits"),
        (",0\n5,0\n4,1\n3,1\n2,0\n1,0\n0,1\n", "--as bits"),
        ("3 4\n1 2 1", "--titles"),
        ("3\n1 1\n2 2\n3 1", "--titles"),
    ],
)
def test_a_refusal_names_the_flag_that_reads_a_coloring(text, flags, check):
    status, _, err = check(text)
    assert (status, f"use {flags}," in err) == (2, True)
    assert check(text, *flags.split())[:2] == (0, PROPER)


@pytest.mark.parametrize(
    ("graph", "flags"),
    [
        ("3\n0 1\n1 2\n", "--header titles --vertices 3"),
        ("3 2 2\n0 1\n1 2\n", "--header titles --vertices 3"),
        ("3 4\n1 2\n2 3\n", "--header yes"),
        ("p edge 3 2\ne 0 1\ne 1 2\n", "--base 0"),
        ("1 2000000\n2000000 3000000\n", "--compact"),
    ],
)
def test_a_refusal_names_the_flag_that_reads_a_graph(graph, flags, check):
    status, _, err = check("1 2 1", graph=graph)
    assert (status, f"use {flags}," in err) == (2, True)
    assert check("1 2 1", *flags.split(), graph=graph)[:2] == (0, PROPER)


@pytest.mark.parametrize("text", ["1 0\n1e-9 1\n1 0", "1 0 0\n0 0.99999 0\n1 0 0", "1 2.000001 1"])
@pytest.mark.parametrize("flags", [[], ["--as", "bits"], ["--as", "colors"]])
def test_values_that_are_nearly_whole_must_be_rounded(text, flags, check):
    status, _, err = check(text, *flags)
    assert (status, "round the values" in err, "; use --" in err) == (2, True, False)


def test_a_stated_form_turns_guessing_off(file):
    both = file("1 0\n0 1\n")
    assert m.read_coloring(both, 2, form="bits") == "1001"
    with pytest.warns(m.InputWarning, match="count from 0"):
        assert m.read_coloring(both, 2, form="pairs") == [1, 0]
    for text, form, cause in (
        ("3\n1 2 1", "colors", "4 colors for 3"),
        ("1 2 1", "bits", "0 or 1"),
        ("1 0 0 1", "bits", "4 bits"),
        ("1 2 1", "pairs", "a vertex and its color"),
        ("{0: 1, 7: 0, 8: 0}", "bits", "positions"),
        ('{"coloring": [1, 2, 1]}', "pairs", "has the form colors"),
        ("1 2 1", "json", "form must be"),
    ):
        with pytest.raises(m.InputError, match=cause):
            m.read_coloring(file(text), 3, form=form)


MATRICES = {  # Q for one edge, k = 1 and S = 6
    "qubo": "p qubo 0 2 2 1\n0 0 -5\n1 1 -5\n0 1 6\n",
    "mqlib": "2 3\n1 1 5\n2 2 5\n1 2 -3\n",
    "biqmac": "2 3\n1 1 -5\n2 2 -5\n1 2 3\n",
    "coo": "0 0 -5\n1 1 -5\n0 1 6\n",
    "mapping": "{(0, 0): -5, (1, 1): -5, (0, 1): 6}",
    "table": "-5 3\n3 -5\n",
}


@pytest.mark.parametrize("form", MATRICES)
def test_a_matrix_is_equal_only_in_its_own_form(form, compare):
    equal = {
        name for name in [*MATRICES, "npy"] if not compare(MATRICES[form], "--as", name).status
    }
    assert equal == ({"mapping", "coo"} if form in ("mapping", "coo") else {form})
    guessed = "mqlib; negated, as MQLib maximizes; --as biqmac" if form == "biqmac" else form
    assert f"read as {guessed}" in compare(MATRICES[form]).err


@pytest.mark.parametrize("text", ["30 1\n10 1\n20 2", "1 1\n2 2\n3 1", "0 1\n1 2\n2 1", "1 2 1"])
def test_a_compact_graph_takes_its_ids_or_our_numbers(text, check):
    assert check(text, "--compact", graph="30 20\n10 20\n")[:2] == (0, PROPER)


def test_a_compact_graph_is_reported_by_its_ids(check, cli, file):
    graph = "2 3\n3 9\n"
    out = check('{"coloring": {"3": 1, "9": 1}}', "--compact", graph=graph).out
    assert ("edges (1): 3-9" in out, "vertices (1): 2\n" in out) == (True, True)
    assert "line 3: vertex 8 is" in check("2 1\n9 1\n8 2", "--compact", graph=graph).err
    assert json.loads(cli(file(graph), "--compact", "--json").out)["labels"] == [2, 3, 9]
    assert "Colors of vertex 2, 3, 9" in cli(file(graph), "--compact").out


OUTCOMES = {  # each row of expected.tsv: an exit status, a pattern, and flags that then pass
    "mip-k2.txt": (0, "Proper: sum 4", ""),
    "mip-k3.txt": (0, "Proper: sum 4", ""),
    "mip-tolerance.txt": (2, "round the values", ""),
    "minimizing.sparse": (1, "mqlib; negated.*--as biqmac.*Not equal", "--as biqmac"),
    "by-id.sol": (0, "Proper: sum 4", ""),
    "by-id-conflict.sol": (1, "Not proper.*: 2-9", ""),
    "counts-then-colors.sol": (2, "use --titles", "--titles --sum 4"),
    "counts-then-pairs.sol": (2, "use --titles", "--titles --sum 4"),
    "n-then-pairs.sol": (2, "use --titles", "--titles --sum 4"),
    "count-then-matrix.txt": (2, "use --titles", "--titles"),
    "n-then-edges.txt": (2, "use --header titles --vertices 3", "--header titles --vertices 3"),
    "named-counts.txt": (0, "'VERTICES = 3'.*'EDGES = 1'", "--vertices 3"),
    "labelled-line.txt": (1, "line 1 is taken for a comment: 'Coloring: 1 2 1'", ""),
    "printed-sample.txt": (0, "Proper: sum 4", ""),
    "strength-too-low.json": (1, "a clique has 3 vertices", ""),
    "strength-too-high.json": (1, "needs at most 3 colors", ""),
    "optimal-but-renumbered.json": (1, "sum 11.*renumbering lowers the sum to 9", ""),
    "sum-as-text.json": (1, "'7', but that is no whole number", ""),
    "bound-unproved.json": (0, "lower bound of 9, not 14", ""),
    "prices-too-costly.json": (0, "cliques .* proved optimal.*prices were not verified", ""),
}


def test_all_20_files_of_other_solvers(cli, collected):
    commands = collected("solvers")
    assert commands.keys() == OUTCOMES.keys()
    for name, (expected, pattern, flags) in OUTCOMES.items():
        command = commands[name]
        status, out, err = cli(*command)
        assert (status, bool(re.search(pattern, err + out, re.S))) == (expected, True), name
        if flags:
            status, out, _ = cli(*command, *flags.split())
            assert (status, bool(re.search("(?i)sum 4|Equal", out))) == (0, True), name


@pytest.mark.parametrize(
    "text",
    [
        ",c_2,c_1\n0,0,1\n1,1,0\n2,0,1\n",
        ",1,2\nv3,1,0\n# a comment\nv1,1,0\nv2,0,1\n",
        "name,c_1,c_2\nv3,1,0\nv1,1,0\nv2,0,1\n",
        ",x0,x2,x1\n0,1,1,2\n",
        "c_1,c_2\n1,0\n0,1\n1,0\n",
        ",node,color\n2020-02-01,1,1\n2020-01-01,2,2\n2020-03-01,3,1\n",
    ],
)
def test_a_sheet_is_read_by_the_numbers_in_its_labels(text, check):
    assert check(text)[:2] == (0, PROPER)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",1,3\n1,1,0\n2,0,1\n3,1,0\n", "add zeros"),
        (",c_1,c_3\n1,1,0\n2,0,1\n3,1,0\n", "add zeros"),
        ("c_1,c_3\n1,0\n0,1\n1,0\n", "add zeros"),
        ("Color 1;Color 3\n1;0\n0;1\n1;0\n", "add zeros"),
        ("c_1.0,c_3.0,c_nan\n1,0,0\n0,1,0\n1,0,0\n", "add zeros"),
        ("a caption\nc_1,c_3\n1,0\n0,1\n1,0\n", "add zeros"),
        ("p2,p1\n0,1\n1,0\n0,1\n", "sort the columns"),
        ("x1,x3,x2\n1,2,1\n", "sort the columns"),
    ],
)
def test_titles_whose_numbers_do_not_fit_are_refused(text, cause, check):
    status, _, err = check(text)
    assert (status, cause in err) == (2, True)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("name,c_1,c_2\nv3,1,0\nv1,1,0\nv2,0,1\n", "the rows are put in the order"),
        (",c_2,c_1\n0,0,1\n1,1,0\n2,0,1\n", "the columns are put in the order"),
        (",color\n1,1\n3,1\n2,2\n", "the rows are put in the order"),
        ("exam,s1,s2\nCS205,1,0\nCS101,0,1\nCS340,1,0\n", "'cs205' are taken for names"),
        ("run,s1,s2\nr_2_1,1,0\nr_1_1,0,1\nr_1_2,1,0\n", "'r_2_1' are taken for names"),
        ("MA205,MA101,MA340\n1,2,1\n", "'ma205' are taken for names"),
        ("room205,room101\n1,0\n0,1\n1,0\n", "'room205' are taken for names"),
    ],
)
def test_python_is_told_what_became_of_a_files_labels(text, said, file):
    with pytest.warns(m.InputWarning) as caught:
        assert m.check_coloring([(1, 2), (2, 3)], m.read_coloring(file(text), 3), claimed_sum=4)
    assert any(said in str(warning.message) for warning in caught)


def test_names_may_hold_the_ids_of_a_compact_graph(check):
    text = "name,c_1,c_2\nv20,0,1\nv30,1,0\nv10,1,0\n"
    assert check(text, "--compact", graph="30 20\n10 20\n")[:2] == (0, PROPER)


def test_a_matrix_under_titles_out_of_order_is_refused(compare):
    assert "sort the columns" in compare("x1,x0\n3,-5\n-5,3\n").err
    assert compare(",x1,x0\nx0,3,-5\nx1,-5,3\n").status == 0
