"""What the replay makes of edited, damaged and oddly saved traces, and of bad flags."""

import codecs
import json
import re

import pytest

import replay
from support import instance, path_of
from test_replay import trace_of

TRACE = trace_of(instance("figure1"), generations=2, population=4, k=5, seed=1)
LINES = TRACE.splitlines(keepends=True)
LAST = len(LINES)


@pytest.fixture
def run(file, capsys):
    def run(content, *flags, graph=None):
        words = [graph or path_of("figure1"), file(content), "--generations", 2, "--population", 4]
        status = replay.main([str(word) for word in [*words, "-k", 5, *flags]])
        out, err = capsys.readouterr()
        return status, out, err

    return run


def edited(line, path, value):
    """The trace with one value replaced. Lines count from 1."""
    lines = [json.loads(text) for text in LINES]
    holder = lines[line - 1]
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = value
    return "".join(json.dumps(fields) + "\n" for fields in lines)


@pytest.mark.parametrize(
    "content",
    [
        TRACE.rstrip(),
        TRACE.replace("\n", "\r\n"),
        TRACE.replace("\n", "\n  \n"),
        TRACE.replace('{"couples"', '{"k": 5, "seconds": 0.5, "couples"'),
        codecs.BOM_UTF8 + TRACE.encode(),
        TRACE.replace("\n", "\r\n").encode("utf-16"),
        TRACE.encode("utf-16-be"),
    ],
    ids=["no last newline", "CRLF", "blank lines", "more keys", "BOM", "UTF-16", "UTF-16 BE"],
)
def test_other_spellings_of_a_trace_give_the_same_report(run, content):
    expected = run(TRACE)
    assert expected[1].startswith("The replay agrees")
    assert run(content) == expected


@pytest.mark.parametrize(
    ("line", "path", "value", "cause"),
    [
        (1, ["k"], "5", '"k": expected an integer, found "5"'),
        (1, ["S"], 3.0, '"S": expected an integer, found 3.0'),
        (1, ["population", 0, 0], True, "expected an integer, found true"),
        (1, ["population", 1], [1, 2], "expected 5 colors in a row, found 2"),
        (1, ["population", 1], "12345", 'expected a list, found "12345"'),
        (1, ["population"], [[1] * 5], "expected 4 rows (--population), found 1"),
        (1, ["fitness", 0], 2**64 - 3, "18446744073709551613 does not fit"),
        (1, ["fitness", 0], float("nan"), "found NaN"),
        (1, ["fitness", 0], [1], "expected an integer, found a list"),
        (2, ["couples"], None, '"couples": expected a list, found null'),
        (2, ["couples", 0], [0, 1], 'expected an object with the key "first"'),
        (2, ["couples", 0], {"first": [0, 1], "second": [0, 1]}, 'the key "r" is missing'),
        (2, ["swaps"], [], "expected 4 lists, one for each child, found 0"),
        (2, ["swaps"], [[[1, 2, 3]]] * 4, "expected 2 vertices, found 3"),
        (2, ["swaps"], [7] * 4, "expected a list, found 7"),
        (LAST, ["sum"], None, "must both be null, or neither"),
        (LAST, ["coloring"], [1], "expected 5 colors, found 1"),
    ],
)
def test_a_bad_value_is_refused_with_its_line(run, line, path, value, cause):
    status, out, err = run(edited(line, path, value))
    assert (status, out) == (2, "")
    assert err.startswith(f"error: line {line} of the trace: ")
    assert cause in err


@pytest.mark.parametrize(
    ("line", "path", "value", "cause"),
    [
        (1, ["population", 0, 0], 0, "a color of the first population must be from 1 to 5, not 0"),
        (1, ["population", 0, 0], -128, "narrow integer"),
        (1, ["k"], 0, "expected a run with k = 5"),
        (2, ["population", 0, 0], 0, "found 0"),
        (2, ["couples", 0, "first", 0], 4, "row must be from 0 to 3, not 4"),
        (2, ["couples", 1, "second", 1], -1, "row must be from 0 to 3, not -1"),
        (2, ["couples", 0, "r"], 0, "r must be from 1 to 5, not 0"),
        (2, ["swaps"], [[[0, 1]]] * 4, "vertex must be from 1 to 5, not 0"),
        (2, ["swaps"], [[[1, 2]], [], [], []], "one child has 0 swaps and another 1"),
        (2, ["swaps"], [[[1, 2]] * 6] * 4, "is at most 5"),
        (LAST, ["coloring", 0], 0, "its coloring adds up to"),
    ],
)
def test_an_impossible_value_is_a_wrong_port(run, line, path, value, cause):
    status, out, err = run(edited(line, path, value))
    assert (status, err) == (1, "")
    assert out.startswith(f"Failed at line {line}: ")
    assert cause in out


BAD_TEXTS = {
    "line 1 .*without its answer": "",
    f"line {LAST} .*without its answer": "".join(LINES[:-1]),
    f"line {LAST + 1} .*goes on after its answer": TRACE + TRACE,
    "line 2 .*truncated": LINES[0] + LINES[1][:40],
    "line 2 .*column 1, 'best so far": LINES[0] + "best so far: 9\n",
    "line 1 .*Extra data": TRACE.replace("\n", "") + "\n",
    "line 1 .*expected a JSON object": "[1]\n",
    "line 1 .*with the key": "{}\n",
    "line 1 .*thousands of digits": '{"k": ' + "9" * 5000 + "}\n",
    "line 1 .*nested too deeply": "[" * 50_000 + "\n",
    "line 1 .*too long": "1" * 200_000,
    "line 1 .*not one JSON object": b"\x1f\x8b\x08\xff\xfe\n",
}


@pytest.mark.parametrize("cause", BAD_TEXTS)
def test_bad_text_is_refused_with_its_line(run, cause):
    status, out, err = run(BAD_TEXTS[cause])
    assert (status, out) == (2, "")
    assert re.search(cause, err)


@pytest.mark.parametrize("depth", [600, 1200, 5000, 40_000])
def test_deep_lists_are_refused_whatever_the_parser_allows(run, depth):
    lists = "[" * depth + "]" * depth
    for line in "[" * depth, lists, f'{{"k": {lists}}}':
        status, _, err = run(line + "\n")
        assert (status, "nested too deeply" in err) == (2, True)


def test_no_truncated_trace_gets_a_report(run):
    for length in range(0, len(TRACE) - 1, 37):
        status, out, err = run(TRACE[:length])
        assert (status, out) == (2, "")
        assert "truncated?" in err


def test_the_first_difference_is_named_with_both_values(run):
    color = json.loads(LINES[2])["population"][3][1]
    status, out, _ = run(edited(3, ["population", 3, 1], 99))
    assert status == 1
    where = "Failed at line 3: k = 5, generation 2, row 3, vertex 2"
    assert out.startswith(f"{where}: expected color {color}, found 99")
    assert "row 3 is no child of these choices" in out


def test_a_fitness_with_the_constant_is_explained(run):
    fitness = json.loads(LINES[0])["fitness"][2]
    status, out, _ = run(edited(1, ["fitness", 2], fitness + 5 * 3))
    assert status == 1
    assert f"row 2: expected fitness {fitness}, found {fitness + 15}" in out
    assert "without the constant m" in out


def test_an_answer_must_be_null_exactly_if_no_run_succeeded(run):
    status, out, _ = run("".join(LINES[:-1]) + '{"sum": null, "coloring": null}')
    assert (status, "found null" in out) == (1, True)
    *runs, _ = trace_of(instance("figure1"), generations=2, population=4, k=2).splitlines(True)
    status, out, _ = run("".join(runs) + LINES[-1], "-k", 2)
    assert (status, "expected null" in out) == (1, True)


def test_a_missing_first_line_is_named(run):
    status, out, _ = run("".join(LINES[1:]))
    assert status == 1
    assert "the first population is missing" in out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--population", -3], "the population must be"),
        (["--generations", 0], "generations must be"),
        (["--mutation-rate", "nan"], "the mutation rate must be"),
        (["-S", 10**30], "S is too large"),
    ],
)
def test_a_bad_flag_is_refused(run, flags, cause):
    status, _, err = run(TRACE, *flags)
    assert status == 2
    assert cause in err


def test_a_missing_file_and_an_empty_graph(run, file, capsys):
    assert replay.main([str(path_of("figure1")), "no such trace"]) == 2
    assert "no such trace" in capsys.readouterr().err
    assert replay.main([str(path_of("figure1")), str(path_of("figure1").parent)]) == 2
    assert "a directory" in capsys.readouterr().err
    status, _, err = run(TRACE, graph=file("p edge 0 0\n", "empty.col"))
    assert status == 2
    assert "no vertex" in err
