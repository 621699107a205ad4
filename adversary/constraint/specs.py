"""From what a user gives as a constraint to something that can travel, and be loaded where the limits hold."""

import hashlib
import inspect
import pickle
import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from typing import TYPE_CHECKING, Any

from adversary.claims.falsification.cases import InCase
from adversary.constraint.built_ins import BUILT_INS
from adversary.core.constraint import Constraint
from adversary.core.errors import BadInput, PluginError, excerpt, unknown
from adversary.core.numbers import exact
from adversary.core.plugins import PluginFile, blamed

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

ENTRY_POINT_GROUP = "adversary.constraints"
NAMED: dict[str, type[Constraint]] = BUILT_INS | {"case": InCase}


@dataclass(frozen=True)
class Spec:
    """A built-in, unless one of `file`, `module` and `pickled` says where `attribute` comes from."""

    name: str  # As the user gave it.
    attribute: str = ""
    arguments: str = ""
    file: PluginFile | None = None
    module: str = ""
    pickled: bytes = field(default=b"", repr=False)

    @property
    def is_built_in(self) -> bool:
        return not (self.file or self.module or self.pickled)

    def fingerprint(self) -> str:
        """Changes with the source and the arguments, but not with the path of the file."""
        source = self.file.source if self.file else _source_of(self.module) if self.module else ""
        return hashlib.sha256(repr((self.attribute, self.arguments, source, self.pickled)).encode()).hexdigest()

    def load(self) -> Constraint:
        """Runs the user's code."""
        found = self._find()
        if isinstance(found, type):
            positional, named = _parse_arguments(self.arguments)
            try:
                inspect.signature(found).bind(*positional, **named)
            except TypeError as error:
                raise BadInput(f"the constraint {self.name} has the wrong arguments: {error}") from None
            if self.is_built_in:
                found = found(*positional, **named)
            else:
                with blamed(self.name):
                    found = found(*positional, **named)
        elif self.arguments:
            raise BadInput(f"the constraint {self.name} is an object, not a class, so it takes no arguments")
        if not isinstance(found, Constraint):
            raise PluginError(f"the plug-in {self.name} is not a subclass of adversary.Constraint")
        return found

    def _find(self) -> object:
        if self.file:
            return self.file.load(self.attribute)
        with blamed(self.name):
            if self.pickled:
                return pickle.loads(self.pickled)
            return getattr(import_module(self.module), self.attribute) if self.module else NAMED[self.attribute]


ConstraintLike = str | Constraint | type[Constraint] | Spec


def specs_of(constraints: ConstraintLike | Iterable[ConstraintLike]) -> tuple[Spec, ...]:
    many = isinstance(constraints, Iterable) and not isinstance(constraints, str)
    return tuple(map(_spec_of, constraints if many else [constraints]))  # type: ignore[arg-type]


def constraints() -> dict[str, str]:
    """How to write each constraint that is known by name, and what it means."""
    built_in = {_usage(name, kind): kind.__doc__ or "" for name, kind in NAMED.items()}
    return built_in | {name: f"From an installed package: {point.value}" for name, point in _registered().items()}


def _usage(name: str, kind: type[Constraint]) -> str:
    return name + ("=C" if kind is InCase else "=N") * bool(inspect.signature(kind).parameters)


def _registered() -> dict[str, "EntryPoint"]:
    """The constraints that installed packages offer."""
    from importlib.metadata import entry_points  # Slow to import, and rarely needed.

    return {point.name: point for point in entry_points(group=ENTRY_POINT_GROUP)}


def _spec_of(constraint: object) -> Spec:
    if isinstance(constraint, Spec):
        return constraint
    if isinstance(constraint, str):
        return _parse(constraint.strip())
    kind = constraint if isinstance(constraint, type) else type(constraint)
    if not issubclass(kind, Constraint):
        raise BadInput(f"{excerpt(constraint)} is neither a Constraint nor the name of one")
    import cloudpickle  # It carries a class that was defined in a notebook.

    name = kind.__name__ if kind is constraint or kind.__repr__ is object.__repr__ else repr(constraint)
    try:
        return Spec(name, pickled=cloudpickle.dumps(constraint))
    except (TypeError, pickle.PicklingError) as error:
        raise PluginError(f"the plug-in {name} cannot be sent to the solver's process: {error}") from error


def _parse(text: str) -> Spec:
    if match := re.fullmatch(r"(.+?\.py):(\w+)(?:=(.*)|\((.*)\))?", text):
        return Spec(text, match[2], match[3] or match[4] or "", file=PluginFile.read(match[1]))
    name, _, arguments = text.partition("=")
    if name in NAMED:
        spec = Spec(text, name, arguments)
        spec.load()
        return spec
    if name.endswith(".py"):
        raise BadInput(f"say which class of {name} to use, as in {name}:Name")
    if name not in (points := _registered()):
        raise unknown("constraint", name, [*NAMED, *points])
    return Spec(text, points[name].attr, arguments, module=points[name].module)


def _parse_arguments(text: str) -> tuple[list[Any], dict[str, Any]]:
    """
    >>> _parse_arguments("3, 1/2, side=left")
    ([3, Fraction(1, 2)], {'side': 'left'})
    """
    parts = [part.rpartition("=") for part in text.split(",") if part.strip()]
    positional = [_value(value) for name, _, value in parts if not name]
    return positional, {name.strip(): _value(value) for name, _, value in parts if name}


def _value(text: str) -> int | Fraction | str:
    text = text.strip()
    try:
        number = exact(text)
    except BadInput:
        return {"true": True, "false": False}.get(text.lower(), text.strip("'\""))
    return int(number) if number.denominator == 1 else number


def _source_of(module: str) -> str:
    from importlib.util import find_spec

    with blamed(module):
        found = find_spec(module)
    return PluginFile.read(found.origin).source if found and found.origin else ""
