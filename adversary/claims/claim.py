"""A claim: a hypothesis, and comparisons that should then hold."""

from collections.abc import Callable, Iterable
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple

from adversary.claims.focus import CASES, Focus
from adversary.plugins.blame import blamed
from adversary.values.errors import BadInput, PluginError, excerpt, unknown

Number = int | Fraction


class Truth(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    NOT_APPLICABLE = "not-applicable"


class Group(StrEnum):
    """The headings of an audit, in order."""

    MAIN = "Main theorems"
    GENERAL = "General facts"
    ALIGNED = "Aligned intervals and case 1"
    MISALIGNED = "Misaligned intervals and case 2.a"
    CASE_2BI = "Case 2.b.i"
    CASE_2BII = "Case 2.b.ii"
    CLOSING = "Closing step"
    CORRECTIONS = "Our corrections (unrefereed, not in the paper)"
    USER = "Your claims"

    @property
    def origin(self) -> str:
        return {Group.CORRECTIONS: "correction", Group.USER: "user"}.get(self, "paper")


class Comparison(NamedTuple):
    """The two sides of a claim. It holds if `slack` is not negative."""

    left: Number
    right: Number
    slack: Number
    is_equation: bool
    member: int | None  # The interval and the row that it is about, if the claim ranges over several.
    row: int | None

    def __str__(self) -> str:
        holding, failing = ("=", "!=") if self.is_equation else ("<=", ">")
        return f"{self.left} {holding if self.slack >= 0 else failing} {self.right}"


def at_most(left: Number, right: Number, *, member: int | None = None, row: int | None = None) -> Comparison:
    """
    >>> print(at_most(8, Fraction(22, 3)))
    8 > 22/3
    """
    return Comparison(left, right, _difference(left, right), False, member, row)


def equal(left: Number, right: Number, *, member: int | None = None, row: int | None = None) -> Comparison:
    difference = _difference(left, right)
    return Comparison(left, right, min(difference, -difference), True, member, row)


def _difference(left: Number, right: Number) -> Number:
    difference = right - left
    if type(difference) not in (int, Fraction):
        raise BadInput(f"the sides {left!r} and {right!r} are not both exact; write Fraction(7, 3), not 7 / 3")
    return difference


class Outcome(NamedTuple):
    """What a claim says of one focus. `tightest` has the least slack; it is None if nothing was compared."""

    status: Truth
    focus: Focus
    tightest: Comparison | None = None


@dataclass(frozen=True)
class Claim:
    """If a focus is in `case` and passes `when`, every comparison that `check` returns holds."""

    slug: str
    statement: str
    check: Callable[[Focus], Comparison | Iterable[Comparison]]
    _: KW_ONLY
    case: str = "any"
    when: Callable[[Focus], bool] | None = None
    group: Group = Group.USER
    source: str = ""  # Where it stands in the paper.
    always_fails: bool = False  # Wherever it applies, so its failure says nothing about the instance.

    def __post_init__(self) -> None:
        if not (isinstance(self.slug, str) and isinstance(self.statement, str) and callable(self.check)):
            raise BadInput("a Claim takes a slug, a statement in words, and a function of the focus")
        if not isinstance(self.case, str) or self.case not in CASES:
            raise unknown("case", self.case, CASES)

    def evaluate(self, focus: Focus) -> Outcome:
        if focus.case not in CASES[self.case]:
            return Outcome(Truth.NOT_APPLICABLE, focus)
        if self.group is not Group.USER:
            return self._compare(focus)
        with blamed(self.slug):
            return self._compare(focus)

    def _compare(self, focus: Focus) -> Outcome:
        if self.when is not None and not self.when(focus):
            return Outcome(Truth.NOT_APPLICABLE, focus)
        result = self.check(focus)
        if isinstance(result, Comparison) or not isinstance(result, Iterable):
            result = [result]
        tightest = min(result, key=self._slack, default=None)
        return Outcome(Truth.FAILS if tightest and tightest.slack < 0 else Truth.HOLDS, focus, tightest)

    def _slack(self, result: object) -> Number:
        if not isinstance(result, Comparison):
            raise PluginError(f"the claim {self.slug} gave {excerpt(result)}, not at_most(...) or equal(...)")
        return result.slack
