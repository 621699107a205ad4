"""`shrink`: the quick passes, and then a search for a witness with one interval fewer, again and again."""

from dataclasses import replace
from typing import Any

from adversary.algorithms.specs import algorithm_named_by
from adversary.commands.common import File, Output, Source, exceeded_by, question_of, solved
from adversary.files.stored import document_of
from adversary.options import asking, options_in
from adversary.pictures.text import example_text
from adversary.plugins.spec import Spec
from adversary.rules.specs import is_built_in, specs_of
from adversary.solving.bracket import Bracket
from adversary.values.errors import BadInput, Exit
from adversary.values.family import FAMILIES, MAX_LENGTHS, Family, family_named
from adversary.values.instance import Instance, Intervals
from adversary.values.numbers import counted
from adversary.values.scope import grid_named
from adversary.values.steps import Lower
from adversary.values.verdict import Reason
from adversary.values.witness import Witness
from adversary.verifier.report import require_true_claims


@asking("shrink")
def shrink(
    intervals: Intervals,
    *,
    family: str | Family | None = None,
    grid: int | str | None = None,
    out: File = None,
    **options: Any,
) -> Witness:
    """A witness with as many colors, no greater omega and as few intervals as can be found.

    `family` is by default the one that the witness was sought in, or else the narrowest that holds it. `grid` is the
    coarsest that the passes reach. `provenance["minimum"]` says whether every smaller witness is refuted, and where.
    """
    given = intervals if isinstance(intervals, Witness) else Witness(Instance(intervals))
    report = require_true_claims(given)
    if not given.instance:
        raise BadInput("there are no intervals to shrink")
    sizes = options["sigma"], options["lengths"]
    allowed = family_named(family, *sizes) if family else _family_of(given, *sizes)
    if stranger := next((i for i in given if not allowed.admits(i)), None):
        raise BadInput(f"{stranger} is not in the family {allowed}")
    plugins: dict[str, Any] = {"constraint": _with_those_named(specs_of(options["constraint"]), given.constraints)}
    plugins |= {"algorithm": options["algorithm"] or algorithm_named_by(given)}
    question = question_of("shrink", {**options, **plugins, "family": allowed, "sigma": None, "lengths": None})
    claimed = given if given.algorithm == question.scope.algorithm else Witness(given.instance)
    question = replace(
        question, omega=report.omega, subject=claimed, smaller_on=None if grid is None else grid_named(grid)
    )

    def dressed(bracket: Bracket) -> Witness:
        assert bracket.lower
        origin = {**question.provenance(), "minimum": _minimum(bracket), "shrunk_from": given.provenance}
        provenance = {key: value for key, value in origin.items() if value}
        witness: Witness = bracket.lower.example
        return replace(witness, provenance=provenance, title=given.title, note=given.note)

    is_plain = not (question.constraints or question.algorithm)  # Then there is an answer however short the time is.
    held = [Lower(given.instance, "the user", 1, report.omega)] * is_plain
    bracket = solved(question, options, out, held=held, dress=dressed).bracket
    if not bracket.lower:
        raise BadInput(f"the plug-ins could not even be checked within the limits: {bracket.verdict().summary()}")
    return dressed(bracket)


def _family_of(given: Witness, sigma: object, lengths: object) -> Family:
    origin = given.provenance
    while isinstance(origin.get("shrunk_from"), dict):
        origin = origin["shrunk_from"]
    sought = {
        key: value for key, value in options_in(origin.get("command")).items() if key in ("family", "sigma", "lengths")
    }
    if sought and sigma is None and lengths is None and all(map((family := family_named(**sought)).admits, given)):
        return family
    if sigma is None and lengths is None and (used := sorted({i.length for i in given})) != [1]:
        sigma, lengths = (used[-1], None) if used[0] == 1 else (None, used)
        if not used[0] or len(lengths or ()) > MAX_LENGTHS:
            return FAMILIES["any"]
    names = ["closed" if sigma is None and lengths is None else "bounded", "open", "mixed", "unit"]
    candidates = [family_named(name, sigma, lengths) for name in names]
    return next((family for family in candidates if all(map(family.admits, given))), candidates[0])


def _with_those_named(specs: tuple[Spec, ...], named: tuple[str, ...]) -> tuple[Spec, ...]:
    """A file's own constraints stay in force. Only built-ins are loaded on its word."""
    given = {spec.name.rpartition(":")[2] for spec in specs}
    missing = [name for name in named if name.rpartition(":")[2] not in given]
    if stranger := next((name for name in missing if not is_built_in(name)), None):
        raise BadInput(f"the witness names the constraint {stranger!r}; pass it as a constraint to shrink within it")
    return specs + specs_of(missing)


def _minimum(bracket: Bracket) -> dict[str, object]:
    if bracket.upper and bracket.is_refuted:
        return {"verdict": "refuted", "evidence": str(bracket.upper.evidence), "scope": str(bracket.scope)}
    return {"verdict": "undecided", "reason": str(bracket.stop.reason if bracket.stop else Reason.INTERRUPT)}


def main(file: Source, **options: Any) -> Output:
    """Make a witness as small and plain as possible, within its own family and on its own grid."""
    witness = shrink(given := file.read(), **options)
    minimum = witness.provenance["minimum"]
    if minimum["verdict"] == "refuted":
        status = f"minimum: none is smaller; evidence: {minimum['evidence']}; scope: {minimum['scope']}"
    else:
        status = f"minimum: undecided, reason: {minimum['reason']}"
    size, colors = counted(len(given), "interval"), counted(witness.colors, "color")
    summary = f"{size} became {len(witness)}, with {colors} at omega {witness.omega}"
    code = Exit.INTERRUPTED if minimum.get("reason") == Reason.INTERRUPT else Exit.ANSWERED
    lines = [summary, status, example_text(witness, options["algorithm"])]
    return Output(lambda: document_of(witness), lambda: lines, code, exceeded_by(witness))
