"""Drives the annealer: rounds in several styles, of which those that do best on this graph get the most time."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle
from typing import NamedTuple

from adversary.lower.orders.orders import Neighbors, Orders, greedy_coloring
from adversary.values.steps import Steps, Working

WORK_PER_EFFORT = 250_000_000
STAGES = 16  # The temperatures of one round.
SLICE = 0.1
SMALL = 30


class Style(NamedTuple):
    degree_power: int  # A vertex weighs its degree to this power.
    color_power: int
    bonus: float  # This and both temperatures are for 30 colors, and grow with the colors.
    hot: float
    cold: float
    is_focused: bool = False  # On the vertex that was highest after the round before.


STYLES = (
    Style(0, 1, 16, 6.5, 2),
    Style(0, 1, 4, 3, 1),
    # The plain sum puts a long interval first, to lift all that it contains by one. A deep wall needs it last.
    Style(1, 2, 0, 1, 0.08),
    Style(0, 2, 4, 5, 1),
    # The top needs nearly all its neighbors to differ, if its degree is the limit. A sum over all lifts the wrong ones.
    Style(0, 2, 2, 2.5, 0.3, is_focused=True),
)


def anneal(neighbors: Neighbors, orders: Orders, seeds: range) -> Steps:
    """Each seed has a thread. They stop together after each slice, so that their speeds change no result."""
    yield Working(0.3 if len(neighbors) <= SMALL else 0.02)  # Numba takes longer to load than a small graph to settle.
    runs = [_slices(neighbors, orders.ceiling, seed) for seed in seeds]
    with ThreadPoolExecutor(len(runs)) as pool:
        while True:
            for order in filter(None, list(pool.map(next, runs))):
                yield from orders.if_better(order, "annealing")
            yield Working(SLICE)


def _slices(neighbors: Neighbors, ceiling: int, seed: int) -> Iterator[list[int]]:
    """After each slice of work, an order that beats this seed's earlier ones, or an empty one."""
    from adversary_solvers.numeric.annealing import Annealer

    annealer = Annealer(neighbors, ceiling, seed)
    start = greedy_coloring(neighbors, sorted(range(len(neighbors)), key=lambda vertex: len(neighbors[vertex])))
    lengths = dict.fromkeys(STYLES, max(1e6, 300.0 * int(annealer.degrees.sum())) / STAGES)
    peaks = dict.fromkeys(STYLES, 0)
    best, found, due, top = 0, list[int](), int(SLICE * WORK_PER_EFFORT), 0
    for style in cycle(STYLES):
        annealer.start_from(start)
        scale, peak = max(best, annealer.colors), 0
        score = annealer.score(style.degree_power, style.color_power, style.bonus * scale / 30, scale / 2)
        score = annealer.focused(score, top) if style.is_focused else score
        for stage in range(STAGES):
            temperature = scale / 30 * style.hot * (style.cold / style.hot) ** (stage / (STAGES - 1))
            left = int(lengths[style])
            while left > 0:
                peak = max(peak, annealer.colors)
                if peak > best:
                    best, found = peak, annealer.order()
                if due <= 0 or best >= ceiling:
                    yield found
                    found, due = [], int(SLICE * WORK_PER_EFFORT)
                    continue
                done = annealer.walk(score, temperature, min(left, due), peak)
                left, due = left - done, due - done
        peaks[style], top = max(peak, annealer.colors), int(annealer.coloring.argmax())
        if annealer.colors > best:
            best, found = annealer.colors, annealer.order()
        lengths[style] *= 1.6 if peaks[style] == max(peaks.values()) else 1.15
