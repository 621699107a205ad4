"""A proof in independent pieces, for campaigns. A branch is named by a string, and the root by the empty one."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

from adversary.core.errors import CheckFailed
from adversary.core.statement import Certificate, Statement
from adversary.core.verdict import Reason
from adversary.core.witness import Witness
from adversary.jobs import Runner
from adversary.proofs.pivots.tree import Split, Tree
from adversary.proofs.provenance import provenance_of
from adversary.proofs.witnesses import accept_counterexample, known_counterexample
from adversary.verifier.checkers.pivots import check

HOLE = "open "


@dataclass(frozen=True)
class Grown:
    tree: str  # Lines of a certificate, with a hole for each open branch.
    open: tuple[str, ...]


def grow_branch(statement: Statement, branch: str, runner: Runner) -> Grown | Witness | Reason:
    """A witness disproves the statement. A reason says why nothing came of it."""
    if wall := known_counterexample(statement):
        return accept_counterexample(wall, statement, provenance_of(statement))
    tree = Tree(statement)
    reason = runner.run(partial(_grow, statement, branch, runner.limits.workers), tree.apply)
    lines = list(tree.walk(branch)) if tree.size else []
    holes = tuple(name for _, name in lines if name)
    if reason is None and holes:
        return Reason.SCOPE
    if reason and (not tree.size or holes == (branch,)):
        return reason
    return Grown("\n".join(HOLE + name if name else line for line, name in lines), holes)


def _grow(statement: Statement, branch: str, workers: int, report: Callable[[Split | str], None]) -> None:
    from adversary.proofs.pivots.growth import Grower  # Only the child loads Numba.

    grower = Grower(statement, report, report)
    grower.start_at(branch)
    for _ in grower.grow(workers):
        pass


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
    return Certificate(statement, tree, provenance_of(statement))
