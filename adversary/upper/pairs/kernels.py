"""The loops over pairs of types. A pair is a row (upper, lower).

With n marks a type has 3n points: the marks, the left ends by their first mark, and the right ends by their last.
A pair's *share* is the least that it holds of its own points, less the product of its vectors, over its total weight.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary_solvers.numeric.compiling import compiled

Floats = NDArray[np.float32]
Ints = NDArray[np.int16]  # Enough for 15 marks, and for every number of types that can be checked.


class Shapes(NamedTuple):
    marks: int
    cover: Ints  # For each type, the marks that it holds, as bits.
    inner: Ints  # For each type, (bits, first mark, last mark) of each inner interval, and then rows of 0.
    holds: Floats  # For each type and point, 1 if it holds that point of any type that has it.
    is_end: Floats  # For each point.


class Weights(NamedTuple):
    points: Floats
    vectors: Floats
    totals: Floats


@compiled
def possible_pairs(shapes: Shapes) -> Ints:
    """Of two types, the order in which support asks for nothing is the lighter one, so the other is left out."""
    _, cover, inner, _, _ = shapes
    count = len(cover)
    demand = np.zeros((count, count), np.int8)  # 0: nothing, 1: support within a gap, 2: the impossible.
    for u in range(count):
        for k in range(inner.shape[1]):
            run = inner[u, k, 0]
            for v in range(count if run else 0):
                demand[u, v] = max(demand[u, v], (run & cover[v] == 0) + ((run << 1 | run >> 1 | run) & cover[v] == 0))
    pairs, found = np.empty((count * count, 2), np.int16), 0
    for u in range(count):
        for v in range(count):
            if demand[u, v] < 2 and (demand[v, u] > 0 or (demand[u, v] == 0 and u <= v)):
                pairs[found, 0], pairs[found, 1] = u, v
                found += 1
    return pairs[:found].copy()


@compiled
def weigh(shapes: Shapes, weights: Weights, pairs: Ints) -> tuple[Floats, Ints]:
    """The share of each pair, and the marks of the upper intervals that are supported from the right for it."""
    n, cover, inner, holds, is_end = shapes
    y, vectors, totals = weights
    shares, sides = np.empty(len(pairs), np.float32), np.zeros(len(pairs), np.int16)
    for i in range(len(pairs)):
        u, v = np.uint32(pairs[i, 0]), np.uint32(pairs[i, 1])
        held = np.float32(0)
        for p in range(y.shape[1]):
            mine, theirs = y[u, p], y[v, p]
            held += mine * holds[v, p] + theirs * holds[u, p] + is_end[p] * (mine if mine < theirs else theirs)
        for k in range(vectors.shape[1]):
            held -= vectors[u, k] * vectors[v, k]
        for k in range(inner.shape[1]):
            run = inner[u, k, 0]
            if run == 0:
                break
            if run & cover[v] == 0:
                left, right = n + inner[u, k, 1], 2 * n + inner[u, k, 2]
                from_left = y[u, left] + max(y[u, left + n - 1], y[v, left + n - 1])
                from_right = y[u, right] + max(y[u, right - n + 1], y[v, right - n + 1])
                if run >> 1 & cover[v] == 0 or (run << 1 & cover[v] != 0 and from_right < from_left):
                    held += from_right
                    sides[i] |= run
                else:
                    held += from_left
        shares[i] = held / (totals[u] + totals[v])
    return shares, sides


@compiled
def gradient(shapes: Shapes, weights: Weights, pairs: Ints, shares: Floats, sides: Ints, pulls: Floats) -> Weights:
    """Of the sum of the pairs' shares, each times its pull."""
    n, cover, inner, holds, is_end = shapes
    y, vectors, totals = weights
    dy, dvectors, dtotals = np.zeros_like(y), np.zeros_like(vectors), np.zeros_like(totals)
    for i in range(len(pairs)):
        if pulls[i] < 1e-6:
            continue
        u, v = np.uint32(pairs[i, 0]), np.uint32(pairs[i, 1])
        pull = pulls[i] / (totals[u] + totals[v])
        dtotals[u] -= pull * shares[i]
        dtotals[v] -= pull * shares[i]
        for p in range(y.shape[1]):
            dy[u, p] += pull * (holds[v, p] + is_end[p] * np.float32(y[u, p] < y[v, p]))
        for p in range(y.shape[1]):
            dy[v, p] += pull * (holds[u, p] + is_end[p] * np.float32(y[u, p] >= y[v, p]))
        for k in range(vectors.shape[1]):
            dvectors[u, k] -= pull * vectors[v, k]
            dvectors[v, k] -= pull * vectors[u, k]
        for k in range(inner.shape[1]):
            run = inner[u, k, 0]
            if run != 0 and run & cover[v] == 0:
                end = 2 * n + inner[u, k, 2] if run & sides[i] else n + inner[u, k, 1]
                facing = end - n + 1 if run & sides[i] else end + n - 1
                dy[u, end] += pull
                dy[v if y[u, facing] < y[v, facing] else u, facing] += pull
    return Weights(dy, dvectors, dtotals)


@compiled
def keep_lightest(kept: Floats, names: NDArray[np.int64], pairs: Ints, shares: Floats, first_name: int) -> None:
    """Each type keeps the least shares of its pairs in descending order, and the numbers of those pairs."""
    for i in range(len(pairs)):
        for side in range(2):
            t, k = pairs[i, side], 0
            if shares[i] < kept[t, 0]:
                while k + 1 < kept.shape[1] and shares[i] < kept[t, k + 1]:
                    kept[t, k], names[t, k] = kept[t, k + 1], names[t, k + 1]
                    k += 1
                kept[t, k], names[t, k] = shares[i], first_name + i
