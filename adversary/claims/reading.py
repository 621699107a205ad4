"""The two definitions of the paper that can be read in more than one way. docs/proofs/paper.md explains each."""

from dataclasses import dataclass

from adversary.values.errors import unknown

ALPHAS = ("literal", "color")
DELTAS = ("any", "all", "half")


@dataclass(frozen=True)
class Reading:
    alpha: str = ALPHAS[0]
    delta: str = DELTAS[0]

    def __post_init__(self) -> None:
        if self.alpha not in ALPHAS:
            raise unknown("reading of alpha", self.alpha, ALPHAS)
        if self.delta not in DELTAS:
            raise unknown("reading of delta", self.delta, DELTAS)


DEFAULT_READING = Reading()
