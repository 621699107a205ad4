"""The algorithm of Chybowska-Sokół et al. (arXiv 1802.09503) for closed intervals with lengths in [1, sigma]."""

from collections import Counter
from fractions import Fraction
from math import ceil, floor, isqrt

from adversary.algorithms.online import Palette
from adversary.values.interval import Interval

ASSUMED_OMEGA = 100  # The default b must not depend on the instance, or later arrivals would change earlier colors.


class ShortIntervals:
    """Starts fall into small blocks of width 1/b, and each deals its intervals in turn to the b large blocks over it.

    Large blocks a whole period apart are too far from each other for their intervals to meet, so they share colors.
    """

    def __init__(self, sigma: Fraction, b: int) -> None:
        self._b, self._period = b, _period(sigma, b)
        self._in_small: Counter[int] = Counter()
        self._in_large: Counter[int] = Counter()
        self._palette = Palette()

    def color(self, interval: Interval) -> int:
        small = floor(self._b * interval.left)
        large = small - (small - self._in_small[small]) % self._b
        self._in_small[small] += 1
        self._in_large[large] += 1
        return self._palette.number((large % self._period, self._in_large[large]))


def guarantee(sigma: Fraction, b: int, omega: int) -> Fraction:
    """The most colors that it can use."""
    return _period(sigma, b) * (Fraction(omega, b) + b - 1)


def best_b(sigma: Fraction, omega: int) -> int:
    """The least b with the lowest guarantee.

    >>> best_b(Fraction(3, 2), 4), best_b(Fraction(3, 2), 100), best_b(Fraction(2), 100)
    (1, 2, 1)
    """
    # Beyond sqrt(omega), the additive term alone costs more than the rounding at b = 1 can.
    return min(range(1, isqrt(omega) + 2), key=lambda b: guarantee(sigma, b, omega))


def _period(sigma: Fraction, b: int) -> int:
    return ceil(b * (1 + sigma))
