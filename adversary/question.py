"""What a command asks, as plain data that can travel to another process or machine."""

import hashlib
import shlex
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from typing import Any, Self

from adversary.algorithms.specs import algorithm_spec
from adversary.options import ASKS, OPTIONS, command_words
from adversary.plugins.spec import Spec
from adversary.rules.constraint import SelfSeeking
from adversary.rules.specs import specs_of
from adversary.values.errors import BadInput, excerpt, unknown
from adversary.values.family import family_named
from adversary.values.numbers import exact, whole
from adversary.values.scope import EVERY_ALGORITHM, FIRST_FIT, Grid, Scope, grid_named
from adversary.values.statement import Statement
from adversary.values.steps import Speedup
from adversary.values.version import __version__
from adversary_solvers.engines.catalog import ENGINES

MAX_OMEGA = 1000
MAX_TERM = 10**6  # Of a ratio or a number of colors. Up to here, the search's floats tell all bounds apart.
MAX_GRID = 10**6
METHODS = ("ends", "weighings", "pairs", "sweep")
BRIEFLY = 3.0  # The effort for a certificate of what is known already, if nobody has asked to save one.


@dataclass(frozen=True)
class Question:
    """With an omega its bracket is on the colors, and without one on colors / omega."""

    command: str
    scope: Scope
    omega: int | None = None
    colors: int | None = None  # Whether so many can be forced. None asks for the most.
    ratio: Fraction | None = None  # Whether `ratio` * omega + `plus` can be passed.
    plus: Fraction = Fraction(0)
    constraints: tuple[Spec, ...] = ()
    algorithm: Spec | None = None  # None for FirstFit.
    adversary: Spec | None = None
    engine: str | None = None
    method: str | None = None
    confirm: bool = False
    challenge: bool = False
    seed: int = 0
    certifying: float = 0  # The effort that a certificate is worth, once the sides have met without one.
    subject: Any = None  # The intervals or the graph to reorder, the witness to shrink, or the claim to falsify.
    smaller_on: Grid | None = None  # Where `shrink` looks, if not on its witness's own grid.
    part: str = ""  # Only the instances that answer the first formula's splitting literals so, in 0 and 1.
    speedups: frozenset[Speedup] = frozenset(Speedup)

    @classmethod
    def of(cls, omega: int | None = None, colors: int | None = None, command: str = "search", **given: Any) -> Self:
        """Checks the options. It reads plug-in files, but does not run them."""
        given = {name: OPTIONS[name].default for names in ASKS.values() for name in names} | given
        if omega is None and "colors" in ASKS[command]:
            raise BadInput("omega is missing")
        for name, value in {**given, "omega": omega, "colors": colors}.items():
            if OPTIONS[name].type is int and value is not None:
                whole(name.replace("_", "-"), value, least=0 if name == "seed" else 1)
            if OPTIONS[name].default is False and not isinstance(value, bool):
                raise BadInput(f"{name} must be true or false, not {excerpt(value)}")
        if (omega or 0) > MAX_OMEGA and command != "shrink":
            raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA}; try construct, or ask for a ratio")
        for name, known in (("engine", ENGINES), ("method", METHODS)):
            if given[name] is not None and (not isinstance(given[name], str) or given[name] not in known):
                raise unknown(name, given[name], known)
        specs, algorithm = specs_of(given["constraint"]), algorithm_spec(given["algorithm"])
        if given["case"] is not None and all(spec.name != f"case={given['case']}" for spec in specs):
            specs += specs_of(f"case={given['case']}")
        against = EVERY_ALGORITHM if command == "game" else algorithm.name if algorithm else FIRST_FIT
        how = {name: given[name] for name in ("engine", "method", "confirm", "challenge", "seed")}
        plugins: dict[str, Any] = {
            "constraints": specs,
            "algorithm": algorithm,
            "adversary": _adversary(given["adversary"]),
        }
        question = cls(command, _scope(given, specs, against), omega, colors, **plugins, **how)
        if command == "search" and question.scope.grid != "real" and question.scope.grid > MAX_GRID:
            raise BadInput(f"a model on a grid finer than {MAX_GRID:,} could never fit in memory; try real")
        if command == "game" and set(question.scope.constraints) - {"proper"}:
            raise BadInput("the game takes no constraint but proper")
        return question._stating(given["ratio"], given["plus"], given["at_most"]) if command == "prove" else question

    def _stating(self, ratio: object, plus: object, at_most: int | None) -> Self:
        if (ratio is None) == (self.omega is None) or (self.omega is None) != (at_most is None):
            raise BadInput("give either a ratio, or both omega and at-most")
        slope = exact(ratio) if at_most is None else Fraction(at_most, self.omega)
        constant = Fraction(0) if plus is None else exact(plus)
        if slope <= 0 or max(slope.as_integer_ratio()) > MAX_TERM:
            raise BadInput(f"the ratio must be positive, with terms of at most {MAX_TERM:,}, not {slope}")
        if at_most and constant:
            raise BadInput("plus goes with a ratio; at one omega, add it to at-most")
        if max(map(abs, constant.as_integer_ratio())) > MAX_TERM:
            raise BadInput(f"plus must have terms of at most {MAX_TERM:,}, not {constant}")
        return replace(self, colors=at_most and at_most + 1, ratio=slope, plus=constant, certifying=BRIEFLY)

    @property
    def statement(self) -> Statement:
        """What `prove` is to prove."""
        scope = self.scope
        return Statement(self.ratio or Fraction(1), scope.grid, self.omega, scope.family, self.plus, scope.constraints)

    @property
    def is_afresh(self) -> bool:
        """Whether it leaves known results aside."""
        return self.challenge or (self.engine is not None and self.algorithm is None and self.subject is None)

    @property
    def plugins(self) -> list[Spec]:
        """The user's own code."""
        return [spec for spec in (*self.constraints, self.algorithm, self.adversary) if spec and not spec.is_built_in]

    def wanting_certificate(self) -> Self:
        return replace(self, certifying=inf)

    def options(self) -> dict[str, Any]:
        """Those with which its command asks it again, with plug-ins by name."""
        scope = self.scope.document()
        every = {**vars(self), **scope, "constraint": self.scope.constraints, "algorithm": scope.get("algorithm")}
        every |= {"adversary": self.adversary and self.adversary.name, "plus": self.plus or None}
        every |= {"at_most": self.colors - 1, "ratio": None} if self.colors else {}
        every |= {"grid": self.smaller_on} if self.command == "shrink" else {}
        return {name: every[name] for name in ASKS[self.command] if every.get(name) not in (None, ())}

    def provenance(self) -> dict[str, Any]:
        command = self.command + " -" * (self.command in ("shrink", "worst-order"))
        words = command_words(command, self.options().items())
        return {"command": shlex.join(words), "seed": self.seed, "version": __version__}

    def identity(self) -> dict[str, Any]:
        """What is asked, and not how. A saved answer holds this, so that only one to the same question replaces it."""
        how = ("adversary", "engine", "method", "confirm", "challenge", "seed")
        what = {name: str(value) for name, value in self.options().items() if name not in how}
        what |= {"constraint": " and ".join(sorted(self.scope.constraints))} if self.constraints else {}
        # An object's pickle changes from run to run, so its name must do.
        sources = sorted(spec.fingerprint() for spec in self.plugins if not spec.pickled and spec is not self.adversary)
        given = [*sources, *([] if self.subject is None else [_unordered(self.subject)])]
        digest = {"given": hashlib.sha256(repr(given).encode()).hexdigest()[:16]} if given else {}
        return {"command": self.command, **what, **digest}


def _scope(given: Mapping[str, Any], specs: tuple[Spec, ...], algorithm: str) -> Scope:
    family, grid = (
        family_named(given["family"], given["sigma"], given["lengths"]),
        grid_named("real" if given["grid"] is None else given["grid"]),
    )
    if family.longest is None:
        grid = "real"  # Stretching brings any instance onto any grid.
        if given["window"] is not None:
            raise BadInput(f"the family {family} has no unit to measure a window in; give cells instead")
    elif given["cells"] is not None:
        raise BadInput(f"cells belongs to the family any, not to {family.name}; give a window instead")
    if grid != "real" and not family.steps(grid):
        raise BadInput(f"no length of the family {family} fits on grid {grid}; try grid {family.coarsest_grid}")
    for constraint in (spec.load() for spec in specs if spec.is_built_in):
        if isinstance(constraint, SelfSeeking):
            constraint.require_family(family)
    names = tuple(spec.name for spec in specs)
    return Scope(family, grid, given["max_size"], given["window"], given["cells"], names, algorithm)


def _adversary(given: object) -> Spec | None:
    if given is None or isinstance(given, Spec):
        return given
    if callable(given):
        return Spec.of_object(given)
    if not (isinstance(given, str) and (spec := Spec.of_file(given.strip()))):
        raise BadInput(f"an adversary is a function play(show, omega), named as file.py:NAME, not {excerpt(given)}")
    return spec


def _unordered(subject: Any) -> list[str]:
    if hasattr(subject, "edges"):
        return [*sorted(map(str, subject.vertices)), *sorted(str(sorted(map(str, edge))) for edge in subject.edges)]
    return sorted(map(str, subject)) if hasattr(subject, "__iter__") else [str(subject)]
