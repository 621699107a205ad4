from pathlib import Path

import pytest

from adversary.files.reading import read
from adversary.verifier.report import verify_instance


def test_it_prints_a_summary_and_the_wall(cli):
    outcome = cli("construct", "--omega", 2)
    summary, *layers = outcome.out.splitlines()
    assert (outcome.code, summary) == (0, "verified: colors 4, omega 2, size 8")
    assert [layer[0] for layer in layers] == list("4321")


@pytest.mark.parametrize(
    ("options", "colors"),
    [
        ("", 8),
        ("--family open", 7),
        ("--family bounded --sigma 9/2", 10),
        ("--lengths 2", 8),
        ("--family any", 11),
        ("--colors 5", 5),
    ],
)
def test_json_is_the_witness_that_is_saved_and_its_command_makes_it_again(cli, options, colors):
    document = cli("construct", "--omega", 4, *options.split(), "--json", "--out", "w.json").json
    saved = read("w.json")
    assert document["intervals"] == [str(interval) for interval in saved]
    assert document["colors"] == verify_instance(saved).colors == colors
    assert cli(*saved.provenance["command"].split()[1:], "--json").json == document


@pytest.mark.filterwarnings("ignore:kept w.json")
def test_out_keeps_a_better_witness(cli):
    cli("construct", "--omega", 4, "--family", "any", "--out", "w.json")
    outcome = cli("construct", "--omega", 4, "--out", "w.json")
    assert (read("w.json").colors, read("w-2.json").colors) == (11, 8)
    assert "saved to w-2.json" in outcome.out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--omega 0", "omega must be"),
        ("--omega 3 --family any --colors 8", "reach 7 colors"),
        ("--omega 1000000 --out w.json", "limit of 2,000,000 intervals"),
        ("--omega 1000 --family any --out missing/w.json", "cannot write"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(cli, options, message):
    outcome = cli("construct", *options.split())
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err
    assert not list(Path().iterdir())
