"""How long an attempt may take, and when a question is split."""

from collections.abc import Container
from dataclasses import dataclass, replace
from math import inf
from pathlib import Path

from adversary.campaigns.pieces import parts_within
from adversary.campaigns.plan import Entry, Plan
from adversary.campaigns.results import WHOLE, Division, Result
from adversary.campaigns.standing import ProofStanding, SearchStanding, Standing
from adversary.campaigns.tasks import Assembly, Growth, Search, Task
from adversary.core.verdict import Reason
from adversary.searches.parts import can_split

GROWTH = 4  # Of the time limit, from round to round.
LONG_ATTEMPT = 512.0  # Seconds. What takes longer is split, so that a later run can resume it.
LONG_BRANCH = 32.0  # Stopping a branch wastes nothing, so it need never run longer.


@dataclass(frozen=True)
class Rounds:
    plan: Plan
    directory: Path

    def next_task(self, entry: Entry, standing: Standing, running: Container[str]) -> Task | None:
        """None if every open piece is running, or the question has used its time limit."""
        pieces, topic = standing.pieces, standing.topic
        if isinstance(standing, ProofStanding) and not pieces.open:
            trees = {piece: result.division.tree for piece, result in pieces.settled.items() if result.division}
            limits = replace(entry.limits, seconds=inf)
            assembly = Assembly(topic, 0, WHOLE, limits, standing.topic.statement, trees, self.directory)
            return None if WHOLE in running else assembly
        piece = next((piece for piece in pieces.open if piece not in running), None)
        if piece is None or not (seconds := self._seconds(entry, standing, piece)):
            return None
        limits = replace(entry.limits, seconds=seconds)
        if isinstance(standing, ProofStanding):
            return Growth(topic, 0, piece, limits, standing.topic.statement)
        assert entry.question
        question = replace(entry.question, colors=standing.target) if standing.colors > 1 else entry.question
        return Search(topic, standing.target, piece, limits, question)

    def _seconds(self, entry: Entry, standing: Standing, piece: str) -> float:
        pieces, longest = standing.pieces, self._at_most(LONG_ATTEMPT)
        too_short, allowed = pieces.too_short[piece], entry.limits.seconds
        if pieces.settled:
            allowed -= pieces.seconds + pieces.settled[WHOLE].seconds
        if allowed <= too_short:
            return 0
        inherited = pieces.open[piece]
        if isinstance(standing, ProofStanding):
            grown = max(GROWTH * too_short, min(GROWTH * inherited, self._at_most(LONG_BRANCH)))
        elif piece == WHOLE:
            grown = GROWTH * too_short
        else:
            # Halving alone might never do: each part must still build the whole formula.
            last = max(too_short, inherited)
            grown = min(GROWTH * last, max(longest, min(2 * last, self.plan.budget / 2)))
        retry = min(GROWTH * pieces.failed_within[piece], longest)  # A slow plug-in can look like one that hangs.
        return min(max(self.plan.first_round, grown, retry), allowed)

    def _at_most(self, seconds: float) -> float:
        """Even a short run should finish some pieces."""
        return max(self.plan.first_round, min(seconds, self.plan.budget / GROWTH))

    def divided(self, entry: Entry, standing: Standing, result: Result, idle_cores: int) -> Result:
        """Splits what ran out of time, if cores would idle or a kill would cost much.

        Otherwise it just gets more time: together, the parts are more work than the whole.
        """
        timed_out = result.stop and result.stop.reason is Reason.TIME
        if not (timed_out and entry.question and isinstance(standing, SearchStanding)):
            return result
        is_wanted = idle_cores or result.limit >= self._at_most(LONG_ATTEMPT)
        has_time = result.limit < entry.limits.seconds
        has_target = (entry.question.colors or result.target > 2) and result.target not in standing.indivisible
        if is_wanted and has_time and has_target and can_split(replace(entry.question, colors=result.target)):
            return replace(result, division=Division(parts_within(result.piece, 1 + idle_cores)))
        return result
