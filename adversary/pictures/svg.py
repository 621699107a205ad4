"""The wall as SVG. It has no ids and no style sheet, so a page can embed many."""

from collections.abc import Mapping
from html import escape

from adversary.algorithms.specs import AlgorithmLike
from adversary.pictures.layout import wall_scene
from adversary.pictures.scene import WHITE, Bar, Label, Scene, Shape
from adversary.values.instance import Intervals


def wall_svg(
    intervals: Intervals,
    by: str = "color",
    title: str | None = None,
    marks: Mapping[int, str] | None = None,
    algorithm: AlgorithmLike | None = None,
) -> str:
    """Each interval is one group with `data-arrival`, from 1. The arguments are those of `draw`."""
    return scene_svg(wall_scene(intervals, by, title, marks, algorithm))


def scene_svg(scene: Scene) -> str:
    size = f'width="{scene.width}" height="{scene.height}"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {scene.width} {scene.height}" role="img" '
        'font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">',
        f"<title>{_text(scene.description)}</title>",
        f'<rect {size} fill="#{WHITE}"/>',
        *map(_element, scene.backdrop),
        *map(_group, scene.bars),
        *map(_element, scene.overlay),
        "</svg>\n",
    ]
    return "\n".join(lines)


def _group(bar: Bar) -> str:
    shapes = "".join(map(_element, bar.shapes))
    return f'<g data-arrival="{bar.arrival}"><title>{_text(bar.description)}</title>{shapes}</g>'


def _element(shape: Shape) -> str:
    if isinstance(shape, Label):
        x, y = map(_number, shape.at)
        weight = ' font-weight="bold"' if shape.bold else ""
        look = f'font-size="{shape.size}" text-anchor="{shape.anchor}" fill="#{shape.color}"{weight}'
        return f'<text x="{x}" y="{y}" {look}>{_text(shape.text)}</text>'
    points = " ".join(f"{_number(x)},{_number(y)}" for x, y in shape.points)
    fill = f"#{shape.fill}" if shape.fill else "none"
    stroke = f' stroke="#{shape.stroke}" stroke-width="{shape.thickness}"' if shape.stroke else ""
    return f'<polygon points="{points}" fill="{fill}"{stroke}/>'


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _text(text: str) -> str:
    """Pure ASCII, so that the picture reads the same in a page of any encoding."""
    return escape(text).encode("ascii", "xmlcharrefreplace").decode()
