"""What the driver checks for itself."""

from functools import partial

from adversary.campaigns.kinds.question import CampaignQuestion
from adversary.campaigns.kinds.record import Record
from adversary.campaigns.kinds.witnesses import require_fit
from adversary.campaigns.run.plugins import passes
from adversary.campaigns.run.task import Task
from adversary.campaigns.store.result import Proof, Result
from adversary.files.certificates import parse_certificate
from adversary.plugins.jobs import Runner
from adversary.rules.proofs import mismatch
from adversary.rules.self_check import load_rules
from adversary.upper.known import from_table
from adversary.values.errors import CheckFailed
from adversary.values.statement import implies
from adversary.values.verdict import Reason
from adversary.verifier.checkers.catalog import check_certificate
from adversary_solvers.process.child import Worker


def vet(task: Task, record: Record, result: Result, worker: Worker) -> None:
    """Raises `CheckFailed` unless the result can be an answer to the task. A solver's refutation stays its word."""
    question, origin = task.question, result.provenance
    if (result.question.key, result.attempt.piece) != (question.key, task.piece) or result.implied_by:
        raise CheckFailed("a worker answered another question")
    if not origin.is_todays:
        raise CheckFailed(f"the worker on {origin.host} runs adversary {origin.version} with model {origin.model}")
    if proof := result.proof:
        said = proof.statement
        if not said.scope.covers(question.scope):
            raise CheckFailed(f"a worker proved what it was not asked: {said}")
        if not (proof.file or implies(from_table(said.scope, said.omega).statement, said)):
            raise CheckFailed(f"a worker cites a bound that the driver does not know: {proof.source}")
    record.vet(result)
    if result.witness is not None:
        require_fit(result.witness, question)
        for profile in task.profiles:
            profile.require_files()
        if not passes(worker, result.witness, question):
            raise CheckFailed("a worker's witness does not pass the constraints, or the algorithm colors it otherwise")


def check_again(proof: Proof, question: CampaignQuestion, runner: Runner) -> Reason | None:
    """For the certificate of another machine. Returns why the check was cut short, if it was."""
    return runner.run(partial(_check, proof, question), lambda _: None)


def _check(proof: Proof, question: CampaignQuestion, _: object) -> None:
    certificate = parse_certificate(proof.content)
    if certificate.statement != proof.statement:
        raise CheckFailed(f"a worker's certificate does not state that {proof.statement}")
    check_certificate(certificate)
    for rule in load_rules(question.constraints, question.scope):
        if fault := mismatch(certificate, rule):
            raise CheckFailed(f"a worker's certificate is not about this question: {fault}")
