"""Writes a picture in the format that its file's extension names."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from adversary.algorithms.specs import AlgorithmLike
from adversary.files.saving import write_out
from adversary.pictures.layout import wall_scene
from adversary.pictures.scene import Scene
from adversary.pictures.svg import scene_svg
from adversary.pictures.tikz import scene_tikz
from adversary.values.errors import BadInput
from adversary.values.instance import Intervals

RENDERERS: dict[str, Callable[[Scene], str]] = {".svg": scene_svg, ".tex": scene_tikz}


def draw(
    intervals: Intervals,
    out: str | Path,
    by: str = "color",
    title: str | None = None,
    marks: Mapping[int, str] | None = None,
    algorithm: AlgorithmLike | None = None,
) -> Path:
    """Draws the wall by `color`, or by `row` of an optimal coloring, as .svg or .tex.

    `marks` labels arrivals by their index, from 0. Without a `title`, a witness gives its own. The colors are those
    of `algorithm`, or else of the built-in that a witness names, or else FirstFit's.
    """
    scene = wall_scene(intervals, by, title, marks, algorithm)
    # All but the title says what the picture is of.
    return write_picture(scene, out, {"picture": repr(wall_scene(intervals, by, "", marks, algorithm))})


def write_picture(scene: Scene, out: str | Path, question: Mapping[str, Any]) -> Path:
    """Returns where: beside `out`, unless that holds a picture of ours for the same `question`."""
    suffix = Path(out).suffix.lower()
    if suffix not in RENDERERS:
        raise BadInput(f"cannot tell the format of {out}; end it in {' or '.join(RENDERERS)}")
    return write_out(out, RENDERERS[suffix](scene), question)
