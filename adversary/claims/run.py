"""What all claims about one instance share: FirstFit's colors, omega, and who meets whom."""

from bisect import bisect_left, bisect_right

from adversary.values.errors import BadInput, excerpt
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance, Intervals
from adversary.verifier.layers import color_by_layers
from adversary.verifier.replay import greatest_load, integer_ranges


class Run:
    """FirstFit's run on open and closed unit intervals. An interval is known by its arrival, counted from 0.

    >>> run = Run(["[0,1]", "(1,2)", "[1,2]"])
    >>> run.colors, run.omega, run.top, run.neighbors(2)
    ([1, 1, 2], 2, 2, (0, 1))
    """

    def __init__(self, intervals: Intervals) -> None:
        self.instance = Instance(intervals)
        _require_unit(self.instance)
        self.starts, self.ends = integer_ranges(self.instance)
        self.colors = color_by_layers(self.starts, self.ends)
        self.omega = greatest_load(self.starts, self.ends)
        self.top = self.colors.index(max(self.colors))
        self.integral = all(interval.left.denominator == 1 for interval in self.instance)
        self.left_to_right = sorted(range(len(self.instance)), key=self.starts.__getitem__)
        self._longest = max(end - start for start, end in zip(self.starts, self.ends, strict=True))
        self._neighbors: dict[int, tuple[int, ...]] = {}

    def neighbors(self, arrival: int) -> tuple[int, ...]:
        """The other intervals that meet this one, in arrival order."""
        if arrival not in self._neighbors:
            start, end = self.starts[arrival], self.ends[arrival]
            first = bisect_left(self.left_to_right, start - self._longest, key=self.starts.__getitem__)
            last = bisect_right(self.left_to_right, end, key=self.starts.__getitem__)
            near = sorted(self.left_to_right[first:last])
            self._neighbors[arrival] = tuple(j for j in near if j != arrival and self.ends[j] >= start)
        return self._neighbors[arrival]

    def arrival_named(self, focus: object) -> int:
        if focus == "top":
            return self.top
        if type(focus) is not int or not 0 <= focus < len(self.instance):
            raise BadInput(f"focus must be top or an index below {len(self.instance)}, not {excerpt(focus)}")
        return focus

    def describe(self, arrival: int) -> str:
        return f"#{arrival + 1} {self.instance[arrival]}"


def _require_unit(instance: Instance) -> None:
    if not instance:
        raise BadInput("the instance is empty, and every claim is about an interval")
    for arrival, interval in enumerate(instance):
        if not FAMILIES["mixed"].admits(interval):
            fault = "is half open" if interval.length == 1 else f"has length {interval.length}"
            raise BadInput(f"the claims are about open or closed unit intervals, but #{arrival + 1} {interval} {fault}")
