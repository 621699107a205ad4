"""`shrink`: the quick passes, and then the solver's search for a witness with fewer intervals."""

import shlex
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from adversary.algorithms.specs import AlgorithmLike, algorithm_spec, built_in_spec
from adversary.commands.search import verified
from adversary.files.saving import OutFile
from adversary.models.goal import Goal
from adversary.models.passes import simplify
from adversary.plugins.jobs import Progress, Runner
from adversary.plugins.spec import Spec
from adversary.question import Question
from adversary.rules.built_ins import BUILT_INS
from adversary.rules.specs import Constraints, specs_of
from adversary.solving.job import Answer, Job, Reached
from adversary.values.commands import command_words
from adversary.values.errors import BadInput, CheckFailed
from adversary.values.family import FAMILIES, Family, Lengths, family_named
from adversary.values.instance import Instance, Intervals
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.numbers import Exact
from adversary.values.scope import FIRST_FIT, Grid, Scope, grid_named
from adversary.values.verdict import Reason, Refuted, Undecided
from adversary.values.version import __version__
from adversary.values.witness import Witness
from adversary.verifier.report import require_true_claims


def shrink(
    intervals: Intervals,
    *,
    family: str | Family | None = None,
    sigma: Exact | None = None,
    lengths: Lengths | None = None,
    grid: int | str | None = None,
    constraint: Constraints = (),
    algorithm: AlgorithmLike | None = None,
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
    allowed = family_named(family, sigma, lengths) if family else _narrowest_family(given.instance, sigma, lengths)
    if stranger := next((i for i in given if not allowed.admits(i)), None):
        raise BadInput(f"{stranger} is not in the family {allowed}")
    specs, attacked = _with_those_named(specs_of(constraint), given.constraints), _algorithm_of(given, algorithm)
    names, name = tuple(spec.name for spec in specs), attacked.name if attacked else FIRST_FIT
    scope = Scope(allowed, "real", constraints=names, algorithm=name)
    question = Question(report.omega, None, scope, specs, seed=seed, algorithm=attacked)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    options = {**allowed.options(), "grid": grid, "seed": seed, "algorithm": attacked and name}
    command = shlex.join(command_words("shrink -", [*options.items(), ("constraint", names)]))

    def witness(reached: Reached, minimum: dict[str, object]) -> Witness:
        checked = verified(reached, question).witness
        provenance = {"command": command, "minimum": minimum, "shrunk_from": given.provenance}
        provenance = {key: value for key, value in provenance.items() if value} | {"version": __version__}
        return replace(checked, provenance=provenance, title=given.title, note=given.note)

    with OutFile(out) as file:
        reports: list[Answer] = []

        def receive(answer: Answer) -> None:
            reports.append(answer)
            if isinstance(answer, Reached) and out is not None:
                file.keep(witness(answer, _minimum([], Reason.INTERRUPT)))

        claimed = given.colors if name == given.algorithm else None
        job = _Shrinking(given.instance, claimed, question, None if grid is None else grid_named(grid), runner.limits)
        reason = runner.run(job.run, receive)
        if (specs or attacked) and not reports:
            raise BadInput(f"the plug-ins could not even be checked within the limits ({reason})")
        reached = [r for r in reports if isinstance(r, Reached)] or [Reached(given.instance, 1, "the user")]
        file.keep(smallest := witness(reached[-1], _minimum(reports, reason)))
    return smallest


def _narrowest_family(instance: Instance, sigma: Exact | None, lengths: Lengths | None) -> Family:
    """With sigma or lengths, the family with the fewest ends. Closed ones of more than one length are `bounded`."""
    unit = [FAMILIES[name] for name in ("closed", "open", "mixed", "unit")]
    if sigma is not None or lengths is not None:
        candidates = [family_named(each, sigma, lengths) for each in (FAMILIES["bounded"], *unit)]
    else:
        candidates = [*unit, family_named("bounded", max(1, *(i.length for i in instance))), FAMILIES["any"]]
    return next((family for family in candidates if all(map(family.admits, instance))), candidates[0])


def _algorithm_of(given: Witness, algorithm: AlgorithmLike | None) -> Spec | None:
    if algorithm is not None:
        return algorithm_spec(algorithm)
    if not built_in_spec(given.algorithm):
        raise BadInput(f"the witness is of the algorithm {given.algorithm!r}; pass that as the algorithm to shrink it")
    return algorithm_spec(given.algorithm)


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
    claimed: int | None
    question: Question
    grid: Grid | None
    limits: Limits

    def run(self, report: Callable[[Any], None]) -> None:
        goal = Goal.of(self.question, self.limits)
        for rule in goal.rules:
            if not rule.holds(self.instance):
                raise BadInput(f"the intervals do not satisfy the constraint {rule.name}")
        goal.require_repeatable(self.instance, colors := goal.count(self.instance))
        if self.claimed not in (None, colors):
            raise CheckFailed(f"the witness is wrong: it claims colors {self.claimed}, but the replay gives {colors}")
        report(Reached(self.instance, colors, "the user"))
        best = simplify(self.instance, replace(goal, colors=colors).is_met_by)
        answer: Answer = Reached(best, goal.count(best), "the passes")
        while isinstance(answer, Reached):
            report(answer)
            scope = replace(goal.scope, grid=self.grid or best.grid, max_size=len(answer.instance) - 1)
            question = replace(self.question, colors=colors, scope=scope)
            smaller = replace(goal, question=question, colors=colors, notes={})
            answer = Job(question, self.limits).answer(smaller, report)
        report(answer)
