import os
import pty
import re
import sys
import termios
from contextlib import suppress
from pathlib import Path

import pytest

from adversary.verifier import report
from adversary.verifier.bounds import Bound
from tests.campaigns.support import ENDLESS, RUN

STORED = Path(__file__).parents[1] / "fixtures" / "campaign-1"
BY_THEOREM = "[[search]]\nomega = [2, 3]\ncolors = 9"


def test_run_status_and_report(cli):
    Path("plan.toml").write_text('[[search]]\nomega = 2\ngrid = 1\nfamily = ["mixed", "closed"]')
    run = cli(*RUN, "--workers", 1, "--json")
    assert (run.code, run.json["done"], run.json["pending"], run.json["failed"]) == (0, 2, 0, 0)
    assert all(re.match(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d \S", line) for line in run.err.splitlines())
    fixed = {"omega": 2, "colors": 4, "optimal": True, "evidence": "theorem", "family": "mixed", "sigma": None}
    scope = {"grid": 1, "max_size": None, "window": None, "cells": None, "constraints": []}
    assert run.json["results"][0].items() >= (fixed | scope).items()
    assert cli("campaign", "status", "night", "--json").json == run.json
    assert re.search(r"^closed +2 +1 +most +3 +3 +theorem +done", cli("campaign", "status", "night").out, re.MULTILINE)
    assert cli("campaign", "report", "night", "--out", "page.html", "--json").json == {"ok": True, "out": "page.html"}
    assert Path("page.html").read_text().startswith("<!doctype html>")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("run", "none.toml", "--dir", "night"), "cannot read none.toml"),
        (
            ("run", "typo.toml", "--dir", "night"),
            "typo.toml: [[search]] number 1: unknown key 'gird'; did you mean 'grid'",
        ),
        (("run", "out.toml", "--dir", "other"), "cannot write nowhere/w.json"),
        (("run", "plan.toml", "--dir", "night", "--workers", 0), "workers must be"),
        (("run", "plan.toml", "--dir", "plan.toml"), "cannot use the directory"),
        (("status", "night"), "night holds no campaign"),
        (("report", STORED, "--out", "nowhere/page.html"), "cannot write"),
        (("report", STORED, "--out", "page.doc"), "Choose from: html, tex, md, csv, pdf, png, pgf, svg"),
    ],
)
def test_bad_input_gets_one_message(cli, arguments, message):
    for name, extra in {"plan": "", "typo": "gird = 2", "out": 'out = "nowhere/w.json"'}.items():
        Path(f"{name}.toml").write_text(f"[[search]]\nomega = 2\n{extra}")
    outcome = cli("campaign", *arguments)
    assert (outcome.code, outcome.err.count("\n"), message in outcome.err) == (2, 1, True)
    assert not Path("night").exists()


def test_a_scheduler_without_dask_names_the_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    monkeypatch.delitem(sys.modules, "adversary.campaigns.cluster", raising=False)
    Path("plan.toml").write_text(BY_THEOREM)
    outcome = cli(*RUN, "--scheduler", "unused")
    assert (outcome.code, 'pip install ".[cluster]"' in outcome.err) == (2, True)


def test_an_exceeded_bound_sounds_the_alarm(cli, monkeypatch):
    monkeypatch.setattr(report, "upper_bounds", lambda traits, omega: [Bound("w+1", omega + 1, "proven", "a test")])
    Path("plan.toml").write_text("[[search]]\nomega = 2\ncolors = 4")
    for outcome in (cli(*RUN), cli("campaign", "status", "night")):
        assert (outcome.code, "ALARM" in outcome.err) == (3, True)


def test_a_terminal_gets_a_bar(launch, tmp_path):
    (tmp_path / "plan.toml").write_text("[[search]]\nomega = 2\ncolors = 3")
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 100))
    process, shown = launch(*RUN, stderr=theirs), b""
    os.close(theirs)
    with suppress(OSError):  # The terminal closes with the process.
        while chunk := os.read(ours, 4096):
            shown += chunk
    os.close(ours)
    assert process.wait() == 0 and re.search(rb"\| \d of 1 questions done", shown)


@pytest.mark.parametrize(("limit", "pending", "failed"), [("--time-limit=1", 1, 0), ("--memory-limit=20M", 0, 1)])
def test_the_command_sets_limits(cli, limit, pending, failed):
    Path("plan.toml").write_text(ENDLESS)
    status = cli(*RUN, limit, "--json").json
    assert (status["pending"], status["failed"]) == (pending, failed)
