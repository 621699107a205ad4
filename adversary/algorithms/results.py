"""What `color` returns."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from adversary.values.verdict import Printable

SHOWN = 40


@dataclass(frozen=True)
class Coloring(Printable):
    """A coloring that was checked to be proper."""

    algorithm: str
    omega: int
    coloring: list[int]
    parameters: Mapping[str, str | int] = field(default_factory=dict)

    @property
    def colors(self) -> int:
        return len(set(self.coloring))

    def document(self) -> dict[str, Any]:
        counts = {"omega": self.omega, "colors": self.colors, "coloring": self.coloring}
        return {"algorithm": self.algorithm, **counts, "parameters": dict(self.parameters)}

    def lines(self) -> Iterator[str]:
        return SideBySide(self.omega, {self.algorithm: self}, {}).lines()


@dataclass(frozen=True)
class SideBySide(Printable):
    omega: int
    colorings: Mapping[str, Coloring]
    not_applicable: Mapping[str, str]  # The reason for each.

    def document(self) -> dict[str, Any]:
        algorithms = {name: coloring.document() for name, coloring in self.colorings.items()}
        return {"omega": self.omega, "algorithms": algorithms, "not_applicable": dict(self.not_applicable)}

    def lines(self) -> Iterator[str]:
        width = max(map(len, [*self.colorings, *self.not_applicable]))
        yield f"omega {self.omega}"
        for name, each in self.colorings.items():
            parameters = ", ".join(f"{key} {value}" for key, value in each.parameters.items())
            colors = " ".join(map(str, each.coloring[:SHOWN])) + " ... (--json gives all)" * (
                len(each.coloring) > SHOWN
            )
            yield f"{name:<{width}}  colors {each.colors:<3}  {colors}" + f"  ({parameters})" * bool(parameters)
        for name, reason in self.not_applicable.items():
            yield f"{name:<{width}}  does not apply: {reason}"
