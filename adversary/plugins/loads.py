"""Finds out which of the user's files a plug-in loads."""

import hashlib
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from adversary.plugins.blame import is_users


def watch_loads() -> Callable[[], list[str]]:
    """Returns a function that lists the user's modules and data files that were read since, as they were named.

    Call this in a new process: the watch cannot be ended, and a module that is already imported is not read again.
    """
    read: set[str] = set()
    written: set[str] = set()  # A log or a cache of the plug-in's own.

    def note(event: str, arguments: tuple[Any, ...]) -> None:
        if event in ("open", "sqlite3.connect") and not isinstance(arguments[0], int):
            is_written = event == "open" and arguments[2] & (os.O_WRONLY | os.O_APPEND | os.O_TRUNC)
            (written if is_written else read).add(os.fsdecode(arguments[0]))

    def loads() -> list[str]:
        imported = {getattr(sys.modules[name], "__dict__", {}).get("__file__") for name in set(sys.modules) - before}
        files = (Path(file) for file in (read | imported) - written if file)
        return sorted(str(file) for file in files if is_users(str(file.absolute())) and file.is_file())

    before = set(sys.modules)
    sys.addaudithook(note)
    return loads


def file_digest(path: str | Path) -> str:
    """Empty if the file cannot be read."""
    try:
        with Path(path).open("rb") as content:
            return hashlib.file_digest(content, "sha256").hexdigest()
    except OSError:
        return ""
