"""Draw the figures of docs/paper.md, from the values that Part I computes.

Usage: python docs/scripts/figures.py

Each figure lies on its own light card, so it reads the same on light and dark pages.
"""

from collections.abc import Iterator

import numpy as np

import msc_ubqp as m
from common import ROOT

INK, FAINT, MARK = "#1f2328", "#8c959f", "#b3261e"
FILLS = {1: "#a6d4f2", 2: "#fbd38d", 3: "#a8e0c2"}


def text(x: float, y: float, content: object, size: int = 15, more: str = "") -> str:
    return f'<text x="{x}" y="{y}" dy=".35em" font-size="{size}" {more}>{content}</text>'


def label(x: float, y: float, content: object, size: int = 15) -> str:
    return text(x, y, content, size, 'text-anchor="start"')


def box(x: float, y: float, width: float, height: float, fill: str, stroke: str = "none") -> str:
    size = f'width="{width}" height="{height}" stroke-width="{3 if stroke == MARK else 1}"'
    return f'<rect x="{x}" y="{y}" {size} fill="{fill}" stroke="{stroke}"/>'


def line(x1: float, y1: float, x2: float, y2: float, more: str = "") -> str:
    return f'<path d="M{x1} {y1}L{x2} {y2}" stroke="{INK}" stroke-width="1.5" {more}/>'


def card(title: str, width: int, height: int, parts: Iterator[str]) -> str:
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}"'
        f' font-family="sans-serif" text-anchor="middle" fill="{INK}">'
    )
    paper = box(0.5, 0.5, width - 1, height - 1, "#fcfcfa", FAINT)
    return "\n".join([head, f"<title>{title}</title>", paper, *parts, "</svg>\n"])


def colorings() -> Iterator[str]:
    G, xa, xb = m.example()
    places = np.array([(0, 130), (100, 130), (200, 130), (150, 30), (50, 30)])
    for left, name, x in (60, "a", xa), (380, "b", xb):
        at, c = places + (left, 25), m.decode(x, 3)
        yield from (line(*at[u], *at[v]) for u, v in G.ends.T)
        for i, ((cx, cy), p) in enumerate(zip(at, c, strict=True), start=1):
            yield f'<circle cx="{cx}" cy="{cy}" r="19" fill="{FILLS[p]}" stroke="{INK}"/>'
            yield text(cx, cy, p, 18, 'font-weight="bold"')
            yield text(cx, cy + (32 if cy > 100 else -32), f"vertex {i}", 12)
        yield text(left + 100, 222, " ".join("".join(map(str, row)) for row in x.reshape(-1, 3)))
        yield text(left + 100, 246, f"({name}) sum {c.sum()}, xᵀQx = {m.energy(G, 3, 6, x)}")


def matrix() -> Iterator[str]:
    G, cell, corner = m.example()[0], 28, 52
    Q, _ = m.qubo_matrix(G, 3, 6)
    for (s, t), value in np.ndenumerate(Q):
        kind = 1 if s == t else 2 if s // 3 == t // 3 else 3
        x, y = corner + t * cell, corner + s * cell
        if value:
            yield box(x, y, cell, cell, FILLS[kind])
        yield text(x + cell / 2, y + cell / 2, f"{value:g}" if value else "·", 13)
    for s in range(15):
        name, middle = "{},{}".format(*m.variable(s, 3)), corner + (s + 0.5) * cell
        yield from (text(middle, corner - 14, name, 11), text(corner - 18, middle, name, 11))
    yield text(corner - 18, corner - 14, "i,p", 11)
    for at in range(corner, corner + 16 * cell, 3 * cell):
        yield from (
            line(corner, at, corner + 15 * cell, at),
            line(at, corner, at, corner + 15 * cell),
        )
    legend = (
        ("p − S", "objective and one-color term"),
        ("S", "two colors of one vertex"),
        ("S/2", "one color at both ends of an edge"),
    )
    for kind, (value_of, meaning) in enumerate(legend, start=1):
        yield box(495, 60 * kind + 60, 22, 22, FILLS[kind], FAINT)
        yield from (label(526, 60 * kind + 71, value_of), label(526, 60 * kind + 92, meaning, 12))
    yield label(495, 70, "k = 3, S = 6, m = 30")


def operators() -> Iterator[str]:
    f = m.dense_fitness(m.example()[0], 3, 6)
    P, r = np.array([[1, 1, 3, 3, 2], [2, 1, 2, 3, 3], [1, 3, 3, 1, 2]]), np.array([3])
    winner = m.tournament(P, f(P), np.array([1]), np.array([2]))
    child, _ = m.crossover(winner, P[2:], r)
    repaired = m.repair(child, r, 3)
    mutant = m.mutate(m.example()[0], repaired, np.array([1]), np.array([2]))
    steps = (
        ("Tournament: the lower xᵀQx wins", [("loser", P[:1], P[:1]), ("winner", winner, winner)]),
        ("Crossover after r = 3 blocks", [("mate", P[2:], P[2:]), ("child", child, winner)]),
        ("Our repair: the missing color 3 replaces a repeated one", [("child", repaired, child)]),
        ("Mutation: blocks 1 and 2 swap, as that is no worse", [("child", mutant, repaired)]),
    )
    y = 26
    for title, rows in steps:
        yield text(20, y, title, 15, 'text-anchor="start" font-weight="bold"')
        if "Crossover" in title:
            yield line(334, y + 12, 334, y + 90, 'stroke-dasharray="4 3"')
        for name, C, before in rows:
            y += 34
            yield from (label(36, y, name), label(510, y, f"xᵀQx = {f(C)[0]}"))
            for u, p in enumerate(C[0]):
                yield box(
                    100 + 80 * u, y - 13, 68, 26, FILLS[p], FAINT if p == before[0, u] else MARK
                )
                yield text(134 + 80 * u, y, " ".join(map(str, m.encode([p], 3))))
        y += 44
    yield from (box(100, y - 9, 30, 18, "none", MARK), label(140, y, "a block that changed", 13))


def figures() -> dict[str, str]:
    return {
        "example.svg": card("Two colorings of Figure 1", 640, 270, colorings()),
        "matrix.svg": card("The blocks of Q", 750, 495, matrix()),
        "operators.svg": card("The four operators", 630, 432, operators()),
    }


if __name__ == "__main__":
    for file, content in figures().items():
        (ROOT / "docs/figures" / file).write_text(content, "utf-8")
