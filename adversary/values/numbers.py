"""Exact numbers from what users type."""

import re
from fractions import Fraction

from adversary.values.errors import BadInput, excerpt

MAX_DIGITS = 200
MAX_EXPONENT = 400

Exact = Fraction | int | str

_NUMBER = re.compile(r"([+-]?\d+)(?:\s*/\s*(\d+))?|[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?", re.ASCII)


def exact(value: object) -> Fraction:
    """An integer, a fraction or a decimal, without rounding. Floats are refused: they have been rounded already.

    >>> exact("0.1"), exact("-3/6")
    (Fraction(1, 10), Fraction(-1, 2))
    """
    if isinstance(value, str):
        return _parse(value.strip())
    if isinstance(value, Fraction | int) and not isinstance(value, bool):
        return Fraction(value)
    raise BadInput(f"{excerpt(value)} is not exact; give an int, a Fraction or a string such as '0.1' or '1/3'")


def _parse(text: str) -> Fraction:
    if len(text) > MAX_DIGITS:
        raise BadInput(f"{excerpt(text)} is longer than the limit of {MAX_DIGITS} characters for a number")
    match = _NUMBER.fullmatch(text)
    if not match:
        raise BadInput(f"{excerpt(text)} is not a number")
    numerator, denominator, exponent = match.groups()
    if denominator and not int(denominator):
        raise BadInput(f"{excerpt(text)} divides by zero")
    if exponent and abs(int(exponent)) > MAX_EXPONENT:
        raise BadInput(f"{excerpt(text)} has an exponent beyond the limit of {MAX_EXPONENT}")
    return Fraction(int(numerator), int(denominator or 1)) if numerator else Fraction(text)


def whole(name: str, value: object, least: int = 1) -> int:
    """The value of the option `name`, which must be an integer of at least `least`."""
    if not isinstance(value, int) or isinstance(value, bool) or value < least:
        raise BadInput(f"{name} must be a whole number of at least {least}, not {excerpt(value)}")
    return value


def counted(number: int | None, noun: str) -> str:
    """
    >>> counted(1, "color"), counted(2, "color")
    ('1 color', '2 colors')
    """
    return f"{number} {noun}" + "s" * (number != 1)
