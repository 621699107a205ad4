"""The best that is known of a question, from below and from above."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from adversary.question import Question
from adversary.solving.gate import checked
from adversary.upper.known import from_table
from adversary.values.errors import InternalError, PluginError
from adversary.values.numbers import counted
from adversary.values.scope import Scope
from adversary.values.statement import Statement, implies
from adversary.values.steps import Lower, Sides, Upper
from adversary.values.verdict import Evidence, Found, Reason, Refuted, Undecided

Merit = tuple[int | Fraction, ...]  # The greater, the better.


class Aim(NamedTuple):
    """What is open now. Each aim has a plan of its own."""

    colors: int
    scope: Scope
    is_settled: bool  # Then only better evidence is sought.


class Bracket(Sides):
    def __init__(self, question: Question, on_better: Callable[["Bracket"], None] | None = None) -> None:
        super().__init__()
        self.question, self.on_better = question, on_better
        self.stop: Undecided | None = None  # Why the work on it ended early.

    def offer(self, step: Lower | Upper) -> bool:
        """The gate: a step that claims to be better counts once the verifier has accepted it."""
        return self.is_improved_by(step) and self.keep(checked(step, self.question))

    def keep(self, step: Lower | Upper) -> bool:
        """For a step that has passed the gate before, or is on its way there."""
        if not self.is_improved_by(step):
            return False
        self.lower, self.upper = (step, self.upper) if isinstance(step, Lower) else (self.lower, step)
        if isinstance(step, Upper):
            self._require_no_crossing()
        if self.on_better:  # A witness that crosses the bound must be saved above all.
            self.on_better(self)
        self._require_no_crossing()
        return True

    def is_improved_by(self, step: Lower | Upper) -> bool:
        held = self.lower if isinstance(step, Lower) else self.upper
        new, old = self.merit(step), held and self.merit(held)
        is_plainer = new == old and self.is_on_size and step != held  # The later of two, as tidying comes last.
        return new is not None and (not old or new > old or is_plainer)

    def merit(self, step: Lower | Upper) -> Merit | None:
        """None if it says nothing on the question."""
        return self._from_below(step) if isinstance(step, Lower) else self._from_above(step)

    def _from_below(self, step: Lower) -> Merit | None:
        question = self.question
        if question.omega:
            if step.is_limit or step.omega > question.omega or step.colors < (question.colors or 1):
                return None
            if question.command == "shrink":
                return (-step.size,) if step.colors >= self.colors else None
            return (step.detail.is_plain if self.is_on_size else step.colors), -step.size
        if question.ratio:
            allowed = question.ratio * step.omega + question.plus * (not step.is_limit)
            return (1, -step.size) if step.colors > allowed else None
        return (step.ratio, not step.is_limit, -step.omega, -step.size) if step.repeats else None

    def _from_above(self, step: Upper) -> Merit | None:
        question, is_backed = self.question, step.certificate is not None
        if not step.scope.covers(self.scope):
            return None
        if question.omega:
            if (allowed := step.colors_allowed(question.omega)) is None:
                return None
            enough = max(allowed, (question.colors or 0) - 1)
            return -enough, is_backed and question.certifying > 0, step.evidence.strength, -allowed
        if step.omega:
            return None
        if question.ratio:
            return self._proves(step), is_backed, -step.ratio, -step.plus
        return -step.ratio, -max(step.plus, Fraction(0)), is_backed

    def _proves(self, step: Upper) -> bool:
        question = self.question
        return implies(Statement(step.ratio, plus=step.plus), Statement(question.statement.ratio, plus=question.plus))

    def _require_no_crossing(self) -> None:
        """To pass a bound of the table is a discovery or a bug, and the command sounds the alarm for it."""
        lower, upper = self.lower, self.upper
        if not (lower and upper) or upper.is_cited or self.is_on_size:
            return
        allowed = None if lower.is_limit else upper.colors_allowed(lower.omega)
        if (allowed is not None and lower.colors > allowed) or (
            lower.repeats and not upper.omega and lower.ratio > upper.ratio
        ):
            clash = f"{lower.colors} colors at omega {lower.omega} contradict a bound by {upper.source}"
            if upper.scope.constraints and self.question.plugins:
                raise PluginError(f"{clash}; check the constraints' `survives` and `encode`")
            raise InternalError(clash)

    @property
    def is_on_size(self) -> bool:
        return self.question.command in ("shrink", "falsify")

    @property
    def scope(self) -> Scope:
        """Where a better example would lie."""
        scope, lower = self.question.scope, self.lower
        if self.question.command != "shrink" or not lower:
            return scope
        grid = (self.question.smaller_on or lower.instance.grid) if scope.family.longest else "real"
        return replace(scope, grid=grid, max_size=lower.size - 1)

    @property
    def colors(self) -> int:
        """Those that are sought now."""
        if self.question.command == "shrink":
            return self.lower.colors if self.lower else 1
        return self.question.colors or (self.lower.colors + 1 if self.lower else 1)

    @property
    def aim(self) -> Aim:
        is_stepwise = self.question.omega and self.question.command not in ("worst-order", "falsify")
        return Aim(self.colors if is_stepwise else 0, self.scope, self.is_settled)

    @property
    def is_refuted(self) -> bool:
        """Whether nothing better than the lower side is left to find."""
        question, upper = self.question, self.upper
        if upper is None or self.merit(upper) is None:
            return False
        if question.omega:
            return (upper.colors_allowed(question.omega) or 0) < self.colors
        return self._proves(upper) if question.ratio else upper.ratio <= (self.lower.ratio if self.lower else 0)

    @property
    def is_settled(self) -> bool:
        has_target = bool(self.question.colors or self.question.ratio) and not self.is_on_size
        return self.is_refuted or (has_target and self.lower is not None)

    @property
    def lacks_certificate(self) -> bool:
        return self.is_refuted and self.question.certifying > 0 and not (self.upper and self.upper.certificate)

    @property
    def lacks_confirmation(self) -> bool:
        is_one_word = bool(self.upper and self.upper.evidence is Evidence.SOLVER)
        return self.is_refuted and self.question.confirm and is_one_word

    @property
    def is_done(self) -> bool:
        return self.is_settled and not self.lacks_certificate and not self.lacks_confirmation

    @property
    def ceiling(self) -> Upper | None:
        """The upper side, or the table's bound where that was left aside and is less."""
        omega, cited = self.question.omega, from_table(self.question.scope, self.question.omega)
        bounds = filter(None, [self.upper, cited])
        return min(bounds, key=lambda up: (up.colors_allowed(omega) or 0) if omega else up.ratio, default=None)

    def verdict(self) -> Found[Any] | Refuted | Undecided:
        """Of a question at one omega."""
        question, lower, upper, stop, ceiling = self.question, self.lower, self.upper, self.stop, self.ceiling
        most = ceiling.colors_allowed(question.omega or 0) if ceiling else None
        known: dict[str, Any] = {"upper": most, "most_load": question.omega if question.subject is None else None}
        negative: Refuted | Undecided | None = None
        if upper and self.is_refuted:
            why = (stop and stop.detail) or ("none was found within the limits" if stop else "no method covers this")
            detail = f"no certificate: {why}" * self.lacks_certificate
            said = upper.evidence, upper.source, self.is_interrupted, upper.certificate, detail
            negative = Refuted(self.colors, self.scope, *said, **known)
        elif not self.is_settled:
            stop = stop or Undecided(0, self.scope, Reason.GAVE_UP)
            negative = replace(stop, colors=self.colors, **known, bound=ceiling.source if ceiling else "")
        if lower:
            return Found(lower.example, lower.colors, question.scope, negative, lower.found_by, **known)
        assert negative
        return negative

    @property
    def is_interrupted(self) -> bool:
        return bool(self.stop and self.stop.interrupted)

    def __str__(self) -> str:
        lower, upper, omega = self.lower, self.ceiling, self.question.omega
        if self.is_on_size:
            return counted(lower.size, "interval") if lower else "nothing yet"
        if omega:
            sides = [counted(lower.colors, "color")] if lower else []
            return "; ".join(sides + ([f"at most {upper.colors_allowed(omega)}"] if upper else [])) or "nothing yet"
        return ratio_text(lower.ratio if lower else Fraction(0), upper.ratio if upper else Fraction(0))


def ratio_text(lower: Fraction, upper: Fraction) -> str:
    below, above = (f"{each}" + f" ({float(each):.4g})" * (each.denominator > 1) for each in (lower, upper))
    return f"exactly {above}" if lower == upper else f"from {below} to {above}"
