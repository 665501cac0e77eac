"""Write a graph as DIMACS text, in each of the forms that published files have.

The table under "The graph" in docs/replay.md states each form, by the same name.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

import msc_ubqp as m

COMMENTS = (
    "c",
    "c\tafter a tab",
    "c e 1 2",
    "c p edge 1 0",
    "c " + "-" * 90 + " e 1 2",  # a reader with a short buffer takes its end for a line
)


@dataclass(frozen=True)
class Form:
    """How a file differs from the clean one, which lists each edge once and has nothing else."""

    name: str
    header: str = "p edge {n} {M}"
    edge_line: str = "e {} {}"
    M_per_edge_line: float = 1
    forward: bool = True  # each edge is listed with its lower end first
    backward: bool = False  # and with its higher end first
    repeats: bool = False
    loops: bool = False
    fillers: tuple[str, ...] = ()  # lines that stand before, among and after the others
    weights: bool = False
    newline: str = "\n"
    last_newline: bool = True


CLEAN = Form("clean")
FORMS = [
    Form("comments", fillers=COMMENTS),
    Form("Latin-1", fillers=("c café",)),
    Form("blank lines", fillers=("",)),
    Form("CRLF", newline="\r\n"),
    Form("no last newline", last_newline=False),
    Form("padding", header="p\tedge  {n}     {M}\t", edge_line="e {:5}\t{} "),
    Form("p col", header="p col {n} {M}"),
    Form("p edges", header="p edges {n} {M}"),
    Form("M too high", M_per_edge_line=2),
    Form("higher end first", forward=False, backward=True),
    Form("both ways", backward=True),
    Form("M too low", backward=True, M_per_edge_line=0.5),
    Form("repeats", repeats=True),
    Form("self-loops", loops=True),
    Form("vertex weights", weights=True),
]
MIXED = Form(
    "many forms at once",
    header="p col  {n}  {M}\t",
    edge_line="e {:4} {:4}",
    backward=True,
    repeats=True,
    loops=True,
    fillers=(*COMMENTS, "c café", ""),
    weights=True,
    newline="\r\n",
    last_newline=False,
)


def listed_edges(G: m.Graph, form: Form) -> m.Integers:
    """The two vertices of each line `e`."""
    parts = []
    if form.forward:
        parts.append(G.edges)
    if form.backward:
        parts.append(G.edges[:, ::-1])
    if form.loops:
        looped = np.minimum([1, 2, 2, G.n], G.n)  # one of the loops is listed twice
        parts.append(np.column_stack([looped, looped]))
    listed = np.vstack(parts)
    if form.repeats:
        listed = np.vstack([listed, listed[::3]])
        order = np.random.default_rng(0).permutation(len(listed))
    else:
        order = np.argsort(listed[:, 0], kind="stable")  # by the first vertex
    return listed[order]


@lru_cache(maxsize=1)  # the far corners share one large file
def dimacs_file(G: m.Graph, form: Form) -> bytes:
    """The content of a file for G.

    >>> dimacs_file(m.Graph(2, [(1, 2)]), Form("both ways", backward=True))
    b'p edge 2 2\\ne 1 2\\ne 2 1\\n'
    """
    i, j = listed_edges(G, form).T.tolist()
    edge_lines = list(map(form.edge_line.format, i, j))
    header = form.header.format(n=G.n, M=int(len(edge_lines) * form.M_per_edge_line))
    half = len(edge_lines) // 2
    body = [*edge_lines[:half], *form.fillers, *edge_lines[half:]]
    if form.weights:
        vertices = range(1, G.n + 1)
        before = [f"v {i} {1 + i % 7}" for i in vertices]
        after = [f"n {i} {i % 7 - 3}" for i in vertices]
        body = before + body + after
    lines = [*form.fillers, header, *form.fillers, *body, *form.fillers]
    text = form.newline.join(lines)
    if form.last_newline:
        text += form.newline
    return text.encode("latin-1")
