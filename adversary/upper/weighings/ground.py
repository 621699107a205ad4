"""The kinds of layers in one case."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import and_
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary.upper.weighings.ruler import CellRun, hull
from adversary.upper.weighings.starts import TopCase
from adversary.values.rows import Quota
from adversary.values.steps import TooMany

# All are well within the checker's limits.
MAX_RANKED = 130
MAX_LISTED = 300
MAX_LAYERS = 100_000


class LayerPart(NamedTuple):
    """Disjoint placements. Each set is a bit mask."""

    cells: int
    serves: int  # The ranked placements, then the anchors.
    held: int  # The ranked placements, then the watched.
    charged: int  # The placements that some quota counts.

    def joined(self, other: "LayerPart") -> "LayerPart":
        return LayerPart(self[0] | other[0], self[1] | other[1], self[2] | other[2], self[3] | other[3])


class Terrain:
    """A row of `uses`, `holds` and `misses` is a kind of layer. It uses *resources*: cells, then quotas."""

    def __init__(self, case: TopCase) -> None:
        self.case, self.ranked, rows, top = case, case.ranked, case.rows, case.top
        self._targets = {run: run.widened(case.ruler.is_between(run)) for run in case.ranked + case.anchors}
        self.span = hull(list(self._targets.values()))
        self.width = self.span.last + 1 - self.span.first
        self._around = around = case.ruler.meeting(self.span)
        at = {case.index[run]: run for run in around if run in case.index}
        sets = [{at[p] for p in together if at[p] != top} for together in rows.forbidden if together <= at.keys()]
        self.watched = sorted(set[CellRun]().union(*sets) - set(case.ranked))
        self._listed = listed = {run: number for number, run in enumerate(self.ranked + self.watched)}
        if len(self.ranked) > MAX_RANKED or len(listed) > MAX_LISTED:
            raise TooMany("too many placements to rank")
        self.forbidden = [sorted(listed[run] for run in each) for each in sets]
        self.facts = [([listed[q] for q in higher], listed[p]) for higher, p in case.facts]
        self.quotas = {j: quota for j, quota in enumerate(rows.quotas) if _may_have_price(quota)}
        self._charges = {run: tuple(self._coefficient(quota, run) for quota in self.quotas.values()) for run in around}
        self._charged = [run for run in around if any(self._charges[run])]
        self._served = {run: sum(self._serves(run, t) << n for n, t in enumerate(self._targets)) for run in around}

        self.layers = 0  # Before pruning, which is about what the checker lists.
        # A kind that asks less of a ranking comes earlier.
        kinds = sorted(self._kinds(), key=lambda kind: kind.held.bit_count() - kind.serves.bit_count())
        self.uses = self._uses(kinds)
        self.holds = _matrix([kind.held for kind in kinds], len(self._listed))
        self.misses = ~_matrix([kind.serves for kind in kinds], len(self.ranked))
        self.top = None if top is None else self._uses([self._piece(top)])[0]
        self.mirror = self._mirror()

    def _coefficient(self, quota: Quota, run: CellRun) -> int:
        return quota.coefficients.get(self.case.index.get(run, -1), 0)

    def _serves(self, lower: CellRun, upper: CellRun) -> bool:
        rows, index = self.case.rows, self.case.index
        return lower.meets(self._targets[upper]) and (not rows.stages or rows.may_precede(index[lower], index[upper]))

    def _piece(self, run: CellRun) -> LayerPart:
        start, stop = max(run.first - self.span.first, 0), min(run.last + 1 - self.span.first, self.width)
        charged = 1 << self._charged.index(run) if any(self._charges[run]) else 0
        return LayerPart((1 << stop) - (1 << start), self._served[run], self._held_with(run), charged)

    def _held_with(self, run: CellRun) -> int:
        """Unless premises read the highest use, it counts as each placement that is served whenever it is."""
        own = 1 << self._listed[run] if run in self._listed else 0
        if self.facts or self.forbidden or not own:
            return own
        return reduce(and_, filter(own.__and__, self._served.values()), (1 << len(self.ranked)) - 1)

    def _kinds(self) -> Iterator[LayerPart]:
        cores = [LayerPart(0, 0, 0, 0)]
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
            raise TooMany(f"more than {MAX_LAYERS:,} kinds of layers")

    def _uses(self, pieces: Sequence[LayerPart]) -> NDArray[np.int64]:
        charges = np.array([self._charges[run] for run in self._charged], dtype=np.int64)
        charged = _matrix([piece.charged for piece in pieces], len(self._charged))
        on_quotas = charged @ charges.reshape(len(self._charged), len(self.quotas))
        return np.hstack([_matrix([piece.cells for piece in pieces], self.width), on_quotas])

    def _mirror(self) -> list[int] | None:
        """The mirror image of each resource, if the placements and the quotas have one."""
        axis = self.span.first + self.span.last
        images = [CellRun(axis - run.last, axis - run.first) for run in self._around]
        if set(images) != set(self._around):
            return None
        own, flipped = (
            [(quota.most, *(self._coefficient(quota, run) for run in runs)) for quota in self.quotas.values()]
            for runs in (self._around, images)
        )
        if sorted(own) != sorted(flipped):
            return None
        return [*reversed(range(self.width)), *(self.width + own.index(image) for image in flipped)]


def _may_have_price(quota: Quota) -> bool:
    """Leaving an interval out of a layer must not raise its charge."""
    return abs(quota.most) < 10**12 and all(0 <= coefficient <= 10**4 for coefficient in quota.coefficients.values())


def _unbeaten(kinds: list[LayerPart]) -> list[LayerPart]:
    """A kind beats another if it serves as much with no further cell, listed placement or charge."""
    kept: list[LayerPart] = []
    for kind in sorted(kinds, key=lambda k: (k.cells.bit_count(), -k.serves.bit_count(), k.held, k.charged)):
        cells, serves, held, charged = kind
        if all(c & ~cells or serves & ~s or h & ~held or x & ~charged for c, s, h, x in kept):
            kept.append(kind)
    return kept


def _matrix(masks: Sequence[int], width: int) -> NDArray[np.bool_]:
    size, within = width // 8 + 1, (1 << width) - 1
    packed = np.frombuffer(b"".join((mask & within).to_bytes(size, "little") for mask in masks), np.uint8)
    return np.unpackbits(packed.reshape(len(masks), size), axis=1, count=width, bitorder="little").astype(np.bool_)
