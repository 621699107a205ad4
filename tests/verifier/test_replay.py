import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest
from hypothesis import given

from adversary import BadInput, Instance, Interval
from adversary.values.errors import InternalError
from adversary.verifier import layers, replay
from adversary.verifier.replay import cliques, first_fit, first_fit_by_definition, omega
from tests.strategies import instances, unit_instances


def holds_point(interval, x):
    after_start = interval.left < x or (interval.left == x and interval.left_closed)
    return after_start and (x < interval.right or (x == interval.right and interval.right_closed))


def graph_by_points(instance):
    """An oracle that shares nothing with the verifier: two intervals meet if some sampled point is in both."""
    ends = sorted({end for interval in instance for end in (interval.left, interval.right)})
    graph = nx.empty_graph(len(instance))
    for x in ends + [(a + b) / 2 for a, b in zip(ends, ends[1:], strict=False)]:  # noqa: RUF007
        graph.add_edges_from(combinations([n for n, i in enumerate(instance) if holds_point(i, x)], 2))
    return graph


@given(instances | unit_instances)
def test_replay_agrees_with_networkx(instance):
    graph = graph_by_points(instance)
    greedy = nx.greedy_color(graph, strategy=lambda graph, colors: range(len(instance)))
    expected = [greedy[arrival] + 1 for arrival in range(len(instance))]
    assert first_fit(instance) == first_fit_by_definition(instance) == expected
    assert not instance or layers._by_layers(*replay.integer_ranges(instance)) == expected
    assert sorted(cliques(instance)) == sorted(map(sorted, nx.find_cliques(graph)))
    assert omega(instance) == replay.omega_by_definition(instance) == max(map(len, nx.find_cliques(graph)), default=0)


@pytest.mark.parametrize(("ends_closed", "starts_closed", "step"), list(product([True, False], [True, False], [1, -1])))
def test_touching_intervals_meet_only_if_both_ends_are_closed(ends_closed, starts_closed, step):
    pair = [Interval(0, 1, True, ends_closed), Interval(1, 2, starts_closed, True)][::step]
    expected = 2 if ends_closed and starts_closed else 1
    assert (omega(pair), first_fit(pair), first_fit_by_definition(pair)) == (expected, [1, expected], [1, expected])


def test_endpoints_closer_than_any_float_stay_apart():
    n = 10**40
    near, far = Fraction(n - 1, n), Fraction(n, n + 1)
    assert omega([Interval(0, near), Interval(far, 2)]) == 1
    assert omega([Interval(0, far, False, False), Interval(near, 2, False, False)]) == 2


@pytest.mark.parametrize("size", [63, 64, 65, 300])
def test_fast_first_fit_on_larger_instances(size):
    draw = random.Random(size)
    instance = Instance(Interval(x := draw.randrange(60), x + draw.randrange(25)) for _ in range(size))
    assert first_fit(instance) == first_fit_by_definition(instance)


@pytest.mark.parametrize("scale", [1, 10**30], ids=["small numbers", "huge numbers"])
@pytest.mark.parametrize(("width", "longest"), [(3, 2), (30, 3), (1000, 10), (1000, 100), (1000, 1000)])
def test_layers_on_every_shape(width, longest, scale):
    draw = random.Random(width + longest)
    starts = [draw.randrange(width) * scale for _ in range(700)]
    ends = [start + draw.randrange(longest) * scale for start in starts]
    near = [[b for b in range(a) if starts[a] <= ends[b] and starts[b] <= ends[a]] for a in range(len(starts))]
    assert layers._by_layers(starts, ends) == layers.color_by_layers(starts, ends) == replay.first_fit_on_graph(near)
    assert replay.greatest_load(starts, ends) == max(
        sum(a <= x <= b for a, b in zip(starts, ends, strict=True)) for x in starts
    )


def test_the_layers_take_over_where_colors_are_many():
    assert first_fit([Interval(0, 1)] * 2100 + [Interval(2, 3)]) == [*range(1, 2101), 1]


def test_the_definition_catches_a_fault_in_the_fast_code(monkeypatch):
    pair = Instance(["[0,1]", "(1,2)"])
    assert replay.omega_and_coloring(pair) == (1, [1, 1])
    monkeypatch.setattr(replay, "integer_ranges", lambda _: ([0, 1], [1, 2]))
    with pytest.raises(InternalError, match="disagree"):
        replay.omega_and_coloring(pair)


def test_intervals_built_in_bulk_are_like_any_others():
    columns = [-3, 0, 10**30], [0, 7, 10**31], [True, False, True], [False, False, True]
    many, each = Interval.many(*columns), list(map(Interval, *columns))
    assert (many, set(many), [i.length / 3 for i in many]) == (each, set(each), [i.length / 3 for i in each])
    assert Interval.many([1], [1], [True], [True]) == [Interval(1, 1)]
    with pytest.raises(BadInput, match="empty"):
        Interval.many([1], [1], [True], [False])
