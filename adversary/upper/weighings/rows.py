"""The rows of constraints, as a certificate holds them."""

from collections.abc import Iterable, Sequence
from typing import Any

from adversary.rules.loaded import Loaded
from adversary.values.interval import Interval
from adversary.values.rows import Rows
from adversary.values.statement import Certificate
from adversary.verifier.checkers.weighings import assumed


def local_rows(rules: Iterable[Loaded], placements: Sequence[Interval]) -> dict[str, Rows]:
    """By name, for the rules that may be imposed near the top. A proof that ignores the others only proves more."""
    given = ((rule, rule.rows(placements)) for rule in rules)
    return {rule.name: rows for rule, rows in given if rows is not None and rows != Rows() and rule.is_local}


def rows_document(rows: Rows) -> dict[str, Any]:
    return {
        "caps": [{"most": cap.most, "coefficients": pairs(sorted(cap.coefficients.items()))} for cap in rows.quotas],
        "forbidden": [words(sorted(together)) for together in rows.forbidden],
        "stages": list(map(words, rows.stages)),
    }


def mismatch(certificate: Certificate, rule: Loaded) -> str | None:
    """What is wrong with the rows that a checked certificate holds under the rule's name, if anything."""
    if rule.name not in assumed(certificate):
        return None
    given = local_rows([rule], [Interval.parse(text) for text in certificate.proof["placements"]])
    if not given:
        return f"it has rows for {rule.name}, which gives none that may be imposed near the top"
    ours, theirs = rows_document(given[rule.name]), certificate.proof["rows"][rule.name]
    # In any order: an encoding that walks a set need not repeat its order.
    differ = [kind for kind in ours if sorted(map(_canonical, ours[kind])) != sorted(map(_canonical, theirs[kind]))]
    return f"its rows for {rule.name} are not the constraint's: they differ in {differ[0]}" if differ else None


def _canonical(row: object) -> str:
    return repr(sorted(row.items()) if isinstance(row, dict) else row)


def words(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def pairs(amounts: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{key}:{amount}" for key, amount in amounts if amount)
