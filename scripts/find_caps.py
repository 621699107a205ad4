"""Finds the caps of adversary/lower/patterns/caps.py again, and prints them. docs/constructions.md gives the method.

    python scripts/find_caps.py

It exits with 1 if a cap differs from the stored one.
"""

import sys
from collections.abc import Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from itertools import count
from typing import NamedTuple

from adversary.lower.patterns.cap import Cap
from adversary.lower.patterns.caps import SEARCHED
from adversary.lower.patterns.planner import Planner
from adversary.upper.sweep.states import COLUMN, Shelf, needs_of, start


@dataclass(frozen=True)
class Question:
    """The cheapest cap of `layers` layers, with each socket priced at the size of the wall that it takes."""

    omega: int
    colors: int
    layers: int
    most_needs: int = sys.maxsize  # Leaves out states with more unmet needs, to save time.


# Each may use the caps before it to fill its sockets.
QUESTIONS = [
    Question(2, 2, 1),
    Question(2, 4, 3),
    Question(3, 6, 5),
    Question(3, 7, 6),
    Question(4, 10, 8),
    Question(4, 11, 8),
    Question(5, 12, 8),
    Question(5, 15, 11, most_needs=12),
]


class Move(NamedTuple):
    kind: str  # "start" or "end" a brick, or "fill" a socket.
    depth: int


class State(NamedTuple):
    """A state of the sweep, and how it was reached. Depth d is color `layers` - d; color 0 is all below the cap."""

    active: int = 0
    needs: int = 0
    cost: int = 0
    move: Move | None = None
    before: "State | None" = None

    def moves(self) -> list[Move]:
        return [*self.before.moves(), self.move] if self.before and self.move else []


class Sweep:
    def __init__(self, question: Question, planner: Planner) -> None:
        self.question = question
        self.sockets = {
            load: [
                (depth, plan.size)
                for depth in range(1, min(question.layers + 1, question.colors))
                if (plan := planner.smallest(question.omega - load, question.colors - depth))
            ]
            for load in range(1, question.omega)
        }

    def successors(self, state: State) -> Iterator[State]:
        active, needs, cost = state[:3]
        load, layers = active.bit_count(), self.question.layers
        for depth in range(layers):
            color = layers - depth
            if active >> color & 1:
                if depth and not needs_of(needs, color):
                    yield State(active ^ 1 << color, needs, cost, Move("end", depth), state)
            elif load < self.question.omega:
                yield State(*start(active, needs, color), cost + 1, Move("start", depth), state)
        for depth, price in self.sockets.get(load, ()):
            supplied = (2 << layers - depth) - 1
            if not active & supplied:
                yield State(active, needs & ~(COLUMN * supplied), cost + price, Move("fill", depth), state)

    def halves(self) -> Iterator[tuple[State, State]]:
        """Pairs of states under the top with no need in common: one, then the other mirrored, is a whole cap."""
        shelves: dict[int, tuple[Shelf, list[State]]] = {}
        least_cost: dict[tuple[int, int], int] = {}
        arrival = count(1)
        queue = [(0, 0, 0, State())]
        while queue:
            state = heappop(queue)[-1]
            shelf, states = shelves.get(state.active) or shelves.setdefault(state.active, (Shelf(state.active), []))
            if shelf.dominating(state.needs):  # A state that is no dearer can do all that this one can.
                continue
            shelf.add(state.needs)
            states.append(state)
            if state.active >> self.question.layers and (partners := shelf.lacking(state.needs)):
                yield state, states[(partners & -partners).bit_length() - 1]  # The first is the cheapest.
            for after in self.successors(state):
                unmet = after.needs.bit_count()
                if unmet <= self.question.most_needs and after.cost < least_cost.get(after[:2], sys.maxsize):
                    least_cost[after[:2]] = after.cost
                    heappush(queue, (after.cost, unmet, next(arrival), after))


def find_cap(question: Question, planner: Planner) -> str:
    pairs = Sweep(question, planner).halves()
    # A sweep that had to be narrowed is too long to finish.
    found = list(pairs) if question.most_needs == sys.maxsize else [next(pairs)]
    left, right = min(found, key=lambda pair: pair[0].cost + pair[1].cost - pair[0].active.bit_count())
    mirror = {"start": "end", "end": "start", "fill": "fill"}
    return picture(left.moves() + [Move(mirror[kind], depth) for kind, depth in reversed(right.moves())])


def picture(moves: list[Move]) -> str:
    """Draws a cell for each socket, and for each maximal clique that has none."""
    lines = [""] * (1 + max(move.depth for move in moves))
    first: dict[int, int] = {}
    column, previous = 0, ""
    for kind, depth in moves:
        if kind == "fill":
            lines[depth] = lines[depth].ljust(column) + "#"
        if kind == "fill" or (previous, kind) == ("start", "end"):
            column += 2
        if kind == "start":
            first[depth] = column
        elif kind == "end":
            lines[depth] = lines[depth].ljust(first[depth]).ljust(column - 1, "-")
        previous = kind
    return "\n".join(lines)


def main() -> int:
    caps: list[Cap] = []
    for question in QUESTIONS:
        drawn = find_cap(question, Planner(caps))
        print(f"For {question.colors} colors at omega {question.omega}:\n{drawn}\n", flush=True)
        caps.append(Cap.parse(drawn))
    agreed = tuple(caps) == SEARCHED
    print("These are the stored caps." if agreed else "These differ from the stored caps.")
    return 0 if agreed else 1


if __name__ == "__main__":
    sys.exit(main())
