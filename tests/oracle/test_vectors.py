"""instances/vectors.json: up to date, right, and able to catch each mistake it names."""

import hashlib
import json

import pytest

import make_vectors
import msc_ubqp as m
from port import Port
from support import ROOT, TABLE1

VECTORS = json.loads((ROOT / "instances/vectors.json").read_text())
CASES, GRAPHS = VECTORS["cases"], VECTORS["graphs"]
PUBLISHED = {row["graph"]: int(row["best_known"]) for row in TABLE1}


def answer(port, case):
    given = {key: GRAPHS[v] if key == "graph" else v for key, v in case["input"].items()}
    return getattr(port, case["type"])(**given)


def test_the_file_is_what_the_script_makes():
    def without_witnesses(document):  # any best coloring will do, and each is checked below
        return document | {"cases": [case | {"witness": None} for case in document["cases"]]}

    assert without_witnesses(json.loads(make_vectors.document())) == without_witnesses(VECTORS)
    assert len({case["id"] for case in CASES}) == len(CASES)


def test_released_vectors_keep_their_ids_and_values():
    released = json.loads((ROOT / "tests/format1/vectors.json").read_text())
    assert released["graphs"].items() <= GRAPHS.items()
    assert released["conventions"].items() <= VECTORS["conventions"].items()
    today = [case | {"witness": None} for case in CASES]
    assert [c["id"] for c in released["cases"] if c | {"witness": None} not in today] == []


def fingerprints(document):
    """A short hash of each convention, mistake, graph and case, by its name."""
    entries = {f"cases/{case['id']}": case | {"witness": None} for case in document["cases"]}
    for part in "conventions", "mistakes", "graphs":
        entries |= {f"{part}/{name}": entry for name, entry in document[part].items()}
    texts = {name: json.dumps(entry, sort_keys=True) for name, entry in entries.items()}
    return {name: hashlib.sha256(text.encode()).hexdigest()[:16] for name, text in texts.items()}


@pytest.mark.parametrize("release", ["1.1.0", "1.3.0", "1.5.1"])
def test_the_vectors_of_a_release_are_unchanged(release):
    """Each file holds the `fingerprints` that the one before lacks. It is never made again."""
    released = json.loads((ROOT / f"tests/conformance/vectors-{release}.hashes.json").read_text())
    today = fingerprints(VECTORS)
    assert released
    assert [name for name in released if today.get(name) != released[name]] == []


def test_the_wide_generation_has_what_small_ones_lack():
    (case,) = [case for case in CASES if case["id"] == "generation/wide-k4-S10007"]
    rows, fitness = case["expected"]["population"], case["expected"]["fitness"]
    assert 64 in [couple["r"] for couple in case["input"]["couples"]]
    assert len({tuple(c[:256]) for c in rows}) < len({tuple(c) for c in rows})
    assert min(map(abs, fitness)) > 2**16


def test_the_best_proper_individual_survives_from_below_the_populations_size():
    (case,) = [case for case in CASES if case.get("mistake") == "best-proper-sought-too-late"]
    assert Port().check(GRAPHS["figure1"], case["expected"]["population"][0])["proper"]
    assert case["expected"]["fitness"][0] > max(case["wrong"]["fitness"])


def test_the_proper_child_is_less_fit_than_all_old_rows():
    (case,) = [case for case in CASES if case.get("mistake") == "unfit-children-skipped"]
    assert case["expected"]["population"][0] not in case["input"]["population"]
    assert case["expected"]["fitness"][0] > max(case["wrong"]["fitness"])


def test_the_file_is_small_and_its_numbers_fit_a_double():
    text = (ROOT / "instances/vectors.json").read_text()
    numbers = []
    json.loads(text, parse_int=lambda digits: numbers.append(abs(int(digits))))
    assert len(text) < 200_000
    assert max(numbers) < 2**53


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_an_independent_port_agrees(case):
    name = case["input"].get("graph")
    if "witness" in case:
        witness, expected = case["witness"], case["expected"]
        assert Port().check(GRAPHS[name], witness) == {"proper": True, "sum": expected["sum"]}
        assert max(witness) == expected["strength"]
    if "witness" in case and name in PUBLISHED:
        assert case["expected"]["sum"] == PUBLISHED[name]
    else:
        assert answer(Port(), case) == case["expected"]


@pytest.mark.filterwarnings("ignore::msc_ubqp.InputWarning")
@pytest.mark.parametrize("case", [c for c in CASES if c["type"] == "read"], ids=lambda c: c["id"])
def test_our_own_reader_agrees(case, file):
    G = m.read_graph(file(case["input"]["text"].encode(case.get("encoding", "utf-8"))))
    assert {"n": G.n, "edges": G.edges.tolist()} == case["expected"]


@pytest.mark.parametrize("mistake", VECTORS["mistakes"])
def test_each_wrong_implementation_is_caught(mistake):
    (case,) = [case for case in CASES if case.get("mistake") == mistake]
    assert answer(Port(mistake), case) == case["wrong"] != case["expected"]


@pytest.mark.parametrize("case", [c for c in CASES if c["type"] == "qubo" and "mistake" in c])
def test_check_qubo_catches_each_wrong_matrix(case):
    name, k, S = case["input"].values()
    G = m.Graph(**GRAPHS[name])
    assert m.check_qubo(G, k, S, answer(Port(), case)["Q"])
    assert not m.check_qubo(G, k, S, answer(Port(case["mistake"]), case)["Q"])
