"""Rules: a constraint in one line, from which all else is derived. docs/proofs/rules.md has the arguments.

Whether a rule survives shifting depends on its function, so each encoding watches whether that reads a position.
"""

import inspect
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, combinations_with_replacement
from numbers import Number
from operator import attrgetter, methodcaller
from random import Random
from typing import Any, Literal

from adversary.algorithms.watching import FarWatch, ShiftWatch
from adversary.rules.constraint import Constraint, Reduction, located
from adversary.rules.view import Feature, WallView, stages_of
from adversary.values.errors import BadInput, PluginError, excerpt
from adversary.values.instance import Instance
from adversary.values.interval import Ends, Interval
from adversary.values.numbers import whole
from adversary.verifier.replay import cliques, omega, omega_by_definition

FEW = 12  # So few intervals are only compared, never hashed, which a watch would take for reading their positions.
MANY = 24  # Among so many different intervals, it pays to skip those that lie far off.
ASKED_TWICE = 100


class Rule(Constraint):
    survives = frozenset({Reduction.DROP, Reduction.REORDER})

    def __init_subclass__(cls) -> None:
        if cls.__module__ != __name__:
            raise BadInput("a rule has no subclasses; write a function that returns one, or subclass Constraint")

    def encode(self, wall: WallView) -> None:
        watch = ShiftWatch()
        self._encode(wall, watch)
        if watch.has_seen:
            wall.features.add(Feature.POSITIONS)

    def _encode(self, wall: WallView, watch: ShiftWatch) -> None:
        raise NotImplementedError

    def __repr__(self) -> str:
        """It names the rule in files, so it holds no address."""
        given = (getattr(self, name) for name in inspect.signature(type(self)).parameters)
        words = (getattr(each, "__name__", type(each).__name__) if callable(each) else repr(each) for each in given)
        return f"{type(self).__name__}({', '.join(words)})"


@dataclass(frozen=True, repr=False)
class Forbid(Rule):
    """No different arrivals, in any order, are such that the function is true of them.

    >>> Forbid(lambda a, b: a == b).holds(Instance(["[0,1]", "(0,1)"]))
    True
    """

    function: Callable[..., bool]

    def __post_init__(self) -> None:
        if not self.arity:
            raise BadInput("Forbid needs a function with one parameter for each interval, as in lambda a, b: a == b")

    @cached_property
    def arity(self) -> int:
        """A parameter with a default stands for no interval."""
        parameters = _signature("Forbid", self.function).parameters.values()
        required = [each for each in parameters if each.default is each.empty]
        return len(required) if all(each.kind <= each.POSITIONAL_OR_KEYWORD for each in required) else 0

    def holds(self, instance: Instance) -> bool:
        return next(self.offenses(instance), None) is None

    def is_true_of(self, intervals: Iterable[Interval]) -> bool:
        return _truth(self.function, *intervals)

    def offenses(self, instance: Sequence[Interval]) -> Iterator[list[Interval]]:
        """Arrivals of which the function is true."""
        return _Binding(self, instance).offenses() if len(instance) >= self.arity else iter(())

    def _encode(self, wall: WallView, watch: ShiftWatch) -> None:
        """Of three or more intervals it lists nothing: `Loaded` adds what solutions have broken."""
        placements = wall.placements
        if self.arity == 1:
            wall.at_most(0, [p for p in placements if self.is_true_of([watch.disguised(p)])])
        elif self.arity == 2:
            for first, second in self._pairs(placements, watch):
                wall.forbid_copies(Counter([first, second]))

    def _pairs(self, placements: Sequence[Interval], watch: ShiftWatch) -> Iterator[tuple[Interval, Interval]]:
        """Until a position is read, one answer serves for a pair and all its shifts."""
        grid, shapes = Instance(placements).grid, dict[object, int]()
        spots = [(shapes.setdefault((p.length, p.ends), len(shapes)), int(p.left * grid)) for p in placements]
        answers: dict[tuple[int, int, int], bool] = {}
        for p, q in combinations_with_replacement(range(len(placements)), 2):
            pair = spots[p][0], spots[q][0], spots[q][1] - spots[p][1]
            if watch.has_seen or pair not in answers:
                a, b = watch.disguised(placements[p]), watch.disguised(placements[q])
                answers[pair] = self.is_true_of([a, b]) or self.is_true_of([b, a])
            if answers[pair]:
                yield placements[p], placements[q]


class _Binding:
    """Binds each parameter only once the function reads it, so that `and` prunes. Copies are tried once."""

    def __init__(self, rule: Forbid, instance: Sequence[Interval]) -> None:
        counted = Counter(instance).items() if len(instance) > FEW else [(each, 1) for each in instance]
        in_order = sorted(counted, key=lambda each: each[0].left)
        self.rule, self.read = rule, list[int]()
        self.distinct, self.spare = [each for each, _ in in_order], [copies for _, copies in in_order]
        self.choices = [list(map(copy, self.distinct)) for _ in range(rule.arity)]  # Equal arrivals are not identical.
        self.arguments: list[Interval] = [_Unbound(parameter, self.read) for parameter in range(rule.arity)]

    def offenses(self) -> Iterator[list[Interval]]:
        if self._is_true():
            others = (each for each, copies in zip(self.distinct, self.spare, strict=True) for _ in range(copies))
            yield [next(others) if type(each) is _Unbound else each for each in self.arguments]
        elif self.read:
            unbound = self.arguments[parameter := self.read[0]]
            for number in self._worth_trying(parameter):
                if self.spare[number]:
                    self.arguments[parameter] = self.choices[parameter][number]
                    self.spare[number] -= 1
                    yield from self.offenses()
                    self.spare[number] += 1
            self.arguments[parameter] = unbound

    def _is_true(self) -> bool:
        self.read.clear()
        try:
            return self.rule.is_true_of(self.arguments) and not self.read
        except (_Read, Exception):
            if not self.read:
                raise
            return False

    def _worth_trying(self, parameter: int) -> range:
        """One call can show the function false of all that lies to one side of the bound intervals."""
        bound, first, stop = [each for each in self.arguments if type(each) is not _Unbound], 0, len(self.distinct)
        if bound and stop > MANY:
            left, right = min(each.left for each in bound), max(each.right for each in bound)
            if self._is_false_beyond(parameter, left, -1):
                first = bisect_left(self._reaches, left)
            if self._is_false_beyond(parameter, right, 1):
                stop = bisect_right(self.distinct, right, key=lambda each: each.left)
        return range(first, stop)

    def _is_false_beyond(self, parameter: int, edge: Fraction, side: int) -> bool:
        watch = FarWatch(edge, side)
        for ends in self._ends:
            self.arguments[parameter] = watch.disguised(Interval(edge + 2 * side, edge + 2 * side + 1, *ends))
            try:
                if self._is_true() or self.read or watch.has_seen:
                    return False
            except Exception:  # That interval is made up, so the fault is not the function's.
                return False
        return True

    @cached_property
    def _reaches(self) -> list[Fraction]:
        return list(accumulate((each.right for each in self.distinct), max))

    @cached_property
    def _ends(self) -> set[Ends]:
        return {each.ends for each in self.distinct}


class _Read(BaseException):
    """Ends a call that has read a parameter which is not yet bound."""


class _Unbound(Interval):
    __slots__ = ("_note",)

    def __init__(self, parameter: int, read: list[int]) -> None:
        object.__setattr__(self, "_note", lambda: read.append(parameter))

    def __getattribute__(self, name: str) -> Any:
        object.__getattribute__(self, "_note")()  # The function might catch what is raised.
        raise _Read


@dataclass(frozen=True, repr=False)
class ArriveBy(Rule):
    """An interval with a smaller key arrives earlier. Ties are free."""

    key: Callable[[Interval], Any]
    survives = frozenset({Reduction.DROP})

    def __post_init__(self) -> None:
        _require_one_parameter("ArriveBy", self.key)

    def holds(self, instance: Instance) -> bool:
        stages = stages_of(instance, self.key)
        return stages == sorted(stages)

    def _encode(self, wall: WallView, watch: ShiftWatch) -> None:
        wall.arrive_in(stages_of(map(watch.disguised, wall.placements), self.key))


def anything(interval: Interval) -> bool:
    return True


@dataclass(frozen=True, repr=False)
class Limit(Rule):
    """At most this many intervals are such that `where` is true of them: in the instance, or through any point."""

    most: int
    where: Callable[[Interval], bool] = anything
    per: Literal["instance", "point"] = "instance"

    def __post_init__(self) -> None:
        whole("the number of a limit", self.most, least=0)
        _require_one_parameter("Limit", self.where)
        if self.per not in ("instance", "point"):
            raise BadInput(f'a limit is per "instance" or per "point", not per {excerpt(self.per)}')

    def holds(self, instance: Instance) -> bool:
        counted = [each for each in instance if _truth(self.where, each)]
        load = omega if len(counted) > FEW else omega_by_definition
        return (load(counted) if self.per == "point" else len(counted)) <= self.most

    def _encode(self, wall: WallView, watch: ShiftWatch) -> None:
        counted = [p for p in wall.placements if _truth(self.where, watch.disguised(p))]
        for together in cliques(counted) if self.per == "point" else [range(len(counted))]:
            wall.at_most(self.most, [counted[number] for number in together])


def require_steady(rule: Forbid | ArriveBy | Limit, sample: Sequence[Interval]) -> None:
    """Tables and encodings keep one answer for all equal intervals, so a function may have no state and no dice."""
    function = rule.function if isinstance(rule, Forbid) else rule.key if isinstance(rule, ArriveBy) else rule.where
    random, arity = Random(0), rule.arity if isinstance(rule, Forbid) else 1
    cases = [random.choices(sample, k=arity) for _ in range(ASKED_TWICE)]
    answers = [function(*map(copy, case)) for case in cases]
    for case, first in reversed([*zip(cases, answers, strict=True)]):
        again = function(*map(copy, case))
        if first != again:
            raise PluginError(
                f"the rule's function{located(function)} returned {excerpt(first)} for {Instance(case)}, "
                f"and then {excerpt(again)}; it must depend on the intervals alone"
            )


def _truth(function: Callable[..., object], *intervals: Interval) -> bool:
    """A forgotten `return` or pair of brackets must not pass for an answer."""
    answer = function(*intervals)
    if answer in (True, False) or isinstance(answer, Number):
        return bool(answer)
    raise PluginError(f"the rule's function{located(function)} returned {excerpt(answer)}, not a bool")


def _signature(rule: str, function: Callable[..., object]) -> inspect.Signature:
    try:
        return inspect.signature(function)
    except (TypeError, ValueError):
        raise BadInput(f"{rule} needs a function such as lambda i: i.is_open, not {excerpt(function)}") from None


def _require_one_parameter(rule: str, function: Callable[..., object]) -> None:
    if isinstance(function, attrgetter | methodcaller):  # They have no signature.
        return
    try:
        _signature(rule, function).bind(None)
    except TypeError:
        raise BadInput(f"{rule} needs a function of one interval") from None
