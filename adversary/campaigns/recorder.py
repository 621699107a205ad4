"""What a run knows. Each result is vetted, goes to the disk, and only then counts."""

import logging
from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from adversary.campaigns.directory import Directory, now
from adversary.campaigns.implications import Knowledge, apply_implications, serve
from adversary.campaigns.plan import Entry
from adversary.campaigns.plugins import disagreements, in_child
from adversary.campaigns.record import Record, best_known, is_discovery, records_of
from adversary.campaigns.result import SOLVERS_WORD, WHOLE, Result, stub_of
from adversary.commands.ratio import ratio_files
from adversary.files.certificates import parse_certificate, read_certificate
from adversary.files.notices import notify
from adversary.files.saving import OutFile
from adversary.files.text.decoding import unpacked
from adversary.question import Question
from adversary.rules.proofs import faults_of
from adversary.solving.bracket import Bracket
from adversary.solving.gate import checked
from adversary.upper.known import known_bounds
from adversary.values.errors import CheckFailed, InternalError
from adversary.values.steps import Lower, Upper
from adversary.values.verdict import Evidence
from adversary.values.witness import Witness
from adversary.verifier.report import verify_instance
from adversary_solvers.engines.catalog import ENGINES
from adversary_solvers.process.child import Worker

log = logging.getLogger(__package__)


class Recorder:
    def __init__(
        self, entries: Mapping[str, Entry], directory: Directory, results: list[Result], checker: Worker
    ) -> None:
        self.entries, self.directory = entries, directory
        self._results, self._checker, self._run = results, checker, now()
        self._knowledge = Knowledge(results, self._serve)
        self.records = records_of((entry.question for entry in entries.values()), results)
        for key, record in self.records.items():
            record.begin(self._run)
            self._write_outs(key)
        self.done = sum(record.state == "done" for record in self.records.values())

    def _serve(self, lower: Lower, question: Question) -> Lower | Upper | None:
        return in_child(partial(serve, lower, question), question, self._checker)

    def vet(self, result: Result, is_local: bool) -> None:
        """Raises unless a worker's result can be right. A solver's refutation stays its word."""
        question, origin, lower, upper = result.question, result.provenance, result.lower, result.upper
        bracket = Bracket(question)
        if not origin.is_todays:
            raise CheckFailed(f"the worker on {origin.host} runs adversary {origin.version} with model {origin.model}")
        if result.implied_by or result.division or (result.attempt.piece == WHOLE and result.division is not None):
            raise CheckFailed("a worker divided a question, or answered another")
        if (lower and not bracket.merit(lower)) or (upper and not bracket.merit(upper)):
            raise CheckFailed("a worker's result does not answer the question")
        is_word = upper and upper.evidence in SOLVERS_WORD
        if upper and not (is_word or result.proof or upper in known_bounds(question, with_library=False)):
            raise CheckFailed(f"a worker cites a bound that the driver does not know: {upper.source}")
        if is_local:  # Then the gate that it has passed is this process's own.
            return
        if lower and checked(lower, question).colors != lower.colors:  # type: ignore[union-attr]
            raise CheckFailed("what a worker's witness forces is not its claim")
        if upper and result.proof:
            certificate = parse_certificate(unpacked(result.proof.content))
            checked(proved := Upper.of(certificate), question)
            faults = in_child(partial(faults_of, certificate, question.constraints), question, self._checker)
            if faults or replace(upper, source=proved.source) != stub_of(proved):
                raise CheckFailed(f"a worker's certificate is not about this question: {'; '.join(faults)}")
        test = partial(disagreements, question, [result])
        if (question.constraints or question.algorithm) and in_child(test, question, self._checker)[0]:
            raise CheckFailed("a worker's result does not pass the constraints, or the algorithm colors it otherwise")

    def record(self, result: Result) -> None:
        question, record = result.question, self.records[result.question.key]
        is_new = not result.implied_by and result.lower is not None and record.bracket.is_improved_by(result.lower)
        witness = result.lower.example if is_new and result.lower else None
        if isinstance(witness, Witness) and is_discovery(witness, question):
            self._announce(witness, result)
        self._refuse_if_contradicted(result)
        result = self.directory.add(result, self._run)
        self._results.append(result)
        self.done -= record.state == "done"
        record.absorb(result)
        self.done += record.state == "done"
        if words := str(result):
            log.log(logging.WARNING if result.failure else logging.INFO, "%s: %s", question, words)
        if is_new:
            self._withdraw_what_it_contradicts(result)
        self._knowledge.add(result)
        if result.lower or result.upper:
            self._write_outs(question.key)

    def conclude(self, key: str) -> list[Lower]:
        """Records what settles the question without a solver. Otherwise it returns what an attempt may start from."""
        record, question = self.records[key], self.records[key].question
        if record.is_answered:
            return []
        if not record.pieces.open:
            source = f"{ENGINES[question.engine or 'cadical']}, in parts"
            bound = Upper.at(question.scope, question.omega or 0, record.target - 1, Evidence.SOLVER, source)
            self.record(Result(question, upper=bound))
        implied, trial = list(self._knowledge.implied(record)), Bracket(question)
        steps = [record.named(step) for result in implied for step in (result.lower, result.upper) if step]
        for step in filter(None, [record.bracket.lower, record.bracket.upper, *steps]):
            trial.keep(step)
        if not trial.is_done:
            return [result.lower for result in implied if result.lower]
        for result in implied:
            self.record(result)
        return []

    def finish(self) -> Iterator[Record]:
        """The records as a reader of the directory sees them."""
        apply_implications(self.records.values(), Knowledge(self._results))
        return iter(self.records.values())

    def _announce(self, witness: Witness, result: Result) -> None:
        """The intervals are in the message, in case the disk is full."""
        exceeded = "".join(f" It EXCEEDS the bound {bound.name}." for bound in verify_instance(witness).exceeded)
        figures = witness.colors, witness.omega, best_known(witness, result.question), result.question.scope
        message = "DISCOVERY: %d colors at omega %d, where the constructions reach %d (%s).%s Verified: %s"
        log.critical(message, *figures, exceeded, witness.instance)
        log.critical("DISCOVERY saved as %s", self.directory.add_discovery(witness, result.question))

    def _refuse_if_contradicted(self, result: Result) -> None:
        question, upper = result.question, result.upper
        if upper and question.omega and not upper.is_cited and not result.implied_by:
            colors = (upper.colors_allowed(question.omega) or 0) + 1
            past = replace(question, command="search", ratio=None, colors=colors)
            for found in self._knowledge.from_below(past, Bracket(past)):
                raise InternalError(
                    f"{upper.source} refutes {past.colors} colors for {question}, but the verified "
                    f"witness in the result {found.implied_by[0]} has them. The refutation was not recorded"
                )

    def _withdraw_what_it_contradicts(self, result: Result) -> None:
        if wrong := self._knowledge.contradicted_by(result):
            names = {source.name for source in wrong}
            for each in self._results:
                if names.intersection((each.name, *each.implied_by)):
                    self.directory.withdraw(each)
            raise InternalError(
                f"the verified witness in the result {result.name} contradicts a refutation for {wrong[0].question}, "
                "which has been withdrawn"
            )

    def _write_outs(self, key: str) -> None:
        record = self.records[key]
        bracket, command = record.bracket, record.question.command
        for out in self.entries[key].outs:
            is_proof = command == "prove" and record.verdict == "proved"
            below, above = ratio_files(out) if command == "ratio" else (out, out if is_proof else None)
            if bracket.lower and bracket.lower.is_savable:
                with OutFile(below, record.question.identity()) as file:
                    file.keep(bracket.lower.example, bracket.merit(bracket.lower) or ())
            if above and bracket.upper and record.certificate:
                certificate = read_certificate(self.directory.path / record.certificate)
                with OutFile(above, record.question.identity()) as file:
                    file.keep(certificate, bracket.merit(bracket.upper) or ())
            elif above == out:
                notify(f"{out} is not written: the table of bounds proves the statement, with no certificate")
