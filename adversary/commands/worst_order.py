"""`worst_order`: the arrival order of given intervals or vertices that forces the most colors, their Grundy number."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from adversary.algorithms.specs import algorithm_here, algorithm_named_by
from adversary.commands.common import File, Output, Source, question_of, solved
from adversary.commands.verdicts import verdict_lines, verdict_output
from adversary.options import asking
from adversary.pictures.text import example_text
from adversary.values.errors import BadInput, PluginError
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance
from adversary.values.scope import FIRST_FIT
from adversary.values.steps import Lower, Order, Upper
from adversary.values.verdict import Evidence, Found
from adversary.values.witness import Graph, Witness
from adversary.verifier.report import require_true_claims

MAX_VERTICES = 20_000


@asking("worst-order")
def worst_order(given: Any, *, out: File = None, **options: Any) -> Found[Any]:
    """Takes intervals, a `Graph` or a networkx graph. The witness is the same, in the worst order found.

    The algorithm is FirstFit, unless another is passed or a witness names another.

    >>> worst_order(["[0,1]", "[1,2]", "[2,3]", "[3,4]"]).colors
    3
    """
    if hasattr(given, "is_directed"):
        from adversary.files.graphs.interchange import from_networkx

        given = from_networkx(given)
    given = given if isinstance(given, Witness | Graph) else Witness(Instance(given))
    subject = given if isinstance(given, Graph) else Instance(given)
    if not 0 < (size := len(given.vertices if isinstance(given, Graph) else given)) <= MAX_VERTICES:
        raise BadInput(f"worst-order takes from 1 to {MAX_VERTICES:,} intervals or vertices, not {size:,}")
    algorithm = options["algorithm"] or (algorithm_named_by(given) if isinstance(given, Witness) else None)
    question = question_of("worst-order", {**options, "algorithm": algorithm})
    scope = replace(question.scope, family=FAMILIES["any"], constraints=("only reordered",))
    if question.algorithm and isinstance(given, Graph):
        raise BadInput(f"{scope.algorithm} colors intervals; a graph can be reordered for {FIRST_FIT} alone")
    held: list[Lower | Upper] = [Upper.at(scope, size, size, Evidence.THEOREM, "one color for each arrival")]
    if isinstance(given, Witness):
        report = require_true_claims(given)
        if not question.algorithm:
            bounds = report.bounds if given.algorithm == FIRST_FIT else require_true_claims(given.instance).bounds
            bound = next(each for each in bounds if each.stops_search)
            held.append(replace(Upper.at(scope, size, bound.value, bound.evidence, bound.citation), is_cited=True))
    if not question.algorithm:  # So there is an answer however short the time is.
        held.append(Lower(Order(range(size)), "the given order", 1, size))
    bracket = solved(replace(question, scope=scope, omega=size, subject=subject), options, out, held=held).bracket
    if not isinstance(found := bracket.verdict(), Found):
        if bracket.is_interrupted:
            raise KeyboardInterrupt
        raise PluginError(f"{scope.algorithm} did not finish coloring the given order within the limits")
    if question.algorithm:  # This process has none of the state that the job has built up.
        algorithm_here(algorithm).require_repeatable(found.witness.instance, found.colors)
    return found


def main(file: Source, **options: Any) -> Output:
    """Find the worst arrival order of given intervals, or of a graph."""
    found = worst_order(file.read(Graph, prefer_graph=True), **options)

    def lines() -> Iterator[str]:
        yield from verdict_lines(found)
        yield "order: " + " ".join(map(str, getattr(found.witness, "vertices", found.witness)))
        if isinstance(found.witness, Witness):
            yield example_text(found.witness, options["algorithm"])

    return verdict_output(found, lines)
