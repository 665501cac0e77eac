"""Test vectors for the forms of published DIMACS files, which docs/replay.md lists.

Each text is the same graph: the path 1-2-3, and the isolated vertex 4. vector_traps.py has
the other forms: CRLF, both ways, higher end first, and no last newline.
"""

from collections.abc import Iterator

from vector_cases import Case, case, negative

MISTAKES = {
    "self-loop-kept": "A line `e u u` is kept as an edge, so no coloring is proper.",
    "repeated-edge-kept": "An edge that is listed twice in one direction is kept twice.",
    "only-M-edges-read": "The reader stops after as many lines `e` as the line `p` states.",
}
PATH = {"n": 4, "edges": [[1, 2], [2, 3]]}
LONG_COMMENT = "c " + "-" * 90 + " e 1 4"


def path(name: str, text: str) -> Case:
    return case("read", name, {"text": text}, PATH)


def cases() -> Iterator[Case]:
    comments = f"c\nc\tp edge 9 9\np edge 4 2\nc e 3 4\ne 1 2\n{LONG_COMMENT}\ne 2 3\nc\n"
    yield path("comments", comments)
    yield path("latin-1", "c café\np edge 4 2\ne 1 2\ne 2 3\n") | {"encoding": "latin-1"}
    yield path("blank-lines", "\n\np edge 4 2\n\ne 1 2\n\ne 2 3\n\n")
    yield path("padding", "p\tedge  4     2\t\ne    1    2 \ne\t2\t3\n")
    yield path("p-col", "p col 4 2\ne 1 2\ne 2 3\n")
    yield path("p-edges", "p edges 4 2\ne 1 2\ne 2 3\n")
    yield path("M-too-high", "p edge 4 4\ne 1 2\ne 2 3\n")
    yield path("vertex-weights", "p edge 4 2\nv 1 3\nv 2 4\ne 1 2\ne 2 3\nn 3 -7\nn 4 1\n")

    too_low = path("", "p edge 4 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n")
    yield negative(too_low, "only-M-edges-read", PATH | {"edges": [[1, 2]]})
    repeats = path("", "p edge 4 3\ne 2 3\ne 1 2\ne 2 3\n")
    yield negative(repeats, "repeated-edge-kept", PATH | {"edges": [[1, 2], [2, 3], [2, 3]]})
    loop = path("", "p edge 4 4\ne 1 2\ne 2 2\ne 2 2\ne 2 3\n")
    yield negative(loop, "self-loop-kept", PATH | {"edges": [[1, 2], [2, 2], [2, 3]]})
