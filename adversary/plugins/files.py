"""A user's Python file."""

import hashlib
import sys
import tokenize
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType

from adversary.core.errors import BadInput, unknown
from adversary.plugins.blame import blamed


@dataclass(frozen=True)
class PluginFile:
    """The source travels with the path, so that a worker needs no access to the file."""

    path: str
    source: str

    @classmethod
    def read(cls, path: str | Path) -> "PluginFile":
        try:
            with tokenize.open(path) as file:
                return cls(str(path), file.read())
        except OSError as error:
            raise BadInput(f"cannot read {path}: {error.strerror}") from error
        except (SyntaxError, ValueError) as error:
            raise BadInput(f"{path} is not Python source in UTF-8: {error}") from error

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.source.encode()).hexdigest()

    def run(self) -> ModuleType:
        module = ModuleType(f"adversary_plugin_{self.digest[:16]}")
        module.__file__ = self.path
        sys.modules[module.__name__] = module  # Dataclasses look their module up.
        # Last on the path, so that a module beside the plug-in cannot stand in for one of ours.
        if (folder := str(Path(self.path).absolute().parent)) not in sys.path:
            sys.path.append(folder)
        with blamed(self.path):
            exec(compile(self.source, self.path, "exec"), module.__dict__)
        return module

    def load(self, name: str) -> object:
        """Runs the file and returns what it calls `name`."""
        defined = vars(self.run())
        if name not in defined:
            raise unknown(f"name in {self.path}:", name, (key for key in defined if not key.startswith("_")))
        return defined[name]
