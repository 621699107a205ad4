"""What a question gets without a solver: from the table of bounds, from other questions, or from its own parts."""

from dataclasses import replace

from adversary.campaigns.implications import Knowledge
from adversary.campaigns.plan import Entry
from adversary.campaigns.results import Refutation, Result
from adversary.campaigns.standing import ProofStanding, SearchStanding, Standing
from adversary.constructions.catalog import constructed_colors
from adversary.core.verdict import Refuted
from adversary.searches.hunt import refuted_by_bound
from adversary.searches.parts import refuted_in_parts
from adversary.searches.question import Question


def conclusion(entry: Entry, standing: Standing, knowledge: Knowledge) -> Result | None:
    """One new result, if there is any. Ask again once the standing has absorbed it."""
    if standing.is_answered:
        return None
    if isinstance(standing, ProofStanding):
        return _of_proof(entry, standing, knowledge)
    assert isinstance(standing, SearchStanding) and entry.question
    if own := _own_refutation(replace(entry.question, colors=standing.target), standing):
        return Result(standing.topic, refutation=Refutation(own.colors, own.evidence, own.source))
    if standing.topic.challenge:
        return None
    return _implied_witness(standing, knowledge) or _implied_refutation(standing, knowledge)


def _own_refutation(question: Question, standing: SearchStanding) -> Refuted | None:
    bounded = refuted_by_bound(question, standing.target)
    return bounded or (None if standing.pieces.open else refuted_in_parts(question))


def _implied_witness(standing: SearchStanding, knowledge: Knowledge) -> Result | None:
    topic = standing.topic
    source = knowledge.witness_for(topic, standing.target)
    if source is None or source.witness is None:
        return None
    # From a poor witness, a maximization would climb one color at a time. A fresh start is quicker.
    colors = source.witness.colors or 0
    is_good = topic.colors or standing.colors > 1 or colors >= constructed_colors(topic.scope.family, topic.omega)
    if not (is_good or colors + 1 >= standing.ceiling.colors):
        return None
    witness = replace(source.witness, constraints=topic.scope.constraints)
    return Result(topic, witness, implied_by=(source.name,))


def _implied_refutation(standing: SearchStanding, knowledge: Knowledge) -> Result | None:
    topic = standing.topic
    found = knowledge.refutation_for(topic, topic.colors or max(standing.target, standing.ceiling.colors - 1))
    if found is None:
        return None
    refutation, source = found
    if standing.refutation and standing.refutation.colors < refutation.colors:
        return None  # Its own says more, and waits for the second engine.
    return Result(topic, refutation=refutation, implied_by=(source.name,))


def _of_proof(entry: Entry, standing: ProofStanding, knowledge: Knowledge) -> Result | None:
    if (source := knowledge.witness_for(standing.topic, 1)) and source.witness:
        return Result(standing.topic, replace(source.witness, constraints=()), implied_by=(source.name,))
    # Whoever names a file expects the certificate of that very statement in it.
    if not entry.outs and (source := knowledge.proof_for(standing.topic)):
        return Result(standing.topic, certificate=source.certificate, implied_by=(source.name,))
    return None
