"""A coloring that pandas has saved is read rightly, whatever the shape of its table."""

import pytest

import msc_ubqp as m
from coloring_tables import random_table, table_with_numbers_and_paint, table_without_numbers


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
def test_generated_tables_of_colorings_are_read_rightly(file):
    for seed in range(400):
        table = random_table(seed)
        try:
            coloring = m.read_coloring(file(table.text), len(table.coloring))
        except m.InputError:  # two columns without an index allow only two lines of titles
            assert (table.shape, table.top) == ("agg, reset", "Exam slots\n"), table.text
        else:
            assert coloring == table.coloring, table.text


def test_no_generated_table_passes_whose_colors_are_no_numbers(cli, file):
    for seed in range(1000):
        table = table_without_numbers(seed)
        no_edges = file(f"p edge {len(table.coloring)} 0", "graph")  # on which any numbers pass
        status, out, err = cli("check", no_edges, file(table.text))
        if status == 0 and table.stand_in:  # which has the conflicts of the colors
            assert f"sum {sum(table.stand_in)}," in out, table.text
            assert "warning" in err and repr(table.title.lower()) in err, table.text
        else:
            assert (status, "the colors as numbers 1, 2," in err) == (2, True), table.text


def test_generated_numbers_that_match_the_colors_one_to_one_are_kept(file):
    for seed in range(300):
        table = table_with_numbers_and_paint(seed)
        with pytest.warns(m.InputWarning, match=repr(table.title.lower())):
            assert m.read_coloring(file(table.text), len(table.coloring)) == table.coloring
