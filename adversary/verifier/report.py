"""Replays an instance, and sets the result against its claims and the bounds."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from adversary.values.errors import CheckFailed, Exit, InternalError
from adversary.values.instance import Instance, Intervals
from adversary.values.numbers import counted
from adversary.values.scope import FIRST_FIT
from adversary.values.verdict import Printable
from adversary.values.version import __version__
from adversary.values.witness import Witness
from adversary.verifier.bounds import Bound, Traits, upper_bounds
from adversary.verifier.replay import omega as omega_of
from adversary.verifier.replay import omega_and_coloring


@dataclass(frozen=True, kw_only=True)
class Checked(Printable):
    problems: list[str] = field(default_factory=list)  # The claims that are false.
    unchecked: list[str] = field(default_factory=list)  # Those that need a plug-in which was not passed.

    def faults(self) -> list[str]:
        return self.problems

    @property
    def ok(self) -> bool:
        return not self.faults() and not self.unchecked

    @property
    def exit_code(self) -> Exit:
        return Exit.CHECK_FAILED if self.faults() else Exit.UNDECIDED if self.unchecked else Exit.ANSWERED

    def document(self) -> dict[str, Any]:
        return {"ok": self.ok, "problems": self.problems, "unchecked": self.unchecked}

    def details(self) -> Iterable[str]:
        return ()

    def lines(self) -> Iterator[str]:
        yield "FAILED" if self.faults() else "NOT verified" if self.unchecked else "verified"
        yield from (f"  {line}" for line in (*self.problems, *self.unchecked, *self.details()))


@dataclass(frozen=True)
class Report(Checked):
    omega: int
    coloring: list[int]  # Empty unless it `is_replayed`.
    bounds: dict[Bound, bool]  # Whether each holds. They are FirstFit's, so another algorithm has none.
    size: int
    algorithm: str = FIRST_FIT

    @property
    def is_replayed(self) -> bool:
        """False if the colors are those of an algorithm that was not run."""
        return len(self.coloring) == self.size

    @property
    def colors(self) -> int:
        return len(set(self.coloring))

    @property
    def exceeded(self) -> list[Bound]:
        """The bounds whose failure is a discovery or a bug."""
        return [bound for bound, holds in self.bounds.items() if not holds and not bound.erratum]

    def faults(self) -> list[str]:
        return self.problems + [f"it EXCEEDS the bound {bound.name}" for bound in self.exceeded]

    @property
    def exit_code(self) -> Exit:
        return Exit.BOUND_EXCEEDED if self.exceeded else super().exit_code

    def details(self) -> Iterator[str]:
        by = "" if self.algorithm == FIRST_FIT else f" by {self.algorithm}"
        colors = f", {counted(self.colors, 'color')}{by}" * self.is_replayed
        yield f"{counted(self.size, 'interval')}, omega {self.omega}{colors}"
        best = next((bound for bound in self.bounds if bound.stops_search), None)
        for bound in (bound for bound, holds in self.bounds.items() if bound is best or not holds):
            outcome = "holds" if self.bounds[bound] else "exceeded, a known erratum" if bound.erratum else "EXCEEDED"
            yield f"{outcome}: {bound.name} = {bound.value} ({bound.status}; {bound.source})"

    def document(self) -> dict[str, Any]:
        bounds = [
            {"name": bound.name, "value": bound.value, "status": bound.status, "holds": holds, "source": bound.source}
            for bound, holds in self.bounds.items()
        ]
        counts = {"omega": self.omega, "colors": self.colors if self.is_replayed else None, "size": self.size}
        other = {} if self.algorithm == FIRST_FIT else {"algorithm": self.algorithm, "replayed": self.is_replayed}
        return {**super().document(), **counts, **other, "coloring": self.coloring, "bounds": bounds}


def verify_instance(intervals: Intervals, coloring: list[int] | None = None) -> Report:
    """Runs FirstFit alone. For a witness of another algorithm, the colors are tested only if its `coloring` is given.

    >>> report = verify_instance(["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"])
    >>> report.ok, report.omega, report.coloring
    (True, 2, [1, 1, 2, 3])
    """
    witness = intervals if isinstance(intervals, Witness) else Witness(Instance(intervals))
    instance = Instance(witness.instance)
    if witness.algorithm == FIRST_FIT:
        omega, coloring = omega_and_coloring(instance)
        bounds, by = _bounds(instance, omega, coloring), ""
    else:
        omega, bounds, by = omega_of(instance), {}, f" by {witness.algorithm}"
    colors = None if coloring is None else len(set(coloring))
    problems = [
        f"it claims {name} {claimed}, but the replay{by} gives {actual}"
        for name, claimed, actual in (("omega", witness.omega, omega), ("colors", witness.colors, colors))
        if None not in (claimed, actual) and claimed != actual
    ]
    return Report(omega, coloring or [], bounds, len(instance), witness.algorithm, problems=problems)


def _bounds(instance: Instance, omega: int, coloring: list[int]) -> dict[Bound, bool]:
    colors = max(coloring, default=0)

    def open_colors() -> list[int]:
        return [color for i, color in zip(instance, coloring, strict=True) if i.is_open]

    return {
        bound: (max(open_colors(), default=0) if bound.open_only else colors) <= bound.value
        for bound in upper_bounds(Traits.of_instance(instance), omega)
    }


def require_true_claims(intervals: Intervals) -> Report:
    """The replay of a user's instance, for commands that must not pass a false claim on."""
    report = verify_instance(intervals)
    if report.problems:
        raise CheckFailed("the witness is wrong: " + "; ".join(report.problems))
    return report


def accept(
    instance: Instance,
    *,
    omega: int,
    colors: int,
    provenance: Mapping[str, Any],
    constraints: tuple[str, ...] = (),
    algorithm: str = FIRST_FIT,
) -> Witness:
    """The gate for our own proposals: the instance must force at least `colors` colors within `omega`.

    Only FirstFit is run here. For another algorithm, `colors` must be the count of the caller's replay.
    """
    report = verify_instance(Witness(instance, algorithm=algorithm))
    reached = report.colors if report.is_replayed else colors
    if report.omega > omega or reached < colors:
        raise InternalError(
            f"the verifier rejects a proposed witness for {colors} colors at omega {omega}: "
            f"the replay gives {reached} colors at omega {report.omega}"
        )
    stamped = {**provenance, "version": __version__}
    return Witness(instance, report.omega, reached, constraints, provenance=stamped, algorithm=algorithm)
