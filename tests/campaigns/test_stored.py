"""Every version must open the campaigns in tests/fixtures. Never write those directories again."""

import re
import shutil
from pathlib import Path

import pytest

from adversary.campaigns.plan import parse_plan
from adversary.campaigns.running import run_campaign
from adversary.campaigns.status import campaign_status

FIXTURES = Path(__file__).parents[1] / "fixtures"
STORED, WITH_PLUGINS = FIXTURES / "campaign-1", FIXTURES / "campaign-1-plugins"


def test_a_campaign_of_the_first_format_opens(caplog):
    status = campaign_status(STORED)
    assert (status.done, status.pending, status.failed, caplog.text) == (8, 0, 1, "")
    assert [(r["omega"], r["grid"], r["colors"], r["optimal"], r["evidence"]) for r in status.results] == [
        (2, 1, 4, True, "theorem"),
        (2, 2, 4, True, "theorem"),
        (4, 2, None, False, "solver"),
        (2, 1, 2, True, "confirmed"),
        (2, 1, 3, False, None),
        (9, 2, None, False, "certificate"),
    ]
    assert [proof.verdict for proof in status.proofs] == ["proved", "disproved"]


def test_its_certificates_and_failures_are_there():
    status = campaign_status(STORED)
    assert (STORED / status.proofs[0].certificate).exists()
    searches = [record for record in status.records if record.question.command == "search"]
    assert len(searches) == 7 and searches[-1].failure.message.startswith("over the memory")


def upgraded(plan):
    """The step that CHANGELOG.md gives: a search that names no grid now needs `grid = 1`."""
    tables = re.split(r"(?m)^(?=\[\[)", plan.read_text())
    needs = [t.startswith("[[search]]") and "grid" not in t and '"any"' not in t for t in tables]
    return "".join(t.replace("]]\n", "]]\ngrid = 1\n", 1) if need else t for t, need in zip(tables, needs, strict=True))


def test_the_last_release_left_nothing_to_do(tmp_path):
    copy = shutil.copytree(FIXTURES / "campaign-2", tmp_path / "night")
    before, rows = sorted(copy.glob("results/*")), campaign_status(copy).rows
    assert [row["state"] for row in rows] == ["done"] * 18
    assert run_campaign(copy / "plan.toml", copy, workers=1).rows == rows and sorted(copy.glob("results/*")) == before


@pytest.mark.parametrize("stored", [STORED, WITH_PLUGINS, FIXTURES / "campaign-1-ratios", FIXTURES / "campaign-2"])
def test_its_plan_still_asks_the_same_questions(stored, caplog):
    keys = list(parse_plan(upgraded(stored / "plan.toml").encode(), stored).entries())
    assert keys == [record.question.key for record in campaign_status(stored).records]
    assert set(keys) >= {path.name.partition("-")[0] for path in stored.glob("results/*")} and not caplog.text


def test_it_resumes(tmp_path):
    copy = shutil.copytree(STORED, tmp_path / "night")
    (copy / "plan.toml").write_text("[[search]]\nomega = 2\ngrid = [1, 2, 3]")
    status = run_campaign(copy / "plan.toml", copy, workers=1)
    assert [(r["colors"], r["optimal"]) for r in status.results] == [(4, True)] * 3
    assert status.results[2]["seconds"] == 0


def test_of_the_first_model_only_the_refutations_under_a_plugin_are_asked_again(tmp_path):
    before = campaign_status(WITH_PLUGINS).records[:4]
    assert [(record.colors, record.state) for record in before] == [
        (3, "pending"),
        (5, "pending"),
        (4, "done"),
        (3, "done"),
    ]
    assert re.match("by model 1, and no longer counting: .*refuted 4 colors", *before[0].remarks())
    copy = shutil.copytree(WITH_PLUGINS, tmp_path / "night")
    plan = re.split(r"\[\[search]]\n(?:grid = 1\n)?omega = 12", upgraded(copy / "plan.toml"))[0]
    (copy / "plan.toml").write_text(plan.replace("budget = 25", ""))
    after = run_campaign(copy / "plan.toml", copy, workers=1).records
    assert [(r.question.key, r.colors, r.state) for r in after] == [(r.question.key, r.colors, "done") for r in before]
    assert [new.seconds > old.seconds for old, new in zip(before, after, strict=True)] == [True, True, False, False]


def test_ratios_algorithms_and_certificates_of_any_method_open():
    rows = campaign_status(FIXTURES / "campaign-1-ratios").rows
    assert [(row["command"], row["lower"], row["upper"], row["state"]) for row in rows] == [
        ("ratio", "7/4", "7/4", "done"),
        ("prove", None, "3/2", "done"),
        ("search", 3, None, "done"),
    ]
