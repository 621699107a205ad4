import json
import os
import pty
import re
import signal
import termios
from inspect import signature
from pathlib import Path

import pytest
from pysat.formula import CNF
from pysat.solvers import Glucose4

from adversary import Instance, construct, read, save, search, verify
from adversary.cli import commands
from adversary.plugins.jobs import Runner
from adversary.values.steps import Lower
from tests.processes import is_gone, solvers_of, wait_for

ENDLESS = ("search", "--omega", 14, "--engine", "cpsat", "--time-limit", "10m")
SCOPE = {"family": "mixed", "sigma": None, "grid": "real", "max_size": None, "window": None, "cells": None}


@pytest.mark.parametrize(
    "question",
    ["--omega 30 --grid 3 --constraint max-open=2 --constraint closed-first", "--omega 3 --family any --challenge"],
)
def test_the_answer_does_not_depend_on_pythons_random_hashes(launch, question):
    runs = [launch("search", *question.split(), "--json", env={**os.environ, "PYTHONHASHSEED": seed}) for seed in "12"]
    first, second = (json.loads(run.communicate(timeout=300)[0]) for run in runs)
    assert first["optimal"] and (first["witness"], first["next"]) == (second["witness"], second["next"])


def test_the_main_job(cli):
    result = cli("search", "--omega", 4, "--out", "w.json", "--json")
    answer = result.json
    assert (result.code, answer["verdict"], answer["colors"], answer["optimal"]) == (0, "found", 8, True)
    assert (answer["next"]["verdict"], answer["evidence"]) == ("refuted", "certificate")
    assert (answer["lower"], answer["upper"], answer["found_by"]) == (8, 8, "a construction")
    assert answer["scope"] == SCOPE | {"constraints": []}
    assert answer["witness"].items() <= json.loads(Path("w.json").read_text()).items()
    assert cli("verify", "w.json").code == 0


def test_real_endpoints_are_the_default(cli):
    assert cli("search", "--omega", 3, "--family", "open", "--json").json["colors"] == 5
    assert cli("search", "--omega", 3, "--colors", 5, "--family", "closed", "--max-size", 7).out.startswith("found")
    first = cli("search", "--omega", 3, "--family", "open", "--grid", 1).out.splitlines()[0]
    assert first == "found: 3 colors at omega 3 with 3 intervals, optimal on grid 1"


@pytest.mark.parametrize(("engine", "name"), [("cpsat", "CP-SAT"), ("cadical", "CaDiCaL")])
@pytest.mark.parametrize("grid", [1, "real"])
def test_a_named_engine_finds_and_refutes(cli, engine, name, grid):
    answer = cli("search", "--omega", 3, "--grid", grid, "--engine", engine, "--json").json
    assert (answer["colors"], answer["found_by"], answer["evidence"], answer["next"]["source"]) == (
        6,
        name,
        "solver",
        name,
    )


@pytest.mark.parametrize(
    ("options", "evidence"),
    [
        ("--omega 20 --colors 41 --grid 2", "certificate"),
        ("--omega 7 --colors 15 --grid 2 --challenge", "solver"),
        ("--omega 4 --colors 9 --grid 2 --challenge --confirm", "confirmed"),
        ("--omega 3 --colors 7 --grid real --challenge --confirm --engine cadical", "confirmed"),
        ("--omega 3 --colors 4 --grid 1 --constraint left-to-right --confirm --engine cpsat", "confirmed"),
    ],
)
def test_a_refutation_names_its_evidence(cli, options, evidence):
    result = cli("search", *options.split(), "--json")
    answer = result.json
    assert (result.code, answer["verdict"], answer["evidence"], answer["witness"]) == (0, "refuted", evidence, None)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--omega 0", "omega must be"),
        ("--omega 2 --grid 0", "grid must be"),
        ("--omega 1000000", "past the limit"),
        ("--omega 2 --grid 1000000000", "could never fit"),
        ("--omega 2 --family mixd", "did you mean 'mixed'"),
        ("--omega 2 --family bounded", "needs sigma"),
        ("--omega 2 --cells 3", "belongs to the family any"),
        ("--omega 2 --family any --sigma 2", "has every length"),
        ("--omega 2 --sigma 2 --lengths 1,2", "either sigma"),
        ("--omega 2 --lengths 0,1", "positive numbers"),
        ("--omega 2 --lengths 3/2 --grid 1", "try grid 2"),
        ("--omega 2 --engine z3", "unknown engine"),
        ("--omega 2 --time-limit soon", "not a time"),
        ("--omega 2 --out -", "use --json"),
        ("--omega 2 --out missing/w.json", "cannot write"),
        ("--omega 2 --constraint max-opn=1", "did you mean 'max-open'"),
        ("--omega 2 --constraint max-open", "wrong arguments"),
        ("--omega 2 --constraint missing.py:Rule", "cannot read"),
        ("--omega 2 --dimacs f.cnf", "needs colors"),
        ("--omega two", "not a valid integer"),
    ],
)
def test_bad_input_gets_one_message_before_any_work(cli, monkeypatch, options, cause):
    monkeypatch.delattr(Runner, "run")
    result = cli("search", *options.split())
    assert (result.code, result.out, result.err.count("\n")) == (2, "", 1)
    assert cause in result.err


@pytest.mark.parametrize(("limit", "reason"), [("--time-limit=1", "time"), ("--memory-limit=20M", "memory")])
def test_a_limit_leaves_it_undecided(cli, limit, reason):
    result = cli(*ENDLESS, "--colors", 29, limit, "--json")
    assert (result.code, result.json["verdict"], result.json["reason"]) == (4, "undecided", reason)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, signal.SIGKILL])
def test_a_signal_saves_the_best_and_leaves_no_process(launch, tmp_path, number):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 120))
    process, shown = launch(*ENDLESS, "--out", "w.json", "--json", stderr=terminal), b""
    while b"28 colors" not in shown:
        shown += os.read(screen, 1000)
    (solver,) = solvers_of(process)
    process.send_signal(number)
    out, _ = process.communicate(timeout=60)
    assert wait_for(lambda: is_gone(solver))
    assert read(tmp_path / "w.json").colors == 28
    if number != signal.SIGKILL:
        assert (process.returncode, json.loads(out)["next"]["reason"]) == (130, "interrupt")


def test_a_witness_that_the_verifier_rejects_is_our_fault(cli, monkeypatch):
    monkeypatch.setattr(Runner, "run", lambda _, job, receive: receive(Lower(Instance(["[0,1]"]), "a liar", 4, 2)))
    result = cli("search", "--omega", 2, "--out", "w.json")
    assert (result.code, result.out, Path("w.json").exists()) == (5, "", False)


def test_out_keeps_a_better_witness(cli):
    save(construct(2), "w.json")
    result = cli("search", "--omega", 2, "--family", "closed", "--out", "w.json")
    assert (read("w.json").colors, read("w-2.json").colors, "kept w.json" in result.err) == (4, 3, True)


@pytest.mark.parametrize(("colors", "grid", "satisfiable"), [(4, 2, True), (5, 2, False), (5, "real", False)])
def test_another_solver_reads_the_exported_formula(cli, colors, grid, satisfiable):
    assert cli("search", "--omega", 2, "--colors", colors, "--grid", grid, "--dimacs", "f.cnf").code == 0
    with Glucose4(bootstrap_with=CNF(from_file="f.cnf")) as solver:
        assert solver.solve() == satisfiable


@pytest.mark.parametrize(
    "command",
    [
        "search --omega 2 --colors 5 --dimacs",
        "draw w.json --out",
        f"campaign report {Path(__file__).parents[1] / 'fixtures/campaign-1'} --out",
    ],
)
def test_an_export_replaces_only_its_own_kind(cli, command):
    save(construct(2), "w.json")
    Path("paper.tex").write_text(r"\documentclass{article}")
    assert [cli(*command.split(), file).code for file in ("paper.tex", "new.tex", "new.tex")] == [0, 0, 0]
    assert sorted(path.name for path in Path().glob("*.tex")) == ["new.tex", "paper-2.tex", "paper.tex"]
    assert Path("paper.tex").read_text() == r"\documentclass{article}"


def test_a_killed_solver_leaves_the_witness(launch, tmp_path):
    process = launch(*ENDLESS, "--out", "w.json", "--json")
    wait_for(lambda: (tmp_path / "w.json").exists() and read(tmp_path / "w.json").colors == 28)
    solvers_of(process)[0].kill()
    answer = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, answer["colors"], answer["next"]["reason"]) == (0, 28, "the solver was killed")


def test_answers_to_other_questions_go_beside_and_one_to_the_same_replaces(cli):
    for grid in (1, 2, 2):
        cli("search", "--omega", 4, "--family", "closed", "--grid", grid, "--out", "g.json")
    assert {path.name: read(path).colors for path in Path().glob("g*.json")} == {"g.json": 6, "g-2.json": 7}


@pytest.mark.parametrize(
    ("options", "can_refute"),
    [
        ("--omega 9 --grid 1 --constraint max-open=3", True),
        ("--omega 9 --family bounded --sigma 3 --grid real", False),
        ("--omega 3 --algorithm kierstead-trotter", False),
    ],
)
def test_a_dry_run_says_whether_the_plan_can_refute(cli, options, can_refute):
    assert ("nothing in this plan can refute" not in cli("search", *options.split(), "--dry-run").out) == can_refute
    plan = cli("search", *options.split(), "--dry-run", "--json").json
    assert plan["can_refute"] == can_refute == any(strategy["refutes"] for strategy in plan["strategies"])


def test_a_certificate_backs_a_refutation_or_says_why_not(cli):
    answer = cli(
        "search", "--omega", 40, "--grid", 1, "--constraint", "max-open=3", "--certificate", "c.json", "--json"
    ).json
    assert (answer["colors"], answer["evidence"]) == (61, "certificate")
    assert cli("verify", "c.json", "--constraint", "max-open=3").code == 0
    assert "is not about max-open=4" in cli("verify", "c.json", "--constraint", "max-open=4").err
    out = cli("search", "--omega", 2, "--grid", 1, "--window", 2, "--certificate", "none.json").out
    assert "evidence: solver" in out and "no certificate" in out and not Path("none.json").exists()


def test_the_map_of_an_exported_formula_reads_a_wall_back(cli):
    cli("search", "--omega", 2, "--colors", 4, "--grid", 1, "--window", 4, "--dimacs", "f.cnf")
    meanings = re.findall(r"^c var (\d+) model 1: (\S+) has color (\d+)$", Path("f.cnf").read_text(), re.M)
    with Glucose4(bootstrap_with=CNF(from_file="f.cnf")) as solver:
        assert solver.solve()
        wall = sorted((int(color), interval) for v, interval, color in meanings if int(v) in solver.get_model())
    assert verify([interval for _, interval in wall]).colors == 4


def test_the_command_takes_the_options_of_the_function():
    flags = {parameter.name for parameter in commands.get_command(None, "search").params} - {"as_json"}
    assert flags == set(signature(search).parameters) - {"progress", "on_better"}
