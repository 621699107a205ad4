import csv
import json
import os
import re
import shutil
import subprocess
import sys
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest

from adversary.campaigns.report.writing import campaign_report
from adversary.campaigns.status import campaign_status
from tests.campaigns.support import Campaign, filled, ratio, search

STORED = Path(__file__).parents[1] / "fixtures" / "campaign-1"
NASTY = "<img src=x onerror=alert(1)>&\"'|%$_{"

# The page runs no script but its own, so a frame around it does the clicking.
CLICKER = """<iframe src="page.html" width="375" onload="
  const wall = this.contentDocument.querySelector('.wall'), [start, back, next] = wall.querySelectorAll('button');
  const isSeen = (bar) => this.contentWindow.getComputedStyle(bar).visibility === 'visible';
  const look = () => [[...wall.querySelectorAll('[data-arrival]')].filter(isSeen).length,
                      wall.querySelector('output').textContent];
  const seen = [look()], tap = next.getBoundingClientRect(), page = this.contentDocument.documentElement;
  for (const button of [start, back, next, next, back]) { button.click(); seen.push(look()); }
  document.querySelector('pre').textContent = JSON.stringify([seen, tap.width, tap.height, page.scrollWidth]);
"></iframe><pre></pre>"""


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.text += data


@pytest.fixture(scope="module")
def sweep(tmp_path_factory):
    campaign = Campaign(tmp_path_factory.mktemp("sweep"))
    source = "from adversary import Constraint\nclass Any(Constraint):\n    holds = lambda self, instance: True"
    (campaign.folder / f"={NASTY}.py").write_text(source)
    capped = search(omega=4, grid=[1, 2], constraint=[["max-open=1"], ["max-open=2"]])
    campaign.run(capped, search(omega=2, colors=3, constraint=f"={NASTY}.py:Any", label=f"={NASTY}"), ratio(grid=2))
    return campaign.dir.rename(campaign.folder / NASTY)


def test_the_page_has_its_sections_and_refers_to_nothing_outside(tmp_path):
    page = Page(campaign_report(STORED, tmp_path / "page.html"))
    assert all(heading in page.text for heading in ("What is new", "Bounds", "Proofs", "Time", "Walls"))
    links = {value for _, attributes in page.tags for name, value in attributes.items() if name in ("href", "src")}
    assert links and links <= {f"#{attributes.get('id')}" for _, attributes in page.tags}
    assert not re.search(r"url\(|@import|https?:", page.text)


def test_a_users_text_stays_text_and_a_discovery_stands_out(sweep, tmp_path, monkeypatch):
    monkeypatch.setattr("adversary.campaigns.record.constructed_colors", lambda family, omega: 2)
    page = Page(campaign_report(sweep, tmp_path / "page.html"))
    assert f"Campaign {NASTY}" in page.text and f"={NASTY}: omega 2" in page.text and ".py:" not in page.text
    assert "img" not in dict(page.tags)
    assert re.search(r"Discovery: \d colors at omega 2", page.text)
    assert next(tag for tag, _ in page.tags if tag in ("svg", "table")) == "svg"


def test_markdown_shows_the_evidence_and_flags_what_changes_with_the_grid(sweep, tmp_path):
    lines = campaign_report(sweep, tmp_path / "night.md").read_text().splitlines()
    assert "| max-open=1 | 4 | **6**† certificate | **7**† solver |" in lines
    assert "| max-open=2 | 4 | **7** certificate | **7** solver |" in lines
    assert "## Colors per omega, for large omega: no constraint, family mixed, grid 2" in lines
    assert "| **2** certificate |" in lines
    assert any(r"=\<img src=x onerror=alert(1)\>\&" in line and r"\|" in line for line in lines)


def test_the_csv_and_the_rows_have_a_line_for_each_question(sweep, tmp_path):
    with campaign_report(sweep, tmp_path / "night.csv").open() as file:
        lines = list(csv.DictReader(file))
    assert [(line["lower"], line["upper_ratio"]) for line in lines[:2]] == [("6", "1.5"), ("7", "1.75")]
    assert (len(lines), lines[4]["constraint"], lines[5]["command"]) == (6, f"'={NASTY}.py:Any", "ratio")
    frame = pytest.importorskip("pandas").DataFrame(campaign_status(sweep).rows)
    assert (list(frame), frame["upper_ratio"].max()) == (list(lines[0]), 2)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_the_table_compiles(sweep, tmp_path):
    assert r"4 & 6$^{\mathrm{c}\dagger}$ & 7" in campaign_report(sweep, tmp_path / "night.tex").read_text()
    body = r"\input{night}\begin{table}\centering\input{night}\caption{Colors}\end{table}"
    preamble = r"\documentclass{article}\usepackage{booktabs}"
    (tmp_path / "paper.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert run.returncode == 0, run.stdout


def test_a_notebook_shows_a_status_as_tables(sweep):
    shown = campaign_status(sweep)._repr_html_()
    assert shown.count("<table>") == 2 and "6 done" in shown and "<img" not in shown


@pytest.mark.parametrize("extension", ["html", "tex", "md", "csv", "svg", "pdf", "png", "pgf"])
def test_a_report_replaces_only_its_own_unedited_file_and_needs_no_result(campaign, extension):
    campaign.run("budget = 1e-6", search(omega=2, algorithm="optimal"), ratio())
    out = campaign_report(campaign.dir, campaign.folder / f"night.{extension}")
    first = out.read_bytes()
    campaign.run("budget = 1e-6", search(omega=[2, 3]))
    assert campaign_report(campaign.dir, out) == out and out.read_bytes() != first
    out.write_bytes(edited := out.read_bytes() + b"search,a row of my own\n")
    with pytest.warns(UserWarning, match="was edited"):
        assert campaign_report(campaign.dir, out).name == f"night-2.{extension}"
    assert out.read_bytes() == edited


def test_a_label_stands_for_what_its_table_fixes_and_no_name_hides_another(campaign):
    for folder in "ab":
        (campaign.folder / folder).mkdir()
        rule = f"from adversary import ArriveBy\nLongestFirst = ArriveBy(lambda i: -i.length)  # {folder}"
        (campaign.folder / folder / "rules.py").write_text(rule)
    status = campaign.run(
        "budget = 1e-6",
        search(omega=2, constraint="by-end"),
        search(omega=2, constraint="by-end", label="proper"),
        search(omega=2, constraint=[["a/rules.py:LongestFirst"], []], family="open", label="Open"),
        search(omega=2, constraint=[["a/rules.py:LongestFirst"], ["b/rules.py:LongestFirst"], ["proper"]]),
        search(omega=2, constraint="left-to-right", label="mixed, proper"),
    )
    text = campaign_report(campaign.dir, campaign.folder / "night.md").read_text()
    names = ["proper", "Open, LongestFirst", "Open", "mixed, LongestFirst", "mixed, LongestFirst (2)", "mixed, proper"]
    assert re.findall(r"^\| (.*?) \| \*", text, re.MULTILINE) == [*names, "mixed, proper (2)"]
    assert [line.split("  ")[0] for line in str(status).splitlines()[1:7]] == names
    assert status.rows[1]["constraint"] == "a/rules.py:LongestFirst"


def test_a_status_and_a_table_import_no_matplotlib(tmp_path):
    script = "import adversary, sys; s = adversary.campaign_status(sys.argv[1]); str(s), s._repr_html_()\n"
    script += "adversary.campaign_report(sys.argv[1], 'night.md'); assert 'matplotlib' not in sys.modules"
    subprocess.run([sys.executable, "-c", script, filled(tmp_path / "night", 3)], cwd=tmp_path, check=True)
    assert (tmp_path / "night.md").read_text().count("**1** theorem") == 3


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
def test_a_wall_steps_through_its_arrivals_in_a_browser(tmp_path):
    campaign_report(STORED, tmp_path / "page.html")
    (tmp_path / "clicker.html").write_text(CLICKER)
    quiet = "gpu quic background-networking component-update sync"
    flags = ["--headless", "--no-first-run", *(f"--disable-{name}" for name in quiet.split())]
    flags += [f"--user-data-dir={tmp_path / 'profile'}", "--allow-file-access-from-files"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    command = ["chromium", *flags, "--dump-dom", (tmp_path / "clicker.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True).stdout
    seen, *sides, width = json.loads(unescape(re.search("<pre>(.*)</pre>", dom)[1]))
    assert [count for count, _ in seen] == [8, 0, 0, 1, 2, 1]
    assert re.fullmatch(r"arrival 8: .*, color 4", seen[0][1]) and seen[4][1].startswith("arrival 2: ")
    assert min(sides) >= 44 and width <= 375
