"""`explain`: why FirstFit cannot have used more colors on this instance."""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from adversary.commands.common import Output, Source
from adversary.pictures.count import count_scene
from adversary.pictures.drawing import write_picture
from adversary.pictures.svg import scene_svg
from adversary.values.errors import BadInput
from adversary.values.instance import Instance, Intervals
from adversary.values.numbers import counted
from adversary.values.scope import FIRST_FIT
from adversary.values.witness import Witness
from adversary.verifier.center import Count, count_colors
from adversary.verifier.columns import count_by_columns
from adversary.verifier.report import Report, require_true_claims

ROUNDS_SHOWN = 30  # In the text. The JSON has them all.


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
        rounds = [dict(zip(("live", "ghosts", "highest_count"), each, strict=True)) for each in self.rounds]
        by = {"proof": "columns", "load": len(self.clique), "rounds": rounds} if rounds else {"proof": "center"}
        return {"ok": True, "center": str(self.center), "points": _texts(self.points), **counts, **proof, **by}

    def __str__(self) -> str:
        head = f"{counted(self.colors, 'color')} at omega {self.omega}; {self.case}"
        return "\n".join([head, *(self._by_columns() if self.rounds else self._by_center())])

    def _by_center(self) -> Iterator[str]:
        yield f"clique, chosen from the top down (#n is arrival n): {', '.join(map(self._arrival, self.clique))}"
        yield f"center: {self.center}"
        twice = " (the center counts twice)" if self.points.count(self.center) == 2 else ""
        yield f"points: {', '.join(_texts(self.points))}{twice}"
        for color, share in reversed(list(enumerate(self.shares, 1))):
            holds = (f"{self._arrival(index)} holds {' and '.join(_texts(held))}" for index, held in share.items())
            yield f"  color {color:>{len(str(self.colors))}}: {'; '.join(holds)}"
        points, load = len(self.points), counted(self.omega, "interval")
        yield f"each color holds 2 of the {points} points, and no point lies in more than {load}"
        yield f"so colors <= {points} * {self.omega} / 2: at most {self.bound}"

    def _by_columns(self) -> Iterator[str]:
        load, every = len(self.clique), -(-self.colors // ROUNDS_SHOWN)
        yield f"the point {self.center} lies in {counted(load, 'interval')}, at least a fifth of the colors"
        more = f", and {load - ROUNDS_SHOWN} more" if load > ROUNDS_SHOWN else ""
        yield f"they are (#n is arrival n): {', '.join(map(self._arrival, self.clique[:ROUNDS_SHOWN]))}{more}"
        yield "the proof of 5w finds it as the column of the highest count, in one round for each color:"
        yield "  round  live columns  ghosts  highest count"
        for number in sorted(range(self.colors, 0, -every)):
            yield "  {:>5}  {:>12}  {:>6}  {:>13}".format(number, *self.rounds[number - 1])
        yield "after round t, each live column is worth at least t, and at most 5 times the highest count"
        yield f"so colors <= 5 * {load}: at most {self.bound}"

    def _arrival(self, index: int) -> str:
        return f"#{index + 1} {self.witness.instance[index]}"

    def _repr_svg_(self) -> str | None:
        try:
            return scene_svg(count_scene(self.witness, self))
        except BadInput:
            return None


def explain(
    subject: Intervals | str | os.PathLike[str], *, out: str | Path | None = None, ends: str | None = None
) -> Explanation:
    """Runs the proof of 2w or that of 5w, whichever gives less, on intervals, a witness or a file.

    `out` takes its picture, as .svg or .tex.

    >>> explanation = explain(["(0,1)", "(1,2)", "[1,2]", "[0,1]"])
    >>> explanation.colors, explanation.bound
    (3, 4)
    """
    intervals = Source(os.fspath(subject), ends).read() if isinstance(subject, str | os.PathLike) else subject
    witness = intervals if isinstance(intervals, Witness) else Witness(Instance(intervals))
    if witness.algorithm != FIRST_FIT:
        raise BadInput(f"the proof is about FirstFit alone, and this is a witness against {witness.algorithm!r}")
    count = _best_count(witness.instance, require_true_claims(witness))
    explanation = Explanation(**vars(count), witness=witness)
    if out is not None:
        write_picture(count_scene(witness, explanation), out)
    return explanation


def main(file: Source, out: str | None = None) -> Output:
    """Show why FirstFit cannot have used more colors, by the proof of 2w or of 5w, whichever gives less."""
    told = explain(file.read())
    path = write_picture(count_scene(told.witness, told), out) if out else None
    return Output(
        lambda: {**told.document(), "out": path and str(path)}, lambda: [str(told), *[f"wrote {path}"] * bool(path)]
    )


def _best_count(instance: Instance, report: Report) -> Count:
    if not instance:
        raise BadInput("there are no intervals, and so no colors to explain")
    counts = [count_colors(instance, report.coloring, report.omega)] if all(i.length for i in instance) else []
    if not counts or counts[0].bound > report.colors:  # Otherwise no proof gives less.
        counts.append(count_by_columns(instance, report.coloring, report.omega))
    return min(counts, key=lambda count: count.bound)


def _texts(points: Iterable[object]) -> list[str]:
    return list(map(str, points))
