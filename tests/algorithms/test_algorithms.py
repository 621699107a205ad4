import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from adversary import Instance, Interval
from adversary.algorithms.coloring import color
from adversary.algorithms.first_fit import FirstFit
from adversary.algorithms.short_intervals import best_b, guarantee
from adversary.verifier.replay import cliques, first_fit, first_fit_by_definition, omega
from tests.strategies import instances, positions

sigmas = st.sampled_from([Fraction(text) for text in ("1", "5/4", "3/2", "2", "7/3")])


@st.composite
def bounded(draw):
    sigma = draw(sigmas)
    lengths = st.sampled_from([1, (1 + sigma) / 2, sigma])
    pairs = draw(st.lists(st.tuples(positions, lengths), max_size=30))
    return Instance(Interval(left, left + length) for left, length in pairs), sigma


def scattered(seed, size, width, longest):
    rng = random.Random(seed)
    lefts = [rng.randrange(width) for _ in range(size)]
    return Instance(Interval(x, x + rng.randint(1, longest), rng.random() < 0.5, rng.random() < 0.5) for x in lefts)


def assert_proper(instance, coloring):
    assert all(color >= 1 for color in coloring)
    for clique in cliques(instance):
        assert len({coloring[arrival] for arrival in clique}) == len(clique)


def kierstead_trotter_by_definition(instance):
    levels, names = [], []
    for arrival, interval in enumerate(instance):
        near = [j for j in range(arrival) if instance[j].meets(interval)]
        level = 1
        while omega([interval, *(instance[j] for j in near if levels[j] <= level)]) > level:
            level += 1
        levels.append(level)
        names.append(next((level, k) for k in range(3) if all(names[j] != (level, k) for j in near)))
    order = list(dict.fromkeys(names))
    return [order.index(name) + 1 for name in names]


@given(instances)
def test_first_fit_is_the_definition(instance):
    assert color(instance).coloring == color(instance, FirstFit).coloring == first_fit_by_definition(instance)


@pytest.mark.parametrize(("width", "longest"), [(5000, 10), (1000, 1000), (30, 8), (300, 60)])
def test_first_fit_agrees_with_the_verifier_on_large_instances(width, longest):
    instance = scattered(1, 2000, width, longest)
    assert color(instance, FirstFit).coloring == first_fit(instance)


@given(instances)
def test_kierstead_trotter_is_the_definition_and_within_its_bound(instance):
    result = color(instance, "kierstead-trotter")
    assert result.coloring == kierstead_trotter_by_definition(instance)
    assert_proper(instance, result.coloring)
    assert result.colors <= max(0, 3 * result.omega - 2)


@pytest.mark.parametrize(("width", "longest"), [(400, 10), (200, 200), (20, 5), (200, 40)])
def test_kierstead_trotter_is_the_definition_across_many_blocks(width, longest):
    instance = scattered(2, 200, width, longest)
    assert color(instance, "kierstead-trotter").coloring == kierstead_trotter_by_definition(instance)


@given(bounded(), st.sampled_from([None, "best", 1, 2, 3, 5]))
def test_short_intervals_is_proper_and_within_its_bound(case, b):
    instance, sigma = case
    result = color(instance, "short-intervals", sigma=sigma, b=b)
    assert_proper(instance, result.coloring)
    assert result.colors <= guarantee(sigma, result.parameters["b"], result.omega)


def test_short_intervals_shares_colors_a_period_apart():
    instance = ["[0,1]", "[0,1]", "[1,2]", "[2,3]", "[-2,-1]", "[3,4]"]
    assert color(instance, "short-intervals", b=1).coloring == [1, 2, 3, 1, 1, 3]


@given(sigmas | st.just(Fraction(101, 100)), st.integers(0, 2000))
def test_no_b_has_a_lower_guarantee_than_the_best(sigma, w):
    assert guarantee(sigma, best_b(sigma, w), w) == min(guarantee(sigma, b, w) for b in range(1, 70))


@given(instances)
def test_optimal_uses_omega_colors(instance):
    result = color(instance, "optimal")
    assert_proper(instance, result.coloring)
    assert result.colors == result.omega == omega(instance)


@pytest.mark.parametrize("algorithm", ["first-fit", "kierstead-trotter"])
@given(instance=instances, cut=st.integers(0, 30))
def test_a_prefix_keeps_its_colors(algorithm, instance, cut):
    assert color(instance[:cut], algorithm).coloring == color(instance, algorithm).coloring[:cut]


@given(bounded(), st.integers(0, 30))
def test_a_prefix_keeps_its_colors_once_sigma_is_known(case, cut):
    instance, sigma = case
    told = [color(part, "short-intervals", sigma=sigma).coloring for part in (instance[:cut], instance)]
    assert told[0] == told[1][:cut]
    led = [Interval(0, sigma), *instance]
    assert color(led[:cut], "short-intervals").coloring == color(led, "short-intervals").coloring[:cut]


def test_the_default_b_ignores_omega_and_best_does_not():
    few, many = ["[0,3/2]"] * 2, ["[0,3/2]"] * 50
    assert [color(each, "short-intervals").parameters["b"] for each in (few, many)] == [2, 2]
    assert [color(each, "short-intervals", b="best").parameters["b"] for each in (few, many)] == [1, 2]


@pytest.mark.parametrize("algorithm", ["first-fit", "kierstead-trotter", "optimal"])
@pytest.mark.parametrize(("offset", "colors"), [(-1, 2), (0, 2), (1, 1)])
def test_endpoints_are_compared_exactly(algorithm, offset, colors):
    touch = 10**400 + Fraction(1, 3)
    assert (
        color([Interval(0, touch), Interval(touch + Fraction(offset, 10**90), touch + 1)], algorithm).colors == colors
    )
