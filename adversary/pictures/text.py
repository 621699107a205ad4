"""The wall in plain text, for the terminal."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from adversary.algorithms.replaying import replay
from adversary.algorithms.specs import AlgorithmLike
from adversary.values.instance import Instance, Intervals
from adversary.values.interval import Interval
from adversary.values.witness import Witness

MAX_LINES = 40
WIDEST_STEP = 8

Columns = dict[Fraction, tuple[int, int]]  # What stops at a point stops before the first; what starts takes the second.


def example_text(example: object, algorithm: AlgorithmLike | None = None) -> str:
    """A witness as its wall, and whatever lists no intervals as its sentence."""
    return wall_text(example, algorithm=algorithm) if isinstance(example, Witness) else str(example)


def wall_text(instance: Intervals, width: int = 100, algorithm: AlgorithmLike | None = None) -> str:
    """One line per color, highest first. An endpoint has one column for what stops there and one for what starts.

    >>> print(wall_text(["(0,1)", "(1,2)", "[1,2]", "[0,1]"]))
    3  [------]
    2          [------]
    1  (------)(------)

    Brackets that stand side by side or corner to corner are at the same point. A single point is `[]`.
    A wall that is too wide to draw is listed instead, and the middle of a tall one is left out. The colors are as in
    `draw`; the witness of a plug-in that is not passed is listed in its order of arrival.
    """
    intervals = Instance(instance)
    report = replay(instance if isinstance(instance, Witness) else Witness(intervals), algorithm)
    if not report.is_replayed:
        return _listed(intervals, width)
    layers: dict[int, list[Interval]] = defaultdict(list)
    for interval, color in zip(intervals, report.coloring, strict=True):
        layers[color].append(interval)
    if not layers:
        return "(no intervals)"
    layers = {color: sorted(layer, key=lambda i: (i.left, i.right)) for color, layer in layers.items()}
    colors = sorted(layers, reverse=True)
    hidden = colors[MAX_LINES // 2 : 1 - MAX_LINES // 2] if len(colors) > MAX_LINES else []
    shown = colors[: MAX_LINES // 2] + colors[1 - MAX_LINES // 2 :] if hidden else colors
    digits = len(str(colors[0]))
    room = width - digits - 2
    columns = _columns([interval for color in shown for interval in layers[color]], room)
    lines = [
        f"{color:>{digits}}  {_drawn(layers[color], columns) if columns else _listed(layers[color], room)}"
        for color in shown
    ]
    if hidden:
        lines.insert(MAX_LINES // 2, f"{'':>{digits}}  ... colors {hidden[0]} to {hidden[-1]} not shown")
    return "\n".join(lines)


def _columns(intervals: Sequence[Interval], room: int) -> Columns | None:
    """To scale if that fits, else evenly spaced, else None."""
    points = sorted({end for interval in intervals for end in (interval.left, interval.right)})
    if len(points) > room:
        return None
    # A single point needs a pair of columns of its own, between what stops and what starts there.
    singles = {interval.left for interval in intervals if interval.left == interval.right}
    grid = Instance(intervals).grid
    to_scale = [int((point - points[0]) * grid) for point in points]
    for places in (to_scale, list(range(len(points)))):
        step = min(max(WIDEST_STEP // grid, 3), (room - 2 * len(singles)) // max(places[-1], 1))
        if step >= 2:
            stops = [p * step + 2 * sum(s < x for s in singles) for x, p in zip(points, places, strict=True)]
            return {x: (stop, stop + 2 * (x in singles)) for x, stop in zip(points, stops, strict=True)}
    return None


def _drawn(layer: Sequence[Interval], columns: Columns) -> str:
    line = ""
    for interval in layer:
        start, stop = columns[interval.left][1], columns[interval.right][0]
        if interval.left == interval.right:
            line = line.ljust(stop) + "[]"
        else:
            line = line.ljust(start) + "(["[interval.left_closed]
            line = line.ljust(stop - 1, "-") + ")]"[interval.right_closed]
    return line


def _listed(layer: Sequence[Interval], room: int) -> str:
    words = [str(interval) for interval in layer[:room]]
    if len(" ".join(words)) <= room:
        return " ".join(words)
    while words and len(" ".join(words)) + len(f" ... {len(layer)} in all") > room:
        words.pop()
    return " ".join([*words, f"... {len(layer)} in all"])
