"""A ruler under constraints, as they bind a wall that is repeated without end."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations

from adversary.lower.patterns.runs import Layer, Run, pruned, stacked
from adversary.lower.simplex.rulers import Ruler
from adversary.values.instance import Instance
from adversary.values.rows import Rows
from adversary_solvers.numeric.stacking.annealing import Footing


@dataclass(frozen=True)
class Site:
    ruler: Ruler
    rows: Rows  # On the ruler's runs, in their order.
    is_strict: bool = False  # Whether to do without the runs that a cap charges, even if others could pay for them.

    @cached_property
    def _runs(self) -> list[Run]:
        return [(start, stop) for start, stop in self.ruler.runs.tolist()]

    @cached_property
    def _index(self) -> dict[Run, int]:
        return {run: index for index, run in enumerate(self._runs)}

    @cached_property
    def _forbidden(self) -> list[frozenset[int]]:
        """Also each run that repeating would take past a cap, and each pair that two arrival orders disagree on."""
        rows, sets = self.rows, list(self.rows.forbidden)
        for cap in rows.quotas:
            if self.is_strict or min(cap.coefficients.values(), default=0) >= 0:
                sets += [frozenset({run}) for run, coefficient in cap.coefficients.items() if coefficient > 0]
        pairs = combinations(range(len(self._runs)), 2) if len(rows.stages) > 1 else ()
        return sets + [frozenset(p) for p in pairs if not rows.may_precede(*p) and not rows.may_precede(*p[::-1])]

    def ground(self) -> Footing:
        forbidden = [tuple(self._runs[run] for run in together) for together in self._forbidden]
        return Footing.of(self.ruler.cells, self.ruler.runs, self.rows.stages, forbidden)

    def wall(self) -> Sequence[Layer]:
        """The layers of the ruler's wall that the constraints allow here."""
        return list(self._allowed()) if self._forbidden or self.rows.stages else self.ruler.wall

    def _allowed(self) -> Iterator[Layer]:
        kept: list[Layer] = []
        used: set[int] = set()
        for layer in self.ruler.wall:
            with_it = used | {self._index[run] for run in layer}
            is_supported = all(any(self._supports(low, run) for low in lower) for lower in kept for run in layer)
            if is_supported and not any(together <= with_it for together in self._forbidden):
                kept.append(layer)
                used = with_it
                yield layer

    def _supports(self, lower: Run, upper: Run) -> bool:
        meets = lower[0] < upper[1] and upper[0] < lower[1]
        return meets and self.rows.may_precede(self._index[lower], self._index[upper])

    def lean(self, layers: Sequence[Layer]) -> Sequence[Layer]:
        """A run that supports nothing may still pay for a cap, and under stages not every neighbor gives support."""
        return layers if self.rows.stages or self.rows.quotas else pruned(layers)

    def charges(self, layers: Sequence[Layer]) -> list[tuple[list[int], int]]:
        """For each cap: what it charges each layer, and the most that a wall may spend if it is to be repeated."""
        return [
            ([sum(cap.coefficients.get(self._index[run], 0) for run in layer) for layer in layers], min(cap.most, 0))
            for cap in self.rows.quotas
        ]

    def instance(self, layers: Sequence[Layer], counts: Sequence[int]) -> Instance:
        used = [(layer, count) for layer, count in zip(layers, counts, strict=True) if count]
        lean = self.lean([layer for layer, _ in used])
        instance = stacked(lean, [count for _, count in used], self.ruler.interval)
        if not self.rows.stages:
            return instance
        runs = {self.ruler.interval(run): self._index[run] for layer in lean for run in layer}
        return Instance(sorted(instance, key=lambda i: [stage[runs[i]] for stage in self.rows.stages]))
