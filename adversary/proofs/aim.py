"""What a method of proof, or a search for walls, is asked."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction

from adversary.rules.loaded import Loaded
from adversary.values.instance import Instance
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.values.statement import Certificate


@dataclass(frozen=True)
class Aim:
    """It lives in the child process. A method is a module with `applies(aim)` and `certificates(aim)`.

    `certificates` yields ever stronger ones, and ends when it has reached the aim or can do no better.
    A search for walls is a module with `applies(aim)` and `walls(aim)`, which yields ever greater ratios.
    """

    scope: Scope
    limits: Limits
    rules: Sequence[Loaded] = ()
    ratio: Fraction | None = None  # None asks for the best that can be had.
    plus: Fraction | None = None  # None leaves the constant term to the method.
    omega: int | None = None  # As in a `Statement`.
    at_least: Fraction = Fraction(1)  # A ratio that a witness reaches, so that no proof need aim lower.
    seed: int = 0
    certificate: Certificate | None = None  # The best so far, to go on from.
    wall: Instance | None = None  # Likewise.
    tell: Callable[[str], None] = lambda doing: None
