"""Parts that are looked up by name, where they exist."""

from importlib import import_module
from typing import Any


def best_wall(scope: Any) -> Any:
    return _call("constructions.library", "best_wall", scope)


def _call(module: str, name: str, argument: Any) -> Any:
    try:
        return getattr(import_module(f"adversary.{module}"), name)(argument)
    except ModuleNotFoundError:
        return None
