"""The ratio that the wall simplex reaches in a fixed CPU time, on one thread.

WALL_BASELINE may name a folder with another wall simplex: the program ws, and its scripts geom.py and refine.py.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from statistics import median

from adversary.lower.simplex.finding import walls
from adversary.proofs.aim import Aim
from adversary.values.family import family_named
from adversary.values.limits import Limits
from adversary.values.scope import Scope
from adversary.verifier.report import verify_instance
from benchmarks.timing import Figures, Settings

SECONDS = 10
SIGMAS = {"101/100": (1, 1, 10, 8), "3": (1, 2, 8, 10)}  # With the baseline's q, p, cells in a cluster, and clusters.


def measure(settings: Settings) -> Figures:
    _ours("2", 0, 0)  # Compiles.
    for sigma, ruler in SIGMAS.items():
        seeds = range(1, settings.runs + 1)
        figure = f"ours {median(_ours(sigma, seed, SECONDS) for seed in seeds):.3f}, rounded and verified"
        if folder := os.environ.get("WALL_BASELINE"):
            figure += f"; baseline {median(_baseline(Path(folder), ruler, seed) for seed in seeds):.3f}, fractional"
        yield f"wall in {SECONDS} s, sigma {sigma}", figure


def _ours(sigma: str, seed: int, seconds: float) -> float:
    end, best = time.process_time() + seconds, 0.0

    def stop_in_time(doing: str = "") -> None:
        if time.process_time() > end:
            raise TimeoutError

    aim = Aim(Scope(family_named("bounded", sigma), "real"), Limits(seconds, 2**32), seed=seed, tell=stop_in_time)
    with suppress(TimeoutError):
        for wall in walls(aim):
            report = verify_instance(wall)
            stop_in_time()
            best = report.colors / report.omega
    return best


def _baseline(folder: Path, ruler: tuple[int, int, int, int], seed: int) -> float:
    """A fifth of the time on its first ruler, and four rounds of splitting. Its scripts' own time is free."""
    q, p, cells, clusters = ruler
    with tempfile.TemporaryDirectory() as scratch:

        def run(*words: object) -> str:
            return subprocess.run(list(map(str, words)), cwd=scratch, check=True, capture_output=True, text=True).stdout

        shutil.copy(folder / "ws", scratch)
        Path(scratch, "o").mkdir()
        Path(scratch, "g").write_text(run(sys.executable, folder / "geom.py", f"cl:{q}:{p}:{cells}:{clusters}"))
        said = run("./ws", "g", SECONDS / 5, seed, 0.01, "wall")
        said += run(
            sys.executable, folder / "refine.py", q, p, "x", SECONDS / 5, 4, 200, 0.003, "wall", cells, clusters
        )
    return max(map(float, re.findall(r"best ([\d.]+)", said)))
