"""From weights in floating point to a proof in whole numbers."""

from fractions import Fraction
from math import ceil
from typing import Any

import numpy as np

from adversary.upper.pairs.descent import Descent
from adversary.upper.pairs.kernels import Weights
from adversary.upper.pairs.marks import Marking

MARGIN = 1e-5  # Of a share: well above the error of summing a few dozen floats.
UNIT = 100  # Every weight is a multiple of this, which gives the vectors about as many digits as the weights.


def suffices(share: float, ratio: Fraction) -> bool:
    return (share - MARGIN) * ratio >= 1


def in_hundredths(share: float) -> Fraction:
    """The least ratio that the share proves with room for rounding."""
    return Fraction(ceil(100 / (share - 10 * MARGIN)), 100)


def rounded(descent: Descent, weights: Weights, ratio: Fraction) -> Weights | None:
    """With the fewest digits that still prove the ratio, as they are all that a file cannot compress."""
    # Turning all vectors alike changes no product. On their principal axes, most entries are small.
    vectors = weights.vectors @ np.linalg.svd(weights.vectors, full_matrices=False).Vh.T
    for units in 100 * 2 ** np.arange(12):  # In the lightest type.
        scale = float(units * UNIT / weights.totals.min())
        points = np.rint(weights.points * (scale / UNIT)) * UNIT
        whole = Weights(points, np.rint(vectors * scale**0.5), points.sum(axis=1))
        if suffices(descent.scan(whole)[0], ratio):
            return whole
    return None


def proof(layout: Marking, whole: Weights) -> dict[str, Any]:
    n, rows = len(layout.marks), {}
    for runs, points, vector in zip(layout.types, whole.points, whole.vectors, strict=True):
        signs = ["."] * n
        for run in runs:
            signs[run.start : run.stop] = "[".ljust(len(run), "=")
        ends = [point for run in runs for point in (n + run[0], 2 * n + run[-1])]
        words = [*map(int, points[[*range(n), *ends]]), "|", *map(int, vector)]
        rows["".join(signs)] = " ".join(map(str, words))
    return {"marks": [str(mark) for mark in layout.marks], "types": rows}
