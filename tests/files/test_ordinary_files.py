"""What researchers save and paste is read right, and every guess is said."""

import re
import warnings
from pathlib import Path

import pytest

from adversary import BadInput
from adversary.files.reading import parse, read, read_any
from adversary.values.limits import parse_seconds

FOLDER = Path(__file__).parents[1] / "fixtures" / "ordinary"
FOUR, TWO, PATH = "[0,2] [5,7] [1,4] [3,6]", "[0,2] [5,7]", ((1, 2), (2, 3), (3, 4))
FILES = {
    "braces.txt": (FOUR, ""),
    "count-first.txt": (FOUR, ""),
    "labelled-tuples.txt": (FOUR, "'column 3' is not read"),
    "loop.col": (PATH, "left out 1 loop"),
    "markdown-hash.txt": ("[0,1] (1/2,3/2)", ""),
    "numpy-print.txt": (FOUR, ""),
    "pandas-default-header.csv": (f"[0,1] {FOUR}", "pandas' default header"),
    "pandas-print.txt": (FOUR, ""),
    "path.s6": (((0, 1), (1, 2), (2, 3)), ""),
    "plain.bed": (FOUR, ""),
    "py-triples.txt": ("[0,1] (1/2,3/2)", ""),
    "stale-count.col": (PATH, "announces 2 edges"),
    "star.edgelist": (((0, 1), (0, 2), (0, 3), (0, 4)), ""),
    "three-chromosomes.tsv": ("[0,5] [0,5] [1,4]", "'chrom' is not read"),
    "title-example-a.txt": ("[0,2] [1/2,3]", "'Example A' for a title"),
    "title-lower-bound.txt": ("[0,2] [1,3]", ""),
    "two-word-header.txt": ("[0,2] [1,3]", ""),
    "typ-column.csv": ("[0,1] [1/2,3/2]", "'Typ' is not read"),
}
# Each is [0,2] [5,7], with this warning or with none.
PASTED = {
    "     [,1] [,2]\n[1,]    0    2\n[2,]    5    7": "",
    "  V1 V2\n1  0  2\n2  5  7": "",
    "# A tibble: 2 x 2\n  start   end\n  <dbl> <dbl>\n1     0     2\n2     5     7": "",
    '"start" "end"\n"1" 0 2\n"2" 5 7': "for an index",
    "   0  1\n0  0  2\n1  5  7": "",
    ",0,1\n0,0,2\n1,5,7": "",
    ">>> df\n  job  start  end\n3   a      0    2\n9   b      5    7\n\n[2 rows x 3 columns]": "",
    "      start  end\nname            \na         0    2\nb         5    7": "",
    "   Start time  End\n0           0    2\n1           5    7": "",
    "start time end time color\n0 2 1\n5 7 1": "",
    "start end color\n0 2 1\n5 7": "line 3: the row is shorter",
    "+-------+-----+\n| start | end |\n+-------+-----+\n| 0 | 2 |\n| 5 | 7 |": "",
    "Results 2023 2024\nid start end\n1 0 2\n2 5 7": "",
    "Lower bound\n0 2\n5 7": "for a title",
    "My instance\n0,2\n5,7": "for a title",
    "a [0,2]\nb [5,7]": "",
    "a,0,2\nb,5,7": "'column 1' is not read",
    "A: 0, 2.0\nB: 5, 7": "'column 1' is not read",
    "0 2 c\n5 7 d": "'column 3' is not read",
    "2\n0,2\n5,7": "for a count",
    "2\n[0,2]\n[5,7]": "",
    "[[0.  2.]\n [5.  7.]]": "",
    "jobs = [('a', 0, 2), ('a', 5, 14/2)]": "",
    "[{'start': 0, 'end': 2.0}, {'start': 5, 'end': 7}]": "",
    '{"start": 0, "end": 2, "room": 1}\n{"start": 5, "end": 7, "room": 2}': "'room' is not read",
    '{"start": [0, 5], "end": [2, 7]}': "",
    "{'a': (0, 2), 'b': (5, 7)}": "each key for the label",
}
REFUSED = {
    "3\n0 2\n5 7": "3 seems to count the intervals, but there are 2",
    "[[0 2]\n ...\n [5 7]]": "expected an interval",
    "   start  end\n0      0    2\n..   ...  ...\n99     5    7": "line 3",
    "  start   end\n1     0     2\n# i 9 more rows": "leaves rows out",
    "[0 2] (5 7)": "expected an interval",
    "[(0, 1, 'opne'), (1, 2, 'open')]": "'opne' is no value for type",
    "[(0, 2, 5), (1, 3, 4)]": "'5' is no value",
    "a 0 2\nb 5 x\nc 1 4": "line 2: 'x' is not a number",
    "{{0, " + "-" * 50_000 + "1}}": "line 1",
}


def assert_reads(action, expected, warning):
    with warnings.catch_warnings(record=True, action="always") as seen:
        found = action()
    said = [str(each.message) for each in seen if "applies only" not in str(each.message)]
    assert (found.edges if hasattr(found, "edges") else str(found.instance)) == expected
    assert [bool(re.search(warning, each)) for each in said] == [True] * bool(warning), said


@pytest.mark.parametrize("name", FILES)
def test_a_saved_file(name):
    assert_reads(lambda: read_any(FOLDER / name, "closed"), *FILES[name])


@pytest.mark.parametrize("text", PASTED)
def test_a_paste(text):
    assert_reads(lambda: parse(text, "closed"), TWO, PASTED[text])
    assert_reads(lambda: parse(text.replace("\n", "\r\n") + "\r\n", "closed"), TWO, PASTED[text])


@pytest.mark.parametrize("text", REFUSED, ids=lambda text: text[:30])
def test_a_doubt_is_named(text):
    with pytest.raises(BadInput, match=REFUSED[text]):
        parse(text, "closed")


def test_half_open_ends_and_a_cut_graph():
    assert str(read(FOLDER / "half-open.csv", "half-open").instance) == "[0,2) [2,4) [4,6)"
    with pytest.raises(BadInput, match=r"graph6.* cut short"):
        read_any(FOLDER / "cut.g6")


def test_durations():
    for text in ("1h30m", "1 h 30 min", "1.5 Hours", "1 hour and 30 minutes", "01:30:00", "0-01:30:00", "5400", 5400):
        assert parse_seconds(text) == 5400
    assert parse_seconds("2-00:00:01") == parse_seconds("2 days, 0:00:01") == 172_801
    for text in ("1:30", "1h30", "0h0m", "-1h", "h", "", "1 month", "1e999h", "00:61:00", None):
        with pytest.raises(BadInput):
            parse_seconds(text)
