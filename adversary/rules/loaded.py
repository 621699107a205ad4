"""A loaded constraint. Every call into it goes through here, so that its faults are reported as its own."""

import hashlib
import inspect
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from math import inf
from typing import Any, cast

from adversary.plugins.blame import Patience, blamed
from adversary.plugins.spec import Spec
from adversary.rules.constraint import Constraint, Reduction, located
from adversary.rules.offenses import Offenses
from adversary.rules.reading import UNLIMITED, rows_of
from adversary.rules.statements import ArriveBy, Forbid, Limit, Rule, require_steady
from adversary.rules.view import Feature, NoSlots, WallView
from adversary.values.errors import PluginError, excerpt
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.rows import Rows
from adversary.verifier.replay import cliques
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground
from adversary_solvers.walls.uses import Counts, Uses

MOST_RECORDED = 200_000  # Intervals in a transcript.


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
            wanted = "a subclass of adversary.Constraint, a rule or a function"
            hint = "; is a `return` missing?" * (loaded is None)
            raise PluginError(f"the plug-in {self.name} gives {excerpt(loaded)}, not {wanted}{hint}")
        self.constraint = loaded if isinstance(loaded, Constraint) else _Function(cast(Any, loaded))
        is_unlisted = isinstance(loaded, Forbid) and loaded.arity > 2
        self.offenses = Offenses(cast(Forbid, loaded)) if is_unlisted else None
        self.is_encoded = type(self.constraint).encode is not Constraint.encode and not is_unlisted
        declared = self.constraint.survives
        if isinstance(declared, Reduction):
            declared = {declared}
        if not isinstance(declared, set | frozenset | list | tuple) or not all(type(r) is Reduction for r in declared):
            raise PluginError(f"the plug-in {self.name} must give `survives` as a set of adversary.Reduction")
        self.survives = frozenset(declared)
        self.shown: dict[Instance, None] = {}  # The placements of each model that could refute.
        self.allowed = Instance()  # The longest that it has accepted.
        self._rejected: dict[Instance, None] = {}
        self._room = MOST_RECORDED  # Negative once a rejection has gone unrecorded.
        self._read = lru_cache(64)(self._read_anew)
        self.features = frozenset(self.said(sample, Arrivals(free_wall(sample, 2))).features if sample else ())
        with self._timed(), blamed(self.name):
            if sample and self.offenses and self.offenses.reads_positions(sample):
                self.features |= {Feature.POSITIONS}
            if sample and not self.is_built_in and isinstance(loaded, Forbid | ArriveBy | Limit):
                require_steady(loaded, sample)

    @property
    def is_trusted(self) -> bool:
        """Whether its encoding and what it survives are ours, and so need no check."""
        return self.is_built_in or isinstance(self.constraint, Rule)

    @property
    def is_local(self) -> bool:
        return self.is_local_with(self.features)

    def is_local_with(self, features: frozenset[Feature]) -> bool:
        """Whether it may be imposed on just the part of an instance near its top, moved to the origin.

        That part alone gets other colors, so an encoding that reads colors says nothing sure about it.
        A rule survives shifting on just those placements where it has read no position.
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
        blind.is_encoded, blind.survives, blind.features, blind.offenses = False, frozenset(), frozenset(), None
        blind.shown, blind._rejected, blind._read = {}, {}, blind._read_anew  # type: ignore[assignment]
        return blind

    def holds(self, instance: Instance, records: bool = True) -> bool:
        with self._timed(), blamed(self.name):
            answer: object = self.constraint.holds(instance)
            is_answer = answer in (True, False)
        if not is_answer:
            hint = f"; give its arguments, as in {self.name}=2" if isinstance(answer, Constraint) else ""
            said = f"returned {excerpt(answer)} from {self.where('holds')}"
            raise PluginError(f"the plug-in {self.name} {said}, not a bool{hint}")
        if records and not self.is_built_in:
            self._record(instance, bool(answer))
        return bool(answer)

    def _record(self, instance: Instance, holds: bool) -> None:
        if instance and type(instance[0].left) is not Fraction:
            self._room = -1  # Under a watch, one answer stands for many instances.
        elif holds:
            self.allowed = max(self.allowed, instance, key=len)
        elif self._room >= 0 and instance not in self._rejected:
            self._rejected[instance] = None
            self._room -= len(instance)

    def learn(self, instance: Sequence[Interval]) -> None:
        """If its cases are not listed, the encoding forbids those in this instance from now on."""
        if self.offenses:
            with self._timed(), blamed(self.name):
                self.offenses.learn(instance)
            self._read.cache_clear()

    def encode(
        self, placements: Sequence[Interval], wall: Uses | Arrivals, only_finds: bool = False
    ) -> frozenset[Feature]:
        """Returns what the encoding used. It raises `NoSlots` if it needs slots, and the wall is not `Arrivals`."""
        if not only_finds:
            self.shown[Instance(placements)] = None
        return frozenset(self.said(placements, wall).features)

    def rows(self, placements: Sequence[Interval]) -> Rows | None:
        """The encoding as data, or None if there is none or it cannot be said so."""
        return self._read(Instance(placements))[0]

    def local_rows(self, placements: Sequence[Interval]) -> Rows | None:
        """Those that a proof may impose on these placements near the top."""
        rows, features = self._read(Instance(placements))
        if rows is None or not self.is_local_with(features):
            return None
        self.shown[Instance(placements)] = None
        return rows

    def _read_anew(self, placements: Instance) -> tuple[Rows | None, frozenset[Feature]]:
        try:
            view = self.said(placements, counts := Counts(len(placements), UNLIMITED), validates=False)
        except NoSlots:
            return None, frozenset({Feature.SLOTS})
        return rows_of(counts) if self.is_encoded or self.offenses else None, frozenset(view.features)

    def said(self, placements: Sequence[Interval], wall: Uses | Arrivals, validates: bool = True) -> WallView:
        """Runs the encoding, and keeps no record of that."""
        view = WallView(placements, wall)
        try:
            if self.is_encoded or self.offenses:
                with self._timed(), blamed(self.name):
                    (self.offenses or self.constraint).encode(view)
        finally:
            if Feature.SLOTS in view.features and not isinstance(wall, Arrivals):
                raise NoSlots  # Again, in case the plug-in has caught it.
        if validates and Feature.CPSAT in view.features and (flaw := view.model.validate()):
            raise PluginError(f"the plug-in {self.name} builds an invalid model in {self.where('encode')}: {flaw}")
        return view

    def transcript(self) -> dict[str, Any] | None:
        """All that a refutation can have used of it so far, as JSON. None if that is too much, or is not rows."""
        shown = list(self.shown) if self.is_encoded else []
        offenses = self.offenses.known if self.offenses else {}
        if self._room < sum(map(len, [*shown, *offenses])) or None in map(self.rows, shown):
            return None
        numbers: dict[Interval, int] = {}

        def words(instance: Instance) -> str:
            return " ".join(str(numbers.setdefault(interval, len(numbers))) for interval in instance)

        return {
            "declares": self._declared(),
            "rows": {words(placements): self._digest(placements) for placements in shown},
            "offenses": {words(offense): moves for offense, moves in offenses.items()},
            "rejects": list(map(words, self._rejected)),
            "intervals": list(map(str, numbers)),
        }

    def still_says(self, transcript: Mapping[str, Any]) -> bool:
        """Whether it would say all that again. Then a refutation that used no more than that still stands."""
        intervals = Instance(transcript["intervals"])

        def instance(words: str) -> Instance:
            return Instance(intervals[int(word)] for word in words.split())

        offenses = {instance(words): moves for words, moves in transcript["offenses"].items()}
        for offense in offenses:
            self.learn(offense)
        known = self.offenses.known if self.offenses else {}
        return (
            transcript["declares"] == self._declared()
            and offenses.items() <= known.items()
            and all(self._digest(instance(words)) == digest for words, digest in transcript["rows"].items())
            and not any(self.holds(instance(words)) for words in transcript["rejects"])
        )

    def _declared(self) -> list[str]:
        claims = {"rule": isinstance(self.constraint, Rule), "encoded": self.is_encoded}
        return sorted(each.name.lower() for each in self.survives) + [name for name in claims if claims[name]]

    def _digest(self, placements: Instance) -> str:
        rows, features = self._read(placements)
        said = rows and rows.canonical(), sorted(feature.name for feature in features)
        return hashlib.sha256(repr(said).encode()).hexdigest()

    def where(self, method: str) -> str:
        function = self.constraint.function if isinstance(self.constraint, _Function) else None
        return method + located(function or getattr(self.constraint, method))

    def disagreement(self, instance: Instance, holds: bool) -> PluginError:
        verdicts = ("too tight: it forbids", "accepts") if holds else ("too loose: it allows", "rejects")
        return PluginError(
            f"the encoding of the plug-in {self.name} is {verdicts[0]} {in_brief(instance)}, which its predicate "
            f"{verdicts[1]}; compare {self.where('encode')} with {self.where('holds')}"
        )


def in_brief(instance: Instance) -> str:
    return str(instance) if len(instance) <= 12 else f"the {len(instance)} intervals {Instance(instance[:12])} ..."


def is_repeatable(wall: Instance, rules: Iterable[Loaded]) -> bool:
    """Whether the wall is known to be allowed with each interval repeated in a row, however often."""
    return all(rule.holds(wall) and _allows_copies(rule, wall) for rule in rules)


def _allows_copies(rule: Loaded, wall: Instance) -> bool:
    def repeated(times: int) -> Instance:
        return Instance(interval for interval in wall for _ in range(times))

    match rule.constraint:
        case Forbid(arity=arity):
            return rule.holds(repeated(arity))  # No offense has more copies of one interval.
        case ArriveBy():
            return True
    uses = Counter(wall)
    if (rows := rule.rows(list(uses))) is None:
        return False
    counts = list(uses.values())
    totals = [(sum(counts[p] * c for p, c in quota.coefficients.items()), quota.most) for quota in rows.quotas]
    # Only a quota tells one use of a placement from many. The predicate has the last word on a hand-written one.
    return all(total <= min(0, most) for total, most in totals) and (rule.is_trusted or rule.holds(repeated(100)))


def joint_rows(rules: Iterable[Loaded], placements: Sequence[Interval]) -> Rows | None:
    """None unless every rule can be said as rows."""
    each = [rule.rows(placements) for rule in rules]
    return None if None in each else sum(filter(None, each), Rows())


def free_wall(placements: Sequence[Interval], highest_color: int) -> Wall:
    """Any instance on these placements, with any load."""
    return Wall(Ground(cliques(placements), frozenset(range(len(placements))), colors=1), highest_color)
