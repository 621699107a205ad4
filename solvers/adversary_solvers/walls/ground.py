"""What a wall is built on. There is no geometry here: placements are numbers, and cliques say which of them meet."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Ground:
    """Asks for a wall of at least `colors` layers.

    The placements of one layer do not meet. Each use of a supported placement meets every lower layer.
    """

    cliques: Sequence[Sequence[int]]  # Every placement, and every pair that meets, lies in one.
    supported: frozenset[int]
    colors: int
    capacity: int | None = None  # The most uses within one clique.
    top: int | None = None  # If set, it is alone in the highest layer.
    max_size: int | None = None  # The most uses in all.
    mirrored: Sequence[tuple[int, int]] = ()  # Pairs of supported placements that one symmetry of the ground swaps.

    @cached_property
    def near(self) -> list[set[int]]:
        """For each placement, those that it meets, itself included."""
        near: list[set[int]] = [set() for _ in range(1 + max(map(max, self.cliques), default=-1))]
        for clique in self.cliques:
            for placement in clique:
                near[placement].update(clique)
        return near
