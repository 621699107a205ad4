"""`convert`: the same intervals in another format."""

from pathlib import Path
from typing import Any

from adversary.commands.common import Output, Source, wrote
from adversary.files import conversion
from adversary.values.programs import Program
from adversary.values.witness import Graph


def convert(witness: Any, out: str | Path, to: str | None = None) -> Path:
    """Writes intervals, a graph, or the run of a program in the format `to`, by default that of the extension.

    It returns where it wrote. That is beside `out` if something else is there.
    """
    return conversion.convert(_listed(witness), out, to)


def _listed(subject: Any) -> Any:
    if not isinstance(subject, Program):
        return subject
    from adversary.lower.programs.lines import expanded
    from adversary.verifier.examples import require_true

    return expanded(require_true(subject))


def main(file: Source, out: str, to: str | None = None) -> Output:
    """Write intervals or a program's run as JSON, text or CSV, or their graph as DIMACS or graph6."""
    name, subject = conversion.format_for(out, to), file.read(Graph, Program)
    if out != "-":
        return wrote(convert(subject, out, name), format=name)
    content = conversion.converted(_listed(subject), name)
    return Output(lambda: {"ok": True, "format": name, "content": content}, lambda: [content.removesuffix("\n")])
