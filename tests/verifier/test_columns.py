from collections import Counter
from fractions import Fraction
from random import Random

import pytest

from adversary import Instance, Interval, construct
from adversary.verifier import columns as module
from adversary.verifier.columns import CliquePoints, Column, after_round, count_by_columns
from adversary.verifier.replay import first_fit, omega


def views(columns, w):
    n = a = Fraction(w)
    for _, count, is_live in columns:
        yield n, a
        n, a = (count, max(Fraction(count), (count + a) / 2)) if is_live else (max(n, count), max(a, Fraction(count)))


def least_worth(columns, w):
    sides = zip(columns, views(columns, w), [*views(columns[::-1], w)][::-1], strict=True)
    terms = (
        (n + 2 * c + 2 * b, m + 2 * c + 2 * a, (7 * c + 4 * a + 4 * b) / 3)
        for (_, c, is_live), (n, a), (m, b) in sides
        if is_live
    )
    return min(map(max, terms))


def require_the_claims(intervals):
    coloring, cliques = first_fit(intervals), CliquePoints.of(intervals)
    held = [{n for n, x in enumerate(cliques.points) if i.meets(Interval(x, x))} for i in intervals]
    for t, columns in enumerate(cliques.rounds(coloring), 1):
        assert least_worth(columns, max(column.colors for column in columns)) >= t
        live = {column.place for column in columns if column.is_live}
        assert all(places & live for places, color in zip(held, coloring, strict=True) if color >= t)
        counts = Counter(n for places, color in zip(held, coloring, strict=True) if color <= t for n in places)
        assert all(column.colors == counts[column.place] for column in columns)
    count = count_by_columns(intervals, coloring, omega(intervals))
    assert count.colors <= count.bound == 5 * sum(i.meets(Interval(count.center, count.center)) for i in intervals)


@pytest.mark.parametrize(("w", "colors"), [(2, 4), (3, 7), (4, 11), (5, 15), (6, 18)])
def test_the_claims_hold_after_each_round_of_a_high_wall(w, colors):
    require_the_claims(construct(w, "any", colors=colors).instance)


def test_the_claims_hold_for_all_ends_and_single_points():
    rng = Random(0)
    for _ in range(100):
        spans = (sorted(rng.choices(range(12), k=2)) for _ in range(rng.randint(1, 30)))
        require_the_claims(Instance(Interval(a, b, *(a == b or rng.random() < 0.5 for _ in "[]")) for a, b in spans))


def test_a_round_raises_the_least_worth_by_1(monkeypatch):
    rng, treated, outcomes = Random(0), module._treated, set()

    def watched(left, column, right, seen):
        kept = treated(left, column, right, seen)
        if seen and left and right:
            outcomes.add("split" if column not in kept else "stay" if kept == [*left, column, *right] else "clear")
        return kept

    monkeypatch.setattr(module, "_treated", watched)
    for _ in range(3000):
        top, columns, covered = rng.choice((2, 8, 40)), [], set()
        for stretch in range(rng.randint(2, 6)):  # Every other one is covered, and holds a live column.
            lives = rng.sample([True, False, False, rng.random() < 0.3], 4)
            covered.update(range(len(columns), len(columns) + 4) if stretch % 2 else ())
            columns += [Column(len(columns) + n, rng.randint(0, top), is_live) for n, is_live in enumerate(lives)]
        w = max(column.colors for column in columns)
        assert least_worth(after_round(columns, covered), w) >= least_worth(columns, w) + 1
    assert outcomes == {"split", "stay", "clear"}
