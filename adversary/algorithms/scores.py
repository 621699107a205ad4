"""What a local search can tell from a coloring, whatever the algorithm and however it numbers its colors."""

from collections import Counter
from collections.abc import Sequence


def spread(coloring: Sequence[int]) -> int:
    """The sum of the colors, once they are numbered from 1 by how often they are used. It grows before their count.

    >>> spread([10, 30, 10, 20, 30, 10])
    10
    """
    return sum(rank * uses for rank, uses in enumerate(sorted(Counter(coloring).values(), reverse=True), 1))


def effort_to_color(size: int) -> float:
    """Roughly the seconds that an algorithm in plain Python takes, if it looks at all earlier arrivals."""
    return 1e-4 + 2e-5 * size + 3e-7 * size * min(size, 500)
