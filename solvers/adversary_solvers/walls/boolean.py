"""A wall as one Boolean for each slot: a placement with a color."""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import pairwise

from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.ground import Ground

Slot = tuple[int, int]  # A placement and a color.


class Wall:
    """Call one of the two `require_support` methods to finish the formula."""

    def __init__(self, ground: Ground, highest_color: int | None = None) -> None:
        self.ground = ground
        self.formula = Formula()
        self.placements = range(len(ground.near))
        self.colors = range(1, (highest_color or ground.colors) + 1)
        self.slots = self._make_slots()
        self.tally = cache(self._tally)
        self.used = cache(self._used)
        self._reach_color()
        self.split = self._separate_layers_and_limit_load()
        if ground.max_size is not None:
            self.formula.at_most(ground.max_size, list(self.slots.values()))

    def _make_slots(self) -> dict[Slot, int]:
        top, last = self.ground.top, self.ground.colors
        return {
            (placement, color): self.formula.new()
            for color in self.colors
            for placement in self.placements
            if top is None or color < last or (placement, color) == (top, last)
        }

    def _reach_color(self) -> None:
        self.formula.add(*(literal for (_, color), literal in self.slots.items() if color == self.ground.colors))

    def _separate_layers_and_limit_load(self) -> list[int]:
        """Returns the literals that say which layers cover the middle clique, highest first."""
        covers = []
        for clique in self.ground.cliques:
            layers = [[self.slots[p, color] for p in clique if (p, color) in self.slots] for color in self.colors]
            covers.append([self.formula.one_of(layer) for layer in layers if layer])
            if self.ground.capacity is not None:
                self.formula.at_most(self.ground.capacity, covers[-1])
        return covers[len(covers) // 2][-2::-1] if covers else []

    def require_support(self, may_precede: Callable[[int, int], bool] = lambda earlier, later: True) -> None:
        """Lower colors arrive first, as far as `may_precede` allows one placement before another."""
        above: dict[Slot, int] = {}  # The placement has a use of a higher color than this.
        for placement in sorted(self.ground.supported):
            supporters = [other for other in sorted(self.ground.near[placement]) if may_precede(other, placement)]
            needed = -self.formula.true
            for higher, color in pairwise(reversed(self.colors)):
                if (placement, higher) in self.slots:
                    needed = self.formula.any_of([needed, self.slots[placement, higher]])
                above[placement, color] = needed
                self.formula.add(-needed, *(self.slots[other, color] for other in supporters))
        if self.ground.mirrored:
            # Of a wall and its mirror image, one takes the first placement at least as high as the second.
            first, second = self.ground.mirrored
            for color in self.colors[:-1]:
                self.formula.add(above[first, color], -above[second, color])

    def require_earlier_support(self, before: Callable[[Slot, Slot], int]) -> None:
        """`before` gives the literal that says which of two slots arrives first."""
        for slot, literal in self.slots.items():
            placement, color = slot
            for lower in range(1, color) if placement in self.ground.supported else ():
                others = [(other, lower) for other in sorted(self.ground.near[placement])]
                earlier = [self.formula.all_of([self.slots[other], before(other, slot)]) for other in others]
                self.formula.add(-literal, *earlier)

    def uses(self, placement: int) -> list[int]:
        return [self.slots[placement, color] for color in self.colors if (placement, color) in self.slots]

    def _used(self, placement: int) -> int:
        return self.formula.any_of(self.uses(placement))

    def _tally(self, placement: int) -> list[int]:
        return self.formula.tally(self.uses(placement), up_to=(self.ground.capacity or len(self.colors)) + 1)

    def forbid_at_least(self, counts: Mapping[int, int]) -> None:
        """No wall uses each of these placements this often or more."""
        self.formula.add(*(-self.tally(placement)[count] for placement, count in counts.items()))

    def forbid_exactly(self, counts: Mapping[int, int]) -> None:
        """No wall uses these placements just this often, and no others."""
        fewer = [-self.tally(placement)[count] for placement, count in counts.items()]
        more = [self.tally(p)[counts[p] + 1] if p in counts else self.used(p) for p in self.placements]
        self.formula.add(*fewer, *more)

    def decode(self, solution: Satisfied) -> list[Slot]:
        """The slots in use, lowest color first."""
        return [slot for slot, literal in self.slots.items() if solution[literal]]
