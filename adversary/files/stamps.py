"""The stamp by which we know a file of ours again: which question it answers, how well, and whether it was edited."""

import hashlib
import json
import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from pathlib import Path
from typing import Any

from platformdirs import user_state_path

from adversary.files.reading import read_bytes
from adversary.files.writing import write_atomically
from adversary.values.errors import BadInput

Merit = Sequence[int | Fraction]

_STAMP = re.compile(rb'\{"question": "(\w{16})", "merit": "([-\d/ ]*)", "checksum": "(\w{16})"\}')
_BLANK = b"0" * 16
# A comment in each format, and what it follows: most formats need their own first line.
_FIRST_LINE = rb".*\n"
_COMMENTS = {
    **dict.fromkeys(("svg", "html", "htm"), ("<!-- {} -->\n", _FIRST_LINE)),
    **dict.fromkeys(("tex", "pgf"), ("% {}\n", _FIRST_LINE)),
    **dict.fromkeys(("dimacs", "col", "cnf"), ("c {}\n", rb"(?:c.*\n)*")),
    **dict.fromkeys(("txt", "text"), ("# {}\n", rb"(?s).*\n")),
    "md": ("<!-- {} -->\n", b""),
    "pdf": ("% {}\n", rb"(?s).*\n(?=startxref)"),  # Here it shifts no object.
}


def state_folder() -> Path:
    return user_state_path("adversary")


def digest(value: object) -> str:
    """Of plain JSON, whatever the order of its keys."""
    return _checksum(json.dumps(value, sort_keys=True, default=str).encode())


class Stamped:
    """The content of a file, with its stamp.

    CSV, graph6 and PNG have no comment that all their readers pass over, so their stamps lie in the state folder.
    """

    def __init__(self, content: bytes, kind: str, question: Mapping[str, Any], merit: Merit) -> None:
        self.bare = content
        self.question, self.merit = digest(question), tuple(merit)
        stamp = json.dumps(
            {
                "question": self.question,
                "merit": " ".join(str(Fraction(each)) for each in merit),
                "checksum": _BLANK.decode(),
            }
        )
        before, inside, after = content, "", b""
        if kind == "json":
            before = content.rstrip().removesuffix(b"}").rstrip()
            inside = f',\n  "question": {json.dumps(question, default=str)},\n  "written": {stamp}\n}}\n'
        elif kind in _COMMENTS:
            comment, above = _COMMENTS[kind]
            content += b"" if content.endswith(b"\n") else b"\n"
            place = found.end() if (found := re.match(above, content)) else len(content)
            before, inside, after = content[:place], comment.format(f"Written by adversary {stamp}"), content[place:]
        start, _, end = (inside or stamp).encode().rpartition(_BLANK)
        sealed = start + _checksum(before + start + _BLANK + end + after).encode() + end
        self.content, self._apart = (before + sealed + after, b"") if inside else (content, sealed)

    def objection(self, path: Path) -> str | None:
        """Why the file at `path` must stay, if it must."""
        if not os.path.lexists(path) or (path.is_symlink() and not path.exists()):
            return None
        if (old := contents(path)) in (b"", self.content):
            return None
        if old is None:
            return "we cannot read"
        if not _STAMP.search(old):
            old += contents(_stamp_apart(path)) or b""
        if not (stamps := list(_STAMP.finditer(old))):
            return "bears no stamp of ours"
        intact = [s for s in stamps if _checksum(old[: s.start(3)] + _BLANK + old[s.end(3) :]) == s[3].decode()]
        if not intact:
            return "was edited since we wrote it"
        question, merit, _ = (part.decode() for part in intact[0].groups())
        if question != self.question:
            return "answers another question"
        return "holds a better answer" if tuple(map(Fraction, merit.split())) > self.merit else None

    def remember(self, path: Path) -> None:
        if self._apart:
            with suppress(OSError, BadInput):  # Without its stamp, the file is only never replaced.
                _stamp_apart(path).parent.mkdir(parents=True, exist_ok=True)
                write_atomically(_stamp_apart(path), self._apart)


def contents(path: Path) -> bytes | None:
    """Unpacked; None unless it is a file that can be read."""
    with suppress(OSError, BadInput):
        return read_bytes(path.absolute()) if path.is_file() else None
    return None


def _stamp_apart(path: Path) -> Path:
    return state_folder() / "stamps" / digest(os.path.realpath(path))


def _checksum(data: bytes) -> str:
    """Version control may change the ends of lines, which is no edit."""
    return hashlib.sha256(re.sub(rb"\r+\n?", b"\n", data)).hexdigest()[:16]
