import re
import shutil
import subprocess
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

import pytest

from adversary import BadInput, CheckFailed, Witness
from adversary.files.certificates import read_certificate
from adversary.pictures.drawing import draw
from adversary.pictures.tex_text import tex_file, tex_text
from adversary.pictures.weighings import table_tex
from tests.pictures.test_drawing import FOUR, HOSTILE

# What texlive-latex-base, -recommended and texlive-pictures have.
BASIC = {"base", "pgf", "xcolor", "geometry", "graphics", "graphics-cfg", "graphics-def", "iftex", "epstopdf-pkg"}
BASIC |= {"l3backend", "l3kernel", "latexconfig", "pdftex", "tex-ini-files"}
needs_tex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")


@pytest.fixture(scope="module")
def certificate():
    return read_certificate(Path(__file__).parents[1] / "fixtures/weighings-unit-11-5.json.xz")


def compiled(path: Path) -> str:
    command = ["pdflatex", "-recorder", "-halt-on-error", "-interaction=nonstopmode", path.name]
    result = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace", check=False)
    assert result.returncode == 0, result.stdout
    assert set(re.findall(r"/tex/(?:latex|generic)/([^/]+)/", path.with_suffix(".fls").read_text())) <= BASIC
    log = path.with_suffix(".log").read_text(errors="replace").replace("\n", "")
    assert not re.search(r"Missing character|Overfull|incomplete|\.\d+pk", log)
    return log


@needs_tex
def test_a_picture_and_a_table_compile_alone_and_in_a_paper(tmp_path, certificate):
    assert "(1 page" in compiled(draw(Witness(FOUR, title=HOSTILE, note="x" * 400), tmp_path / "wall.tex"))
    assert "(1 page" in compiled(draw(certificate, tmp_path / "lemma.tex"))
    (paper := tmp_path / "paper.tex").write_text(
        r"\documentclass{article}\usepackage{tikz}\begin{document}\noindent\resizebox{\linewidth}{!}{\input{wall}}"
        r"\par\input{lemma}\typeout{the paper goes on}\end{document}"
    )
    assert "the paper goes on" in compiled(paper)


@needs_tex
def test_every_character_compiles(tmp_path):
    printed = [text for text in map(tex_text, map(chr, range(32, 0x2400))) if not text.startswith("[U+")]
    assert len(printed) > 400
    (path := tmp_path / "all.tex").write_text(tex_file("", [f"a{text}b\\par" for text in printed]))
    compiled(path)


def test_a_table_states_what_it_proves_and_only_if_it_does(tmp_path, certificate):
    text = draw(certificate, tmp_path / "lemma.tex").read_text()
    assert r"at most $\frac{11}{5}\omega$ colors" in text
    assert "family unit, real endpoints" in text
    false = replace(certificate, statement=replace(certificate.statement, ratio=Fraction(3, 2)))
    with pytest.raises(CheckFailed):
        draw(false, tmp_path / "false.tex")
    with pytest.raises(BadInput, match=r"ends in \.tex"):
        draw(certificate, tmp_path / "lemma.svg")
    with pytest.raises(BadInput, match="short certificate of weighings"):
        table_tex(replace(certificate, method="sweep"))
