"""Write instances/vectors.json: the oracle's answers, as data that needs no Python.

Usage: python tests/conformance/make_vectors.py

An id never changes its meaning, and a case is never removed. The `wrong` value of a
negative case is worked out from the description of its mistake.
"""

import json

import vector_cases as small
import vector_descent as descent
import vector_greedy as greedy
import vector_reading as reading
import vector_scale as scale
import vector_shortcuts as shortcuts
import vector_traps as traps
from vector_cases import INSTANCES, Case

CONVENTIONS = {
    "numbering": "Vertices and colors count from 1. x_ip is at index (i-1)*k + (p-1) of x.",
    "graphs": "An edge may be listed more than once, in either direction, and counts once.",
    "cases": "Compute `expected` from `input`, as the entry named by `type` says below.",
    "negative": "A case with `mistake` also has `wrong`: what that mistake gives instead.",
    "qubo": "The symmetric matrix Q and the constant m.",
    "energy": "xQx, and total = xQx + m = color sum + penalties.",
    "encode": "The bits of a coloring.",
    "tournament": "The row that wins, i or j. Rows count from 0.",
    "crossover": "Both children of a cut after r blocks, before repair.",
    "repair": "Head vertices (1..r) whose color is also in the tail take the missing colors:"
    " the first takes the lowest, and so on until either kind runs out.",
    "mutation": "The individual after the blocks of vertices i and j are offered a swap.",
    "minimum": "The least xQx over all bits, and every minimizer in lexicographic order.",
    "chromatic_sum": "The least sum, and the fewest colors that reach it."
    " `witness` is one best coloring; yours may differ.",
    "check": "Whether a coloring is proper, and its sum.",
    "fitness": "xQx of a coloring. It needs 64-bit integers or doubles.",
    "swaps": "The coloring and its xQx after each [i, j] in turn is offered a swap.",
    "generation": "The next population, in order, and its fitness. Rows count from 0. Each couple"
    " has a tournament [i, j] for its `first` and `second` parent, and a cut r; r = n copies the"
    " parents. The children are each couple's C1, then each couple's C2. Each is repaired and then"
    " offered its own list of `swaps`. Rank the children and then the old population by fitness,"
    " the earlier first in a tie. Move the best proper one, if any, to the front, drop later"
    " duplicates, and keep as many as there were, starting again from the front if too few remain.",
    "descent": "sums[t] is what the GA gives for k - t colors: a proper sum, or null. Expect the"
    " values of k that are run, and the best sum.",
    "read": "The number of vertices and the distinct edges, sorted, in the text of a DIMACS file.",
    "exact_only": "Only an exact solver must pass the types minimum and chromatic_sum. A heuristic"
    " may give a higher value, but never a lower one.",
    "wide": "The graph `wide` joins i and j where j - i is 1, 64 or 256.",
    "start": "The first k of the descent, its S, and T_max, the generations for each k. Give each"
    " vertex the first color that its neighbors lack, from the highest degree down and the lower"
    " vertex first in a tie. If that takes g colors, k = g + g/6 + 2. S = k*k/12, and at least 3."
    " T_max = 10*n, kept from 120 to 800. Divisions round down.",
    "rising": "A descent from the k of `start`. `sums` lists [k, sum] for each k at which the GA"
    " finds a proper coloring. Until the first success, k rises by k/3, rounded down, but a failure"
    " at k >= n is the end. Then k falls by 1 until a run fails or the next k has failed before."
    " Expect the values of k that are run, and the best sum or null.",
    "answer": "A descent from a given k, with our rule for S. results[t] is the result of the run"
    " with k - t colors: a proper coloring, or null. Expect the values of k that are run, and the"
    " answer: the result with the least sum, and that of the earlier run in a tie.",
    "encoding": "The file of a `read` case is its text in UTF-8, or in the case's `encoding`."
    " docs/replay.md lists the forms that a DIMACS file may have.",
}


def document() -> str:
    """The JSON text, with one graph or case on each line."""

    def block(entries: Case) -> str:
        return ",\n".join(f"  {json.dumps(key)}: {json.dumps(entries[key])}" for key in entries)

    cases = [*small.qubo_cases(), *small.energy_cases(), *small.operator_cases()]
    cases += [*small.answer_cases(), *traps.cases(), *scale.cases(), *descent.cases()]
    cases += [*greedy.cases(), *shortcuts.cases(), *reading.cases()]
    mistakes = small.MISTAKES | traps.MISTAKES | scale.MISTAKES | descent.MISTAKES
    parts: Case = {
        "conventions": CONVENTIONS,
        "mistakes": mistakes | greedy.MISTAKES | shortcuts.MISTAKES | reading.MISTAKES,
        "graphs": small.GRAPHS | traps.GRAPHS | greedy.GRAPHS,
    }
    head = "".join(f' "{name}": {{\n{block(part)}\n }},\n' for name, part in parts.items())
    body = ",\n".join(f"  {json.dumps(one)}" for one in cases)
    return f'{{\n "format": 1,\n{head} "cases": [\n{body}\n ]\n}}\n'


if __name__ == "__main__":
    (INSTANCES / "vectors.json").write_text(document(), newline="\n")
