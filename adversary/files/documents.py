"""JSON within limits, with exact decimals, and with a line for every fault."""

import json
import re
from functools import lru_cache
from itertools import accumulate
from typing import Any

from adversary.files.limits import MAX_JSON_VALUES, MAX_NESTING, require_at_most, require_plausible_count
from adversary.files.text.decoding import at_line, line_of
from adversary.files.text.numerals import REMEMBERED
from adversary.values.errors import BadInput, excerpt
from adversary.values.numbers import MAX_DIGITS

_ALL_BUT_BRACKETS = re.compile(r'"[^"]*+"?|[^][{}"]++')
_DEPTH_CHANGE = {"[": 1, "{": 1, "]": -1, "}": -1}
_BETWEEN_ITEMS = re.compile(r"[\s,]*+")


class Literal(float):
    """A JSON decimal. `text` is exact, for an endpoint; the float serves for a time in the provenance."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


class BadField(BadInput):
    """A fault under a document's `key` (empty for a bare list), in the item at `index` if there is one."""

    def __init__(self, message: str, key: str = "", index: int | None = None) -> None:
        super().__init__(message)
        self.key, self.index = key, index

    def located(self, text: str) -> BadInput:
        """The same fault, with its line in the text of the document."""
        opening = r"\[" if self.index is not None else ""
        start = re.search(
            rf'"{re.escape(self.key[:1000])}"\s*+:\s*+{opening}' if self.key else opening, text, re.IGNORECASE
        )
        if not start:
            return self
        position = start.end()
        try:
            for _ in range(self.index or 0):
                position = json.JSONDecoder().raw_decode(text, _skip(text, position))[1]
        except ValueError:
            return self  # The key also occurs earlier, with another meaning.
        return at_line(line_of(text, _skip(text, position)), self)


def _skip(text: str, position: int) -> int:
    gap = _BETWEEN_ITEMS.match(text, position)
    return gap.end() if gap else position


def load_json(text: str) -> Any:
    """
    >>> load_json("[0.10]")[0].text
    '0.10'
    """
    require_plausible_count(sum(map(text.count, "[({")))
    require_at_most(MAX_JSON_VALUES, text.count(","), "values")
    depths = accumulate(map(_DEPTH_CHANGE.__getitem__, _ALL_BUT_BRACKETS.sub("", re.sub(r"\\.", "", text))))
    require_at_most(MAX_NESTING, max(depths, default=0), "levels of nesting")
    literal = lru_cache(REMEMBERED)(Literal)
    try:
        return json.loads(
            text, parse_float=literal, parse_constant=Literal, object_pairs_hook=unique_keys, strict=False
        )
    except json.JSONDecodeError as error:
        cause = "the file ends too early" if not text[error.pos :].strip() else error.msg.removesuffix(" at")
        raise at_line(error.lineno, f"this is not valid JSON at column {error.colno}: {cause}") from error
    except BadField as error:
        raise error.located(text) from error
    except ValueError as error:
        digits = re.search(rf"(?<!\d)\d{{{MAX_DIGITS + 1}}}", text)
        cause = f"a number is longer than the limit of {MAX_DIGITS} characters"
        raise at_line(line_of(text, digits.start() if digits else 0), cause) from error


def unique_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON lets the last of two equal keys win, which would hide a claim or half of the intervals."""
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields and fields[key] != value:
            raise BadField(f"the key {excerpt(key)} occurs twice, with different values", key)
        fields[key] = value
    return fields
