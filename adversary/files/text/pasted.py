"""Takes off what surrounds intervals pasted from TeX or Python. Every line keeps its number."""

import re
from collections.abc import Callable

from adversary.files.text.ends import PANDAS_NAMES

_COMMENT = re.compile(r"(?:#|%(?<![\d\\]%)(?!\d+ *[:=])|//(?<!\d//)).*")  # In `%1: [0,4)`, a register is the label.
_PROMPT = r"(?:>>>|In \[\d+\]:)"
_INPUT_LINE = re.compile(rf"^[ \t]*+(?:{_PROMPT}|\.\.\.:?)(.*)", re.MULTILINE)
_PAIR = re.compile(r"\d['\"})]?\s*+[,;][^\n\d]{0,20}\d")
_NUMBER = r" *+['\"]?([-+\d./eE]++)['\"]? *+"
_NUMBER_TYPES = "Fraction(", "Decimal(", "np."


def _pandas_interval(match: re.Match[str]) -> str:
    left_closed, right_closed = PANDAS_NAMES[match[3]]
    return f"'{'(['[left_closed]}{match[1]},{match[2]}{')]'[right_closed]}'"


# A rule runs only if its cue occurs, which spares a large plain file every pass.
_RULES: list[tuple[str, str, str | Callable[[re.Match[str]], str]]] = [
    ("Out[", r"Out\[\d+\]:", ""),
    ("Fraction(", rf"(?:fractions\.)?Fraction\({_NUMBER},{_NUMBER}\)", r"\1/\2"),
    *(
        (cue, rf"(?:fractions\.|np\.)?(?:Fraction|Decimal|(?:float|int)\d\d)\({_NUMBER}\)", r"\1")
        for cue in _NUMBER_TYPES
    ),
    ("Interval(", rf"(?:pd\.)?Interval\({_NUMBER},{_NUMBER}, *closed=.({'|'.join(PANDAS_NAMES)}).\)", _pandas_interval),
    ("dtype=", r"dtype=(?:'[^'\n]{0,50}'|\w+)", ""),
    ("\\", r"\\(?:begin|end)\{[a-z]{1,20}\*?\}|\\[][()\\,;:! ]|\\(?:q?quad|item|[lr]angle)\b", " "),
    ("\\", r"\\(?:left|right|[bB]igg?[lr]?|math(?:open|close))(?![a-z])", ""),
    ("\\", r"\\lbrack\b", "["),
    ("\\", r"\\rbrack\b", "]"),
    ("$", r"\$", " "),
]


def unwrapped(text: str) -> str:
    r"""
    >>> unwrapped(r"$\left[0, 1\right)$ % first").strip(), unwrapped(">>> (Fraction(1, 2), 2)").strip()
    ('[0, 1)', '(1/2, 2)')
    """
    if any(cue in text for cue in ("#", "%", "//")):
        text = _COMMENT.sub("", text)
    if ">>>" in text or "In [" in text:
        text = _session(text)
    for cue, pattern, replacement in _RULES:
        if cue in text:
            text = re.sub(pattern, replacement, text)
    return text


def _session(text: str) -> str:
    """What Python printed, if that has intervals; else what was typed. Both would count an echoed list twice."""
    printed = _INPUT_LINE.sub("", text)
    if _PAIR.search(printed):
        return printed
    return _INPUT_LINE.sub(lambda match: "" if re.match(r"\s*+(?:import|from) ", match[1]) else match[1], text)
