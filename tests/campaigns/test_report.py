import json
import os
import re
import shutil
import subprocess
from html import unescape
from html.parser import HTMLParser
from pathlib import Path

import pytest

from adversary.campaigns import witnesses
from adversary.campaigns.report.writing import campaign_report
from tests.campaigns.support import search

STORED = Path(__file__).parents[1] / "fixtures" / "campaign-1"
NASTY = "<img src=x onerror=alert(1)>&\"'"

# The page runs no script but its own, so a frame around it does the clicking.
CLICKER = """<iframe src="page.html" onload="
  const wall = this.contentDocument.querySelector('.wall'), [start, back, next] = wall.querySelectorAll('button');
  const isSeen = (bar) => this.contentWindow.getComputedStyle(bar).visibility === 'visible';
  const look = () => [[...wall.querySelectorAll('[data-arrival]')].filter(isSeen).length,
                      wall.querySelector('output').textContent];
  const seen = [look()];
  for (const button of [start, back, next, next, back]) { button.click(); seen.push(look()); }
  document.querySelector('pre').textContent = JSON.stringify(seen);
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


def test_the_page_has_its_sections_and_refers_to_nothing_outside(tmp_path):
    page = Page(campaign_report(STORED, tmp_path / "page.html"))
    assert all(heading in page.text for heading in ("What is new", "Bounds", "Proofs", "Time against omega", "Walls"))
    links = {value for _, attributes in page.tags for name, value in attributes.items() if name in ("href", "src")}
    assert links and links <= {f"#{attributes.get('id')}" for _, attributes in page.tags}
    assert not re.search(r"url\(|@import|https?:", page.text)


def test_a_users_text_stays_text_and_a_discovery_stands_out(campaign, monkeypatch):
    source = "from adversary import Constraint\nclass Any(Constraint):\n    holds = lambda self, instance: True"
    (campaign.folder / f"{NASTY}.py").write_text(source)
    campaign.run(search(omega=2, colors=3, constraint=f"{NASTY}.py:Any"))
    monkeypatch.setattr(witnesses, "constructed_colors", lambda family, omega: 2)
    page = Page(campaign_report(campaign.dir.rename(campaign.folder / NASTY), campaign.folder / "page.html"))
    assert f"Campaign {NASTY}" in page.text and f"Family mixed, {NASTY}.py:Any" in page.text
    assert "img" not in dict(page.tags)
    assert re.search(r"Discovery: \d colors at omega 2", page.text)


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
    seen = json.loads(unescape(re.search("<pre>(.*)</pre>", dom)[1]))
    assert [count for count, _ in seen] == [8, 0, 0, 1, 2, 1]
    assert re.fullmatch(r"arrival 8: .*, color 4", seen[0][1]) and seen[4][1].startswith("arrival 2: ")
