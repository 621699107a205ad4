"""A short list of weighings as a table that a person can read, in the terminal or in a paper."""

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from adversary.pictures.tex_text import tex_file, tex_text
from adversary.values.errors import BadInput
from adversary.values.statement import Certificate, Statement
from adversary.verifier.checkers.placements import pairs

MAX_ROWS, MAX_COLUMNS, MAX_LISTED = 16, 24, 12


class WeighingTable(NamedTuple):
    start: str
    rows: list[list[str]]  # The heading, and then the weighings.
    exceptions: list[str]


def table(certificate: Certificate) -> str | None:
    """For a checked certificate. None if it holds no weighings, or too many."""
    if not (tables := _tables(certificate)):
        return None
    lines = [f"weights on points; {_sides(certificate)}"]
    for start, rows, exceptions in tables:
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines.append(f"{start}:")
        for row, note in zip(rows, ["every layer is heavy, unless", *exceptions], strict=True):
            lines.append("  ".join(["", *map(str.rjust, row, widths), note or "(no exception)"]))
    if any(">" in text for each in tables for text in each.exceptions):
        lines.append("a > b: the highest color at a exceeds that at b; no wall meets an exception in every row")
    return "\n".join([*lines, *_quotas(certificate)])


def table_tex(certificate: Certificate) -> str:
    """For a checked certificate: what it proves, and its weighings, each as a column so that they fit a page."""
    if not (tables := _tables(certificate)):
        raise BadInput(
            f"only a short certificate of weighings makes a table: at most {MAX_ROWS} weighings on {MAX_COLUMNS} points"
        )
    has_exceptions, unless = any(any(each.exceptions) for each in tables), ", unless an exception of the column holds"
    lines = [
        rf"{_sentence(certificate.statement)}\par\smallskip",
        rf"Each column puts weights on points, where {_math(_sides(certificate))}.",
        f"The intervals of each color collect at least the weight ``heavy''{unless * has_exceptions}.",
        r"No point lies in more than $\omega$ intervals, so all together collect at most $\omega$ times each weight.",
    ]
    if quotas := _quotas(certificate):
        lines.append("An interval also collects the weight of each quota that counts it, as often as the quota allows.")
        lines += [f"{_math(quota.capitalize())}." for quota in quotas]
    if certificate.proof["start"] == "top":
        lines.append("The top, an interval of the highest color, collects its share, and its color need not be heavy.")
    lines.append("Dividing by ``heavy'' gives the bound.")
    if certificate.proof["rows"]:
        lines.append("What the constraints forbid is taken as the certificate lists it.")
    if has_exceptions:
        lines.append(
            "Here $a>b$ says that the highest color at each interval of $a$ exceeds that at each of $b$. "
            "No instance meets an exception of every column."
        )
    if not _grid(certificate) and any("/" in text for each in tables for text in each.exceptions):
        lines.append("An interval that starts between two integers stands for all that do.")
    for start, rows, exceptions in tables:
        heading = " & ".join(["weighing", *map(str, range(1, len(rows)))])
        *points, heavy = (
            " & ".join(_math("0" if text == "." else text) for text in column) + r" \\"
            for column in zip(*rows, strict=True)
        )
        lines += [
            rf"\begin{{center}}\small\setlength{{\tabcolsep}}{{4pt}}\begin{{tabular}}{{l{'r' * len(exceptions)}}}",
            rf"\multicolumn{{{len(rows)}}}{{l}}{{{_math(start.capitalize())}}} \\ \hline",
            rf"{heading} \\ \hline",
            *points,
            rf"\hline {heavy} \hline",
            r"\end{tabular}\end{center}",
            *(
                rf"{{\small\raggedright\noindent\hangindent2em Exceptions of {number}: {_math(text)}.\par}}"
                for number, text in enumerate(exceptions, 1)
                if text
            ),
        ]
    return tex_file("", lines)


def _sentence(statement: Statement) -> str:
    omega, scope = statement.omega, tex_text(str(statement.scope))
    if omega is None:
        plus = f" + {_fraction(statement.plus)}" if statement.plus else ""
        bound, load = rf"{_fraction(statement.ratio) * (statement.ratio != 1)}\omega{plus}", r"\omega"
    else:
        bound, load = str(statement.colors_allowed(omega)), str(omega)
    return f"FirstFit uses at most ${bound}$ colors if at most ${load}$ intervals share a point ({scope})."


def _fraction(number: Fraction) -> str:
    return str(number) if number.denominator == 1 else rf"\frac{{{number.numerator}}}{{{number.denominator}}}"


def _math(text: str) -> str:
    """Our own words and numbers, with the numbers, intervals and signs set as formulas."""
    formula = r"[\[(][-\d/]+,[-\d/]+[\])]|(?:-?\d[\d/]*|\bx\b)[-+]?|>"
    parts = re.split(f"({formula})", text)
    return "".join(
        "$" + re.sub(r"([-+])$", r"^{\1}", part) + "$" if place % 2 else tex_text(part)
        for place, part in enumerate(parts)
    )


def _tables(certificate: Certificate) -> list[WeighingTable]:
    if certificate.method != "weighings":
        return []
    proof, grid = certificate.proof, _grid(certificate)
    weighings = [weighing for case in proof["cases"] for weighing in case["weighings"]]
    if not 0 < len(weighings) <= MAX_ROWS or proof["start"] == "crossings":
        return []
    cells, quotas = (sorted({key for each in weighings for key in pairs(each[part])}) for part in ("weights", "prices"))
    if len(cells) + len(quotas) > MAX_COLUMNS:
        return []

    def row(weighing: Mapping[str, Any]) -> list[str]:
        weights, prices = pairs(weighing["weights"]), pairs(weighing["prices"])
        amounts = [*map(weights.get, cells), *map(prices.get, quotas), int(weighing["heavy"])]
        return [str(amount or ".") for amount in amounts]

    starts = {"center": ["the center is 0"], "span": ["the top starts at 0"]}.get(proof["start"])
    starts = starts or [f"the top is {shape}" for shape in certificate.statement.family.shapes(grid or 1)]
    head = [*(_name(cell, grid) for cell in cells), *(f"quota {quota}" for quota in quotas), "heavy"]
    return [
        WeighingTable(start, [head, *map(row, case["weighings"])], [_unless(case, each) for each in case["weighings"]])
        for start, case in zip(starts, proof["cases"], strict=True)
    ]


def _quotas(certificate: Certificate) -> list[str]:
    """Those that have a weight, in words."""
    proof = certificate.proof
    listed = [quota for rows in proof["rows"].values() for quota in rows["caps"]]
    priced = {key for case in proof["cases"] for each in case["weighings"] for key in pairs(each["prices"])}

    def words(quota: Mapping[str, Any]) -> str:
        charges = pairs(quota["coefficients"]).items()
        counted = [proof["placements"][p] + f" {times} times" * (times != 1) for p, times in charges]
        more = f", and {len(counted) - MAX_LISTED} more that the certificate lists" * (len(counted) > MAX_LISTED)
        return f"allows {quota['most']} in all, and counts each copy of {', '.join(counted[:MAX_LISTED])}{more}"

    return [f"quota {number} {words(listed[number])}" for number in sorted(priced)]


def _grid(certificate: Certificate) -> int | None:
    return None if certificate.proof["start"] in ("center", "crossings") else int(certificate.statement.grid)


def _sides(certificate: Certificate) -> str:
    return "x+ is just right of x" + ("" if _grid(certificate) else ", and x- just left")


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

    return ", or ".join(conditions())
