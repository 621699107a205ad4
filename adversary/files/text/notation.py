"""Text in interval notation, one or many to a line."""

import re

from adversary.files.limits import MAX_PREAMBLE, MAX_ROW
from adversary.files.text.columns import DAY_OR_CHROMOSOME
from adversary.files.text.decoding import at_line, line_of
from adversary.files.text.ends import ENDS_OPTION, Told
from adversary.files.text.numerals import Numerals, interval_text
from adversary.files.text.pasted import unwrapped
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import Interval
from adversary.values.witness import Witness

_QUOTES = "'\"\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}“”"
# A bracket opens an interval if what may be a number follows, and then a separator.
_INTERVAL = re.compile(rf"([\[\](]\s*+(?!\.\D)[^\[\](){{}};,{_QUOTES}][^\[\]();,]*+[,;][^\[\]()]*+[\[\])])")
_LABEL = re.compile(
    r"(?:[^\W\d]|[\\%])[\w\\{}^']{0,40}+[ \t]*+&?[ \t]*+(?::?=|:)|\d{1,9}[.:](?=\s)|[-*•](?=[ \t])|and\b"
    r"|(?<!\.)\.(?![.\d])|(?:Instance|IntervalIndex|(?:np\.)?array)(?=\()|\\[{}]"
)
_STRAY = re.compile(rf"[^][(){{}}\s,;&{_QUOTES}].*")
# A line of words with no pair of numbers. What it has in brackets is words too.
_TITLE = (
    r"""(?!.*\d *[,;](?! 20\d\d\b| \d+ [a-z]{3}) *-?\d)[ \t"*]*+(?:\d+ )?[^\W\d]"""
    r"(?:[^][(){}\n]|[(\[](?:\d+ )?(?:[^\W\d]{2}|\w ?=|\w+(?=\)))[^][()\n]*+[)\]]){0,999}"
)
_TITLES = re.compile(rf"\A(?:(?:{_TITLE}|[-=,;\t ]*+)\n){{1,{MAX_PREAMBLE}}}")
_MARKED = re.compile(r"(?m)^[^#%\n]*+((?:#|%(?!\d+ *[:=]))\w[\w.-]*+)[ \t,:=]*+[\[(].*\d")
_FIRST_WORD = re.compile(r"(?m)^[ \t]*+[\w.-]++[ \t,]++(?=[\[(])")
_NO_FIRST_WORD = re.compile(r"(?m)^(?![ \t]*+[\w.-]++[ \t,]++[\[(]).*?[\[(]")


def read_notation(text: str, told: Told) -> list[Interval]:
    """
    >>> read_notation("]0,1[ and [0.1, 1.1)  # two", Told())
    [(0,1), [1/10,11/10)]
    """
    if ("#" in text or "%" in text) and (label := _MARKED.search(text)):
        raise marked(line_of(text, label.start()), label[1])
    text = _TITLES.sub(lambda titles: "\n" * titles[0].count("\n"), unwrapped(text))
    if len(days := {*filter(DAY_OR_CHROMOSOME.fullmatch, re.findall(r"(?m)^[\w-]+", text[:MAX_ROW]))}) > 1:
        cause = f"the labels {excerpt(sorted(days))} may put intervals on separate lines; give --columns line,interval"
        raise at_line(line_of(text, text.find(min(days))), f"{cause} or skip,interval")
    # A word in front is a label if every line has one. A stray one is more likely a slip.
    parts = _INTERVAL.split(text if _NO_FIRST_WORD.search(text) else _FIRST_WORD.sub("", text))
    gaps, numerals = parts[::2], Numerals()

    def fault(part: int, cause: object, within: str = "") -> BadInput:
        return at_line(("".join(parts[:part]) + within).count("\n") + 1, cause)

    unlabeled = {gap: _LABEL.sub("", gap) for gap in dict.fromkeys(gaps)}
    for gap, rest in unlabeled.items():
        if stray := _STRAY.search(rest):
            cause = f"expected an interval such as [0,1] or a header such as left,right,type, not {excerpt(stray[0])}"
            raise fault(2 * gaps.index(gap), cause, rest[: stray.start()])
    intervals: list[Interval] = []
    try:
        intervals.extend(numerals.intervals(_bracketed(parts[1::2], "".join(map(unlabeled.__getitem__, gaps)), told)))
    except BadInput as error:
        raise fault(2 * len(intervals) + 1, error) from error
    if doubt := numerals.doubt(decimal_comma=True):
        raise at_line(line_of(text, text.find(doubt[0])), doubt[1])
    return intervals


def _bracketed(items: list[str], around: str, told: Told) -> list[str]:
    """Python's pairs say nothing of their ends, so they get the brackets that `--ends` asks for."""
    lists = sum(map(around.count, "[({"))
    if lists != sum(map(around.count, "])}")):
        raise BadInput("a bracket around the intervals is never closed, or closes nothing")
    if not (lists or told.ends) or any(quote in around for quote in _QUOTES) or ";" in "".join(items):
        return items
    brackets = {item[0] + item[-1] for item in items}
    if not brackets or brackets - {"()", "[]"} or (len(brackets) > 1 and lists < 2):
        return items
    if not lists or ("{" in around and brackets == {"[]"}):  # A set cannot hold a list.
        if told.ends and brackets != {"(["[ENDS_OPTION[told.ends][0]] + ")]"[ENDS_OPTION[told.ends][1]]}:
            raise BadInput(f"the brackets are not {told.ends}; drop --ends, or if these are pairs, put them in a list")
        return items
    left_closed, right_closed = told.assumed("a list of Python pairs")
    return ["(["[left_closed] + item[1:-1] + ")]"[right_closed] for item in items]


def marked(line: int, label: str) -> BadInput:
    cause = f"{excerpt(label)} may start a comment or a row; put a space after the {label[0]}, or drop the {label[0]}"
    return at_line(line, cause)


def notation_text(witness: Witness) -> str:
    """One interval to a line, below the title and the note as comments."""
    return "".join(f"{line}\n" for line in (*comments("#", witness), *map(interval_text, witness)))


def comments(mark: str, witness: Witness) -> list[str]:
    lines = [*witness.title.splitlines(), *witness.note.splitlines()]
    return [f"{mark} {''.join(filter(str.isprintable, line))}" for line in lines]
