"""A search, as plain data that can travel to another process or machine."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum

from adversary.claims.falsification.cases import InCase
from adversary.constraint.specs import ConstraintLike, specs_of
from adversary.core.errors import BadInput, excerpt, unknown
from adversary.core.family import family_named
from adversary.core.numbers import Exact, whole
from adversary.core.scope import Scope, grid_named
from adversary.plugins.spec import Spec
from adversary_solvers.engines.catalog import ENGINES

# Raise this after any fix that could change a refutation: campaigns then ask their refuted questions again.
MODEL_VERSION = 1
MAX_OMEGA = 1000


class Speedup(Enum):
    """None changes an answer. The tests switch each off to see that."""

    COUNT_LAYERS = "count layers of one kind together"
    PRUNE_KINDS = "leave out kinds of layers that others can replace"
    MIRROR = "look at one of a wall and its mirror image"
    COARSE_FIRST = "look on coarser grids first"
    RUNS = "look for intervals of bounded length as runs of cells"


@dataclass(frozen=True)
class Question:
    omega: int
    colors: int | None  # None asks for the most.
    scope: Scope
    constraints: tuple[Spec, ...] = ()
    engine: str = "cpsat"
    confirm: bool = False
    challenge: bool = False
    seed: int = 0
    speedups: frozenset[Speedup] = frozenset(Speedup)

    @classmethod
    def of(
        cls,
        omega: int,
        colors: int | None = None,
        *,
        family: str = "mixed",
        sigma: Exact | None = None,
        grid: int | str | None = None,
        case: str | int | None = None,
        engine: str = "cpsat",
        confirm: bool = False,
        challenge: bool = False,
        constraint: ConstraintLike | Iterable[ConstraintLike] = (),
        max_size: int | None = None,
        window: int | None = None,
        cells: int | None = None,
        seed: int = 0,
    ) -> "Question":
        """Checks the options of `search`. It reads plug-in files, but does not run them."""
        if whole("omega", omega) > MAX_OMEGA:
            raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA} for a model in memory; try construct")
        for name, value in {"colors": colors, "max-size": max_size, "window": window, "cells": cells}.items():
            if value is not None:
                whole(name, value)
        for name, flag in {"confirm": confirm, "challenge": challenge}.items():
            if not isinstance(flag, bool):
                raise BadInput(f"{name} must be true or false, not {excerpt(flag)}")
        if not isinstance(engine, str) or engine not in ENGINES:
            raise unknown("engine", engine, ENGINES)
        specs = specs_of(constraint)
        if case is not None:
            named = f"case={InCase(str(case)).case}"
            specs += specs_of(named) if all(spec.name != named for spec in specs) else ()
        cases = [rule for spec in specs if spec.is_built_in and isinstance(rule := spec.load(), InCase)]
        if grid is None:
            grid = max((wanted.least_grid for wanted in cases), default=1)
        names = tuple(spec.name for spec in specs)
        scope = Scope(family_named(family, sigma), grid_named(grid), max_size, window, cells, names)
        _refuse_misfits(scope)
        if cases and not scope.family.is_unit:
            raise BadInput(f"the cases are about unit intervals, not the family {scope.family.name}")
        return cls(omega, colors, scope, specs, engine, confirm, challenge, whole("seed", seed, least=0))

    def command(self) -> list[str]:
        """The words of the command that asks this."""
        scope = self.scope
        options = {
            "omega": self.omega,
            "colors": self.colors,
            "family": scope.family.name,
            "sigma": scope.family.sigma,
            "grid": scope.grid,
            "max-size": scope.max_size,
            "window": scope.window,
            "cells": scope.cells,
            "engine": self.engine,
            "seed": self.seed,
        }
        given = [*options.items(), *(("constraint", name) for name in scope.constraints)]
        words = [word for name, value in given if value is not None for word in (f"--{name}", str(value))]
        return ["adversary", "search", *words, *["--confirm"] * self.confirm, *["--challenge"] * self.challenge]


def _refuse_misfits(scope: Scope) -> None:
    family = scope.family
    if family.longest is None and scope.window is not None:
        raise BadInput("the family any has no unit to measure a window in; give cells instead")
    if family.longest is not None and scope.cells is not None:
        raise BadInput(f"cells belongs to the family any, not to {family.name}; give a window instead")
