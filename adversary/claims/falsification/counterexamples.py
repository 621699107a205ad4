"""The search for a counterexample to a claim, as it runs in the child process."""

from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import islice, product
from math import exp
from random import Random
from typing import NamedTuple, cast

from adversary.claims.auditing import first_failure
from adversary.claims.catalog import claim_named
from adversary.claims.choices import TIES, foci
from adversary.claims.claim import Claim, Group, Number, Outcome, Truth
from adversary.claims.falsification.aiming import Leaning
from adversary.claims.falsification.cases import InCase
from adversary.claims.falsification.focused import AroundFocus
from adversary.claims.falsification.trials import Perturber, Trial
from adversary.claims.focus import Reading
from adversary.claims.rows import Rows
from adversary.models.goal import Goal
from adversary.models.model import Demand
from adversary.models.passes import simplify
from adversary.plugins.spec import Spec
from adversary.values.errors import InternalError, PluginError
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.scope import Scope
from adversary.values.steps import GaveUp, Lower, Step, Steps, Strategy, TooLarge, Working
from adversary.values.verdict import Reason

FIRST_EFFORT = 0.25  # For one call of the solver. It grows with the rounds.
WALK = 200  # Perturbations of a climb's best proposal, for each unit of omega.
POLISH = 1500  # Perturbations in a row that may fail to shrink a counterexample.
TEMPERATURE = 0.25
ROUNDS_FOR_DEFAULTS = 2  # After a counterexample that needs its own rows or ties.
NOTHING_COMPARED, NOT_APPLICABLE, TOO_DEEP = 10**9, 2 * 10**9, 3 * 10**9  # Stand-ins for the slack.


class Breach(NamedTuple):
    """What the audit needs to be told, and what it then says."""

    statement: str
    instance: Instance
    focus: int
    rows: Rows | None  # None for the default.
    ties: str
    sides: str
    seed: int

    @property
    def is_plain(self) -> bool:
        return self.rows is None and self.ties == TIES[0]


@dataclass(frozen=True)
class Doubted:
    """The subject of `falsify`."""

    claim: str | Spec  # A slug or file.py:NAME, or a user's object. Only the child runs the user's code.
    reading: Reading

    @property
    def name(self) -> str:
        return self.claim if isinstance(self.claim, str) else self.claim.name

    def offer(self, goal: Goal) -> Iterator[Strategy]:
        claim = claim_named(self.claim) if isinstance(self.claim, str) else cast(Claim, self.claim.find())
        if obstacle := InCase(claim.case).obstacle(goal.omega, goal.scope):
            yield Strategy(obstacle, lambda: iter([GaveUp(Reason.SCOPE, obstacle)]))
        else:
            seed = goal.question.seed
            falsifier = Falsifier(claim, goal.omega, self.reading, goal.limits.memory, seed, Random(seed))
            yield Strategy("walls around the focus", falsifier.steps)

    def __str__(self) -> str:
        return f"{self.name}, {self.reading}"


class Setting(NamedTuple):
    omega: int
    grid: int
    reach: int = 2
    closed: bool = True
    swept: bool = True
    leaps: bool = False
    climbs: int | None = None  # None for all.


@dataclass(frozen=True)
class Falsifier:
    claim: Claim
    omega: int
    reading: Reading
    memory: int
    seed: int
    random: Random

    def steps(self) -> Steps:
        """They end only with a counterexample."""
        found = yield from self._first(self._settings())
        if found and (yield from self._shrunk(found)).wishes:
            again = (setting._replace(omega=self.omega, swept=True) for setting in self._random_settings())
            if plain := (yield from self._first(islice(again, ROUNDS_FOR_DEFAULTS))):
                yield from self._shrunk(plain)

    def _settings(self) -> Iterator[Setting]:
        """First once through the small and plain ones, for the sake of a small counterexample."""
        wanted = InCase(self.claim.case)
        for omega, grid in product(range(wanted.least_omega, self.omega + 1), range(wanted.least_grid, 3)):
            yield Setting(omega, grid, climbs=1)
        yield Setting(self.omega, 2, leaps=True)
        yield from self._random_settings()

    def _random_settings(self) -> Iterator[Setting]:
        wanted, random = InCase(self.claim.case), self.random
        while True:
            yield Setting(
                omega=self.omega if random.random() < 0.7 else random.randint(wanted.least_omega, self.omega),
                grid=random.choice([grid for grid in (1, 2, 2, 2, 3) if grid >= wanted.least_grid]),
                reach=random.choice((2, 2, 3)),
                closed=wanted.least_omega > 1 or random.random() < 0.7,  # An open focus is easy.
                swept=random.random() < 0.7,
                leaps=random.random() < 0.5,
            )

    def _first(self, settings: Iterator[Setting]) -> Generator[Step, None, Trial | None]:
        """The first counterexample. After each climb of the solver, perturbations go on from its best proposal."""
        for number, setting in enumerate(settings):
            yield Working(FIRST_EFFORT, f"round {number + 1}: omega {setting.omega}, grid {setting.grid}")
            try:
                aim = self._aim(setting)
            except TooLarge:
                continue
            climbs = aim.climbs(self.claim, FIRST_EFFORT * (1 + number / 8), setting.leaps)
            for climb in islice(climbs, setting.climbs):
                best = min(reversed(climb), key=self._slack, default=None)
                if found := best and self._walk(best, Perturber(aim.placements, self.random), WALK * setting.omega):
                    return found
        return None

    def _aim(self, setting: Setting) -> Leaning:
        focus, scope, reach = Interval.unit(0, setting.closed), Scope(FAMILIES["mixed"]), setting.reach
        model = AroundFocus(
            Demand(scope, setting.omega, 1, self.memory), self.claim.case, focus, setting.grid, -reach, 1 + reach
        )
        return Leaning(model, setting.swept, self.reading, self.random)

    def _slack(self, trial: Trial) -> Number:
        """Negative exactly if the trial is a counterexample."""
        if trial.run.omega > self.omega:
            return TOO_DEEP
        return min(map(_slack_of, map(self.claim.evaluate, trial.foci(self.reading))))

    def _walk(self, trial: Trial, perturber: Perturber, steps: int) -> Trial | None:
        """Keeps each change that adds no slack, and now and then one that adds a little."""
        slack = self._slack(trial)
        for _ in range(steps):
            if slack < 0:
                break
            changed = perturber.perturbed(trial)
            rise = self._slack(changed) - slack
            if rise <= 0 or (rise < 10 and self.random.random() < exp(-rise / TEMPERATURE)):
                trial, slack = changed, slack + rise
        return trial if slack < 0 else None

    def _shrunk(self, trial: Trial) -> Generator[Step, None, Trial]:
        """Yields each stage, so that a time limit loses nothing."""
        yield self._failure(trial)
        yield Working(0, "shrinking")
        trial = self._pruned(self._polished(self._pruned(trial)))
        yield self._failure(self._tidied(trial))
        return trial

    def _pruned(self, trial: Trial) -> Trial:
        while simpler := next((each for each in trial.simpler() if self._slack(each) < 0), None):
            trial = simpler
        return trial

    def _polished(self, trial: Trial) -> Trial:
        """Wanders among counterexamples of the same size, since another arrangement may have an interval to spare."""
        instance = trial.run.instance
        left, right = min(i.left for i in instance), max(i.right for i in instance)
        perturber = Perturber(FAMILIES["mixed"].placements(instance.grid, left, right), self.random)
        patience = POLISH
        while patience := patience - 1:
            changed = perturber.perturbed(trial)
            if _size(changed) <= _size(trial) and self._slack(changed) < 0:
                patience = POLISH if _size(changed) < _size(trial) else patience
                trial = changed
        return trial

    def _tidied(self, trial: Trial) -> Trial:
        """On the coarsest grid, and at the origin."""

        def placed_on(instance: Instance) -> Trial:
            return Trial([p._replace(interval=interval) for p, interval in zip(trial.pieces, instance, strict=True)])

        def fails(instance: Instance) -> bool:
            is_unit = all(map(FAMILIES["mixed"].admits, instance))
            return is_unit and len(instance) == len(trial.pieces) and self._slack(placed_on(instance)) < 0

        return placed_on(simplify(trial.run.instance, fails))

    def _failure(self, trial: Trial) -> Lower:
        """As the audit itself finds it, with as few options as will do."""
        claim, run = self.claim, trial.run
        for rows, ties in product((None, trial.rows), TIES):
            outcome = first_failure(claim, foci(run, rows=rows, ties=ties, reading=self.reading))
            if outcome:
                sides = str(outcome.tightest)
                failure = Breach(claim.statement, run.instance, outcome.focus.I, rows, ties, sides, self.seed)
                return Lower(run.instance, "CaDiCaL and a local search", detail=failure)
        fault = PluginError if claim.group is Group.USER else InternalError
        raise fault(f"the claim {claim.slug} failed on {run.instance}, but not when it was asked again")


def _slack_of(outcome: Outcome) -> Number:
    if outcome.tightest is None:
        return NOT_APPLICABLE if outcome.status is Truth.NOT_APPLICABLE else NOTHING_COMPARED
    return min(outcome.tightest.slack, NOTHING_COMPARED)


def _size(trial: Trial) -> tuple[bool, int, int]:
    return bool(trial.wishes), len(trial.pieces), trial.run.omega
