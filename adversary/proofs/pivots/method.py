"""Pivot trees as a method of proof. They speak of mixed unit intervals, and need a bound to aim at."""

from collections.abc import Iterator
from fractions import Fraction

from adversary.proofs.aim import Aim
from adversary.proofs.pivots.tree import Tree
from adversary.values.statement import Certificate, Statement
from adversary.verifier.checkers.pivots import MAX_POINTS
from adversary_solvers.process import clock

SNAPSHOT_SECONDS = 0.5


def covers(statement: Statement) -> bool:
    """Whether a pivot tree can speak of it."""
    is_plain = statement == Statement(statement.ratio, statement.grid, statement.omega)
    return is_plain and (statement.grid == "real" or statement.grid <= MAX_POINTS)


def is_small(statement: Statement) -> bool:
    """Whether its tree has a few thousand nodes at most. They grow without end as the bound nears 2w."""
    if not covers(statement):
        return False
    if statement.grid != "real" and statement.grid <= 4:
        return True
    if statement.omega:
        return max(statement.ratio, Fraction(2)) + Fraction(1, statement.omega) >= Fraction(23, 11)
    return statement.ratio >= Fraction(15, 7)


def applies(aim: Aim) -> bool:
    return aim.ratio is not None and covers(_statement(aim))


def certificates(aim: Aim) -> Iterator[Certificate]:
    """The tree as it stands, now and then. An unfinished one proves a weaker statement."""
    from adversary.proofs.pivots.growth import Grower  # Only the child loads Numba.

    tree = Tree(_statement(aim))
    grower, old = Grower(tree, aim.tell), aim.certificate
    fits = old and (old.statement.grid, old.statement.omega) == (aim.scope.grid, aim.omega)
    grower.start_from(old.tree if old and fits else ())
    due = clock.now() + SNAPSHOT_SECONDS
    for _ in grower.grow(aim.limits.workers):
        if (start := clock.now()) > due:
            yield tree.certificate()
            due = clock.now() + max(SNAPSHOT_SECONDS, 20 * (clock.now() - start))
    yield tree.certificate()


def _statement(aim: Aim) -> Statement:
    scope = aim.scope
    return Statement(aim.ratio or Fraction(1), scope.grid, aim.omega, scope.family, aim.plus or Fraction(0))
