"""Whole counts for the layers of a wall, at every omega up to some limit."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from adversary.lower.patterns.runs import Layer, cell_count, on_cliques

Counts = NDArray[np.int32]


def coverage(layers: Sequence[Layer]) -> Counts:
    """By layer and maximal clique, whether the one covers the other."""
    layers = on_cliques(layers)
    covers = np.zeros((len(layers), cell_count(layers)), np.int32)
    for row, layer in zip(covers, layers, strict=True):
        for start, stop in layer:
            row[start:stop] = 1
    return covers


def rounded(layers: Sequence[Layer], shares: Sequence[float], most: int) -> Counts:
    """Row w holds counts with a load of at most w. `shares` are fractional counts with a load of 1.

    >>> rounded([((0, 1), (2, 3)), ((0, 2),), ((1, 3),)], [0.5, 0.5, 0.5], 3).sum(axis=1).tolist()
    [0, 1, 3, 4]
    """
    covers, omegas = coverage(layers), np.arange(most + 1, dtype=np.int32)
    wanted = np.outer(omegas, shares)
    counts = (wanted + 0.01).astype(np.int32)  # A share may fall just short of the fraction that it stands for.
    room = omegas[:, None] - (counts @ covers.astype(float)).astype(np.int32)
    counts[room.min(axis=1) < 0] = 0  # Such a row is made of smaller ones below.
    for turn in np.argsort(counts - wanted, axis=1, kind="stable").T:
        fits = (room >= covers[turn]).all(axis=1)
        counts[omegas, turn] += fits
        room -= covers[turn] * fits[:, None]
    return _combined(counts)


def _combined(counts: Counts) -> Counts:
    """Two walls with the same layers add up: their counts, their colors and at most their loads."""
    counts[1, -1] += not counts[1].any()
    colors = counts.sum(axis=1)
    for omega in range(2, len(counts)):
        sums = colors[1:omega] + colors[omega - 1 : 0 : -1]
        part = 1 + int(sums.argmax())
        if sums[part - 1] > colors[omega]:
            colors[omega], counts[omega] = sums[part - 1], counts[part] + counts[omega - part]
    return counts
