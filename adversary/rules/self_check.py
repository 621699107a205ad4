"""Compares constraints' encodings and declarations with their predicates, which alone are their meaning."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, pairwise, product
from math import ceil
from random import Random

from adversary.rules.constraint import Reduction
from adversary.rules.loaded import Loaded, free_wall
from adversary.rules.specs import ConstraintLike, specs_of
from adversary.values.errors import PluginError
from adversary.values.family import Family, Lengths, family_named
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.numbers import Exact
from adversary.values.scope import Scope
from adversary.verifier.replay import first_fit
from adversary_solvers.engines.catalog import solve
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.arrivals import Arrivals

MOST_PLACEMENTS = 16
WALKS, STEPS = 4, 16
LARGEST_PINNED = 5  # An encoding that is no rows takes a solver for each instance.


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
    check = _Check([Loaded(spec) for spec in specs_of(constraint)], placements, grid)
    for size in range(1, max_size + 1):
        for instance in map(Instance, product(placements, repeat=size)):
            check.encodings(instance)
            check.declarations(instance, range(size))


def spot_check(rules: Sequence[Loaded], scope: Scope, witness: Sequence[Interval] = ()) -> None:
    """The same for all rules together, on the scope's own grid, along random walks from nothing or from a witness.

    A walk keeps each arrival that the predicates accept. So it ends at their limits, where an encoding tends to err.
    """
    if all(rule.is_built_in for rule in rules):
        return
    random = Random(0)
    for _ in range(1 if witness else WALKS):
        placements = list(dict.fromkeys([*sample_placements(scope, random), *witness]))
        check, kept, kept_holds = _Check(rules, placements, _grid_of(scope)), list(witness), bool(witness)
        for step in range(STEPS):
            place = random.choice((len(kept), random.randint(0, len(kept))))
            instance = Instance([*kept[:place], random.choice(placements), *kept[place:]])
            if check.is_quick or (len(instance) <= LARGEST_PINNED and step <= LARGEST_PINNED):
                check.encodings(instance)
            holds = check.declarations(instance, [random.randrange(len(instance))])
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
    def __init__(self, rules: Sequence[Loaded], placements: Sequence[Interval], grid: int) -> None:
        self.rules, self.placements, self.grid = rules, placements, grid
        self.index = {placement: number for number, placement in enumerate(placements)}
        self.rows = {rule: rule.rows(placements) for rule in rules if rule.is_encoded}
        self.is_quick = None not in self.rows.values()

    def encodings(self, instance: Instance) -> None:
        accepting = []
        for rule, rows in self.rows.items():
            allowed = rows.allow([self.index[i] for i in instance]) if rows else self._solver_allows([rule], instance)
            if allowed != rule.holds(instance):
                raise rule.disagreement(instance, not allowed)
            accepting += [rule] * allowed
        if len(accepting) > 1 and not self.is_quick and not self._solver_allows(accepting, instance):
            names = "; ".join(f"{rule.name}, {rule.where('encode')}" for rule in accepting)
            raise PluginError(f"the encodings are too tight together: each allows {instance}, but not all: {names}")

    def declarations(self, instance: Instance, arrivals: Sequence[int]) -> bool:
        """Tries dropping and moving these arrivals. Returns whether every rule holds."""
        holding = [rule for rule in self.rules if rule.holds(instance)]
        for rule in holding:
            for reduction, reduced in self._reduced(instance, arrivals):
                if reduction in rule.survives and not rule.holds(reduced):
                    raise PluginError(
                        f"the plug-in {rule.name} declares that it survives {reduction.value}, "
                        f"but {rule.where('holds')} accepts {instance} and rejects {reduced}"
                    )
        return len(holding) == len(self.rules)

    def _reduced(self, instance: Instance, arrivals: Sequence[int]) -> Iterator[tuple[Reduction, Instance]]:
        shifts = [sign * step for step in (Fraction(1, self.grid), Fraction(1), Fraction(100)) for sign in (1, -1)]
        for shift in shifts if len(instance) <= LARGEST_PINNED else [shifts[arrivals[0] % len(shifts)]]:
            yield Reduction.SHIFT, instance.shifted(shift)
        for n in arrivals if len(instance) > 1 else ():
            without = instance[:n] + instance[n + 1 :]
            yield Reduction.DROP, Instance(without)
            yield Reduction.REORDER, Instance((instance[n], *without))

    def _solver_allows(self, rules: Sequence[Loaded], instance: Instance) -> bool:
        slots = list(zip(map(self.index.__getitem__, instance), first_fit(instance), strict=True))
        arrivals = Arrivals(wall := free_wall(self.placements, max(color for _, color in slots) + 1))
        for rule in rules:
            rule.encode(self.placements, arrivals)
        for slot, literal in wall.slots.items():
            wall.formula.add(literal if slot in slots else -literal)
        for earlier, later in pairwise(slots) if arrivals.times else ():
            wall.formula.add(arrivals.before(earlier, later))
        arrivals.require_support()
        in_stages = all(wall.may_precede(p, q) for (p, _), (q, _) in pairwise(slots))
        engine = "cadical" if wall.formula.is_clausal else "cpsat"
        return in_stages and isinstance(solve(wall.formula, engine), Satisfied)
