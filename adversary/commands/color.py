"""`color`: what an algorithm makes of given intervals."""

from adversary.algorithms.coloring import color
from adversary.commands.common import Output, Source


def main(file: Source, algorithm: str = "first-fit", sigma: str | None = None, b: str | None = None) -> Output:
    """Color intervals with first-fit, kierstead-trotter, short-intervals, optimal, all of these, or file.py:Name."""
    result = color(file.read(), algorithm, sigma=sigma, b=int(b) if b and b.isdecimal() and len(b) < 10 else b)
    return Output(result.document, result.lines)
