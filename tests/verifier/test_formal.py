"""That scripts/formal can fail. CI runs it on the real proof."""

import shutil
import subprocess
from pathlib import Path

import pytest

SCRIPT = Path(__file__).parents[2] / "scripts/formal"


@pytest.mark.skipif(not shutil.which("coqc"), reason="needs Coq")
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
