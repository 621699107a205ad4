"""A loaded constraint. Every call into it goes through here, so that its faults are reported as its own."""

import inspect
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from math import inf
from random import Random
from typing import Any, cast

from adversary.plugins.blame import Patience, blamed
from adversary.plugins.spec import Spec
from adversary.rules.constraint import Constraint, Reduction
from adversary.rules.reading import UNLIMITED, rows_of
from adversary.rules.statements import Forbid, Rule
from adversary.rules.view import Feature, NoSlots, WallView
from adversary.values.errors import PluginError, excerpt
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.rows import Rows
from adversary.values.scope import Scope
from adversary.verifier.replay import cliques
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground
from adversary_solvers.walls.uses import Counts, Uses


@dataclass(frozen=True)
class _Function(Constraint):
    function: Callable[[Instance], bool]

    def holds(self, instance: Instance) -> bool:
        return self.function(instance)


class Loaded:
    def __init__(self, spec: Spec, seconds: float = inf, sample: Sequence[Interval] = ()) -> None:
        """`features` are what the encoding uses on the `sample` placements. A larger model may show more."""
        self.name, self.is_built_in = spec.name, spec.is_built_in
        self._timed = Patience(inf if self.is_built_in else seconds).timed
        with self._timed():
            loaded = spec.load()
        if not isinstance(loaded, Constraint) and not inspect.isroutine(getattr(loaded, "func", loaded)):
            raise PluginError(f"the plug-in {self.name} is not a subclass of adversary.Constraint, nor a function")
        self.constraint = loaded if isinstance(loaded, Constraint) else _Function(cast(Any, loaded))
        self.is_encoded = type(self.constraint).encode is not Constraint.encode
        if isinstance(self.constraint, Forbid) and self.constraint.arity > 2:
            self.is_encoded = False
        declared = self.constraint.survives
        if isinstance(declared, Reduction):
            declared = {declared}
        if not isinstance(declared, set | frozenset | list | tuple) or not all(type(r) is Reduction for r in declared):
            raise PluginError(f"the plug-in {self.name} must give `survives` as a set of adversary.Reduction")
        self.survives = frozenset(declared)
        self.features = self.encode(sample, Arrivals(free_wall(sample, 2))) if sample else frozenset()

    @property
    def is_local(self) -> bool:
        return self.is_local_with(self.features)

    def is_local_with(self, features: frozenset[Feature]) -> bool:
        """Whether it may be imposed on just the part of an instance near its top, moved to the origin.

        That part alone gets other colors, so an encoding that reads colors says nothing sure about it.
        """
        features |= self.features
        shifts = isinstance(self.constraint, Rule) or Reduction.SHIFT in self.survives
        reorders = Reduction.REORDER in self.survives or Feature.ORDER in features
        is_blind = features.isdisjoint({Feature.COLORS, Feature.POSITIONS})
        return Reduction.DROP in self.survives and shifts and reorders and is_blind

    @property
    def is_countable(self) -> bool:
        return Feature.SLOTS not in self.features

    @property
    def hides_order(self) -> bool:
        """Whether it may care about the arrival order without telling the model."""
        return not self.is_encoded and Reduction.REORDER not in self.survives

    def blindfolded(self) -> "Loaded":
        """The same predicate, with no encoding and no declarations."""
        blind = copy(self)
        blind.is_encoded, blind.survives, blind.features = False, frozenset(), frozenset()
        return blind

    def holds(self, instance: Instance) -> bool:
        with self._timed(), blamed(self.name):
            answer: object = self.constraint.holds(instance)
            if answer in (True, False):
                return bool(answer)
        raise PluginError(f"the plug-in {self.name} returned {excerpt(answer)} from {self.where('holds')}, not a bool")

    def encode(self, placements: Sequence[Interval], wall: Uses | Arrivals) -> frozenset[Feature]:
        """Returns what the encoding used. It raises `NoSlots` if it needs slots, and the wall is not `Arrivals`."""
        view = self._said(placements, wall)
        if Feature.CPSAT in view.features and (flaw := view.model.validate()):
            raise PluginError(f"the plug-in {self.name} builds an invalid model in {self.where('encode')}: {flaw}")
        return frozenset(view.features)

    def rows(self, placements: Sequence[Interval]) -> Rows | None:
        """The encoding as data, or None if there is none or it cannot be said so."""
        try:
            self._said(placements, counts := Counts(len(placements), UNLIMITED))
        except NoSlots:
            return None
        return rows_of(counts) if self.is_encoded else None

    def _said(self, placements: Sequence[Interval], wall: Uses | Arrivals) -> WallView:
        view = WallView(placements, wall)
        try:
            if self.is_encoded:
                with self._timed(), blamed(self.name):
                    self.constraint.encode(view)
        finally:
            if Feature.SLOTS in view.features and not isinstance(wall, Arrivals):
                raise NoSlots  # Again, in case the plug-in has caught it.
        return view

    def where(self, method: str) -> str:
        function = self.constraint.function if isinstance(self.constraint, _Function) else None
        code = getattr(function or getattr(self.constraint, method), "__code__", None)
        return f"{method} ({code.co_filename}, line {code.co_firstlineno})" if code else method

    def disagreement(self, instance: Instance, holds: bool) -> PluginError:
        verdicts = ("too tight: it forbids", "accepts") if holds else ("too loose: it allows", "rejects")
        return PluginError(
            f"the encoding of the plug-in {self.name} is {verdicts[0]} {instance}, which its predicate {verdicts[1]}; "
            f"compare {self.where('encode')} with {self.where('holds')}"
        )


def joint_rows(rules: Iterable[Loaded], placements: Sequence[Interval]) -> Rows | None:
    """None unless every rule can be said as rows."""
    each = [rule.rows(placements) for rule in rules]
    return None if None in each else sum(filter(None, each), Rows())


def free_wall(placements: Sequence[Interval], highest_color: int) -> Wall:
    """Any instance on these placements, with any load."""
    return Wall(Ground(cliques(placements), frozenset(range(len(placements))), colors=1), highest_color)


def load_rules(specs: Iterable[Spec], scope: Scope, seconds: float = inf) -> list[Loaded]:
    """Runs the user's code in a job that has `seconds`, and tries it on random instances of the scope."""
    from adversary.rules.self_check import sample_placements, spot_check  # It needs this module's `Loaded`.

    rules = [Loaded(spec, seconds, sample_placements(scope, Random(0))) for spec in specs]
    spot_check(rules, scope)
    return rules
