"""A breach of each rule under "The algorithm" in docs/replay.md, in the order of that page.

A breach is one edit of plain_port.py: the text to find, and what to put in its place. A further
line gets the indentation of the first. The rules for a graph's file are in test_graph_forms.py.
"""

S_RULE = "max(k * k // 12, 3)"
T_MAX = "min(max(10 * self.n, 120), 800)"
FIRST_ROWS = "return [Individual(c, self.fitness(c)) for c in colorings]"
GENERATION = "population = self.generation(population)"
RUN = "for _ in range(self.t_max()):"
I_WINS = "population[i].fitness < population[j].fitness"
SECOND_PARENT = 'self.tournament(population, *couple["second"])'
MISSING = "missing = [p for p in range(1, self.k + 1) if p not in c]"
REPAIRED = "c[u] = missing.pop(0)"
SWAPS = "for i, j in swaps:"
IS_WORSE = "if after > before:"
PROPER_FIRST = "[one] + ranking[:at] + ranking[at + 1 :]"
PADDED = "distinct[row % len(distinct)]"
FIRST_K = "enough + enough // 6 + 2"
GREEDY_ORDER = "key=lambda i: -len(self.neighbors[i])"
STOP = "elif found or self.settings.k or k >= self.n:"
BEST = "min(found, key=self.total, default=None)"
TOURNAMENT = "return self.below(size), self.below(size)"
CUT = "1 + self.below(self.n - 1)"
SWAP_COUNT = "number = self.draw_number_of_swaps()"
SWAP = "return 1 + self.below(self.n), 1 + self.below(self.n)"
RESEED = "self.random.seed(self.settings.seed)"

# What the port computes from its draws.
STEPS = {
    # Terms and settings
    "colors count from 0": ("[1 + self.below(self.k) for", "[self.below(self.k) for"),
    "--generations is ignored": ("self.settings.generations or ", ""),
    "-k is ignored": ("k = self.settings.k or ", "k = "),
    "T_max is 9n": (T_MAX, "min(max(9 * self.n, 120), 800)"),
    "T_max has no floor": (T_MAX, "min(10 * self.n, 800)"),
    "T_max has no cap": (T_MAX, "max(10 * self.n, 120)"),
    "S is rounded to the nearest": (S_RULE, "max(round(k * k / 12), 3)"),
    "S divides first": (S_RULE, "max(k * (k // 12), 3)"),
    "S has no floor of 3": (S_RULE, "max(k * k // 12, 1)"),
    "S stays that of the first run": (
        "self.S = self.penalty(k)",
        "self.S = self.S or self.penalty(k)",
    ),
    # Fitness
    "the fitness lacks its constant": ("self.conflicts(c) - self.n * self.S", "self.conflicts(c)"),
    "a conflict counts at both ends": (
        "self.S * self.conflicts(c)",
        "2 * self.S * self.conflicts(c)",
    ),
    # One run
    "a run stops at its first proper row": (
        GENERATION,
        GENERATION + "\nif self.is_proper(population[0]): break",
    ),
    "a run needs a proper last row": (
        "if self.is_proper(population[0]):",
        "if self.is_proper(population[-1]):",
    ),
    "the result is the fittest row": (
        "return population[0].coloring",
        "return self.ranked(population)[0].coloring",
    ),
    "the result is the last row": (
        "return population[0].coloring",
        "return population[-1].coloring",
    ),
    "the first rows are sorted after the log": (
        RUN,
        "population = self.ranked(population)\n" + RUN,
    ),
    # One generation: tournaments and crossover
    "a child enters the population at once": (
        SECOND_PARENT,
        SECOND_PARENT + "\npopulation = population[:-1] + (firsts or population)[-1:]",
    ),
    "i wins a tie": (I_WINS, I_WINS.replace("<", "<=")),
    "the less fit row wins": (I_WINS, I_WINS.replace("<", ">")),
    "a proper row wins any tournament": (
        I_WINS,
        I_WINS + " or self.is_proper(population[i]) > self.is_proper(population[j])",
    ),
    "the parents must differ": (
        SECOND_PARENT,
        SECOND_PARENT + "\nif P2 is P1: P2 = population[-1].coloring",
    ),
    "the head ends before vertex r": ("head[:r] + tail[r:]", "head[: r - 1] + tail[r - 1 :]"),
    "the children trade places": ("head[:r] + tail[r:]", "tail[:r] + head[r:]"),
    # Repair
    "the highest missing color goes first": (REPAIRED, "c[u] = missing.pop()"),
    "the last head vertex goes first": ("for u in range(r):", "for u in reversed(range(r)):"),
    "all such vertices take one color": (REPAIRED, "c[u] = missing[0]"),
    "one vertex is repaired at most": (REPAIRED, REPAIRED + "\nbreak"),
    "a tail color is used once": (REPAIRED, "tail_colors.remove(c[u])\n" + REPAIRED),
    "color k is never missed": (MISSING, MISSING.replace("self.k + 1", "self.k")),
    "a repeat within the head counts": ("c[u] in tail_colors", "c.count(c[u]) > 1"),
    "a copy is repaired too": ("set(c[r:])", "set(c[r:] or c[-1:])"),
    # Mutation
    "a copy is not mutated": (SWAPS, "for i, j in swaps if r < self.n else []:"),
    "the swaps are tried backwards": (SWAPS, "for i, j in swaps[::-1]:"),
    "the last swap is not tried": (SWAPS, "for i, j in swaps[:-1]:"),
    "a child tries its sibling's swaps": ("swaps[len(couples) + at]", "swaps[at]"),
    "a swap must lower the conflicts": (IS_WORSE, "if after >= before:"),
    "a swap always stays": (IS_WORSE, "if False:"),
    "a swap is compared with the child's start": (
        "self.offer_swap(c, i, j)",
        "new = list(c)\n"
        "new[i - 1], new[j - 1] = c[j - 1], c[i - 1]\n"
        "start = self.child(head, tail, r, []).coloring\n"
        "c = new if self.conflicts(new) <= self.conflicts(start) else c",
    ),
    # Survivors, ties and padding
    "the children line up by couple": (
        "firsts + seconds",
        "[one for pair in zip(firsts, seconds) for one in pair]",
    ),
    "the old rows line up first": (
        "self.ranked(pool)",
        "self.ranked(pool[-self.settings.population :] + pool)",
    ),
    "a tie goes to the lower sum": (
        "key=lambda one: one.fitness",
        "key=lambda one: (one.fitness, sum(one.coloring))",
    ),
    "a tie goes to the later one": ("sorted(pool, ", "sorted(pool[::-1], "),
    "the proper one trades places with row 0": (
        PROPER_FIRST,
        "[one] + ranking[1:at] + ranking[:1] + ranking[at + 1 :]",
    ),
    "all proper ones move to the front": (
        PROPER_FIRST,
        "sorted(ranking, key=lambda one: not self.is_proper(one))",
    ),
    "no proper one moves to the front": (PROPER_FIRST, "ranking"),
    "duplicates stay": ("if identity not in seen:", "if True:"),
    "the later duplicate stays": (
        "if identity not in seen:",
        "distinct = [other for other in distinct if other != one]\nif True:",
    ),
    "renumbered colors make a duplicate": (
        "tuple(one.coloring)",
        "tuple(map(one.coloring.index, one.coloring))",
    ),
    "the padding repeats the last row": (PADDED, "distinct[min(row, len(distinct) - 1)]"),
    # The first k
    "greedy takes the lowest degree first": (GREEDY_ORDER, "key=lambda i: len(self.neighbors[i])"),
    "greedy takes the vertices by number": (GREEDY_ORDER, "key=lambda i: i"),
    "greedy takes the higher vertex in a tie": (
        GREEDY_ORDER,
        "key=lambda i: (-len(self.neighbors[i]), -i)",
    ),
    "greedy goes above the neighbors' colors": (
        "color[i] = 1",
        "color[i] = max(taken - {None}, default=1)",
    ),
    "the sixth is rounded up": (FIRST_K, "enough + (enough + 5) // 6 + 2"),
    "the sixth is a fifth": (FIRST_K, "enough + enough // 5 + 2"),
    "the first k is at most n": (FIRST_K, f"min({FIRST_K}, self.n)"),
    # The rise and fall of k
    "k = 1 is never run": ("too_few = 0 ", "too_few = 1 "),
    "a k that failed is run again": ("too_few = k", "pass"),
    "k falls by 2": ("return k - 1", "return k - 2"),
    "k falls below the colors in use": ("return k - 1", "return len(set(c)) - 1"),
    "k rises after a success": (STOP, "elif self.settings.k or k >= self.n:"),
    "k rises although -k was given": (STOP, "elif found or k >= self.n:"),
    "k rises at k = n": (STOP, "elif found or self.settings.k or k > self.n:"),
    "k never rises": (STOP, "elif True:"),
    "the third is rounded up": ("k + k // 3", "k + (k + 2) // 3"),
    "k rises to n at most": ("k + k // 3", "min(k + k // 3, self.n)"),
    # The answer
    "the answer is the last result": (BEST, "found[-1] if found else None"),
    "the answer is the first result": (BEST, "found[0] if found else None"),
    "the later run wins a tie": (BEST, "min(found[::-1], key=self.total, default=None)"),
    "there is always an answer": (BEST, "min(found, key=self.total, default=[1] * self.n)"),
}

# How the port draws.
DRAWS = {
    "p_c is 0.8": ("self.settings.crossover_rate", "0.8"),
    "p_c is 0.7": ("self.settings.crossover_rate", "0.7"),
    "p_m is 0.25": ("self.settings.mutation_rate", "0.25"),
    "the first rows are sorted": (
        FIRST_ROWS,
        "return self.ranked([Individual(c, self.fitness(c)) for c in colorings])",
    ),
    "the first rows are repaired": (
        FIRST_ROWS,
        "return [self.child(c, c, self.n // 2, []) for c in colorings]",
    ),
    "a first duplicate is drawn again": (
        FIRST_ROWS,
        "more = colorings + [self.draw_coloring() for _ in range(300)]\n"
        "distinct = [list(c) for c in dict.fromkeys(map(tuple, more))]\n"
        "colorings = (distinct + more)[: len(colorings)]\n" + FIRST_ROWS,
    ),
    "a first row has all colors": (
        FIRST_ROWS,
        "for c in colorings if self.k <= self.n else []:\n"
        "    for p, u in enumerate(self.random.sample(range(self.n), self.k)): c[u] = p + 1\n"
        + FIRST_ROWS,
    ),
    "a tournament's rows differ": (TOURNAMENT, "return self.random.sample(range(size), 2)"),
    "a tournament's rows are sorted": (
        TOURNAMENT,
        "return sorted([self.below(size), self.below(size)])",
    ),
    "both parents have one tournament": ("second = self.draw_tournament()", "second = first"),
    "the cut may be n": (CUT, "1 + self.below(self.n)"),
    "the cut is never 1": (CUT, "min(2 + self.below(self.n - 2), self.n)"),
    "the cut is always the middle": (CUT, "self.n // 2"),
    "a generation has a swap at least": (
        SWAP_COUNT,
        "number = max(self.draw_number_of_swaps(), 1)",
    ),
    "a run draws one number of swaps": (
        SWAP_COUNT,
        "number = self.__dict__.setdefault(str(self.k), self.draw_number_of_swaps())",
    ),
    "each child draws its own number": (
        "for _ in range(number)",
        "for _ in range(self.draw_number_of_swaps())",
    ),
    "the number has n - 1 trials": (
        "mutation_rate) for _ in range(self.n))",
        "mutation_rate) for _ in range(self.n - 1))",
    ),
    "a swap's vertices differ": (
        SWAP,
        "return self.random.sample(range(1, self.n + 1), 2) if self.n > 1 else (1, 1)",
    ),
    "a swap's vertices are sorted": (
        SWAP,
        "return sorted([1 + self.below(self.n), 1 + self.below(self.n)])",
    ),
    "vertex n is never swapped": (
        SWAP,
        "return 1 + self.below(self.n - 1), 1 + self.below(self.n - 1)",
    ),
    "each run is seeded anew": ("self.k = k", "self.k = k\n" + RESEED),
    "each generation is seeded anew": (SWAP_COUNT, SWAP_COUNT + "\n" + RESEED),
}
