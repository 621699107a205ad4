"""`campaign status`: the bounds that a directory holds. It only reads, so it works during a run."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from adversary.campaigns.codec import Document
from adversary.campaigns.directory import Directory
from adversary.campaigns.implications import Knowledge, apply_implications
from adversary.campaigns.record import Record, is_discovery, records_of
from adversary.campaigns.report.tables import text_tables
from adversary.files.collector import collector_paused
from adversary.pictures.scene import plain
from adversary.values.errors import Exit
from adversary.values.scope import FIRST_FIT
from adversary.verifier.bounds import Bound
from adversary.verifier.report import verify_instance


@dataclass(frozen=True, repr=False)
class Status:
    records: Sequence[Record]  # One for each question.
    interrupted: bool = False

    @property
    def rows(self) -> list[Document]:
        """One flat dict for each question, as `pandas.DataFrame` takes them."""
        return [record.row() for record in self.records]

    @property
    def done(self) -> int:
        return sum(record.state == "done" for record in self.records)

    @property
    def failed(self) -> int:
        return sum(record.state == "failed" for record in self.records)

    @property
    def pending(self) -> int:
        return len(self.records) - self.done - self.failed

    @property
    def proofs(self) -> list[Record]:
        return [record for record in self.records if record.section == "proofs"]

    @property
    def results(self) -> list[Document]:
        """The searches that are done or have a witness."""
        return [record.document() for record in self.records if record.section == "results"]

    @cached_property
    def discoveries(self) -> list[Record]:
        return [r for r in self.records if r.witness and is_discovery(r.witness, r.question)]

    @cached_property
    def exceeded(self) -> list[Bound]:
        """The bounds that FirstFit passes. Most questions share their intervals, so each instance is run once."""
        witnesses = filter(None, (record.witness for record in self.records))
        instances = {id(each.instance): each.instance for each in witnesses if each.algorithm == FIRST_FIT}.values()
        return sorted({bound for each in set(instances) for bound in verify_instance(each).exceeded}, key=str)

    @property
    def exit_code(self) -> Exit:
        """That of a run which ends here."""
        if self.exceeded:
            return Exit.BOUND_EXCEEDED
        if self.interrupted:
            return Exit.INTERRUPTED
        if any(r.state == "failed" and r.failure and r.failure.crash for r in self.records):
            return Exit.OUR_FAULT
        undecided = any(r.state != "done" or r.verdict == "undecided" for r in self.records)
        return Exit.UNDECIDED if undecided else Exit.ANSWERED

    def document(self) -> Document:
        sections: dict[str, list[Document]] = {"results": [], "unanswered": [], "proofs": [], "ratios": [], "games": []}
        for record in self.records:
            sections[record.section].append(record.document())
        counts = {"done": self.done, "pending": self.pending, "failed": self.failed}
        return counts | sections | {"discoveries": [record.document() for record in self.discoveries]}

    def summary(self) -> str:
        return f"{self.done} done, {self.pending} pending, {self.failed} failed"

    def __repr__(self) -> str:
        news = [f"DISCOVERY: {r.colors} colors for {plain(str(r.question))}" for r in self.discoveries]
        return "\n\n".join([*text_tables(self.records), "\n".join([*news, self.summary()])])

    def _repr_html_(self) -> str:
        from adversary.campaigns.report.page import notebook_html

        return notebook_html(self)


def campaign_status(dir: str | Path) -> Status:
    """Where each question of the plan stands, with all that the others imply. Every stored witness is replayed."""
    with collector_paused():
        questions, results = Directory.at(dir).read()
        records = tuple(records_of(questions, results).values())
        apply_implications(records, Knowledge(results))
        return Status(records)
