"""The three answers to "can this many colors be forced?"."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from html import escape
from typing import Any, ClassVar, Generic, TypeVar

from adversary.values.numbers import counted
from adversary.values.scope import Scope
from adversary.values.statement import Certificate
from adversary.values.witness import Witness

Shown = TypeVar("Shown")


class Evidence(StrEnum):
    """Why to believe a refutation, weakest first. Only the last two are proofs."""

    SOLVER = "solver"
    CONFIRMED = "confirmed"
    CERTIFICATE = "certificate"
    THEOREM = "theorem"

    @cached_property
    def strength(self) -> int:
        return list(Evidence).index(self)


class Reason(StrEnum):
    """Why there is no answer."""

    TIME = "time"
    MEMORY = "memory"
    INTERRUPT = "interrupt"
    KILLED = "the solver was killed"
    GAVE_UP = "gave up"  # Every strategy has ended without covering any scope.
    SCOPE = "nothing within this scope"


class Printable:
    """`print` and a notebook show it as its command does."""

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        cls.__repr__ = Printable.__str__  # type: ignore[method-assign, assignment]  # Set here, a dataclass leaves it alone.

    def lines(self) -> Iterable[str]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


@dataclass(frozen=True, kw_only=True)
class _Sentence(Printable):
    """`lower` and `upper` are the bracket on the colors."""

    verdict: ClassVar[str]
    upper: int | None = field(default=None, compare=False)  # None if no bound is known.
    most_load: int | None = field(default=None, compare=False)  # The omega that was asked about.

    @property
    def lower(self) -> int:
        return self.colors if isinstance(self, Found) else 0

    def lines(self: Any) -> Iterable[str]:
        return f"{self.verdict}: {self.summary()}", self.scope_line()

    def scope_line(self: Any) -> str:
        load = f"omega at most {self.most_load}, " * bool(self.most_load)
        return f"scope: {load}{self.scope}"


@dataclass(frozen=True)
class Refuted(_Sentence):
    """No instance in the scope forces `colors` colors."""

    verdict: ClassVar[str] = "refuted"
    colors: int
    scope: Scope
    evidence: Evidence
    source: str  # The bound or the engines that say so.
    interrupted: bool = False  # Ctrl-C came before the second engine could confirm.
    certificate: Certificate | None = field(default=None, compare=False, repr=False)  # If the search made one.
    detail: str = ""

    def summary(self) -> str:
        detail = f" ({self.detail})" * bool(self.detail)
        return f"{counted(self.colors, 'color')} cannot be forced; evidence: {self.evidence}, {self.source}{detail}"


@dataclass(frozen=True)
class Undecided(_Sentence):
    verdict: ClassVar[str] = "undecided"
    colors: int
    scope: Scope  # With `Reason.SCOPE`, what was exhausted; otherwise what was asked.
    reason: Reason
    detail: str = ""
    bound: str = ""  # The source of `upper`.

    @property
    def interrupted(self) -> bool:
        return self.reason is Reason.INTERRUPT

    def summary(self) -> str:
        return f"{counted(self.colors, 'color')}, reason: {self.reason}" + f" ({self.detail})" * bool(self.detail)


@dataclass(frozen=True)
class Found(_Sentence, Generic[Shown]):
    """A verified witness. After maximizing, `next` is the verdict on one color more."""

    verdict: ClassVar[str] = "found"
    witness: Shown
    colors: int
    scope: Scope
    next: Refuted | Undecided | None = None
    found_by: str = field(default="", compare=False)

    @property
    def optimal(self) -> bool:
        return isinstance(self.next, Refuted)

    @property
    def interrupted(self) -> bool:
        return self.next is not None and self.next.interrupted

    def summary(self) -> str:
        omega = f" at omega {self.witness.omega}" if hasattr(self.witness, "omega") else ""
        after = f"; {self.next.verdict}: {self.next.summary()}" if self.next else ""
        return f"{counted(self.colors, 'color')}{omega}{', optimal' * self.optimal}{after}"

    def _repr_html_(self) -> str:
        picture = self.witness._repr_svg_() if isinstance(self.witness, Witness) else None
        return super()._repr_html_() + (picture or "")


Verdict = Found[Any] | Refuted | Undecided
