"""The optimal colorings of an instance. Each gives every arrival a row from 1 to omega."""

from collections.abc import Iterable, Iterator
from math import factorial, prod

from adversary.claims.run import Run
from adversary.values.errors import BadInput, excerpt

Rows = tuple[int, ...]


def checked_rows(run: Run, given: object) -> Rows:
    """A user's rows, if they are an optimal coloring."""
    if isinstance(given, str) or not isinstance(given, Iterable):
        raise BadInput(f"rows must be all, or a row for each interval such as 1,2,1, not {excerpt(given)}")
    rows = tuple(given)
    if len(rows) != len(run.instance):
        raise BadInput(f"there are {len(run.instance)} intervals, but {len(rows)} rows are given")
    latest: dict[int, int] = {}
    for arrival in run.left_to_right:
        row = rows[arrival]
        if type(row) is not int or not 1 <= row <= run.omega:
            raise BadInput(f"rows go from 1 to omega = {run.omega}, but {run.describe(arrival)} has {excerpt(row)}")
        if row in latest and run.ends[latest[row]] >= run.starts[arrival]:
            raise BadInput(f"{run.describe(latest[row])} and {run.describe(arrival)} meet, but share row {row}")
        latest[row] = arrival
    return rows


def count_colorings(run: Run) -> int:
    """How many colorings `every_coloring` yields."""
    return prod(run.omega - len(met) for _, met in _sweep(run)) // factorial(run.omega)


def every_coloring(run: Run) -> Iterator[Rows]:
    """Each optimal coloring once, up to the names of its rows. The first is the verifier's `optimal_rows`.

    >>> list(every_coloring(Run(["[0,1]", "[0,1]", "[2,3]"])))
    [(1, 2, 1), (1, 2, 2)]
    """
    sweep = _sweep(run)
    rows = [0] * len(sweep)
    # Each entry says: this many intervals have a row, the last of them has `row`, and `used` rows are in use.
    pending = [(1, 1, 1)]
    while pending:
        placed, row, used = pending.pop()
        rows[sweep[placed - 1][0]] = row
        if placed == len(sweep):
            yield tuple(rows)
            continue
        taken = {rows[j] for j in sweep[placed][1]}
        # Unused rows are all alike, so only the first of them is tried.
        choices = range(min(used + 1, run.omega), 0, -1)
        pending += [(placed + 1, choice, max(used, choice)) for choice in choices if choice not in taken]


def _sweep(run: Run) -> list[tuple[int, list[int]]]:
    """The arrivals from left to right, each with its neighbors so far. Those all meet one another."""
    sweep: list[tuple[int, list[int]]] = []
    present: list[int] = []
    for arrival in run.left_to_right:
        met = [j for j in present if run.ends[j] >= run.starts[arrival]]
        sweep.append((arrival, met))
        present = [*met, arrival]
    return sweep
