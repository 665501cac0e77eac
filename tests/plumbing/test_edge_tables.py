"""Tables of edges that could be read as another graph."""

import json

import pytest

import msc_ubqp as m
from packages import nx
from test_reading_graphs import read

TRIANGLE = [[1, 2], [1, 3], [2, 3]]


@pytest.mark.parametrize("delimiter", [" ", ",", "\t", ";"])
@pytest.mark.parametrize("data", [False, True, ["weight"]])
@pytest.mark.parametrize("sides", [(3, 3), (2, 2, 2)])
def test_vertices_that_are_tuples_are_refused(sides, data, delimiter, file):
    grid = nx.grid_graph(sides)
    nx.set_edge_attributes(grid, 2, "weight")
    with pytest.raises(m.InputError, match="tuples.*convert_node_labels_to_integers"):
        m.read_graph(file("\n".join(nx.generate_edgelist(grid, delimiter, data))))


def test_tuples_that_may_be_vertices_get_a_warning(file):
    for text in "(0, 0) (0, 1)", "\n".join(nx.generate_adjlist(nx.grid_2d_graph(2, 2))):
        with pytest.warns(m.InputWarning) as caught:
            m.read_graph(file(text))
        assert "if the tuples are vertices" in str(caught[0].message)


@pytest.mark.parametrize(
    "text",
    [
        "(1, 2)\n(2, 3)\n(1, 3)\n",
        "(1, 2), (2, 3), (1, 3)",
        "(1, 2), (2, 3),\n(1, 3), (3, 1)\n",
        "[(1, 2), (2, 3)\n(1, 3), (3, 1)]",
    ],
)
def test_edges_that_are_tuples_are_read(text, cli, file):
    assert read(file(text))[:2] == (3, TRIANGLE)
    assert "tuple" not in cli("qubo", file(text), "-k", 1).err.split(": read as")[1]


def test_only_the_bipartite_files_of_konect_are_refused(file):
    edges = "% 3 3 3\n1 2\n2 3\n3 1\n"
    for first in "% bip unweighted\n", "%bip\n", "\ufeff% BIP positive\r\n":
        with pytest.raises(m.InputError, match="each side counts from 1"):
            m.read_graph(file(first + edges))
    for first in "% sym unweighted\n", "% bipartite? No\n":
        assert read(file(first + edges))[:2] == (3, TRIANGLE)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("mark", ["", "# "])
@pytest.mark.parametrize(
    "titles",
    ["id from to", "time src dst", "cost u v", "Id FromNodeId ToNodeId", "w node_1 node_2"],
)
def test_the_titles_name_the_ends(titles, mark, separator, file):
    text = mark + f"{titles}\n101 1 2\n102 2 3\n103 1 3\n".replace(" ", separator)
    assert read(file(text))[:2] == (3, TRIANGLE)


@pytest.mark.parametrize(
    "text",
    [
        "Source,Target,Type,Id,Label,Weight\n1,2,Undirected,0,,1\n2,3,,1,a b,1\n1,3,Mixed,2,,\n",
        "source,target,weight\n1,2,\n2,3,5\n1,3,\n",
        "node1,node2,src,dst\n1,2,a,b\n2,3,b,c\n1,3,a,c\n",
        ",,source,target\n7,7,1,2\n7,8,2,3\n8,7,1,3\n",  # an index of two levels
        "# edges: u v\n1 2 7\n2 3 7\n1 3 7\n",
    ],
)
def test_other_columns_do_no_harm(text, file):
    assert read(file(text))[:2] == (3, TRIANGLE)


@pytest.mark.parametrize(
    "text", ["id,a,b\n7,1,2\n8,2,3\n", ",id,a,b\n0,7,1,2\n", "id a b\n7 1 2\n"]
)
def test_we_say_which_columns_we_picked(text, cli, file):
    assert "the columns 'id' and 'a' are read as the ends" in cli("qubo", file(text), "-k", 1).err


def test_a_row_of_totals_is_no_edge(file):
    with pytest.raises(m.InputError, match="line 4: .* row of totals"):
        m.read_graph(file("id,from,to\n101,1,2\n102,2,3\nTotal,3,5\n"))


def test_two_titles_above_three_columns_get_a_warning(file):
    assert "if the first one is an index" in read(file(" from to\n7 1 2\n4 2 3\n"))[2]


@pytest.mark.parametrize(("title", "is_weight"), [("cost", True), ("weight", True), ("id", False)])
def test_only_a_weight_can_be_a_stored_zero(title, is_weight, cli, file):
    command = file(f"from,to,{title}\n1,2,0\n2,3,1\n1,3,2\n"), "--method", "anneal", "--json"
    assert ("--drop-zeros" in cli(*command).err) == is_weight
    assert json.loads(cli(*command, "--drop-zeros").out)["edges"] == 3 - is_weight


@pytest.mark.parametrize(
    "text",
    [
        "id,time,src,dst\n1,5,a,b\n2,6,b,c\n",
        ",h,i,j,k\nh,0,1,0,1\ni,1,0,1,0\nj,0,1,0,1\nk,1,0,1,0\n",
        "h,i,j,k\n0,1,0,1\n1,0,1,0\n0,1,0,1\n1,0,1,0\n",
    ],
)
def test_other_columns_do_not_stand_in_for_the_ends(text, file):
    with pytest.raises(m.InputError):
        m.read_graph(file(text))


@pytest.mark.parametrize(
    ("top", "is_offered"),
    [("", True), ("# a triangle\n", True), ("# From To\n", False), ("# a\tb\n", False)],
)
def test_skipping_the_first_edge_is_not_offered_below_titles(top, is_offered, cli, file):
    err = cli("qubo", file(top + "0\t1\n1\t2\n0\t2\n"), "-k", 1).err
    assert ("--header titles" in err) == is_offered
