"""The table of ways of a rule on one or two intervals, from stand-ins. docs/proofs/ways.md has the argument."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from dataclasses import fields, replace
from fractions import Fraction
from functools import lru_cache
from itertools import product

from adversary.plugins.blame import PluginHangs, blamed
from adversary.rules.branches import Answer, Bound, Branch, Unreadable, branches
from adversary.rules.loaded import Loaded
from adversary.rules.statements import ArriveBy, Forbid, Limit
from adversary.values.errors import PluginError
from adversary.values.family import Family
from adversary.values.instance import Instance
from adversary.values.interval import CLOSED, Ends, Interval
from adversary.values.statement import Certificate
from adversary.values.ways import Way, Ways, joined, tables_in

MOST_LENGTHS = 3  # With more, all that is known of a length is the least and the greatest.

Range = tuple[Fraction, Fraction | None]  # Of a length.
Shape = tuple[Range, Ends]


def table_of(rules: Iterable[Loaded], family: Family) -> Ways:
    """Any two arrivals that meet, in an instance of the family that obeys the rules, lie in one of these ways."""
    return joined([Ways.among(family.ends), *tables_of(rules, family).values()])


def table_at(rules: Iterable[Loaded], family: Family, earlier: Fraction, later: Fraction) -> frozenset[Way]:
    """The same for two arrivals of these lengths."""
    ranges = _ranges(family)
    first, second = (ranges[0] if len(ranges) == 1 else (length, length) for length in (earlier, later))
    tables = (_by_lengths(rule, family)[first, second] for rule in rules if _is_on_pairs(rule))
    return _by_lengths(None, family)[first, second].intersection(*tables)


def tables_of(rules: Iterable[Loaded], family: Family) -> dict[str, Ways]:
    """By name, for the rules that take part."""
    return {rule.name: _table(rule, family) for rule in rules if takes_part(rule, family)}


def table_document(rule: Loaded, family: Family) -> list[list[str]]:
    """All that any model learns from the rule off the grid, as JSON. It is finer than `table_of`, by the lengths."""
    return [Ways(ways).texts() for ways in _by_lengths(rule if _is_on_pairs(rule) else None, family).values()]


def takes_part(rule: Loaded, family: Family) -> bool:
    """Whether it bars a way in which two intervals of the family could meet."""
    return _is_on_pairs(rule) and _by_lengths(rule, family) != _by_lengths(None, family)


def needed(tables: dict[str, Ways], worth: Callable[[Ways], object]) -> dict[str, Ways]:
    """Some of the tables, which together have the worth of all, and of which none can go."""
    kept, whole = tables, worth(joined(tables.values()))
    for name in reversed(tables):
        others = {other: table for other, table in kept.items() if other != name}
        kept = others if worth(joined(others.values())) == whole else kept
    return kept


def allows_all(rule: Loaded, family: Family) -> bool:
    """True only if every instance of the family obeys the rule."""
    if not _is_on_pairs(rule):
        return False
    if isinstance(limit := rule.constraint, Limit):
        rule = copy(rule)
        rule.constraint = replace(limit, most=0)
    try:
        pairs = product(product(_ranges(family), family.ends), repeat=2)
        return all(all(_over(shapes, lambda a, b, branch: _verdict(rule, a, b, branch))) for shapes in pairs)
    except Unreadable:
        return False


def mismatch(certificate: Certificate, rule: Loaded) -> str | None:
    """What is wrong with the table that a checked certificate holds under the rule's name, if anything."""
    if (theirs := tables_in(certificate).get(rule.name)) is None:
        return None
    ours = _table(rule if _is_on_pairs(rule) else None, certificate.statement.family)
    extra = min(ours.allowed - theirs.allowed, default=None)
    return extra and f"its table for {rule.name} is not the constraint's, which does not bar arrivals such as {extra}"


def arranged(wall: Sequence[Interval], rules: Iterable[Loaded]) -> Instance:
    """A wall that is listed from the bottom up, in the order that the rules ask for. Ties keep theirs."""
    arrivals = list(wall)
    for rule in rules:
        if isinstance(rule.constraint, ArriveBy):
            with blamed(rule.name):
                arrivals.sort(key=rule.constraint.key)
    return Instance(arrivals)


def _ranges(family: Family) -> list[Range]:
    lengths = family.listed_lengths
    return [(n, n) for n in lengths] if 0 < len(lengths) <= MOST_LENGTHS else [(family.shortest, family.longest)]


@lru_cache(256)
def _by_lengths(rule: Loaded | None, family: Family) -> dict[tuple[Range, Range], frozenset[Way]]:
    """For each range of the earlier arrival's length, and of the later one's."""
    return {
        (a, b): frozenset().union(*(_ways(rule, ((a, x), (b, y))) for x, y in product(family.ends, repeat=2)))
        for a, b in product(_ranges(family), repeat=2)
    }


def _table(rule: Loaded | None, family: Family) -> Ways:
    return Ways(frozenset[Way]().union(*_by_lengths(rule, family).values()))


def _is_on_pairs(rule: Loaded) -> bool:
    """These survive dropping, so a pair that they reject is part of no instance."""
    constraint = rule.constraint
    return constraint.arity <= 2 if isinstance(constraint, Forbid) else isinstance(constraint, ArriveBy | Limit)


def _ways(rule: Loaded | None, shapes: Sequence[Shape]) -> set[Way]:
    def way(a: Interval, b: Interval, branch: Branch) -> Way | None:
        found = Way.of(a, b) if a.meets(b) else None
        return None if found and rule and _verdict(rule, a, b, branch) is False else found

    try:
        return set(filter(None, _over(shapes, way)))
    except Unreadable:
        return _ways(None, shapes)


def _verdict(rule: Loaded, a: Interval, b: Interval, branch: Branch) -> bool | None:
    """Whether the rule holds in all of the branch, or fails in all of it. A real pair must agree."""
    real = Instance(_pair(branch.point, a.ends, b.ends))
    try:
        holds = rule.holds(Instance([a, b]), records=False)  # The whole table is recorded.
        return holds if not branch.is_blurred and rule.holds(real, records=False) == holds else None
    except PluginHangs:
        raise
    except PluginError:
        return None


def _over(shapes: Sequence[Shape], run: Callable[[Interval, Interval, Branch], Answer]) -> Iterator[Answer]:
    """The variables are the left end and the length of one interval, and then those of the other."""
    bounds: list[Bound] = []
    for ((least, most), ends), length in zip(shapes, [(0, 1, 0, 0), (0, 0, 0, 1)], strict=True):
        bounds.append(((-least, *length), least == 0 and ends != CLOSED))
        bounds += [((most, *(-n for n in length)), False)] if most else []
    return branches(lambda branch: run(*_pair(branch.unknowns(), shapes[0][1], shapes[1][1]), branch), bounds, 4)


def _pair(numbers: Sequence[Fraction], first: Ends, second: Ends) -> tuple[Interval, Interval]:
    def interval(left: Fraction, length: Fraction, ends: Ends) -> Interval:
        new = object.__new__(Interval)  # Its constructor would read the endpoints.
        for field, value in zip(fields(new), (left, left + length, *ends), strict=True):
            object.__setattr__(new, field.name, value)
        return new

    return interval(numbers[0], numbers[1], first), interval(numbers[2], numbers[3], second)
