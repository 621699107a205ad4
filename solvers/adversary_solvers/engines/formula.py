"""A formula that any engine can read. Variables count from 1, and -v is "not v", as in DIMACS."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from ortools.sat.python.cp_model import CpModel, IntVar

HUGE = 2**60  # No sum comes near it, and CP-SAT takes no more than 64 bits.
NO_BOUND = 2**63 - 1  # As CP-SAT writes it.


class Sum(NamedTuple):
    terms: dict[int, int]  # Variable to coefficient.
    least: int
    most: int
    only_if: tuple[int, ...]


class Formula:
    """Clauses suit every engine. Integers, sums and the native model are for CP-SAT alone."""

    def __init__(self) -> None:
        self.greatest_values: list[int] = []
        self.clauses: list[list[int]] = []
        self.sums: list[Sum] = []
        self.native: CpModel | None = None
        self.wants_lp = False  # Whether the linear relaxation is worth its cost.
        self.objective: dict[int, int] = {}  # To maximize, as far as the effort goes.
        self.true = self.new()
        self.add(self.true)

    @property
    def is_clausal(self) -> bool:
        return not self.sums and self.native is None

    @property
    def size(self) -> int:
        """About as many literals would take as long to load."""
        return 3 * (len(self.clauses) + sum(len(each.terms) for each in self.sums))

    def new(self, greatest: int = 1) -> int:
        """A variable with values from 0 to `greatest`."""
        if self.native is not None:
            return self.native.new_int_var(0, greatest, "").index + 1
        self.greatest_values.append(greatest)
        return len(self.greatest_values)

    def add(self, *literals: int) -> None:
        """At least one of the literals is true."""
        self.clauses.append(list(literals) or [-self.true])

    def add_sum(self, terms: dict[int, int], least: int, most: int, only_if: Iterable[int] = ()) -> None:
        if max(least, -HUGE) > min(most, HUGE):  # CP-SAT calls an empty range invalid.
            self.add(*(-literal for literal in only_if))
        else:
            self.sums.append(Sum(terms, least, most, tuple(only_if)))

    def any_of(self, literals: Sequence[int]) -> int:
        """A literal that is true exactly when one of these is."""
        literals = [literal for literal in literals if literal != -self.true]
        if self.true in literals:
            return self.true
        if len(literals) <= 1:
            return literals[0] if literals else -self.true
        some = self.new()
        self.clauses += [[-literal, some] for literal in literals]
        self.add(-some, *literals)
        return some

    def all_of(self, literals: Sequence[int]) -> int:
        return -self.any_of([-literal for literal in literals])

    def one_of(self, literals: Sequence[int]) -> int:
        """Like `any_of`, and forbids two of them at once."""
        seen = literals[0] if literals else -self.true
        for literal in literals[1:]:
            self.add(-seen, -literal)
            seen = self.any_of([seen, literal])
        return seen

    def at_most(self, most: int, literals: Sequence[int]) -> None:
        """A sequential counter (Sinz 2005). Engines refute far sooner on its clauses than on a sum."""
        if most < 0:
            self.add()
            return
        reached = {0: self.true}  # reached[n] is forced true once n literals are.
        for position, literal in enumerate(literals, 1):
            if most in reached:
                self.add(-reached[most], -literal)
            # A count that the remaining literals cannot lift past `most` needs no variable.
            useful = range(max(1, most + 1 - (len(literals) - position)), min(position, most) + 1)
            before, reached = reached, {0: self.true} | {count: self.new() for count in useful}
            for count in useful:
                self.add(-literal, -before[count - 1], reached[count])
                if count in before:
                    self.add(-before[count], reached[count])

    def tally(self, literals: Sequence[int], up_to: int) -> list[int]:
        """Entry n, from 0 to `up_to`, is true exactly when at least n of the literals are."""
        reached = [self.true] + [-self.true] * up_to
        for literal in literals:
            reached[1:] = [self.any_of([same, self.all_of([fewer, literal])]) for fewer, same in pairwise(reached)]
        return reached

    def native_model(self) -> "CpModel":
        """The CP-SAT model that holds this formula's variables, for constraints that clauses cannot say."""
        if self.native is None:
            from ortools.sat.python.cp_model import CpModel  # Slow to import, and rarely needed.

            self.native = CpModel()
            for greatest in self.greatest_values:
                self.native.new_int_var(0, greatest, "")
        return self.native

    def native_variable(self, variable: int) -> "IntVar":
        return self.native_model().get_int_var_from_proto_index(variable - 1)

    def dimacs(self) -> Iterator[str]:
        yield f"p cnf {len(self.greatest_values)} {len(self.clauses)}\n"
        for clause in self.clauses:
            yield " ".join(map(str, clause)) + " 0\n"


def either(formulas: Sequence[Formula]) -> tuple[Formula, list[int]]:
    """One formula that is satisfiable exactly when one of these is, and what it adds to the variables of each.

    Its variables 2, 3, ... say which of them holds.
    """
    if not all(formula.is_clausal for formula in formulas):
        raise ValueError("only clauses can be joined")
    joined, offsets = Formula(), []
    chosen = [joined.new() for _ in formulas]
    joined.add(*chosen)
    for choice, formula in zip(chosen, formulas, strict=True):
        offsets.append(offset := len(joined.greatest_values))
        joined.greatest_values += formula.greatest_values
        for clause in formula.clauses:
            joined.add(-choice, *(literal + offset if literal > 0 else literal - offset for literal in clause))
    return joined, offsets
