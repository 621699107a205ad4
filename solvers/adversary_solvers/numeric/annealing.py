"""Simulated annealing over the Grundy colorings of a graph: those in which each vertex meets every lower color.

They are the colorings that FirstFit can give, so to walk on them is to walk on orders without the many moves that
change nothing. A move gives a vertex a lower color. Its neighbors of that color take their least free colors, and then
every vertex that has lost a lower color sinks to it. Only these vertices are touched. Where classes are small, a vertex
sometimes takes its whole class along: one at a time, two classes could not change places without loss.
"""

from collections.abc import Sequence
from itertools import chain
from math import log
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from adversary_solvers.numeric.compiling import Floats, compiled

Indices = NDArray[np.uint32]  # Unsigned, so that Numba need not test each one for counting from the end.

LARGEST_MOVING_CLASS = 8
WORK_PER_MOVE = 40  # One unit of work is one visit to a neighbor.


class Score(NamedTuple):
    """The sum over the vertices of weight times the worth of the color, plus a bonus for each color in use."""

    weights: Floats
    worths: Floats
    bonus: float


class Annealer:
    def __init__(self, neighbors: Sequence[Sequence[int]], most_colors: int, seed: int) -> None:
        self.degrees = np.array([len(near) for near in neighbors])
        self._starts = np.concatenate([[0], np.cumsum(self.degrees)]).astype(np.uint32)
        self._neighbors = np.fromiter(chain.from_iterable(neighbors), np.uint32)
        self.height = min(most_colors, int(self.degrees.max()) + 1) + 2  # Within a move, one more color may be in use.
        self._random = np.random.SeedSequence(seed % 2**64).generate_state(1, np.uint64) | np.uint64(1)
        self.moves = 0

    def start_from(self, coloring: Sequence[int]) -> None:
        size = len(coloring)
        self.coloring = np.array(coloring, np.uint32)
        self._meeting = np.zeros((self.height, size), np.uint16)
        np.add.at(self._meeting, (np.repeat(self.coloring, self.degrees), self._neighbors), np.uint16(1))

    @property
    def colors(self) -> int:
        return int(self.coloring.max())

    def order(self) -> list[int]:
        """One in which FirstFit gives the present coloring."""
        return list(map(int, np.argsort(self.coloring, kind="stable")))

    def score(self, degree_power: int, color_power: int, bonus: float, usual_color: float) -> Score:
        """Scaled so that a usual vertex gains about 1 by rising one color."""
        weights = (self.degrees + 1.0) ** degree_power
        worths = np.arange(self.height, dtype=float) ** color_power / (color_power * usual_color ** (color_power - 1))
        return Score(weights / weights.mean(), worths, float(bonus))

    def focused(self, score: Score, vertex: int) -> Score:
        """Only this vertex and its neighbors count. All others may then sink, if that helps these to rise."""
        weights = np.zeros_like(score.weights)
        weights[vertex] = weights[self._neighbors[self._starts[vertex] : self._starts[vertex + 1]]] = 1
        return score._replace(weights=weights)

    def walk(self, score: Score, temperature: float, work: int, record: int) -> int:
        """Stops early as soon as it has more than `record` colors. Returns the work done."""
        sizes = np.bincount(self.coloring, minlength=self.height)
        state = self.coloring, self._meeting, sizes, self._random, np.zeros((6, len(self.coloring) + 1), np.uint32)
        done, moves = _walk(self._starts, self._neighbors, *state, *score, temperature, self.colors, work, record)
        self.moves += moves
        return done


@compiled
def _walk(
    starts: Indices,
    neighbors: Indices,
    coloring: Indices,
    meeting: NDArray[np.uint16],  # At [color, vertex], how many neighbors of the vertex have the color.
    sizes: NDArray[np.int64],  # Of the color classes.
    random: NDArray[np.uint64],
    scratch: Indices,
    weights: Floats,
    worths: Floats,
    bonus: float,
    temperature: float,
    top: int,
    most_work: int,
    record: int,
) -> tuple[int, int]:
    """One function, since Numba counts references to every array that a call passes."""
    before, touched, following, evicted = scratch[0], scratch[1], scratch[2], scratch[3]
    waiting, is_waiting = scratch[4], scratch[5]
    bits, work, moves = random[0], 0, 0
    while work < most_work and top <= record:
        bits ^= bits << np.uint64(13)  # Marsaglia's xorshift. Its 64 bits make three draws.
        bits ^= bits >> np.uint64(7)
        bits ^= bits << np.uint64(17)
        vertex = np.uint32(((bits >> np.uint64(40)) * np.uint64(len(coloring))) >> np.uint64(24))
        work += 2
        if coloring[vertex] == 1:
            continue
        color = np.uint32(1 + ((np.int64(bits >> np.uint64(20)) & 0xFFFFF) * (coloring[vertex] - 1) >> 20))
        least_gain = temperature * log(((np.int64(bits) & 0xFFFFF) + 1) / 2.0**20)
        evictions = touches = waits = 0
        gain, new_top = 0.0, top
        followers, home = 0, coloring[vertex]
        if moves % 4 == 0 and sizes[home] <= LARGEST_MOVING_CLASS and len(coloring) <= 16 * top:
            for member in range(len(coloring)):
                if coloring[member] == color and meeting[home, member]:
                    evicted[evictions] = member
                    evictions += 1
                elif coloring[member] == home and member != vertex:
                    following[followers] = member
                    followers += 1
            work += len(coloring) // 2
        else:
            for at in range(starts[vertex], starts[vertex + 1]):
                if coloring[neighbors[at]] == color:
                    evicted[evictions] = neighbors[at]
                    evictions += 1
        while True:
            old = coloring[vertex]
            if color != old:
                if not before[vertex]:
                    before[vertex], touched[touches] = old, vertex
                    touches += 1
                coloring[vertex] = color
                sizes[old] -= 1
                sizes[color] += 1
                gain += weights[vertex] * (worths[color] - worths[old])
                new_top = max(new_top, color)  # type: ignore[assignment]
                while not sizes[new_top]:
                    new_top -= 1
                work += np.int64(starts[vertex + 1] - starts[vertex])  # type: ignore[assignment]
                for at in range(starts[vertex], starts[vertex + 1]):
                    other = neighbors[at]
                    meeting[color, other] += 1
                    meeting[old, other] -= 1
                    waiting[waits] = other  # Written always and kept seldom, as a branch here is hard to predict.
                    sinks = (meeting[old, other] == 0) & (coloring[other] > old) & (is_waiting[other] == 0)
                    is_waiting[other] |= sinks
                    waits += sinks
            if followers:
                followers -= 1
                vertex = following[followers]
                continue
            if evictions:
                evictions -= 1
                vertex = evicted[evictions]
            elif waits and gain + bonus * (new_top - top) >= least_gain:  # Sinking only loses, so stop once it is lost.
                waits -= 1
                vertex = waiting[waits]
                is_waiting[vertex] = 0
            else:
                break
            color = np.uint32(1)
            while meeting[color, vertex]:
                color = np.uint32(color + 1)
        is_kept = gain + bonus * (new_top - top) >= least_gain
        top = new_top if is_kept else top
        for at in range(waits):
            is_waiting[waiting[at]] = 0
        for index in range(touches):
            vertex = touched[index]
            old, color, before[vertex] = before[vertex], coloring[vertex], 0
            if not is_kept:
                coloring[vertex] = old
                sizes[old] += 1
                sizes[color] -= 1
                for at in range(starts[vertex], starts[vertex + 1]):
                    meeting[old, neighbors[at]] += 1
                    meeting[color, neighbors[at]] -= 1
        work += WORK_PER_MOVE
        moves += 1
    random[0] = bits
    return work, moves
