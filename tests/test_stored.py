"""Every version must open the files in tests/fixtures. Never write them again."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from adversary import ratio, read, verify
from tests.loop import in_this_process

STORED = Path(__file__).with_name("fixtures")


@pytest.mark.parametrize(
    ("file", "key", "value"),
    [
        ("witness-1.json", "colors", 6),
        ("graph-witness-1.json", "colors", 3),
        ("certificate-1.json", "statement", "colors <= 10 for"),
        ("certificate-1.json.xz", "statement", "colors <= 9/4 * omega for"),
        ("certificate-2-sweep.json", "statement", "colors <= 7 for the family any"),
        ("bracket-closed-2/certificate.json", "statement", "colors <= 7/4 * omega"),
        ("bracket-closed-2/witness.json", "colors", 7),
    ],
)
def test_the_first_formats_verify(file, key, value):
    document = verify(STORED / file).document()
    assert document["ok"] and str(document[key]).startswith(str(value))


def test_a_bracket_folder_is_resumed_and_left_whole(tmp_path, monkeypatch, recwarn):
    folder = shutil.copytree(STORED / "bracket-closed-2", tmp_path / "sides")
    before = {path: path.read_bytes() for path in folder.iterdir()}
    in_this_process(monkeypatch, patience=1)
    assert ratio("closed", grid=2, challenge=True, out=folder).exact
    assert {path: path.read_bytes() for path in folder.iterdir()} == before and not recwarn


def test_a_witness_opens_whole():
    witness = read(STORED / "witness-1.json")
    assert (witness.omega, witness.constraints, witness.provenance["seed"]) == (3, ("max-twins=1",), 0)


def test_a_program_for_the_first_release_prints_the_same():
    run = subprocess.run([sys.executable, STORED / "released_script.py"], capture_output=True, text=True, check=True)
    assert run.stdout == (STORED / "released_script.txt").read_text()
