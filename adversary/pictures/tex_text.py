"""TeX that a basic installation compiles: a user's text as text, and a file that stands alone or in a paper."""

import re
import unicodedata
from collections.abc import Iterable

_SIGNS = {
    **{character: f"\\{character}" for character in "#%&_"},
    # The typewriter font has every ASCII sign, and none of them is then a command, a ligature or active.
    **{character: f"{{\\ttfamily\\mdseries\\char{ord(character)}}}" for character in '\\{}$^~"<>|'},
    "`": r"\`{}",
    "-": "-{}",
    "'": "'{}",
    # As text, these would need a font that a basic TeX has only as bitmaps.
    **{sign: rf"\ensuremath{{\{name}}}" for sign, name in zip("×·→←", ("times", "cdot", "to", "gets"), strict=True)},  # noqa: RUF001
}
# pylatexenc knows many more, but they need packages or other fonts.
_PLAIN = re.compile("[łŁøØßæÆœŒıΑ-Ωα-ω–—‘’“”…−±≤≥≠≈≡↔⇒⇔∈∉⊂⊆∩∪∀∃∞∑⌈⌉⌊⌋]")  # noqa: RUF001
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def tex_text(text: str) -> str:
    r"""A character that plain LaTeX cannot print appears as its code point.

    >>> print(tex_text("Ślusarek: 100% ω 中"))
    \'{S}lusarek: 100\% \ensuremath{\omega} [U+4E2D]
    """
    return "".join(map(_character, text))


def _character(character: str) -> str:
    if character in _SIGNS or (character.isascii() and character.isprintable()):
        return _SIGNS.get(character, character)
    if _PLAIN.match(character):
        from pylatexenc.latexencode import unicode_to_latex  # type: ignore[import-untyped]

        return str(unicode_to_latex(character, unknown_char_policy=code_point, unknown_char_warning=False))
    parts = unicodedata.normalize("NFD", character)
    if (base := parts[0]).isascii() and base.isalpha() and (accent := _ACCENTS.get(parts[1:])):
        return f"\\{accent}{{{base}}}"
    return code_point(character)


def code_point(character: str) -> str:
    return f"[U+{ord(character):04X}]"


def tex_file(preamble: str, body: Iterable[str]) -> str:
    r"""It compiles alone, and `\input` inside a document gives just its body."""
    lines = [
        r"% Compile this file alone, or \input it in a paper, which skips the next two lines.",
        r"\expandafter\ifx\csname @nodocument\endcsname\relax\else",
        rf"\documentclass{{article}}{preamble}\pagestyle{{empty}}\def\adversaryend{{\end{{document}}}}"
        r"\begin{document}\noindent\fi",
        *body,
        "\\csname adversaryend\\endcsname\n",
    ]
    return "\n".join(lines)
