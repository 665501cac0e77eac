"""Files as pandas, networkx, numpy, scipy and other solvers write them."""

import csv
import io
import json
import re

import numpy as np
import pytest

import msc_ubqp as m
from packages import need
from support import complete, dimacs, path_of
from test_reading_graphs import read

nx = need("networkx")
pd = need("pandas")
scipy = need("scipy")

FIGURE1 = path_of("figure1")
EDGES = m.example()[0].edges.tolist()
NETWORK = nx.Graph(EDGES)
FRAME = nx.to_pandas_edgelist(NETWORK)
SHUFFLED = FRAME.sample(frac=1, random_state=1)
COLORS = {4: 1, 2: 3, 1: 1, 5: 2, 3: 2}
PAIRS = pd.DataFrame(COLORS.items(), columns=["node", "color"])
Q = m.qubo_matrix(m.example()[0], 3, 7)[0]
TERMS = {(int(s), int(t)): Q[s, t] for s, t in np.argwhere(Q)}
NOTES = ["main road", "a, b; c", "", "#1", "cycle\npath", 'a "lane"', "x"]


def written(write, *arguments):
    file = io.BytesIO()
    write(file, *arguments)
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        *(SHUFFLED.to_csv(sep=sep) for sep in ",;\t"),
        SHUFFLED.to_csv(quoting=csv.QUOTE_ALL, lineterminator="\r\n"),
        SHUFFLED.to_csv(lineterminator="\n").replace("\n", ",\n"),
        SHUFFLED.set_axis(list("abcdefg")).to_csv(),
        pd.DataFrame(EDGES).to_csv(),
        FRAME.assign(weight=0.5).to_csv(),
        *(FRAME.assign(note=NOTES).to_csv(index=index) for index in (True, False)),
        FRAME.assign(note=NOTES)[["note", "source", "target"]].to_csv(index=False),
        SHUFFLED.reset_index().to_csv(),
        pd.DataFrame(EDGES).iloc[::-1].reset_index().to_csv(),
        pd.read_csv(io.StringIO(SHUFFLED.to_csv())).to_csv(index=False),
        FRAME.assign(weight=2)[["weight", "source", "target"]].to_csv(index=False),
        pd.Series({tuple(edge): 3 for edge in EDGES}, name="weight").to_csv(),
        json.dumps(EDGES),
        json.dumps(EDGES, indent=2),
        str(NETWORK.edges),
        str([tuple(edge) for edge in np.array(EDGES)]),
        written(scipy.io.mmwrite, nx.to_scipy_sparse_array(NETWORK, range(1, 6))),
    ],
)
def test_graphs(content, file):
    assert read(file(content))[:2] == (5, EDGES)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        *(
            (nx.to_pandas_adjacency(nx.complete_graph(n)).to_csv(index=index), "adjacency")
            for n in (3, 4)
            for index in (True, False)
        ),
        (written(np.savetxt, 1 - np.eye(3)), "adjacency matrix"),
        ("4 4\n2 4\n1 3\n2 4\n1 3\n", "adjacency list"),
        ("4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "adjacency list"),
        (nx.to_graph6_bytes(NETWORK), "the line is '>>graph6<<.*We read DIMACS"),
        (json.dumps(nx.to_dict_of_lists(NETWORK)), "brackets"),
        ("{1: 2, 2: 3}", "mapping"),
        (pd.DataFrame([["x", "y", 1, 2], ["y", "z", 3, 4]]).to_csv(), "names go through networkx"),
        ("source,target\ncat,cow\n", "names go through networkx"),
        (FRAME.assign(weight=2).where(lambda frame: frame != 4).to_csv(), "a cell is empty"),
        (FRAME.rename(index={3: "#REF!"}).to_csv(), "a spreadsheet's error"),
    ],
)
def test_what_is_no_list_of_edges_is_refused(content, cause, file):
    with pytest.raises(m.InputError, match=cause):
        m.read_graph(file(content), vertices=5)


@pytest.mark.parametrize(
    ("content", "warning", "flag", "counts"),
    [
        (
            pd.DataFrame(EDGES).to_csv(index=False),
            "may be column titles",
            "--header titles",
            (5, 7),
        ),
        ("10 20\n20 30\n", "27 of 30 vertices are in no edge", "--compact", (3, 2)),
        ("3 2\n1 2\n1 3\n", "fits as an edge too", "--header no", (3, 3)),
        (
            written(scipy.io.mmwrite, scipy.sparse.coo_array(([1, 0], ([1, 2], [0, 0])), (3, 3))),
            "1 stored zero became an edge",
            "--drop-zeros",
            (3, 1),
        ),
    ],
)
def test_a_warning_names_the_flag_for_the_other_reading(content, warning, flag, counts, cli, file):
    command = file(content), "--method", "anneal", "--json"
    first, second = cli(*command), cli(*command, *flag.split())
    assert re.search(f"{warning}.*{flag}", first.err)
    assert warning not in second.err
    assert tuple(json.loads(second.out)[key] for key in ("vertices", "edges")) == counts
    assert tuple(json.loads(first.out)[key] for key in ("vertices", "edges")) != counts


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
def test_labels_are_the_numbers_in_the_file(file):
    assert m.read_graph(file("30 10\n20 10\n"), header=False, compact=True).labels == [10, 20, 30]
    assert m.read_graph(file("0 1\n1 2\n")).labels == [0, 1, 2]


@pytest.mark.parametrize(
    "content",
    [
        pd.Series(COLORS).to_csv(),
        pd.Series(COLORS, name="color").to_csv(),
        pd.Series([1, 3, 2, 1, 2]).to_csv(),
        PAIRS.to_csv(),
        PAIRS[["color", "node"]].to_csv(),
        PAIRS.assign(name=NOTES[:5]).to_csv(index=False),
        pd.get_dummies(pd.Series(COLORS), dtype=int)[[3, 1, 2]].to_csv(),
        str(COLORS),
        str({str(i): np.int64(p) for i, p in COLORS.items()}),
        json.dumps(COLORS),
        json.dumps(COLORS, indent=2),
        json.dumps(COLORS, separators=(",", ":")),
        json.dumps({"coloring": COLORS}),
        str(list(np.array([1, 3, 2, 1, 2]))),
        "5\n1 3 2 1 2\n",
        "b 9\ns col 3\nl 1 1\nl 2 3\nl 3 2\nl 4 1\nl 5 2\n",
    ],
)
def test_colorings(content, cli, file):
    assert cli("check", FIGURE1, file(content))[:2] == (0, "Proper: sum 9, 3 colors\n")


@pytest.mark.parametrize(
    "content",
    [
        pd.DataFrame(Q).to_csv(),
        pd.DataFrame(Q).iloc[::-1, np.roll(range(15), 4)].to_csv(),
        pd.DataFrame([(*at, value) for at, value in TERMS.items()]).to_csv(),
        str(TERMS),
    ],
)
def test_matrices(content, cli, file):
    assert cli("qubo", FIGURE1, "-k", 3, "-S", 7, "--compare", file(content)).status == 0


@pytest.mark.parametrize(
    ("command", "frame"),
    [
        (("qubo", FIGURE1, "-k", 3, "-S", 7, "--compare"), pd.DataFrame(Q)),
        (("check", FIGURE1), pd.DataFrame(COLORS.items())),
        (("check", FIGURE1), pd.Series([1, 3, 2, 1, 2])),
    ],
)
def test_numbered_titles_are_named_and_can_be_skipped(command, frame, cli, file):
    path = file(frame.to_csv(index=False))
    status, _, err = cli(*command, path)
    assert (status, "--titles" in err) == (2, True)
    status, _, err = cli(*command, path, "--titles")
    assert (status, "--titles skipped line 1" in err, "warning" in err) == (0, True, False)


@pytest.mark.parametrize(
    ("content", "status", "said"),
    [
        ("p qubo 0 2 3 1\n0 0 1\n0 0 -6\n1 1 -5\n0 1 6\n", 1, "line 3: an entry is repeated"),
        ("p qubo 0 2 2 2\n0 0 -5\n1 1 -5\n0 1 3\n0 1 3\n", 1, "qbsolv keeps the last"),
        ("p qubo 0 2 2 1\n0 0 -5\n1 1 -5\n1 0 6\n", 0, "refuses a coupler below the diagonal"),
        ("2 4\n1 1 -1\n1 1 6\n2 2 5\n1 2 -3\n", 1, "MQLib keeps the last"),
        ("2 4\n1 1 5\n2 2 5\n1 2 -1.5\n1 2 -1.5\n", 0, ""),  # but it adds up couplers
        ("0 0 1\n0 0 -6\n1 1 -5\n0 1 6\n", 0, ""),  # and dimod adds up everything
    ],
)
def test_entries_count_as_their_solver_counts_them(content, status, said, cli, file):
    graph = file(dimacs(complete(2)), "graph")
    outcome = cli("qubo", graph, "-k", 1, "-S", 6, "--compare", file(content))
    assert (outcome.status, said in outcome.err) == (status, True)
    assert ("warning" in outcome.err) == bool(said)


PROPER = 0, "Proper: sum 4"
OUTCOMES = {  # each row of expected.tsv, as an exit status and a pattern in the output
    "pandas-default-edges.csv": PROPER,
    "pandas-filtered-edges.csv": (0, "row index.*3 vertices, 3 edges.*Sum 6"),
    "pandas-series.csv": PROPER,
    "pandas-frame-coloring.csv": PROPER,
    "pandas-q.csv": (0, "Equal"),
    "pandas-q-noindex.csv": (2, "may be column titles"),
    "pandas-unnamed-triples.csv": (1, "may be column titles"),
    "pandas-unnamed-edges.csv": (0, "--header titles.*4 vertices, 3 edges"),
    "text-column.csv": (0, "'note' .* ignored.*Proper: sum 4"),
    "greedy-color.json": (0, "Proper: sum 5"),
    "greedy-color-print.txt": (0, "Proper: sum 5"),
    "numpy2-list.txt": PROPER,
    "count-first.sol": (0, "a count.*Proper: sum 4"),
    "tens.sol": (0, "Proper: sum 22"),
    "bound-line.sol": PROPER,
    "edges.json": PROPER,
    "geometric.col": PROPER,
    "treedepth.gr": PROPER,
    "no-edges.txt": PROPER,
    "preamble-one-long.col.b": (0, "warning.*preamble.*Proper: sum 4"),
    "repeats-in-header.col.b": (0, "^(?!.*warning).*Proper"),
    "no-size-line.mtx": (2, "size line.*--header no"),
    "savetxt-triangle.txt": (2, "adjacency matrix"),
    "metis-cycle4.graph": (2, "adjacency list"),
    "stored-zero.mtx": (1, "1 stored zero became an edge.*1-3"),
    "gaps.txt": (0, "27 of 30 vertices are in no edge.*Sum 31"),
    "counts-or-edge.txt": (0, "fits as an edge too.*3 vertices, 2 edges"),
    "path3.g6": (2, "'>>graph6<<Bg'.*We read DIMACS"),
    "named.csv": (2, "must be numbers; names go through networkx"),
    "minizinc.txt": (2, "the line is 'color = "),
    "repeated.qubo": (1, "repeated; qbsolv keeps the last"),
    "lower.qubo": (0, "qbsolv refuses a coupler below the diagonal"),
    "false-sum.json": (1, "the sum is 4"),
    "false-bound.json": (1, "above the sum"),
    "other-graph.json": (1, "the graph has 2 edges"),
    "unproved.json": (1, "Proper.*does not prove its claim of optimality"),
}


def test_all_36_collected_files(cli, collected):
    commands = collected("everyday")
    assert commands.keys() == OUTCOMES.keys()
    for name, (expected, pattern) in OUTCOMES.items():
        status, out, err = cli(*commands[name])
        assert (status, bool(re.search(pattern, err + out, re.S))) == (expected, True), name
    assert "(1): 1-3" in cli("check", "no-size-line.mtx", "path3.sol", "--header", "no").out
