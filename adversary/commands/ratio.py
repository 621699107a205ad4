"""`ratio`: brackets the worst case of colors / omega between a verified witness and a proof."""

import threading
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from math import inf
from pathlib import Path
from typing import Any, Self

from adversary.commands.prove import Proved, scope_of, settle
from adversary.plugins.jobs import Progress, Runner
from adversary.plugins.spec import Spec
from adversary.proofs.aim import Aim
from adversary.proofs.bracket import Ratio, RatioFolder
from adversary.proofs.gate import Gate
from adversary.proofs.methods import HEAD_START, assumes_only, proof_turns, wall_turn
from adversary.proofs.provenance import provenance
from adversary.proofs.turns import in_turns
from adversary.proofs.witnesses import is_repeatable, ratio_of, starting_walls
from adversary.rules.self_check import load_rules
from adversary.rules.specs import Constraints, specs_of
from adversary.upper.known import from_library, from_table
from adversary.values.errors import BadInput, CheckFailed, InternalError, PluginError, excerpt
from adversary.values.family import FAMILIES, Family, Lengths
from adversary.values.instance import Instance
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.numbers import Exact, whole
from adversary.values.scope import Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.verdict import Reason
from adversary.values.witness import Witness
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.fit import misfit
from adversary.verifier.replay import omega
from adversary.verifier.report import accept
from adversary_solvers.process.signals import is_signaled, signals_held

MEMORY_PER_JOB = 2**29
_NO_MERIT = Fraction(0), 0, 0


@dataclass(frozen=True)
class RatioQuestion:
    scope: Scope
    constraints: tuple[Spec, ...] = ()
    challenge: bool = False
    seed: int = 0

    @classmethod
    def of(
        cls,
        *,
        family: str | Family = "mixed",
        sigma: Exact | None = None,
        lengths: Lengths | None = None,
        grid: int | str = "real",
        constraint: Constraints = (),
        challenge: bool = False,
        seed: int = 0,
    ) -> Self:
        """Checks the options of `ratio`. It reads plug-in files, but does not run them."""
        if not isinstance(challenge, bool):
            raise BadInput(f"challenge must be true or false, not {excerpt(challenge)}")
        specs = specs_of(constraint)
        return cls(scope_of(family, sigma, lengths, grid, specs), specs, challenge, whole("seed", seed, least=0))

    def is_bounded_by(self, statement: Statement) -> bool:
        return statement.omega is None and statement.scope.covers(self.scope)


def ratio(
    family: str | Family = "mixed",
    *,
    sigma: Exact | None = None,
    lengths: Lengths | None = None,
    grid: int | str = "real",
    constraint: Constraints = (),
    challenge: bool = False,
    seed: int = 0,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    progress: Progress | None = None,
    on_better: Callable[[Ratio], None] | None = None,
) -> Ratio:
    """How bad FirstFit is for large omega. It narrows both sides until they meet or a limit is reached.

    The directory `out` is kept current, and is resumed from. `on_better` hears of each narrower bracket.

    >>> result = ratio("mixed")
    >>> print(result.lower, result.upper, result.exact)
    2 2 True
    """
    question = RatioQuestion.of(
        family=family, sigma=sigma, lengths=lengths, grid=grid, constraint=constraint, challenge=challenge, seed=seed
    )
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    folder = RatioFolder(out, question.scope)

    def keep(bracket: Ratio) -> None:
        folder.keep(bracket)
        if on_better:
            on_better(bracket)

    narrowing = _Narrowing(question, runner, keep, folder.witnesses(), folder.certificates())
    with signals_held(), folder:
        result = narrowing.run()
        if out is not None and result.exact and not result.certificate:
            result = _with_certificate(result, runner)
            folder.keep(result)
    return result


def narrow(
    question: RatioQuestion,
    runner: Runner,
    witness: Witness | None = None,
    certificate: Certificate | None = None,
    on_better: Callable[[Ratio], None] | None = None,
) -> Ratio:
    """Goes on from the witness and the certificate. They are checked again, and ignored if they do not fit."""
    witnesses, certificates = [witness] if witness else [], [certificate] if certificate else []
    return _Narrowing(question, runner, on_better or (lambda bracket: None), witnesses, certificates).run()


def _with_certificate(result: Ratio, runner: Runner) -> Ratio:
    """A bound of the table cannot be saved, but a method may quickly give it again."""
    brief = replace(runner.limits, seconds=min(runner.limits.seconds, 3 * HEAD_START))
    statement = Statement(result.upper, result.scope.grid, family=result.scope.family)
    proof = settle(statement, replace(runner, limits=brief), wants_certificate=True)
    return result.with_certificate(proof.certificate) if isinstance(proof, Proved) and proof.certificate else result


class _Narrowing:
    """The parent's side. It believes only what the verifier accepts."""

    def __init__(
        self,
        question: RatioQuestion,
        runner: Runner,
        on_better: Callable[[Ratio], None],
        witnesses: Sequence[Witness],
        certificates: Sequence[Certificate],
    ) -> None:
        self.question, self.runner, self.on_better = question, runner, on_better
        scope, limits = question.scope, runner.limits
        options = {"challenge": question.challenge, "seed": question.seed, "time-limit": f"{limits.seconds:g}"}
        self.provenance = provenance("ratio", scope, options | {"workers": limits.workers > 1 and limits.workers})
        known = from_table(Scope(FAMILIES["any"]) if question.challenge else scope)
        plus = max(known.statement.plus, Fraction(0))
        self.bracket = Ratio(scope, known.statement.ratio, plus, known.evidence, known.source)
        self.gate = Gate(_weakness, self.provenance, self._lower_the_top)
        self.lock, self.merit = threading.Lock(), _NO_MERIT
        self.given = {witness.instance: witness for witness in witnesses if not misfit(witness.instance, scope)}
        self.walls = sorted([*self.given, *starting_walls(scope, question.challenge)], key=_merit, reverse=True)
        stored = None if question.challenge else from_library(self._is_as_good)
        self.certificates = [*filter(None, [stored]), *(c for c in certificates if c != stored and self._is_sound(c))]

    def _is_as_good(self, statement: Statement) -> bool:
        return self.question.is_bounded_by(statement) and statement.ratio <= self.bracket.upper

    def _is_sound(self, certificate: Certificate) -> bool:
        with suppress(CheckFailed):
            if self._is_as_good(certificate.statement):
                check_certificate(certificate)
                return True
        return False

    def run(self) -> Ratio:
        with signals_held():
            # What depends on a plug-in waits until the child has tested it.
            for certificate in sorted(self.certificates, key=_weakness):
                if not certificate.statement.constraints:
                    self.gate.best = certificate
                    self._lower_the_top(certificate)
                    break
            if not self.question.constraints:
                self._raise_the_bottom(self.walls[0])
            try:
                reasons = [] if self.bracket.exact else self._run_jobs()
            finally:
                self.gate.close()
            reason = Reason.INTERRUPT if is_signaled() else next(filter(None, reasons), Reason.GAVE_UP)
        return replace(self.bracket, reason=None if self.bracket.exact else reason)

    def _run_jobs(self) -> list[Reason | None]:
        """One process for each worker. The first proves; all others, and the first when it is free, seek walls."""
        runner, must_stop = self.runner, threading.Event()
        count = max(1, min(runner.limits.workers, runner.limits.memory // MEMORY_PER_JOB))
        limits = Limits(runner.limits.seconds, runner.limits.memory // count)

        def is_over() -> bool:
            return self.bracket.exact or must_stop.is_set() or bool(runner.is_canceled and runner.is_canceled())

        def watch(doing: str) -> None:
            with self.lock:
                self.gate.check_if_due()
            if runner.progress:
                runner.progress(f"{self.bracket.brief()}; {doing}")

        def run(number: int) -> Reason | None:
            job = _Job(self.question, limits, number, count, self.walls, self.certificates, self.bracket.upper)
            own = Runner(limits, None, None, is_over) if number else Runner(limits, watch, runner.worker, is_over)
            reason: Reason | None = Reason.INTERRUPT  # An error ends the others too.
            try:
                return (reason := own.run(job.run, self._receive))
            finally:
                if reason is Reason.INTERRUPT:
                    must_stop.set()

        with ThreadPoolExecutor(count) as pool:
            others = pool.map(run, range(1, count))
            return [run(0), *others]

    def _receive(self, report: Instance | Certificate) -> None:
        with self.lock:
            if isinstance(report, Instance):
                self._raise_the_bottom(report)
            elif self._is_as_good(report.statement):
                self.gate.offer(report)
            if self.gate.waiting and self.gate.waiting.statement.ratio <= self.bracket.lower:
                self.gate.check()

    def _raise_the_bottom(self, wall: Instance) -> None:
        if (merit := _merit(wall)) <= self.merit:
            return
        scope, self.merit = self.question.scope, merit
        if why := misfit(wall, scope):
            raise InternalError(f"a proposed wall is no witness: {why}")
        origin = {**(self.given[wall].provenance if wall in self.given else self.provenance), "scope": str(scope)}
        witness = accept(wall, omega=omega(wall), colors=1, provenance=origin, constraints=scope.constraints)
        self._update(replace(self.bracket, witness=witness))

    def _lower_the_top(self, certificate: Certificate) -> None:
        if _weakness(certificate) <= (self.bracket.upper, self.bracket.plus):
            self._update(self.bracket.with_certificate(certificate))

    def _update(self, bracket: Ratio) -> None:
        self.bracket = bracket
        self.on_better(bracket)
        if bracket.certificate and bracket.lower > bracket.upper:
            clash = f"a repeatable witness of ratio {bracket.lower} contradicts a certificate for {bracket.upper}"
            if all(spec.is_built_in for spec in self.question.constraints):
                raise InternalError(clash)
            raise PluginError(f"{clash}; check the constraints' `survives` and `encode`")


@dataclass(frozen=True)
class _Job:
    """The child's side."""

    question: RatioQuestion
    limits: Limits
    number: int
    count: int
    walls: Sequence[Instance]  # The best first.
    certificates: Sequence[Certificate]
    upper: Fraction

    def run(self, report: Callable[[Instance | Certificate | str], None]) -> None:
        question, upper = self.question, self.upper
        rules = load_rules(question.constraints, question.scope, self.limits.seconds)
        aim = Aim(question.scope, self.limits, rules, at_least=Fraction(0), seed=question.seed + self.number)

        def steps() -> Generator[Instance | Certificate | str, None, None]:
            yield from filter(None, [next((wall for wall in self.walls if is_repeatable(wall, rules)), None)])
            yield from (each for each in sorted(self.certificates, key=_weakness) if assumes_only(rules, each))
            if self.number:
                yield from in_turns([wall_turn(lambda: aim)])
            else:
                delay = 0 if self.count == 1 else inf
                yield from in_turns([*proof_turns(lambda: aim), wall_turn(lambda: aim, delay)])

        with closing(steps()) as each_step:
            for step in each_step:
                if isinstance(step, Instance):
                    if (reached := ratio_of(step)) <= aim.at_least or not is_repeatable(step, rules):
                        continue
                    aim = replace(aim, wall=step, at_least=reached)
                elif isinstance(step, Certificate):
                    if aim.certificate and _weakness(step) >= _weakness(aim.certificate):
                        continue
                    aim, upper = replace(aim, certificate=step), min(upper, step.statement.ratio)
                report(step)
                if aim.at_least >= upper:
                    return


def _merit(wall: Instance) -> tuple[Fraction, int, int]:
    return ratio_of(wall), -omega(wall), -len(wall)


def _weakness(certificate: Certificate) -> tuple[Any, ...]:
    return certificate.statement.ratio, max(certificate.statement.plus, Fraction(0))
