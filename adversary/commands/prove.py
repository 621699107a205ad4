"""`prove`: an upper bound with a certificate that the checker has accepted, or a witness that breaks it."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import ClassVar

from adversary.files.certificates import keep_certificate, read_certificate
from adversary.files.notices import notify
from adversary.files.saving import OutFile
from adversary.plugins.jobs import Progress, Runner
from adversary.plugins.spec import Spec
from adversary.proofs.aim import Aim
from adversary.proofs.gate import Gate
from adversary.proofs.methods import HEAD_START, METHODS, applies, assumes_only, proof_turns, wall_turn
from adversary.proofs.pivots import method as pivots
from adversary.proofs.provenance import provenance_of
from adversary.proofs.turns import in_turns
from adversary.proofs.witnesses import MAX_OMEGA, accept_counterexample, counterexample, known_counterexample
from adversary.rules.self_check import load_rules
from adversary.rules.specs import Constraints, specs_of
from adversary.upper.known import from_library, from_table
from adversary.values.errors import BadInput, unknown
from adversary.values.family import Family, Lengths, family_named
from adversary.values.instance import Instance
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.numbers import Exact, exact, whole
from adversary.values.scope import Scope, grid_named
from adversary.values.statement import Certificate, Statement, implies
from adversary.values.verdict import Evidence, Reason
from adversary.values.witness import Witness
from adversary.verifier.checkers.catalog import check_certificate
from adversary_solvers.process.signals import is_signaled, signals_held

MAX_TERM = 10**6  # Of a ratio or a number of colors. Up to here, the search's floats tell all bounds apart.
WALL_SHARE = 1 / 3  # Of a method's time, for a wall that breaks the statement.


@dataclass(frozen=True)
class Proved:
    verdict: ClassVar[str] = "proved"
    statement: Statement
    certificate: Certificate | None  # It may say more. Without one, `source` names a bound of the table.
    evidence: Evidence = Evidence.CERTIFICATE
    source: str = ""
    saved: Path | None = None


@dataclass(frozen=True)
class Disproved:
    verdict: ClassVar[str] = "disproved"
    statement: Statement
    witness: Witness
    saved: Path | None = None


@dataclass(frozen=True)
class Unproved:
    verdict: ClassVar[str] = "undecided"
    statement: Statement
    reason: Reason
    certificate: Certificate | None  # The best so far. It proves something weaker, and can be resumed.
    saved: Path | None = None


def prove(
    ratio: Exact | None = None,
    *,
    omega: int | None = None,
    at_most: int | None = None,
    plus: Exact | None = None,
    family: str | Family = "mixed",
    sigma: Exact | None = None,
    lengths: Lengths | None = None,
    grid: int | str = "real",
    constraint: Constraints = (),
    method: str | None = None,
    resume: str | Path | Certificate | None = None,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    rescue: str | Path | None = None,
    progress: Progress | None = None,
) -> Proved | Disproved | Unproved:
    """Proves colors <= `ratio` * omega + `plus` for every omega, or colors <= `at_most` at one `omega`.

    `out` is kept current. Without it, `rescue` is, from the first certificate that falls short of the statement.
    """
    specs = specs_of(constraint)
    where = scope_of(family, sigma, lengths, grid, specs)
    statement = _statement_in(where, ratio, omega, at_most, plus)
    if method is not None and method not in METHODS:
        raise unknown("method", method, METHODS)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    path = rescue if out is None else out
    file = OutFile(path)
    resumed = None if resume is None else _resumable(resume, statement)
    if method and not applies(method, _aim_at(statement, runner.limits)):
        raise BadInput(f"the method {method} cannot speak of: {statement}")
    method = method or (resumed.method if resumed else None)
    kept: list[Statement] = []

    def keep(certificate: Certificate) -> None:
        if path is not None and (out is not None or file.path or not implies(certificate.statement, statement)):
            keep_certificate(certificate, file, path)
            kept.append(certificate.statement)

    with signals_held(), file:
        result = settle(statement, runner, specs, resumed, method, keep, wants_certificate=out is not None)
        if isinstance(result, Disproved):
            if out is None:
                return result
            file.keep(result.witness)
        elif result.certificate and not file.path:
            keep(result.certificate)
        elif not result.certificate and isinstance(result, Proved) and out is not None:
            holds = f"{file.path} only proves {kept[-1]}" if file.path else f"{out} is not written"
            notify(f"no method gave a certificate for this bound, so {holds}")
    return replace(result, saved=file.path)


def statement_of(
    *,
    ratio: Exact | None = None,
    omega: int | None = None,
    at_most: int | None = None,
    plus: Exact | None = None,
    family: str | Family = "mixed",
    sigma: Exact | None = None,
    lengths: Lengths | None = None,
    grid: int | str = "real",
    constraint: Constraints = (),
) -> Statement:
    """Checks the options that say what `prove` is to prove."""
    return _statement_in(scope_of(family, sigma, lengths, grid, specs_of(constraint)), ratio, omega, at_most, plus)


def scope_of(family: str | Family, sigma: object, lengths: object, grid: object, specs: Sequence[Spec]) -> Scope:
    allowed, on = family_named(family, sigma, lengths), grid_named(grid)
    if allowed.longest is None:
        on = "real"  # Stretching brings any instance onto any grid.
    elif on != "real" and not allowed.steps(on):
        raise BadInput(f"no interval of the family {allowed} lies on grid {on}; try grid {allowed.coarsest_grid}")
    return Scope(allowed, on, constraints=tuple(spec.name for spec in specs))


def _statement_in(
    scope: Scope, ratio: Exact | None, omega: int | None, at_most: int | None, plus: Exact | None
) -> Statement:
    if ratio is not None and omega is None and at_most is None:
        slope = exact(ratio)
    elif ratio is None and omega is not None and at_most is not None:
        slope = Fraction(whole("at-most", at_most), whole("omega", omega))
    else:
        raise BadInput("give either a ratio, or both omega and at-most")
    constant = Fraction(0) if plus is None else exact(plus)
    if slope <= 0 or max(slope.as_integer_ratio()) > MAX_TERM:
        raise BadInput(f"the ratio must be positive, with terms of at most {MAX_TERM:,}, not {slope}")
    if omega and constant:
        raise BadInput("plus goes with a ratio; at one omega, add it to at-most")
    if max(map(abs, constant.as_integer_ratio())) > MAX_TERM:
        raise BadInput(f"plus must have terms of at most {MAX_TERM:,}, not {constant}")
    if (omega or 0) > MAX_OMEGA:
        raise BadInput(f"omega {omega} is past the limit of {MAX_OMEGA}; prove a ratio instead")
    return Statement(slope, scope.grid, omega, scope.family, constant, scope.constraints)


def settle(
    statement: Statement,
    runner: Runner,
    constraints: Sequence[Spec] = (),
    resumed: Certificate | None = None,
    method: str | None = None,
    on_better: Callable[[Certificate], None] = lambda certificate: None,
    wants_certificate: bool = False,
) -> Proved | Disproved | Unproved:
    """`resumed` must have been checked. `on_better` hears of each certificate that the search adds."""

    def is_proof(certificate: Certificate | None) -> bool:
        return certificate is not None and implies(certificate.statement, statement)

    def weakness(certificate: Certificate) -> tuple[object, ...]:
        said = certificate.statement
        bound = said.colors_allowed(statement.omega) if statement.omega else (said.ratio, said.plus)
        return not is_proof(certificate), bound, -len(certificate.tree)

    def is_wanted(stored: Statement) -> bool:
        """One that the theorem beats takes longer to check than a better one takes to find."""
        return not has_tree and implies(stored, statement) and implies(stored, known.statement)

    known, has_tree = from_table(statement.scope, statement.omega), pivots.is_small(statement)
    if not method and (certificate := from_library(statement.__eq__) or from_library(is_wanted)):
        return Proved(statement, certificate, source="the library")
    is_true = implies(known.statement, statement)
    # For mixed unit intervals, callers count on a certificate.
    may_cite = is_true and not method and not pivots.covers(statement)
    methods: Sequence[str] = [method] if method else ["pivots"] if has_tree else METHODS
    limits = runner.limits
    if may_cite and not wants_certificate:  # Then only a quick one is worth the wait.
        methods = METHODS[:1]
        runner = replace(runner, limits=replace(limits, seconds=min(limits.seconds, HEAD_START)))

    # What a certificate assumes of a plug-in can be tested only in the child, which sends it back if all is well.
    trusted = None if resumed and resumed.statement.constraints else resumed
    gate, walls = Gate(weakness, provenance_of(statement, method), on_better, trusted), list[Instance]()

    def receive(report: Certificate | Instance) -> None:
        if isinstance(report, Instance):
            walls.append(report)
        else:
            gate.offer(report)

    def watch(doing: str) -> None:
        gate.check_if_due()
        if runner.progress:
            runner.progress(f"so far {_brief(gate.best.statement)}; {doing}" if gate.best else doing)

    job = partial(_work, statement, constraints, methods, resumed, is_true, limits)
    with signals_held():
        try:
            reason = replace(runner, progress=watch).run(job, receive)
        finally:
            gate.close()
        reason = Reason.INTERRUPT if is_signaled() else reason
        if walls:
            return Disproved(statement, accept_counterexample(walls[0], statement, gate.provenance))
    if is_proof(gate.best):
        return Proved(statement, gate.best)
    if may_cite:
        return Proved(statement, None, known.evidence, known.source)
    return Unproved(statement, reason or Reason.GAVE_UP, gate.best)


def _aim_at(statement: Statement, limits: Limits) -> Aim:
    return Aim(statement.scope, limits, ratio=statement.ratio, plus=statement.plus, omega=statement.omega)


def _brief(statement: Statement) -> str:
    return f"{statement.colors_allowed(statement.omega)} colors" if statement.omega else f"ratio {statement.ratio}"


def _work(
    statement: Statement,
    constraints: Sequence[Spec],
    methods: Sequence[str],
    resumed: Certificate | None,
    is_true: bool,
    limits: Limits,
    report: Callable[[Certificate | Instance | str], None],
) -> None:
    rules = load_rules(constraints, statement.scope, limits.seconds)
    if resumed and resumed.statement.constraints:
        if not assumes_only(rules, resumed):
            raise BadInput("the resumed certificate assumes what its constraints no longer say")
        report(resumed)
    if resumed and implies(resumed.statement, statement):
        return
    if not is_true and (wall := known_counterexample(statement, rules)):
        report(wall)
        return
    aim = replace(_aim_at(statement, limits), rules=rules, certificate=resumed)
    turns = proof_turns(lambda: aim, methods)
    if not is_true:
        turns.append(wall_turn(lambda: replace(aim, ratio=None, certificate=None), HEAD_START, WALL_SHARE))
    with closing(in_turns(turns)) as steps:
        for step in steps:
            if found := counterexample(step, statement, rules) if isinstance(step, Instance) else step:
                report(found)
            if isinstance(found, Instance) or (isinstance(found, Certificate) and implies(found.statement, statement)):
                return


def _resumable(resume: str | Path | Certificate, statement: Statement) -> Certificate:
    certificate = resume if isinstance(resume, Certificate) else read_certificate(resume)
    said = certificate.statement
    fits = said.scope.covers(statement.scope) and said.omega in (None, statement.omega)
    if not fits or (certificate.tree and (said.grid, said.omega) != (statement.grid, statement.omega)):
        raise BadInput(f"only a certificate for the same family, grid and omega can be resumed; this proves {said}")
    check_certificate(certificate)
    return certificate
