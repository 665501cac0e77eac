"""Labelled answers and tables of edges with a known truth, in memory and saved.

Each generator takes a random stream and a folder, and gives a `Case`. Its `judge` takes the
module, so that the same cases can be put to another version.
"""

import itertools
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from packages import need

nx = need("networkx")
pd = need("pandas")


class Case(NamedTuple):
    kind: str
    judge: Callable
    truth: object
    has_one_reading: bool  # then the verdict must be right, and a warning is no excuse


class Labels(NamedTuple):
    name: str
    labels: list
    count: bool  # the labels' numbers give the true order, so the rows may be shuffled


def labels_for(rng, size):
    """Labels for things that stand in their true order."""
    base = rng.randint(0, 1)
    codes = rng.sample(range(100, 999), size)
    kinds = [
        Labels("numbers", list(range(1, size + 1)), True),
        Labels("digits", [str(base + u) for u in range(size)], True),
        Labels("v1", [f"v{base + u}" for u in range(size)], True),
        Labels("node 1", [f"node {base + u}" for u in range(size)], True),
        Labels("MA205", [f"MA{code}" for code in codes], False),
        Labels("rising names", [f"MA{code}" for code in sorted(codes)], False),
        Labels("mixed names", [f"{'MP'[u % 2]}A{code}" for u, code in enumerate(codes)], False),
        Labels("dates", [f"2020-{1 + code % 12}-{code // 12}" for code in codes], False),
        Labels("words", [f"k{chr(97 + u % 26)}{chr(97 + u // 26)}" for u in range(size)], False),
    ]
    return rng.choice(kinds)


def variable_labels(rng, n, k):
    bits = list(itertools.product(range(1, n + 1), range(1, k + 1)))
    kinds = [
        Labels("x11", [f"x{i}{p}" for i, p in bits], False),
        Labels("x_1_1", [f"x_{i}_{p}" for i, p in bits], False),
        labels_for(rng, n * k),
    ]
    return rng.choice(kinds)


def arranged(rng, labels):
    """The order in which a user might hand the things over, its name, and whether it is clear."""
    order = list(range(len(labels.labels)))
    if labels.name == "words" or rng.random() < 0.5:  # shuffled words would leave no trace
        return order, f"{labels.name} in order", True
    rng.shuffle(order)
    if not labels.count and shows_no_disorder([labels.labels[at] for at in order]):
        return sorted(order), f"{labels.name} in order", True
    return order, f"{labels.name} shuffled", labels.count


def shows_no_disorder(labels):
    """Names whose numbers rise give no sign that they were sorted."""
    numbers = [
        [int(n) for n in "".join(c if c.isdigit() else " " for c in s).split()] for s in labels
    ]
    return numbers == sorted(numbers)


def colored_graph(rng, k=None):
    """n, edges from 1, k, and a coloring that uses color 1."""
    n = rng.randint(3, 7)
    k = k or rng.randint(2, 4)
    c = [1] + [rng.randint(1, k) for _ in range(n - 1)]
    rng.shuffle(c)
    others = [pair for pair in itertools.combinations(range(1, n), 2) if rng.random() < 0.4]
    return n, [*others, (rng.randrange(1, n), n)], k, c


def truth_of(edges, c):
    return sorted((i, j) for i, j in edges if c[i - 1] == c[j - 1]), sum(c), []


def facts(verdict):
    return verdict.conflicts, verdict.sum, verdict.missing + verdict.multicolored


def network_of(nodes, edges):
    network = nx.empty_graph(nodes)
    network.add_edges_from((nodes[i - 1], nodes[j - 1]) for i, j in edges)
    return network


def answer_case(rng, folder, kind, table, edges, c, is_clear, index=True):
    """A table of bits, judged in memory or from the file that pandas writes."""
    if rng.random() < 0.5:
        return Case(kind, lambda m: facts(m.check_bits(edges, table)), truth_of(edges, c), is_clear)
    path = folder / "answer.csv"
    saved = table.to_frame().T if table.ndim == 1 else table
    saved.to_csv(path, index=index, sep=rng.choice(",;\t"))

    def judge(m):
        return facts(m.check_coloring(edges, m.read_coloring(path, len(c))))

    return Case(f"{kind}, saved, index {index}", judge, truth_of(edges, c), is_clear)


def colors_by_vertex(rng, folder):
    n, edges, _, c = colored_graph(rng)
    labels = labels_for(rng, n)
    order, how, is_clear = arranged(rng, labels)
    graphs = {
        "edges": edges,
        "nodes from 0": network_of(range(n), edges),
        "letters": network_of("abcdefg"[:n], edges),
        "its labels": network_of(labels.labels, edges),
    }
    name = rng.choice(list(graphs))
    if (name, labels.name) == ("nodes from 0", "numbers"):
        is_clear = False  # there is no node n
    series = pd.Series(c, labels.labels).iloc[order]

    def judge(m):
        return facts(m.check_coloring(graphs[name], series))

    return Case(f"Series on {name}: {how}", judge, truth_of(edges, c), is_clear)


def keys_on_shuffled_digits(rng, folder):
    n, edges, _, c = colored_graph(rng)
    nodes = [str(node) for node in rng.sample(range(1, n + 1), n)]
    network = network_of(nodes, edges)
    meanings = {"nodes": nodes, "numbers of nodes": map(int, nodes), "vertices": range(1, n + 1)}
    meaning = rng.choice(list(meanings))
    answer = rng.choice([dict, pd.Series])(dict(zip(meanings[meaning], c, strict=True)))
    convert = rng.random() < 0.5

    def judge(m):
        return facts(m.check_coloring(m.as_graph(network) if convert else network, answer))

    kind = f"keys are {meaning}, as_graph {convert}"
    return Case(kind, judge, truth_of(edges, c), meaning == "nodes")


def one_hot_rows(rng, folder):
    n, edges, k, c = colored_graph(rng)
    labels = labels_for(rng, n)
    order, how, is_clear = arranged(rng, labels)
    frame = pd.DataFrame(np.eye(k, dtype=int)[np.subtract(c, 1)], labels.labels)
    frame = frame.add_prefix("s").iloc[order]
    return answer_case(rng, folder, f"rows {how}", frame, edges, c, is_clear)


def one_hot_columns(rng, folder):
    _, edges, _, c = colored_graph(rng)
    prefix = rng.choice([None, "c", "slot"])
    dummy_na = rng.random() < 0.5
    frame = pd.get_dummies(c, prefix, dummy_na=dummy_na, dtype=int)
    is_reversed = rng.random() < 0.3
    index = prefix is None or rng.random() < 0.5
    is_clear = max(c) == len(set(c)) > 1 and not is_reversed and not (dummy_na and prefix is None)
    kind = f"dummies, skips {max(c) > len(set(c))}, dummy_na {dummy_na}, reversed {is_reversed}"
    frame = frame.iloc[:, ::-1] if is_reversed else frame
    return answer_case(rng, folder, kind, frame, edges, c, is_clear, index)


def flat_bits(rng, folder):
    n, edges, k, c = colored_graph(rng, rng.choice([2, 3, 10]))
    labels = variable_labels(rng, n, k)
    order, how, is_clear = arranged(rng, labels)
    bits = pd.Series(np.eye(k, dtype=int)[np.subtract(c, 1)].ravel(), labels.labels).iloc[order]
    are_plain_titles = labels.name not in ("numbers", "digits", "node 1", "dates")
    index = not are_plain_titles or "shuffled" in how or rng.random() < 0.5
    return answer_case(rng, folder, f"bits {how}", bits, edges, c, is_clear, index)


def stacked_frame(rng, folder):
    n, edges, k, c = colored_graph(rng)
    labels = labels_for(rng, n)
    order, how, is_clear = arranged(rng, labels)
    frame = pd.DataFrame(np.eye(k, dtype=int)[np.subtract(c, 1)], labels.labels)
    bits = frame.iloc[order].stack()

    def judge(m):
        return facts(m.check_bits(edges, bits))

    return Case(f"stack of {how}", judge, truth_of(edges, c), order == sorted(order))


def labelled_q(rng, folder):
    n, edges, k, _ = colored_graph(rng, rng.choice([2, 3, 10]))
    S = 6
    adjacency = nx.to_numpy_array(network_of(range(n), edges))
    block = np.diag(np.arange(1, k + 1) - 2 * S) + S
    Q = np.kron(np.eye(n), block) + np.kron(adjacency, np.eye(k) * S / 2)
    labels = variable_labels(rng, n, k)
    order, how, is_clear = arranged(rng, labels)
    frame = pd.DataFrame(Q, labels.labels, labels.labels).iloc[order, order]
    if rng.random() < 0.5:
        return Case(f"Q {how}", lambda m: m.check_qubo(edges, k, S, frame).equal, True, is_clear)
    frame.to_csv(folder / "q.csv")

    def judge(m):
        return m.check_qubo(edges, k, S, m.read_matrix(folder / "q.csv", n * k)).equal

    return Case(f"Q {how}, saved", judge, True, is_clear)


def edge_table(rng, folder):
    n, edges, _, _ = colored_graph(rng)
    ends = rng.choice(["source target", "from to", "src dst", "u v", "node1 node2", "a b"]).split()
    frame = pd.DataFrame(edges, columns=ends)
    others = {"id": range(100, 100 + len(edges)), "time": 1700, "weight": 2.5, "type": "road"}
    for title in rng.sample(list(others), rng.randint(0, 3)):
        frame.insert(rng.randint(0, frame.shape[1]), title, others[title])
    separator = rng.choice(",;\t ")
    index = separator != " " and rng.random() < 0.5
    frame.to_csv(folder / "edges.csv", index=index, sep=separator)

    def judge(m):
        G = m.read_graph(folder / "edges.csv")
        return G.n, G.edges.tolist()

    is_named = ends != ["a", "b"]
    kind = f"edges under {'named ends' if is_named else 'a, b'}, spaces {separator == ' '}"
    return Case(kind, judge, (n, sorted(map(list, edges))), is_named)


GENERATORS = [
    colors_by_vertex,
    keys_on_shuffled_digits,
    one_hot_rows,
    one_hot_columns,
    flat_bits,
    stacked_frame,
    labelled_q,
    edge_table,
]
