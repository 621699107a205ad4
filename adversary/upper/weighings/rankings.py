"""The rankings that escape every weighing so far, as a formula in the variables that the checker knows."""

from collections.abc import Iterator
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
    def __init__(self, ground: Terrain) -> None:
        self._ground, self._solver = ground, Tracing()
        self._size = size = ground.holds.shape[1]
        self._ranked = ranked = len(ground.ranked)
        numbers = np.arange(1, size * size + 1).reshape(size, size)
        self._literals = np.triu(numbers) - np.triu(numbers, 1).T  # The row outranks the column, or itself is used.
        self._holding, self._missing = list(map(_mask, ground.holds.T)), list(map(_mask, ground.misses.T))
        self.conditions: dict[str, int] = {}
        self._condition = cache(self._new_condition)
        self._weighings: dict[int, dict[str, Any]] = {}  # By the place of its clause.
        above = self._literals.tolist()
        for a, b, c in combinations(range(ranked), 3):
            self._solver.add(([above[a][b], above[b][c], above[c][a]], [above[b][a], above[c][b], above[a][c]]))
        self._solver.add([-above[p][p] for p in together] for together in ground.forbidden)
        self._solver.add([above[q][p] for q in higher] for higher, p in ground.facts)
        self._limited = sorted({p for together in ground.forbidden for p in together})

    def escapes(self) -> Iterator[NDArray[np.int64]]:
        """While some ranking escapes: each kind's faults under it. The ranking allows the kinds with none."""
        ground, ranked = self._ground, self._ranked
        values, variables, is_positive = np.zeros(self._size**2, np.int64), abs(self._literals) - 1, self._literals > 0
        # Bytes, with the kinds along each row, are the quickest for numpy. There are fewer ranks than a byte holds.
        absent, misses = (~ground.holds[:, :ranked]).T.copy() * np.uint8(255), ground.misses.T.copy()
        while self._solver.solve():
            model = self._solver.get_model()[: len(values)]
            values[: len(model)] = model
            true = (values[variables] > 0) == is_positive
            ranks = (true[:ranked, :ranked].sum(axis=1) - true.diagonal()[:ranked]).astype(np.uint8)[:, None]
            lowest = (absent | ranks).min(axis=0, initial=255)
            unused = [p for p in self._limited if not true[p, p]]
            faults = (misses & (ranks > lowest)).sum(axis=0, dtype=np.uint8)
            yield faults + UNUSED * ground.holds[:, unused].any(axis=1)

    def add(self, weighing: dict[str, Any], light: Flags) -> None:
        """A ranking escapes it only by allowing a light kind."""
        clause, waiting = [], _mask(light)
        while waiting:
            variable, showing = self._condition((waiting & -waiting).bit_length() - 1)
            clause.append(variable)
            waiting &= ~showing  # The kinds that ask all this of a ranking need no condition of their own.
        self._weighings[len(self._solver.given)] = weighing
        self._solver.add([clause])

    def _new_condition(self, kind: int) -> tuple[int, int]:
        """The variable which says that the ranking allows this kind, and the kinds that hold or miss what it does."""
        held, missed = (flags[kind].nonzero()[0].tolist() for flags in (self._ground.holds, self._ground.misses))
        text = f"{words(held)} > {words(missed)}".strip()
        if text not in self.conditions:
            self.conditions[text] = variable = self._size**2 + len(self.conditions) + 1
            implied = [(q, p) for q in held if q < self._ranked for p in missed]
            implied += [(q, q) for q in held if q in self._limited]
            self._solver.add([-variable, int(self._literals[pair])] for pair in implied)
        sets = [self._holding[q] for q in held] + [self._missing[p] for p in missed]
        return self.conditions[text], reduce(and_, sets, -1)

    def document(self) -> dict[str, Any]:
        """Once none escapes: the case, with only the weighings and conditions that the refutation needs."""
        steps, last = self._solver.refutation(), self._size**2
        literals = set[int]().union(*(step.clause for step in steps))
        needed = sorted({abs(literal) for literal in literals if abs(literal) > last})
        anew = {sign * old: sign * new for new, old in enumerate(needed, last + 1) for sign in (1, -1)}
        ground, used = self._ground, [step for step in steps if step.given in self._weighings]
        return {
            "ranked": [str(ground.case.ruler.interval(run)) for run in ground.ranked],
            "watched": [str(ground.case.ruler.interval(run)) for run in ground.watched],
            "conditions": [text for text, variable in self.conditions.items() if variable in anew],
            "weighings": [
                {**self._weighings[step.given or 0], "unless": words(anew[old] - last for old in step.clause)}
                for step in used
            ],
            "refutation": [words([*(anew.get(old, old) for old in step.clause), 0, *step.hints]) for step in steps],
        }


def _mask(flags: Flags) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")
