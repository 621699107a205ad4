import json
import lzma
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from adversary import verify
from adversary.values.version import RESULTS
from adversary.verifier import bounds

GOOD = {"omega": 2, "colors": 3, "intervals": ["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"]}
CERTIFICATE = RESULTS / "certificates/ratio-9-4.json.xz"


def write(name, document):
    Path(name).write_text(json.dumps(document))
    return name


def test_the_keys_for_a_witness(cli):
    report = cli("verify", write("w.json", GOOD), "--json").json
    assert [report[key] for key in ("ok", "omega", "colors", "size", "coloring")] == [True, 2, 3, 4, [1, 1, 2, 3]]
    assert all({"name", "value", "status", "holds"} <= bound.keys() for bound in report["bounds"])


def test_of_several_files_the_worst_decides(cli, monkeypatch):
    files = [write("good", GOOD), "missing", write("false", GOOD | {"colors": 4})]
    assert [cli("verify", *files[:n]).code for n in (1, 2, 3)] == [0, 2, 1]
    assert [json.loads(line)["ok"] for line in cli("verify", *files, "--json").out.splitlines()] == [True, False, False]
    monkeypatch.setattr("adversary.verifier.report.upper_bounds", lambda *_: [bounds.Bound("low", 2, "proven", "")])
    result = cli("verify", *files)
    assert (result.code, "ALARM" in result.err) == (3, True)


def test_standard_input(launch):
    process = launch("verify", "-")
    assert "2 intervals, omega 2, 2 colors" in process.communicate("[0,1] [1,2]")[0]


@pytest.mark.parametrize("file", ["w.json", CERTIFICATE])
def test_it_loads_no_solver(cli, file):
    write("w.json", GOOD)
    script = f"import sys; from adversary.cli import run; run(['verify', '{file}']); print(*sys.modules)"
    words = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "verified" in words and not {"ortools", "pysat", "numpy", "numba", "solvers", "networkx"} & set(words)


def test_only_the_constraints_that_the_user_passes_are_loaded(cli):
    Path("evil.py").write_text("open('ran', 'w')")
    write("w.json", GOOD | {"constraints": ["evil.py:Rule"]})
    assert (cli("verify", "w.json").code, cli("verify", "w.json", "--json").json["ok"]) == (4, False)
    assert [cli("verify", "w.json", "--constraint", f"max-open={n}").code for n in (1, 0)] == [4, 1]
    assert cli("shrink", "w.json").code == 2
    assert not Path("ran").exists()
    Path("mine.py").write_text("from adversary import Limit\nRule = Limit(9)")
    assert cli("verify", "w.json", "--constraint", "mine.py:Rule").code == 0


@pytest.mark.parametrize(
    ("named", "code"), [(["max-open=1"], 0), (["max-open=0"], 1), (["proper", "left-to-right"], 1)]
)
def test_the_built_in_constraints_that_a_witness_names_are_tested(cli, named, code):
    assert cli("verify", write("w.json", GOOD | {"constraints": named})).code == code


def test_colors_that_were_not_replayed_are_not_verified(cli):
    result = cli(
        "verify", write("w.json", {"algorithm": "mine.py:Mine", "colors": 99, "intervals": ["[0,1]"]}), "--json"
    )
    assert (result.code, result.json["ok"], result.json["colors"]) == (4, False, None)


def test_a_certificate_that_rests_on_a_plugin_needs_that_plugin(cli):
    rule = "from adversary import Forbid\nrule = Forbid(lambda a, b: {})"
    Path("mine.py").write_text(rule.format("a.contains(b) and not b.contains(a)"))
    assert cli("prove", "--family", "any", "--ratio", 2, "--constraint", "mine.py:rule", "--out", "c.json").code == 0
    assert [cli("verify", "c.json", *more).code for more in ((), ("--constraint", "mine.py:rule"))] == [4, 0]
    Path("mine.py").write_text(rule.format("a == b"))
    assert cli("verify", "c.json", "--constraint", "mine.py:rule").code == 1


@pytest.mark.parametrize("folder", ["bracket-closed-2", "campaign-2", "trees"])
def test_a_folder(cli, folder):
    copy = shutil.copytree(Path(__file__).parents[1] / "fixtures" / folder, "copy")
    assert cli("verify", copy).code == 0 and len(verify(copy).reports) > 1
    write("copy/false.json", GOOD | {"colors": 4})
    assert (cli("verify", copy).code, verify(copy).ok) == (1, False)
    Path("empty").mkdir()
    assert cli("verify", "empty").code == 2


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({}, 0),
        ({"ratio": "2"}, 1),
        ({"tree": []}, 1),
        ({"grid": 10**9}, 1),
        ({"grid": 0}, 2),
        ({"omega": "7"}, 2),
        ({"ratio": "1e999999"}, 2),
        ({"tree": [1]}, 2),
        ({"format": "certificate/2"}, 2),
    ],
)
def test_a_certificate(cli, change, code):
    result = cli("verify", write("c.json", json.loads(lzma.decompress(CERTIFICATE.read_bytes())) | change), "--json")
    assert (result.code, result.json["ok"]) == (code, code == 0)
    assert code or result.json["statement"].startswith("colors <= 9/4 * omega")


@pytest.mark.parametrize("unpack", [bytes, lzma.decompress])
def test_a_truncated_certificate(cli, unpack):
    Path("cut").write_bytes(unpack(CERTIFICATE.read_bytes())[:-40])
    assert cli("verify", "cut").code == 2


def test_a_certificate_that_unpacks_past_the_limit(cli, monkeypatch):
    monkeypatch.setattr("adversary.files.text.decoding.MAX_BYTES", 2**24)
    Path("bomb").write_bytes(lzma.compress(b" " * 2**25, preset=0))
    result = cli("verify", "bomb")
    assert (result.code, "after unpacking" in result.err) == (2, True)


PROGRAM = {"format": "program/1", "omega": 2, "colors": 2, "lines": [[2, 0, 0, 0, 1]]}


@pytest.mark.parametrize("example", [GOOD, PROGRAM])
@pytest.mark.parametrize(("below", "above", "code"), [({}, {}, 0), ({"colors": 9}, {}, 1), ({}, {"ratio": "1"}, 1)])
def test_both_halves_of_an_answer_are_checked(cli, example, below, above, code):
    proof = json.loads((RESULTS / "certificates/unit-11-5.json").read_text())
    answer = write("answer.json", {"witness": example | below, "certificate": proof | above})
    assert (cli("verify", answer).code, verify(answer).exit_code, verify(".").exit_code) == (code, code, code)
