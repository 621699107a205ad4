"""From lines to a program, and from a program to its intervals."""

from collections.abc import Mapping, Sequence
from typing import Any

from adversary.lower.patterns.runs import Run, on_cliques
from adversary.values.errors import BadInput
from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.values.programs import Join, Program, sizes_of
from adversary.values.version import __version__
from adversary.verifier.checkers.programs import colors_and_omegas

SMALL_RUN = 100_000  # Intervals. A larger run takes many seconds to list and replay, so its program is given.
MAX_SIZE = 2_000_000  # The readers take this many, so whatever is built can be read back.


def needed_for(last: int, lines: Sequence[Join]) -> list[Join]:
    """The line numbered `last` and those that it is made of, numbered anew."""
    used = {last}
    for number in range(last, 0, -1):
        if number in used:
            used.update(map(abs, lines[number - 1].parts))
    kept = sorted(used - {0})
    moved = {0: 0} | {sign * old: sign * new for new, old in enumerate(kept, 1) for sign in (1, -1)}
    joins = (lines[number - 1] for number in kept)
    return [Join(copies, moved[left], moved[middle], moved[right], seam) for copies, left, middle, right, seam in joins]


def program_of(lines: Sequence[Join], provenance: Mapping[str, Any]) -> Program:
    """Its claims are what the checker finds."""
    *_, (colors, omega) = colors_and_omegas(lines)
    return Program(omega, colors, tuple(lines), {**provenance, "version": __version__})


def expanded(program: Program) -> Instance:
    """The run, as closed intervals with integer endpoints.

    >>> print(expanded(Program(2, 2, (Join(1, 0, 0, 0, 1), Join(1, 1, 1, 0, 1)))))
    [2,3] [0,1] [0,3]
    """
    if program.size > MAX_SIZE:
        raise BadInput(f"the run has {program.size:,} intervals, and at most {MAX_SIZE:,} can be listed")
    return Instance(Interval.of_cells(start, stop - 1) for start, stop in runs_of(program.lines))


def runs_of(lines: Sequence[Join]) -> Sequence[Run]:
    """The last line's intervals as runs of cells, in their order of arrival."""
    sizes = sizes_of(lines)
    # By part, mirrored ones too: its width in cells, and its seam. A part without intervals needs just one cell.
    width, seam = {0: 1}, {0: 0}
    for number, line in enumerate(lines, 1):
        left, middle, right = (width[part] for part in line.parts)
        cells, at = left + middle + right + 2, {1: seam[line.left], 3: left, 7: left + middle + 1}[line.seam]
        cells, at = (cells, at) if sizes[number] else (1, 0)
        width |= {number: cells, -number: cells}
        seam |= {number: at, -number: cells - 1 - at}
    if width[len(lines)] > 10 * max(MAX_SIZE, sizes[-1]):  # A join takes at most 5 cells, and most have a block.
        raise BadInput(f"the run has {sizes[-1]:,} intervals, but too many joins without copies to be listed")

    runs: list[Run] = []
    waiting = [(len(lines), 0)]  # Parts, each with its first cell.
    while waiting:
        part, start = waiting.pop()
        if sizes[abs(part)]:
            copies, left, middle, right, _ = lines[abs(part) - 1]
            left, middle, right = (left, middle, right) if part > 0 else (-right, -middle, -left)
            last_start = start + width[part] - width[right]
            runs += [(start + seam[left], last_start + seam[right] + 1)] * copies
            waiting += [(right, last_start), (middle, start + width[left] + 1), (left, start)]
    return on_cliques([tuple(reversed(runs))])[0]  # Reversed, each block comes after its parts.
