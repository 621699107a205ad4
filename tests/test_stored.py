"""Every version must open the files in tests/fixtures. Never write them again."""

import subprocess
import sys
from pathlib import Path

import pytest

from adversary import read, verify

STORED = Path(__file__).with_name("fixtures")


@pytest.mark.parametrize(
    ("file", "key", "value"),
    [
        ("witness-1.json", "colors", 6),
        ("graph-witness-1.json", "colors", 3),
        ("certificate-1.json", "statement", "colors <= 10 for"),
        ("certificate-1.json.xz", "statement", "colors <= 9/4 * omega for"),
    ],
)
def test_the_first_formats_verify(file, key, value):
    document = verify(STORED / file).document()
    assert document["ok"] and str(document[key]).startswith(str(value))


def test_a_witness_opens_whole():
    witness = read(STORED / "witness-1.json")
    assert (witness.omega, witness.constraints, witness.provenance["seed"]) == (3, ("max-twins=1",), 0)


def test_a_program_for_the_first_release_prints_the_same():
    run = subprocess.run([sys.executable, STORED / "released_script.py"], capture_output=True, text=True, check=True)
    assert run.stdout == (STORED / "released_script.txt").read_text()
