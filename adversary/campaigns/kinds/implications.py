"""What the results of some questions say about others."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

from adversary.campaigns.kinds.question import CampaignQuestion
from adversary.campaigns.store.result import Proof, Result
from adversary.values.scope import Scope
from adversary.values.verdict import Evidence, Refuted
from adversary.values.witness import Witness
from adversary.verifier.fit import misfit

Passes = Callable[[Witness, CampaignQuestion], bool]  # Runs the question's constraints and algorithm.


class Knowledge:
    """The results that were not themselves implied. Every scope here is an exact one, with fingerprints for names."""

    def __init__(self, passes: Passes) -> None:
        self._passes = passes
        self._witnesses: defaultdict[tuple[int, int], dict[object, Result]] = defaultdict(dict)  # By omega and colors.
        self._refutations: defaultdict[tuple[int, int], list[Result]] = defaultdict(list)
        self._proofs: list[tuple[Scope, Proof, Result]] = []

    def add(self, result: Result) -> None:
        if result.implied_by:
            return
        question, witness, refuted = result.question, result.witness, result.refutation
        if witness:
            same = witness.instance, question.fingerprints
            self._witnesses[witness.omega or 0, witness.colors or 0].setdefault(same, result)
        # Each question looks up the table of bounds for itself.
        if refuted and result.is_current and refuted.evidence in (Evidence.SOLVER, Evidence.CONFIRMED):
            self._refutations[question.omega or 0, refuted.colors].append(result)
        if (proof := result.proof) and proof.file:
            constraints = question.exact_scope.constraints if proof.statement.constraints else ()
            self._proofs.append((replace(proof.statement.scope, constraints=constraints), proof, result))

    def witnesses_for(self, question: CampaignQuestion, is_wanted: Callable[[int, int], bool]) -> Iterator[Result]:
        """As results of the question, most colors first. `is_wanted` is given each omega and colors."""
        for omega, colors in sorted((key for key in self._witnesses if is_wanted(*key)), key=lambda key: -key[1]):
            if (needed := question.colors_needed(omega)) and colors >= needed:
                for source in self._witnesses[omega, colors].values():
                    if source.witness and _holds_witness(question.exact_scope, source):
                        names = question.scope
                        witness = replace(source.witness, constraints=names.constraints, algorithm=names.algorithm)
                        if self._passes(witness, question):
                            yield Result(question, witness, implied_by=(source.name,))

    def proofs_for(self, question: CampaignQuestion) -> Iterator[tuple[Proof, Result]]:
        """The certificates whose scope covers the question's, each with the result that it gives the question."""
        for scope, proof, source in self._proofs:
            if scope.covers(question.exact_scope):
                yield proof, Result(question, proof=proof, implied_by=(source.name,))

    def refuting(self, omega: int, colors: int, is_in: Callable[[Scope], bool]) -> Iterator[tuple[Refuted, Result]]:
        """All that deny these colors within this omega, in a scope that `is_in` accepts, each with its source."""
        for (their_omega, their_colors), sources in self._refutations.items():
            if their_omega >= omega and their_colors <= colors:
                yield from ((s.refutation, s) for s in sources if s.refutation and is_in(s.question.exact_scope))
        for scope, proof, source in self._proofs:
            allowed = proof.statement.colors_allowed(omega)
            if allowed is not None and allowed < colors and is_in(scope):
                yield Refuted(allowed + 1, scope, Evidence.CERTIFICATE, str(proof.statement)), source

    def contradicted_by(self, result: Result, witness: Witness) -> list[Result]:
        found = self.refuting(witness.omega or 0, witness.colors or 0, lambda scope: _holds_witness(scope, result))
        return [source for _, source in found]


def _holds_witness(scope: Scope, result: Result) -> bool:
    theirs = result.question.exact_scope
    has_plugins = scope.algorithm == theirs.algorithm and set(scope.constraints) <= set(theirs.constraints)
    return has_plugins and result.witness is not None and not misfit(result.witness.instance, scope)
