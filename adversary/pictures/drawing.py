"""Writes a picture in the format that its file's extension names."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from adversary.algorithms.specs import AlgorithmLike
from adversary.files.saving import write_out
from adversary.files.stamps import digest
from adversary.pictures.boards import strategy_scene
from adversary.pictures.joins import joins_scene
from adversary.pictures.layout import wall_scene
from adversary.pictures.scene import WHITE, Label, Outline, Point, Scene, Shape, box
from adversary.pictures.svg import scene_svg
from adversary.pictures.tex_text import tex_file, tex_text
from adversary.pictures.weighings import table_tex
from adversary.values.errors import BadInput
from adversary.values.game import BuilderStrategy
from adversary.values.instance import Intervals
from adversary.values.programs import Cap, Program
from adversary.values.statement import Certificate
from adversary.verifier.checkers.catalog import check_certificate

POINTS_PER_PIXEL = 0.75
MAX_TEX_INTERVALS = 1_500  # TeX keeps the whole picture in its fixed memory.
MAX_PIXELS = 19_000  # A PDF page is at most 200 inches.

_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def draw(
    intervals: Intervals | Certificate | Program | Cap | BuilderStrategy,
    out: str | Path,
    by: str = "color",
    title: str | None = None,
    marks: Mapping[int, str] | None = None,
    algorithm: AlgorithmLike | None = None,
) -> Path:
    """Draws the wall by `color`, or by `row` of an optimal coloring, as .svg or .tex.

    `marks` labels arrivals by their index, from 0. Without a `title`, a witness gives its own. The colors are those
    of `algorithm`, or else of the built-in that a witness names, or else FirstFit's.

    A program or a cap is drawn as its joins, and a strategy as a tree of boards. A short certificate of weighings
    becomes a table in .tex. Returns where it wrote, as `save` does.
    """
    if isinstance(intervals, Certificate):
        if Path(out).suffix.lower() != ".tex" or (by, title, marks, algorithm) != ("color", None, None, None):
            raise BadInput("a certificate is drawn as a table, in a file that ends in .tex, and takes no options")
        check_certificate(intervals)
        return write_out(out, table_tex(intervals), {"table": str(intervals.statement)})
    if isinstance(intervals, Program | Cap | BuilderStrategy):
        if (by, marks, algorithm) != ("color", None, None):
            raise BadInput("a program, a cap or a strategy is drawn with no option but a title")
        scene = (
            strategy_scene(intervals, title)
            if isinstance(intervals, BuilderStrategy)
            else joins_scene(intervals, title)
        )
        return write_picture(scene, out, of=digest(replace(intervals, provenance={}).document()))
    return write_picture(wall_scene(intervals, by, title, marks, algorithm), out, by=by)


def write_picture(scene: Scene, out: str | Path, **options: str) -> Path:
    """Returns where: beside `out`, unless that holds a picture of the same wall with the same `options`."""
    render = {".svg": scene_svg, ".tex": _scene_tikz}.get(Path(out).suffix.lower())
    if not render:
        raise BadInput(f"cannot tell the format of {out}; end it in .svg or .tex")
    # The bars name each interval, its color and its mark.
    return write_out(out, render(scene), {"wall": [bar.description for bar in scene.bars], **options})


def _scene_tikz(scene: Scene) -> str:
    """The environment `tikzpicture` needs nothing from the preamble, so it can be pasted into a paper."""
    if len(scene.bars) > MAX_TEX_INTERVALS or max(scene.width, scene.height) > MAX_PIXELS:
        raise BadInput(
            f"TeX cannot hold this picture: the limits are {MAX_TEX_INTERVALS:,} intervals and {MAX_PIXELS:,} pixels "
            f"a side, and it has {len(scene.bars):,} intervals on {scene.width:,} by {scene.height:,}; draw it as .svg"
        )
    paper = Outline(box(0, 0, scene.width, scene.height), fill=WHITE)
    shapes = [paper, *scene.backdrop, *(shape for bar in scene.bars for shape in bar.shapes), *scene.overlay]
    colors = sorted({color for shape in shapes for color in _colors(shape) if color})
    lines = [
        rf"\begin{{tikzpicture}}[x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt, line join=round, inner sep=0pt]",
        *(rf"\definecolor{{wall{color}}}{{HTML}}{{{color}}}" for color in colors),
        rf"\useasboundingbox (0,0) rectangle {_point((scene.width, scene.height))};",
        *map(_command, shapes),
        r"\end{tikzpicture}%",
    ]
    page = ",".join(f"{side * POINTS_PER_PIXEL + 0.1:.2f}pt" for side in (scene.width, scene.height))
    return tex_file(rf"\usepackage{{tikz}}\usepackage[papersize={{{page}}},margin=0pt]{{geometry}}", lines)


def _colors(shape: Shape) -> tuple[str | None, ...]:
    return (shape.color,) if isinstance(shape, Label) else (shape.fill, shape.stroke)


def _command(shape: Shape) -> str:
    if isinstance(shape, Label):
        size = round(shape.size * POINTS_PER_PIXEL)
        font = rf"\fontsize{{{size}}}{{{size}}}\sffamily" + (r"\bfseries" if shape.bold else "")
        options = f"anchor={_ANCHORS[shape.anchor]}, text=wall{shape.color}, font={font}"
        return rf"\node[{options}] at {_point(shape.at)} {{{tex_text(shape.text)}}};"
    fill = [f"fill=wall{shape.fill}"] if shape.fill else []
    stroke = [f"draw=wall{shape.stroke}, line width={shape.thickness * POINTS_PER_PIXEL:.2f}pt"] if shape.stroke else []
    # Many short lines, since TeX reads a line into a buffer of fixed size.
    joint = " -- " if len(shape.points) < 8 else "\n  -- "
    return rf"\path[{', '.join(fill + stroke)}] {joint.join(map(_point, shape.points))} -- cycle;"


def _point(point: Point) -> str:
    return "({:g},{:g})".format(*(round(value, 1) for value in point))
