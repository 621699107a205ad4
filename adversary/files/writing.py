"""Writing files so that a crash leaves the old content or the new."""

import fcntl
import os
import re
import secrets
import shutil
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from adversary.values.errors import BadInput

_DESCRIPTOR = re.compile(r"/dev/std(out|err)|/(?:dev|proc/self)/fd/(\d{1,6})")


def require_writable(path: str | Path) -> None:
    """Fails now, not after an hour's search."""
    if not isinstance(path, str | os.PathLike) or "\0" in str(path):
        raise BadInput(f"expected the name of a file to write, not {path!r}")
    target = Path(path)
    if path == "-":
        raise BadInput("cannot write to -; name a file, or use --json for standard output")
    with _writing(path):
        if target.is_dir():
            raise BadInput(f"cannot write {path}: it is a directory")
        if target.exists() and not os.access(target, os.W_OK):
            raise BadInput(f"cannot write {path}: it is read-only")
        if not is_stream(target):
            probe = _scratch_beside(Path(os.path.realpath(target)))
            probe.touch()
            probe.unlink()


def write_atomically(path: str | Path, content: str | bytes) -> None:
    """A replaced file keeps its mode."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    with _writing(path):
        if named := _DESCRIPTOR.fullmatch(str(path)):
            with os.fdopen(int(named[2] or 1 + (named[1] == "err")), "wb", closefd=False) as stream:
                stream.write(data)
        elif is_stream(Path(path)):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """One writer at a time in the file's folder, if its file system has locks. A lock file would be litter."""
    with _writing(path), ExitStack() as stack:
        with suppress(OSError):
            folder = os.open(Path(os.path.realpath(path)).parent, os.O_RDONLY)
            stack.callback(os.close, folder)
            fcntl.flock(folder, fcntl.LOCK_EX)
        yield


def is_stream(path: Path) -> bool:
    """Renaming over /dev/null, a pipe, or the file behind /dev/stdout would destroy it."""
    return bool(_DESCRIPTOR.fullmatch(str(path))) or (path.exists() and not path.is_file())


@contextmanager
def _writing(path: str | Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BadInput(f"cannot write {path}: {error.strerror}") from error


def _replace(target: Path, data: bytes) -> None:
    scratch = _scratch_beside(target)
    try:
        with scratch.open("xb") as file:
            with suppress(OSError):  # The file is new, or its file system knows no modes or groups.
                shutil.copymode(target, scratch)
                os.chown(scratch, -1, target.stat().st_gid)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".adversary-{secrets.token_hex(6)}.tmp")
