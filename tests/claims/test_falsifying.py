import os
import shlex
from pathlib import Path
from random import Random

import pytest

from adversary.claims.auditing import audit
from adversary.claims.claim import Claim, at_most, equal
from adversary.claims.falsification.trials import Perturber, Trial, UnitOnGrid
from adversary.claims.rows import checked_rows
from adversary.commands.falsify import falsify
from adversary.values.errors import BadInput, PluginError
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance
from adversary.verifier.replay import optimal_rows

HEADER = "from adversary.claims.claim import Claim, at_most\n"


@pytest.mark.parametrize(("slug", "omega"), [("few-r3-7w3", 1), ("da-color", 3), ("da-inside-g", 5)])
def test_a_counterexample_fails_under_the_defaults_and_has_no_interval_to_spare(slug, omega):
    found = falsify(slug, omega)
    assert (found.rows, found.ties) == (None, "earliest")
    assert found.witness.omega <= omega
    assert str(audit(found.witness, slug, focus=found.focus).claims[slug].worst.tightest) == found.sides
    intervals = found.witness.instance
    smaller = [Instance(intervals[:n] + intervals[n + 1 :]) for n in range(len(intervals))]
    assert not any(audit(instance, slug).failed for instance in smaller if instance)


def test_a_seed_fixes_the_result():
    assert falsify("aligned-r0", 3, seed=5) == falsify("aligned-r0", 3, seed=5)


def test_of_several_workers_the_seed_that_won_is_recorded():
    found = falsify("aligned-r0", 3, workers=2)
    assert found == falsify("aligned-r0", 3, seed=found.witness.provenance["seed"])
    assert falsify("rows-sum", 1, workers=2, time_limit=0.5).reason == "time"


def test_the_saved_note_says_how_to_audit_the_file(cli):
    outcome = cli("falsify", "--claim", "general-7w3", "--omega", 2, "--delta", "half", "--out", "x.json", "--json")
    assert (outcome.code, outcome.json["verdict"], outcome.json["sides"]) == (0, "found", "4 > 3")
    options = shlex.split(outcome.json["witness"]["note"].partition("FILE")[2])
    assert options == ["--claim", "general-7w3", "--arrival", str(outcome.json["focus"] + 1), "--delta", "half"]
    assert cli("audit", "x.json", *options).code == 1


def test_rows_are_given_if_the_default_ones_never_fail():
    claim = Claim("swept", "the rows are the sweep's", lambda f: equal(list(f.rows) == optimal_rows(f.run.instance), 1))
    found = falsify(claim, 2)
    assert not audit(found.witness, claim).failed
    assert audit(found.witness, claim, focus=found.focus, rows=found.rows, ties=found.ties).failed
    assert "--rows" in found.audit_options()


def test_the_reading_reaches_the_claim():
    claim = Claim("literal", "alpha is literal", lambda f: equal(f.reading.alpha == "literal", 1))
    assert falsify(claim, 1, alpha="color").verdict == "found"


def test_a_true_claim_stays_undecided(cli):
    outcome = cli("falsify", "--claim", "rows-sum", "--omega", 2, "--time-limit", 1, "--out", "x.json", "--json")
    assert (outcome.code, outcome.json["verdict"], outcome.json["reason"]) == (4, "undecided", "time")
    assert not Path("x.json").exists()


def test_too_small_an_omega_for_the_case_is_explained(cli):
    outcome = cli("falsify", "--claim", "dam-color", "--omega", 4)
    assert outcome.code == 4
    assert "needs omega 5" in outcome.out


def test_a_file_runs_in_the_child_only_and_prints_to_standard_error(cli):
    Path("mine.py").write_text(
        f"{HEADER}import os\nassert os.getpid() != {os.getpid()}\nprint('loading')\n"
        "LOW = Claim('low', 'FF(I) <= w', lambda f: at_most(f.FF(f.I), f.w))"
    )
    outcome = cli("falsify", "--claim", "mine.py:LOW", "--omega", 2, "--json")
    assert (outcome.json["sides"], len(outcome.json["witness"]["intervals"])) == ("3 > 2", 4)
    assert "loading" in outcome.err


def test_a_claim_is_blamed_for_what_it_raises(tmp_path):
    (tmp_path / "mine.py").write_text(f"{HEADER}BAD = Claim('bad', '', lambda f: 1 // 0)")
    with pytest.raises(PluginError, match=r"ZeroDivisionError at .*mine.py, line 2"):
        falsify(f"{tmp_path}/mine.py:BAD", 2)


def test_a_claim_is_not_blamed_for_numbers_that_were_only_supposed():
    claim = Claim("few", "", lambda f: at_most(f.FF(f.I) + len([f.R[0][n] for n in range(f.r0)]), 4))
    assert falsify(claim, 2).verdict == "found"


@pytest.mark.parametrize(
    ("claim", "omega", "cause"),
    [("da-colr", 3, "did you mean"), (7, 3, "not a claim"), ("da-color", 0, "omega"), ("da-color", 21, "limit of 20")],
)
def test_bad_input_is_refused(claim, omega, cause):
    with pytest.raises(BadInput, match=cause):
        falsify(claim, omega)


@pytest.mark.parametrize("wish", [None, 2])
def test_every_perturbation_keeps_one_focus_and_valid_rows(wish):
    placements = FAMILIES["mixed"].placements(2, 0, 3)
    perturber, trial = Perturber(placements, Random(0)), Trial([UnitOnGrid(placements[0], True, wish)])
    for _ in range(300):
        trial = perturber.perturbed(trial)
        assert sum(piece.is_focus for piece in trial.pieces) == 1
        assert checked_rows(trial.run, trial.rows)
        assert wish or list(trial.rows) == optimal_rows(trial.run.instance)
