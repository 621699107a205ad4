"""The pieces of a divided question. A piece is named by its halvings: "10" is the first half of the second half."""

from collections import defaultdict

from adversary.campaigns.store.result import WHOLE, Result
from adversary.values.verdict import Reason


def parts_within(piece: str, at_least: int) -> tuple[str, ...]:
    """Halves the piece until there are enough parts.

    >>> parts_within("1", 3)
    ('100', '101', '110', '111')
    """
    bits = max(1, (at_least - 1).bit_length())
    return tuple(f"{piece}{number:0{bits}b}" for number in range(2**bits))


class Pieces:
    """Follows divisions down from the whole. A piece whose result is lost is open again, whatever lies below it."""

    def __init__(self) -> None:
        self.open: dict[str, float] = {WHOLE: 0}  # With the time limit under which each one's parent was divided.
        self.settled: dict[str, Result] = {}
        self.too_short: defaultdict[str, float] = defaultdict(float)  # The longest limit that each ran into.
        self.seconds = 0.0  # Spent on pieces smaller than the whole.
        self.is_indivisible = False
        self._waiting: dict[str, Result] = {}  # Settled, but not yet known to be part of the whole.

    def absorb(self, result: Result) -> None:
        piece, reason = result.attempt.piece, result.stop and result.stop.reason
        if piece != WHOLE:
            self.seconds += result.attempt.seconds
        if reason is Reason.TIME:
            self.too_short[piece] = max(self.too_short[piece], result.attempt.limit)
        if piece != WHOLE and reason in (Reason.SCOPE, Reason.GAVE_UP):  # The parts will never all be empty.
            self.open, self.settled, self.is_indivisible = {WHOLE: 0}, {}, True
        if result.division is not None and not self.is_indivisible:
            self._waiting.setdefault(piece, result)
            self._descend(piece)

    def _descend(self, piece: str) -> None:
        if piece in self.open and (result := self._waiting.pop(piece, None)):
            del self.open[piece]
            self.settled[piece] = result
            self.open |= dict.fromkeys(result.division or (), result.attempt.limit)
            for part in result.division or ():
                self._descend(part)
