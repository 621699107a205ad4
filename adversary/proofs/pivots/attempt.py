"""One run of the prover in a child process."""

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from adversary.constructions.catalog import constructed_colors
from adversary.core.errors import CheckFailed, InternalError
from adversary.core.family import FAMILIES
from adversary.core.instance import Instance
from adversary.core.limits import Limits
from adversary.core.scope import Scope
from adversary.core.statement import Certificate, Statement
from adversary.core.verdict import Reason
from adversary.core.version import __version__
from adversary.core.witness import Witness
from adversary.jobs import Runner
from adversary.proofs.pivots.tree import Split, Stuck, Tree
from adversary.verifier.checkers.pivots import check
from adversary.verifier.report import accept, verify_instance


@dataclass
class Attempt:
    tree: Tree
    counterexample: Witness | None = None
    reason: Reason | None = None  # Why it ended with open leaves.


def attempt(statement: Statement, runner: Runner, branch: str = "", resumed: Sequence[str] = ()) -> Attempt:
    result = Attempt(Tree(statement))

    def receive(report: list[Split] | Stuck | Instance) -> None:
        if isinstance(report, Stuck):
            result.reason = Reason.SCOPE
        elif isinstance(report, Instance):
            result.counterexample = _accept_counterexample(report, statement)
        else:
            for split in report:
                result.tree.apply(split)

    stopped = runner.run(partial(_run, statement, branch, resumed, runner.limits), receive)
    result.reason = stopped or result.reason
    return result


def _run(
    statement: Statement, branch: str, resumed: Sequence[str], limits: Limits, report: Callable[[object], None]
) -> None:
    omega = statement.omega or 2
    if (statement.colors_allowed(omega) or 0) >= constructed_colors(FAMILIES["mixed"], omega):
        report("loading the prover; the first run compiles it")
        from adversary.proofs.pivots.growth import Grower  # Only the child loads Numba.

        grower = Grower(statement, report)
        if resumed:
            grower.start_from(resumed)
        else:
            grower.start_at(branch)
        if (stuck := grower.grow(limits.workers)) is None:
            return
        report(stuck)
    report("looking for a wall that breaks the statement")
    from adversary.proofs.pivots.disproving import counterexample

    report(counterexample(statement, limits) or Stuck())


def _accept_counterexample(instance: Instance, statement: Statement) -> Witness:
    if not Scope(FAMILIES["mixed"], statement.grid).admits(instance):
        raise InternalError("a proposed counterexample lies outside the statement")
    omega = statement.omega or verify_instance(instance).omega
    colors = (statement.colors_allowed(omega) or 0) + 1
    return accept(instance, omega=omega, colors=colors, provenance={"command": command_for(statement)})


def command_for(statement: Statement) -> str:
    omega = statement.omega
    claim = ["--omega", omega, "--at-most", statement.colors_allowed(omega)] if omega else ["--ratio", statement.ratio]
    return shlex.join(map(str, ["adversary", "prove", *claim, "--grid", statement.grid]))


def certified(tree: Tree) -> Certificate:
    """The gate for our own trees."""
    statement, lines = tree.proves(), tuple(line for line, _ in tree.walk())
    try:
        check(statement, lines)
    except CheckFailed as failure:
        raise InternalError(f"the checker rejects the prover's tree: {failure}") from None
    return Certificate(statement, lines, provenance_for(tree.goal))


def provenance_for(statement: Statement) -> dict[str, str]:
    return {"command": command_for(statement), "version": __version__}
