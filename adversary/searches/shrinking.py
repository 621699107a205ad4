"""`shrink`: the quick passes, and then the solver's search for a witness with fewer intervals."""

import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from adversary.constraint.built_ins import BUILT_INS
from adversary.constraint.specs import ConstraintLike, specs_of
from adversary.core.errors import BadInput, InternalError
from adversary.core.family import FAMILIES, Family, family_named
from adversary.core.files import require_writable
from adversary.core.instance import Instance, Intervals
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.core.numbers import Exact
from adversary.core.scope import Scope, grid_named
from adversary.core.verdict import Reason, Refuted, Undecided
from adversary.core.witness import Witness
from adversary.formats.saving import save
from adversary.jobs import Progress, Runner
from adversary.plugins.spec import Spec
from adversary.searches.goal import Goal
from adversary.searches.hunt import Answer, Hunt, Proposal, load_rules
from adversary.searches.passes import simplify
from adversary.searches.question import Question
from adversary.verifier.report import accept, require_true_claims


def shrink(
    intervals: Intervals,
    *,
    family: str | None = None,
    sigma: Exact | None = None,
    grid: int | str | None = None,
    constraint: ConstraintLike | Iterable[ConstraintLike] = (),
    seed: int = 0,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Witness:
    """A witness with as many colors, no greater omega and as few intervals as can be found.

    `family` is by default the narrowest that holds the intervals, and `grid` the coarsest that the passes reach.
    `provenance["minimum"]` says whether a solver has refuted every smaller witness, and in what scope.
    """
    given = intervals if isinstance(intervals, Witness) else Witness(Instance(intervals))
    report = require_true_claims(given)
    if not given.instance:
        raise BadInput("there are no intervals to shrink")
    allowed = _narrowest_family(given.instance) if family is None else None
    if allowed is None or sigma is not None:
        allowed = family_named(family or "bounded", sigma)
    if stranger := next((i for i in given if not allowed.admits(i)), None):
        raise BadInput(f"{stranger} is not in the family {allowed}")
    specs = _with_those_named(specs_of(constraint), given.constraints)
    scope = Scope(allowed, "real", constraints=tuple(spec.name for spec in specs))
    question = Question(report.omega, report.colors, scope, specs, seed=seed)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    if out is not None:
        require_writable(out)

    reports: list[Answer] = []
    job = _Shrinking(given.instance, question, None if grid is None else grid_named(grid), runner.limits)
    reason = runner.run(job.run, reports.append)
    smallest = [r.instance for r in reports if isinstance(r, Proposal)] or [given.instance]
    if specs and not reports:
        raise BadInput(f"the constraints could not even be checked within the limits ({reason})")
    if not scope.admits(smallest[-1]):
        raise InternalError(f"a shrunken witness left the family {allowed}")
    options = {"family": allowed.name, "sigma": allowed.sigma, "grid": grid, "seed": seed}
    words = [f"--{name} {value}" for name, value in options.items() if value is not None]
    words += [f"--constraint {shlex.quote(name)}" for name in scope.constraints]
    provenance = {"command": " ".join(["adversary shrink -", *words]), "minimum": _minimum(reports, reason)}
    if given.provenance:
        provenance["shrunk_from"] = given.provenance
    checked = partial(accept, omega=report.omega, colors=report.colors, constraints=scope.constraints)
    witness = replace(checked(smallest[-1], provenance=provenance), title=given.title, note=given.note)
    if out is not None:
        save(witness, out)
    return witness


def _narrowest_family(instance: Instance) -> Family:
    bounded = family_named("bounded", max(1, *(interval.length for interval in instance)))
    candidates = [FAMILIES["closed"], FAMILIES["open"], FAMILIES["mixed"], bounded, FAMILIES["any"]]
    return next(family for family in candidates if all(map(family.admits, instance)))


def _with_those_named(specs: tuple[Spec, ...], named: tuple[str, ...]) -> tuple[Spec, ...]:
    """A file's own constraints stay in force. Only built-ins are loaded on its word."""
    given = {spec.name.rpartition(":")[2] for spec in specs}
    missing = [name for name in named if name.rpartition(":")[2] not in given]
    for name in missing:
        if name.partition("=")[0] not in BUILT_INS or ".py:" in name:
            raise BadInput(f"the witness names the constraint {name!r}; pass it as a constraint to shrink within it")
    return specs + specs_of(missing)


def _minimum(reports: list[Answer], reason: Reason | None) -> dict[str, object]:
    last = reports[-1] if reports else None
    if isinstance(last, Refuted):
        return {"verdict": "refuted", "evidence": str(last.evidence), "scope": str(last.scope)}
    return {"verdict": "undecided", "reason": str(last.reason if isinstance(last, Undecided) else reason)}


@dataclass(frozen=True)
class _Shrinking:
    instance: Instance
    question: Question
    grid: int | str | None
    limits: Limits

    def run(self, report: Callable[[Answer | str], None]) -> None:
        question, colors = self.question, self.question.colors or 0
        rules = load_rules(question, self.limits)
        for rule in rules:
            if not rule.holds(self.instance):
                raise BadInput(f"the intervals do not satisfy the constraint {rule.name}")
        report(Proposal(self.instance, colors, "the user"))
        best = simplify(self.instance, Goal(question.omega, colors, question.scope, rules).is_met_by)
        answer: Answer = Proposal(best, colors, "the passes")
        while isinstance(answer, Proposal):
            report(answer)
            fewer = len(answer.instance) - 1
            scope = replace(question.scope, grid=grid_named(self.grid or best.grid), max_size=fewer)
            answer = Hunt(replace(question, scope=scope), self.limits, report, rules).decide(colors)
        report(answer)
