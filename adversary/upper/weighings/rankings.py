"""The rankings that escape every weighing so far, as a formula."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, reduce
from itertools import combinations
from operator import and_
from typing import Any

import numpy as np
from numpy.typing import NDArray

from adversary.rules.proofs import words
from adversary.upper.weighings.ground import Terrain
from adversary_solvers.engines.tracing import Tracing

Flags = NDArray[np.bool_]
UNUSED = 1_000  # As many faults as keep a kind far from any ranking.


class Rankings:
    """Only the pairs that some clause reads have variables, since the solver spends time on each."""

    def __init__(self, ground: Terrain) -> None:
        self._ground, self._solver = ground, Tracing()
        self._ranked = ranked = len(ground.ranked)
        self._holding, self._missing = list(map(_mask, ground.holds.T)), list(map(_mask, ground.misses.T))
        self._limited = sorted({p for together in ground.forbidden for p in together})
        compared = [(q, p) for q in range(ranked) for p in range(ranked) if self._holding[q] & self._missing[p]]
        compared += [(q, p) for higher, p in ground.facts for q in higher]
        triangles = list(_triangles(compared))
        pairs = [*compared, *((b, c) for _, b, c in triangles), *((p, p) for p in self._limited)]
        self._pairs = sorted({(min(pair), max(pair)) for pair in pairs})
        self._above = above = dict[tuple[int, int], int]()  # The first outranks the second, or itself is used.
        for variable, (q, p) in enumerate(self._pairs, 1):
            above[p, q], above[q, p] = -variable, variable
        for a, b, c in triangles:
            self._solver.add(([above[a, b], above[b, c], above[c, a]], [above[b, a], above[c, b], above[a, c]]))
        self._solver.add([-above[p, p] for p in together] for together in ground.forbidden)
        self._solver.add([above[q, p] for q in higher] for higher, p in ground.facts)
        self.conditions: dict[str, int] = {}
        self._condition = cache(self._new_condition)
        self._weighings: dict[int, Any] = {}  # By the place of its clause.

    def escapes(self) -> Iterator[NDArray[np.int64]]:
        """While some ranking escapes: each kind's faults under it. The ranking allows the kinds with none."""
        ground, ranked, size = self._ground, self._ranked, self._ground.holds.shape[1]
        first, second = np.array(self._pairs, np.int64).reshape(-1, 2).T
        values, true = np.zeros(len(first), np.int64), np.zeros((size, size), np.float32)
        # Floats, with the kinds along each row, are the quickest for numpy.
        held, missed = (flags.T.astype(np.float32, order="C") for flags in (ground.holds[:, :ranked], ground.misses))
        while self._solver.solve():
            model = self._solver.get_model()[: len(values)]
            values[: len(model)] = model
            true[second, first], true[first, second] = values <= 0, values > 0
            faults = np.minimum(true[:ranked, :ranked].dot(held), missed).sum(axis=0).astype(np.int64)
            unused = [p for p in self._limited if not true[p, p]]
            yield faults + UNUSED * ground.holds[:, unused].any(axis=1) if unused else faults

    def add(self, weighing: object, light: Flags) -> None:
        """A ranking escapes it only by allowing a light kind."""
        clause, waiting = [], _mask(light)
        while waiting:
            variable, others = self._condition((waiting & -waiting).bit_length() - 1)
            clause.append(variable)
            waiting &= others  # The kinds that ask all this of a ranking need no condition of their own.
        self._weighings[len(self._solver.given)] = weighing
        self._solver.add([clause])

    def _new_condition(self, kind: int) -> tuple[int, int]:
        """The variable which says that the ranking allows this kind, and the kinds that do not show as much."""
        held, missed = (flags[kind].nonzero()[0].tolist() for flags in (self._ground.holds, self._ground.misses))
        text = f"{words(held)} > {words(missed)}".strip()
        if text not in self.conditions:
            self.conditions[text] = variable = len(self._pairs) + len(self.conditions) + 1
            implied = [(q, p) for q in held if q < self._ranked for p in missed]
            implied += [(q, q) for q in held if q in self._limited]
            self._solver.add([-variable, self._above[pair]] for pair in implied)
            self._solver.set_phases([variable])  # A weighing for a ranking that allows much serves many others.
        sets = [self._holding[q] for q in held] + [self._missing[p] for p in missed]
        return self.conditions[text], ~reduce(and_, sets, -1)

    def document(self, written: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        """Once none escapes: the case in the checker's variables, with only what the refutation needs."""
        ground, steps, size = self._ground, self._solver.refutation(), self._ground.holds.shape[1]
        read = set(map(abs, set[int]().union(*(step.clause for step in steps))))
        conditions = {variable: text for text, variable in self.conditions.items() if variable in read}
        names = {variable: q * size + p + 1 for variable, (q, p) in enumerate(self._pairs, 1)}
        names |= {variable: name for name, variable in enumerate(conditions, size**2 + 1)}
        names |= {-variable: -name for variable, name in names.items()}
        return {
            "ranked": [str(ground.case.ruler.interval(run)) for run in ground.ranked],
            "watched": [str(ground.case.ruler.interval(run)) for run in ground.watched],
            "conditions": list(conditions.values()),
            "weighings": [
                written(self._weighings[step.given]) | {"unless": words(names[v] - size**2 for v in step.clause)}
                for step in steps
                if step.given is not None and step.given in self._weighings
            ],
            "refutation": [words([*map(names.__getitem__, step.clause), 0, *step.hints]) for step in steps],
        }


def _triangles(pairs: Iterable[Sequence[int]]) -> Iterator[tuple[int, int, int]]:
    """Those of a chordal graph that has these edges. If none of them is a cycle, the graph has no cycle."""
    near = defaultdict[int, set[int]](set)
    for a, b in pairs:
        near[a].add(b)
        near[b].add(a)
    while near:
        others = near.pop(a := min(near, key=lambda each: len(near[each])))
        for b in others:
            near[b] = (near[b] | others) - {a, b}
        yield from ((a, b, c) for b, c in combinations(sorted(others), 2))


def _mask(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
