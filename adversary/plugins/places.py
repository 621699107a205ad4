"""Whose a file is."""

import sys
import sysconfig
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
_LIBRARIES = (
    f"{_PACKAGE}/",
    f"{sysconfig.get_path('stdlib')}/",
    *(f"{prefix}/{folder}" for prefix in (sys.prefix, sys.base_prefix) for folder in ("lib/", "share/")),
    *("<frozen ", "/dev/", "/etc/", "/proc/", "/sys/", "/usr/lib/", "/usr/share/"),
)


def is_users(file: str) -> bool:
    """False for our own files, and for those of Python, of an installed package and of the system."""
    folders = {"site-packages", "dist-packages", "adversary_solvers", "__pycache__"}
    return not file.startswith(_LIBRARIES) and folders.isdisjoint(file.split("/"))
