"""Builder's strategy in the online coloring game. docs/proofs/game.md gives the format and its meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from string import ascii_lowercase as LETTERS
from typing import Any, ClassVar, NamedTuple, Self

from adversary.values.errors import BadInput, excerpt, unknown
from adversary.values.family import Family
from adversary.values.interval import CLOSED, LEFT_OPEN, OPEN, RIGHT_OPEN, Ends
from adversary.values.numbers import counted, whole
from adversary.values.scope import Scope

FORMAT = "strategy/1"
WALL, POST = "#", "|"
MAX_COLORS = len(LETTERS) + 1
MAX_NODES = 200_000
MAX_CELLS = 2_000  # Of one board.
MAX_SPLITS = 2
MAX_NUMBER = 1_000_000

_ENDS = {"mixed": (CLOSED, OPEN), "all": (CLOSED, OPEN, RIGHT_OPEN, LEFT_OPEN)}
_WORDS = {
    "closed": "closed {}",
    "mixed": "open and closed {}",
    "all": "open, closed and half-open {}",
    "near": "intervals with lengths from 1 to any sigma above 1",
    "proper": "proper intervals",
    "any": "intervals of any length",
}

Cells = tuple[str, ...]  # A point, a gap, a point, and so on. Each is a wall, or its sorted letters and perhaps a post.


@dataclass(frozen=True)
class Game:
    """What Builder may show. Lengths count periods of the board, and are not measured if `shortest` is 0."""

    family: str
    shortest: int = 0
    longest: int = 1

    def __post_init__(self) -> None:
        if not isinstance(self.family, str) or self.family not in _WORDS:
            raise unknown("family of a strategy", self.family, _WORDS)
        if self.family not in ("near", "proper", "any"):
            _number("longest", self.longest, least=_number("shortest", self.shortest, least=1))
        elif (_number("shortest", self.shortest), _number("longest", self.longest)) != (0, 1):
            raise BadInput(f"a strategy for the family {self.family} has shortest 0 and longest 1")

    @property
    def ends(self) -> tuple[Ends, ...]:
        return _ENDS.get(self.family, (CLOSED,))

    def fits(self, scope: Scope) -> bool:
        """Whether its intervals lie in the scope once they are scaled, if closed ones may be given other ends."""
        is_unit = self.shortest == self.longest
        is_proper = self.family == "proper" or (self.family == "closed" and is_unit)
        return (
            set(scope.constraints) <= ({"proper"} if is_proper else set())
            and (self.ends == (CLOSED,) or set(self.ends) <= set(scope.family.ends))
            and (is_unit or scope.family.longest is None or self._fits_below(scope.family.sigma or Fraction(1)))
        )

    def _fits_below(self, sigma: Fraction) -> bool:
        return sigma > 1 if self.family == "near" else self.longest <= sigma * self.shortest

    def __str__(self) -> str:
        sigma = Fraction(self.longest, self.shortest or 1)
        return _WORDS[self.family].format(
            "unit intervals" if sigma == 1 else f"intervals with lengths from 1 to {sigma}"
        )


class Reply(NamedTuple):
    """Builder keeps the cells from `first` to `last`, and goes on from the node `child`."""

    first: int
    last: int
    child: int


@dataclass(frozen=True)
class Node:
    """On this board Builder splits some gaps, and shows the cells from `first` to `last` of the result."""

    period: int
    cells: Cells
    splits: tuple[int, ...]
    first: int
    last: int
    replies: Mapping[str, Reply]

    def split(self) -> tuple[int, Cells]:
        """The period and the cells, after each of the gaps has been given a new point in every period."""
        period, cells = self.period, list(self.cells)
        for gap in self.splits:
            for at in reversed(range(gap, len(cells), period)):
                cells[at:at] = [cells[at]] * 2
            period += 2
        return period, tuple(cells)

    @property
    def ends(self) -> Ends:
        return self.first % 2 == 0, self.last % 2 == 0

    def row(self) -> list[Any]:
        replies = {letter: list(reply) for letter, reply in self.replies.items()}
        board = " ".join(cell or "." for cell in self.cells)
        return [self.period, board, list(self.splits), self.first, self.last, replies]

    @classmethod
    def from_row(cls, row: object) -> Self:
        match row:
            case [period, str(board), list(splits), first, last, dict(replies)]:
                words = board.split(maxsplit=MAX_CELLS)
            case _:
                raise BadInput("it must be [period, board, splits, first, last, replies]")
        if len(words) > MAX_CELLS or len(splits) > MAX_SPLITS:
            raise BadInput(f"it is past the limits of {MAX_CELLS:,} cells and {MAX_SPLITS} splits")
        if not all(isinstance(reply, list) and len(reply) == 3 for reply in replies.values()):
            raise BadInput("each reply must be [first, last, node]")
        cells = {word: "".join(sorted(set(word) - {"."})) for word in set(words)}
        return cls(
            _number("the period", period),
            tuple(map(cells.__getitem__, words)),
            tuple(_number("a split", gap) for gap in splits),
            _number("the first cell", first),
            _number("the last cell", last),
            {letter: Reply(*(_number("a part of a reply", n) for n in reply)) for letter, reply in replies.items()},
        )


@dataclass(frozen=True)
class BuilderStrategy:
    """Claims to force `colors` colors from every online algorithm. Play starts at the last node."""

    FORMAT: ClassVar[str] = FORMAT

    game: Game
    omega: int
    colors: int
    nodes: tuple[Node, ...] = field(repr=False, hash=False)
    provenance: Mapping[str, Any] = field(default_factory=dict, compare=False)

    def fits(self, scope: Scope) -> bool:
        """Whether it can be played within the scope's family and constraints. The endpoints count as real."""
        return self.game.fits(scope) and (CLOSED in scope.family.ends or not self._touches)

    def plays_in(self, family: Family) -> bool:
        return self.fits(Scope(family, "real"))

    @cached_property
    def _touches(self) -> bool:
        """Whether a move may meet an interval in just one point. If none does, the kinds of the ends do not matter."""
        moves = (node.split()[1][node.first : node.last + 1] for node in self.nodes)
        return any(move[:1] != move[1:2] or move[-1:] != move[-2:-1] for move in moves)

    def document(self) -> dict[str, Any]:
        claim = {"format": FORMAT, **vars(self.game), "omega": self.omega, "colors": self.colors}
        return {**claim, "provenance": dict(self.provenance), "nodes": [node.row() for node in self.nodes]}

    @classmethod
    def from_document(cls, doc: object) -> Self:
        """Tests the form alone. `check_strategy` tests the claim."""
        if not isinstance(doc, Mapping):
            raise BadInput("a strategy must be a JSON object")
        if doc.get("format", FORMAT) != FORMAT:
            raise BadInput(f"the format is {excerpt(doc['format'])}, and this version reads {FORMAT}")
        if missing := [key for key in ("family", "shortest", "longest", "omega", "colors", "nodes") if key not in doc]:
            raise BadInput(f"the strategy lacks {', '.join(missing)}")
        game, provenance = Game(doc["family"], doc["shortest"], doc["longest"]), doc.get("provenance", {})
        omega, colors = _number("omega", doc["omega"], least=1), _number("colors", doc["colors"], 1, MAX_COLORS)
        if not isinstance(provenance, Mapping):
            raise BadInput("the provenance of a strategy must be a JSON object")
        if not isinstance(doc["nodes"], list) or not 0 < len(doc["nodes"]) <= MAX_NODES:
            raise BadInput(f"a strategy must have a list of 1 to {MAX_NODES:,} nodes")
        nodes: list[Node] = []
        try:
            for row in doc["nodes"]:
                nodes.append(Node.from_row(row))
        except BadInput as fault:
            raise BadInput(f"node {len(nodes)} of the strategy: {fault}") from None
        return cls(game, omega, colors, tuple(nodes), provenance)

    def __str__(self) -> str:
        return (
            f"A strategy of {counted(len(self.nodes), 'board')} forces {counted(self.colors, 'color')} "
            f"at omega {self.omega} from every online algorithm, on {self.game}."
        )


def _number(name: str, value: object, least: int = 0, most: int = MAX_NUMBER) -> int:
    if (number := whole(name, value, least)) > most:
        raise BadInput(f"{name} is past the limit of {most:,}")
    return number
