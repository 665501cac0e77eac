"""What a QUBO solver prints is judged, or refused with a way on."""

import json
import re
import warnings

import numpy as np
import pytest

import msc_ubqp as m
from packages import need

pd = need("pandas")
PATH = [(1, 2), (2, 3)]


def refusal(path, n=3):
    with pytest.raises(m.InputError) as caught:
        m.read_coloring(path, n)
    return str(caught.value)


@pytest.mark.parametrize("bits", ["100110", "1 0 0 1 1 0", "[1, 0, 0, 1, 1, 0]"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_the_one_line_of_bits_is_named_and_passes_alone(bits, ending, file):
    text = ending.join(["6 variables", "", bits, "-17.0 is the energy"])
    assert "line 3 holds 6 bits" in refusal(file(text))
    assert m.check_coloring(PATH, m.read_coloring(file(bits), 3)).sum == 4


@pytest.mark.parametrize(
    "text",
    [
        "6 variables\n100110\n011001\n",  # two answers
        "6 variables\n1001101\n",  # no blocks
        "6 variables\n101\n",  # colors, if it stood alone
        "x0,x2,x1,x3,x4,x5\n1,0,0,1,1,0\n",  # alone, it would be another answer
    ],
)
def test_no_line_is_named_in_doubt(text, file):
    assert "alone" not in refusal(file(text))


@pytest.mark.parametrize(
    "text",
    [
        "# Objective value = 4\nx[0,0] 1\nx[1,1] 1\nx[2,0] 1\n",  # Gurobi's
        "v 1 1\nv 2 2\nv 3 1\n",
        str({(0, 0): 1, (0, 1): 0, (1, 0): 0, (1, 1): 1, (2, 0): 1, (2, 1): 0}),
    ],
)
def test_a_refusal_ends_with_what_to_write(text, file):
    last_sentence = refusal(file(text)).rpartition(". ")[2]
    lines, *examples = re.findall("'(.*?)'", last_sentence)
    assert (lines, len(examples)) == ("VERTEX COLOR", 2)
    for example in "1 1\n2 2\n3 1\n", *examples:
        verdict = m.check_coloring(PATH, m.read_coloring(file(example), 3))
        assert (verdict.proper, verdict.sum) == (True, 4)


def test_a_sampleset_gets_one_advice_in_every_form(file):
    samples = need("dimod").SampleSet.from_samples([[1, 0, 0, 1, 1, 0]], "BINARY", energy=[-17])
    frame = samples.to_pandas_dataframe()
    for check in m.check_bits, m.check_coloring:
        for answer in samples, samples.first, frame:
            with pytest.raises(m.InputError, match=r"sampleset\.first\.sample"):
                check(PATH, answer)
    saved = frame.to_csv(), frame.to_csv(index=False), json.dumps(samples.to_serializable())
    for text in *saved, str(samples), repr(samples):
        assert "sampleset.first.sample" in refusal(file(text))
    assert m.check_bits(PATH, samples.first.sample).sum == 4


def test_truth_values_are_not_called_empty(file):
    x = [True, False, False, True, True, False]
    table = pd.DataFrame(np.reshape(x, (3, 2))).to_csv()
    for text in str(x), str(np.array(x)), json.dumps(x), "\n".join(map(str, x)), table:
        message = refusal(file(text, "x")).partition(": ")[2]
        assert "write 1 and 0" in message
        assert "file is empty" not in message


@pytest.mark.parametrize("positions", [[0, 2, 4], [1, 3, 5], [0, 1, 3]])
def test_rising_colors_above_n_get_a_warning(positions, cli, file):
    for answer in positions, np.array(positions), pd.Series(positions, [1, 2, 3]):
        with pytest.warns(m.InputWarning, match="positions of bits"):
            assert m.check_coloring(PATH, answer)
    for text in str(positions), json.dumps({"coloring": positions}):
        with warnings.catch_warnings(action="error"):
            status, _, err = cli("check", file("1 2\n2 3\n", "graph"), file(text))
        assert (status, err.count("positions of bits")) == (0, 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("colors", [[1, 2, 3], [0, 1, 2], [1, 9, 2], [4, 4, 5], [None, None, 9]])
def test_other_colors_get_none(colors):
    assert m.check_coloring(PATH, colors).proper == (colors[0] != colors[1])


def test_the_help_on_s_advises_a_small_one(capsys):
    with pytest.raises(SystemExit):
        m.main(["qubo", "--help"])
    assert re.search("small S.*check its answer", " ".join(capsys.readouterr().out.split()))


OUTCOMES = {  # for each row of expected.tsv: an exit status, and a pattern
    "qbsolv.out": (2, "line 2 holds 6 bits.*alone"),
    "mqlib.out": (2, "line 4 holds 6 bits.*alone"),
    "sampleset.csv": (2, "save only the bits of one sample"),
    "bools.txt": (2, "^(?!.*empty).*write 1 and 0"),
    "positions.txt": (0, "warning.*positions of bits"),
}


def test_all_5_collected_answers(cli, collected):
    commands = collected("samplers")
    assert commands.keys() == OUTCOMES.keys()
    for name, (expected, pattern) in OUTCOMES.items():
        status, _, err = cli(*commands[name])
        assert (status, bool(re.search(pattern, err, re.S))) == (expected, True), name
