"""Compares constraints' encodings and declarations with their predicates, which alone are their meaning."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from math import ceil, inf
from random import Random

from adversary.plugins.spec import Spec
from adversary.rules.constraint import Reduction
from adversary.rules.excesses import MOST_ARRIVALS, past_forbidden, past_quota, past_stages
from adversary.rules.loaded import Loaded, free_wall, in_brief
from adversary.rules.specs import ConstraintLike, specs_of
from adversary.rules.view import NoSlots
from adversary.values.errors import PluginError
from adversary.values.family import Family, Lengths, family_named
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.numbers import Exact
from adversary.values.rows import Quota
from adversary.values.scope import Scope
from adversary.verifier.replay import cliques, first_fit
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.uses import Counts

MOST_PLACEMENTS = 16
WALKS, STEPS = 4, 16
LARGEST_PINNED = 5  # An encoding that is no rows takes a solver for each instance.
MOST_SUMS = 24  # Of such an encoding, so many are filled to the predicate's limit.


def load_rules(specs: Iterable[Spec], scope: Scope, seconds: float = inf) -> list[Loaded]:
    """Runs the user's code in a job that has `seconds`, and tries it on random instances of the scope."""
    rules = [Loaded(spec, seconds, sample_placements(scope, Random(0))) for spec in specs]
    spot_check(rules, scope)
    return rules


def require_trust(rules: Sequence[Loaded], scope: Scope, omega: int | None, best: Instance) -> str | None:
    """Tests what a refutation or a certificate has taken on the word of these rules. `omega` is None for every omega.

    It raises `PluginError` at a slip. If something could not be tested it says what, and then the bound does not count.
    """
    suspects = [rule for rule in rules if not rule.is_trusted and (rule.is_encoded or rule.survives)]
    if suspects and best:
        spot_check(rules, scope, best)
    doubts = [_test_bounds(rule, omega, best) for rule in suspects if rule.is_encoded]
    doubts += [_test_declarations(rule, scope, best) for rule in suspects if rule.survives]
    return next(filter(None, doubts), None)


def _test_bounds(rule: Loaded, omega: int | None, best: Instance) -> str | None:
    """On the placements that models and proofs have really used. A row that several share is tested once."""
    tested: set[object] = set()

    def is_new(row: object) -> bool:
        size = len(tested)
        tested.add(row)
        return len(tested) > size

    for placements in sorted(rule.shown, key=len, reverse=True):
        if (rows := rule.rows(placements)) is None:
            if not any(set(placements) < set(other) for other in rule.shown):
                _test_at_limits(rule, placements, omega or STEPS, best)
            continue
        excesses = [past_stages(stages) for stages in rows.stages]
        for quota in rows.quotas:
            row = frozenset((placements[p], c) for p, c in quota.coefficients.items()), quota.most
            if _can_bind(quota, omega) and is_new(row):
                if abs(quota.most) > MOST_ARRIVALS * min(map(abs, quota.coefficients.values()), default=1):
                    return f"the encoding of {rule.name} has a bound of {quota.most}, which is too large to test"
                excesses.append(past_quota(rows, quota, len(placements)))
        for together in rows.forbidden:
            if is_new(frozenset(placements[p] for p in together)):
                excesses.append(past_forbidden(rows, together, len(placements)))
        for arrivals in (each for kind in excesses for each in kind if each):
            if rule.holds(instance := Instance(placements[p] for p in arrivals)) and not rows.allow(arrivals):
                raise rule.disagreement(instance, holds=True)
    return None


def _can_bind(quota: Quota, omega: int | None) -> bool:
    """No placement is used more than omega times."""
    return omega is None or omega * sum(max(c, 0) for c in quota.coefficients.values()) > quota.most


def _test_at_limits(rule: Loaded, placements: Instance, omega: int, best: Instance) -> None:
    """An encoding that is no rows shows no bounds. So this goes as far as the predicate lets it, and asks a solver."""
    random, present = Random(0), set(placements)
    try:
        sums = rule.said(placements, Counts(len(placements), omega)).counted
    except NoSlots:
        sums = rule.said(placements, Arrivals(free_wall(placements, 2))).counted
    groups = list(dict.fromkeys(tuple(dict.fromkeys(filter(present.__contains__, each))) for each in sums))
    shapes = dict.fromkeys((p.length, p.ends) for p in placements)
    by_shape = [tuple(p for p in placements if (p.length, p.ends) == shape) for shape in shapes]
    groups = [*random.sample(groups, min(len(groups), MOST_SUMS)), *by_shape[:MOST_SUMS], *[tuple(placements)] * 2]
    for instance in (best, *(each for group in groups for each in _limits(rule, group, omega, random))):
        if instance and rule.holds(instance) and not _encoding_allows(rule, placements, instance):
            raise rule.disagreement(instance, holds=True)


def _limits(rule: Loaded, among: Sequence[Interval], omega: int, random: Random) -> Iterator[Instance]:
    """The first and the last allowed instance, as these placements are added in turn. It bisects for each."""

    def allowed(arrivals: list[Interval]) -> Instance | None:
        by_start = sorted(arrivals, key=lambda i: (i.left, not i.left_closed))
        return next(filter(rule.holds, map(Instance, (arrivals, by_start, by_start[::-1]))), None)

    def turning_point(kept: list[Interval], more: list[Interval], answer: bool) -> int:
        return bisect_left(range(len(more)), True, key=lambda n: bool(allowed(kept + more[: n + 1])) is answer)

    together, more, kept = cliques(among), list[Interval](), list[Interval]()
    loads, own = [0] * len(together), [[n for n, each in enumerate(together) if p in each] for p in range(len(among))]
    for p in random.sample(range(len(among)), len(among)) * omega:
        if all(loads[n] < omega for n in own[p]):
            more.append(among[p])
            for n in own[p]:
                loads[n] += 1
    if more and not allowed(more[:1]) and (size := turning_point([], more, True) + 1) <= len(more):
        kept, more = more[:size], more[size:]
        yield allowed(kept) or Instance()
    while more:
        size = turning_point(kept, more, False) if allowed(kept + more[:1]) else 0
        kept, more = kept + more[:size], [p for p in more[size + 1 :] if p is not more[size]]
    yield (kept and allowed(kept)) or Instance()


def _encoding_allows(rule: Loaded, placements: Instance, instance: Instance) -> bool:
    uses = Counter(instance)
    every = list(dict.fromkeys([*placements, *uses]))
    try:
        rule.said(every, counts := Counts(len(every), len(instance)))
    except NoSlots:
        return _solver_allows([rule], list(uses), instance)  # With every placement, the slots would be too many.
    for placement, variable in zip(every, counts.variables, strict=True):
        counts.formula.add_sum({variable: 1}, uses[placement], uses[placement])
    in_stages = all(counts.may_precede(*pair) for pair in pairwise(map(every.index, instance)))
    return in_stages and isinstance(solve(counts.formula, "cpsat"), Satisfied)


def _test_declarations(rule: Loaded, scope: Scope, best: Instance) -> str | None:
    """Takes allowed instances apart from both ends, down to one interval."""
    allowed = [each for each in dict.fromkeys([rule.allowed, best]) if each and rule.holds(each)]
    if max(map(len, allowed), default=0) < (1 if rule.survives == {Reduction.SHIFT} else 2):
        return f"{rule.name} was never seen to allow two intervals, so what it declares to survive is untested"
    for whole in allowed:
        sizes = {len(whole), *range(1, min(STEPS, len(whole))), *(len(whole) >> n for n in range(1, 9))} - {0}
        for part in (Instance(each) for size in sorted(sizes) for each in (whole[:size], whole[-size:])):
            if Reduction.DROP in rule.survives and not rule.holds(part):
                raise _misdeclared(rule, Reduction.DROP, whole, part)
            _test_reductions([rule], part, [0, len(part) - 1], _grid_of(scope))
    return None


def check_constraint(
    constraint: ConstraintLike,
    *,
    family: str = "mixed",
    sigma: Exact | None = None,
    lengths: Lengths | None = None,
    grid: int = 1,
    window: int = 3,
    max_size: int = 4,
) -> None:
    """For a user's tests: tries every instance in [0, window], in every order, and raises `PluginError` at a fault."""
    placements = _placements(family_named(family, sigma, lengths), grid, window)
    check = _Check([Loaded(spec) for spec in specs_of(constraint)], placements)
    for size in range(1, max_size + 1):
        for instance in map(Instance, product(placements, repeat=size)):
            check.encodings(instance)
            _test_reductions(check.rules, instance, range(size), grid)


def spot_check(rules: Sequence[Loaded], scope: Scope, witness: Sequence[Interval] = ()) -> None:
    """The same for all rules together, on the scope's own grid, along random walks from nothing or from a witness.

    A walk keeps each arrival that the predicates accept. So it ends at their limits, where an encoding tends to err.
    """
    if all(rule.is_trusted for rule in rules):
        return
    random = Random(0)
    for _ in range(1 if witness else WALKS):
        placements = list(dict.fromkeys([*sample_placements(scope, random), *witness]))
        check, kept, kept_holds = _Check(rules, placements), list(witness), bool(witness)
        for step in range(STEPS):
            place = random.choice((len(kept), random.randint(0, len(kept))))
            instance = Instance([*kept[:place], random.choice(placements), *kept[place:]])
            if check.is_quick or (len(instance) <= LARGEST_PINNED and step <= LARGEST_PINNED):
                check.encodings(instance)
            holds = _test_reductions(rules, instance, [random.randrange(len(instance))], _grid_of(scope))
            if holds or not kept_holds:
                kept, kept_holds = list(instance), holds


def sample_placements(scope: Scope, random: Random) -> list[Interval]:
    family, grid = scope.family, _grid_of(scope)
    if family.longest is None:
        return _placements(family, grid, 3)
    starts, steps = range(2 * ceil(family.longest) * grid + 1), family.steps(grid)
    if len(starts) * len(steps) * len(family.ends) <= MOST_PLACEMENTS:
        return _placements(family, grid, 3 * ceil(family.longest))
    # With few fractional parts, ends still touch and intervals repeat.
    offsets = {0, random.randrange(grid)}
    drawn = (
        (random.choice(starts) // grid * grid + random.choice(sorted(offsets)), random.choice(steps))
        for _ in range(MOST_PLACEMENTS)
    )
    return list({Interval(Fraction(a, grid), Fraction(a + n, grid), *random.choice(family.ends)): 0 for a, n in drawn})


def _grid_of(scope: Scope) -> int:
    return 2 * scope.family.coarsest_grid if scope.grid == "real" else scope.grid


def _placements(family: Family, grid: int, window: int) -> list[Interval]:
    if family.longest is None:
        return [Interval.of_cells(*ends) for ends in combinations_with_replacement(range(window), 2)]
    return family.placements(grid, 0, window)


class _Check:
    def __init__(self, rules: Sequence[Loaded], placements: Sequence[Interval]) -> None:
        self.rules, self.placements = rules, placements
        self.index = {placement: number for number, placement in enumerate(placements)}
        self.rows = {rule: rule.rows(placements) for rule in rules if rule.is_encoded}
        self.is_quick = None not in self.rows.values()

    def encodings(self, instance: Instance) -> None:
        accepting = []
        for rule, rows in self.rows.items():
            arrivals = [self.index[i] for i in instance]
            allowed = rows.allow(arrivals) if rows else _solver_allows([rule], self.placements, instance)
            if allowed != rule.holds(instance):
                raise rule.disagreement(instance, not allowed)
            accepting += [rule] * allowed
        if len(accepting) > 1 and not self.is_quick and not _solver_allows(accepting, self.placements, instance):
            names = "; ".join(f"{rule.name}, {rule.where('encode')}" for rule in accepting)
            raise PluginError(f"the encodings are too tight together: each allows {instance}, but not all: {names}")


def _test_reductions(rules: Sequence[Loaded], instance: Instance, arrivals: Sequence[int], grid: int) -> bool:
    """Tries dropping and moving these arrivals. Returns whether every rule holds."""
    holding = [rule for rule in rules if rule.holds(instance)]
    for rule in holding:
        for reduction, reduced in _reduced(instance, arrivals, grid):
            if reduction in rule.survives and not rule.holds(reduced):
                raise _misdeclared(rule, reduction, instance, reduced)
    return len(holding) == len(rules)


def _misdeclared(rule: Loaded, reduction: Reduction, accepted: Instance, rejected: Instance) -> PluginError:
    return PluginError(
        f"the plug-in {rule.name} declares that it survives {reduction.value}, "
        f"but {rule.where('holds')} accepts {in_brief(accepted)} and rejects {in_brief(rejected)}"
    )


def _reduced(instance: Instance, arrivals: Sequence[int], grid: int) -> Iterator[tuple[Reduction, Instance]]:
    shifts = [sign * step for step in (Fraction(1, grid), Fraction(1), Fraction(100)) for sign in (1, -1)]
    for shift in shifts if len(instance) <= LARGEST_PINNED else [shifts[arrivals[0] % len(shifts)]]:
        yield Reduction.SHIFT, instance.shifted(shift)
    for n in arrivals if len(instance) > 1 else ():
        without = instance[:n] + instance[n + 1 :]
        yield Reduction.DROP, Instance(without)
        yield Reduction.REORDER, Instance((instance[n], *without))


def _solver_allows(rules: Sequence[Loaded], placements: Sequence[Interval], instance: Instance) -> bool:
    slots = list(zip(map(placements.index, instance), first_fit(instance), strict=True))
    arrivals = Arrivals(wall := free_wall(placements, max(color for _, color in slots) + 1))
    for rule in rules:
        rule.said(placements, arrivals)
    for slot, literal in wall.slots.items():
        wall.formula.add(literal if slot in slots else -literal)
    for earlier, later in pairwise(slots) if arrivals.times else ():
        wall.formula.add(arrivals.before(earlier, later))
    arrivals.require_support()
    in_stages = all(wall.may_precede(p, q) for (p, _), (q, _) in pairwise(slots))
    engine = "cadical" if wall.formula.is_clausal else "cpsat"
    return in_stages and isinstance(solve(wall.formula, engine), Satisfied)
