"""What the results of some questions say about others. All of it rests on one relation: `covers`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil

from adversary.campaigns.results import Refutation, Result
from adversary.campaigns.standing import suffices
from adversary.campaigns.topics import ProofTopic, SearchTopic, Topic
from adversary.campaigns.witnesses import colors_needed
from adversary.core.family import FAMILIES, Family
from adversary.core.instance import Instance
from adversary.core.scope import Scope, grid_holds
from adversary.core.statement import Statement
from adversary.core.verdict import Evidence
from adversary.verifier.replay import cliques


@dataclass(frozen=True)
class Region:
    """The instances in a scope that satisfy the constraints with these fingerprints."""

    scope: Scope
    fingerprints: frozenset[str]

    @classmethod
    def of(cls, topic: Topic) -> "Region":
        return cls(topic.scope, topic.fingerprints)

    def covers(self, other: "Region") -> bool:
        """Whether every instance of the other lies in this one as it is: unmoved, unscaled and in its own order."""
        wide, narrow = self.scope, other.scope
        return (
            grid_holds(wide.grid, narrow.grid)
            and _at_most(narrow.max_size, wide.max_size)
            and _at_most(narrow.window, wide.window)
            and _at_most(narrow.cells, wide.cells)
            and self.fingerprints <= other.fingerprints
            and wide.family.covers(narrow.family)
        )


def _at_most(narrow: int | None, wide: int | None) -> bool:
    return wide is None or (narrow is not None and narrow <= wide)


def tightest_scope(instance: Instance) -> Scope:
    ends, lengths = {i.ends for i in instance}, {i.length for i in instance}
    family = Family("tightest", tuple(ends), lengths=tuple(sorted(lengths)))
    window = ceil(max(i.right for i in instance)) if all(i.left >= 0 for i in instance) else None
    fitting = family if all(map(family.admits, instance)) else FAMILIES["any"]
    return Scope(fitting, instance.grid, len(instance), window, len(cliques(instance)))


def statement_implies(strong: Statement, weak: Statement) -> bool:
    if not grid_holds(strong.grid, weak.grid):
        return False
    if weak.omega is None:
        return strong.omega is None and strong.ratio <= weak.ratio
    allowed = strong.colors_allowed(weak.omega)
    return allowed is not None and _at_most(allowed, weak.colors_allowed(weak.omega))


class Knowledge:
    """The results that were not themselves implied, by omega and colors."""

    def __init__(self) -> None:
        self._witnesses: defaultdict[tuple[int, int], dict[Region, Result]] = defaultdict(dict)
        self._refutations: defaultdict[tuple[int, int], list[tuple[Region, Result]]] = defaultdict(list)
        self._proofs: list[tuple[Statement, Result]] = []

    def add(self, result: Result) -> None:
        topic, witness, refutation = result.topic, result.witness, result.refutation
        if result.implied_by:
            return
        if witness:
            region = Region(tightest_scope(witness.instance), topic.fingerprints)
            self._witnesses[witness.omega or 0, witness.colors or 0].setdefault(region, result)
        if isinstance(topic, ProofTopic):
            self._proofs += [(topic.statement, result)] if result.certificate else []
        # Each question looks up the table of bounds for itself.
        elif refutation and result.is_current and refutation.evidence in (Evidence.SOLVER, Evidence.CONFIRMED):
            self._refutations[topic.omega, refutation.colors].append((Region.of(topic), result))

    def witness_for(self, topic: Topic, at_least: int) -> Result | None:
        """The result with the best witness that counts for the topic."""
        asked = Region.of(topic)
        for omega, colors in sorted((key for key in self._witnesses if key[1] >= at_least), key=lambda key: -key[1]):
            if (needed := colors_needed(topic, omega)) and colors >= needed:
                for region, result in self._witnesses[omega, colors].items():
                    if asked.covers(region):
                        return result
        return None

    def refutation_for(self, topic: SearchTopic, at_most: int) -> tuple[Refutation, Result] | None:
        """The refutation of the fewest colors that holds for the topic. Its evidence is that of its source."""
        usable = (pair for pair in self.refuting(topic.omega, at_most, Region.of(topic)) if suffices(pair[0], topic))
        return min(usable, key=lambda pair: (pair[0].colors, -pair[0].strength), default=None)

    def refuting(self, omega: int, colors: int, region: Region) -> Iterator[tuple[Refutation, Result]]:
        """All that deny that an instance in the region with at most this omega reaches these colors."""
        for (their_omega, their_colors), found in self._refutations.items():
            if their_omega >= omega and their_colors <= colors:
                yield from ((r.refutation, r) for wide, r in found if r.refutation and wide.covers(region))
        for statement, result in self._proofs:
            allowed = statement.colors_allowed(omega)
            if allowed is not None and allowed < colors and Region.of(result.topic).covers(region):
                yield Refutation(allowed + 1, Evidence.CERTIFICATE, str(statement)), result

    def proof_for(self, topic: ProofTopic) -> Result | None:
        return next((result for strong, result in self._proofs if statement_implies(strong, topic.statement)), None)
