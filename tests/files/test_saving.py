"""No file of the user's is lost, and no result."""

import json
import warnings
from dataclasses import replace

import pytest

from adversary import BadInput, Instance, Witness
from adversary.files.conversion import convert
from adversary.files.notices import FileWarning, NotSaved
from adversary.files.reading import read
from adversary.files.saving import OutFile, save
from adversary.files.writing import require_ours, write_atomically, write_ours
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.verdict import Found, Reason, Undecided

pytestmark = pytest.mark.filterwarnings("error")

ONE, TWO = Witness(Instance(["[0,1]"]), 1, 1), Witness(Instance(["[0,1]", "[0,1]"]), 2, 2)
THREE = Witness(Instance(["[0,1]", "[3,4]", "[1,2]", "[2,3]"]), 2, 3)


def sought(witness, options):
    return replace(witness, provenance={"command": f"adversary search --omega 2 {options}"})


def names(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize("kind", ["svg", "html", "md", "tex", "dimacs"])
def test_only_what_we_wrote_and_nobody_edited_is_replaced(tmp_path, kind):
    path = tmp_path / "file"
    write_ours(path, "first\nold\n", kind)
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    write_ours(path, "first\nnew\n", kind)
    for text, cause in ((path.read_text() + "mine\n", "edited"), ("first\nmine\n", "something else")):
        path.write_text(text)
        with pytest.raises(BadInput, match=cause):
            write_ours(path, "first\nnewer\n", kind)
        assert path.read_text() == text


def test_a_table_is_ours_by_its_header(tmp_path):
    path = tmp_path / "t.csv"
    for content in ("a,b\r\n1,2\r\n", "a,b\n3,4\n"):
        write_ours(path, content, "csv")
    assert path.read_text() == "a,b\n3,4\n"
    path.write_text("a,b,mine\n3,4,5\n")
    with pytest.raises(BadInput, match="something else"):
        write_ours(path, "a,b\n", "csv")


def test_a_file_of_the_first_release_gives_way_but_is_not_lost(tmp_path):
    path, old = tmp_path / "f.cnf", "c adversary search --omega 2\nc Unsatisfiable means refuted.\np cnf 0 0\n"
    path.write_text(old)
    with pytest.warns(UserWarning, match="f.cnf.1.bak"):
        write_ours(path, old, "dimacs")
    require_ours(path)
    assert (tmp_path / "f.cnf.1.bak").read_text() == old != path.read_text()


def test_a_replaced_file_keeps_its_mode(tmp_path):
    (path := tmp_path / "file").touch(0o600)
    write_atomically(path, "new")
    assert path.stat().st_mode & 0o777 == 0o600


def test_save_takes_whatever_holds_intervals(tmp_path):
    scope = Scope(FAMILIES["mixed"])
    for number, given in enumerate([THREE.instance, list(map(str, THREE)), Found(THREE, 3, scope)]):
        assert read(save(given, tmp_path / f"{number}.json")) == THREE
    for given in (Undecided(3, scope, Reason.TIME), None, [1]):
        with pytest.raises(BadInput):
            save(given, tmp_path / "none.json")


def test_the_colors_of_another_algorithm_are_neither_refused_nor_rewritten(tmp_path):
    path, other = tmp_path / "w.json", replace(TWO, colors=5, algorithm="mine.py:color")
    assert read(save(other, path)) == other
    with pytest.warns(FileWarning, match="5 colors"):
        save(replace(THREE, colors=4, algorithm=other.algorithm), path)
    assert "algorithm" not in json.loads(save(TWO, tmp_path / "plain.json").read_text())


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (sought(TWO, "--family mixed"), sought(THREE, "--family closed")),
        (sought(TWO, "--family closed"), sought(THREE, "--family mixed")),
        (sought(TWO, "--family bounded --sigma 3/2"), sought(THREE, "--family bounded --sigma 2")),
        (TWO, Witness(Instance(["[0,1]", "[3,5]", "[1,2]", "[2,3]"]))),
        (TWO, replace(THREE, constraints=("max-open=0",))),
        (replace(TWO, constraints=("max-open=0",)), THREE),
        (TWO, replace(THREE, algorithm="other")),
        (replace(TWO, note="for the talk"), THREE),
    ],
)
def test_a_better_answer_to_another_question_goes_beside(tmp_path, old, new):
    path = save(old, tmp_path / "w.json")
    for _ in range(2):
        with pytest.warns(FileWarning, match="kept"):
            save(new, path)
    assert (read(path), names(tmp_path)) == (old, ["w-2.json", "w.json"])


def test_a_better_answer_to_the_same_question_replaces(tmp_path):
    path = save(sought(TWO, "--family mixed"), tmp_path / "w.json")
    origin = sought(THREE, "--family mixed --grid 2").provenance
    shrunk = replace(THREE, provenance={"command": "adversary shrink - --family closed", "shrunk_from": origin})
    assert save(shrunk, path) == path


@pytest.mark.parametrize(
    "text", ["left,right,type,owner\n0,1,closed,7\n", "left,right,type,w\n0,1,open,7\n", "[0,1]  # 2024\n"]
)
def test_converting_onto_the_input_drops_nothing(tmp_path, text):
    (path := tmp_path / "w.csv").write_text(text)
    with pytest.warns(FileWarning, match="would be lost"):
        convert(read(path), path)
    assert path.read_text() == text


def test_an_out_file_is_always_current_and_leaves_no_trail(tmp_path):
    path = save(replace(TWO, instance=Instance([*TWO, "[5,6]"])), tmp_path / "w.json")
    with OutFile(path) as out:
        out.keep(ONE)
        assert (len(read(path)), read(tmp_path / "w-2.json")) == (3, ONE)
        for better in (TWO, THREE):
            out.keep(better)
            assert (read(path), names(tmp_path)) == (better, ["w.json"])
    with warnings.catch_warnings(record=True, action="always") as seen, OutFile(path) as out:
        out.keep(ONE)
        out.keep(TWO)
    assert (read(path), read(out.path), names(tmp_path), len(seen)) == (THREE, TWO, ["w-2.json", "w.json"], 1)


def test_a_full_disk_is_reported_once_at_the_end(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    out = OutFile(tmp_path / "w.json")
    out.keep(ONE)
    monkeypatch.setattr("os.fsync", full)
    out.keep(TWO)
    with pytest.warns(NotSaved, match="No space"), out:
        out.keep(THREE)
    assert read(tmp_path / "w.json") == ONE


def test_a_name_that_ends_in_xz_is_compressed(tmp_path):
    for write, name in ((save, "w.json.xz"), (convert, "w.csv.xz")):
        assert write(TWO, tmp_path / name) == write(THREE, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(b"\xfd7zXZ")
        assert read(tmp_path / name).instance == THREE.instance
