"""No file of the user's is lost, and no result."""

import csv
import io
import json
import threading
import time
import warnings
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

import networkx
import pytest

from adversary import BadInput, Instance, Witness
from adversary.files import saving
from adversary.files.certificates import read_certificate
from adversary.files.conversion import convert
from adversary.files.notices import FileWarning, NotSaved
from adversary.files.reading import read, read_any
from adversary.files.saving import OutFile, save, write_out
from adversary.files.writing import write_atomically
from adversary.values.family import FAMILIES
from adversary.values.scope import Scope
from adversary.values.verdict import Found, Reason, Undecided
from adversary.values.witness import Graph

pytestmark = pytest.mark.filterwarnings("error")

ONE, TWO = Witness(Instance(["[0,1]"]), 1, 1), Witness(Instance(["[0,1]", "[0,1]"]), 2, 2)
THREE = Witness(Instance(["[0,1]", "[3,4]", "[1,2]", "[2,3]"]), 2, 3)
ASKED = {"omega": 2, "family": "mixed"}
CERTIFICATE = Path(__file__).parents[1] / "fixtures/bracket-closed-2/certificate.json"


def sought(witness, options):
    return replace(witness, provenance={"command": f"adversary search --omega 2 {options}"})


def names(folder):
    return sorted(path.name for path in folder.iterdir())


def kept(path, result, merit=(), question=ASKED):
    with OutFile(path, question) as out:
        out.keep(result, merit)
    return out.path


@pytest.mark.parametrize("kind", ["svg", "html", "md", "tex", "pgf", "cnf", "txt", "csv", "g6", "pdf", "png", "other"])
def test_the_rule_is_the_same_for_every_kind(tmp_path, kind):
    path = write_out(tmp_path / f"file.{kind}", "first\nold\n", ASKED, [1])
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    assert write_out(path, "first\nnew\n", ASKED, [Fraction(3, 2)]) == path
    ours = path.read_text()
    assert "new" in ours
    for text, question, merit, cause in (
        (ours, ASKED, [Fraction(4, 3)], "a better answer"),
        (ours, {"omega": 3}, [2], "another question"),
        (ours + "3,4\n", ASKED, [2], "edited"),
        (ours.replace("new", "now"), ASKED, [2], "edited"),
        ("first\nmine\n", ASKED, [2], "edited|no stamp"),
    ):
        path.write_text(text)
        with pytest.warns(FileWarning, match=cause):
            assert "newer" in write_out(path, "first\nnewer\n", question, merit).read_text()
        assert path.read_text() == text


def test_a_stamp_disturbs_no_reader(tmp_path):
    rows = csv.DictReader(convert(THREE, tmp_path / "w.csv").read_text().splitlines())
    assert [row["color"] for row in rows] == list("1123")
    assert networkx.read_graph6(convert(THREE, tmp_path / "w.g6")).number_of_edges() == 3
    assert len(read_any(convert(THREE, tmp_path / "w.col")).edges) == 3
    assert read(convert(THREE, tmp_path / "w.txt")).instance == THREE.instance
    assert read(convert(THREE, tmp_path / "misnamed.col", to="csv")).instance == THREE.instance
    assert (
        ElementTree.parse(write_out(tmp_path / "a.svg", '<?xml version="1.0"?>\n<svg/>', {"a": "-->"})).getroot().tag
        == "svg"
    )


def test_a_pdf_keeps_the_place_of_every_object(tmp_path):
    from matplotlib.figure import Figure

    Figure().savefig(plain := io.BytesIO(), format="pdf")
    objects, mark, end = plain.getvalue().rpartition(b"startxref")
    written = write_out(tmp_path / "a.pdf", plain.getvalue(), ASKED).read_bytes()
    assert written.removeprefix(objects).removesuffix(mark + end).startswith(b"% Written by adversary")
    assert written.endswith(mark + end)


@dataclass
class Program:
    size: int

    def document(self):
        return {"format": "program/1", "size": self.size}


@pytest.mark.parametrize("result", [THREE, Graph((1, 2), ((1, 2),), 2), Program(3), read_certificate(CERTIFICATE)])
def test_json_holds_its_question_and_a_note_protects_it(tmp_path, result):
    path = kept(tmp_path / "a.json", result)
    assert kept(path, result, [1], question=dict(reversed(ASKED.items()))) == path
    document = json.loads(path.read_text())
    assert (document["question"], document["written"]["merit"]) == (ASKED, "1")
    path.write_text(edited := path.read_text().replace("{", '{"remark": "mine",', 1))
    with pytest.warns(FileWarning, match="edited"):
        assert kept(path, result, [2]).name == "a-2.json"
    assert path.read_text() == edited


def test_a_kept_certificate_reads_back(tmp_path):
    certificate = read_certificate(CERTIFICATE)
    assert read_certificate(kept(tmp_path / "a.json.xz", certificate)) == certificate


def test_later_runs_improve_the_same_sibling(tmp_path):
    (path := tmp_path / "w.json").write_text(json.dumps({"intervals": ["[0,1]"]}))
    with pytest.warns(FileWarning, match="no stamp"):
        places = [kept(path, ONE, [1], {"other": 1}), kept(path, TWO, [2]), kept(path, THREE, [3])]
    assert [place.name for place in places] == ["w-2.json", "w-3.json", "w-3.json"]
    assert read(places[-1]) == THREE


def test_two_saves_at_one_moment_keep_the_better(tmp_path, monkeypatch):
    def slowly(path, content):
        time.sleep(0.2 if b'"size": 1' in content else 0.1)
        write_atomically(path, content)

    monkeypatch.setattr(saving, "write_atomically", slowly)
    files = {size: OutFile(tmp_path / "w.json", ASKED) for size in (1, 2)}
    threads = [threading.Thread(target=out.keep, args=(Program(size), [size])) for size, out in files.items()]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert json.loads((tmp_path / "w.json").read_text())["size"] == 2


def test_only_slow_work_is_rescued_and_also_after_an_interrupt(state_folder, monkeypatch):
    with OutFile(None, ASKED, "witness") as quick:
        quick.keep(ONE)
    assert (quick.path, quick.failed, state_folder.exists()) == (None, False, False)
    with pytest.raises(KeyboardInterrupt), OutFile(None, ASKED, "witness") as slow:
        slow.keep(TWO, [2])
        monkeypatch.setattr(saving, "RESCUE_AFTER", -1)
        raise KeyboardInterrupt
    assert (slow.path.parent, read(slow.path)) == (state_folder, TWO)
    with OutFile(None, ASKED, "witness") as worse, OutFile(None, ASKED) as unwanted:
        worse.keep(ONE, [1])
        unwanted.keep(ONE)
        assert (read(slow.path), read(worse.path), unwanted.path) == (TWO, ONE, None)


def test_a_path_that_cannot_be_written_fails_at_once(tmp_path):
    for path in (tmp_path, tmp_path / "absent/w.json"):
        with pytest.raises(BadInput, match="cannot write"):
            OutFile(path, ASKED)


def test_a_stream_gets_only_the_last_result(capfd):
    with OutFile("/dev/stdout", ASKED) as out:
        out.keep(ONE)
        out.keep(TWO)
    assert json.loads(capfd.readouterr().out)["colors"] == 2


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
    with pytest.warns(FileWarning, match="a better answer"):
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


@pytest.mark.parametrize("name", ["w.json", "w.csv", "w.txt", "w.col", "w.g6"])
def test_only_a_better_answer_to_the_same_question_replaces(tmp_path, name):
    (path := tmp_path / name).touch()
    assert convert(sought(TWO, "--grid 2"), path) == convert(sought(THREE, "--grid 2"), path) == path
    for worse in (TWO, Witness(Instance([*THREE, "[9,10]"]))):
        with pytest.warns(FileWarning, match="a better answer"):
            assert convert(sought(worse, "--grid 2"), path) != path


@pytest.mark.parametrize(
    "text", ["left,right,type,owner\n0,1,closed,7\n", "left,right,type\n0,1,open\n", "[0,1]  # 2024\n"]
)
def test_converting_onto_the_input_drops_nothing(tmp_path, text):
    (path := tmp_path / "w.csv").write_text(text)
    with pytest.warns(FileWarning, match="no stamp"):
        convert(read(path), path)
    assert path.read_text() == text


def test_an_out_file_is_always_current_and_leaves_no_trail(tmp_path):
    path = kept(tmp_path / "w.json", TWO, [2])
    with OutFile(path, ASKED) as out:
        out.keep(ONE, [1])
        assert (read(path), read(tmp_path / "w-2.json")) == (TWO, ONE)
        out.keep(THREE, [3])
        assert (read(path), names(tmp_path)) == (THREE, ["w.json"])
    with warnings.catch_warnings(record=True, action="always") as seen, OutFile(path, ASKED) as out:
        out.keep(ONE, [1])
        out.keep(TWO, [2])
    assert (read(path), read(out.path), names(tmp_path), len(seen)) == (THREE, TWO, ["w-2.json", "w.json"], 1)


def test_a_full_disk_is_reported_once_at_the_end(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    out = OutFile(tmp_path / "w.json", ASKED)
    out.keep(ONE)
    monkeypatch.setattr("os.fsync", full)
    out.keep(TWO)
    with pytest.warns(NotSaved, match="No space") as seen, out:
        out.keep(THREE)
    assert (read(tmp_path / "w.json"), out.failed, out.path, len(seen)) == (ONE, True, None, 1)


def test_a_name_that_ends_in_xz_is_compressed(tmp_path):
    for write, name in ((save, "w.json.xz"), (convert, "w.csv.xz")):
        assert write(TWO, tmp_path / name) == write(THREE, tmp_path / name)
        assert (tmp_path / name).read_bytes().startswith(b"\xfd7zXZ")
        assert read(tmp_path / name).instance == THREE.instance
