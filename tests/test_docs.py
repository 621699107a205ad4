"""The examples in the docs run, and their links lead somewhere."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import adversary

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md"))]
EXAMPLES = [page for page in PAGES if re.search("```(pycon|console)", page.read_text(encoding="utf-8"))]


def run_commands(block):
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.MULTILINE):
        out = subprocess.run(command, shell=True, env=environment, stdout=subprocess.PIPE, text=True, check=True).stdout
        assert doctest.OutputChecker().check_output(expected, out, doctest.ELLIPSIS), out


@pytest.mark.parametrize("page", EXAMPLES, ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", page.read_text(encoding="utf-8"), re.M | re.S):
        if file := re.match(r"[#%] (\w+\.(?:py|toml|tex))\n", block):
            Path(file[1]).write_text(block)
        elif language == "console":
            run_commands(block)
        elif language == "pycon":
            example = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example, clear_globs=False).failed
            names = example.globs


@pytest.mark.parametrize("page", [*PAGES, ROOT / "results/README.md"], ids=lambda page: str(page.relative_to(ROOT)))
def test_the_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`.*?`", "", page.read_text(encoding="utf-8"), flags=re.S)
    for file, anchor in re.findall(r"\]\((?!http)([^)#\s,]*)#?([^)\s,]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.M) if anchor else [""]
        assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_every_public_name_loads_and_is_documented():
    page = (ROOT / "docs/reference.md").read_text(encoding="utf-8")
    names = [name for name in adversary.__all__ if getattr(adversary, name) and name != "__version__"]
    assert [name for name in names if f"`{name}`" not in page] == []
