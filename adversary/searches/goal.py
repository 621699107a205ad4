"""What makes an instance a witness, and ways to turn a solver's proposal into one."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

from adversary.constraint.rules import Rule
from adversary.core.constraint import Reduction
from adversary.core.instance import Instance
from adversary.core.interval import Interval
from adversary.core.scope import Scope
from adversary.searches.passes import drop_what_the_top_does_not_need
from adversary.verifier.replay import cliques, first_fit, omega

SHUFFLES = 6


def colors_of(instance: Instance) -> int:
    return max(first_fit(instance), default=0)


@dataclass(frozen=True)
class Goal:
    omega: int
    colors: int
    scope: Scope
    rules: Sequence[Rule] = ()

    @property
    def hides_order(self) -> bool:
        """Whether some rule may care about the arrival order without telling the model."""
        return any(not rule.is_encoded and Reduction.REORDER not in rule.survives for rule in self.rules)

    def is_met_by(self, instance: Instance) -> bool:
        return (
            self.scope.admits(instance)
            and omega(instance) <= self.omega
            and colors_of(instance) >= self.colors
            and (self.scope.cells is None or len(cliques(instance)) <= self.scope.cells)
            and all(rule.holds(instance) for rule in self.rules)
        )

    def witness_like(self, proposal: Instance, random: Random) -> Instance | None:
        """The proposal, or a trimmed, moved or reordered version of it, if one meets the goal."""
        return next(filter(self.is_met_by, self._versions(proposal, random)), None)

    def _versions(self, proposal: Instance, random: Random) -> Iterator[Instance]:
        for instance in (proposal, *drop_what_the_top_does_not_need(proposal)):
            for moved in (instance, instance.at_origin(), instance.mirrored().at_origin()):
                yield moved
                for _ in range(SHUFFLES if self.hides_order else 0):
                    yield _reordered_with_same_colors(moved, random)


def _reordered_with_same_colors(instance: Instance, random: Random) -> Instance:
    waiting = list(zip(instance, first_fit(instance), strict=True))
    arrived: list[tuple[Interval, int]] = []
    while waiting:
        random.shuffle(waiting)
        for index, (interval, color) in enumerate(waiting):
            if {lower for other, lower in arrived if other.meets(interval)} >= set(range(1, color)):
                arrived.append(waiting.pop(index))
                break
    return Instance(interval for interval, _ in arrived)


def every_order(instance: Instance) -> Iterator[Instance]:
    """Each distinct arrival order of these intervals."""
    waiting = Counter(instance)

    def extend(arrived: tuple[Interval, ...]) -> Iterator[Instance]:
        if len(arrived) == len(instance):
            yield Instance(arrived)
        for interval in [interval for interval, copies in waiting.items() if copies]:
            waiting[interval] -= 1
            yield from extend((*arrived, interval))
            waiting[interval] += 1

    return extend(())


def failing_part(rule: Rule, instance: Instance) -> Instance:
    """A part of a rejected instance that is still rejected, and from which no one interval can go."""
    for arrival in reversed(range(len(instance))):
        smaller = Instance(instance[:arrival] + instance[arrival + 1 :])
        if smaller and not rule.holds(smaller):
            instance = smaller
    return instance
