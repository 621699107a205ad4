import json
from dataclasses import replace

import pytest

from adversary.campaigns import results, witnesses
from adversary.campaigns.results import Division, Refutation
from adversary.campaigns.tasks import Growth, Search
from adversary.constructions.catalog import construct
from adversary.core.errors import BadInput, Exit, InternalError, PluginError
from adversary.core.verdict import Evidence
from adversary.formats.certificates import read_certificate
from adversary.formats.reading import read_any
from adversary.proofs.pivots.branches import grow_branch
from adversary.verifier.checkers.pivots import check
from adversary.verifier.report import verify_instance
from tests.campaigns.support import EASY, ENDLESS, prove, rewrite, search

RULE = """
from adversary import Constraint
class Few(Constraint):
    def holds(self, instance):
        return len(instance) <= {}
"""
BY_SOLVER = Refutation(4, Evidence.SOLVER, "CP-SAT")


def pretend(monkeypatch, **findings):
    """Every worker returns this, with no solver."""
    monkeypatch.setattr(Search, "_attempt", lambda task, _: replace(task.blank(), **findings))


def test_a_grown_plan_repeats_nothing_and_records_what_is_implied(campaign):
    first = search(omega=[2, 4], grid=2)
    status = campaign.run(first)
    assert [(r["omega"], r["colors"], r["optimal"]) for r in status.results] == [(2, 4, True), (4, 8, True)]
    before = campaign.files()
    assert campaign.run().document() == status.document() == campaign.status().document()
    assert campaign.files() == before

    grown = campaign.run(first, search(omega=4, colors=8, grid=6), search(omega=4, colors=7, family="closed"))
    new = [result for result in campaign.results() if campaign.dir / f"results/{result.name}.json" not in before]
    assert (grown.done, grown.exit_code, [result.topic.colors for result in new]) == (4, Exit.ANSWERED, [8, 7])
    assert campaign.dir / f"results/{new[0].implied_by[0]}.json" in before and new[0].seconds == 0
    assert (grown.results[3]["verdict"], grown.results[3]["evidence"]) == ("refuted", "solver")


def test_an_edited_plugin_makes_a_new_question(campaign):
    for most, colors in [(1, 1), (2, 2)]:
        (campaign.folder / "rules.py").write_text(RULE.format(most))
        (result,) = campaign.run(search(omega=2, window=2, constraint="rules.py:Few")).results
        assert (result["colors"], result["constraints"]) == (colors, ["rules.py:Few"])


def test_a_broken_plugin_is_found_before_any_work(campaign):
    (campaign.folder / "rules.py").write_text("import nothing_by_this_name")
    with pytest.raises(PluginError, match="line 1"):
        campaign.run(EASY, search(omega=2, constraint="rules.py:Few"))
    assert not campaign.dir.exists()


def test_an_encoding_that_the_engine_cannot_take_is_refused_before_any_work(campaign):
    encoding = "    def encode(self, wall):\n        wall.model.add(wall.count(wall.placements) <= 2)"
    (campaign.folder / "rules.py").write_text(RULE.format(2) + encoding)
    with pytest.raises(BadInput, match="needs CP-SAT"):
        campaign.run(search(omega=2, constraint="rules.py:Few", engine=["cpsat", "cadical"]))
    assert not campaign.dir.exists()


def test_a_refutation_by_an_older_model_is_shown_and_asked_again(campaign, monkeypatch):
    pretend(monkeypatch, refutation=BY_SOLVER)
    campaign.run(search(omega=2, colors=4, max_size=[5, 4]))
    for path in campaign.files():
        rewrite(path, lambda document: document["provenance"].update(model=results.MODEL_VERSION - 1))
    assert campaign.status().pending == 2
    assert "refuted 4 colors, which no longer counts" in str(campaign.status())
    assert (campaign.run().done, len(campaign.files())) == (2, 4)


def test_a_hard_question_starves_none_and_the_budget_ends_the_run(campaign):
    status = campaign.run("budget = 4", "first-round = 1", ENDLESS, search(omega=2, colors=3, engine="cadical"))
    assert [standing.state for standing in status.standings] == ["pending", "done"]
    assert status.exit_code == Exit.UNDECIDED


def test_a_split_question_resumes_with_the_parts_that_are_left(campaign):
    status = campaign.run("first-round = 0.001", search(omega=4, colors=9, grid=2, challenge=True), workers=2)
    assert status.searches[0].refutation == (9, Evidence.SOLVER, "CP-SAT, in parts")
    *_, last_part, verdict = (r for r in campaign.results() if r.division or r.refutation)
    for result in (last_part, verdict):
        (campaign.dir / f"results/{result.name}.json").unlink()
    assert campaign.status().pending == 1
    kept = len(campaign.results())
    assert campaign.run(search(omega=4, colors=9, grid=2, challenge=True)).done == 1
    assert [result.piece for result in campaign.results()[kept:]] == [last_part.piece, ""]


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
    assert (status.done, status.results[1]["verdict"], status.exit_code) == (2, "undecided", Exit.UNDECIDED)


def test_a_discovery_is_saved_and_announced_and_the_search_goes_on(campaign, monkeypatch, caplog):
    monkeypatch.setattr(witnesses, "constructed_colors", lambda family, omega: 2 * omega - 1)
    status = campaign.run(search(omega=2, challenge=True))
    (path,) = campaign.dir.glob("discoveries/omega-2-colors-4-*.json")
    assert verify_instance(read_any(path)).colors == 4
    assert any(r.levelname == "CRITICAL" and "DISCOVERY: 4 colors at omega 2" in r.message for r in caplog.records)
    assert [bool(result.refutation) for result in campaign.results()] == [False, True]
    assert status.results[0]["optimal"] and "DISCOVERY" in str(status)


@pytest.mark.parametrize(
    ("options", "findings", "message"),
    [
        ({}, {"witness": replace(construct(2, "closed"), colors=4)}, "not its claim"),
        ({}, {"witness": construct(3)}, "does not answer"),
        ({"max_size": 5}, {"witness": construct(2)}, "outside the scope"),
        ({"constraint": "max-open=0"}, {"witness": construct(2)}, "does not pass the constraints"),
        ({}, {"refutation": BY_SOLVER._replace(colors=3)}, "not asked"),
        ({}, {"refutation": BY_SOLVER._replace(evidence=Evidence.THEOREM)}, "a bound that the driver does not know"),
        ({}, {"refutation": BY_SOLVER, "model": 0}, "with model 0"),
        ({}, {"division": Division(())}, "divided"),
    ],
)
def test_a_wrong_answer_is_retried_and_reported_but_never_recorded(campaign, monkeypatch, options, findings, message):
    pretend(monkeypatch, **findings)
    status = campaign.run("retries = 1", search(omega=2, colors=4, **options), search(omega=2, colors=9))
    assert (status.done, status.failed, status.exit_code) == (1, 1, Exit.OUR_FAULT)
    assert message in str(campaign.status())
    assert [result.failure.final for result in campaign.results() if result.topic.colors == 4] == [False, True]


def test_a_witness_withdraws_the_refutations_that_it_contradicts(campaign, monkeypatch):
    pretend(monkeypatch, refutation=BY_SOLVER)
    campaign.run(search(omega=2, colors=4, grid=[2, 1]))
    pretend(monkeypatch, witness=construct(2))
    with pytest.raises(InternalError, match="contradicts"):
        campaign.run(search(omega=2, colors=4, challenge=True))
    assert [bool(result.witness) for result in campaign.results()] == [True]
    pretend(monkeypatch, refutation=BY_SOLVER)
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
    campaign.run(search(omega=2, colors=9))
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
    check(certificate.statement, certificate.tree)
    (campaign.dir / status.proofs[0].certificate.file).write_bytes(b"damaged")
    assert campaign.status().proofs[0].verdict == "undecided"
    assert campaign.run().done == campaign.status().done == 4


def test_a_proof_is_grafted_from_branches_and_a_wrong_one_is_grown_again(campaign, monkeypatch):
    grow, calls = Growth._attempt, []

    def in_pieces(task, runner):
        calls.append(task.piece)
        if len(calls) == 1:
            return replace(task.blank(), division=Division((), "nonsense"))
        if task.piece:
            return grow(task, runner)
        tree = first_split(task.statement, runner)
        return replace(task.blank(), division=Division(tree.open, tree.tree))

    monkeypatch.setattr(Growth, "_attempt", in_pieces)
    (proof,) = campaign.run(prove(ratio=2, grid=2)).proofs
    assert proof.verdict == "proved" and calls == ["", "", "0"]
    assert json.loads(next(campaign.dir.glob("results/*.withdrawn")).read_text())["division"]["tree"] == "nonsense"


def first_split(statement, runner):
    """What the prover would return if its time ran out after one step."""

    class Hurried:
        limits = runner.limits

        def run(self, job, receive):
            reports = []
            runner.run(job, reports.append)
            receive(next(filter(None, reports))[:1])

    return grow_branch(statement, "", Hurried())
