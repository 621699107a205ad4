"""A matplotlib figure that fits a paper's text, and on which a user's text stays text. Writing it needs no TeX."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from matplotlib import font_manager, style
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_pgf import RendererPgf
from matplotlib.figure import Figure

from adversary.pictures.scene import plain, wrapped
from adversary.pictures.tex_text import code_point, tex_file, tex_text

WIDTH = 4.75  # Inches. The text of LaTeX's article is no narrower.
POINTS = 8
INKS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7")  # Okabe and Ito's, for any eyesight.
GRAY = "#666666"

_STYLE = {
    "font.size": POINTS,
    "axes.titlesize": POINTS,
    "figure.labelsize": POINTS,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E8E8E8",
    "legend.frameon": False,
    "lines.linewidth": 1,
    "lines.markersize": 3.5,
    "text.parse_math": False,
    "pdf.fonttype": 42,  # Publishers refuse Type 3.
    "svg.fonttype": "none",
    "svg.hashsalt": "adversary",
}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": dict.fromkeys(("Date", "Creator", "Format", "Type")), "png": {}}


class Sheet(Figure):
    def __init__(self, kind: str) -> None:
        super().__init__(figsize=(WIDTH, 3), dpi=300, layout="constrained")
        self.kind = kind

    def fitted(self, text: str, inches: float) -> str:
        """All of the text, in lines of this width. A character that the font lacks appears as its code point."""
        glyphs = font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()

        def is_lacking(character: str) -> bool:
            return ord(character) not in glyphs or (self.kind == "pgf" and tex_text(character) == code_point(character))

        text = "".join(code_point(each) if is_lacking(each) else each for each in plain(text))
        return "\n".join(wrapped(text, inches * 72, POINTS, len(text)))

    def content(self, description: str | None = None) -> bytes:
        """The description goes into an SVG's metadata."""
        if self.kind == "pgf":
            return self._pgf().encode()
        described = {"Description": description} if self.kind == "svg" else {}
        self.savefig(file := io.BytesIO(), format=self.kind, metadata=_UNDATED[self.kind] | described)
        return file.getvalue()

    def _pgf(self) -> str:
        self.draw(_TexRenderer(self, commands := io.StringIO()))  # type: ignore[no-untyped-call]
        corner = rf"\pgfqpoint{{{self.get_figwidth():f}in}}{{{self.get_figheight():f}in}}"
        frame = rf"\pgfpathrectangle{{\pgfpointorigin}}{{{corner}}}\pgfusepath{{use as bounding box}}%"
        start, end = r"\begingroup\makeatletter\begin{pgfpicture}%", r"\end{pgfpicture}\endgroup%"
        return tex_file(r"\usepackage{pgf}", [start, frame, commands.getvalue() + end])


class _TexRenderer(RendererPgf):
    """matplotlib's own passes text on as TeX, and runs TeX to measure it. DejaVu is wider than a paper's font."""

    get_text_width_height_descent = RendererBase.get_text_width_height_descent

    def draw_text(self, gc: Any, x: float, y: float, s: str, *arguments: Any, **options: Any) -> None:
        super().draw_text(gc, x, y, tex_text(s), *arguments, **options)  # type: ignore[no-untyped-call]


@contextmanager
def sheet(kind: str) -> Iterator[Sheet]:
    """For pdf, png, pgf or svg. The user's own matplotlib settings neither apply nor change."""
    with style.context(["default", _STYLE | {"font.family": "serif" if kind == "pgf" else "sans-serif"}]):
        yield Sheet(kind)
