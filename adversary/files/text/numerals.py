"""Numbers and single intervals as people spell them, and as we write them so that they read back."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from contextlib import suppress
from decimal import Context, Decimal, Inexact
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any

from adversary.files.text.pasted import unwrapped
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import Interval
from adversary.values.numbers import MAX_DIGITS, exact

REMEMBERED = 2**16  # Equal texts share one value, as long as they are among this many recent ones.

_SIGNS = str.maketrans(
    dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{FULLWIDTH HYPHEN-MINUS}", "-")
    | dict.fromkeys("\N{FRACTION SLASH}\N{DIVISION SLASH}", "/")
)
_PLAIN = re.compile(r"(-?\d{1,40})(?:/([1-9]\d{0,40})|\.(\d{1,40}))?", re.ASCII)
_PLAIN_INTERVAL = re.compile(r"[\[(]-?[0-9./]{1,40}, ?-?[0-9./]{1,40}[\])]")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_TEX_FRACTION = re.compile(r"\\(?:[tdcs]|nice)?frac\s*+(\{[^{}]*\}|\d)\s*+(\{[^{}]*\}|\d)")
_MIXED = re.compile(r"([+-]?)(\d+)\s+(\d+\s*/\s*\d+)")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


class Numerals:
    """Reads the numbers of one file, and refuses 1,234 and 1.234 where the mark may group thousands."""

    def __init__(self) -> None:
        self.read = lru_cache(REMEMBERED)(self._read)
        self.interval = lru_cache(REMEMBERED)(self._interval)
        self._decimal: set[str] = set()  # The marks that some number shows to be decimal.
        self._doubtful: dict[str, str] = {}  # For each mark, the first number in which it may group thousands.

    def _read(self, text: str) -> Fraction:
        value = number(text)
        for mark in ".,":
            if mark in text and mark not in self._decimal:
                if _GROUPED.fullmatch(text.strip().translate(_SIGNS)):
                    self._doubtful.setdefault(mark, text.strip())
                else:
                    self._decimal.add(mark)
        return value

    def intervals(self, texts: Sequence[str]) -> Iterable[Interval]:
        """What programs write is read in bulk, which takes half the time. A fault is raised only in its turn."""
        distinct = dict.fromkeys(texts)
        if all(map(_PLAIN_INTERVAL.fullmatch, distinct)):
            ends = "".join(distinct).translate(str.maketrans("[](),", "     "))
            closed = [each[0] == "[" for each in distinct], [each[-1] == "]" for each in distinct]
            with suppress(ValueError):
                is_whole = "/" not in ends and "." not in ends
                values: list[Any] = list(map(int if is_whole else number, ends.split()))
                made = list((Interval.many if is_whole else partial(map, Interval))(values[::2], values[1::2], *closed))
                return (
                    made if len(made) == len(texts) else map(dict(zip(distinct, made, strict=True)).__getitem__, texts)
                )
        return map(self.interval, texts)

    def _interval(self, text: str) -> Interval:
        if "\\" in text or "$" in text or "Interval(" in text:
            text = unwrapped(text).strip().strip("'")
        text = text.strip().strip("`*")
        ends = text[1:-1].split(";" if ";" in text else ",", 2)
        if len(ends) != 2 or text[0] not in "[(]" or text[-1] not in "])[":
            hint = "; with decimal commas, put a semicolon between the ends" if len(ends) > 2 else ""
            raise BadInput(f"{excerpt(text)} is not an interval such as [0,1] or (1/2,3/2){hint}")
        return Interval(self.read(ends[0].strip()), self.read(ends[1].strip()), text[0] == "[", text[-1] == "]")

    def doubt(self, decimal_comma: bool) -> tuple[str, str] | None:
        """A number that the file leaves ambiguous, and why. `decimal_comma` says that its layout suggests that mark."""
        used = self._decimal | set(self._doubtful)
        for mark, text in self._doubtful.items():
            if mark not in self._decimal and (len(used) == 2 or (mark == "," and not decimal_comma)):
                return text, f"{excerpt(text)} may be a decimal or may group thousands; write 1.5 and 1500 throughout"
        return None


def number(text: str) -> Fraction:
    r"""
    >>> print(number("0,1"), number(r"-\frac{1}{2}"), number("1½"))
    1/10 -1/2 3/2
    """
    if plain := _PLAIN.fullmatch(text):  # A short cut for nearly every number of a large file.
        whole, denominator, decimals = plain.groups()
        if decimals:
            return Fraction(int(whole + decimals), 10 ** len(decimals))
        return Fraction(int(whole), int(denominator)) if denominator else Fraction(int(whole))
    with suppress(BadInput):
        if len(text) <= MAX_DIGITS:
            return _respelled(text)
    return exact(text)  # Its error quotes what the user wrote.


def is_number(text: str) -> bool:
    with suppress(BadInput):
        number(text)
        return True
    return False


def _respelled(text: str) -> Fraction:
    text = _VULGAR.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    text = text.translate(_SIGNS).replace("{,}", ",").replace(",", ".").strip().strip("$'\"")
    text = _TEX_FRACTION.sub(lambda match: f" {match[1].strip('{}')}/{match[2].strip('{}')}", text)
    text = re.sub(r"^([+-])\s+", r"\1", text.strip())
    if mixed := _MIXED.fullmatch(text):
        if (part := exact(mixed[3])) >= 1:
            raise BadInput(f"{excerpt(text)} is not a mixed number")
        return (exact(mixed[2]) + part) * (-1 if mixed[1] == "-" else 1)
    return exact(text)


def numeral(value: Fraction, decimal: bool = False) -> str:
    """A text that reads back as `value`: a fraction, unless that is too long or a decimal is wanted and exact.

    >>> numeral(Fraction(1, 4)), numeral(Fraction(1, 4), decimal=True), numeral(Fraction(1, 10**300))
    ('1/4', '0.25', '1E-300')
    """
    with suppress(ValueError):  # Python refuses to print a huge integer.
        if len(fraction := str(value)) <= MAX_DIGITS and (value.denominator == 1 or not decimal):
            return fraction
        with suppress(Inexact, BadInput):
            context = Context(prec=MAX_DIGITS, traps=[Inexact])
            text = str(context.divide(Decimal(value.numerator), value.denominator).normalize(context))
            exact(text)
            return text
        if len(fraction) <= MAX_DIGITS:
            return fraction
    raise BadInput(f"an endpoint takes more than the limit of {MAX_DIGITS} characters, so it would not read back")


def interval_text(interval: Interval) -> str:
    opening, closing = "(["[interval.left_closed], ")]"[interval.right_closed]
    return f"{opening}{numeral(interval.left)},{numeral(interval.right)}{closing}"
