"""Checks a list of weighings. docs/weighings.md proves that what it accepts is true, and explains its words."""

from collections.abc import Iterator, Mapping, Sequence
from functools import reduce
from itertools import accumulate, compress
from math import floor
from operator import and_, itemgetter, or_
from typing import Any, NamedTuple

from adversary.core.errors import CheckFailed, excerpt
from adversary.core.interval import Interval
from adversary.core.rows import Cap, Rows
from adversary.core.statement import Certificate, Statement
from adversary.verifier.checkers.resolution import Clause, check_refutation

MAX_PLACEMENTS = 5_000  # Also of cells.
MAX_LAYERS = 400_000
MAX_WORK = 10**9  # Layers times weighings and conditions, in one case.

Run = tuple[int, int]  # A placement, as the first and the last cell that it surely covers.
BETWEEN = (2, 4)  # A unit interval that starts strictly between 0 and 1 covers just the three cells of 1.


class Piece(NamedTuple):
    """All that the argument reads of a placement. Sets are bit masks."""

    listed: int  # Itself, if it is ranked or watched.
    cells: int
    serves: int  # Among the ranked placements, and after them the anchors.
    charges: tuple[tuple[int, int], ...]  # Caps, each with its coefficient.


def check_certificate(certificate: Certificate) -> None:
    try:
        _check(certificate.statement, certificate.proof)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError) as error:
        raise CheckFailed(f"the weighings are malformed: {excerpt(error)}") from error


def assumed(certificate: Certificate) -> list[str]:
    """The constraints whose rows a checked certificate takes as given."""
    return list(certificate.proof["rows"]) if certificate.method == "weighings" else []


def _check(statement: Statement, proof: Mapping[str, Any]) -> None:
    _require(statement.ratio >= 0 and statement.plus >= 0, "weighings prove no bound with a negative term")
    _require(set(proof["rows"]) <= set(statement.constraints), "it has rows of a constraint that it does not name")
    _require(proof["start"] == "top" or not proof["rows"], "rows need a start from the top")
    line = Line(statement, proof)
    if proof["start"] == "center":
        starts = [[(-3, 0), (0, 3)]]
    elif proof["start"] == "span":
        starts = [[(min(first for first, _ in line.shapes), max(last for _, last in line.shapes))]]
    else:
        _require(proof["start"] == "top", f"{excerpt(proof['start'])} is no start")
        starts = [[shape] for shape in line.shapes]
    _require(len(proof["cases"]) == len(starts), f"this start needs {len(starts)} cases")
    for anchors, case in zip(starts, proof["cases"], strict=True):
        Case(line, anchors, anchors[0] if proof["start"] == "top" else None, case).check(statement)


class Line:
    """The cells, the shapes on them, and what the constraints say of some placements."""

    def __init__(self, statement: Statement, proof: Mapping[str, Any]) -> None:
        self.family = family = statement.family
        if proof["start"] == "center":
            _require(family.is_unit, "a start from the center needs unit lengths")
            self.grid, self.step, between = 1, 3, [BETWEEN]
        elif isinstance(statement.grid, int) and family.longest is not None:
            self.grid, self.step, between = statement.grid, 2, []
            _require(2 * family.longest * self.grid <= MAX_PLACEMENTS, f"it passes the limit of {MAX_PLACEMENTS} cells")
        else:
            raise CheckFailed("a start from the top needs a grid and bounded lengths")
        self.shapes = [self._run(shape) for shape in family.shapes(self.grid)] + between
        self.index = {run: index for index, run in enumerate(self.read(proof["placements"]))}
        self.rows = sum(map(_read_rows, proof["rows"].values()), Rows())

    def read(self, texts: Sequence[str]) -> list[Run]:
        _require(len(texts) <= MAX_PLACEMENTS, f"it passes the limit of {MAX_PLACEMENTS} placements")
        runs = [self._run(Interval.parse(text)) for text in texts]
        _require(len(set(runs)) == len(runs), "a placement is listed twice")
        return runs

    def _run(self, interval: Interval) -> Run:
        left, right = interval.left * self.grid, interval.right * self.grid
        _require(self.family.admits(interval) and left % 1 == right % 1 == 0, f"{interval} is no placement")
        return self.step * int(left) + (not interval.left_closed), self.step * int(right) - (not interval.right_closed)

    def meeting(self, low: int, high: int) -> list[Run]:
        """Every placement with a cell from `low` to `high`."""
        _require(high - low < MAX_PLACEMENTS, f"it passes the limit of {MAX_PLACEMENTS} cells")
        shifts = {(a, b): range(-((b - low) // self.step), (high - a) // self.step + 1) for a, b in self.shapes}
        _require(
            sum(map(len, shifts.values())) <= MAX_PLACEMENTS, f"it passes the limit of {MAX_PLACEMENTS} placements"
        )
        return [(a + self.step * shift, b + self.step * shift) for a, b in shifts for shift in shifts[a, b]]

    def serves(self, lower: Run, upper: Run) -> bool:
        """Whether the one can be the other's earlier neighbor."""
        has_stages = lower in self.index and upper in self.index
        in_time = not has_stages or self.rows.may_precede(self.index[lower], self.index[upper])
        return lower[0] <= upper[1] and upper[0] <= lower[1] and in_time

    def charges(self, run: Run) -> tuple[tuple[int, int], ...]:
        at, caps = self.index.get(run), enumerate(self.rows.caps)
        return tuple((j, cap.coefficients[at]) for j, cap in caps if at is not None and at in cap.coefficients)


class Case:
    """The walls whose layers all serve the anchors. If `top` is given, it stands above them."""

    def __init__(self, line: Line, anchors: list[Run], top: Run | None, case: Mapping[str, Any]) -> None:
        self.line, self.top, self.case = line, top, case
        self.listed, self.ranked = line.read([*case["ranked"], *case["watched"]]), len(case["ranked"])
        self.targets = self.listed[: self.ranked] + anchors
        self.low, self.high = min(first for first, _ in self.targets), max(last for _, last in self.targets)
        self.bits = {run: 1 << number for number, run in enumerate(self.listed)}
        self.runs = {self._piece(run): run for run in self.listed[: self.ranked] + line.meeting(self.low, self.high)}

    def _piece(self, run: Run) -> Piece:
        cells = _mask(cell - self.low for cell in range(max(run[0], self.low), min(run[1], self.high) + 1))
        serves = _mask(number for number, target in enumerate(self.targets) if self.line.serves(run, target))
        return Piece(self.bits.get(run, 0), cells, serves, self.line.charges(run))

    def layers(self) -> list[tuple[tuple[int, ...], int, int]]:
        """Each with its pieces, the listed placements that it holds, and the targets that it serves."""
        layers: list[tuple[tuple[int, ...], int, int, int]] = [((), 0, 0, 0)]
        for number, piece in enumerate(self.runs):  # The ranked come first. Any other is kept only if it serves anew.
            layers += [
                ((*pieces, number), held | piece.listed, served | piece.serves, cells | piece.cells)
                for pieces, held, served, cells in layers
                if not cells & piece.cells and (number < self.ranked or piece.serves & ~served)
            ]
            _require(len(layers) <= MAX_LAYERS, f"it passes the limit of {MAX_LAYERS} layers")
        anchors = _mask(iter(range(self.ranked, len(self.targets))))
        return [(pieces, held, served) for pieces, held, served, _ in layers if served & anchors == anchors]

    def check(self, statement: Statement) -> None:
        layers, size, weighings = self.layers(), len(self.listed), self.case["weighings"]
        _require(len(layers) * (len(weighings) + len(self.case["conditions"]) + size) <= MAX_WORK, "it is too long")
        # Sets of layers, with the first layer in the highest bit.
        holding = {p: _bits(held >> p & 1 for _, held, _ in layers) for p in range(size)}
        missing = {p: _bits(~served >> p & 1 for _, _, served in layers) for p in range(self.ranked)}
        picks = [itemgetter(-1, *pieces) for pieces, _, _ in layers]  # With the 0 at the end, each gives a tuple.
        premises, showing = set(self._forbidden()), {}
        for variable, condition in enumerate(self.case["conditions"], size * size + 1):
            held, missed = (set(map(int, side.split())) for side in condition.split(">"))
            sets = [holding[q] for q in held] + [missing[p] for p in missed]
            showing[variable] = reduce(and_, sets, (1 << len(layers)) - 1)
            premises |= {Clause((-variable, self._used(q))) for q in held}
            premises |= {Clause((-variable, self._outranks(q, p))) for q in held for p in missed - {q}}
        for number, weighing in enumerate(weighings, 1):
            heavy, weight = self._weigh(weighing, statement)
            escapes = Clause(size * size + int(condition) for condition in weighing["unless"].split())
            excused = f"{reduce(or_, (showing[variable] for variable in escapes), 0):0{len(layers)}b}"
            weights = (sum(pick(weight)) for pick in compress(picks, map("0".__eq__, excused)))
            _require(min(weights, default=heavy) >= heavy, f"weighing {number} leaves a layer light")
            premises.add(escapes)
        check_refutation(self.case["refutation"], lambda clause: clause in premises or self._bars_a_cycle(clause))

    def _weigh(self, weighing: Mapping[str, Any], statement: Statement) -> tuple[int, list[int]]:
        """What counts as heavy, and the weight of each piece. Heavy layers must be as few as the statement says."""
        heavy, weights, prices = int(str(weighing["heavy"])), _pairs(weighing["weights"]), _pairs(weighing["prices"])
        caps = {j: self.line.rows.caps[j] for j in prices}
        amounts = [
            *weights.values(),
            *prices.values(),
            *(n for cap in caps.values() for n in cap.coefficients.values()),
        ]
        _require(
            heavy > 0 and min([0, *amounts, *prices]) == 0, "a weight, a price or a priced coefficient is negative"
        )
        _require(all(self.low <= cell <= self.high for cell in weights), "a weight lies outside the cells")
        before = [0, *accumulate(weights.get(cell, 0) for cell in range(self.low, self.high + 1))]

        def weight(run: Run, charges: Sequence[tuple[int, int]]) -> int:
            on_cells = before[min(run[1], self.high) + 1 - self.low] - before[max(run[0] - self.low, 0)]
            return on_cells + sum(prices.get(j, 0) * coefficient for j, coefficient in charges)

        top = heavy if self.top is None else weight(self.top, self.line.charges(self.top))
        total, constant = before[-1], sum(prices[j] * caps[j].most for j in caps) + heavy - top
        if statement.omega is None:  # The colors, times `heavy`, are at most `total` times omega, plus `constant`.
            is_enough = total <= statement.ratio * heavy and constant <= statement.plus * heavy
        else:
            allowed = floor(statement.ratio * statement.omega + statement.plus)
            is_enough = (total * statement.omega + constant) // heavy <= allowed
        _require(is_enough, "a weighing allows more colors than the statement does")
        return heavy, [weight(run, piece.charges) for piece, run in self.runs.items()] + [0]

    def _used(self, p: int) -> int:
        return p * len(self.listed) + p + 1

    def _outranks(self, q: int, p: int) -> int:
        return q * len(self.listed) + p + 1 if q < p else -self._outranks(p, q)

    def _forbidden(self) -> Iterator[Clause]:
        numbers = {self.line.index[run]: p for p, run in enumerate(self.listed) if run in self.line.index}
        for together in self.line.rows.forbidden:
            others = together - {self.line.index.get(self.top)} if self.top else together
            if others <= numbers.keys():
                yield Clause(-self._used(numbers[index]) for index in others)

    def _bars_a_cycle(self, clause: Clause) -> bool:
        size = len(self.listed)
        three = sorted({p for literal in clause for p in divmod(abs(literal) - 1, size)}) if size else []
        if len(three) != 3 or three[2] >= size:
            return False
        a, b, c = three
        cycle = Clause((self._outranks(a, b), self._outranks(b, c), self._outranks(c, a)))
        return clause in (cycle, Clause(-literal for literal in cycle))


def _read_rows(rows: Mapping[str, Any]) -> Rows:
    caps = tuple(Cap(_pairs(cap["coefficients"]), int(str(cap["most"]))) for cap in rows["caps"])
    forbidden = tuple(frozenset(map(int, together.split())) for together in rows["forbidden"])
    return Rows(caps, forbidden, tuple(tuple(map(int, stage.split())) for stage in rows["stages"]))


def _pairs(text: str) -> dict[int, int]:
    return {int(key): int(value) for key, value in (pair.split(":") for pair in text.split())}


def _mask(members: Iterator[int]) -> int:
    return sum(1 << member for member in members)


def _bits(digits: Iterator[int]) -> int:
    return int("0" + "".join(map(str, digits)), 2)


def _require(holds: bool, complaint: str) -> None:
    if not holds:
        raise CheckFailed(complaint)
