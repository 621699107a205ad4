"""Saves a witness without ever replacing a better one."""

import lzma
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any, Self

from adversary.files.notices import despite_failed_write, notify
from adversary.files.replacing import Objection, graph_colors, reason_to_keep, why_keep
from adversary.files.witnesses import witness_json
from adversary.files.writing import is_stream, require_writable, write_atomically
from adversary.values.errors import BadInput, CheckFailed
from adversary.values.instance import Instance, Intervals
from adversary.values.scope import FIRST_FIT
from adversary.values.verdict import Found, Refuted, Undecided
from adversary.values.witness import Graph, Witness
from adversary.verifier.report import require_true_claims

Savable = Intervals | Graph | Found[Any]
ReasonToKeep = Callable[[Path], str | None]


def save(witness: Savable, path: str | Path) -> Path:
    """Writes witness JSON and returns where: at `path`, or beside it if it holds something better or unrelated."""
    subject = checked(witness)
    require_writable(path)
    _notice_extension(path)
    return write_without_loss(path, witness_json(subject), partial(why_keep, new=subject))


def checked(given: Savable) -> Witness | Graph:
    """The witness with the replay's figures as its claims. A false claim raises `CheckFailed`."""
    if isinstance(given, Refuted | Undecided):
        raise BadInput(f"this answer holds no witness: its verdict is {given.verdict}")
    witness = given.witness if isinstance(given, Found) else given
    if isinstance(witness, Graph):
        colors = graph_colors(witness)
        if witness.colors not in (None, colors):
            raise CheckFailed(f"the witness is wrong: it claims colors {witness.colors}, but the replay gives {colors}")
        return replace(witness, colors=colors)
    witness = witness if isinstance(witness, Witness) else Witness(Instance(witness))
    if witness.algorithm != FIRST_FIT:  # Its colors stay as claimed, since we have only the algorithm's name.
        return replace(witness, omega=require_true_claims(Witness(witness.instance, witness.omega)).omega)
    report = require_true_claims(witness)
    return replace(witness, instance=Instance(witness.instance), omega=report.omega, colors=report.colors)


class OutFile:
    """Keeps a file current while a result improves, so that not even SIGKILL loses it. No path, no file.

    While the path holds something that must be kept, one file beside it stands in. Warnings wait for the end.
    """

    def __init__(self, path: str | Path | None) -> None:
        if path is not None:
            require_writable(path)
        self._wanted = None if path is None else Path(path)
        self.path: Path | None = None  # Where the latest result is.
        self._written = b""
        self._reason: str | None = None
        self._unwritten: tuple[bytes, ReasonToKeep] | None = None

    def keep(self, witness: Witness | Graph) -> None:
        """Takes a witness that is at least as good as the one before."""
        if self._wanted:
            if not (self.path or self._unwritten):
                _notice_extension(self._wanted)
            content = witness_json(subject := checked(witness))
            self.write(content, partial(reason_to_keep, content=content, objection=partial(why_keep, new=subject)))

    def write(self, content: str | bytes, reason: ReasonToKeep) -> None:
        """As `keep`, for any result. `reason` says why a file that we did not write must stay, if it must.

        Text is compressed if the name ends in .xz.
        """
        if self._wanted:
            if isinstance(content, str):
                content = content.encode(errors="replace")
                content = lzma.compress(content) if self._wanted.suffix == ".xz" else content
            self._unwritten = content, reason
            if not is_stream(self._wanted):
                with suppress(BadInput):  # The end tries again, and reports.
                    self._flush()

    def close(self) -> None:
        """Raises `BadInput` if the latest result could not be written."""
        self._flush()
        if self._reason:
            notify(f"kept {self._wanted}, which {self._reason}; wrote {self.path} instead")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        with despite_failed_write():
            self.close()

    def _flush(self) -> None:
        if not (self._wanted and self._unwritten):
            return
        (content, reason), wanted = self._unwritten, self._wanted
        ours = self.path if self.path and _holds(self.path, self._written) else None
        is_free = ours == wanted or is_stream(wanted) or not wanted.exists() or _holds(wanted, b"")
        kept = None if is_free else reason(wanted)
        target = (ours or _beside(wanted, content)) if kept else wanted
        write_atomically(target, content)
        self.path, self._written, self._reason, self._unwritten = target, content, kept, None
        if ours and ours != target:
            with suppress(OSError):
                ours.unlink()


def write_without_loss(path: str | Path, content: str, objection: Objection) -> Path:
    """`objection` is shown what the file holds now, and says why to keep that, if there is a reason."""
    return write_unless(path, content, partial(reason_to_keep, content=content, objection=objection))


def write_unless(path: str | Path, content: str | bytes, reason: ReasonToKeep) -> Path:
    """Writes beside a file that there is a reason to keep, and says so."""
    file = OutFile(path)
    file.write(content, reason)
    file.close()
    return file.path or Path(path)


def _beside(path: Path, content: bytes) -> Path:
    """A command that runs again with the same result adds no further file."""
    suffix = "".join(path.suffixes[-2:]) if path.suffix == ".xz" else path.suffix
    names = (path.with_name(f"{path.name.removesuffix(suffix)}-{number}{suffix}") for number in count(2))
    return next(name for name in names if not os.path.lexists(name) or _holds(name, content))


def _holds(path: Path, content: bytes) -> bool:
    with suppress(OSError):
        return path.is_file() and path.stat().st_size == len(content) and path.read_bytes() == content
    return False


def _notice_extension(path: str | Path) -> None:
    if Path(path).suffix.lower() in (".svg", ".tex", ".csv", ".tsv", ".col", ".g6"):
        notify(f"{path} gets witness JSON, whatever its name; draw and convert write other formats")
