"""Raises the least share of any pair, by gradient steps on a soft minimum that grows ever harder.

Only a pool of light pairs takes part in the steps. Each round begins with a scan of all pairs, which adds to the pool.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from adversary.upper.pairs.kernels import Floats, Ints, Shapes, Weights, gradient, keep_lightest, possible_pairs, weigh
from adversary.upper.pairs.marks import Marking

ROUNDS, MOST_STEPS = 50, 80
HARDNESS = 40, 15_000  # Of the soft minimum, in the first and the last round.
STRIDE = 0.06, 0.001  # Likewise, in the logarithm of a weight.
VECTOR_STRIDE = 0.06  # Against that.
LANES = 8  # The processor takes so many floats at once. It is also the length of the vectors.
NEW_PAIRS = 5  # For each type and round.
CHUNK = 2**22  # Pairs that are weighed at once.


class Descent:
    """Totals differ a hundredfold between types, so it moves the logarithms of weights, and vectors by their scale."""

    def __init__(self, layout: Marking, seed: int) -> None:
        self.shapes, self.has = _shapes(layout)
        self.pairs = possible_pairs(self.shapes)
        vectors = np.random.default_rng(abs(seed)).normal(0, 0.02, (len(self.has), LANES))
        self.position = np.hstack([-self.shapes.is_end * self.has, vectors], dtype=np.float32)
        self.mean, self.square, self.steps = np.zeros_like(self.position), np.zeros_like(self.position), 0

    def rounds(self) -> Iterator[tuple[float, Weights]]:
        """The weights of each round, with their least share."""
        pool = np.zeros(0, np.int64)
        for done in range(ROUNDS + 1):
            least, lightest = self.scan(weights := self.weights())
            yield least, weights
            hardness = HARDNESS[0] * (HARDNESS[1] / HARDNESS[0]) ** (done / ROUNDS)
            stride = STRIDE[0] * (STRIDE[1] / STRIDE[0]) ** (done / ROUNDS) ** 2
            shares, _ = weigh(self.shapes, weights, self.pairs[pool])
            # A pair that is dropped too soon comes back as the lightest.
            pool = np.union1d(pool[shares < shares.min(initial=1) + 0.01 + 300 / hardness], lightest)
            pairs = self.pairs[pool]
            for _ in range(min(2 + 2 * done, MOST_STEPS) if done < ROUNDS else 0):
                self._step(pairs, hardness, stride)

    def weights(self) -> Weights:
        points = np.exp(self.position[:, :-LANES]) * self.has
        totals = points.sum(axis=1)
        return Weights(points, self.position[:, -LANES:] * np.sqrt(totals)[:, None], totals)

    def scan(self, weights: Weights) -> tuple[float, NDArray[np.int64]]:
        """The least share of all, and the numbers of each type's lightest pairs."""
        kept = np.full((len(self.has), NEW_PAIRS), np.inf, np.float32)
        numbers = np.zeros(kept.shape, np.int64)
        for start in range(0, len(self.pairs), CHUNK):
            pairs = self.pairs[start : start + CHUNK]
            keep_lightest(kept, numbers, pairs, weigh(self.shapes, weights, pairs)[0], start)
        return float(kept.min()), numbers.ravel()

    def _step(self, pairs: Ints, hardness: float, stride: float) -> None:
        """One step of Adam (Kingma and Ba 2015)."""
        points, vectors, totals = weights = self.weights()
        shares, sides = weigh(self.shapes, weights, pairs)
        pulls = np.exp(np.maximum(hardness * (shares.min() - shares), -30))
        by = gradient(self.shapes, weights, pairs, shares, sides, pulls)
        by_total = by.totals + (by.vectors * vectors).sum(axis=1) / (2 * totals)
        slope = np.hstack([(by.points + by_total[:, None]) * points, by.vectors * np.sqrt(totals)[:, None]])
        slope /= pulls.sum()
        self.steps += 1
        self.mean += 0.15 * (slope - self.mean)
        self.square += 0.02 * (slope * slope + 1e-16 - self.square)
        move = stride * (1 - 0.98**self.steps) ** 0.5 / (1 - 0.85**self.steps) * self.mean / np.sqrt(self.square)
        self.position[:, -LANES:] += VECTOR_STRIDE * move[:, -LANES:]
        # A weight that sank without limit could never return.
        self.position[:, :-LANES] = np.maximum((self.position + move)[:, :-LANES], np.log(totals)[:, None] - 9)


def _shapes(layout: Marking) -> tuple[Shapes, Floats]:
    """The types as arrays, and which points each has."""
    n, count = len(layout.marks), len(layout.types)
    width = -(-3 * n // LANES) * LANES
    cover, inner = np.zeros(count, np.int16), np.zeros((count, n, 3), np.int16)
    holds, has = np.zeros((count, width), np.float32), np.zeros((count, width), np.float32)
    has[:, :n] = 1
    for t, runs in enumerate(layout.types):
        place = 0
        for run in runs:
            first, last, bits = run[0], run[-1], sum(1 << mark for mark in run)
            cover[t] |= bits
            holds[t, first : last + 1] = holds[t, n + first + 1 : n + last + 1] = 1
            holds[t, 2 * n + first : 2 * n + last] = has[t, n + first] = has[t, 2 * n + last] = 1
            if first > 0 and last < n - 1:
                inner[t, place] = bits, first, last
                place += 1
    return Shapes(n, cover, inner, holds, (np.arange(width) >= n).astype(np.float32)), has
