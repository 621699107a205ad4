"""The course of the search: trials of growing length, each of which cools over many short rounds."""

from collections.abc import Iterator, Sequence
from itertools import count
from random import Random
from typing import NamedTuple

from adversary.lower.patterns.runs import as_runs, cell_count, layers_of
from adversary.lower.simplex.rulers import MOST_CELLS, Placed, Ruler, first_ruler
from adversary.lower.simplex.sites import Site
from adversary.rules.loaded import Loaded, joint_rows
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.rows import Rows
from adversary.values.scope import Scope
from adversary.verifier.replay import omega
from adversary_solvers.numeric.stacking.annealing import Mixture, anneal

PIVOTS_PER_CELL = 10  # In a round. Redrawing the ruler gains more than a long stay on one.
HOT, COLD = 0.004, 0.0003  # The loss of ratio that a kick survives with chance 1/e.
RIGID_PIVOTS, RIGID_HOT = 1500, 0.04  # On a rigid ruler gains are rare and large, so rounds are longer and hotter.
FIRST_ROUNDS, GROWTH = 6, 1.25


class Round(NamedTuple):
    site: Site
    best: Mixture
    effort: float  # Roughly in seconds, but repeatable.


def rounds(scope: Scope, rules: Sequence[Loaded], seed: int, start: Instance | None = None) -> Iterator[Round]:
    """It ends only if a constraint cannot be said as rows. Every other trial goes on from the best wall so far."""
    random = Random(seed)
    record: tuple[float, Placed] = (0, [])
    if start and scope.admits(start):
        layers, counts = layers_of(start)
        if cell_count(as_runs(layers)) <= MOST_CELLS:
            record = sum(counts) / omega(start), layers
    for trial in count():
        length = round(FIRST_ROUNDS * GROWTH**trial)
        goes_on = bool(record[1]) and trial % 2 == 0
        ruler = first_ruler(scope, record[1] if goes_on else [], random, trial, bool(rules))
        hot = random.uniform(COLD, HOT / 2) if goes_on else RIGID_HOT if ruler.is_rigid else HOT
        for step in range(length):
            rows = joint_rows(rules, _placements(ruler)) if rules else Rows()
            if rows is None:
                return
            site = Site(ruler, rows, is_strict=trial % 4 == 3)
            temperature = hot * (COLD / hot) ** (step / length)
            pivots = min(max(PIVOTS_PER_CELL * ruler.cells, RIGID_PIVOTS * ruler.is_rigid), 10**9 // ruler.cells**2)
            last, best, spent = anneal(site.ground(), site.wall(), pivots, temperature, random.getrandbits(32))
            if best.value > record[0]:
                record = best.value, [[*map(ruler.interval, layer)] for layer in best.layers]
            listing = 5e-5 * len(rows.forbidden)
            yield Round(site, best, 0.003 + listing + spent * ruler.cells * (50 + len(last.layers)) * 2e-9)
            ruler = ruler.redrawn(site.lean(last.layers))


def _placements(ruler: Ruler) -> tuple[Interval, ...]:
    return tuple(ruler.interval((start, stop)) for start, stop in ruler.runs.tolist())
