import csv
import io
import json
from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from adversary import BadInput, CheckFailed, Instance, Interval, Witness
from adversary.files.conversion import convert, converted
from adversary.files.graphs.interchange import interval_graph
from adversary.files.reading import parse, parse_any
from adversary.files.saving import save
from adversary.files.witnesses import witness_document, witness_from_document, witness_json
from adversary.values.witness import Graph
from tests.strategies import instances

pytestmark = pytest.mark.filterwarnings("error::adversary.files.notices.FileWarning")

THREE = Witness(Instance(["[0,1]", "[5/2,7/2]", "(3/4,7/4)", "[3/2,5/2]"]), 2, 3)
PATH = Graph(("a", "d", "b", "c"), (("a", "b"), ("b", "c"), ("c", "d")), 3)
texts = st.text() | st.sampled_from(
    ["left,right\n5,6", "x\r[5,6]", "x\u2028[5,6]", '"', "\0", ">>> [5,6]", "p edge 1 0"]
)


@settings(max_examples=50)
@given(instances.filter(len), texts, texts)
def test_what_is_written_reads_back(instance, title, note):
    source = Witness(instance, title=title, note=note)
    for name in ("json", "text", "csv"):
        assert parse(converted(source, name).encode()).instance == instance
    for name in ("dimacs", "graph6"):
        assert parse_any(converted(source, name)).neighbors() == interval_graph(instance).neighbors()


@pytest.mark.parametrize("name", ["json", "text", "csv"])
def test_extreme_numbers_read_back_or_are_refused(name):
    extreme = parse(f"[1e-400,1e400] [0.{'7' * 190},1.125] [1/{'3' * 190},100]")
    assert parse(converted(extreme, name)).instance == extreme.instance
    with pytest.raises(BadInput, match="would not read back"):
        converted([Interval(0, Fraction(1, 3**500))], name)


def test_the_witness_file_keeps_everything_with_one_interval_to_a_line():
    full = replace(THREE, constraints=("max-open=1",), title="é", note="a\nb", provenance={"seconds": 0.1})
    text = witness_json(full)
    assert '\n    "[0,1]",\n    "[5/2,7/2]",\n' in text
    assert json.loads(text) == witness_document(full)
    assert parse(text) == full
    assert witness_json(parse(text)) == text
    assert list(witness_document(THREE)) == ["format", "omega", "colors", "intervals"]


def test_a_float_that_lost_its_text_is_refused():
    with pytest.raises(BadInput, match="float"):
        witness_from_document([[0.1, 1.1, "open"]])


def test_a_graph_witness_reads_back_whatever_its_vertices():
    assert parse_any(witness_json(PATH)) == PATH
    odd = Graph(((0, 1), "(0, 1)", 5), (((0, 1), 5),))
    assert parse_any(witness_json(odd)).neighbors() == odd.neighbors()


@pytest.mark.parametrize("title", ["=1+1", "+1", "-1", "@A1", "\t=1", ' =HYPERLINK("x")', "a,=1", "a;=1", "a\n=1"])
@pytest.mark.parametrize("delimiter", ",;")
def test_a_title_is_no_formula_in_csv(title, delimiter):
    rows = list(csv.reader(io.StringIO(converted(replace(THREE, title=title), "csv")), delimiter=delimiter))
    assert len(rows) == 5
    assert not [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))]


@pytest.mark.parametrize("write", [save, convert])
@pytest.mark.parametrize("true", [THREE, PATH])
def test_a_false_claim_is_never_written(tmp_path, write, true):
    with pytest.raises(CheckFailed, match="claims colors 4, but the replay gives 3"):
        write(replace(true, colors=4), tmp_path / "w.json")
    assert not list(tmp_path.iterdir())
