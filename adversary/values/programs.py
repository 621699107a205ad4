"""Lower bounds that list no intervals. A program is one large run, and a cap is a ratio. See docs/proofs/five.md."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, ClassVar, NamedTuple, Self, TypeVar

from adversary.values.errors import BadInput, excerpt
from adversary.values.numbers import counted, exact, whole

MAX_LINES = 100_000
MAX_COPIES = 1000
MAX_COLORS = 10_000
MAX_SIZE_DIGITS = 100
SEAMS = (1, 3, 7)  # The seam of the left part, and the gaps before and after the middle one.

Line = TypeVar("Line")


class Join(NamedTuple):
    """Three earlier lines side by side, and then copies of the interval from the left one's seam to the right one's.

    Lines count from 1. A part 0 is empty, and a part -n is line n mirrored.
    """

    copies: int
    left: int
    middle: int
    right: int
    seam: int

    @property
    def parts(self) -> tuple[int, int, int]:
        return self.left, self.middle, self.right


class CapLine(NamedTuple):
    """A block of height 1 on two earlier lines, scaled to their heights. It claims the excess on its two sides."""

    near: Fraction
    far: Fraction
    low: int
    low_height: Fraction  # A part of height 0 is left out.
    high: int
    high_height: Fraction


@dataclass(frozen=True)
class Program:
    """The last line is the run. `omega` and `colors` are claims for the verifier to test.

    >>> print(Program(2, 2, (Join(1, 0, 0, 0, 1), Join(1, 0, 1, 0, 1))))
    a program of 2 lines for 2 colors at omega 2, in a run of 2 intervals
    """

    FORMAT: ClassVar[str] = "program/1"

    omega: int
    colors: int
    lines: tuple[Join, ...] = field(repr=False)
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    size: int = field(init=False, compare=False)  # The intervals of the run.

    def __post_init__(self) -> None:
        whole("omega", self.omega)
        if whole("colors", self.colors) > MAX_COLORS:
            raise BadInput(f"the program claims more colors than the limit of {MAX_COLORS:,}")
        object.__setattr__(self, "lines", _parsed(self.lines, Join._fields, _join))
        object.__setattr__(self, "size", sizes_of(self.lines)[-1])

    def document(self) -> dict[str, Any]:
        claims = {"format": self.FORMAT, "omega": self.omega, "colors": self.colors}
        return {**claims, "provenance": dict(self.provenance), "lines": list(map(list, self.lines))}

    @classmethod
    def from_document(cls, doc: object) -> Self:
        return cls(*_fields(doc, cls.FORMAT, "omega", "colors", "lines"))

    def __str__(self) -> str:
        claims = f"{counted(self.colors, 'color')} at omega {self.omega}"
        return f"a program of {_many(len(self.lines), 'line')} for {claims}, in a run of {_many(self.size, 'interval')}"


@dataclass(frozen=True)
class Cap:
    """It claims that colors / omega comes as close to `ratio` as one likes, on closed intervals of any length."""

    FORMAT: ClassVar[str] = "cap/1"

    ratio: Fraction
    lines: tuple[CapLine, ...] = field(repr=False)
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "ratio", exact(self.ratio))
        if self.ratio <= 0:
            raise BadInput(f"the ratio of a cap must be positive, not {excerpt(self.ratio)}")
        object.__setattr__(self, "lines", _parsed(self.lines, CapLine._fields, _cap_line))

    def document(self) -> dict[str, Any]:
        lines = [[str(value) if isinstance(value, Fraction) else value for value in line] for line in self.lines]
        return {"format": self.FORMAT, "ratio": str(self.ratio), "provenance": dict(self.provenance), "lines": lines}

    @classmethod
    def from_document(cls, doc: object) -> Self:
        return cls(*_fields(doc, cls.FORMAT, "ratio", "lines"))

    def __str__(self) -> str:
        return f"a cap of {_many(len(self.lines), 'line')} for a ratio of at least {self.ratio}"


def sizes_of(lines: Sequence[Join]) -> list[int]:
    """The intervals of the empty piece, and of each line."""
    sizes, limit = [0], 10**MAX_SIZE_DIGITS
    for number, line in enumerate(lines, 1):
        sizes.append(line.copies + sum(sizes[abs(part)] for part in line.parts))
        if sizes[-1] > limit:
            raise BadInput(f"line {number} stands for more intervals than the limit of 1e{MAX_SIZE_DIGITS}")
    return sizes


def _fields(doc: object, expected: str, *keys: str) -> list[Any]:
    """The values of the keys, and then the provenance."""
    if not isinstance(doc, Mapping) or doc.get("format") != expected:
        raise BadInput(f'expected an object with "format": "{expected}"')
    if missing := [key for key in keys if key not in doc]:
        raise BadInput(f"the key {missing[0]!r} is missing")
    if not isinstance(provenance := doc.get("provenance") or {}, Mapping):
        raise BadInput(f"the provenance must be an object, not {excerpt(provenance)}")
    return [*(doc[key] for key in keys), provenance]


def _parsed(lines: object, names: Sequence[str], parse: Callable[..., Line]) -> tuple[Line, ...]:
    if not isinstance(lines, list | tuple) or not 1 <= len(lines) <= MAX_LINES:
        raise BadInput(f"lines must be a list of 1 to {MAX_LINES:,} lines")
    parsed = []
    for number, line in enumerate(lines, 1):
        try:
            if not isinstance(line, list | tuple) or len(line) != len(names):
                raise BadInput(f"expected [{', '.join(names)}], not {excerpt(line)}")
            parsed.append(parse(number, *line))
        except BadInput as error:
            raise BadInput(f"line {number} of the lines: {error}") from None
    return tuple(parsed)


def _join(number: int, *values: Any) -> Join:
    line = Join(*values)
    if any(type(value) is not int for value in line):
        raise BadInput(f"{excerpt(list(line))} are not all whole numbers")
    if not 0 <= line.copies <= MAX_COPIES or line.seam not in SEAMS:
        raise BadInput(f"copies must be 0 to {MAX_COPIES:,}, and the seam 1, 3 or 7")
    if max(map(abs, line.parts)) >= number:
        raise BadInput("a part is not an earlier line")
    return line


def _cap_line(number: int, near: Any, far: Any, low: Any, low_height: Any, high: Any, high_height: Any) -> CapLine:
    line = CapLine(exact(near), exact(far), low, exact(low_height), high, exact(high_height))
    for part, height in (low, line.low_height), (high, line.high_height):
        if height < 0:
            raise BadInput("a height is negative")
        if type(part) is not int or (height and not 0 < part < number):
            raise BadInput("a part is not an earlier line")
    return line


def _many(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + "s" * (number != 1)
