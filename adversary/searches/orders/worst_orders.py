"""`worst_order`: the arrival order of given intervals or vertices that forces the most colors, their Grundy number."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Any

from adversary.core.errors import BadInput, InternalError, unknown
from adversary.core.family import FAMILIES
from adversary.core.files import require_writable
from adversary.core.graph import Graph
from adversary.core.instance import Instance, Intervals
from adversary.core.interval import Interval
from adversary.core.limits import DEFAULT_MEMORY, DEFAULT_TIME, Limits
from adversary.core.scope import Scope
from adversary.core.verdict import Evidence, Found, Reason, Refuted, Undecided
from adversary.core.version import __version__
from adversary.core.witness import Witness
from adversary.formats.saving import save
from adversary.jobs import Progress, Runner
from adversary.verifier.replay import cliques, first_fit_on_graph
from adversary.verifier.report import accept, require_true_claims
from adversary_solvers.engines.catalog import ENGINES, solve
from adversary_solvers.engines.outcome import Satisfied, Unsatisfiable
from adversary_solvers.walls.boolean import Wall
from adversary_solvers.walls.ground import Ground

if TYPE_CHECKING:
    import networkx

MAX_VERTICES = 20_000
PROVENANCE = {"command": "adversary worst-order", "version": __version__}


def worst_order(
    given: "Intervals | Graph | networkx.Graph[Any]",
    *,
    engine: str = "cpsat",
    seed: int = 0,
    time_limit: float | str = DEFAULT_TIME,
    memory_limit: int | str = DEFAULT_MEMORY,
    workers: int = 1,
    out: str | Path | None = None,
    progress: Progress | None = None,
) -> Found[Any]:
    """The witness is the same intervals, or the same `Graph`, in the worst order found.

    >>> worst_order(["[0,1]", "[1,2]", "[2,3]", "[3,4]"]).colors
    3
    """
    if engine not in ENGINES:
        raise unknown("engine", engine, ENGINES)
    runner = Runner(Limits.parse(time_limit, memory_limit, workers), progress)
    if out is not None:
        require_writable(out)
    found = reorder(_subject_of(given), engine, seed, runner)
    if out is not None:
        save(found.witness, out)
    return found


def _subject_of(given: Any) -> Witness | Graph:
    if hasattr(given, "is_directed"):
        from adversary.formats.graphs.interchange import from_networkx

        given = from_networkx(given)
    subject = given if isinstance(given, Witness | Graph) else Witness(Instance(given))
    size = len(subject.vertices if isinstance(subject, Graph) else subject)
    if not 0 < size <= MAX_VERTICES:
        raise BadInput(f"worst-order takes from 1 to {MAX_VERTICES:,} intervals or vertices, not {size:,}")
    return subject


def reorder(subject: Witness | Graph, engine: str, seed: int, runner: Runner) -> Found[Any]:
    scope = Scope(FAMILIES["any"], "real", constraints=("only reordered",))
    ceiling, source = _ceiling(subject)
    best = _replayed(subject, [], 0)
    refuted: list[Unsatisfiable] = []

    def receive(report: tuple[int, list[int]] | Unsatisfiable) -> None:
        nonlocal best
        if isinstance(report, Unsatisfiable):
            refuted.append(report)
        else:
            best = _replayed(subject, report[1], report[0])

    job = _Reordering(subject, range((best.colors or 0) + 1, ceiling + 1), engine, seed, runner.limits.workers)
    reason = runner.run(job.run, receive) if job.aims else None
    colors = best.colors or 0
    after: Refuted | Undecided = Undecided(colors + 1, scope, reason or Reason.MEMORY)
    if colors >= ceiling:
        after = Refuted(colors + 1, scope, Evidence.THEOREM, source)
    elif refuted:
        after = Refuted(colors + 1, scope, Evidence.SOLVER, ENGINES[engine])
    return Found[Any](best, colors, scope, after)


def _ceiling(subject: Witness | Graph) -> tuple[int, str]:
    if isinstance(subject, Graph):
        return 1 + max(map(len, subject.neighbors())), "1 + the greatest degree"
    bound = next(bound for bound in require_true_claims(subject).bounds if bound.stops_search)
    return min((bound.value, f"{bound.name} ({bound.source})"), (len(subject), "one color for each interval"))


def _replayed(subject: Witness | Graph, first: Sequence[int], colors: int) -> Witness | Graph:
    """The subject with these arrivals moved to the front, if the verifier sees it reach these colors."""
    size = len(subject.vertices if isinstance(subject, Graph) else subject)
    order = list(dict.fromkeys([*first, *range(size)]))
    if isinstance(subject, Witness):
        return accept(Instance(subject.instance[n] for n in order), omega=size, colors=colors, provenance=PROVENANCE)
    graph = Graph(tuple(subject.vertices[n] for n in order), subject.edges, provenance=PROVENANCE)
    reached = max(first_fit_on_graph(graph.neighbors()))
    if reached < colors:
        raise InternalError(f"the verifier rejects a proposed order for {colors} colors: the replay gives {reached}")
    return replace(graph, colors=reached)


@dataclass(frozen=True)
class _Reordering:
    subject: Witness | Graph
    aims: range
    engine: str
    seed: int
    workers: int

    def run(self, report: Callable[[object], None]) -> None:
        groups, copies = self._placements()
        for colors in self.aims:
            report(f"{colors} colors")
            wall = Wall(Ground(groups, frozenset(range(len(copies))), colors))
            wall.require_support()
            for placement, arrivals in enumerate(copies):
                wall.formula.at_most(len(arrivals), wall.uses(placement))
            outcome = solve(wall.formula, self.engine, inf, self.seed, self.workers)
            if not isinstance(outcome, Satisfied):
                return report(outcome) if isinstance(outcome, Unsatisfiable) else None
            unused = [iter(arrivals) for arrivals in copies]
            report((colors, [next(unused[placement]) for placement, _ in wall.decode(outcome)]))
        return None

    def _placements(self) -> tuple[list[list[int]], list[list[int]]]:
        """The cliques, and the arrivals of each placement. Equal intervals share one, which removes their symmetry."""
        if isinstance(self.subject, Graph):
            near = self.subject.neighbors()
            alone = [[vertex] for vertex in range(len(near))]
            return alone + [[a, b] for a in range(len(near)) for b in sorted(near[a]) if a < b], alone
        copies: dict[Interval, list[int]] = {}
        for arrival, interval in enumerate(self.subject):
            copies.setdefault(interval, []).append(arrival)
        return cliques(list(copies)), list(copies.values())
