"""The library's walls with more than 2w colors: laid anew for a family, rounded to an omega, and repeated.

Every search asks what they reach, so an index says it, and a wall is read only to be built.
"""

import json
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import chain, compress

from adversary.lower.patterns.blueprint import Blueprint, plain_ends
from adversary.lower.patterns.clusters import find_marks, laying, least_stretch
from adversary.lower.patterns.runs import Layer, as_runs, layers_of, pruned, stacked
from adversary.values.errors import InternalError
from adversary.values.family import Family, family_named
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.scope import Scope, grid_holds
from adversary.values.version import RESULTS
from adversary.values.witness import Witness
from adversary.verifier.replay import omega as omega_of

INDEX = "walls.json"

# A wall's layers, the same as runs, and their counts at each omega.
Parts = tuple[list[tuple[Interval, ...]], list[Layer], list[list[int]]]


@dataclass(frozen=True)
class StoredWall:
    file: str  # Within the library.
    family: Family
    grid: int
    above: Fraction  # It can be laid anew for every sigma above this.
    colors: Sequence[int]  # By omega, from 0 to its own: what its layers reach.
    sizes: Sequence[int]  # Likewise, at most.

    @classmethod
    def of(cls, file: str, family: Family, wall: Instance) -> "StoredWall":
        layers, runs, table = _taken_apart(wall)
        sizes = [sum(count * len(layer) for count, layer in zip(row, layers, strict=True)) for row in table]
        return cls(file, family, wall.grid, least_stretch(runs), [sum(row) for row in table], sizes)

    @property
    def omega(self) -> int:
        return len(self.colors) - 1

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.colors[-1], self.omega)

    def fits(self, scope: Scope) -> bool:
        sigma = scope.family.sigma
        return self._fits_as_it_is(scope) or bool(scope.grid == "real" and sigma and sigma > self.above)

    def _fits_as_it_is(self, scope: Scope) -> bool:
        return scope.family.covers(self.family) and grid_holds(scope.grid, self.grid)

    def total(self, by_omega: Sequence[int], omega: int) -> int:
        """As many whole copies as fit, and the rounded wall for what is left."""
        return omega // self.omega * by_omega[-1] + by_omega[omega % self.omega]

    def build(self, scope: Scope, omega: int) -> Instance:
        if omega == self.omega and self._fits_as_it_is(scope) and _read(self.file).colors == self.colors[-1]:
            return _read(self.file).instance
        layers, runs, table = _file_taken_apart(self.file)
        counts = [self.total(column, omega) for column in zip(*table, strict=True)]
        above, sigma = self.above, scope.family.sigma
        lean, used = pruned(list(compress(runs, counts))), list(filter(None, counts))
        if self._fits_as_it_is(scope):
            return stacked(lean, used, dict(zip(chain(*runs), chain(*layers), strict=True)).__getitem__)
        if not (sigma and (marks := find_marks(runs, above.denominator, above.numerator))):
            raise InternalError(f"the library's {INDEX} is wrong about {self.file}")
        return stacked(lean, used, laying(marks, above.denominator, sigma, plain_ends(scope.family)))


@cache
def _read(file: str) -> Witness:
    from adversary.files.reading import read  # Most searches need only the index.

    return read(RESULTS / file)


@cache
def _file_taken_apart(file: str) -> Parts:
    return _taken_apart(_read(file).instance)


def _taken_apart(wall: Instance) -> Parts:
    from adversary.lower.patterns.rounding import rounded  # NumPy is slow to import.

    (layers, counts), omega = layers_of(wall), omega_of(wall)
    runs = as_runs(layers)
    return layers, runs, rounded(runs, [count / omega for count in counts], omega).tolist()


def index_text(walls: Sequence[StoredWall]) -> str:
    rows = ({**vars(wall), "family": wall.family.options(), "above": str(wall.above)} for wall in walls)
    return "[\n" + ",\n".join(json.dumps(row, separators=(",", ":")) for row in rows) + "\n]\n"


@cache
def stored_walls() -> list[StoredWall]:
    rows = json.loads((RESULTS / INDEX).read_bytes())
    return [
        StoredWall(**row | {"family": family_named(**row["family"]), "above": Fraction(row["above"])}) for row in rows
    ]


def best_among(walls: Sequence[StoredWall], scope: Scope) -> StoredWall | None:
    fitting = (wall for wall in walls if wall.fits(scope))
    return max(fitting, key=lambda wall: (wall.ratio, -wall.sizes[-1]), default=None)


class Stored:
    def most_colors(self, family: Family, omega: int) -> int:
        return max((wall.total(wall.colors, omega) for wall in _fitting(family)), default=0)

    def blueprint(self, family: Family, omega: int, colors: int) -> Blueprint:
        def least(wall: StoredWall) -> Blueprint:
            copies, rest = divmod(colors, wall.colors[-1])
            needed = copies * wall.omega + bisect_left(wall.colors, rest)
            return Blueprint(wall.total(wall.sizes, needed), lambda: iter(wall.build(Scope(family, "real"), needed)))

        able = (wall for wall in _fitting(family) if wall.total(wall.colors, omega) >= colors)
        return min(map(least, able), key=lambda blueprint: blueprint.size)


@cache
def _fitting(family: Family) -> list[StoredWall]:
    """With any length, programs do better than the walls of other families."""
    fitting = (wall for wall in stored_walls() if wall.fits(Scope(family, "real")))
    return [wall for wall in fitting if family.longest or not wall.family.longest]
