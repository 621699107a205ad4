"""A campaign's files. A result is written once, atomically and under a new name, so readers need no lock."""

import errno
import fcntl
import logging
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import cache
from pathlib import Path

from adversary.campaigns.codec import Damaged, Document, Keyed, key_of, sealed, unsealed
from adversary.campaigns.result import RESULT, Result
from adversary.files.witnesses import witness_json
from adversary.files.writing import write_atomically
from adversary.plugins.loads import file_digest
from adversary.values.errors import BadInput, excerpt
from adversary.values.witness import Witness

CAMPAIGN = "campaign/1"
_START = b'{"format": "campaign/'

log = logging.getLogger(__package__)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


def with_stale(results: list[Result], stale: Mapping[str, Sequence[str]]) -> list[Result]:
    """An implied side falls with its source."""

    def sides(result: Result) -> tuple[str, ...]:
        return tuple({side for name in (result.name, *result.implied_by) for side in stale.get(name, ())})

    return [replace(each, stale=sides(each)) if sides(each) else each for each in results] if stale else results


@dataclass(frozen=True)
class Directory:
    path: Path

    @classmethod
    def at(cls, path: str | Path) -> "Directory":
        if not isinstance(path, str | os.PathLike) or "\0" in str(path):
            raise BadInput(f"expected the name of a directory, not {excerpt(path)}")
        return cls(Path(path))

    @property
    def _questions(self) -> Path:
        return self.path / "questions.json"

    @property
    def _results(self) -> Path:
        return self.path / "results"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The system frees the lock however we die. It only saves work: two runs could not harm each other's files."""
        try:
            with suppress(FileNotFoundError, Damaged):  # The plan restores it.
                self._read_questions()
            self._results.mkdir(parents=True, exist_ok=True)
            lock = (self.path / "lock").open("a")
        except OSError as error:
            raise BadInput(f"cannot use the directory {self.path}: {error.strerror}") from error
        with lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except OSError as error:
                if error.errno in (errno.EAGAIN, errno.EACCES):
                    raise BadInput(f"another campaign is running in {self.path}") from None
                log.warning("%s cannot be locked (%s), so a second run would repeat work", self.path, error.strerror)
            yield

    def write_questions(self, questions: Iterable[Keyed], stale: Mapping[str, Sequence[str]]) -> None:
        """`stale` has the sides of results that this run's plug-ins deny. A later run asks them again."""
        listed = [each.document() | ({"label": each.label} if each.label else {}) for each in questions]
        write_atomically(self._questions, sealed({"format": CAMPAIGN, "questions": listed, "stale": stale}))

    def read(self) -> tuple[list[Keyed], list[Result]]:
        """The questions of the plan that was run last, and all results."""
        try:
            document = self._read_questions()
            questions = list(map(Keyed.from_document, document["questions"]))
        except OSError as error:
            raise BadInput(f"{self.path} holds no campaign: {self._questions.name}: {error.strerror}") from error
        except Damaged as error:
            raise BadInput(f"{self._questions} is damaged: {error}. Running the plan again restores it") from error
        known = {}
        for question, doc in zip(questions, document["questions"], strict=True):
            key = vars(question)["key"] = key_of(doc)  # The same as from its own document, which takes longer to make.
            doc.pop("label", None)
            known[key] = doc, question
        return questions, with_stale(self.results(known), document.get("stale", {}))

    def _read_questions(self) -> Document:
        content = self._questions.read_bytes()
        try:
            return unsealed(content, CAMPAIGN)
        except Damaged:
            if _START.startswith(content[: len(_START)]):
                raise
            raise BadInput(f"{self._questions} is not a campaign's; move it, or choose another directory") from None
        except BadInput as error:
            raise BadInput(f"{self._questions}: {error}") from error

    def results(self, known: Mapping[str, tuple[Document, Keyed]] = {}) -> list[Result]:
        """Oldest first. What is damaged is left out with a warning, and so gets asked again.

        `known` has questions that are decoded already, by key, each after its document.
        """
        found, digest_of = [], cache(file_digest)
        folder = str(self._results)
        for file_name in os.listdir(folder) if self._results.is_dir() else ():  # noqa: PTH208
            name, path = file_name.removesuffix(".json"), f"{folder}/{file_name}"
            if name == file_name:
                continue
            try:
                with open(path, "rb", buffering=0) as file:  # noqa: PTH123  A `Path` costs as much as the read.
                    document = unsealed(file.read(), RESULT)
                asked, question = known.get(name.partition("-")[0], (None, None))
                result = Result.from_document(document, name, question if asked == document.get("question") else None)
                if (proof := result.proof) and digest_of(self.path / proof.file) != proof.sha256:
                    raise Damaged(f"{proof.file} is not the certificate that was checked")
                found.append(result)
            except (Damaged, OSError) as error:
                log.warning("ignoring the damaged result %s: %s", path, error)
            except BadInput as error:
                raise BadInput(f"{path}: {error}") from error
        return sorted(found, key=lambda result: (result.provenance.at, result.name))

    def add(self, result: Result, run: str) -> Result:
        if (proof := result.proof) and proof.content:
            self._write(proof.file, proof.content)
            result = replace(result, proof=proof._replace(content=b""))
        name = f"{result.question.key}-{secrets.token_hex(4)}"
        result = replace(result, provenance=result.provenance._replace(run=run, at=now()), name=name)
        text = result.json()
        try:
            self._write(f"results/{name}.json", text)
        except BadInput:
            log.critical("not saved; to keep this result, put it in %s/%s.json: %s", self._results, name, text)
            raise
        return result

    def withdraw(self, result: Result) -> None:
        path = self._results / f"{result.name}.json"
        try:
            path.rename(path.with_suffix(".withdrawn"))
        except OSError as error:
            raise BadInput(f"cannot rename {path}: {error.strerror}") from error

    def add_discovery(self, witness: Witness, question: Keyed) -> Path:
        name = f"omega-{witness.omega}-colors-{witness.colors}-{question.key[:8]}.json"
        return self._write(f"discoveries/{name}", witness_json(witness))

    def _write(self, file: str, content: str | bytes) -> Path:
        path = self.path / file
        with suppress(OSError):  # The write reports it.
            path.parent.mkdir(exist_ok=True)
        write_atomically(path, content)
        with suppress(OSError):  # Makes the rename survive a power cut, where the file system can.
            folder = os.open(path.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
        return path
