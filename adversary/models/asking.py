"""Puts a model to an engine: proposes, tests against the predicates, and forbids what they reject."""

from collections import Counter
from collections.abc import Generator, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import Enum
from functools import partial
from math import inf, isqrt
from random import Random
from typing import TypeVar

from adversary.models.goal import Goal, every_order, failing_part
from adversary.models.model import Encoded, Model, Speedup
from adversary.models.placed import Boolean, Counted
from adversary.rules.loaded import Loaded
from adversary.rules.view import Feature, NoSlots
from adversary.values.errors import InternalError
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.scope import Scope
from adversary.values.steps import GaveUp, Lower, Step, Steps, TooLarge, Upper, Working
from adversary.values.verdict import Evidence
from adversary.verifier.bounds import stopping_bound
from adversary.verifier.fit import first_fit_colors
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import OutOfEffort, Unsatisfiable

LITERALS_PER_EFFORT = 600_000  # For building a formula and loading it, which the engines do not count.
LITERALS_PER_RETRY = 50_000  # A large formula that was hard once takes about this, and each try starts afresh.
BRIEF = 0.4  # Of a turn.
INTERVALS_PER_EFFORT = 400  # For trying the versions of a rejected proposal.
ORDERS_PER_EFFORT = 10_000

Result = TypeVar("Result")
Work = Generator[Step, None, Result]  # A `Lower` or a `GaveUp` that it yields is its last step.


class End(Enum):
    EMPTY = "no solution is left"
    HARD = "the effort ran out"
    BESIDE = "a solution is an instance, but breaks a condition that the model leaves out"


@dataclass(frozen=True)
class Loose:
    """A solution that lacks support, and so is no instance with these colors."""

    intervals: Instance
    ranking: Sequence[Interval]


class Blocking(Enum):
    """What to forbid after a predicate has rejected a proposal."""

    PART = "whatever contains the part that fails; sound only for local rules"
    ALL_ORDERS = "these very intervals, once every order of them has failed"
    SOME_ORDERS = "these very intervals; sound only if no rule hides an interest in the order"


@dataclass
class Solving:
    goal: Goal
    rules: Sequence[Loaded] = ()
    blocking: Blocking = Blocking.PART
    stays_local: bool = False  # For a refutation from just the part near the top.
    engine: str | None = None  # For clauses, if not the question's.
    emptied: list[tuple[Model, str]] = field(default_factory=list)  # Each with its engine.
    tries: int = 0  # Each one more gives other solutions.

    def __post_init__(self) -> None:
        self.random = Random(self.goal.question.seed + (self.tries << 32))
        self.owed = 0.0  # An empty model may end the search, so most of its cost is paid only if another follows.

    @property
    def engine_for_clauses(self) -> str:
        return self.engine or self.goal.question.engine or "cadical"  # On clauses it is mostly the quicker.

    @property
    def engine_name(self) -> str:
        return ENGINES["cpsat" if any(Feature.CPSAT in r.features for r in self.rules) else self.engine_for_clauses]

    def refuting_effort(self) -> float:
        """Against a bound, the first to ask need never pause and restart. Only the first: such a step blocks all.

        Not for unit lengths, unless solvers alone are asked for: there weighings may have a quicker proof.
        """
        goal, question = self.goal, self.goal.question
        is_alone = question.engine or question.confirm or not goal.scope.family.is_unit
        is_first = goal.challenges_bound and is_alone and goal.notes.setdefault(Solving, self) is self
        return inf if is_first else goal.turn

    def encode(self, model: Model) -> Work[Encoded]:
        self.goal.demand.require_room(model.literals)
        cost, self.owed = self.owed + model.literals / LITERALS_PER_EFFORT, 0.0
        yield Working(cost, str(model))  # Paid first, so that a small model goes ahead.
        try:
            encoded = model.encode(self.rules)
        except NoSlots:
            yield GaveUp()
            raise
        # An encoding may show more of what it uses only now, in a larger model.
        for rule, features in encoded.features.items():
            self.goal.require_engine_for(rule, features)
            if self.stays_local and not rule.is_local_with(features):
                read = "positions" if Feature.POSITIONS in features else "colors"
                yield GaveUp(detail=f"{rule.name} reads {read}, so only a window can be refuted")
        return encoded

    def settle(self, model: Model, effort: float) -> Work[End | Loose]:
        """With ever more effort, so never `HARD`."""
        encoded = yield from self.encode(model)
        while (end := (yield from self.attempt(model, encoded, effort))) is End.HARD:
            if effort == inf:
                yield GaveUp(detail="the engine gave up")
            effort = max(3 * effort, encoded.formula.size / LITERALS_PER_RETRY)
        return end

    def briefly(self, model: Model) -> Work[End | Loose]:
        return (yield from self.attempt(model, (yield from self.encode(model)), BRIEF * self.goal.turn))

    def attempt(self, model: Model, encoded: Encoded, effort: float) -> Work[End | Loose]:
        while True:
            formula = encoded.formula
            engine = self.engine_for_clauses if formula.is_clausal else "cpsat"
            outcome = solve(formula, engine, effort, self.random.getrandbits(30), self.goal.limits.workers)
            cost = outcome.spent + 0.01 + formula.size / LITERALS_PER_EFFORT
            if isinstance(outcome, Unsatisfiable):
                self.emptied.append((model, engine))
                paid = min(cost, self.goal.turn / 2)
                self.owed = cost - paid if effort < inf else 0.0
                yield Working(paid, str(model))
                return End.EMPTY
            if isinstance(outcome, OutOfEffort):
                yield Working(max(cost, min(effort, 100 * cost)), str(model))
                return End.HARD
            proposal = encoded.decode(outcome)
            is_instance = first_fit_colors(proposal) >= self.goal.colors
            rejecting = [rule for rule in encoded.features if not rule.holds(proposal)]
            if is_instance and (loose := next((rule for rule in rejecting if rule.is_encoded), None)):
                raise loose.disagreement(proposal, holds=False)
            if is_instance and (witness := self.goal.witness_like(proposal, self.random)):
                yield Lower(witness, ENGINES[engine])
            yield Working(cost + len(proposal) * bool(rejecting) / INTERVALS_PER_EFFORT, str(model))
            if encoded.wall and any(rule.offenses for rule in rejecting):
                for rule in rejecting:
                    rule.learn(proposal)
                encoded = yield from self.encode(model)  # Anew, since what was pruned may be needed now.
                continue
            predicate = next((rule for rule in rejecting if not rule.is_encoded), None)
            if predicate is None or encoded.wall is None:
                return End.BESIDE if is_instance else Loose(proposal, encoded.ranking(outcome))
            if self.blocking is Blocking.PART:
                encoded.wall.forbid_at_least(Counter(map(encoded.placements.index, failing_part(predicate, proposal))))
                continue
            if self.blocking is Blocking.ALL_ORDERS and self.goal.hides_order:
                yield from self._try_every_order(proposal, ENGINES[engine])
            encoded.wall.forbid_exactly(Counter(map(encoded.placements.index, proposal)))

    def _try_every_order(self, proposal: Instance, found_by: str) -> Work[None]:
        # With a rule that no model takes, an order that only that rule rejects would be lost with the others.
        goal = replace(self.goal, rules=self.rules)
        for tried, instance in enumerate(every_order(proposal), 1):
            if goal.is_met_by(instance):
                yield Lower(instance, found_by) if self.goal.is_met_by(instance) else GaveUp()
            if tried % 500 == 0:
                yield Working(500 / ORDERS_PER_EFFORT)

    def find(self, models: Iterable[Model]) -> Steps:
        """Each model holds all that the one before it does, so a hard one is simply left behind."""
        effort, hard = self.goal.turn, None
        for model in models:
            try:
                encoded = yield from self.encode(model)
            except TooLarge:
                if hard:
                    yield from self.settle(hard, effort)
                raise
            hard = model if (yield from self.attempt(model, encoded, effort)) is End.HARD else None
            effort *= 2 if hard else 1
        if hard:
            yield from self.settle(hard, effort)

    def refute(self, relaxations: Iterable[Sequence[Model]], scope: Scope) -> Steps:
        """Every instance of the scope gives a solution of some model in each list, and the lists get ever tighter."""
        for models in relaxations:
            self.emptied.clear()
            for model in models:
                if (end := (yield from self.settle(model, self.refuting_effort()))) is End.BESIDE:
                    return
                if end is not End.EMPTY:
                    break
            else:
                yield self.exhausted(scope)
                return

    def exhausted(self, scope: Scope) -> Upper:
        """Once the models in `emptied` cover the scope."""
        engines = " and ".join(dict.fromkeys(ENGINES[engine] for _, engine in self.emptied))
        return replace(
            self.goal.refuted(scope, Evidence.SOLVER, engines), confirm=partial(self._confirm, tuple(self.emptied))
        )

    def _confirm(self, emptied: Sequence[tuple[Model, str]]) -> bool:
        """The other engine gets the other wall too, where it can take it."""
        for model, engine in emptied:
            other = next(name for name in ENGINES if name != engine)
            twins = [model]
            if isinstance(model, Counted | Boolean):
                walls = (Counted, Boolean) if other == "cpsat" and can_count(self.goal, self.rules) else (Boolean,)
                twins = [wall(model.demand, model.placements) for wall in walls]
            if not any(replace(self, engine=other, emptied=[])._is_empty(twin) for twin in twins):
                return False
        return True

    def _is_empty(self, model: Model) -> bool:
        """False if there is no answer."""
        with suppress(TooLarge):
            for outcome in self.settle(model, inf):
                if isinstance(outcome, GaveUp):
                    return False
                if isinstance(outcome, Lower):
                    break
            if not self.emptied:
                raise InternalError(f"{' and '.join(ENGINES.values())} disagree on {self.goal.colors} colors ({model})")
        return bool(self.emptied)


def can_count(goal: Goal, rules: Sequence[Loaded]) -> bool:
    return Speedup.COUNT_LAYERS in goal.question.speedups and all(rule.is_countable for rule in rules)


def counts(goal: Goal, rules: Sequence[Loaded]) -> bool:
    """Whether a search under these rules uses the counted wall, which only CP-SAT takes."""
    return goal.question.engine != "cadical" and can_count(goal, rules)


def grids_to_try(goal: Goal) -> list[int]:
    """The question's own grid, and coarser ones, on which models are smaller. For real endpoints, a few small ones."""
    family, grid = goal.scope.family, goal.scope.grid
    if family.longest is None:
        return []
    coarser = [family.coarsest_grid * n for n in (1, 2, 3, 4)]
    if grid != "real":
        divisors = {d for n in range(1, isqrt(grid) + 1) if grid % n == 0 for d in (n, grid // n)}
        coarser = sorted(divisors - {grid}) if Speedup.COARSE_FIRST in goal.question.speedups else []
    promising = [g for g in coarser if family.steps(g) and goal.colors <= stopping_bound(family, g, goal.omega).value]
    return promising if grid == "real" else [grid, *promising]


def hops_from(first: int, goal: Goal) -> range:
    """Color 1 lies at most colors - 1 hops from the top, so the last of these is exact."""
    return range(first, max(first, goal.colors) + 1)
