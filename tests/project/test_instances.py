"""The shipped graphs, Table 1 as data, and the download script."""

import csv
import functools
import hashlib
import http.server
import threading

import pytest

import download
import generate
import msc_ubqp as m
from packages import nx
from support import ROOT, TABLE1, instance, path_of


def test_the_files_are_what_the_generator_writes():
    for name, text in generate.files():
        assert (ROOT / "instances" / name).read_text() == text


def test_mycielski_graphs_equal_those_of_networkx():
    for order in range(3, 8):
        expected = m.as_graph(nx.mycielski_graph(order + 1))
        assert instance(f"myciel{order}").edges.tolist() == expected.edges.tolist()


def test_edge_sets_equal_the_published_ones(data):
    shipped = [row["graph"] for row in TABLE1 if path_of(row["graph"]).exists()]
    assert len(shipped) == 11
    for name in shipped:
        ours, theirs = instance(name), m.read_graph(data / "benchmarks" / f"{name}.col")
        assert (ours.n, ours.edges.tolist()) == (theirs.n, theirs.edges.tolist())


def test_table_1_agrees_with_the_reference(data):
    reference = csv.DictReader((data / "benchmarks/reference.csv").read_text().splitlines())
    for ours, theirs in zip(TABLE1, reference, strict=True):
        assert all(ours[key] == theirs[f"paper_{key}"] for key in ("lb", "sum", "seconds"))
        assert all(
            ours[key] == theirs[key]
            for key in ("graph", "vertices", "edges", "best_known", "sha256")
        )


@pytest.fixture
def server(tmp_path):
    """The address of a loopback server for the scratch folder."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)
    with http.server.HTTPServer(("127.0.0.1", 0), handler) as site:
        threading.Thread(target=site.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{site.server_port}"
        site.shutdown()


def test_download_keeps_only_verified_files(server, file, tmp_path, monkeypatch, capsys):
    checksum, target = hashlib.sha256(b"right").hexdigest(), tmp_path / "to"
    names = ["good", "bad", "absent"]
    monkeypatch.setattr(download, "checksums", lambda: dict.fromkeys(names, checksum))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    file("right", "good.col")
    file("wrong", "bad.col")
    assert download.main(["--source", server, "--to", str(target)]) == 1
    assert [(path.name, path.read_text()) for path in target.iterdir()] == [("good.col", "right")]
    err = capsys.readouterr().err
    assert "wrong checksum" in err
    assert "404" in err
    assert download.main(["--source", f"{server}/nowhere", "--to", str(target), "good"]) == 0


def test_download_all_24_from_a_folder(data, tmp_path):
    assert download.main(["--source", str(data / "benchmarks"), "--to", str(tmp_path)]) == 0
    assert len(list(tmp_path.iterdir())) == 24
