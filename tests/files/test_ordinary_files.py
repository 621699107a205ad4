"""What researchers save and paste is read right if it has one reading, and refused if it has two."""

from pathlib import Path

import pytest

from adversary import BadInput
from adversary.files.reading import parse, parse_any, read, read_any
from adversary.values.limits import parse_seconds
from adversary.verifier.replay import first_fit, omega

pytestmark = pytest.mark.filterwarnings("error")

FOLDER = Path(__file__).parents[1] / "fixtures" / "ordinary"
FOUR, TWO, PATH = "[0,2] [5,7] [1,4] [3,6]", "[0,2] [5,7]", ((1, 2), (2, 3), (3, 4))
# With --ends closed.
FILES = {
    "boxed-with-types.txt": "[2,7] [6,9]",
    "braces.txt": FOUR,
    "capital-key.gml": (("a", "b"),),
    "count-first.txt": FOUR,
    "half-open.csv": "[0,2] [2,4] [4,6]",
    "labelled-tuples.txt": FOUR,
    "loop.col": PATH,
    "markdown-hash.txt": "[0,1] (1/2,3/2)",
    "numbered-chromosome.bed": "[10,40) [20,60) [70,80)",
    "numpy-print.txt": FOUR,
    "pandas-print.txt": FOUR,
    "path.mtx": ((2, 1), (3, 2), (4, 3)),
    "path.s6": ((0, 1), (1, 2), (2, 3)),
    "percent-only.txt": "[0,4) [2,6) [3,5)",
    "percent-registers.txt": "[0,4) [2,6) [3,5) [5,8)",
    "plain.bed": "[0,2) [5,7) [1,4) [3,6)",
    "py-triples.txt": "[0,1] (1/2,3/2)",
    "sorted-by-left.csv": "[0,1] [5/2,7/2] (3/4,7/4) [3/2,5/2]",
    "stale-count.col": PATH,
    "star.edgelist": ((0, 1), (0, 2), (0, 3), (0, 4)),
    "three-chromosomes.tsv": "[0,5] [7,12] [14,17]",
    "three-days.csv": "[9,11] [13,15] [17,19]",
    "title-example-a.txt": "[0,2] [1/2,3]",
    "title-lower-bound.txt": "[0,2] [1,3]",
    "title-with-brackets.txt": "[0,1] [1,2]",
    "two-lists-of-three.txt": "[1,4] [3,5] [0,6]",
    "two-lists.txt": "[1,4] [3,5]",
    "two-word-header.txt": "[0,2] [1,3]",
}
# The doubt, the columns that settle it, and omega with --ends half-open.
DOUBTFUL_FILES = {
    "duration-min.csv": ("line 1: 'start_time' and 'duration_min' may differ", "skip,left,length", 3),
    "hours-and-minutes.csv": ("line 1: .* may differ in their units", "skip,left,length", 3),
    "pandas-default-header.csv": ("line 1: .* the header that pandas gives", "left,right", 2),
    "start-last-use.csv": ("line 1: 'last_use' may hold an end", "skip,left,right", 3),
    "start-min.csv": ("line 1: 'min' may hold an end", "skip,left,length", 3),
    "typ-column.csv": ("line 1: 'Typ' may tell open ends", "left,right,type", 2),
    "weighted-jobs.txt": ("line 2: .*'column 2' and 'column 3'", "left,right,skip", 1),
}
REFUSED_FILES = {
    "clock-no-header.csv": "Clock times",
    "clock-ranges.txt": "Clock times",
    "cut.g6": "graph6.* cut short",
    "dash-ranges.txt": "ranges such as '0815-0945'",
    "from-to.csv": "--ends .*--as graph",
    "nested-pairs.txt": "--ends .*--as graph",
    "python-edges.txt": "--ends .*--as graph",
    "counts-isolated-vertex.txt": "line 1: ",
}
# Each is [0,2] [5,7].
PASTED = [
    "     [,1] [,2]\n[1,]    0    2\n[2,]    5    7",
    "  V1 V2\n1  0  2\n2  5  7",
    "# A tibble: 2 x 2\n  start   end\n  <dbl> <dbl>\n1     0     2\n2     5     7",
    '"start" "end"\n"1" 0 2\n"2" 5 7',
    "   0  1\n0  0  2\n1  5  7",
    ",0,1\n0,0,2\n1,5,7",
    ">>> df\n  job  start  end\n3   a      0    2\n9   b      5    7\n\n[2 rows x 3 columns]",
    "      start  end\nname            \na         0    2\nb         5    7",
    "   Start time  End\n0           0    2\n1           5    7",
    "start time end time color\n0 2 1\n5 7 1",
    "+-------+-----+\n| start | end |\n+-------+-----+\n| 0 | 2 |\n| 5 | 7 |",
    "Results 2023 2024\nid start end\n1 0 2\n2 5 7",
    "Lower bound\n0 2\n5 7",
    "My instance\n0,2\n5,7",
    "a [0,2]\nb [5,7]",
    "a,0,2\nb,5,7",
    "A: 0, 2.0\nB: 5, 7",
    "0 2 c\n5 7 d",
    "2\n0,2\n5,7",
    "2\n[0,2]\n[5,7]",
    "[[0.  2.]\n [5.  7.]]",
    "jobs = [('a', 0, 2), ('a', 5, 14/2)]",
    "[{'start': 0, 'end': 2.0}, {'start': 5, 'end': 7}]",
    '{"start": [0, 5], "end": [2, 7]}',
    "┌───────┬─────┐\n│ start ┆ end │\n│ ---   ┆ --- │\n│ i64   ┆ i64 │\n╞═══════╪═════╡\n│ 0 ┆ 2 │\n│ 5 ┆ 7 │",
    "Table 1 (omega 1, 2 rows)\n[0,2]\n[5,7]",
    "Figure 3 [Smith 2020]: a wall\n[0,2]\n[5,7]",
    "name,start,end,weight,teacher\nP,0,2,40,x\nQ,5,7,15,y",
    "start_min,duration_min\n0,2\n5,2",
    "chrom,txStart,txEnd\nchr1,0,2\nchr1,5,7",
    "start,end,thickStart,thickEnd\n0,2,1,2\n5,7,5,6",
    "l r\n0 2\n5 7",
    "min;max\n0;2\n5;7",
    "order,start,end\n10,5,7\n9,0,2",
    '[{"arrival": 2, "start": 5, "end": 7}, {"arrival": 1, "start": 0, "end": 2}]',
    "start = [0, 5], end = [2, 7]",
    "Start [s];End [s]\n0;2\n5;7",
    "start,end,days,order value,datetime\n0,2,2,9,x\n5,7,3,1,y",
    "starts = [0, 5]; ends = [2, 7]",
    "begin: [0, 5]\nduration: [2, 2]",
    "start = np.array([0, 5])\nfinish = np.array([2, 7])",
    "start,end\n0,2\n#1,9\n5,7 # the last\n",
    "name,start,end\nP,0,2\n# Q,1,9\nname,start,end\nR,5,7",
    "id,interval\n1,[0,2]\n2,[5,7]",
    "0,0 2,0\n5,0 7,0",
    "sep=;\nstart;end\n0;2\n5;7",
]
REFUSED = {
    "3\n0 2\n5 7": "3 seems to count the intervals, but there are 2",
    "[[0 2]\n ...\n [5 7]]": "expected an interval",
    "   start  end\n0      0    2\n..   ...  ...\n99     5    7": "line 3",
    "  start   end\n1     0     2\n# i 9 more rows": "leaves rows out",
    "[0 2] (5 7)": "expected an interval",
    "[(0, 1, 'opne'), (1, 2, 'open')]": "'opne' is no value for type",
    "[(0, 2, 5), (1, 3, 4)]": "--columns",
    "[[1, 3, 0], [4, 5, 6]]": "--columns",
    "a 0 2\nb 5 x\nc 1 4": "line 2: 'x' is not a number",
    "a,0,x\nb,5,7": "line 1: ",
    "{{0, " + "-" * 50_000 + "1}}": "line 1",
    "start end color\n0 2 1\n5 7": "line 3: there are 2 cells under 3",
    "start end\n1 2 40\n2 3 15": "--columns",
    "1,0,2\n2,5,7\n3,6,8": "--columns",
    ",0,1,2\n0,1,2,40\n1,2,3,15": "--columns",
    "  V1 V2 V3\n1  1  2 40\n2  2  3 15": "--columns",
    "offset size\n0 2\n5 7": "line 1: none of .*--columns",
    "arrival,departure\n0,2\n5,7": "line 1: none of .*--columns",
    "# start length\n0 2 a\n5 7 b": "line 1: .*--columns",
    "start,valid\n0,5": "'valid' may hold an end.*--columns",
    "start,\n0,3\n1,4": "line 2: there are 2 cells.*--columns",
    "start,duration\n0815,90": "clock time.*--columns",
    "Mon: [9,11]\nTue: [9,11]": "separate lines.*--columns line,interval",
    "r0: [0,4), %x: [2,6)": "'%x' may start a comment or a row",
    "start,days\n0,5": "'days' may hold an end.*--columns",
    "source,target\n0,5": "this is a graph",
    "start,till\n0,5": "'till' may hold an end.*--columns",
    "start,dur\n0,5min": "'dur' may hold an end.*--columns",
    "start_s,end_ms\n0,5": "units.*--columns",
    "start,duration,unit\n0,5,h\n1,30,min": "'unit' .*--columns",
    "room,start,end\nA,0,5\nB,1,3": "'room' may put rows on separate lines.*--columns",
    "when,start,end\nMon,0,5\nTue,1,3": "'when' may put rows on separate lines.*--columns",
    "line,start,end\n1,0,5\n2,1,3": "'line' may number the rows.*--columns",
    "x,0,5\nx,6,9\ny,1,3": "separate lines.*--columns",
    "day,start,end\nMon,0,5\n,1,3": "line 3: the value for line is missing",
    "order,start,end\nA7,0,5": "line 2: .* no order.*--columns",
    "start,1,3\nend,4,5": "on its side",
    "start [1,3]\nend [4,5]": "line 1: these look like columns",
    "s = [1, 3]\nf = [4, 5]": "two columns or two intervals.*--columns",
    "{'a': (0, 2), 'b': (5, 7)}": "two columns or two intervals.*--columns",
    '[{"start": 0, "end": 5}, {"start": 2}]': "item 2 .* right is missing",
    "name,start,end\nP,0,2\nSubtotal,0,2\nQ,1,5": "line 3: .* totals",
    "name,start,end\nP,0,2\nQ,1,5\nGesamt,1,7": "line 4: .* totals",
    "name,start,end\nP,0,2\nQ,1,5\n,1,7": "line 4: .* totals",
    "r0: [0,4]\n%x: [2,6]": "line 2: '%x' may start a comment or a row",
    "#1 [0,4]\n#2 [2,6]": "line 1: '#1' may start a comment or a row",
    "reg,start,end\n%1,0,4\nr0,2,6": "line 2: '%1' may start a comment or a row",
    "%a 0 4\nb 2 6": "line 1: '%a' may start a comment or a row",
    "%a 0 4\n%b 2 6": "comments, which start with # or %",
    "(1,4)\n(7,10)": "line 1: the brackets are not closed; drop --ends",
    "start,end\n2024-01-02,2024-01-05": "line 2: .*dates.*'2024-01-02'",
    "start,end\n9am,11am": "line 2: .*Clock times",
    '[["9:00", "9:45"]]': "Clock times",
    "1,08:15,09:45\n2,09:00,10:00": "Clock times",
}
SETTLED = [
    ("1 0 2\n2 5 7", "skip,left,right", TWO),
    ("My jobs\nBeginn;Dauer\n0;2\n5;2", ["left", "length"], TWO),
    ("start end\n1 0 2\n2 5 7", "Skip, Left, Right", TWO),
    (",0,1,2\n0,0,2,40\n1,5,7,15", "skip,left,right,skip", TWO),
    ("2\n5,2,7\n0,1,2", "left,arrival,right", TWO),
    ("[(0, 2, 5), (5, 7, 4)]", "left,right,skip", TWO),
    ("[(0, 2), (5, 2)]", "left,length", TWO),
    ("s = [0, 5]\nf = [2, 7]", "left,right", TWO),
    ("name,start,end\nP,0,2\nsum,5,7", "skip,left,right", TWO),
    ("Mon: [0,2]\nTue: [0,2]", "line,interval", "[0,2] [4,6]"),
    ("x;[0,2]\ny;[5,7]", "skip,interval", TWO),
    ("2\n0,5\n1,5", "left", "[2,3] [1/2,3/2] [3/2,5/2]"),
    ("A,1,0,2\nA,2,0,2\nA,1,1,3", "line,line,left,right", "[0,2] [5,7] [1,3]"),
]


@pytest.mark.parametrize("name", FILES)
def test_a_saved_file(name):
    found = read_any(FOLDER / name, "closed")
    assert (found.edges if hasattr(found, "edges") else str(found.instance)) == FILES[name]


@pytest.mark.parametrize("name", DOUBTFUL_FILES)
def test_columns_settle_a_doubtful_file(name):
    doubt, columns, load = DOUBTFUL_FILES[name]
    with pytest.raises(BadInput, match=f"{doubt}.*--columns"):
        read(FOLDER / name, "half-open")
    assert omega(read(FOLDER / name, "half-open", columns=columns).instance) == load


@pytest.mark.parametrize("name", REFUSED_FILES)
def test_a_refused_file(name):
    with pytest.raises(BadInput, match=REFUSED_FILES[name]):
        read_any(FOLDER / name, prefer_graph=True)


@pytest.mark.parametrize("columns", [None, "skip,left,right"])
def test_a_row_with_the_label_and_the_sums_of_a_total_is_never_read(columns):
    with pytest.raises(BadInput, match=r"line 5: .* totals"):
        read(FOLDER / "total-row.csv", "closed", columns=columns)


@pytest.mark.parametrize("text", PASTED)
def test_a_paste(text):
    assert str(parse(text, "closed").instance) == TWO
    assert str(parse(text.replace("\n", "\r\n") + "\r\n", "closed").instance) == TWO


@pytest.mark.parametrize("text", REFUSED, ids=lambda text: text[:30])
def test_a_doubt_is_named(text):
    with pytest.raises(BadInput, match=REFUSED[text]):
        parse(text, "closed")


@pytest.mark.parametrize(("text", "columns", "expected"), SETTLED)
def test_columns_settle_a_doubt(text, columns, expected):
    assert str(parse(text, "closed", columns=columns).instance) == expected


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ("left,rigth", "did you mean 'right'"),
        ("left,left", "once"),
        ("skip,right", "left"),
        ("left,right,skip", "line 1"),
    ],
)
def test_wrong_columns_are_refused(columns, cause):
    with pytest.raises(BadInput, match=cause):
        parse("0 2\n5 7", "closed", columns=columns)


def test_separate_lines_never_meet_and_keep_their_order_of_arrival():
    bed = "browser position chr1:1-9\ntrack name=x\n# c\n2\t0\t5\tmy gene\t0\t+\nX\t0\t9\n2\t5\t7\n2\t4\t6\nX\t8\t9\n"
    assert first_fit(parse_any(bed, name="genes.BED").instance) == [1, 1, 1, 2, 2]
    assert first_fit(parse("Mon 9 11\nTue 0 20\nmon. 11 12", "closed").instance) == [1, 1, 2]


def test_durations():
    for text in ("1h30m", "1 h 30 min", "1.5 Hours", "1 hour and 30 minutes", "01:30:00", "0-01:30:00", "5400", 5400):
        assert parse_seconds(text) == 5400
    assert parse_seconds("2-00:00:01") == parse_seconds("2 days, 0:00:01") == 172_801
    for text in ("1:30", "1h30", "0h0m", "-1h", "h", "", "1 month", "1e999h", "00:61:00", None):
        with pytest.raises(BadInput):
            parse_seconds(text)
