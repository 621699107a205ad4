"""A search, as plain data that can travel to another process or machine."""

from dataclasses import dataclass
from typing import Any

from adversary.algorithms.specs import AlgorithmLike, algorithm_spec
from adversary.models.model import Speedup
from adversary.plugins.spec import Spec
from adversary.rules.constraint import SelfSeeking
from adversary.rules.specs import Constraints, specs_of
from adversary.values.commands import command_words
from adversary.values.errors import BadInput, excerpt, unknown
from adversary.values.family import Family, Lengths, family_named
from adversary.values.numbers import Exact, whole
from adversary.values.scope import FIRST_FIT, Scope, grid_named
from adversary_solvers.engines.catalog import ENGINES

# Raise this after any fix that could change a refutation: campaigns then ask their refuted questions again.
MODEL_VERSION = 2
MAX_OMEGA = 1000


@dataclass(frozen=True)
class Question:
    omega: int
    colors: int | None  # None asks for the most.
    scope: Scope
    constraints: tuple[Spec, ...] = ()
    engine: str | None = None
    confirm: bool = False
    challenge: bool = False
    seed: int = 0
    algorithm: Spec | None = None  # None for FirstFit.
    speedups: frozenset[Speedup] = frozenset(Speedup)

    @classmethod
    def of(
        cls,
        omega: int,
        colors: int | None = None,
        *,
        family: str | Family = "mixed",
        sigma: Exact | None = None,
        lengths: Lengths | None = None,
        grid: int | str | None = None,
        case: str | int | None = None,
        algorithm: AlgorithmLike | None = None,
        engine: str | None = None,
        confirm: bool = False,
        challenge: bool = False,
        constraint: Constraints = (),
        max_size: int | None = None,
        window: int | None = None,
        cells: int | None = None,
        seed: int = 0,
    ) -> "Question":
        """The one list of the options of a search. It reads plug-in files, but does not run them."""
        if whole("omega", omega) > MAX_OMEGA:
            raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA} for a model in memory; try construct")
        for name, value in {"colors": colors, "max-size": max_size, "window": window, "cells": cells}.items():
            if value is not None:
                whole(name, value)
        for name, flag in {"confirm": confirm, "challenge": challenge}.items():
            if not isinstance(flag, bool):
                raise BadInput(f"{name} must be true or false, not {excerpt(flag)}")
        if engine is not None and (not isinstance(engine, str) or engine not in ENGINES):
            raise unknown("engine", engine, ENGINES)
        allowed, specs, attacked = family_named(family, sigma, lengths), specs_of(constraint), algorithm_spec(algorithm)
        if case is not None and all(spec.name != f"case={case}" for spec in specs):
            specs += specs_of(f"case={case}")
        least_grid = allowed.coarsest_grid
        for rule in (spec.load() for spec in specs if spec.is_built_in):
            if isinstance(rule, SelfSeeking):
                rule.require_family(allowed)
                least_grid = max(least_grid, rule.least_grid)
        on, names = grid_named(least_grid if grid is None else grid), tuple(spec.name for spec in specs)
        scope = Scope(allowed, on, max_size, window, cells, names, attacked.name if attacked else FIRST_FIT)
        _refuse_misfits(scope)
        seed = whole("seed", seed, least=0)
        return cls(omega, colors, scope, specs, engine, confirm, challenge, seed, attacked)

    @property
    def engine_for_clauses(self) -> str:
        return self.engine or "cadical"

    def options(self) -> dict[str, Any]:
        """Those with which `of` gives it again, with plug-ins by name."""
        scope = {name: value for name, value in self.scope.document().items() if name != "constraints"}
        how = {"engine": self.engine, "seed": self.seed}
        flags = {"constraint": self.scope.constraints, "confirm": self.confirm, "challenge": self.challenge}
        return {"omega": self.omega, "colors": self.colors, **scope, **how, **flags}

    def command(self) -> list[str]:
        """The words of the command that asks this."""
        return command_words("search", self.options().items())


def _refuse_misfits(scope: Scope) -> None:
    family = scope.family
    if family.longest is None and scope.window is not None:
        raise BadInput(f"the family {family} has no unit to measure a window in; give cells instead")
    if family.longest is not None and scope.cells is not None:
        raise BadInput(f"cells belongs to the family any, not to {family.name}; give a window instead")
    if family.longest is not None and scope.grid != "real" and not family.steps(scope.grid):
        raise BadInput(f"no length of the family {family} fits on grid {scope.grid}; try grid {family.coarsest_grid}")
