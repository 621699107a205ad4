"""The placements around a start, and the kinds of layers on them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary.core.family import Family
from adversary.core.interval import Interval
from adversary.core.rows import Cap, Rows

# All are well within the checker's limits.
MAX_CELLS = 1_000
MAX_PLACEMENTS = 2_500
MAX_RANKED = 130
MAX_LAYERS = 100_000


class TooLarge(Exception):
    """The message says what there is too much of."""


class Run(NamedTuple):
    first: int
    last: int


@dataclass(frozen=True)
class Ruler:
    """A mark has `step` cells: itself and the gap after it, or with real endpoints also a cell just before it."""

    grid: int
    step: int
    shapes: tuple[Run, ...]

    @classmethod
    def on_grid(cls, family: Family, grid: int, step: int = 2) -> "Ruler":
        if (family.longest or 0) * grid * step > MAX_CELLS:
            raise TooLarge(f"more than {MAX_CELLS} cells")
        ends = [(steps, *ends) for steps in family.steps(grid) for ends in family.ends]
        return cls(grid, step, tuple(Run(1 - left, step * steps - 1 + right) for steps, left, right in ends))

    @classmethod
    def real(cls, family: Family) -> "Ruler":
        return cls(1, 3, (*cls.on_grid(family, 1, 3).shapes, Run(2, 4)))

    def meeting(self, span: Run) -> list[Run]:
        reach = max(shape.last for shape in self.shapes)
        marks = range((span.first - reach) // self.step * self.step, span.last + 1, self.step)
        moved = (Run(first + mark, last + mark) for mark in marks for first, last in self.shapes)
        runs = [run for run in moved if meet(run, span)]
        if len(runs) > MAX_PLACEMENTS:
            raise TooLarge(f"more than {MAX_PLACEMENTS} placements")
        return runs

    def ranked(self, anchors: Sequence[Run], hops: int) -> list[Run]:
        """The placements short of the last hop that start at a mark. No layer misses an anchor, so it needs no rank."""
        near = list(anchors)
        margin = self.step == 2  # On a grid, ranking also those that just touch costs little and lowers some ratios.
        for _ in range(hops - 1):
            first, last = hull(near)
            near = [run for run in self.meeting(Run(first - margin, last + margin)) if run.first % self.step < 2]
        return [run for run in near if run not in anchors]

    def interval(self, run: Run) -> Interval:
        left, right = Fraction(run.first // self.step, self.grid), Fraction(-(-run.last // self.step), self.grid)
        return Interval(left, right, run.first % self.step == 0, run.last % self.step == 0)


def meet(a: Run, b: Run) -> bool:
    return a.first <= b.last and b.first <= a.last


def hull(runs: Sequence[Run]) -> Run:
    return Run(min(run.first for run in runs), max(run.last for run in runs))


class Piece(NamedTuple):
    """Disjoint placements. Each set is a bit mask."""

    cells: int
    serves: int  # The ranked placements, then the anchors.
    held: int  # The ranked placements, then the watched.
    charged: int  # The placements that some cap counts.

    def joined(self, other: "Piece") -> "Piece":
        return Piece(self[0] | other[0], self[1] | other[1], self[2] | other[2], self[3] | other[3])


class Ground:
    """One case. A row of `uses`, `holds` and `misses` is a kind of layer. It uses *resources*: cells, then caps."""

    def __init__(
        self, ruler: Ruler, anchors: list[Run], has_top: bool, hops: int, index: Mapping[Run, int], rows: Rows
    ) -> None:
        """`index` numbers the placements that the rows speak of."""
        self.ruler, self.ranked, self._index, self._rows = ruler, ruler.ranked(anchors, hops), index, rows
        if len(self.ranked) > MAX_RANKED:
            raise TooLarge(f"more than {MAX_RANKED} placements to rank")
        self._targets = self.ranked + anchors
        self.span = hull(self._targets)
        self.width = self.span.last + 1 - self.span.first
        self._around = around = ruler.meeting(self.span)
        at = {index[run]: run for run in around if run in index}
        top = anchors[0] if has_top else None
        sets = [{at[p] for p in together} - {top} for together in rows.forbidden if together <= at.keys()]
        self.watched = [run for run in around if run not in self.ranked and any(run in each for each in sets)]
        self._listed = {run: number for number, run in enumerate(self.ranked + self.watched)}
        self.forbidden = [[self._listed[run] for run in self._listed if run in each] for each in sets]
        self.caps = {j: cap for j, cap in enumerate(rows.caps) if _may_have_price(cap)}
        self._charges = {run: tuple(self._coefficient(cap, run) for cap in self.caps.values()) for run in around}
        self._charged = [run for run in around if any(self._charges[run])]

        self.layers = 0  # Before pruning, which is about what the checker lists.
        # A kind that asks less of a ranking comes earlier.
        kinds = sorted(self._kinds(), key=lambda kind: kind.held.bit_count() - kind.serves.bit_count())
        self.uses = self._uses(kinds)
        self.holds = _matrix([kind.held for kind in kinds], len(self._listed))
        self.misses = ~_matrix([kind.serves for kind in kinds], len(self.ranked))
        self.top = None if top is None else self._uses([self._piece(top)])[0]
        self.mirror = self._mirror()

    def _coefficient(self, cap: Cap, run: Run) -> int:
        return cap.coefficients.get(self._index.get(run, -1), 0)

    def _serves(self, lower: Run, upper: Run) -> bool:
        stages = self._rows.stages
        return meet(lower, upper) and (not stages or self._rows.may_precede(self._index[lower], self._index[upper]))

    def _piece(self, run: Run) -> Piece:
        start, stop = max(run.first - self.span.first, 0), min(run.last + 1 - self.span.first, self.width)
        serves = sum(1 << number for number, target in enumerate(self._targets) if self._serves(run, target))
        held = 1 << self._listed[run] if run in self._listed else 0
        return Piece(
            (1 << stop) - (1 << start), serves, held, 1 << self._charged.index(run) if any(self._charges[run]) else 0
        )

    def _kinds(self) -> Iterator[Piece]:
        cores = [Piece(0, 0, 0, 0)]
        for piece in map(self._piece, self.ranked):
            cores += [core.joined(piece) for core in cores if not core.cells & piece.cells]
            self._make_room(len(cores))
        unranked = {run: self._piece(run) for run in self._around if run not in self.ranked}
        helpers = list({(*piece[:3], self._charges[run]): piece for run, piece in unranked.items()}.values())
        anchors = (1 << len(self._targets)) - (1 << len(self.ranked))
        for core in cores:
            ways = [core]
            for helper in [each for each in helpers if not each.cells & core.cells and each.serves & ~core.serves]:
                ways += [w.joined(helper) for w in ways if not w.cells & helper.cells and helper.serves & ~w.serves]
                self._make_room(len(ways))
            self.layers += len(ways)
            self._make_room(0)
            yield from _unbeaten([way for way in ways if way.serves & anchors == anchors])

    def _make_room(self, more: int) -> None:
        if self.layers + more > MAX_LAYERS:
            raise TooLarge(f"more than {MAX_LAYERS} kinds of layers")

    def _uses(self, pieces: Sequence[Piece]) -> NDArray[np.int64]:
        charges = np.array([self._charges[run] for run in self._charged], dtype=np.int64)
        charged = _matrix([piece.charged for piece in pieces], len(self._charged))
        on_caps = charged @ charges.reshape(len(self._charged), len(self.caps))
        return np.hstack([_matrix([piece.cells for piece in pieces], self.width), on_caps])

    def _mirror(self) -> list[int] | None:
        """The mirror image of each resource, if the placements and the caps have one."""
        axis = self.span.first + self.span.last
        images = [Run(axis - run.last, axis - run.first) for run in self._around]
        if set(images) != set(self._around):
            return None
        own, flipped = (
            [(cap.most, *(self._coefficient(cap, run) for run in runs)) for cap in self.caps.values()]
            for runs in (self._around, images)
        )
        if sorted(own) != sorted(flipped):
            return None
        return [*reversed(range(self.width)), *(self.width + own.index(image) for image in flipped)]


def _may_have_price(cap: Cap) -> bool:
    """Leaving an interval out of a layer must not raise its charge."""
    return abs(cap.most) < 10**12 and all(0 <= coefficient <= 10**4 for coefficient in cap.coefficients.values())


def _unbeaten(kinds: list[Piece]) -> list[Piece]:
    """A kind beats another if it serves as much with no further cell, listed placement or charge."""
    kept: list[Piece] = []
    for kind in sorted(kinds, key=lambda k: (k.cells.bit_count(), -k.serves.bit_count(), k.held, k.charged)):
        cells, serves, held, charged = kind
        if all(c & ~cells or serves & ~s or h & ~held or x & ~charged for c, s, h, x in kept):
            kept.append(kind)
    return kept


def _matrix(masks: Sequence[int], width: int) -> NDArray[np.bool_]:
    size, within = width // 8 + 1, (1 << width) - 1
    packed = np.frombuffer(b"".join((mask & within).to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(len(masks), size), axis=1, count=width, bitorder="little").astype(np.bool_)
