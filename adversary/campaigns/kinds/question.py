"""What every kind of question says of itself."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Self

from adversary.files.writing import require_writable
from adversary.plugins.spec import Spec
from adversary.rules.self_check import load_rules
from adversary.values.limits import Limits
from adversary.values.scope import FIRST_FIT, Scope

if TYPE_CHECKING:
    from adversary.campaigns.kinds.record import Record

Document = dict[str, Any]
ALGORITHM = "algorithm "  # Sets its fingerprint apart from those of the constraints.


@dataclass(frozen=True, kw_only=True)
class CampaignQuestion(ABC):
    """A question without its limits. One that was read from a directory has fingerprints, but no plug-ins."""

    command: ClassVar[str]
    options: ClassVar[Collection[str]]
    refused: ClassVar[Mapping[str, str]] = {}  # The options of its command that a plan cannot take, and why.

    scope: Scope
    omega: int | None = None  # None asks about every omega.
    constraints: tuple[Spec, ...] = field(default=(), repr=False)
    algorithm: Spec | None = field(default=None, repr=False)
    fingerprints: frozenset[str] = frozenset()  # These identify the plug-ins. Their names do not.
    challenge: bool = False  # It takes nothing from other questions.
    seed: int = 0

    @classmethod
    @abstractmethod
    def of(cls, options: Document, limits: Limits) -> Self:
        """Checks the options, and runs no plug-in."""

    @classmethod
    @abstractmethod
    def from_document(cls, doc: Document) -> Self: ...

    @abstractmethod
    def document(self) -> Document:
        """Its hash is the key, so a new option must be left out at its default."""

    @abstractmethod
    def colors_needed(self, omega: int) -> int | None:
        """The fewest colors with which a witness of this omega counts, if any do."""

    @abstractmethod
    def new_record(self) -> "Record": ...

    @property
    @abstractmethod
    def asked(self) -> str:
        """In a word or two, what is asked about its scope and omega."""

    @cached_property
    def key(self) -> str:
        return digest({k: v for k, v in self.document().items() if k not in ("constraints", "algorithm")})[:24]

    @cached_property
    def exact_scope(self) -> Scope:
        """With fingerprints for names, so that `Scope.covers` cannot mistake one plug-in for another."""
        algorithm = next((each for each in self.fingerprints if each.startswith(ALGORITHM)), FIRST_FIT)
        return replace(self.scope, constraints=tuple(sorted(self.fingerprints - {algorithm})), algorithm=algorithm)

    @property
    def plugins(self) -> list[tuple[Spec, bool]]:
        """The user's own, each with whether it is the algorithm."""
        specs = (*self.constraints, self.algorithm)
        return [(spec, spec is self.algorithm) for spec in specs if spec and not spec.is_built_in]

    def identified(self, fingerprint: Callable[[Spec], str]) -> Self:
        algorithm = [ALGORITHM + fingerprint(self.algorithm)] if self.algorithm else []
        return replace(self, fingerprints=frozenset([*map(fingerprint, self.constraints), *algorithm]))

    def plainest(self) -> Self:
        """One question stands in for all whose plug-ins `require_usable` would test alike."""
        return self

    def require_usable(self, limits: Limits) -> None:
        """Loads its constraints, and tests each encoding against its predicate."""
        load_rules(self.constraints, self.scope, limits.seconds)

    def require_out(self, out: Path) -> None:
        require_writable(out)

    def manner(self) -> list[str]:
        """The options that differ from the default and leave the scope alone."""
        return ["challenge"] * self.challenge + [f"seed {self.seed}"] * bool(self.seed)

    def __str__(self) -> str:
        return ", ".join([str(self.scope).replace(", any size and width", ""), *self.manner()])


def digest(document: object) -> str:
    return hashlib.sha256(json.dumps(document, sort_keys=True).encode()).hexdigest()
