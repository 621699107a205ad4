"""The two walls over given placements: the Boolean one, and the counted one."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

from adversary.models.grid import Placements
from adversary.models.model import BYTES_PER_LITERAL, Demand, Encoded, Speedup
from adversary.rules.loaded import Loaded, joint_rows
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.steps import TooLarge, TooMany
from adversary.verifier.replay import cliques
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.arrivals import Arrivals
from adversary_solvers.walls.boolean import Slot, Wall
from adversary_solvers.walls.counted import CountedWall
from adversary_solvers.walls.ground import Ground
from adversary_solvers.walls.kinds import layer_kinds
from adversary_solvers.walls.uses import Counts

LITERALS_PER_KIND = 400
MOST_KINDS = 6000  # Unless a strategy has paid for more.


@dataclass(frozen=True)
class _Placed:
    demand: Demand
    placements: Placements

    @cached_property
    def _cliques(self) -> list[list[int]]:
        return cliques(self.placements.intervals)

    def _ground(self, rules: Sequence[Loaded]) -> Ground:
        demand, placed = self.demand, self.placements
        index = {placement: number for number, placement in enumerate(placed.intervals)}
        supported = frozenset(map(index.__getitem__, placed.supported))
        top = index[placed.top] if placed.top else None
        twins = self._twins(index, supported, rules) if Speedup.MIRROR in demand.speedups else []
        return Ground(self._cliques, supported, demand.colors, demand.omega, top, demand.scope.max_size, twins)

    def _twins(
        self, index: Mapping[Interval, int], supported: frozenset[int], rules: Sequence[Loaded]
    ) -> list[tuple[int, int]]:
        """The supported placements that mirror each other, if all that the formula says is symmetric about the top."""
        top = self.placements.top
        if not top or self.placements.ranking or top.left_closed != top.right_closed:
            return []
        image = [index.get(p.mirrored().shifted(top.left + top.right), -1) for p in index]
        if -1 in image or {image[p] for p in supported} != supported:
            return []
        rows = joint_rows(rules, self.placements.intervals)
        if rows is None or rows.swapped(image).canonical() != rows.canonical():
            return []
        return [(p, image[p]) for p in sorted(supported) if p < image[p]]


class Boolean(_Placed):
    """It takes every rule, and either engine."""

    @property
    def literals(self) -> int:
        widest, colors = max(map(len, self._cliques), default=0), self.placements.highest_color or self.demand.colors
        return colors * len(self.placements.intervals) * (3 * widest + self.demand.omega)

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        return encode_wall(Wall(self._ground(rules), self.placements.highest_color), self.placements.intervals, rules)

    def __str__(self) -> str:
        return self.placements.name


def encode_wall(wall: Wall, intervals: Sequence[Interval], rules: Sequence[Loaded]) -> Encoded:
    arrivals = Arrivals(wall)
    features = {rule: rule.encode(intervals, arrivals) for rule in rules}
    arrivals.require_support()

    def meanings() -> list[tuple[int, str]]:
        return [(variable, f"{intervals[p]} has color {color}") for (p, color), variable in wall.slots.items()]

    return Encoded(wall.formula, _decoder(arrivals.decode, intervals), wall.split, meanings, wall, intervals, features)


@dataclass(frozen=True)
class Counted(_Placed):
    """It takes the rules that need no slots, and CP-SAT alone."""

    prefers: Literal["", "support", "colors"] = ""
    most_kinds: int = MOST_KINDS

    @property
    def literals(self) -> int:
        """Of the ranking. The kinds are counted as they are listed."""
        return len(self.placements.supported) ** 3

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        intervals, ground = self.placements.intervals, self._ground(rules)
        counts = Counts(len(intervals), self.demand.omega)
        features = {rule: rule.encode(intervals, counts, only_finds=bool(self.placements.ranking)) for rule in rules}
        barred = {number for number, placement in enumerate(intervals) if placement in self.placements.barred}
        ranking = list(map(intervals.index, self.placements.ranking))
        most = min(self.most_kinds, self.demand.memory // (BYTES_PER_LITERAL * LITERALS_PER_KIND))
        if (kinds := layer_kinds(ground, counts.may_precede, self._costs(rules), barred, ranking, most)) is None:
            raise TooLarge if most < self.most_kinds else TooMany
        wall = CountedWall(ground, kinds, counts)
        wall.keep_ranking(ranking)
        if self.prefers:
            (wall.prefer_support if self.prefers == "support" else wall.prefer_colors)()

        def ranked(solution: Satisfied) -> list[Interval]:
            return [intervals[p] for p in wall.ranking(solution)]

        return Encoded(wall.formula, _decoder(wall.decode, intervals), (), tuple, counts, intervals, features, ranked)

    def _costs(self, rules: Sequence[Loaded]) -> Callable[[int, int], bool] | None:
        """Whether no rule minds one placement in the place of another. None if that cannot be told."""
        if (rows := joint_rows(rules, self.placements.intervals)) is None:
            return None
        rewards_uses = any(c < 0 for quota in rows.quotas for c in quota.coefficients.values())
        if rewards_uses or Speedup.PRUNE_KINDS not in self.demand.speedups:
            return None
        charges: list[dict[int, int]] = [{} for _ in self.placements.intervals]
        for number, quota in enumerate(rows.quotas):
            for p, coefficient in quota.coefficients.items():
                charges[p][number] = coefficient
        clashes: list[set[frozenset[int]]] = [set() for _ in self.placements.intervals]
        for together in rows.forbidden:
            for p in together:
                clashes[p].add(together - {p})

        @cache
        def costs_no_more(q: int, p: int) -> bool:
            keeps_stages = len(rows.stages) < 2 or all(stage[q] == stage[p] for stage in rows.stages)
            is_cheaper = all(charge <= charges[p].get(quota, 0) for quota, charge in charges[q].items())
            return keeps_stages and is_cheaper and clashes[q] <= clashes[p]

        return costs_no_more

    def __str__(self) -> str:
        return f"{self.placements.name}, counted"


def _decoder(
    slots: Callable[[Satisfied], list[Slot]], intervals: Sequence[Interval]
) -> Callable[[Satisfied], Instance]:
    return lambda solution: Instance(intervals[p] for p, _ in slots(solution))
