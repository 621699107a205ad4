"""A campaign's files. A result is written once, atomically and under a new name, so readers need no lock."""

import errno
import fcntl
import hashlib
import logging
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

from adversary.campaigns.result_json import Damaged, result_from_json, result_json, sealed, unsealed
from adversary.campaigns.results import CertificateFile, Result
from adversary.campaigns.topics import Topic, topic_from_document
from adversary.core.errors import BadInput
from adversary.core.files import write_atomically
from adversary.core.witness import Witness
from adversary.formats.witness.witness_json import witness_json

CAMPAIGN = "campaign/1"

log = logging.getLogger(__package__)


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="microseconds")


@dataclass(frozen=True)
class Directory:
    path: Path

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

    def write_topics(self, topics: Iterable[Topic]) -> None:
        if self._questions.exists():
            try:
                self._read_topics()
            except Damaged:  # Or somebody else's.
                self._set_aside(self._questions)
        write_atomically(self._questions, sealed({"format": CAMPAIGN, "questions": [t.document() for t in topics]}))

    def topics(self) -> list[Topic]:
        """The questions of the plan that was run last."""
        try:
            return self._read_topics()
        except Damaged as error:
            raise BadInput(f"{self._questions} is damaged: {error}. Running the plan again restores it") from error

    def _read_topics(self) -> list[Topic]:
        try:
            return list(map(topic_from_document, unsealed(self._questions.read_bytes(), CAMPAIGN)["questions"]))
        except OSError as error:
            raise BadInput(f"{self.path} holds no campaign: {self._questions.name}: {error.strerror}") from error
        except BadInput as error:
            raise BadInput(f"{self._questions}: {error}") from error

    def results(self) -> list[Result]:
        """Oldest first. What is damaged is left out with a warning, and so gets asked again."""
        found = []
        for path in self._results.glob("*.json"):
            try:
                result = result_from_json(path.read_bytes(), path.stem)
                if result.certificate and self.fingerprinted(result.certificate.file) != result.certificate:
                    raise Damaged(f"{result.certificate.file} is not the certificate that was checked")
                found.append(result)
            except (Damaged, OSError) as error:
                log.warning("ignoring the damaged result %s: %s", path, error)
            except BadInput as error:
                raise BadInput(f"{path}: {error}") from error
        return sorted(found, key=lambda result: (result.at, result.name))

    def add(self, result: Result) -> Result:
        result = replace(result, at=now(), name=f"{result.topic.key}-{secrets.token_hex(4)}")
        text = result_json(result)
        try:
            write_atomically(self._results / f"{result.name}.json", text)
        except BadInput:
            log.critical("not saved; to keep this result, put it in %s/%s.json: %s", self._results, result.name, text)
            raise
        _flush_names(self._results)
        return result

    def withdraw(self, result: Result) -> None:
        self._set_aside(self._results / f"{result.name}.json")

    def _set_aside(self, path: Path) -> None:
        try:
            path.rename(path.with_suffix(f".{secrets.token_hex(4)}.withdrawn"))
        except OSError as error:
            raise BadInput(f"cannot rename {path}: {error.strerror}") from error

    def add_discovery(self, witness: Witness, topic: Topic) -> Path:
        name = f"omega-{witness.omega}-colors-{witness.colors}-{topic.key[:8]}.json"
        path = self.folder("discoveries") / name
        write_atomically(path, witness_json(witness))
        return path

    def folder(self, name: str) -> Path:
        try:
            (self.path / name).mkdir(exist_ok=True)
        except OSError as error:
            raise BadInput(f"cannot make {self.path / name}: {error.strerror}") from error
        return self.path / name

    def fingerprinted(self, file: str) -> CertificateFile:
        with (self.path / file).open("rb") as content:
            return CertificateFile(file, hashlib.file_digest(content, "sha256").hexdigest())


def _flush_names(folder: Path) -> None:
    """Makes a rename survive a power cut, where the file system can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
