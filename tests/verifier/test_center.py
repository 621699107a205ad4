import random
from collections import Counter
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import pytest

from adversary import Instance, InternalError, Interval, construct, read
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN
from adversary.verifier.center import MAX_RUNGS, count_colors, find_center, four_points, shares_of
from adversary.verifier.replay import first_fit, omega

EVERY_END = [CLOSED, OPEN, LEFT_OPEN, RIGHT_OPEN]
HALF_OPEN_WALL = Instance(
    (
        "(-3,-2) (-2,-1) (-1,0) (0,1) (1,2) (2,3) " * 3
        + "[-3,-2] (-1,0) (0,1) [2,3] [-3,-2] [0,1) [2,3] [-3,-2] (-1,0] [2,3] "
        + "[-2,-1] [1,2] " * 5
        + "[-1,0] " * 3
        + "[0,1] " * 3
    ).split()
)


def holds(interval, point):
    return interval.meets(Interval(point, point))


def checked_count(intervals):
    """Tests every step of the count against the definitions."""
    coloring = first_fit(intervals)
    count = count_colors(intervals, coloring, omega(intervals))
    assert all(holds(intervals[index], count.center) for index in count.clique)
    assert coloring[count.clique[0]] == count.colors == max(coloring) <= count.bound
    for color, share in enumerate(count.shares, 1):
        assert all(coloring[index] == color and holds(intervals[index], p) for index in share for p in share[index])
        used = Counter(point for points in share.values() for point in points)
        assert used.total() == 2 and used <= Counter(count.points)
    return count


def random_wall(rng, kinds, lengths):
    """Each layer keeps only intervals that meet every layer below, so the colors climb far above omega."""
    layers = []
    for _ in range(rng.randint(1, 7)):
        layer = []
        for _ in range(8):
            left = Fraction(rng.randrange(10), 2)
            new = Interval(left, left + rng.choice(lengths), *rng.choice(kinds))
            if not any(map(new.meets, layer)) and all(any(map(new.meets, lower)) for lower in layers):
                layer.append(new)
        layers += [layer] * bool(layer)
    return [interval for layer in layers for interval in layer]


@pytest.mark.parametrize(
    ("kinds", "longest", "most_points"),
    [
        ([CLOSED, OPEN], 1, 4),
        (EVERY_END, 1, 5),
        ([CLOSED], Fraction(3, 2), 5),
        ([CLOSED], 2, 6),
        ([CLOSED], Fraction(5, 2), 7),
        (EVERY_END, Fraction(3, 2), 6),
        (EVERY_END, 2, 7),
    ],
)
def test_the_count_holds_on_random_walls_and_orders(kinds, longest, most_points):
    rng, points, flanked = random.Random(most_points), set(), 0
    for _ in range(300):
        wall = random_wall(rng, kinds, [1, longest])
        for intervals in (wall, rng.sample(wall, len(wall))):
            count = checked_count(intervals)
            points.add(len(count.points))
            flanked += len(count.clique) < count.colors
    assert max(points) == most_points
    assert flanked > 60


@pytest.mark.parametrize("w", [2, 3, 8, 13])
def test_the_count_is_tight_at_any_scale(w):
    scale = Fraction(7, 10**30)
    wall = [Interval(i.left * scale - 5, i.right * scale - 5, *i.ends) for i in construct(omega=w)]
    count = checked_count(wall)
    assert count.colors == count.bound == 2 * w


def test_the_four_points_fail_on_half_open_and_on_longer_intervals():
    longer = read(Path(__file__).parents[2] / "results/witnesses/bounded-5-4/w04.json").instance
    for wall in (HALF_OPEN_WALL, longer):
        count = checked_count(wall)
        assert count.colors > 2 * count.omega and len(count.points) == 5
        _, center, nearest = find_center(wall, first_fit(wall))
        with pytest.raises(InternalError, match="holds too few"):
            shares_of(wall, nearest, center, four_points(wall, center, max(i.length for i in wall)))


def test_the_center_counts_twice_where_it_is_a_rung():
    count = checked_count(Instance(["[0,2]", "[0,1]"]))
    assert count.points == tuple(Fraction(n, 2) for n in (-3, -1, 1, 1, 3, 5))


@pytest.mark.parametrize("kind", EVERY_END)
def test_of_a_vast_ladder_only_the_rungs_in_use_are_listed(kind):
    rng = random.Random(0)
    for _ in range(20):
        wall = [*random_wall(rng, [kind], [1, 3]), Interval(Fraction(10), Fraction(10**100), *kind)]
        assert len(checked_count(wall).points) < MAX_RUNGS


def test_the_clique_is_one():
    count = checked_count(HALF_OPEN_WALL)
    assert (count.colors, count.omega, count.bound) == (17, 8, 20)
    assert all(HALF_OPEN_WALL[a].meets(HALF_OPEN_WALL[b]) for a, b in combinations(count.clique, 2))
