"""That scripts/formal can fail. CI runs it on the real proof."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts/formal"

pytestmark = pytest.mark.skipif(not (shutil.which("coqc") or shutil.which("rocq")), reason="needs Coq")


@pytest.mark.parametrize(
    ("source", "code", "said"),
    [
        ("Theorem t : True. Proof. exact I. Qed.", 0, "t assumes: nothing"),
        ("Theorem t : False. Proof. exact I. Qed.", 1, "rejects"),
        ("Theorem t : False. Admitted.", 1, "admitted"),
        ("Hypothesis h : False.\nTheorem t : False. Proof. exact h. Qed.", 1, "more than the real numbers"),
        ("Require Import Classical_Prop.\nTheorem t P : P \\/ ~ P. Proof. apply classic. Qed.", 1, "more than"),
        ("Definition d := 1.", 1, "no theorem"),
    ],
)
def test_only_a_whole_proof_passes(tmp_path, source, code, said):
    (tmp_path / "a.v").write_text(source)
    result = subprocess.run([SCRIPT, "a.v"], cwd=tmp_path, capture_output=True, text=True, check=False, timeout=120)
    assert result.returncode == code and said in result.stdout + result.stderr
    assert [path.name for path in tmp_path.iterdir()] == ["a.v"]


def test_files_are_checked_in_the_order_that_they_need_and_rocq_goes_first(tmp_path):
    (tmp_path / "a.v").write_text("Require Import z.\nTheorem t' : False. Proof. exact z.h. Qed.")
    (tmp_path / "z.v").write_text("Hypothesis h : False.")
    if not shutil.which("rocq"):
        stand_in = '#!/bin/sh\ncase $1 in compile) tool=coqc;; dep) tool=coqdep;; esac\nshift\nexec $tool "$@"\n'
        (tmp_path / "rocq").write_text(stand_in)
        (tmp_path / "rocq").chmod(0o755)
    path = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}"}
    result = subprocess.run([SCRIPT, "a.v", "z.v"], cwd=tmp_path, env=path, capture_output=True, text=True, timeout=120)
    assert result.returncode == 1 and "t' assumes more than the real numbers" in result.stderr
