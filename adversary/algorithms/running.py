"""An algorithm that is ready to color any number of instances. Every coloring is checked."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from copy import deepcopy
from functools import lru_cache
from itertools import pairwise
from numbers import Integral
from typing import Any, ClassVar, cast

from adversary.algorithms.catalog import ALGORITHMS, BLIND_TO_PLACES, SHORT_INTERVALS, Proposal, ToColor
from adversary.algorithms.first_fit import FirstFit
from adversary.algorithms.live import LiveKiersteadTrotter
from adversary.algorithms.online import OnlineAlgorithm
from adversary.algorithms.short_intervals import ASSUMED_OMEGA, ShortIntervals, best_b
from adversary.plugins.blame import Patience, blamed
from adversary.plugins.spec import Spec
from adversary.values.errors import AdversaryError, BadInput, InternalError, PluginError, excerpt
from adversary.values.family import Family, family_named
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, Interval
from adversary.values.numbers import Exact, whole
from adversary.values.scope import FIRST_FIT
from adversary.verifier.replay import integer_ranges

OFFLINE = "optimal"
LONG = 200  # Over more arrivals than this, one more run is enough to show that an algorithm is random.


class Algorithm(ABC):
    name: str
    fault: ClassVar[type[AdversaryError]]
    repetitions: ClassVar[int]
    is_blind_to_places = False  # Whether its count depends only on which intervals meet.

    @abstractmethod
    def propose(self, instance: Instance) -> Proposal:
        """Starts afresh for each instance."""

    @abstractmethod
    def started(self, family: Family, omega: int) -> OnlineAlgorithm:
        """A fresh object, for an instance that is not yet known. Call it only while `watched`."""

    def watched(self) -> AbstractContextManager[None]:
        return nullcontext()

    def positive(self, answer: Any, arrival: int, interval: Interval) -> int:
        is_whole = type(answer) is int or (isinstance(answer, Integral) and not isinstance(answer, bool))
        if not is_whole or answer < 1:
            raise self.fault(f"{self.name} gave #{arrival + 1} {interval} {excerpt(answer)}, not a positive integer")
        return int(answer)

    def checked(self, instance: Instance, proposal: Proposal) -> Proposal:
        starts, ends = integer_ranges(instance)
        by_color = sorted(zip(proposal[0], starts, range(len(instance)), strict=True))
        for (one, _, a), (other, start, b) in pairwise(by_color):
            if one == other and start <= ends[a]:
                pair = f"#{a + 1} {instance[a]} and #{b + 1} {instance[b]}"
                whole_input = f", in the instance {instance}" if 2 < len(instance) <= 40 else ""
                raise self.fault(f"{self.name} gave color {one} to {pair}, which meet{whole_input}")
        return proposal

    def coloring(self, instance: Instance) -> list[int]:
        return self._run(instance)

    def _run(self, instance: Instance) -> list[int]:
        return self.checked(instance, self.propose(instance))[0]

    def count(self, instance: Instance) -> int:
        return len(set(self.coloring(instance)))

    def require_repeatable(self, instance: Instance, colors: int | None = None) -> None:
        """Raises unless every run colors the instance alike, and with the `colors` that an earlier run counted."""
        first = self.coloring(instance)
        for _ in range(self.repetitions if len(instance) <= LONG else min(self.repetitions, 1)):
            if (again := self._run(instance)) != first:
                at = next(n for n, (one, other) in enumerate(zip(first, again, strict=True)) if one != other)
                raise self._unrepeatable(f"gave #{at + 1} {instance[at]} color {first[at]}, and then color {again[at]}")
        if colors not in (None, len(set(first))):
            raise self._unrepeatable(f"used {colors} colors, and then {len(set(first))}")

    def _unrepeatable(self, what: str) -> AdversaryError:
        return self.fault(
            f"{self.name} does not replay: on one and the same instance it {what}. It is randomized, or keeps state "
            "from one instance to the next; seed its generator, and set up all state, in __init__"
        )


class BuiltIn(Algorithm):
    """Its colors depend on its name, its arguments and the instance, and never on the search that made the instance."""

    fault, repetitions = InternalError, 0

    def __init__(self, kind: str, sigma: Exact | None = None, b: int | str | None = None) -> None:
        if (sigma, b) != (None, None) and kind != SHORT_INTERVALS:
            raise BadInput(f"sigma and b belong to the algorithm {SHORT_INTERVALS}")
        self.name = self.kind = kind
        self.is_blind_to_places = kind in BLIND_TO_PLACES
        self._sigma = None if sigma is None else family_named("bounded", sigma).sigma
        self._b = b if b is None or b == "best" else whole("b, unless it is best,", b)

    def propose(self, instance: Instance) -> Proposal:
        try:
            return ALGORITHMS[self.kind](ToColor(instance, self._sigma, self._b))
        except BadInput as error:
            raise BadInput(f"{self.name} does not apply: {error}") from error

    def started(self, family: Family, omega: int) -> OnlineAlgorithm:
        if self.kind == OFFLINE:
            raise BadInput(f"{self.name} is offline, so no adversary can watch it color")
        if self.kind != SHORT_INTERVALS:
            return FirstFit() if self.kind == FIRST_FIT else LiveKiersteadTrotter()
        # A replay takes its defaults from the instance. They are these, if that uses all the length and load it may.
        sigma, load = self._sigma or family.longest, omega if self._b == "best" else ASSUMED_OMEGA
        assert sigma
        return ShortIntervals(sigma, self._b if isinstance(self._b, int) else best_b(sigma, load))

    def require_family(self, family: Family) -> None:
        too_long = self._sigma and family.longest and family.longest > self._sigma
        if self.kind == SHORT_INTERVALS and (family.ends != (CLOSED,) or family.shortest < 1 or too_long):
            needs = f"closed intervals with lengths in [1, {self._sigma or 'sigma'}], as in the family bounded"
            raise BadInput(f"{self.name} does not apply to the family {family}: it needs {needs}")


class Plugin(Algorithm):
    """Each instance gets a new object of the user's class, or a copy of the user's object."""

    fault, repetitions = PluginError, 5

    def __init__(self, spec: Spec, found: object, patience: Patience) -> None:
        if not isinstance(found, OnlineAlgorithm):
            raise PluginError(f"{spec.name} is not an algorithm: it has no method color(self, interval)")
        self.name, self._spec, self._found, self._timed = spec.name, spec, found, patience.timed
        self._takes_none = False
        self._remembered = lru_cache(4)(self._run)

    def coloring(self, instance: Instance) -> list[int]:
        """A long find is counted many times on its way to the user, and a plug-in may take seconds for each."""
        return self._remembered(instance).copy() if len(instance) > LONG else self._run(instance)

    def propose(self, instance: Instance, *, copy: bool = True) -> Proposal:
        with self._timed():
            algorithm = self._fresh(copy)
            with blamed(self.name):
                answers = list(map(algorithm.color, instance))
        return list(map(self.positive, answers, range(len(instance)), instance)), {}

    def started(self, family: Family, omega: int) -> OnlineAlgorithm:
        with self._timed():
            return self._fresh(copy=True)

    @contextmanager
    def watched(self) -> Iterator[None]:
        with self._timed(), blamed(self.name):
            yield

    def _fresh(self, copy: bool) -> OnlineAlgorithm:
        found: Any = self._found
        # Once the class is known to need no arguments, the slow check of its signature can go.
        built = None if self._takes_none else self._spec.build(found)
        self._takes_none = isinstance(found, type) and not self._spec.arguments
        with blamed(self.name):
            algorithm: Any = found() if built is None else deepcopy(found) if copy and built is found else built
        return cast(OnlineAlgorithm, algorithm)
