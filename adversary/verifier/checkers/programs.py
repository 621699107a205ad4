"""Checks programs and caps exactly, without expanding them. docs/proofs/five.md says why this is enough."""

from collections.abc import Iterator, Sequence
from functools import reduce
from operator import or_

from adversary.values.errors import BadInput, CheckFailed
from adversary.values.programs import MAX_COLORS, Cap, Join, Program

Cell = tuple[int, int]  # The colors that touch a stretch of the line, as bits, and its greatest load.
EMPTY: Cell = (0, 0)


def check_program(program: Program) -> None:
    *_, (colors, omega) = colors_and_omegas(program.lines)
    if (colors, omega) != (program.colors, program.omega):
        claim = f"{program.colors} colors at omega {program.omega}"
        raise CheckFailed(f"the program claims {claim}, but its run has {colors} at omega {omega}")


def colors_and_omegas(lines: Sequence[Join]) -> Iterator[tuple[int, int]]:
    """Of each line's run. A piece is three cells: left of its seam, the seam, and right of it."""
    pieces = [[EMPTY] * 3]
    for number, line in enumerate(lines, 1):
        left, middle, right = (pieces[part] if part >= 0 else pieces[-part][::-1] for part in line.parts)
        cells = [*left, EMPTY, *middle, EMPTY, *right]
        # The block holds all of the cells from one seam to the other, and misses the two outer ones.
        met = taken = _merged(cells[1:-1])[0]
        for _ in range(line.copies):
            taken |= taken + 1  # Sets the lowest bit that is free, as FirstFit does.
        if taken.bit_length() > MAX_COLORS:
            raise BadInput(f"line {number} of the program has more colors than the limit of {MAX_COLORS:,}")
        cells[1:-1] = [(colors | (taken ^ met), load + line.copies) for colors, load in cells[1:-1]]
        pieces.append([_merged(cells[: line.seam]), cells[line.seam], _merged(cells[line.seam + 1 :])])
        colors, omega = _merged(cells)
        yield colors.bit_length(), omega


def _merged(cells: Sequence[Cell]) -> Cell:
    colors, loads = zip(*cells, strict=True)
    return reduce(or_, colors), max(loads)


def check_cap(cap: Cap) -> None:
    """The block adds the ratio to the excess under it, and each part loses the height of all that lies above it."""
    for number, (near, far, low, p, high, q) in enumerate(cap.lines, 1):
        tests = {"the socket": cap.ratio - 1 - q - p <= far}
        if q:
            part = cap.lines[high - 1]
            tests["the near side of the high part"] = q * part.near + cap.ratio - 1 <= far
            tests["the far side of the high part"] = q * part.far - 1 <= far
        if p:
            part = cap.lines[low - 1]
            tests["the near side of the low part"] = p * part.near + cap.ratio - 1 - q <= far
            tests["the far side of the low part"] = p * part.far - 1 - q <= near
        for place, holds in tests.items():
            if not holds:
                raise CheckFailed(f"line {number} of the cap claims too little excess for {place}")
    if max(cap.lines[-1].near, cap.lines[-1].far) > 0:
        raise CheckFailed("the last line of the cap has an excess above 0, so it cannot be nested for ever")
