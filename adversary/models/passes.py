"""Quick ways to make a witness plainer. A pass only proposes: a step is kept if it is simpler and still acceptable."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from fractions import Fraction
from math import floor

from adversary.values.instance import Instance
from adversary.values.interval import Interval
from adversary.verifier.replay import first_fit, integer_ranges

ONE_BY_ONE = 200  # Trying each interval in turn is quadratic, so larger instances go without.
GRIDS_TRIED = 24


def complexity(instance: Instance) -> tuple[int, int, Fraction, Fraction]:
    """The one definition of "simpler"."""
    return len(instance), instance.grid, instance.span, abs(instance.start)


def simplify(instance: Instance, acceptable: Callable[[Instance], bool]) -> Instance:
    """Repeats the passes until none helps."""
    settled = False
    while not settled:
        settled = True
        for proposals in PASSES:
            while simpler := _first_improvement(instance, proposals(instance), acceptable):
                instance, settled = simpler, False
    return instance


def _first_improvement(
    instance: Instance, proposals: Iterator[Instance], acceptable: Callable[[Instance], bool]
) -> Instance | None:
    now = complexity(instance)
    return next((new for new in proposals if new and complexity(new) < now and acceptable(new)), None)


def drop_what_the_top_does_not_need(instance: Instance) -> Iterator[Instance]:
    """From the top down, keeps just enough of each layer to meet all that is kept above it."""
    colors = first_fit(instance)
    starts, ends = integer_ranges(instance)
    layers: list[list[int]] = [[] for _ in range(max(colors))]
    for arrival in sorted(range(len(instance)), key=starts.__getitem__):
        layers[colors[arrival] - 1].append(arrival)
    kept = [min(layers.pop())]
    needy = {(ends[kept[0]], starts[kept[0]])}
    for layer in reversed(layers):
        layer_starts, chosen = [starts[arrival] for arrival in layer], list[int]()
        for end, start in sorted(needy):
            if not chosen or ends[chosen[-1]] < start:
                chosen.append(layer[bisect_left(layer_starts, end + 1) - 1])  # The rightmost that meets it.
        kept += chosen
        needy.update((ends[arrival], starts[arrival]) for arrival in chosen)
    yield Instance(instance[arrival] for arrival in sorted(kept))
    yield Instance(instance[arrival] for arrival in reversed(kept))


def drop_one_interval(instance: Instance) -> Iterator[Instance]:
    """Of equal intervals, only the last is tried."""
    last_copies = {interval: arrival for arrival, interval in enumerate(instance)}.values()
    for arrival in sorted(last_copies, reverse=True) if len(instance) <= ONE_BY_ONE else ():
        yield Instance(instance[:arrival] + instance[arrival + 1 :])


def coarsen_grid(instance: Instance) -> Iterator[Instance]:
    """Moves the fractional parts onto a coarser grid in the same order, perhaps merging two neighbors."""
    fractions = sorted({end % 1 for interval in instance.originals for end in (interval.left, interval.right)})
    count = len(fractions)
    for grid in range(count, min(instance.grid, count + GRIDS_TRIED)):
        yield _with_fractions(instance, {old: Fraction(rank, grid) for rank, old in enumerate(fractions)})
    for merged in range(1, count + 1) if 1 < count <= GRIDS_TRIED else ():
        moved = {old: Fraction(rank - (rank >= merged), count - 1) for rank, old in enumerate(fractions)}
        yield _with_fractions(instance, moved)


def _with_fractions(instance: Instance, moved: dict[Fraction, Fraction]) -> Instance:
    return _with_endpoints(instance, lambda end: floor(end) + moved[end % 1])


def rank_endpoints(instance: Instance) -> Iterator[Instance]:
    """For families that allow any length."""
    ends = sorted({end for interval in instance.originals for end in (interval.left, interval.right)})
    ranks = {end: Fraction(rank) for rank, end in enumerate(ends)}
    yield _with_endpoints(instance, ranks.__getitem__)


def _with_endpoints(instance: Instance, move: Callable[[Fraction], Fraction]) -> Instance:
    """Empty if some interval would vanish."""
    if any(i.length and move(i.left) == move(i.right) for i in instance.originals):
        return Instance()
    return instance.mapped(lambda i: Interval(move(i.left), move(i.right), *i.ends))


def move_to_origin(instance: Instance) -> Iterator[Instance]:
    yield instance.at_origin()


PASSES = [drop_what_the_top_does_not_need, drop_one_interval, move_to_origin, coarsen_grid, rank_endpoints]
