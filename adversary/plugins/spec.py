"""The one loader: from what a user names or passes to something that can travel, and be loaded within the limits."""

import hashlib
import inspect
import pickle
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import import_module
from typing import Any, cast

from adversary.plugins.blame import blamed
from adversary.plugins.files import PluginFile
from adversary.values.errors import BadInput, PluginError
from adversary.values.numbers import exact


@dataclass(frozen=True)
class Spec:
    """A constraint, an algorithm or a claim. One of `file`, `module`, `pickled` and `built_in` says where it is."""

    name: str  # As the user gave it.
    attribute: str = ""
    arguments: str = ""
    file: PluginFile | None = None
    module: str = ""
    pickled: bytes = field(default=b"", repr=False)
    built_in: str = ""  # As module:Name.

    @classmethod
    def of_file(cls, text: str) -> "Spec | None":
        """Reads the file of `file.py:Name`, `file.py:Name=ARGS` or `file.py:Name(ARGS)`. None for any other text."""
        if match := re.fullmatch(r"(.+?\.py):(\w+)(?:=(.*)|\((.*)\))?", text):
            return cls(text, match[2], match[3] or match[4] or "", file=PluginFile.read(match[1]))
        if text.endswith(".py"):
            raise BadInput(f"say which class or name in {text} is meant, as in {text}:Name")
        return None

    @classmethod
    def of_object(cls, given: object, name: str = "") -> "Spec":
        import cloudpickle  # It carries a class or a lambda that was written in a notebook.

        has_repr = type(given).__repr__ is not object.__repr__
        name = name or getattr(given, "__name__", repr(given) if has_repr else type(given).__name__)
        try:
            return cls(name, pickled=cloudpickle.dumps(given))
        except (TypeError, pickle.PicklingError) as error:
            raise PluginError(f"the plug-in {name} cannot be sent to the solver's process: {error}") from error

    @property
    def is_built_in(self) -> bool:
        return bool(self.built_in)

    def fingerprint(self) -> str:
        """Changes with the source and the arguments, but not with the path of the file."""
        source = self.file.source if self.file else _source_of(self.module) if self.module else ""
        return hashlib.sha256(repr((self.attribute, self.arguments, source, self.pickled)).encode()).hexdigest()

    def find(self) -> object:
        """Runs the user's code, and returns the class or the object."""
        if self.file:
            return self.file.load(self.attribute)
        module, _, attribute = (self.built_in or f"{self.module}:{self.attribute}").partition(":")
        with blamed(self.name):
            return pickle.loads(self.pickled) if self.pickled else getattr(import_module(module), attribute)

    def build(self, found: object) -> object:
        """What a class or a function that makes plug-ins gives for the arguments. Anything else stays as it is."""
        if not isinstance(found, type) and not self._is_maker(found):
            if self.arguments:
                raise BadInput(f"{self.name} is an object, not a class or a function, so it takes no arguments")
            return found
        found = cast(Callable[..., object], found)
        positional, named = _parse_arguments(self.arguments)
        try:
            inspect.signature(found).bind(*positional, **named)
        except TypeError as error:
            raise BadInput(f"{self.name} has the wrong arguments: {error}") from None
        if self.is_built_in:
            return found(*positional, **named)
        with blamed(self.name):
            return found(*positional, **named)

    def _is_maker(self, found: object) -> bool:
        """A function that needs an argument and is given none is itself the plug-in."""
        if not inspect.isfunction(found):
            return False
        parameters = inspect.signature(found).parameters.values()
        return bool(self.arguments or self.is_built_in) or all(each.default is not each.empty for each in parameters)

    def load(self) -> object:
        return self.build(self.find())


def _parse_arguments(text: str) -> tuple[list[Any], dict[str, Any]]:
    """
    >>> _parse_arguments("3, 1/2, side=left")
    ([3, Fraction(1, 2)], {'side': 'left'})
    """
    parts = [part.rpartition("=") for part in text.split(",") if part.strip()]
    positional = [_value(value) for name, _, value in parts if not name]
    return positional, {name.strip(): _value(value) for name, _, value in parts if name}


def _value(text: str) -> int | Fraction | str:
    text = text.strip()
    try:
        number = exact(text)
    except BadInput:
        return {"true": True, "false": False}.get(text.lower(), text.strip("'\""))
    return int(number) if number.denominator == 1 else number


def _source_of(module: str) -> str:
    from importlib.util import find_spec

    with blamed(module):
        found = find_spec(module)
    return PluginFile.read(found.origin).source if found and found.origin else ""
