"""The engines by name. Each is the function `solve` in the module of that name, loaded on first use."""

from importlib import import_module
from math import inf

from adversary_solvers.engines.formula import Formula
from adversary_solvers.engines.outcome import Outcome

ENGINES = {"cpsat": "CP-SAT", "cadical": "CaDiCaL"}


def solve(formula: Formula, engine: str, effort: float = inf, seed: int = 0, workers: int = 1) -> Outcome:
    """No engine can be trusted to stop on time: call this in a child process."""
    outcome: Outcome = import_module(f"adversary_solvers.engines.{engine}").solve(
        formula, effort, seed % 2**30, workers
    )
    return outcome
