"""A proof in independent pieces, for campaigns. A branch is named by a string, and the root by the empty one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from adversary.core.errors import CheckFailed
from adversary.core.statement import Certificate, Statement
from adversary.core.verdict import Reason
from adversary.core.witness import Witness
from adversary.jobs import Runner
from adversary.proofs.pivots.attempt import attempt, provenance_for
from adversary.verifier.checkers.pivots import check

HOLE = "open "


@dataclass(frozen=True)
class Grown:
    tree: str  # Lines of a certificate, with a hole for each open branch.
    open: tuple[str, ...]


def grow_branch(statement: Statement, branch: str, runner: Runner) -> Grown | Witness | Reason:
    """A witness disproves the statement. A reason says why nothing came of it."""
    result = attempt(statement, runner, branch)
    if result.counterexample:
        return result.counterexample
    if result.reason is Reason.SCOPE or not result.tree.size:
        return result.reason or Reason.TIME
    lines = list(result.tree.walk(branch))
    holes = tuple(name for _, name in lines if name)
    if holes == (branch,):
        return result.reason or Reason.TIME
    return Grown("\n".join(HOLE + name if name else line for line, name in lines), holes)


def assemble(statement: Statement, trees: Mapping[str, str]) -> Certificate:
    """Grafts the pieces together. Nothing in them is trusted until the checker accepts the whole."""

    def lines(branch: str) -> Iterator[str]:
        if branch not in trees:
            raise CheckFailed(f"the branch {branch!r} has not been grown")
        for line in trees[branch].splitlines():
            name = line.removeprefix(HOLE)
            yield from lines(name) if line.startswith(HOLE) and len(name) > len(branch) else [line]

    tree = tuple(lines(""))
    check(statement, tree)
    return Certificate(statement, tree, provenance_for(statement))
