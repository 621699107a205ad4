"""A strategy, the four kinds of step that it takes, and how several strategies share one core."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from enum import Enum
from fractions import Fraction
from typing import Any, Self

from adversary.values.instance import Instance
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Line, Statement
from adversary.values.verdict import Evidence, Reason
from adversary.values.witness import Approach, Witness

TURN = 0.5  # The effort that a strategy may spend before the next has its first step.


@dataclass(frozen=True)
class Working:
    """Effort is roughly a second's work to the unit. Unlike time it is repeatable, so a seed fixes every step."""

    effort: float
    doing: str = ""
    remark: str = ""  # For the answer, if a limit ends the work.


class Order(tuple[int, ...]):
    """The arrivals of a question's own intervals or vertices, each by its place among those that were given."""


@dataclass(frozen=True)
class Lower:
    """Anything that has a checker, and shows that many colors can be forced. `verifier/examples.py` lists them.

    A strategy need not give the figures: the loop measures them.
    """

    example: Any
    found_by: str
    colors: int = 0
    omega: int = 0
    repeats: bool = False  # Whether the constraints allow it however often it is repeated.
    detail: Any = field(default=None, compare=False)  # For the command that has asked.

    @property
    def instance(self) -> Instance:
        """Empty unless the example lists intervals."""
        return Instance(self.example) if isinstance(self.example, Instance | Witness) else Instance()

    @property
    def size(self) -> int:
        return len(self.example) if isinstance(self.example, Instance | Witness) else getattr(self.example, "size", 0)

    @property
    def ratio(self) -> Fraction:
        return Fraction(self.colors, self.omega)

    @property
    def is_savable(self) -> bool:
        return not isinstance(self.example, Approach)

    @property
    def is_limit(self) -> bool:
        """Whether runs only approach its ratio. Then `colors` and `omega` are just the terms of that."""
        return hasattr(self.example, "ratio")


@dataclass(frozen=True)
class Upper(Line):
    """No instance of the scope has more than `ratio` * omega + `plus` colors.

    With `omega` set, this is said only of instances with at most that omega, and the bound is the one at it.
    """

    scope: Scope
    ratio: Fraction
    plus: Fraction
    omega: int | None
    evidence: Evidence
    source: str
    certificate: Certificate | None = field(default=None, repr=False)
    confirm: Callable[[], bool] | None = field(default=None, compare=False)  # Asks the other engine.
    is_cited: bool = False  # It is a row of the table of bounds.
    assumed: Mapping[str, Any] = field(default_factory=dict, compare=False)  # What each plug-in has said, by name.

    @classmethod
    def at(cls, scope: Scope, omega: int, colors: int, evidence: Evidence, source: str) -> Self:
        """At most this many colors."""
        return cls(scope, Fraction(0), Fraction(colors), omega, evidence, source)

    @classmethod
    def of(cls, certificate: Certificate) -> Self:
        said, source = certificate.statement, certificate.method
        return cls(said.scope, said.ratio, said.plus, said.omega, Evidence.CERTIFICATE, source, certificate)


@dataclass(frozen=True)
class GaveUp:
    """The strategy has nothing more to try. This says nothing about instances."""

    reason: Reason = Reason.GAVE_UP
    detail: str = ""


Step = Working | Lower | Upper | GaveUp
Steps = Iterator[Step]  # Steps that simply end have given up.


@dataclass(frozen=True)
class Strategy:
    name: str
    steps: Callable[[], Steps]
    refutes: Scope | None = None  # The widest scope that it may bound; None if it only finds.
    share: float = 1  # Of the effort, against the other strategies of the plan.
    delay: float = 0  # It waits until this much effort has been spent, or nothing else is left.


@dataclass(eq=False)
class Sides:
    """The best steps so far. A strategy that runs for long reads them as it goes."""

    lower: Lower | None = None
    upper: Upper | None = None

    @property
    def proved(self) -> Statement | None:
        """What the certificate of the upper side states."""
        return self.upper.certificate.statement if self.upper and self.upper.certificate else None


class Speedup(Enum):
    """None changes an answer. The tests switch each off to see that."""

    COUNT_LAYERS = "count layers of one kind together"
    PRUNE_KINDS = "leave out kinds of layers that others can replace"
    MIRROR = "look at one of a wall and its mirror image"
    COARSE_FIRST = "look on coarser grids first"
    RUNS = "look for intervals of bounded length as runs of cells"


class TooLarge(Exception):
    """A model would not fit in the memory limit."""


class TooMany(TooLarge):
    """It is past a fixed limit, so more memory would not help."""


def in_turns(strategies: Iterable[Strategy], turn: float = TURN, before: float = 0) -> Iterator[tuple[Strategy, Step]]:
    """Always advances the strategy that has had least, and at a tie the earlier. `before` was spent already."""
    running = {strategy: strategy.steps() for strategy in strategies}
    spent, total = dict.fromkeys(running, 0.0), before
    while running:
        strategy = min(running, key=lambda each: (total < each.delay, spent[each] / each.share // turn))
        try:
            step = next(running[strategy], None)
        except TooMany as excess:
            step = GaveUp(detail=str(excess))
        except TooLarge:
            step = GaveUp(Reason.MEMORY, "the next model would not fit")
        if step is None or isinstance(step, GaveUp):
            del running[strategy]
        elif isinstance(step, Working):
            spent[strategy] += step.effort
            total += step.effort
        if step:
            yield strategy, step
