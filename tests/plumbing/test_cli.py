"""The solve, check and qubo commands."""

import json
import re
import sys

import numpy as np
import pytest

import msc_ubqp as m
from support import complete, dimacs, instance, path_of, proper

FIGURE1, MYCIEL3 = path_of("figure1"), path_of("myciel3")


def test_the_report_tells_the_whole_story(cli):
    status, out, err = cli(path_of("myciel4"))
    assert status == 0
    assert re.search(
        r"k +variables +fitness +generations +S +m +xTQx +proper +sum\n.* dense Q ", out
    )
    assert re.search("(?s)the paper's GA .*our annealing .*our clique bound .*our exact", out)
    assert re.search("Sum 45 .*proved optimal", out.splitlines()[-1])
    assert "GA" in err
    assert (out + err).isascii()
    assert "\x1b" not in out + err


def test_json_is_one_object(cli):
    answer = json.loads(cli(MYCIEL3, "--json", "--seed", 4).out)
    expected = {"vertices": 11, "edges": 20, "sum": 21, "lower_bound": 21, "seed": 4, "strength": 4}
    assert expected.items() <= answer.items()
    assert answer["optimal"] is True
    assert proper(instance("myciel3"), answer["coloring"])


def test_without_a_proof_the_gap_is_shown(cli):
    assert "lower bound 16, gap 5" in cli(MYCIEL3, "--method", "anneal").out


@pytest.mark.slow
def test_runs_do_not_depend_on_the_cores(cli):
    command = path_of("myciel4"), "--method", "ga", "--generations", 20, "--json"
    one, two = (json.loads(cli(*command, "--runs", 3, "--jobs", jobs).out) for jobs in (1, 2))
    sums = [json.loads(cli(*command, "--seed", seed).out)["sum"] for seed in range(3)]
    assert one | {"stages": None} == two | {"stages": None}
    assert [run["sum"] for run in one["runs"]] == sums
    assert (one["sum"], one["hits"]) == (min(sums), sums.count(min(sums)))
    assert one["mean"] == pytest.approx(np.mean(sums))
    assert "best 9 (seed 0), mean 9.0, hits 2/2" in cli(FIGURE1, "--runs", 2, "--jobs", 1).out


def test_no_coloring_exits_1_and_writes_nothing(cli, tmp_path):
    command = MYCIEL3, "--method", "ga", "-k", 3, "-o", tmp_path / "out"
    status, out, _ = cli(*command)
    assert (status, "No proper coloring" in out) == (1, True)
    status, out, _ = cli(*command, "--json")
    assert (status, json.loads(out)["coloring"], json.loads(out)["optimal"]) == (1, None, False)
    assert not list(tmp_path.iterdir())


def test_a_descent_that_is_cut_short_says_so(cli):
    out = cli(path_of("myciel7"), "--method", "ga", "--time-limit", 0.2).out
    assert "cut short. A longer --time-limit" in out
    assert "cut short. Use --method ga" in cli(path_of("myciel7"), "--time-limit", 0.2).out


def test_runs_that_the_time_limit_left_out_are_named(cli):
    command = FIGURE1, "--runs", 200, "--jobs", 1, "--time-limit", 1e-9
    out = cli(*command).out
    assert "1 of 200 runs: best" in out
    assert "The time limit ended the command after 1 of 200 runs." in out
    assert "after 1 of 200 runs" in cli(*command, "--method", "ga", "-k", 1).out
    assert json.loads(cli(*command, "--json").out)["runs_asked"] == 200
    assert "ended the command" not in cli(FIGURE1, "--runs", 2, "--jobs", 1).out


def test_after_ctrl_c_the_report_names_it_and_advises_no_flag(cli, monkeypatch):
    def interrupted(solver, seeds, cores, end):
        return [solver(stop=lambda: True)], KeyboardInterrupt()

    monkeypatch.setattr(m, "_all_runs", interrupted)
    status, out, _ = cli(FIGURE1, "--method", "ga", "--runs", 3)
    assert (status, "The descent was cut short.\n" in out) == (130, True)
    assert "Ctrl-C ended the command after 1 of 3 runs." in out


def test_a_graph_that_is_too_large_for_prices_says_so(cli, monkeypatch):
    command = path_of("myciel3"), "--method", "exact"
    assert "too large" not in cli(*command).out
    monkeypatch.setattr(m, "MAX_PRICED", 10)
    [row] = [line for line in cli(*command).out.splitlines() if "our price bound" in line]
    assert row.endswith("the graph is too large for prices")


@pytest.mark.parametrize(
    "options",
    [
        *("--runs 0", "--jobs 0", "--seed -1", "--target -1", "--method tabu", "--base 2"),
        *("--time-limit 0", "--time-limit nan", "--population 1", "--generations 0", "-k 0"),
        *("--crossover-rate 1.5", "--mutation-rate nan", "-S 0", "-S " + "9" * 30, "--what"),
        *("--fitness dense -k 5000", "--vertices -1", "--vertices 3", "-k 999999", "--json -o -"),
        *("-o out.sol.gz", pytest.param("-S " + "9" * 4300, id="4300 digits")),
    ],
)
def test_bad_options_exit_2(options, cli):
    status, out, err = cli(FIGURE1, *options.split())
    assert (status, out) == (2, "")
    assert err.splitlines()[-1].startswith("msc-ubqp: error: ")


def test_a_command_that_does_not_exist(cli):
    status, _, err = cli("solve", FIGURE1)
    assert (status, "'solve' is not check, qubo or explain" in err) == (2, True)


@pytest.mark.parametrize("command", ["", "check", "qubo", "explain"])
def test_help_and_version(command, capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    for flag, text in ("--help", "usage: msc-ubqp"), ("--version", m.__version__):
        with pytest.raises(SystemExit) as stop:
            m.main([*command.split(), flag])
        out = capsys.readouterr().out
        assert (stop.value.code, text in out) == (0, True)
        assert max(map(len, out.splitlines())) < 80


@pytest.mark.parametrize(
    ("text", "options", "status", "said"),
    [
        ("1 3 2 1 2", ["--sum", 9], 0, "Proper: sum 9, 3 colors"),
        ("1 3 2 1 2", ["--sum", 8], 1, "Wrong sum: 8"),
        ("0 2 1 0 1", [], 0, "shifted"),
        ("0 2 1 0 1", ["--sum", 4], 1, "too low by 1 for each vertex"),
        ("3 1 2 3 2", [], 0, "would lower the sum to 9"),
        ("1 1 2 3 2", [], 1, "Conflicting edges (1): 1-2"),
        ("1 1\n2 3\n4 1\n", [], 1, "Missing vertices (2): 3 5"),
        ("101010001100001", [], 1, "several colors (1): 1"),
    ],
)
def test_check(text, options, status, said, cli, file):
    outcome = cli("check", FIGURE1, file(text), *options)
    assert (outcome.status, said in outcome.out) == (status, True)


def test_check_verifies_a_certificate(cli, file):
    answer = json.loads(cli(FIGURE1, "--json").out)
    assert "lower bound of 9: proved optimal" in cli("check", FIGURE1, file(json.dumps(answer))).out
    forged = cli("check", FIGURE1, file(json.dumps(answer | {"cliques": [[1, 2, 3, 4, 5]]})))
    assert (forged.status, "Wrong certificate" in forged.out) == (1, True)


@pytest.mark.parametrize(
    ("name", "status", "expected"),
    [
        ("DSJC250.9_sum8277.coloring", 0, {"proper": True, "sum": 8277}),
        ("DSJC500.9_sum29848.coloring", 0, {"proper": True, "sum": 29848}),
        ("DSJC250.5.sol1", 0, {"proper": True, "sum": 3788, "renumbered_sum": 3444}),
        ("DSJC250.5.sol2", 1, {"proper": False}),
    ],
)
def test_published_colorings(name, status, expected, cli, data):
    outcome = cli("check", data / f"benchmarks/{name[:9]}.col", data / "colorings" / name, "--json")
    verdict = json.loads(outcome.out)
    assert expected.items() <= verdict.items()
    assert (outcome.status, len(verdict["conflicts"])) == (status, 3 * status)


def test_compare_shows_a_doubled_edge_term_at_a_glance(cli, file):
    graph = file(dimacs(complete(2)), "graph")
    status, out, _ = cli("qubo", graph, "-k", 1, "-S", 6, "--compare", file("-5 6\n6 -5\n"))
    assert status == 1
    assert "every edge term is doubled" in out
    assert "(1, 1) (2, 1)  edge: expected 6, found 12" in out


def test_minimize(cli):
    out = cli("qubo", FIGURE1, "-k", 3, "-S", 6, "--minimize").out
    assert "xTQx = -21" in out
    assert "100001010100010" in out.splitlines()


def test_names_stay_text(cli, file):
    graph = file(FIGURE1.read_text(), "[red]x.col")
    assert "[red]x.col" in cli(graph).out
    assert "\x1b" not in cli(f"{graph}\x1b[2J").err + cli(graph, "--\x1b").err


@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no such name for a file")
def test_control_characters_in_a_files_name_are_spelled_out(cli, file, tmp_path):
    (tmp_path / "[red]x[").mkdir()
    graph = file(FIGURE1.read_text(), "[red]x[/]\x1b[2J\n0 0 1.col")
    assert "[red]x[/]\\x1b[2J\\n0 0 1.col" in cli(graph).out
    assert cli("qubo", graph, "-k", 2).out == cli("qubo", FIGURE1, "-k", 2).out
