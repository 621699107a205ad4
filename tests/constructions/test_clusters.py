from fractions import Fraction
from itertools import product
from random import Random

import pytest

from adversary.files.reading import read
from adversary.lower.library import best_among, stored_walls
from adversary.lower.patterns.clusters import find_marks, laying, least_stretch
from adversary.lower.patterns.runs import as_runs, layers_of, on_cliques
from adversary.values.family import family_named
from adversary.values.interval import CLOSED, OPEN, RIGHT_OPEN
from adversary.values.scope import Scope
from adversary.values.version import RESULTS
from adversary.verifier.report import verify_instance


@pytest.mark.parametrize("seed", range(30))
def test_laid_runs_meet_as_before_and_fit_any_sigma_above_their_stretch(seed):
    random = Random(seed)
    layers = on_cliques([((start, start + random.randint(1, 9)),) for start in random.choices(range(25), k=20)])
    above = least_stretch(layers)
    sigma, ends = above + random.choice((Fraction(1, 10**9), Fraction(5, 3))), (CLOSED, OPEN, RIGHT_OPEN)[seed % 3]
    interval = laying(find_marks(layers, above.denominator, above.numerator), above.denominator, sigma, ends)
    for (a,), (b,) in product(layers, repeat=2):
        assert interval(a).meets(interval(b)) == (a[0] < b[1] and b[0] < a[1])
        assert 1 <= interval(a).length <= sigma


def test_a_run_that_meets_five_disjoint_ones_needs_a_sigma_above_3():
    assert least_stretch([tuple((cell, cell + 1) for cell in range(5)), ((0, 5),)]) == 3


def test_a_stored_wall_is_as_stretched_as_its_lengths_allow():
    assert least_stretch(as_runs(layers_of(read(RESULTS / "witnesses/bounded-2/w03.json").instance)[0])) < 2


@pytest.mark.parametrize(
    ("family", "grid", "least"),
    [(family_named("unit"), 2, "17/8"), (family_named("open", "1001/1000"), "real", "2.41"), (family_named(), 1, 0)],
)
def test_the_best_wall_fits_the_scope(family, grid, least):
    best = best_among(stored_walls(), scope := Scope(family, grid))
    wall = best and best.build(scope, best.omega)
    assert bool(wall) == bool(least)
    if wall:
        report = verify_instance(wall)
        assert Scope(family, grid).admits(wall)
        assert Fraction(report.colors, report.omega) >= Fraction(least)
