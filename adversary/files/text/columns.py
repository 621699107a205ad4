"""From rows of cells, of a table or of JSON, to intervals: what each column means, and when that is in doubt."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import floor
from unicodedata import normalize

from adversary.files.text.ends import COLUMNS_OPTION, PANDAS_NAMES, Told
from adversary.files.text.numerals import REMEMBERED, Numerals, is_number, number
from adversary.values.errors import BadInput, excerpt
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Ends, Interval

Cells = Sequence[Sequence[str]]  # Column by column.

_NAMES = {
    "left": "left start begin lower low lo from chromstart",
    "right": "right end stop finish upper high hi to until chromend",
    "length": "length len duration width",
    "interval": "interval",
    "arrival": "arrival order arrivalorder arrivaltime arrivalno arrivalnumber arrivalindex arrivalrank",
    "line": "line chr chrom chromosome contig seqname seqnames day weekday dayofweek date",
    "type": "type kind ends closure inclusive brackets intervaltype openclosed closedopen",
    "closed": "closed isclosed",
    "open": "open isopen",
    "left closed": "leftclosed closedleft",
    "right closed": "rightclosed closedright",
    "left open": "leftopen openleft",
    "right open": "rightopen openright",
}
_ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}
SUFFIXES = "endpoint|point|bound|end|time|position|value"
_UNNAMED = re.compile(r"(?i)[a-elr]|[lu]b|min|max|(?:[vx]|col|column)[ _]?\d+")  # These go by their places.
_REMARK = re.compile(
    r"(?i)\W*|i|no|nr|idx|row|job|task|unnamed.*|(?:.*[\W_])?id|.*(?:index|name|label|title|note|colou?r)s?"
)
_MAY_DIVIDE = re.compile(
    r"(?i)(?<![a-z])(?:room|machine|track|group|resource|lane|units?\b|(?:day|week|month|year)(?![a-z])|chr)"
)
DAY_OR_CHROMOSOME = re.compile(
    r"(?i)chr\w+|day ?\d+|(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day|\.)?|\d+([-/.])\d+\1\d+"
)
_TOTAL = re.compile(r"(?i)\W*(?:(?:grand |sub-?)?totals?\b.*|sum|summe|mean|average|avg|median|overall|all|Σ)\W*")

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


class BadRow(BadInput):
    """A fault in the row at `index`. Whoever found the rows knows its line."""

    def __init__(self, cause: object, index: int) -> None:
        super().__init__(str(cause))
        self.index = index


def meaning(name: str) -> tuple[str, str]:
    """A name's role, and whatever else it says, which may be a unit.

    >>> meaning("Start time (s)"), meaning("duration_min"), meaning("comment")
    (('left', 's'), ('length', 'min'), ('skip', ''))
    """
    name, *unit = re.split(r"(?<=.)[(\[]", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", "_", name[:100]).lower(), maxsplit=1)
    words = re.findall(r"[^\W_]+", name)
    key, rest = "".join(words), re.findall(r"[^\W_]+", "".join(unit))
    stem = _ROLES.get(re.sub(f"(?:{SUFFIXES})?s?$", "", key))
    if role := _ROLES.get(key) or (stem in ("left", "right", "length", "interval") and stem):
        return role, " ".join(rest)
    known = [word for word in words if word in ("start", "begin", "end", "stop", "finish", "duration", "length")]
    if len(known) == 1 and len(words) <= 3 and " " not in name.strip():
        return _ROLES[known[0]], " ".join(word for word in words + rest if word not in (known[0], "time"))
    return "skip", ""


def read_columns(names: list[str] | None, columns: Cells, told: Told, decimal_comma: bool = False) -> list[Interval]:
    """The cells come stripped. Equal rows share one `Interval`."""
    if told.columns and len(told.columns) != len(columns):
        raise BadRow(f"there are {len(columns)} columns, and --columns names {len(told.columns)}", 0)
    names = names or [f"column {n}" for n in range(1, len(columns) + 1)]
    roles = list(told.columns) or _roles(names, columns)
    if not told.columns and (cause := next(_doubts(names, roles, columns), None)):
        offered = f"{', '.join(COLUMNS_OPTION)} (intervals that differ in line never meet)"
        raise BadRow(f"{cause}; name each column with --columns, from {offered}", -1)
    under, numerals = dict(zip(roles, columns, strict=True)), Numerals()
    extent = next((role for role in ("right", "length") if role in under), None)
    end_roles = [role for role in _MEANINGS if role in under]
    ends = lru_cache(REMEMBERED)(lambda *words: _ends(dict(zip(end_roles, words, strict=True)), told))

    @lru_cache(REMEMBERED)
    def interval(start: str, other: str, *words: str) -> Interval:
        left = numerals.read(start)
        right = numerals.read(other) if extent == "right" else left + (numerals.read(other) if extent else 1)
        return Interval(left, right, *ends(*words))

    _refuse_totals(roles, columns, told)
    first = "left" if "left" in under else "interval"
    for role, cells in zip(roles, columns, strict=True):
        if role in (first, extent, "arrival", "line") and "" in cells and (role != "line" or any(cells)):
            raise BadRow(f"the value for {role} is missing", cells.index(""))
    intervals: list[Interval] = []
    arrivals: list[Fraction] = []
    try:
        read = (under[role] for role in (first, extent or first, *end_roles))
        intervals.extend(map(interval, *read) if first == "left" else numerals.intervals(under[first]))
    except BadInput as error:
        raise BadRow(error, len(intervals)) from error
    try:
        arrivals.extend(map(numerals.read, under.get("arrival", ())))
    except BadInput as error:
        raise BadRow(f"{error}, so it gives no order; to skip its column, give --columns", len(arrivals)) from error
    if doubt := numerals.doubt(decimal_comma):
        raise BadRow(doubt[1], next(n for cells in columns for n, cell in enumerate(cells) if doubt[0] in cell))
    if "line" in roles:
        intervals = _side_by_side(intervals, _under(("line",), roles, columns))
    return [intervals[n] for n in sorted(range(len(arrivals)), key=arrivals.__getitem__)] if arrivals else intervals


def _roles(names: Sequence[str], columns: Cells) -> list[str]:
    """By name. If none is that of a left end, the columns without a name go by what they hold."""
    meanings = list(map(meaning, names))
    if "ends" in (lower := [name.lower() for name in names]) and is_number(columns[lower.index("ends")][0]):
        meanings[lower.index("ends")] = "right", ""
    # Beside `start`, `thickStart` is only an extra column.
    roles = ["skip" if unit and (role, "") in meanings else role for role, unit in meanings]
    if "interval" in roles and not {"right", "length"} & {*roles}:
        return ["skip" if role == "left" else role for role in roles]
    for n, cells in enumerate(columns) if "left" not in roles else ():
        if not _UNNAMED.fullmatch(names[n]):
            continue
        if is_number(cells[0]):
            roles[n] = "right" if "left" in roles else "left"
        elif all(map(DAY_OR_CHROMOSOME.fullmatch, set(cells))):
            roles[n] = "line"
        elif "left" in roles and _are_types(set(cells)):
            roles[n] = "type"
    return roles


def _doubts(names: Sequence[str], roles: list[str], columns: Cells) -> Iterator[str]:
    """Every way in which the columns may mean something else."""
    name_of, is_unit = dict(zip(roles, names, strict=True)), not {"right", "length", "interval"} & {*roles}
    if "left" not in roles and "interval" not in roles:
        yield f"none of {excerpt(list(names))} names the left end of {excerpt([cells[0] for cells in columns])}"
    if "left" in roles and (extent := name_of.get("right") or name_of.get("length")):
        unit = meaning(extent)[1]
        if unit != meaning(name_of["left"])[1] and (unit or "right" not in roles):
            yield f"{excerpt(name_of['left'])} and {excerpt(extent)} may differ in their units"
    by_place = _UNNAMED.fullmatch(name_of.get("left", ""))
    if by_place and is_unit and by_place[0] != next(filter(_UNNAMED.fullmatch, names)):
        yield f"{excerpt(columns[0][0])} is not a number, so {excerpt(by_place[0])} may be either end"
    for name, role, cells in zip(names, roles, columns, strict=True):
        if role not in ("skip", "line") and roles.count(role) > 1:
            yield f"both {excerpt(name)} and {excerpt(name_of[role])} could mean {role}"
        values = set(cells) - {""} if role in ("skip", "line") else set()
        if name.lower() == "line" and len(values) == len(cells) > 1:
            yield f"{excerpt(name)} may number the rows, or put each on a line of its own"
        if role == "left" and "length" in roles and "right" not in roles and re.fullmatch(r"0\d[0-5]\d", min(cells)):
            yield f"{excerpt(min(cells))} may be a clock time, to which minutes cannot be added"
        is_label, is_remark = by_place and _UNNAMED.fullmatch(name), _REMARK.fullmatch(name)
        may_be_end = role == "skip" if is_label else is_unit and not is_remark
        if may_be_end and any(re.match(r"[-+.]*\d(?!\d*[:)]$)", each) for each in values):
            yield f"{excerpt(name)} may hold an end or a length"
        if is_label and values and {"left"} < {meaning(cell)[0] for cell in cells[:3]} - {"skip"}:
            yield f"{excerpt(name)} has the names of columns, so the table may lie on its side"
        divides = _MAY_DIVIDE.search(name) or all(map(DAY_OR_CHROMOSOME.fullmatch, values))
        if role == "skip" and len(values) > 1 and (divides or (is_label and len(values) < sum(map(bool, cells)))):
            yield f"{excerpt(name)} may put rows on separate lines, or in different units"
        if "left" in roles and not is_remark and not _MEANINGS.keys() & {*roles} and _are_types(values):
            yield f"{excerpt(name)} may tell open ends from closed ones"


def _are_types(cells: set[str]) -> bool:
    """A lone c or o may be a label, and a slip among true types must not turn them into labels."""
    words = set(map(_word, cells)) - {""}
    return bool(words) and (words <= _TYPE_WORDS.keys() or any(word[1:] for word in words & _TYPE_WORDS.keys()))


def _word(cell: str) -> str:
    return re.sub(r"[\s_,'-]", "", cell.lower())


def _ends(words: dict[str, str], told: Told) -> Ends:
    allowed = _ALL
    for role, word in words.items():
        if word and _word(word) not in _MEANINGS[role]:
            expected = "open, closed, half-open, left-open or right-open" if role == "type" else "true or false"
            raise BadInput(f"{excerpt(word)} is no value for {role}; expected {expected}, or skip it with --columns")
        allowed = allowed & _MEANINGS[role].get(_word(word), _ALL)
    if allowed == _ALL:
        return told.assumed("an interval with no type")
    if allowed == _TYPE_WORDS["halfopen"]:
        return RIGHT_OPEN
    if len(allowed) != 1:
        fault = "settle only one end" if allowed else "contradict each other"
        raise BadInput(f"the values for {' and '.join(words)} {fault}")
    return next(iter(allowed))


def _under(wanted: Sequence[str], roles: list[str], columns: Cells) -> Cells:
    return [cells for role, cells in zip(roles, columns, strict=True) if role in wanted]


def _refuse_totals(roles: list[str], columns: Cells, told: Told) -> None:
    """One sign is its label, and one that a last row adds up the others. `--columns` outweighs one of them."""
    labels, ends = _under(("skip", "line"), roles, columns), _under(("left", "right", "length"), roles, columns)
    last = len(columns[0]) - 1
    signs = [n for cells in labels for n, cell in enumerate(cells) if _TOTAL.fullmatch(cell)][:1]
    stands_out = any(cells[0] and len(cells[-1]) not in map(len, cells[:-1]) for cells in labels)
    if stands_out and last > 1 and len(ends) > 1 and not {"arrival", *_MEANINGS} & {*roles}:
        with suppress(BadInput):
            signs += [last] * all(sum(map(number, cells[:-1])) == number(cells[-1]) for cells in ends)
    if len(signs) > bool(told.columns):
        advice = "rename it" if signs[1:] else "give --columns"
        raise BadRow(f"this may be a row of totals; delete it, or if it is an interval, {advice}", signs[-1])


def _side_by_side(intervals: list[Interval], columns: Cells) -> list[Interval]:
    """Moves each line past the one before it, by a whole number, which keeps the grid."""
    lines = [normalize("NFKC", "\t".join(cells)).casefold().rstrip(".") for cells in zip(*columns, strict=True)]
    members: dict[str, list[Interval]] = {}
    for line, interval in zip(lines, intervals, strict=True):
        members.setdefault(line, []).append(interval)
    shifts, free = {}, None
    for line, each in members.items():
        shifts[line] = 0 if free is None else free - floor(min(interval.left for interval in each))
        free = floor(max(interval.right for interval in each)) + shifts[line] + 2
    return [interval.shifted(shifts[line]) for line, interval in zip(lines, intervals, strict=True)]
