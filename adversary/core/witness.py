"""An instance together with what is claimed of it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from adversary.core.instance import Instance, notebook_svg
from adversary.core.interval import Interval
from adversary.core.scope import FIRST_FIT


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

    def _repr_svg_(self) -> str | None:
        return notebook_svg(self)
