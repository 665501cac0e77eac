"""Graph files in the forms that people have."""

import bz2
import csv
import gzip
import lzma
import warnings

import pytest

import msc_ubqp as m
from support import TABLE1

EDGES = [[1, 2], [2, 3], [2, 4]]
TEXT = "c caf\xe9\np edge 5 3\ne 1 2\ne 2 3\ne 4 2\n"
BINARY = b"11\np edge 5 3\n" + bytes([0, 0b10000000, 0b01000000, 0b01000000, 0])


def read(path, **options):
    """(n, edges, the warnings as one string)."""
    with warnings.catch_warnings(record=True, action="always") as caught:
        G = m.read_graph(path, **options)
    return G.n, G.edges.tolist(), "\n".join(str(warning.message) for warning in caught)


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.replace("edge", word) for word in ("edge", "edges", "col", "band")),
        *(TEXT.replace("\n", ending) for ending in ("\r\n", "\r", " \t\n\n", "\nc between\n")),
        *(TEXT.encode(code) for code in ("latin-1", "utf-8-sig", "utf-16", "utf-16-be", "utf-32")),
        TEXT.upper(),
        TEXT.replace(" ", "\t ").strip(),
        TEXT.replace("5 3", "5 6"),
        TEXT + "e 2 1\ne 3 2\ne 2 4\n",
        TEXT.replace("5 3", "5 4") + "e 1 2 # again\n",
        gzip.compress(TEXT.encode(), mtime=0),
        BINARY,
        gzip.compress(BINARY, mtime=0),
        "p tw 5 3\n1 2\n2 3\n2 4\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n% x\n5 5 3\n2 1\n3 2\n4 2\n",
    ],
)
def test_forms_that_need_no_warning(content, file):
    assert read(file(content)) == (5, EDGES, "")


@pytest.mark.parametrize(
    ("content", "n", "said"),
    [
        (
            "5 3\n1 2\n2 3\n2 4\n",
            5,
            "5 vertices numbered from 1, with the first line as the counts",
        ),
        ("5 3\n0 1\n1 2\n1 3\n", 5, "5 vertices numbered from 0"),
        ("1 2\n2 3\n2 4\n", 4, "4 vertices numbered from 1, with the first line as an edge"),
        ("4 2\n2 3\n2 1\n3 2\n", 4, "the first line as an edge"),
        ("source,target\n0,1\n1,2\n1,3\n", 4, "from 0"),
        ('My graph 2\n"u";"v"\n"1";"2"\n2;3\n;\n2;4\n', 4, "from 1"),
        ("0 1 {}\n1 2 {}\n1 3 {}\n", 4, "from 0"),
        ("1.0\t2.0\n2.000e+00\t3\n2\t4\n", 4, "from 1"),
        ("1 2 0.5\n2 3 7\n2 4 -1\n", 4, "weights ignored"),
        ("5 3\n1 2 9\n2 3 9\n2 4 9\n", 5, "weights ignored"),
        ("5 9\n1 2\n2 3\n2 4\n", 5, "says 9 edges, 3 are listed"),
        (TEXT.replace("5 3", "5 7"), 5, "says 7 edges, 3 are listed"),
        (TEXT + "n 1 5\nv 2 -1\n", 5, "weights ignored"),
        (TEXT + "e 1 1\ne 1 1\ne 5 5\n", 5, "self-loops dropped: 2"),
    ],
)
def test_what_is_inferred_or_dropped_is_said_once(content, n, said, file):
    vertices, edges, notes = read(file(content))
    assert (vertices, edges, notes.count(said)) == (n, EDGES, 1)


def test_the_user_can_override_what_is_inferred(file):
    assert read(file("1 2\n"), base=0, vertices=7)[:2] == (7, [[2, 3]])
    assert read(file("p edge 2 1\ne 0 1\n"), base=0)[:2] == (2, [[1, 2]])
    assert read(file("3 2\n1 2\n1 3\n"))[1] == [[1, 2], [1, 3]]
    assert read(file("3 2\n1 2\n1 3\n"), header=False)[1] == [[1, 2], [1, 3], [2, 3]]
    assert read(file("1 2 9\n2 3 9\n"), header=False)[1] == [[1, 2], [2, 3]]
    assert read(file("3 4\n1 2\n2 3\n"), header=True)[:2] == (3, [[1, 2], [2, 3]])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("c nothing\n", "only titles and comments.*'c nothing'"),
        ("p edge 2 1\n\ne 1 3\n", "line 3: vertex 3 is out of range 1..2"),
        ("p edge 2 1\ne 0 1\n", "line 2: vertex 0"),
        ("3 2\n0 1\n2 3\n", "line 3: vertex 3 is out of range 0..2"),
        ("1 3\n1 2\n2 1\n2 2\n", "line 2: vertex 2"),
        ("p edge 2 1\ne 1\n", "line 2: expected an edge"),
        ("p edge 2 1\ne 1 x\n", "line 2: 'x'"),
        ("p edge 2 1\ne 1 -2\n", "line 2: '-2'"),
        ("p edge 20 1\ne 1 1_0\n", "line 2: '1_0'"),
        ("p edge 2 1\ne 1 2.5\n", "line 2: '2.5'"),
        ("p edge 2 1\ne 1 2 x\n", "line 2: 'x'"),
        ("p edge 3 2\ne 1 2\n2 3\n", "line 3: expected an edge"),
        ("p edge 2 1\np edge 2 1\n", "line 2"),
        ("p edge two one\ne 1 2\n", "line"),
        ("p cnf 2 1\n1 2 0\n", "line 1: expected 'p edge"),
        ("p edge 2 1\ne 1 2\nf 1 2\n", "line 3: 'f' lines"),
        ("e 1 2\n", "no 'p edge"),
        ("2 9 2 0\n2 1\ne 1 2\n", "no 'p edge"),
        ("2\n0 1\n1 0\n", "adjacency matrix"),
        ("0 1 1\n1 0 1\n1 1 0\n", "adjacency matrix"),
        ("3 4\n1 2\n2 3\n", "--header"),
        ("1,2,5\n2,,3\n", "line 2: a cell"),
        ("1,2\n#REF!,3\n", "line 2: .*spreadsheet"),
        ("id,a,b\n0,1,2\n1,2,3\n2,2,4\n", "line 2: the first column may count rows"),
        *((pack(TEXT.encode()), "neither text nor gzip") for pack in (bz2.compress, lzma.compress)),
        ("%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n", "coordinate"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 2\n", "square"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-9], "damaged gzip"),
        (BINARY[:-1], "wrong length"),
        (BINARY + b"\0", "wrong length"),
        (BINARY[:-1] + b"\x01", "beyond the diagonal"),
        ("p edge 2000000000 1\n", "line 1: the limits are 1,000,000 vertices"),
        ("p edge 5 2000000000\n", "line 1: the limits .* 10,000,000 edges"),
        ("1 2\n1 2000000000\n", r"line 2: vertex 2000000000 .* \(the limit\)"),
        ("p edge 2 1\ne 1 " + "9" * 5000, "line 2"),
    ],
    ids=lambda value: repr(value)[:40],
)
def test_refusals_name_the_file_and_the_cause(content, cause, file):
    with pytest.raises(m.InputError, match=f"input: .*{cause}"):
        m.read_graph(file(content))


def test_arguments_of_the_wrong_type(file):
    for source, header in (None, None), (b"p edge 1 0", None), (file(TEXT), "no"):
        with pytest.raises(m.InputError):
            m.read_graph(source, header=header)


def test_a_missing_file_and_a_directory(tmp_path):
    for path, cause in (tmp_path / "absent", "No such file"), (tmp_path, "directory"):
        with pytest.raises(m.InputError, match=cause):
            m.read_graph(path)


@pytest.mark.parametrize("limit", ["MAX_BYTES", "MAX_LINES", "MAX_LINE_LENGTH"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_limits_on_the_size_of_a_file(limit, pack, file, monkeypatch):
    monkeypatch.setattr(m, limit, 500)
    with pytest.raises(m.InputError, match="limit"):
        m.read_graph(file(pack(TEXT.encode() + b" " * 600 + b"\n" * 600)))


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_a_file_of_several_pieces_is_read_up_to_the_last_byte_allowed(pack, file, monkeypatch):
    content = b"p edge 2 1\nc " + b"-" * 3 * 2**20 + b"\ne 1 2"
    monkeypatch.setattr(m, "MAX_BYTES", len(content))
    assert read(file(pack(content))) == (2, [[1, 2]], "")
    with pytest.raises(m.InputError, match="limit"):
        m.read_graph(file(pack(content + b"\n")))


@pytest.mark.parametrize("row", TABLE1, ids=lambda row: row["graph"])
def test_all_35_benchmarks(row, benchmark_path):
    n, edges, notes = read(benchmark_path(row["graph"]))
    assert (n, len(edges), notes) == (int(row["vertices"]), int(row["edges"]), "")


def test_all_20_published_dialects(data):
    refused = {
        "qwhdec.order5.holes10.1.col": "'f' lines",
        "jean.txt": "no 'p edge",
        "small_random_graph.txt": "adjacency matrix",
    }
    folder = data / "dialects"
    rows = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert len(rows) == 20
    for row in rows:
        if row["file"] in refused:
            with pytest.raises(m.InputError, match=refused[row["file"]]):
                m.read_graph(folder / row["file"])
            continue
        n, edges, notes = read(folder / row["file"])
        assert (n, len(edges)) == (int(row["vertices"]), int(row["edges"])), row["file"]
        assert (f"self-loops dropped: {row['self_loops']}" in notes) == (row["self_loops"] != "0")
        assert "truncated" not in notes
    assert read(folder / "DSJC125.1.col.b") == read(folder / "DSJC125.1.col")
