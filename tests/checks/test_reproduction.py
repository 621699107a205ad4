import hashlib
import shutil

import pytest

from adversary import construct, ratio, reproduce, save
from adversary.commands import reproduce as reproduction
from adversary.values.version import RESULTS
from adversary.verifier.certified import CERTIFIED

SMALL = [certified for certified in CERTIFIED if certified.file in ("ratio-7-3.json.xz", "ratio-9-4.json.xz")]


@pytest.fixture
def library(tmp_path, monkeypatch):
    """A small copy, with its own tables."""
    monkeypatch.setattr(reproduction, "CERTIFIED", SMALL)
    files = [*RESULTS.glob("witnesses/*/w02.json"), *(RESULTS / "certificates" / c.file for c in SMALL)]
    for path in files:
        copy = tmp_path / path.relative_to(RESULTS)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(path, copy)
    assert reproduce(tmp_path, write=True).ok
    return tmp_path


def edit(path, old, new):
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new, 1))


def test_the_library_has_every_family_and_omega():
    expected = {"mixed": 12, "closed": 12, "open": 12, "any": 5}
    expected |= {f"bounded-{sigma}": 8 for sigma in ("5-4", "3-2", "2", "3", "4")}
    files = [f"witnesses/{name}/w{omega:02}.json" for name, most in expected.items() for omega in range(2, most + 1)]
    assert [file for file in files if not (RESULTS / file).exists()] == []


def test_it_is_found_again(library, cli):
    result = cli("reproduce", "--results", library, "--search", "--json")
    assert (result.code, result.json["found_again"], result.json["certificates"]) == (0, result.json["witnesses"], 2)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda at: edit(at / "witnesses/mixed/w02.json", '"colors": 4', '"colors": 5'), "the replay gives 4"),
        (lambda at: edit(at / "witnesses/mixed/w02.json", "{", ""), "w02.json"),
        (lambda at: edit(at / "README.md", "| 4 |", "| 5 |"), "README.md: it differs"),
        (lambda at: (at / "bounded.svg").unlink(), "bounded.svg"),
        (lambda at: (at / "witnesses/open/w02.json").unlink(), "README.md: it differs"),
        (lambda at: save(construct(3), at / "witnesses/closed/w03.json"), "not in the family"),
        (lambda at: save(construct(3), at / "witnesses/mixed/w02-large.json"), "its omega is 3"),
        (lambda at: save(construct(3), at / "witnesses/mixed/w04.json"), "construct` reaches 8"),
        (lambda at: (at / "certificates/stray").touch(), "does not list it"),
        (lambda at: (at / "certificates/ratio-7-3.json.xz").unlink(), "ratio-7-3"),
        (
            lambda at: shutil.copy(at / "certificates/ratio-7-3.json.xz", at / "certificates/ratio-9-4.json.xz"),
            "it states",
        ),
    ],
)
def test_a_wrong_file_fails(library, cli, damage, cause):
    damage(library)
    result = cli("reproduce", "--results", library)
    assert (result.code, cause in result.out) == (1, True), result.out


def test_a_slow_certificate_is_pinned_until_all_are_asked_for(library, monkeypatch):
    path = library / "certificates" / SMALL[0].file
    head = '{"format": "certificate/1", "ratio": "7/3", "grid": "real", "omega": null, "tree": '
    path.write_text(head + '["leaf", "leaf", "leaf", "leaf"]}')
    for digest, passes in (("0" * 64, False), (hashlib.sha256(path.read_bytes()).hexdigest(), True)):
        monkeypatch.setattr(reproduction, "CERTIFIED", [SMALL[0]._replace(pinned_sha256=digest), SMALL[1]])
        assert (reproduce(library).ok, reproduce(library, all=True).ok) == (passes, False)


def test_a_recorded_command_cannot_load_code(library):
    edit(library / "witnesses/closed/w02.json", "--omega 2", "--omega 2 --constraint rules.py:Rule")
    assert "not a plain search" in " ".join(reproduce(library, search=True).problems)


def test_a_wall_of_ratio_is_stored_compressed_and_found_again(library):
    found = ratio("closed", grid=2, challenge=True, time_limit="5m").witness
    for path in library.glob("witnesses/*/w02.json"):
        if path.parent.name != "bounded-2":
            path.unlink()
    save(found, library / "witnesses/closed/w04-ratio.json.xz")
    assert reproduce(library, write=True, search=True).found_again == 2


def test_the_index_of_walls_is_checked(library):
    save(construct(3, "bounded", 2), library / "witnesses/bounded-2/w03.json")
    assert reproduce(library, write=True).ok
    edit(library / "walls.json", ",7]", ",8]")
    assert "walls.json: it differs" in " ".join(reproduce(library).problems)
