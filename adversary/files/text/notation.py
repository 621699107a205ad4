"""Text in interval notation, one or many to a line."""

import re
from collections.abc import Iterator
from functools import lru_cache

from adversary.files.limits import MAX_INTERVALS, MAX_NESTING, require_at_most, require_plausible_count
from adversary.files.text.decoding import at_line, blanked, line_of
from adversary.files.text.ends import assumed
from adversary.files.text.numerals import REMEMBERED, Numerals, ambiguous, interval_text
from adversary.files.text.pasted import unlabeled, unwrapped
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import Interval
from adversary.values.witness import Witness

_QUOTES = "'\"\N{LEFT SINGLE QUOTATION MARK}\N{RIGHT SINGLE QUOTATION MARK}“”"
# A bracket opens an interval if anything but another bracket or a separator follows, and then a separator.
_INTERVAL = r"[\[\](]\s*+[^\[\](){};,\s][^\[\]();,]*+[,;][^\[\]()]*+[\[\])]"
_NAME = r"(?:[^\W\d]|\\)[\w\\{}^']{0,40}+"
_TOKEN = re.compile(
    rf"""[\s,;&]*+(?:
        (?P<interval>(?![\[(]\s*+[{_QUOTES}]|\]\s*+[{_QUOTES}.](?!\d)){_INTERVAL})
      | [{_QUOTES}][ ]*+(?P<quoted>{_INTERVAL})[ ]*+[{_QUOTES}]
      | (?P<label>{_NAME}[ \t]*+&?[ \t]*+(?::?=|:) | \d{{1,9}}[.:](?=\s) | [-*•](?=[ \t]) | and\b | \.(?![.\d]))
      | (?P<opening>(?:Instance|IntervalIndex|(?:np\.)?array)?\( | \[ | \\?\{{)
      | (?P<closing>[)\]] | \\?\}})
      | (?P<other>.{{1,80}})
      | \Z
    )""",
    re.VERBOSE,
)
# Lines of words, above the first interval, with neither a bracket nor a pair of numbers.
_TITLE = re.compile(r"(?:\s*+(?!.*\d[ \t]*+[,;][ \t]*+-?\d)[^\W\d][^][(){}\n]*+\n|(?!))*+")
_CLOSING = {"(": ")", "[": "]", "{": "}"}
# What Python prints for a pair, inside each kind of bracket. A set cannot hold a list.
_PYTHON_PAIRS = {"(": ("()", "[]"), "[": ("()", "[]"), "{": ("()",)}


class Notation:
    """Reads the intervals of one file. Equal texts share one `Interval`."""

    def __init__(self, numerals: Numerals) -> None:
        self._number = numerals.read
        self.read = lru_cache(REMEMBERED)(self._read)

    def _read(self, text: str) -> Interval:
        if "\\" in text or "$" in text or "Interval(" in text:
            text = unwrapped(text).strip().strip("'")
        text = text.strip().strip("`*")
        ends = text[1:-1].split(";" if ";" in text else ",", 2)
        if len(ends) != 2 or text[0] not in "[(]" or text[-1] not in "])[":
            hint = "; with decimal commas, put a semicolon between the ends" if len(ends) > 2 else ""
            raise BadInput(f"{excerpt(text)} is not an interval such as [0,1] or (1/2,3/2){hint}")
        return Interval(self._number(ends[0].strip()), self._number(ends[1].strip()), text[0] == "[", text[-1] == "]")


def read_notation(text: str, ends: str | None) -> list[Interval]:
    """
    >>> read_notation("]0,1[ and [0.1, 1.1)  # two", None)
    [(0,1), [1/10,11/10)]
    """
    text = unlabeled(blanked(_TITLE, unwrapped(text)))
    require_plausible_count(sum(map(text.count, "[]()")) // 2)
    numerals = Numerals()
    notation = Notation(numerals)
    intervals = []
    for position, token in _intervals(text, ends):
        try:
            intervals.append(notation.read(token))
        except BadInput as error:
            raise at_line(line_of(text, position), error) from error
    if doubtful := numerals.doubtful(decimal_comma=True):
        raise at_line(line_of(text, text.find(doubtful)), ambiguous(doubtful))
    return intervals


def _intervals(text: str, ends: str | None) -> Iterator[tuple[int, str]]:
    """Each interval's position and text. Python's pairs get the brackets that `ends` asks for."""
    opened: list[tuple[int, str]] = []
    listed: list[tuple[int, str]] = []  # A list's items wait for its end, which shows whether they are bare pairs.
    bare = True
    for count, match in enumerate(_TOKEN.finditer(text)):
        if not (kind := match.lastgroup):
            break
        position, token = match.start(kind), match[kind]
        if kind == "interval" and not opened:
            yield position, token
        elif kind in ("interval", "quoted"):
            listed.append((position, token))
            bare = bare and kind == "interval" and ";" not in token
        else:
            try:
                require_at_most(3 * MAX_INTERVALS, count, "intervals, labels and brackets")
                outermost = opened[0][1] if opened else ""
                _track_brackets(kind, position, token, opened)
                if bare and not opened and _are_python_pairs(outermost, listed):
                    position = listed[0][0]
                    left_closed, right_closed = assumed(ends, "a list of Python pairs")
                    listed = [(at, "(["[left_closed] + pair[1:-1] + ")]"[right_closed]) for at, pair in listed]
            except BadInput as error:
                raise at_line(line_of(text, position), error) from error
        if not opened and (listed or not bare):
            yield from listed
            listed, bare = [], True
    if opened:
        raise at_line(
            line_of(text, opened[-1][0]), f"{excerpt(text[opened[-1][0] :][:80].splitlines()[0])} is never closed"
        )


def _track_brackets(kind: str, position: int, token: str, opened: list[tuple[int, str]]) -> None:
    if kind == "opening":
        opened.append((position, token))
        require_at_most(MAX_NESTING, len(opened), "levels of nesting")
    elif kind == "closing":
        if not opened or _CLOSING[opened.pop()[1][-1]] != token[-1]:
            raise BadInput(f"the bracket {excerpt(token)} closes nothing")
    elif kind == "other":
        raise BadInput(f"expected an interval such as [0,1] or a header such as left,right,type, not {excerpt(token)}")


def _are_python_pairs(opening: str, items: list[tuple[int, str]]) -> bool:
    brackets = {token[0] + token[-1] for _, token in items}
    return len(brackets) == 1 and opening != "\\{" and brackets.pop() in _PYTHON_PAIRS[opening[-1]]


def notation_text(witness: Witness) -> str:
    """One interval to a line, below the title and the note as comments."""
    return "".join(f"{line}\n" for line in (*comments("#", witness), *map(interval_text, witness)))


def comments(mark: str, witness: Witness) -> list[str]:
    lines = [*witness.title.splitlines(), *witness.note.splitlines()]
    return [f"{mark} {''.join(filter(str.isprintable, line))}" for line in lines]
