"""Makes a cap for a ratio r below 5, by the method of Kierstead, Smith and Trotter.

A *key* of strength s is a line with near = -1 and far = (r - s) / s. A bare block has strength 1. A chain of blocks,
each the high part of the one before and each with a key as its low part, is a stronger key. Two more lines on a key of
strength r - 2 leave no excess.
"""

from fractions import Fraction
from itertools import count
from math import ceil, floor
from typing import NamedTuple

from adversary.values.programs import Cap, CapLine
from adversary.values.version import __version__

HIGHEST = Fraction("4.99999")  # Of the ratios that a cap is made above. Each further 9 takes four times the lines.
STRIDES = [Fraction(n, 8) for n in (4, 6, 7, 8, 9, 10, 12, 16)]  # Gains in strength to try, against the last one.
ZERO, ONE = Fraction(0), Fraction(1)


class Link(NamedTuple):
    """One block of a chain. Heights are whole numbers of some small unit, and so is the excess."""

    height: int
    low: int
    high: int
    far: int
    above: int  # The height of the block before it.


def cap_above(ratio: Fraction) -> Cap | None:
    """A cap for a slightly greater ratio below 5, and for at least 3.1. None if the ratio is above `HIGHEST`.

    >>> print(cap_above(Fraction(9, 2)).ratio)
    451/100
    """
    if ratio > HIGHEST:
        return None
    ratio = max(ratio, Fraction(3))
    scale = next(10**digits for digits in count() if 10**digits * (5 - ratio) >= 10)
    return _cap(Fraction(floor(ratio * scale) + 1, scale), 1000 * scale)


def _cap(ratio: Fraction, unit: int) -> Cap:
    """The ratio and every strength are whole multiples of 1 / `unit`."""
    lines = [CapLine(-ONE, ratio - 1, 0, ZERO, 0, ZERO)]
    strength, gain, enough = ONE, ONE, ratio - 2
    while strength < enough:
        gains = {min(Fraction(ceil(gain * stride * unit), unit), enough - strength) for stride in STRIDES}
        chains = {each: chain for each in sorted(gains) if (chain := _chain(ratio, strength, strength + each, unit))}
        if not chains:
            gain /= 4
            continue
        gain, key = max(chains, key=lambda each: each / len(chains[each])), len(lines)
        for link in reversed(chains[gain]):
            _, low, high, far, above = (Fraction(value, link.height) for value in link)
            lines.append(CapLine(far - ratio * above, far, key if low else 0, low, len(lines) if high else 0, high))
        strength += gain
    key = len(lines)
    lines += [CapLine(-ratio, ONE, 0, ZERO, key, strength), CapLine(ZERO, ZERO, key, strength, key + 1, ONE)]
    return Cap(ratio, tuple(lines), {"version": __version__})


def _chain(ratio: Fraction, strength: Fraction, wanted: Fraction, unit: int) -> list[Link] | None:
    """From the top down. None if the blocks grow so long that their heights would not fit in a file."""
    r, s, goal = (int(value * unit) for value in (ratio, strength, wanted))
    links = list[Link]()
    above, height, far = unit, goal, r - goal
    while height < 10**90:
        # The socket must lie this deep. The key fills as much of that as its far side allows, and a block the rest.
        depth = max(-(-r * height // unit) - height - far, 0)
        low = min(max(s * (height - above) // unit, 0), depth)
        links.append(Link(height, low, depth - low, far, above))
        if low == depth:
            return links
        above, height, far = height, depth - low, far + height
    return None
