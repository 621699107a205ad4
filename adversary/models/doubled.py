"""A model for half the omega. Repeating each interval of its solution doubles both omega and the colors."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from adversary.models.model import Encoded, Model
from adversary.rules.loaded import Loaded
from adversary.values.instance import Instance


@dataclass(frozen=True)
class Doubled:
    half: Model  # Its solutions end with their top.
    spare: int  # What is left of an odd omega: one more copy of the top, and so one more color.

    @property
    def literals(self) -> int:
        return self.half.literals

    def encode(self, rules: Sequence[Loaded]) -> Encoded:
        encoded = self.half.encode(rules)
        return replace(encoded, decode=lambda solution: self._doubled(encoded.decode(solution)))

    def _doubled(self, half: Instance) -> Instance:
        return Instance([*(interval for interval in half for _ in range(2)), *[half[-1]] * self.spare])

    def __str__(self) -> str:
        return f"{self.half}, doubled"
