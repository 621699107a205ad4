"""The LP of a node: pack as many layers as the load allows. Its dual prices are the weights of a leaf.

Floats only guide the search. The checker decides, in integers.
"""

from typing import NamedTuple

import numpy as np

from adversary.proofs.pivots.nodes import Node, last_cell
from adversary_solvers.numeric.simplex import Floats, Ints, compiled, enter, slack_basis

IMPOSSIBLE = 1e15
REWARD = 4.0  # What the LP earns for a pivot's own layer, and forfeits without it.
TOLERANCE = 1e-9
MAX_STEPS = 5000
MAX_DENOMINATOR = 2000
LAYER_SIZE = 6  # More than fit in the five units that classes cover.


class Packing(NamedTuple):
    value: float
    weights: Floats  # By cell.
    amounts: Floats
    phases: Ints  # Of each layer; -1 marks a place that holds none.
    layers: Ints  # The classes of each, ended by -1.


class Scale(NamedTuple):
    """Room to weigh the layers of one node."""

    last: Ints
    below: Floats  # The total weight of the cells before each.
    onward: Floats
    following: Ints
    layer: Ints  # The lightest layer last found.


@compiled
def scale_for(node: Node) -> Scale:
    classes = len(node.ceiling)
    last = np.empty(classes, np.int64)
    for start in range(classes):
        last[start] = last_cell(start, node.unit)
    cells = 5 * node.unit + 2
    return Scale(last, np.zeros(cells), np.zeros(classes), np.empty(classes, np.int64), np.empty(LAYER_SIZE, np.int64))


@compiled
def load(scale: Scale, weights: Floats, extra: float) -> None:
    for cell in range(len(weights)):
        scale.below[cell + 1] = scale.below[cell] + weights[cell] + extra


@compiled
def lightest(node: Node, scale: Scale, phase: int, own: bool) -> float:
    """The weight of the lightest layer of the phase; with `own`, of one that holds the phase's pivot."""
    last, below, onward, following, layer = scale
    pivots, ceiling, unit = node.pivots, node.ceiling, node.unit
    inside = pivots[phase] // 3 * 3 + 1
    # From right to left, `best` is the lightest way to go on from cell `free`, before the next pivot ends.
    free, deadline, best, choice = len(last), len(last), 0.0, -1
    upcoming = _last_target_before(len(last), pivots, phase, own)
    for start in range(min(last[upcoming] + 2, len(last) - 1), -2, -1):
        # An open interval ends before the class to its left does, so the classes are taken by their ends.
        current = start if start < 0 or start % 3 == 2 else start + 1 - 2 * (start % 3)
        needed = last[current] + 1 if start >= 0 else 0
        while free > needed:
            free -= 1
            if free == upcoming:
                deadline, best, choice = min(deadline, last[free]), IMPOSSIBLE, -1
                for other in range(free, deadline + 1):
                    if onward[other] < best:
                        best, choice = onward[other], other
                upcoming = _last_target_before(free, pivots, phase, own)
            elif deadline < len(last) and onward[free] < best:
                best, choice = onward[free], free
        if start < 0:
            break
        allowed = ceiling[current] <= phase
        if own and current <= inside + unit - 2 and inside <= last[current]:
            allowed = ceiling[current] == phase and inside - 1 <= current <= inside
        onward[current] = below[needed] - below[current] + best if allowed else IMPOSSIBLE
        following[current] = choice
    for place in range(LAYER_SIZE):
        layer[place] = choice
        choice = following[choice] if choice >= 0 else -1
    return best


@compiled
def _last_target_before(cell: int, pivots: Ints, phase: int, own: bool) -> int:
    """A layer must meet the pivots so far. Its own pivot's inside is a target too, which only that pivot may meet."""
    inside = pivots[phase] // 3 * 3 + 1
    found = inside if own and inside < cell else -1
    for index in range(phase + 1):
        if found < pivots[index] < cell:
            found = pivots[index]
    return int(found)


@compiled
def capacity(node: Node, omega: int, cell: int) -> float:
    return float(omega - (node.pivots[0] <= cell <= last_cell(node.pivots[0], node.unit))) if omega else 1.0


@compiled
def bound(node: Node, scale: Scale, weights: Floats, omega: int) -> float:
    """How many layers, or layers per omega, these weights allow. If they are whole, only the quotient rounds."""
    load(scale, weights, 0.0)
    room, least = 0.0, IMPOSSIBLE
    for cell in range(len(weights)):
        room += weights[cell] * capacity(node, omega, cell)
    for phase in range(len(node.pivots)):
        least = min(least, lightest(node, scale, phase, False))
    for phase in range(len(node.pivots)):
        if omega and node.apart[phase]:
            room -= lightest(node, scale, phase, True) - least
    return room / least if least > 0 else IMPOSSIBLE


@compiled
def pack(node: Node, omega: int, enough: float) -> Packing:
    """Solves by column generation. It stops early, with useless weights, once the value is past `enough`."""
    unit, phases = node.unit, len(node.pivots)
    # Only the cells of [-1, 2] can be the fullest. Row `cells + phase` lets one layer count as that pivot's own.
    cells = 3 * unit + 1
    bounds = np.ones(cells + (phases if omega else 0))
    for row in range(cells):
        bounds[row] = capacity(node, omega, unit + row)
    forfeit = 0.0
    for phase in range(phases if omega else 0):
        forfeit += REWARD * node.apart[phase]
    basis, scale, weights = slack_basis(bounds), scale_for(node), np.zeros(5 * unit + 1)
    prices, ones = basis.prices, np.empty(len(bounds), np.int64)
    phase_at, layers = np.full(len(bounds), -1, np.int64), np.empty((len(bounds), LAYER_SIZE), np.int64)
    kinds, kind, value = 2 * phases if omega else phases, 0, 0.0
    for _ in range(MAX_STEPS):
        cheapest, value = 0, -forfeit
        for row in range(len(bounds)):
            value += prices[row] * bounds[row]
            if prices[row] < prices[cheapest]:
                cheapest = row
        if value > enough:
            break
        if prices[cheapest] < -1e-9:
            ones[0] = cheapest
            phase_at[enter(basis, ones, 1, 0.0)] = -1
            continue
        for row in range(cells):
            weights[unit + row] = prices[row]
        load(scale, weights, 1e-12)  # With this trace, the lightest layer holds nothing needless.
        phase, own = -1, False
        for _ in range(kinds):
            kind = (kind + 1) % kinds
            own = kind >= phases
            if not own or node.apart[kind - phases]:
                worth = 1.0 + REWARD - prices[cells + kind - phases] if own else 1.0
                if lightest(node, scale, kind % phases, own) < worth - 1e-8:
                    phase = kind % phases
                    break
        if phase < 0:
            break
        count = 0
        for start in scale.layer:
            for cell in range(max(start, unit), min(scale.last[start], 4 * unit) + 1 if start >= 0 else 0):
                ones[count] = cell - unit
                count += 1
        if own:
            ones[count] = cells + phase
        place = enter(basis, ones, count + own, 1.0 + REWARD * own)
        phase_at[place] = phase
        for index in range(LAYER_SIZE):
            layers[place, index] = scale.layer[index]
    return Packing(value, weights, basis.amounts, phase_at, layers)


@compiled
def whole_weights(node: Node, weights: Floats, omega: int, target: float) -> tuple[Floats, float]:
    """The smallest whole multiples that keep the bound within the target, and that bound. Small numbers compress."""
    scale, rounded = scale_for(node), np.zeros(len(weights))
    for step in range(1, MAX_DENOMINATOR + 2):
        multiple, error = step if step <= MAX_DENOMINATOR else 10**7, 0.0
        for cell in range(len(weights)):
            rounded[cell] = np.floor(max(weights[cell], 0.0) * multiple + 0.5)
            error = max(error, abs(rounded[cell] - weights[cell] * multiple))
        if (step <= 24 or step % 100 == 0 or error < 1e-4) and bound(node, scale, rounded, omega) <= target:
            break
    return rounded, bound(node, scale, rounded, omega)
