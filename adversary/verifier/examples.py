"""The lower bounds that list no intervals: what each claims, where it lies, and its checker."""

from typing import Any

from adversary.values.errors import CheckFailed
from adversary.values.family import Family
from adversary.values.game import BuilderStrategy
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED
from adversary.values.programs import Cap, Program
from adversary.values.scope import EVERY_ALGORITHM, FIRST_FIT, Scope
from adversary.values.statement import Certificate
from adversary.values.witness import Approach, Witness
from adversary.verifier.bounds import APPROACHED
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.checkers.game import check_strategy
from adversary.verifier.checkers.programs import check_cap, check_program
from adversary.verifier.report import require_true_claims

Example = Program | Cap | Approach | BuilderStrategy
ANY_CLOSED = Family("any", (CLOSED,))


def check_example(example: Example) -> None:
    """Returns only if the example shows what it claims."""
    match example:
        case Program():
            check_program(example)
        case Cap():
            check_cap(example)
        case BuilderStrategy():
            check_strategy(example)
        case Approach(family, ratio, source) if (family, ratio, source) not in APPROACHED:
            raise CheckFailed(f"no known construction approaches the ratio {ratio} in the family {family}")


def require_true(stored: Any) -> Any:
    """A user's witness, certificate or other example, if what it claims is true."""
    if isinstance(stored, Certificate):
        check_certificate(stored)
    elif isinstance(stored, Example):
        check_example(stored)
    else:
        stored = stored if isinstance(stored, Witness) else Instance(stored)
        require_true_claims(stored)
    return stored


def figures(example: Example) -> tuple[int, int]:
    """Its colors and its omega, or the terms of the ratio that it approaches."""
    return example.ratio.as_integer_ratio() if isinstance(example, Cap | Approach) else (example.colors, example.omega)


def family_of(example: Example) -> Family | None:
    """The intervals that it may hold, unless it is a strategy of the game."""
    return (
        None
        if isinstance(example, BuilderStrategy)
        else example.family
        if isinstance(example, Approach)
        else ANY_CLOSED
    )


def lies_in(example: Example, scope: Scope) -> bool:
    """As `misfit` tests an instance: constraints are for the caller, but for the one that the game knows."""
    if isinstance(example, BuilderStrategy):
        return scope.algorithm == EVERY_ALGORITHM and example.fits(scope)
    is_unlimited = (scope.grid, scope.max_size, scope.window, scope.cells) == ("real", None, None, None)
    return is_unlimited and scope.algorithm == FIRST_FIT and scope.family.covers(family_of(example) or ANY_CLOSED)
