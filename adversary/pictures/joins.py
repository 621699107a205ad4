"""A program or a cap as its joins: for each line, a block above its three parts."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from adversary.pictures.layout import MARGIN, SMALL
from adversary.pictures.scene import FAINT, GRAY, INK, WHITE, Label, Outline, Scene, Shape, box, disk, plain, wrapped
from adversary.values.programs import Cap, Program, sizes_of
from adversary.verifier.checkers.programs import check_cap, check_program, colors_and_omegas

MOST_DRAWN = 400  # Of more lines, the last ones.
ACROSS, WIDTH, HEIGHT = 4, 240, 104
PART, GAP, BAR = 66, 8, 18
BLOCK_FILL, LAST_FILL, SEAM = "9DBBDD", "FFC266", "B2182B"
SEAM_X = {1: PART / 2, 3: PART + GAP / 2, 7: 2 * PART + 3 * GAP / 2}

PROGRAM_NOTE = (
    "Each line lays up to three earlier lines side by side, and then its block of equal intervals arrives. The block "
    "runs from the seam of the left part to that of the right part. The dot is the new seam, and -n is line n mirrored."
)
CAP_NOTE = (
    "Each line is a block of height 1 above a socket, which takes any smaller run. Beside the socket lie two earlier "
    "lines, scaled to the heights shown. The dot is the new seam. Near and far bound the excess on its left and its "
    "right, and the last line has none, so it can be nested for ever. Numbers are rounded."
)


class Card(NamedTuple):
    heading: str
    block: str
    parts: tuple[str, ...]  # An empty text is a part that is left out.
    heights: tuple[str, ...]
    seam: int


def joins_scene(subject: Program | Cap, title: str | None = None) -> Scene:
    """It checks the claims first. The last line comes first, as the top of a wall does."""
    cards = list(_program_cards(subject) if isinstance(subject, Program) else _cap_cards(subject))[::-1]
    width = 2 * MARGIN + WIDTH * min(max(len(cards), 2), ACROSS)
    summary = str(subject) + f"; the last {MOST_DRAWN} are drawn" * (len(cards) > MOST_DRAWN)
    shapes = list[Shape]()
    y: float = MARGIN
    note = PROGRAM_NOTE if isinstance(subject, Program) else CAP_NOTE
    for text, size, bold in (str(title or ""), 16, True), (summary, 12, False), (note, 11, False):
        for line in wrapped(text, (width - 3 * MARGIN) / (1.1 if bold else 1), size, most_lines=6):
            y += 1.4 * size
            shapes.append(Label((MARGIN, y), line, size, bold=bold))
    for number, card in enumerate(cards[:MOST_DRAWN]):
        row, column = divmod(number, ACROSS)
        shapes += _shapes(card, MARGIN + WIDTH * column, y + 28 + HEIGHT * row, BLOCK_FILL if number else LAST_FILL)
    description = f"{plain(str(title)[:300]) if title else 'Joins'}: {summary}"
    return Scene(width, round(y + HEIGHT * (row + 1) + MARGIN), description, tuple(shapes), ())


def _program_cards(program: Program) -> Iterator[Card]:
    check_program(program)
    sizes = sizes_of(program.lines)
    for number, (line, (colors, omega)) in enumerate(
        zip(program.lines, colors_and_omegas(program.lines), strict=True), 1
    ):
        size = f"{sizes[number]:,}" if sizes[number] < 10**5 else f"{sizes[number]:.1e}"
        heading = f"{number}: colors {colors}, omega {omega}, size {size}"
        parts = tuple(f"line {part}" if part else "" for part in line.parts)
        yield Card(heading, f"{line.copies} {'copy' if line.copies == 1 else 'copies'}", parts, (), line.seam)


def _cap_cards(cap: Cap) -> Iterator[Card]:
    check_cap(cap)
    for number, (near, far, low, p, high, q) in enumerate(cap.lines, 1):
        parts = f"line -{low}" if p else "", "socket", f"line {high}" if q else ""
        heights = f"low, {_rounded(p)}" if p else "", "", f"high, {_rounded(q)}" if q else ""
        yield Card(f"{number}: near {_rounded(near)}, far {_rounded(far)}", "block", parts, heights, 1)


def _rounded(value: Fraction) -> str:
    return f"{(Decimal(value.numerator) / value.denominator).normalize():.4g}"  # A float could overflow.


def _shapes(card: Card, x: float, y: float, fill: str) -> Iterator[Shape]:
    yield Label((x, y), card.heading, SMALL, bold=True)
    top, floor = y + 14, y + 20 + BAR
    left, right = x + PART / 2, x + 5 * PART / 2 + 2 * GAP
    yield Outline(box(left, top, right, top + BAR), fill, INK, 0.8)
    yield Label(((left + right) / 2, top + 13), card.block, anchor="middle")
    for place, text in enumerate(card.parts):
        start = x + place * (PART + GAP)
        yield Outline(box(start, floor, start + PART, floor + BAR + 4), WHITE, INK if text else FAINT, 0.8)
        yield Label((start + PART / 2, floor + 15), text, SMALL, "middle")
    for place, text in enumerate(card.heights):
        yield Label((x + place * (PART + GAP) + PART / 2, floor + BAR + 17), text, SMALL, "middle", GRAY)
    yield Outline(disk((x + SEAM_X[card.seam], top), 4), SEAM, WHITE, 0.8)
