"""What `check` makes of the claims in a JSON file: proved, refuted, or neither."""

import json
import math

import pytest

import msc_ubqp as m
from support import path_of

BEST, SWAPPED, WASTEFUL = [1, 3, 2, 1, 2], [3, 1, 2, 3, 2], [1, 2, 3, 4, 5]  # on Figure 1
CLIQUES = {"cliques": [[1, 5], [2, 3, 4]]}  # which prove 9


@pytest.fixture
def check(cli, file):
    def run(claims):
        command = "check", path_of("figure1"), file(json.dumps({"coloring": BEST} | claims))
        status, out, _ = cli(*command)
        keys = json.loads(cli(*command, "--json").out)
        assert keys["passed"] == (status == 0)
        assert all(text in out for text in keys["false_claims"] + keys["unproved_claims"])
        return keys

    return run


@pytest.mark.parametrize(
    ("claims", "said"),
    [
        ({"sum": 8}, "the sum is 9"),
        ({"colors": 2}, "3 colors are used"),
        ({"vertices": 6}, "has 5 vertices"),
        ({"edges": 6}, "has 7 edges"),
        ({"lower_bound": 10}, "above the sum 9"),
        ({"coloring": SWAPPED, "lower_bound": 10}, "above the sum 9"),
        ({"coloring": SWAPPED, "optimal": True}, "renumbering lowers the sum to 9"),
        ({"optimal": True, "strength": 4}, "at most 3 colors"),
        (CLIQUES | {"strength": 4}, "at most 3 colors"),
        (CLIQUES | {"strength": 2}, "a clique has 3"),
        ({"strength": 1}, "a clique has 2"),
        *(({"strength": s}, "at most 5 colors") for s in (6, 10**400)),  # no degree is above 4
        *(({"strength": s}, "no whole number") for s in (2.5, math.inf)),
        *(({key: "9"}, "no whole number") for key in ("sum", "edges", "strength", "optimal")),
        *(({"lower_bound": value}, "no whole number") for value in (True, [9], math.nan)),
    ],
    ids=lambda value: str(value)[:50],
)
def test_a_refuted_claim_fails(claims, said, check):
    keys = check(claims)
    (reason,) = keys["false_claims"]
    assert (keys["passed"], said in reason) == (False, True)


@pytest.mark.parametrize(
    ("claims", "said"),
    [
        ({"optimal": True}, "its claim of optimality"),
        ({"lower_bound": 9}, "its claim of optimality"),
        ({"lower_bound": 7.5}, "lower bound of 5, not 7.5"),
        (CLIQUES | {"coloring": WASTEFUL, "lower_bound": 14}, "lower bound of 9, not 14"),
        ({"strength": 3}, "the strength 3"),
        (CLIQUES | {"prices": {"scale": 1, "values": [10**8] * 5}}, "prices were not verified"),
    ],
)
def test_an_open_claim_passes_and_is_reported(claims, said, check):
    keys = check(claims)
    assert (keys["passed"], said in keys["unproved_claims"][0]) == (True, True)
    assert keys["unproved"] == ("optimality" in said)


@pytest.mark.parametrize(
    "claims",
    [
        CLIQUES | {"optimal": True, "lower_bound": 9, "strength": 3},
        {"edges": [[1, 2]], "sum": 9.0, "strength": None, "optimal": False, "solver": "mine"},
    ],
)
def test_proved_claims_and_other_data_pass_in_silence(claims, check):
    keys = check(claims)
    assert (keys["passed"], keys["unproved_claims"]) == (True, [])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("above", [[], ["c a comment", "c s col 9"], ["b 2"]])
@pytest.mark.parametrize(("count", "is_false"), [(1, True), (2, False), (3, False)])
def test_too_low_a_count_of_colors_gets_a_warning(count, is_false, above, ending, cli, file):
    coloring = file(ending.join([*above, f"s col {count}", "l 1 1", "l 2 5"]))
    status, out, err = cli("check", file("p edge 2 1\ne 1 2\n", "graph"), coloring)
    assert (status, out.splitlines()[0]) == (0, "Proper: sum 6, 2 colors")
    assert ("warning" in err) == ("2 colors are used, but" in err) == is_false
    assert "title" not in err.rpartition(": read as")[2]


def test_read_coloring_warns_of_the_count_too(file):
    with pytest.warns(m.InputWarning, match="2 colors are used, but the line 's col' says 1"):
        assert m.read_coloring(file("s col 1\nl 1 1\nl 2 2\n"), 2) == [1, 2]


@pytest.mark.parametrize("depth", [1000, 1490, 9990, 50_000, 500_000])
@pytest.mark.parametrize("key", ["sum", "prices", "coloring"])
def test_deep_json_is_refused_whatever_the_parser_allows(key, depth, cli, file):
    """Python 3.14 parses 50,000 objects within each other, but cannot print them."""
    deep = '{"a":' * depth + "1" + "}" * depth
    path = file(f'{{"coloring": {BEST}, "{key}": {deep}}}')
    status, _, err = cli("check", path_of("figure1"), path)
    assert (status, "nested too deeply" in err) == (2, True)
