"""No other column stands in for colors that are no numbers. In the files, / is a new line."""

import re

import pytest

import msc_ubqp as m

PATH, TRIANGLE = "p edge 3 2/e 1 2/e 2 3", "p edge 3 3/e 1 2/e 2 3/e 1 3"
OWN_NUMBER = "each vertex has its own number as its color"


@pytest.fixture
def check(cli, file):
    def run(text, *flags, graph=PATH):
        graph, text = (content.replace("/", "\n") + "\n" for content in (graph, text))
        return cli("check", file(graph, "graph"), file(text), *flags)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "id,color/1,#ff0000/2,#ff0000/3,#ff0000",
        "1 #ff0000/2 #ff0000/3 #ff0000",
        "3;#F00/1;#F00/2;#F00",
        "id,color/1,/2,/3,",
        "id result/1 /2 /3 ",
        "node,degree,color/1,1,#ff0000/2,2,#ff0000/3,1,#ff0000",
        "node,degree,color/1,1,#ff0000/2,2,#0000ff/3,1,#ff0000",
        "node,degree,assigned_color/1,1,red/2,2,red/3,1,red",
        "node,rank,fill/1,1,red/2,2,red/3,1,red",
        "node,slot,color/1,1,#ff0000/2,2,#ff0000/3,1,#ff0000",
        "node,rank,color/1,1/2,2/3,1",
        "# node rank color/1 1 #ff0000/2 2 #ff0000/3 1 #ff0000",
        "   id    color/0   1  #ff0000/1   2  #ff0000/2   3  #ff0000",  # print(frame)
        '"rank" "color"/"1" 1 "#ff0000"/"2" 2 "#ff0000"/"3" 1 "#ff0000"',  # R
        "x,y,color/1,0,#ff0000/0,1,#ff0000/1,0,#ff0000",  # x and y would do as bits
        "id,color/1,red/2,red/3,red",
    ],
)
def test_colors_that_are_no_numbers_are_refused_on_any_graph(text, check, file):
    for graph in PATH, TRIANGLE:
        status, out, err = check(text, graph=graph)
        assert (status, out, "a sum needs the colors as numbers 1, 2," in err) == (2, "", True)
    with pytest.raises(m.InputError, match="a sum needs the colors as numbers"):
        m.read_coloring(file(text.replace("/", "\n")), 3)


def test_a_stated_form_does_not_overrule_the_titles(check):
    assert check("id,color/1,#ff0000/2,#ff0000/3,#ff0000", "--as", "colors").status == 2
    assert check("node,degree,color/1,1,/2,2,/3,1,", "--as", "pairs").status == 2


@pytest.mark.parametrize(
    "text",
    [
        "1 # vertex 1/2 # vertex 2/1 # vertex 3",
        "# vertex colors/1 # vertex 1/2 # vertex 2/1 # vertex 3",
        "# vertex colors/1 /2 /1 ",
        "Vertex colors/1 /2 /1 ",
        "# vertex and color/1 1 #ff0000/2 2 #0000ff/3 1 #ff0000",
        "node,x,color_name/1,1,red/2,2,blue/3,1,red",
        "vertex\tcolor/1\t\t1/2\t\t2/3\t\t1",
        '"vertex","color"/1,1,/2,2,/3,1,',
        "vertex color/1  np.int64(1)/2  np.int64(2)/3  np.int64(1)",
        "# a path, seed 0, 2 colors/1,1/2,2/3,1",
        "1 1 #ff0000/2 2 #0000ff/3 1 #ff0000",
        "1 1 #ff0000/2 2 #ff0000/3 1 #ff0000",
        "c vertex color/1 1 #ff0000/2 2 #ff0000/3 1 #ff0000",
        "1 #ff0000/2 #0000ff/1 #ff0000",
        "node,color,color_name/1,1,red/2,2,blue/3,1,red",
        "node,color,color_name/1,1,/2,2,/3,1,",
        "node,color_id,color/1,1,#ff0000/2,2,#0000ff/3,1,#ff0000",
        "node,group,color/1,1,#ff0000/2,2,#0000ff/3,1,#ff0000",
        "node,k,hex/1,1,#ff0000/2,2,#0000ff/3,1,#ff0000",
        "exam,day,room/1,1,hall/2,2,hall/3,1,lab",
        "exam,day,ticket/1,1,#101/2,2,#102/3,1,#103",
        "c1,c2,color_name/1,0,red/0,1,blue/1,0,red",
    ],
)
def test_colors_that_are_numbers_are_read_beside_other_cells(text, check):
    assert check(text)[:2] == (0, "Proper: sum 4, 2 colors\n")


@pytest.mark.parametrize(
    "text", ["1 1 #ff0000/2 2 #ff0000/3 1 #ff0000", "exam,day,result/1,1,/2,2,/3,1,"]
)
def test_a_warning_says_which_column_was_not_read_where_nothing_tells(text, check):
    assert "the colors are read from the numbers, and not from" in check(text).err


@pytest.mark.parametrize(
    "text",
    [
        "1 2 3",
        "2 1 3",
        "vertex,color/1,3/2,1/3,2",
        "color/2/0/1",
        "0/1/2",
        "1,2,3,",
        "3 3/1 1/2 2",
        "1,1,/2,2,/3,3,",
        "s col 3/l 1 1/l 2 2/l 3 3",
        '{"coloring": [1, 2, 3]}',
        ",0/0,1/1,2/2,3",
        "1 # vertex 1/2 # vertex 2/3 # vertex 3",
        "node,color,name/1,1,a/2,2,b/3,3,c",
        "node color/1 1 #ff0000/2 2 #00ff00/3 3 #0000ff",
    ],
)
def test_the_vertices_own_numbers_get_a_warning_unless_the_graph_is_complete(text, check):
    for graph in PATH, TRIANGLE:
        status, out, err = check(text, graph=graph)
        assert (status, "Proper: sum 6" in out, OWN_NUMBER in err) == (0, True, graph == PATH)


def test_the_ids_of_a_compact_graph_are_its_vertices_own_numbers(check):
    graph = "10 20/20 30"
    assert OWN_NUMBER in check("10/20/30", "--compact", graph=graph).err
    assert check("10,/20,/30,", "--compact", graph=graph).status == 2


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("1,/2,/3,", "colors"),
        ("2 #one/1 #two/3 #one", "colors"),
        ("1 #ff0000/2 #00ff00/3 #0000ff", "colors"),
        ("1,2,3/#ff0000,#ff0000,#ff0000", "colors"),
        ("node,id,paint/1,1,rot/2,2,rot/3,3,rot", "pairs"),
    ],
)
def test_own_numbers_beside_a_dropped_cell_are_colors_only_if_that_is_stated(text, form, check):
    status, _, err = check(text)
    assert (status, f"if the numbers are the colors, give --as {form}" in err) == (2, True)
    assert check(text, "--as", form)[:2] == (0, "Proper: sum 6, 3 colors\n")
    assert check(text, graph=TRIANGLE)[:2] == (0, "Proper: sum 6, 3 colors\n")


@pytest.mark.parametrize("flags", [[], ["--as", "pairs"]])
@pytest.mark.parametrize(
    "text", ["node,color,degree/1,1,1/2,2,2/3,1,1", "node,color,x,name/1,1,1,a/2,2,2,b/3,1,1,c"]
)
def test_a_third_column_of_numbers_is_told_to_go(text, flags, check):
    status, _, err = check(text, *flags)
    assert (status, "keep only the columns of the vertices and the colors" in err) == (2, True)
    assert "the colors as numbers" not in err


@pytest.mark.parametrize(
    ("text", "is_advised"),
    [
        ("1 2 1 2", False),
        ("1 1/2 2/4 1", False),
        ("red blue red", True),
        ("1 red/2 blue/3 red", True),
        ("[[red] blue]", True),
        ("1,,1/2,,2/3,,1", True),
        ("vertex,color/1,1/2,/3,1", True),
        (",vertex,color/0,1,1/1,2,/2,3,1", True),
    ],
)
def test_the_fault_decides_on_the_advice_and_the_files_name_does_not(text, is_advised, file):
    with pytest.raises(m.InputError) as refusal:
        m.read_coloring(file(text.replace("/", "\n"), "list of numbers.txt"), 3)
    assert ("the colors as numbers" in str(refusal.value)) == is_advised


@pytest.mark.parametrize(
    "text",
    [
        "vertex hex color/2 #ff0000 1/1 #ff0000 1/3 #ff0000 1",
        "# vertex,hex,color/2,#ff0000,1/1,#ff0000,1/3,#ff0000,1",  # np.savetxt
        "vertex tag color_id/2 #a 1/1 #b 1/3 #c 1",
        "vertex rank hex slot/1 2 #ff0000 1/2 1 #0000ff 2/3 2 #ff0000 1",  # the sums differ
        "vertex,share,color/1,50%,1/2,20%,1/3,30%,1",
    ],
)
def test_colors_that_a_comment_cuts_off_are_refused_for_that_cause(text, check, file):
    for graph in PATH, TRIANGLE:
        status, _, err = check(text, graph=graph)
        assert (status, "is cut off by a #" in err, "as numbers" in err) == (2, True, False)
    with pytest.raises(m.InputError, match="is cut off by a #"):
        m.read_coloring(file(text.replace("/", "\n")), 3)


@pytest.mark.parametrize(
    "text",
    [
        "vertex color hex old_color/1 1 #ff0000 3/2 2 #0000ff 2/3 1 #ff0000 1",
        "vertex k hex n_colors/1 1 #ff0000 2/2 2 #0000ff 2/3 1 #ff0000 2",
        "vertex k hex color_count/1 1 #ff0000 2/2 2 #0000ff 1/3 1 #ff0000 2",
        "vertex k hex color/1 1 #ff0000 1/2 2 #0000ff 2/3 1 #ff0000 1",
        "vertex k hex color/1 1 #ff0000 1/2 2 #ff0000 2/3 1 #0000ff 1",
        "vertex k hex color/1 1 #ff0000 1.0/2 2 #0000ff 2.0/3 1 #ff0000 1.0",
        "x1 x2 hex color/1 0 #ff0000 1/0 1 #0000ff 2/1 0 #ff0000 1",
        "vertex day room slot_minutes/1 1 #12 90/2 2 #14 60/3 1 #12 60",
        "vertex period room prev_color/1 1 #12 2/2 2 #14 1/3 1 #12 3",
        "vertex k hex weight/1 1 #ff0000 5/2 2 #0000ff 2/3 1 #ff0000 7",
    ],
)
def test_other_numbers_that_a_comment_cuts_off_do_no_harm(text, check):
    assert check(text)[:2] == (0, "Proper: sum 4, 2 colors\n")


@pytest.mark.parametrize("separator", [",", ";", " ", "\t"])
@pytest.mark.parametrize("titles", ["exam,attendance,day/", ""])
def test_a_percentage_that_hides_a_number_gets_a_warning(titles, separator, check, file):
    text = f"{titles}1,50%,1/2,60%,1/3,70%,2".replace(",", separator)
    cause = f"line {1 + bool(titles)}: a % starts a comment"
    assert re.search(f"warning: .*{cause}.*remove that column", check(text).err)
    for encoding in "utf-8", "utf-16":
        with pytest.warns(m.InputWarning, match=cause):
            m.read_coloring(file(text.replace("/", "\r\n").encode(encoding)), 3)


@pytest.mark.parametrize("space", [" ", "\xa0"])
def test_so_does_one_that_a_sheet_writes_with_a_space(space, check):
    assert "a % starts a comment" in check("1;50 %;1/2;60 %;1/3;70 %;2".replace(" ", space)).err


@pytest.mark.parametrize(
    "text",
    [
        "1 1 % 3 neighbors/2 2/3 1",
        "1 1% the first/2 2/3 1",
        "1 1 # 50% of 2/2 2/3 1",
        "c 50% done in 3 s/% 100% in 6 s/1 1/2 2/3 1",
    ],
)
def test_a_percent_sign_that_hides_no_cell_is_only_a_comment(text, check):
    status, out, err = check(text)
    assert (status, out, "a % starts" in err) == (0, "Proper: sum 4, 2 colors\n", False)


def test_a_graph_may_have_percentages_as_its_weights(check):
    status, _, err = check("1 1 2", graph="1,2,50%,7/3,2,60%,7")
    assert (status, "a % starts" in err) == (1, False)


@pytest.mark.parametrize("flags", [[], ["--as", "pairs"]])
@pytest.mark.parametrize("titles", ["node,value,node_color", "vertex,number,color"])
def test_numbers_that_match_the_paint_one_to_one_are_read_with_a_warning(titles, flags, check):
    status, out, err = check(f"{titles}/1,1,#ff0000/2,2,#0000ff/3,1,#ff0000", *flags)
    assert (status, out) == (0, "Proper: sum 4, 2 colors\n")
    assert f"and not from {titles.split(',')[-1]!r}" in err


def test_a_column_is_paint_only_if_all_its_cells_look_so(check):
    status, out, err = check("exam,day,teacher/1,1,Brown/2,2,Smith/3,1,White")
    assert (status, out, "'teacher'" in err) == (0, "Proper: sum 4, 2 colors\n", True)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", ["1,/2,/3,", "id,color/1,#ff0000/2,#00ff00/3,#0000ff"])
def test_read_coloring_warns_where_check_refuses_the_vertex_numbers(text, check, file):
    assert check(text).status == 2
    with pytest.warns(m.InputWarning) as caught:
        assert m.read_coloring(file(text.replace("/", "\n")), 3) == [1, 2, 3]
    assert "the numbers seem to be the vertices" in str(caught[-1].message)
    assert m.read_coloring(file("1\n2\n3\n"), 3) == [1, 2, 3]
