"""`compiled`: Numba with a cache that is neither stale nor required, and a compile that no time limit counts."""

import hashlib
import inspect
import os
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from types import ModuleType
from typing import Any, TypeVar, cast

import numba.extending
import numpy as np
from numba.core import event
from numpy.typing import NDArray
from platformdirs import user_cache_path

from adversary_solvers.process import clock

Kernel = TypeVar("Kernel", bound=Callable[..., Any])
Floats = NDArray[np.float64]
Ints = NDArray[np.int64]

ROOM = 2**22  # Bytes that the cache must have to spare, since Numba raises on a full disk.
_numba: Any = numba


def compiled(function: Kernel) -> Kernel:
    """Numba's cache misses a change in another file, so each state of a module's imports has a folder of its own."""
    folder, users = _folder(inspect.getmodule(function)), _numba.config.CACHE_DIR
    _numba.config.CACHE_DIR = folder
    try:
        options = {"nogil": True, "error_model": "numpy", "fastmath": {"contract", "reassoc", "nsz"}}
        return cast(Kernel, _numba.njit(function, cache=bool(folder), **options))
    finally:
        _numba.config.CACHE_DIR = users


@cache
def _folder(module: ModuleType) -> str:
    """Empty if there is nowhere to write."""
    digest = hashlib.sha256(b"".join(_sources(module, set()))).hexdigest()[:16]
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or user_cache_path("adversary"), digest)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with TemporaryFile(dir=folder) as probe:
            probe.write(bytes(ROOM))
    except OSError:
        return ""
    return str(folder)


def _sources(module: ModuleType, seen: set[ModuleType]) -> Iterator[bytes]:
    """Its text, the numbers that it has imported, and the same of each module of ours or with a kernel that it uses."""
    seen.add(module)
    yield Path(inspect.getfile(module)).read_bytes()
    for value in list(vars(module).values()):
        home = inspect.getmodule(value)
        if isinstance(value, int | float):
            yield repr(value).encode()
        elif home and home not in seen and (_numba.extending.is_jitted(value) or home.__name__.startswith("adversary")):
            yield from _sources(home, seen)


class _Compiling(event.Listener):
    """A kernel compiles those that it calls. Numba's lock lets one thread at a time in here."""

    depth = 0

    def on_start(self, _: Any) -> None:
        self.depth += 1
        if self.depth == 1:
            clock.pause()

    def on_end(self, _: Any) -> None:
        self.depth -= 1
        if self.depth == 0:
            clock.resume()


cast(Any, event).register("numba:compile", _Compiling())
