"""Checks a list of weighings. docs/proofs/weighings.md has the argument, and explains its words."""

from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import accumulate, compress
from math import floor
from operator import and_, or_
from typing import Any, NamedTuple

from adversary.values.errors import CheckFailed, excerpt
from adversary.values.statement import Certificate, Statement
from adversary.verifier.checkers.placements import Line, Run, pairs, require, within
from adversary.verifier.checkers.resolution import Clause, check_refutation

MAX_LISTED = 500
MAX_LAYERS = 400_000
MAX_WORK = 10**9  # About the layers times the weighings and conditions of one case.
Layer = tuple[int, int, int]  # The `listed`, `cells` and `serves` of its pieces together.


class Start(NamedTuple):
    """What is known of the walls of one case."""

    line: Line
    anchors: list[Run]  # Every layer serves each.
    top: Run | None = None  # It stands above the layers.
    crossings: tuple[int, ...] = ()  # The marks where the intervals of the units -2 and -1, then -1 and 0, cross.


class Piece(NamedTuple):
    """All that the argument reads of a placement. Sets are bit masks."""

    listed: int  # Itself, if it is ranked or watched.
    cells: int
    serves: int  # Among the ranked placements, and after them the anchors.
    charges: tuple[tuple[int, int], ...]


def check_certificate(certificate: Certificate) -> None:
    statement, proof = certificate.statement, certificate.proof
    require(statement.ratio >= 0 and statement.plus >= 0, "weighings prove no bound with a negative term")
    require(all(name == name.strip() for name in statement.constraints), "a name of a constraint is padded")
    try:
        require(set(proof["rows"]) <= set(statement.constraints), "it has rows of a constraint that it does not name")
        require(proof["start"] == "top" or not proof["rows"], "rows need a start from the top")
        starts = _starts(statement, proof)
        require(len(proof["cases"]) == len(starts), f"its start needs {len(starts)} cases")
        for start, case in zip(starts, proof["cases"], strict=True):
            Case(start, case).check(statement)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise CheckFailed(f"the weighings are malformed: {excerpt(error)}") from error


def _starts(statement: Statement, proof: Mapping[str, Any]) -> list[Start]:
    def from_center(*crossings: int) -> Start:
        marks = 1 + max(crossings, default=0)
        return Start(Line(statement.family, marks, True, proof), [(-3 * marks, 0), (0, 3 * marks)], None, crossings)

    if proof["start"] == "center":
        return [from_center()]
    if proof["start"] == "crossings":
        return [from_center(1, 1), from_center(1, 2), from_center(2, 1)]
    require(proof["start"] in ("span", "top"), f"{excerpt(proof['start'])} is no start")
    require(statement.grid != "real", "a start from the top needs a grid")
    line = Line(statement.family, int(statement.grid), False, proof)
    return (
        [Start(line, [shape], shape) for shape in line.shapes]
        if proof["start"] == "top"
        else [Start(line, [_hull(line.shapes)])]
    )


class Case:
    def __init__(self, start: Start, case: Mapping[str, Any]) -> None:
        self.start, self.line, self.case = start, start.line, case
        self.listed, self.ranked = self.line.read([*case["ranked"], *case["watched"]]), len(case["ranked"])
        within(len(self.listed), MAX_LISTED, "ranked and watched placements")
        self.numbers = {run: number for number, run in enumerate(self.listed)}
        sides = ([set(map(int, side.split())) for side in condition.split(">")] for condition in case["conditions"])
        self.conditions = dict(enumerate(sides, len(self.listed) ** 2 + 1))  # By variable.
        self.targets = self.listed[: self.ranked] + start.anchors
        self.low, self.high = _hull(list(map(self.line.reach, self.targets)))
        placements = self.listed[: self.ranked] + self.line.meeting(self.low, self.high)
        self.pieces = {self._piece(run): run for run in placements}  # Equal pieces count once.

    def _piece(self, run: Run) -> Piece:
        cells = _mask(cell - self.low for cell in range(max(run[0], self.low), min(run[1], self.high) + 1))
        serves = _mask(number for number, target in enumerate(self.targets) if self.line.serves(run, target))
        return Piece(1 << self.numbers[run] if run in self.numbers else 0, cells, serves, self.line.charges(run))

    def layers(self) -> tuple[list[Layer], list[list[int]]]:
        """All layers, the empty one first. Each piece in turn extends some earlier ones, whose numbers come too."""
        layers: list[Layer] = [(0, 0, 0)]
        extended = []
        for number, (listed, cells, serves, _) in enumerate(self.pieces):
            is_ranked = number < self.ranked  # These come first. Any other is kept only if it serves anew.
            bases = [n for n, (_, c, s) in enumerate(layers) if not c & cells and (is_ranked or serves & ~s)]
            layers += [(h | listed, c | cells, s | serves) for h, c, s in map(layers.__getitem__, bases)]
            extended.append(bases)
            within(len(layers), MAX_LAYERS, "layers")
        return layers, extended

    def check(self, statement: Statement) -> None:
        (layers, extended), size, ranked = self.layers(), len(self.listed), range(self.ranked)
        weighings, conditions = self.case["weighings"], self.conditions
        width = len(layers) + len(self.pieces) + self.high - self.low
        within(width * (len(weighings) + len(conditions) + size), MAX_WORK, "steps")
        # These are sets of layers.
        holding = _transposed([held for held, _, _ in layers], size)
        serving = _transposed([served for _, _, served in layers], len(self.targets))
        missing, anchored = {p: ~serving[p] for p in ranked}, reduce(and_, list(serving.values())[self.ranked :])
        premises = {*self._forbidden(), *self._crossed()}
        if not premises:  # Then a placement's height is the lowest layer that misses it.
            servers = _transposed([piece.serves for piece in self.pieces], len(self.targets))
            holding |= {q: reduce(or_, (holding[p] for p in ranked if not servers[p] & ~servers[q])) for q in ranked}
        showing = {
            variable: reduce(and_, [holding[q] for q in held] + [missing[p] for p in missed], anchored)
            for variable, (held, missed) in conditions.items()
        }
        for number, weighing in enumerate(weighings, 1):
            heavy, weights = self._weigh(weighing, statement)
            totals = [0]  # Of each layer.
            for weight, bases in zip(weights, extended, strict=True):
                totals += [totals[base] + weight for base in bases]
            exceptions = Clause(size * size + int(condition) for condition in weighing["unless"].split())
            others = anchored & ~reduce(or_, (showing[variable] for variable in exceptions), 0)
            flags = f"{others:0{len(layers)}b}".encode().replace(b"0", b"\0")
            require(min(compress(totals, flags), default=heavy) >= heavy, f"weighing {number} leaves a layer light")
            premises.add(exceptions)
        check_refutation(self.case["refutation"], lambda c: c in premises or self._spells_out(c) or self._bars_cycle(c))

    def _weigh(self, weighing: Mapping[str, Any], statement: Statement) -> tuple[int, list[int]]:
        """What counts as heavy, and the weight of each piece. Heavy layers must be as few as the statement says."""
        heavy, weights, prices = int(str(weighing["heavy"])), pairs(weighing["weights"]), pairs(weighing["prices"])
        quotas = {j: self.line.rows.quotas[j] for j in prices}
        signed = [heavy - 1, *weights.values(), *prices, *prices.values()]
        signed += [coefficient for quota in quotas.values() for coefficient in quota.coefficients.values()]
        require(min(signed) >= 0, "a weight, a price or a priced coefficient is negative, or heavy is not positive")
        require(all(self.low <= cell <= self.high for cell in weights), "a weight lies outside the cells")
        before = [0, *accumulate(weights.get(cell, 0) for cell in range(self.low, self.high + 1))]

        def weight(run: Run, charges: Iterable[tuple[int, int]]) -> int:
            on_cells = before[min(run[1], self.high) + 1 - self.low] - before[max(run[0] - self.low, 0)]
            return on_cells + sum(prices.get(j, 0) * coefficient for j, coefficient in charges) if prices else on_cells

        # The colors, times `heavy`, are at most `total` times omega, plus `constant`.
        top, total, constant = self.start.top, before[-1], sum(prices[j] * quotas[j].most for j in quotas)
        constant += heavy - weight(top, self.line.charges(top)) if top else 0
        if statement.omega is None:
            is_enough = total <= statement.ratio * heavy and constant <= statement.plus * heavy
        else:
            allowed = floor(statement.ratio * statement.omega + statement.plus)
            is_enough = (total * statement.omega + constant) // heavy <= allowed
        require(is_enough, "a weighing allows more colors than the statement does")
        return heavy, [weight(run, piece.charges) for piece, run in self.pieces.items()]

    def _used(self, p: int) -> int:
        return p * len(self.listed) + p + 1

    def _outranks(self, q: int, p: int) -> int:
        return q * len(self.listed) + p + 1 if q < p else -self._outranks(p, q)

    def _forbidden(self) -> Iterator[Clause]:
        index, top = self.line.index, self.start.top
        numbers = {index[run]: number for run, number in self.numbers.items() if run in index}
        for together in self.line.rows.forbidden:
            if (others := together - {index.get(top)} if top else together) <= numbers.keys():
                yield Clause(-self._used(numbers[other]) for other in others)

    def _crossed(self) -> Iterator[Clause]:
        unit = 3 * self.line.marks

        def starting(low: int, high: int) -> list[int]:
            return [self.numbers[run] for run in self.line.meeting(low, high) if low <= run[0]]

        for left, mark in zip((-2 * unit, -unit), self.start.crossings, strict=False):
            at = left + 3 * mark  # The closed start there. The open one is the next cell, and then come those between.
            up_to, beyond = starting(left + 2, at + 1), starting(at + unit + 2, left + 2 * unit - 1)
            short_of, from_on = starting(left + 2, at - 1), starting(at + unit, left + 2 * unit - 1)
            for higher, lower in (up_to, beyond), (from_on, short_of):
                yield from (Clause(self._outranks(q, p) for q in higher) for p in lower)

    def _spells_out(self, clause: Clause) -> bool:
        """Whether it says that a condition implies one of its parts."""
        if len(clause) != 2 or -min(clause) not in self.conditions:
            return False
        (held, missed), part = self.conditions[-min(clause)], max(clause)
        q, p = divmod(abs(part) - 1, len(self.listed))[:: 1 if part > 0 else -1]
        return q in held and (part == self._used(q) if q == p else p in missed and part == self._outranks(q, p))

    def _bars_cycle(self, clause: Clause) -> bool:
        size = len(self.listed)
        three = sorted({p for literal in clause for p in divmod(abs(literal) - 1, size)}) if size else []
        if len(three) != 3 or three[2] >= size:
            return False
        a, b, c = three
        cycle = Clause((self._outranks(a, b), self._outranks(b, c), self._outranks(c, a)))
        return clause in (cycle, Clause(-literal for literal in cycle))


def _hull(runs: list[Run]) -> Run:
    return min(first for first, _ in runs), max(last for _, last in runs)


def _mask(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)


def _transposed(masks: list[int], width: int) -> dict[int, int]:
    """For each bit, the set of the masks that have it, with the first mask in the highest bit.

    >>> _transposed([0b01, 0b11], 2)
    {0: 3, 1: 1}
    """
    digits = "".join([f"{mask:0{width}b}" for mask in masks])
    return {bit: int(digits[width - 1 - bit :: width], 2) for bit in range(width)}
