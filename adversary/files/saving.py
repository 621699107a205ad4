"""The one rule of `--out`.

A file is replaced only if we wrote it, nobody has edited it, it answers the same question, and the new answer is no
worse. Otherwise the new one goes beside it, with a warning.
"""

import json
import lzma
import time
import warnings
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any, Protocol, Self

from adversary.files.certificates import certificate_document
from adversary.files.notices import NotSaved, notify
from adversary.files.stamps import Merit, Stamped, contents, digest, state_folder
from adversary.files.witnesses import witness_json
from adversary.files.writing import is_stream, locked, require_writable, write_atomically
from adversary.values.errors import BadInput, CheckFailed
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance, Intervals
from adversary.values.scope import FIRST_FIT
from adversary.values.statement import Certificate
from adversary.values.verdict import Found, Refuted, Undecided
from adversary.values.witness import Graph, Witness
from adversary.verifier.replay import first_fit_on_graph
from adversary.verifier.report import require_true_claims

RESCUE_AFTER = 3.0  # Seconds. What took less is as quickly found again.


class Documented(Protocol):
    def document(self) -> Mapping[str, Any]: ...


Savable = Intervals | Graph | Found[Any]
Keepable = Witness | Graph | Certificate | Documented


class OutFile:
    """Keeps a file current while a result improves, so that not even SIGKILL loses it. Warnings wait for the end.

    Without a path, a result that took long goes to the state folder, under a name that begins with `rescue`.
    """

    def __init__(
        self, path: str | Path | None, question: Mapping[str, Any], rescue: str = "", began: float | None = None
    ) -> None:
        if path is not None:
            require_writable(path)
            _notice_extension(path)
        self.path: Path | None = None  # Where the latest result is.
        self._wanted = None if path is None else Path(path)
        self._question, self._rescue, self._opened = question, rescue, began or time.monotonic()
        self._unwritten: tuple[Keepable, Merit] | None = None
        self._earlier: tuple[Path, bytes] | None = None
        self._notice = self._failure = ""

    @property
    def failed(self) -> bool:
        """Whether the latest result could not be written."""
        return bool(self._failure)

    def keep(self, result: Keepable, merit: Merit = ()) -> None:
        """Takes a result that the verifier has accepted. A greater merit is better."""
        self._unwritten = result, merit
        if not (self._wanted and is_stream(self._wanted)):  # A stream cannot take a result back.
            self._flush()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._flush()
        if self._failure:
            warnings.warn(self._failure, NotSaved, stacklevel=2)
        elif self._notice and self._wanted:
            notify(self._notice)

    def _flush(self) -> None:
        is_due = self._wanted or (self._rescue and time.monotonic() - self._opened > RESCUE_AFTER)
        if not (self._unwritten and is_due):
            return
        result, merit = self._unwritten
        new = Stamped(_json_text(result).encode(), "json", self._question, merit)
        wanted = self._wanted or state_folder() / f"{self._rescue}-{new.question[:8]}.json"
        if not self._wanted:
            with suppress(OSError):  # The write reports it.
                wanted.parent.mkdir(parents=True, exist_ok=True)
        try:
            self.path, self._notice = _place(new, wanted, self._earlier)
            self._earlier, self._unwritten, self._failure = (self.path, new.content), None, ""
        except BadInput as error:
            self.path, self._failure = None, str(error)


def write_out(
    path: str | Path, content: str | bytes, question: Mapping[str, Any], merit: Merit = (), *, kind: str = ""
) -> Path:
    """Writes any kind of file by the rule, and returns where. `kind` is the usual extension, if `path` may lack it."""
    require_writable(path)
    data = content.encode(errors="replace") if isinstance(content, str) else content
    kind = kind or _extension(Path(path)).removesuffix(".xz")[1:].lower()
    target, notice = _place(Stamped(data, kind, question, merit), Path(path))
    if notice:
        notify(notice)
    return target


def save(witness: Savable, path: str | Path) -> Path:
    """Writes witness JSON and returns where: at `path`, or beside it if that holds something that must be kept."""
    subject = checked(witness)
    require_writable(path)
    _notice_extension(path)
    return write_out(path, witness_json(subject), *standing(subject), kind="json")


def checked(given: Savable) -> Witness | Graph:
    """The witness with the replay's figures as its claims. A false claim raises `CheckFailed`."""
    if isinstance(given, Refuted | Undecided):
        raise BadInput(f"this answer holds no witness: its verdict is {given.verdict}")
    witness = given.witness if isinstance(given, Found) else given
    if isinstance(witness, Graph):
        colors = max(first_fit_on_graph(witness.neighbors()), default=0)
        if witness.colors not in (None, colors):
            raise CheckFailed(f"the witness is wrong: it claims colors {witness.colors}, but the replay gives {colors}")
        return replace(witness, colors=colors)
    witness = witness if isinstance(witness, Witness) else Witness(Instance(witness))
    if witness.algorithm != FIRST_FIT:  # Its colors stay as claimed, since we have only the algorithm's name.
        return replace(witness, omega=require_true_claims(Witness(witness.instance, witness.omega)).omega)
    report = require_true_claims(witness)
    return replace(witness, instance=Instance(witness.instance), omega=report.omega, colors=report.colors)


def standing(subject: Witness | Graph) -> tuple[dict[str, Any], Merit]:
    """The question that a checked witness answers, as far as it shows, and its merit."""
    if isinstance(subject, Graph):
        shape = sorted(map(str, subject.vertices)), sorted(sorted(map(str, edge)) for edge in subject.edges)
        return {"graph": digest(shape)}, [subject.colors or 0]
    question = {
        "asked": subject.provenance.get("question") or subject.provenance.get("command"),
        "omega": subject.omega,
        "algorithm": subject.algorithm,
        "constraints": sorted(subject.constraints),
        "title": subject.title,
        "note": subject.note,
    }
    if not question["asked"]:
        question["family"] = next(name for name in ("mixed", "unit", "any") if all(map(FAMILIES[name].admits, subject)))
    return {key: value for key, value in question.items() if value}, [subject.colors or 0, -len(subject)]


def _place(new: Stamped, wanted: Path, earlier: tuple[Path, bytes] | None = None) -> tuple[Path, str]:
    """Where it wrote, and a notice if that is beside. The `earlier` result of the same run leaves no trail."""
    if is_stream(wanted):
        write_atomically(wanted, new.bare)
        return wanted, ""
    data = lzma.compress(new.content) if wanted.suffix == ".xz" else new.content
    suffix = _extension(wanted)
    beside = (wanted.with_name(f"{wanted.name.removesuffix(suffix)}-{number}{suffix}") for number in count(2))
    with locked(wanted):
        reason = new.objection(wanted)
        target = next(name for name in beside if not new.objection(name)) if reason else wanted
        write_atomically(target, data)
        new.remember(target)
        if earlier and earlier[0] != target and contents(earlier[0]) == earlier[1] and not new.objection(earlier[0]):
            with suppress(OSError):
                earlier[0].unlink()
    return target, f"kept {wanted}, which {reason}; wrote {target} instead" if reason else ""


def _json_text(result: Keepable) -> str:
    if isinstance(result, Witness | Graph):
        return witness_json(result)
    document = certificate_document(result) if isinstance(result, Certificate) else result.document()
    return json.dumps(
        {key: document[key] for key in document if key not in ("question", "written")}, indent=1, default=str
    )


def _extension(path: Path) -> str:
    return "".join(path.suffixes[-2:]) if path.suffix == ".xz" else path.suffix


def _notice_extension(path: str | Path) -> None:
    if Path(path).suffix.lower() in (".svg", ".tex", ".csv", ".tsv", ".col", ".g6"):
        notify(f"{path} gets JSON, whatever its name; draw and convert write other formats")
