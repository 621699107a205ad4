"""The checker of pair weighings against real walls. All geometry here is in real numbers, and nothing is searched."""

from fractions import Fraction
from itertools import combinations_with_replacement
from pathlib import Path
from random import Random

import pytest

from adversary import CheckFailed, Interval, read
from adversary.values.family import family_named
from adversary.values.statement import Certificate, Statement
from adversary.verifier.checkers.pairs import check_certificate, length_ranges, reaches, read_weighing, types
from adversary.verifier.replay import first_fit, omega

WALL = list(read(Path(__file__).with_name("forty-eight-colors.txt")))  # At omega 20, with lengths up to 101/100.
TINY = Fraction(1, 10**6)


def random_instance(random, family):
    """On a coarse grid, so that many intervals touch and many have an extreme length."""
    grid = family.coarsest_grid * random.choice([1, 2, 3])
    shapes, width = family.shapes(grid), int(4 * grid * family.longest)
    instance = [random.choice(shapes).shifted(Fraction(random.randrange(width), grid)) for _ in range(50)]
    return sorted(instance, key=lambda interval: interval.length) if random.random() < 0.5 else instance


def in_general_position(random, instance, family):
    """As in docs/proofs/pairs.md: closed, with no two ends alike, and in units of the shortest length."""
    several = len(family.ends) > 1
    moved = []
    for interval in instance:
        left, right = interval.left / family.shortest, interval.right / family.shortest
        if several:
            left -= TINY if interval.left_closed else -2 * TINY
            right += TINY if interval.right_closed else -2 * TINY
            left, right = left / (1 - 4 * TINY), right / (1 - 4 * TINY)
        drift = 0 if several else (left + right) / 2 * (-TINY if interval.is_closed else TINY)
        moved.append(Interval(left, right).shifted(drift + random.randrange(10**9) * TINY**3))
    assert (first_fit(moved), omega(moved)) == (first_fit(instance), omega(instance))
    assert all(any(low <= i.length <= high for low, high in length_ranges(family)) for i in moved)
    return moved


def centered_layers(random, instance):
    """From the top down."""
    colors = first_fit(instance)
    layers = [[i for i, c in zip(instance, colors, strict=True) if c == color] for color in range(max(colors), 0, -1)]
    common = random.choice(layers[0])
    for layer in layers:
        if meeting := [interval for interval in layer if interval.meets(common)]:
            chosen = random.choice(meeting)
            common = Interval(max(common.left, chosen.left), min(common.right, chosen.right))
    center = common.left + common.length * Fraction(random.randrange(1, 10007), 10007)
    return [sorted((i.shifted(-center) for i in layer), key=lambda i: i.left) for layer in layers]


def type_and_points(layer, marks):
    signs, ends = ["."] * len(marks), []
    for interval in layer:
        if held := [index for index, mark in enumerate(marks) if interval.left <= mark <= interval.right]:
            signs[held[0] : held[-1] + 1] = "[" + "=" * (len(held) - 1)
            ends += [interval.left, interval.right]
    return "".join(signs), marks + ends


def require_true_pairs(random, instance, family, marks, every_type):
    layers = centered_layers(random, in_general_position(random, instance, family))
    weighed = []
    for layer in layers:
        signs, points = type_and_points(layer, marks)
        assert signs in every_type
        weights = [1] + [random.choice([0, 1, 5, 30]) for _ in points[1:]]
        near = [i for i in layer if i.right > marks[0] - 9 and i.left < marks[-1] + 9]
        row = " ".join(map(str, weights)) + " |"
        weighed.append((read_weighing(signs, row), list(zip(points, weights, strict=True)), near))
    exact = 0
    for (u, u_points, upper), (v, v_points, lower) in combinations_with_replacement(weighed, 2):
        held = weight_in(lower, u_points) + weight_in(upper, v_points)
        assert not reaches(u, v, held + 1) and not reaches(v, u, held + 1)
        exact += reaches(u, v, held)
    return exact


def weight_in(layer, points):
    return sum(weight for x, weight in points if weight and any(i.left <= x <= i.right for i in layer))


@pytest.mark.parametrize(
    ("family", "marks"),
    [
        (family_named("bounded", 2), "-4 -3 -2 -1 0 1 2"),
        (family_named("bounded", 3), "-3 -2 -1 0 1 2 3"),
        (family_named("bounded", 4), "-1 0 1 2 3 4"),
        (family_named("bounded", "3/2"), "-2 -3/2 -1/2 0 1/3 1 7/4"),
        (family_named("open", 2), "-2 -1 0 1 2"),
        (family_named("unit", 2), "-5/2 -2 -1 0 1 2 3"),
        (family_named("mixed", lengths="1,2"), "-3 -2 -1 0 1"),
        (family_named("closed", lengths="1,3"), "-3 -2 -1 0 1 2 3"),
        (family_named("open", lengths="2,3"), "-3/2 -1 -1/2 0 1/2 1 3/2"),
    ],
    ids=str,
)
def test_any_two_layers_of_a_random_wall_hold_at_least_what_the_checker_counts(family, marks):
    random, marks = Random(marks), [Fraction(mark) for mark in marks.split()]
    every_type = set(types(marks, family))
    exact = sum(
        require_true_pairs(random, random_instance(random, family), family, marks, every_type) for _ in range(8)
    )
    assert exact >= 10  # So one unit too many would be noticed.


def test_so_do_any_two_layers_of_a_high_wall():
    family, marks = family_named("bounded", "101/100"), [Fraction(mark, 2) for mark in (-5, -3, -1, 0, 1, 3, 5)]
    assert require_true_pairs(Random(1), WALL, family, marks, set(types(marks, family))) >= 10


def test_no_weights_prove_less_than_a_wall_reaches():
    random, family, marks = Random(2), family_named("bounded", "101/100"), ["-3/2", "-1/2", "0", "1/2", "3/2"]
    assert all(map(family.admits, WALL)) and (max(first_fit(WALL)), omega(WALL)) == (48, 20)
    every_type = list(types([Fraction(mark) for mark in marks], family))

    def certificate(ratio, noise):
        rows = {}
        for signs in every_type:
            weights = [100] * len(marks) + [0, 0] * signs.count("[")
            words = [*(weight + random.randint(0, noise) for weight in weights), "|", random.randint(-noise, noise)]
            rows[signs] = " ".join(map(str, words))
        return Certificate(Statement(ratio, family=family), method="pairs", proof={"marks": marks, "types": rows})

    assert check_certificate(certificate(Fraction(5, 2), noise=0)) is None  # The corollary in docs/proofs/two.md.
    for noise in range(100):
        with pytest.raises(CheckFailed, match="too light"):
            check_certificate(certificate(Fraction(48, 20) - TINY, noise))
