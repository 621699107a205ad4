"""`construct`: the witness that a pattern reaches, without a solver."""

from typing import Any

from adversary.commands.common import Output
from adversary.files.saving import OutFile
from adversary.files.stored import document_of
from adversary.lower.patterns.catalog import construct
from adversary.pictures.text import example_text
from adversary.values.witness import Witness


def main(omega: int, out: str | None = None, **options: Any) -> Output:
    """Build the witness with the most colors that a pattern reaches, or with --colors the smallest that has them."""
    question = {
        "command": "construct",
        "omega": str(omega),
        **{key: str(value) for key, value in options.items() if value},
    }
    with OutFile(out, question, "witness") as file:
        built = construct(omega, **options)
        size = len(built) if isinstance(built, Witness) else built.size
        file.keep(built, (built.colors or 0, -size))
    summary = f"verified: colors {built.colors}, omega {built.omega}, size {size:,}"
    saved = [f"saved to {file.path}"] * bool(file.path)
    return Output(lambda: document_of(built), lambda: [summary, example_text(built), *saved])
