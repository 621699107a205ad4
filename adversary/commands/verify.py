"""`verify`: replays a witness, or checks anything else that is stored. It passes only what it has checked."""

import os
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adversary.commands.common import Output, Source
from adversary.files.reading import read_bytes
from adversary.files.stored import load_each
from adversary.values.errors import BadInput, CheckFailed, Exit
from adversary.values.instance import Instance
from adversary.values.numbers import counted
from adversary.values.scope import FIRST_FIT
from adversary.values.statement import Certificate
from adversary.values.witness import Graph, Witness
from adversary.verifier.checkers.catalog import assumed, check_certificate
from adversary.verifier.examples import Example, check_example
from adversary.verifier.replay import first_fit_on_graph
from adversary.verifier.report import Checked, Report, verify_instance

if TYPE_CHECKING:
    from adversary.plugins.spec import Spec

# What a campaign or the library keeps for itself, and which claims nothing.
_BOOKKEEPING = re.compile(rb'\{(?=.*"format": "campaign)(?!.*"witness":)|\[\n\{"file":')


@dataclass(frozen=True)
class ClaimReport(Checked):
    """Of a certificate, a graph, a program, a cap or a strategy."""

    claim: str
    facts: Mapping[str, Any]  # Its keys in the JSON, which are its attributes too.
    table: str | None = None

    def __getattr__(self, name: str) -> Any:
        if name not in vars(self).get("facts", ()):
            raise AttributeError(name)
        return self.facts[name]

    def document(self) -> dict[str, Any]:
        plain = {
            key: value if isinstance(value, int | list | None) else str(value) for key, value in self.facts.items()
        }
        return {**super().document(), **plain}

    def details(self) -> Iterator[str]:
        yield f"{'does not prove' if self.problems else 'claims' if self.unchecked else 'proves'}: {self.claim}"
        yield from (self.table or "").splitlines()


@dataclass(frozen=True)
class FolderReport(Checked):
    reports: Mapping[str, Checked] = field(default_factory=dict)

    def details(self) -> Iterator[str]:
        yield counted(len(self.reports), "file")


def verify(
    subject: Any,
    *,
    constraint: Any = (),
    algorithm: Any = None,
    ends: str | None = None,
    columns: Any = None,
    as_: str | None = None,
) -> Any:
    """Takes intervals, anything that the product stores, or the path of such a file or of a folder of them.

    The built-in constraints and algorithm that it names are tested. A plug-in runs only if it is passed here; a claim
    that needs one that is not passed stands in `unchecked`, and `ok` is false.
    """
    if isinstance(subject, str | os.PathLike) and Path(subject).is_dir():
        files = _files_in(Path(subject))
        reports = {str(path): _worst(load_each(path), constraint, algorithm, is_alone=False) for path in files}
        problems = [f"{file}: {each}" for file, report in reports.items() for each in report.faults()]
        unchecked = [f"{file}: {each}" for file, report in reports.items() for each in report.unchecked]
        return FolderReport(reports, problems=problems, unchecked=unchecked)
    is_file = isinstance(subject, str | os.PathLike)
    return _worst(load_each(subject, ends, columns=columns, as_=as_) if is_file else [subject], constraint, algorithm)


def _files_in(folder: Path) -> list[Path]:
    files = sorted(
        path for path in folder.rglob("[!.]*") if path.name.endswith((".json", ".json.xz")) and path.is_file()
    )
    if claims := [path for path in files if path.suffix == ".xz" or not _BOOKKEEPING.match(read_bytes(path))]:
        return claims
    raise BadInput(f"{folder} holds no witness or certificate as .json or .json.xz")


def _worst(held: list[Any], constraint: Any, algorithm: Any, is_alone: bool = True) -> Checked:
    """Of all that one file holds. If all is well, it is the report on the last."""
    reports = [_report(each, constraint, algorithm, is_alone and each is held[0]) for each in held]
    return min(reversed(reports), key=lambda report: (not report.faults(), report.ok))


def _report(subject: Any, constraint: Any, algorithm: Any, is_alone: bool) -> Checked:
    """A file among others is passed only the plug-ins that it names."""
    if not isinstance(subject, Certificate | Graph | Example):
        witness = subject if isinstance(subject, Witness) else Witness(Instance(subject))
        return _of_witness(
            witness, constraint, algorithm if is_alone or witness.algorithm != FIRST_FIT else None, is_alone
        )
    names = subject.statement.constraints if isinstance(subject, Certificate) else ()
    if is_alone and ((constraint and not names) or algorithm not in (None, FIRST_FIT)):
        raise BadInput("a constraint or an algorithm applies to intervals, or to a certificate that names it")
    if isinstance(subject, Graph):
        colors = max(coloring := first_fit_on_graph(subject.neighbors()), default=0)
        wrong = [f"it claims colors {subject.colors}, but the replay gives {colors}"] * (
            subject.colors not in (None, colors)
        )
        facts = {"omega": None, "colors": colors, "size": len(coloring), "coloring": coloring, "bounds": []}
        return ClaimReport(f"{len(coloring)} vertices, {colors} colors", facts, problems=wrong)
    if isinstance(subject, Certificate):
        return _of_certificate(subject, constraint, is_alone)
    facts = {name: getattr(subject, name) for name in ("omega", "colors", "ratio") if hasattr(subject, name)}
    return ClaimReport(str(subject), facts, problems=_failure(partial(check_example, subject)))


def _failure(check: Callable[[], None]) -> list[str]:
    try:
        check()
    except CheckFailed as failure:
        return [str(failure)]
    return []


def _of_witness(witness: Witness, constraint: Any, algorithm: Any, is_alone: bool) -> Report:
    if algorithm is None and witness.algorithm == FIRST_FIT:
        report = verify_instance(witness)
    else:
        from adversary.algorithms.replaying import replay  # FirstFit's witnesses need the verifier alone.

        report = replay(witness, algorithm)
    unchecked = [f"its colors are those of the plug-in {report.algorithm!r}; pass --algorithm"] * (
        not report.is_replayed
    )
    if not (constraint or witness.constraints):
        return replace(report, unchecked=unchecked)
    named, others, missing = _matched(witness.constraints, constraint)
    problems = _run(_broken, named + others * is_alone, Instance(witness.instance))
    unchecked += [f"it claims to obey the plug-in {name!r}; pass --constraint" for name in missing]
    return replace(report, problems=report.problems + problems, unchecked=unchecked)


def _of_certificate(certificate: Certificate, constraint: Any, is_alone: bool) -> ClaimReport:
    from adversary.pictures.weighings import table

    statement, missing = certificate.statement, list[str]()
    problems = _failure(partial(check_certificate, certificate))
    if statement.constraints and not problems:
        named, others, missing = _matched(statement.constraints, constraint)
        if others and is_alone:
            raise BadInput(
                f"the certificate is not about {others[0].name}, but about {' and '.join(statement.constraints)}"
            )
        problems, missing = _run(_misstated, named, certificate), [n for n in missing if n in assumed(certificate)]
    facts = {"statement": statement, **({"uncompared": missing} if statement.constraints else {})}
    unchecked = [f"it rests on what the plug-in {name!r} says; pass --constraint" for name in missing]
    return ClaimReport(
        str(statement), facts, None if problems else table(certificate), problems=problems, unchecked=unchecked
    )


def _matched(names: Iterable[str], constraint: Any) -> tuple[list["Spec"], list["Spec"], list[str]]:
    """The constraints for these names, the others that were passed, and the names that have none.

    A referee may keep a plug-in's file in another folder, or under another name.
    Only a built-in is loaded on a file's word.
    """
    from adversary.rules.specs import is_built_in, specs_of

    named, others, missing = list["Spec"](), list(specs_of(constraint)), list[str]()
    for name in dict.fromkeys(names):
        alike = (spec for spec in others if spec.name.rpartition(".py:")[2] == name.rpartition(".py:")[2])
        if is_built_in(name):
            named += specs_of(name)
            others = [spec for spec in others if spec.name != name]
        elif spec := min(alike, key=lambda spec: spec.name != name, default=None):
            named.append(replace(spec, name=name))
            others.remove(spec)
        else:
            missing.append(name)
    return named, others, missing


def _run(test: Callable[[list["Spec"], Any, float], list[str]], specs: list["Spec"], subject: object) -> list[str]:
    """A user's code runs in a child, within the default limits."""
    from adversary.plugins.jobs import Runner
    from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits

    limits = Limits.parse(DEFAULT_TIME, DEFAULT_MEMORY)
    work = partial(test, specs, subject, limits.seconds)
    return work() if all(spec.is_built_in for spec in specs) else Runner(limits).call(work, "the constraints")


def _broken(specs: list["Spec"], instance: Instance, seconds: float) -> list[str]:
    from adversary.rules.loaded import Loaded

    return [f"it breaks the constraint {spec.name}" for spec in specs if not Loaded(spec, seconds).holds(instance)]


def _misstated(specs: list["Spec"], certificate: Certificate, seconds: float) -> list[str]:
    from adversary.rules.proofs import faults_of

    return faults_of(certificate, specs, seconds)


def main(files: list[Source], constraint: Any = (), algorithm: str | None = None) -> Iterator[Output]:
    """Replay witnesses, and check certificates, programs, caps and strategies. A FILE may be a folder, or "-".

    With --json, each file gets one document, on a line of its own.
    """
    for file in files:
        is_alone = not Path(file.path).is_dir()
        try:
            paths = [file.path] if is_alone else list(map(str, _files_in(Path(file.path))))
        except BadInput as error:
            paths = []
            yield _refused(file.path, error)
        for each in (file._replace(path=path) for path in paths):
            try:
                held = load_each(each.path, each.ends, columns=each.columns, as_=each.as_)
                yield _output(each.path, _worst(held, constraint, algorithm, is_alone))
            except BadInput as error:
                yield _refused(each.path, error)


def _output(file: str, report: Checked) -> Output:
    exceeded = report.exceeded if isinstance(report, Report) else ()
    return Output(
        lambda: {"file": file, **report.document()}, lambda: [f"{file}: {report}"], report.exit_code, exceeded
    )


def _refused(file: str, error: BadInput) -> Output:
    return Output(lambda: {"file": file, "ok": False, "error": str(error)}, list, Exit.BAD_INPUT, errors=[str(error)])
