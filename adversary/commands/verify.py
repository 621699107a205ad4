"""`verify`: replays a witness, or checks a certificate."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, overload

from adversary.files.certificates import is_certificate, parse_certificate
from adversary.files.notices import about
from adversary.files.reading import parse_any, read_bytes
from adversary.values.errors import BadInput, CheckFailed, Exit
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.scope import FIRST_FIT, Scope
from adversary.values.statement import Certificate, Statement
from adversary.values.witness import Graph, Witness
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.checkers.weighings import assumed
from adversary.verifier.fit import misfit
from adversary.verifier.replay import first_fit_on_graph
from adversary.verifier.report import Report, verify_instance

if TYPE_CHECKING:
    from adversary.algorithms.specs import AlgorithmLike
    from adversary.plugins.spec import Spec
    from adversary.rules.specs import ConstraintLike

    Constraints = ConstraintLike | Iterable[ConstraintLike]


@dataclass(frozen=True)
class _Checked:
    problems: list[str]

    @property
    def ok(self) -> bool:
        return not self.problems

    @property
    def exit_code(self) -> Exit:
        return Exit.of_check(self.problems)


@dataclass(frozen=True)
class CertificateReport(_Checked):
    statement: Statement
    uncompared: list[str] = field(default_factory=list)  # Constraints whose rows in the certificate are taken as given.

    def document(self) -> dict[str, Any]:
        given = {"uncompared": self.uncompared} if self.statement.constraints else {}
        return {"ok": self.ok, "statement": str(self.statement), "problems": self.problems, **given}


@dataclass(frozen=True)
class GraphReport(_Checked):
    coloring: list[int]

    @property
    def colors(self) -> int:
        return max(self.coloring, default=0)

    def document(self) -> dict[str, Any]:
        counts = {"omega": None, "colors": self.colors, "size": len(self.coloring)}
        return {"ok": self.ok, **counts, "coloring": self.coloring, "bounds": [], "problems": self.problems}


AnyReport = Report | GraphReport | CertificateReport


def load(path: str | os.PathLike[str], ends: str | None = None) -> Witness | Graph | Certificate:
    """Whatever `verify` can check, told apart by its content."""
    content = read_bytes(os.fspath(path))
    with about("standard input" if path == "-" else str(path)):
        return parse_certificate(content) if is_certificate(content) else parse_any(content, ends, name=os.fspath(path))


@overload
def verify(subject: Certificate, *, constraint: "Constraints" = ()) -> CertificateReport: ...
@overload
def verify(
    subject: Witness | Instance | list[Interval] | list[str],
    *,
    constraint: "Constraints" = (),
    algorithm: "AlgorithmLike | None" = None,
) -> Report: ...
@overload
def verify(
    subject: object,
    *,
    constraint: "Constraints" = (),
    ends: str | None = None,
    algorithm: "AlgorithmLike | None" = None,
) -> AnyReport: ...


def verify(
    subject: Any, *, constraint: "Constraints" = (), ends: str | None = None, algorithm: "AlgorithmLike | None" = None
) -> AnyReport:
    """Takes intervals, a witness, a graph in arrival order, a certificate, or the path of a file with one of these.

    Only the constraints passed here are tested, and only a plug-in passed as `algorithm` is run. Those that a file
    names are never loaded.
    """
    if isinstance(subject, str | os.PathLike):
        subject = load(subject, ends)
    if isinstance(subject, Certificate | Graph):
        if constraint and (isinstance(subject, Graph) or not subject.statement.constraints):
            raise BadInput("constraints apply to intervals, not to a graph or a certificate that names none")
        if algorithm not in (None, FIRST_FIT):
            raise BadInput(f"an algorithm other than {FIRST_FIT} applies to intervals, not to a graph or a certificate")
        return _verify_graph(subject) if isinstance(subject, Graph) else _verify_certificate(subject, constraint)
    witness = subject if isinstance(subject, Witness) else Witness(Instance(subject))
    if algorithm is None and witness.algorithm == FIRST_FIT:
        report = verify_instance(witness)
    else:
        from adversary.algorithms.replaying import replay  # FirstFit's witnesses need the verifier alone.

        report = replay(witness, algorithm)
    if not constraint:
        return report
    return replace(report, problems=report.problems + _broken(constraint, Instance(witness.instance)))


def _verify_certificate(certificate: Certificate, constraint: "Constraints") -> CertificateReport:
    try:
        check_certificate(certificate)
    except CheckFailed as failure:
        return CertificateReport([str(failure)], certificate.statement)
    if not (names := assumed(certificate)) and not constraint:
        return CertificateReport([], certificate.statement)
    from adversary.rules.specs import NAMED, specs_of

    # A built-in is ours to run, so its rows are always compared. With no colon, a name cannot lead to a file.
    built_in = [name for name in names if name.partition("=")[0] in NAMED and ":" not in name]
    specs = (*(_as_named_in(certificate.statement, spec) for spec in specs_of(constraint)), *specs_of(built_in))
    problems = _within_limits(partial(_compare_rows, specs, certificate)) if specs else []
    compared = {spec.name for spec in specs}
    return CertificateReport(
        list(dict.fromkeys(problems)), certificate.statement, [name for name in names if name not in compared]
    )


def _as_named_in(statement: Statement, spec: "Spec") -> "Spec":
    """A referee may keep the plug-in's file in another folder, or under another name."""
    for name in sorted(statement.constraints, key=lambda name: name != spec.name):
        if name.rpartition(".py:")[2] == spec.name.rpartition(".py:")[2]:
            return replace(spec, name=name)
    raise BadInput(f"the certificate is not about {spec.name}, but about {' and '.join(statement.constraints)}")


def _verify_graph(graph: Graph) -> GraphReport:
    report = GraphReport([], first_fit_on_graph(graph.neighbors()))
    if graph.colors in (None, report.colors):
        return report
    return replace(report, problems=[f"it claims colors {graph.colors}, but the replay gives {report.colors}"])


def _broken(constraint: "Constraints", instance: Instance) -> list[str]:
    from adversary.rules.specs import specs_of

    return _within_limits(partial(_test_rules, specs_of(constraint), instance))


def _within_limits(test: Callable[[float, Callable[[list[str]], None]], None]) -> list[str]:
    """Constraints are a user's code, so they run in a child. A plain `verify` imports none of this."""
    from adversary.plugins.jobs import Runner

    limits = Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY)
    return list(Runner(limits).ask(partial(test, limits.seconds), "the constraints gave no answer; reason: {reason}"))


def _test_rules(
    specs: "Iterable[Spec]", instance: Instance, seconds: float, report: Callable[[list[str]], None]
) -> None:
    from adversary.rules.loaded import Loaded

    anywhere = Scope(FAMILIES["any"], "real")
    faults = [misfit(instance, anywhere, predicates={spec.name: Loaded(spec, seconds).holds}) for spec in specs]
    report([fault for fault in faults if fault])


def _compare_rows(
    specs: "Iterable[Spec]", certificate: Certificate, seconds: float, report: Callable[[list[str]], None]
) -> None:
    from adversary.rules.self_check import load_rules
    from adversary.upper.weighings.rows import mismatch

    faults = [mismatch(certificate, rule) for rule in load_rules(specs, certificate.statement.scope, seconds)]
    report([fault for fault in faults if fault])
