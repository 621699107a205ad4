from pathlib import Path

import pytest

from adversary.files.reading import read


def test_a_chain_of_formats_keeps_the_instance(cli):
    Path("a").write_text("[0, 1] (0.1; 1 1/3]")
    for source, target in (("a", "b.csv"), ("b.csv", "c.TXT"), ("c.TXT", "d.json")):
        assert cli("convert", source, "--out", target).out == f"wrote {target}\n"
    witness = read("d.json")
    assert (str(witness.instance), witness.omega, witness.colors) == ("[0,1] (1/10,4/3]", 2, 2)


def test_to_overrides_the_extension_and_graphs_convert_too(cli):
    Path("a").write_text("[(0, 1), (1, 2)]")
    outcome = cli("convert", "a", "--ends", "closed", "--out", "g.txt", "--to", "col", "--json")
    assert outcome.json == {"ok": True, "format": "dimacs", "out": "g.txt"}
    assert cli("convert", "g.txt", "--out", "-", "--to", "graph6").out == "A_\n"


def test_standard_input_is_read(launch):
    out, _ = launch("convert", "-", "--out", "-", "--to", "text").communicate("]0,1[")
    assert out == "(0,1)\n"


@pytest.mark.parametrize(
    ("content", "arguments", "code", "cause"),
    [
        ('{"colors": 2, "intervals": ["[0,1]"]}', ["b.csv"], 1, "claims colors 2"),
        ("[[0, 1]]", ["b.csv"], 2, "--ends"),
        ("[0,1]", ["b.xlsx"], 2, "give --to"),
        ("[0,1]", ["b", "--to", "cvs"], 2, "did you mean 'csv'"),
        ("A_", ["b.csv"], 2, "this is a graph"),
    ],
)
def test_a_failure_writes_nothing(cli, content, arguments, code, cause):
    Path("a").write_text(content)
    outcome = cli("convert", "a", "--out", *arguments)
    assert outcome.code == code
    assert cause in outcome.err
    assert list(Path().iterdir()) == [Path("a")]
