"""A user's Python file."""

import hashlib
import tokenize
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from adversary.plugins.beside import new_package
from adversary.plugins.blame import blamed
from adversary.values.errors import BadInput, unknown


@dataclass(frozen=True)
class PluginFile:
    """The source travels with the path, so that a worker needs no access to the file."""

    path: str
    source: str
    absolute: str  # The path, for a process in another folder.

    @classmethod
    def read(cls, path: str | Path) -> "PluginFile":
        try:
            with tokenize.open(path) as file:
                return cls(str(path), file.read(), str(Path(path).absolute()))
        except OSError as error:
            raise BadInput(f"cannot read {path}: {error.strerror}") from error
        except (SyntaxError, ValueError) as error:
            raise BadInput(f"{path} is not Python source in UTF-8: {error}") from error

    def run(self) -> ModuleType:
        name = hashlib.sha256(repr((self.absolute, self.source)).encode()).hexdigest()[:16]
        module = new_package(name, str(Path(self.absolute).parent))
        module.__file__ = self.absolute
        with blamed(self.path):
            exec(compile(self.source, self.path, "exec"), module.__dict__)
        return module

    def load(self, name: str) -> object:
        """Runs the file and returns what it calls `name`."""
        defined = vars(self.run())
        if name not in defined:
            raise unknown(f"name in {self.path}:", name, (key for key in defined if not key.startswith("_")))
        return defined[name]
