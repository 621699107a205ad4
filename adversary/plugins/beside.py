"""Lets a plug-in import the modules that lie beside it.

They go into a package of the plug-in's own, and nothing goes on `sys.path`. So two folders may each have a helper.py,
none can stand in for a module of ours, and a warm process reads them anew each time that it loads the plug-in.
"""

import builtins
import sys
from collections.abc import Sequence
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pathlib import Path
from types import ModuleType
from typing import Any

from adversary.plugins.blame import is_users

PREFIX = "adversary_plugin_"


def new_package(name: str, folder: str) -> ModuleType:
    """An empty module for a plug-in to run in. It replaces the one of that name, with all that it has imported."""
    name = PREFIX + name
    for stale in [each for each in list(sys.modules) if each.startswith(f"{name}.")]:
        del sys.modules[stale]
    sys.path_importer_cache.pop(folder, None)
    if _Finder not in sys.meta_path:
        sys.meta_path.insert(0, _Finder)

    @cache
    def is_beside(module: str) -> bool:
        found = PathFinder.find_spec(module, [folder])
        if found is None or module in sys.stdlib_module_names:
            return False
        other = find_spec(module)
        return other is None or bool(found.origin and (other.origin is None or is_users(other.origin)))

    def import_(module: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0) -> Any:
        first = module.partition(".")[0]
        if level or not is_beside(first):
            return __import__(module, globals, locals, fromlist, level)
        imported = __import__(f"{name}.{module}", globals, locals, fromlist)
        return imported if fromlist else sys.modules[f"{name}.{first}"]

    package = sys.modules[name] = ModuleType(name)
    vars(package).update(__path__=[folder], __package__=name, __builtins__=vars(builtins) | {"__import__": import_})
    return package


class _Finder:
    @staticmethod
    def find_spec(name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        found = PathFinder.find_spec(name, path) if name.startswith(PREFIX) else None
        if found and isinstance(found.loader, SourceFileLoader):
            found.loader = _Loader(name, found.loader.path)
        return found


class _Loader(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        """Compiles the source, since cached bytecode misses an edit of the same size within the same second."""
        vars(module)["__builtins__"] = vars(sys.modules[self.name.partition(".")[0]])["__builtins__"]
        exec(self.source_to_code(Path(self.path).read_bytes(), self.path), vars(module))
