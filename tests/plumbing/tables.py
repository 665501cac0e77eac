"""Edge tables with a known truth, in many layouts."""

import itertools
import random
from typing import NamedTuple

NAMED_ENDS = [("source", "target"), ("From", "To"), ("u", "v"), ("from_id", "to_id")]
OTHER_ENDS = [("a", "b"), ("V1", "V2"), ("exam", "other")]
CAPTIONS = ["Exam conflicts", "Edges of 2024", "Table 1: the network", "Edges from to", "Graph"]
COMMENTS = ["# an export", "% made by hand", "c a graph", "# edge u v", "# list from to"]


class Table(NamedTuple):
    text: str
    edges: list[list[int]]  # sorted, and numbered from 1
    nonzero: list[list[int]]  # those that --drop-zeros keeps
    traits: dict[str, object]


def random_edges(rng):
    """Edges that leave out no vertex."""
    n = rng.choice([3, 4, 6, 12, 30])
    edges = {(rng.randint(1, j - 1), j) for j in range(2, n + 1)}
    pairs = list(itertools.combinations(range(1, n + 1), 2))
    edges |= set(rng.sample(pairs, rng.randint(0, min(len(pairs), 2 * n))))
    return sorted(edges) if rng.random() < 0.5 else rng.sample(sorted(edges), len(edges))


def weights_for(edges, kind, rng):
    values = {
        "small": ["1", "2", "3", "0"],
        "large": ["17", "250", "31", "8", "0"],
        "points": ["0.5", "1.25", "0.0"],
        "commas": ["0,5", "1,25", "0,0"],
        "gaps": ["2", "0", "", "n/a"],
    }
    return [rng.choice(values[kind]) for _ in edges]


def random_table(seed):
    rng = random.Random(seed)
    traits = {
        "separator": rng.choice([",", ",", ";", "\t", " ", ", "]),
        "ends": rng.choice(NAMED_ENDS * 2 + OTHER_ENDS),
        "titles": rng.choice(["row"] * 5 + ["comment", "none"]),
        "first": rng.choice([None, None, None, "id", "", "edge", "year", "note"]),
        "weights": rng.choice([None, None, "small", "large", "points", "commas", "gaps"]),
        "note": rng.random() < 0.3,
        "quotes": rng.choice([None, None, "text", "all"]),
        "above": rng.choice([None, None, "caption", "padded", "comment", "sep", "sep and caption"]),
        "below": rng.choice([None, None, None, "units", "one unit", "numbered unit", "comment"]),
        "last": rng.choice([None] * 6 + ["comment", "remark", "separator"]),
    }
    edges = random_edges(rng)
    base, first_id = rng.choice([0, 1]), rng.choice([0, 1, 7, 101])
    columns = []  # each has a title, a unit, and its values
    if traits["first"] is not None:
        values = range(first_id, first_id + len(edges))
        if traits["first"] in ("year", "note"):
            choices = [2020, 2021] if traits["first"] == "year" else ["road", "rail"]
            values = rng.choices(choices, k=len(edges))
        columns.append((traits["first"], "" if traits["first"] == "" else "no", values))
    for side, title in enumerate(traits["ends"]):
        columns.append((title, "no", [edge[side] - 1 + base for edge in edges]))
    weights = ["1"] * len(edges)
    if traits["weights"]:
        weights = weights_for(edges, traits["weights"], rng)
        columns.append((rng.choice(["weight", "cost"]), "km", weights))
    if traits["note"]:
        columns.append(("remark", "text", rng.choices(["hall", "a, b", "room 2"], k=len(edges))))
    nonzero = [e for e, w in zip(edges, weights, strict=True) if w not in ("0", "0.0", "0,0")]
    text = laid_out(columns, traits, rng)
    return Table(text, sorted(map(list, edges)), sorted(map(list, nonzero)), traits)


def laid_out(columns, traits, rng):
    separator = traits["separator"]

    def quoted(cell):
        is_text = traits["quotes"] == "text" and cell[:1].isalpha()
        needs_quotes = separator[0] in cell or (separator == " " and not cell)
        return f'"{cell}"' if is_text or needs_quotes or traits["quotes"] == "all" else cell

    def line(cells):
        return separator.join(quoted(str(cell)) for cell in cells)

    titles, units, values = zip(*columns, strict=True)
    padding = [""] * (len(titles) - 1)
    caption = rng.choice(CAPTIONS)
    above = {
        "caption": [caption],
        "padded": [line([caption, *padding]), line(["", *padding])],
        "comment": [rng.choice(COMMENTS)],
        "sep": [f"sep={separator[0]}"],
        "sep and caption": [f"sep={separator[0]}", line([caption, *padding])],
    }
    heading = {"row": [line(titles)], "comment": ["# " + separator.join(titles)]}
    below = {
        "units": [line(units)],
        "one unit": [line([*padding, "sum"])],
        "numbered unit": [line([*units[:-1], "1000 km" if units[-1] != "no" else "no"])],
        "comment": [rng.choice(COMMENTS)],
    }
    rows = [line(cells) for cells in zip(*values, strict=True)]
    if traits["last"] == "comment":
        rows.append("# the end, at last")
    if traits["last"] == "remark":
        rows[-1] += " # checked, twice"
    if traits["last"] == "separator":
        rows = [row + separator for row in rows]
    top = above.get(traits["above"], []) + heading.get(traits["titles"], [])
    return "\n".join(top + below.get(traits["below"], []) + rows) + "\n"
