"""The wall as a standalone TikZ document."""

from adversary.pictures.scene import WHITE, Label, Outline, Point, Scene, Shape, box
from adversary.pictures.tex_text import tex_text
from adversary.values.errors import BadInput

POINTS_PER_PIXEL = 0.75
MAX_INTERVALS = 1_500  # TeX keeps the whole picture in its fixed memory.
MAX_PIXELS = 19_000  # A PDF page is at most 200 inches.

_ANCHORS = {"start": "base west", "middle": "base", "end": "base east"}


def scene_tikz(scene: Scene) -> str:
    """The environment `tikzpicture` needs nothing from the preamble, so it can be pasted into a paper."""
    if len(scene.bars) > MAX_INTERVALS or max(scene.width, scene.height) > MAX_PIXELS:
        raise BadInput(
            f"TeX cannot hold this picture: the limits are {MAX_INTERVALS:,} intervals and {MAX_PIXELS:,} pixels "
            f"a side, and it has {len(scene.bars):,} intervals on {scene.width:,} by {scene.height:,}; draw it as .svg"
        )
    paper = Outline(box(0, 0, scene.width, scene.height), fill=WHITE)
    shapes = [paper, *scene.backdrop, *(shape for bar in scene.bars for shape in bar.shapes), *scene.overlay]
    colors = sorted({color for shape in shapes for color in _colors(shape) if color})
    lines = [
        r"\documentclass[tikz]{standalone}",
        r"\begin{document}",
        rf"\begin{{tikzpicture}}[x={POINTS_PER_PIXEL}pt, y=-{POINTS_PER_PIXEL}pt, line join=round, inner sep=0pt]",
        *(rf"\definecolor{{wall{color}}}{{HTML}}{{{color}}}" for color in colors),
        *map(_command, shapes),
        r"\end{tikzpicture}",
        "\\end{document}\n",
    ]
    return "\n".join(lines)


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
