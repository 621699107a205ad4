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
from adversary_solvers.numeric.covering import HARD, Covering, Floats

Ints = NDArray[np.int64]
NEAR = 3  # A kind with no more faults than this is allowed by a nearby ranking.
MAX_SCALE = 10**9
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
        self._lp = Covering(ground.uses.astype(np.float64), self._costs.astype(np.float64))

    def weighings(self, faults: Ints) -> Iterator[Amounts]:
        """One under which every kind without a fault is heavy, and then its mirror image."""
        weighing = self._generous(faults)
        if weighing is None:
            least = self._exact(self._lp.least(self._limits(), faults == 0), faults)
            if least is not None:
                self._budgets[-1].stretch(self._spent(least)[-1])
            if least is None or not self._fits(least):
                raise TooMany("numbers that floating point cannot hold")
            weighing = self._generous(faults) or least
        yield weighing
        if self._ground.mirror:
            image = Amounts(weighing.amounts[self._ground.mirror], weighing.heavy)
            if (image.amounts != weighing.amounts).any() and self._fits(image):
                yield image

    def _generous(self, faults: Ints) -> Amounts | None:
        """The slack goes to the kinds that nearby rankings allow, so that one weighing serves many rankings."""
        penalties = np.where(faults == 0, HARD, (faults <= NEAR) / np.maximum(faults, 1) ** 2)
        weighing = self._exact(self._lp.within(self._limits(), penalties), faults)
        return weighing if weighing and self._fits(weighing) else None

    def _exact(self, found: Floats | None, faults: Ints) -> Amounts | None:
        if found is None or found.max() > MAX_AMOUNT:
            return None
        scale = 1
        while (errors := abs(found * scale - np.rint(found * scale))).max() > 1e-9 * scale:
            scale *= max(Fraction(errors.max()).limit_denominator(10**5).denominator, 2)
        amounts = np.rint(np.maximum(found, 0) * min(scale, MAX_SCALE)).astype(np.int64)
        heavy = int((self._ground.uses[faults == 0] @ amounts).min(initial=min(scale, MAX_SCALE)))
        return Amounts(amounts, heavy) if heavy else None

    def _limits(self) -> list[float]:
        return [float(budget.most) - offset for budget, offset in zip(self._budgets, self._offsets, strict=True)]

    def _spent(self, weighing: Amounts) -> list[Fraction]:
        sums = (self._costs @ weighing.amounts).tolist()
        return [Fraction(own, weighing.heavy) + offset for own, offset in zip(sums, self._offsets, strict=True)]

    def _fits(self, weighing: Amounts) -> bool:
        return all(spent <= budget.most for spent, budget in zip(self._spent(weighing), self._budgets, strict=True))

    def document(self, weighing: Amounts) -> dict[str, Any]:
        ground, amounts = self._ground, weighing.amounts.tolist()
        weights = pairs(enumerate(amounts[: ground.width], ground.span.first))
        prices = pairs(zip(ground.quotas, amounts[ground.width :], strict=True))
        return {"heavy": weighing.heavy, "weights": weights, "prices": prices}
