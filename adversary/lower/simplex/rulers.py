"""A ruler gives the wall simplex its cells and runs, and is redrawn around the wall after every round."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from itertools import accumulate
from math import ceil, floor, gcd
from random import Random

import numpy as np
from numpy.typing import NDArray

from adversary.lower.patterns.blueprint import plain_ends
from adversary.lower.patterns.clusters import FINEST, find_marks, laying, widest
from adversary.lower.patterns.runs import Layer, Run, as_runs, cell_count, on_cliques
from adversary.values.family import Family
from adversary.values.instance import Instance
from adversary.values.interval import Ends, Interval
from adversary.values.scope import Scope
from adversary_solvers.numeric.compiling import Ints

Placed = Sequence[Sequence[Interval]]  # Layers on the line.

MOST_CELLS = 400  # No cell is split beyond this, since the basis is dense.
MARGIN = 4  # Empty cells on either side, into which a wall may grow.
FINE_GRIDS = (1, 2, 3, 4, 6, 12, 60)  # They stand in for real endpoints, where lengths are listed.


@dataclass(frozen=True)
class Ruler:
    cells: int
    runs: Ints  # A start and a stop in each row.
    interval: Callable[[Run], Interval]
    wall: Sequence[Layer]  # The one that it was drawn around.
    redrawn: Callable[[Sequence[Layer]], "Ruler"]
    is_rigid: bool = False  # Whether redrawing changes little, as on a grid.


def first_ruler(scope: Scope, wall: Placed, random: Random, trial: int, is_constrained: bool) -> Ruler:
    """Later trials may take finer and wider rulers. Constraints may favor other ends, or a grid to clusters."""
    family = scope.family
    on_points = is_constrained and trial % 4 == 1
    ends = random.choice(family.ends) if is_constrained else plain_ends(family)
    if family.longest is None or (scope.grid == "real" and not family.listed_lengths and not on_points):
        parts = _parts(family.sigma or Fraction(2))
        return _clustered(family.sigma, parts[(trial // 2 + 1) % len(parts) :], ends, random, as_runs(wall))
    if scope.grid == "real":
        grids = [family.coarsest_grid * times for times in FINE_GRIDS]
    else:
        coarse = [grid for grid in range(1, min(scope.grid, 1000)) if scope.grid % grid == 0 and family.steps(grid)]
        grids = [*coarse, scope.grid]
    grid = random.choice(grids[: trial // 2 + 1] if scope.grid == "real" or trial % 2 == 0 else grids[-1:])
    grid *= (finer := _grid_of(wall)) // gcd(grid, finer)
    return _on_points(family, grid, family.longest * random.randint(6, 7 + min(trial, 5)), random, wall)


def _parts(sigma: Fraction) -> list[int]:
    """The numbers of clusters to the unit with which p/q comes closer to sigma than with any fewer."""
    reach = {q: Fraction(widest(sigma, q), q) for q in range(1, FINEST + 1) if FINEST % q == 0}
    return [q for q in reach if all(reach[q] > reach[fewer] for fewer in reach if fewer < q)]


def _clustered(sigma: Fraction | None, parts: list[int], ends: Ends, random: Random, wall: Sequence[Layer]) -> Ruler:
    """The maximal cliques of the wall, some of them split, under random marks. Without sigma every run fits."""
    wall = on_cliques(wall)
    pieces = [1] * cell_count(wall)
    for _ in range(min(len(pieces) * 3 // 4 + 4, MOST_CELLS - len(pieces)) if wall else 0):
        pieces[random.randrange(len(pieces))] += 1
    edges = list(accumulate(pieces, initial=MARGIN if wall else 4 * MARGIN))
    wall = [tuple((edges[start], edges[stop]) for start, stop in layer) for layer in wall]
    cells = edges[0] + edges[-1]

    def ruler(fits: NDArray[np.bool_], interval: Callable[[Run], Interval]) -> Ruler:
        """`fits` is by first and last cell."""
        runs = np.argwhere(np.triu(fits)) + np.array([0, 1])
        return Ruler(cells, runs, interval, wall, partial(_clustered, sigma, parts, ends, random))

    if not sigma:
        return ruler(np.ones((cells, cells), bool), lambda run: Interval.of_cells(run[0], run[1] - 1, ends))
    for q in parts:
        if marks := _random_marks(wall, cells, q, p := widest(sigma, q), random):
            outer, inner = np.array(marks[::2]), np.array(marks[1::2])
            fits = (outer[1:] - outer[:-1, None] >= q) & (inner - inner[:, None] <= p)
            return ruler(fits, laying(marks, q, sigma, ends))
    return _clustered(sigma, parts, ends, random, [])  # A user's wall may need finer clusters than ours.


def _random_marks(wall: Sequence[Layer], cells: int, q: int, p: int, random: Random) -> list[int] | None:
    """The mean of the greatest marks below random wishes and the least above them. Either alone fits fewer runs."""
    slope = q * random.uniform(0.05, 0.3)
    wishes = [floor(mark * slope + random.random()) for mark in range(2 * cells + 1)]
    mirrored = [tuple((cells - stop, cells - start) for start, stop in layer) for layer in wall]
    low = find_marks(wall, q, p, wishes)
    high = low and find_marks(mirrored, q, p, [-wish for wish in reversed(wishes)])
    if not low or not high:
        return None
    parity = random.randrange(2)
    marks = [(below - above + parity) // 2 for below, above in zip(low, reversed(high), strict=True)]
    for step in range(1, 2 * MARGIN + 1 if wall else 0):
        marks[2 * MARGIN - step] = marks[2 * MARGIN] - q * (step // 4)
        marks[step - 2 * MARGIN - 1] = marks[-2 * MARGIN - 1] + q * (step // 4)
    return marks


def _grid_of(wall: Placed) -> int:
    return Instance(interval for layer in wall for interval in layer).grid


def _on_points(family: Family, grid: int, width: Fraction, random: Random, wall: Placed) -> Ruler:
    """Some points of the grid, which repeat with the shortest length as their period. A phase is a point modulo that.

    The wall's phases stay, and new ones are random, or lie one length from an old one.
    """
    lengths = family.steps(grid)
    period = lengths[-1]
    placed = {i: (int(i.left * grid), int(i.right * grid)) for layer in wall for i in layer}
    used = {end for ends in placed.values() for end in ends}
    first, last = min(used | {0}), max(used | {ceil(width * grid)})
    phases = {end % period for end in used} or {0}
    for _ in range(len(phases) // 2 + 2):
        near = random.choice(sorted(phases)) + random.choice((-1, 1)) * random.choice((1, random.choice(lengths)))
        if 2 * len(phases) * (last - first) < MOST_CELLS * period:
            phases.add(random.choice((near, random.randrange(period))) % period)
    repeats = range(first // period, last // period + 1)[:MOST_CELLS]  # Very long intervals are left out.
    points = sorted(used | {x for k in repeats for phase in phases if first <= (x := k * period + phase) <= last})
    index = {point: at for at, point in enumerate(points)}
    pairs = [(a, b) for a in points for b in points[index[a] :] if b - a in lengths]
    # A point is a cell, and so is the gap after it. With one kind of ends, either the points or the gaps are enough.
    if len(family.ends) > 1:
        runs = {(2 * index[a] + (not e[0]), 2 * index[b] + e[1]): (a, b, e) for a, b in pairs for e in family.ends}
    else:
        runs = {(index[a], index[b] + all(e)): (a, b, e) for a, b in pairs for e in family.ends}
    run_of = {placement: run for run, placement in runs.items()}

    def interval(run: Run) -> Interval:
        left, right, ends = runs[run]
        return Interval(Fraction(left, grid), Fraction(right, grid), *ends)

    def redrawn(layers: Sequence[Layer]) -> Ruler:
        return _on_points(family, grid, width, random, [[*map(interval, layer)] for layer in layers])

    layers = [tuple(run_of[*placed[i], i.ends] for i in layer) for layer in wall]
    return Ruler(max(stop for _, stop in runs), np.array(list(runs)), interval, layers, redrawn, is_rigid=True)
