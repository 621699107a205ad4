"""`worst_order`: the arrival order of given intervals or vertices that forces the most colors, their Grundy number."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adversary.algorithms.specs import AlgorithmLike, algorithm_here, algorithm_spec, built_in_spec
from adversary.files.saving import OutFile
from adversary.lower.orders.record import Ceiling, Order
from adversary.lower.orders.reordering import Reordering
from adversary.plugins.jobs import Progress, Runner
from adversary.values.errors import BadInput, InternalError, PluginError, unknown
from adversary.values.family import FAMILIES
from adversary.values.instance import Instance, Intervals
from adversary.values.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.values.scope import FIRST_FIT, Scope
from adversary.values.verdict import Evidence, Found, Reason, Refuted, Undecided
from adversary.values.version import __version__
from adversary.values.witness import Graph, Witness
from adversary.verifier.replay import first_fit_on_graph
from adversary.verifier.report import accept, require_true_claims
from adversary_solvers.engines.catalog import ENGINES

if TYPE_CHECKING:
    import networkx

MAX_VERTICES = 20_000
PROVENANCE = {"command": "adversary worst-order", "version": __version__}


def worst_order(
    given: "Intervals | Graph | networkx.Graph[Any]",
    *,
    algorithm: AlgorithmLike | None = None,
    engine: str = "cpsat",
    seed: int = 0,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Found[Any]:
    """The witness is the same intervals, or the same `Graph`, in the worst order found.

    The algorithm is FirstFit, unless another is passed or a witness names another.

    >>> worst_order(["[0,1]", "[1,2]", "[2,3]", "[3,4]"]).colors
    3
    """
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    with OutFile(out) as file:
        subject = _subject_of(given)
        return reorder(subject, engine, seed, runner, algorithm, file.keep)


def _subject_of(given: Any) -> Witness | Graph:
    if hasattr(given, "is_directed"):
        from adversary.files.graphs.interchange import from_networkx

        given = from_networkx(given)
    subject = given if isinstance(given, Witness | Graph) else Witness(Instance(given))
    if not 0 < (size := _size(subject)) <= MAX_VERTICES:
        raise BadInput(f"worst-order takes from 1 to {MAX_VERTICES:,} intervals or vertices, not {size:,}")
    return subject


def _named_by(subject: Witness | Graph) -> str:
    name = subject.algorithm if isinstance(subject, Witness) else FIRST_FIT
    if not built_in_spec(name):
        raise BadInput(f"this witness is of the plug-in {name!r}; pass --algorithm with it, or with {FIRST_FIT}")
    return name


def reorder(
    subject: Witness | Graph,
    engine: str,
    seed: int,
    runner: Runner,
    algorithm: AlgorithmLike | None = None,
    keep: Callable[[Witness | Graph], None] = lambda witness: None,
) -> Found[Any]:
    given = _named_by(subject) if algorithm is None else algorithm
    spec = algorithm_spec(given)
    name = spec.name if spec else FIRST_FIT
    if spec and isinstance(subject, Graph):
        raise BadInput(f"{name} colors intervals; a graph can be reordered for {FIRST_FIT} alone")
    # Loaded only once the job has shown that it returns. This process has none of the state that the job builds up.
    loaded = cache(lambda: algorithm_here(given))
    scope = Scope(FAMILIES["any"], "real", constraints=("only reordered",), algorithm=name)
    bare = subject if isinstance(subject, Graph) else Instance(subject.instance)
    ceiling, best = _ceiling(subject, name), None

    def receive(report: Order | Ceiling) -> None:
        nonlocal best, ceiling
        if isinstance(report, Ceiling):
            ceiling = report
        elif best is None or report.colors > (best.colors or 0):
            witness = _replayed(bare, report, name)
            if spec and isinstance(witness, Witness):
                loaded().require_repeatable(witness.instance, report.colors)
            keep(best := witness)

    if not spec:  # So there is an answer however short the time is.
        receive(Order(list(range(_size(subject))), 0))
    is_settled = best is not None and (best.colors or 0) >= ceiling.colors
    job = Reordering(bare, ceiling, spec, engine, seed, runner.limits)
    reason = None if is_settled else runner.run(job.run, receive)
    if best is None:
        if reason is Reason.INTERRUPT:
            raise KeyboardInterrupt
        raise PluginError(f"{name} did not finish coloring the given order; reason: {reason}")
    colors = best.colors or 0
    if colors < ceiling.colors:
        detail = f"at most {ceiling.colors}: {ceiling.source}"
        return Found[Any](best, colors, scope, Undecided(colors + 1, scope, reason or Reason.GAVE_UP, detail))
    return Found[Any](best, colors, scope, Refuted(colors + 1, scope, ceiling.evidence, ceiling.source))


def _size(subject: Witness | Graph) -> int:
    return len(subject.vertices if isinstance(subject, Graph) else subject)


def _ceiling(subject: Witness | Graph, algorithm: str) -> Ceiling:
    ceilings = [Ceiling(_size(subject), Evidence.THEOREM, "one color for each arrival")]
    if isinstance(subject, Witness):
        report = require_true_claims(subject)
        if algorithm == FIRST_FIT:
            bounds = report.bounds if subject.algorithm == FIRST_FIT else require_true_claims(subject.instance).bounds
            bound = next(each for each in bounds if each.stops_search)
            ceilings.insert(0, Ceiling(bound.value, Evidence.THEOREM, bound.citation))
    return min(ceilings, key=lambda ceiling: ceiling.colors)


def _replayed(subject: Instance | Graph, order: Order, algorithm: str) -> Witness | Graph:
    """The subject in this order, if the verifier sees it reach the order's colors."""
    items = subject.vertices if isinstance(subject, Graph) else subject
    if sorted(order.arrivals) != list(range(len(items))):
        raise InternalError("a proposed order does not hold each arrival once")
    if isinstance(subject, Instance):
        instance = Instance(subject[n] for n in order.arrivals)
        return accept(instance, omega=len(subject), colors=order.colors, provenance=PROVENANCE, algorithm=algorithm)
    graph = Graph(tuple(items[n] for n in order.arrivals), subject.edges, provenance=PROVENANCE)
    if (reached := max(first_fit_on_graph(graph.neighbors()))) < order.colors:
        raise InternalError(
            f"the verifier rejects a proposed order for {order.colors} colors: the replay gives {reached}"
        )
    return replace(graph, colors=reached)
