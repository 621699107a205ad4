"""`reproduce`: checks all of the library, and finds it again."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adversary.commands.common import Output
from adversary.commands.entries import Filed
from adversary.commands.ratio import ratio
from adversary.commands.ratio_plot import plotted
from adversary.commands.search import search as find
from adversary.commands.tables import generated_files
from adversary.files.certificates import read_certificate
from adversary.files.stored import load
from adversary.files.writing import write_atomically
from adversary.lower.patterns.catalog import construct, constructed_colors
from adversary.options import options_in
from adversary.plugins.jobs import Progress
from adversary.solving.bracket import Bracket
from adversary.values.errors import BadInput, CheckFailed, Exit
from adversary.values.game import BuilderStrategy
from adversary.values.limits import DEFAULT_MEMORY, Limits
from adversary.values.programs import Program
from adversary.values.statement import Certificate
from adversary.values.verdict import Found, Printable, Reason
from adversary.values.version import RESULTS
from adversary.verifier.bounds import Bound
from adversary.verifier.certified import CERTIFIED, Certified
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.examples import require_true
from adversary.verifier.report import require_true_claims

SEARCH_TIME = "5m"  # For each witness.
_TAKEN = {
    "construct": {"omega", "colors"},
    "search": {"omega", "colors", "grid", "engine", "seed", "challenge"},
    "ratio": {"grid", "seed", "challenge"},
}
Options = dict[str, Any]


@dataclass
class Reproduction(Printable):
    results: str
    witnesses: int = 0
    certificates: int = 0
    programs: int = 0
    strategies: int = 0
    pinned: int = 0  # Certificates of which only the hash was compared.
    found_again: int = 0
    problems: list[str] = field(default_factory=list)
    exceeded: list[Bound] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return not self.problems and not self.exceeded

    @property
    def exit_code(self) -> Exit:
        return Exit.of_check(self.problems, self.exceeded)

    def document(self) -> dict[str, Any]:
        return {"ok": self.ok, **vars(self), "exceeded": [bound.name for bound in self.exceeded]}

    def lines(self) -> Iterator[str]:
        yield from self.problems
        yield f"{self.witnesses} witnesses replayed, {self.certificates} certificates checked"
        yield f"{self.programs} programs and {self.strategies} strategies checked"
        yield from [f"{self.pinned} slow certificates match their hashes; --all checks them"] * bool(self.pinned)
        yield from [f"{self.found_again} witnesses found again"] * bool(self.found_again)
        yield f"{'ok' if self.ok else 'FAILED'}: {self.results}"


def reproduce(
    results: str | Path = RESULTS,
    *,
    all: bool = False,
    search: bool = False,
    write: bool = False,
    time_limit: float | str = SEARCH_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    progress: Progress | None = None,
) -> Reproduction:
    """Checks every witness, certificate, program and strategy, and compares the tables with them.

    `all` checks the slow certificates too. `search` runs each witness's command again, within the limits.
    `write` regenerates the tables, if all else is right.
    """
    Limits.parse(time_limit, memory_limit, workers)
    if not (Path(results) / "witnesses").is_dir():
        raise BadInput(f"{results} holds no library: it has no folder witnesses")
    run = _Run(Path(results), progress or (lambda _: None), Reproduction(str(results)))
    entries, certificates = run.replay_witnesses(), run.check_certificates(all)
    programs, strategies = run.check_all("programs", Program), run.check_all("strategies", BuilderStrategy)
    run.outcome.programs, run.outcome.strategies = len(programs), len(strategies)
    if run.outcome.ok:
        run.compare_tables(generated_files(entries, certificates, programs, strategies), write)
    for entry in entries if search else ():
        run.find_again(entry, {"time_limit": time_limit, "memory_limit": memory_limit, "workers": workers})
    return run.outcome


@dataclass
class _Run:
    results: Path
    progress: Callable[[str], None]
    outcome: Reproduction

    @contextmanager
    def _checking(self, file: str) -> Iterator[None]:
        """One wrong file does not hide the next."""
        self.progress(file)
        try:
            yield
        except (BadInput, CheckFailed, OSError) as error:
            self.outcome.problems.append(f"{file}: {error}")

    def _files(self, folder: str) -> list[Path]:
        return sorted(path for path in (self.results / folder).rglob("[!.]*") if path.is_file())

    def replay_witnesses(self) -> list[Filed]:
        entries = []
        for path in self._files("witnesses"):
            with self._checking(path.relative_to(self.results).as_posix()):
                entry = Filed.load(self.results, path)
                self.outcome.exceeded += require_true_claims(entry.witness).exceeded
                _require_fit(entry)
                entries.append(entry)
        self.outcome.witnesses = len(entries)
        return entries

    def check_all(self, folder: str, kind: type) -> dict[str, Any]:
        examples = {}
        for path in (path for path in self._files(folder) if path.name != "index.json"):
            with self._checking(file := f"{folder}/{path.name}"):
                if not isinstance(example := load(path), kind):
                    raise CheckFailed(f"it is none of the {folder}")
                examples[file] = require_true(example)
        return examples

    def check_certificates(self, slow_too: bool) -> dict[str, Certificate]:
        certificates, listed = {}, {certified.file for certified in CERTIFIED}
        for path in self._files("certificates"):
            if path.name not in listed:
                self.outcome.problems.append(f"certificates/{path.name}: the table of bounds does not list it")
        for certified in CERTIFIED:
            with self._checking(file := f"certificates/{certified.file}"):
                certificates[file] = self._checked(self.results / file, certified, slow_too)
        return certificates

    def _checked(self, path: Path, certified: Certified, slow_too: bool) -> Certificate:
        certificate = read_certificate(path)
        if certificate.statement != certified.statement:
            raise CheckFailed(f"it states {certificate.statement}, but the table of bounds has {certified.statement}")
        if certified.pinned_sha256 not in (None, hashlib.sha256(path.read_bytes()).hexdigest()):
            raise CheckFailed("its hash is not the pinned one")
        if certified.pinned_sha256 and not slow_too:
            self.outcome.pinned += 1
        else:
            check_certificate(certificate)
            self.outcome.certificates += 1
        return certificate

    def compare_tables(self, files: dict[str, str], write: bool) -> None:
        for file, text in files.items():
            with self._checking(file):
                if write:
                    write_atomically(self.results / file, text)
                elif plotted((self.results / file).read_text(encoding="utf-8", errors="replace")) != plotted(text):
                    raise CheckFailed("it differs from what the checked files give; --write regenerates it")

    def find_again(self, entry: Filed, limits: Options) -> None:
        with self._checking(entry.file):
            name, options = _parsed(entry.commands[0])
            limits = limits | {"progress": lambda doing: self.progress(f"{entry.file}: {doing}")}
            if not _REACHES[name](entry, options, limits):
                raise CheckFailed(f"`{entry.commands[0]}` did not reach {entry.colors} colors within the limits")
            self.outcome.found_again += 1


def _construct_reaches(entry: Filed, options: Options, limits: Options) -> bool:
    return (construct(**options).colors or 0) >= entry.colors


def _search_reaches(entry: Filed, options: Options, limits: Options) -> bool:
    """By every method, and from nothing."""
    options = options | {"colors": entry.colors, "engine": None, "challenge": True}
    verdict = find(**options, **limits)
    if verdict.interrupted:
        raise KeyboardInterrupt
    return isinstance(verdict, Found) and verdict.colors >= entry.colors


class _Reached(Exception):
    """Ends a run of `ratio`, which would otherwise go on to its time limit."""


def _ratio_reaches(entry: Filed, options: Options, limits: Options) -> bool:
    def stop_if_reached(bracket: Bracket) -> None:
        if bracket.lower and bracket.lower.ratio * entry.omega >= entry.colors:
            raise _Reached

    try:
        bracket = ratio(**options, **limits, on_better=stop_if_reached)
    except _Reached:
        return True
    if bracket.reason is Reason.INTERRUPT:
        raise KeyboardInterrupt
    return False


_REACHES = {"construct": _construct_reaches, "search": _search_reaches, "ratio": _ratio_reaches}


def _require_fit(entry: Filed) -> None:
    if stranger := next((i for i in entry.witness if not entry.family.admits(i)), None):
        raise CheckFailed(f"{stranger} is not in the family {entry.family}")
    if (entry.witness.omega or 0) > entry.omega:
        raise CheckFailed(f"its omega is {entry.witness.omega}, not {entry.omega}")
    if not entry.remark and entry.colors < (known := constructed_colors(entry.family, entry.omega)):
        raise CheckFailed(f"it has {entry.colors} colors, but `adversary construct` reaches {known}")


def _parsed(command: str) -> tuple[str, Options]:
    """Only options that run no code and write no file are taken from a file. The caller sets the limits."""
    name = command.partition(" --")[0].removeprefix("adversary ")
    given = {key: value for key, value in options_in(command).items() if key not in ("time_limit", "workers")}
    if name not in _TAKEN or given.keys() - {"family", "sigma", "lengths", *_TAKEN[name]}:
        raise CheckFailed(f"`{command}` is not a plain search or construction")
    return name, given


def main(**options: Any) -> Output:
    """Check the library of witnesses and certificates, and its tables."""
    outcome = reproduce(**options)
    return Output(outcome.document, outcome.lines, outcome.exit_code, outcome.exceeded)
