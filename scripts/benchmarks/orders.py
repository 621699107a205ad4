"""`worst-order` beside a plain annealer, which moves one vertex and recolors everything. Numba compiles both."""

import time
from math import log
from random import Random
from statistics import median

import networkx as nx
import numpy as np
from numba import njit

from adversary import construct, to_networkx, worst_order
from adversary.lower.orders.record import greedy_coloring
from adversary_solvers.numeric.annealing import Annealer
from benchmarks.timing import Figures, Settings

SECONDS = 5


def graphs() -> dict[str, nx.Graph]:
    return {
        **{f"random, 80 vertices, density {p}": nx.gnp_random_graph(80, p, 1) for p in (0.2, 0.5, 0.8)},
        "geometric, 80 vertices": nx.random_geometric_graph(80, 0.5, seed=1),
        "bipartite, 80 vertices": nx.bipartite.random_graph(40, 40, 0.7, 1),
        "random, 250 vertices, density 0.5": nx.gnp_random_graph(250, 0.5, 1),
        "wall of 18 colors, 550 intervals": to_networkx(construct(6, "any")),
    }


def measure(settings: Settings) -> Figures:
    for name, graph in graphs().items():
        place = {vertex: n for n, vertex in enumerate(Random(0).sample(list(graph), len(graph)))}
        neighbors = [[place[other] for other in graph[vertex]] for vertex in place]
        shuffled = nx.empty_graph(len(place))
        shuffled.add_edges_from((place[a], place[b]) for a, b in graph.edges)
        rate = _our_moves_per_second(neighbors)
        ours = median(worst_order(shuffled, seed=seed, time_limit=SECONDS).colors for seed in range(settings.runs))
        plain, plain_rate = map(median, zip(*(_plain(neighbors, seed) for seed in range(settings.runs)), strict=True))
        yield name, f"ours {ours:g} colors, {rate:,.0f} moves/s; plain {plain:g} colors, {plain_rate:,.0f} moves/s"


def _our_moves_per_second(neighbors: list[list[int]]) -> float:
    annealer = Annealer(neighbors, len(neighbors), seed=0)
    annealer.start_from(greedy_coloring(neighbors, range(len(neighbors))))
    score = annealer.score(0, 1, 4, 1)
    annealer.walk(score, 2.0, 0, 0)  # It compiles.
    start = time.process_time()
    annealer.walk(score, 2.0, 10**8, len(neighbors))
    return annealer.moves / (time.process_time() - start)


def _plain(neighbors: list[list[int]], seed: int) -> tuple[int, float]:
    """The most colors in `SECONDS`, and the moves per second."""
    starts, flat = np.cumsum([0, *map(len, neighbors)]), np.array([other for near in neighbors for other in near])
    order, best, moves = np.arange(len(neighbors)), 0, 0
    _walk(starts, flat, order, 0, seed)
    start, deadline = time.process_time(), time.monotonic() + SECONDS
    while time.monotonic() < deadline:
        best, moves = max(best, _walk(starts, flat, order, 2000, seed + moves)), moves + 2000
    return best, moves / (time.process_time() - start)


@njit
def _walk(starts, flat, order, moves, seed):
    """The score is the sum of the colors plus four times the highest. The temperature is 2."""
    np.random.seed(seed)
    size, score, best = len(order), 0, 0
    for move in range(moves):
        moved, old, new = order.copy(), np.random.randint(size), np.random.randint(size)
        for at in range(old, new if move else old, 1 if new > old else -1):
            beside = at + (1 if new > old else -1)
            moved[at], moved[beside] = moved[beside], moved[at]
        colors, blocked = np.zeros(size, np.int64), np.full(size + 2, -1)
        for vertex in moved:
            for at in range(starts[vertex], starts[vertex + 1]):
                blocked[colors[flat[at]]] = vertex
            colors[vertex] = 1
            while blocked[colors[vertex]] == vertex:
                colors[vertex] += 1
        best = max(best, colors.max())
        if colors.sum() + 4 * colors.max() >= score + 2 * log(1 - np.random.random()):
            order[:], score = moved, colors.sum() + 4 * colors.max()
    return best
