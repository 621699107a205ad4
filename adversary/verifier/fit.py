"""The one test of whether an instance answers a question."""

from collections.abc import Callable, Mapping

from adversary.values.instance import Instance
from adversary.values.scope import EVERY_ALGORITHM, FIRST_FIT, Scope
from adversary.verifier.replay import cliques, first_fit
from adversary.verifier.replay import omega as omega_of

Predicates = Mapping[str, Callable[[Instance], bool]]
Counter = Callable[[Instance], int]


def first_fit_colors(instance: Instance) -> int:
    return max(first_fit(instance), default=0)


def misfit(
    instance: Instance,
    scope: Scope,
    omega: int | None = None,
    colors: int = 0,
    predicates: Predicates | None = None,
    count: Counter | None = None,
) -> str | None:
    """Why the instance does not force `colors` colors within `omega` and the scope, or None if it does.

    A scope only names its plug-ins. So constraints are tested if their `predicates` are given, and the colors of an
    algorithm other than FirstFit if its `count` is.
    """
    if scope.algorithm == EVERY_ALGORITHM:
        return "a list of intervals that is fixed in advance is no strategy of the game"
    if not scope.admits(instance) or (scope.cells is not None and len(cliques(instance)) > scope.cells):
        return f"it lies outside the scope: {scope}"
    if omega is not None and (load := omega_of(instance)) > omega:
        return f"it does not answer the question: its omega is {load}, not {omega}"
    count = count or (first_fit_colors if scope.algorithm == FIRST_FIT else None)
    if colors and count and (reached := count(instance)) < colors:
        return f"it does not answer the question: it gets {reached} colors, not {colors}"
    broken = (name for name, holds in (predicates or {}).items() if not holds(instance))
    return next((f"it breaks the constraint {name}" for name in broken), None)
