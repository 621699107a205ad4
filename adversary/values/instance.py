"""Intervals in arrival order."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from math import lcm
from pkgutil import resolve_name

from adversary.values.errors import BadInput, CheckFailed, excerpt
from adversary.values.interval import Interval

Intervals = Iterable[Interval | str]


class Instance(tuple[Interval, ...]):
    """A tuple of intervals in arrival order. Repeats count.

    >>> Instance(["[0,1]", "(1/2,3/2)"]).grid
    2
    """

    __slots__ = ()

    def __new__(cls, intervals: Intervals = ()) -> "Instance":
        if isinstance(intervals, cls):
            return intervals
        if hasattr(intervals, "witness"):
            raise BadInput(f"expected intervals, not a {type(intervals).__name__}; pass its .witness")
        if isinstance(intervals, str) or not isinstance(intervals, Iterable):
            raise BadInput(f"expected a list of intervals, not {excerpt(intervals)}; adversary.read reads a file")
        return super().__new__(cls, (each if type(each) is Interval else _as_interval(each) for each in intervals))

    @property
    def grid(self) -> int:
        """The coarsest grid that holds every endpoint."""
        return lcm(*{end.denominator for interval in self for end in (interval.left, interval.right)})

    @property
    def span(self) -> Fraction:
        return max((i.right for i in self.originals), default=Fraction(0)) - self.start

    @property
    def start(self) -> Fraction:
        return min((i.left for i in self.originals), default=Fraction(0))

    @property
    def originals(self) -> Iterable[Interval]:
        """Each object once. A wall repeats a few, and to hash their fractions would take longer than it saves."""
        return dict(zip(map(id, self), self, strict=True)).values()

    def mapped(self, move: Callable[[Interval], Interval]) -> "Instance":
        moved = {id(interval): move(interval) for interval in self.originals}
        return Instance(map(moved.__getitem__, map(id, self)))

    def shifted(self, distance: Fraction | int) -> "Instance":
        return self.mapped(lambda interval: interval.shifted(distance))

    def repeated(self, times: int) -> "Instance":
        """The copies of an interval arrive in a row. That multiplies both omega and FirstFit's colors."""
        return Instance(interval for interval in self for _ in range(times))

    def mirrored(self) -> "Instance":
        return self.mapped(Interval.mirrored)

    def at_origin(self) -> "Instance":
        """Shifted so that the leftmost endpoint is 0."""
        return self.shifted(-self.start)

    def __str__(self) -> str:
        return " ".join(map(str, self))

    def __repr__(self) -> str:
        return f"Instance({[str(interval) for interval in self]})"

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)


def notebook_svg(intervals: Intervals) -> str | None:
    """A notebook shows the wall. With nothing to draw, or too much, it shows the text."""
    try:
        return str(resolve_name("adversary.pictures.svg:wall_svg")(intervals))  # By name, as pictures build on values.
    except (BadInput, CheckFailed):
        return None


def _as_interval(value: object) -> Interval:
    if isinstance(value, Interval):
        return value
    if isinstance(value, str):
        return Interval.parse(value)
    raise BadInput(f"{excerpt(value)} is not an interval; give an Interval or a string such as '[0,1]'")
