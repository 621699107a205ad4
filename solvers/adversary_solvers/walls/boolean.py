"""A wall as one Boolean for each slot: a placement with a color."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import pairwise, product

from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.ground import Ground
from adversary_solvers.walls.uses import Uses

Slot = tuple[int, int]  # A placement and a color.


class Wall(Uses):
    """Call one of the two `require_support` methods to finish the formula."""

    def __init__(self, ground: Ground, highest_color: int | None = None) -> None:
        super().__init__(len(ground.near))
        self.ground = ground
        self.colors = range(1, (highest_color or ground.colors) + 1)
        self.slots = self._make_slots()
        self._tally = cache(self._count)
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

    def require_support(self) -> None:
        """Lower colors arrive first, as far as the stages allow."""
        self.forbid_clashing_stages()
        above: dict[Slot, int] = {}  # The placement has a use of a higher color than this.
        for placement in sorted(self.ground.supported):
            supporters = [other for other in sorted(self.ground.near[placement]) if self.may_precede(other, placement)]
            needed = -self.formula.true
            for higher, color in pairwise(reversed(self.colors)):
                if (placement, higher) in self.slots:
                    needed = self.formula.any_of([needed, self.slots[placement, higher]])
                above[placement, color] = needed
                self.formula.add(-needed, *(self.slots[other, color] for other in supporters))
        for (_, second), color in product(self.ground.mirrored, self.colors[:-1]):
            # Of a wall and its mirror image, one has a first of some pair at least as high as every second.
            self.formula.add(-above[second, color], *(above[first, color] for first, _ in self.ground.mirrored))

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

    def at_least(self, placement: int, count: int) -> int:
        return self.formula.any_of(self.uses(placement)) if count == 1 else self._tally(placement)[count]

    def _count(self, placement: int) -> list[int]:
        return self.formula.tally(self.uses(placement), up_to=(self.ground.capacity or len(self.colors)) + 1)

    def require_at_most(self, most: int, variables: Sequence[int]) -> None:
        self.formula.at_most(most, variables)

    def require_at_least(self, least: int, variables: Sequence[int]) -> None:
        self.formula.add(self.formula.tally(variables, up_to=min(max(least, 0), len(variables) + 1))[-1])

    def decode(self, solution: Satisfied) -> list[Slot]:
        """The slots in use, lowest color first."""
        return [slot for slot, literal in self.slots.items() if solution[literal]]
