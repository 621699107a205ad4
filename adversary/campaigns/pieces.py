"""The pieces of a divided question: parts of a formula, or branches of a proof."""

from collections import defaultdict

from adversary.campaigns.results import WHOLE, Result
from adversary.core.verdict import Reason
from adversary.searches.parts import Part


def part_of(piece: str) -> Part:
    return Part(tuple(bit == "1" for bit in piece))


def parts_within(piece: str, at_least: int) -> tuple[str, ...]:
    """Halves the piece until there are enough parts.

    >>> parts_within("1", 3)
    ('100', '101', '110', '111')
    """
    parts = list(part_of(piece).halves())
    while len(parts) < at_least:
        parts = [half for part in parts for half in part.halves()]
    return tuple("".join("01"[bit] for bit in part.bits) for part in parts)


class Pieces:
    """Follows divisions down from the whole. A piece whose result is lost is open again, whatever lies below it."""

    def __init__(self) -> None:
        self.open: dict[str, float] = {WHOLE: 0}  # With the time limit under which each one's parent was divided.
        self.settled: dict[str, Result] = {}
        self.too_short: defaultdict[str, float] = defaultdict(float)  # The longest limit that each ran into.
        self.failed_within: defaultdict[str, float] = defaultdict(float)  # The limit of each one's last failure.
        self.seconds = 0.0  # Spent on pieces smaller than the whole.
        self._waiting: dict[str, Result] = {}  # Settled, but not yet known to be part of the whole.

    def absorb(self, result: Result) -> None:
        if result.piece != WHOLE:
            self.seconds += result.seconds
        if result.stop and result.stop.reason is Reason.TIME:
            self.too_short[result.piece] = max(self.too_short[result.piece], result.limit)
        if result.failure:
            self.failed_within[result.piece] = result.limit
        if result.division:
            self._waiting.setdefault(result.piece, result)
            self._descend(result.piece)

    def _descend(self, start: str) -> None:
        stack = [start]
        while stack:
            piece = stack.pop()
            if piece in self.open and (result := self._waiting.pop(piece, None)) and result.division:
                del self.open[piece]
                self.settled[piece] = result
                self.open |= dict.fromkeys(result.division.open, result.limit)
                stack += result.division.open

    def reunite(self) -> None:
        """Gives up on the parts: only the whole can be asked."""
        self.open, self.settled, self._waiting = {WHOLE: 0}, {}, {}
