"""Maximizing under a constraint, beside the plain wall with the same constraint. Both must print the same optimum."""

from statistics import geometric_mean

from benchmarks.search import PLAIN
from benchmarks.timing import Command, Figures, Settings, adversary, against_ours, side_by_side

OMEGAS = (12, 14, 16, 40, 200)
# Omega, grid, constraint and optimum.
QUESTIONS = [(omega, 1, "max-open=3", 3 * omega // 2 + 1) for omega in OMEGAS]
QUESTIONS += [(omega, 2, "closed-first", 7 * omega // 4) for omega in OMEGAS]
PLAIN_UP_TO = 16


def measure(settings: Settings) -> Figures:
    ratios = []
    for omega, grid, constraint, colors in QUESTIONS:
        options, found = f"--omega {omega} --grid {grid} --constraint {constraint}", f"found: {colors} colors"
        commands = {"ours": adversary(f"search {options} --time-limit 10m", found)}
        if omega <= PLAIN_UP_TO:
            commands["plain"] = Command((PLAIN, omega, "most", grid, constraint), found)
        costs = side_by_side(commands, settings.runs)
        ratios += [costs["plain"].cpu / costs["ours"].cpu] if "plain" in costs else []
        yield options, against_ours(costs)
    yield "geometric mean against plain", f"{geometric_mean(ratios):.1f}x"
