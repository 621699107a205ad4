"""Whether, and how fast, `falsify` finds a counterexample to each failing claim from nothing."""

import json
import resource
from pathlib import Path

from adversary.commands.falsify import Counterexample, falsify
from benchmarks.timing import Figures, Settings

STORED = Path(__file__).parents[2] / "tests" / "claims" / "counterexamples.json"


def least_omegas() -> dict[str, int]:
    """Of a stored counterexample, only the claim and omega are used."""
    omegas: dict[str, int] = {}
    for entry in json.loads(STORED.read_text(encoding="utf-8")):
        for slug in [entry["claim"]] if isinstance(entry["claim"], str) else entry["claim"]:
            omegas[slug] = min(entry["omega"], omegas.get(slug, entry["omega"]))
    return omegas


def _cpu_seconds() -> float:
    usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    return sum(usage.ru_utime + usage.ru_stime for usage in usages)


def measure(_: Settings) -> Figures:
    for slug, omega in least_omegas().items():
        start = _cpu_seconds()
        result = falsify(slug, omega, time_limit=60)
        figure = f"{result.verdict} in {_cpu_seconds() - start:.1f} CPU s"
        if isinstance(result, Counterexample):
            figure += f", {len(result.witness)} intervals" + ", its own rows" * bool(result.rows)
        yield f"falsify {slug} at omega {omega}", figure
