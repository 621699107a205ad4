"""Finds a weighing for one ranking: by LP in floats, and then exactly."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import floor
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary.rules.proofs import pairs
from adversary.upper.weighings.ground import Terrain
from adversary.values.steps import TooMany
from adversary_solvers.numeric.covering import Covering, Floats

Ints = NDArray[np.int64]
# By its faults, the wish that a kind be heavy. Nearby rankings allow it, and one weighing should serve many.
WISHES = np.array([0, *(faults**-1.5 for faults in range(1, 7)), 0])
MAX_SCALE = 10**9
IMPRECISE = "numbers that floating point cannot hold"
MAX_AMOUNT = 10**4  # With the scale and the limit on a quota's numbers, it keeps a layer's weight within 64 bits.


@dataclass
class Budget:
    """A weighing shows colors <= total * omega + constant. This keeps a sum of those two terms within `most`."""

    of_total: int
    of_constant: int
    most: Fraction

    def stretch(self, needed: Fraction) -> None:
        """A bound on the colors at one omega is rounded down, so most of the way to the next integer is free."""
        is_rounded = self.of_total and self.of_constant
        self.most = max(self.most, needed, floor(needed) + Fraction(7, 8) if is_rounded else needed)


class Amounts(NamedTuple):
    amounts: Ints  # On each resource.
    heavy: int


class Scales:
    """The last budget is stretched where no weighing keeps it."""

    def __init__(self, ground: Terrain, budgets: list[Budget]) -> None:
        self._ground, self._budgets = ground, budgets
        total = np.array([1] * ground.width + [0] * len(ground.quotas), dtype=object)
        constant = np.array([0] * ground.width + [quota.most for quota in ground.quotas.values()], dtype=object)
        if ground.top is not None:
            constant -= ground.top
        self._costs = np.array([budget.of_total * total + budget.of_constant * constant for budget in budgets])
        self._offsets = [budget.of_constant * (ground.top is not None) for budget in budgets]  # The top's own color.
        self.lp = Covering(ground.uses, self._costs.astype(np.float64))

    def weighings(self, faults: Ints) -> Iterator[tuple[Amounts, NDArray[np.bool_]]]:
        """One under which every kind without a fault is heavy, and then its mirror image. Each with the light kinds."""
        ground, needed = self._ground, faults == 0
        limits = [float(budget.most) - offset for budget, offset in zip(self._budgets, self._offsets, strict=True)]
        found = self.lp.solve(limits, needed, WISHES.take(faults, mode="clip"))
        if found is None or found.max() > MAX_AMOUNT:
            raise TooMany(IMPRECISE)
        scale = _denominator(found)
        amounts = np.rint(np.maximum(found, 0) * scale).astype(np.int64)
        weights = ground.uses.dot(amounts)
        weighing = Amounts(amounts, int(weights.min(initial=scale, where=needed)))
        if not (weighing.heavy and self._fits(weighing, may_stretch=True)):
            raise TooMany(IMPRECISE)
        yield weighing, weights < weighing.heavy
        if ground.mirror is not None:
            image = Amounts(amounts[ground.mirror], weighing.heavy)
            if (image.amounts != amounts).any() and self._fits(image):
                yield image, ground.uses.dot(image.amounts) < image.heavy

    def _fits(self, weighing: Amounts, may_stretch: bool = False) -> bool:
        heavy, sums = weighing.heavy, self._costs.dot(weighing.amounts).tolist()
        for budget, own, offset in zip(self._budgets, sums, self._offsets, strict=True):
            if (own + offset * heavy) * budget.most.denominator > budget.most.numerator * heavy:
                if not (may_stretch and budget is self._budgets[-1]):
                    return False
                budget.stretch(Fraction(own, heavy) + offset)
        return True

    def document(self, weighing: Amounts) -> dict[str, Any]:
        ground, amounts = self._ground, weighing.amounts.tolist()
        weights = pairs(enumerate(amounts[: ground.width], ground.span.first))
        prices = pairs(zip(ground.quotas, amounts[ground.width :], strict=True))
        return {"heavy": weighing.heavy, "weights": weights, "prices": prices}


def _denominator(found: Floats) -> int:
    """One that is common to all, if it is small enough to be told from their errors."""
    scale = 1
    while (error := abs(found * scale - np.rint(found * scale)).max()) > 1e-9 * scale:
        scale *= max(Fraction(error).limit_denominator(10**5).denominator, 2)
    return min(scale, MAX_SCALE)
