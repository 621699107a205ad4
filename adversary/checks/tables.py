"""The page and the plot of the library, generated from its files."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from math import ceil, floor

from adversary.algorithms.catalog import ALGORITHMS
from adversary.algorithms.coloring import color
from adversary.checks.library import Entry
from adversary.core.statement import Certificate
from adversary.pictures.plot import Axis, Dot, line_plot
from adversary.pictures.svg import scene_svg
from adversary.verifier.bounds import Traits, stopping_bound

PLOT = "bounded.svg"
COMPARED_OMEGAS = (4, 8)

INTRODUCTION = """\
Here w is omega. A lower bound links to its witness, which names the commands that made it. An upper bound is `proven`
in a publication, or `certified` by a certificate below: machine-checked and unrefereed. The bounds are for real
endpoints. `adversary reproduce` checks every file and this page, and `adversary reproduce --write` generates the page.\
"""


def generated_files(entries: Sequence[Entry], certificates: Mapping[str, Certificate]) -> dict[str, str]:
    bounded = sorted((e for e in entries if e.family.sigma), key=lambda e: (e.omega, e.family.sigma, e.remark))
    by_family: defaultdict[str, list[Entry]] = defaultdict(list)
    for entry in sorted(entries, key=lambda e: (e.family.longest != 1, len(e.family.closed) == 1, e.omega, e.remark)):
        if not entry.family.sigma:
            by_family[entry.family.name].append(entry)
    parts = ["# Results", INTRODUCTION, "## Certificates", _certificates(certificates)]
    for name, group in by_family.items():
        parts += [f"## Family {name}", _bounds(group)]
    parts += ["## Family bounded", *_bounded(bounded), "## Other algorithms", *_algorithms(entries)]
    return {"README.md": "\n\n".join(parts) + "\n", PLOT: _plot([e for e in bounded if not e.remark])}


def _table(heading: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in [heading, ["---"] * len(heading), *rows])


def _link(entry: Entry) -> str:
    return f"[{entry.colors}]({entry.file})"


def _certificates(certificates: Mapping[str, Certificate]) -> str:
    rows = ([f"[{c.statement}]({file})".replace("*", "·"), f"{len(c.tree):,}"] for file, c in certificates.items())
    return _table(["statement", "nodes"], rows)


def _bounds(entries: Sequence[Entry]) -> str:
    def row(entry: Entry) -> list[object]:
        bound, witness = stopping_bound(entry.family, "real", entry.omega), entry.witness
        steps = ", ".join(dict.fromkeys(command.split()[1] for command in entry.commands))
        figures = [_link(entry), bound.value, bound.value - entry.colors, f"{len(witness):,}", witness.instance.grid]
        return [entry.omega, *figures, f"{bound.name}, {bound.status}", steps, entry.remark]

    heading = ["w", "lower", "upper", "gap", "size", "grid", "upper bound", "made by", "remark"]
    return _table(heading, map(row, entries))


def _stretch(entry: Entry) -> Fraction:
    return Traits.of_instance(entry.witness.instance).longest or Fraction(1)


def _bounded(entries: Sequence[Entry]) -> Iterator[str]:
    best = {(entry.omega, entry.family.sigma): entry for entry in entries if not entry.remark}
    omegas, sigmas = (dict.fromkeys(values) for values in zip(*best, strict=True))

    def cell(entry: Entry | None) -> str:
        if entry is None:
            return ""
        return f"{_link(entry)} to {stopping_bound(entry.family, 'real', entry.omega).value} ({len(entry.witness)})"

    yield "Each cell gives the lower and the upper bound, and the size of the witness."
    rows = ([omega, *(cell(best.get((omega, sigma))) for sigma in sigmas)] for omega in omegas)
    yield _table(["w", *(f"sigma {sigma}" for sigma in sigmas)], rows)
    yield f"![Colors per omega against sigma]({PLOT})"
    if above := [entry for entry in entries if entry.colors > 2 * entry.omega]:
        least = min(above, key=_stretch)
        yield (
            f"The least sigma at which we have found more than 2w colors is {_stretch(least)}: "
            f"{_link(least)} colors at w = {least.omega}. "
            "[The model](../docs/model.md#bounded-length) says why every sigma above 1 would do."
        )


def _plot(entries: Sequence[Entry]) -> str:
    lines: defaultdict[str, list[Dot]] = defaultdict(list)
    for entry in entries:
        lines[f"w = {entry.omega}"].append(Dot(float(entry.family.sigma or 1), entry.colors / entry.omega))
    sigmas = {float(entry.family.sigma or 1): str(entry.family.sigma) for entry in entries}
    ratios = [dot.y for line in lines.values() for dot in line]
    tenths = range(floor(10 * min(ratios)) - 1, ceil(10 * max(ratios)) + 1)
    up = Axis("colors / omega", tenths[0] / 10, tenths[-1] / 10, {n / 10: f"{n / 10:.1f}" for n in tenths})
    return scene_svg(line_plot(Axis("sigma", 1, max(sigmas) + 0.25, sigmas), up, lines))


def _algorithms(entries: Sequence[Entry]) -> Iterator[str]:
    def row(entry: Entry) -> list[object]:
        colorings = color(entry.witness, "all").colorings
        return [entry.family, entry.omega, *(colorings[a].colors if a in colorings else "-" for a in ALGORITHMS)]

    yield "The colors that each algorithm uses on FirstFit's worst cases. A dash means that it does not apply."
    compared = (entry for entry in entries if entry.omega in COMPARED_OMEGAS and not entry.remark)
    ordered = sorted(compared, key=lambda e: (e.family.longest is None, e.family.longest, e.family.name, e.omega))
    yield _table(["family", "w", *ALGORITHMS], map(row, ordered))
