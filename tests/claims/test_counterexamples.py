"""Each counterexample has its stated numbers and scope, and docs/proofs/paper.md says the same."""

import re
from dataclasses import replace
from itertools import islice, product
from pathlib import Path

import pytest

from adversary.claims.auditing import audit
from adversary.claims.catalog import CLAIMS
from adversary.claims.claim import Truth
from adversary.claims.focus import ALPHAS, DELTAS, Focus, Reading
from adversary.claims.rows import every_coloring
from adversary.claims.run import Run
from tests.claims.examples import EXAMPLES, slugs

STATED = [
    ("general-7w3", "X1", "4 > 3", "every"),
    ("general-7w3", "X2", "6 > 5", "every"),
    ("general-7w3", "X3", "6 > 5", "every"),
    ("few-r3-7w3", "W1", "1 > 1/3", "every"),
    ("few-r3-7w3", "W2", "8 > 22/3", "every"),
    ("aligned-r3", "W3", "0 != 1", "every"),
    ("aligned-r0", "W4", "3 > 2", "every"),
    ("integral-da-color", "W5", "5 > 4", "every"),
    ("da-color", "W5", "5 > 4", "every"),
    ("integral-pivotset", "W6", "0 != 1", "some, literal"),
    ("case1-pivotset", "W6", "0 != 1", "some, literal"),
    ("dm-pivotset", "W7", "0 != 1", "some, literal"),
    ("dm-color", "W8", "12 > 11", "some, literal"),
    ("dam-g-rows", "W9", "0 != 1", "every"),
    ("dam-pivotset", "W9", "1 != 2", "delta: any, all"),
    ("dam-z-rows", "W10", "1 != 3", "every"),
    ("dam-other-rows", "W11", "3 > 2", "every"),
    ("dam-color", "W12", "7 > 6", "delta: any"),
    ("dam-color", "W13", "9 > 6", "every"),
    ("case2bi-pivot-sum", "W13", "11 > 10", "every"),
    ("dam-color", "W14", "8 > 6", "delta: any, half"),
    ("da-outside", "W15", "2 > 1", "some"),
    ("da-outside", "W16", "2 > 1", "every"),
    ("da-inside-g", "W17", "2 > 1", "every"),
    ("da-inside-other", "W17", "2 > 1", "every"),
    ("da-inside-z", "W18", "2 > 1", "every"),
    ("case2bii-da-color", "W19", "8 > 7", "delta: any, half"),
    ("case2bii-da-color", "W20", "9 > 7", "every"),
    ("case2bii-pivotset", "W21", "4 > 3", "every"),
]
FAILING = {slug for slug, *_ in STATED}
READINGS = [Reading(alpha, delta) for alpha, delta in product(ALPHAS, DELTAS)]
COLORINGS_TRIED = 4000  # All of them, except for W8, which has 331,776.


def sides(name, slug, **reading):
    entry = EXAMPLES[name]
    result = audit(entry["intervals"], slug, focus=entry["focus"], rows=entry["rows"], **reading)
    return str(result.claims[slug].worst.tightest)


def statuses(name, slug):
    """For each reading, what the claim says over the optimal colorings and all ties."""
    run = Run(EXAMPLES[name]["intervals"])
    seen = {reading: set() for reading in READINGS}
    for rows in islice(every_coloring(run), COLORINGS_TRIED):
        for focus in Focus(run, rows, EXAMPLES[name]["focus"]).every_tie():
            for reading in READINGS:
                seen[reading].add(CLAIMS[slug].evaluate(with_reading(focus, reading)).status)
    return seen


def with_reading(focus, reading):
    """Keeps what the focus has computed, none of which depends on the reading."""
    other = replace(focus, reading=reading)
    vars(other).update(vars(focus) | {"reading": reading})
    return other


def test_every_entry_is_stated():
    assert {(slug, name) for slug, name, *_ in STATED} == {(s, n) for n, e in EXAMPLES.items() for s in slugs(e)}
    assert len(FAILING) == 22


@pytest.mark.parametrize("name", EXAMPLES)
def test_omega_and_colors(name):
    run = Run(EXAMPLES[name]["intervals"])
    assert (run.omega, max(run.colors)) == (EXAMPLES[name]["omega"], EXAMPLES[name]["colors"])


@pytest.mark.parametrize(("slug", "name", "numbers", "scope"), STATED)
def test_numbers_and_scope(slug, name, numbers, scope):
    assert sides(name, slug) == numbers
    for reading, seen in statuses(name, slug).items():
        if scope == "some, literal" and reading.alpha == "color":
            assert Truth.HOLDS in seen and Truth.FAILS not in seen
        elif scope.startswith("some"):
            assert Truth.HOLDS in seen
            assert sides(name, slug, alpha=reading.alpha, delta=reading.delta) == numbers
        else:
            assert seen == {Truth.FAILS if scope == "every" or reading.delta in scope else Truth.HOLDS}


@pytest.mark.parametrize(
    ("name", "slug", "half", "every"),
    [
        ("W9", "dam-pivotset", "1 = 1", "1 != 0"),
        ("W13", "dam-color", "9 > 7", "9 > 8"),
        ("W14", "dam-color", "8 > 7", "8 <= 8"),
        ("W19", "case2bii-da-color", "8 > 15/2", "8 <= 8"),
        ("W20", "case2bii-da-color", "9 > 15/2", "9 > 8"),
        ("W21", "case2bii-pivotset", "4 > 2", "4 > 2"),
    ],
)
def test_numbers_under_the_other_deltas(name, slug, half, every):
    assert (sides(name, slug, delta="half"), sides(name, slug, delta="all")) == (half, every)


def test_the_other_claims_apply_to_some_example_and_fail_on_none():
    held = set()
    for entry, reading in product(EXAMPLES.values(), READINGS):
        result = audit(entry["intervals"], rows=entry["rows"], ties="all", alpha=reading.alpha, delta=reading.delta)
        assert set(result.failed) <= FAILING
        held |= {slug for slug, finding in result.claims.items() if finding.worst.tightest}
    assert held == set(CLAIMS)


def table_row(claim):
    failures = [f"{name}: {numbers} [{scope}]" for slug, name, numbers, scope in STATED if slug == claim.slug]
    cells = [f"`{claim.slug}`", claim.source, claim.case, claim.statement, "; ".join(failures) or "none known"]
    return "| " + " | ".join(cell for cell in cells if cell) + " |"


def test_the_manual_lists_every_claim_as_it_is():
    manual = (
        (Path(__file__).parents[2] / "docs/proofs/paper.md")
        .read_text(encoding="utf-8")
        .replace("none, by 2w", "none known")
    )
    listed = re.findall(r"^\| `.*", manual[manual.index("## The paper's claims") :], re.MULTILINE)
    assert listed == [table_row(claim) for claim in CLAIMS.values()]
