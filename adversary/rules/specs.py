"""From what a user gives as constraints to their specs."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, cast

from adversary.plugins.spec import Spec
from adversary.rules.built_ins import BUILT_INS
from adversary.rules.constraint import Constraint
from adversary.values.errors import BadInput, excerpt, unknown
from adversary.values.instance import Instance

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "adversary.constraints"
# The paper's cases are loaded by name, as a plug-in is, so that nothing here depends on its claims.
NAMED = {name: f"{kind.__module__}:{kind.__name__}" for name, kind in BUILT_INS.items()} | {
    "case": "adversary.claims.falsification.cases:InCase"
}

ConstraintLike = str | Constraint | type[Constraint] | Callable[[Instance], bool] | Spec
Constraints = ConstraintLike | Iterable[ConstraintLike]


def specs_of(constraints: Constraints) -> tuple[Spec, ...]:
    many = isinstance(constraints, Iterable) and not isinstance(constraints, str)
    specs: list[Spec] = []
    for spec in map(_spec_of, constraints if many else [constraints]):  # type: ignore[arg-type]
        is_taken = any(other.name == spec.name and other != spec for other in specs)  # As by two lambdas.
        specs.append(replace(spec, name=f"{spec.name} #{len(specs) + 1}") if is_taken else spec)
    return tuple(specs)


def is_built_in(name: str) -> bool:
    """Such a name is safe to load on a file's word: with no colon, it cannot lead to a file."""
    return name.partition("=")[0] in NAMED and ":" not in name


def constraints() -> dict[str, str]:
    """How to write each constraint that is known by name, and what it means."""
    kinds = {name: cast(type, Spec(name, built_in=home).find()) for name, home in NAMED.items()}
    built_in = {name + _argument(kind): kind.__doc__ or "" for name, kind in kinds.items()}
    return built_in | {name: f"From an installed package: {point.value}" for name, point in _registered().items()}


def _argument(kind: type) -> str:
    return "".join("=C" if each.annotation is str else "=N" for each in inspect.signature(kind).parameters.values())


def _registered() -> dict[str, "EntryPoint"]:
    """The constraints that installed packages offer."""
    from importlib.metadata import entry_points  # Slow to import, and rarely needed.

    return {point.name: point for point in entry_points(group=ENTRY_POINT_GROUP)}


def _spec_of(constraint: object) -> Spec:
    if isinstance(constraint, Spec):
        return constraint
    if isinstance(constraint, str):
        return Spec.of_file(constraint.strip()) or _named(constraint.strip())
    kind = constraint if isinstance(constraint, type) else type(constraint)
    if not issubclass(kind, Constraint) and (kind is constraint or not callable(constraint)):
        raise BadInput(f"{excerpt(constraint)} is neither a Constraint, a function, nor the name of one")
    spec = Spec.of_object(constraint)
    return replace(spec, name=f"your {spec.name}") if is_built_in(spec.name) else spec  # It must not pass for ours.


def _named(text: str) -> Spec:
    name, _, arguments = text.partition("=")
    if name in NAMED:
        spec = Spec(text, name, arguments, built_in=NAMED[name])
        spec.load()
        return spec
    if name not in (points := _registered()):
        raise unknown("constraint", name, [*NAMED, *points])
    return Spec(text, points[name].attr, arguments, module=points[name].module)
