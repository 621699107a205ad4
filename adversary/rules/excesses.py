"""Instances that pass one of some rows by as little as can be. A predicate that agrees with the rows rejects each."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, pairwise

from adversary.values.rows import Quota, Rows
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.formula import NO_BOUND
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.uses import Counts

MOST_ARRIVALS = 100_000
SOLVES_PER_QUOTA = 4


def past_quota(rows: Rows, quota: Quota, size: int) -> Iterator[list[int]]:
    """Every placement that the quota charges is in one of them, so that one charged by mistake shows too."""
    others = replace(rows, quotas=tuple(other for other in rows.quotas if other is not quota))
    charged = [p for p, coefficient in quota.coefficients.items() if coefficient > 0]
    credited = [p for p, coefficient in quota.coefficients.items() if coefficient < 0]
    step = max(map(abs, quota.coefficients.values()), default=1)
    just_past = [_negated(quota), Quota(quota.coefficients, quota.most + step)]
    untried, solves = charged or [p for p in range(size) if p not in quota.coefficients][:1] or credited[:1], 0
    for p in charged[:2]:
        yield _in_order(rows, _filled(quota, [p], []))
    while untried:
        arrivals = _filled(quota, [*untried, *charged], credited)
        yield (arrivals := _in_order(rows, arrivals))
        if solves < SOLVES_PER_QUOTA and not others.allow(arrivals):  # Then it would be rejected in any case.
            solved = _solved(others, [*just_past, Quota({untried[0]: -1}, -1)], size)
            solved = solved or ([] if solves else _solved(others, just_past, size))
            solves += 1 if solved else SOLVES_PER_QUOTA
            yield solved
        untried = [p for p in untried[1:] if p not in arrivals]


def past_forbidden(rows: Rows, together: frozenset[int], size: int) -> Iterator[list[int]]:
    yield _in_order(rows, sorted(together) or [0])
    if any(quota.most < 0 for quota in rows.quotas):  # The other rows need company for it.
        others = replace(rows, forbidden=tuple(other for other in rows.forbidden if other != together))
        yield _solved(others, [Quota({p: -1}, -1) for p in together], size)


def past_stages(stages: Sequence[int]) -> Iterator[list[int]]:
    """Each placement arrives too early, and too late, by one stage."""
    members: dict[int, list[int]] = {stage: [] for stage in sorted(stages)}
    for placement, stage in enumerate(stages):
        members[stage].append(placement)
    for earlier, later in pairwise(members.values()):
        for n in range(max(len(earlier), len(later))):
            yield [later[n % len(later)], earlier[n % len(earlier)]]


def _filled(quota: Quota, among: Sequence[int], credited: Sequence[int]) -> list[int]:
    """Takes from `among` in turn until the quota is passed, and then credited ones for as long as it stays so."""
    arrivals, excess = [], -quota.most
    for p in cycle(among):
        arrivals.append(p)
        if (excess := excess + quota.coefficients.get(p, 0)) > 0 or quota.coefficients.get(p, 0) <= 0:
            break
    for p in cycle(credited):
        if (excess := excess + quota.coefficients[p]) <= 0:
            break
        arrivals.append(p)
    return arrivals


def _negated(quota: Quota) -> Quota:
    return Quota({p: -coefficient for p, coefficient in quota.coefficients.items()}, -quota.most - 1)


def _solved(rows: Rows, quotas: Sequence[Quota], size: int) -> list[int]:
    """Few arrivals that keep the rows and these quotas, or none."""
    counts = Counts(size, MOST_ARRIVALS)
    for coefficients, most in (*rows.quotas, *quotas):
        counts.formula.add_sum({counts.variables[p]: c for p, c in coefficients.items()}, -NO_BOUND, most)
    for together in rows.forbidden:
        counts.forbid_at_least(dict.fromkeys(together, 1))
    counts.stages += rows.stages
    counts.forbid_clashing_stages()
    counts.formula.objective, counts.formula.wants_lp = dict.fromkeys(counts.variables, -1), True
    if not isinstance(outcome := solve(counts.formula, "cpsat", 0.2), Satisfied):
        return []
    return _in_order(rows, list(Counter(dict(enumerate(outcome[v] for v in counts.variables))).elements()))


def _in_order(rows: Rows, arrivals: Sequence[int]) -> list[int]:
    return sorted(arrivals, key=lambda p: [stage[p] for stage in rows.stages])
