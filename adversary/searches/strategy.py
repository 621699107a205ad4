"""A strategy, and the four ways in which one of its steps can end."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from adversary.core.instance import Instance
from adversary.core.scope import Scope
from adversary.core.statement import Certificate
from adversary.core.verdict import Evidence, Reason


@dataclass(frozen=True)
class Proposal:
    """An instance that meets the goal. It may have more colors than were asked for."""

    instance: Instance
    found_by: str


@dataclass(frozen=True)
class Exhausted:
    """No instance in this scope meets the goal. Only a scope that covers the question refutes it."""

    scope: Scope
    evidence: Evidence
    source: str
    certificate: Certificate | None = None
    confirm: Callable[[], bool] | None = None  # Asks the other engine. False if that gives no answer.


@dataclass(frozen=True)
class GaveUp:
    reason: Reason = Reason.GAVE_UP
    detail: str = ""


@dataclass(frozen=True)
class NotYet:
    """Effort is roughly a second's work to the unit. Unlike time it is repeatable, so a seed fixes every step."""

    effort: float
    doing: str = ""


Outcome = Proposal | Exhausted | GaveUp | NotYet
Steps = Iterator[Outcome]  # Steps that simply end have given up.


@dataclass(frozen=True)
class Strategy:
    name: str
    steps: Callable[[], Steps]
    refutes: Scope | None = None  # The widest scope that it may call exhausted; None if it only finds.
    share: float = 1  # Of the effort, against the other strategies of the plan.
    delay: float = 0  # It waits until the whole search has spent this effort, or nothing else is left.
