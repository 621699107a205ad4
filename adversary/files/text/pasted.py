"""Takes off what surrounds intervals pasted from TeX, Python, R or Markdown. Every line keeps its number."""

import re
from collections.abc import Callable

from adversary.files.limits import MAX_ROW
from adversary.files.text.decoding import at_line, line_of
from adversary.files.text.ends import PANDAS_NAMES

_COMMENT = re.compile(r"(?:#|%(?<![\d\\]%)|//(?<!\d//)).*")
_PROMPT = r"(?:>>>|In \[\d+\]:)"
_INPUT_LINE = re.compile(rf"^[ \t]*+(?:{_PROMPT}|\.\.\.:?)(.*)", re.MULTILINE)
_PAIR = re.compile(r"\d['\"})]?\s*+[,;][^\n\d]{0,20}\d")
_NUMBER = r"\s*+['\"]?([-+\d./eE]++)['\"]?\s*+"


def _pandas_interval(match: re.Match[str]) -> str:
    left_closed, right_closed = PANDAS_NAMES[match[3]]
    return f"'{'(['[left_closed]}{match[1]},{match[2]}{')]'[right_closed]}'"


# A rule runs only if its cue occurs, which spares a large plain file every pass.
_RULES: list[tuple[str, str, str | Callable[[re.Match[str]], str]]] = [
    ("Out[", r"Out\[\d+\]:", ""),
    ("Fraction(", rf"(?:fractions\.)?Fraction\({_NUMBER},{_NUMBER}\)", lambda match: f"{match[1]}/{match[2]}"),
    ("Fraction(", rf"(?:fractions\.)?Fraction\({_NUMBER}\)", lambda match: match[1]),
    ("Decimal(", rf"Decimal\({_NUMBER}\)", lambda match: match[1]),
    ("np.", rf"np\.(?:float|int)\d\d\({_NUMBER}\)", lambda match: match[1]),
    (
        "Interval(",
        rf"(?:pd\.)?Interval\({_NUMBER},{_NUMBER},\s*+closed=.({'|'.join(PANDAS_NAMES)}).\)",
        _pandas_interval,
    ),
    ("dtype=", r"dtype=(?:'[^'\n]{0,50}'|\w+)", ""),
    ("\\", r"\\(?:begin|end)\{[a-z]{1,20}\*?\}|\\[][()\\,;:! ]|\\(?:q?quad|item|[lr]angle)\b", " "),
    ("\\", r"\\(?:left|right|[bB]igg?[lr]?|math(?:open|close))(?![a-z])", ""),
    ("\\", r"\\lbrack\b", "["),
    ("\\", r"\\rbrack\b", "]"),
    ("$", r"\$", " "),
]


# Whole lines around a printed table: rules, the types and numbers of R's columns, footers, and a prompt.
_FRAME = re.compile(
    r"""(?mx) ^ (?: [ \t,;:|+"]*+ (?:---|===) [- \t,;:|+="]*+ | [ \t]*+ [┌├╞└] .*
        | (?: [ \t]*+ (?:<\w++>|\[,\d++\]) |(?!))++
        | \[\d++\ rows\ x\ \d++\ columns\] | (?:Name:.*)? dtype:\ .* | \(\d++\ rows?\)
        | (?:>>>|>|In\ \[\d++\]:) \ [\w.]++ (?:\(\w*+\))? | Out\[\d++\]: ) [ \t]*+ $"""
)
_ROWS_LEFT_OUT = re.compile(r"(?m)^(?:# \W?\w? ?(?:with )?[\d,]++ more rows?\b| \[ reached .*omitted)")
_PRINTED = [
    (r"(?m)^( {3,}+[^\W\d].*\n)[^\W\d]\w*+ {4,}+$", r"\1"),  # The name of an index in pandas.
    (r"(?m)^ *+\[\d++,\](?= )", ""),  # The rows of a matrix in R.
    (r"(?m)^(\w++): *+(?=[-\d./]++ *+, *+[-\d./]++ *+$)", r"\1,"),
    (r"\A(\n*+[ \t,;]++)0([ \t,;]++)1(?= *+\n\d++(?:[ \t,;]++[-\d.]++){2} *+(?:\n|\Z))", r"\1left\2right"),  # pandas.
]
_LABEL = re.compile(r"(?m)^[ \t]*+[\w.-]++[ \t,]++(?=[\[(])")
_UNLABELED = re.compile(r"(?m)^(?![ \t]*+(?:[#%]|[\w.-]++[ \t,]++[\[(])).*?[\[(]")


def unframed(text: str) -> str:
    """Without what a program prints around a table."""
    if len(text) > MAX_ROW and "---" not in text and unframed(text[:MAX_ROW]) == text[:MAX_ROW]:
        return text  # A printout shows itself at the top, which spares a large plain file every pass.
    if cut := _ROWS_LEFT_OUT.search(text):
        raise at_line(line_of(text, cut.start()), "this printout leaves rows out; save the table as CSV")
    text = _FRAME.sub("", text).replace("│", "|")
    for pattern, replacement in _PRINTED:
        text = re.sub(pattern, replacement, text)
    return text


def unlabeled(text: str) -> str:
    """Without a word or a number in front, if every line of intervals has one. A stray one is more likely a slip."""
    return text if _UNLABELED.search(text) else _LABEL.sub("", text)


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
            text = re.sub(pattern, _keeping_lines(replacement), text)
    return text


def _session(text: str) -> str:
    """What Python printed, if that has intervals; else what was typed. Both would count an echoed list twice."""
    printed = _INPUT_LINE.sub("", text)
    if _PAIR.search(printed):
        return printed
    return _INPUT_LINE.sub(lambda match: "" if re.match(r"\s*+(?:import|from) ", match[1]) else match[1], text)


def _keeping_lines(replacement: str | Callable[[re.Match[str]], str]) -> str | Callable[[re.Match[str]], str]:
    if isinstance(replacement, str):
        return replacement
    return lambda match: replacement(match) + "\n" * match[0].count("\n")
