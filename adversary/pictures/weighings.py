"""A short list of weighings as a table that a person can read."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any

from adversary.values.statement import Certificate
from adversary.verifier.checkers.placements import pairs

MAX_ROWS, MAX_COLUMNS = 16, 24


def table(certificate: Certificate) -> str | None:
    """For a checked certificate. None if it holds no weighings, or too many."""
    if certificate.method != "weighings":
        return None
    proof, statement = certificate.proof, certificate.statement
    weighings = [weighing for case in proof["cases"] for weighing in case["weighings"]]
    if not 0 < len(weighings) <= MAX_ROWS or proof["start"] == "crossings":
        return None
    cells, caps = (sorted({key for each in weighings for key in pairs(each[part])}) for part in ("weights", "prices"))
    if len(cells) + len(caps) > MAX_COLUMNS:
        return None
    grid = None if proof["start"] == "center" else int(statement.grid)
    starts = {"center": ["the center is 0"], "span": ["the top starts at 0"]}.get(proof["start"])
    starts = starts or [f"the top is {shape}" for shape in statement.family.shapes(grid or 1)]
    head = [*(_name(cell, grid) for cell in cells), *(f"cap {cap}" for cap in caps), "heavy"]
    lines = [f"weights on points; x+ is just right of x{'' if grid else ', and x- just left'}"]
    for start, case in zip(starts, proof["cases"], strict=True):
        rows = [head]
        for weighing in case["weighings"]:
            weights, prices = pairs(weighing["weights"]), pairs(weighing["prices"])
            amounts = [*map(weights.get, cells), *map(prices.get, caps), int(weighing["heavy"])]
            rows.append([str(amount or ".") for amount in amounts])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        notes = ["every layer is heavy, unless", *(_unless(case, weighing) for weighing in case["weighings"])]
        lines.append(f"{start}:")
        for row, note in zip(rows, notes, strict=True):
            lines.append("  ".join(["", *map(str.rjust, row, widths), note]))
    return "\n".join(
        [*lines, "a > b: the highest color at a exceeds that at b; no wall meets an exception in every row"]
    )


def _name(cell: int, grid: int | None) -> str:
    if grid:
        return f"{Fraction(cell // 2, grid)}{'+' * (cell % 2)}"
    return f"{(cell + 1) // 3}{('', '+', '-')[cell % 3]}"


def _unless(case: Mapping[str, Any], weighing: Mapping[str, Any]) -> str:
    listed = ["".join(text.split()) for text in (*case["ranked"], *case["watched"])]

    def conditions() -> Iterator[str]:
        for number in weighing["unless"].split():
            sides = case["conditions"][int(number) - 1].split(">")
            held, missed = (" ".join(listed[int(p)] for p in side.split()) for side in sides)
            yield f"{held} > {missed}" if missed else f"{held} is used"

    return ", or ".join(conditions()) or "(no exception)"
