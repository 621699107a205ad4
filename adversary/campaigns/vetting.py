"""What the driver checks for itself. Plug-ins run in a child process here too."""

from collections.abc import Callable, Iterable
from functools import partial

from adversary.campaigns.plan import Entry
from adversary.campaigns.results import WHOLE, Result
from adversary.campaigns.tasks import Assembly, Search, Task
from adversary.campaigns.witnesses import require_fit
from adversary.constraint.rules import Rule
from adversary.core.errors import CheckFailed, PluginError
from adversary.core.instance import Instance
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.core.verdict import Evidence, Reason
from adversary.jobs import Runner
from adversary.plugins.spec import Spec
from adversary.searches.hunt import refuted_by_bound, require_usable
from adversary.searches.question import Question
from adversary_solvers.process.child import Worker

LIMITS = Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY)


def require_loadable(entries: Iterable[Entry], worker: Worker) -> None:
    """A plug-in with a typing error or a wrong encoding should fail in the evening."""
    questions = (entry.question for entry in entries if entry.question)
    uses = {(s, q.scope.family, q.engine, q.confirm): q for q in questions for s in q.constraints if not s.is_built_in}
    for (spec, *_), question in uses.items():
        reason = Runner(LIMITS, worker=worker).run(partial(_load, spec, question), lambda _: None)
        if reason is Reason.INTERRUPT:
            raise KeyboardInterrupt
        if reason:
            raise PluginError(f"the plug-in {spec.name} could not be loaded within the limits ({reason})")


def _load(spec: Spec, question: Question, _: object) -> None:
    if (rule := Rule(spec, LIMITS.seconds)).is_encoded:
        require_usable(rule, question)


def vet(task: Task, result: Result, worker: Worker) -> None:
    """Raises `CheckFailed` unless the result can be an answer to the task. A solver's refutation stays its word."""
    if not isinstance(result, Result) or (result.topic.key, result.piece) != (task.topic.key, task.piece):
        raise CheckFailed("a worker answered another question")
    if not result.fits_todays_pieces:
        raise CheckFailed(f"the worker on {result.host} runs adversary {result.version} with model {result.model}")
    if result.implied_by or (result.certificate and not isinstance(task, Assembly)):
        raise CheckFailed("a worker returned what only the driver may conclude")
    if result.witness is not None:
        require_fit(result.witness, task.topic)
    if isinstance(task, Search):
        _vet_denials(task, result)
        if result.witness and task.question.constraints:
            _require_constraints(task.question.constraints, result.witness.instance, worker)


def _vet_denials(task: Search, result: Result) -> None:
    if result.division and (task.piece == WHOLE or result.division.open or result.target != task.target):
        raise CheckFailed("a worker divided a question")
    if (refutation := result.refutation) is None:
        return
    found = result.witness.colors or 0 if result.witness else 0
    if task.piece != WHOLE or refutation.colors != (task.question.colors or found + 1) or refutation.colors <= found:
        raise CheckFailed(f"a worker refuted {refutation.colors} colors, which it was not asked")
    if refutation.evidence in (Evidence.THEOREM, Evidence.CERTIFICATE):
        bound = refuted_by_bound(task.question, refutation.colors)
        if bound is None or bound.evidence is not refutation.evidence:
            raise CheckFailed(f"a worker cites a bound that the driver does not know: {refutation.source}")


def _require_constraints(specs: tuple[Spec, ...], instance: Instance, worker: Worker) -> None:
    answers: list[bool] = []
    Runner(LIMITS, worker=worker).run(partial(_test, specs, instance), answers.append)
    if answers != [True]:
        raise CheckFailed("a worker's witness does not pass the constraints")


def _test(specs: tuple[Spec, ...], instance: Instance, report: Callable[[bool], None]) -> None:
    report(all(Rule(spec).holds(instance) for spec in specs))
