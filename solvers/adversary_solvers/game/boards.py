"""Boards as rows of bits, one bit to a cell, and what a move and its color make of them.

A cell is a gap between endpoints. Closed intervals need no more, since their ends can always be new. Where ends may
be open, every other cell is a point. A post is a point too. Cell i + period is cell i, moved on by one period.
"""

from adversary_solvers.game.words import Words, at, below, count, fold, length, lowest, reverse
from adversary_solvers.numeric.compiling import compiled

# The words of the rules. SHORTEST and LONGEST count periods. Builder keeps at most KEEP cells of a board.
KIND, OMEGA, PALETTE, SHORTEST, LONGEST, HALF_OPEN, KEEP = range(7)
CLOSED, MIXED, NEAR, PROPER, ANY = range(5)

# The words of a board. Its rows are POINTS, then one for each load of at least 1 to omega - 1, then one for each color.
# Border i is at the left of cell i. BORDERS marks those that a split has added, or those of it that remain in a piece.
SIZE, PERIOD, KEY, BORDERS, POINTS = range(5)
BOARD = POINTS + 64
MAX_CELLS = 61
MAX_PIECES = 16

# How a move lies in its first and last cell. It covers them WHOLE, or ends at new points INSIDE them. If the two are
# one gap of different periods, and lengths vary, it is just short of a whole number of periods, or else just OVER.
WHOLE, INSIDE, OVER, INSIDE_OPEN, INSIDE_LEFT_OPEN, INSIDE_RIGHT_OPEN = range(6)


@compiled
def _blocks(rules: Words) -> int:
    """Rows come in blocks of 16, since a loop of that fixed length becomes vector instructions."""
    return rules[OMEGA] + rules[PALETTE] + 15 >> 4


@compiled
def falls(rules: Words, board: Words) -> int:
    """The borders at which the load falls."""
    found = 0
    for row in range(POINTS + 1, POINTS + rules[OMEGA]):
        found |= board[row] << 1 & ~board[row]
    return found


@compiled
def first_end(rules: Words, board: Words, start: int) -> int:
    """No move that starts in this cell, or later, ends before the cell returned."""
    kind = rules[KIND]
    if kind == CLOSED:
        return start + rules[SHORTEST] * board[PERIOD]
    if kind == MIXED:
        return start + board[PERIOD] - 2 + (board[POINTS] >> start & 1)
    if kind == NEAR:
        return start + lowest(board[POINTS] >> start + 1) + 2
    end = start
    if kind == PROPER:  # The move outlasts each interval that it starts in, and those end before any other.
        ends = falls(rules, board) & ~below(start + 1)
        for row in range(POINTS + 1, POINTS + rules[OMEGA]):
            if board[row] >> start & 1:
                end, ends = lowest(ends), ends & ends - 1
    return end


@compiled
def _split(rules: Words, board: Words, cell: int) -> int:
    """Doubles the cell in every period. Returns the number of its first half."""
    period, size, blocks, borders = board[PERIOD], board[SIZE], _blocks(rules), board[BORDERS]
    for doubled in range(cell % period, 64, period + 1):
        if doubled >= size:
            break
        low = below(doubled + 1)
        for block in range(blocks):
            rows = at(board, POINTS + 16 * block)
            for row in range(16):
                rows[row] = rows[row] & low | rows[row] << 1 & ~low
        size, borders = size + 1, borders & low | (borders & ~low) << 1 | 2 << doubled
    board[SIZE], board[PERIOD], board[BORDERS] = size, period + 1, borders
    return cell + cell // period


@compiled
def _new_points(rules: Words) -> int:
    """How many cells a move adds to a period."""
    return 1 if rules[KIND] == CLOSED and rules[SHORTEST] == rules[LONGEST] else 2


@compiled
def prepare(rules: Words, board: Words, first: int, last: int, way: int, split: Words) -> int:
    """Writes the board with the move's ends as borders. Returns the cells that the move covers, or 0 if it cannot."""
    for word in range(POINTS + 16 * _blocks(rules)):
        split[word] = board[word]
    split[BORDERS], period = 0, board[PERIOD]
    if way != WHOLE:
        if board[SIZE] + (board[SIZE] + period - 1) // period * _new_points(rules) > MAX_CELLS:
            return 0
        last += (last - first % period + period - 1) // period + (way == OVER or first == last)
        first = _split(rules, split, first) + 1
        if rules[KIND] == MIXED:
            first = _split(rules, split, first)
            split[POINTS] |= split[BORDERS] & split[BORDERS] >> 1
            last = first + split[PERIOD] - (way in (INSIDE_OPEN, INSIDE_RIGHT_OPEN))
            first += way in (INSIDE_OPEN, INSIDE_LEFT_OPEN)
        elif _new_points(rules) == 2:
            first += (first - last % (period + 1) + period) // (period + 1)
            last = _split(rules, split, last)
    return below(last + 1) & ~below(first)


@compiled
def _blur(rules: Words, board: Words, newest: int) -> None:
    """Forgets what no move can tell, so that more boards are the same. Only the row `newest` has new holes."""
    size, kind, end = board[SIZE], rules[KIND], POINTS + rules[OMEGA] + rules[PALETTE]
    # Each proper interval forbids some moves, so there the holes of any color may have become too small.
    for row in range(POINTS + rules[OMEGA], end) if kind == PROPER else range(newest, newest + 1):
        holes = ~board[row] & below(size)
        while holes:
            rest = holes & holes + (holes & -holes)
            if first_end(rules, board, lowest(holes)) >= length(holes ^ rest):
                board[row] |= holes ^ rest  # A move that enters this hole meets the color anyway.
            holes = rest
    if kind in (PROPER, ANY):
        return
    # A move that holds a cell near an end of the board holds the next one inward too, with its load and its colors.
    left = below(first_end(rules, board, 0) + 1)
    right = ~below(length(board[POINTS]) - 2 if kind == NEAR else 2 * size - 2 - first_end(rules, board, size - 1))
    for row in range(POINTS + 1, end):
        bits = board[row] | below(length(board[row] & left))
        board[row] = bits | -(bits & right) & below(size)


@compiled
def _merge(rules: Words, board: Words) -> None:
    """Takes out the borders at which nothing changes in any period."""
    size, period = board[SIZE], board[PERIOD]
    busy = 1 | 1 << size
    for row in range(POINTS + (rules[KIND] == MIXED), POINTS + rules[OMEGA] + rules[PALETTE]):
        busy |= board[row] ^ board[row] << 1
    residues = 0
    while busy:
        residues, busy = residues | busy & below(period), busy >> period
    while residues:
        busy, residues = busy | residues, (residues & below(63 - period)) << period
    if rules[KIND] == MIXED:
        points = board[POINTS] & (busy | busy >> 1)
        busy |= points | points << 1
    idle = ~busy & below(size)
    board[SIZE], board[PERIOD] = size - count(idle), count(busy & below(period))
    board[BORDERS] *= busy & below(size + 1)
    while idle:
        top = length(idle)
        bottom = length(~idle & below(top))
        low = below(bottom)
        for block in range(_blocks(rules)):
            rows = at(board, POINTS + 16 * block)
            for row in range(16):
                rows[row] = rows[row] & low | rows[row] >> top - bottom & ~low
        idle &= low


@compiled
def _mix(word: int) -> int:
    """Two rounds, since one is nearly linear on short rows, and keys add up the rows."""
    word = fold(word ^ 0x2D358DCCAA6C78A5, 0x4B33A62ED433D4A3)
    return fold(word, word ^ 0x3F58476D1CE4E5B9)


@compiled
def _seal(rules: Words, board: Words) -> None:
    """Gives the board a key that ignores the names of the colors and the direction."""
    omega, shift, rows = rules[OMEGA], 64 - board[SIZE], at(board, POINTS)
    odd = 0
    for row in range(1, omega):
        odd ^= rows[row]
    forward = backward = 0  # The cells of odd load nearly always tell the two directions apart.
    if odd <= reverse(odd << shift):
        for row in range(omega + rules[PALETTE]):
            forward += _mix(rows[row] + min(row, omega) * 0x1E3779B97F4A7C15)
    if odd >= reverse(odd << shift):
        for row in range(omega + rules[PALETTE]):
            backward += _mix(reverse(rows[row] << shift) + min(row, omega) * 0x1E3779B97F4A7C15)
    board[KEY] = _mix(_mix(forward) + _mix(backward) + (rules[KEEP] << 16 | board[PERIOD] << 8 | shift))


@compiled
def paint(rules: Words, split: Words, move: int, color: int, pieces: Words) -> int:
    """Writes the boards that Builder may go on with, and returns their number. Full cells cut the line into them."""
    colors, period, keep = POINTS + rules[OMEGA], split[PERIOD], rules[KEEP]
    if rules[SHORTEST] and split[SIZE] > MAX_CELLS // 2:  # The next split must fit.
        keep = (MAX_CELLS - 2) * period // (period + _new_points(rules))
    rest, made = below(split[SIZE]) & ~(move & split[colors - 1]), 0
    while rest:
        run = rest & ~(rest + (rest & -rest))
        rest ^= run
        size = min(count(run), keep)
        if not rules[SHORTEST] * period - 1 <= size <= MAX_CELLS - 2:  # No move fits, or no split.
            continue
        for first in range(lowest(run), min(length(run) - size + 1, lowest(run) + MAX_PIECES - made)):
            piece, cells = at(pieces, made * BOARD), below(size)
            piece[SIZE], piece[PERIOD], piece[BORDERS] = size, period if rules[SHORTEST] else size + 1, 1 << first
            for row in range(POINTS, POINTS + 16 * _blocks(rules)):
                piece[row] = split[row] >> first & cells
            lower = covered = move >> first & cells
            piece[colors + color] |= covered
            for row in range(POINTS + 1, colors):
                lower, piece[row] = piece[row] & covered, piece[row] | lower
            if piece[POINTS + 1] and first_end(rules, piece, 0) < size:
                _blur(rules, piece, colors + color)
                _merge(rules, piece)
                _seal(rules, piece)
                made += 1
    return made
