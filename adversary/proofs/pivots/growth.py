"""Grows a pivot tree in the child process. The worst leaf goes first, so the bound falls as early as it can."""

import heapq
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from adversary.proofs.pivots.branching import choose_branch
from adversary.proofs.pivots.nodes import Node, children, root
from adversary.proofs.pivots.tree import ABOVE_ROOTS, Leaf, Tree, target_of
from adversary.proofs.pivots.weights import IMPOSSIBLE, TOLERANCE, pack, whole_weights
from adversary.verifier.checkers.pivots import MAX_PIVOTS, MAX_POINTS

TELL_SECONDS = 0.1
BATCH_PER_WORKER = 8

Weighed = list[tuple[Node, Leaf]]


class Grower:
    def __init__(self, tree: Tree, tell: Callable[[str], None]) -> None:
        self.tree, self.statement, self.tell = tree, tree.goal, tell
        self.omega, self.target = tree.goal.omega or 0, target_of(tree.goal)
        self.open: list[tuple[float, int, Node]] = []
        self.told_at = 0.0

    def start_from(self, tree: Sequence[str]) -> None:
        """Plants the roots, and takes over the branches of a checked tree, if there is one."""
        waiting = self._record(ABOVE_ROOTS, "", self._weighed(self._roots()))[::-1]
        branched = set()
        for line in tree:
            number, node = waiting.pop()
            if line.startswith("branch"):
                branched.add(number)
                waiting += reversed(self._record(number, line, self._weighed(self._children(node, line))))
        self.open = sorted(entry for entry in self.open if entry[1] not in branched)

    def grow(self, workers: int) -> Iterator[None]:
        """Yields after each round of splits. It ends with open leaves only at a node that no pivot would settle."""
        # The compiled code releases the interpreter's lock, so threads do run side by side.
        with ThreadPoolExecutor(workers) as pool:
            spread, most = (pool.map, workers * BATCH_PER_WORKER) if workers > 1 else (map, 1)
            while self.open:
                batch = [heapq.heappop(self.open) for _ in range(min(most, len(self.open)))]
                for (_, number, _), split in zip(batch, spread(self._split, [e[2] for e in batch]), strict=True):
                    if split is None:
                        return
                    self._record(number, *split)
                yield

    def _roots(self) -> list[Node]:
        grid = self.statement.grid
        return [root(1 if grid == "real" else grid, grid != "real", top_open) for top_open in (False, True)]

    def _children(self, node: Node, line: str) -> list[Node]:
        until, _, region = line.removeprefix("branch").partition(":")
        return children(node, np.array(sorted(set(map(int, region.split())))), int(until), self.omega)

    def _split(self, node: Node) -> tuple[str, Weighed] | None:
        if len(node.pivots) + 1 >= MAX_PIVOTS or (self.statement.grid == "real" and node.unit >= 3 * MAX_POINTS):
            return None
        if (choice := choose_branch(node, self.omega, self.target)) is None:
            return None
        region, until = choice
        line = f"branch {until}: {' '.join(map(str, region))}"
        return line, self._weighed(children(node, region, until, self.omega))

    def _weighed(self, nodes: list[Node]) -> Weighed:
        weighed = []
        for node in nodes:
            packing = pack(node, self.omega, IMPOSSIBLE)
            aim = self.target if packing.value <= self.target + TOLERANCE else packing.value + TOLERANCE
            weights, bound = whole_weights(node, packing.weights, self.omega, aim)
            entries = (f" {cell}:{weight:.0f}" for cell, weight in enumerate(weights.tolist()) if weight)
            weighed.append((node, Leaf("leaf" + "".join(entries), bound)))
        return weighed

    def _record(self, parent: int, line: str, weighed: Weighed) -> list[tuple[int, Node]]:
        numbered = []
        numbers = self.tree.split(parent, line, [leaf for _, leaf in weighed])
        for number, (node, leaf) in zip(numbers, weighed, strict=True):
            if leaf.bound > self.target:
                heapq.heappush(self.open, (-leaf.bound, number, node))
            numbered.append((number, node))
        if time.monotonic() > self.told_at + TELL_SECONDS:
            worst = f", the worst at {-self.open[0][0]:.4f}" if self.open else ""
            self.tell(f"{self.tree.size} nodes, {len(self.open)} open{worst}")
            self.told_at = time.monotonic()
        return numbered
