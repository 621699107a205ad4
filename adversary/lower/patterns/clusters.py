"""Lays a wall of runs on the line, with every length between 1 and sigma.

Cell c lies between the marks 2c and 2c+2, and all its runs hold its mark 2c+1. Marks sit in tight clusters at whole
numbers. A run fits if its outer marks are at least q clusters apart and its inner marks at most p. With q clusters to
the unit, its length can then be set between 1 and a little more than p/q.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import count
from math import ceil

from adversary.lower.patterns.runs import Layer, Run, cell_count
from adversary.values.interval import Ends, Interval

FINEST = 12  # The greatest q.
WIDE = 500  # Cells.


def widest(sigma: Fraction, q: int) -> int:
    """The greatest p with p/q below sigma."""
    return ceil(sigma * q) - 1


def find_marks(layers: Sequence[Layer], q: int, p: int, wishes: Sequence[int] = ()) -> list[int] | None:
    """The greatest marks that pass no wish and fit every run, if there are any. They are shortest paths."""
    import networkx as nx  # Slow to import.

    wishes = wishes or [0] * (2 * cell_count(layers) + 1)
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_weighted_edges_from((-1, mark, wishes[mark]) for mark in reversed(range(len(wishes))))
    graph.add_weighted_edges_from((mark, mark - 1, 0) for mark in range(1, len(wishes)))
    for start, stop in {run for layer in layers for run in layer}:
        graph.add_weighted_edges_from([(2 * stop, 2 * start, -q), (2 * start + 1, 2 * stop - 1, p)])
    try:
        distances = nx.single_source_bellman_ford_path_length(graph, -1)
    except nx.NetworkXUnbounded:
        return None
    return [int(distances[mark]) for mark in range(len(wishes))]


def least_stretch(layers: Sequence[Layer]) -> Fraction:
    """The least p/q with marks, for the finest q. The wall fits every sigma above it.

    For a wide wall the search would be slow, and each cell simply gets a cluster of its own.
    """
    longest = max(stop - start for layer in layers for start, stop in layer)
    if cell_count(layers) > WIDE:
        return Fraction(max(longest - 1, 1))
    options = range(FINEST, FINEST * longest + 1)
    least = bisect_left(options, True, key=lambda p: find_marks(layers, FINEST, p) is not None)
    return Fraction(options[least], FINEST)


def laying(marks: Sequence[int], q: int, sigma: Fraction, ends: Ends) -> Callable[[Run], Interval]:
    """Gives each run that fits an interval, so that these meet just as the runs do."""
    # Each mark lies two steps after the last, on top of the pitch of its cluster.
    room = sigma * q - widest(sigma, q)
    pitch = next(10**digits for digits in count() if 10**digits * room > 2 * len(marks))
    steps = [(cluster - marks[0]) * pitch + 2 * mark for mark, cluster in enumerate(marks)]
    unit = q * pitch

    def interval(run: Run) -> Interval:
        start, stop = run
        left = max(min(steps[2 * start + 1], steps[2 * stop - 1] + 1 - unit), steps[2 * start])
        return Interval(Fraction(left, unit), Fraction(max(steps[2 * stop - 1] + 1, left + unit), unit), *ends)

    return interval
