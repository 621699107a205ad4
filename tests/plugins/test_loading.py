import sys
import time
from pathlib import Path

import pytest

from adversary.plugins.blame import Patience, PluginHangs, blamed
from adversary.plugins.files import PluginFile
from adversary.values.errors import PluginError

LATE = "def most():\n    from helper import MOST\n    return MOST\n"


def plugin(folder, source, **beside):
    for name, text in {"rules": source, **beside}.items():
        path = folder / f"{name.replace('__', '/', 1)}.py"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
    return PluginFile.read(folder / "rules.py")


@pytest.mark.parametrize(
    "source",
    ["import helper\nmost = lambda: helper.MOST", "from . import helper\nmost = lambda: helper.MOST", LATE],
)
def test_two_folders_each_have_their_own_helper(tmp_path, source):
    one, two = (plugin(tmp_path / f"{n}", source, helper=f"MOST = {n}").load("most") for n in (1, 2))
    assert [one(), two(), one()] == [1, 2, 1]
    assert "helper" not in sys.modules


def test_an_edited_helper_is_read_anew_with_what_it_imports(tmp_path):
    for most in (1, 2):
        file = plugin(tmp_path, LATE, helper="import parts.deep\nMOST = parts.deep.MOST", parts__deep=f"MOST = {most}")
        assert file.load("most")() == most


def test_a_module_beside_stands_in_for_no_library(tmp_path):
    source = "import random, click, adversary\nloaded = random.Random, click.echo, adversary.Constraint"
    beside = dict.fromkeys(("random", "click", "adversary"), "1 / 0")
    assert len(plugin(tmp_path, source, **beside).load("loaded")) == 3


def test_a_plugin_finds_its_data_from_another_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("most.txt").write_text("3")
    file = plugin(Path(), "from pathlib import Path\nmost = Path(__file__).with_name('most.txt').read_text()")
    monkeypatch.chdir(tmp_path.parent)
    assert file.load("most") == "3"


def test_a_missing_helper_is_named_with_the_line(tmp_path):
    with pytest.raises(PluginError, match=r"rules\.py, line 2: No module named 'helper'"):
        plugin(tmp_path, "\nimport helper").run()


def test_a_slow_import_of_a_library_is_not_a_hang(tmp_path, monkeypatch):
    library = tmp_path / "site-packages"
    plugin(library, "", slow_library="import time\ntime.sleep(0.7)")
    monkeypatch.syspath_prepend(library)
    with Patience(0.6).timed():
        assert plugin(tmp_path, "import slow_library\nmost = 1").load("most") == 1


def test_a_hang_in_the_plugin_or_its_helper_is_blamed(tmp_path):
    file = plugin(tmp_path, "import helper", helper="while True: pass")
    with pytest.raises(PluginHangs, match="line 1: it hangs"), Patience(0.2).timed():
        file.run()
    with pytest.raises(PluginHangs), Patience(0.2).timed(), blamed("sleeper"):
        time.sleep(60)
