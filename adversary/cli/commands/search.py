from collections.abc import Iterator
from math import lcm
from typing import Any

import click

from adversary.cli import options
from adversary.cli.output import show
from adversary.cli.progress import progress_bar
from adversary.cli.verdicts import describe_bound, exit_code
from adversary.commands.preview import Preview
from adversary.commands.search import search
from adversary.files.verdicts import verdict_document
from adversary.lower.patterns.catalog import constructed_colors
from adversary.pictures.text import wall_text
from adversary.values.errors import Exit
from adversary.values.numbers import counted
from adversary.values.scope import FIRST_FIT
from adversary.values.verdict import Found, Refuted, Verdict
from adversary.verifier.bounds import Traits, stopping_bound, upper_bounds


@click.command()
@options.omega
@click.option("--colors", type=int, metavar="K", help="Ask only whether K colors can be forced.")
@options.family
@options.sigma
@options.lengths
@click.option("--grid", metavar="G", help="Endpoints are multiples of 1/G, or real.  [default: 1, or 2 for case 2]")
@click.option("--case", metavar="C", help="The top is in this case of the audit: easy, 1, 2.a, 2.b.i, 2.b.ii, ...")
@options.algorithm
@click.option("--engine", metavar="E", help="cpsat or cadical.  [default: the quicker for each formula]")
@click.option("--confirm", is_flag=True, help="Have the other engine agree with a refutation.")
@click.option("--challenge", is_flag=True, help="Make the solver answer, even where a bound or a construction does.")
@options.constraint
@click.option("--max-size", type=int, metavar="N", help="Allow at most N intervals.")
@click.option("--window", type=int, metavar="UNITS", help="Allow only intervals within [0, UNITS].")
@click.option("--cells", type=int, metavar="N", help="For the family any: allow at most N maximal cliques.")
@options.seed
@options.limits
@options.out
@click.option("--dimacs", metavar="FILE", help="First write the formula whose unsatisfiability refutes --colors.")
@click.option("--certificate", metavar="FILE", help="Back a refutation with a certificate, where one can be found.")
@click.option("--dry-run", is_flag=True, help="Only print the plan: each strategy, and what it could refute.")
@options.as_json
def command(as_json: bool, **arguments: Any) -> int:
    """Find the most colors that FirstFit can be forced to use."""
    with progress_bar(arguments["time_limit"]) as progress:
        verdict: Verdict | Preview = search(**arguments, progress=progress)
    if isinstance(verdict, Preview):
        show(as_json, verdict.document(), str(verdict))
        return Exit.ANSWERED
    show(as_json, verdict_document(verdict), "\n".join(_lines(verdict, arguments["omega"], arguments["algorithm"])))
    return exit_code(verdict)


def _lines(verdict: Verdict, omega: int, algorithm: str | None) -> Iterator[str]:
    scope, negative = verdict.scope, verdict.next if isinstance(verdict, Found) else verdict
    is_first_fit, on_grid = scope.algorithm == FIRST_FIT, f" on grid {scope.grid}" * (scope.grid != "real")
    on_every_grid = stopping_bound(scope.family, "real", omega).value
    if isinstance(verdict, Found):
        # For FirstFit, a bound for real endpoints or the freedom of any length makes the grid immaterial.
        everywhere = is_first_fit and (verdict.colors >= on_every_grid or not scope.family.longest)
        colors, size = counted(verdict.colors, "color"), counted(len(verdict.witness), "interval")
        optimal = ", optimal" + on_grid * (not everywhere)
        yield f"found: {colors} at omega {verdict.witness.omega} with {size}{optimal * verdict.optimal}"
    if negative:
        yield f"{negative.verdict}: {negative}"
    yield f"scope: omega at most {omega}, {(negative or verdict).scope}"
    if is_first_fit:
        bounds = upper_bounds(Traits.of_family(scope.family, scope.grid), omega)
        shown = [describe_bound(bound) for bound in bounds if not bound.erratum and not bound.open_only][:3]
        needs_grid = stopping_bound(scope.family, scope.grid, omega).value < on_every_grid
        yield f"upper bounds{on_grid * needs_grid}: {'; '.join(shown)}"
    known = constructed_colors(scope.family, omega) if is_first_fit and not scope.is_limited else 0
    if isinstance(negative, Refuted) and negative.colors <= known:
        yield f"note: a finer grid is known to give {known} colors; try --grid real, or `adversary construct`"
    elif isinstance(verdict, Found) and (finer := verdict.finer):
        grid = lcm(finer.instance.grid, int(scope.grid))
        yield f"note: a finer grid gives at least {finer.colors} colors; try --grid {grid}"
    if isinstance(verdict, Found):
        yield wall_text(verdict.witness, algorithm=algorithm)
