"""One hard search on two workers, against one, in elapsed time."""

from benchmarks.timing import Figures, Settings, adversary, side_by_side

SEARCHES = {
    "--omega 14 --colors 29 --grid 12 --challenge": "refuted",
    "--omega 20 --colors 48 --family bounded --sigma 101/100 --grid real --challenge": "found",
    "--omega 40 --grid 3 --constraint max-open=3": "optimal",
}


def measure(settings: Settings) -> Figures:
    for options, expected in SEARCHES.items():
        commands = {n: adversary(f"search {options} --workers {n} --time-limit 10m", expected) for n in "12"}
        one, two = (cost.elapsed for cost in side_by_side(commands, settings.runs).values())
        yield options, f"one {one:.1f} s, two {two:.1f} s = {one / two:.1f}x"
