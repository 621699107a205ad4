"""Standard streams that may be closed, full or shared with a plug-in, and never stop a command."""

import errno
import io
import os
import select
import sys
from typing import Any, TextIO


class Outlet(io.FileIO):
    """Remembers the first failed write and drops the rest, so that the command goes on to save its files."""

    fault: OSError | None = None

    def write(self, data: Any, /) -> int:
        try:
            while not self.fault:
                if (written := super().write(data)) is not None:
                    return written
                select.select([], [self], [])  # Somebody left the pipe non-blocking.
        except OSError as error:
            self.fault = error
        return len(data)


def take_over_streams(as_json: bool) -> Outlet:
    """Returns what lies behind `sys.stdout`. With `as_json`, nothing else reaches the real standard output."""
    while (spare := os.open(os.devnull, os.O_RDWR)) <= 2:  # The next file to be opened would take a closed one's place.
        os.set_inheritable(spare, True)
    os.close(spare)
    results = Outlet(os.dup(1) if as_json else 1, "w", closefd=False)
    if as_json:
        os.dup2(2, 1)  # A plug-in's subprocess or C library, and --out /dev/stdout, write to this number.
    if sys.stdout is None:
        results.fault = OSError(errno.EBADF, "it is closed")
    sys.stdout, sys.stderr = _text(results, sys.stdout), _text(Outlet(2, "w", closefd=False), sys.stderr)
    return results


def _text(outlet: Outlet, old: TextIO | None) -> TextIO:
    encoding = old.encoding if old else "utf-8"
    return io.TextIOWrapper(io.BufferedWriter(outlet), encoding, errors="replace", line_buffering=True)
