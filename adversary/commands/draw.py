"""`draw`: a picture of anything that has one."""

from adversary.commands.common import Output, Source, wrote
from adversary.pictures import drawing
from adversary.values.errors import BadInput
from adversary.values.game import BuilderStrategy
from adversary.values.numbers import whole
from adversary.values.programs import Cap, Program
from adversary.values.scope import FIRST_FIT
from adversary.values.statement import Certificate
from adversary.values.witness import Witness


def main(
    file: Source,
    out: str,
    by: str = "color",
    title: str | None = None,
    marks: bool = False,
    arrival: int | None = None,
    algorithm: str | None = None,
) -> Output:
    """Draw a witness, a program, a cap or a strategy as .svg or .tex, or write a short certificate as a .tex table."""
    subject, labels = file.read(Program, Cap, BuilderStrategy, Certificate), None
    if arrival is not None and not marks:
        raise BadInput("--arrival chooses the interval for --marks; give that too")
    if marks:
        from adversary.claims.auditing import pivot_marks

        if not isinstance(subject, Witness) or (algorithm or subject.algorithm) != FIRST_FIT:
            raise BadInput("--marks shows the pivots of FirstFit on intervals, so it goes with nothing else")
        labels = pivot_marks(subject, None if arrival is None else whole("arrival", arrival) - 1)
    return wrote(drawing.draw(subject, out, by, title, labels, algorithm))
