"""Tables of a coloring with a known truth, as pandas saves them."""

import random
from typing import NamedTuple

from packages import need

pd = need("pandas")

TOPS = ["", "", "", "# a coloring\n", "Exam slots\n", "sep={separator}\n"]


class Table(NamedTuple):
    text: str
    coloring: list[int]
    shape: str
    top: str
    stand_in: list[int] | None = None  # numbers that match the colors one to one
    title: str = ""  # of the colors


def shapes(frame, vertex, color):
    """For each name, how to make the table, and whether its index is saved."""
    pair = frame[[vertex, color]]
    groups = frame.groupby(vertex, sort=False)
    return {
        "pairs": (lambda: pair, False),
        "pairs and an index": (lambda: pair, True),
        "pairs and a note": (lambda: frame[[vertex, color, "run"]], False),
        "series": (lambda: pair.set_index(vertex)[color], True),
        "unnamed index": (lambda: pair.set_index(vertex)[color].rename_axis(None), True),
        "first": (lambda: groups[color].first(), True),
        "agg": (lambda: groups.agg({color: ["first"]}), True),
        "agg, unnamed index": (lambda: groups.agg({color: ["min"]}).rename_axis(None), True),
        "agg, reset": (lambda: groups.agg({color: ["max"]}).reset_index(), False),
        "pivot": (lambda: frame.pivot(index=vertex, columns="run", values=color), True),
        "pivot of a list": (lambda: frame.pivot(index=vertex, columns="run", values=[color]), True),
    }


def random_table(seed):
    rng = random.Random(seed)
    n = rng.choice([3, 4, 6, 12, 30])
    coloring = [rng.randint(1, 3) for _ in range(n)]
    vertex = rng.choice(["vertex", "node", "id", "exam", "course"])
    color = rng.choice(["color", "slot"])
    base = rng.choice([0, 1])
    frame = pd.DataFrame({vertex: range(base, base + n), color: coloring, "run": "a"})
    if rng.random() < 0.5:
        frame = frame.iloc[rng.sample(range(n), n)]
    shape, (make, index) = rng.choice(list(shapes(frame, vertex, color).items()))
    separator = rng.choice(",,;\t")
    text = make().to_csv(sep=separator, index=index, quoting=rng.choice([0, 0, 1, 2]))
    top = rng.choice(TOPS).format(separator=separator)
    return Table(top + text, coloring, shape, top)


SPELLINGS = {  # of the colors 1, 2 and 3
    "hex codes": ["#ff0000", "#00AA00", "#1f77b4"],
    "short hex codes": ["#f00", "#0a0", "#00f"],
    "names": ["red", "green", "cyan"],
    "names of matplotlib": ["tab:blue", "tab:orange", "tab:green"],
    "other names": ["rot", "gelb", "blau"],
    "empty cells": [None] * 3,
}


def table_without_numbers(seed):
    """A table whose colors are no numbers, beside columns of numbers that are no colors."""
    rng = random.Random(seed)
    n = rng.choice([3, 4, 6, 12, 30])
    coloring = [rng.randint(1, 3) for _ in range(n)]
    spelling = rng.choice(list(SPELLINGS))
    base = rng.choice([0, 1])
    columns = {rng.choice(["vertex", "node", "id", "exam"]): range(base, base + n)}
    for title in rng.sample(["degree", "weight", "x", "rank"], rng.choice([0, 1, 1, 1, 2])):
        columns[title] = [rng.randint(1, n) for _ in range(n)]
    color = rng.choice(["color", "Colour", "assigned_color", "fillcolor", "slot"])
    if len(columns) == 1 or "degree" in columns:  # then the numbers alone give it away
        color = rng.choice([color, "Farbe", "result"])
    frame = pd.DataFrame(columns)
    place = rng.choice([len(columns), rng.randint(0, len(columns))])
    frame.insert(place, color, [SPELLINGS[spelling][p - 1] for p in coloring])
    if rng.random() < 0.5:
        frame = frame.iloc[rng.sample(range(n), n)]
    separator = rng.choice(",,;\t ")
    index = rng.random() < 0.3
    text = frame.to_csv(sep=separator, index=index, quoting=rng.choice([0, 0, 1, 2]))
    top = rng.choice(TOPS).format(separator=separator)
    stand_in = None
    for numbers in filter(None, map(columns.get, ["x", "rank"])):
        pairs = set(zip(numbers, coloring, strict=True))
        if len(pairs) == len(set(numbers)) == len(set(coloring)) and spelling != "empty cells":
            stand_in = numbers
    return Table(top + text, coloring, spelling, top, stand_in, color)


def table_with_numbers_and_paint(seed):
    """A table that has its colors twice: as numbers under any title, and as hex codes."""
    rng = random.Random(seed)
    n = rng.choice([4, 6, 12, 30])
    coloring = [rng.randint(1, 3) for _ in range(n)]
    paint = SPELLINGS[rng.choice(["hex codes", "short hex codes"])]
    color = rng.choice(["color", "Colour", "node_color", "fillcolor"])
    frame = pd.DataFrame({rng.choice(["vertex", "node", "id"]): range(1, n + 1)})
    frame[rng.choice(["value", "number", "k", "group"])] = coloring
    frame[color] = [paint[p - 1] for p in coloring]
    frame = frame.iloc[rng.sample(range(n), n)]
    text = frame.to_csv(sep=rng.choice(",;\t "), index=False, quoting=rng.choice([0, 1, 2]))
    return Table(text, coloring, "numbers and paint", "", coloring, color)
