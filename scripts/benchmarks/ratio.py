"""Closing a bracket from nothing, with two workers against one. These are elapsed times."""

from benchmarks.timing import Figures, Settings, adversary, side_by_side

QUESTIONS = ["--family closed --grid 2", "--family unit --grid 2", "--family closed --grid 4"]


def measure(settings: Settings) -> Figures:
    for options in QUESTIONS:
        words = f"ratio {options} --challenge --time-limit 10m --workers"
        commands = {workers: adversary(f"{words} {workers}", "ratio: exactly") for workers in "12"}
        side_by_side({"1": commands["1"]}, runs=1)  # The first run compiles.
        one, two = (cost.elapsed for cost in side_by_side(commands, settings.runs).values())
        yield f"ratio {options}", f"one worker {one:.2f} s; two {two:.2f} s = {one / two:.1f}x"
