"""`compiled`: Numba with a cache that is neither stale nor required, and a compile that no time limit counts."""

import hashlib
import pickle
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any, TypeVar, cast

import numpy as np
from numba import njit
from numba.core import caching, event
from numba.extending import is_jitted

from adversary_solvers.process import clock

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

_jit: Any = njit(nogil=True, error_model="numpy", fastmath={"contract", "reassoc", "nsz"})


def compiled(function: Kernel) -> Kernel:
    kernel = _jit(function)
    kernel._cache = _Cache(function)
    return cast(Kernel, kernel)


class _Cache(caching.NullCache):
    """Numba's own cache looks at the kernel's file alone. This one names its files for all that goes into them."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function = function

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        with suppress(Exception):  # With no folder to write in, or a damaged file, we compile.
            return self._on_disk().load_overload(sig, target_context)

    def save_overload(self, sig: Any, cres: Any) -> None:
        with suppress(Exception):
            self._on_disk().save_overload(sig, cres)

    def _on_disk(self) -> Any:
        numba: Any = caching
        cache = numba.FunctionCache(self._function)
        digest = hashlib.sha256(b"".join([Path(__file__).read_bytes(), *_ingredients(self._function, set())]))
        name = f"{cache._impl.filename_base}.{digest.hexdigest()[:16]}"
        cache._cache_file = numba.IndexDataCacheFile(cache.cache_path, name, source_stamp=None)
        return cache


def _ingredients(function: Any, seen: set[Any]) -> Iterator[bytes]:
    """The code of a kernel and of those that it calls, and the constants that they read."""
    seen.add(function)
    codes = list(_codes(function.__code__))
    constants = [[value for value in code.co_consts if not isinstance(value, CodeType)] for code in codes]
    yield repr([[(code.co_code, code.co_names) for code in codes], constants, function.__defaults__]).encode()
    names = [name for code in codes for name in code.co_names]
    values = [function.__globals__.get(name) for name in names]
    values += [vars(module).get(name) for module in values if isinstance(module, ModuleType) for name in names]
    for value in values:
        if cast(Any, is_jitted)(value) and value.py_func not in seen:
            yield from _ingredients(value.py_func, seen)
        elif isinstance(value, int | float | str | tuple | np.ndarray | np.generic):
            yield pickle.dumps(value)
        elif isinstance(value, type):
            yield repr((value, getattr(value, "_fields", ()))).encode()


def _codes(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _codes(constant)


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
