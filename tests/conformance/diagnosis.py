"""Say where a port's population differs from ours, and what we can tell about the cause.

Rows count from 0 and vertices from 1, as in the trace.
"""

from collections.abc import Iterator, Sequence

import numpy as np

import msc_ubqp as m
from trace_reader import Generation


def first_vertex(ours: Sequence[int], theirs: Sequence[int]) -> str:
    """Where two different colorings first differ.

    >>> first_vertex([1, 2, 3], [1, 3, 3])
    'vertex 2: expected color 2, found 3'
    """
    u = next(u for u in range(len(ours)) if ours[u] != theirs[u])
    return f"vertex {u + 1}: expected color {ours[u]}, found {theirs[u]}"


def first_difference(ours: Generation, theirs: Generation) -> str:
    other_colors = np.any(ours.P != theirs.P, axis=1)
    other_fitness = ours.fitness != theirs.fitness
    row = int(np.argmax(other_colors | other_fitness))
    values = f"expected fitness {ours.fitness[row]}, found {theirs.fitness[row]}"
    if not other_colors[row]:
        return f"row {row}: {values}"
    vertex = first_vertex(ours.P[row].tolist(), theirs.P[row].tolist())
    return f"row {row}, {vertex} ({values})"


def is_rounded(right: int, found: int) -> bool:
    """Whether the value found is the nearest that a float of 32 bits can hold.

    >>> is_rounded(2**24 + 1, 2**24), is_rounded(2**24, 2**24 + 1)
    (True, False)
    """
    return found == int(np.float32(right))


def fitness_cause(problem: m.Problem, row: int, right: int, found: int) -> str:
    cause = f"a wrong fitness for the right individual: row {row} needs {right}, not {found}"
    error = found - right
    if is_rounded(right, found):
        return f"{cause}. That is the right value rounded to a 32-bit float: use 64-bit integers"
    for bits in 32, 16, 8:
        if error % 2**bits == 0 and abs(right) >= 2 ** (bits - 1):
            return f"{cause}. The two agree in their low {bits} bits: a narrow integer?"
    if error == problem.G.n * problem.S:
        return f"{cause}. That is n*S too much: fitness is xTQx, without the constant m"
    if error % problem.S == 0:
        return f"{cause}. That is {error // problem.S:+} times S: a miscount of conflicts?"
    return cause


def children_of(
    problem: m.Problem, P: m.Population, fitness: m.Integers, choices: m.Choices
) -> m.Population:
    """The children that `next_generation` makes, before it drops any."""
    P1 = m.tournament(P, fitness, *choices.first)
    P2 = m.tournament(P, fitness, *choices.second)
    crossed = np.vstack(m.crossover(P1, P2, choices.r))
    C = m.repair(crossed, np.tile(choices.r, 2), problem.k)
    for i, j in choices.swaps:
        C = m.mutate(problem.G, C, i, j)
    return C


def causes(
    problem: m.Problem,
    P: m.Population,
    fitness: m.Integers,
    ours: Generation,
    theirs: Generation,
) -> list[str]:
    """Why the generation after P differs. A bad row explains more than a bad ranking."""
    children = children_of(problem, P, fitness, ours.choices)
    pool = children.tolist() + P.tolist()
    found = [
        *stranger(pool, children, theirs),
        *wrong_fitness(problem, pool, theirs),
        *duplicate(ours, theirs),
        *wrong_padding(ours, theirs),
    ]
    if found:
        return found
    return [wrong_selection(problem, pool, len(children), ours, theirs), *unsorted(theirs)]


def stranger(pool: list[list[int]], children: m.Population, theirs: Generation) -> Iterator[str]:
    """The first row that is neither a child nor a member of the old population."""
    for row, c in enumerate(theirs.P.tolist()):
        if c not in pool:
            distances = np.sum(children != c, axis=1)
            child = int(distances.argmin())
            vertex = first_vertex(children[child].tolist(), c)
            yield (
                f"row {row} is no child of these choices, and no old row. The nearest is child "
                f"{child}, but for {distances[child]} of its colors, first at {vertex}. "
                "Check the tournament, the crossover, the repair and the swaps"
            )
            return


def wrong_fitness(problem: m.Problem, pool: list[list[int]], theirs: Generation) -> Iterator[str]:
    """The first row of the pool that the port gives another fitness."""
    for row, c in enumerate(theirs.P.tolist()):
        if c in pool:
            right = int(problem.f(np.array([c]))[0])
            found = int(theirs.fitness[row])
            if found != right:
                yield fitness_cause(problem, row, right, found)
                return


def duplicate(ours: Generation, theirs: Generation) -> Iterator[str]:
    """The first row that repeats an earlier one while a distinct individual is left out."""
    rows = theirs.P.tolist()
    distinct = len(np.unique(ours.P, axis=0))
    for row, c in enumerate(rows[:distinct]):
        if rows.index(c) < row:
            yield f"a duplicate kept: row {row} equals row {rows.index(c)}"
            return


def wrong_padding(ours: Generation, theirs: Generation) -> Iterator[str]:
    """The first wrong row, if it stands below all distinct individuals. The sort is then right."""
    distinct = len(np.unique(ours.P, axis=0))
    wrong_rows = np.flatnonzero(np.any(ours.P != theirs.P, axis=1))
    if len(wrong_rows) and wrong_rows[0] >= distinct:
        row = wrong_rows[0]
        yield (
            f"a duplicate kept, or a wrong padding: only {distinct} individuals are distinct, "
            f"so row {row} must repeat row {row % distinct}"
        )


def unsorted(theirs: Generation) -> Iterator[str]:
    """The first row that is fitter than the one before. Row 0 may be less fit, if proper."""
    fitness = theirs.fitness
    distinct = len(np.unique(theirs.P, axis=0))
    for row in range(2, distinct):
        if fitness[row] < fitness[row - 1]:
            values = f"{fitness[row - 1]} stands before {fitness[row]} in row {row}"
            yield f"the rows are not sorted by fitness: {values}. A narrow sort key?"
            return


def wrong_selection(
    problem: m.Problem, pool: list[list[int]], children: int, ours: Generation, theirs: Generation
) -> str:
    """The port's rows and their fitness are right, but it ranks or drops them otherwise."""
    our_rows = ours.P.tolist()
    their_rows = theirs.P.tolist()
    row = next(row for row, c in enumerate(our_rows) if c != their_rows[row])
    c = our_rows[row]
    at = pool.index(c)
    origin = f"child {at}" if at < children else f"old row {at - children}"
    if sorted(our_rows) == sorted(their_rows):
        cause = f"the right rows in another order: {origin} belongs in row {row}"
    elif c in their_rows:
        cause = f"a wrong ranking: {origin} belongs in row {row}"
    else:
        cause = f"an individual lost: {origin} belongs in row {row}"

    if row == 0 and m.is_proper(problem.G, c) and not m.is_proper(problem.G, their_rows[0]):
        return f"{cause}. It is the best proper individual, which comes first whatever its rank"
    if c not in their_rows and ours.fitness[row] < theirs.fitness.max():
        return f"{cause}. Was it taken for a duplicate, ranked too low, or not made right?"
    if ours.fitness[row] == theirs.fitness[row]:
        return f"{cause}. In a tie, children come before old rows, and the earlier one first"
    return f"{cause}. Check what the sort compares"
