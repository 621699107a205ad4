"""What the columns of a table, or the keys of a JSON object, say about an interval."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter

from adversary.files.text.ends import PANDAS_NAMES, assumed
from adversary.files.text.notation import Notation
from adversary.files.text.numerals import REMEMBERED, Numerals, is_number
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Ends, Interval

# Each role's names, surest first: beside `left` and `right`, a column `a` is only an extra one.
_NAMES = {
    "left": ("left", "start begin lower low lo from chromstart", "l a lb min x1 v1"),
    "right": ("right", "end stop finish upper high hi to until chromend", "r b ub max x2 v2"),
    "length": ("length", "len duration width"),
    "interval": ("interval", "intervals"),
    "arrival": ("arrival", "order arrivalorder"),
    "type": ("type", "kind ends closure inclusive brackets intervaltype openclosed closedopen"),
    "closed": ("closed isclosed",),
    "open": ("open isopen",),
    "left closed": ("leftclosed closedleft",),
    "right closed": ("rightclosed closedright",),
    "left open": ("leftopen openleft",),
    "right open": ("rightopen openright",),
}
_ROLES = {
    name: (rank, role) for role, ranks in _NAMES.items() for rank, names in enumerate(ranks) for name in names.split()
}
SUFFIXES = "endpoint|point|bound|end|time|position|value"
_SUFFIX = re.compile(f"(?:{SUFFIXES})$")
_REMARK = re.compile(r"|[ink]|no|nr|idx|row|job|task|unnamed0|\w*(?:id|index|name|label|title|note|comment|colou?r)s?")

_ALL = {CLOSED, OPEN, RIGHT_OPEN, LEFT_OPEN}
_TYPE_WORDS = {
    word: allowed
    for words, allowed in (
        ("closed c []", {CLOSED}),
        ("open o () ][", {OPEN}),
        ("rightopen leftclosed closedopen [) [[", {RIGHT_OPEN}),
        ("leftopen rightclosed openclosed (] ]]", {LEFT_OPEN}),
        ("halfopen halfclosed semiopen", {RIGHT_OPEN, LEFT_OPEN}),
    )
    for word in words.split()
} | {word: {ends} for word, ends in PANDAS_NAMES.items()}


def _flags(yes: set[Ends], no: set[Ends]) -> dict[str, set[Ends]]:
    return dict.fromkeys(("true", "t", "yes", "y", "1"), yes) | dict.fromkeys(("false", "f", "no", "n", "0"), no)


# For each role that speaks of ends, the ends that each word in it allows.
_MEANINGS = {
    "type": _TYPE_WORDS,
    "closed": _TYPE_WORDS | _flags({CLOSED}, {OPEN}),
    "open": _flags({OPEN}, {CLOSED}),
    "left closed": _flags({CLOSED, RIGHT_OPEN}, {OPEN, LEFT_OPEN}),
    "right closed": _flags({CLOSED, LEFT_OPEN}, {OPEN, RIGHT_OPEN}),
    "left open": _flags({OPEN, LEFT_OPEN}, {CLOSED, RIGHT_OPEN}),
    "right open": _flags({OPEN, RIGHT_OPEN}, {CLOSED, LEFT_OPEN}),
}


def role_of(name: str) -> tuple[int, str] | None:
    """How sure the name is, from 0 down, and its role.

    >>> role_of("Start time (s)"), role_of("comment")
    ((1, 'left'), None)
    """
    return _ROLES.get(key := _key(name)) or _ROLES.get(_SUFFIX.sub("", key))


def is_remark(name: str) -> bool:
    """Whether a column of this name can be left unread without a word."""
    return bool(_REMARK.fullmatch(_key(name))) and not re.search(r"(?i)chr|seq|room|machine|track|group|day", name)


def _key(name: str) -> str:
    return re.sub(r"(?<=.)[(\[].*|[\W_]", "", name[:100].strip().lower())


def names_by_content(rows: Sequence[Sequence[str]]) -> list[str]:
    """Names for rows with no header. The first numbers are the ends, unless there are too many to tell.

    >>> names_by_content([["a", "0", "2", "open"]])
    ['column 1', 'left', 'right', 'type']
    """
    names = [f"column {place}" for place in range(1, len(rows[0]) + 1)]
    kinds = "".join("-n"[is_number(cell)] for cell in rows[0])
    run = re.search("nn+", kinds) or re.search("n", kinds)
    start, stop = run.span() if run else (0, 0)
    if (start, stop) == (0, 3) and len(rows) > 2 and counts_rows(rows):
        start = 1
    if stop - start == 2 or (start, stop) == (0, 1):
        names[start:stop] = ["left", "right"][: stop - start]
    if run and stop < len(names):
        words = {_word(row[stop]) for row in rows if stop < len(row)} - {""}
        # A lone c or o may be a label, and a slip among true types must not turn them into labels.
        if words <= set(_TYPE_WORDS) or any(len(word) > 1 for word in words & set(_TYPE_WORDS)):
            names[stop] = "type"
    return names


def counts_rows(rows: Sequence[Sequence[str]]) -> bool:
    firsts = [row[0].strip() for row in rows]
    return any(firsts == [str(number) for number in range(start, start + len(rows))] for start in (0, 1))


def _word(cell: str) -> str:
    return re.sub(r"[\s_,'-]", "", cell.lower())


class Columns:
    """Reads rows of cells under one header. Equal rows share one `Interval`."""

    def __init__(self, names: Sequence[str], ends: str | None, numerals: Numerals) -> None:
        self.places = _places(names)
        if "left" not in self.places and "interval" not in self.places:
            if list(names[:1]) == ["column 1"]:
                raise BadInput("there are more than two numbers and no header; name the columns left and right")
            raise BadInput(f"none of {excerpt(list(names))} names the left end; call it left or start")
        self._assumed = ends
        self._number = numerals.read
        self._notation = Notation(numerals)
        self._end_roles = [role for role in _MEANINGS if role in self.places]
        self._extent = next((role for role in ("right", "length") if role in self.places), None)
        self._ends = lru_cache(REMEMBERED)(self._read_ends)
        self._read = self._row_reader()
        self._names = names
        # The first value of each unread column, as long as it gives no cause for doubt.
        self._unread = {place: "" for place, name in enumerate(names) if not role_of(name) and not is_remark(name)}
        self._doubted: list[int] = []

    def read(self, row: Sequence[str]) -> Interval:
        for place, first in [*self._unread.items()] if self._unread else ():
            if (cell := row[place].strip()) and cell != first:
                self._unread[place] = cell
                if first or _word(cell) in _TYPE_WORDS or (self._is_unit and is_number(cell)):
                    self._doubted.append(place)
                    del self._unread[place]
        return self._read(row)

    @property
    def _is_unit(self) -> bool:
        return self._extent is None and "interval" not in self.places

    def doubt(self) -> str | None:
        """An unread column may hold the right ends or their types, or divide the rows among separate lines."""
        if not self._doubted:
            return None
        names = ", ".join(excerpt(self._names[place]) for place in sorted(self._doubted)[:5])
        meaning = "every length is 1, as no column is called right or length" if self._is_unit else None
        meaning = meaning or "all rows lie on one line, and only a column called type tells open from closed"
        return f"{names} {'is' if len(self._doubted) == 1 else 'are'} not read: {meaning}"

    def _row_reader(self) -> Callable[[Sequence[str]], Interval]:
        if "interval" in self.places and not ("left" in self.places and self._extent):
            return lambda row: self._notation.read(row[self.places["interval"]])
        pick = itemgetter(*(self.places[role] for role in ("left", self._extent or "left", *self._end_roles)))
        interval = lru_cache(REMEMBERED)(self._interval)
        return lambda row: interval(*pick(row))

    def _interval(self, start: str, extent: str, *words: str) -> Interval:
        left = self._cell("left", start)
        if self._extent == "right":
            right = self._cell("right", extent)
        else:
            right = left + (self._cell("length", extent) if self._extent else 1)
        return Interval(left, right, *self._ends(words))

    def _cell(self, role: str, cell: str) -> Fraction:
        if not cell.strip():
            raise BadInput(f"the value for {role} is missing")
        return self._number(cell)

    def _read_ends(self, words: tuple[str, ...]) -> Ends:
        allowed = _ALL
        for role, word in zip(self._end_roles, words, strict=True):
            if word.strip():
                if _word(word) not in _MEANINGS[role]:
                    expected = "open, closed, half-open, left-open or right-open" if role == "type" else "true or false"
                    raise BadInput(f"{excerpt(word)} is no value for {role}; expected {expected}")
                allowed = allowed & _MEANINGS[role][_word(word)]
        if allowed == _ALL:
            return assumed(self._assumed, "an interval with no type")
        if allowed == _TYPE_WORDS["halfopen"]:
            return RIGHT_OPEN
        if len(allowed) != 1:
            fault = "settle only one end" if allowed else "contradict each other"
            raise BadInput(f"the values for {' and '.join(self._end_roles)} {fault}")
        return next(iter(allowed))


def _places(names: Sequence[str]) -> dict[str, int]:
    found = sorted((*known, place) for place, name in enumerate(names) if (known := role_of(name)))
    best: dict[str, tuple[int, int]] = {}
    for rank, role, place in found:
        best_rank, best_place = best.setdefault(role, (rank, place))
        if rank == best_rank and place != best_place:
            raise BadInput(
                f"both {excerpt(names[best_place])} and {excerpt(names[place])} could mean {role}; rename one"
            )
    return {role: place for role, (_, place) in best.items()}
