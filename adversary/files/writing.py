"""Writing files so that a crash leaves the old content or the new, and nobody else's file is replaced."""

import hashlib
import os
import re
import secrets
import shutil
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path

from adversary.values.errors import BadInput

# The comment that holds our mark, and the number of lines above it: most formats need their own first line.
_COMMENTS = {
    "svg": ("<!-- {} -->\n", 1),
    "html": ("<!-- {} -->\n", 1),
    "md": ("<!-- {} -->\n", 0),
    "tex": ("% {}\n", 1),
    "dimacs": ("c {}\n", 1),
}
_MARK = re.compile(rb"(?m)^.{0,9}Written by adversary, checksum ([0-9a-f]{16}).*\n")
# How the first release, which left no mark, began its pictures, pages and formulas.
_UNMARKED = re.compile(
    rb'<svg [^>\n]* role="img" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">\n<title>'
    rb"|\\documentclass\[tikz\]\{standalone\}\n.*\n.*line join=round, inner sep=0pt\]\n\\definecolor\{wall"
    rb"|<!doctype html>\n(?s:.*) of solving\. Written by adversary \d"
    rb"|c adversary search .*\nc Unsatisfiable means refuted"
)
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
    data = _bytes(content)
    with _writing(path):
        if named := _DESCRIPTOR.fullmatch(str(path)):
            with os.fdopen(int(named[2] or 1 + (named[1] == "err")), "wb", closefd=False) as stream:
                stream.write(data)
        elif is_stream(Path(path)):
            Path(path).write_bytes(data)
        else:
            _replace(Path(os.path.realpath(path)), data)


def require_ours(path: str | Path, header: str = "") -> None:
    """As `require_writable`, and what is there must be as we wrote it, or else begin with the line `header`."""
    require_writable(path)
    with _writing(path):
        head = _head(Path(path))
        if mark := _MARK.search(head):
            content = Path(path).read_bytes().replace(b"\r\n", b"\n")
            if _checksum(content.replace(mark[0], b"", 1)) != mark[1].decode():
                raise BadInput(f"cannot write {path}: it was edited since we wrote it; move it, or choose another name")
        elif head and not _UNMARKED.match(head) and not (header and head.startswith(_bytes(f"{header}\n"))):
            raise BadInput(f"cannot write {path}: it holds something else; remove it, or choose another name")


def write_ours(path: str | Path, content: str | bytes, kind: str) -> None:
    """Writes svg, html, md, tex or dimacs with a mark in a comment. A csv has no comments, so its header must serve."""
    data = _bytes(content)
    require_ours(path, header=data.partition(b"\n")[0].decode().rstrip("\r") if kind == "csv" else "")
    with _writing(path):
        if _UNMARKED.match(head := _head(Path(path))) and not _MARK.search(head):
            names = (Path(f"{path}.{number}.bak") for number in count(1))
            backup = shutil.copy2(path, next(name for name in names if not os.path.lexists(name)))
            warnings.warn(f"{path} has no mark to show whether it was edited, so {backup} keeps it", stacklevel=2)
    if kind != "csv":
        comment, above = _COMMENTS[kind]
        data += b"" if data.endswith(b"\n") else b"\n"
        place = data.index(b"\n") + 1 if above else 0
        data = (
            data[:place] + comment.format(f"Written by adversary, checksum {_checksum(data)}").encode() + data[place:]
        )
    write_atomically(path, data)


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


def _head(path: Path) -> bytes:
    if is_stream(path) or not path.exists():
        return b""
    with path.open("rb") as file:
        return file.read(2**16).replace(b"\r\n", b"\n")


def _checksum(data: bytes) -> str:
    """Version control may change the ends of lines, which is no edit."""
    return hashlib.sha256(data.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _bytes(content: str | bytes) -> bytes:
    return content.encode(errors="replace") if isinstance(content, str) else content


def _scratch_beside(target: Path) -> Path:
    return target.with_name(f".adversary-{secrets.token_hex(6)}.tmp")
