"""Builder's moves on a board: those that can still win in time, and how promising each is.

A target is a move that could become the last one. It needs the colors that it does not yet see, and has room for only
so many more neighbors. Each neighbor brings at most one color. Sets of targets are words of bits.
"""

from adversary_solvers.game.boards import (
    ANY,
    CLOSED,
    HALF_OPEN,
    INSIDE,
    INSIDE_LEFT_OPEN,
    INSIDE_OPEN,
    INSIDE_RIGHT_OPEN,
    KIND,
    LONGEST,
    MIXED,
    NEAR,
    OMEGA,
    OVER,
    PALETTE,
    PERIOD,
    POINTS,
    SHORTEST,
    SIZE,
    WHOLE,
    falls,
    first_end,
)
from adversary_solvers.game.words import Words, at, below, count, length, lowest
from adversary_solvers.numeric.compiling import compiled

NEVER = 1000  # As a number of moves.
MAX_MOVES = 2048
LAST_TARGET = 62  # All further targets share its bit, and count as safe from every move.

# The words of the scratch space. ROOM is by cell. Then come sets of targets: those that start before a cell, end in it
# or later, lack a color, need at most so many colors, and have room to spare. Last is a list of the targets.
ROOM, STARTED, ENDING, LACKING, NEEDING, SPARE, TARGETS = 0, 64, 128, 192, 224, 255, 256
SCRATCH = TARGETS + MAX_MOVES

# A move is a word. From the lowest bit: its last cell, its first, its way, the free colors, the reply to try first,
# and its promise.
_FIRST, _WAY, _FREE, _REPLY, _PROMISE = 6, 12, 15, 41, 46


@compiled
def unpack(move: int) -> tuple[int, int, int, int, int]:
    """Its first and last cell, its way, the free colors, and the one to try first."""
    return move >> _FIRST & 63, move & 63, move >> _WAY & 7, move >> _FREE & below(26), move >> _REPLY & 31


@compiled
def _free(rules: Words, board: Words, first: int, last: int) -> int:
    free, cells, colors = 0, below(last + 1) & ~below(first), at(board, POINTS + rules[OMEGA])
    for color in range(rules[PALETTE]):
        free |= (colors[color] & cells == 0) << color
    return free << _FREE | first << _FIRST | last


@compiled
def _list_mixed(rules: Words, board: Words, moves: Words) -> int:
    size, period, made = board[SIZE], board[PERIOD], 0
    for cell in range(-1, size - period + 1):
        is_point = board[POINTS] >> cell + 1 & 1 == 0
        for way in (INSIDE, INSIDE_OPEN, INSIDE_LEFT_OPEN, INSIDE_RIGHT_OPEN):
            first = cell + (is_point and way in (INSIDE_OPEN, INSIDE_LEFT_OPEN))
            last = cell + period - (is_point and way in (INSIDE_OPEN, INSIDE_RIGHT_OPEN))
            if first >= 0 and last < size and (way <= INSIDE_OPEN or rules[HALF_OPEN]):
                moves[made] = _free(rules, board, first, last) | (WHOLE if is_point else way) << _WAY
                made += 1
    return made


@compiled
def _list_closed(rules: Words, board: Words, moves: Words) -> int:
    """Every move, up to the order of its ends among the others."""
    kind, size, period, made = rules[KIND], board[SIZE], board[PERIOD], 0
    varies = kind == CLOSED and rules[SHORTEST] < rules[LONGEST]
    stops = board[POINTS] if kind == NEAR else falls(rules, board)  # A second post, or the end of an interval within.
    for first in range(size):
        least, most = first_end(rules, board, first), first + rules[LONGEST] * period
        if least >= size:
            break
        if board[POINTS] >> first & 1:
            continue
        if kind not in (CLOSED, ANY):
            most = least + lowest(stops >> least + 1)
        for last in range(least, min(most + 1, size)):
            move, is_tied = _free(rules, board, first, last), varies and (last - first) % period == 0
            for way in range(INSIDE + (is_tied and last == least), OVER + (is_tied and last < most)):
                moves[made] = move | way << _WAY
                made = min(made + 1, MAX_MOVES - 1)
    return made


@compiled
def _room(rules: Words, board: Words, first: int, last: int, room: Words) -> int:
    """How many more intervals can meet this one. Each passes through one of a few points."""
    kind, total = rules[KIND], room[first] + room[last]
    if kind == ANY:
        return NEVER
    if kind == NEAR:
        return total + room[first + lowest(board[POINTS] >> first)]
    if kind == MIXED and last - first == board[PERIOD]:
        twins = room[first + 1]  # They are open, and miss both ends.
        for cell in range(first + 2, last):
            twins = min(twins, room[cell])
        return total + twins
    if kind == CLOSED and rules[SHORTEST] < rules[LONGEST]:
        unit = rules[SHORTEST] * board[PERIOD]
        for cell in range(first + unit, last + 1, unit):
            total += room[cell]
    return total


@compiled
def _aim(rules: Words, board: Words, moves: Words, listed: int, scratch: Words) -> int:
    """Fills the scratch space, and returns the least need of any target. If that is 0, the first move wins."""
    size, palette, room, targets = board[SIZE], rules[PALETTE], at(scratch, ROOM), at(scratch, TARGETS)
    started, ending = at(scratch, STARTED), at(scratch, ENDING)
    lacking, needing = at(scratch, LACKING), at(scratch, NEEDING)
    for word in range(TARGETS):
        scratch[word] = 0
    for row in range(POINTS + 1, POINTS + rules[OMEGA]):
        spare = ~board[row]
        for cell in range(size + 15 & ~15):
            room[cell] += spare >> cell & 1
    found, least = 0, NEVER
    for index in range(listed):
        first, last, _, free, _ = unpack(moves[index])
        if not free:
            moves[0] = moves[index]
            return 0
        slack = _room(rules, board, first, last, room) - count(free)
        if slack >= 0:
            targets[found] = moves[index] | (slack > 0) << _REPLY
            needing[count(free)] += 1
            found, least = found + 1, min(least, count(free))
    # The targets are numbered in the order of their need, by a counting sort.
    total = 0
    for need in range(palette + 1):
        needing[need], total = total, total + needing[need]
    for index in range(found):
        first, last, _, free, has_spare = unpack(targets[index])
        number = min(needing[count(free)], LAST_TARGET)
        needing[count(free)] += 1
        started[first + 1] |= 1 << number
        ending[last] |= 1 << number
        scratch[SPARE] |= has_spare << number
        while free:
            lacking[lowest(free)] |= 1 << number
            free &= free - 1
    for need in range(palette + 1):
        needing[need] = below(min(needing[need], LAST_TARGET + 1))
    before = after = 0
    for cell in range(size + 1):
        before, after = before | started[cell], after | ending[size - cell]
        started[cell], ending[size - cell] = before, after
    return least


@compiled
def _unlike(rules: Words, board: Words) -> int:
    """One color of each set that lie alike on the board. The others would be the same reply."""
    firsts, colors = below(rules[PALETTE]), at(board, POINTS + rules[OMEGA])
    for color in range(rules[PALETTE]):
        for earlier in range(color):
            firsts &= ~((colors[earlier] == colors[color]) << color)
    return firsts


@compiled
def _thin(rules: Words, board: Words, moves: Words, listed: int) -> int:
    """Keeps the moves that have no end which could slide one cell left without passing a change. Returns their number.

    The others differ only in how their ends lie to points a period away. With two free ends they are most moves.
    """
    changes, kept = 1, 0
    for row in range(POINTS + 1, POINTS + rules[OMEGA] + rules[PALETTE]):
        changes |= board[row] ^ board[row] << 1
    for index in range(listed):
        first, last, _, _, _ = unpack(moves[index])
        grows = last - first < rules[LONGEST] * board[PERIOD] and not changes >> first & 1
        shrinks = last - first > rules[SHORTEST] * board[PERIOD] and not changes >> last & 1
        moves[kept] = moves[index]
        kept += not (grows or shrinks)
    return kept


@compiled
def find_moves(
    rules: Words, board: Words, depth: int, hasty: bool, moves: Words, scratch: Words
) -> tuple[int, int, int]:
    """Writes the moves after which every reply leaves a target that can be reached within `depth` moves in all.

    Returns their number, the colors worth trying as replies, and a depth below which no other move wins.
    That depth is 1 only if the first move wins at once. To be `hasty` may put a win off until a greater depth.
    """
    listed = _list_mixed(rules, board, moves) if rules[KIND] == MIXED else _list_closed(rules, board, moves)
    least = _aim(rules, board, moves, listed, scratch)
    if least == 0 or least >= depth:
        return 0, 0, min(least + 1, NEVER)
    started, ending = at(scratch, STARTED), at(scratch, ENDING)
    lacking, needing, spare, palette = at(scratch, LACKING), at(scratch, NEEDING), scratch[SPARE], rules[PALETTE]
    targets, in_reach, can_wait = needing[palette], needing[min(depth - 1, palette)], needing[min(depth - 2, palette)]
    best, good, fair = needing[least], needing[min(least + 1, palette)], needing[min(least + 2, palette)]
    shared, full, unlike = targets & 1 << LAST_TARGET, board[POINTS + rules[OMEGA] - 1], _unlike(rules, board)
    made, others = 0, NEVER
    if hasty and 0 < rules[SHORTEST] < rules[LONGEST]:
        listed, others = _thin(rules, board, moves, listed), depth + 1
    for index in range(listed):
        first, last, _, free, _ = unpack(moves[index])
        # A target that ends in the same gap as the move may meet it or miss it.
        met, missed = started[last + 1] & ending[first], targets & ~(started[last] & ending[first + 1])
        walls = full & below(last + 1) & ~below(first)
        while walls:
            rest = walls & walls + (walls & -walls)
            met &= ~(started[length(walls ^ rest)] & ending[lowest(walls)])
            walls = rest
        met |= shared
        stay, rest, gains, gains_in_time = missed | met & spare | shared, free & unlike, True, True
        while rest and not stay & can_wait:
            gain, rest = met & lacking[lowest(rest)], rest & rest - 1
            gains, gains_in_time = gains & (gain != 0), gains_in_time & (gain & in_reach != 0)
        if not gains_in_time:
            others = depth + 1 if stay or gains else others
            continue
        # Painter's best reply is likely the one that leaves the least threat. Each color less to go triples it.
        rest, weakest = free & unlike, 1 << 40
        while rest:
            color, rest = lowest(rest), rest & rest - 1
            gain = met & in_reach & lacking[color]
            same = stay & can_wait & ~gain
            threat = count(gain & best) + 2 * count(gain & best & spare) // 3
            threat = 3 * threat + count(gain & good) + count(same & best)
            threat = 3 * threat + count(gain & fair) + count(same & good)
            threat = 3 * threat + count(gain) + count(same & fair)
            weakest = min(weakest, threat << 5 | color)
        promise = (weakest >> 5) * 16 // (1 + count(free & unlike))  # Forcing moves go first.
        moves[made] = moves[index] | (weakest & 31) << _REPLY | promise << _PROMISE
        made += 1
    return made, unlike, others
