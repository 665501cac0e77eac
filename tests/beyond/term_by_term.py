"""`check_qubo` as a plain loop over the terms. The module does the same on arrays."""

from collections import Counter

from msc_ubqp import Comparison, Difference, qubo_terms, variable


def compared(G, k, S, entries):
    """The comparison of {(s, t): value}, which has the right size, with Q."""
    theirs = {}
    for (s, t), value in entries.items():
        term = min(s, t), max(s, t)
        theirs[term] = theirs.get(term, 0) + value
    wrong = []
    ratios = {"diagonal": set(), "same vertex": set(), "edge": set()}
    for s, t, expected in qubo_terms(G, k, S):
        found = theirs.pop((s, t), 0.0)
        kind = "diagonal" if s == t else "same vertex" if s // k == t // k else "edge"
        if expected:
            ratios[kind].add(found / expected)
        if found != expected:
            wrong.append((s, t, kind, float(expected), found))
    wrong += [(s, t, "should be zero", 0.0, found) for (s, t), found in theirs.items() if found]
    counts = dict.fromkeys([*ratios, "should be zero"], 0) | Counter(term[2] for term in wrong)
    factors = {kind: min(seen) for kind, seen in ratios.items() if len(seen) == 1 and seen != {1}}
    differences = [
        Difference(kind, variable(s, k), variable(t, k), expected, found)
        for s, t, kind, expected, found in sorted(wrong)[:10]
    ]
    return Comparison(not wrong, G.n * k, G.n * k, counts, factors, differences)
