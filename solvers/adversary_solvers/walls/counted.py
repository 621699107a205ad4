"""A wall as a count for each kind of layer. Its size does not depend on the number of colors.

Rank the supported placements by their highest use. A layer that holds q and does not support p lies above every use
of p, so q outranks p. Conversely, layers that respect a ranking form a wall: stack them by their lowest-ranked
placement. This removes the symmetry between layers, and lets CP-SAT's LP do the counting.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise

from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.boolean import Slot
from adversary_solvers.walls.ground import Ground
from adversary_solvers.walls.kinds import Kind
from adversary_solvers.walls.uses import Counts


class CountedWall:
    """It completes the formula of `uses`, which holds the constraints. Without a top it allows more colors."""

    def __init__(self, ground: Ground, kinds: Sequence[Kind], uses: Counts) -> None:
        self.ground, self.uses, self.formula = ground, uses, uses.formula
        self.formula.wants_lp = True
        self.tops = [] if ground.top is None else [ground.top]
        self.counts = {self.formula.new(uses.most): kind for kind in kinds}
        self.outranks = self._rank_placements()
        self._respect_ranking()
        self._count_layers()
        self._count_uses()
        self._limit_load()
        if ground.max_size is not None:
            uses.require_at_most(ground.max_size, uses.variables)
        uses.forbid_clashing_stages()

    def prefer_support(self) -> None:
        """Asks for as few uses of unsupported placements as can be had."""
        costs = {count: len(set(kind.placements) - self.ground.supported) for count, kind in self.counts.items()}
        self.formula.objective = {count: -cost for count, cost in costs.items() if cost}

    def prefer_colors(self) -> None:
        """For a wall without a top."""
        self.formula.objective = dict.fromkeys(self.counts, 1)

    def _rank_placements(self) -> dict[tuple[int, int], int]:
        supported = sorted(self.ground.supported)
        outranks = {}
        for p, q in combinations(supported, 2):
            outranks[p, q] = self.formula.new()
            outranks[q, p] = -outranks[p, q]
        for p, q, r in combinations(supported, 3):
            self.formula.add(outranks[p, q], outranks[q, r], outranks[r, p])
            self.formula.add(outranks[q, p], outranks[r, q], outranks[p, r])
        for (p, _), literal in outranks.items():
            if p == self.ground.top:
                self.formula.add(literal)
        for _, second in self.ground.mirrored:
            # Of a wall and its mirror image, one has a first of some pair above every second.
            self.formula.add(*(outranks[first, second] for first, _ in self.ground.mirrored))
        return outranks

    def _respect_ranking(self) -> None:
        ruled_out: dict[tuple[int, int], dict[int, int]] = {}
        for count, kind in self.counts.items():
            for held in self.ground.supported.intersection(kind.placements):
                for missed in kind.missed:
                    ruled_out.setdefault((missed, held), {})[count] = 1
        for pair, counts in ruled_out.items():
            self.formula.add_sum(counts, 0, 0, only_if=[self.outranks[pair]])

    def _count_layers(self) -> None:
        layers, possible = self.ground.colors - len(self.tops), self.uses.most * len(self.counts)
        self.formula.add_sum(dict.fromkeys(self.counts, 1), layers, min(layers, possible) if self.tops else possible)

    def _count_uses(self) -> None:
        sums = [{variable: 1} for variable in self.uses.variables]
        for count, kind in self.counts.items():
            for p in kind.placements:
                sums[p][count] = -1
        for p, terms in enumerate(sums):
            self.formula.add_sum(terms, self.tops.count(p), self.tops.count(p))

    def _limit_load(self) -> None:
        for clique in self.ground.cliques if self.ground.capacity else ():
            self.uses.require_at_most(self.ground.capacity or 0, [self.uses.variables[p] for p in clique])

    def keep_ranking(self, lowest_first: Sequence[int]) -> None:
        for lower, higher in pairwise(lowest_first):
            self.formula.add(self.outranks[higher, lower])

    def ranking(self, solution: Satisfied) -> list[int]:
        """The supported placements, lowest first."""
        rank = dict.fromkeys(self.ground.supported, 0)
        for (p, _), literal in self.outranks.items():
            rank[p] += solution[literal]
        return sorted(rank, key=rank.__getitem__)

    def decode(self, solution: Satisfied) -> list[Slot]:
        """The slots in use, in arrival order."""
        rank = {p: place for place, p in enumerate(self.ranking(solution))}
        layers = [kind.placements for count, kind in self.counts.items() for _ in range(solution[count])]
        layers.sort(key=lambda layer: min(rank.get(p, len(rank)) for p in layer))
        slots = [(p, color) for color, layer in enumerate([*layers, self.tops], 1) for p in layer]
        return sorted(slots, key=lambda slot: self.uses.stage_of(slot[0]))
