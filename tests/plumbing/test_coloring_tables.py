"""A coloring that pandas has saved is read rightly, whatever the shape of its table."""

import pytest

import msc_ubqp as m
from coloring_tables import random_table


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
