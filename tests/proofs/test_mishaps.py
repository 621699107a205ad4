"""However `prove` or `ratio` ends, what was verified is printed or saved."""

import json
import shutil
import signal
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import verify
from adversary.files.stamps import state_folder
from adversary.solving import gate
from tests.processes import is_gone, solvers_of, wait_for

ENDLESS = (
    "prove",
    "--family",
    "bounded",
    "--sigma",
    2,
    "--ratio",
    "2.6",
    "--method",
    "pairs",
    "--time-limit",
    600,
    "--json",
)
UNFINISHED = Path(__file__).parents[1] / "fixtures/unfinished-1.json.xz"


@pytest.mark.parametrize(
    ("number", "whom", "code", "reason"),
    [
        (signal.SIGKILL, "solver", 4, "the solver was killed"),
        (signal.SIGHUP, "solver and parent", 130, "interrupt"),
        (signal.SIGKILL, "parent", -9, None),
    ],
)
def test_a_signal_leaves_the_certificate_in_its_file(launch, tmp_path, number, whom, code, reason):
    process = launch(*ENDLESS, "--out", "proof.json", preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL))
    wait_for((tmp_path / "proof.json").exists, seconds=300)
    (solver,) = solvers_of(process)
    for name in whom.split(" and "):
        {"solver": solver, "parent": process}[name].send_signal(number)
    printed, report = process.communicate(timeout=120)[0], verify(tmp_path / "proof.json")
    assert (process.returncode, report.ok) == (code, True) and wait_for(lambda: is_gone(solver))
    if reason:
        assert (json.loads(printed)["reason"], json.loads(printed)["best"]) == (reason, str(report.statement))


def test_ctrl_c_keeps_a_certificate_without_being_asked(launch, cli):
    process = launch(*ENDLESS[:-1])
    wait_for(lambda: list(state_folder().glob("certificate-*.json")), seconds=300)
    process.send_signal(signal.SIGINT)
    *lines, last = process.communicate(timeout=120)[0].splitlines()
    assert (process.returncode, lines[0].partition(":")[0], last[:8]) == (130, "undecided", "kept in ")
    assert f"the certificate so far proves: {verify(last[8:]).statement}" in lines


def test_a_released_tree_is_resumed_and_stays_whole(cli):
    shutil.copy(UNFINISHED, "tree.json.xz")
    outcome = cli("prove", "--ratio", 2, "--resume", "tree.json.xz", "--time-limit", 600)
    assert outcome.code == 0 and "by weighings" in outcome.out
    assert Path("tree.json.xz").read_bytes() == UNFINISHED.read_bytes()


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
    assert json.loads(outcome.out.splitlines()[-1])["certificate"]["method"] == "weighings"


def test_a_batch_systems_signal_leaves_both_sides_of_a_ratio(launch, tmp_path):
    process = launch(
        "ratio", "--family", "bounded", "--sigma", 2, "--workers", 2, "--out", ".", "--time-limit", 600, "--json"
    )
    wait_for(lambda: (tmp_path / "witness.json").exists() and len(solvers_of(process)) == 2, seconds=300)
    for each in [*solvers_of(process), process]:
        each.send_signal(signal.SIGTERM)
    answer = json.loads(process.communicate(timeout=120)[0])
    assert (process.returncode, answer["reason"], answer["upper"]) == (130, "interrupt", "271/100")
    report = verify(tmp_path / "witness.json")
    assert (
        Fraction(report.colors, report.omega) == Fraction(answer["lower"]) and verify(tmp_path / "certificate.json").ok
    )
