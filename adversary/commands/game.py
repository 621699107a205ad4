"""`game`: the colors that can be forced from every online algorithm."""

from typing import Any

from adversary.commands.common import File, Output, question_of, solved, steps_of
from adversary.commands.verdicts import verdict_lines, verdict_output
from adversary.options import asking
from adversary.values.verdict import Found, Verdict


@asking("game")
def game(omega: int, colors: int | None = None, *, start: Any = (), out: File = None, **options: Any) -> Verdict:
    """The most colors that Builder can force, or whether he can force `colors`. The witness is his strategy.

    Only a known algorithm refutes. A search that finds no strategy stays undecided.

    >>> result = game(3, family="closed")
    >>> result.colors, result.upper, result.optimal
    (5, 5, True)
    """
    question = question_of("game", {**options, "omega": omega, "colors": colors})
    return solved(question, options, out, given=steps_of(start) if start else ()).bracket.verdict()


def main(**options: Any) -> Output:
    """Find a strategy that forces many colors from every online algorithm."""
    verdict, omega = game(**options), options["omega"]
    what = (
        f" at omega {omega}, by a strategy of {len(verdict.witness.nodes)} boards" if isinstance(verdict, Found) else ""
    )
    return verdict_output(verdict, lambda: [*verdict_lines(verdict, what), verdict.scope_line()], omega=omega)
