"""A question as a campaign stores it. The hash of that document is its key, and so must never change."""

import hashlib
import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from math import inf
from typing import Any, Self

from adversary.plugins.spec import Spec
from adversary.question import BRIEFLY, Question
from adversary.values.errors import BadInput
from adversary.values.family import FAMILIES, family_named
from adversary.values.numbers import exact, whole
from adversary.values.scope import EVERY_ALGORITHM, FIRST_FIT, Grid, Scope, grid_named
from adversary.values.statement import Statement

Document = dict[str, Any]
KINDS = ("search", "prove", "ratio", "game")  # The tables of a plan.
ALGORITHM, ADVERSARY = "algorithm ", "adversary "  # These set a fingerprint apart from those of the constraints.
_SCOPE = ("family", "sigma", "lengths", "grid", "max_size", "window", "cells", "algorithm")


@dataclass(frozen=True)
class Keyed(Question):
    """One that was read from a directory has fingerprints, but no plug-ins."""

    fingerprints: frozenset[str] = frozenset()  # These identify the plug-ins. Their names do not.
    label: str = field(default="", compare=False)
    keyed_grid: Grid | None = None  # The family `any` ignores the grid of a search, but the key does not.

    def identified(self, fingerprint: Callable[[Spec], str]) -> Self:
        others = [kind + fingerprint(s) for kind, s in ((ALGORITHM, self.algorithm), (ADVERSARY, self.adversary)) if s]
        return replace(self, fingerprints=frozenset([*map(fingerprint, self.constraints), *others]))

    def document(self) -> Document:
        """A new option must be left out at its default."""
        head, fingerprints = {"command": self.command}, {"fingerprints": sorted(self.fingerprints)}
        if self.command == "prove":
            return head | statement_document(self.statement) | (fingerprints if self.fingerprints else {})
        rest = self.scope.document() | fingerprints | {"challenge": self.challenge, "seed": self.seed}
        if self.command == "ratio":
            return head | rest
        rest |= {"grid": self.keyed_grid or self.scope.grid, "engine": self.engine or "cpsat", "confirm": self.confirm}
        rest |= {"certificate": True} if self.certifying else {}
        return head | {"omega": self.omega, "asked": self.colors} | rest

    @classmethod
    def from_document(cls, doc: Mapping[str, Any]) -> Self:
        if (command := doc["command"]) not in KINDS:
            raise BadInput(f"it holds a question of the kind {command}; upgrade adversary to read it")
        known: Document = {"fingerprints": frozenset(doc.get("fingerprints", ())), "label": doc.get("label", "")}
        if command == "prove":
            said = statement_from_document(doc)
            colors = said.omega and (said.colors_allowed(said.omega) or 0) + 1
            return cls(command, said.scope, said.omega, colors, said.ratio, said.plus, certifying=BRIEFLY, **known)
        scope = _scope(tuple(doc["constraints"]), *map(doc.get, _SCOPE))
        known |= {"challenge": doc["challenge"], "seed": doc["seed"]}
        if command == "ratio":
            return cls(command, scope, **known)
        known |= {"engine": None if doc["engine"] == "cpsat" else doc["engine"], "confirm": doc["confirm"]}
        known |= {"certifying": inf if "certificate" in doc else 0, "keyed_grid": doc["grid"]}
        return cls(command, scope, whole("omega", doc["omega"]), doc["asked"], **known)

    @cached_property
    def key(self) -> str:
        return key_of(self.document())

    @cached_property
    def exact_scope(self) -> Scope:
        """With fingerprints for names, so that `Scope.covers` cannot mistake one plug-in for another."""
        if not self.fingerprints:
            return self.scope
        own = EVERY_ALGORITHM if self.command == "game" else FIRST_FIT
        algorithm = next((each for each in self.fingerprints if each.startswith(ALGORITHM)), own)
        constraints = sorted(each for each in self.fingerprints if not each.startswith((ALGORITHM, ADVERSARY)))
        return replace(self.scope, constraints=tuple(constraints), algorithm=algorithm)

    @property
    def asked(self) -> str:
        """In a word or two, what is asked about its scope and omega."""
        if self.command == "prove":
            return f"at most {self.colors - 1}" if self.colors else f"ratio {self.ratio}"
        return str(self.colors or "most") if self.omega else "ratio"

    def manner(self) -> list[str]:
        """The options that differ from the default and leave the scope alone."""
        flags = (
            self.engine == "cadical" and "cadical",
            self.confirm and "confirm",
            self.challenge and "challenge",
            self.command == "search" and self.certifying > 0 and "certificate",
            self.seed > 0 and f"seed {self.seed}",
            any(each.startswith(ADVERSARY) for each in self.fingerprints) and "own adversary",
        )
        return [word for word in flags if word]

    def place(self) -> Document:
        """What it is about, flat and with the same keys for every kind."""
        scope, family = self.scope, self.scope.family.options()
        return {
            "label": self.label or None,
            "family": family.get("family"),
            "sigma": family.get("sigma"),
            "lengths": family.get("lengths"),
            "max_size": scope.max_size,
            "window": scope.window,
            "cells": scope.cells,
            "constraint": " and ".join(scope.constraints) or None,
            "algorithm": scope.algorithm,
            "options": ", ".join(self.manner()) or None,
            "omega": self.omega,
            "grid": scope.grid if scope.family.longest else None,
        }

    def __str__(self) -> str:
        names = tuple(map(short_name, self.scope.constraints))
        scope = replace(self.scope, constraints=names, algorithm=short_name(self.scope.algorithm))
        what = f"omega {self.omega}, {self.asked} colors" if self.omega else "ratio"
        text = ", ".join([what, str(scope).replace(", any size and width", ""), *self.manner()])
        text = str(replace(self.statement, constraints=names)) if self.command == "prove" else text
        return f"{self.label}: {text}" if self.label else text


def key_of(document: Document) -> str:
    """No name is part of it."""
    hashed = document.copy()
    for name in ("constraints", "algorithm", "label"):
        hashed.pop(name, None)
    return digest(hashed)[:24]


def short_name(name: str) -> str:
    """
    >>> short_name("mine/rules.py:Opens=20"), short_name("max-open=3")
    ('Opens=20', 'max-open=3')
    """
    return name.partition(".py:")[2] or name


@lru_cache(2**12)
def _scope(constraints: tuple[str, ...], *values: Any) -> Scope:
    given = {name: value for name, value in zip(_SCOPE, values, strict=True) if value or name != "algorithm"}
    scope = Scope.from_document(given | {"constraints": constraints})
    return scope if scope.family.longest else replace(scope, grid="real")


def statement_document(statement: Statement) -> Document:
    family = {} if statement.family == FAMILIES["mixed"] else statement.family.options()
    optional = {"plus": statement.plus and str(statement.plus), "constraints": list(statement.constraints)}
    always = {"ratio": str(statement.ratio), "grid": statement.grid, "omega": statement.omega}
    return always | family | {key: value for key, value in optional.items() if value}


def statement_from_document(doc: Mapping[str, Any]) -> Statement:
    family = family_named(doc.get("family", "mixed"), doc.get("sigma"), doc.get("lengths"))
    optional = family, exact(doc.get("plus", Fraction(0))), tuple(doc.get("constraints", ()))
    return Statement(exact(doc["ratio"]), grid_named(doc["grid"]), doc["omega"], *optional)


_sorted_json = json.JSONEncoder(sort_keys=True, check_circular=False).encode


def digest(document: object) -> str:
    return hashlib.sha256(_sorted_json(document).encode()).hexdigest()


class Damaged(Exception):
    """A file of the campaign is not as it was written."""


_SEAL = b', "sha256": "'


def sealed(document: Mapping[str, Any]) -> str:
    """The checksum catches damage that leaves valid JSON. It does not stop a forger."""
    return f'{_sorted_json(document)[:-1]}{_SEAL.decode()}{digest(document)}"}}\n'


def unsealed(content: bytes, format: str) -> Document:
    try:
        document: Document = json.loads(content)
        # The bytes before the seal are those that it was made from, unless the keys have been put in another order.
        seal, body = document.pop("sha256"), content.rpartition(_SEAL)[0] + b"}"
        intact = content.endswith(f'{seal}"}}\n'.encode()) and seal == hashlib.sha256(body).hexdigest()
        intact = intact or seal == digest(document)
    except (ValueError, RecursionError, AttributeError, KeyError, TypeError) as error:
        raise Damaged("it is not a complete file of a campaign") from error
    if not intact:
        raise Damaged("its checksum is wrong")
    if document.get("format") != format:
        raise BadInput(f"its format is {document.get('format')}, not {format}; upgrade adversary to read it")
    return document
