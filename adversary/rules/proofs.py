"""What a bound has taken as given of a constraint, and whether the constraint really says that."""

from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import Any

from adversary.plugins.spec import Spec
from adversary.rules import ways
from adversary.rules.loaded import Loaded
from adversary.rules.self_check import load_rules, require_trust
from adversary.values.family import Family, family_named
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.rows import Rows
from adversary.values.statement import Certificate
from adversary.verifier.checkers.catalog import assumed


def local_rows(rules: Iterable[Loaded], placements: Sequence[Interval]) -> dict[str, Rows]:
    """By name, for the rules that may be imposed near the top. A proof that ignores the others only proves more."""
    given = {rule.name: rule.local_rows(placements) for rule in rules}
    return {name: rows for name, rows in given.items() if rows is not None and rows != Rows()}


def rows_document(rows: Rows) -> dict[str, Any]:
    return {
        "caps": [{"most": most, "coefficients": pairs(sorted(charges.items()))} for charges, most in rows.quotas],
        "forbidden": [words(sorted(together)) for together in rows.forbidden],
        "stages": list(map(words, rows.stages)),
    }


def faults_of(certificate: Certificate, specs: Iterable[Spec], seconds: float = inf) -> list[str]:
    """Why a checked certificate says nothing of these constraints, if it does not. A slip in one of them raises."""
    said = certificate.statement
    rules = [rule for rule in load_rules(specs, said.scope, seconds) if rule.name in assumed(certificate)]
    faults = [fault for rule in rules if (fault := mismatch(certificate, rule))]
    return faults or list(filter(None, [require_trust(rules, said.scope, said.omega, Instance())]))


def grounds(rule: Loaded, family: Family) -> dict[str, Any] | None:
    """All that a bound can have used of a plug-in so far, as JSON. None if that cannot be recorded."""
    transcript = rule.transcript()
    return transcript and {**transcript, "family": family.options(), "ways": ways.table_document(rule, family)}


def still_says(rule: Loaded, said: Mapping[str, Any]) -> bool:
    """Then a bound with these `grounds` still stands."""
    return rule.still_says(said) and ways.table_document(rule, family_named(**said["family"])) == said["ways"]


def mismatch(certificate: Certificate, rule: Loaded) -> str | None:
    """What is wrong with the rows or the table that a checked certificate holds under the rule's name, if anything."""
    if rule.name not in assumed(certificate):
        return None
    if certificate.method != "weighings":
        return ways.mismatch(certificate, rule)
    placements, theirs = Instance(certificate.proof["placements"]), certificate.proof["rows"][rule.name]
    if rule.offenses:  # It lists no cases, so it is shown those that the certificate names.
        arity = rule.offenses.rule.arity
        named = [each["coefficients"].split(":")[:1] * arity for each in theirs["caps"]]
        for numbers in named + [together.split()[:arity] for together in theirs["forbidden"]]:
            rule.learn([placements[int(n)] for n in numbers if n.isdecimal() and int(n) < len(placements)])
    if not (given := local_rows([rule], placements)):
        return f"it has rows for {rule.name}, which gives none that may be imposed near the top"
    # In any order: an encoding that walks a set need not repeat its order.
    for kind, ours in rows_document(given[rule.name]).items():
        own, held = set(map(_canonical, ours)), set(map(_canonical, theirs[kind]))
        if not (held <= own if rule.offenses else held == own):
            return f"its rows for {rule.name} are not the constraint's: they differ under the key {kind!r}"
    return None


def _canonical(row: object) -> str:
    return repr(sorted(row.items()) if isinstance(row, dict) else row)


def words(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers))


def pairs(amounts: Iterable[tuple[int, int]]) -> str:
    return " ".join(f"{key}:{amount}" for key, amount in amounts if amount)
