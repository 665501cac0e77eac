"""Which row `--header titles` skips. In the files, / is a new line."""

import pytest

import msc_ubqp as m

PATH = [[1, 2], [2, 3]]
ADVICE = "is an edge, leave out --header titles"


@pytest.fixture
def read(file):
    """The edges that are read with the flag, and the warnings."""

    def run(text, **options):
        with pytest.warns(m.InputWarning) as caught:
            G = m.read_graph(file(text.replace("/", "\n")), header="titles", **options)
        return G.edges.tolist(), " ".join(str(warning.message) for warning in caught)

    return run


def test_the_first_edge_counts_in_a_check(cli, file):
    graph = file("source,target\n1,2\n2,3\n", "graph")
    status, out, _ = cli("check", graph, file("1 1 2"), "--header", "titles")
    assert (status, "Conflicting edges (1): 1-2" in out) == (1, True)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("titles", ["source,target", "From_ID,To_ID", "Exams/i,j"])
def test_an_edge_under_titles_that_name_its_ends_is_kept(titles, separator, read):
    for rows in "1,2/2,3", "0,1/1,2", "1.0,2.0/2.0,3.0":
        edges, warnings = read(f"{titles}/{rows}".replace(",", separator))
        assert (edges, ADVICE in warnings) == (PATH, False)


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("source,target/1,2", [[1, 2]]),
        ("# source,target/1,2/2,3", PATH),
        ("u v weight/1 2 0.5/2 3 7", PATH),
        ("u v kind/1 2 road/2 3 rail", PATH),
        ("id from to/1 1 2/2 2 3", PATH),
        ("source,target,weight/1,2,5/2,3,7", PATH),
    ],
)
def test_so_is_one_that_is_alone_under_a_comment_or_in_more_columns(text, edges, read):
    assert read(text)[0] == edges


@pytest.mark.parametrize(
    "top",
    [
        "Exam 1,Exam 2",
        "0,1",
        "# saved by pandas/0,1",
        "# source,target/0,1",
        "source,target/NaN,2",
        "source,target/Exam 1,Exam 2",
        "source,target/3",
        "source,target/3,2,2",
        "source,target,weight/0,1",
    ],
)
def test_a_row_that_is_no_edge_is_skipped(top, read):
    assert read(f"{top}/1,2/2,3")[0] == PATH


@pytest.mark.parametrize("top", ["3", "3 3 2", "NaN 2"])
def test_a_row_that_cannot_be_an_edge_gets_no_advice(top, read):
    assert ADVICE not in read(f"u v/{top}/1 2/2 3")[1]


@pytest.mark.parametrize(("row", "options"), [("0,1", {"base": 1}), ("2020,2021", {"vertices": 3})])
def test_a_row_that_the_options_rule_out_is_skipped(row, options, read):
    assert read(f"source,target/{row}/1,2/2,3", **options)[0] == PATH


@pytest.mark.parametrize("count", [1, 2, 4, 9])  # as published files count, or a truncated one
@pytest.mark.parametrize("titles", ["u v", "# u v"])
def test_a_row_that_may_be_the_counts_is_skipped_with_a_warning(titles, count, read):
    edges, warnings = read(f"{titles}/3 {count}/1 2/2 3")
    assert (edges, ADVICE in warnings) == (PATH, True)


def test_the_size_line_of_a_matrix_is_skipped(read):
    assert "3 vertices numbered from 0" in read("i j value/3 3 2/0 1 1/1 2 1")[1]
    banner = "%%MatrixMarket matrix coordinate real general"
    assert read(f"{banner}/% i j value/3 4 2/1 2 1/2 3 1")[0] == PATH


def test_under_other_titles_the_warning_leads_to_the_first_edge(cli, file):
    command = "check", file("a,b\n1,2\n2,3\n", "graph"), file("1 1 2")
    status, _, err = cli(*command, "--header", "titles")
    assert (status, f"skipped line 2, '1,2'; if line 2 {ADVICE}" in err) == (0, True)
    assert cli(*command).status == 1
