"""How much time, memory and how many cores a solve may take."""

import math
import os
import re
from dataclasses import dataclass

from adversary.values.errors import BadInput, excerpt
from adversary.values.numbers import whole

DEFAULT_TIME = "60s"
DEFAULT_MEMORY = "4G"
MAX_WORKERS = 1024

_SECONDS = {"ms": 0.001} | {
    name: seconds
    for seconds, names in (
        (1, "s sec secs second seconds"),
        (60, "m min mins minute minutes"),
        (3600, "h hr hrs hour hours"),
        (86400, "d day days"),
    )
    for name in names.split()
}
_NUMBER = r"(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?"
_CLOCK = re.compile(r"(?:(\d+)(?:-| days?, ))?(\d+):([0-5]\d):([0-5]\d(?:\.\d+)?)")  # As Slurm and timedelta write.
_BYTES = {"": 2**20} | {
    prefix + suffix: 2 ** (10 * power) for power, prefix in enumerate("kmgt", 1) for suffix in ("", "b", "ib")
}


@dataclass(frozen=True)
class Limits:
    seconds: float
    memory: int  # Bytes.
    workers: int = 1

    @classmethod
    def parse(cls, time_limit: float | str, memory_limit: int | str, workers: int = 1) -> "Limits":
        if whole("workers", workers) > MAX_WORKERS:
            raise BadInput(f"workers must be at most {MAX_WORKERS}, not {workers}")
        return cls(parse_seconds(time_limit), parse_bytes(memory_limit), workers)


def usable_cores() -> int:
    """A batch system allows fewer than the machine has."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def parse_seconds(value: object) -> float:
    """
    >>> parse_seconds("1h30m"), parse_seconds("8 hours"), parse_seconds("00:01:30"), parse_seconds(1.5)
    (5400.0, 28800.0, 90.0, 1.5)
    """
    text = str(value).strip().lower()
    if clock := _CLOCK.fullmatch(text):
        text = "{}d {}h {}m {}s".format(*clock.groups("0"))
    if re.fullmatch(r"\d+:\d\d", text):
        raise BadInput(f"{excerpt(value)} may be hours and minutes, or minutes and seconds; write 1h30m or 01:30:00")
    parts = re.findall(rf"({_NUMBER})\s*+([a-z]++)(?:[\s,]++(?:and )?)?|(.)", text[:200], re.DOTALL)
    if not any(stray or unit not in _SECONDS for _, unit, stray in parts):
        text = str(sum(float(number) * _SECONDS[unit] for number, unit, _ in parts))
    return _quantity(text, {"": 1}, f"{excerpt(value)} is not a time such as 90, 10m, 1h30m or 08:00:00")


def parse_bytes(value: object) -> int:
    """A bare number counts megabytes.

    >>> parse_bytes("2G") == parse_bytes(2048)
    True
    """
    return int(_quantity(value, _BYTES, f"{excerpt(value)} is not an amount of memory such as 500M or 4G"))


def _quantity(value: object, units: dict[str, int], fault: str) -> float:
    match = re.fullmatch(rf"({_NUMBER})\s*([a-z]*)", str(value).strip().lower()[:100])
    if match and match[2] in units and 0 < float(match[1]) * units[match[2]] < math.inf:
        return float(match[1]) * units[match[2]]
    raise BadInput(f"{fault}, above zero")
