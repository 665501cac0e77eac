"""The GA on one screen, in docs/paper.md, follows the paper's letter."""

import doctest

import pytest

import msc_ubqp as m
from support import ROOT, instance, proper


def run_listing(**changes):
    """The names that the listing defines, with `changes` in place of its own values."""
    section = (ROOT / "docs/paper.md").read_text("utf-8").split("## The GA on one screen")[1]
    names = {}
    for example in doctest.DocTestParser().get_examples(section.split("```")[1]):
        exec(example.source, names)
        names |= changes
    return names


@pytest.fixture(scope="module")
def listing():
    return run_listing()


def bits(colors):
    return m.encode(colors, 3)


@pytest.mark.parametrize(
    ("P1", "P2", "r", "expected"),
    [
        ([1, 2, 3, 1, 1], [3, 3, 2, 2, 3], 2, [1, 2, 2, 2, 3]),  # no color is missing
        ([2, 1, 2, 3, 3], [3, 3, 3, 2, 2], 3, [3, 1, 3, 2, 2]),  # both 2s of the head become 3
        ([1, 1, 2, 3, 3], [3, 3, 2, 2, 2], 2, [1, 1, 2, 2, 2]),  # head and tail share no color
        ([1, 1, 1, 1, 1], [1, 2, 3, 1, 2], 5, [1, 1, 1, 1, 1]),  # a copy is not repaired
    ],
)
def test_a_child_is_crossed_and_repaired(listing, P1, P2, r, expected):
    assert listing["child"](bits(P1), bits(P2), r).tolist() == bits(expected).tolist()


def test_a_mutation_makes_the_swaps_that_add_no_conflict(listing):
    x = bits([1, 3, 2, 1, 2])  # Figure 1 (b), where each swap of two different colors adds one
    assert all((listing["mutate"](x) == x).all() for _ in range(100))
    x = bits([1, 1, 1, 1, 2])  # the 2 may move to any vertex that has at least as many neighbors
    moved_to = {m.decode(listing["mutate"](x), 3).argmax() + 1 for _ in range(200)}
    assert moved_to == {2, 4, 5}


def test_the_fitter_of_two_wins_three_tournaments_in_four(listing):
    P = [bits([1, 3, 2, 1, 2]), bits([1, 1, 1, 1, 1])]
    wins = sum((listing["tournament"](P) == P[0]).all() for _ in range(1000))
    assert 700 < wins < 800


def test_it_says_so_if_its_best_coloring_is_not_proper(capsys):
    run_listing(k=2)  # Figure 1 has triangles
    assert capsys.readouterr().out.startswith("False")


def test_it_colors_a_graph_that_chance_alone_would_not():
    G = instance("myciel4")  # about 1 in 4 million of its colorings with 5 colors is proper
    listing = run_listing(G=G, k=5)
    coloring = m.decode(listing["best"], 5).tolist()
    assert proper(G, coloring)
    assert listing["f"](listing["best"]) + listing["m"] == sum(coloring)
