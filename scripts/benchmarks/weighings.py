"""Finding and checking weighings. The baseline only finds them, in floating point."""

from benchmarks.timing import Command, Figures, Settings, adversary, against_ours, side_by_side

STATEMENTS = {  # With the baseline's shapes, grid, hops, seconds and ratio.
    "--ratio 2 --grid 12": ("co", 12, 2, 600, 2),
    "--ratio 32/15 --family unit --grid 4": ("colr", 4, 2, 600, "32/15"),
    "--ratio 17/8 --family unit": None,
}
# The baseline has a Python of its own, since its LP solver clashes with OR-Tools.
RUN = ("-S", "-c", "import os, sys; os.execv(sys.argv[1], sys.argv[1:])")


def measure(settings: Settings) -> Figures:
    baseline = settings.weighings_baseline
    for options, arguments in STATEMENTS.items():
        commands = {"ours": adversary(f"prove {options} --method weighings --time-limit 10m", "the checker accepts")}
        if baseline and arguments:
            commands["baseline"] = Command((*RUN, *baseline.split(), *arguments), f": = {arguments[-1]} ")
        yield f"prove {options}", against_ours(side_by_side(commands, settings.runs))
