"""Solvers propose, and the verifier decides. This runs in the parent; plug-ins have run in the child alone."""

from dataclasses import replace
from typing import Any

from adversary.question import Question
from adversary.values.errors import CheckFailed, InternalError
from adversary.values.instance import Instance
from adversary.values.steps import Lower, Order, Upper
from adversary.values.verdict import Evidence
from adversary.values.witness import Graph, Witness
from adversary.verifier.checkers.catalog import check_certificate
from adversary.verifier.examples import check_example, figures, lies_in
from adversary.verifier.fit import misfit
from adversary.verifier.replay import first_fit_on_graph
from adversary.verifier.report import accept


def checked(step: Lower | Upper, question: Question) -> Lower | Upper:
    """The step with the verifier's own figures, and with the command that makes it again."""
    try:
        return _lower(step, question) if isinstance(step, Lower) else _upper(step, question)
    except CheckFailed as failure:
        source = step.found_by if isinstance(step, Lower) else step.source
        raise InternalError(f"the checker rejects what came from {source}: {failure}") from None


def _upper(step: Upper, question: Question) -> Upper:
    if (certificate := step.certificate) is None:
        if step.evidence is Evidence.CERTIFICATE and not step.is_cited:
            raise CheckFailed("it has no certificate")
        return step
    check_certificate(certificate)
    stamped = replace(certificate, provenance=certificate.provenance or question.provenance())
    return replace(Upper.of(stamped), assumed=step.assumed)


def _lower(step: Lower, question: Question) -> Lower:
    example, scope = step.example, question.scope
    provenance = getattr(example, "provenance", None) or {**question.provenance(), "found_by": step.found_by}
    if isinstance(example, Order):
        example = _reordered(question.subject, example)
    if isinstance(example, Graph):
        if (colors := max(first_fit_on_graph(example.neighbors()))) < step.colors:
            raise CheckFailed(f"the replay gives {colors} colors, not {step.colors}")
        return replace(step, example=replace(example, colors=colors, provenance=provenance), colors=colors)
    if isinstance(example, Instance | Witness):
        if why := misfit(Instance(example), scope):
            raise CheckFailed(why)
        names = () if question.command == "worst-order" else scope.constraints
        claims: dict[str, Any] = {"omega": step.omega, "colors": step.colors, "algorithm": scope.algorithm}
        witness = accept(Instance(example), **claims, constraints=names, provenance=provenance)
        return replace(step, example=witness, omega=witness.omega or 0, colors=witness.colors or 0)
    check_example(example)
    if figures(example) != (step.colors, step.omega) or not lies_in(example, scope):
        raise CheckFailed(f"it does not answer the question: {example}")
    return replace(step, example=replace(example, provenance=provenance))


def _reordered(subject: Instance | Graph, order: Order) -> Instance | Graph:
    items = subject.vertices if isinstance(subject, Graph) else subject
    if sorted(order) != list(range(len(items))):
        raise CheckFailed("its order does not hold each arrival once")
    arrivals: tuple[Any, ...] = tuple(items[place] for place in order)
    return Graph(arrivals, subject.edges) if isinstance(subject, Graph) else Instance(arrivals)
