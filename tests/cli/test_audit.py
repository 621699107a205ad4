import json
from pathlib import Path

import pytest

from adversary.claims.catalog import CLAIMS
from tests.claims.examples import EXAMPLES

PLUGIN = """\
from adversary.claims.claim import Claim, at_most

print("loading")
FEW = Claim("few", "FF(I) <= w", lambda f: at_most(f.FF(f.I), f.w))
BROKEN = Claim("broken", "", lambda f: f.nothing)
OTHER = 3
"""


def saved(name):
    Path("in.json").write_text(json.dumps({"intervals": EXAMPLES[name]["intervals"]}))
    return "in.json"


def test_json_lists_every_claim(cli):
    outcome = cli("audit", saved("X1"), "--json")
    claims = {claim["slug"]: claim for claim in outcome.json["claims"]}
    assert outcome.code == 1
    assert list(claims) == list(CLAIMS)
    assert [claims[slug]["status"] for slug in ("integral-2w", "dam-color")] == ["holds", "not-applicable"]
    failed = claims["general-7w3"]
    assert [failed[key] for key in ("status", "left", "right", "slack")] == ["fails", "4", "3", "-1"]
    assert failed["focus"]["arrival"] == 7


def test_only_the_audited_claims_decide_the_exit_code(cli):
    outcome = cli("audit", saved("X1"), "--claim", "integral-2w", "--claim", "dam-color")
    assert outcome.code == 0
    assert "4 <= 4, slack 0" in outcome.out
    assert "general-7w3" not in outcome.out


def test_the_summary_leads_with_the_theorems_and_keeps_the_rest_apart(cli):
    text = cli("audit", saved("W13"), "--arrival", 19).out
    order = ["Main theorems", "2 set aside", ": case 2.b.i", "DAM = #22", "R2 G", "9 > 6", "Set aside"]
    places = [text.index(words) for words in [*order, " aligned-r3", "unrefereed", "fix-pivotset"]]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("name", "options", "code"),
    [
        ("W12", [], 1),
        ("W12", ["--delta", "half"], 0),
        ("W12", ["--arrival", "1"], 0),
        ("W6", [], 1),
        ("W6", ["--alpha", "color"], 0),
        ("W15", [], 0),
        ("W15", ["--rows", "3,6,4,2,4,2,5,6,4,3,6,1,2,3,6,5"], 1),
        ("W15", ["--rows", "all", "--ties", "all", "--arrival", "12"], 1),
        ("W6", ["--rows", "1,x"], 2),
        ("W6", ["--focus", "last"], 2),
    ],
)
def test_options(cli, name, options, code):
    claim = {"W12": "dam-color", "W6": "case1-pivotset", "W15": "da-outside"}[name]
    assert cli("audit", saved(name), "--claim", claim, *options).code == code


def test_a_claim_from_a_file(cli):
    Path("mine.py").write_text(PLUGIN)
    outcome = cli("audit", saved("X1"), "--claim", "mine.py:FEW", "--json")
    assert (outcome.code, outcome.json["claims"][0]["slug"], outcome.err) == (1, "few", "loading\n")
    for name, message in (("BROKEN", "mine.py, line 5"), ("OTHER", "not a Claim"), ("FEWW", "unknown name")):
        outcome = cli("audit", "in.json", "--claim", f"mine.py:{name}")
        assert outcome.code == 2
        assert message in outcome.err


def test_other_intervals_are_refused(cli):
    Path("in.txt").write_text("0 1\n0 2\n")
    outcome = cli("audit", "in.txt", "--ends", "open")
    assert (outcome.code, outcome.out) == (2, "")
    assert "(0,2) has length 2" in outcome.err
