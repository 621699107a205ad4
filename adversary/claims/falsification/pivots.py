"""The rows, pivots and case of one interval of a wall, as clauses. `claims.focus` has the last word on them."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, product, zip_longest
from typing import NamedTuple

from adversary.claims.focus import CASES, Reading
from adversary.values.interval import Interval
from adversary_solvers.engines.outcome import Satisfied
from adversary_solvers.walls.boolean import Slot, Wall

Ladder = list[int]  # A number in unary: entry n is true if the number exceeds n.


class Quantity(NamedTuple):
    """A number of the paper, by its name on a `Focus`: r2 is ("r2", ""), and s(DM) is ("s", "DM")."""

    name: str
    of: str = ""


class PivotedWall:
    """`placements` run from left to right, closed before open, and `focus` is the one that holds I.

    If `swept`, the rows are the audit's default. Otherwise they are any coloring with `capacity` colors.
    Of tied pivots the leftmost counts, since a layer arrives from left to right.
    """

    def __init__(self, wall: Wall, placements: Sequence[Interval], focus: int, swept: bool) -> None:
        self.wall, self.formula, self.focus = wall, wall.formula, focus
        self.colors, self.rows = wall.colors, range(1, (wall.ground.capacity or 0) + 1)
        self.near = sorted(wall.ground.near[focus])
        self.aligned = [p for p in self.near if p != focus and (placements[p].left - placements[focus].left) % 1 == 0]
        self.misaligned = [p for p in self.near if p != focus and p not in self.aligned]
        # What lies right of every neighbor of DM changes no case, and can always be given rows afterward.
        self.in_rows = range(1 + max(max(wall.ground.near[p]) for p in self.near))
        self.stands = {key: self.formula.new() for key in product(self.in_rows, self.colors, self.rows)}
        self.in_row = self._give_rows()
        if swept:
            self._sweep()
        self.focus_color = self._choose_focus()
        self.neighbor = {key: self._neighbor(*key) for key in product(self.near, self.colors, self.rows)}
        self.R = self._sort_rows()
        self.FF = {
            "I": self._highest(self.focus_color.values()),
            "DA": self._highest(self._any(wall.slots[p, color] for p in self.aligned) for color in self.colors),
        }
        self.FF["DM"], is_dm = self._choose_dm()
        self.G, self.b = self._rows_around_dm(is_dm)
        self.FF["DAM"] = self._highest(self._in_rows(self.near, color, self.G) for color in self.colors)

    def require_case(self, name: str) -> None:
        r1, r3, g = (self._count(rows.values()) for rows in (self.R[1], self.R[3], self.G))
        hard = self._exceeds(r3[1:], r1)
        two = self._all(hard, self._exceeds(self.FF["DM"], self.FF["DA"]))
        two_b = self._all(two, self._exceeds(g, self.b))
        da_above_dam = self._exceeds(self.FF["DA"], self.FF["DAM"])
        cases = {
            "easy": -hard,
            "1": self._all(hard, -two),
            "2.a": self._all(two, -two_b),
            "2.b.i": self._all(two_b, -da_above_dam),
            "2.b.ii": self._all(two_b, da_above_dam),
        }
        self.formula.add(*(cases[case] for case in CASES[name]))

    def require_top(self) -> None:
        """I is alone in the highest layer."""
        for (placement, color), used in self.wall.slots.items():
            higher = self.FF["I"][color] if color < len(self.colors) else -self.formula.true
            self.formula.add(-used, higher, *[self.focus_color[color]] * (placement == self.focus))

    def require_full_omega(self) -> None:
        """Some point lies in every row, so that the audit counts the same rows."""
        cliques = [[p for p in clique if p in self.in_rows] for clique in self.wall.ground.cliques]
        self.formula.add(*(self._all(*(self._holds(row, clique) for row in self.rows)) for clique in cliques))

    def quantities(self, reading: Reading) -> dict[Quantity, Ladder]:
        found = {Quantity(f"r{k}"): self._count(rows.values()) for k, rows in enumerate(self.R)}
        found |= {Quantity("g"): self._count(self.G.values()), Quantity("b"): self.b}
        counted = [p for p in self.near if reading.alpha == "color" or p not in self.aligned]
        layers = [self._count((self._in_rows([p], c) for p in self.near), up_to=3) for c in self.colors]
        alone = [self._count((self._in_rows([p], c, self.R[1]) for p in counted), up_to=3) for c in self.colors]
        for pivot, low in self.FF.items():
            found[Quantity("FF", pivot)] = low
            if pivot != "I":
                highs = [self._all(one, -is_low) for layer, is_low in zip(layers, low, strict=True) for one in layer]
                lows = [self._all(one, is_low) for layer, is_low in zip(alone, low, strict=True) for one in layer]
                found[Quantity("s", pivot)] = self._count(highs, up_to=len(self.rows))
                found[Quantity("a", pivot)] = self._count(lows, up_to=len(self.rows))
        return found

    def focus_slot(self, solution: Satisfied) -> Slot:
        return self.focus, next(color for color in self.colors if solution[self.focus_color[color]])

    def row_of(self, slot: Slot, solution: Satisfied) -> int | None:
        return next((row for row in self.rows if slot[0] in self.in_rows and solution[self.stands[*slot, row]]), None)

    # Rows.

    def _give_rows(self) -> dict[tuple[int, int], int]:
        formula = self.formula
        for slot in product(self.in_rows, self.colors):
            has_row = formula.one_of([self.stands[*slot, row] for row in self.rows])
            formula.add(-has_row, self.wall.slots[slot])
            formula.add(has_row, -self.wall.slots[slot])
        in_row = {
            (p, row): formula.one_of([self.stands[p, color, row] for color in self.colors])
            for p, row in product(self.in_rows, self.rows)
        }
        for clique, row in product(self.wall.ground.cliques, self.rows):
            formula.one_of([in_row[p, row] for p in clique if p in self.in_rows])
        return in_row

    def _sweep(self) -> None:
        """Each interval takes the lowest free row. Of twins, the lower color arrives and chooses first."""
        for p in self.in_rows:
            taken = [self._holds(row, [q for q in sorted(self.wall.ground.near[p]) if q <= p]) for row in self.rows]
            for row in self.rows:
                for lower in taken[: row - 1]:
                    self.formula.add(-self.in_row[p, row], lower)
        for p, row in product(self.near, self.rows):
            color_in_row = self._highest(self.stands[p, color, row] for color in self.colors)
            for color, higher in product(self.colors, self.rows[row:]):
                self.formula.add(-self.stands[p, color, higher], -color_in_row[color - 1])

    def _holds(self, row: int, placements: Iterable[int]) -> int:
        return self._any(self.in_row[p, row] for p in placements)

    def _sort_rows(self) -> list[dict[int, int]]:
        """For each k, whether each row is in Rk."""
        true, rows = self.formula.true, list[dict[int, int]]([{}, {}, {}, {}])
        for row in self.rows:
            met = [self._any(self.neighbor[p, color, row] for color in self.colors) for p in self.near]
            at_least = [true, *self._count(met, up_to=3), -true]
            for k in range(4):
                rows[k][row] = self._all(at_least[k], -at_least[k + 1])
        return rows

    # The focus and its pivots.

    def _choose_focus(self) -> dict[int, int]:
        chosen = {color: self.formula.new() for color in self.colors}
        self.formula.add(self.formula.one_of(list(chosen.values())))
        for color, literal in chosen.items():
            self.formula.add(-literal, self.wall.slots[self.focus, color])
        return chosen

    def _neighbor(self, placement: int, color: int, row: int) -> int:
        stands = self.stands[placement, color, row]
        return self._all(stands, -self.focus_color[color]) if placement == self.focus else stands

    def _in_rows(self, placements: Sequence[int], color: int, rows: dict[int, int] | None = None) -> int:
        """Whether a neighbor of I has one of these placements, this color, and one of these rows, or any."""
        there = {row: self._any(self.neighbor[p, color, row] for p in placements) for row in self.rows}
        return self._any(self._all(there[row], rows[row]) if rows else there[row] for row in self.rows)

    def _choose_dm(self) -> tuple[Ladder, dict[int, int]]:
        """Its color, and whether it has each placement."""
        layers = [[self._in_rows([p], color, self.R[2]) for p in self.misaligned] for color in self.colors]
        color = self._highest(map(self._any, layers))
        above = [*color[1:], -self.formula.true]
        tied = [
            self._any(self._all(layer[n], -higher) for layer, higher in zip(layers, above, strict=True))
            for n in range(len(self.misaligned))
        ]
        return color, {p: self._all(tied[n], *(-t for t in tied[:n])) for n, p in enumerate(self.misaligned)}

    def _rows_around_dm(self, is_dm: dict[int, int]) -> tuple[dict[int, int], Ladder]:
        """Whether each row is in G, and the number b."""
        near = self.wall.ground.near
        meets = {q: self._any(is_dm[p] for p in is_dm if q in near[p]) for q in self.in_rows}
        triple, with_copy = {}, []
        for row in self.rows:
            triple[row] = self._count([self._all(self.in_row[q, row], meets[q]) for q in meets], up_to=3)[-1]
            with_copy.append(
                self._all(self.R[2][row], self._any(self._all(self.in_row[p, row], is_dm[p]) for p in is_dm))
            )
        return triple, self._count(with_copy)[1:]  # One of the copies is DM itself.

    # Logic and unary numbers.

    def _any(self, literals: Iterable[int]) -> int:
        return self.formula.any_of(list(literals))

    def _all(self, *literals: int) -> int:
        return self.formula.all_of(literals)

    def _count(self, literals: Iterable[int], up_to: int | None = None) -> Ladder:
        literals = list(literals)
        return self.formula.tally(literals, up_to or len(literals))[1:]

    def _highest(self, present: Iterable[int]) -> Ladder:
        """The highest color that is present, or 0."""
        return list(accumulate(reversed(list(present)), lambda above, here: self._any([above, here])))[::-1]

    def _exceeds(self, first: Ladder, second: Ladder) -> int:
        return self._any(self._all(a, -b) for a, b in zip_longest(first, second, fillvalue=-self.formula.true))
