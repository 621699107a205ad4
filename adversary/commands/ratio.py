"""`ratio`: brackets the worst case of colors / omega between a verified witness and a proof."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any, Self

from adversary.commands.common import File, Output, exceeded_by, question_of, solved, steps_of
from adversary.files.notices import notify
from adversary.files.stored import document_of
from adversary.options import asking
from adversary.pictures.weighings import table
from adversary.question import BRIEFLY
from adversary.solving.bracket import Bracket, ratio_text
from adversary.values.errors import BadInput, CheckFailed, Exit
from adversary.values.family import Family
from adversary.values.numbers import counted
from adversary.values.scope import Scope
from adversary.values.statement import Certificate
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Evidence, Printable, Reason
from adversary.values.witness import Approach, Witness

WITNESS, CERTIFICATE = "witness.json", "certificate.json"


@dataclass(frozen=True)
class Ratio(Printable):
    """Every instance has at most `upper` * omega + `plus` colors, and some come as close to `lower` as one likes."""

    scope: Scope
    lower: Fraction  # 0 if nothing is known that the constraints let be repeated.
    upper: Fraction
    plus: Fraction
    evidence: Evidence
    source: str
    certificate: Certificate | None  # None if the upper side is a bound of the table.
    witness: Any  # What shows `lower`: a witness, a program or a cap. None if it is a published limit, or 0.
    limit: str  # That publication.
    reason: Reason | None  # Why the sides did not meet.

    @classmethod
    def of(cls, bracket: Bracket) -> Self:
        lower, upper, stop = bracket.lower, bracket.upper, bracket.stop
        assert upper
        example = lower and lower.example
        below = (None, example.source) if isinstance(example, Approach) else (example, "")
        source = f"by {upper.source}, machine-checked and unrefereed" if upper.certificate else upper.source
        above = upper.ratio, max(upper.plus, Fraction(0)), upper.evidence, source, upper.certificate
        reason = None if bracket.is_settled else stop.reason if stop else Reason.GAVE_UP
        return cls(bracket.question.scope, lower.ratio if lower else Fraction(0), *above, *below, reason)

    @property
    def exact(self) -> bool:
        return self.lower == self.upper

    def document(self) -> dict[str, Any]:
        return {
            **{name: str(getattr(self, name)) for name in ("lower", "upper", "plus", "evidence", "source")},
            "exact": self.exact,
            "witness": self.witness and document_of(self.witness),
            "certificate": self.certificate and document_of(self.certificate),
            "scope": self.scope.document(),
            "reason": self.reason and str(self.reason),
        }

    def lines(self) -> Iterator[str]:
        yield f"ratio: {ratio_text(self.lower, self.upper)}"
        if isinstance(witness := self.witness, Witness):
            colors, size = counted(witness.colors, "color"), counted(len(witness), "interval")
            yield f"lower: {colors} at omega {witness.omega} with {size}, which may be repeated"
        elif witness or self.limit:
            yield f"lower: {witness or f'approached as omega grows, by {self.limit}'}"
        else:
            yield "lower: no witness is known that the constraints let be repeated for ever"
        plus = f" + {self.plus}" if self.plus else ""
        yield f"upper: colors <= {self.upper} * omega{plus}; evidence: {self.evidence}, {self.source}"
        yield f"scope: {self.scope}"
        if self.reason:
            yield f"stopped: {self.reason}"
        if self.certificate and (weighings := table(self.certificate)):
            yield weighings


@asking("ratio")
def ratio(family: str | Family = "mixed", *, start: Any = (), out: File = None, **options: Any) -> Ratio:
    """How bad FirstFit is for large omega. It narrows both sides until they meet or a limit is reached.

    The folder `out` is kept current, and is resumed from.

    >>> result = ratio("mixed")
    >>> print(result.lower, result.upper, result.exact)
    2 2 True
    """
    question, given = question_of("ratio", {**options, "family": family}), steps_of(start) if start else []
    if out is None:
        return Ratio.of(solved(question, options, given=given).bracket)
    files, question = ratio_files(out), replace(question, certifying=BRIEFLY)
    return Ratio.of(solved(question, options, *files, given, stored=list(_resumed(Path(out)))).bracket)


def ratio_files(folder: str | Path) -> tuple[Path, Path]:
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = "it is not a directory" if isinstance(error, FileExistsError) else error.strerror
        raise BadInput(f"cannot write to {folder}: {cause}") from error
    return Path(folder, WITNESS), Path(folder, CERTIFICATE)


def _resumed(folder: Path) -> Iterator[Lower | Upper]:
    for path in sorted([*folder.glob("witness*.json"), *folder.glob("certificate*.json")]):
        try:
            yield from steps_of(path)
        except (BadInput, CheckFailed) as error:
            notify(f"not resumed from {path}: {error}")


def main(**options: Any) -> Output:
    """Bracket FirstFit's worst ratio of colors to omega, by a witness and a proof. --out names a folder."""
    result = ratio(**options)
    code = Exit.INTERRUPTED if result.reason is Reason.INTERRUPT else Exit.ANSWERED
    return Output(result.document, result.lines, code, exceeded_by(result.witness))
