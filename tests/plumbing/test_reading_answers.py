"""Coloring and matrix files, and damaged files of every kind."""

import gzip
import io
import random
import warnings

import numpy as np
import pytest

import msc_ubqp as m
from support import ROOT

G = m.example()[0]
COLORINGS = [
    "1\n3\n2\n1\n2\n",
    "1 3 2 1 2",
    "c a comment\n1,3,2,1,2\n",
    "0 2 1 0 1",
    "(1, 3, 2, 1, 2)",
    "vertex;color\n5;2\n1;1\n2;3\n3;2\n4;1\n",
    "0 0\n1 2\n2 1\n3 0\n4 1\n",
    "S COL 3\nL 1 1\nL 2 3\nL 3 2\nL 4 1\nL 5 2\n",
    '{"sum": 9, "coloring": [1, 3, 2, 1, 2]}',
    "[1, 3, 2, 1, 2]",
    "[1 3 2\n 1 2]",
    "[\n 1,\n 3,\n 2,\n 1,\n 2\n]",
    "c pairs (as printed)\n[(1, 1), (2, 3), (3, 2), (4, 1), (5, 2)]",
    "(1,1)(2,3)(3,2)(4,1)(5,2)",
    "Color,Vertex\n1,1\n3,2\n2,3\n1,4\n2,5\n",
    "[[1 0 0]\n [0 0 1]\n [0 1 0]\n [1 0 0]\n [0 1 0]]",
    "\n".join(f"{int(bit):.18e}" for bit in "100001010100010"),
    "100001010100010",
    "{1: 1, 2: 3, 3: 2, 4: 1, 5: 2}",
    ",0\n1,1\n2,3\n3,2\n4,1\n5,2\n",
    "(100001010100010)",
    "100 001 010 100 010",
    "1 0 0\n0 0 1\n0 1 0\n1 0 0\n0 1 0\n",
    "[1, 0, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 0, 1, 0]",
    "\n".join("100001010100010"),
]


def matrices():
    Q = m.qubo_matrix(G, 3, 7)[0]
    upper, packed = np.triu(Q) + np.triu(Q, 1), io.BytesIO()
    np.save(packed, Q)
    return [
        "\n".join(m.qubo_lines(G, 3, 7)).encode(),
        "\n".join(m.qubo_lines(G, 3, 7, mqlib=True)).encode(),
        "\n".join(f"{s} {t} {upper[s, t]:e}" for s, t in np.argwhere(upper)).encode(),
        "\n".join(",".join(map(str, row)) for row in Q).encode(),
        str(Q).encode(),
        packed.getvalue(),
    ]


@pytest.mark.filterwarnings("ignore:.*vertices count from 0")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("text", COLORINGS)
def test_every_layout_of_a_coloring(text, encoding, file):
    path = file(text.replace("\n", "\r\n").encode(encoding))
    verdict = m.check_coloring(G, m.read_coloring(path, 5))
    assert (verdict.proper, verdict.sum, verdict.colors) == (True, 9, 3)


@pytest.mark.parametrize(
    ("text", "n", "expected"),
    [
        ("1 1\n3 2\n", 3, [1, None, 2]),
        ("0 1 0", 3, [0, 1, 0]),
        ("1 2", 2, [1, 2]),
        ("1 1\n2 1\n", 2, [1, 1]),
        ("1", 1, [1]),
        ("1 2", 1, [2]),
        ("", 0, []),
    ],
)
def test_short_files(text, n, expected, file):
    assert m.read_coloring(file(text), n) == expected


@pytest.mark.parametrize(
    ("text", "n", "cause"),
    [
        ("", 3, "empty"),
        ("2\n1\n2\n1\n", 3, "ambiguous: 4 numbers for 3"),
        ("1 2", 3, "ambiguous"),
        ("10", 1, "ambiguous"),
        ("1 1", 1, "ambiguous"),
        ("1 0\n0 1\n", 2, "ambiguous"),
        ("1 1\n1 2\n", 3, "line 2: ambiguous: vertex 1"),
        ("1 1\n4 2\n", 3, "line 2: vertex 4 is out of range"),
        ("1 1\n2\n3 1\n", 3, "line 2: expected"),
        ("1\nred\n", 3, "line 2: 'red'"),
        ("1\n-1\n", 3, "line 2: '-1'"),
        ("1001010", 3, "7 characters"),
        ("1231", 3, "4 characters"),
        ("100 001 010 100 10", 5, "14 characters"),
        ("1 0 1\n0 1 0\n", 3, "6 characters"),
        ("1 0 0\n0 1\n0 0 1 0\n", 3, "9 characters"),
        ("[[1, 4], [2, 5], [3]]", 5, "classes of vertices"),
        ("1 4\n2 3\n", 4, "classes of vertices"),
        ("[1, [2], 1]", 3, "brackets"),
        ("[1, 2, 1", 3, "brackets"),
        ("vertex,color\n1\n2\n3\n", 3, "line 2: expected a vertex and its color"),
        ("vertex\n1\n2\n3\n", 3, "line 2: expected a vertex and its color"),
        ("vertex,color\n", 3, "only titles"),
        ("nan\n1\n2\n1\n", 4, "line 1: 'nan'"),
        ("1\n#N/A\n2\n", 3, "line 2: .*spreadsheet"),
        ("\x93NUMPY\x01\x00", 3, "neither text nor gzip"),
        ('{"coloring": [1, 2', 3, "damaged JSON"),
        ('{"colors": [1]}', 3, "'coloring'"),
        ('{"coloring": [1, "2"]}', 3, "vertex 2's color"),
        ('{"a":' * 100_000, 3, "damaged JSON"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_unclear_colorings_get_a_message(text, n, cause, file):
    with pytest.raises(m.InputError, match=f"input: .*{cause}"):
        m.read_coloring(file(text), n)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("2\n\n1\n", "2 colors for 3 vertices"),
        ('{"coloring": [2, 1], "sum": 4}', "says sum 4.* sum 3"),
    ],
)
def test_doubtful_colorings_get_a_warning(text, said, file):
    with pytest.warns(m.InputWarning, match=said):
        assert m.read_coloring(file(text), 3) == [2, 1]


def test_entries_that_count_from_1_get_a_warning(file):
    with pytest.warns(m.InputWarning, match="count from 0"):
        assert m.read_matrix(file("1 1 -5\n2 2 -5\n"), 2).size == 3


@pytest.mark.parametrize(
    "content", matrices(), ids=["qubo", "mqlib", "coo", "table", "print", "npy"]
)
def test_every_layout_of_a_matrix(content, file):
    forms = [content, gzip.compress(content)]
    if content.isascii():
        forms.append(content.decode().upper().replace("\n", "\r").encode("utf-16"))
    for form in forms:
        assert m.check_qubo(G, 3, 7, m.read_matrix(file(form), 15))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        ("p qubo 0 2 2 0\n0 0 1\n2 2 1\n", "line 3: an index"),
        ("2 1\n0 1 1\n", "line 2: an index"),
        ("0 0 nan\n", "line 1: 'nan'"),
        ("1 2 3 4\n1 2 3\n", "line 2: 3 numbers"),
        ("1 2 3 4\n", "not square"),
        ("-5 6\n", "not square"),
        ("-5 6 6\n6 -4 6\n", "not square"),
        ("# vartype=SPIN\n0 0 1\n", "spins"),
        ("%%MatrixMarket matrix coordinate real general\n3 3 1\n1 1 -5\n", "Matrix Market"),
        ("0 2 0\n2 0 2\n0 2 0\n", "ambiguous"),
        (b"\x93NUMPY\x01\x00\x05", "damaged .npy"),
    ],
)
def test_bad_matrices_get_a_message(content, cause, file):
    with pytest.raises(m.InputError, match=f"input: .*{cause}"):
        m.read_matrix(file(content), 3)


def mutated(content, rng):
    pieces = [b"", b"\n", b" ", b",", b"0", b"1", b"-", b"e", b"p", b"{", b"[", b"1e999", b"99999"]
    content = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        content[at : at + rng.choice([0, 1, 2, 9, 999])] = rng.choice([*pieces, rng.randbytes(2)])
    return bytes(content)


GRAPHS = [
    (ROOT / "instances/figure1.col").read_bytes(),
    gzip.compress(b"p edge 2 1\ne 1 2\n", mtime=0),
    "3 2\n0 1\n1 2\n".encode("utf-16"),
    b"from,to\n1,2\n2,3\n",
    b',from,to,note\n0,1,2,"a, b"\n1,2,3,\n',
    b"[[1, 2], [2, 3]]",
    b"%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 1\n",
    b"11\np edge 3 2\n\x00\x80\x40",
]


@pytest.mark.parametrize(
    ("samples", "use"),
    [
        (GRAPHS, m.read_graph),
        (
            [t.encode() for t in COLORINGS],
            lambda path: m.check_coloring(G, m.read_coloring(path, 5)),
        ),
        (matrices(), lambda path: m.check_qubo(G, 3, 7, m.read_matrix(path, 15))),
    ],
    ids=["graphs", "colorings", "matrices"],
)
def test_damaged_files_give_a_result_or_the_documented_error(samples, use, file):
    rng, refusals = random.Random(0), 0
    for _ in range(1000):
        try:
            with warnings.catch_warnings(action="ignore"):
                use(file(mutated(rng.choice(samples), rng)))
        except m.InputError:
            refusals += 1
    assert 0 < refusals < 1000
