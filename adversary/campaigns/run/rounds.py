"""How long an attempt may take, and when a question is split."""

from dataclasses import dataclass, replace

from adversary.campaigns.kinds.pieces import parts_within
from adversary.campaigns.kinds.record import Record
from adversary.campaigns.store.result import WHOLE, Result
from adversary.values.limits import Limits
from adversary.values.verdict import Reason

GROWTH = 4  # Of the time limit, from round to round.
LONG_ATTEMPT = 512.0  # Seconds. What takes longer is split, so that a later run can resume it.


@dataclass(frozen=True)
class Rounds:
    budget: float
    first_round: float

    @property
    def _longest(self) -> float:
        """Even a short run should finish some pieces."""
        return max(self.first_round, min(LONG_ATTEMPT, self.budget / GROWTH))

    def seconds(self, record: Record, limits: Limits, piece: str, is_alone: bool = False) -> float:
        """For the next attempt at the piece. Zero if the question has used its time limit."""
        pieces = record.pieces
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

    def divided(self, record: Record, limits: Limits, result: Result, idle_cores: int) -> Result:
        """Splits what ran out of time, if cores would idle or a kill would cost much.

        Otherwise it just gets more time: together, the parts are more work than the whole.
        """
        attempt, timed_out = result.attempt, result.stop and result.stop.reason is Reason.TIME
        is_wanted = idle_cores or attempt.limit >= self._longest
        if timed_out and is_wanted and attempt.limit < limits.seconds and record.can_split(attempt.target):
            return replace(result, division=parts_within(attempt.piece, 1 + idle_cores))
        return result
