"""Whether Builder wins within a number of moves. The stack is an array, so the search can stop and go on."""

from adversary_solvers.game.boards import BOARD, KEY, MAX_PIECES, paint, prepare
from adversary_solvers.game.moves import MAX_MOVES, NEVER, SCRATCH, find_moves, unpack
from adversary_solvers.game.table import WON, Array, look_up, store
from adversary_solvers.game.words import Words, at, lowest, pointer
from adversary_solvers.numeric.compiling import compiled

MAX_DEPTH = 100
SHARED_PLIES = 6  # Threads walk down this far together. Below, each passes over the boards that another is on.
HASTY_DEPTH = 4
BOARD_WORK = 6  # Listing a board's moves takes about as long as making this many children.

# The words of a frame. TRIED of the LISTED moves have been opened, and those closed fail below the depth LEAST. The
# open one COVERS these cells, has some replies LEFT, and wins against the others with the value HEIGHT. For the reply
# at hand there are PIECES children. PIECE of them have been searched, and the best has the value HOPE.
DEPTH, START, UNLIKE, LISTED, TRIED, LEAST, COVERS, LEFT, HEIGHT, PIECES, PIECE, HOPE, SPLIT = range(13)
CHILDREN = SPLIT + BOARD
MOVES = CHILDREN + MAX_PIECES * BOARD
FRAME = MOVES + MAX_MOVES

# The words of a stack.
PLY, NEW_BOARDS, WORK, ROOT = range(4)
SPARE = ROOT + BOARD
FRAMES = SPARE + SCRATCH
STACK = FRAMES + (MAX_DEPTH + 1) * FRAME


def begin(stack: Array, root: Array, depth: int) -> None:
    stack[ROOT:SPARE] = root
    stack[PLY], stack[FRAMES + DEPTH], stack[FRAMES + LISTED] = 0, depth, -1


@compiled
def _answer(rules: Words, table: Words, size: int, frame: Words, color: int) -> int:
    """Makes the children of the open move in this color. Returns the one that has the best value in the table."""
    frame[PIECES] = paint(rules, at(frame, SPLIT), frame[COVERS], color, at(frame, CHILDREN))
    best, frame[HOPE] = 0, NEVER
    for piece in range(frame[PIECES]):
        value = look_up(table, size, frame[CHILDREN + piece * BOARD + KEY])
        if value < frame[HOPE]:
            best, frame[HOPE] = piece, value
    return best


@compiled
def _advance(rules: Words, table: Words, size: int, board: Words, frame: Words, stack: Words) -> int:
    """Returns the board's value, or 0 if the child before `PIECE` must be searched first."""
    moves, depth = at(frame, MOVES), frame[DEPTH]
    while True:
        if not frame[COVERS]:
            best = tried = frame[TRIED]
            if tried == frame[LISTED]:
                return min(frame[LEAST], NEVER)
            move = moves[tried]
            for index in range(tried + 1, frame[LISTED]):
                if moves[index] > move:
                    best, move = index, moves[index]
            moves[best], moves[tried], frame[TRIED] = moves[tried], move, tried + 1
            first, last, way, free, _ = unpack(move)
            frame[COVERS] = prepare(rules, board, first, last, way, at(frame, SPLIT))
            frame[LEFT], frame[HOPE], frame[HEIGHT] = free & frame[UNLIKE], WON, WON
        elif frame[HOPE] < 0:
            frame[HEIGHT] = max(frame[HEIGHT], frame[HOPE])
            if not frame[LEFT]:
                return min(-1, frame[HEIGHT] + 1)
            color = unpack(moves[frame[TRIED] - 1])[4]
            color = color if frame[LEFT] >> color & 1 else lowest(frame[LEFT])
            frame[LEFT] ^= 1 << color
            stack[WORK] += 1
            _answer(rules, table, size, frame, color)
            frame[PIECE] = frame[PIECES]
            if 0 <= frame[HOPE] < depth:
                frame[PIECE], frame[HOPE] = 0, NEVER
        elif frame[PIECE] < frame[PIECES]:
            value = look_up(table, size, frame[CHILDREN + frame[PIECE] * BOARD + KEY])
            frame[PIECE] += 1
            if 0 <= value < depth:
                stack[NEW_BOARDS] += value == 0
                return 0
            frame[HOPE] = min(frame[HOPE], value)
        else:
            frame[LEAST], frame[COVERS] = min(frame[LEAST], frame[HOPE] + 1), 0


@compiled
def search(rule_words: Array, entries: Array, stack_words: Array, work: int) -> int:
    """Goes on from `begin` for about this much work. Returns the value of the root, or 0 if that is not yet known.

    A win in the table is taken however long it is, so the root's may be longer than the depth.
    """
    rules, table, size, stack = pointer(rule_words), pointer(entries), len(entries), pointer(stack_words)
    stop = stack[WORK] + work
    while True:
        ply = stack[PLY]
        frame = at(stack, FRAMES + ply * FRAME)
        parent = at(frame, -FRAME)
        board = at(parent, CHILDREN + (parent[PIECE] - 1) * BOARD) if ply else at(stack, ROOT)
        if frame[LISTED] < 0:
            if stack[WORK] >= stop:
                return 0
            frame[START], frame[TRIED], frame[COVERS] = stack[WORK], 0, 0
            stack[WORK] += BOARD_WORK
            found = find_moves(
                rules, board, frame[DEPTH], frame[DEPTH] <= HASTY_DEPTH, at(frame, MOVES), at(stack, SPARE)
            )
            frame[LISTED], frame[UNLIKE], frame[LEAST] = found
            if frame[LEAST] == 1:
                frame[LEAST] = WON + 1
            elif frame[LISTED] and ply >= SHARED_PLIES:  # For now it counts as failed.
                store(table, size, board[KEY], frame[DEPTH] + 1, frame[LISTED])
        value = _advance(rules, table, size, board, frame, stack)
        if not value:
            frame[FRAME + DEPTH], frame[FRAME + LISTED], stack[PLY] = frame[DEPTH] - 1, -1, ply + 1
            continue
        if not ply:
            return value
        store(table, size, board[KEY], value, stack[WORK] - frame[START])
        parent[HOPE], stack[PLY] = min(parent[HOPE], value), ply - 1


@compiled
def recall(rule_words: Array, entries: Array, stack_words: Array, root: Array, value: int, out: Array) -> int:
    """Finds a move that wins on a board of this value, with the shortest wins after it, and returns its cells.

    Row c of `out` gets the child for color c, followed by its value, which is 0 if the color is not free. The last row
    gets the split board. If the table no longer has such a move, the result is -1.
    """
    rules, table, size, stack = pointer(rule_words), pointer(entries), len(entries), pointer(stack_words)
    board, frame, rows = pointer(root), at(stack, FRAMES), pointer(out)
    listed, unlike, others = find_moves(rules, board, value - WON, False, at(frame, MOVES), at(stack, SPARE))
    chosen, least = 0 if others == 1 else -1, 1e300
    for turn in range(listed + 1):  # The last turn repeats the best one, so that its children stay in `out`.
        index = turn if turn < listed else chosen
        if index < 0:
            return -1
        first, last, way, free, _ = unpack(frame[MOVES + index])
        frame[COVERS] = prepare(rules, board, first, last, way, at(frame, SPLIT))
        cost = 0.0 if frame[COVERS] else 1e300
        for color in range(len(out) - 1):
            row = at(rows, color * (BOARD + 1))
            row[BOARD] = 0
            if free >> color & 1 and (cost < least or turn == listed):
                piece = _answer(rules, table, size, frame, color)
                for word in range(BOARD):
                    row[word] = frame[CHILDREN + piece * BOARD + word]
                row[BOARD] = frame[HOPE]
                if frame[HOPE] >= value:
                    cost = 1e300
                elif unlike >> color & 1:
                    cost += 1.9 ** (frame[HOPE] - WON)
        if cost < least:
            chosen, least = index, cost
    for word in range(BOARD):
        rows[(len(out) - 1) * (BOARD + 1) + word] = frame[SPLIT + word]
    return frame[COVERS]
