"""A simplex method for covering LPs with many rows and few variables, whose needed rows change from solve to solve.

A solve takes a few pivots, which cost less than it does to hand the LP to GLOP.
"""

from collections.abc import Sequence
from random import Random

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

SIGN, NEEDED, LAST_LIMIT = 1e30, 1e9, 1e5  # What a shortfall costs. Those in all other rows cost less than 1 together.
JITTER = 1e-9  # Each bound is eased by about this much, so that no two pivots tie and none can cycle.
SMALLEST_PIVOT = 1e-7
MOST_PIVOTS = 10_000


class Covering:
    """Seeks y >= 0 with `rows` @ y >= 1, and `costs` @ y within limits. It goes downhill on the cost of shortfalls."""

    def __init__(self, rows: NDArray[np.int64], costs: Floats) -> None:
        size, random = rows.shape[1], Random(0)
        self._rows = np.vstack([np.eye(size), -costs, rows])
        self._limits = slice(size, size + len(costs))
        self._bounds = np.concatenate([np.zeros(self._limits.stop), np.ones(len(rows))])
        self._firm = np.array([SIGN] * size + [NEEDED] * (len(costs) - 1) + [LAST_LIMIT])
        self._jitter = JITTER * np.array([1 + random.random() for _ in self._bounds])
        self._basis = np.arange(size)  # The rows that hold with equality, and so fix y.
        self.work = 0  # The entries that its pivots have read.

    def solve(self, limits: Sequence[float], needed: NDArray[np.bool_], wishes: Floats) -> Floats | None:
        """The y that covers the needed rows, keeps all limits but the last, and passes that by as little as it can.

        None if floats fail. Wishes for other rows only say how far to go along an edge.
        Pivots for their sake would give no better weighings.
        """
        self._bounds[self._limits] = [-limit for limit in limits]
        penalties = np.concatenate([self._firm, np.where(needed, NEEDED, wishes / (wishes.sum() + 1))])
        counts = penalties > 0
        counts[self._basis] = True
        active = counts.nonzero()[0]
        rows, penalties, basis = self._rows.take(active, 0), penalties[active], active.searchsorted(self._basis)
        bounds = (self._bounds - self._jitter)[active]
        try:
            edges = np.linalg.inv(rows[basis].T)  # Each raises one row of the basis by 1, and keeps the others.
        except np.linalg.LinAlgError:
            return None
        slack = rows.dot(bounds[basis].dot(edges)) - bounds
        for _ in range(MOST_PIVOTS):
            self.work += rows.size
            slack[basis] = 0
            pull = edges.dot((penalties * (slack < 0)).dot(rows))
            gains = np.maximum(pull, -pull - penalties[basis])
            leaving = ((gains - 1) / np.sqrt(np.vecdot(edges, edges))).argmax()
            if gains[leaving] <= 1:
                self._basis = active[basis]
                return self._bounds[self._basis].dot(edges)  # type: ignore[no-any-return]
            rates = rows.dot(edges[leaving] if pull[leaving] > 0 else -edges[leaving])
            sizes = abs(rates)
            crossed = ((slack * rates < 0) & (sizes > SMALLEST_PIVOT)).nonzero()[0]
            if not len(crossed):
                break
            crossed = crossed[(slack[crossed] / rates[crossed]).argsort()[::-1]]  # The nearest first.
            entering = crossed[(penalties * sizes)[crossed[:-1]].cumsum().searchsorted(gains[leaving] - 1e-4)]
            slack -= slack[entering] / rates[entering] * rates
            along = edges.dot(rows[entering])
            edge = edges[leaving] / along[leaving]
            edges -= along[:, None] * edge
            edges[leaving], basis[leaving] = edge, entering
        return None
