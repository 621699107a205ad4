"""A picture as plain shapes, which SVG and TikZ both draw. Units are pixels, and y grows downward."""

import unicodedata
from dataclasses import dataclass
from math import cos, pi, sin
from typing import Literal

Point = tuple[float, float]

# Colors differ in brightness, so that they stay apart in grayscale.
WHITE, INK, GRAY, FAINT = "FFFFFF", "111111", "666666", "DDDDDD"


@dataclass(frozen=True)
class Outline:
    """A polygon, or a line if it has two points."""

    points: tuple[Point, ...]
    fill: str | None = None
    stroke: str | None = None
    thickness: float = 1


@dataclass(frozen=True)
class Label:
    at: Point  # On the baseline.
    text: str
    size: float = 11
    anchor: Literal["start", "middle", "end"] = "start"
    color: str = INK
    bold: bool = False


Shape = Outline | Label


@dataclass(frozen=True)
class Bar:
    """The shapes of one interval."""

    arrival: int  # From 1.
    description: str
    shapes: tuple[Shape, ...]


@dataclass(frozen=True)
class Scene:
    width: float
    height: float
    description: str
    backdrop: tuple[Shape, ...]
    bars: tuple[Bar, ...]
    overlay: tuple[Shape, ...] = ()


def box(left: float, top: float, right: float, bottom: float) -> tuple[Point, ...]:
    return (left, top), (right, top), (right, bottom), (left, bottom)


def disk(middle: Point, radius: float, corners: int = 12) -> tuple[Point, ...]:
    angles = (2 * pi * corner / corners for corner in range(corners))
    return tuple((middle[0] + radius * sin(angle), middle[1] - radius * cos(angle)) for angle in angles)


def text_width(text: str, size: float = 11) -> float:
    """A generous estimate, as the font is the viewer's."""
    return size * sum(1.05 if c in "MWmw@%" or not c.isascii() else 0.78 if c.isupper() else 0.62 for c in text)


def plain(text: str) -> str:
    """One line with no control characters, which neither XML nor TeX would take."""
    composed = unicodedata.normalize("NFC", text)
    return " ".join("".join(c if c.isprintable() else " " for c in composed).split())


def wrapped(text: str, width: float, size: float, most_lines: int) -> list[str]:
    """
    >>> wrapped("one two three four", 60, 11, 2)
    ['one two', 'three...']
    """
    rest, lines = plain(text[:5000]), list[str]()
    while rest and len(lines) < most_lines:
        fits = min(len(rest), int(width / text_width("i", size)))
        while fits > 1 and text_width(rest[:fits], size) > width:
            fits -= 1
        cut = space if fits < len(rest) and (space := rest.rfind(" ", 0, fits + 1)) > 0 else fits
        lines.append(rest[:cut])
        rest = rest[cut:].lstrip()
    if rest:
        lines[-1] += "..."
    return lines
