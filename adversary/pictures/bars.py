"""One interval as a bar. A closed end is square and black; an open end is pointed and hollow."""

from adversary.pictures.axis import POINT
from adversary.pictures.scene import INK, WHITE, Label, Outline, Point, Shape, box
from adversary.values.interval import Interval

HEIGHT = 16
TIP = 7
TEXT_SIZE = 11
TOP_FILL = "FFC266"
_FILLS = {2: "9DBBDD", 1: "DAE5F2", 0: WHITE}  # By the number of closed ends.


def bar_shapes(
    interval: Interval, reach: tuple[float, float], y: float, text: str, *, is_top: bool = False, marked: bool = False
) -> tuple[Shape, ...]:
    """The bar whose upper edge is at `y`."""
    left, right = reach
    outline = (*_end(left, y, interval.left_closed, TIP), *reversed(_end(right, y, interval.right_closed, -TIP)))
    fill = TOP_FILL if is_top else _FILLS[interval.left_closed + interval.right_closed]
    caps = [
        Outline(box(x, y, x + POINT, y + HEIGHT), fill=INK)
        for x, closed in ((left, interval.left_closed), (right - POINT, interval.right_closed))
        if closed
    ]
    stressed = is_top or marked
    label = Label(((left + right) / 2, y + 12), text, TEXT_SIZE, "middle", bold=stressed)
    return Outline(outline, fill, INK, 2.2 if stressed else 0.8), *caps, label


def _end(x: float, y: float, closed: bool, inward: float) -> tuple[Point, ...]:
    if closed:
        return (x, y), (x, y + HEIGHT)
    return (x + inward, y), (x + inward / TIP, y + HEIGHT / 2), (x + inward, y + HEIGHT)
