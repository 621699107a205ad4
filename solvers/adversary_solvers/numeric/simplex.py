"""A dense revised simplex for tiny packing LPs whose columns are generated: maximize c.x with Ax <= b, x >= 0.

A library's cost per call would be many times that of the solve, so this is compiled into its caller.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary_solvers.numeric.compiling import compiled as compiled

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


class Basis(NamedTuple):
    inverse: Floats  # Transposed, so that every inner loop runs along a row.
    amounts: Floats
    prices: Floats
    direction: Floats


@compiled
def slack_basis(bounds: Floats) -> Basis:
    rows = len(bounds)
    basis = Basis(np.zeros((rows, rows)), np.zeros(rows), np.zeros(rows), np.zeros(rows))
    for row in range(rows):
        basis.inverse[row, row] = 1.0
        basis.amounts[row] = bounds[row] + 1e-7 * (1.0 + (row * 0.6180339887) % 1.0)  # Uneven, against cycling.
    return basis


@compiled
def enter(basis: Basis, ones: Ints, count: int, profit: float) -> int:
    """Brings in the column with a 1 in the first `count` rows of `ones`. Returns the place that it takes."""
    inverse, amounts, prices, direction = basis
    rows = len(amounts)
    for place in range(rows):
        direction[place] = 0.0
    for one in range(count):
        row = ones[one]
        profit -= prices[row]
        for place in range(rows):
            direction[place] += inverse[row, place]
    leaving = -1
    for place in range(rows):
        if direction[place] > 1e-7 and (
            leaving < 0 or amounts[place] * direction[leaving] < amounts[leaving] * direction[place]
        ):
            leaving = place
    pivot = direction[leaving]
    direction[leaving] -= 1.0
    step = amounts[leaving] / pivot
    for place in range(rows):
        amounts[place] -= step * direction[place]
    for row in range(rows):
        step = inverse[row, leaving] / pivot
        if abs(step) > 1e-13:
            prices[row] += profit * step
            for place in range(rows):
                inverse[row, place] -= step * direction[place]
    return leaving
