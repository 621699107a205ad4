"""A bound for every omega, if each earlier neighbor of the top must hold one of its ends. See docs/proofs/ways.md."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations

from adversary.models.goal import Goal
from adversary.rules.ways import needed, tables_of
from adversary.values.statement import Certificate, Statement
from adversary.values.steps import Strategy, Upper
from adversary.values.ways import Way, Ways, brackets, joined

SPOTS = ("left", "right", "after left", "before right")


def offer(goal: Goal) -> Iterator[Strategy]:
    tables = needed(tables_of(goal.rules, goal.scope.family), _count)
    if tables:
        ways = joined(tables.values())
        count = Fraction(_count(ways) or 1)
        statement = Statement(count, "real", None, goal.scope.family, 1 - count, tuple(tables))
        proof = {"ways": {name: table.texts() for name, table in tables.items()}, "spots": _spots(ways)}
        upper = Upper.of(Certificate(statement, method="ends", proof=proof))
        yield Strategy("the ends of the top", lambda: iter([upper]), statement.scope)


def _count(ways: Ways) -> int | None:
    spots = _spots(ways)
    return None if spots is None else max([1, *map(len, spots.values())])


def _spots(ways: Ways) -> dict[str, list[str]] | None:
    """For each kind of top, the fewest spots of which every earlier neighbor holds one."""
    fewest = {}
    for top in ways.kinds:
        held = [_held(way) for way in ways.allowed if way.second == top]
        if not all(held):
            return None
        choices = (some for size in range(len(SPOTS) + 1) for some in combinations(SPOTS, size))
        fewest[brackets(top)] = next(list(some) for some in choices if all(each.intersection(some) for each in held))
    return fewest


def _held(way: Way) -> set[str]:
    as_sets = way.closing(left=True, right=True)
    holds = as_sets.left <= 0, as_sets.right >= 0, as_sets.left > way.left == 0, as_sets.right < way.right == 0
    return {spot for spot, is_held in zip(SPOTS, holds, strict=True) if is_held}
