"""What a plot shows is read from matplotlib's own figure, just before it is written."""

import re
import shutil
import subprocess
from fractions import Fraction
from itertools import combinations
from xml.etree import ElementTree

import pytest

from adversary.campaigns.record import Record
from adversary.campaigns.report.plots import MOST_PANELS, plot
from adversary.commands.ratio_plot import plotted, ratio_plot
from adversary.lower.library import stored_walls
from adversary.lower.patterns.catalog import construct
from adversary.pictures.plot import Sheet
from adversary.values.errors import BadInput
from adversary.values.version import RESULTS
from tests.campaigns.support import entries, ratio, result_of, search

NASTY = r"$\bad{ <b>&amp; 100% _a^b #~ \input{x} ]]> --> Ślusarek Ж 中"
RULES = [
    [],
    ["proper"],
    ["by-end"],
    ["left-to-right"],
    ["open-first"],
    ["closed-first"],
    ["max-open=1"],
    ["max-twins=1"],
]


def records_of(*tables):
    """Each has the table's bound, and 2w - 1 colors as if a search had found them."""
    records = [Record(entry.question) for entry in entries("".join(tables))]
    for record in (record for record in records if record.question.omega):
        record.absorb(result_of(record.question, construct(record.question.omega, "closed")))
    return records


@pytest.fixture
def drawn(monkeypatch):
    figures, content = [], Sheet.content

    def spy(figure):
        written = content(figure)
        frame, texts = figure.bbox.padded(1), [axes.title for axes in figure.axes] + figure.legends[0].get_texts()
        boxes = [text.get_window_extent() for text in texts if text.get_text()]
        assert all(frame.contains(*box.p0) and frame.contains(*box.p1) for box in boxes)
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
        figures.append(figure)
        return written

    def draw(*tables, **options):
        plot(records_of(*tables), "png", **options)
        return figures[-1]

    monkeypatch.setattr(Sheet, "content", spy)
    return draw


def marks(axes, meaning):
    return {line.get_color(): list(line.get_ydata()) for line in axes.lines if line.get_label() == meaning}


def words(text):
    return " ".join(text.get_text().split())


def test_sixteen_settings_are_small_multiples_with_one_color_for_each_grid(drawn):
    plan = search(omega=[2, 4, 5], grid=[1, 2], constraint=RULES)
    figure, times = drawn(plan), drawn(plan, of_times=True)
    assert [axes.get_title() for axes in figure.axes] == ["no constraint", *(rule for (rule,) in RULES[1:])]
    legend = figure.legends[0]
    inks = {words(text): mark.get_color() for text, mark in zip(legend.texts, legend.legend_handles, strict=True)}
    assert inks["grid 1"] != inks["grid 2"] and words(legend.get_title()) == "family mixed"
    for axes, timed in zip(figure.axes, times.axes, strict=True):
        assert marks(axes, "lower bound") == {inks[grid]: [3 / 2, 7 / 4, 9 / 5] for grid in ("grid 1", "grid 2")}
        assert marks(axes, "upper bound")[inks["grid 1"]] == [2, 2, 2] and not marks(axes, "bounds meet")
        assert list(marks(timed, "bounds meet")) == [inks["grid 1"], inks["grid 2"]]


def test_no_label_is_dropped_or_cut(drawn):
    labels = [f"At most {n} open intervals, WHICHEVER WAY THEY ARRIVE" for n in range(16)]
    tables = (search(omega=[2, 3], constraint=f"max-open={n}", label=label) for n, label in enumerate(labels))
    assert [words(axes.title) for axes in drawn(*tables).axes] == labels


@pytest.mark.parametrize(
    ("plan", "title", "ticks"),
    [
        (search(omega=[2, 3]) + ratio(grid=1), "ω", ["2", "3", "∞"]),
        (search(omega=3, grid=["real", 1, 2]), "grid", ["1", "2", "real"]),
        (search(omega=3, constraint=[[], ["max-open=0"], ["max-open=2"]]), "max-open", ["0", "2", "none"]),
        (ratio(family="bounded", sigma=[2, "3/2", 3]), "sigma", ["3/2", "2", "3"]),
        (search(omega=list(range(1, 41))), "ω", ["5", "10", "15", "20", "25", "30", "35", "40"]),
    ],
)
def test_the_number_that_was_swept_runs_across(drawn, plan, title, ticks):
    (axes,) = drawn(plan).axes
    assert (axes.get_xlabel(), list(map(words, axes.get_xticklabels()))) == (title, ticks)


def test_with_no_number_swept_each_setting_has_a_line(drawn):
    (axes,) = drawn(search(omega=3, constraint=RULES)).axes
    assert list(map(words, axes.get_yticklabels())) == ["no constraint", *(rule for (rule,) in RULES[1:])]


def test_too_many_settings_are_refused_and_not_dropped():
    with pytest.raises(BadInput, match="room for"):
        plot(
            records_of(search(omega=1, constraint=[[f"max-open={n}", "proper"] for n in range(MOST_PANELS + 1)])), "svg"
        )


def test_a_users_text_stays_text_in_an_svg():
    picture = ElementTree.fromstring(plot(records_of(search(omega=[2, 3], label=NASTY)), "svg"))
    shown = " ".join(element.text for element in picture.findall(".//{*}text"))
    assert NASTY.replace("中", "[U+4E2D]") in shown


def test_pgf_is_written_without_tex_and_compiles_with_a_basic_one(tmp_path, monkeypatch):
    with monkeypatch.context() as without_tex:
        without_tex.setenv("PATH", str(tmp_path))
        records = records_of(search(omega=[2, 3], label=NASTY), ratio())
        for kind in ("pgf", "pdf"):
            (tmp_path / f"plot.{kind}").write_bytes(plot(records, kind))
    assert b"/Type3" not in (tmp_path / "plot.pdf").read_bytes()
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    body = r"\noindent\input{plot.pgf}\par\noindent\includegraphics{plot.pdf}"
    (tmp_path / "paper.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{pgf}}\begin{{document}}{body}\end{{document}}"
    )
    for file in ("paper.tex", "plot.pgf"):
        command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", file]
        run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
        assert run.returncode == 0 and not re.search("Overfull|Font Warning", run.stdout), run.stdout


def test_the_librarys_figure_is_compared_by_its_data():
    data = plotted(ratio_plot(stored_walls()))
    assert data == plotted((RESULTS / "bounded.svg").read_text("utf-8")) != plotted(ratio_plot([]))
    sigmas, lower, upper, _, exact = ([Fraction(n) for n in row.split()] for row in data.split(";"))
    assert exact == [2, 5] and lower == sorted(lower) and upper == sorted(upper) and len(sigmas) == len(lower) + 1
    assert all(2 < below <= above <= 5 for below, above in zip(lower, upper, strict=True))
