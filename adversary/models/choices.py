"""Says in clauses that some attributes take one of the combinations in a table."""

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache
from typing import Any

from adversary_solvers.engines.formula import Formula

Choice = Mapping[Any, int]  # For each value of an attribute, the literal that it is taken. Just one is true.
Combinations = frozenset[tuple[Hashable, ...]]


def is_among(formula: Formula, table: Combinations, choices: Sequence[Choice]) -> int:
    """A decision diagram, so an attribute on which nothing depends costs nothing."""
    made: dict[Combinations, int] = {frozenset(): -formula.true, frozenset({()}): formula.true}

    def literal(rest: Combinations, depth: int) -> int:
        if rest not in made:
            cases = {taken: _given(rest, value) for value, taken in choices[depth].items() if taken != -formula.true}
            if len(set(cases.values())) == 1:
                made[rest] = literal(next(iter(cases.values())), depth + 1)
            else:
                each = [formula.all_of([taken, literal(case, depth + 1)]) for taken, case in cases.items()]
                made[rest] = formula.any_of(each)
        return made[rest]

    return literal(table, 0)


def truth(literal: int) -> Choice:
    return {True: literal, False: -literal}


def sign(formula: Formula, is_less: int, is_greater: int) -> Choice:
    return {-1: is_less, 0: formula.all_of([-is_less, -is_greater]), 1: is_greater}


@lru_cache(2**12)
def _given(table: Combinations, value: Hashable) -> Combinations:
    return frozenset(each[1:] for each in table if each[0] == value)
