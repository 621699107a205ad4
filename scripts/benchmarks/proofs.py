"""Finding and checking a pivot tree for real endpoints."""

from benchmarks.timing import Command, Figures, Settings, adversary, against_ours, side_by_side

STATEMENTS = {"--ratio 9/4": ("9/4", 0), "--omega 6 --at-most 12": (2, 0, 6)}  # With the baseline's arguments.


def measure(settings: Settings) -> Figures:
    for options, arguments in STATEMENTS.items():
        commands = {"ours": adversary(f"prove {options} --method pivots --time-limit 10m", "the checker accepts")}
        if settings.proof_baseline:
            commands["baseline"] = Command((settings.proof_baseline, *arguments), "check passed")
        side_by_side(commands, runs=1)  # Both compile on their first run.
        yield f"prove {options}", against_ours(side_by_side(commands, settings.runs))
