"""The foci, optimal colorings and tie-breaks that a question ranges over, and the limits on how many."""

from collections.abc import Iterator, Sequence

from adversary.claims.focus import DEFAULT_READING, Focus, Reading
from adversary.claims.rows import Rows, checked_rows, count_colorings, every_coloring
from adversary.claims.run import Run
from adversary.values.errors import BadInput, unknown
from adversary.verifier.replay import optimal_rows

TIES = ("earliest", "all")
MAX_CHOICES = 50_000  # Foci times colorings.
MAX_WORK = 2_000_000  # Choices times omega squared: some claims compare every neighbor with every row.
MAX_SIZE_FOR_ALL_ROWS = 200

FocusOption = int | str | None  # An arrival, "top", or None for every interval.
RowsOption = Sequence[int] | str | None  # A row for each arrival, "all", or None for the verifier's sweep.


def foci(
    run: Run,
    *,
    focus: FocusOption = None,
    rows: RowsOption = None,
    ties: str = TIES[0],
    reading: Reading = DEFAULT_READING,
) -> Iterator[Focus]:
    """One `Focus` for each choice, lazily. The first is the top, or `focus`, with the earliest pivots."""
    if ties not in TIES:
        raise unknown("way to break ties", ties, TIES)
    if focus is None:
        arrivals = [run.top, *(arrival for arrival in range(len(run.instance)) if arrival != run.top)]
    else:
        arrivals = [run.arrival_named(focus)]
    if isinstance(rows, str) and rows == "all":
        _require_few(run, len(arrivals), _count_if_small(run))
        colorings = every_coloring(run)
    else:
        _require_few(run, len(arrivals), 1)
        colorings = iter([_one_coloring(run, rows)])
    chosen = (Focus(run, coloring, arrival, reading) for coloring in colorings for arrival in arrivals)
    return (tie for each in chosen for tie in each.every_tie()) if ties == "all" else chosen


def one_focus(run: Run, focus: FocusOption = None, rows: RowsOption = None) -> Focus:
    """The top, or `focus`, under one coloring. No limit applies: its case and pivots take little time.

    >>> one_focus(Run(["[-1,0]", "(0,1)", "[1,2]"] * 2 + ["[0,1]"])).case
    '1'
    """
    return Focus(run, _one_coloring(run, rows), run.top if focus is None else run.arrival_named(focus))


def _one_coloring(run: Run, rows: RowsOption) -> Rows:
    return tuple(optimal_rows(run.instance)) if rows is None else checked_rows(run, rows)


def _count_if_small(run: Run) -> int:
    if len(run.instance) > MAX_SIZE_FOR_ALL_ROWS:
        raise BadInput(f"trying all rows is limited to {MAX_SIZE_FOR_ALL_ROWS} intervals, not {len(run.instance):,}")
    return count_colorings(run)


def _require_few(run: Run, arrivals: int, colorings: int) -> None:
    limit = min(MAX_CHOICES, MAX_WORK // run.omega**2)
    if arrivals * colorings > limit:
        count = f"{colorings:,}" if colorings <= 10**12 else "over 10^12"
        advice = "choose one focus" if colorings <= limit else "choose one coloring" if limit else "shrink the instance"
        raise BadInput(
            f"at omega {run.omega} the limit on foci times optimal colorings is {limit:,}, "
            f"and this asks for {arrivals:,} times {count}; {advice}"
        )
