"""What a run knows. Each result goes to the disk first, and only then counts."""

import logging
from collections.abc import Mapping
from contextlib import suppress
from functools import partial

from adversary.campaigns.kinds.implications import Knowledge, Passes
from adversary.campaigns.kinds.question import CampaignQuestion
from adversary.campaigns.kinds.record import records_of
from adversary.campaigns.kinds.witnesses import best_known, is_discovery
from adversary.campaigns.plan import Entry
from adversary.campaigns.store.directory import Directory, now
from adversary.campaigns.store.result import Result
from adversary.campaigns.words import describe_result
from adversary.values.errors import InternalError, PluginError
from adversary.values.witness import Witness
from adversary.verifier.report import verify_instance

log = logging.getLogger(__package__)


class Recorder:
    def __init__(self, entries: Mapping[str, Entry], directory: Directory, passes: Passes) -> None:
        self.entries, self.directory, self._run = entries, directory, now()
        self._results, self._knowledge = directory.results(), Knowledge(partial(_surely, passes))
        self.records = records_of((entry.question for entry in entries.values()), self._results)
        for result in self._results:
            self._knowledge.add(result)
        for key, record in self.records.items():
            record.begin(self._run)
            self._write_outs(key)
        self.done = sum(record.state == "done" for record in self.records.values())

    def record(self, result: Result) -> None:
        question, record = result.question, self.records[result.question.key]
        witness = result.witness if not result.implied_by and result.witness != record.witness else None
        if witness and is_discovery(witness, question):
            self._announce(witness, result)
        self._refuse_if_contradicted(result)
        result = self.directory.add(result, self._run)
        self._results.append(result)
        self.done -= record.state == "done"
        record.absorb(result)
        self.done += record.state == "done"
        if words := describe_result(result):
            log.log(logging.WARNING if result.failure else logging.INFO, "%s: %s", question, words)
        if witness:
            self._withdraw_what_it_contradicts(witness, result)
        self._knowledge.add(result)
        if result.witness or result.proof:
            self._write_outs(question.key)

    def conclude(self, key: str) -> None:
        """Records all that the question gets without a solver."""
        record, has_out = self.records[key], bool(self.entries[key].outs)
        while not record.is_answered and (result := record.conclusion(self._knowledge, has_out)):
            self.record(result)

    def _announce(self, witness: Witness, result: Result) -> None:
        """The intervals are in the message, in case the disk is full."""
        exceeded = "".join(f" It EXCEEDS the bound {bound.name}." for bound in verify_instance(witness).exceeded)
        figures = witness.colors, witness.omega, best_known(witness, result.question), result.question.scope
        message = "DISCOVERY: %d colors at omega %d, where the constructions reach %d (%s).%s Verified: %s"
        log.critical(message, *figures, exceeded, witness.instance)
        log.critical("DISCOVERY saved as %s", self.directory.add_discovery(witness, result.question))

    def _refuse_if_contradicted(self, result: Result) -> None:
        if refuted := result.refutation:
            for found in self._knowledge.witnesses_for(result.question, lambda _, colors: colors >= refuted.colors):
                raise InternalError(
                    f"{refuted.source} refutes {refuted.colors} colors for {result.question}, but the verified "
                    f"witness in the result {found.implied_by[0]} has them. The refutation was not recorded"
                )

    def _withdraw_what_it_contradicts(self, witness: Witness, result: Result) -> None:
        if wrong := self._knowledge.contradicted_by(result, witness):
            names = {source.name for source in wrong}
            for each in self._results:
                if names.intersection((each.name, *each.implied_by)):
                    self.directory.withdraw(each)
            raise InternalError(
                f"the verified witness in the result {result.name} contradicts a refutation for {wrong[0].question}, "
                "which has been withdrawn"
            )

    def _write_outs(self, key: str) -> None:
        for out in self.entries[key].outs:
            self.records[key].write_out(out, self.directory.path)


def _surely(passes: Passes, witness: Witness, question: CampaignQuestion) -> bool:
    """A plug-in's fault is for its own attempt to report, and must not end the run."""
    with suppress(PluginError):
        return passes(witness, question)
    return False
