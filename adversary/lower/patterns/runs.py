"""A wall as its distinct layers, each a tuple of runs of cells, and how often each is repeated."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import groupby

from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.verifier.replay import first_fit, integer_ranges

Run = tuple[int, int]  # It covers the cells in range(start, stop).
Layer = tuple[Run, ...]


def layers_of(instance: Instance) -> tuple[list[tuple[Interval, ...]], list[int]]:
    """The layers of FirstFit's coloring, lowest first, and their counts."""
    colors = first_fit(instance)
    layers: list[list[Interval]] = [[] for _ in range(max(colors, default=0))]
    for interval, color in zip(instance, colors, strict=True):
        layers[color - 1].append(interval)
    ordered = (tuple(sorted(layer, key=lambda i: (i.left, not i.left_closed))) for layer in layers)
    groups = [(layer, len(list(copies))) for layer, copies in groupby(ordered)]
    return [layer for layer, _ in groups], [count for _, count in groups]


def as_runs(layers: Sequence[Sequence[Interval]]) -> list[Layer]:
    """With one cell for each maximal clique."""
    ranges = zip(*integer_ranges([interval for layer in layers for interval in layer]), strict=True)
    runs = ((start, end + 1) for start, end in ranges)
    return on_cliques([tuple(next(runs) for _ in layer) for layer in layers])


def on_cliques(layers: Sequence[Layer]) -> list[Layer]:
    """The same wall on the fewest cells.

    >>> on_cliques([((0, 3), (5, 9)), ((2, 7),)])
    [((0, 1), (1, 2)), ((0, 2),)]
    """
    starts, stops = ({run[side] for layer in layers for run in layer} for side in (0, 1))
    moved, cells, is_growing = {}, 0, False
    for edge in sorted(starts | stops):
        if is_growing and edge in stops:
            cells, is_growing = cells + 1, False
        moved[edge] = cells
        is_growing |= edge in starts
    return [tuple((moved[start], moved[stop]) for start, stop in layer) for layer in layers]


def cell_count(layers: Sequence[Layer]) -> int:
    return max((layer[-1][1] for layer in layers), default=0)


def pruned(layers: Sequence[Layer]) -> list[Layer]:
    """Without the runs that no higher run needs.

    >>> pruned([((0, 1), (1, 2), (3, 4)), ((0, 2),)])
    [((1, 2),), ((0, 2),)]
    """
    higher: set[int] = set()
    kept = []
    for layer in reversed(layers):
        needed = {run: (1 << run[1]) - (1 << run[0]) for run in layer}
        for run in layer:
            others = sum(needed.values()) - needed[run]
            if others and all(others & cells for cells in higher):
                del needed[run]
        higher.update(needed.values())
        kept.append(tuple(needed))
    return kept[::-1]


def stacked(layers: Sequence[Layer], counts: Sequence[int], interval: Callable[[Run], Interval]) -> Instance:
    placed = cache(interval)
    return Instance(i for layer, count in zip(layers, counts, strict=True) for i in [*map(placed, layer)] * count)
