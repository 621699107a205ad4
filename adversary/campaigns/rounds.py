"""How long an attempt may take, and the pieces of a question that is split.

A piece is named by its halvings: "10" is the first half of the second half.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

from adversary.campaigns.result import WHOLE, Result
from adversary.question import Question
from adversary.values.limits import Limits
from adversary.values.verdict import Reason

GROWTH = 4  # Of the time limit, from round to round.
LONG_ATTEMPT = 512.0  # Seconds. What takes longer is split, so that a later run can resume it.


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

    def can_split(self, question: Question, target: int) -> bool:
        from adversary.upper.parts import can_split  # A status needs no model.

        is_worth_it = not self.is_indivisible and bool(question.colors or target > 2)
        return is_worth_it and can_split(replace(question, colors=target))

    def _descend(self, piece: str) -> None:
        if piece in self.open and (result := self._waiting.pop(piece, None)):
            del self.open[piece]
            self.settled[piece] = result
            self.open |= dict.fromkeys(result.division or (), result.attempt.limit)
            for part in result.division or ():
                self._descend(part)


@dataclass(frozen=True)
class Rounds:
    budget: float
    first_round: float

    @property
    def _longest(self) -> float:
        """Even a short run should finish some pieces."""
        return max(self.first_round, min(LONG_ATTEMPT, self.budget / GROWTH))

    def seconds(self, pieces: Pieces, limits: Limits, piece: str, is_alone: bool = False) -> float:
        """For the next attempt at the piece. Zero if the question has used its time limit."""
        too_short, allowed = pieces.too_short[piece], limits.seconds
        if pieces.settled:
            allowed -= pieces.seconds + pieces.settled[WHOLE].attempt.seconds
        if piece == WHOLE:
            grown = GROWTH * too_short
        else:
            # Halving alone might never do: each part must still build the whole formula.
            last = max(too_short, pieces.open[piece])
            grown = min(GROWTH * last, max(self._longest, min(2 * last, self.budget / 2)))
        # Short rounds let others have their turn. With nobody waiting, they would only repeat work.
        least = self._longest if is_alone else self.first_round
        return min(max(least, grown), allowed) if allowed > too_short else 0

    def divided(self, pieces: Pieces, limits: Limits, result: Result, idle_cores: int) -> Result:
        """Splits what ran out of time, if cores would idle or a kill would cost much.

        Otherwise it just gets more time: together, the parts are more work than the whole.
        """
        attempt, timed_out = result.attempt, result.stop and result.stop.reason is Reason.TIME
        is_wanted = timed_out and (idle_cores or attempt.limit >= self._longest) and attempt.limit < limits.seconds
        if is_wanted and pieces.can_split(result.question, attempt.target):
            return replace(result, division=parts_within(attempt.piece, 1 + idle_cores))
        return result
