import json
import tracemalloc

import pytest

from adversary import BadInput, Instance
from adversary.files import limits, reading
from adversary.files.reading import parse, read
from adversary.files.text.decoding import decode

pytestmark = pytest.mark.filterwarnings("error")

NOTATION = {
    "[0, 1]": "[0,1]",
    "[0.1, 1.1]": "[1/10,11/10]",
    "(0, 1)": "(0,1)",
    "(1/2; 3/2)": "(1/2,3/2)",
    "]0,1[ ]1,2] [2,3[": "(0,1) (1,2] [2,3)",
    "[]0,1[, ]1,2[]": "(0,1) (1,2)",
    "[0.1, 1.1)": "[1/10,11/10)",
    "[\N{MINUS SIGN}1, 0] (\N{EN DASH}2,\N{NO-BREAK SPACE}\N{EN DASH}1)": "[-1,0] (-2,-1)",
    "[0,5; 1,5]": "[1/2,3/2]",
    "[½, 1½] [-1 1/2, -1/2]": "[1/2,3/2] [-3/2,-1/2]",
    r"$\left(-\frac{1}{2}, \tfrac12\right)$, and $[1\frac{1}{2},\, 2.5]$.": "(-1/2,1/2) [3/2,5/2]",
    r"\left[\frac{1}{2}, \frac{3}{2}\right]": "[1/2,3/2]",
    r"\{(0,1), (1,2)\}": "(0,1) (1,2)",
    "{[0,1], [1,2]}": "[0,1] [1,2]",
    "I_1 &= [0,1] \\\\ % first\nI_{2} &= (1,2)": "[0,1] (1,2)",
    "1. [0,1]\n2. (1,2)\n- [2,3]": "[0,1] (1,2) [2,3]",
    "# left, right\n[0,1] # not [5,6]\n\n// or [7,8]\n[0,1]": "[0,1] [0,1]",
    "Intervals:\n[0,1] (1,2)": "[0,1] (1,2)",
    "(1, 4), (7, 10)": "(1,4) (7,10)",
    "[[0,1), (1,2)]": "[0,1) (1,2)",
    "[[0,1], (1,2)]": "[0,1] (1,2)",
    "['[0,1]', '(1,2)',]": "[0,1] (1,2)",
    "Instance(['(0,1)', '(1,2)'])": "(0,1) (1,2)",
    '"[0,1]","(1,2)"': "[0,1] (1,2)",
    "[Interval(0, 1, closed='right'), Interval(0.5, 2.0, closed='neither')]": "(0,1] (1/2,2)",
    "IntervalIndex([(0, 1], (1, 2]], dtype='interval[int64, right]')": "(0,1] (1,2]",
    "[1e-1,\n 2E0]": "[1/10,2]",
    "Wall of 2024\n\n[-0.5,-0.25]": "[-1/2,-1/4]",
    "```text\n[0,1]\n```": "[0,1]",
    "[3,3]": "[3,3]",
}
JSON = {
    '["[0,1]", "]1/2; 3/2["]': "[0,1] (1/2,3/2)",
    '{"Intervals": ["[0,1]"], "anything": [1, {}]}': "[0,1]",
    '[[0.1, 1.1, "open"], ["1/3", 2, "closed"]]': "(1/10,11/10) [1/3,2]",
    '[{"left": 0.1, "right": 1.1, "closed": "left"}, {"left": 2, "right": 3, "open": true}]': "[1/10,11/10) (2,3)",
    '[{"left": 0, "right": 1, "left_closed": false, "right_closed": true}]': "(0,1]",
    '{"verdict": "found", "colors": 1, "witness": {"intervals": ["[0,1]"]}}': "[0,1]",
    '// saved today\n{"intervals": ["[0,1]"]}': "[0,1]",
    '{"intervals": []}': "",
}
TABLES = {
    "left,right,type\n0,1,closed\n0.5,1.5,open\n1/3,2,half-open": "[0,1] (1/2,3/2) [1/3,2)",
    "Start\tEnd\tKind\n0\t1\tLeft-Open": "(0,1]",
    ",left,right,closed\n0,0,1,both\n1,0,1,neither\n2,0,1,left\n3,0,1,right": "[0,1] (0,1) [0,1) (0,1]",
    'id,interval\n0,"(0.0, 1.0]"': "(0,1]",
    "left;right;type\n0,5;1,5;open\n1,125;2,125;closed": "(1/2,3/2) [9/8,17/8]",
    "left\tright\ttype\n0,5\t1,125\topen": "(1/2,9/8)",
    "start,open\n0.1,TRUE\n2,false": "(1/10,11/10) [2,3]",
    "start (s),duration (s),type\n1,0.5,closed": "[1,3/2]",
    "From left to right\nStart, 2024\n\nLEFT,RIGHT,TYPE,a\n,,,\n0,1,Open,x\n\n# gone\n1,2,open,y,,\n": "(0,1) (1,2)",
    'left,right,type,note\n0,1,open,"two\nlines, [5,6]"\n"1" , "2" , open': "(0,1) (1,2)",
    "left  right  type\n 0    1   open  \n": "(0,1)",
    "| left | right | type |\n|---|---|---|\n| 0 | 1 | open |": "(0,1)",
    "0,1,open\n1,2,closed": "(0,1) [1,2]",
    "# start,length,type\n1,2,open": "(1,3)",
}
READABLE = NOTATION | JSON | TABLES
SILENT_ON_ENDS = {
    "[(1, 4), (7, 10)]": "1,4 7,10",
    "[[1, 4], [0.1, 10]]": "1,4 1/10,10",
    "((1, 4), (7, 10))": "1,4 7,10",
    "a = [\n  (1, 4),\n  (7, 10),\n]": "1,4 7,10",
    "a = [[1, 4], [7, 10],]": "1,4 7,10",
    ">>> x = [(1, 4),\n...      (7, 10)]\n>>> x\n[(1, 4), (7, 10)]": "1,4 7,10",
    "In [1]: x\nOut[1]: [(1, 4)]": "1,4",
    ">>> from fractions import Fraction\n>>> [(Fraction(1, 2), np.float64(1.5))]": "1/2,3/2",
    '{"intervals": [{"left": 1, "right": 4}]}': "1,4",
    "left,right\n1,4": "1,4",
    "left,right,type\n1,4,": "1,4",
    "1 4\n7 10": "1,4 7,10",
    "0,5;1,5": "1/2,3/2",
    "start\n0,5\n2": "1/2,3/2 2,3",
    "start,\n0.5,\n2,": "1/2,3/2 2,3",
    "start\n0.5,\n2,": "1/2,3/2 2,3",
    "0.1\n2": "1/10,11/10 2,3",
}
FAULTS = {
    "": "no intervals",
    "left,right,type\n": "no intervals",
    "[0,1]\n[2,1]": "line 2: .* is empty",
    "[0,1]\n\n[0,x]": "line 3: 'x' is not a number",
    "[0,1]\n[1,2], ..., [5,6]": "line 2: expected an interval",
    "[0,1]\n2 [1,2]": "line 2: expected an interval",
    "[0,1]\n[1,2": "line 2: ",
    "[(0,1],\n(1,2]": "line 1: .* never closed",
    "[0,1])": "line 1: .* closes nothing",
    "Interval(0, 1)": "line 1: expected an interval",
    "[0,5,1,5]": "line 1: .* semicolon",
    "[0,1/0]": "divides by zero",
    "[0,inf)": "'inf' is not a number",
    "[0,1 3/2]": "not a number",
    "[0,1e999999999]": "exponent beyond the limit",
    f"[0,{'9' * 201}]": "limit of 200 characters",
    f'{{"intervals": [\n[0, {"9" * 5000}, "open"]]}}': "line 2: .* limit of 200 characters",
    "[" * 100_000: "never closed",
    '{"a":' * 100_000: "nesting than the limit of 64",
    '{"intervals": [\n"[0,1]",\n"[0,x]"\n]}': "line 3: item 2 of intervals: 'x' is not a number",
    '[\n[0, 1, "open"],\n[0, NaN, "open"]]': "line 3: .*'NaN' is not a number",
    '[[true, 2, "open"]]': "'True' is not a number",
    '{"intervals": [\n"[0,1]",\n': "line 3: .* ends too early",
    '{"intervals": [], "intervals": ["[0,1]"]}': "occurs twice",
    '{"intervals": [],\n"colors": 2.5}': "line 2: colors must be a whole number",
    '{"intervals": [], "omega": true}': "omega must be a whole number",
    '{"intervals": "[0,1]"}': "intervals must be a list",
    '{"intervals": [], "title": 3}': "title must be a string",
    '{"omega": 2}': "'intervals' is missing",
    '{"format": "witness/2", "intervals": []}': "newer than witness/1",
    '{"format": "certificate/1"}': "not that of a witness",
    '{"verdict": "refuted", "witness": null}': "holds no witness: its verdict is 'refuted'",
    "left,right,type\n0,1,open\n0,1,ajar": "line 3: 'ajar' is no value for type",
    "left,right,type\n0,,open": "line 2: the value for right is missing",
    "left,right,type\n#N/A,1,open": "line 2: '#N/A' is not a number",
    "left,right,type\n0,5,1,5,open": "line 2: there are 5 cells under 3 columns",
    'left,right,type\n0,1,open\n0,1,"open\n1,2,open': "line 3: a quoted cell",
    "left,right,type,closed\n0,1,open,true": "line 2: .* contradict",
    "left,right,left_closed\n0,1,true": "line 2: .* only one end",
    "start,begin,type\n0,1,open": "line 1: both 'start' and 'begin'",
    "id,left,type\n#1,0,open\n2,1,open": "line 2: '#1' may start a comment or a row",
    'left,right,type\n0,"1,234",open': "line 2: '1,234' may be a decimal or may group thousands",
    "left;right;type\n0,5;1.234;open": "line 2: '1.234' may be a decimal",
    "0,x\n1,2": "line 1: 'column 2' may hold an end",
    "p,q\n1,2": "line 1: none of .* names the left end",
    "start\ninf\n1": "line 2: 'inf' is not a number",
    "start\na\n1": "line 2: 'a' is not a number",
    "I 0,1\n[1,2]": "line 1: expected an interval",
    "1,0,1\n2,1,2": "line 1: .*--columns",
    "p edge 2 1\ne 1 2": "this is a graph",
    b"PK\x03\x04\x14\0\0\0\x08\0\xdc\xdcrest": "workbook",
    b"[0,1] [1,2] [2,3]\n\0": "not text",
    "[0,1]".encode("utf-16")[:-1]: "not text",
}


def short(value):
    return repr(value)[:40]


@pytest.mark.parametrize("text", READABLE, ids=short)
def test_each_form_reads_exactly_however_it_was_saved(text):
    saved = [text, text.replace("\n", "\r\n") + "\r\n", text.replace("\n", "\r"), f"\n{text}\n\n"]
    saved += [
        text.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
    ]
    assert [str(parse(content).instance) for content in saved] == [READABLE[text]] * len(saved)


@pytest.mark.parametrize("text", SILENT_ON_ENDS, ids=short)
def test_ends_are_asked_for_and_never_guessed(text):
    with pytest.raises(BadInput, match=r"line \d+: .*--ends open or --ends closed"):
        parse(text)
    pairs = SILENT_ON_ENDS[text].split()
    assert parse(text, "closed").instance == Instance(f"[{pair}]" for pair in pairs)
    assert parse(text, "open").instance == Instance(f"({pair})" for pair in pairs)


@pytest.mark.parametrize("content", FAULTS, ids=short)
def test_a_fault_is_named_with_its_line(content):
    with pytest.raises(BadInput, match=FAULTS[content]):
        parse(content)


def test_float_noise_is_read_as_written():
    assert parse(json.dumps([[0, 1], [0.1 + 0.2, 1.3]]), "closed").instance[1].length != 1
    assert parse("[0.30000000000000004, 1.30000000000000004]").instance[0].length == 1


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16"])
@pytest.mark.parametrize("title", ["", "Größe", "é", "½ \N{EN DASH} x", "“Übung” für Señor Ångström"])
def test_every_encoding_gives_the_same_text(encoding, title):
    for text in (f"# {title}\n[½, 1½]", f"{title}\n[\N{EN DASH}1,0]\n", f"{title};start\n;1\n"):
        assert decode(text.encode(encoding)) == text


def test_what_is_valid_in_utf_8_is_never_taken_for_windows_1252():
    assert decode('label "a 莲竿铰挰"'.encode()) == 'label "a 莲竿铰挰"'


def test_our_own_marks_are_passed_over():
    mark = 'Written by adversary 2.0: "start, length" [1,2] 3 4'
    for text in (f"# {mark}\n[0,1]", f"# {mark}\narrival,left,right,type\n1,0,1,closed\n# {mark}\n"):
        assert str(parse(text).instance) == "[0,1]"
    assert str(parse('{"question": {"omega": 9}, "written": "1f", "intervals": ["[0,1]"]}').instance) == "[0,1]"
    assert reading.parse_any(f"c {mark}\np edge 2 1\ne 1 2\nc {mark}").edges == ((1, 2),)


def test_errors_name_the_file(tmp_path):
    (tmp_path / "bad.txt").write_text("[0,1]\n[1,0]")
    with pytest.raises(BadInput, match=r"bad\.txt: line 2"):
        read(tmp_path / "bad.txt")
    with pytest.raises(BadInput, match=r"cannot read .*absent"):
        read(tmp_path / "absent")
    with pytest.raises(BadInput, match="did you mean 'closed'"):
        parse("[0,1]", "close")


@pytest.mark.parametrize("text", ["[0,1] [0,1]", '["[0,1]", "[0,1]"]', "left,type,id\n0,open,a\n0,open,b"])
def test_equal_texts_share_one_interval(text):
    first, second = parse(text)
    assert first is second


def test_a_huge_file_is_refused_unread(tmp_path):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    assert peak_while_refusing(lambda: read(tmp_path / "huge"), "more bytes than the limit") < 2**20


def test_an_endless_stream_is_refused(monkeypatch):
    monkeypatch.setattr(reading, "MAX_BYTES", 2**21)
    with pytest.raises(BadInput, match="more bytes than the limit"):
        read("/dev/zero")


@pytest.mark.parametrize(
    ("head", "item", "tail"), [("", "[0,1]", ""), ('{"intervals": [', '"(0,1)",', '"[0,1]"]}'), ("start\n", "0\n", "")]
)
def test_too_many_intervals_are_refused_before_any_is_built(head, item, tail):
    text = head + item * (limits.MAX_INTERVALS + 2000) + tail
    assert peak_while_refusing(lambda: parse(text, "open"), "than the limit of 4,000,000") < 2**22


def peak_while_refusing(action, message):
    tracemalloc.start()
    try:
        with pytest.raises(BadInput, match=message):
            action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
