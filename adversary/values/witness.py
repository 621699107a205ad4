"""An instance together with what is claimed of it."""

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from adversary.values.family import Family
from adversary.values.instance import Instance, notebook_svg
from adversary.values.interval import Interval
from adversary.values.scope import FIRST_FIT


@dataclass(frozen=True)
class Witness:
    """`omega` and `colors` are claims for the verifier to test. Every witness that the product returns has both."""

    instance: Instance
    omega: int | None = None
    colors: int | None = None
    constraints: tuple[str, ...] = ()  # Names only: nothing is ever imported because a file says so.
    title: str = ""
    note: str = ""
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False)
    algorithm: str = FIRST_FIT  # Whose colors are claimed. This, too, is only a name.

    def __iter__(self) -> Iterator[Interval]:
        return iter(self.instance)

    def __len__(self) -> int:
        return len(self.instance)

    def __str__(self) -> str:
        claims = f"{self.colors} colors at omega {self.omega}: " if self.colors and self.omega else ""
        return f"{claims}{self.instance}"

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)


@dataclass(frozen=True)
class Graph:
    """A simple graph whose vertices arrive in the order listed. As a witness, it claims `colors`."""

    vertices: tuple[Hashable, ...]
    edges: tuple[tuple[Hashable, Hashable], ...]
    colors: int | None = None
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def neighbors(self) -> list[set[int]]:
        """Each vertex's neighbors, by their places in `vertices`."""
        place = {vertex: index for index, vertex in enumerate(self.vertices)}
        near: list[set[int]] = [set() for _ in self.vertices]
        for a, b in self.edges:
            near[place[a]].add(place[b])
            near[place[b]].add(place[a])
        return near


@dataclass(frozen=True)
class Approach:
    """A published construction whose colors / omega comes as close to `ratio` as one likes."""

    family: Family
    ratio: Fraction
    source: str
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False)
