"""What is worth a warning, but stops nothing."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from adversary.values.errors import BadInput

_prefix = ContextVar("prefix", default="")


class FileWarning(UserWarning):
    """A file was read or written, though perhaps not as its user meant."""


class NotSaved(FileWarning):
    """An answer stands, but its file could not be written. The command prints the answer, and then fails."""


def notify(message: str) -> None:
    warnings.warn(_prefix.get() + message, FileWarning, stacklevel=2)


@contextmanager
def about(name: str) -> Iterator[None]:
    """Puts a file's name before every error and warning."""
    token = _prefix.set(f"{name}: ")
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{name}: {error}") from error
    finally:
        _prefix.reset(token)
