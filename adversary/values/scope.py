"""Exactly the instances that an answer covers."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

from adversary.values.errors import BadInput, excerpt
from adversary.values.family import Family, family_named
from adversary.values.instance import Instance

Grid = int | Literal["real"]
FIRST_FIT = "first-fit"
EVERY_ALGORITHM = "every online algorithm"  # In the game.


def grid_named(value: object) -> Grid:
    if isinstance(value, str):
        value = value.strip().lower()
    if value == "real":
        return "real"
    if isinstance(value, str) and value.isdecimal() and len(value) < 20:
        value = int(value)
    if not isinstance(value, int) or isinstance(value, bool) or value < 1:
        raise BadInput(f"grid must be a whole number of at least 1, or real, not {excerpt(value)}")
    return value


def grid_holds(fine: Grid, coarse: Grid) -> bool:
    """Whether every point of `coarse` is a point of `fine`."""
    return fine == "real" or (coarse != "real" and fine % coarse == 0)


@dataclass(frozen=True)
class Scope:
    family: Family
    grid: Grid = 1
    max_size: int | None = None
    window: int | None = None  # Every endpoint lies in [0, window].
    cells: int | None = None  # At most this many maximal cliques.
    constraints: tuple[str, ...] = ()
    algorithm: str = FIRST_FIT

    @property
    def is_limited(self) -> bool:
        """Whether anything but the family and the grid narrows it."""
        return bool(self.constraints) or (self.max_size, self.window, self.cells) != (None, None, None)

    def admits(self, instance: Instance) -> bool:
        """Tests the endpoints and the size. `verifier.fit.misfit` is the whole test."""
        return (
            all(map(self.family.admits, instance.originals))
            and grid_holds(self.grid, instance.grid)
            and (self.max_size is None or len(instance) <= self.max_size)
            and (self.window is None or all(i.left >= 0 and i.right <= self.window for i in instance))
        )

    def covers(self, other: "Scope") -> bool:
        """Whether every instance of the other lies in this one as it is, if equal names mean equal plug-ins."""
        if self is other:
            return True
        limits = (self.max_size, other.max_size), (self.window, other.window), (self.cells, other.cells)
        return (
            self.algorithm == other.algorithm
            and self.family.covers(other.family)
            and grid_holds(self.grid, other.grid)
            and all(wide is None or (narrow is not None and narrow <= wide) for wide, narrow in limits)
            and set(self.constraints) <= set(other.constraints)
        )

    def document(self) -> dict[str, Any]:
        """A key that the first release lacked is left out at its default, since campaigns hash this."""
        document = {"family": None, "sigma": None, **self.family.options(), "grid": self.grid}
        document |= {"max_size": self.max_size, "window": self.window, "cells": self.cells}
        algorithm = {} if self.algorithm == FIRST_FIT else {"algorithm": self.algorithm}
        return {**document, "constraints": list(self.constraints), **algorithm}

    @classmethod
    def from_document(cls, doc: Mapping[str, Any]) -> "Scope":
        family = family_named(doc["family"], doc["sigma"], doc.get("lengths"))
        limits = doc["max_size"], doc["window"], doc["cells"]
        return cls(family, grid_named(doc["grid"]), *limits, tuple(doc["constraints"]), doc.get("algorithm", FIRST_FIT))

    def __str__(self) -> str:
        parts = [f"family {self.family}"]
        if self.family.longest is not None:
            parts.append("real endpoints" if self.grid == "real" else f"grid {self.grid}")
        limits = [
            self.max_size is not None and f"at most {self.max_size} intervals",
            self.window and f"within [0,{self.window}]",
            self.cells and f"at most {self.cells} cells",
        ]
        parts += [limit for limit in limits if limit] or ["any size and width"]
        parts += [f"constraint {name}" for name in self.constraints]
        return ", ".join(
            parts
            + [f"{'against' if self.algorithm == EVERY_ALGORITHM else 'algorithm'} {self.algorithm}"]
            * (self.algorithm != FIRST_FIT)
        )
