"""`explain`: why FirstFit cannot have used more colors on this instance."""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adversary.files.reading import read
from adversary.pictures.count import count_scene
from adversary.pictures.drawing import write_picture
from adversary.pictures.svg import scene_svg
from adversary.values.errors import BadInput
from adversary.values.instance import Instance, Intervals
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.center import Count, count_colors
from adversary.verifier.report import require_true_claims


@dataclass(frozen=True)
class Explanation(Count):
    witness: Witness = field(repr=False)

    def document(self) -> dict[str, Any]:
        """Here arrivals count from 1, as they do in the text and the picture."""
        shares = [
            {
                "color": color,
                "arrival": index + 1,
                "interval": str(self.witness.instance[index]),
                "points": _texts(held),
            }
            for color, share in enumerate(self.shares, 1)
            for index, held in share.items()
        ]
        counts = {"omega": self.omega, "colors": self.colors, "bound": self.bound}
        proof = {"case": self.case, "clique": [index + 1 for index in self.clique], "shares": shares}
        return {"ok": True, "center": str(self.center), "points": _texts(self.points), **counts, **proof}

    def _repr_svg_(self) -> str | None:
        try:
            return scene_svg(count_scene(self.witness, self))
        except BadInput:
            return None


def explain(
    subject: Intervals | str | os.PathLike[str], *, out: str | Path | None = None, ends: str | None = None
) -> Explanation:
    """Runs the proof of docs/theorem.md on intervals, a witness or a file. `out` takes its picture, as .svg or .tex.

    >>> explanation = explain(["(0,1)", "(1,2)", "[1,2]", "[0,1]"])
    >>> explanation.colors, explanation.bound
    (3, 4)
    """
    intervals = read(os.fspath(subject), ends) if isinstance(subject, str | os.PathLike) else subject
    witness = intervals if isinstance(intervals, Witness) else Witness(Instance(intervals))
    if witness.algorithm != FIRST_FIT:
        raise BadInput(f"the proof is about FirstFit alone, and this is a witness against {witness.algorithm!r}")
    report = require_true_claims(witness)
    explanation = Explanation(**vars(count_colors(witness.instance, report.coloring, report.omega)), witness=witness)
    if out is not None:
        write_picture(count_scene(witness, explanation), out)
    return explanation


def _texts(points: tuple[Any, ...]) -> list[str]:
    return list(map(str, points))
