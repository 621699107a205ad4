"""The page and the plot of the library, generated from its files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import starmap
from math import ceil, floor

from adversary.algorithms.catalog import ALGORITHMS
from adversary.algorithms.coloring import color
from adversary.commands.entries import Filed
from adversary.commands.ratio_plot import published_ratio, ratio_plot
from adversary.lower.library import INDEX, StoredWall, best_among, index_text
from adversary.upper.known import line_of
from adversary.values.family import FAMILIES, Family
from adversary.values.game import BuilderStrategy
from adversary.values.programs import Program
from adversary.values.scope import Scope
from adversary.values.statement import Certificate
from adversary.verifier.bounds import stopping_bound

PLOT = "bounded.svg"
COMPARED_OMEGAS = (4, 8)
FOR_THE_RATIO = "ratio"  # The remark of a wall that is kept for its ratio, whatever its omega.

INTRODUCTION = """\
Here w is omega. A lower bound links to its witness, which names the commands that made it. An upper bound is `proven`
in a publication, or `certified` by a certificate below or in Coq: machine-checked and unrefereed. The bounds are for
real endpoints. `adversary reproduce` checks every file and this page, and with `--write` it generates the page.\
"""
RATIOS = """\
The ratio is the limit of colors / omega in the worst case. It is exactly 2 for the families mixed, closed and open, by
[the bound 2w and the constructions](../docs/proofs/two.md), and [exactly 5](../docs/proofs/five.md) for any length.
A witness may be stored for another sigma than its row's,
if [it can be stretched](../docs/proofs/walls.md) to that one.\
"""


def generated_files(
    entries: Sequence[Filed],
    certificates: Mapping[str, Certificate],
    programs: Mapping[str, Program],
    strategies: Mapping[str, BuilderStrategy],
) -> dict[str, str]:
    walls = [StoredWall.of(e.file, e.family, e.witness.instance) for e in entries if _is_for_searches(e)]
    small = [entry for entry in entries if entry.remark != FOR_THE_RATIO]
    bounded = sorted((e for e in small if e.family.sigma), key=lambda e: (e.omega, e.family.sigma, e.remark))
    by_family: defaultdict[Family, list[Filed]] = defaultdict(list)
    for entry in sorted(small, key=lambda e: (e.family.longest != 1, len(e.family.ends) != 2, e.omega, e.remark)):
        if not entry.family.sigma:
            by_family[entry.family].append(entry)
    parts = ["# Results", INTRODUCTION, "## Ratios", RATIOS, _ratios(walls, certificates)]
    parts += [f"![Both sides of the ratio against sigma]({PLOT})", "## Certificates", _certificates(certificates)]
    for family, group in by_family.items():
        parts += [f"## Family {family}", _bounds(group)]
    parts += ["## Programs for any length", _programs(programs), "## Family bounded", *_bounded(bounded)]
    parts += ["## Other algorithms", *_algorithms(small), "## Against every algorithm", _strategies(strategies)]
    return {"README.md": "\n\n".join(parts) + "\n", PLOT: ratio_plot(walls), INDEX: index_text(walls)}


def _is_for_searches(entry: Filed) -> bool:
    """It has more colors than a pattern reaches, or fewer intervals than a program needs for them."""
    return entry.colors > 2 * entry.omega or (entry.family.longest is None and bool(entry.remark))


def _table(heading: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [heading, ["---"] * len(heading), *rows])


def _link(entry: Filed) -> str:
    return f"[{entry.colors}]({entry.file})"


def _ratios(walls: Sequence[StoredWall], certificates: Mapping[str, Certificate]) -> str:
    def row(family: Family) -> list[object]:
        wall, known = best_among(walls, Scope(family, "real")), line_of(family)
        lower = wall and f"{floor(1000 * wall.ratio) / 1000:.3f}"
        link = wall and f"[{wall.colors[-1]} colors at w = {wall.omega}]({wall.file})"
        upper = f"{ceil(1000 * known.ratio) / 1000:g}"
        return [family, lower or "", upper, f"{float(published_ratio(family)):.3g}", link or "", known.source]

    families = {wall.family for wall in walls if FOR_THE_RATIO in wall.file or wall.family.is_unit}
    families |= {c.statement.family for c in certificates.values() if c.statement.family.sigma}
    ordered = sorted(families, key=lambda f: (bool(f.sigma), f.longest, str(f)))
    return _table(["family", "lower", "upper", "published upper", "wall", "upper bound"], map(row, ordered))


def _certificates(certificates: Mapping[str, Certificate]) -> str:
    rows = ([f"[{c.statement}]({file})".replace("*", "·"), c.method] for file, c in certificates.items())
    return _table(["statement", "method"], rows)


def _programs(programs: Mapping[str, Program]) -> str:
    def row(file: str, program: Program) -> list[object]:
        upper = stopping_bound(FAMILIES["any"], "real", program.omega).value
        return [program.omega, f"[{program.colors}]({file})", upper, f"{program.size:,}"]

    return _table(["w", "lower", "upper", "intervals"], starmap(row, programs.items()))


def _strategies(strategies: Mapping[str, BuilderStrategy]) -> str:
    rows = ([each.game, each.omega, f"[{each.colors}]({file})", len(each.nodes)] for file, each in strategies.items())
    return _table(["game", "w", "colors forced", "boards"], rows)


def _bounds(entries: Sequence[Filed]) -> str:
    def row(entry: Filed) -> list[object]:
        bound, witness = stopping_bound(entry.family, "real", entry.omega), entry.witness
        steps = ", ".join(dict.fromkeys(command.split()[1] for command in entry.commands))
        figures = [_link(entry), bound.value, bound.value - entry.colors, f"{len(witness):,}", witness.instance.grid]
        return [entry.omega, *figures, f"{bound.name}, {bound.status}", steps, entry.remark]

    heading = ["w", "lower", "upper", "gap", "size", "grid", "upper bound", "made by", "remark"]
    return _table(heading, map(row, entries))


def _bounded(entries: Sequence[Filed]) -> Iterator[str]:
    best = {(entry.omega, entry.family.sigma): entry for entry in entries if not entry.remark}
    omegas, sigmas = (sorted(set(values)) for values in zip(*best, strict=True))

    def cell(entry: Filed | None) -> str:
        if entry is None:
            return ""
        return f"{_link(entry)} to {stopping_bound(entry.family, 'real', entry.omega).value} ({len(entry.witness)})"

    yield "Each cell gives the lower and the upper bound, and the size of the witness."
    rows = ([omega, *(cell(best.get((omega, sigma))) for sigma in sigmas)] for omega in omegas)
    yield _table(["w", *(f"sigma {sigma}" for sigma in sigmas)], rows)


def _algorithms(entries: Sequence[Filed]) -> Iterator[str]:
    def row(entry: Filed) -> list[object]:
        colorings = color(entry.witness, "all").colorings
        return [entry.family, entry.omega, *(colorings[a].colors if a in colorings else "-" for a in ALGORITHMS)]

    yield "The colors that each algorithm uses on FirstFit's worst cases. A dash means that it does not apply."
    compared = (entry for entry in entries if entry.omega in COMPARED_OMEGAS and not entry.remark)
    ordered = sorted(compared, key=lambda e: (e.family.longest is None, e.family.longest, e.family.name, e.omega))
    yield _table(["family", "w", *ALGORITHMS], map(row, ordered))
