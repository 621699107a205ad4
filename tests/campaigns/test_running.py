import time
from dataclasses import replace

import pytest

from adversary import campaign_report, verify
from adversary.campaigns import record
from adversary.campaigns.result import Proof, Provenance
from adversary.campaigns.running import run_campaign
from adversary.files.certificates import read_certificate
from adversary.files.reading import read_any
from adversary.lower.patterns.catalog import construct
from adversary.values.errors import BadInput, Exit, InternalError
from adversary.values.verdict import Evidence, Reason, Undecided
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.report import verify_instance
from tests.campaigns.support import ENDLESS, game, pretend, prove, ratio, result_of, rewrite, search, table

BY_SOLVER = 4, "solver"
SPLIT = search(omega=2, colors=5, grid=2, engine="cadical", challenge=True)


def test_a_grown_plan_repeats_nothing_and_records_what_is_implied(campaign):
    first = search(omega=[2, 4], grid=2)
    status = campaign.run(first)
    assert [(r["omega"], r["colors"], r["optimal"]) for r in status.results] == [(2, 4, True), (4, 8, True)]
    before = campaign.files()
    assert campaign.run().document() == status.document() == campaign.status().document()
    assert campaign.files() == before

    grown = campaign.run(first, search(omega=4, colors=8, grid=6), search(omega=4, colors=7, family="closed"))
    new = [result for result in campaign.results() if campaign.dir / f"results/{result.name}.json" not in before]
    assert (grown.done, grown.exit_code, [result.question.colors for result in new]) == (4, Exit.ANSWERED, [8, 7])
    assert campaign.dir / f"results/{new[0].implied_by[0]}.json" in before and new[0].attempt.seconds == 0
    assert (grown.results[3]["verdict"], grown.results[3]["evidence"]) == ("refuted", "solver")


def test_a_refutation_by_an_older_model_is_shown_and_asked_again(campaign, monkeypatch):
    pretend(monkeypatch, refuted=BY_SOLVER)
    campaign.run(search(omega=2, colors=4, max_size=[5, 4]))
    for path in campaign.files():
        rewrite(path, lambda document: document["provenance"].update(model=0))
    assert campaign.status().pending == 2
    assert "no longer counting: refuted 4 colors" in str(campaign.status())
    assert (campaign.run().done, len(campaign.files())) == (2, 4)


def test_a_hard_question_starves_none_and_the_budget_ends_the_run(campaign):
    status = campaign.run("budget = 4", "first-round = 1", ENDLESS, search(omega=2, colors=3, engine="cadical"))
    assert [record.state for record in status.records] == ["pending", "done"]
    assert status.exit_code == Exit.UNDECIDED


def test_a_split_question_resumes_with_the_parts_that_are_left(campaign):
    status = campaign.run("first-round = 0.001", SPLIT, workers=2)
    refutation = status.records[0].bracket.verdict()
    assert (refutation.colors, refutation.evidence, refutation.source) == (5, Evidence.SOLVER, "CaDiCaL, in parts")
    *_, last_part, verdict = (r for r in campaign.results() if r.division is not None or r.upper)
    for result in (last_part, verdict):
        (campaign.dir / f"results/{result.name}.json").unlink()
    assert campaign.status().pending == 1
    kept = len(campaign.results())
    assert campaign.run(SPLIT).done == 1
    assert [result.attempt.piece for result in campaign.results()[kept:]] == [last_part.attempt.piece, ""]


def test_splitting_does_not_refute_what_can_be_forced(campaign):
    status = campaign.run("first-round = 0.001", search(omega=2, colors=4, engine="cadical", challenge=True), workers=2)
    assert any(result.division for result in campaign.results())
    assert status.results[0]["colors"] == 4


def test_confirm_and_out_and_a_search_that_cannot_decide(campaign):
    status = campaign.run(
        search(omega=2, family="closed", max_size=3, confirm=True, out="best.json"),
        search(omega=2, colors=4, case="1", challenge=True),
    )
    assert (status.results[0]["evidence"], read_any(campaign.folder / "best.json").colors) == ("confirmed", 2)
    assert (status.rows[1]["verdict"], status.exit_code) == ("undecided", Exit.UNDECIDED)
    assert "case 1 needs omega 3" in status.rows[1]["remarks"]


def test_a_discovery_is_saved_and_announced_and_the_search_goes_on(campaign, monkeypatch, caplog):
    monkeypatch.setattr(record, "constructed_colors", lambda family, omega: 2 * omega - 1)
    status = campaign.run(search(omega=2, challenge=True))
    (path,) = campaign.dir.glob("discoveries/omega-2-colors-4-*.json")
    assert verify_instance(read_any(path)).colors == 4
    assert any(r.levelname == "CRITICAL" and "DISCOVERY: 4 colors at omega 2" in r.message for r in caplog.records)
    assert status.results[0]["optimal"] and "DISCOVERY" in str(status)


@pytest.mark.parametrize(
    ("options", "findings", "message"),
    [
        ({}, {"witness": replace(construct(2, "closed"), colors=4)}, "the replay gives 3 colors"),
        ({}, {"witness": construct(3)}, "does not answer"),
        ({"max_size": 5}, {"witness": construct(2)}, "outside the scope"),
        ({"constraint": "max-open=0"}, {"witness": construct(2)}, "does not pass the constraints"),
        ({}, {"refuted": (4, "theorem")}, "a bound that the driver does not know"),
        ({}, {"refuted": BY_SOLVER, "provenance": Provenance(model=0)}, "with model 0"),
        ({}, {"division": ()}, "divided"),
        ({}, {"refuted": (4, "certificate")}, "does not know"),
        ({}, {"refuted": (4, "certificate"), "proof": Proof("file", "", b"{}")}, "format"),
    ],
)
def test_a_wrong_answer_is_retried_and_reported_but_never_recorded(campaign, monkeypatch, options, findings, message):
    pretend(monkeypatch, **findings)
    monkeypatch.setattr("adversary.campaigns.executors.LocalExecutor.is_local", False)
    status = campaign.run("retries = 1", search(omega=2, colors=4, **options), search(omega=2, colors=9))
    assert (status.done, status.failed, status.exit_code) == (
        1,
        1,
        Exit.UNDECIDED if "proof" in findings else Exit.OUR_FAULT,
    )
    assert message in str(campaign.status())
    assert [result.failure.final for result in campaign.results() if result.question.colors == 4] == [False, True]


def test_a_witness_withdraws_the_refutations_that_it_contradicts(campaign, monkeypatch):
    pretend(monkeypatch, refuted=BY_SOLVER)
    campaign.run(search(omega=2, colors=4, grid=[2, 1]))
    pretend(monkeypatch, witness=construct(2))
    with pytest.raises(InternalError, match="contradicts"):
        campaign.run(search(omega=2, colors=4, challenge=True))
    assert [bool(result.lower) for result in campaign.results()] == [True]
    pretend(monkeypatch, refuted=BY_SOLVER)
    with pytest.raises(InternalError, match="was not recorded"):
        campaign.run(search(omega=2, colors=4, challenge=True, seed=1))
    assert len(campaign.results()) == 1


def flip_a_digit(path):
    path.write_text(path.read_text().replace('"colors": 4', '"colors": 5'))


@pytest.mark.parametrize(
    "damage",
    [
        flip_a_digit,
        lambda path: path.write_bytes(path.read_bytes()[:200]),
        lambda path: path.write_bytes(b""),
        lambda path: path.write_bytes(b"\xff[" * 9999),
        lambda path: path.write_text("[]"),
        lambda path: rewrite(path, lambda document: document["witness"]["intervals"].reverse()),
    ],
)
def test_a_damaged_result_is_named_and_asked_again(campaign, monkeypatch, caplog, damage):
    pretend(monkeypatch, witness=construct(2))
    campaign.run(search(omega=2, colors=4))
    (path,) = campaign.files()
    assert verify_instance(read_any(path)).colors == 4
    damage(path)
    assert campaign.status().pending == 1 and path.name in caplog.text
    assert campaign.run().results[0]["colors"] == 4


def test_a_damaged_list_of_questions_is_restored_and_a_newer_format_is_left_alone(campaign):
    campaign.run(search(omega=2, colors=4))
    (campaign.dir / "questions.json").write_text("{")
    with pytest.raises(BadInput, match="damaged"):
        campaign.status()
    assert campaign.run().done == campaign.status().done == 1
    rewrite(*campaign.files(), lambda document: document.update(format="campaign-result/2"))
    with pytest.raises(BadInput, match="upgrade"):
        campaign.run()


def test_proofs_are_certified_disproved_and_used(campaign):
    plan = prove(ratio=2, grid=2, out="proof.json"), prove(ratio="5/2", grid=1), prove(omega=2, at_most=3)
    status = campaign.run(*plan, search(omega=20, colors=41, grid=2))
    assert [proof["verdict"] for proof in status.document()["proofs"]] == ["proved", "proved", "disproved"]
    assert status.results[0]["evidence"] == "certificate"
    assert campaign.run(*plan, prove(ratio=3, grid=2)).proofs[3].implied_by
    certificate = read_certificate(campaign.folder / "proof.json")
    check_certificate(certificate)
    (campaign.dir / status.proofs[0].certificate).write_bytes(b"damaged")
    assert campaign.status().proofs[0].verdict == "undecided"
    assert campaign.run().done == campaign.status().done == 4


def test_a_ratio_is_bracketed_saved_and_answers_later_questions(campaign):
    where = {"grid": 2, "constraint": "closed-first"}
    (found,) = campaign.run(ratio(**where, out="sides")).document()["ratios"]
    assert (found["lower"], found["upper"], found["exact"], found["evidence"]) == ("7/4", "7/4", True, "certificate")
    check_certificate(read_certificate(campaign.folder / "sides/certificate.json"))
    report = verify_instance(read_any(campaign.folder / "sides/witness.json"))
    assert 4 * report.colors == 7 * report.omega
    later = campaign.run(search(omega=400, colors=710, **where), prove(ratio="9/5", plus=3, **where))
    assert [(row["verdict"], row["evidence"], row["seconds"]) for row in later.rows] == [
        ("refuted", "certificate", 0),
        ("proved", "certificate", 0),
    ]


def test_the_certificate_of_a_search_answers_later_questions(campaign):
    (first,) = campaign.run(search(omega=8, grid=2, family="closed", certificate=True)).results
    assert (first["colors"], first["evidence"]) == (14, "certificate")
    check_certificate(read_certificate(campaign.dir / first["certificate"]))
    (later,) = campaign.run(search(omega=8, colors=15, family="closed", confirm=True)).results
    assert (later["evidence"], later["seconds"]) == ("certificate", 0)


def test_a_campaign_starts_from_the_library_and_calls_it_no_discovery(campaign):
    status = campaign.run(search(omega=4, colors=9, family="bounded", sigma="3/2", grid="real"))
    assert (status.results[0]["colors"], status.discoveries) == (9, [])


def test_games_programs_and_caps_are_stored_and_read_again(campaign):
    plan = game(omega=3, family="closed", out="s.json"), search(omega=40, colors=166, family="any", label="large")
    status = campaign.run(*plan, prove(ratio="4.9", family="any", out="cap.json"), ratio(family="any"))
    assert [(row["verdict"], row["lower"], row["upper"]) for row in status.rows[:2]] == [
        ("found", 5, 5),
        ("found", 166, 192),
    ]
    assert [row["verdict"] for row in status.rows[2:]] == ["disproved", "exact"] and status.rows[1]["label"] == "large"
    assert campaign.status().rows == status.rows and verify(campaign.folder / "s.json").colors == 5
    assert verify(campaign.dir).ok and verify(campaign.folder / "cap.json").ok
    assert "166 to 192" in campaign_report(campaign.dir, campaign.folder / "night.html").read_text()


def test_endpoints_are_real_unless_a_grid_is_named_and_rules_refute_on_them(campaign):
    rule = "from adversary import Forbid\nnested = Forbid(lambda a, b: a.meets(b) > (a.contains(b) or b.contains(a)))"
    (campaign.folder / "rules.py").write_text(rule)
    status = campaign.run(
        table("search", omega=4, family="closed"),
        search(omega=4, family="closed"),
        table("search", omega=3, family="any", constraint=[["proper"], ["rules.py:nested"]]),
    )
    assert [(row["lower"], row["upper"]) for row in status.rows] == [(7, 7), (6, 6), (5, 5), (3, 3)]
    assert (status.rows[0]["grid"], status.rows[3]["evidence"]) == ("real", "certificate")


def test_a_report_applies_every_implication_to_pending_questions_too(campaign):
    done = (
        search(omega=4),
        search(omega=5, colors=10, constraint="max-twins=9"),
        prove(omega=6, at_most=10, grid=2, family="closed"),
    )
    campaign.run(*done, search(omega=4, colors=8, grid=2, family="closed"))
    pending = search(omega=[5, 8], family="mixed", sigma="3/2", grid=2), search(omega=4, grid=2, family="closed")
    campaign.run("budget = 1e-6", *pending)
    assert [(row["lower"], row["state"]) for row in campaign.status().rows[:2]] == [(10, "pending"), (16, "pending")]
    assert campaign.status().rows[2]["upper"] == 7


def test_a_pending_question_shows_a_witness_under_a_plugin_and_a_certificate(campaign):
    (campaign.folder / "rules.py").write_text("from adversary import Limit\nmany = Limit(99, lambda i: i.is_open)")
    where = {"family": "closed", "grid": 2}
    campaign.run(search(omega=5, colors=8, constraint="rules.py:many", **where), prove(omega=5, at_most=8, **where))
    campaign.run("budget = 1e-6", search(omega=[5, 6], **where), search(omega=5, family="closed"))
    bounds = [(row["lower"], row["upper"], row["evidence"]) for row in campaign.status().rows]
    assert bounds[:2] == [(8, 8, "certificate"), (8, 11, "theorem")] and bounds[2][1:] == (8, "certificate")


def test_another_algorithm_gets_none_of_first_fits_bounds_or_discoveries(campaign):
    source = "class Wasteful:\n    used = 0\n    def color(self, i):\n        self.used += 10\n        return self.used"
    (campaign.folder / "mine.py").write_text(source)
    status = campaign.run(search(omega=1, colors=9, algorithm=["first-fit", "mine.py:Wasteful"]))
    assert [(row["verdict"], row["upper"]) for row in status.rows] == [("refuted", 1), ("found", None)]
    assert (status.exit_code, status.discoveries, status.records[1].witness.algorithm) == (0, [], "mine.py:Wasteful")
    assert campaign.status().rows == status.rows


@pytest.mark.parametrize(
    ("reason", "state", "attempts"), [(Reason.GAVE_UP, "pending", 1), (Reason.MEMORY, "failed", 3)]
)
def test_giving_up_leaves_a_question_to_the_next_run(campaign, monkeypatch, reason, state, attempts):
    pretend(monkeypatch, stop=Undecided(4, None, reason))
    for run in (1, 2):
        status = campaign.run(search(omega=2, colors=4))
        assert (status.records[0].state, status.exit_code, len(campaign.files())) == (state, 4, run * attempts)


def test_a_refutation_that_nothing_can_confirm_is_not_asked_again_and_again(campaign, monkeypatch):
    def solve(question, runner, bracket, given):
        bracket.keep(result_of(question, refuted=BY_SOLVER).upper)
        bracket.stop = Undecided(4, question.scope, Reason.GAVE_UP)

    monkeypatch.setattr("adversary.campaigns.task.solve", solve)
    (row,) = campaign.run(search(omega=2, colors=4, confirm=True)).rows
    assert (row["state"], len(campaign.files())) == ("pending", 1) and "not yet confirmed" in row["remarks"]


def test_only_todays_search_can_reach_a_dead_end(campaign, monkeypatch):
    pretend(monkeypatch, stop=Undecided(4, None, Reason.SCOPE))
    assert campaign.run(search(omega=2, colors=4)).done == campaign.run().done == len(campaign.files()) == 1
    rewrite(*campaign.files(), lambda document: document["provenance"].update(model=1))
    assert "pending" in (shown := str(campaign.status())) and "by model 1, and no longer counting" in shown
    pretend(monkeypatch, witness=construct(2))
    assert campaign.run().results[0]["colors"] == 4


def test_a_find_is_on_the_disk_while_its_attempt_still_runs(campaign, monkeypatch):
    def slow(question, runner, bracket, given):
        bracket.keep(result_of(question, construct(2, "closed")).lower)
        while not campaign.files():
            runner.progress("")
            time.sleep(0.01)
        bracket.stop = Undecided(4, question.scope, Reason.GAVE_UP)

    monkeypatch.setattr("adversary.campaigns.task.solve", slow)
    monkeypatch.setattr("adversary.campaigns.task.HAND_IN_SECONDS", 0)
    assert campaign.run(search(omega=2, grid=2)).records[0].colors == 3


def test_out_is_brought_up_to_date_though_an_earlier_plan_has_the_answer(campaign, monkeypatch):
    for colors, witness, out in [(3, construct(2, "closed"), {"out": "w.json"}), (4, construct(2), {})]:
        pretend(monkeypatch, witness=replace(witness, provenance={}))
        campaign.run(search(omega=2, colors=colors, grid=2, **out))
    assert read_any(campaign.folder / "w.json").colors == 3
    campaign.run(search(omega=2, colors=4, grid=2, out="four.json"))
    assert read_any(campaign.folder / "four.json").colors == 4


@pytest.mark.parametrize("content", ['{"mine": 1}', "[1, 2]", "notes"])
def test_a_users_own_list_of_questions_is_left_alone(campaign, content):
    campaign.dir.mkdir()
    (campaign.dir / "questions.json").write_text(content)
    with pytest.raises(BadInput, match=r"questions\.json is not a campaign's"):
        campaign.run(search(omega=2))
    assert {path.name: path.read_text() for path in campaign.dir.iterdir()} == {"questions.json": content}


def test_nothing_is_concluded_once_the_budget_is_spent(campaign):
    plan = {"search": {"omega": 2, "colors": 3, "seed": range(90)}}
    assert run_campaign(plan, campaign.dir, time_limit=1e-6).pending == 90
    assert run_campaign(plan, campaign.dir).done == 90
