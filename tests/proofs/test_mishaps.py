"""However `prove` or `ratio` ends, what was verified is printed or saved. The tree for ratio 2 grows without end."""

import json
import os
import pty
import shutil
import signal
import termios
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import FileWarning, verify
from adversary.files.certificates import read_certificate, save_certificate
from adversary.proofs import gate
from tests.processes import is_gone, solvers_of, wait_for
from tests.verifier.walks import stored_tree

ENDLESS = "prove", "--ratio", 2, "--method", "pivots", "--time-limit", 600, "--json"
UNFINISHED = Path(__file__).parents[1] / "fixtures/unfinished-1.json.xz"


@pytest.mark.parametrize(
    ("number", "whom", "code", "reason"),
    [
        (signal.SIGKILL, "solver", 4, "the solver was killed"),
        (signal.SIGHUP, "solver and parent", 130, "interrupt"),
        (signal.SIGKILL, "parent", -9, None),
    ],
)
def test_a_signal_leaves_the_tree_in_its_file(launch, tmp_path, number, whom, code, reason):
    process = launch(*ENDLESS, "--out", "tree.json", preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
    wait_for((tmp_path / "tree.json").exists, seconds=300)
    (solver,) = solvers_of(process)
    for name in whom.split(" and "):
        {"solver": solver, "parent": process}[name].send_signal(number)
    printed, report = process.communicate(timeout=120)[0], verify(tmp_path / "tree.json")
    assert (process.returncode, report.ok) == (code, True) and wait_for(lambda: is_gone(solver))
    if reason:
        assert (json.loads(printed)["reason"], json.loads(printed)["best"]) == (reason, str(report.statement))


def test_ctrl_c_saves_a_tree_without_being_asked(launch, cli):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 120))
    process, shown = launch(*ENDLESS, stderr=terminal), b""
    while b"so far" not in shown:
        shown += os.read(screen, 1000)
    process.send_signal(signal.SIGINT)
    answer = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, answer["verdict"]) == (130, "undecided")
    assert cli("verify", answer["saved"], "--json").json["statement"] == answer["best"]


def test_a_released_tree_is_resumed_and_saved_at_the_time_limit(cli):
    shutil.copy(UNFINISHED, "tree.json.xz")
    outcome = cli("prove", "--ratio", 2, "--resume", "tree.json.xz", "--time-limit", 2)
    assert outcome.code == 4 and "saved it; go on with --resume tree.json.xz" in outcome.out
    saved = read_certificate("tree.json.xz")
    assert saved.statement.ratio <= Fraction(13, 6) and len(saved.tree) >= len(read_certificate(UNFINISHED).tree)


def test_a_smaller_tree_never_replaces_a_larger_one(tmp_path):
    path = shutil.copy(UNFINISHED, tmp_path / "tree.json.xz")
    with pytest.warns(FileWarning, match="with a tree of 2,8"):
        assert save_certificate(stored_tree("ratio-13-6"), path).name == "tree-2.json.xz"
    assert path.read_bytes() == UNFINISHED.read_bytes()


def test_a_signal_during_the_last_check_and_a_full_disk_drop_no_proof(cli, monkeypatch):
    def check(certificate, check_certificate=gate.check_certificate):
        signal.raise_signal(signal.SIGINT)
        check_certificate(certificate)

    monkeypatch.setattr(gate, "check_certificate", check)
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        outcome = cli("prove", "--ratio", 2, "--method", "weighings", "--out", "/dev/full", "--time-limit", 600)
    finally:
        signal.signal(signal.SIGINT, before)
    assert outcome.out.startswith("proved") and outcome.code == 2 and "No space left" in outcome.err


def test_a_batch_systems_signal_leaves_both_sides_of_a_ratio(launch, tmp_path):
    process = launch("ratio", "--family", "closed", "--workers", 2, "--out", ".", "--time-limit", 600, "--json")
    wait_for(lambda: (tmp_path / "certificate.json").exists() and len(solvers_of(process)) == 2, seconds=300)
    for each in [*solvers_of(process), process]:
        each.send_signal(signal.SIGTERM)
    answer = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, answer["reason"], answer["upper"]) == (130, "interrupt", "2")
    report = verify(tmp_path / "witness.json")
    assert (
        Fraction(report.colors, report.omega) == Fraction(answer["lower"]) and verify(tmp_path / "certificate.json").ok
    )
