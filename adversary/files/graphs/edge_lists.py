"""Two vertices to a line. networkx's own reader would pass over a broken line in silence."""

import re

from adversary.files.graphs.interchange import without_loops
from adversary.files.limits import MAX_ROW, require_plausible_count
from adversary.files.text.decoding import at_line
from adversary.files.text.ends import Told
from adversary.files.text.notation import marked
from adversary.values.errors import BadInput, excerpt
from adversary.values.witness import Graph

_COMMENT = re.compile(r"[#%](?!\w++[ \t,;]++\S++ *$).*", re.MULTILINE)
_SIDE = r"(?:source|target|src|dst|node_?[12])\b"
_HEADER = rf'(?im)^[ "]*+{_SIDE}[ \t,;"]++{_SIDE}'
_WITH_DATA = r"[\w.-]++ [\w.-]++ \{[}']"  # As networkx writes.
_PAIRS_OF_WORDS = re.compile(r"(?:\s*+[^\W\d][\w.-]*+[ \t]++[^\W\d][\w.-]*+[ \t]*+(?:\n|\Z)){2}(?![^\n]*\b\d)")
_WHOLE = re.compile(r"0|[1-9][0-9]{0,17}")


def is_edge_list(text: str, suffix: str, is_wanted: bool) -> bool:
    """Whether it says so itself. Pairs of numbers may be intervals, so they need `--as graph`."""
    head = _COMMENT.sub("", text[:MAX_ROW]).strip()
    if suffix in (".edgelist", ".edges", ".el") and not head.startswith(("[", "(", "{")):
        return True
    return bool(
        re.search(_HEADER, head[:1000]) or re.match(_WITH_DATA, head) or (is_wanted and _PAIRS_OF_WORDS.match(head))
    )


def read_edge_list(text: str, told: Told) -> Graph:
    """Under `--columns`, left and right are the two vertices."""
    require_plausible_count(text.count("\n"))
    lines = enumerate(re.sub(r" \{.*", "", _COMMENT.sub("", text)).split("\n"), 1)
    cells = ((n, re.findall(r'(?<=")[^",;\t]++(?=")|[^\s,;"]++', line)) for n, line in lines)
    rows = [(n, row) for n, row in cells if row]
    for n, row in rows:
        if row[0][0] in "#%":
            raise marked(n, row[0])
    columns = told.columns or ("left", "right")
    if "right" not in columns or "left" not in columns:
        raise at_line(1, "for a graph, --columns must name left and right")
    a, b = columns.index("left"), columns.index("right")
    # Words are a title or a header if they are known as one, or if every vertex below them is a number.
    start = next((at for at, (_, row) in enumerate(rows) if any(map(_WHOLE.fullmatch, row[:2]))), 0)
    if not all(all(map(_WHOLE.fullmatch, row[a : a + 1] + row[b : b + 1])) for _, row in rows[start:]):
        start = 0
    headers = [at for at, (_, row) in enumerate(rows[:5], 1) if re.match(rf"{_HEADER}|from to\b", " ".join(row))]
    start, is_headed = next(iter(headers), start), bool(headers)
    width = len(told.columns) or (len(rows[start - 1][1]) if is_headed else 2)
    edges = []
    for n, row in rows[start:]:
        # A whole number may be a third vertex, or show that the first counts the rows.
        if len(row) != width and not (len(row) == 3 > width and re.fullmatch(r"[-+]?\d*\.\d+(?:e-?\d+)?", row[2])):
            advice = "; name the columns, as in --columns left,right,skip" * (len(row) > 2)
            raise at_line(n, f"expected an edge such as '1 2', not {excerpt(' '.join(row))}{advice}")
        edges.append((_vertex(row[a]), _vertex(row[b])))
    if not edges:
        raise BadInput("there are no edges in it")
    later = len({vertex for edge in edges[1:] for vertex in edge})
    for size, count in (edges[0], edges[0][::-1]) if edges[1:] and not told.columns and not is_headed else ():
        if count == len(edges) - 1 and isinstance(size, int) and size >= later and "{" not in text:
            cause = "this may be an edge, or count the vertices and the edges"
            raise at_line(rows[start][0], f"{cause}; delete the counts, or for an edge give --columns left,right")
    return without_loops(list(dict.fromkeys(vertex for edge in edges for vertex in edge)), edges)


def _vertex(name: str) -> int | str:
    return int(name) if _WHOLE.fullmatch(name) else name
