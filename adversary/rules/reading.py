"""Reads what an encoding has said about counts back as rows."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from adversary.values.rows import Quota, Rows
from adversary_solvers.engines.formula import NO_BOUND, Sum
from adversary_solvers.walls.uses import Counts

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel

UNLIMITED = 10**6  # The greatest count of a placement while an encoding is read.


def rows_of(counts: Counts) -> Rows | None:
    """None if the encoding says anything but linear bounds on counts, and that placements are not all used."""
    formula, own = counts.formula, set(counts.thresholds.values())
    if formula.native and _has_hidden_conditions(formula.native, counts):
        return None
    sums = [each for each in formula.sums if not own.intersection(map(abs, each.only_if))]
    clauses = formula.clauses[1:]  # The first only makes `true` true.
    for constraint in formula.native.proto.constraints if formula.native else ():
        only_if = tuple(map(_literal, constraint.enforcement_literal))
        if constraint.has_bool_or():
            clauses.append([*map(_literal, constraint.bool_or.literals), *(-literal for literal in only_if)])
        elif constraint.has_linear() and len(constraint.linear.domain) == 2:
            terms = dict(zip(map(_literal, constraint.linear.vars), constraint.linear.coeffs, strict=True))
            sums.append(Sum(terms, constraint.linear.domain[0], constraint.linear.domain[1], only_if))
        else:
            return None
    counted = {variable: placement for placement, variable in enumerate(counts.variables)}
    unused = {-literal: placement for (placement, count), literal in counts.thresholds.items() if count == 1}
    clauses = [[literal for literal in c if literal != -formula.true] for c in clauses if formula.true not in c]
    if any(s.only_if or s.terms.keys() - counted.keys() for s in sums) or any(set(c) - unused.keys() for c in clauses):
        return None
    quotas = tuple(quota for each in sums for quota in _quotas(each, counted))
    forbidden = dict.fromkeys(frozenset(map(unused.__getitem__, clause)) for clause in clauses)
    return Rows(quotas, tuple(forbidden), tuple(map(tuple, counts.stages)))


def _has_hidden_conditions(model: "CpModel", counts: Counts) -> bool:
    """CP-SAT also takes conditions as assumptions, and as the ranges of variables."""
    ranges = dict.fromkeys(counts.variables, counts.most) | dict.fromkeys(counts.thresholds.values(), 1)
    is_narrowed = any(list(model.proto.variables[v - 1].domain) != [0, most] for v, most in ranges.items())
    return is_narrowed or len(model.proto.assumptions) > 0 or bool(model.validate())


def _quotas(bounded: Sum, placement_of: Mapping[int, int]) -> Iterator[Quota]:
    """One for each side of the sum that some counts could break, however large."""
    for sign, most in ((1, bounded.most), (-1, -bounded.least)):
        coefficients = {placement_of[variable]: sign * c for variable, c in bounded.terms.items() if c}
        if most not in (NO_BOUND, NO_BOUND + 1) and (most < 0 or max(coefficients.values(), default=0) > 0):
            yield Quota(coefficients, most)


def _literal(index: int) -> int:
    return index + 1 if index >= 0 else index
