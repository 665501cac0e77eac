"""Exports, output files, and the formats that must stay readable."""

import io
import itertools
import json
import os
import sys
from contextlib import suppress

import numpy as np
import pytest

import msc_ubqp as m
from packages import need
from support import ROOT, complete, dimacs, instance, path_of, penalized_cost

FIGURE1 = path_of("figure1")


def test_dimod_loads_the_export_and_its_sample_passes_check(cli, file):
    dimod, coo = need("dimod"), need("dimod.serialization.coo")
    exported = cli("qubo", FIGURE1, "-k", 3, "-S", 7).out
    model = coo.load(io.StringIO(exported), vartype="BINARY")
    for x in np.random.default_rng(0).integers(2, size=(50, 15)):
        assert model.energy(dict(enumerate(x))) + 35 == penalized_cost(instance("figure1"), 3, 7, x)
    sample = dimod.ExactSolver().sample(model).first.sample
    assert m.check_bits(instance("figure1"), sample, claimed_sum=9)
    bits = file("".join(str(sample[s]) for s in range(15)))
    assert cli("check", FIGURE1, bits, "--sum", 9).status == 0
    assert cli("qubo", FIGURE1, "-k", 3, "-S", 7, "--compare", file(coo.dumps(model))).status == 0


def test_mqlib_maximizes_from_1_and_counts_couplers_twice(cli):
    lines = cli("qubo", FIGURE1, "-k", 2, "-S", 5, "--format", "mqlib").out.splitlines()
    header, *entries = [list(map(float, line.split())) for line in lines if line[0] != "#"]
    assert header == [10, len(entries)]
    for x in itertools.product((0, 1), repeat=10):
        value = sum(w * x[int(s) - 1] * x[int(t) - 1] * (1 + (s != t)) for s, t, w in entries)
        assert 25 - value == penalized_cost(instance("figure1"), 2, 5, x)


@pytest.mark.parametrize("form", ["qubo", "mqlib", "npy"])
@pytest.mark.parametrize(("n", "k"), [(0, 2), (1, 1), (1, 2), (2, 1), (3, 1), (4, 3)])
def test_every_export_compares_equal(form, n, k, cli, file, tmp_path):
    command, output = ("qubo", file(dimacs(complete(n))), "-k", k, "-S", 3), tmp_path / "out"
    assert cli(*command, "--format", form, "-o", output).status == 0
    status, _, err = cli(*command, "--compare", output)
    assert (status, f"read as {form}" in err, "warning" in err) == (0, True, False)


def test_text_exports_state_their_terms_and_build_no_matrix(cli, monkeypatch):
    monkeypatch.setattr(m, "MAX_DENSE", 0)
    for form in "qubo", "mqlib":
        out = cli("qubo", FIGURE1, "-k", 3, "-S", 6, "--format", form).out
        assert "k = 3, S = 6, m = 30" in out
        assert "(i-1)*k + " in out


def test_npy_is_the_symmetric_matrix(cli, tmp_path):
    cli("qubo", FIGURE1, "-k", 3, "-S", 6, "-o", tmp_path / "q.npy")
    assert np.load(tmp_path / "q.npy")[0].tolist() == [-5, 6, 6, 3, *[0] * 8, 3, 0, 0]


@pytest.mark.parametrize("name", ["out.sol", "out.json"])
@pytest.mark.parametrize("n", range(4))
def test_check_reads_what_a_solve_writes(name, n, cli, file, tmp_path):
    graph = file(dimacs(complete(n)))
    assert cli(graph, "--method", "exact", "-o", tmp_path / name).status == 0
    assert cli("check", graph, tmp_path / name, "--sum", n * (n + 1) // 2).status == 0


def test_files_of_format_1_open(cli):
    """These copies are frozen: each later release has to read them as they are."""
    folder = ROOT / "tests/format1"
    for name in "coloring.sol", "result.json":
        assert json.loads(cli("check", FIGURE1, folder / name, "--json").out)["sum"] == 9
    for name in "q.qubo", "q.mqlib", "q.npy":
        assert cli("qubo", FIGURE1, "-k", 3, "-S", 7, "--compare", folder / name).status == 0


def test_a_bad_output_path_is_reported_before_the_search(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(m, "solve", None)
    for path in tmp_path, tmp_path / "absent/out", f"{tmp_path}/absent/", FIGURE1 / "out", "":
        status, _, err = cli(FIGURE1, "-o", path)
        assert (status, "cannot write" in err) == (2, True)


def symbolic_link(target, link):
    with suppress(OSError):  # Windows allows them only to some users
        link.symlink_to(target)
    if not link.is_symlink():
        pytest.skip("this system makes no symbolic links")


@pytest.mark.parametrize("make_link", [None, os.link, symbolic_link])
def test_the_input_graph_is_never_overwritten(make_link, cli, file, tmp_path):
    graph = output = file(FIGURE1.read_text())
    if make_link:
        output = tmp_path / "link"
        make_link(graph, output)
    assert "input graph" in cli(graph, "-o", output).err
    assert "input graph" in cli("qubo", graph, "-k", 2, "-o", output).err
    assert graph.read_text() == FIGURE1.read_text()


@pytest.mark.parametrize(("error", "status"), [(OSError(28, "full"), 2), (KeyboardInterrupt, 130)])
def test_a_failed_write_loses_nothing(error, status, cli, file, tmp_path, monkeypatch):
    def failing(coloring):
        yield from ["c"] * 50_000
        raise error

    monkeypatch.setattr(m, "coloring_lines", failing)
    previous = file("previous")
    outcome = cli(FIGURE1, "-o", previous)
    assert (outcome.status, previous.read_text()) == (status, "previous")
    assert list(tmp_path.iterdir()) == [previous]
    assert "Sum 9" in outcome.out


def test_a_link_survives_writing(cli, file, tmp_path):
    real, link = file("previous"), tmp_path / "link"
    symbolic_link(real, link)
    cli(FIGURE1, "-o", link)
    assert (link.is_symlink(), "c sum 9" in real.read_text()) == (True, True)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no modes for group and others")
def test_a_mode_survives_writing(cli, file):
    path = file("previous")
    path.chmod(0o640)
    cli(FIGURE1, "-o", path)
    assert (path.stat().st_mode & 0o777, "c sum 9" in path.read_text()) == (0o640, True)
