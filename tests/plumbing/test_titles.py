"""A table is read the same under captions, comments and a second row of titles."""

import re

import pytest

import msc_ubqp as m
from packages import need
from tables import NAMED_ENDS, random_table
from test_edge_tables import TRIANGLE
from test_reading_graphs import read

TOPS = [
    "Exam conflicts\n{titles}",
    "Exam conflicts{padding}\n{padding}\n{titles}",
    "sep=,\n{titles}",
    "Exam conflicts\n# a remark\n{titles}",
    "sep=,\nExam conflicts{padding}\n{titles}\n{padding}km",
    "{titles}\n{padding}km",
    "{titles}\n# a remark\n# and another\n{padding}km",
]


def under(top, table):
    titles, _, rows = table.partition("\n")
    return top.format(titles=titles, padding="," * titles.count(",")) + "\n" + rows


@pytest.mark.parametrize("top", TOPS)
@pytest.mark.parametrize(
    "table",
    [
        "id,source,target,note\n7,1,2,room\n8,1,3,big hall\n9,2,3,room\n",
        "a,b,note\n1,2,room\n1,3,hall\n2,3,room\n",
        ",a,b\n5,1,2\n3,1,3\n9,2,3\n",
        ",0,1\n5,1,2\n3,1,3\n9,2,3\n",
        '"from", "to", "note"\n"1", "2", "a, b"\n"1", "3", "c"\n"2", "3", "d"\n',
    ],
)
def test_edges_under_any_top(table, top, file):
    assert read(file(under(top, table)))[:2] == (3, TRIANGLE)


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
@pytest.mark.parametrize("top", TOPS)
def test_a_coloring_and_a_matrix_under_any_top(top, file):
    coloring = under(top, "name,vertex,color\nx,2,2\ny,1,1\nz,3,1\n")
    assert m.read_coloring(file(coloring), 3) == [1, 2, 1]
    Q = m.read_matrix(file(under(top, ",0,1\n0,-5,3\n1,3,-5\n")), 2)
    assert m.check_qubo([(1, 2)], 1, 6, Q)


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
def test_generated_tables_with_named_ends_are_read_rightly(file):
    count = 0
    for seed in range(1500):
        table = random_table(seed)
        traits = table.traits
        has_more_than_ends = traits["first"] is not None or traits["weights"] or traits["note"]
        is_sheet = has_more_than_ends and traits["separator"] != " " and traits["titles"] == "row"
        if is_sheet and traits["ends"] in NAMED_ENDS and traits["last"] != "separator":
            count += 1
            assert m.read_graph(file(table.text)).edges.tolist() == table.edges, seed
            if "weight" in table.text:
                assert (
                    m.read_graph(file(table.text), drop_zeros=True).edges.tolist() == table.nonzero
                )
    assert count > 300


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
@pytest.mark.parametrize("separator", ",;\t ")
@pytest.mark.parametrize("index", ["vertex", "id", "course"])
def test_three_rows_of_titles_from_pandas(index, separator, file):
    frame = need("pandas").DataFrame({index: [2, 1, 3], "color": [2, 1, 1], "run": "a"})
    grouped = frame.groupby(index, sort=False).agg({"color": ["first"]})
    pivoted = frame.pivot(index=index, columns="run", values=["color"])
    for table in grouped, pivoted:
        text = table.to_csv(sep=separator)
        assert len(text.splitlines()) == 6
        assert m.read_coloring(file(text), 3) == [1, 2, 1]
        assert m.read_coloring(file(text.replace("\n", separator + "\n")), 3) == [1, 2, 1]


@pytest.mark.parametrize(
    "text",
    [
        ",color\n,first\n1,\n2,2\n3,1\n",  # a vertex without a color
        ",color,color\n,min,max\nvertex,,\n1,1,1\n2,2,2\n3,1,1\n",  # two columns of colors
    ],
)
def test_another_third_row_is_refused(text, file):
    with pytest.raises(m.InputError, match="line 3: a cell is empty"):
        m.read_coloring(file(text), 3)


def test_excels_first_line_is_none_of_the_two_lines_of_titles(file):
    assert read(file("sep=;\nExams;\na;b\n1;2\n1;3\n2;3\n"))[:2] == (3, TRIANGLE)


def test_a_second_row_that_is_skipped_is_quoted(file):
    assert "line 2 is taken for a title: 'a,b,5'" in read(file("u,v,w\na,b,5\n1,2,3\n"))[2]


def test_comments_below_the_data_are_skipped(file):
    text = "u,v,w\n1,2,5\n1,3,7 # new, too\n2,3,4\n# the end,,\ncreated today\n"
    assert read(file(text))[:2] == (3, TRIANGLE)


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
@pytest.mark.parametrize("remark", ["# made today", "created today"])
def test_a_remark_is_no_label_of_a_row(remark, file):
    assert m.read_coloring(file(f",1,2\nv2,0,1\nv1,1,0\nv3,1,0\n{remark}\n"), 3) == "100110"


def test_an_open_quote_after_a_space_swallows_no_row(file):
    assert read(file('u,v,note\n1,2, "5 inch\n1,3,x\n2,3,y\n'))[:2] == (3, TRIANGLE)


@pytest.mark.parametrize("top", ["# edge u v", "Edges from to", "Graph\n# edge,u,v"])
@pytest.mark.parametrize(
    "rows",
    [
        [(1, 2, 5), (1, 3, 7), (2, 3, 4)],
        [(1, 2, 1), (1, 3, 2), (2, 3, 1)],
        [(1, 2, 5), (3, 4, 7)],  # the first column could be ids
        [(10, 20, 0.5), (30, 10, 1.5), (20, 30, 2.5)],
    ],
)
def test_weights_do_not_become_vertices(top, rows, file):
    text = top + "".join(f"\n{i},{j},{weight}" for i, j, weight in rows)
    _, edges, said = read(file(text))
    assert edges == sorted(sorted(row[:2]) for row in rows)
    assert "the first two of three columns are read as the ends" in said


@pytest.mark.parametrize("first", [(1, 2, 3), (7, 12, 9), (2020, 2020, 2021), ("a", "a", "b")])
def test_a_comment_moves_the_ends_where_the_data_agrees(first, file):
    text = "# edge u v\n{} 1 2\n{} 1 3\n{} 2 3\n".format(*first)
    _, edges, said = read(file(text))
    assert edges == TRIANGLE
    assert "the columns 'u' and 'v' are read as the ends" in said


@pytest.mark.parametrize("separator", [";", "\t", ","])
def test_a_weight_may_have_a_decimal_comma(separator, file):
    text = 'i|j|weight\n1|2|"0,5"\n1|3|"0,0"\n2|3|"-1,5e3"\n'.replace("|", separator)
    _, edges, said = read(file(text), drop_zeros=True)
    assert edges == [[1, 2], [2, 3]]
    assert "without a number" not in said


@pytest.mark.parametrize("separator", [";", " "])
def test_rows_without_a_weight_stay_and_are_counted(separator, file):
    text = "id u v weight\n7 1 2 n/a\n8 1 3 0\n9 2 3 ?\n".replace(" ", separator)
    _, edges, said = read(file(text), drop_zeros=True)
    assert edges == [[1, 2], [2, 3]]
    assert "rows without a number for their weight, kept as edges: 2" in said


@pytest.mark.parametrize("titles", ['"V1" "V2"', '"col1","col2"', '"first exam" "second exam"'])
def test_the_row_names_of_r_get_a_warning(titles, file):
    assert "if the first one is an index" in read(file(titles + '\n"2" 1 2\n"5" 1 3\n'))[2]


OUTCOMES = {  # for each row of expected.tsv, a pattern
    "caption.csv": "3 vertices, 3 edges.*Sum 6",
    "sep-line.csv": "3 vertices, 3 edges.*Sum 6",
    "second-titles.csv": "3 vertices, 3 edges.*Sum 6",
    "quoted.csv": "3 vertices, 3 edges.*Sum 6",
    "comment.txt": "3 vertices, 3 edges.*Sum 6",
    "decimal-commas.csv": "3 vertices, 2 edges.*Sum 4",
    "blank-weight.csv": "kept as edges: 1.*3 vertices, 3 edges.*Sum 6",
    "row-names.txt": "if the first one is an index",
}


def test_all_8_collected_tables(cli, collected):
    commands = collected("tables")
    assert commands.keys() == OUTCOMES.keys()
    for name, pattern in OUTCOMES.items():
        status, out, err = cli(*commands[name])
        assert (status, bool(re.search(pattern, err + out, re.S))) == (0, True), name
