"""Checks that Builder's strategy beats every online algorithm. docs/proofs/game.md says why this is sound."""

from collections.abc import Hashable, Sequence
from itertools import groupby
from string import ascii_lowercase

from adversary.values.errors import CheckFailed
from adversary.values.game import POST, WALL, BuilderStrategy, Cells, Game, Node


def check_strategy(strategy: BuilderStrategy) -> None:
    """By induction on the nodes, Builder wins from each. The last is the empty board."""
    _require(1 <= strategy.colors <= len(ascii_lowercase) + 1, "the colors cannot be named by letters")
    palette, won = set(ascii_lowercase[: strategy.colors - 1]), list[Hashable]()
    for number, node in enumerate(strategy.nodes):
        try:
            _check_board(node, strategy, palette)
            period, cells = node.split()
            _check_move(node, strategy.game, period, cells)
            free = palette.difference(*cells[node.first : node.last + 1])
            _require(set(node.replies) == free, "the replies are not exactly the free colors")
            for color, (first, last, child) in node.replies.items():
                _require(0 <= first <= last < len(cells), f"the reply {color} keeps no part of the board")
                _require(0 <= child < number, f"the reply {color} leads to no earlier node")
                painted = _painted(cells, node, color, strategy.omega)[first : last + 1]
                kept = (WALL,) * (first % 2) + painted + (WALL,) * (last % 2)
                _require(_shape(period, kept) == won[child], f"the reply {color} does not lead to node {child}")
        except CheckFailed as fault:
            raise CheckFailed(f"node {number} of the strategy: {fault}") from None
        won.append(_shape(node.period, node.cells))
    _require(bool(won) and set(strategy.nodes[-1].cells) <= {"", WALL, POST}, "the last node is not an empty board")


def _require(condition: bool, fault: str) -> None:
    if not condition:
        raise CheckFailed(fault)


def _check_board(node: Node, strategy: BuilderStrategy, palette: set[str]) -> None:
    _require(node.period > 0 and node.period % 2 == 0, "the period is not positive and even")
    _require(len(node.cells) % 2 == 1, "the board does not end in a point")
    points = {cell.removesuffix(POST) if strategy.game.family == "near" else cell for cell in node.cells[::2]}
    for cell in {*points, *node.cells[1::2]} - {WALL}:
        _require(cell == "".join(sorted(palette.intersection(cell))), "a cell is neither a wall nor a list of colors")
        _require(len(cell) < strategy.omega, "a full cell is no wall")
    for done, gap in enumerate(node.splits):
        _require(0 < gap < node.period + 2 * done and gap % 2 == 1, "a split is in no gap")


def _check_move(node: Node, game: Game, period: int, cells: Cells) -> None:
    first, last = node.first, node.last
    move = cells[first : last + 1]
    _require(0 <= first <= last < len(cells) and WALL not in move, "the move does not fit on the board")
    length = (last + last % 2) - (first - first % 2)
    _require(max(1, game.shortest * period) <= length <= game.longest * period, "the move has a wrong length")
    _require(node.ends in game.ends, "the move has a wrong kind of end")
    if game.family == "near":
        _require("".join(move).count(POST) == 1 and POST not in move[0] + move[-1], "the move is not over one post")
    if game.family == "proper":
        for end in (first, last):
            is_new = 0 < end < len(cells) - 1 and cells[end - 1] == cells[end] == cells[end + 1]
            _require(is_new, "the move ends where another interval may end")
        for color in set("".join(move)):
            runs = [is_there for is_there, _ in groupby(color in cell for cell in move)]
            _require(len(runs) > 1 and not any(runs[1:-1]), "the move holds an interval, or lies in one")


def _painted(cells: Cells, node: Node, color: str, omega: int) -> Cells:
    move = cells[node.first : node.last + 1]
    new = {cell: WALL if len(cell.strip(POST)) + 1 == omega else "".join(sorted(cell + color)) for cell in set(move)}
    return (*cells[: node.first], *(new[cell] for cell in move), *cells[node.last + 1 :])


def _shape(period: int, cells: Sequence[str]) -> Hashable:
    """What is left of a board without its idle points, the names of its colors, and its direction."""
    end = len(cells) - 1
    busy = {i % period for i in range(0, end + 1, 2) if i in (0, end) or not cells[i - 1] == cells[i] == cells[i + 1]}
    cells = [cell for i, cell in enumerate(cells) if (i - i % 2) % period in busy]
    # A row says of each cell whether it has one sign. Walls and posts keep their names.
    rows = [(sign * (sign in WALL + POST), bytes([sign in cell for cell in cells])) for sign in set("".join(cells))]
    return len(busy), len(cells), *min(sorted(rows), sorted((name, row[::-1]) for name, row in rows))
