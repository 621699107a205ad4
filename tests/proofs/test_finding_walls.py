from contextlib import suppress
from fractions import Fraction
from itertools import count, pairwise

import pytest

from adversary import Constraint, Reduction, construct
from adversary.lower.simplex.finding import applies, walls
from adversary.proofs.aim import Aim
from adversary.proofs.witnesses import ratio_of, repeated
from adversary.rules.loaded import Loaded
from adversary.rules.specs import specs_of
from adversary.values.family import Family, family_named
from adversary.values.interval import CLOSED, RIGHT_OPEN
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.verifier.replay import omega

LIMITS = Limits(60, 2**30)


class FewOpen(Constraint):
    """At most half as many open intervals as closed ones."""

    survives = frozenset({Reduction.SHIFT, Reduction.REORDER})

    def holds(self, instance):
        return 3 * sum(i.is_open for i in instance) <= len(instance)

    def encode(self, wall):
        wall.model.add(3 * wall.count(p for p in wall.placements if p.is_open) <= wall.count(wall.placements))


def found(scope, enough, constraints=(), reports=30, **more):
    """The walls until one is good enough. Reports come by effort, so the limit does not depend on speed."""
    rules, told, all_found = [Loaded(spec) for spec in specs_of(constraints)], count(), []

    def tell(doing):
        if next(told) == reports:
            raise TimeoutError

    with suppress(TimeoutError):
        for wall in walls(Aim(scope, LIMITS, rules, tell=tell, **more)):
            assert scope.admits(wall)
            assert all(rule.holds(repeated(wall, times)) for rule in rules for times in (1, 7))
            all_found.append(wall)
            if ratio_of(wall) >= Fraction(enough):
                break
    assert all(ratio_of(a) < ratio_of(b) for a, b in pairwise(all_found))
    return all_found


@pytest.mark.parametrize(
    ("family", "grid", "constraints", "ratio", "least_omega"),
    [
        ("closed", 2, [], "7/4", 4),
        ("unit", 1, [], "17/8", 8),
        ("unit", 2, [], "17/8", 8),
        ("mixed", 2, ["closed-first"], "7/4", 4),
        ("mixed", 1, ["open-first"], "2", 2),
        ("mixed", 1, ["max-open=3"], "3/2", 2),
        ("mixed", 2, ["left-to-right", "open-first"], "1", 1),
    ],
)
def test_it_reaches_known_ratios_at_the_least_omega(family, grid, constraints, ratio, least_omega):
    wall = found(Scope(family_named(family), grid), ratio, constraints)[-1]
    assert (ratio_of(wall), omega(wall)) == (Fraction(ratio), least_omega)


@pytest.mark.parametrize(
    ("family", "grid", "constraints", "enough"),
    [
        (family_named("bounded", "101/100"), "real", [], "2.3"),
        (family_named("open", "5/2"), "real", [], "2.4"),
        (family_named("mixed", "3/2"), "real", ["max-closed=1"], "2.1"),
        (family_named("bounded", "3/2"), 4, [], "2.1"),
        (family_named("bounded", lengths="1,2"), "real", [], "2.3"),
        (family_named("open", lengths="2/3,3/2"), 2, [], "3/2"),
        (family_named("closed"), 101, [], "1.9"),
        (family_named("any"), "real", [], "2.5"),
        (family_named("mixed"), 2, ["max-span=3"], "5/3"),
        (family_named("mixed"), 1, [FewOpen], "1.6"),
        (Family("lopsided", (CLOSED, RIGHT_OPEN), lengths=(Fraction(1),)), "real", [], "1.9"),
    ],
    ids=str,
)
def test_it_finds_for_every_kind_of_scope(family, grid, constraints, enough):
    assert ratio_of(found(Scope(family, grid), enough, constraints)[-1]) >= Fraction(enough)


@pytest.mark.parametrize("family", [family_named("bounded", "3/2"), family_named("closed")], ids=str)
def test_it_goes_on_from_a_wall(family):
    start = construct(20, family).instance
    first, *_ = found(Scope(family, "real"), 0, wall=start, reports=8)
    assert ratio_of(first) > ratio_of(start)


def test_it_ends_once_it_has_passed_the_aim():
    aim = Aim(Scope(family_named("unit")), LIMITS, ratio=Fraction(2))
    assert ratio_of([*walls(aim)][-1]) > 2


def test_it_does_not_apply_where_a_wall_cannot_be_known_to_repeat():
    mixed, predicate = family_named(), Loaded(specs_of([lambda instance: len(instance) < 10**6])[0])
    assert applies(Aim(Scope(mixed), LIMITS))
    assert not applies(Aim(Scope(mixed), LIMITS, [predicate]))
    assert not applies(Aim(Scope(mixed, max_size=9), LIMITS))
    assert not found(Scope(mixed), 1, ["max-twins=2"], reports=2)
